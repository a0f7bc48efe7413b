"""Containers that have labels, or no order, wherever the API takes a list."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

import verify

pytestmark = pytest.mark.filterwarnings("error")

X = ["1/6", "1/2", "1/3"]
MODULAR = {"type": "modular", "weights": ["1/8", "1/4", "1/2"]}
STAR = nx.MultiGraph([("a", "b")] * 3)  # U(1,3), whose elements have labels.
TRIANGLE = nx.cycle_graph("abc")


def _singletons(matroid, **spec):
    f = verify.SetFunction(spec, matroid)
    return [f([u]) for u in range(3)]


def _loss(matroid, x):
    Q = {(0, j): share for j, share in enumerate(X)}
    return verify.SetFunction(MODULAR, matroid).loss([0], "1/2", x, Q)


# Each takes a matroid and a value for each of its three elements.
FOR_EACH_ELEMENT = {
    "max_weight_base": lambda M, x: M.max_weight_base(x),
    "decompose": verify.decompose,
    "balanced_exchange": lambda M, x: verify.balanced_exchange(M, [0], x),
    "project": lambda M, x: verify.project(M, x, "1/10"),
    "maximize": lambda M, x: verify.maximize(M, {"type": "modular", "weights": x}),
    "F": lambda M, x: verify.SetFunction(MODULAR, M).F(x),
    "dF": lambda M, x: verify.SetFunction({"type": "budget", "weights": [1, 1, 1]}, M).dF(x, 0),
    "loss": _loss,
    "weights": lambda M, x: _singletons(M, type="budget", weights=x),
    "similarities": lambda M, x: _singletons(M, type="facility", similarities=(row for row in [x])),
    "point": lambda M, x: verify.lemma("5.3", M, point=x, function=MODULAR).scope,
    "losses": lambda M, x: verify.lemma("5.8", M, losses=iter([x])).figures,
}


@pytest.mark.parametrize("call", FOR_EACH_ELEMENT.values(), ids=FOR_EACH_ELEMENT)
def test_a_value_for_each_element_goes_to_that_element(call):
    M = verify.Matroid(STAR)
    right = call(M, X)
    by_text, by_edge = (pd.Series(X, index=keys)[::-1] for keys in (M.labels, list(STAR.edges)))
    mappings = by_text.to_dict(), by_edge.to_dict(), pd.Series(X)[::-1].to_dict()
    for same in (np.array(X), pd.Series(X), by_text, by_edge, *mappings):
        assert call(M, same) == right
    for unclear, message in (
        (pd.Series(X).sort_values(), "labels and positions disagree"),
        (pd.DataFrame([X]), "a table is not read here"),
        (set(X), "a set has none"),
        (sympy.FiniteSet(*map(sympy.Rational, X)), "a set has none"),
    ):
        with pytest.raises(verify.InputError, match=message):
            call(M, unclear)
    with pytest.warns(UserWarning, match="read by position, and its labels .'z', 'x', 'y'."):
        assert call(M, pd.Series(X, index=list("zxy"))) == right


def test_a_sorted_series_gives_the_heaviest_element_once_its_reading_is_said():
    weights, M = pd.Series([1, 5, 3]).sort_values(), verify.Matroid("U(1,3)")
    with pytest.raises(verify.InputError, match=r"index is \[0, 2, 1\].*sort_index"):
        M.max_weight_base(weights)
    assert verify.Matroid(M, by_label=True).max_weight_base(weights) == [1]
    assert (M.max_weight_base(weights.sort_index()), M.max_weight_base(weights.to_numpy())) == ([1], [2])
    assert M.delete([0]).max_weight_base(weights.drop(0)) == [0]


def _after(rewards):
    learner = verify.Learner("U(1,3)", 1000, kind="epoch", epoch=4, gamma="9/10")
    learner.select_many(4)
    learner.update_many(rewards)
    return learner._saved()


def _partition(blocks, capacities):
    return verify.Matroid({"type": "partition", "blocks": blocks, "capacities": capacities}).bases()


# Each takes four values, whose order matters and which belong to no element.
IN_SEQUENCE = {
    "rewards": (_after, [0, "1/4", "1/2", 1]),
    "table": (lambda v: verify.SetFunction({"type": "table", "values": v}, 2)([0]), [0, "1/2", "2/3", 1]),
    "row": (lambda v: verify.Matroid({"type": "linear", "field": 2, "matrix": [v]}).loops(), [1, 0, 2, 3]),
    "capacities": (lambda v: _partition([[0], [1], [2], [3]], v), [1, 0, 2, 3]),
    "blocks": (lambda v: _partition(v, [1, 0, 1, 1]), [(1,), (0,), (2,), (3,)]),
    "mixture": (lambda v: verify.lemma("exp4", "U(1,4)", mixture=v).figures, [4, 1, 2, 3]),
    "labels": (lambda v: verify.lemma("2.1", "U(1,4)", base=[0], labels=v).scope, list("badc")),
}


@pytest.mark.parametrize(("call", "values"), IN_SEQUENCE.values(), ids=IN_SEQUENCE)
def test_a_sequence_needs_an_order(call, values):
    right = call(values)
    assert call(pd.Series(values)) == call(pd.Series(values, index=range(7, 11))) == right
    for unclear in (pd.Series(values)[::-1], set(values), pd.DataFrame([values])):
        with pytest.raises(
            verify.InputError, match=r"disagree|a set has none|a table is not|expected a list"
        ):
            call(unclear)
    with pytest.warns(UserWarning, match="read by position"):
        assert call(pd.Series(values, index=[9, 7, 8, 10])) == right


def test_sets_are_taken_where_no_order_matters():
    assert _partition({frozenset({0, 1}), frozenset({2})}, [1, 1]) == [[0, 2], [1, 2]]
    assert verify.Matroid({"type": "linear", "field": 2, "matrix": {(1, 0), (1, 1)}}).rank() == 2
    with pytest.warns(UserWarning, match="a set has no order"):
        assert verify.Matroid({"type": "graphic", "edges": {(0, 1), (1, 2), (2, 0)}}).rank() == 2


def test_a_table_is_read_by_rows_where_rows_are_wanted():
    edges = pd.DataFrame({"from": ["a", "b", "c"], "to": ["b", "a", "a"]})
    assert verify.Matroid({"type": "graphic", "edges": edges}).bases() == [[0, 2], [1, 2]]
    with pytest.warns(UserWarning, match="read by position"):
        assert verify.Matroid({"type": "graphic", "edges": edges[::-1]}).bases() == [[0, 1], [0, 2]]
    matrix = pd.DataFrame([[1, 0, 0], [1, 0, 1]])
    assert verify.Matroid({"type": "linear", "field": "Q", "matrix": matrix}).loops() == [1]
    similar = pd.DataFrame({"b-c": [1, 1], "a-b": [0, 0], "a-c": [1, 0]})
    assert _singletons(TRIANGLE, type="facility", similarities=similar) == [0, Fraction(1, 2), 1]
    assert verify.Matroid(TRIANGLE, by_label=True).rank(edges[1:].to_numpy()) == 2
    with pytest.raises(verify.InputError, match="toarray"):
        verify.Matroid({"type": "linear", "field": "Q", "matrix": scipy.sparse.eye(2, dtype=int)})
    for bare in (matrix, matrix.to_numpy()):
        with pytest.raises(verify.InputError, match='"type": "linear"'):
            verify.Matroid(bare)


def test_coverage_from_pandas():
    covers, weights = pd.Series({"b-c": {"p", "q"}, "a-b": {"p"}, "a-c": {"q"}}), pd.Series({"q": 3, "p": 1})
    found = _singletons(TRIANGLE, type="coverage", covers=covers, weights=weights)
    assert found == [Fraction(1, 4), Fraction(3, 4), 1]
    with pytest.warns(UserWarning, match="0/1 matrix"):
        _singletons(3, type="coverage", covers=np.eye(3, dtype=int))
    with pytest.raises(verify.InputError, match="the same as text"):
        _singletons(3, type="coverage", covers=[[1]] * 3, weights={1: 1, "1": 2})


@pytest.mark.parametrize("by_label", [False, True])
def test_a_set_of_elements_is_no_table_and_no_mask(by_label):
    M = verify.Matroid("U(2,3)", by_label=by_label)
    assert M.rank(pd.Series([2, 0], index=[1, 0])) == M.rank(pd.Index([0, 1])) == 2
    for call in (M.rank, M.is_independent, M.delete, M.exchange_graph, verify.SetFunction(MODULAR, M)):
        for wrong in (pd.DataFrame([[2, 2]]), np.array([True, False]), pd.Series([False, True])):
            with pytest.raises(verify.InputError):
                call(wrong)


def test_the_values_of_a_mapping_are_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="values are ignored"):
        assert verify.Matroid("U(2,3)", by_label=True).rank({0: False, 1: True}) == 2


def test_an_exchange_has_ordered_pairs():
    f, Q = verify.SetFunction(MODULAR, "U(1,3)"), verify.balanced_exchange("U(1,3)", [0], X)
    assert f.loss([0], 1, X, pd.Series(Q)[::-1]) == f.loss([0], 1, X, Q)
    with pytest.raises(verify.InputError, match="a set has none"):
        f.loss([0], 1, X, {(0, 0): X[0], frozenset({0, 1}): X[1], (0, 2): X[2]})
