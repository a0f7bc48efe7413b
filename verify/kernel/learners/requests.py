"""The draws that a running learner asked for, each as [kind, law, outcome].

The pseudocode makes its draws here. Each must be the learner's next request, with the same law. Its outcome
must be the inverse transform of the next words of the seed, so a forger cannot choose it.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from flint import arb, fmpq

from verify.kernel.errors import Rejected, require
from verify.kernel.learners.epoch_bound import time_mass
from verify.kernel.learners.learner import WORDS
from verify.kernel.numbers.balls import floor
from verify.kernel.numbers.reading import canonical, items, number, numbers, shown
from verify.kernel.numbers.sets import total
from verify.kernel.numbers.twister import words_of
from verify.kernel.objects.instance import Instance
from verify.kernel.statements.sampling import count_distribution, few_events

_TOLERANCE = fmpq(1, WORDS)


class Choice:
    """A law on finitely many outcomes, from rows [outcome, weight]."""

    def __init__(self, listed: object) -> None:
        rows = [items(row, "choose", 2) for row in items(listed, "choose")]
        weights = [number(weight, "choose") for _, weight in rows]
        require(weights and min(weights) > 0, "a weight of a choice is not positive")
        whole = total(weights)
        self.listed, self.outcomes = listed, [outcome for outcome, _ in rows]
        self.chances = [weight / whole for weight in weights]
        self.distribution = list(accumulate(self.chances))


class Requests:
    def __init__(self, instance: Instance) -> None:
        k, self._epsilon = instance.matroid.k, instance.fraction("epsilon")
        few_events(k, self._epsilon)
        self._clock = [k, str(self._epsilon)]
        self._thresholds = [floor(chance * WORDS) for chance in count_distribution(k, self._epsilon)]
        self._log_epsilon, self._Z = arb(self._epsilon).log(), time_mass(arb(self._epsilon))
        self._words = words_of(instance.count("seed", 0, 2**64))
        self._waiting: list[list[Any]] = []  # The round's next request is the last.
        self.count = 0

    def begin_round(self, listed: object) -> None:
        self._waiting = [items(request, "requests", 3) for request in reversed(items(listed, "requests"))]
        self.count += len(self._waiting)

    def end_round(self) -> None:
        require(not self._waiting, "the learner asks for a draw after the pseudocode's last")

    def next_law(self) -> object:
        """For the one draw whose law is the learner's to choose: that of an exchange."""
        require(self._waiting, "the pseudocode makes a draw that the learner does not ask for")
        return self._waiting[-1][1]

    def _outcome(self, kind: str, law: object) -> object:
        self.next_law()
        *asked, outcome = self._waiting.pop()
        if asked != [kind, law]:
            raise Rejected(f"the pseudocode draws {shown([kind, law])}; the learner asks for {shown(asked)}")
        return outcome

    def _demand(self, kind: str, law: object, outcome: object) -> None:
        same = canonical(self._outcome(kind, law)) == canonical(outcome)
        require(same, f"the outcome of a draw '{kind}' is not that of the seed")

    def coin(self, p: fmpq) -> bool:
        heads: bool = next(self._words) < p * WORDS
        self._demand("coin", str(p), int(heads))
        return heads

    def uniform(self, count: int) -> int:
        """One of 0, ..., count − 1."""
        outcome: int = next(self._words) * count // WORDS
        self._demand("uniform", count, outcome)
        return outcome

    def choose(self, choice: Choice) -> int:
        """The place of the outcome."""
        place = bisect_right(choice.distribution, fmpq(next(self._words), WORDS))
        self._demand("choose", choice.listed, choice.outcomes[place])
        return place

    def event_count(self) -> int:
        M = bisect_right(self._thresholds, next(self._words))
        self._demand("event_count", self._clock, M)
        return M

    def _uniforms(self, count: int) -> list[fmpq]:
        return sorted(fmpq(2 * next(self._words) + 1, 2 * WORDS) for _ in range(count))

    def _require_times(self, times: Sequence[fmpq], uniforms: Sequence[fmpq]) -> None:
        for time, U in zip(times, uniforms, strict=True):
            miss = ((1 - U) * self._log_epsilon).exp() - time
            require(abs(miss) < _TOLERANCE, "an event time is not that of the seed")

    def event_times(self, M: int) -> list[fmpq]:
        times = numbers(self._outcome("event_times", [*self._clock, M]), "event_times", M)
        self._require_times(times, self._uniforms(M))
        return times

    def event_time(self, J: int, M: int) -> fmpq:
        """The J-th of M event times."""
        time = number(self._outcome("event_time", [*self._clock, J, M]), "event_time")
        self._require_times([time], [self._uniforms(M)[J - 1]])
        return time

    def probe_time(self) -> fmpq:
        """A time with the density e^(s − 1)/Z on [ε, 1]."""
        time, (U,) = number(self._outcome("probe_time", self._clock), "probe_time"), self._uniforms(1)
        miss = arb(time - 1).exp() - arb(self._epsilon - 1).exp() - self._Z * U
        require(abs(miss) < _TOLERANCE, "a probe's time is not that of the seed")
        return time
