"""A caller's functions: their answers, when they are asked, and what a worker sees of them."""

import decimal
import importlib
import pickle
import sys
from fractions import Fraction
from itertools import combinations

import mpmath
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import sympy

import verify
from verify.kernel.objects.matroids import Partition

pytestmark = pytest.mark.filterwarnings("error")


def test_a_small_callback_is_asked_when_it_is_given_and_never_again():
    first, *_ = [verify.Matroid(lambda S: len(S) <= k, n=4) for k in (1, 2, 3)]  # noqa: B023
    assert (first.rank(), first.dual().rank(), first.bases()) == (1, 3, [[0], [1], [2], [3]])
    assert "rank 1" in verify.lemma("4.3", first).scope
    room = [1]
    matroid = verify.Matroid(lambda S: len(S) <= room[0], n=4)
    room.clear()
    assert pickle.loads(pickle.dumps(matroid)).rank() == matroid.rank() == 1


def test_a_large_callback_keeps_the_variables_that_it_was_given_with():
    first, *_ = [verify.Matroid(lambda S: len(S) <= k, n=14) for k in (1, 2, 3)]  # noqa: B023
    assert pickle.loads(pickle.dumps(first)).rank() == 1
    with pytest.warns(UserWarning, match="reads 'k', which changed"):
        assert first.rank() == 1
    notebook = {"Fraction": Fraction, "k": 1}
    f = verify.SetFunction(eval("lambda S: Fraction(min(len(S), k), 3)", notebook), 20)
    notebook["k"] = 3
    with pytest.warns(UserWarning, match="reads 'k', which changed"):
        assert f([0, 1, 2]) == Fraction(1, 3)


def test_a_large_callback_may_count_its_calls_and_be_given_early():
    calls, seen, room = 0, [], None

    def test(S):
        nonlocal calls
        calls += 1
        seen.append(S)
        return len(S) <= 2

    matroid, early = verify.Matroid(test, 12), verify.Matroid(lambda S: len(S) <= room, 12)
    matroid.is_independent([0])
    calls, seen, room = 0, [], 3
    assert (matroid.rank(), early.rank(), calls, len(seen)) == (2, 3, 12, 12)


@pytest.mark.parametrize("n", [3, 12])
@pytest.mark.parametrize(
    "answer",
    [None, (b for b in [False]), "no", [False], (False, "why"), np.array([True, True]),
     pd.Series([], dtype=bool), pd.NA, float("nan"), sympy.Symbol("t") >= 0, len],
    ids=lambda answer: type(answer).__name__,
)  # fmt: skip
def test_an_answer_that_is_no_truth_value_is_refused(answer, n):
    with pytest.raises(verify.InputError, match="must return True or False"):
        verify.Matroid(lambda S: not S or answer, n).rank()


@pytest.mark.parametrize("n", [3, 12])
def test_what_may_stand_for_a_truth_value_still_does(n):
    for spell in (np.bool_, int, float, sympy.Integer, sympy.sympify, lambda b: np.array([b])):
        assert verify.Matroid(lambda S, spell=spell: spell(len(S) <= 2), n).rank() == 2
    for spell in (lambda b: 5 * b, lambda b: {0: 1} if b else {}):
        with pytest.warns(UserWarning, match="counts as True unless"):
            assert verify.Matroid(lambda S, spell=spell: spell(len(S) <= 2), n).rank() == 2


@pytest.mark.parametrize("rank", [None, "1", 1.5, 13, np.array([1, 1])])
def test_an_objects_rank_must_be_a_rank(rank):
    methods = {"groundset": lambda self: range(12), "rank": lambda self, X: rank}
    with pytest.raises(verify.InputError, match="must be an integer from 0"):
        verify.Matroid(type("Mine", (), methods)()).rank()


@pytest.mark.parametrize("n", [10, 30])
def test_a_chain_of_duals_costs_about_as_much_as_one(n, monkeypatch):
    asked = []
    for name in ("greedy", "independent"):
        method = getattr(Partition, name)
        monkeypatch.setattr(Partition, name, lambda *given, method=method: asked.append(1) or method(*given))
    matroid = verify.Matroid(f"U(4,{n})")
    for _ in range(5):
        matroid = matroid.dual().delete([])
    assert matroid.rank() == n - 4 and len(asked) <= 2000


def test_duals_and_minors_of_a_large_matroid_commute_as_they_should():
    graph = nx.petersen_graph()
    edges = list(graph.edges)
    chain = verify.Matroid(graph, by_label=True).dual().delete(edges[:1]).contract(edges[5:7]).dual()
    rest = [edge for edge in edges[1:] if edge not in edges[5:7]]
    trees = {frozenset(T) for T in combinations(rest, 8) if nx.is_forest(nx.Graph([edges[0], *T]))}
    assert set(map(frozenset, chain.bases())) == trees and trees


LEMMAS = """
import functools, threading
LIMIT, LOCK = 1000, threading.Lock()
def few_bases(matroid):
    return len(matroid.bases()) < LIMIT
@functools.cache
def limit():
    return LIMIT
def cached(matroid):
    return len(matroid.bases()) < limit()
def locked(matroid):
    with LOCK:
        return few_bases(matroid)
def importing(matroid):
    import mylemmas
    return mylemmas.few_bases(matroid)
"""


@pytest.fixture
def mylemmas(tmp_path, monkeypatch):
    (tmp_path / "mylemmas.py").write_text(LEMMAS)
    monkeypatch.syspath_prepend(tmp_path)
    yield importlib.import_module("mylemmas")
    del sys.modules["mylemmas"]


def test_a_worker_sees_a_module_as_the_caller_has_it(mylemmas, tmp_path):
    (tmp_path / "mylemmas.py").write_text(LEMMAS.replace("1000", "2"))
    assert verify.search(mylemmas.few_bases, 5, jobs=2) is None
    mylemmas.LIMIT = 3
    assert verify.search(mylemmas.few_bases, 5, jobs=2).bases() == [[0], [1], [2]]


@pytest.mark.parametrize("name", ["cached", "locked", "importing"])
def test_a_module_that_cannot_be_sent_is_used_here(mylemmas, name):
    mylemmas.LIMIT = 3
    with pytest.warns(UserWarning, match="imports 'mylemmas' afresh.*runs in this process"):
        assert verify.search(getattr(mylemmas, name), 5, jobs=2).bases() == [[0], [1], [2]]


def test_a_worker_has_the_callers_precisions():
    with mpmath.workprec(100), decimal.localcontext(prec=50):
        found = verify.search(
            lambda m: m.n < 3 or (mpmath.mp.prec, decimal.getcontext().prec) != (100, 50), 3, jobs=2
        )
    assert found.n == 3


def test_a_counterexample_from_a_worker_is_confirmed_here(monkeypatch):
    monkeypatch.setattr(sys, "only_here", True, raising=False)
    with pytest.warns(UserWarning, match="false on a worker and true here"):
        assert verify.search(lambda m: hasattr(sys, "only_here"), 2, jobs=2) is None
