"""Every small matroid, and the first of them that fails a caller's test. The kernel checks none of this."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from verify.api.callbacks import is_truth_value, kind_of
from verify.api.caller_state import Parcel, parcel
from verify.api.matroid import Matroid
from verify.api.values import plain, warn
from verify.api.verdicts import Result
from verify.instances.generator import shipped
from verify.jobs.workers import Workers
from verify.kernel import limits
from verify.kernel.errors import InputError, expect
from verify.kernel.methods.slices import revlex_spec
from verify.kernel.numbers.reading import Json, integer, shown
from verify.kernel.objects.matroid_lists import LISTED_UP_TO, database_lines
from verify.kernel.verdicts import HOLDS, REFUTED

Test = Callable[[Matroid], object]

_SMALLEST_BATCH, _BATCHES_IN_A_BLOCK = 8, 200


class _Batch(NamedTuple):
    n: int
    k: int
    lines: Sequence[str]

    def specs(self) -> list[Json]:
        return [revlex_spec(self.n, self.k, line) for line in self.lines]


class _Stop(NamedTuple):
    """The first matroid of a batch on which the test was not true; and, unless it was false, why."""

    spec: Json
    problem: str | None


class _OnlyHere(Exception):
    """No worker can run the test. Unless the caller asked for workers, it then runs in this process."""


class _OtherState(Exception):
    """A worker may answer otherwise than this process, which then runs the test itself."""


def _batches(max_n: object, rank: object = None) -> list[_Batch]:
    most = integer(plain(max_n), "max_n", 1, limits.CENSUS_ELEMENTS)
    wanted = None if rank is None else integer(plain(rank), "rank", 0, limits.ELEMENTS)
    listed, found = shipped(min(most, LISTED_UP_TO)), []
    blocks = [(n, k) for n in range(1, most + 1) for k in range(n + 1) if wanted in (None, k)]
    for n, k in blocks:
        lines = listed[n - 1][k] if n <= LISTED_UP_TO else database_lines(n, k)
        size = max(_SMALLEST_BATCH, len(lines) // _BATCHES_IN_A_BLOCK)
        found += [_Batch(n, k, lines[start : start + size]) for start in range(0, len(lines), size)]
    return found


def matroids(max_n: int, rank: int | None = None) -> Iterator[Matroid]:
    """Every matroid on 1 to `max_n` elements, up to isomorphism, by size and then by rank."""
    return (Matroid(spec) for batch in _batches(max_n, rank) for spec in batch.specs())


def _truth(answer: Any) -> bool:
    """A forgotten `return` or `all` must pass neither for a counterexample nor for a success."""
    if isinstance(answer, Result):
        problem = f"the test returned the verdict {answer.verdict!r}, which is neither true nor false"
        expect(answer.verdict in (HOLDS, REFUTED), problem)
    elif not is_truth_value(answer):
        raise InputError(f"the test must return True or False, and it returned {kind_of(answer)}")
    return bool(answer)


def _passes(test: Test, spec: Json) -> bool:
    try:
        return _truth(test(Matroid(spec)))
    except Exception as error:
        error.add_note(f"search was testing verify.Matroid({spec})")
        raise


def _first_stop(sent: Parcel, batch: _Batch) -> tuple[_Stop | None, list[str]]:
    """An exception comes back as text, since it need not survive pickling."""
    specs = batch.specs()
    spec, stop = specs[0], None
    try:
        with sent.opened() as test:
            for spec in specs:
                if not _passes(test, spec):
                    stop = _Stop(spec, None)
                    break
    except BaseException as error:
        stop = _Stop(spec, f"{type(error).__name__}: {error}")
    return stop, sent.imported_afresh()


def _earliest(sent: Parcel, batches: Sequence[_Batch], workers: Workers) -> _Stop | None:
    """Batches finish in any order, and one counts only when all before it have passed."""
    finished: dict[int, _Stop | None] = {}
    passed, warned = 0, False
    for position, (stop, afresh) in workers.results(partial(_first_stop, sent), batches):
        if afresh and not warned:
            doubt = (
                f"a worker imports {shown(afresh[0])} afresh, and does not see what has changed in it here"
            )
            if workers.scheduler is None:
                raise _OtherState(doubt)
            warn(doubt)  # Work for a cluster may be too much for this process.
            warned = True
        finished[position] = stop
        while passed in finished:
            if first := finished.pop(passed):
                return first
            passed += 1
    return None


def _here(test: Test, batches: Sequence[_Batch]) -> Matroid | None:
    for spec in (spec for batch in batches for spec in batch.specs()):
        if not _passes(test, spec):
            return Matroid(spec)
    return None


def _elsewhere(test: Test, batches: Sequence[_Batch], workers: Workers) -> Matroid | None:
    try:
        sent = parcel(test)
    except Exception as error:
        raise _OnlyHere(
            f"the test cannot be sent to a worker ({error}); make or import that inside the test"
        ) from None
    with workers:
        stop = _earliest(sent, batches, workers)
    if stop and stop.problem:
        _passes(test, stop.spec)  # Raises the caller's own exception here, with its traceback.
        raise _OnlyHere(
            f"on verify.Matroid({stop.spec}) the test runs here and fails on a worker ({stop.problem}); "
            "install what it needs there"
        )
    if stop and _passes(test, stop.spec):
        raise _OtherState(f"on verify.Matroid({stop.spec}) the test is false on a worker and true here")
    return Matroid(stop.spec) if stop else None


def search(
    test: Test, max_n: int, *, jobs: int | None = None, scheduler: str | None = None
) -> Matroid | None:
    """The first of `matroids(max_n)` for which the test is false, or None. It has no certificate.

    The work goes to `jobs` processes, by default one for each core, or to the Dask scheduler at that
    address. If the test raises before it is false, so does the search, whichever of them ran it.
    """
    expect(callable(test), f"test: expected a function of a matroid, not {shown(test)}")
    expect(isinstance(scheduler, str | None), f"scheduler: expected its address, not {shown(scheduler)}")
    batches = _batches(max_n)
    workers = Workers(None if jobs is None else integer(plain(jobs), "jobs", 1, 1000), scheduler)
    if jobs is not None and scheduler is not None:
        warn("jobs is ignored, since the scheduler has its own workers")
    if workers.jobs > 1 or scheduler is not None:
        try:
            return _elsewhere(test, batches, workers)
        except _OnlyHere as problem:
            if (jobs, scheduler) != (None, None):
                raise InputError(f"{problem}, or run it here, with jobs=1") from None
        except _OtherState as doubt:
            if (jobs, scheduler) != (None, None):
                warn(f"{doubt}, so the search runs in this process")
    return _here(test, batches)
