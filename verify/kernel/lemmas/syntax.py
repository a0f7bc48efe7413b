"""A lemma as its author typed it, as a tree. docs/lemmas.md describes the language.

Every node has one of six sorts. These are its operations, with their arguments:

    SET       set, random, element, before (a name); all; empty; union, minus, meet (two sets)
    POINT     point (a name); indicator (a set); constant (a number); + - * max min (two points);
              / (a point; a number)
    NUMBER    number (a literal); parameter, best (a name); at (a point; an element's name);
              paired (two elements' names); + - * / ^ max min (two numbers); neg;
              and in a proof, choice (the number of a max as its literal; elements' names)
    VALUE     f (a set, or two for a marginal); F (a point); dF (a point; an element's name);
              sum (a range and a body); + - * / max min (two terms); neg
    RELATION  >= <= == (two terms, or two points); subset (two sets);
              in, notin (a set; an element's name); disjoint (sets); for (a range and a relation)
    RANGE     each (a set; one name); pairs (two names)

A term is a NUMBER, which holds no f and no sum, or else a VALUE. Anyone can build any tree: wellformed.py
says which of them mean something, and lowering.py which of those a proof can be about.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final, Literal, NamedTuple

from flint import fmpq

from verify.kernel import limits

Sort = Literal["set", "point", "number", "value", "relation", "range"]
Declared = Literal["set", "element", "random", "point", "parameter", "best"]
Arithmetic = Literal["+", "-", "*", "/", "^", "max", "min"]
Comparison = Literal[">=", "<=", "=="]
OnSets = Literal["union", "minus", "meet"]
Op = Literal[
    Declared, Arithmetic, Comparison, OnSets,
    "before", "all", "empty", "indicator", "constant", "number", "at", "paired", "choice", "neg",
    "f", "F", "dF", "sum", "subset", "in", "notin", "disjoint", "for", "each", "pairs",
]  # fmt: skip

SET: Final = "set"
POINT: Final = "point"
NUMBER: Final = "number"
VALUE: Final = "value"
RELATION: Final = "relation"
RANGE: Final = "range"
PROPERTIES = ("normalized", "monotone", "submodular", "nonnegative", "bounded", "symmetric")


class Place(NamedTuple):
    line: int
    column: int

    def __str__(self) -> str:
        return f"line {self.line}, column {self.column}"


@dataclass(frozen=True)
class Node:
    """Two nodes are equal if they are the same tree, wherever and however they were typed."""

    op: Op
    sort: Sort
    args: tuple["Node", ...] = ()
    names: tuple[str, ...] = ()
    literal: fmpq | None = None
    text: str = field(default="", compare=False)
    place: Place | None = field(default=None, compare=False)

    def nodes(self) -> Iterator["Node"]:
        yield self
        for argument in self.args:
            yield from argument.nodes()

    @cached_property
    def ops(self) -> frozenset[Op]:
        """The operations in the tree."""
        return frozenset([self.op]).union(*(argument.ops for argument in self.args))

    @cached_property
    def depth(self) -> int:
        """For the limit on operations in a row. A point's divisor is held to that limit by itself."""
        counted = self.args[:1] if (self.op, self.sort) == ("/", POINT) else self.args
        return 1 + max((argument.depth for argument in counted), default=0)

    @property
    def mentions_f(self) -> bool:
        return bool(self.ops & {"f", "F", "dF"})

    @property
    def binds(self) -> tuple[str, ...]:
        """The names that a sum or a `for` binds in its second argument."""
        return self.args[0].names if self.op in ("sum", "for") else ()

    @cached_property
    def free(self) -> frozenset[str]:
        """The names in the tree that it does not bind itself."""
        if self.binds:
            over, body = self.args
            return (body.free - set(over.names)).union(*(members.free for members in over.args))
        return frozenset(self.names).union(*(argument.free for argument in self.args))

    @cached_property
    def value(self) -> fmpq | None:
        """Of a number with no name in it."""
        match self.op, [argument.value for argument in self.args]:
            case "number", []:
                return self.literal
            case "neg", [fmpq() as a]:
                return -a
            case op, [fmpq() as a, fmpq() as b]:
                return computed(op, a, b)
        return None


def computed(op: Op, a: fmpq, b: fmpq) -> fmpq | None:
    """None unless this is arithmetic that has a rational value."""
    match op:
        case "+" | "-":
            return a + b if op == "+" else a - b
        case "max" | "min":
            return max(a, b) if op == "max" else min(a, b)
        case "*":
            return a * b
        case "/" if b != 0:
            return a / b
        case "^" if b.q == 1 and 0 <= b <= limits.CLAIM_DEGREE:
            return a ** int(b)
    return None


