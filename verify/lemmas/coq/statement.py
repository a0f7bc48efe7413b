"""A lemma's statement in Coq, from its text alone. Coq cannot check that this is what the lemma says.

It follows the tree node by node, as kernel/lemmas/examples.py does, and simplifies nothing.
"""

from collections.abc import Iterator
from textwrap import TextWrapper
from typing import NamedTuple

from flint import fmpq

from verify.kernel.lemmas.syntax import POINT, Lemma, Node
from verify.kernel.numbers.reading import Json, number
from verify.lemmas.coq.names import OURS, in_coq, unused

# How loosely a formula binds, in the order of Coq's own levels.
_ATOM, _CALL, _POWER, _NEGATIVE, _PRODUCT, _BIG_SUM, _SUM, _LOOSE = range(8)
_LAYOUT = TextWrapper(104, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False)
_ON_SETS = {"union": ":|:", "minus": ":\\:", "meet": ":&:"}


class _Formula(NamedTuple):
    text: str
    level: int = _ATOM

    def within(self, level: int) -> str:
        return self.text if self.level <= level else f"({self.text})"


def _call(function: str, *arguments: _Formula) -> _Formula:
    return _Formula(" ".join([function, *(argument.within(_ATOM) for argument in arguments)]), _CALL)


def _number(value: fmpq) -> _Formula:
    numerator = f"({value.p})" if value < 0 else str(value.p)
    return _Formula(numerator if value.q == 1 else f"({numerator} / {value.q})")


def _arithmetic(op: str, left: _Formula, right: _Formula) -> _Formula:
    if op in ("max", "min"):
        return _call(f"R{op}", left, right)
    if op == "^":
        return _Formula(f"{left.within(_ATOM)} ^ {right.within(_ATOM)}", _POWER)
    level = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}[op]
    return _Formula(f"{left.within(level)} {op} {right.within(level - 1)}", level)


def is_ordered(lemma: Lemma) -> bool:
    return any(node.op == "before" for node in lemma.nodes())


