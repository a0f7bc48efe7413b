"""Strategies for hypothesis: matroids, functions and points that meet the paper's assumptions."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from verify.api.matroid import Matroid
from verify.api.set_function import SetFunction
from verify.api.values import flag, fraction, plain
from verify.instances import generator, oracles
from verify.kernel import limits
from verify.kernel.numbers.reading import Json, integer
from verify.kernel.numbers.sets import elements, mask_of
from verify.kernel.objects.matroid_lists import LISTED_UP_TO
from verify.kernel.objects.matroids import ByBases
from verify.kernel.objects.polytope import center

try:
    from hypothesis import strategies as st
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        'verify.strategies needs an extra: pip install "matroid-verify[hypothesis]"', name="hypothesis"
    ) from None

__all__ = ["functions", "matroids", "points"]

_DELETED, _CONTRACTED, _FATES = 0, 1, 10  # Any other fate keeps the element.


@cache
def _lines(n: int) -> st.SearchStrategy[tuple[int, str]]:
    """A rank and a revlex line, those with few bases first."""
    listed = [(k, line) for k, lines in enumerate(generator.shipped(n)[n - 1]) if k for line in lines]
    return st.sampled_from(sorted(listed, key=lambda entry: (entry[1].count("*"), entry[0])))


@st.composite
def _listed(draw: st.DrawFn, n: int) -> ByBases:
    """Any matroid of positive rank on n elements, in any order."""
    k, line = draw(_lines(n))
    order = draw(st.permutations(range(n)))
    return ByBases(n, (mask_of(order[u] for u in elements(B)) for B in generator.bases_of(n, k, line)))


@st.composite
def _minors(draw: st.DrawFn, n: int) -> Json:
    """Shrinking deletes and contracts elements, which a place in a list of matroids could not do."""
    fates = draw(st.lists(st.integers(0, _FATES - 1), min_size=n, max_size=n))
    whole, deleted, contracted = draw(_listed(n)), 0, 0
    for u, fate in enumerate(fates):
        gone = deleted | (fate == _DELETED) << u, contracted | (fate == _CONTRACTED) << u
        if oracles.minor(whole, *gone).k:
            deleted, contracted = gone
    minor = oracles.minor(whole, deleted, contracted)
    return {"type": "bases", "n": minor.n, "bases": [elements(B) for B in minor.bases]}


def matroids(max_n: int = 7) -> st.SearchStrategy[Matroid]:
    """Any matroid of rank at least 1 on up to `max_n` elements. It shrinks to its minors."""
    return st.builds(Matroid, _minors(integer(plain(max_n), "max_n", 1, LISTED_UP_TO)))


def _capped(weights: Sequence[int], cap: int) -> list[int]:
    return [min(cap, sum(weights[u] for u in elements(S))) for S in range(1 << len(weights))]


def _ranks(matroid: ByBases, counted: Sequence[int]) -> list[int]:
    kept = mask_of(u for u, counts in enumerate(counted) if counts)
    return [matroid.rank(S & kept) for S in range(1 << matroid.n)]


@st.composite
def _tables(draw: st.DrawFn, n: int) -> Json:
    """A sum of budget functions and rank functions, scaled into [0,1]."""
    weights = st.lists(st.integers(0, 4), min_size=n, max_size=n)
    terms = st.builds(_capped, weights, st.integers(1, 4 * n))
    if n <= LISTED_UP_TO:
        terms |= st.builds(_ranks, _listed(n), weights)
    drawn = draw(st.lists(terms, min_size=1, max_size=4))
    sums = [sum(values) for values in zip(*drawn, strict=True)]
    scale = max(sums[-1], 1) + draw(st.integers(0, 3))
    return {"type": "table", "values": [str(Fraction(value, scale)) for value in sums]}


@st.composite
def _coverages(draw: st.DrawFn, n: int) -> Json:
    items = draw(st.lists(st.tuples(st.sets(st.integers(0, n - 1)), st.integers(1, 4)), min_size=1))
    covers = [[item for item, (by, _) in enumerate(items) if u in by] for u in range(n)]
    return {"type": "coverage", "covers": covers, "weights": {item: w for item, (_, w) in enumerate(items)}}


def functions(n: Any) -> st.SearchStrategy[SetFunction]:
    """Normalized, monotone, submodular functions into [0,1], on n elements or on those of a matroid."""
    home = integer(plain(n), "n", 1, limits.ELEMENTS) if hasattr(n, "__index__") else Matroid(n)
    size = home if isinstance(home, int) else integer(home.n, "elements", 1, limits.ELEMENTS)
    specs = _tables(size) if size <= limits.SUBSET_ELEMENTS else _coverages(size)
    return st.builds(SetFunction, specs, st.just(home))


def points(matroid: Any, *, positive: bool = False) -> st.SearchStrategy[Any]:
    """Points of P(M), which shrink to a vertex. A positive one is 0 only on loops, as ℓ needs."""
    source, positive = Matroid(matroid), flag(positive, "positive")
    core, n = source._core, source.n
    middle = [fraction(share) for share in center(core)] if positive else [Fraction(0)] * n

    def mixed(terms: list[tuple[int, list[bool]]]) -> Any:
        x, whole = list(middle), sum(weight for weight, _ in terms) + bool(positive)
        for weight, preferred in terms:
            for u in elements(core.best_base(preferred)):
                x[u] += weight
        return source._ground.vector(share / whole for share in x)

    term = st.tuples(st.integers(1, 12), st.lists(st.booleans(), min_size=n, max_size=n))
    return st.lists(term, min_size=1, max_size=min(n + 1, 12)).map(mixed)
