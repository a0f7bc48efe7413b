"""The work of `verify check`, which needs the kernel alone."""

import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from verify.cli.screen import emit, progress_bars, result_json, say
from verify.jobs.folders import SAVED_OUTPUT, certificate_paths, without_saved_output
from verify.jobs.spreading import check_files
from verify.kernel.certificates.summary import Checked, summarize_alike, summarize_all, summarize_one
from verify.kernel.errors import expect
from verify.kernel.numbers.sets import counted
from verify.kernel.verdicts import HOLDS

_SHOWN_IN_FULL = 12


def _certificates_among(paths: Sequence[Path]) -> list[Path]:
    """A shell pattern also matches our reports, plots and traces. A trace stands for its certificate."""
    kept = [path for path in paths if path.suffix not in (".html", ".md", ".png")]
    expect(kept, f"{paths[0]} is no certificate")
    for path in kept:
        expect(
            path.suffix != ".lemmas" or path.is_dir(), f"{path} is no certificate; run: verify prove {path}"
        )
    return [
        path.with_name(path.name.removesuffix("l.gz")) if path.name.endswith(".jsonl.gz") else path
        for path in kept
    ]


def _checked_and_skipped(paths: Sequence[Path], jobs: int | None) -> tuple[list[Checked], list[Path]]:
    files, skipped = without_saved_output(certificate_paths(_certificates_among(paths)))
    with progress_bars() as progress:
        checked = check_files(files, jobs, progress("checking", len(files)))
    for file in skipped:
        say(f"note: skipped {file}: {SAVED_OUTPUT}", aside=True)
    return checked, skipped


def check_all(paths: Sequence[Path], jobs: int | None) -> list[Checked]:
    return _checked_and_skipped(paths, jobs)[0]


def _export(checked: Sequence[Checked], folder: Path) -> list[str]:
    from verify.jobs.job import file_name
    from verify.jobs.output import write_file
    from verify.report.smtlib import smtlib

    written: dict[str, None] = {}
    for entry in checked:
        stem = file_name(f"{entry.statement}-{Path(entry.path).stem}")
        for piece in entry.verdict.evidence if entry.verdict else ():
            candidates = (str(folder / f"{stem}-{number}.smt2") for number in range(1, len(written) + 2))
            path = next(candidate for candidate in candidates if candidate not in written)
            write_file(Path(path), smtlib(piece))
            written[path] = None
    return list(written)


def _show_by_statement(checked: Sequence[Checked]) -> None:
    """One group for each statement and verdict, with steps apart from whole statements."""
    groups: dict[tuple[str, bool, str], list[Checked]] = defaultdict(list)
    for entry in checked:
        if entry.verdict:
            groups[entry.statement, not entry.verdict.whole, entry.verdict.verdict].append(entry)
    established = summarize_all({used for e in checked if e.verdict for used in e.verdict.uses}, checked)
    for (statement, step, verdict), entries in sorted(groups.items()):
        summary = summarize_alike(entries)
        given = " if its premises do" if summary.uses and verdict == HOLDS else ""
        count = counted(len(entries), "certificate")
        say(f"accepted  {'one step of ' * step}{statement}: {verdict}{given}, in {count}")
        say(f"  reach: {summary.reach_text}")
        if names := [e.verdict.figures["name"] for e in entries if e.verdict and "name" in e.verdict.figures]:
            say(f"  names: {', '.join(names)}")
        if summary.uses:
            missing = [used for used in summary.uses if established[used].verdict != HOLDS]
            lacking = f"; not established here: {', '.join(missing)}" if missing else ""
            say(f"  premises: {', '.join(summary.uses)}{lacking}")
        for assumption in summary.assumptions:
            say(f"  assumes: {assumption}")
    say("This does not say whether these are the whole built-in suite; `verify report` does.")


def _show(checked: Sequence[Checked]) -> None:
    verdicts = [(entry.path, entry.verdict) for entry in checked if entry.verdict]
    if len(checked) <= _SHOWN_IN_FULL:
        for path, found in verdicts:
            step = "" if found.whole else "one step of "
            grade = f" ({found.grade})" if found.verdict == "holds" else ""
            say(
                f"accepted  {path}\n  {step}{found.statement}: {found.verdict}{grade}\n  scope: {found.scope}"
            )
            for premise in (*found.uses, *found.assumptions):
                say(f"  assumes: {premise}")
    else:
        _show_by_statement(checked)
    for entry in checked:
        if entry.verdict is None:
            say(f"REJECTED  {entry.path}\n  {entry.problem}")
    say(f"{len(verdicts):,} accepted, {len(checked) - len(verdicts):,} rejected")


def check_and_exit(paths: Sequence[Path], smtlib: Path | None, jobs: int | None, as_json: bool) -> NoReturn:
    checked, skipped = _checked_and_skipped(paths, jobs)
    rejected = sum(entry.verdict is None for entry in checked)
    exported = [] if smtlib is None else _export(checked, smtlib)
    if as_json:
        results = [result_json(summarize_one(entry)) for entry in checked]
        emit(
            {
                "accepted": len(checked) - rejected,
                "rejected": rejected,
                "results": results,
                "skipped": list(map(str, skipped)),
                "smtlib": exported,
            }
        )
    else:
        _show(checked)
        if smtlib is not None:
            say(f"{counted(len(exported), 'SMT-LIB file')} in {smtlib}")
    sys.exit(1 if rejected else 0)
