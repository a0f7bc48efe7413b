"""`verify paper` and `verify report`."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from verify.cli import options as o
from verify.cli.checking import check_all
from verify.cli.proofs import Formal, checked_by_coq
from verify.cli.screen import emit, finish, progress_bars, result_json, say
from verify.kernel.certificates.summary import Checked, Summary
from verify.kernel.errors import expect
from verify.kernel.numbers.reading import Json
from verify.kernel.verdicts import HOLDS, REFUTED, UNDECIDED

if TYPE_CHECKING:
    from verify.formal.driver import Proofs
    from verify.report.review import Review


def _results(review: "Review", summaries: Sequence[Summary]) -> list[Json]:
    return [{**result_json(summary), "formal": review.in_coq(summary.statement)} for summary in summaries]


def paper(
    full: Annotated[bool, Option("--full", help="Larger proofs, and the census to 9 elements.")] = False,
    formal: Formal = False,
    no_cache: o.NoCache = False,
    verbose: Annotated[bool, Option("--verbose", help="Each scope, assumption and twin in full.")] = False,
    out: o.Out = o.DEFAULT_OUT,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    as_json: o.AsJson = False,
) -> None:
    """Check every statement, twin and finding, and write the certificates and the report."""
    from verify.cli.overview import show_review
    from verify.jobs.workers import Workers
    from verify.paper.suites.paper import run_paper

    o.one_executor(jobs, scheduler)
    o.writable(out)
    proofs = checked_by_coq(as_json, no_cache) if formal else None
    with Workers(jobs, scheduler) as workers, progress_bars() as progress:
        checked = run_paper(full, out, workers, progress, lambda: import_module("verify.report.page"))
    review = write_report(checked, out, proofs)
    if as_json:
        groups = {
            "statements": review.statements,
            "twins": review.twins,
            "findings": review.findings,
            "remark_checks": review.remark_checks,
        }
        emit(
            {
                **{key: _results(review, group) for key, group in groups.items()},
                "standard": review.standard,
                "formal_problem": review.formal_problem or None,
                "cached": review.cached,
                "report": str(out / "report.html"),
            }
        )
    else:
        show_review(review, verbose)
        say(f"Report: {out / 'report.html'}\nRe-check: verify check {out}")
    surprises = {summary.verdict for summary in review.surprises} | ({REFUTED} if review.failed else set())
    finish(HOLDS if not surprises else UNDECIDED if surprises == {UNDECIDED} else REFUTED)


def write_report(checked: Sequence[Checked], folder: Path, proofs: "Proofs | None") -> "Review":
    from verify.jobs.output import write_file
    from verify.report.findings import findings_markdown
    from verify.report.page import render
    from verify.report.review import Review

    review = Review(checked, proofs)
    write_file(folder / "report.html", render(review, folder))
    write_file(folder / "findings.md", findings_markdown(review))
    return review


def report(
    folder: Annotated[Path, Argument(metavar="DIR", help="A folder of certificates.")],
    formal: Formal = False,
    no_cache: o.NoCache = False,
    jobs: o.Jobs = None,
    as_json: o.AsJson = False,
) -> None:
    """Re-check a folder of certificates, and write report.html and findings.md into it."""
    from verify.cli.overview import show_review

    expect(folder.is_dir(), f"{folder}: there is no such folder")
    checked = check_all([folder], jobs)
    review = write_report(checked, folder, checked_by_coq(as_json, no_cache) if formal else None)
    page, findings, rejected = (
        str(folder / "report.html"),
        str(folder / "findings.md"),
        len(review.rejected),
    )
    if as_json:
        emit(
            {
                "report": page,
                "findings": findings,
                "accepted": len(review.checked) - rejected,
                "rejected": rejected,
                "standard": review.standard,
                "formal_problem": review.formal_problem or None,
                "cached": review.cached,
                "statements": _results(review, review.statements),
            }
        )
    else:
        lemmas = [entry.verdict for entry in review.others if entry.verdict and entry.statement == "lemma"]
        if len(lemmas) < len(checked):
            show_review(review)
        for found in lemmas:
            say(f"lemma {found.figures['name']}: {found.verdict}")
        say(f"Report: {page}\nFindings: {findings}")
    raise Exit(int(review.failed))
