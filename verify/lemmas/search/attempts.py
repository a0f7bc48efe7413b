"""The attempts at one case of a proof, the cheapest first."""

from typing import NamedTuple

from verify.lemmas.search.candidates import GRID, NEAR, PLAIN, UPWARDS, WIDE


class Attempt(NamedTuple):
    breadth: int
    extra: int = 0  # See CaseProgram.
    rich: bool = False
    orders: int = 0  # So many times, take cases on which of two coordinates is the larger.
    halves: int = 0  # So many times, cut the parameters' box.
    ratios: bool = False  # Write x ≤ p as x = p·r, and the like.


CHEAPEST = (Attempt(PLAIN), Attempt(UPWARDS))
FIRST = (
    *CHEAPEST,
    Attempt(UPWARDS, orders=2),
    Attempt(UPWARDS, ratios=True),
    Attempt(NEAR),
    Attempt(NEAR, orders=2),
    Attempt(NEAR, ratios=True),
)
QUICK = (*FIRST, Attempt(WIDE), Attempt(WIDE, ratios=True), Attempt(NEAR, 1), Attempt(GRID))
THOROUGH = (
    *QUICK,
    Attempt(WIDE, 1),
    Attempt(WIDE, orders=3),
    Attempt(NEAR, rich=True),
    Attempt(GRID, 1),
    Attempt(GRID, orders=3),
    Attempt(GRID, ratios=True),
    Attempt(NEAR, 2),
    Attempt(NEAR, 1, rich=True),
    Attempt(NEAR, 1, orders=3),
    Attempt(NEAR, 1, halves=3),
    Attempt(GRID, rich=True),
    Attempt(WIDE, 2),
)