class Extreme(NamedTuple):
    """A max or min of terms, and the names that are bound around it and occur in it."""

    node: Node
    names: tuple[str, ...]


def _extremes(node: Node, bound: tuple[str, ...]) -> Iterator[Extreme]:
    for argument in node.args:
        yield from _extremes(argument, (*bound, *node.binds))
    if node.op in ("max", "min") and node.sort == VALUE:
        yield Extreme(node, tuple(name for name in bound if name in node.free))


def literal(value: fmpq) -> Node:
    return Node("number", NUMBER, literal=value)


def number(value: int | fmpq) -> Node:
    """As it would be typed, such as -1/3."""
    exact = fmpq(value)
    size = literal(fmpq(abs(exact.p)))
    top = Node("neg", NUMBER, (size,)) if exact < 0 else size
    return top if exact.q == 1 else Node("/", NUMBER, (top, literal(fmpq(exact.q))))


EVERYTHING, NOTHING = Node("all", SET), Node("empty", SET)
TRIVIAL = Node(">=", RELATION, (number(0), number(0)), text="0 >= 0")


@dataclass(frozen=True)
class Lemma:
    name: str
    text: str = ""  # One line for each statement, without comments.
    assumed: tuple[str, ...] = ()
    sets: tuple[str, ...] = ()
    elements: tuple[str, ...] = ()
    points: tuple[str, ...] = ()
    parameters: tuple[str, ...] = ()
    laws: Mapping[str, Node] = field(default_factory=dict)  # For each random set, its point.
    pairs: tuple[str, ...] = ()
    best: str = ""
    stated: tuple[Node, ...] = ()  # The hypotheses.
    show: Node = NOTHING
    unneeded: frozenset[int] = frozenset()  # The places of the hypotheses that a proof does without.

    @property
    def given(self) -> tuple[Node, ...]:
        """With 0 ≥ 0 in place of each hypothesis that is not needed."""
        return tuple(TRIVIAL if at in self.unneeded else each for at, each in enumerate(self.stated))

    @cached_property
    def extremes(self) -> list[Extreme]:
        """In the order in which they end in the text. A proof calls the first [max 1]."""
        return [extreme for root in (*self.stated, self.show) for extreme in _extremes(root, ())]

    def nodes(self) -> Iterator[Node]:
        return (node for root in (self.show, *self.given, *self.laws.values()) for node in root.nodes())

    def declared(self) -> list[tuple[str, Declared]]:
        """Each name, with the operation that it stands for."""
        groups: dict[Declared, tuple[str, ...]] = {
            "set": self.sets,
            "element": self.elements,
            "point": self.points,
            "parameter": self.parameters,
            "random": tuple(self.laws),
            "best": (self.best,) * bool(self.best),
        }
        return [(name, op) for op, names in groups.items() for name in names]

    def sorts(self) -> dict[str, Declared]:
        return dict(self.declared())


def as_elements(names: tuple[str, ...]) -> dict[str, Declared]:
    return dict.fromkeys(names, "element")


def named(op: Declared, name: str) -> Node:
    return Node(op, POINT if op == "point" else NUMBER if op in ("parameter", "best") else SET, names=(name,))


def as_point(node: Node) -> Node:
    """A set stands for its indicator, and a number for the point with that in each coordinate."""
    if node.sort == POINT:
        return node
    op: Op = "indicator" if node.sort == SET else "constant"
    return Node(op, POINT, (node,), text=node.text, place=node.place)


def combined(op: Arithmetic, left: Node, right: Node) -> Node:
    """Arithmetic: on terms, or else on points."""
    sorts = {left.sort, right.sort}
    if sorts <= {NUMBER, VALUE}:
        return Node(op, VALUE if VALUE in sorts else NUMBER, (left, right))
    return Node(op, POINT, (as_point(left), as_point(right)))


def compared(op: Comparison, left: Node, right: Node) -> Node:
    """Of terms, or else of points."""
    return Node(op, RELATION, combined("-", left, right).args)


def at(point: Node, element: str) -> Node:
    return Node("at", NUMBER, (as_point(point),), (element,))


def in_range(over: Node) -> Node:
    """1 if the names of the range are in it, and otherwise 0."""
    return at(over.args[0], over.names[0]) if over.op == "each" else Node("paired", NUMBER, names=over.names)
