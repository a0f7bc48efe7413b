import copy
import inspect
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy
from flint import fmpq

import verify

# Programs rely on these. A release may add to them, and never change them.
SIGNATURES = {
    "Learner": "matroid rounds seed kind tuning base epsilon gamma delta eta cap epoch",
    "Matroid": "source n by_label",
    "Result": "statement verdict grade scope assumptions uses certificates figures proof counterexample "
    "whole reach name best formal notes",
    "SetFunction": "source n assume",
    "balanced_exchange": "matroid base point",
    "brualdi_bijection": "matroid base target",
    "check": "paths",
    "claim": "text assume latex out sets given",
    "decompose": "matroid point",
    "lemma": "statement matroid out instance",
    "matroids": "max_n rank",
    "maximize": "matroid function epsilon seed",
    "project": "matroid weights delta",
    "prove": "text out latex",
    "search": "test max_n jobs scheduler",
}


def test_the_public_api_keeps_its_names():
    assert set(verify.__all__) == {*SIGNATURES, "InputError", "OutsidePolytope"}
    assert {
        name: " ".join(inspect.signature(getattr(verify, name)).parameters) for name in SIGNATURES
    } == SIGNATURES


def test_every_kind_of_exact_number_is_taken():
    point = ["1/4", Fraction(1, 4), fmpq(1, 4), sympy.Rational(1, 4), np.int64(1), 0]
    Q = verify.balanced_exchange(
        {"type": "uniform", "n": np.int32(6), "rank": sympy.Integer(2)}, np.array([0, 4]), point
    )
    assert {(4, 4): 1, **{(0, j): Fraction(1, 4) for j in range(4)}} == Q


@pytest.mark.parametrize("half", [0.5, np.float64(0.5), sympy.Float(0.5), sympy.sqrt(2)])
def test_an_inexact_number_is_refused(half):
    with pytest.raises(verify.InputError, match="not an exact number"):
        verify.decompose("U(1,2)", [half, "1/2"])


class SageLike:
    def groundset(self):
        return frozenset("cab")

    def rank(self, X):
        return min(len(set(X) - {"b"}), 1)


def test_an_object_with_sagemaths_methods_is_a_matroid():
    wrapped = verify.Matroid(SageLike())
    assert (wrapped.labels, wrapped.bases(), wrapped.loops()) == (["a", "b", "c"], [[0], [2]], [1])
    assert "loops {b} deleted" in verify.lemma("5.9", SageLike()).scope


def test_oracle_calls_are_counted():
    oracle = verify.Matroid(lambda S: len(S) <= 3, 30)
    assert oracle.rank() == 3
    before = oracle.oracle_calls
    assert oracle.exchange_graph([0, 1, 2])[1] == [1, *range(3, 30)]
    assert 3 * 27 <= oracle.oracle_calls - before <= 3 * 30 + 40


@pytest.mark.parametrize(
    ("test", "message"),
    [
        (lambda S: len(S) != 1, "hereditary"),
        (lambda S: {0, 1} >= S or {2, 3} >= S, "exchange axiom"),
        (lambda S: {0, 1} >= S or {2} == S, "differ in size"),
        (lambda S: False, "empty set"),
    ],
)
def test_a_small_callback_that_is_no_matroid_is_refused(test, message):
    with pytest.raises(verify.InputError, match=message):
        verify.Matroid(test, 4)


def test_a_verdict_on_a_black_box_names_it_as_an_assumption(tmp_path):
    small, large = (
        verify.lemma("4.3", verify.Matroid(lambda S: len(S) <= 2, n), out=tmp_path) for n in (4, 12)
    )
    assert small and not small.assumptions and verify.check(*small.certificates)[0].verdict == "holds"
    assert large and "oracle" in large.assumptions[0] and not large.certificates


def test_a_networkx_graph_goes_straight_in():
    graph = nx.karate_club_graph()
    matroid, edges = verify.Matroid(graph), list(graph.edges)
    A, B = matroid.max_weight_base(range(78)), matroid.max_weight_base(range(0, -78, -1))
    h = verify.brualdi_bijection(graph, A, B)
    assert sorted(h.values()) == B
    assert all(nx.is_tree(nx.Graph([edges[u] for u in {*A} - {i} | {j}])) for i, j in h.items())


def test_a_result_is_true_only_if_it_holds():
    assert [bool(verify.lemma(name, "K4")) for name in ("2.1", "2.1-twin")] == [True, False]


@pytest.mark.parametrize(
    "call",
    [
        lambda: verify.lemma(9.9, "K4"),
        lambda: verify.Learner("U(2,4)", 100, seed=None),
        lambda: verify.check(["folder"]),
        lambda: verify.claim("f(a) >= 0", assume=None),
        lambda: verify.Matroid("U(2,4)", n=5),
    ],
)
def test_a_wrong_argument_raises_input_error(call):
    with pytest.raises(verify.InputError):
        call()


def test_a_large_oracle_that_contradicts_itself_is_called_no_matroid():
    oracle = verify.Matroid(lambda S: S <= {0, 1} or S <= {2, 3}, n=11)
    with pytest.raises(verify.InputError, match="not those of a matroid"):
        verify.decompose(oracle, ["1/2"] * 4 + [0] * 7)


def test_python_functions_matrices_and_edge_views_are_taken():
    assert verify.lemma("3.2", "K4", function=lambda S: Fraction(min(len(S), 2), 2)).grade == "exact"
    assert verify.Matroid({"type": "linear", "field": "Q", "matrix": sympy.Matrix([[1, 2, 0]])}).loops() == [
        2
    ]
    assert verify.Matroid({"type": "graphic", "edges": nx.cycle_graph(3).edges}).rank() == 2
    assert verify.claim("f(a) − f() ≥ 0")


def test_a_learner_can_be_copied_and_pickled():
    learner = verify.Learner("K4", 100, gamma="9/10")
    for _ in range(5):
        learner.update(Fraction(len(learner.select()), 3))
    copies = [copy.deepcopy(learner), pickle.loads(pickle.dumps(learner))]
    assert [(each.point, each.select()) for each in copies] == [(learner.point, learner.select())] * 2
