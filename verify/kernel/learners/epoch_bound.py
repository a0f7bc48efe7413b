"""Remark 3: the regret bound of the epoch learner, as formal/Epochs.v states it."""

from typing import NamedTuple

from flint import arb, fmpq

from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.errors import expect
from verify.kernel.numbers.balls import alpha, at_least, enclosure, floor
from verify.kernel.numbers.reading import Json
from verify.kernel.objects.instance import Instance
from verify.kernel.statements.bound import below, read_horizon, turning_point

IN_COQ = "the formula bounds the mean regret of the learner without rounding: Coq proves that, not the kernel"


class EpochParameters(NamedTuple):
    epsilon: arb
    gamma: arb
    delta: arb
    eta: arb
    length: int


def time_mass(epsilon: arb) -> arb:
    """Z, the integral of e^(s − 1) over [ε, 1]."""
    return 1 - (epsilon - 1).exp()


def moment_bound(n: int, k: int, epsilon: arb, gamma: arb, m: int) -> arb:
    """k·Z²·(2n/γ + m − 1): the bound on an epoch's second moment, for each of its m rounds."""
    return k * time_mass(epsilon) ** 2 * (2 * n / gamma + (m - 1))


def epoch_bound(n: int, k: int, T: int, p: EpochParameters) -> arb:
    """The right side of epoch_parameterized_regret."""
    per_round = p.gamma + p.epsilon + p.delta * k * time_mass(p.epsilon)
    stability = p.eta / 2 * T * moment_bound(n, k, p.epsilon, p.gamma, p.length)
    return per_round * T + k * arb(n).log() / p.eta + stability


def epoch_eta(n: int, k: int, T: int, epsilon: arb, gamma: arb, m: int) -> arb:
    """The η that balances the last two terms of the bound."""
    return (2 * k * arb(n).log() / (T * moment_bound(n, k, epsilon, gamma, m))).sqrt()


def epoch_gamma(n: int, k: int, T: int) -> arb:
    """For n ≥ 2."""
    return (3 * alpha() ** 2 * n * k * k * arb(n).log() / (2 * T)).root(3)


def tuned_epochs(n: int, k: int, T: int) -> EpochParameters:
    epsilon, gamma = 1 / arb(T), epoch_gamma(n, k, T)
    m = max(floor(n / gamma), 1)  # It is 0 only where γ is above 1.
    return EpochParameters(epsilon, gamma, 1 / arb(k * T), epoch_eta(n, k, T, epsilon, gamma, m), m)


def epochs_learn(n: int, k: int, T: int) -> bool:
    """Otherwise Remark 3 plays a fixed base."""
    return n > 1 and below(epoch_gamma(n, k, T), arb(1))


def epochs_informative(n: int, k: int, T: int) -> bool:
    return epochs_learn(n, k, T) and below(epoch_bound(n, k, T, tuned_epochs(n, k, T)), alpha() * T)


def read_epoch_sizes(instance: Instance) -> tuple[int, int, int]:
    n, k, T = read_horizon(instance)
    expect(n > 1, "n: one element leaves one base, so there is nothing to learn and no regret")
    return n, k, T


@checks("remark-3", "enclosed", "n rank rounds", "learning_from informative_from")
def explicit_epoch_bound(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """The tuned bound is at most 2.53·(n·k²·log n)^(1/3)·T^(2/3) + 2. The twin has 2.52."""
    n, k, T = read_epoch_sizes(instance)
    turning_point(witness, "learning_from", lambda horizon: epochs_learn(n, k, horizon))
    start = turning_point(witness, "informative_from", lambda horizon: epochs_informative(n, k, horizon))
    p, learning = tuned_epochs(n, k, T), epochs_learn(n, k, T)
    bound = epoch_bound(n, k, T, p) if learning else alpha() * T
    closed_form = fmpq(252 if twin else 253, 100) * (n * k * k * T * T * arb(n).log()).root(3) + 2
    figures = {
        "learns": learning,
        "bound": enclosure(bound),
        "closed_form": enclosure(closed_form),
        "trivial": enclosure(alpha() * T),
        "epoch": p.length,
        **{name: enclosure(getattr(p, name)) for name in ("gamma", "delta", "eta")},
    }
    scope = (
        f"n = {n:,}, k = {k:,}, the epoch learner: the bound is below (1 − 1/e)·T at T = {start:,} and not "
        f"at {start - 1:,}; its value at T = {T:,}, against the closed form; no loops"
    )
    parts = "feasible", "unbiased", "moment", "loss", "draws", "run", "replay"
    uses = tuple(f"remark-3-{part}" for part in parts)
    return Outcome(at_least(closed_form, bound), scope, figures, (IN_COQ,), uses)
