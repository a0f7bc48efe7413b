"""Races of the local pool, made to happen."""

from concurrent.futures import ProcessPoolExecutor

import pytest

from verify.jobs.pool import LocalWorkers


@pytest.mark.parametrize("broken", [True, False])
def test_a_worker_that_dies_while_another_starts_costs_only_a_restart(monkeypatch, broken):
    submit, calls = ProcessPoolExecutor.submit, []

    def failing_once(pool, work):
        calls.append(work)
        if len(calls) > 1:
            return submit(pool, work)
        pool._broken = broken and "a worker died"
        raise ValueError("bad value(s) in fds_to_keep")

    monkeypatch.setattr(ProcessPoolExecutor, "submit", failing_once)
    with LocalWorkers(2) as workers:
        if broken:
            assert sorted(workers.results(abs, [-1, -2])) == [(0, 1), (1, 2)]
        else:
            with pytest.raises(ValueError, match="fds_to_keep"):
                list(workers.results(abs, [-1, -2]))
