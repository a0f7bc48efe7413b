"""How far certificates reach: the sizes that they cover, and how many instances."""

from collections.abc import Sequence
from hashlib import sha256
from typing import NamedTuple

from verify.kernel.certificates.checks import Check, Outcome
from verify.kernel.numbers.reading import Json, canonical, in_lowest_terms
from verify.kernel.numbers.sets import counted
from verify.kernel.verdicts import REFUTED

# What one certificate covers, the broadest first.
KINDS = (
    "counterexample",
    "every f, every rank",
    "every f, every size",
    "every matroid",
    "every f",
    "every f, the sizes in the scope",
    "algebra",
    "instance",
)
COUNTEREXAMPLE, EVERY_RANK, EVERY_SIZE, EVERY_MATROID, EVERY_F, SOME_SIZES, ALGEBRA, INSTANCE = KINDS
ALL = "all"  # The figure `ranks` or `sizes` of a proof that has no bound on them.


class Reach(NamedTuple):
    kind: str = INSTANCE
    n: int = 0  # 0 where it has no number of elements,
    k: int = 0  # or no rank.
    subject: str = ""  # The same just for certificates on one description of an instance.
    conditional: bool = False  # Whether f must meet hypotheses of the user's.
    identity: str = ""  # The same for all descriptions of an instance.


def subject_of(data: Json) -> str:
    """Labels make no other instance. A caller's oracle has no description, so it is left out."""
    described = {key: value for key, value in data.items() if isinstance(value, dict | list | str | int)}
    described.pop("labels", None)
    return sha256(canonical(described).encode()).hexdigest()


def identity_of(data: Json) -> str:
    """For an instance that a check has accepted."""
    if "matroid" in data:
        from verify.kernel.certificates.identity import meaning_of  # It loads the matroids.

        meant = meaning_of(data)
    else:
        meant = {key: in_lowest_terms(value) for key, value in data.items() if key != "matroids"}
    return sha256(canonical(meant).encode()).hexdigest()


def reach_of(check: Check, data: Json, outcome: Outcome) -> Reach:
    if "matroid" in data:
        return Reach(INSTANCE, *outcome.size, subject_of(data), identity=identity_of(data))
    if "matroids" in data:
        kind = EVERY_MATROID
    elif outcome.figures.get("ranks") == ALL:
        kind = EVERY_RANK
    elif "lemma" in data:
        kind = EVERY_SIZE
    elif data.get("sets"):
        kind = EVERY_SIZE if outcome.figures["sizes"] == ALL else SOME_SIZES
    else:
        kind = {"proved": EVERY_F, "derived": ALGEBRA}.get(check.grade, INSTANCE)
    if outcome.verdict == REFUTED and kind not in (ALGEBRA, INSTANCE):
        kind = COUNTEREXAMPLE  # What fails for one f has not been shown to fail for every f.
    n, k = data.get("elements", 0) or data.get("n", 0), data.get("rank", 0)
    conditional = bool(data.get("given")) or (kind == EVERY_SIZE and "lemma" in data)
    return Reach(kind, n, k, subject_of(data), conditional, identity_of(data))


def reach_in_words(alike: Sequence[Reach], uses: Sequence[str]) -> str:
    """For certificates of one kind: "every f, k ≤ 8", or "12 instances, n ≤ 6, k ≤ 3"."""
    kind, count = alike[0].kind, len({reach.identity for reach in alike})
    if kind == ALGEBRA:
        return f"algebra on {', '.join(uses)}" if uses else kind
    sign = "=" if kind == INSTANCE and count == 1 else "≤"
    largest = {"n": max(reach.n for reach in alike), "k": max(reach.k for reach in alike)}
    sizes = [f"{letter} {sign} {size:,}" for letter, size in largest.items() if size]
    given = ["under the hypotheses"] * any(reach.conditional for reach in alike)
    return ", ".join([counted(count, kind) if kind in (INSTANCE, COUNTEREXAMPLE) else kind, *sizes, *given])
