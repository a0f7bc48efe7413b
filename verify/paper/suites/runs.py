"""A run that goes on after a stop. Its checkpoints save the playing, and the kernel checks every round."""

import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from hashlib import sha256
from itertools import chain
from pathlib import Path
from time import monotonic

from verify.algorithms.learning.snapshots import restore, snapshot
from verify.jobs.issuing import Issued, issue, write_trace
from verify.jobs.job import Job
from verify.jobs.output import CHECKPOINTS, remove_empty, write_checkpoint
from verify.jobs.source import source_digests
from verify.jobs.workers import Progress
from verify.kernel.errors import InputError
from verify.kernel.numbers.reading import canonical, parse_json
from verify.paper.provers.run import blind_learner, play

# Seconds between checkpoints. The gap doubles from the first to the last, to keep the files few.
_FIRST_GAP, _LAST_GAP = 0.125, 1.0
_SEAL_BYTES = sha256().digest_size


class Run:
    """Each checkpoint holds a stretch of the trace and the learner after it, named by the rounds before it.

    Its seal binds it to that place, to the job and to our source. Without a right seal it is played again.
    """

    def __init__(self, job: Job, out: Path) -> None:
        self._job, self._out = job, out
        self._folder = out / CHECKPOINTS / "runs" / job.stem
        self._key = sha256(canonical([source_digests(), job.data]).encode()).digest()
        self.learner, self.resumed = blind_learner(job.data), 0

    def certify(self, progress: Progress) -> tuple[Issued, Path]:
        """The certificate, and where its trace is."""
        try:
            return self._attempt(progress)
        except InputError:
            if not self.resumed:
                raise
        self.discard_checkpoints()  # The fault may be theirs, and then it is no verdict on the run.
        self.learner, self.resumed = blind_learner(self._job.data), 0
        return self._attempt(progress)

    def discard_checkpoints(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
        remove_empty(*self._folder.parents[:2])

    def _attempt(self, progress: Progress) -> tuple[Issued, Path]:
        folder = self._job.folder(self._out)
        witness = write_trace(self._job, folder, chain.from_iterable(self._stretches(progress)))
        checked = progress("checking the trace", 1)
        issued = issue(self._job, witness, folder)
        checked(1)
        return issued, folder / witness["trace"]

    def _stretches(self, progress: Progress) -> Iterator[list[str]]:
        state = None
        while len(saved := self._load(self.resumed)) > 1:
            state, *lines = saved
            self.resumed += len(lines)
            yield lines
        if state is not None:
            restore(self.learner, parse_json(state))
        yield from self._played(progress("playing", self._job.data["rounds"] - self.resumed))

    def _played(self, advance: Callable[[int], None]) -> Iterator[list[str]]:
        rest, gap = play(self._job.data, self.learner), _FIRST_GAP
        while True:
            before, lines, due = self.learner.rounds, [], monotonic() + gap
            for line in rest:
                lines.append(line)
                if monotonic() >= due:
                    break
            if not lines:
                return
            self._store(before, lines)
            advance(len(lines))
            yield lines
            gap = min(2 * gap, _LAST_GAP)

    def _seal(self, before: int, packed: bytes) -> bytes:
        return sha256(self._key + f"{before}:".encode() + packed).digest()

    def _store(self, before: int, lines: list[str]) -> None:
        packed = zlib.compress(f"{canonical(snapshot(self.learner))}\n{''.join(lines)}".encode("ascii"), 1)
        write_checkpoint(self._folder / f"{before}.rounds", self._seal(before, packed) + packed)

    def _load(self, before: int) -> list[str]:
        """The learner's state and then the lines, or nothing."""
        with suppress(OSError, ValueError, zlib.error):
            content = (self._folder / f"{before}.rounds").read_bytes()
            if content[:_SEAL_BYTES] == self._seal(before, content[_SEAL_BYTES:]):
                return zlib.decompress(content[_SEAL_BYTES:]).decode("ascii").splitlines(keepends=True)
        return []
