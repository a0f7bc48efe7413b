"""One case of a proof as a linear program: which facts, times which polynomials, add up to the goal?"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from flint import fmpq

from verify.kernel.lemmas.expansion import NormalForm, Quantity, View
from verify.kernel.lemmas.polynomials import ONE, Monomial, Poly, Variable, is_test, unknown
from verify.lemmas.search.candidates import IDENTITIES, SIGNS, Candidates, Elementary, leaps
from verify.lemmas.search.cones import FloatCone, Sparse, combination, has_fine_numbers
from verify.lemmas.search.multipliers import (
    Degrees,
    Multiplier,
    TooLarge,
    connected,
    degrees,
    group_of,
    informative,
    likely_roots,
    monomials,
    products,
)
from verify.lemmas.search.pool import Line
from verify.lemmas.search.tables import generics_of

_MOST_COLUMNS, _MOST_EXACT_COLUMNS = 120_000, 15_000
_MONOMIALS = 2**20


class Used(NamedTuple):
    """A line, times a sum of multipliers."""

    line: Line
    shares: list[tuple[fmpq, Multiplier]]


def _divides(test: Variable, poly: Poly) -> bool:
    return all(test in monomial for monomial in poly.terms)


class CaseProgram:
    """`extra` raises the degree of the multipliers above that of the lemma. `scalable` may scale the goal."""

    def __init__(self, candidates: Candidates, extra: int, scalable: NormalForm | None = None) -> None:
        self.candidates, self.pool, self.case = candidates, candidates.pool, candidates.pool.case
        self.lines = [*candidates.lines]
        if scalable:
            self.lines.append(Line("scale", (), {quantity: -weight for quantity, weight in scalable.items()}))
        self._weights: dict[View, set[Poly]] = {view: set() for view in candidates.tables}
        for line in self.lines:  # All its terms at its own view may have cancelled.
            self._weights.setdefault(line.view, set())
        for form in [*self.pool.forms, *(line.form for line in self.lines)]:
            for quantity, weight in form.items():
                self._weights[quantity.view].add(weight)
        self._set_degrees(extra)
        self._bases: dict[tuple[View, bool, frozenset[tuple[Variable, int]]], list[Multiplier]] = {}
        self._monomials: dict[Monomial, int] = {}
        self._products: dict[tuple[Poly, Poly], Sparse] = {}
        self._starts, self._places, start = {}, {}, 0
        for view, tables in candidates.tables.items():
            self._starts[view], self._places[view] = start + 1, {table: at for at, table in enumerate(tables)}
            start += 1 + (len(tables) << len(self.pool.expansion.singles(view)))
        self.cone, self.columns = FloatCone(), list[tuple[Line | tuple[View, Elementary], Multiplier]]()
        for view in candidates.tables:
            self._add_elementary(view)
        for line in self.lines:
            for multiplier in self._multipliers(line):
                self._add(line, multiplier, self._sparse(line.form, multiplier.poly), line.equal)

    def _set_degrees(self, extra: int) -> None:
        def outside_sums(variables: Iterable[Variable]) -> set[Variable]:
            return {variable for variable in variables if not generics_of(variable)}

        weights, facts = {w for each in self._weights.values() for w in each}, self.case.known().facts
        stated = {weight for form in self.pool.forms for weight in form.values()}
        common = outside_sums(v for poly in [*weights, *informative(facts)] for v in poly.variables)
        self._roots = likely_roots(stated, facts) if extra else []
        self._variables, self._bounds = {}, {}
        for view, own in self._weights.items():
            variables = connected(
                common.union(*(poly.variables for poly in own)), self.case.known(view).facts
            )
            bound = degrees(own) | degrees(weights) | Degrees(set(map(group_of, variables)))
            for group in list(bound):
                raised = extra if not generics_of(group) else extra - 1 if extra else 0
                bound[group] += 0 if is_test(group) else raised
            self._variables[view], self._bounds[view] = variables, bound

    def _basis(self, view: View, equal: bool, taken: Degrees) -> list[Multiplier]:
        taken = Degrees({group: degree for group, degree in taken.items() if not is_test(group)})
        key = view, equal, frozenset(taken.items())
        if key not in self._bases:
            bound, variables, own = self._bounds[view] - taken, self._variables[view], self._weights[view]
            # In a sum over the pairs, everything is a multiple of the test that the two are paired.
            always = [v for v in sorted(variables) if is_test(v) and own and all(_divides(v, w) for w in own)]
            variables = variables - set(always)
            facts = self.case.known(view).facts
            found = monomials(variables, bound) if equal else products(variables, bound, facts, self._roots)
            for test in (unknown(*variable) for variable in always):
                found = [Multiplier(poly * test, (*factors, test), root) for poly, factors, root in found]
            self._bases[key] = found
        return self._bases[key]

    def _multipliers(self, line: Line) -> list[Multiplier]:
        return self._basis(line.view, line.equal, degrees(line.form.values()))

    def _terms(self, weight: Poly, multiplier: Poly) -> Sparse:
        if (weight, multiplier) not in self._products:
            numbers, terms = self._monomials, (weight * multiplier).terms.items()
            self._products[weight, multiplier] = [
                (numbers.setdefault(m, len(numbers)), float(c)) for m, c in terms
            ]
        return self._products[weight, multiplier]

    def _number(self, quantity: Quantity) -> int:
        view, table, held = quantity
        singles = len(self.pool.lemma.elements) + len(view)
        return self._starts[view] + (-1 if table is None else self._places[view][table] << singles | held)

    def _sparse(self, form: NormalForm, multiplier: Poly) -> Sparse:
        return [
            (self._number(quantity) * _MONOMIALS + monomial, entry)
            for quantity, weight in form.items()
            for monomial, entry in self._terms(weight, multiplier)
        ]

    def _add(
        self, source: Line | tuple[View, Elementary], multiplier: Multiplier, column: Sparse, free: bool
    ) -> None:
        if len(self.columns) > _MOST_COLUMNS:
            raise TooLarge
        if column:
            self.columns.append((source, multiplier))
            self.cone.add(column, free)

    def _add_elementary(self, view: View) -> None:
        start = self._starts[view]
        bases = {
            equal: [(each, self._terms(ONE, each.poly)) for each in self._basis(view, equal, Degrees())]
            for equal in (False, True)
        }
        for row in self.candidates.elementary(view):
            rule, points = row
            signed = [((start + z) * _MONOMIALS, sign) for z, sign in zip(points, SIGNS[rule], strict=True)]
            signed += [((start - 1) * _MONOMIALS, 1)] * (rule in ("bounded", "number"))
            for multiplier, terms in bases[rule in IDENTITIES]:
                column = [
                    (place + monomial, sign * entry) for place, sign in signed for monomial, entry in terms
                ]
                self._add((view, row), multiplier, column, rule in IDENTITIES)

    def largest(self, goal: NormalForm, slope: NormalForm) -> float | None:
        return self.cone.largest(self._sparse(goal, ONE), self._sparse(slope, ONE))

    def _column(self, at: int) -> tuple[Line, Multiplier]:
        source, multiplier = self.columns[at]
        return source if isinstance(source, Line) else self.candidates.line(*source), multiplier

    def solve(self, goal: NormalForm) -> list[Used] | None:
        """Floats choose a few columns, and those are solved exactly. Fine numbers may need all of them."""
        if (support := self.cone.support(self._sparse(goal, ONE))) is None:
            return None
        columns = list(map(self._column, support))
        lines = {id(line): line for line, _ in columns}.values()
        shortcuts = [(line, each) for line in leaps(self.pool, lines) for each in self._multipliers(line)]
        found = _exactly([*shortcuts[:_MOST_EXACT_COLUMNS], *columns], goal)
        if found is None and has_fine_numbers(self.pool.lemma) and len(self.columns) <= _MOST_EXACT_COLUMNS:
            found = _exactly(list(map(self._column, range(len(self.columns)))), goal)
        return found


def flattened(form: NormalForm, multiplier: Poly) -> dict[tuple[Quantity, Monomial], fmpq]:
    return {(q, monomial): c for q, w in form.items() for monomial, c in (w * multiplier).terms.items()}


def _exactly(columns: Sequence[tuple[Line, Multiplier]], goal: NormalForm) -> list[Used] | None:
    signed = [(line, each, sign) for line, each in columns for sign in ((1, -1) if line.equal else (1,))]
    vectors = [flattened(line.form, each.poly if sign > 0 else -each.poly) for line, each, sign in signed]
    if (shares := combination(vectors, flattened(goal, ONE))) is None:
        return None
    used: dict[object, Used] = {}
    for at, share in shares.items():
        line, multiplier, sign = signed[at]
        key = line.rule, line.view, line.points, line.given, line.scaled, line.reindexing
        used.setdefault(key, Used(line, [])).shares.append((share * sign, multiplier))
    return list(used.values())
