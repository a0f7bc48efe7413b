"""Faults of a Dask cluster, with a real scheduler and real workers on this machine's loopback address."""

import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from distributed import Client

from tests.support import ROOT

CENSUS = ["census", "--max-n", "7", "--lemma", "4.3"]
LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def _until(condition, *running):
    while not condition():
        assert all(process.poll() is None for process in running)
        time.sleep(0.01)


class Local:
    def __init__(self, folder, stack):
        self.folder, self.stack, file = folder, stack, folder / "scheduler"
        self.scheduler = self._start("dask", "scheduler", *LOCAL, "--port", "0", "--scheduler-file", file)
        _until(lambda: file.exists() and file.read_text().rstrip().endswith("}"), self.scheduler)
        self.address = json.loads(file.read_text())["address"]

    def _start(self, *arguments, path=ROOT, output=subprocess.DEVNULL, **variables):
        process = subprocess.Popen(
            [sys.executable, "-m", *map(str, arguments)],
            cwd=self.folder,
            env={**os.environ, "PYTHONPATH": str(path), "TMPDIR": str(self.folder), **variables},
            stdout=output,
            stderr=output,
            text=True,
        )
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def worker(self, path=ROOT):
        with Client(self.address) as client:
            known = client.nthreads().keys()
            options = [*LOCAL, "--no-nanny", "--nthreads", "1"]
            worker = self._start("dask", "worker", self.address, *options, path=path)
            _until(lambda: client.nthreads().keys() - known, worker)
        return worker

    def census(self, patience):
        arguments = ["verify", *CENSUS, "--scheduler", self.address]
        return self._start(*arguments, output=subprocess.PIPE, VERIFY_WAIT_FOR_WORKERS=str(patience))

    def under_way(self, census):
        known = set(self.folder.rglob("*.shard"))
        _until(lambda: set(self.folder.rglob("*.shard")) - known, census)

    def copy(self, name):
        shutil.copytree(ROOT / "verify", self.folder / name / "verify")
        return self.folder / name


@pytest.fixture
def local(tmp_path):
    with ExitStack() as stack:
        yield Local(tmp_path, stack)


def _refusal(census):
    out, err = census.communicate(timeout=120)
    assert (census.returncode, out) == (2, "") and "Traceback" not in err, err
    return err.splitlines()[-1]


def test_a_worker_with_other_code_is_refused_even_if_it_joins_late(local):
    other = local.copy("other")
    with (other / "verify/kernel/objects/flows.py").open("a") as file:
        file.write("# One more line.\n")
    census = local.census(patience=600)
    assert any("has no workers; waiting" in line for line in census.stderr)
    local.worker(other)
    assert "different source code from ours (kernel/objects/flows.py)" in _refusal(census)
    assert not list(local.folder.rglob("*.shard"))


@pytest.mark.parametrize(
    ("fault", "message"), [("older", "another release"), ("broken", "cannot import verify (ModuleNotFound")]
)
def test_a_worker_that_cannot_load_our_code_is_named(local, fault, message):
    other = local.copy(fault)
    if fault == "older":
        (other / "verify/jobs/source.py").unlink()
    else:
        (other / "verify/__init__.py").write_text("import a_missing_library\n")
    local.worker(other)
    refusal = _refusal(local.census(patience=0))
    assert message in refusal and "tcp://127.0.0.1:" in refusal


@pytest.mark.long
def test_a_killed_last_worker_and_a_killed_scheduler_are_reported_and_lose_no_checkpoint(local, cli):
    worker, census = local.worker(), local.census(patience=0)
    local.under_way(census)
    worker.kill()
    assert "has no workers; start one" in _refusal(census)
    local.worker()
    local.under_way(census := local.census(patience=0))
    local.scheduler.kill()
    assert f"scheduler at {local.address} has gone" in _refusal(census)
    saved = len(list(local.folder.rglob("*.shard")))
    assert cli(*CENSUS, "--jobs", 1, "--json").json["resumed"] == saved > 1
