"""Verdicts from Python: statements, claims and certificates."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from numbers import Rational, Real
from os import PathLike
from pathlib import Path
from types import EllipsisType
from typing import Any

from verify.api.keys import own_figures
from verify.api.matroid import Matroid
from verify.api.values import flag, location, plain, warn, words
from verify.instances.files import resolved
from verify.jobs.folders import SAVED_OUTPUT, certificate_paths, check_path, without_saved_output
from verify.jobs.workers import silent
from verify.kernel.certificates.summary import Summary, summarize_one
from verify.kernel.errors import expect
from verify.kernel.numbers.reading import Json, items
from verify.lemmas.advice import read_with_advice
from verify.lemmas.claims.deciding import decide_claim
from verify.lemmas.proving import decide_all
from verify.paper.index import ALL_IDS, entry_of, lemma_jobs, resolve
from verify.paper.suites.single import check_lemma

Location = str | PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Result:
    """`verdict` is "holds", "refuted", "undecided" or, from `check`, "rejected"."""

    statement: str
    verdict: str
    grade: str | None
    scope: str
    assumptions: tuple[str, ...]
    uses: tuple[str, ...]
    certificates: tuple[str, ...]
    figures: dict[str, Any]
    proof: str | None = None
    counterexample: dict[str, Any] | None = None
    whole: bool = True  # False if the verdict is on one step of the statement, or there is none.
    reach: str = ""
    name: str | None = None  # This and the rest are a lemma's.
    best: dict[str, Any] | None = None
    formal: bool = False
    notes: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        """So that `if result:` never passes for a statement that does not hold."""
        return self.verdict == "holds"


def _result(
    summary: Summary, proof: str | None = None, counterexample: dict[str, Any] | None = None
) -> Result:
    return Result(
        statement=summary.statement,
        verdict=summary.verdict,
        grade=summary.grade,
        scope=summary.scope,
        assumptions=summary.assumptions,
        uses=summary.uses,
        certificates=tuple(entry.path for entry in summary.certificates if entry.path),
        figures=summary.lead.figures if summary.lead else {},
        proof=proof,
        counterexample=counterexample,
        whole=summary.whole,
        reach=summary.reach_text,
    )


def _statement(given: object) -> str:
    if isinstance(given, Real) and not isinstance(given, Rational):
        short, long = str(given), f"{given!s}0"
        expect(long not in ALL_IDS, f'statement: as numbers, {short} is {long}; write "{short}" or "{long}"')
    return resolve(str(given))


def _folder(out: Location | None) -> Path | None:
    return None if out is None else location(out, "out")


def _warn_of_unused(name: str, data: Json) -> None:
    """A verdict must not seem to be about something that it never read."""
    if not entry_of(name).takes_an_instance(name):
        warn(f"{name} does not speak of one instance, so yours was not used")
    elif given := [key for key in data if key not in ("matroid", "labels")]:
        read = [job.data for job in lemma_jobs(name, data, "instance")[0]]
        used = {key for own in read for key in own if key != "rule" or own[key] == data.get(key)}
        used |= {"function"} if "rewards" in used - data.keys() else set()
        if unused := [key for key in given if key not in used]:
            warn(f"{name} does not use {', '.join(unused)} here, so its verdict says nothing about that")


def lemma(
    statement: str, matroid: object = None, *, out: Location | None = None, **instance: object
) -> Result:
    """One statement, on the matroid and the other keys of an instance file, or on the built-in suite."""
    expect(matroid is not None or not instance, "an instance needs a matroid")
    name, folder = _statement(statement), _folder(out)
    if matroid is None:
        return _result(check_lemma(name, None, "instance", folder, silent))
    source = Matroid(matroid)
    # A certificate needs the matroid's description, if it has one.
    data = resolved({**source._instance(**instance).data, "matroid": source._spec or source._core})
    with source._ground.in_errors():
        result = _result(check_lemma(name, data, "instance", folder, silent))
    _warn_of_unused(name, data)
    if folder is not None and not result.certificates:
        warn(f"nothing is written to {folder}: a verdict on an oracle of this size has no certificate")
    if not source.by_label or not entry_of(name).takes_an_instance(name):
        return result
    return replace(result, figures=own_figures(result.figures, source.elements, source._core.nonloops))


def claim(
    text: str,
    assume: str | Iterable[str] | EllipsisType = ...,
    *,
    latex: bool = False,
    out: Location | None = None,
    sets: str | Iterable[str] = (),
    given: str | Iterable[str] = (),
) -> Result:
    """Proves or refutes an inequality in the language of `verify claim`.

    The names in `sets` are sets of any size, and each relation in `given` is a hypothesis on f. By
    default f is normalized, monotone, submodular and, unless H or I(;) occurs, bounded.
    """
    flag(latex, "latex")
    summary, found, proof = decide_claim(
        text,
        None if assume is ... else words(assume, "assume"),
        words(sets, "sets"),
        [given] if isinstance(given, str) else items(plain(given), "given"),
        _folder(out),
        silent,
        latex,
        most_rows=10**9,
    )
    if found:
        exactly = {"t": Fraction(found["t"]), "values": [Fraction(v) for v in found["values"]]}
        return _result(summary, counterexample={**found, **exactly})
    return _result(summary, proof=proof)


def _exact(instance: Json | None) -> Json | None:
    if instance is None:
        return None
    return instance | {
        "values": list(map(Fraction, instance["values"])),
        "points": {name: list(map(Fraction, x)) for name, x in instance["points"].items()},
        "parameters": {name: Fraction(p) for name, p in instance["parameters"].items()},
    }


def prove(text: str, *, out: Location | None = None, latex: bool = False) -> list[Result]:
    """Decides the lemmas of a text in the language of `verify prove`: one result for each, in order."""
    expect(
        isinstance(text, str), "text: expected the lemmas as text; for a file, give Path(name).read_text()"
    )
    flag(latex, "latex")
    results = []
    for decided in decide_all(read_with_advice(text), _folder(out), None, silent):
        keys = decided.keys(latex)
        if best := keys["best"]:
            ends = {end: best[end] and Fraction(best[end]) for end in ("lower", "upper")}
            keys["best"] = ends | {"example": _exact(best["example"])}
        keys["notes"] = tuple(keys["notes"])
        keys["counterexample"] = _exact(keys["counterexample"])
        results.append(replace(_result(decided.summary), **keys))
    return results


def check(*paths: Location) -> list[Result]:
    """Re-checks certificates, files or folders, with the kernel alone: one result for each."""
    expect(paths and all(isinstance(path, str | PathLike) for path in paths), "give one or more paths")
    files, skipped = without_saved_output(certificate_paths(map(Path, paths)))
    for file in skipped:
        warnings.warn(f"skipped {file}: {SAVED_OUTPUT}", stacklevel=2)
    return [_result(summarize_one(check_path(file))) for file in files]
