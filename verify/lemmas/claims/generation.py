"""Which few inequalities prove a form? Start from the sets that it names, and add rows as needed.

In floating point, we minimise the form over values on a family of sets. Any f(X) + f(Y) ≥ f(X ∪ Y)
+ f(X ∩ Y) or f(X) ≤ f(Y) within the family that the minimum breaks becomes a row. If it breaks none
and is still negative, the family gains unions and intersections. Only pairs that are tight at the
known cases of equality are tried, which under hypotheses leaves very few.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence

import highspy
import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from verify.kernel.certificates.checks import Fact
from verify.kernel.methods.multipliers import GIVEN, KINDS, fact_form
from verify.kernel.numbers.sets import first
from verify.kernel.objects.forms import Form
from verify.lemmas.claims.covers import Covers, Table
from verify.lemmas.linear.highs import quiet_solver, solved
from verify.lemmas.linear.telescoping import ONE_SET, constant_terms, monotone_steps, submodular_steps

_MOST_SETS = 600
_ROWS_IN_A_ROUND = 300
_PIVOTS_FOR_A_SET = 2  # Past so many for each of the 2ⁿ sets, the whole program is the quicker way.
_TOLERANCE = 1e-7

Sets = NDArray[np.int64]
Values = NDArray[np.float64]
# One fact; a set and a larger one; or two sets that cross.
Inequality = Fact | tuple[int, int]


def facts_of(inequality: Inequality) -> list[Fact]:
    if isinstance(inequality, Fact):
        return [inequality]
    X, Y = inequality
    return list(submodular_steps(X, Y) if X & ~Y else monotone_steps(X, Y))


def _scaled(coefficients: Mapping[int, fmpq]) -> list[float]:
    largest = max(map(abs, coefficients.values()), default=0) or 1
    return [float(c / largest) for c in coefficients.values()]


def _worst(gaps: Values, allowed: NDArray[np.bool_], most: int) -> Sets:
    broken = np.flatnonzero(allowed & (gaps < -_TOLERANCE))
    return broken[np.argsort(gaps[broken], kind="stable")[:most]]


class Generation:
    """The variable with the index S is f(S), and the last is the constant 1. All lie in [−1, 1]."""

    def __init__(self, n: int, assumed: Collection[str], given: Sequence[Form]) -> None:
        self.n, self.assumed, self.given, self.count = n, assumed, given, (1 << n) + 1
        self.family = np.zeros(1 << n, dtype=np.bool_)
        self.rows: list[Inequality] = []
        self.covers, self.solver = Covers(n, given), quiet_solver()
        self.solver.addVars(self.count, np.full(self.count, -1.0), np.ones(self.count))
        self._admit([0, first(n)])
        for kind in ("empty-at-least-0", "empty-at-most-0", "one"):
            self._add_fact(Fact(kind, 0))
        for at, form in enumerate(given):
            self._admit(constant_terms(form))
            self._add_fact(Fact(GIVEN, at))

    def _add(self, inequality: Inequality, sets: Iterable[int], entries: list[float]) -> None:
        self.rows.append(inequality)
        self.solver.addRow(0, highspy.kHighsInf, len(entries), [S % self.count for S in sets], entries)

    def _add_fact(self, fact: Fact) -> None:
        if fact.kind == GIVEN or KINDS[fact.kind][0] in ("", *self.assumed):
            terms = constant_terms(fact_form(fact, self.given))
            self._add(fact, terms, _scaled(terms))

    def _add_pair(self, X: int, Y: int) -> None:
        if X & ~Y:
            self._admit([X | Y, X & Y])
            self._add((X, Y), [X, Y, X | Y, X & Y], [1, 1, -1, -1])
        else:
            self._add((X, Y), [X, Y], [-1, 1])

    def _admit(self, sets: Iterable[int]) -> None:
        for S in sets:
            if S == ONE_SET or self.family[S]:
                continue
            self.family[S] = True
            if "monotone" in self.assumed and 0 < S < first(self.n):
                self._add_pair(0, S)
                self._add_pair(S, first(self.n))
            else:
                self._add_fact(Fact("at-least-0", S))
                self._add_fact(Fact("at-most-1", S))

    def needed(self, goal: Mapping[int, fmpq]) -> list[Inequality] | None:
        """The inequalities that seem to add up to the goal, or None if no few of them do."""
        if len(goal) > _MOST_SETS:
            return None
        self._admit(goal)
        costs = np.zeros(self.count)
        costs[list(goal)] = _scaled(goal)
        self.solver.changeColsCost(self.count, np.arange(self.count, dtype=np.int32), costs)
        pivots, tight = _PIVOTS_FOR_A_SET << self.n, self.covers.sum_of_tight(goal)
        while pivots > 0 and self.family.sum() <= _MOST_SETS and solved(self.solver):
            info, solution = self.solver.getInfo(), self.solver.getSolution()
            used = [row for row, dual in zip(self.rows, solution.row_dual, strict=True) if dual]
            if info.objective_function_value > -_TOLERANCE:
                return used
            pivots -= 1 + info.simplex_iteration_count
            y, unbalanced = np.array(solution.col_value)[:-1], np.array(solution.col_dual)[:-1] != 0
            pairs = self._next_pairs(y, unbalanced, used, tight)
            if not pairs and tight.any():  # A row that no proof uses may still bring in sets that one does.
                pairs = self._next_pairs(y, unbalanced, used, np.zeros_like(tight))
            if not pairs:
                break
            for X, Y in pairs:
                self._add_pair(X, Y)
        return None

    def _next_pairs(
        self, y: Values, unbalanced: NDArray[np.bool_], used: Sequence[Inequality], tight: Table
    ) -> list[tuple[int, int]]:
        sets = np.flatnonzero(self.family)
        X, Y = (sets[side] for side in np.triu_indices(len(sets), 1))
        lower = np.where(X & Y == X, 2 * tight[X], tight[X | Y] + tight[X & Y])
        usable = tight[X] + tight[Y] == lower
        X, Y = X[usable], Y[usable]
        nested, known = X & Y == X, self.family[X | Y] & self.family[X & Y]
        crossing = ~nested & ("submodular" in self.assumed)
        least = self._least_monotone(y)
        gaps = np.where(nested, y[Y] - y[X], y[X] + y[Y] - least[X | Y] - least[X & Y])
        chosen = _worst(gaps, crossing & known | nested & ("monotone" in self.assumed), _ROWS_IN_A_ROUND)
        most = max(10, len(sets) // 4)
        if not len(chosen):
            chosen = _worst(gaps, crossing, most)
        if not len(chosen):  # Uncross what the best sum so far leaves over, with few new sets.
            for row in used:
                if not isinstance(row, Fact) and (row[0] == 0 or row[1] == first(self.n)):
                    unbalanced[list(row)] = True
            promise = (
                1.0 + 2.0 * unbalanced[X] + 2.0 * unbalanced[Y] + (self.family[X | Y] | self.family[X & Y])
            )
            chosen = _worst(-promise, crossing & ~known, most)
        return list(zip(X[chosen].tolist(), Y[chosen].tolist(), strict=True))

    def _least_monotone(self, y: Values) -> Values:
        """The values on the family, and elsewhere the largest value of a subset."""
        least = np.where(self.family, y, -1.0)
        for u in range(self.n):
            halves = least.reshape(-1, 2, 1 << u)
            np.maximum(halves[:, 1], halves[:, 0], out=halves[:, 1])
        return np.where(self.family, y, least)
