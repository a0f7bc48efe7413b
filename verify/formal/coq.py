"""Running Coq's own programs in a folder of their own, and telling a refusal from a fault of the machine."""

import shutil
import signal
import subprocess
import threading
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from graphlib import TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory

INSTALL = (
    "On Debian or Ubuntu, install it with:\n"
    "  sudo apt-get install --no-install-recommends coq libcoq-coquelicot libcoq-mathcomp-ssreflect"
)
# Rocq 9 has one program, with a subcommand for each of Coq's.
_IN_ROCQ = {"coqc": "compile", "coqdep": "dep", "coqchk": "check", "coq_makefile": "makefile"}
_FULL = "the temporary folder is full; free some space, or set TMPDIR to another"
# Coq exits with 1 on these too, as it does on a wrong proof.
_FAULTS = {
    _FULL: ("No space left on device", "Disk quota exceeded", "File too large"),
    "Coq ran out of memory": ("Out of memory", "Stack overflow", "Not enough heap memory"),
    "Coq was interrupted": ("User interrupt",),
    "Coq found a compiled library that is damaged, or is not the one that it needs": (
        "inconsistent assumptions",
        "bad magic number",
        "bad version number",
        "corrupted",
        "matches several files",
    ),
    "the system refused Coq a file": ("System error", "Sys_error", "Unix_error"),
}
_ROOM = 2**22  # Bytes. With less than this left, a failure may be one to write, whatever it says.
_SHOWN = 2000
_ENDINGS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


class NoVerdict(Exception):
    """This machine or its Coq failed. That says nothing about the proofs."""


class CoqRefused(Exception):
    """One of Coq's programs ran to its end and refused its input. The message ends with what it said."""


Failure = CoqRefused | NoVerdict


def command(program: str) -> list[str]:
    """The words that start one of Coq's programs here."""
    return ["rocq", _IN_ROCQ[program]] if shutil.which("rocq") and not shutil.which("coqc") else [program]


class Workspace:
    """An empty folder, and the programs that run in it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._running: set[subprocess.Popen[str]] = set()
        self._stopped = False

    def write(self, files: Mapping[str, str]) -> None:
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text, encoding="utf-8")

    def stop(self) -> None:
        """Kills what runs, and whatever starts later. It takes no lock, so a signal handler may call it."""
        self._stopped = True
        for process in list(self._running):
            process.kill()

    def run(self, program: str, *arguments: str) -> str:
        """Its standard output."""
        name, *subcommand = command(program)
        if (path := shutil.which(name)) is None:
            raise NoVerdict(f"the proofs need Coq, and {name} is not on the PATH. {INSTALL}")
        with subprocess.Popen(
            [Path(path).absolute(), *subcommand, *arguments],
            cwd=self.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
        ) as process:
            self._running.add(process)
            if self._stopped:
                process.kill()
            output, errors = process.communicate()
            self._running.remove(process)
        if process.returncode == 0:
            return output
        said = (errors or output).strip()
        shown = " ".join([name, *subcommand, arguments[-1]]) + (f": {said[-_SHOWN:]}" if said else "")
        if fault := self._fault(process.returncode, said):
            raise NoVerdict(f"{fault}.\n{shown}")
        raise CoqRefused(shown)

    def _fault(self, code: int, said: str) -> str:
        """What went wrong with the machine, if anything did."""
        words = " ".join(said.split()).lower()
        for fault, signs in _FAULTS.items():
            if any(sign.lower() in words for sign in signs):
                return fault
        if code < 0:
            hint = ", as happens when memory runs out" if -code == signal.SIGKILL else ""
            return f"Coq was killed by signal {-code} ({signal.strsignal(-code)}){hint}"
        if shutil.disk_usage(self.folder).free < _ROOM:
            return _FULL
        return "" if code == 1 and said else f"Coq broke down, with the exit code {code}"

    def imports(self, options: Sequence[str], files: Sequence[str]) -> dict[str, list[str]]:
        """For each file, the others that it imports."""
        needs: dict[str, list[str]] = {name: [] for name in files}
        for rule in self.run("coqdep", *load_path(options), *files).splitlines():
            targets, _, sources = rule.partition(": ")
            own, *imported = (Path(word).with_suffix(".v").as_posix() for word in sources.split() or ["none"])
            if targets.partition(" ")[0].endswith(".vo") and own in needs:
                needs[own] = [name for name in imported if name in needs]
        return needs

    def build(
        self,
        compile_file: Callable[[str], None],
        imports: Mapping[str, Sequence[str]],
        jobs: int,
        advance: Callable[[int], None],
        may_fail: Collection[str] = (),
    ) -> dict[str, Failure]:
        """Compiles each file after those that it imports, several at a time.

        A failure ends the build, unless the file is one of `may_fail`, which no other may import.
        """
        failures: dict[str, Failure] = {}
        order = TopologicalSorter(imports)
        order.prepare()
        running: dict[Future[None], str] = {}
        pool = ThreadPoolExecutor(jobs)
        try:
            while order.is_active():
                for name in order.get_ready():
                    running[pool.submit(compile_file, name)] = name
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    name = running.pop(future)
                    try:
                        future.result()
                    except (CoqRefused, NoVerdict) as failure:
                        if name not in may_fail or self._stopped:
                            raise
                        failures[name] = failure
                    order.done(name)
                    advance(1)
        except BaseException:
            self.stop()
            raise
        finally:
            pool.shutdown(cancel_futures=True)
        return failures


def load_path(options: Sequence[str]) -> list[str]:
    at = options.index("-Q")
    return list(options[at : at + 3])


@contextmanager
def _endings_put_off(meanwhile: Callable[[], None]) -> Iterator[None]:
    """A signal to end the program calls `meanwhile`, and has its usual effect only after the block."""
    received: list[int] = []

    def note(number: int, _frame: object) -> None:
        received.append(number)
        meanwhile()

    endings = _ENDINGS if threading.current_thread() is threading.main_thread() else []
    usual = {n: signal.signal(n, note) for n in endings if signal.getsignal(n) not in (signal.SIG_IGN, None)}
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])


@contextmanager
def workspace() -> Iterator[Workspace]:
    """However the block ends, short of SIGKILL, it leaves no Coq running and no folder behind."""
    space = Workspace(Path())
    with _endings_put_off(space.stop):
        try:
            with TemporaryDirectory(prefix="verify-formal-") as scratch:
                space.folder = Path(scratch)
                yield space
        except OSError as error:
            full = error.strerror in _FAULTS[_FULL]
            raise NoVerdict(f"{_FULL if full else 'Coq cannot be run'} ({error})") from None
