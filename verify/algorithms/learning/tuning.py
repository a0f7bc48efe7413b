"""Rational parameters near those of Theorem 5.11 and Remark 3, and the horizons at which regimes change."""

from collections.abc import Callable
from functools import partial

from flint import arb, fmpq

from verify.kernel import limits
from verify.kernel.learners.epoch_bound import epoch_eta, epoch_gamma, epochs_informative, epochs_learn
from verify.kernel.numbers.balls import floor, precisely
from verify.kernel.numbers.reading import Json
from verify.kernel.statements.bound import best_eta, informative, learns, prescribed

_DIGITS = 6


def _near(value: arb) -> fmpq:
    """The value rounded down to six significant digits."""
    middle, unit = value.mid().fmpq(), fmpq(1)
    while middle < unit * 10 ** (_DIGITS - 1):
        unit /= 10
    return (middle / unit).floor() * unit


def _first_horizon(reached: Callable[[int], bool]) -> int:
    low, high = 1, 2
    while not precisely(partial(reached, high)):
        low, high = high, 2 * high
        limits.at_most(high, limits.HORIZON, "the horizon at which the bound starts to apply")
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if precisely(partial(reached, middle)) else (middle, high)
    return high


def learning_from(n: int, k: int, sharp: bool) -> int:
    return _first_horizon(lambda T: learns(n, k, T, sharp))


def informative_from(n: int, k: int, sharp: bool) -> int:
    return _first_horizon(lambda T: informative(n, k, T, sharp))


def tuned(n: int, k: int, T: int, sharp: bool, given: Json, policies: int = 0) -> Json | None:
    """epsilon, gamma, delta, eta and cap, where `given` ones win. None means a fixed base.

    With `policies`, η is the one for Exp4 over so many policies.
    """
    horizon = max(T, 2)

    def attempt() -> Json | None:
        if "gamma" not in given and not learns(n, k, horizon, sharp):
            return None
        theorem = prescribed(n, k, horizon, sharp)
        epsilon = given.get("epsilon", fmpq(1, horizon))
        gamma, mu = given.get("gamma") or _near(theorem.gamma), -k * arb(epsilon).log()
        eta = best_eta(n, k, horizon, mu, arb(gamma), sharp)
        if policies:  # The divergence is log|B| and not k·log(en), and there are k·n arms.
            eta *= (arb(max(policies, 2)).log() / (k * k * (1 + arb(n).log()))).sqrt()
        cap = floor(2 * arb(1).exp() * (mu + arb(horizon).log())) + 1
        delta = fmpq(1, max(2, floor(mu * horizon) + 1))
        return {"epsilon": epsilon, "gamma": gamma, "delta": delta, "eta": _near(eta), "cap": cap} | given

    return precisely(attempt)


def epochs_learn_from(n: int, k: int) -> int:
    """For n ≥ 2."""
    return _first_horizon(partial(epochs_learn, n, k))


def epoch_horizons(n: int, k: int) -> Json:
    informative_start = _first_horizon(partial(epochs_informative, n, k))
    return {"learning_from": epochs_learn_from(n, k), "informative_from": informative_start}


def tuned_for_epochs(n: int, k: int, T: int, given: Json) -> Json | None:
    """epsilon, gamma, delta, eta and epoch, where `given` ones win. None means a fixed base."""
    horizon = max(T, 2)

    def attempt() -> Json | None:
        if "gamma" not in given and not epochs_learn(n, k, horizon):
            return None
        epsilon = given.get("epsilon", fmpq(1, horizon))
        gamma = given.get("gamma") or _near(epoch_gamma(n, k, horizon))
        m = given.get("epoch", min(int((n / gamma).floor()), limits.HORIZON))
        eta = _near(epoch_eta(max(n, 2), k, horizon, arb(epsilon), arb(gamma), m))
        return {
            "epsilon": epsilon,
            "gamma": gamma,
            "delta": fmpq(1, k * horizon),
            "eta": eta,
            "epoch": m,
        } | given

    return precisely(attempt)
