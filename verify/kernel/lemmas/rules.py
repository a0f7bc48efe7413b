"""The rows of a proof. Each rule gives an expression that is nonnegative, or zero, for every instance."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from verify.kernel import limits
from verify.kernel.errors import expect, require
from verify.kernel.lemmas.expressions import Expressions, new_name
from verify.kernel.lemmas.premises import Premise
from verify.kernel.lemmas.syntax import (
    NUMBER,
    RANGE,
    SET,
    VALUE,
    Lemma,
    Node,
    as_point,
    at,
    combined,
    gap,
    number,
    over_everything,
    summed,
)
from verify.kernel.lemmas.tokens import tokens_of
from verify.kernel.numbers.reading import fields, integer, items, one_of

T = TypeVar("T")

# The rules on points, and how many each takes.
POINTS = {
    "submodular": 4, "monotone": 2, "nonnegative": 1, "bounded": 1, "normalized": 0, "symmetric": 1,
    "telescoping": 2, "number": 0,
}  # fmt: skip
REINDEXING = ("first", "second", "swap")
_RUNNING = "running element"  # No lemma can have this name.


class Consequence(NamedTuple):
    """gap ≥ 0, or gap = 0, provided that each of the points in `needs` has no negative coordinate."""

    gap: Node
    equal: bool = False
    needs: tuple[Node, ...] = ()


class Row(NamedTuple):
    """Σ over the ranges of times · fact."""

    rule: str
    over: tuple[Node, ...]
    times: Node
    fact: Consequence
    says: Node | None  # The fact as it is shown to a reader.


def _F(point: Node) -> Node:
    return Node("F", VALUE, (as_point(point),))


def _minus(left: Node, right: Node) -> Node:
    return combined("-", left, right)


def _telescoping(start: Node, end: Node) -> Node:
    """Turn one point into the other, an element at a time: F(end) − F(start) = Σ_u (end − start)(u)·∂_uF."""
    change = _minus(end, start)
    halfway = combined("+", start, combined("*", Node("before", SET, names=(_RUNNING,)), change))
    step = combined("*", at(change, _RUNNING), Node("dF", VALUE, (halfway,), (_RUNNING,)))
    return _minus(_minus(_F(end), _F(start)), summed(over_everything(_RUNNING), step))


def on_points(rule: str, points: Sequence[Node]) -> Consequence:
    """Expanding F at a point confirms that it lies in the cube."""
    if rule == "submodular":
        low, a, b, high = points
        excess = _minus(combined("+", a, b), combined("+", low, high))
        needs = (_minus(a, low), _minus(b, low), excess, _minus(number(0), excess))
        return Consequence(_minus(combined("+", _F(a), _F(b)), combined("+", _F(low), _F(high))), needs=needs)
    if rule == "monotone":
        low, high = points
        return Consequence(_minus(_F(high), _F(low)), needs=(_minus(high, low),))
    if rule == "nonnegative":
        return Consequence(_F(points[0]))
    if rule == "bounded":
        return Consequence(_minus(number(1), _F(points[0])))
    if rule == "normalized":
        return Consequence(_F(number(0)), equal=True)
    if rule == "symmetric":
        return Consequence(_minus(_F(points[0]), _F(_minus(number(1), points[0]))), equal=True)
    return Consequence(_telescoping(*points), equal=True) if rule == "telescoping" else Consequence(number(1))


def reindexed(rule: str, names: Sequence[str], body: Node, lemma: Lemma) -> Consequence:
    """Two sums commute. A sum over the pairs, of a term in one member, is a sum over that member's set."""
    if rule == "swap":
        u, v = map(over_everything, names)
        return Consequence(_minus(summed(u, summed(v, body)), summed(v, summed(u, body))), equal=True)
    require(lemma.pairs, "this lemma has no pairs")
    second = rule == "second"
    pairs = Node("pairs", RANGE, names=(_RUNNING, *names) if second else (*names, _RUNNING))
    members = Node("each", RANGE, (Node("set", SET, names=(lemma.pairs[second],)),), tuple(names))
    return Consequence(_minus(summed(pairs, body), summed(members, body)), equal=True)


def _renamed(node: Node, names: Mapping[str, str]) -> Node:
    args = tuple(_renamed(argument, names) for argument in node.args)
    return replace(node, args=args, names=tuple(names.get(name, name) for name in node.names))


