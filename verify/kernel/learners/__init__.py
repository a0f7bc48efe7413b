"""The running learners against their pseudocode, whole runs, and our remarks on epochs and on Exp4."""

from verify.kernel.learners import (
    calls,
    epoch_bound,
    epoch_draws,
    epoch_round,
    epoch_run,
    learner,
    policies,
    replay,
    run,
)

__all__ = [
    "calls",
    "epoch_bound",
    "epoch_draws",
    "epoch_round",
    "epoch_run",
    "learner",
    "policies",
    "replay",
    "run",
]
