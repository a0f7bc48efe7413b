"""The main job: every statement, twin and finding."""

from collections.abc import Callable, Sequence
from pathlib import Path

from verify.jobs.issuing import Issued, save
from verify.jobs.job import Job
from verify.jobs.workers import Progress, Workers
from verify.kernel.certificates.summary import Checked
from verify.kernel.errors import InputError
from verify.paper.index import builtin_jobs
from verify.paper.suites.census import CENSUS_METHODS, census_data, lemma_census, sliced_census
from verify.paper.suites.certifying import certify

# Work for this process, once the workers have theirs.
Meanwhile = Callable[[], object] | None


def _portable(job: Job) -> Issued | str:
    """The certificate, or why there is none. The instance is ours, so any fault is the code's."""
    try:
        issued = certify(job)
    except InputError as error:
        return str(error)
    # Polynomials do not cross between processes, so the evidence stays behind.
    return issued._replace(verdict=issued.verdict._replace(evidence=()))


def run_jobs(
    jobs: Sequence[Job], out: Path, workers: Workers, progress: Progress, meanwhile: Meanwhile = None
) -> list[Checked]:
    advance, checked = progress("certificates", len(jobs)), dict[int, Checked]()
    for position, issued in workers.results(_portable, jobs):
        if meanwhile and not checked:
            meanwhile()
        job = jobs[position]
        checked[position] = (
            Checked(str(job.path(out)), job.statement, None, issued)
            if isinstance(issued, str)
            else save(issued, out)
        )
        advance(1)
    return [checked[position] for position in range(len(jobs))]


def run_paper(
    full: bool, out: Path, workers: Workers, progress: Progress, meanwhile: Meanwhile = None
) -> list[Checked]:
    jobs = builtin_jobs(full)
    sliced_up_to = max(job.data["elements"] for job in jobs if job.method == "sliced")
    census_data(sliced_up_to)  # Asks for a missing extra before any work is done.
    single = [job for job in jobs if job.method not in CENSUS_METHODS]
    checked = run_jobs(single, out, workers, progress, meanwhile)
    checked += sliced_census(sliced_up_to, out, workers, progress)
    for job in jobs:
        if job.method == "census":
            checked.append(lemma_census(job.statement, job.data["elements"], out, workers, progress)[0])
    return sorted(checked, key=lambda entry: Path(entry.path))
