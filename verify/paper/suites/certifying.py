"""One job of the paper: find its witness, and have the kernel judge it."""

from pathlib import Path
from tempfile import TemporaryDirectory

from verify.jobs.issuing import Issued, issue, write_trace
from verify.jobs.job import Job
from verify.kernel.certificates.kinds import find_check
from verify.paper.index import find_witness
from verify.paper.provers.replay import REPLAY, recorded_play
from verify.paper.provers.run import blind_learner, play


def certify(job: Job) -> Issued:
    if "trace" not in find_check(job.statement, job.method).witness_keys.known:
        return issue(job, find_witness(job.statement, job.method, job.data))
    with TemporaryDirectory() as scratch:  # A worker may not share the caller's disk.
        lines = recorded_play(job.data) if job.method == REPLAY else play(job.data, blind_learner(job.data))
        witness = write_trace(job, Path(scratch), lines)
        witness |= find_witness(job.statement, job.method, job.data)
        trace = {witness["trace"]: (Path(scratch) / witness["trace"]).read_bytes()}
        return issue(job, witness, Path(scratch))._replace(attachments=trace)
