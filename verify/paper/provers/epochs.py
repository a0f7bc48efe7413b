"""Witnesses for Remark 3. The laws and the draws are those of the real epoch learner."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import pairwise
from typing import NoReturn

from flint import fmpq, fmpq_poly

from verify.algorithms.learning.bandit_round import Probe
from verify.algorithms.learning.chance import Clock, Enumerator
from verify.algorithms.learning.epoch_chance import EpochChance, EpochClock, EpochEnumerator, EpochSampler
from verify.algorithms.learning.epochs import EpochLearner, Trajectory
from verify.algorithms.learning.tuning import epoch_horizons
from verify.instances.catalogue import uniform
from verify.kernel.errors import Rejected, require
from verify.kernel.learners.epoch_bound import read_epoch_sizes
from verify.kernel.learners.epoch_draws import epoch_trials
from verify.kernel.learners.epoch_round import WALK_EVENTS, Walks, enumeration_work, write_walks
from verify.kernel.learners.learner import Trial
from verify.kernel.numbers.balls import precisely
from verify.kernel.numbers.polynomials import ONE
from verify.kernel.numbers.reading import Json, texts
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.rewards import Rewards
from verify.kernel.objects.rules import walk_bases
from verify.kernel.objects.standard import SETTINGS
from verify.kernel.statements.estimator import Law, Query, write_law
from verify.kernel.statements.sampling import DRAW_BITS, read_clock
from verify.paper.provers.estimator import enumerated_matrices

_REWARD = fmpq_poly([0, 1])  # A symbol, so that the law holds for every f.


def horizons(instance: Instance, twin: bool) -> Json:
    n, k, _ = read_epoch_sizes(instance)
    return epoch_horizons(n, k)


class _Enough(Exception):
    """The round has drawn its trajectory."""


class _UpToTheProbe(EpochEnumerator):
    def probe_time(self, clock: EpochClock) -> NoReturn:
        raise _Enough


@contextmanager
def _trying(learner: EpochLearner, chance: EpochChance) -> Iterator[None]:
    """The learner draws from this chance, and is then left as it was."""
    usual = learner.chance, learner.trajectory, learner.pending
    learner.chance, learner.pending = chance, None
    try:
        yield
    finally:
        learner.chance, learner.trajectory, learner.pending = usual


def _drawn(learner: EpochLearner) -> Trajectory:
    if learner.trajectory is None:
        raise Rejected("the round has no trajectory")
    return learner.trajectory


def _walk_law(learner: EpochLearner, M: int) -> Walks:
    """Of the trajectory that the learner's next round is on, given M."""
    law: Walks = defaultdict(fmpq)
    enumerator = _UpToTheProbe(M, ())

    def exchanges(_: Enumerator) -> tuple[tuple[int, int], ...]:
        with _trying(learner, enumerator):
            with suppress(_Enough):
                learner.select()
            return tuple(_drawn(learner).exchanges)

    for pairs, chance in enumerator.outcomes(exchanges):
        law[pairs] += chance[0]
    return law


def _round_law(learner: EpochLearner, start: fmpq, end: fmpq) -> Law:
    """Of a round of the present epoch, if τ is the first or the last instant of this stretch."""
    law: Law = defaultdict(fmpq_poly)
    enumerator = EpochEnumerator(0, [fmpq(start), end - (end - start) / 2**DRAW_BITS])

    def one_round(_: Enumerator) -> tuple[int, Probe | None]:
        with _trying(learner, enumerator):
            learner.select()
            return learner.pending or (0, None)

    for (played, probe), chance in enumerator.outcomes(one_round):
        if probe is None:
            law[Query(played)] += chance
        else:
            loss = learner.estimate(probe.j, probe.coin, _REWARD)
            require(loss.degree() <= 1, "the estimate is not affine in the reward")
            law[Query(played, 1, probe.j, loss[0], loss[1])] += chance
    return law


def epoch_laws(instance: Instance, twin: bool) -> Json:
    """Plays the run of the trace again, and enumerates the first round of each epoch."""
    learner, rewards, bases, epochs = EpochLearner(instance), Rewards(instance), walk_bases(instance), []
    for t in range(1, rewards.T + 1):
        first = (t - 1) % learner.length == 0
        if first:
            enumeration_work(instance, len(bases), 1)
            walks = [write_walks(_walk_law(learner, M)) for M in range(WALK_EVENTS + 1)]
        played = learner.select()
        if first:
            ends = [learner.clock.epsilon, *_drawn(learner).times, ONE]
            enumeration_work(instance, len(bases), len(ends) - 1)
            matrices = enumerated_matrices(learner.iterate.rule, instance)
            laws = [write_law(_round_law(learner, a, b)) for a, b in pairwise(ends) if a < b]
            epochs.append({"matrices": matrices, "walks": walks, "laws": laws})
        learner.update(rewards.functions[rewards.turn(t)].value(played))
    return {"epochs": epochs}


def epoch_draws(instance: Instance, twin: bool) -> Json:
    """Hands each trial's words to a round of the learner, where it draws a trajectory or a probe's time."""
    k, epsilon = read_clock(instance)
    data = {"matroid": uniform(k, k + 1), "base": list(range(k)), "epsilon": str(epsilon), "seed": 0}
    learner = EpochLearner(Instance(SETTINGS | data | {"epoch": 1}))

    def tried(trial: Trial) -> list[object]:
        chance = _Handed(trial)
        with _trying(learner, chance):
            learner.select()
            probe = learner.pending and learner.pending[1]
            times = _drawn(learner).times if trial.draw == "trajectory" else [probe.tau] if probe else []
        return [texts(times), chance.taken]

    return {"draws": list(map(tried, precisely(lambda: list(epoch_trials(instance)))))}


class _Handed(EpochSampler):
    """The learner's sampler. The draws of one trial get its words, and every coin shows heads."""

    def __init__(self, trial: Trial) -> None:
        super().__init__(0)
        self._timed, self._trial, self.taken = EpochSampler(0), trial, 0
        self._timed.bits = self._word

    def _word(self, count: int) -> int:
        self.taken += 1
        return self._trial.words[(self.taken - 1) % len(self._trial.words)] << count >> DRAW_BITS

    def _for(self, draw: str) -> EpochSampler:
        return self._timed if self._trial.draw == draw else EpochSampler(0)

    def coin(self, p: fmpq) -> bool:
        return p > 0

    def event_count(self, clock: Clock) -> int:
        return self._for("trajectory").event_count(clock)

    def event_times(self, clock: Clock, M: int) -> list[fmpq]:
        return self._for("trajectory").event_times(clock, M)

    def probe_time(self, clock: EpochClock) -> fmpq:
        return self._for("probe_time").probe_time(clock)
