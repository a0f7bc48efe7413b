"""A review on the screen: a line for each statement, in 80 columns."""

from textwrap import fill

from verify.cli.screen import say
from verify.kernel.certificates.summary import Summary
from verify.kernel.verdicts import HOLDS
from verify.paper.index import FINDINGS, STATEMENTS, entry_of, expected_verdict
from verify.report.review import Review
from verify.report.wording import with_decimals

_WIDTH = 80


def wrapped(text: str, indent: str = "") -> None:
    say(fill(text, _WIDTH, initial_indent=indent, subsequent_indent=indent * 2, break_on_hyphens=False))


def _line(name: str, coq: str, verdict: str, reaches: list[str]) -> None:
    """The strongest reach, and as many of the others as fit."""
    line = f"{name:<17}{coq}{verdict:<17}{reaches[0] if reaches else 'none'}"
    for other in reaches[1:]:
        if len(longer := f"{line}; {other}") > _WIDTH:
            break
        line = longer
    say(line)


def _reaches(summary: Summary) -> list[str]:
    """One for each grade. After the first, each names its grade, and instances are only counted."""
    strongest: dict[str, str] = {}
    for grade, words in summary.reach:
        brief = f"{words.partition(',')[0] if words[0].isdigit() else words} {grade}"
        strongest.setdefault(grade, brief if strongest else words)
    return list(strongest.values())


def _details(summary: Summary, heading: str = "scope") -> None:
    wrapped(f"{heading}: {with_decimals(summary.scope)}", "  ")
    if len(summary.reach) > 1:
        wrapped(f"reach: {summary.reach_text}", "  ")
    for assumption in summary.assumptions:
        wrapped(f"assumes: {assumption}", "  ")


def show_review(review: Review, verbose: bool = False) -> None:
    def coq(statement: str) -> str:
        """The cell of a column that is there only if Coq was asked."""
        unproved = "no   " if entry_of(statement).coq else "     "
        return "" if review.proofs is None else "yes  " if review.in_coq(statement) else unproved

    _line(
        "statement",
        "" if review.proofs is None else "Coq  ",
        "certificates",
        ["reach, with n elements and rank k"],
    )
    for statement, summary, twin in zip(STATEMENTS, review.statements, review.twins, strict=True):
        grade = f" ({summary.grade})" if summary.verdict == HOLDS else ""
        _line(statement.name, coq(statement.id), summary.verdict + grade, _reaches(summary))
        if verbose:
            _details(summary)
            wrapped(f"twin, {twin.verdict}: {statement.twin}", "  ")
            if review.formal and statement.not_covered:
                wrapped(f"not covered in Coq: {statement.not_covered}", "  ")
        elif twin.certificates and twin.verdict != expected_verdict(twin.statement):
            _line("  its twin", coq(twin.statement), twin.verdict, _reaches(twin))
    for finding in FINDINGS:
        parts = review.parts(finding)
        _line(
            finding.name,
            coq(finding.true_id),
            "confirmed" if review.confirmed(finding) else "not confirmed",
            _reaches(parts[0]),
        )
        for part in parts if verbose else ():
            _details(part, f"{part.statement}, {part.verdict}")
    say()
    if review.proofs:
        wrapped(f"The proofs were put to {review.proofs.versions}. {review.cache_note}".strip())
    if review.formal_problem:
        say(review.formal_problem)
    for entry in review.rejected:
        wrapped(f"REJECTED {entry.path}: {entry.problem}")
    for sentence in review.conclusion():
        wrapped(sentence)
