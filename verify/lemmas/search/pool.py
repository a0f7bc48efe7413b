"""What one case of a proof has to work with: its hypotheses, its points, and the identities between sums."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import product as every_choice
from typing import NamedTuple

from verify.kernel.errors import PastLimit, Rejected
from verify.kernel.lemmas.cases import OTHER, generic
from verify.kernel.lemmas.core import Coefficient
from verify.kernel.lemmas.expansion import Expansion, NormalForm, Quantity, View
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, unknown
from verify.kernel.lemmas.proofs import Branch, row_form
from verify.kernel.lemmas.rules import read_row
from verify.kernel.lemmas.syntax import Node, at, named
from verify.lemmas.building import element, product, value_of
from verify.lemmas.faults import as_a_guess
from verify.lemmas.search.drafts import Draft, as_json
from verify.lemmas.search.naming import Naming
from verify.lemmas.search.tables import (
    Order,
    Table,
    earlier_than,
    generics_of,
    renamed,
    variables_of,
    with_values,
    without_positions,
)

Point = tuple[Table, int]  # With the singled-out elements that it holds.


class Reindexing(NamedTuple):
    rule: str
    names: tuple[str, ...]
    body: Node

    def draft(self) -> Draft:
        return {"rule": self.rule, "at": list(self.names), "body": self.body}


class Line(NamedTuple):
    """One fact, for the generic elements of one view."""

    rule: str
    view: View
    form: NormalForm
    equal: bool = False
    points: tuple[Point, ...] = ()
    given: tuple[int, tuple[str, ...]] | None = None  # A premise, and the elements in place of its names.
    scaled: int | None = None
    reindexing: Reindexing | None = None


@cache
def halfway(start: Poly, end: Poly, element: str) -> Poly:
    return start + earlier_than(element) * (end - start)


def form_sum(forms: Iterable[tuple[Poly, NormalForm]]) -> NormalForm:
    total: NormalForm = {}
    for weight, form in forms:
        for quantity, share in form.items():
            total[quantity] = total.get(quantity, ZERO) + weight * share
    return {quantity: weight for quantity, weight in total.items() if weight}


class Pool:
    """What one case offers, whatever the attempt: its hypotheses, and the points that the lemma names."""

    def __init__(self, branch: Branch, expansion: Expansion, goals: Sequence[NormalForm]) -> None:
        self.branch, self.expansion, self.case, self.lemma = branch, expansion, expansion.case, branch.lemma
        self.order = Order(self.case)
        self.naming = Naming(branch, self.case, self.order)
        self.zero, self.one = (ZERO,) * len(self.case.kinds), (ONE,) * len(self.case.kinds)
        self.hypotheses = list(self.instances(()))
        self.forms = [*goals, *(line.form for line in self.hypotheses)]
        self.named = self.by_view(self.forms)
        found = (each for tables in self.named.values() for t in tables for each in without_positions(t))
        self.seeds = list(dict.fromkeys([self.zero, *found]))
        ratios = (name for name, op in branch.defined.items() if op == "point")
        self.seeds += [table for name in ratios if (table := self.naming.table_of(named("point", name)))]
        if "symmetric" in self.lemma.assumed:
            self.seeds += [tuple(ONE - entry for entry in table) for table in self.seeds]
        self.seeds = list(dict.fromkeys(self.seeds))

    @staticmethod
    def by_view(forms: Iterable[NormalForm]) -> dict[View, dict[Table, None]]:
        tables: dict[View, dict[Table, None]] = {(): {}}
        for view, table, _ in (quantity for form in forms for quantity in form):
            tables.setdefault(view, {}).update({} if table is None else {table: None})
        return tables

    def instances(self, outer: View) -> Iterator[Line]:
        for number, premise in enumerate(self.branch.premises):
            if len(premise.names) <= 1 and isinstance(premise.gap, Coefficient):
                continue  # The case knows it as a fact.
            for view, binding in self.expansion.bindings(premise.names, outer, {}):
                try:
                    form = self.expansion.form(premise.body, view, binding)
                except (
                    PastLimit,
                    Rejected,
                ):  # The sides of a max, at an element for which the lemma does not take it.
                    continue
                if form:
                    yield Line("given", view, form, premise.equal, given=(number, tuple(binding.values())))

    def telescope(self, view: View, start: Table, end: Table, held: int) -> Line:
        element, bit = generic(len(view)), 1 << len(self.expansion.singles(view))
        middle = tuple(halfway(a, b, element) for a, b in zip(start, end, strict=True))
        form = {Quantity(view, end, held): ONE, Quantity(view, start, held): -ONE}
        for kind, a, b in zip(self.case.kinds, start, end, strict=True):
            if a != b:
                step, wider = _step(a, b, element), (*view, kind)
                form |= {Quantity(wider, middle, held | bit): step[1], Quantity(wider, middle, held): step[0]}
        return Line("telescoping", view, form, True, ((start, held), (end, held)))

    def _reindexed(self, rule: str, names: tuple[str, ...], body: Node) -> Iterator[Line]:
        how = Reindexing(rule, names, body)
        form: NormalForm = {}
        with as_a_guess():
            row = read_row(as_json(how.draft()) | {"times": "1"}, self.branch.texts(), ())
            form = row_form(self.expansion, row)
        if form := form_sum([(ONE, form)]):
            yield Line(rule, (), form, True, reindexing=how)

    def _bodies(self, view: View, tables: Iterable[Table], weights: Iterable[Poly]) -> Iterator[Node]:
        """Terms for just the elements of the view's kinds."""
        naming, singles = self.naming, self.expansion.singles(view)
        tests = []
        for place, kind in enumerate(view):
            others = singles[: len(self.lemma.elements) + place]
            tests.append(at(naming.members([kind], others, [view]), naming.element(generic(place))))
        terms = [product(*tests)]
        for table, bits in every_choice(tables, every_choice((False, True), repeat=len(singles))):
            wanted = dict(zip(singles, bits, strict=True))
            if (
                len(view) == 1 and bits[-1]
            ):  # A marginal does as well as f with the element, and reads better.
                term = naming.marginal(table, wanted, singles[-1], [view])
            else:
                term = value_of(naming.point(table, wanted, [view]))
            terms.append(product(*tests, term))
        return (product(naming.poly(weight), term) for weight in weights for term in terms)

    def _weights(self, view: View, element: str) -> list[Poly]:
        """1, and what else of this element the lemma multiplies by."""
        found = {v for form in self.forms for q, w in form.items() if q.view == view for v in w.variables}
        return [ONE, *(unknown(*v) for v in sorted(found) if generics_of(v) == {element} and v[0] != "?~")]

    def reindexings(self) -> Iterator[Line]:
        """They tie a sum over pairs to the sums over their members, and a double sum to its mirror."""
        u, v = map(self.naming.element, (generic(0), generic(1)))
        doubles = {view: tables for view, tables in self.named.items() if len(view) == 2}
        paired = {q.view for form in self.forms for q, w in form.items() if ("?~", "#1", "#2") in w.variables}
        for view in [view for view in doubles if view not in paired]:
            weights = [*self._weights(view, "#1"), *self._weights(view, "#2")[1:], unknown("?<", "#1", "#2")]
            for body in self._bodies(view, doubles[view], weights):
                yield from self._reindexed("swap", (u, v), body)
        for place, rule in enumerate(("first", "second") if self.lemma.pairs else ()):
            own, other = self.lemma.pairs[place], self.lemma.pairs[1 - place]
            for kind in [kind for kind in self.case.kinds if own in kind and other not in kind]:
                own_element, views = generic(place), [view for view in doubles if view[place] == kind]
                tables = [t for view in views for t in doubles[view] if _speaks_only_of(t, own_element)]
                tables = [tuple(renamed(entry, {own_element: "#1"}) for entry in table) for table in tables]
                weights = [
                    renamed(w, {own_element: "#1"})
                    for view in views
                    for w in self._weights(view, own_element)
                ]
                tables += [*self.named.get((kind,), ()), *self.seeds]
                for body in self._bodies((kind,), dict.fromkeys(tables), dict.fromkeys([ONE, *weights])):
                    yield from self._reindexed(rule, (u,), body)
            for name in self.lemma.elements:
                for body in self._bodies((), self.seeds, [ONE]):
                    yield from self._reindexed(rule, (u,), product(at(element(name), u), body))

    def wider_seeds(self) -> list[Table]:
        """With each parameter at 0 and at 1, and the whole ground set."""
        tables = [*self.seeds, self.one]
        for parameter in self.lemma.parameters:
            ends = [with_values(table, {(parameter,): end}) for table in tables for end in (ZERO, ONE)]
            tables = list(dict.fromkeys([*tables, *filter(self.order.in_the_cube, ends)]))
        return tables

    @property
    def is_discrete(self) -> bool:
        """Whether there are only sets, and no sums: then telescoping adds nothing."""
        entries = {entry for table in self.seeds for entry in table}
        return len(self.named) == 1 and all(entry * entry == entry for entry in entries)


@cache
def _step(start: Poly, end: Poly, element: str) -> tuple[Poly, Poly]:
    change = renamed(end - start, {OTHER: element})
    return change, -change


def _speaks_only_of(table: Table, element: str) -> bool:
    return all(generics_of(variable) <= {element} for variable in variables_of(table))
