"""Is a vector in the cone of some columns? HiGHS suggests a basis, and we solve it exactly."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import highspy
from flint import fmpq, fmpq_poly

from verify.kernel.certificates.checks import Fact
from verify.lemmas.linear.elimination import Factored
from verify.lemmas.linear.highs import quiet_solver, solved
from verify.lemmas.linear.telescoping import Rows

_REFINEMENTS = 400
_MANY_ROWS = 400  # From here on, the interior point method is much faster than the simplex.

Column = dict[int, fmpq]


@dataclass(frozen=True, eq=False)
class Step:
    """One column, which stands for the sum of these facts times their share."""

    column: Column
    facts: Sequence[Fact]
    share: fmpq


Multipliers = dict[Step, fmpq_poly]


def lifted(multipliers: Multipliers) -> Rows:
    rows: Rows = defaultdict(fmpq_poly)
    for step, multiplier in multipliers.items():
        each = multiplier * step.share
        for fact in step.facts:
            rows[fact] = rows[fact] + each if fact in rows else each
    return rows


class Basis(NamedTuple):
    """Multipliers that are nonnegative at the given time, and residuals that vanish there."""

    multipliers: Multipliers
    residuals: list[fmpq_poly]


class Program:
    """Σ m·column + (s⁺ − s⁻) = target, with m, s ≥ 0 and Σ s least. If `short`, Σ m counts too."""

    def __init__(self, steps: Sequence[Step], size: int, short: bool = False) -> None:
        self.steps, self.size, self.short = steps, size, short
        # A user's hypothesis may have numbers that no float holds.
        self.scales = [max(map(abs, step.column.values()), default=0) or fmpq(1) for step in steps]
        self.columns = [
            step.column if scale == 1 else {row: c / scale for row, c in step.column.items()}
            for step, scale in zip(steps, self.scales, strict=True)
        ]
        self.columns += [{row: fmpq(sign)} for row in range(size) for sign in (1, -1)]
        self.solver = quiet_solver()
        self.solver.addRows(size, [0.0] * size, [0.0] * size, 0, [], [], [])
        costs = [int(short)] * len(steps) + [1000 if short else 1] * (2 * size)
        for cost, column in zip(costs, self.columns, strict=True):
            entries = list(map(float, column.values()))
            self.solver.addCol(cost, 0, highspy.kHighsInf, len(column), list(column), entries)
        self.solver.HandleUserInterrupt = size >= _MANY_ROWS

    def _guess(self, right: Sequence[fmpq], lowest: Mapping[int, fmpq]) -> list[int] | None:
        """A basis, as column numbers. The number −1 − r is the unit column of row r, fixed at 0."""
        solver, count = self.solver, len(self.columns)
        lower = [0.0] * count
        for column, bound in lowest.items():
            lower[column] = float(bound) if bound > -(10**6) else -highspy.kHighsInf
        solver.changeColsBounds(count, list(range(count)), lower, [highspy.kHighsInf] * count)
        for row, side in enumerate(map(float, right)):  # Older versions cannot change several at once.
            solver.changeRowBounds(row, side, side)
        solver.setOptionValue("solver", "ipm" if self.size >= _MANY_ROWS and not lowest else "simplex")
        if not solved(solver):
            return None
        basis, basic = solver.getBasis(), highspy.HighsBasisStatus.kBasic
        chosen = [column for column, status in enumerate(basis.col_status) if status == basic]
        return chosen + [-1 - row for row, status in enumerate(basis.row_status) if status == basic]

    def _ray(self, matrix: Factored, basis: Sequence[int], target: Sequence[fmpq]) -> list[fmpq] | None:
        y = matrix.solve_transposed([fmpq(-(column >= len(self.steps))) for column in basis])
        if sum(a * b for a, b in zip(y, target, strict=True)) >= 0:
            return None
        if any(sum(y[row] * c for row, c in step.column.items()) < 0 for step in self.steps):
            return None
        return y

    def solve(self, polys: Sequence[fmpq_poly], t: fmpq) -> Basis | list[fmpq] | None:
        """At the time t: a basis, or a vector that is negative on the target and on no column.

        While the exact solution misses a bound, zoom in on it so that HiGHS can see the miss.
        None means that no suggested basis was exactly right.
        """
        target = [p(t) for p in polys]
        largest = max(map(abs, target)) or 1
        basis = self._guess([value / largest for value in target], {})
        for _ in range(_REFINEMENTS):
            if basis is None or len(basis) != self.size:
                break
            try:
                matrix = Factored([self.columns[c] if c >= 0 else {-1 - c: fmpq(1)} for c in basis])
            except ZeroDivisionError:
                break
            solution = dict(zip(basis, matrix.solve(polys), strict=True))
            values = {column: p(t) for column, p in solution.items()}
            residuals = [p for column, p in solution.items() if p and not 0 <= column < len(self.steps)]
            miss = max(abs(value) if column < 0 else -value for column, value in values.items())
            unreached = any(p(t) != 0 for p in residuals)
            if miss <= 0 and not unreached:
                used = [column for column, p in solution.items() if p and 0 <= column < len(self.steps)]
                return Basis({self.steps[c]: solution[c] / self.scales[c] for c in used}, residuals)
            if unreached and not self.short and (ray := self._ray(matrix, basis, target)):
                return ray
            if miss <= 0:
                break
            right = [values.get(-1 - row, fmpq(0)) / miss for row in range(self.size)]
            basis = self._guess(right, {c: -value / miss for c, value in values.items() if c >= 0})
        return None
