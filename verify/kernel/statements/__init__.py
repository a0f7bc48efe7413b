"""The paper's statements, by subject. Importing a module enters its checks in the table."""

from verify.kernel.statements import (
    bound,
    census,
    descent,
    estimator,
    exchange,
    gains,
    losses,
    multilinear,
    regret,
    sampling,
    walk,
)

__all__ = [
    "bound",
    "census",
    "descent",
    "estimator",
    "exchange",
    "gains",
    "losses",
    "multilinear",
    "regret",
    "sampling",
    "walk",
]
