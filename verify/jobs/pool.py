"""Worker processes on this machine, which end with their parent and are replaced if they die."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from itertools import islice
from types import ModuleType
from typing import Any, Protocol, Self, TypeVar

from verify.jobs.cores import process_count
from verify.kernel.errors import InputError

T = TypeVar("T")
R = TypeVar("R")

_RESTARTS = 3
_IN_FLIGHT = 256
_OBJECTS_BETWEEN_COLLECTIONS = 20_000  # Exact arithmetic makes many objects, and hardly any cycles.
_SECONDS_BETWEEN_LOOKS = 1
_ONE_AT_A_TIME = threading.Lock()


class Executor(Protocol):
    def submit(self, work: Callable[[], Any]) -> Future[Any]: ...

    def result(self, future: Future[Any]) -> Any: ...

    def watch(self) -> None:
        """Called while no work finishes. It raises an error if none ever will."""


def _serve_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker that starts in here inherits the hold, so Ctrl-C cannot hit it while it loads."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _main_hidden() -> Iterator[None]:
    """A worker that starts in here does not run the caller's script again. No task needs it."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _alone(task: Callable[[T], R], item: T) -> R:
    """The precision of ball arithmetic is global to a process, and a Dask worker may have threads."""
    with _ONE_AT_A_TIME:
        return task(item)


class _Pool:
    def __init__(self, jobs: int) -> None:
        self._pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _serve_parent)
        self._others = set(multiprocessing.active_children())

    def submit(self, work: Callable[[], Any]) -> Future[Any]:
        with _interrupts_held(), _main_hidden():
            try:
                return self._pool.submit(work)
            except (OSError, ValueError):
                # A worker's death closes the pipes that a new one is being given. The pool then says so.
                self._pool.submit(int)
                raise

    def result(self, future: Future[Any]) -> Any:
        return future.result()

    def watch(self) -> None:
        """A pool reports a dead worker by itself."""

    def close(self) -> None:
        for worker in set(multiprocessing.active_children()) - self._others:
            worker.kill()
        self._pool.shutdown(cancel_futures=True)


class LocalWorkers:
    """With one job, the work runs in this process."""

    def __init__(self, jobs: int | None = 1) -> None:
        self.jobs = process_count(jobs)
        self._executor: Executor | None = None
        self._resources = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self._resources.close()

    def _open(self) -> Executor:
        return self._resources.enter_context(closing(_Pool(self.jobs)))

    def _runs_here(self) -> bool:
        return self.jobs == 1

    def results(self, task: Callable[[T], R], inputs: Iterable[T]) -> Iterator[tuple[int, R]]:
        """(position, result) for each input, as they finish. Work lost with a worker is run again."""
        waiting = enumerate(inputs)
        if self._runs_here():
            yield from ((position, task(item)) for position, item in waiting)
            return
        unfinished: dict[int, T] = {}
        for _ in range(_RESTARTS + 1):
            try:
                yield from self._drain(task, waiting, unfinished)
                return
            except BrokenProcessPool:
                self._resources.close()
                self._executor = None
        raise InputError("worker processes keep dying, perhaps for lack of memory; try --jobs 1")

    def _drain(
        self, task: Callable[[T], R], waiting: Iterator[tuple[int, T]], unfinished: dict[int, T]
    ) -> Iterator[tuple[int, R]]:
        executor = self._executor = self._executor or self._open()
        running: dict[Future[Any], int] = {}
        while True:
            unfinished.update(islice(waiting, max(_IN_FLIGHT, 4 * self.jobs) - len(unfinished)))
            for position in sorted(unfinished.keys() - running.values()):
                running[executor.submit(partial(_alone, task, unfinished[position]))] = position
            if not running:
                return
            done = wait(running, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED).done
            if not done:
                executor.watch()
            for future in done:
                result, position = executor.result(future), running.pop(future)
                del unfinished[position]
                yield position, result
