"""One way to run work: on this machine or on a Dask cluster."""

from collections.abc import Callable
from importlib.util import find_spec

from verify.jobs.cores import process_count
from verify.jobs.pool import Executor, LocalWorkers
from verify.kernel.errors import expect

# Announces a stage and its size, and returns the function that reports progress in it.
Progress = Callable[[str, int], Callable[[int], None]]


def silent(stage: str, size: int) -> Callable[[int], None]:
    return lambda amount: None


def cores() -> int:
    return process_count(None)


class Workers(LocalWorkers):
    """With one job and no scheduler, the work runs in this process."""

    def __init__(self, jobs: int | None = 1, scheduler: str | None = None) -> None:
        super().__init__(jobs)
        self.scheduler = scheduler

    def _runs_here(self) -> bool:
        return self.scheduler is None and super()._runs_here()

    def _open(self) -> Executor:
        if self.scheduler is None:
            return super()._open()
        expect(find_spec("distributed"), '--scheduler needs an extra: pip install "dask[distributed]"')
        from verify.jobs.cluster import connected

        return self._resources.enter_context(connected(self.scheduler))
