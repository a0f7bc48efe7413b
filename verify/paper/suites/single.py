"""One statement, for the command line and for Python alike."""

from collections.abc import Iterable
from pathlib import Path

from verify.jobs.issuing import Issued, fingerprinted, save
from verify.jobs.job import Job
from verify.jobs.workers import Progress
from verify.kernel.certificates.certificate import verdict_from
from verify.kernel.certificates.judge import judge
from verify.kernel.certificates.kinds import find_check
from verify.kernel.certificates.summary import REJECTED, Checked, Summary, summarize
from verify.kernel.errors import InputError, expect
from verify.kernel.numbers.reading import Json
from verify.kernel.objects.matroids import Matroid
from verify.kernel.verdicts import HOLDS, UNDECIDED
from verify.paper.entry import Finding
from verify.paper.index import entry_of, expected_verdict, find_witness, lemma_jobs
from verify.paper.suites.census import CENSUS_METHODS
from verify.paper.suites.certifying import certify


def run_one(job: Job, out: Path | None) -> Checked:
    """An oracle has no description to write down, so its verdict comes without a certificate."""
    if isinstance(job.data.get("matroid"), Matroid):
        traced = "trace" in find_check(job.statement, job.method).witness_keys.known
        expect(
            not traced,
            f"{job.statement} is checked from a trace, which needs a described matroid, not an oracle",
        )
        outcome = judge(
            job.statement, job.method, job.data, find_witness(job.statement, job.method, job.data)
        )
        return Checked("", job.statement, verdict_from(job.statement, job.method, job.data, outcome))
    return _kept(certify(job), out)


def _kept(issued: Issued, out: Path | None) -> Checked:
    return Checked("", issued.job.statement, issued.verdict) if out is None else save(issued, out)


def with_defaults(summary: Summary, defaulted: Iterable[str]) -> Summary:
    names = ", ".join(defaulted)
    uses_them = summary.grade not in ("proved", "derived")
    return summary._replace(scope=f"{summary.scope}; by default: {names}") if names and uses_them else summary


def check_lemma(
    statement: str, data: Json | None, name: str, out: Path | None, progress: Progress
) -> Summary:
    """On the instance; or on the built-in suite, if there is none or the statement speaks of none."""
    entry = entry_of(statement)
    on_instance = data and entry.takes_an_instance(statement)
    if isinstance(entry, Finding) and entry.parts and statement == entry.true_id and not on_instance:
        return _check_with_parts(entry, out, progress)
    jobs, defaulted = lemma_jobs(statement, data, name) if data else ([], [])
    if data and not isinstance(data["matroid"], Matroid):
        jobs = [fingerprinted(job) for job in jobs]
    if not jobs:
        own = entry.builtin_jobs(full=False)
        jobs = [job for job in own if job.statement == statement and job.method not in CENSUS_METHODS]
    advance, checked = progress(statement, len(jobs)), []
    for job in jobs:
        checked.append(run_one(job, out))
        advance(1)
    return with_defaults(summarize(statement, checked), defaulted)


def _check_with_parts(remark: Finding, out: Path | None, progress: Progress) -> Summary:
    """It holds only if each check that it rests on holds, and each twin is refuted."""
    jobs = remark.builtin_jobs(full=False)
    advance, checked = progress(remark.id, len(jobs)), list[Checked]()
    for job in jobs:
        try:
            issued = certify(job)
        except InputError as error:  # The instance is ours, so the fault is the code's.
            return Summary(remark.id, REJECTED, None, f"{job.statement}: {error}", (), (), None, checked)
        checked.append(_kept(issued, out))
        advance(1)
    summaries = {name: summarize(name, checked) for name in remark.ids}
    own = summaries[remark.id]
    failing = [f"{name}: {s.verdict}" for name, s in summaries.items() if s.verdict != expected_verdict(name)]
    if own.verdict == HOLDS and failing:
        return Summary(remark.id, UNDECIDED, None, "; ".join(failing), (), own.uses, None, checked)
    assumptions = (text for name in (remark.id, *own.uses) for text in summaries[name].assumptions)
    return own._replace(assumptions=tuple(dict.fromkeys(assumptions)), certificates=checked)
