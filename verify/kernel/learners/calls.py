"""That the running code asks an independence oracle no more often than Theorem 1.1 allows.

The kernel checks what the code found, and holds its counts against the bounds. It cannot redo the counts.
"""

from typing import NamedTuple

from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.errors import require
from verify.kernel.learners.run import KEYS, Replay
from verify.kernel.methods.mirror import Descent
from verify.kernel.numbers.reading import Json, fields, integer, items, one_of
from verify.kernel.numbers.sets import counted
from verify.kernel.objects.flows import read_balanced
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.polytope import is_large
from verify.kernel.objects.rewards import Rewards
from verify.kernel.verdicts import verdict_of

PROVERS_WORD = "the counts of oracle calls are the prover's word: the kernel cannot redo them"


class Calls(NamedTuple):
    start: int  # For the loops, a first base and x°.
    Q: int
    projection: int
    round: int


def allowed_calls(n: int, k: int, cap: int) -> Calls:
    """The polynomials of formal/Oracle.v. Here n counts the loops too."""
    Q, projection = k * n, 6 * n**9
    return Calls(start=n + n + n**2, Q=Q, projection=projection, round=cap * Q + projection)


def _count(value: object, most: int, what: str) -> int:
    calls = integer(value, what, 0, 2**64)
    require(calls <= most, f"{what} took {counted(calls, 'oracle call')}, and the bound is {most:,}")
    return calls


@checks("alg:balanced-bandit", "calls", KEYS, "trace start flow rounds", grade="exact", whole=False)
def oracle_calls(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """Each round has a count for its walk, and one for its step. The twin allows Q only n."""
    one_of(instance.data["learner"], ["balanced"], "learner")
    matroid = instance.matroid
    replay = Replay(instance, Rewards(instance), lean=is_large(matroid))
    descent: Descent = replay.descent  # type: ignore[assignment]
    most, listed = allowed_calls(matroid.n, matroid.k, replay.cap), witness["rounds"]
    items(listed, "rounds", replay.rewards.T)
    walks, steps = [], []
    for t in replay.rounds(instance, witness["trace"]):
        walk, step = items(listed[t - 1], "rounds", 2)
        steps.append(_count(step, most.projection, f"the projection of round {t}"))
        walks.append(_count(walk, most.round - most.projection, f"the walk of round {t}"))
    require(descent.x != descent.body.center, "the run must move x, so that a projection is counted")
    flow = fields(witness["flow"], "Q calls", "flow")
    read_balanced(matroid, replay.start, descent.x, flow["Q"])
    found = Calls(
        start=_count(witness["start"], most.start, "the start"),
        Q=_count(flow["calls"], most.Q, "Q"),
        projection=max(steps),
        round=max(walk + step for walk, step in zip(walks, steps, strict=True)),
    )
    scope = instance.scope(
        f"one run of {counted(replay.rewards.T, 'round')} by the balanced learner, on an oracle",
        f"by the prover's count, {counted(found.Q, 'call')} for one Q, of {'n' if twin else 'k·n'}",
        f"at most {found.projection:,} for a projection, of 6·n⁹",
        f"at most {found.round:,} in a round, of L·k·n + 6·n⁹",
    )
    figures = {**found._asdict(), "in_all": found.start + sum(walks) + sum(steps)}
    return Outcome(verdict_of(not twin or found.Q <= matroid.n), scope, figures, (PROVERS_WORD,))
