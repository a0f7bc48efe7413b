"""The lists of all small matroids that a census goes through, as revlex lines."""

import lzma
from collections.abc import Callable
from functools import cache, lru_cache
from importlib.util import find_spec
from operator import itemgetter
from pathlib import Path

from verify.kernel import limits
from verify.kernel.errors import MissingExtra, require
from verify.kernel.numbers.reading import items
from verify.kernel.numbers.sets import revlex_order
from verify.kernel.objects.instance import Instance

# Matroids on 1, 2, ... elements up to isomorphism (Mayhew and Royle, 2008; OEIS A055545).
# A census counts for itself. It takes from these numbers only that its list is complete.
PUBLISHED_COUNTS = (2, 4, 8, 17, 38, 98, 306, 1724, 383172)
LISTED_UP_TO = 8
_REFINEMENTS = 3


def database_lines(n: int, k: int) -> list[str]:
    """Reads the data files of matroid-database, and runs none of its code."""
    spec = find_spec("matroid_database")
    if spec is None or spec.origin is None:
        raise MissingExtra("matroids on 9 elements need an extra: pip install matroid-database")
    if 2 * k > n:  # Taking complements reverses the revlex order.
        return [line[::-1] for line in database_lines(n, n - k)]
    if k == 0:
        return ["*"]
    try:
        packed = (Path(spec.origin).parent / "_all" / f"allr{k}n{n:02}.txt.xz").read_bytes()
        return lzma.decompress(packed).decode("ascii").split()
    except (OSError, ValueError, lzma.LZMAError) as error:
        raise MissingExtra(f"matroid-database 0.3 cannot be read: {error}") from None


def blocks(instance: Instance) -> list[tuple[int, int]]:
    """Each (n, k) that the census covers."""
    most = instance.count("elements", 1, limits.CENSUS_ELEMENTS)
    return [(n, k) for n in range(1, most + 1) for k in range(n + 1)]


def block_lines(instance: Instance, n: int, k: int) -> list[str]:
    """matroids[n − 1][k] of the certificate up to 8 elements, and matroid-database above."""
    if n > LISTED_UP_TO:
        lines = database_lines(n, k)
    else:
        listed = min(instance.count("elements", 1, limits.CENSUS_ELEMENTS), LISTED_UP_TO)
        by_rank = items(items(instance.data["matroids"], "matroids", listed)[n - 1], "matroids", n + 1)
        lines = items(by_rank[k], "matroids")
    require(0 < len(lines) <= PUBLISHED_COUNTS[n - 1], f"the list for n = {n}, rank {k} has a wrong length")
    require(all(isinstance(line, str) for line in lines), "a matroid is not a revlex line")
    well_formed = set(map(len, lines)) == {len(revlex_order(n, k))} and not "".join(lines).strip("*0")
    require(well_formed, f"a matroid of rank {k} on {n} elements is not a revlex line")
    distinct = set(lines) if n > LISTED_UP_TO else {_invariant(n, k, line) for line in lines}
    require(len(distinct) == len(lines), f"a matroid of rank {k} on {n} elements is listed twice")
    return lines


@lru_cache(maxsize=2**12)
def _invariant(n: int, k: int, line: str) -> int:
    """A number that renaming the elements does not change, by colour refinement on sets of size k and k − 1.

    Matroids with different numbers are not isomorphic. Up to 8 elements, no two share one.
    """
    neighbours = _neighbours(n, k)
    colours = [hash((mark == "*", k)) for mark in line] + [0] * (len(neighbours) - len(line))
    for _ in range(_REFINEMENTS):
        colours = [hash((own, sum(near(colours)))) for own, near in zip(colours, neighbours, strict=True)]
    return sum(colours)


@cache
def _neighbours(n: int, k: int) -> list[Callable[[list[int]], tuple[int, ...]]]:
    """For each of those sets, the colours of itself and of those that differ from it in one element."""
    sets = [*revlex_order(n, k), *(revlex_order(n, k - 1) if k else ())]
    place = {S: number for number, S in enumerate(sets)}
    return [itemgetter(*(place.get(S ^ 1 << u, place[S]) for u in range(n)), place[S]) for S in sets]
