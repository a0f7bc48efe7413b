"""A whole run of the epoch learner, re-checked from its trace."""

from bisect import bisect_right

from flint import arb, fmpq

from verify.kernel import limits
from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.errors import require
from verify.kernel.learners.epoch_bound import IN_COQ, EpochParameters, epoch_bound, time_mass
from verify.kernel.learners.run import ASSUMPTIONS, SHARED_KEYS, Trace, run_scope
from verify.kernel.methods.mirror import Descent
from verify.kernel.numbers.balls import enclosure
from verify.kernel.numbers.polynomials import ZERO
from verify.kernel.numbers.reading import Json, canonical, fields, items, number, one_of
from verify.kernel.numbers.sets import swap
from verify.kernel.objects.definitions import z
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.rewards import Rewards
from verify.kernel.statements.descent import shrunken
from verify.kernel.statements.sampling import few_events
from verify.kernel.verdicts import REFUTED

EPOCH_KEYS = f"{SHARED_KEYS} epsilon gamma delta eta epoch"


class EpochReplay(Trace):
    """Estimates and their sums are exact, in units of Z."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance, Rewards(instance))
        one_of(instance.data["learner"], ["epoch"], "learner")
        self.epsilon, self.gamma = instance.fraction("epsilon"), instance.fraction("gamma")
        few_events(self.matroid.k, self.epsilon)
        self.m, self.Z = instance.count("epoch", 1, limits.HORIZON), time_mass(arb(self.epsilon))
        self.descent = Descent(shrunken(instance), instance.positive("eta"))
        self.times: list[fmpq] = []
        self.bases: list[int] = []  # bases[r] is the base after r events of this epoch's trajectory.
        self.losses: dict[int, fmpq] = {}

    def round(self, t: int, line: Json) -> None:
        first, last = (t - 1) % self.m == 0, t % self.m == 0
        exploring = isinstance(line, dict) and "tau" in line
        keys = " walk" * first + " tau exchange coin estimate" * exploring
        fields(line, "t set reward" + keys + " losses chain? decomposition?" * last, "line")
        S, y = self.play(t, line)
        if first:
            self._follow(line["walk"])
        if exploring:
            self._explore(line, S, y)
        else:
            require(self.bases[-1] == S, "a round that does not explore must play the trajectory's last base")
        if last:
            self._step(line)

    def _follow(self, walk: object) -> None:
        self.times, self.bases, now = [], [self.start], self.epsilon
        for event in items(walk, "walk"):
            time, *pair = items(event, "walk", 3)
            earlier, now = now, number(time, "walk")
            require(earlier <= now <= 1, "the event times do not rise from ε to 1")
            self.times.append(now)
            self.bases.append(swap(self.bases[-1], *self.exchange(self.bases[-1], pair)))

    def _explore(self, line: Json, S: int, y: fmpq) -> None:
        tau = number(line["tau"], "tau")
        require(self.epsilon <= tau <= 1, "the probe's time is outside [ε, 1]")
        j, coin = self.probe(line, self.bases[bisect_right(self.times, tau)], tau, S)
        estimate = self.matroid.k * z(coin, y) / (self.gamma * self.descent.x[j])
        require(line["estimate"] == str(estimate), "the estimate is not k·z/(γ·x_j)")
        if estimate:
            self.losses[j] = self.losses.get(j, ZERO) + estimate

    def _step(self, line: Json) -> None:
        sums = [[j, str(loss)] for j, loss in sorted(self.losses.items())]
        require(canonical(line["losses"]) == canonical(sums), "the losses are not the sums of the estimates")
        if self.losses:
            require("chain" in line, "the update is missing")
            self.descent.summed_step(self.losses, self.Z, line)
        else:
            require(not {"chain", "decomposition"} & set(line), "x must stay as it is")
        self.losses = {}


@checks("remark-3-run", "epochs", EPOCH_KEYS, "trace", grade="enclosed")
def run_of_the_epoch_learner(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """The twin says that every set played is a base."""
    replay, matroid = EpochReplay(instance), instance.matroid
    figures, descent, T = replay.figures(instance, witness["trace"]), replay.descent, replay.rewards.T
    verdict, figures["descent"] = descent.lemma_5_8()
    epsilon, gamma, delta, eta = map(arb, (replay.epsilon, replay.gamma, descent.body.delta, descent.eta))
    used = EpochParameters(epsilon, gamma, delta, eta, replay.m)
    figures["bound"] = enclosure(epoch_bound(len(matroid.nonloops), matroid.k, T, used))
    if twin and not replay.only_bases():
        verdict = REFUTED
    return Outcome(verdict, run_scope(instance, "epoch", T, figures), figures, (ASSUMPTIONS[0], IN_COQ))
