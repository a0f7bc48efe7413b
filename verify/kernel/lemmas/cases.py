"""One case of a proof: what is known of each element, and so each coordinate of each point.

An element is *named* by the lemma, or *generic*: the one that a sum has reached, or any of the others.
A generic element is distinct from all named and all other generic ones, and has a *kind*: the sets that
hold it. Whatever is not known of an element is a variable, such as x(u), or the test that u comes before v.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import prod
from typing import NamedTuple

from flint import fmpq

from verify.kernel import limits
from verify.kernel.errors import InputError, expect
from verify.kernel.lemmas.core import (
    At,
    Choice,
    Coefficient,
    Constant,
    CoreLemma,
    Name,
    Near,
    Operation,
    Operator,
    Paired,
    Power,
    Premise,
)
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, Variable, constant, is_test, unknown
from verify.kernel.lemmas.signs import Facts, Signs, Unsettled, evident
from verify.kernel.lemmas.wellformed import unknown_operation
from verify.kernel.numbers.reading import shown

OTHER = "#"  # Any element that is not singled out. Those that sums reach are #1, #2, ...
Kind = tuple[str, ...]
Binding = Mapping[str, str]  # For each bound name, its element.


def generic(place: int) -> str:
    return f"#{place + 1}"


class Known(NamedTuple):
    """Values of variables, and polynomials in the rest that are nonnegative."""

    values: Mapping[Variable, Poly]
    facts: Facts

    @property
    def impossible(self) -> bool:
        return any(not fact.variables and fact.constant_term < 0 for fact in self.facts)

    def variable(self, *words: str) -> Poly:
        return self.values[words] if words in self.values else unknown(*words)

    def with_value(self, variable: Variable, value: Poly) -> "Known":
        change = {variable: value}
        values = {each: poly.with_values(change) for each, poly in self.values.items()}
        facts = [fact.with_values(change) for fact in self.facts]
        return Known(values | change, frozenset([*facts, value, ONE - value]))

    def with_fact(self, fact: Poly, element: str) -> "Known":
        """A fact that is also at most 0 is an equation. It may be solved for a variable of this element."""
        if evident(-fact, self.facts):
            for variable in reversed(fact.variables):
                slope = fact.terms.get((variable,))
                alone = slope and sum(variable in monomial for monomial in fact.terms) == 1
                if slope and alone and not is_test(variable) and "".join(variable[1:]) == element:
                    return self.with_value(variable, unknown(*variable) - fact * constant(1 / slope))
        return Known(self.values, self.facts | {fact})


class Case:
    """`settled` gives the tests that are decided in this case, and `best` the constant that is claimed."""

    def __init__(
        self,
        lemma: CoreLemma,
        sets: Sequence[str],
        premises: Sequence[Premise],
        settled: Mapping[Variable, Poly],
        signs: Signs,
        best: fmpq,
    ) -> None:
        self.lemma, self.sets, self.signs, self.best = lemma, sets, signs, best
        self.premises = premises
        known = self._learn(Known(settled, frozenset()), "")
        for element in lemma.elements:
            known = self._learn(known, element)
        self._known: dict[tuple[Kind, ...], Known] = {(): known}
        self._others: dict[tuple[tuple[Kind, ...], Kind], Known] = {}
        limits.at_most(len(sets), limits.LEMMA_SETS, "sets in a proof")
        regions = (kind for size in range(len(sets) + 1) for kind in combinations(sets, size))
        self.kinds = [kind for kind in regions if not self.with_other((), kind).impossible]

    def _learn(self, known: Known, element: str) -> Known:
        """Adds the premises that are a polynomial's sign at this element; for "", those with no name."""
        for premise in self.premises:
            if isinstance(premise.gap, Coefficient) and len(premise.names) == bool(element):
                binding = dict.fromkeys(premise.names, element)
                for sign in (1, -1) if premise.equal else (1,):
                    try:
                        weight = self.poly(premise.weight, known, binding)
                        gap = self.poly(premise.gap, known, binding)
                    except Unsettled:
                        break
                    known = known.with_fact(constant(sign) * weight * gap, element)
        return known

    def _with(self, known: Known, element: str, kind: Kind) -> Known:
        kept = len(self._known) + len(self._others)
        limits.at_most(kept, limits.LEMMA_VIEWS, "combinations of kinds of elements in a case")
        members: dict[Variable, Poly] = {
            (f"?{name}", element): ONE if name in kind else ZERO for name in self.sets
        }
        return self._learn(Known({**known.values, **members}, known.facts), element)

    def known(self, view: tuple[Kind, ...] = ()) -> Known:
        """What is known where the generic elements #1, #2, ... have these kinds."""
        if view not in self._known:
            self._known[view] = self._with(self.known(view[:-1]), generic(len(view) - 1), view[-1])
        return self._known[view]

    def with_other(self, view: tuple[Kind, ...], kind: Kind) -> Known:
        if (view, kind) not in self._others:
            self._others[view, kind] = self._with(self.known(view), OTHER, kind)
        return self._others[view, kind]

    def element(self, name: str, binding: Binding) -> str:
        """The element that a name stands for."""
        if name not in binding and name not in self.lemma.elements:
            raise InputError(f"{shown(name)} is no element here")
        return binding.get(name, name)

    def poly(
        self, node: Coefficient, known: Known, binding: Binding, element: str = "", drawn: bool = False
    ) -> Poly:
        """A number, or the coordinate of a set or point at the element. `drawn` allows random sets."""
        match node:
            case Operation(op, left, right):
                a = self.poly(left, known, binding, element, drawn)
                return self._operation(op, a, self.poly(right, known, binding, element, drawn), known)
            case Constant(value):
                return constant(value)
            case Name():
                return self._name(node, known, element, drawn)
            case Near():
                return _near(node, known, element, self.element(node.element, binding))
            case At(point, name):
                return self.poly(point, known, binding, self.element(name, binding))
            case Power(base, exponent):
                return prod([self.poly(base, known, binding, element, drawn)] * exponent, start=ONE)
            case Choice(number, names):
                return known.variable(f"?max {number}", *(self.element(name, binding) for name in names))
            case Paired(first, second):
                return self._paired(known, self.element(first, binding), self.element(second, binding))
        unknown_operation(node)

    def _name(self, node: Name, known: Known, element: str, drawn: bool) -> Poly:
        kind, name = node.kind, node.name
        expect(element or kind in ("best", "parameter"), "a set or point has no value but at an element")
        match kind:
            case "best":
                return constant(self.best)
            case "parameter":
                return known.variable(name)
            case "point":
                return known.variable(name, element)
            case "set":
                expect(name in self.sets, "a set is not declared")
                return known.variable(f"?{name}", element)
            case "random":
                expect(drawn and name in self.lemma.laws, "a random set can stand only inside E f(...)")
                return known.variable(f"?{name}", element)
        unknown_operation(kind)

    def _paired(self, known: Known, u: str, v: str) -> Poly:
        expect(self.lemma.pairs, "this lemma has no pairs")
        (A, O), variable = (f"?{name}" for name in self.lemma.pairs), known.variable
        if u == v:
            return variable(A, u) * variable(O, u)
        apart = (ONE - variable(O, u)) * (ONE - variable(A, v))
        return variable(A, u) * variable(O, v) * apart * variable("?~", u, v)

    def _operation(self, op: Operator, a: Poly, b: Poly, known: Known) -> Poly:
        match op:
            case "+":
                return a + b
            case "-":
                return a - b
            case "*":
                return a * b
            case "union":
                return a + b - a * b
            case "minus":
                return a - a * b
            case "max":
                return self.signs.larger(a, b, known.facts)
            case "min":
                return a + b - self.signs.larger(a, b, known.facts)
        unknown_operation(op)

    def chance(self, node: Coefficient, known: Known, binding: Binding, element: str) -> Poly:
        """That the element is in the set, or in a sample of the point.

        The coordinate has degree at most 1 in each random set's test, and these are independent.
        """
        coordinate = self.poly(node, known, binding, element, drawn=True)
        laws: dict[Variable, Poly] = {
            (f"?{name}", element): self.poly(law.point, known, {}, element)
            for name, law in self.lemma.laws.items()
            if (f"?{name}", element) in coordinate.variables
        }
        return coordinate.with_values(laws)


def _near(node: Near, known: Known, element: str, own: str) -> Poly:
    expect(element, "a set or point has no value but at an element")
    match node.kind:
        case "element":
            return ONE if element == own else ZERO
        case "before":
            earlier = known.variable("?<", *sorted([element, own]))
            return ZERO if element == own else earlier if element < own else ONE - earlier
    unknown_operation(node.kind)
