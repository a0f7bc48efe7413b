"""The rows of a proof. Each rule gives an expression that is nonnegative, or zero, for every instance."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from verify.kernel import limits
from verify.kernel.errors import InputError, expect, require
from verify.kernel.lemmas.core import (
    Applied,
    Argument,
    At,
    Coefficient,
    Name,
    Near,
    Operation,
    Paired,
    Premise,
    Sum,
    Term,
    mentions_f,
    minus,
    plus,
    slope_at,
    times,
    value_at,
    whole,
)
from verify.kernel.lemmas.expressions import Expressions, new_name
from verify.kernel.lemmas.lowering import lowered_in_proof
from verify.kernel.lemmas.syntax import Declared, Lemma, Node, as_elements, in_range
from verify.kernel.lemmas.tokens import tokens_of
from verify.kernel.lemmas.wellformed import Sorts
from verify.kernel.numbers.reading import fields, integer, items, one_of, shown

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

    gap: Term
    equal: bool = False
    needs: tuple[Coefficient, ...] = ()


class Row(NamedTuple):
    """Σ over all elements in place of the names, of inside·times·fact."""

    rule: str
    names: tuple[str, ...]
    inside: Coefficient  # 1 in the row's ranges, and otherwise 0.
    times: Coefficient
    fact: Consequence
    says: Term | None  # The gap of the fact, as it is shown to a reader.


def _less(left: Coefficient, right: Coefficient) -> Coefficient:
    return Operation("-", left, right)


def _telescoping(start: Argument, end: Argument) -> Term:
    """Turn one point into the other, an element at a time: F(end) − F(start) = Σ_u (end − start)(u)·∂_uF."""
    change = _less(end.point, start.point)
    halfway = Operation("+", start.point, Operation("*", Near("before", _RUNNING), change))
    step = times(At(change, _RUNNING), slope_at(Argument(halfway), _RUNNING))
    return minus(minus(value_at(end), value_at(start)), Sum((_RUNNING,), step))


def on_points(rule: str, arguments: Sequence[Argument]) -> Consequence:
    """Expanding F at a point confirms that it lies in the cube."""
    F = list(map(value_at, arguments))
    match rule, [argument.point for argument in arguments]:
        case "submodular", [low, a, b, high]:
            excess = _less(Operation("+", a, b), Operation("+", low, high))
            needs = (_less(a, low), _less(b, low), excess, _less(whole(0), excess))
            return Consequence(minus(plus(F[1], F[2]), plus(F[0], F[3])), needs=needs)
        case "monotone", [low, high]:
            return Consequence(minus(F[1], F[0]), needs=(_less(high, low),))
        case "nonnegative", [_]:
            return Consequence(F[0])
        case "bounded", [_]:
            return Consequence(minus(whole(1), F[0]))
        case "normalized", []:
            return Consequence(value_at(Argument(whole(0))), equal=True)
        case "symmetric", [point]:
            return Consequence(minus(F[0], value_at(Argument(_less(whole(1), point)))), equal=True)
        case "telescoping", [_, _]:
            return Consequence(_telescoping(*arguments), equal=True)
        case "number", []:
            return Consequence(whole(1))
    raise InputError(f"there is no rule {shown(rule)} on {len(arguments)} points")


def reindexed(rule: str, names: Sequence[str], body: Term, lemma: Lemma) -> Consequence:
    """Two sums commute. A sum over the pairs, of a term in one member, is a sum over that member's set."""
    match rule, names:
        case "swap", [u, v]:
            return Consequence(minus(Sum((u, v), body), Sum((v, u), body)), equal=True)
        case "first" | "second", [u]:
            require(lemma.pairs, "this lemma has no pairs")
            pair = (u, _RUNNING) if rule == "first" else (_RUNNING, u)
            member = At(Name("set", lemma.pairs[rule == "second"]), u)
            sums = Sum(pair, times(Paired(*pair), body)), Sum((u,), times(member, body))
            return Consequence(minus(*sums), equal=True)
    raise InputError(f"there is no rule {shown(rule)} on {len(names)} names")


