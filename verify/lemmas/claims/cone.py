"""Is a form in the cone of the elementary facts? Try a few inequalities first, and then all."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from math import prod
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from verify.kernel.certificates.checks import Fact
from verify.kernel.methods.multipliers import GIVEN, KINDS, fact_form
from verify.kernel.numbers.sets import elements, first, mask_of
from verify.kernel.objects.forms import Form, form_sum
from verify.lemmas.claims.generation import Generation, Inequality, facts_of
from verify.lemmas.linear.program import Basis, Column, Program, Step
from verify.lemmas.linear.telescoping import ONE_SET, coefficients_of, constant_terms

# Up to this size, every fact is a column and the sum of the multipliers is minimised: short proofs.
_SMALL = 5
_FEW_ORBITS = 100  # With no more rows than this, the whole program is quick.


class Ray(NamedTuple):
    """Values of f, and of the constant 1, at which every fact holds and the goal is negative."""

    values: list[fmpq]
    constant: fmpq


def _facts(n: int, assumed: Collection[str]) -> Iterator[Fact]:
    """For large n, the facts that follow from others are left out."""
    lean = n > _SMALL and "monotone" in assumed
    for kind, (hypothesis, count) in KINDS.items():
        if hypothesis not in ("", *assumed):
            continue
        for S in range(1 << n) if hypothesis not in ("", "normalized") else [0]:
            for added in combinations(elements(first(n) & ~S), count):
                at_top = S | mask_of(added) == first(n)
                needed = {
                    "monotone": at_top or "submodular" not in assumed,
                    "at-least-0": S == 0,
                    "at-most-1": at_top,
                }
                if not lean or needed.get(kind, True):
                    yield Fact(kind, S, added)


def _interchangeable(forms: Sequence[Mapping[int, fmpq_poly]], n: int) -> list[list[int]]:
    """The classes of elements that can be swapped without changing the form."""
    classes: list[list[int]] = []
    for u in range(n):
        for members in classes if n > _SMALL else ():
            pair = 1 << u | 1 << members[0]
            if all(
                form.get(S ^ pair, 0) == c
                for form in forms
                for S, c in form.items()
                if (S & pair).bit_count() == 1
            ):
                members.append(u)
                break
        else:
            classes.append([u])
    return classes


def _by_row(terms: Iterable[tuple[int, fmpq]], row_of: Mapping[int, int]) -> Column:
    column: Column = defaultdict(fmpq)
    for T, c in terms:
        column[row_of[T]] += c
    return column


class _FewSets:
    """The exact program on the inequalities that generation has picked so far."""

    def __init__(self, n: int, assumed: Collection[str], given: Sequence[Form]) -> None:
        self.given, self.generation, self.exhausted = given, Generation(n, assumed, given), False
        self.steps: dict[Inequality, Step] = {}
        self.row_of: dict[int, int] = defaultdict(lambda: len(self.row_of))

    def solve(self, coefficients: Mapping[int, fmpq_poly], t: fmpq) -> Basis | None:
        needed = (
            None if self.exhausted else self.generation.needed({T: c(t) for T, c in coefficients.items()})
        )
        if needed is None:
            self.exhausted = True
            return None
        # Floating point overlooks what a tiny term needs, which the other rows may supply.
        return self._with(needed, coefficients, t) or self._with(self.generation.rows, coefficients, t)

    def _with(
        self, more: Iterable[Inequality], coefficients: Mapping[int, fmpq_poly], t: fmpq
    ) -> Basis | None:
        for inequality in more:
            if inequality not in self.steps:
                facts = facts_of(inequality)
                terms = constant_terms(form_sum(fact_form(fact, self.given) for fact in facts))
                self.steps[inequality] = Step(_by_row(terms.items(), self.row_of), facts, fmpq(1))
        target = {self.row_of[T]: c for T, c in coefficients.items()}
        polys = [target.get(row, fmpq_poly()) for row in range(len(self.row_of))]
        found = Program(list(self.steps.values()), len(polys)).solve(polys, t)
        return found if isinstance(found, Basis) else None


class Cone:
    """The whole program has a row for each orbit of sets, and a column for each orbit of facts."""

    def __init__(self, goal: Form, n: int, assumed: Collection[str], given: Sequence[Form] = ()) -> None:
        self.n, self.assumed, self.given = n, assumed, given
        forms = [coefficients_of(form) for form in (goal, *given)]
        self.classes = [mask_of(members) for members in _interchangeable(forms, n)]
        self.size = 1 + prod(members.bit_count() + 1 for members in self.classes)
        self.few = _FewSets(n, assumed, given) if self.size > _FEW_ORBITS else None

    @cached_property
    def row_of(self) -> dict[int, int]:
        row_of, orbit_numbers = {ONE_SET: 0}, dict[tuple[int, ...], int]()
        for S in range(1 << self.n):
            sizes = tuple((S & members).bit_count() for members in self.classes)
            row_of[S] = orbit_numbers.setdefault(sizes, 1 + len(orbit_numbers))
        return row_of

    @cached_property
    def _steps(self) -> list[Step]:
        orbits: dict[object, list[Fact]] = defaultdict(list)
        for fact in _facts(self.n, self.assumed):
            orbits[fact.kind, self.row_of[fact.S], self.row_of[fact.S | mask_of(fact.added)]].append(fact)
        return [
            Step(
                _by_row(constant_terms(fact_form(facts[0], self.given)).items(), self.row_of),
                facts,
                fmpq(1, len(facts)),
            )
            for facts in [*orbits.values(), *([Fact(GIVEN, at)] for at in range(len(self.given)))]
        ]

    @cached_property
    def _whole(self) -> Program:
        return Program(self._steps, self.size)

    @cached_property
    def _shortest(self) -> Program:
        return Program(self._steps, self.size, short=True)

    def solve(self, coefficients: Mapping[int, fmpq_poly], t: fmpq) -> Basis | Ray | None:
        """Decides the form at the time t. None means that no suggested basis was exactly right."""
        if self.few and (basis := self.few.solve(coefficients, t)):
            return basis
        polys = [fmpq_poly() for _ in range(self.size)]
        for T, c in coefficients.items():
            polys[self.row_of[T]] += c
        if self.n <= _SMALL and isinstance(found := self._shortest.solve(polys, t), Basis):
            return found
        found = self._whole.solve(polys, t)
        if isinstance(found, list):
            return Ray([found[self.row_of[S]] for S in range(1 << self.n)], found[0])
        return found
