"""A companion to *Bandit Submodular Maximization under Matroid Constraints* (Wan and Zhang).

`__all__` and `strategies` are the public API, described in docs/python.md. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from verify.version import VERSION

if TYPE_CHECKING:
    from verify.api import (
        InputError,
        Learner,
        Matroid,
        OutsidePolytope,
        Result,
        SetFunction,
        balanced_exchange,
        brualdi_bijection,
        check,
        claim,
        decompose,
        lemma,
        matroids,
        maximize,
        project,
        prove,
        search,
    )

__version__ = VERSION

__all__ = [
    "InputError",
    "Learner",
    "Matroid",
    "OutsidePolytope",
    "Result",
    "SetFunction",
    "balanced_exchange",
    "brualdi_bijection",
    "check",
    "claim",
    "decompose",
    "lemma",
    "matroids",
    "maximize",
    "project",
    "prove",
    "search",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `verify check` runs with the kernel alone.
    if name in __all__:
        return getattr(import_module("verify.api"), name)
    if name == "strategies":  # Not in __all__, since it needs an extra.
        return import_module("verify.strategies")
    raise AttributeError(f"module 'verify' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
