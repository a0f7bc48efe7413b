"""The epoch learner's estimator: what 5.4, 5.6 and 5.7 are to Algorithm 2.

The witness gives the laws of the running code in each epoch of a run. They must equal the laws that
`Epoch` reads off formal/Epochs.v, at the x and the trajectory that the kernel reaches by replaying the run.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from flint import arb, fmpq, fmpq_poly

from verify.kernel import limits
from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.errors import require
from verify.kernel.learners.epoch_bound import moment_bound, time_mass
from verify.kernel.learners.epoch_run import EPOCH_KEYS, EpochReplay
from verify.kernel.methods.counts import by_event_counts
from verify.kernel.methods.forward import by_forward_equation
from verify.kernel.methods.law import event_sum
from verify.kernel.numbers.balls import AGREEING, agree, at_least, ball_sum, enclosure
from verify.kernel.numbers.polynomials import ONE, nonnegative
from verify.kernel.numbers.reading import Json, canonical, fields, items
from verify.kernel.numbers.sets import counted, elements, swap
from verify.kernel.objects.definitions import Exchange, ell
from verify.kernel.objects.flows import read_balanced
from verify.kernel.objects.functions import SetFunction
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.rules import walk_bases
from verify.kernel.statements.estimator import (
    WHOLE,
    Law,
    Query,
    full_rule,
    mean_estimate,
    mean_square,
    probes,
    write_law,
)
from verify.kernel.statements.walk import expected_loss
from verify.kernel.verdicts import all_of, verdict_of

WALK_EVENTS = 2
# The chance of each sequence of exchanges, given their number.
Walks = dict[tuple[tuple[int, int], ...], fmpq]


def write_walks(walks: Walks) -> list[list[object]]:
    return [[[list(pair) for pair in pairs], str(chance)] for pairs, chance in sorted(walks.items())]


class Epoch:
    """One epoch of a run. A query's J is 1 for a probe, and its L̂ is in units of Z."""

    def __init__(self, replay: EpochReplay, x: Sequence[fmpq], bases: Sequence[int], listed: object) -> None:
        self.matroid, self.gamma, self.x, self.last = replay.matroid, replay.gamma, x, replay.bases[-1]
        code = fields(listed, "matrices walks laws", "epochs")
        matrices = items(code["matrices"], "matrices", len(bases))
        self.Q = {A: read_balanced(self.matroid, A, x, Q) for A, Q in zip(bases, matrices, strict=True)}
        ends = pairwise([replay.epsilon, *replay.times, ONE])
        self.stretches = [(A, a, b) for A, (a, b) in zip(replay.bases, ends, strict=True) if a < b]
        walks = [write_walks(self.walks(replay.start, M)) for M in range(WALK_EVENTS + 1)]
        require(
            canonical(code["walks"]) == canonical(walks), "the trajectory's law is not that of Algorithm 1"
        )
        laws = [write_law(self.law(A)) for A, _, _ in self.stretches]
        require(canonical(code["laws"]) == canonical(laws), "the round's law is not the epoch learner's")

    def walks(self, A: int, M: int) -> Walks:
        if M == 0:
            return {(): ONE}
        return {
            (pair, *rest): chance * mass / self.matroid.k
            for pair, mass in self.Q[A].items()
            for rest, chance in self.walks(swap(A, *pair), M - 1).items()
        }

    def law(self, A: int, from_all_of_A: bool = False, without_k: bool = False) -> Law:
        """Of a round, given that its time τ, should it probe, falls where the trajectory is at A."""
        law: Law = defaultdict(fmpq_poly, {Query(self.last): fmpq_poly([1 - self.gamma])})
        factor = (1 if without_k else self.matroid.k) / self.gamma
        for query, chance in probes(A, self.Q[A], self.x, 1, factor, from_all_of_A):
            law[query] += chance * self.gamma
        return law

    def moments(self, f: SetFunction, m: int, Z: arb) -> tuple[bool, arb]:
        """Whether the bounds on one round hold at every τ, and E Σ x_u·(Σ_t L̂_t)_u² over m rounds with f."""
        live, k, within = self.matroid.nonloops, self.matroid.k, True
        square, means = arb(0), dict.fromkeys(live, arb(0))
        for A, a, b in self.stretches:
            law = self.law(A).items()
            second = mean_square(law, 1, self.x, f)
            within &= nonnegative(2 * len(live) * k / self.gamma - second)
            square += Z * _discounted(second, a, b)
            for j in live:
                mean = mean_estimate(law, 1, j).at(f)
                within &= nonnegative(mean) and nonnegative(1 - mean)
                means[j] += _discounted(mean, a, b)
        # Given the trajectory, the rounds are independent.
        return within, m * square + m * (m - 1) * ball_sum(self.x[j] * means[j] * means[j] for j in live)


def _discounted(p: fmpq_poly, a: fmpq, b: fmpq) -> arb:
    """The integral of e^(s − 1)·p(s) over [a, b]. Its primitive is e^(s − 1)·(p − p′ + p″ − ...)."""
    factor = fmpq_poly()
    while not p.is_zero():
        factor, p = factor + p, -p.derivative()
    return arb(b - 1).exp() * factor(b) - arb(a - 1).exp() * factor(a)


