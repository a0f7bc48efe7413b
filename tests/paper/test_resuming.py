"""A stopped `verify run` goes on to the same bytes, and trusts no checkpoint that it should not."""

import signal
import subprocess
import sys
import time
from itertools import count
from pathlib import Path

import pytest

from tests.support import process
from verify.algorithms.learning.kinds import LEARNERS
from verify.paper.suites import runs

SHORT = ["run", "switching", "--rounds", 2500, "--seed", 3, "--json"]


def _files(out):
    """Folders too, so that nothing at all may be left over."""
    return {str(path.relative_to(out)): path.is_file() and path.read_bytes() for path in Path(out).rglob("*")}


@pytest.fixture(scope="module")
def unstopped(tmp_path_factory):
    out = tmp_path_factory.mktemp("whole")
    assert process(*SHORT, "--out", out).returncode == 0
    return _files(out)


@pytest.fixture
def stopped(cli, monkeypatch):
    """Runs with a clock that ticks once a round, and presses Ctrl-C after some checkpoints."""

    def run(*arguments, after=5):
        store, stored, ticks = runs.write_checkpoint, [], count()

        def counted(path, content):
            store(path, content)
            stored.append(path)
            if len(stored) == after:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch:
            patch.setattr(runs, "monotonic", lambda: next(ticks) / 256)
            patch.setattr(runs, "write_checkpoint", counted)
            assert cli(*arguments).code == 130
        return stored

    return run


@pytest.mark.parametrize("learner", LEARNERS)
def test_every_learner_goes_on_to_the_same_bytes(cli, stopped, learner):
    options = ["--rounds", 2400] if learner == "fixed" else ["--learner", learner, "--gamma", "1/5"]
    whole = cli(*SHORT, *options).json
    assert (whole["learner"], whole["resumed"]) == (learner, 0)
    Path("verify-out").rename("whole")
    stopped(*SHORT, *options)
    stopped(*SHORT, *options, after=2)
    assert cli(*SHORT, *options).json == {**whole, "resumed": 32 + 64 + 128 + 256 + 256 + 32 + 64}
    assert _files("verify-out") == _files("whole")


@pytest.mark.parametrize("fault", ["cut", "flipped", "empty", "moved", "another seed", "other code"])
def test_a_doubtful_checkpoint_is_played_again(cli, stopped, monkeypatch, unstopped, fault):
    with monkeypatch.context() as patch:
        if fault == "other code":
            patch.setattr(runs, "source_digests", lambda: {"learners.py": "another"})
        _, second, third, *_ = stopped(*SHORT)
    content = third.read_bytes()
    damaged = {
        "cut": lambda: content[:-9],
        "flipped": lambda: content[:99] + bytes([content[99] ^ 1]) + content[100:],
        "empty": lambda: b"",
        "moved": second.read_bytes,
        "another seed": lambda: stopped(*SHORT, "--seed", 4, "--out", "other")[2].read_bytes(),
        "other code": lambda: content,
    }
    third.write_bytes(damaged[fault]())
    assert cli(*SHORT).json["resumed"] == (0 if fault == "other code" else 32 + 64)
    assert _files("verify-out") == unstopped


def test_a_sealed_checkpoint_that_the_kernel_rejects_is_played_again(cli, stopped, monkeypatch, unstopped):
    with monkeypatch.context() as patch:
        play = runs.play
        patch.setattr(
            runs, "play", lambda *given: (line.replace('"t":7,', '"t":8,') for line in play(*given))
        )
        stopped(*SHORT)
    again = cli(*SHORT)
    assert (again.code, again.json["resumed"]) == (0, 0) and _files("verify-out") == unstopped


def test_a_stop_during_the_check_loses_no_round_and_no_other_run(cli, stopped, monkeypatch):
    stopped(*SHORT, "--seed", 4, after=1)
    with monkeypatch.context() as patch:
        patch.setattr(runs, "issue", lambda *given: signal.raise_signal(signal.SIGINT))
        assert cli(*SHORT).code == 130
    assert cli(*SHORT).json["resumed"] == 2500
    assert cli(*SHORT, "--seed", 4).json["resumed"] == 32


@pytest.mark.long
def test_real_signals_lose_no_checkpoint_and_leave_no_draft(cli, tmp_path):
    arguments = ["run", "switching", "--rounds", "30000", "--gamma", "1/4", "--json"]
    cli(*arguments, "--out", "whole")
    for how, code in ((signal.SIGINT, 130), (signal.SIGTERM, -15), (signal.SIGKILL, -9)):
        known = len(list(tmp_path.rglob("*.rounds")))
        running = subprocess.Popen([sys.executable, "-m", "verify", *arguments], stderr=subprocess.PIPE)
        while len(list(tmp_path.rglob("*.rounds"))) == known:
            assert running.poll() is None
            time.sleep(0.005)
        running.send_signal(how)
        assert b"Traceback" not in running.communicate(timeout=60)[1] and running.returncode == code
        assert not list(tmp_path.glob("verify-out/alg*/.*"))
    assert cli(*arguments).json["resumed"] > 0
    assert _files("verify-out") == _files("whole")
