"""The times that the epoch learner draws, against their laws. learner.py has the other kinds of draw."""

from collections.abc import Iterator

from flint import arb, fmpq

from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.errors import require
from verify.kernel.learners.epoch_bound import time_mass
from verify.kernel.learners.learner import GRID, WORDS, Trial, inverse_transform
from verify.kernel.numbers.balls import at_least
from verify.kernel.numbers.reading import Json, integer, items, numbers
from verify.kernel.numbers.sets import counted
from verify.kernel.objects.instance import Instance
from verify.kernel.statements.sampling import count_distribution, read_clock
from verify.kernel.verdicts import HOLDS, all_of


def _uniform(word: int) -> fmpq:
    return fmpq(2 * word + 1, 2 * WORDS)


def epoch_trials(instance: Instance) -> Iterator[Trial]:
    """A trajectory takes a word for its count and one for each time. It expects the U of each time."""
    for word in (0, *GRID, WORDS - 1):
        yield Trial("probe_time", None, [word], [_uniform(word)])
    for count in inverse_transform("event_count", None, list(count_distribution(*read_clock(instance)))):
        words = [GRID[(7 * step + count.expected) % 16] + step for step in range(count.expected)]
        yield Trial("trajectory", None, [*count.words, *words], sorted(map(_uniform, words)))


@checks("remark-3-draws", "draws", "rank epsilon", "draws", grade="enclosed")
def epoch_draws(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """Each entry is the times that were drawn, and the words that they took. The twin has a uniform τ."""
    (rank, epsilon), listed = read_clock(instance), list(epoch_trials(instance))
    verdicts, tolerance, Z = [HOLDS], arb(fmpq(1, WORDS)), time_mass(arb(epsilon))
    for trial, entry in zip(listed, items(witness["draws"], "draws", len(listed)), strict=True):
        answer, taken = items(entry, "draws", 2)
        problem = f"the learner's {trial.draw} does not have its law"
        require(integer(taken, "draws", 0, WORDS) == len(trial.words), f"{problem}: it took {taken} words")
        for time, U in zip(numbers(answer, "draws", len(trial.expected)), trial.expected, strict=True):
            if trial.draw == "trajectory":
                miss = arb(epsilon) ** arb(1 - U) - time
            else:  # Z times the chance of an earlier time, less Z·U.
                miss = arb(time - 1).exp() - arb(epsilon - 1).exp() - Z * U
                if twin:
                    verdicts.append(at_least(tolerance, arb(abs(epsilon + (1 - epsilon) * U - time))))
            require(epsilon <= time <= 1 and abs(miss) < tolerance, problem)
    scope = f"the times of a probe and of a trajectory, from given words, in {counted(len(listed), 'trial')}"
    return Outcome(all_of(verdicts), f"{scope}; k = {rank}; ε = {epsilon}", {"trials": len(listed)})
