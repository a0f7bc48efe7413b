"""One check on one instance, and the name of its certificate."""

import re
from pathlib import Path
from typing import NamedTuple

from verify.kernel.numbers.reading import Json


class Job(NamedTuple):
    statement: str
    method: str
    data: Json
    name: str = ""

    @property
    def stem(self) -> str:
        return file_name(f"{self.method}-{self.name}")

    def folder(self, out: Path) -> Path:
        return out / file_name(self.statement)

    def path(self, out: Path) -> Path:
        return self.folder(out) / f"{self.stem}.json"


def file_name(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9_.]+", "-", text).strip("-.")[:80] or "instance"
