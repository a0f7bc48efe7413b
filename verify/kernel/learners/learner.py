"""That the learner which runs is Algorithm 2: its round after it has moved, and its sampler's draws.

The first check takes each draw to have its ideal law. The second compares the sampler with those laws.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, product
from typing import Any, NamedTuple

from flint import arb, fmpq

from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.errors import require
from verify.kernel.learners.run import KEYS, Replay
from verify.kernel.methods.mirror import Descent
from verify.kernel.numbers.balls import at_least, floor
from verify.kernel.numbers.reading import Json, canonical, fields, integer, items, number, one_of
from verify.kernel.numbers.sets import counted, elements
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.polytope import is_large
from verify.kernel.objects.rewards import Rewards
from verify.kernel.statements.estimator import Round, biased_places, matched
from verify.kernel.statements.sampling import DRAW_BITS, count_distribution, read_clock
from verify.kernel.verdicts import HOLDS, all_of, verdict_of

WORDS = 2**DRAW_BITS
GRID = [(2 * step + 1) * WORDS // 32 for step in range(16)]


def _points(instance: Instance, trace: object) -> list[list[fmpq]]:
    """x°, the first other x_t, and the last."""
    one_of(instance.data["learner"], ["balanced"], "learner")
    replay = Replay(instance, Rewards(instance), lean=is_large(instance.matroid))
    descent: Descent = replay.descent  # type: ignore[assignment]
    points = [descent.x]
    for _ in replay.rounds(instance, trace):
        if len(points) == 1 and descent.x != points[0]:
            points.append(descent.x)
    require(descent.x not in points, "the run must take x to two new points")
    return [*points, descent.x]


@checks("alg:balanced-bandit", "learner", KEYS, "trace rounds", grade="exact", whole=False)
def moved_learner(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """At three points of its own run, the learner's round is Algorithm 2's. The twin plays only bases."""
    points, true = _points(instance, witness["trace"]), True
    allowed = instance.matroid.is_base if twin else instance.matroid.independent
    for x, listed in zip(points, items(witness["rounds"], "rounds", len(points)), strict=True):
        round_ = Round(instance, fields(listed, "matrices laws", "rounds"), x)
        laws = matched(listed, round_.laws())
        true &= all(allowed(query.played) for law in laws for query in law)
        true &= not any(biased_places(round_, laws))
    scope = f"the running learner's round at x°, after its first move, and at its last x; {round_.scope}"
    return Outcome(verdict_of(true), scope, {"points": len(points)})


class Trial(NamedTuple):
    """A draw with its argument, the random words that it is handed, and what it must return.

    For a time, that is the U for which it must return ε^(1−U).
    """

    draw: str
    argument: Any
    words: Sequence[int]
    expected: Any


def inverse_transform(draw: str, argument: object, distribution: Sequence[arb]) -> Iterator[Trial]:
    """A word w gives the first outcome m with w < 2^64·P(outcome ≤ m).

    That is tried on both sides of each step, at the two ends, and on a grid. A word on a step may go
    either way.
    """
    steps = [floor(chance * WORDS) for chance in distribution]
    near = {step + side for step in steps for side in (-1, 1)}
    for word in sorted({0, WORDS - 1, *GRID, *near}.difference(steps)):
        if 0 <= word < WORDS:
            yield Trial(draw, argument, [word], sum(step < word for step in steps))


def _finite(draw: str, argument: object, weights: Sequence[int]) -> Iterator[Trial]:
    return inverse_transform(draw, argument, [arb(fmpq(w, sum(weights))) for w in accumulate(weights)])


def _order_statistics(words: Sequence[int]) -> Iterator[Trial]:
    """The J-th of M event times comes from the J-th smallest of M words."""
    for J, word in enumerate(sorted(words), 1):
        yield Trial("event_time", (J, len(words)), words, fmpq(2 * word + 1, 2 * WORDS))


def trials(instance: Instance) -> Iterator[Trial]:
    for count in range(1, 8):
        yield from _finite("uniform", count, [1] * count)
    for heads, tails in ((1, 1), (1, 2), (99, 1), (1, 0), (0, 1)):  # Heads is the outcome 0.
        yield from _finite("coin", fmpq(heads, heads + tails), [heads, tails])
    for weights in ([1], [1, 2, 4], [3**50, 1 + 5**35, 7**28]):
        yield from _finite("choose", weights, weights)
    whole = [3**50, 1 + 5**35, 7**28, 2**80]
    for skipped in map(elements, range(2 ** len(whole) - 1)):  # An outcome is a place among the rest.
        rest = [weight for place, weight in enumerate(whole) if place not in skipped]
        yield from _finite("choose_except", (whole, skipped), rest)
    yield from inverse_transform("event_count", None, list(count_distribution(*read_clock(instance))))
    for M in (1, 2, 3):
        for words in product((0, GRID[4], GRID[9], WORDS - 1), repeat=M):
            yield from _order_statistics(words)
    yield from _order_statistics([GRID[(7 * step + 3) % 16] for step in range(16)])


@checks("A.1", "draws", "rank epsilon", "draws", grade="enclosed", whole=False)
def sampler_draws(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """Each entry is what the sampler returned, and how many words it took. The twin has uniform times."""
    (rank, epsilon), listed = read_clock(instance), list(trials(instance))
    verdicts, tolerance = [], arb(fmpq(1, WORDS))
    for trial, entry in zip(listed, items(witness["draws"], "draws", len(listed)), strict=True):
        answer, taken = items(entry, "draws", 2)
        problem = f"the sampler's {trial.draw} does not have its law"
        require(integer(taken, "draws", 0, WORDS) == len(trial.words), f"{problem}: it took {taken} words")
        if trial.draw == "event_time":
            time, U = number(answer, "draws"), trial.expected
            require(epsilon <= time <= 1 and abs(arb(epsilon) ** arb(1 - U) - time) < tolerance, problem)
            verdicts.append(at_least(tolerance, arb(abs(epsilon + (1 - epsilon) * U - time))))
        else:
            require(canonical(answer) == canonical(trial.expected), problem)
    scope = f"the sampler's draws from given random words, in {counted(len(listed), 'trial')}"
    verdict = all_of(verdicts) if twin else HOLDS
    return Outcome(verdict, f"{scope}; k = {rank}; ε = {epsilon}", {"trials": len(listed)})
