"""The normal form of a sum of terms. Two sums with one normal form are equal at every size.

Elements are drawn independently, so each of f, E f, F and dF is F at a point. F is linear in the coordinate
of each singled-out element, so these can be made 0 or 1. What is left is a sum of quantities

    Σ over distinct generic elements of given kinds of: a polynomial · F(a point),

where the point holds some of the singled-out elements, and gives any other a polynomial, by its kind.
"""

from collections.abc import Iterator
from typing import NamedTuple

from verify.kernel import limits
from verify.kernel.errors import Rejected
from verify.kernel.lemmas.cases import OTHER, Binding, Case, Kind, Known, generic
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, constant
from verify.kernel.lemmas.syntax import NUMBER, SET, Node, combined, in_range, number
from verify.kernel.numbers.reading import shown

View = tuple[Kind, ...]


class Quantity(NamedTuple):
    view: View  # The kinds of the generic elements.
    table: tuple[Poly, ...] | None = None  # For each kind, the coordinate. None if there is no F.
    held: int = 0  # The singled-out elements with the coordinate 1, as a bitmask.


NormalForm = dict[Quantity, Poly]


class Term(NamedTuple):
    view: View
    weight: Poly
    point: Node | None
    binding: Binding


class OutsideTheCube(Rejected):
    def __init__(self, point: Node) -> None:
        super().__init__(f"the point {shown(point.text)} is not shown to lie in [0,1]^N")


def _signed_points(node: Node) -> list[tuple[int, Node]]:
    """f, F or dF, as F at points with signs."""
    if node.op == "dF":
        own = Node("element", SET, names=node.names)
        without = combined("*", combined("-", number(1), own), node.args[0])
        # The first adds nothing, but must lie in the cube too.
        return [(0, node.args[0]), (1, combined("+", without, own)), (-1, without)]
    if len(node.args) == 2:
        return [(1, Node("union", SET, node.args)), (-1, node.args[1])]
    return [(1, node.args[0])]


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

    def terms(self, node: Node, view: View, binding: Binding) -> Iterator[Term]:
        op, args = node.op, node.args
        if node.sort == NUMBER:
            if weight := self.case.poly(node, self.case.known(view), binding):
                yield Term(view, weight, None, binding)
        elif op in ("f", "F", "dF"):
            for sign, point in _signed_points(node):
                yield Term(view, constant(sign), point, binding)
        elif op == "sum":
            body = combined("*", in_range(args[0]), args[1])
            for wider, bound in self.bindings(args[0].names, view, binding):
                yield from self.terms(body, wider, bound)
        elif op == "*":
            plain, other = sorted(args, key=lambda factor: factor.mentions_f)
            for first in self.terms(plain, view, binding):
                for second in self.terms(other, first.view, binding):
                    yield second._replace(weight=first.weight * second.weight)
        elif op == "+":
            yield from self.terms(args[0], view, binding)
            yield from self.terms(args[1], view, binding)
        else:
            yield from self.terms(_in_sums_and_products(node), view, binding)

    def _coordinate(self, term: Term, point: Node, known: Known, element: str) -> Poly:
        chance = self.case.chance(point, known, term.binding, element)
        if not all(self.case.signs.nonnegative(end, known.facts) for end in (chance, ONE - chance)):
            raise OutsideTheCube(point)
        return chance

    def quantities(self, term: Term) -> Iterator[tuple[Quantity, Poly]]:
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

    def form(self, node: Node, view: View = (), binding: Binding | None = None) -> NormalForm:
        form: NormalForm = {}
        for term in self.terms(node, view, binding or {}):
            for quantity, share in self.quantities(term):
                form[quantity] = form.get(quantity, ZERO) + share
        return {quantity: weight for quantity, weight in form.items() if weight}


def _in_sums_and_products(node: Node) -> Node:
    op, args = node.op, node.args
    if op == "neg":
        return combined("*", number(-1), args[0])
    if op == "-":
        return combined("+", args[0], combined("*", number(-1), args[1]))
    if op == "/":
        return combined("*", combined("/", number(1), args[1]), args[0])
    first, second, choice = args  # A max or min.
    return combined(
        "+", combined("*", choice, first), combined("*", combined("-", number(1), choice), second)
    )