def enumeration_work(instance: Instance, bases: int, stretches: int) -> None:
    matroid = instance.matroid
    pairs = matroid.k * (matroid.n - matroid.k + 1)
    steps = pairs * (bases + pairs ** (WALK_EVENTS - 1) + (stretches * matroid.n << matroid.k))
    limits.at_most(20 * steps, limits.WORK, "steps of work to enumerate an epoch")


def _epochs(instance: Instance, witness: Json) -> tuple[EpochReplay, list[Epoch], str]:
    replay, bases, epochs = EpochReplay(instance), walk_bases(instance), list[Epoch]()
    listed = items(witness["epochs"], "epochs", -(-replay.rewards.T // replay.m))
    limits.at_most(len(listed), limits.ENUMERATED_EPOCHS, "epochs to enumerate")
    x = replay.descent.x
    for t in replay.rounds(instance, witness["trace"]):
        if (t - 1) % replay.m == 0:
            enumeration_work(instance, len(bases), len(replay.bases) * len(replay.rewards.functions))
            epochs.append(Epoch(replay, x, bases, listed[len(epochs)]))
        x = replay.descent.x
    require(len({tuple(epoch.x) for epoch in epochs}) > 2, "the run must take x to two new points")
    words = (
        f"the running epoch learner in each of {counted(len(epochs), 'epoch')}, at three or more points x",
        "every outcome of a round at each base of the epoch's trajectory, for every τ",
        f"every trajectory with up to {WALK_EVENTS} events",
    )
    return replay, epochs, instance.scope(*words, loopless=True)


@checks("remark-3-feasible", "learner", EPOCH_KEYS, "trace epochs", grade="exact")
def epoch_feasible(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """Each outcome is one query and the chances add up to 1. The twin draws R from τA."""
    _, epochs, scope = _epochs(instance, witness)
    laws = [epoch.law(A, from_all_of_A=twin) for epoch in epochs for A, _, _ in epoch.stretches]
    played = sorted({query.played for law in laws for query in law})
    dependent = [elements(S) for S in played if not instance.matroid.independent(S)]
    complete = all(sum(law.values(), fmpq_poly()).is_one() for law in laws)
    figures = {"sets": len(played), "dependent": dependent[:1]}
    return Outcome(verdict_of(complete and not dependent), scope, figures)


@checks("remark-3-unbiased", "learner", EPOCH_KEYS, "trace epochs", grade="exact")
def epoch_unbiased(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """Given τ, E L̂ is Z·ℓ at A(τ), as forms in f. The twin leaves out the factor k."""
    _, epochs, scope = _epochs(instance, witness)
    biased = []
    for place, epoch in enumerate(epochs):
        for A, _, _ in epoch.stretches:
            law = epoch.law(A, without_k=twin).items()
            for j in instance.matroid.nonloops:
                if not (mean_estimate(law, 1, j) - ell(A, epoch.Q[A], epoch.x, j)).is_zero():
                    biased.append([place, elements(A), j])
    return Outcome(verdict_of(not biased), f"{scope}; every f", {"biased": biased[:1]})


@checks("remark-3-moment", "learner", EPOCH_KEYS, "trace epochs", grade="enclosed")
def epoch_moment(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """The second moment of an epoch's sum, given its trajectory. The twin halves the bound."""
    replay, epochs, scope = _epochs(instance, witness)
    matroid, m = instance.matroid, replay.m
    found = [epoch.moments(f, m, replay.Z) for epoch in epochs for f in replay.rewards.functions]
    bound = m * moment_bound(len(matroid.nonloops), matroid.k, arb(replay.epsilon), arb(replay.gamma), m)
    bound /= 2 if twin else 1
    verdicts = [at_least(bound, moment) if within else verdict_of(False) for within, moment in found]
    figures = {"moments": [enclosure(moment) for _, moment in found], "bound": enclosure(bound)}
    return Outcome(all_of(verdicts), f"{scope}; each reward function, kept for a whole epoch", figures)


@checks("remark-3-loss", "enclosed", WHOLE, "decomposition? rule")
def epoch_loss(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """Over the walk too, E L̂ is the paper's E L_t. The twin leaves out the factor Z.

    The forward equation's moments are integrals against k·e^(s − 1), which is k·Z times the density of τ.
    """
    rule, k = full_rule(instance, witness), instance.matroid.k
    counts, forward = (by_event_counts(rule, rule.pieces(), 1), by_forward_equation(rule, rule.pieces(), 1))
    Z = time_mass(arb(rule.epsilon))

    def estimate(j: int) -> arb:
        def mean(A: int, Q: Exchange) -> fmpq_poly:
            return mean_estimate(probes(A, Q, rule.x, 1, fmpq(k)), 1, j).at(instance.function)

        return event_sum(rule, forward, mean) / (k * Z) * (1 if twin else Z)

    pairs = [(estimate(j), expected_loss(rule, counts, j)) for j in instance.matroid.nonloops]
    figures = {"mean_estimate": [enclosure(mean) for mean, _ in pairs]}
    return Outcome(all_of(agree(*pair) for pair in pairs), rule.scope(AGREEING, loopless=True), figures)
