"""A Dask cluster. A worker's verdict counts only if its source is ours, and no fault there is silent."""

import logging
import os
import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any

import cloudpickle
from distributed import Client, KilledWorker

from verify.jobs.source import source_digests
from verify.kernel.errors import InputError, expect
from verify.kernel.numbers.reading import shown

_PATIENCE, _DEFAULT_PATIENCE = "VERIFY_WAIT_FOR_WORKERS", "20"
_SECONDS_TO_CONNECT, _SECONDS_TO_ANSWER, _SECONDS_TO_CLOSE = 10, 60, 2
_LOUD = ("distributed", "tornado", "asyncio")

# The worker's address, its digests or why it cannot import us, and the result.
Answer = tuple[str, dict[str, str] | str | None, Any]


def _guard() -> Callable[..., Answer]:
    """An inner function travels by value, so it also runs where we are not installed."""

    def guarded(ours: dict[str, str], work: bytes | None, dask_worker: Any = None) -> Answer:
        from distributed import get_worker

        address = (dask_worker or get_worker()).address
        try:
            try:
                from verify.jobs.source import source_digests as theirs
            except ModuleNotFoundError as error:
                if not str(error.name).startswith("verify."):  # Else it is an older release.
                    raise
                return address, {}, None
            if theirs() != ours:
                return address, theirs(), None
            call = work and pickle.loads(work)
        except Exception as error:
            return address, f"{type(error).__name__}: {error}", None
        return address, None, call() if call else None

    return guarded


def _accepted(answer: Answer) -> Any:
    address, fault, result = answer
    if fault is None:
        return result
    if isinstance(fault, str):
        problem = f"cannot import verify ({fault})"
    else:
        names = sorted({name for name, _ in fault.items() ^ source_digests().items()})
        listed = ", ".join(names[:3]) + f" and {len(names) - 3} more" * (len(names) > 3)
        problem = f"has different source code from ours ({listed if fault else 'another release'})"
    raise InputError(f"the Dask worker {address} {problem}; install this same code there, and restart it")


@contextmanager
def _quiet_logs() -> Iterator[None]:
    """Dask logs tracebacks for faults that we report in one line."""
    loggers = [logging.getLogger(name) for name in (*_LOUD, "distributed.client", "tornado.application")]
    levels = [logger.level for logger in loggers]
    for logger in loggers:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)


class Cluster:
    def __init__(self, client: Client, address: str, patience: int) -> None:
        self._client, self._address, self._patience = client, address, patience
        self._executor, self._guarded = client.get_executor(pure=False), _guard()
        self._empty_since: float | None = None

    @contextmanager
    def _reachable(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise self._lost() from None

    def _lost(self) -> InputError:
        return InputError(
            f"the Dask scheduler at {self._address} has gone, or has dropped our work; "
            "run the same command again once it is back"
        )

    def vet_workers(self) -> None:
        """Before any work is done. Each task asks again, since a worker can join at any time."""
        with self._reachable():
            answers = self._client.run(self._guarded, source_digests(), None, on_error="ignore")
        for answer in answers.values():
            _accepted(answer)

    def submit(self, work: Callable[[], Any]) -> Future[Answer]:
        with self._reachable():
            future: Future[Answer] = self._executor.submit(
                self._guarded, source_digests(), cloudpickle.dumps(work)
            )
        return future

    def result(self, future: Future[Answer]) -> Any:
        try:
            return _accepted(future.result())
        except KilledWorker:
            raise InputError("Dask workers keep dying on one task, perhaps for lack of memory") from None
        except (CancelledError, ConnectionError):
            raise self._lost() from None

    def watch(self) -> None:
        """To be called while nothing finishes. Dask by itself would wait for ever."""
        if self._client.status != "running":
            raise self._lost()
        with self._reachable():
            workers = self._client.nthreads(callback_timeout=_SECONDS_TO_ANSWER)
        problem = f"the Dask scheduler at {self._address} has no workers"
        if workers:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = monotonic()
            logging.getLogger("verify").warning(f"{problem}; waiting {self._patience} s for one")
        else:
            remedy = f"start one with `dask worker {self._address}`, or set {_PATIENCE} to more seconds"
            expect(monotonic() - self._empty_since < self._patience, f"{problem}; {remedy}")


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    patience = os.environ.get(_PATIENCE, _DEFAULT_PATIENCE)
    expect(patience.isdecimal(), f"{_PATIENCE}: {shown(patience)} is not a whole number of seconds")
    with _quiet_logs():
        try:
            client = Client(address, timeout=_SECONDS_TO_CONNECT)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            cluster = Cluster(client, address, int(patience))
            cluster.vet_workers()
            yield cluster
        finally:
            with suppress(Exception):  # There may be nobody left to take leave of.
                client.close(timeout=_SECONDS_TO_CLOSE)
