"""Telling saved `--json` output from certificates. A file in any doubt is taken for a certificate."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

from verify.kernel.certificates.certificate import read_text
from verify.kernel.errors import InputError
from verify.kernel.numbers.reading import parse_json

_CERTIFICATE_START = b'{"format":1,\n"statement"'
_CERTIFICATE_KEYS = frozenset({"method", "instance", "witness"})
# What each command prints has all the keys of one of these.
_OUTPUT_KEYS = (
    "statement verdict grade scope certificates",
    "accepted rejected results",
    "accepted rejected report",
    "statements findings",
    "statements axioms",
    "matroids pairs results",
    "matroids file",
    "type n rank labels",
    "base value",
    "error",
)


def _is_output(text: str) -> bool:
    with suppress(InputError):
        found = parse_json(text)
        if isinstance(found, dict) and _CERTIFICATE_KEYS.isdisjoint(found):
            return any(found.keys() >= set(keys.split()) for keys in _OUTPUT_KEYS)
    return False


def _is_being_printed_to(path: Path) -> bool:
    """The shell empties the file before we start."""
    with suppress(OSError, ValueError, AttributeError):
        status = path.stat()
        return status.st_size == 0 and os.path.samestat(status, os.fstat(sys.stdout.fileno()))
    return False


def is_saved_output(path: Path) -> bool:
    """One object; or one to a line, as `>>` leaves them, perhaps among the messages of standard error."""
    with suppress(OSError, InputError):
        if not path.is_file():
            return False
        with path.open("rb") as file:
            if file.read(len(_CERTIFICATE_START)) == _CERTIFICATE_START:
                return False
        text = read_text(path)
        if _is_being_printed_to(path) or _is_output(text):
            return True
        objects = [line for line in text.splitlines() if re.search(r'"\s*:', line)]
        return bool(objects) and all(map(_is_output, objects))
    return False
