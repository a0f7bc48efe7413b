"""Finding the certificates in files and folders, and handing each to the kernel."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from verify.jobs.saved_output import is_saved_output
from verify.kernel.certificates.certificate import check_file, read_text
from verify.kernel.certificates.summary import Checked
from verify.kernel.errors import InputError, MissingExtra, expect

SAVED_OUTPUT = "this is saved output of --json, and no certificate"


def _below(folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Every .json file, also through links. What cannot be looked into is refused, never skipped."""
    if folder.resolve() in seen:
        return
    seen.add(folder.resolve())
    try:
        entries = sorted(folder.iterdir(), key=lambda entry: (entry.is_symlink(), entry))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None
    for entry in entries:
        if entry.is_dir():
            yield from _below(entry, seen)
        elif entry.suffix.lower() == ".json":
            expect(not entry.is_fifo(), f"{entry}: this is a pipe; name it by itself to read it")
            yield entry
        else:
            expect(entry.exists() or not entry.is_symlink(), f"{entry}: this link leads nowhere")


def certificate_paths(paths: Iterable[Path]) -> list[Path]:
    """The named files, and every .json file below the named folders, each once."""
    found: dict[Path, Path] = {}
    for path in paths:
        expect(path.exists(), f"{path}: there is no such file or folder")
        listed = sorted(_below(path, set())) if path.is_dir() else [path]
        expect(listed, f"{path}: the folder holds no certificate")
        for file in listed:
            found.setdefault(file.parent.resolve() / file.name, file)
    return list(found.values())


def without_saved_output(files: list[Path]) -> tuple[list[Path], list[Path]]:
    """The files to check, and those that hold the output of `--json`. The caller must name the latter."""
    saved = [file for file in files if is_saved_output(file)]
    kept = [file for file in files if file not in saved]
    expect(kept, f"{files[0]}: {SAVED_OUTPUT}")
    return kept, saved


def check_path(path: Path) -> Checked:
    try:
        verdict = check_file(path)
    except MissingExtra:
        raise
    except InputError as error:
        return Checked(str(path), _claimed_statement(path), None, str(error))
    return Checked(str(path), verdict.statement, verdict)


def _claimed_statement(path: Path) -> str:
    """Which statement a rejection counts against, as far as a damaged file tells."""
    with suppress(InputError):
        if path.is_file() and (match := re.search(r'"statement"\s*:\s*"([\w.:-]{1,40})"', read_text(path))):
            return match[1]
    return path.parent.name.replace("alg-", "alg:")
