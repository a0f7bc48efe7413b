"""From a witness to a certificate that the kernel has accepted, and from that to a file."""

from collections.abc import Iterator, Mapping
from hashlib import sha256
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from verify.jobs.job import Job, file_name
from verify.jobs.output import replacing_stream, write_file
from verify.kernel import limits
from verify.kernel.certificates.certificate import FORMAT, Verdict, stated_result, verdict_from
from verify.kernel.certificates.checks import Outcome
from verify.kernel.certificates.judge import judge
from verify.kernel.certificates.summary import Checked
from verify.kernel.numbers.reading import Json, canonical, parse_json

_ROUNDS_IN_A_CHUNK = 2000


class Issued(NamedTuple):
    job: Job
    text: str
    verdict: Verdict
    attachments: Mapping[str, bytes] = {}


def fingerprinted(job: Job) -> Job:
    """A name that differs between instances, so that one user's certificate never replaces another."""
    return job._replace(
        name=f"{file_name(job.name)[:40]}-{sha256(canonical(job.data).encode()).hexdigest()[:8]}"
    )


def certificate_text(statement: str, method: str, data: Json, hints: Json, outcome: Outcome) -> str:
    """The certificate for a witness that `judge` has accepted."""
    parts = {
        "format": FORMAT,
        "statement": statement,
        "method": method,
        "instance": data,
        "witness": {**hints, "result": stated_result(outcome)},
    }
    text = "{" + ",\n".join(f'"{key}":{canonical(value)}' for key, value in parts.items()) + "}\n"
    limits.at_most(len(text), limits.FILE_BYTES, "bytes in the certificate")
    return text


def issue(job: Job, witness: Json, folder: Path | None = None) -> Issued:
    """The kernel sees the instance and the witness just as a reader of the file would."""
    data, hints = parse_json(canonical(job.data)), parse_json(canonical(witness))
    outcome = judge(job.statement, job.method, data, hints, folder)
    text = certificate_text(job.statement, job.method, data, hints, outcome)
    return Issued(job, text, verdict_from(job.statement, job.method, data, outcome))


def write_trace(job: Job, folder: Path, lines: Iterator[str]) -> Json:
    """The witness of a run. Chunks of one size keep the packed bytes the same, wherever a run stopped."""
    name = f"{job.stem}.jsonl.gz"
    with replacing_stream(folder / name) as stream:
        while chunk := "".join(islice(lines, _ROUNDS_IN_A_CHUNK)):
            stream.write(chunk.encode("ascii"))
    return {"trace": name}


def save(issued: Issued, out: Path) -> Checked:
    folder = issued.job.folder(out)
    for name, content in issued.attachments.items():
        write_file(folder / name, content)
    path = issued.job.path(out)
    write_file(path, issued.text)
    return Checked(str(path), issued.job.statement, issued.verdict)
