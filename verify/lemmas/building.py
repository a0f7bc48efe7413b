"""Builds formulas as a person would write them: no factor 1, no "+ -", and no brackets around a product."""

from collections.abc import Iterable, Sequence
from functools import reduce

from flint import fmpq

from verify.kernel.lemmas.substitution import at_elements
from verify.kernel.lemmas.syntax import (
    NOTHING,
    NUMBER,
    RANGE,
    SET,
    VALUE,
    Extreme,
    Lemma,
    Node,
    OnSets,
    as_point,
    combined,
    compared,
    named,
    number,
)

_CHAINS = ("union", "minus", "meet")


def bare(node: Node) -> Node:
    """The set or number that a point stands for, if it does."""
    return node.args[0] if node.op in ("indicator", "constant") else node


def element(name: str) -> Node:
    return named("element", name)


def before(name: str) -> Node:
    return Node("before", SET, names=(name,))


def joined(left: Node, op: OnSets, right: Node) -> Node:
    """Of two sets."""
    if op == "union" and left == NOTHING:
        return right
    if op == "union" and left.op == "meet" and right.op not in _CHAINS:
        left, right = right, left
    return Node(op, SET, (left, right))


def with_elements(members: Node, op: OnSets, names: Iterable[str]) -> Node:
    return reduce(lambda rest, name: joined(rest, op, element(name)), names, members)


def factors_of(node: Node) -> tuple[fmpq, list[Node]]:
    """The number in a product, and its other factors."""
    node = bare(node)
    if node.value is not None:
        return node.value, []
    if node.op == "neg":
        size, factors = factors_of(*node.args)
        return -size, factors
    if node.op == "*":
        (a, first), (b, second) = map(factors_of, node.args)
        return a * b, first + second
    return fmpq(1), [node]


def product(*parts: Node | fmpq | int) -> Node:
    size, factors = fmpq(1), list[Node]()
    for part in parts:
        own, more = factors_of(part) if isinstance(part, Node) else (fmpq(part), [])
        size, factors = size * own, factors + more
    if size == -1 and factors and factors[0].sort in (NUMBER, VALUE):
        factors[0] = Node("neg", factors[0].sort, (factors[0],))
    elif size != 1 or not factors:
        factors.insert(0, number(size))
    return reduce(lambda left, right: combined("*", left, right), factors)


def added(terms: Iterable[Node]) -> Node:
    """The arithmetic sum, of sets too."""
    total, *others = [*terms] or [number(0)]
    for term in others:
        negative = factors_of(term)[0] < 0
        term = product(-1, term) if negative else term
        if total.sort == term.sort == SET:
            total = combined("*", number(1), total)
        total = combined("-" if negative else "+", total, term)
    return total


def value_of(point: Node) -> Node:
    """f of a set, or F of a point."""
    return Node("f", VALUE, (point,)) if point.sort == SET else Node("F", VALUE, (as_point(point),))


def each(name: str, members: Node) -> Node:
    return Node("each", RANGE, (members,), (name,))


def each_pair(first: str, second: str) -> Node:
    return Node("pairs", RANGE, names=(first, second))


def summed(over: Node, body: Node) -> Node:
    return Node("sum", VALUE, (over, body))


def sides_at(lemma: Lemma, extreme: Extreme, elements: Sequence[str], first: bool = True) -> Node:
    """That a max or min takes its first side at these elements, or else its second."""
    relation = compared(">=" if (extreme.node.op == "max") == first else "<=", *extreme.node.args)
    return at_elements(relation, dict(zip(extreme.names, elements, strict=True)), lemma.sorts())


def choice_as_relation(lemma: Lemma, choice: Node, true: bool = True) -> Node:
    """What a test such as [max 1 u] says, if it is 1 or else if it is 0."""
    return sides_at(lemma, lemma.extremes[int(choice.literal or 0) - 1], choice.names, true)
