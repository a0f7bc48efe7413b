"""Counterexamples among a few simple functions, with no linear program."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from verify.kernel.numbers.polynomials import HALF, ONE, ZERO, sample_points
from verify.kernel.numbers.sets import mask_of
from verify.kernel.objects.forms import Form
from verify.kernel.objects.functions import SetFunction

SIMPLE_TIMES = [HALF, ONE, ZERO, *(fmpq(p, q) for q in range(3, 11) for p in range(1, q))]


class Counterexample(NamedTuple):
    t: fmpq
    values: list[fmpq]


class Undecided(Exception):
    """Neither a proof nor a counterexample was found. The message says why."""


def _negative_time(value: fmpq_poly) -> fmpq | None:
    negative = [t for t in sample_points([value]) if value(t) < 0]
    return next(t for t in [*SIMPLE_TIMES, *negative] if value(t) < 0) if negative else None


def _simple_functions(n: int) -> Iterator[tuple[int, int]]:
    """(T, r) stands for min(|S ∩ T|, r)/r, which has all four hypotheses."""
    for size in range(n + 1):
        if size <= 2 or size == n or n <= 6:
            for members in combinations(range(n), size):
                for r in range(1, max(size, 2)):
                    yield mask_of(members), r


def _share(T: int, r: int, S: int) -> fmpq:
    return fmpq(min((S & T).bit_count(), r), r)


def simple_counterexample(goal: Form, n: int, given: Sequence[Form] = ()) -> Counterexample | None:
    for T, r in _simple_functions(n):
        simple = SetFunction("a table", partial(_share, T, r))
        if (
            all(form.at(simple)[0] >= 0 for form in given)
            and (t := _negative_time(goal.at(simple))) is not None
        ):
            return Counterexample(t, [simple.value(S) for S in range(1 << n)])
    return None
