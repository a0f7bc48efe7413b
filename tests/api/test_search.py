"""All small matroids, and the search through them."""

import subprocess
import sys
import threading
import time
from collections import Counter

import numpy as np
import pytest
import sympy
from distributed import LocalCluster

import verify
from tests.support import ROOT


def test_the_counts_are_the_published_ones_and_the_smallest_come_first():
    shapes = [(matroid.n, matroid.rank()) for matroid in verify.matroids(7)]
    assert shapes == sorted(shapes) and list(Counter(n for n, _ in shapes).values()) == [
        2,
        4,
        8,
        17,
        38,
        98,
        306,
    ]
    assert list(Counter(m.n for m in verify.matroids(9, rank=2)).values()) == [1, 3, 7, 13, 23, 37, 58, 87]
    assert next(verify.matroids(1)).exchange_graph([]) == {}


@pytest.fixture(scope="module", params=["here", "processes", "dask"])
def executor(request):
    if request.param != "dask":
        yield {"jobs": 1 if request.param == "here" else 2}
        return
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=False, **options) as cluster:
        yield {"scheduler": cluster.scheduler_address}


def _after_a_slow_start(answer):
    """U(2,4) is the first with 6 bases, and the last to be answered. Every larger matroid raises."""

    def test(matroid):
        if matroid.n > 4:
            raise ZeroDivisionError
        if len(matroid.bases()) < 6:
            return True
        time.sleep(0.3)
        return answer()

    return test


def test_the_smallest_counterexample_wins_on_any_executor(executor):
    found = verify.search(_after_a_slow_start(lambda: False), 6, **executor)
    assert found.bases() == verify.Matroid("U(2,4)").bases()
    f = verify.SetFunction(lambda S: min(len(S), 1), 20)
    assert verify.search(lambda m: f(range(m.n)) == 1, 4, **executor) is None


def test_the_first_exception_is_raised_on_any_executor(executor):
    class Unpicklable(Exception):
        def __init__(self):
            self.lock = threading.Lock()

    def fail():
        raise Unpicklable

    with pytest.raises(Unpicklable) as raised:
        verify.search(_after_a_slow_start(fail), 6, **executor)
    assert "'n': 4, 'rank': 2, 'revlex': '******'" in raised.value.__notes__[0]


def test_a_forgotten_return_is_an_error_on_any_executor(executor):
    with pytest.raises(verify.InputError, match="True or False, and it returned None") as raised:
        verify.search(_after_a_slow_start(lambda: None), 6, **executor)
    assert "'******'" in raised.value.__notes__[0]


@pytest.mark.parametrize(
    "answer", [[False], (b for b in [False]), "no", 1, np.array([True]), sympy.Symbol("t") >= 0]
)
def test_only_a_truth_value_counts(answer):
    with pytest.raises(verify.InputError, match="True or False"):
        verify.search(lambda m: answer, 2, jobs=1)


def test_truth_values_of_numpy_sympy_and_our_own_verdicts():
    for test in (lambda m: np.int64(m.n) < 2, lambda m: sympy.Integer(m.n) < 2):
        assert verify.search(test, 3, jobs=1).n == 2
    assert verify.search(lambda m: m.rank() == 0 or verify.lemma("finding-2", m), 3, jobs=1).loops()
    with pytest.raises(verify.InputError, match="'undecided', which is neither"):
        verify.search(lambda m: verify.lemma("4.4-twin", "U(2,3)"), 1, jobs=1)


def test_a_test_that_only_runs_here_does_so_unless_workers_were_asked_for(monkeypatch):
    monkeypatch.setattr("verify.jobs.pool.process_count", lambda asked: asked or 2)
    monkeypatch.setattr(sys, "only_here", True, raising=False)
    lock = threading.Lock()
    for test, message in (
        (lambda m: bool(lock) and m.n < 2, "cannot be sent to a worker"),
        (lambda m: sys.only_here and m.n < 2, "fails on a worker .AttributeError"),
    ):
        assert verify.search(test, 2).n == 2
        with pytest.raises(verify.InputError, match=message):
            verify.search(test, 2, jobs=2)


@pytest.mark.parametrize(
    "call",
    [
        lambda: verify.matroids(10),
        lambda: verify.matroids(3, rank="2"),
        lambda: verify.search(3, bool),
        lambda: verify.search(bool, 3, jobs=0),
        lambda: verify.search(bool, 3, scheduler=8786),
    ],
)
def test_a_wrong_argument_is_refused_at_once(call):
    with pytest.raises(verify.InputError):
        call()


def _script(tmp_path, text):
    (tmp_path / "script.py").write_text(f"import sys; sys.path.insert(0, {str(ROOT)!r})\n{text}")
    return subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True, timeout=120
    )


def test_a_script_needs_no_guard_and_neither_sympy_nor_hypothesis(tmp_path):
    done = _script(
        tmp_path,
        """
sys.modules["sympy"] = sys.modules["hypothesis"] = None
import verify
print("verify.api" in sys.modules)
from verify import *
def few(matroid):
    return len(matroid.bases()) < most
most = 6
print(search(few, 5, jobs=2), SetFunction(lambda S: len(S), 1).F(["1/3"]))
verify.strategies
""",
    )
    assert done.stdout == "False\n<Matroid of rank 2 on 4 elements> 1/3\n"
    assert done.stderr.endswith('needs an extra: pip install "matroid-verify[hypothesis]"\n')
