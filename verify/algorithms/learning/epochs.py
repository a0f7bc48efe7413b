"""The epoch learner of Remark 3: m rounds share one walk and one projection. formal/Epochs.v is its model."""

from bisect import bisect_right
from functools import lru_cache
from typing import NamedTuple

from flint import arb, fmpq

from verify.algorithms.learning.bandit_round import Probe
from verify.algorithms.learning.epoch_chance import EpochChance, EpochClock, EpochSampler
from verify.algorithms.learning.iterate import Iterate
from verify.algorithms.learning.learners import FixedBase
from verify.kernel import limits
from verify.kernel.learners.epoch_bound import time_mass
from verify.kernel.methods.mirror import exponent_cap, summed_weights
from verify.kernel.numbers.balls import precisely
from verify.kernel.numbers.polynomials import HALF, ZERO
from verify.kernel.numbers.reading import Json
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.forms import Scalar
from verify.kernel.objects.instance import Instance

# An epoch comes back to the same few bases. The lists are shared, so nobody may change them.
members = lru_cache(maxsize=512)(elements)


class Trajectory(NamedTuple):
    """One run of Algorithm 1. bases[r] is the base after r events."""

    times: list[fmpq]
    exchanges: list[tuple[int, int]]
    bases: list[int]

    def at(self, time: fmpq) -> int:
        return self.bases[bisect_right(self.times, time)]

    def written(self) -> list[list[object]]:
        return [[str(time), *pair] for time, pair in zip(self.times, self.exchanges, strict=True)]


class EpochLearner(FixedBase):
    """Estimates are kept in units of Z, so that they and their sums are exact."""

    chance: EpochChance

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.chance = self.sampler = EpochSampler(instance.data["seed"])
        self.clock = EpochClock(self.matroid.k, instance.fraction("epsilon"))
        self.gamma, self.eta = instance.fraction("gamma"), instance.positive("eta")
        self.length = instance.count("epoch", 1, limits.HORIZON)
        self.iterate = Iterate(self.matroid, instance.fraction("delta"), self.eta)
        self.trajectory: Trajectory | None = None  # Drawn by the first round of an epoch.
        self.losses: dict[int, fmpq] = {}

    @property
    def point(self) -> list[fmpq]:
        return list(self.iterate.x)

    @property
    def ends_an_epoch(self) -> bool:
        """Whether the round that is now due is the last of its epoch."""
        return (self.rounds + 1) % self.length == 0

    def _walk(self) -> Trajectory:
        chance, draw = self.chance, self.iterate.rule.draw
        times = chance.event_times(self.clock, chance.event_count(self.clock))
        trajectory = Trajectory(times, [], [self.start])
        for _ in times:
            i, j, A = draw(chance, trajectory.bases[-1])
            trajectory.exchanges.append((i, j))
            trajectory.bases.append(A)
        return trajectory

    def _draw(self) -> tuple[int, Probe | None]:
        chance = self.chance
        trajectory = self.trajectory = self.trajectory or self._walk()
        if not chance.coin(self.gamma):
            return trajectory.bases[-1], None
        tau = chance.probe_time(self.clock)
        A = trajectory.at(tau)
        i, j, _ = self.iterate.rule.draw(chance, A)
        R = sum(1 << u for u in members(A) if u != i and chance.coin(tau))
        C = chance.coin(HALF)
        return R | C << j, Probe(len(trajectory.times), A, i, j, tau, C)

    def estimate(self, j: int, coin: bool, reward: Scalar) -> Scalar:
        """Coordinate j of L̂/Z. The other coordinates are 0."""
        return 2 * self.matroid.k * (1 - reward if coin else reward) / (self.gamma * self.iterate.x[j])

    def credit(self, j: int, coin: bool, reward: fmpq) -> fmpq:
        """Adds a probe's estimate to the sum of this epoch."""
        estimate: fmpq = self.estimate(j, coin, reward)
        if estimate:
            self.losses[j] = self.losses.get(j, ZERO) + estimate
        return estimate

    def update(self, reward: fmpq) -> Json | None:
        """Ends the round, and returns its part of the trace."""
        probe = self.awaited(reward)
        record: Json = {}
        if self.rounds % self.length == 0 and self.trajectory:
            record["walk"] = self.trajectory.written()
        before = dict(self.losses) if self.ends_an_epoch else None
        if probe is not None:
            estimate = self.credit(probe.j, probe.coin, reward)
            pair, coin = [probe.i, probe.j], int(probe.coin)
            record |= {"tau": str(probe.tau), "exchange": pair, "coin": coin, "estimate": str(estimate)}
        if before is not None:
            # A step that fails, as when an oracle raises, leaves this round to be ended again.
            losses, self.losses = self.losses, before
            record |= self._step(losses)
            self.trajectory, self.losses = None, {}
        self.pending, self.rounds = None, self.rounds + 1
        return record or None

    def _step(self, losses: dict[int, fmpq]) -> Json:
        sums = {"losses": [[j, str(loss)] for j, loss in sorted(losses.items())]}
        if not losses:
            return sums
        x, cap = self.iterate.x, exponent_cap(self.iterate.body)
        y, _ = precisely(
            lambda: summed_weights(x, losses, self.eta * time_mass(arb(self.clock.epsilon)), cap)
        )
        return sums | self.iterate.project(y)
