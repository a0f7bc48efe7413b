"""From a user's instance to the settings of a learner, and to the job of a run."""

from typing import NamedTuple

from flint import fmpq

from verify.algorithms.learning.learners import policy_count
from verify.algorithms.learning.tuning import epochs_learn_from, learning_from, tuned, tuned_for_epochs
from verify.jobs.job import Job
from verify.kernel import limits
from verify.kernel.errors import expect
from verify.kernel.numbers.polynomials import HALF
from verify.kernel.numbers.reading import Json, one_of
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.polytope import is_large
from verify.kernel.objects.standard import standard_function
from verify.kernel.statements.bound import TUNINGS
from verify.paper.defaults import default_words

RUN, EPOCH_RUN = "alg:balanced-bandit", "remark-3-run"
KINDS = ("balanced", "epoch", "exp4")
_CHECKS = {"balanced": (RUN, "run"), "epoch": (EPOCH_RUN, "epochs"), "exp4": ("run", "exp4")}
PARAMETERS = ("epsilon", "gamma", "delta", "eta", "cap", "epoch")


def learner_data(
    data: Json, rounds: int, seed: int, learner: str = "balanced", tuning: str = "paper"
) -> Json:
    """The keys that a learner reads. Parameters in `data` win over the theorem's."""
    instance = Instance({**data, "rounds": rounds, "seed": seed})
    matroid, T = instance.matroid, instance.count("rounds", 1, limits.HORIZON)
    policies = policy_count(matroid) if one_of(learner, KINDS, "learner") == "exp4" else 0
    n, sharp = len(matroid.nonloops), one_of(tuning, TUNINGS, "tuning") == "sharp"
    given: Json = {key: instance.fraction(key) for key in ("epsilon", "gamma", "delta") if key in data}
    if "eta" in data:
        given["eta"] = instance.positive("eta")
    if "cap" in data:
        given["cap"] = instance.count("cap", 1, 10**9)
    if "epoch" in data:
        given["epoch"] = instance.count("epoch", 1, limits.HORIZON)
    if learner == "epoch":
        expect("cap" not in given, "cap: the epoch learner has no cap on the events")
        expect(
            not sharp, "tuning: 'sharp' is a tuning of Algorithm 2, and the epoch learner has only its own"
        )
        parameters = tuned_for_epochs(n, matroid.k, T, given)
    else:
        expect(
            "epoch" not in given, f"epoch: only the learner 'epoch' has epochs, and this one is {learner!r}"
        )
        parameters = tuned(n, matroid.k, T, sharp, given, policies)
    chosen: Json = {key: data[key] for key in ("matroid", "labels") if key in data}
    chosen |= {
        "base": data.get("base", elements(matroid.first_base)),
        "rounds": T,
        "seed": instance.count("seed", 0, 2**64),
    }
    if parameters is None:
        return {**chosen, "learner": "fixed"}
    written = {key: str(value) if isinstance(value, fmpq) else value for key, value in parameters.items()}
    return {**chosen, **written, "learner": learner} | ({} if learner == "epoch" else {"tuning": tuning})


def run_job(
    data: Json, name: str, rounds: int, seed: int, learner: str = "balanced", tuning: str = "paper"
) -> tuple[Job, list[str]]:
    expect(1 <= rounds <= limits.ROUNDS, f"rounds: {rounds:,} is outside the limits 1 to {limits.ROUNDS:,}")
    defaulted = [] if "rewards" in data or "function" in data else [default_words("function")]
    rewards = (
        data["rewards"]
        if "rewards" in data
        else [data.get("function") or standard_function(Instance(data).matroid.n)]
    )
    chosen = learner_data(data, rounds, seed, learner, tuning)
    chosen |= {"rewards": rewards, "schedule": data.get("schedule", "blocks")}
    statement, method = _CHECKS.get(chosen["learner"], ("run", "plays"))
    if method == "run" and is_large(Instance(data).matroid):
        method = "lean"
    return Job(statement, method, chosen, name), defaulted


class Spelling(NamedTuple):
    """How the user asks for things."""

    gamma: str
    epochs: str


def advice(instance: Instance, data: Json, learner: str, tuning: str, spelled: Spelling) -> list[str]:
    """What to tell a user who gave `data` and asked for this learner, and got the instance's settings."""
    matroid, chosen, found = instance.matroid, instance.data, []
    if matroid.loops:
        found.append(f"the loops {instance.names.set(matroid.loops)} are deleted")
    n, k = len(matroid.nonloops), matroid.k
    if chosen["learner"] == "fixed" and learner == "epoch":
        found.append(
            _fixed("Remark 3", epochs_learn_from(n, k), spelled) if n > 1 else "there is only one base"
        )
    elif chosen["learner"] == "fixed":
        start = learning_from(n, k, tuning == "sharp")
        found.append(_fixed("Theorem 5.11", start, spelled) + _pointer(n, k, spelled))
    elif (learner, tuning) == ("balanced", "paper") and "gamma" not in data and fmpq(chosen["gamma"]) > HALF:
        problem = "at this horizon Theorem 5.11 spends most rounds on exploring, so little is earned"
        found.append(problem + _pointer(n, k, spelled))
    return found


def _fixed(source: str, start: int, spelled: Spelling) -> str:
    return (
        f"at this horizon {source} prescribes a fixed base, so nothing is learned; learning starts at "
        f"T = {start:,}. To learn anyway, give {spelled.gamma}"
    )


def _pointer(n: int, k: int, spelled: Spelling) -> str:
    if n == 1:
        return ""
    start = epochs_learn_from(n, k)
    return f". The epoch learner, {spelled.epochs}, explores less and learns from T = {start:,}"
