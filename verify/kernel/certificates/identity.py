"""What an instance with a matroid is, however it is spelled, so that a reach counts no copies.

Matroids and functions are known by their answers. Large ones are asked only a sample of questions, so
two instances can be taken for one, which makes a reach too small and never too large.
"""

from functools import cache
from hashlib import sha256
from typing import Any

from verify.kernel import limits
from verify.kernel.numbers.reading import Json, canonical, in_lowest_terms, number, numbers, texts
from verify.kernel.numbers.sets import Names, mask_of, revlex_order, total
from verify.kernel.objects.functions import read_function
from verify.kernel.objects.matroid_specs import read_matroid
from verify.kernel.objects.matroids import Matroid

_ASKED_IN_FULL = 6  # A function on up to so many elements is asked about every set.
_ORDERS = 8
# These say how a run was made, and not what it is on.
_INCIDENTAL = ("labels", "seed", "tuning", "schedule")


@cache
def sample_orders(n: int) -> tuple[list[int], ...]:
    """Fixed orders of the elements, which look random. Saved learners depend on them too."""
    return tuple(
        sorted(range(n), key=lambda u: sha256(f"{turn} {u}".encode()).digest()) for turn in range(_ORDERS)
    )


@cache
def _sample_sets(n: int) -> tuple[int, ...]:
    if n <= _ASKED_IN_FULL:
        return tuple(range(1 << n))
    sizes = [1 << power for power in range(n.bit_length())]
    return tuple(mask_of(order[:size]) for order in sample_orders(n) for size in sizes)


def _matroid(matroid: Matroid) -> list[int]:
    if matroid.n <= limits.SUBSET_ELEMENTS:
        return [S for S in revlex_order(matroid.n, matroid.k) if matroid.independent(S)]
    return [matroid.greedy(order) for order in sample_orders(matroid.n)]


def _function(spec: Json, n: int) -> str:
    if spec["type"] == "table":  # Reading it would test its hypotheses once more.
        return canonical([str(number(spec["values"][S], "f")) for S in _sample_sets(n)])
    return canonical(texts(list(map(read_function(spec, n, Names()).value, _sample_sets(n)))))


def _exchange(entry: Json) -> str:
    """A check reads Q only at the bases that it visits, so this one may be anything."""
    Q = in_lowest_terms(entry["Q"])
    return canonical([sorted(entry["base"]), sorted(map(canonical, Q)) if isinstance(Q, list) else None])


def _meaning(key: str, value: Any, matroid: Matroid) -> object:
    match key:
        case "matroid":
            return [matroid.n, _matroid(matroid)]
        case "function":
            return _function(value, matroid.n)
        case "rewards":
            return sorted({_function(spec, matroid.n) for spec in value})
        case "base" | "comparator":
            return sorted(value)
        case "exchanges":
            return sorted(set(map(_exchange, value)))
        case "mixture":
            weights = numbers(value, key)
            whole = total(weights)
            return texts([weight / whole for weight in weights])
        case "weights":
            return in_lowest_terms([value[u] for u in matroid.nonloops])
        case "losses":
            return in_lowest_terms([[loss[u] for u in matroid.nonloops] for loss in value])
    return in_lowest_terms(value)


def meaning_of(data: Json) -> Json:
    """For an instance with a matroid, which a check has accepted."""
    given = data["matroid"]
    matroid = given if isinstance(given, Matroid) else read_matroid(given, Names())
    return {key: _meaning(key, value, matroid) for key, value in data.items() if key not in _INCIDENTAL}
