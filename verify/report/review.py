"""What a set of checked certificates says about the paper as a whole."""

from collections import Counter
from collections.abc import Sequence

from verify.formal.driver import Proofs, cache_note
from verify.kernel.certificates.reach import subject_of
from verify.kernel.certificates.summary import GRADES, NOT_CHECKED, REJECTED, Checked, Summary, summarize_all
from verify.kernel.numbers.sets import counted
from verify.kernel.verdicts import HOLDS, REFUTED, UNDECIDED
from verify.paper.entry import Finding
from verify.paper.index import (
    ALL_IDS,
    BY_ID,
    FINDING_IDS,
    FINDINGS,
    IN_COQ,
    PART_IDS,
    STATEMENTS,
    TWIN_IDS,
    builtin_jobs,
    entry_of,
    expected_verdict,
)
from verify.report.descriptions import NOT_VERIFIED, WITHOUT_COQ


def _share_of_the_suite(checked: Sequence[Checked]) -> tuple[int, int]:
    """How many jobs of the built-in suite have an accepted certificate, and how many there are."""
    present = {(e.statement, e.verdict.method, e.verdict.reach.subject) for e in checked if e.verdict}
    usual, full = (
        [(job.statement, job.method, subject_of(job.data)) in present for job in builtin_jobs(size)]
        for size in (False, True)
    )
    held = full if all(full) else usual
    return sum(held), len(held)


def _gaps_of_coq() -> list[str]:
    """Each once, with the entries that have it."""
    names: dict[str, list[str]] = {}
    for entry in IN_COQ:
        for gap in entry.gaps:
            names.setdefault(gap, []).append(entry.name)
    return [f"In Coq, for {', '.join(entries)}: {gap}" for gap, entries in names.items()]


def formal_conclusion(proofs: Proofs | None) -> list[str]:
    if proofs is None:
        return [
            "Coq proofs for every size ship with verify, and this run did not check them. "
            "To check them, run `verify formal`, or add --formal."
        ]
    if proofs.problem:
        return ["Coq did not confirm the proofs for every size, so none of them counts here."]
    proved = [s for s in STATEMENTS if s.coq and proofs.proved.issuperset(s.propositions)]
    numbered = [s for s in STATEMENTS if not s.unnumbered]
    count = sum(s in numbered for s in proved)
    return [
        f"Coq has checked proofs of {count} of the paper's {len(numbered)} statements, and of "
        f"{counted(len(proved) - count, 'unnumbered part')}, for every finite matroid, every admissible f "
        "and every horizon, with loops deleted. That includes a polynomial number of oracle calls for each Q "
        "and each projection, by programs that are not shown to be uniform, and not the cost of arithmetic.",
        "The proofs take the repairs of the findings, and no axiom beyond the classical real numbers, "
        "excluded middle and functional extensionality. Each statement lists what it leaves out.",
    ]


class Review:
    def __init__(self, checked: Sequence[Checked], proofs: Proofs | None = None) -> None:
        self.checked, self.proofs = checked, proofs
        self.formal_problem = proofs.problem if proofs else ""
        self.cached = proofs.cached if proofs else 0
        self.cache_note = cache_note(self.cached)
        self.formal = proofs is not None and not proofs.problem
        others = sorted({entry.statement for entry in checked if entry.verdict}.difference(ALL_IDS))
        self.summaries = summarize_all(ALL_IDS, checked)
        self.statements, self.twins, self.findings, self.remark_checks = (
            [self.summaries[name] for name in names] for names in (BY_ID, TWIN_IDS, FINDING_IDS, PART_IDS)
        )
        self.others = [entry for entry in checked if entry.statement in others and entry.verdict]
        self.rejected = [entry for entry in checked if entry.verdict is None]
        self.surprises = [s for s in self.summaries.values() if s.verdict != expected_verdict(s.statement)]
        self.suite_held, self.suite_size = _share_of_the_suite(checked)
        self.standard = self.suite_held == self.suite_size
        self.failed = bool(self.rejected or self.formal_problem)

    def in_coq(self, statement: str) -> bool:
        """Whether Coq, in this run, proved this statement, or proved this twin false."""
        entry = entry_of(statement)
        names = (entry.coq if statement == entry.true_id else entry.coq_twin).split()
        return self.proofs is not None and bool(names) and self.proofs.proved.issuperset(names)

    def not_verified(self) -> list[str]:
        return [*(_gaps_of_coq() if self.formal else WITHOUT_COQ), *NOT_VERIFIED]

    def weakest_grade(self, summary: Summary) -> str | None:
        """For a derived statement: the weakest grade among all that it rests on."""
        grades = [self.weakest_grade(self.summaries[used]) for used in summary.uses]
        known = [grade for grade in grades if grade and grade != "derived"]
        return max(known, key=GRADES.index) if summary.grade == "derived" and known else summary.grade

    def conclusion(self) -> list[str]:
        verdicts = Counter(summary.verdict for summary in self.statements)
        grades = Counter(summary.grade for summary in self.statements if summary.verdict == HOLDS)
        split = ", ".join(f"{grades[grade]} {grade}" for grade in GRADES if grades[grade])
        lines = formal_conclusion(self.proofs)
        if self.rejected:
            lines.append(f"The kernel rejected {counted(len(self.rejected), 'certificate')}.")
        if not self.standard:
            lines.append(
                f"These certificates are not the whole built-in suite: they hold {self.suite_held:,} of its "
                f"{self.suite_size:,} checks. Read each statement's reach before the count that follows."
            )
        lines.append(
            f"By the certificates, {verdicts[HOLDS]} of the paper's {len(self.statements)} statements and "
            f"unnumbered parts hold within the scopes stated{f' ({split})' if split else ''}."
        )
        others = [f"{verdicts[v]} {v}" for v in (REFUTED, UNDECIDED, REJECTED, NOT_CHECKED) if verdicts[v]]
        if others:
            lines.append(f"The others: {', '.join(others)}.")
        if self.standard:
            lines.append(f"These certificates hold the whole built-in suite of {self.suite_size:,} checks.")
        flaws = [finding for finding in FINDINGS if finding.repair and self.confirmed(finding)]
        if flaws:
            lines.append(f"{counted(len(flaws), 'step')} of the paper failed as written. Each repair holds.")
        refuted = sum(summary.verdict == REFUTED for summary in self.twins)
        lines.append(
            f"{refuted} of {len(self.twins)} near misses, which test that a check can fail, were refuted."
        )
        return [*lines, "A certificate covers its reach, and no more."]

    def parts(self, finding: Finding) -> list[Summary]:
        return [self.summaries[name] for name in finding.ids]

    def confirmed(self, finding: Finding) -> bool:
        return all(part.verdict == expected_verdict(part.statement) for part in self.parts(finding))

    def listed_scopes(self, finding: Finding) -> list[str]:
        entries = self.summaries[finding.id].certificates
        return sorted(
            {entry.verdict.scope.partition(";")[0] for entry in entries if entry.verdict},
            key=lambda scope: (len(scope), scope),
        )
