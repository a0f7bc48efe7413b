"""Which code is running, so that work done by other code can be told apart."""

from functools import cache
from hashlib import sha256
from pathlib import Path

import flint

_SOURCES = (".py", ".txt", ".json")


@cache
def source_digests() -> dict[str, str]:
    """A digest of each source and data file, with line endings aside, and python-flint's series."""
    root = Path(__file__).parents[1]
    digests = {
        path.relative_to(root).as_posix(): sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
        for path in root.rglob("*")
        if path.suffix in _SOURCES and not path.name.startswith(".")
    }
    return {**digests, "python-flint": ".".join(flint.__version__.split(".")[:2])}