class Texts:
    """Reads the texts of a proof, in the names that are in scope."""

    def __init__(self, lemma: Lemma, sorts: Sorts) -> None:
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

    def lowered(self, node: Node) -> Term:
        return lowered_in_proof(node, self.lemma, self.sorts)

    def as_coefficient(self, node: Node) -> Coefficient:
        if isinstance(found := self.lowered(node), Coefficient):
            return found
        raise InputError("a coefficient holds no f and no sum")

    def number(self, text: object) -> Coefficient:
        return self.as_coefficient(self.read(text, Expressions.term))

    def point(self, text: object) -> Argument:
        node = self.read(text, Expressions.vector)
        return Argument(self.as_coefficient(node), node.text)

    def range(self, text: object) -> Node:
        """Its names are in scope from here on."""
        over = self.read(text, Expressions.range)
        self.sorts |= as_elements(over.names)
        return over

    def says(self, text: object) -> Node:
        return self.read(text, lambda cursor: cursor.comparison(cursor.term()))

    def declare(self, text: object, op: Declared) -> str:
        name = self.read(text, lambda cursor: new_name(cursor.name("a name"), self.sorts))
        expect(name == text, "a new name has no space around it")
        self.sorts[name] = op
        return name


def read_row(entry: object, outer: Texts, premises: Sequence[Premise]) -> Row:
    parts = fields(entry, "rule times over? of? given? at? scaled? body? says?", "a row")
    lemma, texts = outer.lemma, Texts(outer.lemma, outer.sorts)
    rule = one_of(parts["rule"], [*POINTS, *REINDEXING, "given"], "a rule")
    limits.at_most(len(items(parts.get("over", []), "over")), limits.LEMMA_BOUND, "ranges of a row")
    bound: tuple[str, ...] = ()
    inside: Coefficient = whole(1)
    for over in map(texts.range, parts.get("over", [])):
        bound, inside = (*bound, *over.names), Operation("*", inside, texts.as_coefficient(in_range(over)))
    multiplier, said = texts.number(parts["times"]), texts.says(parts["says"]) if "says" in parts else None
    says = None if said is None else texts.lowered(said)
    if rule == "given":
        premise = premises[integer(parts.get("given"), "given", 0, len(premises) - 1)]
        elements = items(parts.get("at", []), "at")
        require(len(elements) == len(premise.names), f"at: expected {len(premise.names)} entries")
        named = all(isinstance(each, str) and texts.sorts.get(each) == "element" for each in elements)
        expect(named, "at: expected elements")
        fact = Consequence(Applied(premise.names, tuple(elements), premise.body), premise.equal)
    elif rule in REINDEXING:
        names = [
            texts.declare(name, "element") for name in items(parts.get("at"), "at", 1 + (rule == "swap"))
        ]
        fact = reindexed(rule, names, texts.lowered(texts.read(parts.get("body"), Expressions.term)), lemma)
    else:
        allowed = {*lemma.assumed, "telescoping", "number", *["nonnegative"] * ("bounded" in lemma.assumed)}
        require(rule in allowed, f"the lemma does not assume that f is {rule}")
        points = items(parts.get("of", []), "of", POINTS[rule])
        fact = on_points(rule, list(map(texts.point, points)))
    require(said is None or fact.equal or said.op != "==", "a row says more than its rule")
    row = Row(rule, bound, inside, multiplier, fact, says)
    if "scaled" in parts:
        return _scaled(row, premises[integer(parts["scaled"], "scaled", 0, len(premises) - 1)])
    return row


def _scaled(row: Row, premise: Premise) -> Row:
    """A hypothesis on numbers alone, such as one on the size of a set, can multiply a fact."""
    require(not premise.names and not mentions_f(premise.gap), "only a hypothesis on numbers can scale a row")
    slack = Applied((), (), premise.gap)
    fact = Consequence(times(slack, row.fact.gap), row.fact.equal or premise.equal, row.fact.needs)
    return row._replace(fact=fact, says=row.says and times(slack, row.says))
