"""Is a vector a nonnegative combination of some columns? Quickly in floats, or exactly."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

import highspy
import numpy as np
from flint import fmpq, fmpq_poly

from verify.kernel.lemmas.syntax import Lemma
from verify.lemmas.linear.highs import quiet_solver, solved
from verify.lemmas.linear.program import Basis, Program, Step

Key = TypeVar("Key", bound=Hashable)
Sparse = list[tuple[int, float]]
LARGEST = 10**6  # A constant that reaches this is taken to have no bound.
_TINY = 1e-9
_SECONDS = 60


def has_fine_numbers(lemma: Lemma) -> bool:
    """Whether it has numbers that floats may not tell from their neighbours."""
    return any(node.value is not None and node.value.height_bits() > 16 for node in lemma.nodes())


def _solved_exactly(
    columns: Sequence[Mapping[Key, fmpq]], target: Mapping[Key, fmpq], short: bool
) -> tuple[list[Step], list[Key], Basis | list[fmpq] | None]:
    keys = list(dict.fromkeys(key for column in (target, *columns) for key in column))
    place = {key: at for at, key in enumerate(keys)}
    steps = [Step({place[key]: c for key, c in column.items()}, (), fmpq(1)) for column in columns]
    right = [fmpq_poly([target.get(key, 0)]) for key in keys]
    return steps, keys, Program(steps, len(keys), short).solve(right, fmpq(0))


def combination(columns: Sequence[Mapping[Key, fmpq]], target: Mapping[Key, fmpq]) -> dict[int, fmpq] | None:
    """Exact multipliers, few where that can be had, by the columns' numbers."""
    if not target:
        return {}
    for short in (True, False):
        steps, _, answer = _solved_exactly(columns, target, short)
        if isinstance(answer, Basis):
            return {
                at: answer.multipliers[step][0] for at, step in enumerate(steps) if step in answer.multipliers
            }
    return None


def separation(columns: Sequence[Mapping[Key, fmpq]], target: Mapping[Key, fmpq]) -> dict[Key, fmpq] | None:
    """An exact vector that is negative on the target, and on no column."""
    if not target:
        return None
    _, keys, answer = _solved_exactly(columns, target, False)
    return dict(zip(keys, answer, strict=True)) if isinstance(answer, list) else None


class FloatCone:
    """Rows are any integers. A column that is `free` may have a multiplier of either sign."""

    def __init__(self) -> None:
        self.starts, self.free = [0], list[bool]()
        self.rows, self.entries = list[int](), list[float]()

    def add(self, column: Sparse, free: bool) -> None:
        for row, entry in column:
            self.rows.append(row)
            self.entries.append(entry)
        self.starts.append(len(self.rows))
        self.free.append(free)

    def _solve(self, target: Sparse, last: Sparse | None) -> list[float] | None:
        rows, entries = [*self.rows], [*self.entries]
        starts, lower, upper = (
            [*self.starts],
            np.where(self.free, -np.inf, 0.0),
            np.full(len(self.free), np.inf),
        )
        costs = np.where(self.free, 0.0, float(last is None))
        if last is not None:
            rows, entries = rows + [row for row, _ in last], entries + [entry for _, entry in last]
            starts.append(len(rows))
            lower, upper, costs = np.append(lower, -np.inf), np.append(upper, LARGEST), np.append(costs, -1.0)
        distinct, places = np.unique(np.array(rows + [row for row, _ in target]), return_inverse=True)
        right = np.zeros(len(distinct))
        right[places[len(rows) :]] = [entry for _, entry in target]
        program = highspy.HighsLp()
        program.num_col_, program.num_row_ = len(costs), len(distinct)
        program.col_cost_, program.col_lower_, program.col_upper_ = costs, lower, upper
        program.row_lower_ = program.row_upper_ = right
        program.a_matrix_.start_, program.a_matrix_.index_ = starts, places[: len(rows)].tolist()
        program.a_matrix_.value_ = entries
        solver = quiet_solver()
        solver.passModel(program)
        solver.HandleUserInterrupt = len(costs) > 10**4
        return list(solver.getSolution().col_value) if solved(solver, _SECONDS) else None

    def support(self, target: Sparse) -> list[int] | None:
        """The columns of one combination."""
        found = self._solve(target, None)
        return None if found is None else [at for at, value in enumerate(found) if abs(value) > _TINY]

    def largest(self, target: Sparse, slope: Sparse) -> float | None:
        """The largest c for which target − c·slope is a combination."""
        found = self._solve(target, slope)
        return None if found is None else found[-1]
