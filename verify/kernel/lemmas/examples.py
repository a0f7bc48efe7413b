"""A lemma on one instance, straight from the definitions. Nothing here is shared with the proofs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import prod
from operator import add, mul, sub
from typing import Any

from flint import fmpq

from verify.kernel import limits
from verify.kernel.errors import expect, require
from verify.kernel.lemmas.syntax import POINT, PROPERTIES, VALUE, Lemma, Node, Op
from verify.kernel.lemmas.wellformed import misplaced, require_lemma
from verify.kernel.numbers.reading import element_set, fields, integer, items, numbers, shown
from verify.kernel.numbers.sets import elements, first, mask_of, subsets

Bound = Mapping[str, int]
_ARITHMETIC: Mapping[Op, Callable[[Any, Any], Any]] = {"+": add, "-": sub, "*": mul, "max": max, "min": min}


@dataclass
class Example:
    """The elements are 0 to n − 1, in that order. `values` is f by bitmask."""

    lemma: Lemma
    n: int
    values: Sequence[Any]
    sets: Mapping[str, int]
    elements: Mapping[str, int]
    points: Mapping[str, Sequence[fmpq]]
    parameters: Mapping[str, fmpq]
    pairs: Sequence[tuple[int, int]]
    best: fmpq = fmpq(0)  # noqa: RUF009  (a rational never changes)
    work: int = 0

    def members(self, node: Node, bound: Bound) -> int:
        """`bound` gives the bound elements, and the outcome of each random set."""
        op = node.op
        match op:
            case "set" | "random":
                return (self.sets if op == "set" else bound)[node.names[0]]
            case "element" | "before":
                u = self._element(node.names[0], bound)
                return 1 << u if op == "element" else first(u)
            case "all" | "empty":
                return first(self.n) * (op == "all")
            case "union" | "meet" | "minus":
                A, B = (self.members(argument, bound) for argument in node.args)
                return A | B if op == "union" else A & B if op == "meet" else A & ~B
        misplaced(node)

    def _element(self, name: str, bound: Bound) -> int:
        return bound[name] if name in bound else self.elements[name]

    def vector(self, node: Node, bound: Bound) -> list[fmpq]:
        match node.op:
            case "point":
                return list(self.points[node.names[0]])
            case "indicator":
                S = self.members(node.args[0], bound)
                return [fmpq(S >> u & 1) for u in range(self.n)]
            case "constant":
                return [self.value(node.args[0], bound)] * self.n
            case "/":
                divisor = self._divisor(node.args[1], bound)
                return [coordinate / divisor for coordinate in self.vector(node.args[0], bound)]
            case "+" | "-" | "*" | "max" | "min":
                return list(map(_ARITHMETIC[node.op], *(self.vector(each, bound) for each in node.args)))
        misplaced(node)

    def _divisor(self, node: Node, bound: Bound) -> Any:
        divisor = self.value(node, bound)
        require(divisor != 0, "a divisor is 0 on this instance")
        return divisor

    def in_the_cube(self, node: Node, bound: Bound) -> list[fmpq]:
        x = self.vector(node, bound)
        require(all(0 <= chance <= 1 for chance in x), f"the point {shown(node.text)} is outside [0,1]^N")
        return x

    def _samples(self, x: Sequence[fmpq]) -> Iterator[tuple[int, fmpq]]:
        """Each outcome of R ~ x, with its chance."""
        sure, unsure = (
            mask_of(u for u in range(self.n) if x[u] == 1),
            [u for u in range(self.n) if 0 < x[u] < 1],
        )
        self._step(2 ** len(unsure))
        for R in subsets(mask_of(unsure)):
            yield sure | R, prod((x[u] if R >> u & 1 else 1 - x[u] for u in unsure), start=fmpq(1))

    def _step(self, amount: int) -> None:
        self.work += amount
        limits.at_most(self.work, limits.LEMMA_WORK, "steps of work on an instance")

    def _F(self, x: Sequence[fmpq]) -> Any:
        return sum(self.values[R] * chance for R, chance in self._samples(x))

    def _mean(self, node: Node, bound: Bound) -> Any:
        for each in node.nodes():
            if each.op == "random" and (name := each.names[0]) not in bound:
                samples = self._samples(self.in_the_cube(self.lemma.laws[name], {}))
                return sum(self._mean(node, {**bound, name: R}) * chance for R, chance in samples)
        X, *given = (self.members(argument, bound) for argument in node.args)
        return self.values[X | given[0]] - self.values[given[0]] if given else self.values[X]

    def _range(self, over: Node, bound: Bound) -> list[Bound]:
        chosen = (
            self.pairs if over.op == "pairs" else [(u,) for u in elements(self.members(over.args[0], bound))]
        )
        self._step(len(chosen))
        return [{**bound, **dict(zip(over.names, each, strict=True))} for each in chosen]

    def extreme(self, node: Node, left: Any, right: Any) -> Any:
        return _ARITHMETIC[node.op](left, right)

    def value(self, node: Node, bound: Bound) -> Any:
        op, args = node.op, node.args
        match op:
            case "number":
                return node.literal
            case "best":
                return self.best
            case "parameter":
                return self.parameters[node.names[0]]
            case "at":
                return self.vector(args[0], bound)[self._element(node.names[0], bound)]
            case "paired":
                return fmpq(tuple(self._element(name, bound) for name in node.names) in self.pairs)
            case "f":
                return self._mean(node, bound)
            case "F":
                return self._F(self.in_the_cube(args[0], bound))
            case "dF":
                x, u = self.in_the_cube(args[0], bound), self._element(node.names[0], bound)
                return self._F([*x[:u], fmpq(1), *x[u + 1 :]]) - self._F([*x[:u], fmpq(0), *x[u + 1 :]])
            case "sum":
                return sum((self.value(args[1], inner) for inner in self._range(args[0], bound)), fmpq(0))
            case "neg":
                return -self.value(args[0], bound)
            case "max" | "min" if node.sort == VALUE:
                return self.extreme(node, self.value(args[0], bound), self.value(args[1], bound))
            case "+" | "-" | "*" | "max" | "min":
                return _ARITHMETIC[op](self.value(args[0], bound), self.value(args[1], bound))
            case "/":
                return self.value(args[0], bound) / self._divisor(args[1], bound)
            case "^":
                base, exponent = (self.value(argument, bound) for argument in args)
                require(exponent in range(limits.CLAIM_DEGREE + 1), "an exponent is no small whole number")
                return base ** int(exponent)
        misplaced(node)

    def gaps(self, relation: Node, bound: Bound) -> Iterator[Any]:
        """The relation holds just if none of these is negative."""
        op, args = relation.op, relation.args
        match op:
            case "for":
                for inner in self._range(args[0], bound):
                    yield from self.gaps(args[1], inner)
            case "in" | "notin":
                inside = self.members(args[0], bound) >> self._element(relation.names[0], bound) & 1
                yield fmpq(-(inside != (op == "in")))
            case "subset" | "disjoint":
                sets = [self.members(argument, bound) for argument in args]
                yield fmpq(-any(A & (~B if op == "subset" else B) for A, B in combinations(sets, 2)))
            case ">=" | "<=" | "==":
                sides = (self.vector(a, bound) if a.sort == POINT else [self.value(a, bound)] for a in args)
                for left, right in zip(*sides, strict=True):
                    yield from [left - right] * (op != "<=") + [right - left] * (op != ">=")
            case _:
                misplaced(relation)


def property_gaps(name: str, f: Sequence[Any], n: int) -> Iterator[Any]:
    """f has the property just if none of these is negative."""
    expect(name in PROPERTIES, f"{shown(name)} is no property of f")
    for S in range(2**n):
        outside = [1 << u for u in range(n) if not S >> u & 1]
        if name == "normalized" and not S:
            yield from (f[S], -f[S])
        elif name == "monotone":
            yield from (f[S | u] - f[S] for u in outside)
        elif name == "submodular":
            yield from (f[S | u] + f[S | v] - f[S | u | v] - f[S] for u, v in combinations(outside, 2))
        elif name in ("nonnegative", "bounded"):
            yield from (f[S], 1 - f[S]) if name == "bounded" else (f[S],)
        elif name == "symmetric":
            yield f[S] - f[first(n) - S]


def _chances(value: object, n: int, where: str) -> list[fmpq]:
    chances = numbers(value, where, n)
    require(all(0 <= chance <= 1 for chance in chances), f"{where} is outside [0,1]")
    return chances


def _pairs(value: object, lemma: Lemma, sets: Mapping[str, int], n: int) -> list[tuple[int, int]]:
    listed = [
        [integer(u, "pairs", 0, n - 1) for u in items(pair, "a pair", 2)] for pair in items(value, "pairs")
    ]
    pairs = [(a, o) for a, o in listed]
    A, O = (sets[name] for name in lemma.pairs) if lemma.pairs else (0, 0)
    onto = sorted(a for a, _ in pairs) == elements(A) and sorted(o for _, o in pairs) == elements(O)
    require(onto, "the pairs are no bijection from the first set onto the second")
    require(all(a == o for a, o in pairs if O >> a & 1), "the pairs move a common element")
    return pairs


def read_example(lemma: Lemma, value: object) -> Example:
    """An instance that meets all the hypotheses."""
    require_lemma(lemma)
    parts = fields(value, "n values sets elements points parameters pairs", "an instance")
    n = integer(parts["n"], "n", 0, limits.CLAIM_ELEMENTS)
    named = {
        key: fields(parts[key], " ".join(getattr(lemma, key)), key)
        for key in ("sets", "elements", "points", "parameters")
    }
    sets = {name: element_set(members, n, name) for name, members in named["sets"].items()}
    singles = {name: integer(u, name, 0, n - 1) for name, u in named["elements"].items()}
    require(len(set(singles.values())) == len(singles), "the named elements are not distinct")
    points = {name: _chances(x, n, name) for name, x in named["points"].items()}
    parameters = {name: _chances([p], 1, name)[0] for name, p in named["parameters"].items()}
    values, pairs = numbers(parts["values"], "values", 2**n), _pairs(parts["pairs"], lemma, sets, n)
    example = Example(lemma, n, values, sets, singles, points, parameters, pairs)
    for name in lemma.assumed:
        require(all(each >= 0 for each in property_gaps(name, values, n)), f"f is not {name}")
    for law in lemma.laws.values():
        example.in_the_cube(law, {})
    for relation in lemma.given:
        require(all(each >= 0 for each in example.gaps(relation, {})), f"the instance fails {relation.text}")
    return example
