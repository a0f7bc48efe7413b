"""Small stand-ins for SageMath's objects, with the quirks that passagemath 10.8 shows."""

import numbers
from fractions import Fraction
from typing import NamedTuple

import networkx as nx
from sympy import GF, QQ
from sympy.polys.matrices import DomainMatrix


@numbers.Rational.register
class Rational:
    """Its parts are methods, it can be iterated without being an Iterable, and __index__ may raise."""

    def __init__(self, *parts):
        self.value = Fraction(*parts)

    def numerator(self):
        return Integer(self.value.numerator)

    def denominator(self):
        return Integer(self.value.denominator)

    def __index__(self):
        if self.value.denominator != 1:
            raise TypeError(f"unable to convert rational {self.value} to an integer")
        return self.value.numerator

    def __getitem__(self, place):
        return [self][place]

    def __eq__(self, other):
        return self.value == other

    def __lt__(self, other):
        return self.value < other.value

    def __bool__(self):
        return bool(self.value)

    def __hash__(self):
        return hash(self.value)

    def __repr__(self):
        return str(self.value)

    def is_unit(self):
        return bool(self.value)


@numbers.Integral.register
class Integer(Rational):
    __module__ = "sage.rings.integer"


@numbers.Real.register
class Real:
    def __init__(self, value):
        self.value = value

    def as_integer_ratio(self):
        return tuple(map(Integer, self.value.as_integer_ratio()))


class Polynomial(list):
    """Like an element of GF(4), it lists its coefficients."""

    def is_unit(self):
        return len(self) == 1


class Vector:
    """It has no __iter__."""

    def __init__(self, entries):
        self.entries = list(entries)

    def __getitem__(self, place):
        return self.entries[place]

    def dot_product(self, other):
        return sum(a * b for a, b in zip(self, other, strict=True))


class Ring(NamedTuple):
    p: int
    prime: bool = True
    exact: bool = True

    def characteristic(self):
        return Integer(self.p)

    def is_prime_field(self):
        return self.prime

    def is_exact(self):
        return self.exact


class Matrix:
    """It can be called, like a test of independence."""

    def __init__(self, ring, rows):
        self.ring, self.rows = ring, rows

    def base_ring(self):
        return self.ring

    def nrows(self):
        return len(self.rows)

    def ncols(self):
        return len(self.rows[0])

    def is_unit(self):
        return False

    def __iter__(self):
        entry = (lambda value: Integer(value % self.ring.p)) if self.ring.p else Rational
        return (Vector(map(entry, row)) for row in self.rows)

    def __call__(self, *values):
        return self


class Graph:
    """Edges are (a, b, label)."""

    def __init__(self, edges):
        self.listed = edges

    def edges(self, sort):
        return list(self.listed)

    def has_multiple_edges(self):
        return len({edge[:2] for edge in self.listed}) < len(self.listed)

    def is_directed(self):
        return False

    def __iter__(self):
        return iter({end: None for edge in self.listed for end in edge[:2]})


class BasisMatroid:
    def __init__(self, ground, bases):
        self.ground, self.bases = ground, bases

    def groundset(self):
        return frozenset(self.ground)

    def rank(self, X):
        assert set(X) <= set(self.ground)
        return max(len(set(X) & set(B)) for B in self.bases)


class GraphicMatroid:
    """The label of each edge of its graph is the element."""

    def __init__(self, ends):
        self.ends = ends

    def groundset(self):
        return frozenset(self.ends)

    def groundset_to_edges(self, X):
        return [(*self.ends[u], u) for u in X]

    def graph(self):
        return Graph(sorted(self.groundset_to_edges(self.ends), key=lambda edge: edge[:2]))

    def rank(self, X):
        graph = nx.Graph(self.ends[u] for u in X)
        return len(graph) - nx.number_connected_components(graph)


class LinearMatroid:
    """Its columns are not in the order of the sorted ground set."""

    def __init__(self, matrix, columns):
        self.matrix, self.columns = matrix, columns

    def groundset(self):
        return frozenset(self.columns)

    def base_ring(self):
        return self.matrix.ring

    def representation(self, labels):
        return self.matrix, list(self.columns)

    def rank(self, X):
        field = GF(self.matrix.ring.p) if self.matrix.ring.p else QQ
        rows = [[field.convert(row[self.columns.index(u)]) for u in X] for row in self.matrix.rows]
        return DomainMatrix(rows, (len(rows), len(X)), field).rank()
