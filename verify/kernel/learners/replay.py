"""That a learner follows its pseudocode in every round of a run, draw by draw.

A trace alone shows that each round was a possible one. Here each line also lists the draws that the learner
asked for. The kernel plays the pseudocode, and demands the same draws and the same round.
"""

from bisect import bisect_right
from collections import Counter

from flint import fmpq

from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.errors import Rejected, require
from verify.kernel.learners.epoch_run import EPOCH_KEYS, EpochReplay
from verify.kernel.learners.replayed_exchanges import Exchanges, way_of_drawing
from verify.kernel.learners.requests import Requests
from verify.kernel.learners.run import KEYS, Replay, Trace
from verify.kernel.methods.mirror import Descent
from verify.kernel.numbers.polynomials import HALF
from verify.kernel.numbers.reading import Json, one_of
from verify.kernel.numbers.sets import counted, elements, swap
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.polytope import is_large
from verify.kernel.objects.rewards import Rewards
from verify.kernel.verdicts import HOLDS, REFUTED

# The keys of a line that depend on the round's draws alone.
_DRAWN = ("set", "events", "before", "walk", "tau", "exchange", "coin")


class Pseudocode(Trace):
    """Plays each round. `updates` then checks its reward, estimate and step, as for any run."""

    BRANCHES: tuple[str, ...]
    UPDATES = "each set, estimate and projection right"
    updates: Trace
    descent: Descent

    def __init__(self, instance: Instance, witness: Json, twin: bool) -> None:
        super().__init__(instance, self.updates.rewards)
        self.twin, self.requests, self.branches = twin, Requests(instance), Counter[str]()
        self.exchanges = self.first_exchanges(instance, witness)

    def first_exchanges(self, instance: Instance, witness: Json) -> Exchanges:
        self._aimed_at = way_of_drawing(instance, witness, self.requests)
        return self._aimed_at(self.descent.x)

    def follow(self, instance: Instance, trace: object) -> None:
        for _ in self.rounds(instance, trace):
            pass

    def round(self, t: int, line: Json) -> None:
        require(isinstance(line, dict) and "requests" in line, "the line lists no requests")
        self.requests.begin_round(line.pop("requests"))
        drawn = self.draw_round(t)
        self.requests.end_round()
        require({key: line[key] for key in _DRAWN if key in line} == drawn, "the draws give another round")
        self.updates.round(t, line)
        stepped = "chain" in line
        if stepped:
            self.branches["step"] += 1
            self.exchanges = self._aimed_at(self.descent.x)
        self.end_round(t, "tau" in line, stepped)

    def draw_round(self, t: int) -> Json:
        raise NotImplementedError

    def end_round(self, t: int, probed: bool, stepped: bool) -> None:
        raise NotImplementedError

    def draw_probe(self, A: int, i: int, j: int, tau: fmpq) -> Json:
        """R ~ τ(A − i) and the coin C. The set is R + j if C = 1, and otherwise R."""
        R = [u for u in elements(A) if u != i and self.requests.coin(tau)]
        C = int(self.requests.coin(HALF))
        self.branches["probe of R + j" if C else "probe of R"] += 1
        return {"set": sorted(R + [j] * C), "tau": str(tau), "exchange": [i, j], "coin": C}

    def base_played(self, branch: str, A: int) -> Json:
        self.branches[branch] += 1
        return {"set": elements(A)}


class Algorithm2(Pseudocode):
    """The paper's round, without the draws that cannot affect it. The twin probes with the base A − i + j.

    Given M, neither Z nor J nor the times depend on the exchanges. So Z and J come first, the walk stops
    at the event that is probed, and only that event's time is worked out.
    """

    LEARNER = "balanced"
    BRANCHES = (
        "overflow",
        "no event",
        "walk",
        "probe of R",
        "probe of R + j",
        "step",
        "probe without a loss",
    )

    def __init__(self, instance: Instance, witness: Json, twin: bool) -> None:
        one_of(instance.data["learner"], [self.LEARNER], "learner")
        self.updates = replay = Replay(instance, Rewards(instance), lean=is_large(instance.matroid))
        self.descent = replay.descent  # type: ignore[assignment]
        self.cap, self.gamma = replay.cap, replay.gamma
        super().__init__(instance, witness, twin)

    def _walk(self, events: int) -> int:
        A = self.start
        for _ in range(events):
            A = swap(A, *self.exchanges.draw(A))
        return A

    def draw_round(self, t: int) -> Json:
        M = self.requests.event_count()
        if self.cap < M:
            return self.base_played("overflow", self.start)
        if M == 0:
            return self.base_played("no event", self.start)
        if not self.requests.coin(self.gamma):
            return self.base_played("walk", self._walk(M))
        J = 1 + self.requests.uniform(M)
        A = self._walk(J - 1)
        i, j = self.exchanges.draw(A)
        probe = self.draw_probe(A, i, j, self.requests.event_time(J, M))
        if self.twin:
            probe["set"] = elements(swap(A, i, j))
        return probe | {"events": M, "before": elements(A)}

    def end_round(self, t: int, probed: bool, stepped: bool) -> None:
        self.branches["probe without a loss"] += probed and not stepped


