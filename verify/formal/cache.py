"""Compiled files of ours, kept between runs. Whatever is wrong with one, it is only built again."""

import os
import re
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from tempfile import NamedTemporaryFile

from platformdirs import user_cache_path

from verify.formal import coq, versions

_SEAL_BYTES = 64
_MOST_BYTES = 2**28  # Far more than any file of ours.
_KEPT_SECONDS = 30 * 24 * 3600  # After its last use.
_ENTRY = re.compile(r"[0-9a-f]{64}\.(vo|\w+\.tmp)")


def users_folder() -> Path | None:
    """A relative path could lie in a folder under review."""
    with suppress(RuntimeError, OSError):
        if (folder := user_cache_path("matroid-verify", appauthor=False) / "coq").is_absolute():
            return folder
    return None


def _digest(parts: Iterable[str | bytes]) -> str:
    hashed = (sha256(part.encode() if isinstance(part, str) else part).digest() for part in parts)
    return sha256(b"".join(hashed)).hexdigest()


def _is_private(folder: Path) -> bool:
    status = folder.stat()
    return os.name != "posix" or (status.st_uid == os.getuid() and not status.st_mode & 0o022)


class Cache:
    """An entry is named by its key, and holds a seal and then the compiled file.

    The seal covers the key, the file, and the very bytes of the imports that it was compiled against, since
    Coq refuses it beside any others. It finds damage and mixed runs. It cannot find a forgery, so a folder
    that others can write to is not read.
    """

    def __init__(self, folder: Path | None, reading: bool = True) -> None:
        self.folder, self.reading = folder, reading
        self.taken: list[str] = []

    def read(self, key: str, imported: Sequence[str]) -> bytes | None:
        with suppress(OSError):
            if self.folder and self.reading and _is_private(self.folder):
                path = self.folder / f"{key}.vo"
                entry = path.read_bytes() if path.is_file() and path.stat().st_size <= _MOST_BYTES else b""
                seal, compiled = entry[:_SEAL_BYTES], entry[_SEAL_BYTES:]
                if seal == _digest([key, *imported, compiled]).encode():
                    with suppress(OSError):
                        os.utime(path)
                    return compiled
        return None

    def write(self, key: str, imported: Sequence[str], compiled: bytes) -> None:
        if self.folder is None:
            return
        with suppress(OSError):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with NamedTemporaryFile(dir=self.folder, prefix=f"{key}.", suffix=".tmp", delete=False) as draft:
                try:
                    draft.write(_digest([key, *imported, compiled]).encode() + compiled)
                    draft.close()
                    os.replace(draft.name, self.folder / f"{key}.vo")
                finally:
                    Path(draft.name).unlink(missing_ok=True)

    def sweep(self) -> None:
        """Deletes what earlier releases and killed runs left."""
        with suppress(OSError):
            for path in self.folder.iterdir() if self.folder else ():
                with suppress(OSError):
                    if _ENTRY.fullmatch(path.name) and path.stat().st_mtime < time.time() - _KEPT_SECONDS:
                        path.unlink()


class Compiler:
    """Compiles a file whose imports are done. One of `ours` comes from the cache if it can, or goes there."""

    def __init__(
        self,
        space: coq.Workspace,
        options: Sequence[str],
        imports: Mapping[str, Sequence[str]],
        ours: Mapping[str, str],
        cache: Cache,
    ) -> None:
        self.space, self.options, self.imports, self.cache = space, options, imports, cache
        self.ours = ours if cache.folder else {}
        self._setting = _digest([versions.fingerprint(space), *options]) if self.ours else ""
        self._keys: dict[str, str] = {}
        self._compiled: dict[str, str] = {}  # The digest of each.

    def __call__(self, name: str) -> None:
        if name not in self.ours:
            self.space.run("coqc", "-q", *self.options, name)
            return
        imports, target = sorted(self.imports[name]), (self.space.folder / name).with_suffix(".vo")
        key = _digest([self._setting, name, self.ours[name], *(self._keys[each] for each in imports)])
        imported = [self._compiled[each] for each in imports]
        if (compiled := self.cache.read(key, imported)) is not None:
            target.write_bytes(compiled)
            self.cache.taken.append(name)
        else:
            self.space.run("coqc", "-q", *self.options, name)
            compiled = target.read_bytes()
            self.cache.write(key, imported, compiled)
        self._keys[name], self._compiled[name] = key, _digest([compiled])
