"""Exact Gaussian elimination for the sparse, nearly triangular bases of our programs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeVar

from flint import fmpq, fmpq_poly

Value = TypeVar("Value", fmpq, fmpq_poly)


class Factored:
    """A square matrix, given by its sparse columns. Raises ZeroDivisionError if it is singular."""

    def __init__(self, columns: Sequence[Mapping[int, fmpq]]) -> None:
        self.columns = [{row: c for row, c in column.items() if c} for column in columns]
        self.pivots: list[tuple[int, int]] = []  # (column, row)
        self.moves: list[tuple[int, int, fmpq]] = []  # From this column, that one times this factor.
        holders: dict[int, set[int]] = defaultdict(set)
        for at, column in enumerate(self.columns):
            for row in column:
                holders[row].add(at)
        waiting = [(len(column), at) for at, column in enumerate(self.columns)]
        heapify(waiting)
        left, lonely = set(range(len(columns))), [row for row in holders if len(holders[row]) == 1]
        while left:  # A row with one entry, or else the shortest column, keeps the matrix sparse.
            if lonely:
                if len(holders[row := lonely.pop()]) != 1:
                    continue
                (at,) = holders[row]
            else:
                length, at = heappop(waiting)
                if at not in left or length != len(self.columns[at]):
                    continue
                if not length:
                    raise ZeroDivisionError("the matrix is singular")
                row = min(self.columns[at], key=lambda r: len(holders[r]))
            left.remove(at)
            for other in self._pivot(at, row, holders):
                heappush(waiting, (len(self.columns[other]), other))
            lonely += [r for r in self.columns[at] if len(holders[r]) == 1]

    def _pivot(self, at: int, row: int, holders: dict[int, set[int]]) -> list[int]:
        """Clears the row in the columns that are left, and returns those that changed."""
        self.pivots.append((at, row))
        pivot = self.columns[at]
        for r in pivot:
            holders[r].remove(at)
        changed = sorted(holders[row])
        for other in changed:
            column = self.columns[other]
            factor = column[row] / pivot[row]
            self.moves.append((other, at, factor))
            for r, c in pivot.items():
                if value := column.get(r, 0) - factor * c:
                    column[r] = value
                    holders[r].add(other)
                else:
                    del column[r]
                    holders[r].remove(other)
        return changed

    def solve(self, right: Sequence[Value]) -> list[Value]:
        """The x with M·x = right."""
        rest, x = list(right), list(right)
        for at, row in self.pivots:
            x[at] = rest[row] / self.columns[at][row]
            for r, c in self.columns[at].items() if x[at] else ():
                rest[r] = rest[r] - x[at] * c
        for other, at, factor in reversed(self.moves):
            x[at] = x[at] - x[other] * factor
        return x

    def solve_transposed(self, right: Sequence[fmpq]) -> list[fmpq]:
        """The y with y·M = right."""
        sides, y = list(right), [fmpq(0)] * len(right)
        for other, at, factor in self.moves:
            sides[other] -= sides[at] * factor
        for at, row in reversed(self.pivots):
            known = sum(y[r] * c for r, c in self.columns[at].items())
            y[row] = (sides[at] - known) / self.columns[at][row]
        return y
