"""The certificate format, and the only place where a Verdict is made. See docs/certificates.md."""

import codecs
from pathlib import Path
from typing import NamedTuple

from verify.kernel import limits
from verify.kernel.certificates.checks import Evidence, Outcome
from verify.kernel.certificates.differences import require_same
from verify.kernel.certificates.judge import judge
from verify.kernel.certificates.kinds import find_check
from verify.kernel.certificates.reach import Reach, reach_of
from verify.kernel.errors import InputError, expect, require
from verify.kernel.numbers.reading import Json, fields, parse_json, shown

FORMAT = 1


class Verdict(NamedTuple):
    statement: str
    method: str
    verdict: str
    grade: str
    whole: bool
    scope: str
    figures: Json
    assumptions: tuple[str, ...]
    uses: tuple[str, ...]
    evidence: tuple[Evidence, ...]
    closest: Json | None = None
    reach: Reach = Reach()


def verdict_from(statement: str, method: str, data: Json, outcome: Outcome) -> Verdict:
    check = find_check(statement, method)
    verdict, scope, figures, assumptions, uses, evidence, closest, _ = outcome
    return Verdict(
        statement, method, verdict, check.grade, check.whole, scope, figures, assumptions, uses, evidence,
        closest, reach_of(check, data, outcome),
    )  # fmt: skip


def stated_result(outcome: Outcome) -> Json:
    """What a certificate must repeat."""
    return {"verdict": outcome.verdict, **outcome.figures}


def check(certificate: object, folder: Path | None = None) -> Verdict:
    """The verdict that the certificate supports. Raises InputError if it supports none."""
    version = certificate.get("format", FORMAT) if isinstance(certificate, dict) else FORMAT
    expect(
        type(version) is int and version == FORMAT, f"format {shown(version)} is not known to this release"
    )
    parts = fields(certificate, "format statement method instance witness", "certificate")
    statement, method, witness = parts["statement"], parts["method"], parts["witness"]
    require(isinstance(witness, dict) and "result" in witness, "the witness has no result")
    hints = {key: value for key, value in witness.items() if key != "result"}
    outcome = judge(statement, method, parts["instance"], hints, folder)
    require_same("result", witness["result"], stated_result(outcome))
    return verdict_from(statement, method, parts["instance"], outcome)


def read_bytes(path: Path) -> bytes:
    try:
        expect(not path.exists() or path.is_file() or path.is_fifo(), "this is not a file")
        with path.open("rb") as file:
            raw = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    expect(len(raw) <= limits.FILE_BYTES, f"the file is past the limit of {limits.FILE_BYTES:,} bytes")
    return raw


def read_text(path: Path) -> str:
    """A text file in UTF-8, or in the encoding that its byte-order mark names."""
    raw, encoding = read_bytes(path), "utf-8-sig"
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in raw[:2] and len(raw) % 2 == 0:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw[: error.start].count(b"\n") + 1
        raise InputError(f"line {line} is not Unicode text; save the file as UTF-8") from None


def check_file(path: Path) -> Verdict:
    return check(parse_json(read_text(path)), path.parent)
