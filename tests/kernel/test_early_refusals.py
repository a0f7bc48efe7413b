"""Work that would pass the limit is refused before it starts, and no other work is."""

import random

import pytest
from flint import fmpq

from verify.algorithms.exchanges import brualdi
from verify.algorithms.exchanges.covering import center_terms
from verify.kernel import limits
from verify.kernel.certificates.judge import judge
from verify.kernel.errors import InputError
from verify.kernel.methods.multipliers import check_proof
from verify.kernel.objects import functions
from verify.kernel.objects.forms import f, form_sum
from verify.kernel.objects.matroids import Linear
from verify.kernel.objects.polytope import center, combine
from verify.paper.index import completed, find_witness
from verify.paper.suites.single import run_one


def _budget(k, n):
    function = {"type": "budget", "weights": [f"{1 + u % 7}/60" for u in range(n)]}
    return {"matroid": {"type": "uniform", "n": n, "rank": k}, "function": function, "tau": "1/2"}


def _lemma(statement, data):
    return run_one(completed(statement, "exact", data, "test")[0], None)


@pytest.mark.parametrize(
    ("statement", "n"), [("3.1", 32), ("3.2", 32), ("5.1", 32), ("5.2", 99), ("5.3", 99)]
)
def test_too_many_values_of_f_are_refused_before_the_first_sum(statement, n, monkeypatch):
    monkeypatch.setattr(functions, "subsets", lambda S: pytest.fail("the work has started"))
    with pytest.raises(InputError, match="steps of work with a budget function"):
        _lemma(statement, _budget(16, n))


@pytest.mark.parametrize("kept", [2**7, 2**9, 2**17])
@pytest.mark.parametrize(
    ("statement", "more"),
    [("3.1", {}), ("3.2", {}), ("5.1", {}), ("5.2", {}), ("5.3", {}), ("5.3", {"comparator": [*range(6)]})],
)
def test_the_forecast_of_work_is_never_above_the_count(statement, more, kept, monkeypatch):
    steps = []
    monkeypatch.setattr(functions, "_KEPT_VALUES", kept)
    monkeypatch.setattr(limits, "SUBSET_ELEMENTS", 6)
    monkeypatch.setattr(limits, "at_most", lambda size, _, what: "work with" in what and steps.append(size))
    _lemma(statement, _budget(6, 23) | more)
    forecast, *counts = steps
    assert max(counts) / 3 < forecast <= max(counts)


def test_the_law_of_the_sampler_takes_one_matching_for_each_base(monkeypatch):
    calls, match = [], brualdi.match
    monkeypatch.setattr(brualdi, "match", lambda graph, B: calls.append(B) or match(graph, B))
    data = {"matroid": {"type": "uniform", "n": 40, "rank": 20}, "point": ["1/2"] * 40, "base": [*range(20)]}
    witness = find_witness("4.4", "exact", data)
    assert len(calls) == len(witness["decomposition"])


@pytest.mark.parametrize("statement", ["4.2", "4.4"])
def test_a_long_decomposition_of_high_rank_is_refused(statement):
    draw = random.Random(1)
    half = [fmpq(draw.randrange(1, 10**6), 10**6) for _ in range(1000)]
    point = [str(share) for share in (*half, *(1 - share for share in half))]
    data = {"matroid": {"type": "uniform", "n": 2000, "rank": 1000}, "point": point, "base": [*range(1000)]}
    with pytest.raises(InputError, match="steps of work"):
        find_witness(statement, "exact", data)


def test_single_exchanges_give_the_center_of_a_matrix():
    draw = random.Random(2)
    for _ in range(200):
        height, width = draw.randint(1, 6), draw.randint(1, 9)
        rows = [[fmpq(draw.choice([0, 0, 0, 1, -2]), 3) for _ in range(width)] for _ in range(height)]
        rows[-1][-1] = fmpq(1)
        matroid = Linear(rows, None)
        assert combine(width, center_terms(matroid)) == center(matroid)


@pytest.mark.parametrize("statement", ["A.1", "remark-3-draws"])
def test_trials_of_a_sampler_with_many_events_are_refused(statement):
    with pytest.raises(InputError, match="past the limit of 150"):
        judge(statement, "draws", {"rank": 2000, "epsilon": "1e-21"}, {"draws": []})


def test_rows_that_repeat_a_long_hypothesis_are_refused():
    given = form_sum(f(S) for S in range(1, 4096))
    with pytest.raises(InputError, match="terms of the hypotheses"):
        check_proof(given, 12, [[["given", 0, [], [1]]] * 500], (), [given])
