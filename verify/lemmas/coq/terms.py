"""The formulas of a lemma or a proof as data for Coq, in the constructors of proofs/lemmas/Language.v.

Nothing here is trusted: Coq compares the meaning of the data with the printed statement.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from flint import fmpq

from verify.kernel.lemmas.syntax import NUMBER, POINT, Lemma, Node
from verify.kernel.lemmas.wellformed import misplaced

_COORDINATE = "a coordinate"  # No lemma can have this name.
_ON_SETS = {"union": "Union", "minus": "Minus", "meet": "Meet"}
_RELATIONS = {">=": "AtLeast", "<=": "AtMost", "==": "Equal"}


def call(function: str, *arguments: object) -> str:
    return f"({' '.join([function, *map(str, arguments)])})"


def listed(members: Iterable[object]) -> str:
    inside = "; ".join(map(str, members))
    return f"[:: {inside}]" if inside else "[::]"


def constant(value: fmpq) -> str:
    numerator = call("Integer", f"({value.p})")
    return numerator if value.q == 1 else call("Mul", numerator, call("Inv", call("Integer", value.q)))


@dataclass(frozen=True)
class Scope:
    lemma: Lemma
    best: fmpq
    numbers: Mapping[str, int]  # Of the sets, the points and the parameters.
    elements: tuple[str, ...]  # The one bound last comes first.

    def binding(self, *names: str) -> "Scope":
        return replace(self, elements=(*reversed(names), *self.elements))

    def naming(self, name: str, number: int) -> "Scope":
        return replace(self, numbers={**self.numbers, name: number})

    def places(self, names: Iterable[str]) -> list[int]:
        return [self.elements.index(name) for name in names]

    def members(self, node: Node, drawn: tuple[str, ...] = ()) -> str:
        match node.op:
            case "set":
                return call("Named", self.numbers[node.names[0]])
            case "random":
                return call("Drawn", drawn.index(node.names[0]))
            case "element" | "before":
                return call("Single" if node.op == "element" else "Before", *self.places(node.names))
            case "all" | "empty":
                return "Everything" if node.op == "all" else "Nothing"
        return call(_ON_SETS[node.op], *(self.members(argument, drawn) for argument in node.args))

    def _choice(self, number: object, names: tuple[str, ...]) -> tuple[object, str]:
        return number, listed(self.places(reversed(names)))

    def number(self, node: Node, element: int = 0) -> str:
        """A number, or the coordinate of a point at the element."""
        match node.op:
            case "number" | "best":
                return constant(self.best if node.value is None else node.value)
            case "parameter":
                return call("Param", self.numbers[node.names[0]])
            case "point":
                return call("Coordinate", self.numbers[node.names[0]], element)
            case "indicator":
                return call("Member", element, self.members(node.args[0]))
            case "constant":
                return self.number(node.args[0])
            case "at":
                return self.number(node.args[0], *self.places(node.names))
            case "paired":
                return call("Paired", *self.places(node.names))
            case "choice":
                return call("Chosen", *self._choice(node.literal, node.names))
            case "neg":
                return call("Opp", self.number(node.args[0], element))
            case "^":
                power, base = constant(fmpq(1)), self.number(node.args[0], element)
                for _ in range(int(node.args[1].value or 0)):
                    power = call("Mul", base, power)
                return power
        left, right = (self.number(argument, element) for argument in node.args)
        if node.op in ("-", "/"):
            return (
                call("Add", left, call("Opp", right))
                if node.op == "-"
                else call("Mul", left, call("Inv", right))
            )
        return call({"+": "Add", "*": "Mul", "max": "Max", "min": "Min"}[node.op], left, right)

    def point(self, node: Node) -> str:
        return self.binding(_COORDINATE).number(node)

    def _mean(self, node: Node) -> str:
        occurring = {each.names[0] for each in node.nodes() if each.op == "random"}
        drawn = tuple(name for name in self.lemma.laws if name in occurring)
        laws = listed(self.point(self.lemma.laws[name]) for name in drawn)
        sets = [self.members(argument, drawn) for argument in node.args]
        return call("Mean" if len(sets) == 1 else "MeanGain", laws, *sets)

    def _over(self, prefix: str, over: Node, body: str) -> str:
        if over.op == "pairs":
            return call(f"{prefix}Pairs", body)
        if over.args[0].op == "all":
            return call(f"{prefix}All", body)
        return call(f"{prefix}In", self.members(over.args[0]), body)

    def term(self, node: Node) -> str:
        if node.sort == NUMBER:
            return call("Number", self.number(node))
        args = node.args
        match node.op:
            case "f":
                return self._mean(node)
            case "F":
                return call("At", self.point(args[0]))
            case "dF":
                return call("Slope", *self.places(node.names), self.point(args[0]))
            case "sum":
                return self._over("Sum", args[0], self.binding(*args[0].names).term(args[1]))
            case "neg":
                return call("Negative", self.term(args[0]))
            case "/":
                return call(
                    "TimesRight", self.term(args[0]), call("Number", call("Inv", self.number(args[1])))
                )
        left, right = self.term(args[0]), self.term(args[1])
        if node.op == "*":
            return call("TimesRight" if args[0].mentions_f else "Times", left, right)
        if node.op in ("+", "-"):
            return call("Plus", left, right if node.op == "+" else call("Negative", right))
        for turn, extreme in enumerate(self.lemma.extremes, 1):
            if extreme.node is node:
                return call("Extreme", *self._choice(turn, extreme.names), left, right)
        misplaced(node)

    def formula(self, node: Node) -> str:
        args = node.args
        match node.op:
            case "for":
                return self._over("For", args[0], self.binding(*args[0].names).formula(args[1]))
            case "in" | "notin":
                constructor = "Inside" if node.op == "in" else "Outside"
                return call(constructor, *self.places(node.names), self.members(args[0]))
            case "subset":
                return call("Subset", *map(self.members, args))
            case "disjoint":
                return call("Disjoint", listed(map(self.members, args)))
        if args[0].sort == POINT:
            return call("ForAll", call(_RELATIONS[node.op], *(call("Number", self.point(a)) for a in args)))
        return call(_RELATIONS[node.op], *map(self.term, args))
