"""All the covers at once: as counterexamples, and as cases of equality that tell what a proof cannot use.

The cover of a set T is 1 on the sets that meet T, and 0 on the others. It has all four hypotheses. If
it meets the user's too and the goal is 0 there, then so is every row of every proof.
"""

from collections.abc import Mapping, Sequence
from math import lcm

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from verify.kernel.objects.forms import Form
from verify.lemmas.linear.telescoping import ONE_SET, constant_terms

Table = NDArray[np.int64]


def _sums_over_meeting_sets(weights: Table, n: int) -> Table:
    """For each set, the total weight of the sets that meet it."""
    inside = weights.copy()
    for u in range(n):
        halves = inside.reshape(-1, 2, 1 << u)
        halves[:, 1] += halves[:, 0]
    meeting: Table = inside[-1] - inside[::-1]
    return meeting


def _at_covers(terms: Mapping[int, fmpq], n: int) -> Table:
    """A positive multiple of the form's value at each cover, exactly."""
    scale = lcm(*(int(c.q) for c in terms.values()))
    whole = {S: int((c * scale).p) for S, c in terms.items()}
    weights = np.zeros(1 << n, dtype=np.int64 if sum(map(abs, whole.values())) < 2**62 else object)
    constant = whole.pop(ONE_SET, 0)
    weights[list(whole)] = list(whole.values())
    return _sums_over_meeting_sets(weights, n) + constant


class Covers:
    def __init__(self, n: int, given: Sequence[Form]) -> None:
        self.n, self.admissible = n, np.ones(1 << n, dtype=np.bool_)
        for form in given:
            self.admissible &= _at_covers(constant_terms(form), n) >= 0

    def refuting(self, goal: Mapping[int, fmpq]) -> list[int]:
        """The sets whose covers meet the hypotheses and make the goal negative."""
        return list(np.flatnonzero(self.admissible & (_at_covers(goal, self.n) < 0)).tolist())

    def sum_of_tight(self, goal: Mapping[int, fmpq]) -> Table:
        """A function at which an inequality is tight just if it is at every case of equality here."""
        tight = self.admissible & (_at_covers(goal, self.n) == 0)
        return _sums_over_meeting_sets(tight.astype(np.int64), self.n)
