"""Checking many certificates on several cores, with the results of checking them one by one."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from time import monotonic

from flint import fmpq, fmpq_poly

from verify.jobs.folders import check_path
from verify.kernel.certificates.summary import Checked

_SECONDS_TO_START_WORKERS = 0.25
_SMALL_BYTES = 100_000


def _looks_quick(file: Path) -> bool:
    """Small, and with no trace or stream of witnesses beside it."""
    with suppress(OSError):
        return file.stat().st_size <= _SMALL_BYTES and not file.with_suffix(".jsonl.gz").exists()
    return True


def _identity(file: Path) -> tuple[int, int] | None:
    """That of an ordinary file. A name like /dev/stdin means another file in each process."""
    with suppress(OSError):
        if file.is_file():
            status = file.stat()
            return status.st_dev, status.st_ino
    return None


def _check_in_worker(task: tuple[Path, tuple[int, int] | None]) -> Checked | None:
    """None if the worker does not see the file that its parent does."""
    _let_polynomials_cross()
    file, identity = task
    return check_path(file) if identity and identity == _identity(file) else None


def _polynomial(coefficients: list[fmpq]) -> fmpq_poly:
    return fmpq_poly(coefficients)


def _let_polynomials_cross() -> None:
    """A verdict's evidence holds some, and python-flint does not pickle them."""
    from multiprocessing.reduction import ForkingPickler

    ForkingPickler.register(fmpq_poly, lambda p: (_polynomial, (p.coeffs(),)))


def _on_workers(files: Sequence[Path], jobs: int | None) -> Iterator[Checked]:
    from verify.jobs.pool import LocalWorkers

    with LocalWorkers(jobs) as workers:
        for position, checked in workers.results(_check_in_worker, [(f, _identity(f)) for f in files]):
            yield checked or check_path(files[position])


def _as_they_finish(files: Sequence[Path], jobs: int | None) -> Generator[Checked, None, None]:
    """Unless workers were asked for, a few quick files are done before any could have started."""
    deadline, left = monotonic() + _SECONDS_TO_START_WORKERS, []
    for file in files:
        if jobs is None and monotonic() < deadline and _looks_quick(file):
            yield check_path(file)
        else:
            left.append(file)
    yield from map(check_path, left) if jobs == 1 or len(left) < 2 else _on_workers(left, jobs)


def check_files(files: Sequence[Path], jobs: int | None, advance: Callable[[int], None]) -> list[Checked]:
    """A result for each of these different files, in their order. By default every core works."""
    by_path = {}
    with closing(_as_they_finish(files, jobs)) as finishing:
        for checked in finishing:
            by_path[checked.path] = checked
            advance(1)
    return [by_path[str(file)] for file in files]