class _Printer:
    """`constant` is the value of the best constant. Without one, it keeps its name."""

    def __init__(self, lemma: Lemma, constant: fmpq | None) -> None:
        self.lemma, self.constant = lemma, constant
        bound = [name for node in lemma.nodes() if node.op in ("each", "pairs") for name in node.names]
        # No type is named where a random set is bound, so that one may be called R.
        reserved = OURS - {"R"} if "R" in lemma.laws else OURS
        self.names = in_coq([*lemma.sorts(), *bound], reserved)
        self.coordinate = unused("v", self.names.values())

    def name(self, node: Node, place: int = 0) -> str:
        return self.names[node.names[place]]

    def members(self, node: Node) -> _Formula:
        match node.op:
            case "set" | "random":
                return _Formula(self.name(node))
            case "element":
                return _Formula(f"[set {self.name(node)}]")
            case "before":
                return _Formula(f"before place {self.name(node)}", _CALL)
            case "all":
                return _Formula("[set: U]")
            case "empty":
                return _Formula("@set0 U", _CALL)
        left, right = (self.members(argument).within(_CALL) for argument in node.args)
        return _Formula(f"{left} {_ON_SETS[node.op]} {right}", _LOOSE)

    def at(self, point: Node, u: str) -> _Formula:
        match point.op:
            case "point":
                return _Formula(f"{self.name(point)} {u}", _CALL)
            case "indicator":
                return _Formula(f"indicator ({u} \\in {self.members(point.args[0]).text})", _CALL)
            case "constant":
                return self.value(point.args[0])
            case "/":
                return _arithmetic("/", self.at(point.args[0], u), self.value(point.args[1]))
        return _arithmetic(point.op, *(self.at(argument, u) for argument in point.args))

    def vector(self, point: Node) -> _Formula:
        if point.op == "point":
            return _Formula(self.name(point))
        return _Formula(f"fun {self.coordinate} => {self.at(point, self.coordinate).text}", _LOOSE)

    def _f(self, members: Node) -> _Formula:
        return _call("f", _Formula("set0") if members.op == "empty" else self.members(members))

    def mean(self, node: Node) -> _Formula:
        body = self._f(node.args[0])
        if len(node.args) == 2:
            body = _arithmetic("-", self._f(Node("union", "set", node.args)), self._f(node.args[1]))
        drawn = {each.names[0] for each in node.nodes() if each.op == "random"}
        for name in reversed([name for name in self.lemma.laws if name in drawn]):
            outcome = _Formula(f"fun {self.names[name]} => {body.text}", _LOOSE)
            body = _call("F", outcome, self.vector(self.lemma.laws[name]))
        return body

    def _first_members(self) -> str:
        return self.names[self.lemma.pairs[0]]

    def total(self, over: Node, body: _Formula) -> _Formula:
        u = self.name(over)
        if over.op == "pairs":
            body = _Formula(f"let {self.name(over, 1)} := partner {u} in {body.text}", _LOOSE)
            where = f"in {self._first_members()}"
        else:
            where = ": U" if over.args[0].op == "all" else f"in {self.members(over.args[0]).within(_CALL)}"
        return _Formula(f"\\sum_({u} {where}) {body.within(_CALL)}", _BIG_SUM)

    def value(self, node: Node) -> _Formula:
        args = node.args
        match node.op:
            case "number" if node.value is not None:
                return _number(node.value)
            case "best" if self.constant is not None:
                return _number(self.constant)
            case "best" | "parameter":
                return _Formula(self.name(node))
            case "at":
                return self.at(args[0], self.name(node))
            case "paired":
                a, o = self.name(node), self.name(node, 1)
                test = f"({a} \\in {self._first_members()}) && (partner {a} == {o})"
                return _call("indicator", _Formula(test, _LOOSE))
            case "f":
                return self.mean(node)
            case "F":
                return _call("F f", self.vector(args[0]))
            case "dF":
                return _call(f"dF f {self.name(node)}", self.vector(args[0]))
            case "sum":
                return self.total(args[0], self.value(args[1]))
            case "neg":
                # Coq reads a minus before a digit as part of the number.
                operand = self.value(args[0]).within(_CALL)
                return _Formula(f"- ({operand})" if operand[0].isdigit() else f"- {operand}", _NEGATIVE)
        return _arithmetic(node.op, self.value(args[0]), self.value(args[1]))

    def for_each(self, over: Node) -> str:
        u = self.name(over)
        if over.op == "pairs":
            return (
                f"forall {u}, {u} \\in {self._first_members()} -> let {self.name(over, 1)} := partner {u} in"
            )
        if over.args[0].op == "all":
            return f"forall {u} : U,"
        return f"forall {u} : U, {u} \\in {self.members(over.args[0]).text} ->"

    def relation(self, node: Node) -> _Formula:
        args = node.args
        match node.op:
            case "for":
                return _Formula(f"{self.for_each(args[0])} {self.relation(args[1]).text}", _LOOSE)
            case "in" | "notin":
                return _Formula(f"{self.name(node)} \\{node.op} {self.members(args[0]).text}", _SUM)
            case "subset":
                return _Formula(" \\subset ".join(self.members(argument).text for argument in args), _SUM)
            case "disjoint":
                return _Formula(f"disjoint_sets [:: {'; '.join(self.members(a).text for a in args)}]", _CALL)
        sign, v = {">=": " >= ", "<=": " <= ", "==": " = "}[node.op], self.coordinate
        if args[0].sort == POINT:
            return _Formula(f"forall {v} : U, {sign.join(self.at(a, v).text for a in args)}", _LOOSE)
        return _Formula(sign.join(self.value(argument).text for argument in args), _SUM)

    def listed(self, names: tuple[str, ...]) -> list[str]:
        return [self.names[name] for name in names]

    def binders(self) -> str:
        lemma = self.lemma
        groups = [
            (["U"], "finType"),
            (["f"], "{set U} -> R"),
            (self.listed(lemma.sets), "{set U}"),
            (self.listed(lemma.elements), "U"),
            (self.listed(lemma.points), "U -> R"),
            (self.listed(lemma.parameters), "R"),
            (["place"] * is_ordered(lemma), "U -> nat"),
            (["partner"] * bool(lemma.pairs), "U -> U"),
        ]
        return " ".join(f"({' '.join(names)} : {kind})" for names, kind in groups if names)

    def declared(self) -> Iterator[str]:
        """What the lines of `assume` and of the declarations say."""
        lemma = self.lemma
        yield from (f"{name} f" for name in lemma.assumed)
        if len(lemma.elements) > 1:
            yield f"uniq [:: {'; '.join(self.listed(lemma.elements))}]"
        yield from (f"in_cube {x}" for x in self.listed(lemma.points))
        yield from (f"0 <= {p} <= 1" for p in self.listed(lemma.parameters))
        if is_ordered(lemma):
            yield "ordering place"
        if lemma.pairs:
            yield f"pairing {' '.join(self.listed(lemma.pairs))} partner"

    def statement(self) -> str:
        declared = list(self.declared())
        hypotheses = [" -> ".join(declared)] * bool(declared)
        hypotheses += [self.relation(given).within(_SUM) for given in self.lemma.given]
        lines = [*(f"{each} ->" for each in hypotheses), self.relation(self.lemma.show).text]
        return "\n  ".join(map(_LAYOUT.fill, [f"forall {self.binders()},", *lines]))


def statement(lemma: Lemma, constant: fmpq | None = None) -> str:
    """A lemma with a best constant is stated at `constant`. Without one, it says that some constant works."""
    printer = _Printer(lemma, constant)
    some = f"exists {printer.names[lemma.best]} : R, " if lemma.best and constant is None else ""
    return some + printer.statement()


def theorem_of(lemma: Lemma, witness: Json) -> str:
    """What a certificate claims: the statement if it has a proof, and otherwise the negation."""
    if "proofs" not in witness:
        return f"~ ({statement(lemma)})"
    return statement(lemma, number(witness["lower"], "lower") if lemma.best else None)