def instance_of(premise: Premise, elements: Sequence[str]) -> Consequence:
    """The names that the premise binds inside itself are set apart, so that they capture no element."""
    body = combined("*", premise.weight, premise.gap)
    names = {name: f"{name} inside" for node in body.nodes() if node.sort == RANGE for name in node.names}
    return Consequence(_renamed(body, names | dict(zip(premise.names, elements, strict=True))), premise.equal)


class Texts:
    """Reads the texts of a proof, in the names that are in scope."""

    def __init__(self, lemma: Lemma, sorts: Mapping[str, str]) -> None:
        self.lemma, self.sorts = lemma, dict(sorts)

    def read(self, text: object, part: Callable[[Expressions], T]) -> T:
        expect(isinstance(text, str), "a proof holds its formulas as text")
        limits.at_most(len(str(text)), limits.CLAIM_LENGTH, "characters in a formula")
        # A formula is printed as it stands, so it may hold nothing that the kernel skips.
        expect(str(text).isprintable() and "#" not in str(text), "a formula is one line, with no comment")
        cursor = Expressions(list(tokens_of(str(text))), self.lemma, self.sorts, in_proof=True)
        found = part(cursor)
        if cursor.next.word:
            cursor.unexpected("the end of the formula")
        return found

    def coefficient(self, text: object) -> Node:
        node = self.read(text, Expressions.term)
        require(node.sort == NUMBER, "a coefficient holds no f and no sum")
        return node

    def declare(self, text: object, op: str) -> str:
        name = self.read(text, lambda cursor: new_name(cursor.name("a name"), self.sorts))
        expect(name == text, "a new name has no space around it")
        self.sorts[name] = op
        return name


def read_row(entry: object, outer: Texts, premises: Sequence[Premise]) -> Row:
    parts = fields(entry, "rule times over? of? given? at? scaled? body? says?", "a row")
    lemma, texts = outer.lemma, Texts(outer.lemma, outer.sorts)
    rule = one_of(parts["rule"], [*POINTS, *REINDEXING, "given"], "a rule")
    over = []
    limits.at_most(len(items(parts.get("over", []), "over")), limits.LEMMA_BOUND, "ranges of a row")
    for text in parts.get("over", []):
        over.append(texts.read(text, Expressions.range))
        texts.sorts |= dict.fromkeys(over[-1].names, "element")
    times = texts.coefficient(parts["times"])
    says = texts.read(parts["says"], lambda c: c.comparison(c.term())) if "says" in parts else None
    if rule == "given":
        premise = premises[integer(parts.get("given"), "given", 0, len(premises) - 1)]
        elements = items(parts.get("at", []), "at", len(premise.names))
        named = all(isinstance(each, str) and texts.sorts.get(each) == "element" for each in elements)
        require(named, "at: expected elements")
        fact = instance_of(premise, elements)
    elif rule in REINDEXING:
        names = [
            texts.declare(name, "element") for name in items(parts.get("at"), "at", 1 + (rule == "swap"))
        ]
        fact = reindexed(rule, names, texts.read(parts.get("body"), Expressions.term), lemma)
    else:
        allowed = {*lemma.assumed, "telescoping", "number", *["nonnegative"] * ("bounded" in lemma.assumed)}
        require(rule in allowed, f"the lemma does not assume that f is {rule}")
        points = items(parts.get("of", []), "of", POINTS[rule])
        fact = on_points(rule, [texts.read(text, Expressions.vector) for text in points])
    require(says is None or says.args[0].sort in (NUMBER, VALUE), "a row compares terms")
    require(says is None or fact.equal or says.op != "==", "a row says more than its rule")
    row = Row(rule, tuple(over), times, fact, says and gap(says))
    if "scaled" in parts:
        return _scaled(row, premises[integer(parts["scaled"], "scaled", 0, len(premises) - 1)])
    return row


def _scaled(row: Row, premise: Premise) -> Row:
    """A hypothesis on numbers alone, such as one on the size of a set, can multiply a fact."""
    require(not premise.names and not premise.gap.mentions_f, "only a hypothesis on numbers can scale a row")
    fact = Consequence(
        combined("*", premise.gap, row.fact.gap), row.fact.equal or premise.equal, row.fact.needs
    )
    return row._replace(fact=fact, says=row.says and combined("*", premise.gap, row.says))