class Epochs(Pseudocode):
    """The model of formal/Epochs.v. The twin keeps the trajectory after an epoch without a loss."""

    BRANCHES = (
        "trajectory",
        "trajectory without an event",
        "last base",
        "probe of R",
        "probe of R + j",
        "step",
        "epoch without a loss",
    )

    def __init__(self, instance: Instance, witness: Json, twin: bool) -> None:
        self.updates = replay = EpochReplay(instance)
        self.descent, self.m, self.gamma = replay.descent, replay.m, replay.gamma
        super().__init__(instance, witness, twin)
        self.times: list[fmpq] = []
        self.bases: list[int] = []  # bases[r] is the base after r events. It is empty between epochs.

    def _draw_trajectory(self) -> Json:
        self.times, self.bases, walk = (
            self.requests.event_times(self.requests.event_count()),
            [self.start],
            [],
        )
        for time in self.times:
            i, j = self.exchanges.draw(self.bases[-1])
            self.bases.append(swap(self.bases[-1], i, j))
            walk.append([str(time), i, j])
        self.branches["trajectory" if walk else "trajectory without an event"] += 1
        return {"walk": walk}

    def draw_round(self, t: int) -> Json:
        trajectory = {} if self.bases else self._draw_trajectory()
        if not self.requests.coin(self.gamma):
            return trajectory | self.base_played("last base", self.bases[-1])
        tau = self.requests.probe_time()
        A = self.bases[bisect_right(self.times, tau)]
        return trajectory | self.draw_probe(A, *self.exchanges.draw(A), tau)

    def end_round(self, t: int, probed: bool, stepped: bool) -> None:
        if t % self.m == 0:
            self.branches["epoch without a loss"] += not stepped
            if stepped or not self.twin:
                self.bases = []


def replayed(kind: type[Pseudocode], instance: Instance, witness: Json, twin: bool) -> Outcome:
    """Only a run of the true pseudocode can refute the twin, by departing from the twin's."""
    pseudocode, verdict = kind(instance, witness, False), HOLDS
    pseudocode.follow(instance, witness["trace"])
    if twin:
        try:
            kind(instance, witness, True).follow(instance, witness["trace"])
        except Rejected:
            verdict = REFUTED
    branches = {branch: pseudocode.branches[branch] for branch in kind.BRANCHES}
    missed = [branch for branch, count in branches.items() if not count]
    words = (
        f"one run of {counted(pseudocode.rewards.T, 'round')} by the {instance.data['learner']} learner",
        "each draw that it asks for is the pseudocode's, with the same law and the seed's outcome",
        pseudocode.UPDATES,
        f"the run misses these branches: {', '.join(missed)}" if missed else "the run takes every branch",
    )
    figures = {"draws": pseudocode.requests.count, "branches": branches}
    return Outcome(verdict, instance.scope(*words, loopless=True), figures)


@checks("alg:balanced-bandit", "replay", KEYS, "trace bijections", grade="enclosed", whole=False)
def replay_of_algorithm_2(instance: Instance, witness: Json, twin: bool) -> Outcome:
    return replayed(Algorithm2, instance, witness, twin)


@checks("remark-3-replay", "replay", EPOCH_KEYS, "trace bijections", grade="enclosed")
def replay_of_the_epoch_learner(instance: Instance, witness: Json, twin: bool) -> Outcome:
    return replayed(Epochs, instance, witness, twin)
