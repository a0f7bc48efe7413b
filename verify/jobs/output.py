"""Writing files so that a reader sees the old one or the new one, never a part."""

import errno
import gzip
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, BinaryIO

CHECKPOINTS = ".checkpoints"
_DISK_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EROFS, errno.ESTALE)
_UNWRITTEN = "cannot be written: "


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """A failure names this file, where the system would name a draft or nothing."""
    try:
        yield
    except OSError as error:
        reason = str(error.strerror or error)
        if reason.startswith(_UNWRITTEN) or not (error.filename or error.errno in _DISK_FAULTS):
            raise  # It is about something else.
        raise OSError(error.errno, _UNWRITTEN + reason, str(path)) from None


def _has_ended(process: int) -> bool:
    if os.name != "posix":  # Windows itself refuses to delete a file that is in use.
        return True
    with suppress(PermissionError, OverflowError):
        try:
            os.kill(process, 0)
        except ProcessLookupError:
            return True
    return False


def _sweep_drafts(path: Path) -> None:
    """Deletes the drafts of this file that killed processes left."""
    prefix = f".{path.name}."
    with suppress(OSError):
        for name in os.listdir(path.parent):
            if name.startswith(prefix) and name.endswith(".tmp"):
                writer = name[len(prefix) : -len(".tmp")]
                if writer.isdecimal() and _has_ended(int(writer)):
                    path.with_name(name).unlink()


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    draft = path.parent / f".{path.name}.{os.getpid()}.tmp"
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        _sweep_drafts(path)
        try:
            with draft.open("wb") as file:
                yield file
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def write_file(path: Path, content: str | bytes) -> None:
    with replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


def write_checkpoint(path: Path, content: str | bytes) -> None:
    """Another command may clear its folder at this very moment, and that must not stop the work."""
    with suppress(FileNotFoundError, FileExistsError):
        return write_file(path, content)
    write_file(path, content)


def remove_empty(*folders: Path) -> None:
    with suppress(OSError):
        for folder in folders:
            folder.rmdir()


@contextmanager
def scratch_for(path: Path) -> Iterator[IO[bytes]]:
    """A file without a name, on the disk that `path` will be on. No kill can leave it behind."""
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryFile(dir=path.parent) as scratch:
            yield scratch


@contextmanager
def replacing_stream(path: Path) -> Iterator[gzip.GzipFile]:
    """A gzip file with no name or date inside, so that its bytes depend on its content alone."""
    with scratch_for(path) as scratch:
        with gzip.GzipFile("", "wb", 1, scratch, mtime=0) as stream:
            yield stream
        scratch.seek(0)
        with replacing(path) as file:
            shutil.copyfileobj(scratch, file)
