"""The normal form of a sum of terms. Two sums with one normal form are equal at every size.

Elements are drawn independently, so each of f, E f, F and dF is F at a point. F is linear in the coordinate
of each singled-out element, so these can be made 0 or 1. What is left is a sum of quantities

    Σ over distinct generic elements of given kinds of: a polynomial · F(a point),

where the point holds some of the singled-out elements, and gives any other a polynomial, by its kind.
"""

from collections.abc import Iterator
from typing import NamedTuple

from verify.kernel import limits
from verify.kernel.errors import Rejected, expect
from verify.kernel.lemmas.cases import OTHER, Binding, Case, Kind, Known, generic
from verify.kernel.lemmas.core import Applied, Argument, Plus, Sum, Term, Times, Values
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, constant
from verify.kernel.numbers.reading import shown

View = tuple[Kind, ...]


class Quantity(NamedTuple):
    view: View  # The kinds of the generic elements.
    table: tuple[Poly, ...] | None = None  # For each kind, the coordinate. None if there is no F.
    held: int = 0  # The singled-out elements with the coordinate 1, as a bitmask.


NormalForm = dict[Quantity, Poly]


class Summand(NamedTuple):
    view: View
    weight: Poly
    point: Argument | None
    binding: Binding


class OutsideTheCube(Rejected):
    def __init__(self, point: Argument) -> None:
        super().__init__(f"the point {shown(point.text)} is not shown to lie in [0,1]^N")


class Expansion:
    def __init__(self, case: Case) -> None:
        self.case, self.work = case, 0

    def singles(self, view: View) -> list[str]:
        return [*self.case.lemma.elements, *map(generic, range(len(view)))]

    def _step(self, amount: int) -> None:
        self.work += amount
        limits.at_most(self.work, limits.LEMMA_WORK, "steps of work to expand a case")

    def bindings(
        self, names: tuple[str, ...], view: View, binding: Binding
    ) -> Iterator[tuple[View, Binding]]:
        """Each name is one of the singled-out elements, or a new one of some kind."""
        if not names:
            yield view, binding
            return
        choices = [(view, element) for element in self.singles(view)]
        choices += [((*view, kind), generic(len(view))) for kind in self.case.kinds]
        self._step(len(choices))
        for wider, element in choices:
            yield from self.bindings(names[1:], wider, {**binding, names[0]: element})

    def summands(self, term: Term, view: View, binding: Binding) -> Iterator[Summand]:
        match term:
            case Values(signed):
                yield from (Summand(view, constant(sign), point, binding) for sign, point in signed)
            case Sum(names, body):
                for wider, bound in self.bindings(names, view, binding):
                    yield from self.summands(body, wider, bound)
            case Times(factor, body):
                for first in self.summands(factor, view, binding):
                    expect(first.point is None, "a product of two terms in f is not linear")
                    for second in self.summands(body, first.view, binding):
                        yield second._replace(weight=first.weight * second.weight)
            case Plus(left, right):
                yield from self.summands(left, view, binding)
                yield from self.summands(right, view, binding)
            case Applied(names, elements, body):
                own = {name: self.case.element(u, binding) for name, u in zip(names, elements, strict=True)}
                yield from self.summands(body, view, own)
            case _:
                if weight := self.case.poly(term, self.case.known(view), binding):
                    yield Summand(view, weight, None, binding)

    def _coordinate(self, term: Summand, point: Argument, known: Known, element: str) -> Poly:
        chance = self.case.chance(point.point, known, term.binding, element)
        if not all(self.case.signs.nonnegative(end, known.facts) for end in (chance, ONE - chance)):
            raise OutsideTheCube(point)
        return chance

    def quantities(self, term: Summand) -> Iterator[tuple[Quantity, Poly]]:
        view, weight, point, _ = term
        if point is None:
            yield Quantity(view), weight
            return
        case, singles = self.case, self.singles(view)
        table = tuple(
            self._coordinate(term, point, case.with_other(view, kind), OTHER) for kind in case.kinds
        )
        shares = {0: weight}
        for place, element in enumerate(singles):
            chance = self._coordinate(term, point, case.known(view), element)
            without = {held: share * (ONE - chance) for held, share in shares.items() if chance != ONE}
            shares = without | {held | 1 << place: share * chance for held, share in shares.items() if chance}
            size = sum(len(share.terms) for share in shares.values())
            limits.at_most(size, limits.LEMMA_TERMS, "terms in the expansion of F at one point")
        self._step(len(table) + len(singles) + len(shares))
        yield from ((Quantity(view, table, held), share) for held, share in shares.items())

    def form(self, term: Term, view: View = (), binding: Binding | None = None) -> NormalForm:
        form: NormalForm = {}
        for summand in self.summands(term, view, binding or {}):
            for quantity, share in self.quantities(summand):
                form[quantity] = form.get(quantity, ZERO) + share
        return {quantity: weight for quantity, weight in form.items() if weight}
