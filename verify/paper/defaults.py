"""What an instance leaves out is covered in full if that is cheap, and else gets a default."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from verify.algorithms.exchanges.covering import center_terms
from verify.algorithms.learning.learners import policy_count
from verify.jobs.job import Job
from verify.kernel.certificates.kinds import all_checks
from verify.kernel.numbers.reading import Json, canonical, parse_json, texts
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.matroids import Linear, Matroid
from verify.kernel.objects.polytope import center, combine
from verify.kernel.objects.standard import SETTINGS, standard_value

_ALL_BASES = 200
_ALL_COMPARATORS = 2000
_WORDS = {
    "function": "the standard coverage function",
    "point": "the point x°",
    "base": "the first base",
    "comparator": "the last base as comparator",
    "tau": "tau = 1/2",
    "weights": "equal weights",
    "losses": "the standard losses",
    "mixture": "the mixture 1, 2, 3, ...",
}


def matroid_of(spec: object) -> Matroid:
    """Many jobs share a matroid, and so its list of bases."""
    return spec if isinstance(spec, Matroid) else _read_matroid(canonical(spec))


@lru_cache(maxsize=64)
def _read_matroid(text: str) -> Matroid:
    return Instance({"matroid": parse_json(text)}).matroid


@lru_cache(maxsize=64)
def few_bases(matroid: Matroid) -> list[int] | None:
    return matroid.bases_up_to(_ALL_COMPARATORS)


def _default(key: str, matroid: Matroid) -> object:
    match key:
        case "base":
            return elements(matroid.first_base)
        case "comparator":
            return elements(matroid.greedy(reversed(range(matroid.n))))
        case "point" if isinstance(matroid, Linear):
            return texts(combine(matroid.n, center_terms(matroid)))
        case "point":
            return texts(center(matroid))
        case "tau":
            return "1/2"
        case "mixture":
            policy_count(matroid)  # Refuses a large matroid before all its bases are listed.
        case "weights":
            return [1] * matroid.n
    return standard_value(key, matroid)


def too_many(data: Json, matroid: Matroid) -> list[str]:
    """The optional keys that cannot be covered for all values in reasonable time."""
    few = few_bases(matroid)
    if not few:
        return ["base", "comparator"]
    return [] if len(few) <= _ALL_BASES and matroid.k <= 8 else ["base"]


def default_words(key: str) -> str:
    return _WORDS.get(key) or f"{key} = {SETTINGS[key]}"


class Defaults(NamedTuple):
    """How a statement completes an instance."""

    fixed: Json = {}  # noqa: RUF012  (never changed)
    too_many: Callable[[Json, Matroid], list[str]] = too_many
    # A default of the statement's own for this key, with its description; or None for the usual one.
    own: Callable[[str, Matroid], tuple[object, str] | None] = lambda key, matroid: None

    def completed(self, job: Job, *also: str) -> tuple[Job, list[str]]:
        """The job with just its check's keys, and its defaults in words. Keys in `also` always get one."""
        data, keys = job.data | self.fixed, all_checks()[job.statement, job.method].instance_keys
        matroid, needed = matroid_of(data["matroid"]), [*keys.required, *also]
        if {"base", "comparator"} & set(keys.optional):
            needed += [key for key in self.too_many(data, matroid) if key in keys.optional]
        chosen = {key: data[key] for key in keys.known if key in data}
        if "point" in keys.optional and chosen.get("rule", "balanced") == "balanced":
            needed.append("point")
        elif "point" in keys.optional:
            chosen.pop("point", None)
        if chosen.get("rule") != "given":
            chosen.pop("exchanges", None)
        defaulted = []
        for key in needed:
            if key not in chosen:
                chosen[key], words = self.own(key, matroid) or (_default(key, matroid), default_words(key))
                defaulted.append(words)
        return job._replace(data=chosen), defaulted
