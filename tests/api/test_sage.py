"""SageMath's numbers, vectors, matrices, graphs and matroids, through stand-ins."""

import warnings
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

import verify
from tests.api import sage_stand_ins as sage
from tests.api.sage_stand_ins import Integer, Matrix, Rational, Ring, Vector

FROM_ONE = sage.BasisMatroid([1, 2, 3, 4], [[1, 2], [1, 3], [2, 3]])


def test_a_ground_set_from_1_warns_once_and_is_right_by_label():
    with pytest.warns(UserWarning, match="not 0 to 3.*0 means your element 1.*by_label=True") as seen:
        by_index = verify.Matroid(FROM_ONE)
        assert not by_index.is_independent([2, 3])
        assert verify.lemma("2.1", by_index.dual()) and verify.decompose(by_index, [1, 1, 0, 0])
    assert [warning.filename for warning in seen] == [__file__]
    assert verify.Matroid(FROM_ONE, by_label=True).is_independent([2, 3])
    assert verify.Matroid(by_index, by_label=True).loops() == [4]


@pytest.mark.parametrize(
    ("ground", "by_label", "warns"),
    [
        ([Integer(1), Integer(2)], None, True),
        ([0, "a"], None, True),
        ([1, 0], None, False),
        (["1", "2"], None, False),
        ([1, 2], False, False),
        ([1, 2], True, False),
    ],
)
def test_only_an_integer_that_is_not_its_index_warns(ground, by_label, warns):
    source = sage.BasisMatroid(ground, [ground])
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        verify.lemma("2.1", source if by_label is None else verify.Matroid(source, by_label=by_label))
    assert [warning.filename for warning in seen] == [__file__] * warns


def test_rationals_integers_and_vectors_are_exact_numbers():
    weights = Vector([Integer(100), Rational(1), Rational(1)])
    assert verify.project("U(2,3)", weights, delta=Rational(1, 10))[0] == Fraction(29, 30)
    f = verify.SetFunction(lambda S: Rational(len(S), 4), Integer(2))
    assert f.F(Vector([Rational(1, 3), Integer(1)])) == Fraction(1, 3)
    similar = {"type": "facility", "similarities": Matrix(Ring(0), [[1, Fraction(1, 2)]])}
    assert verify.SetFunction(similar, 2)([Integer(1)]) == Fraction(1, 2)


def test_rewards_may_be_rationals_reals_and_vectors():
    ours, theirs = (verify.Learner("U(1,3)", 10**5, kind="epoch", epoch=3, gamma="9/10") for _ in range(2))
    for _ in range(5):
        assert ours.select_many(3) == theirs.select_many(Integer(3))
        ours.update_many(["1/3", "1/4", 1])
        theirs.update_many(Vector([Rational(1, 3), sage.Real(0.25), Integer(1)]))
    assert ours.point == theirs.point != [Fraction(1, 3)] * 3


@pytest.mark.parametrize("point", [sage.Polynomial([1, 0]), Vector([sage.Real(1.0), 0]), Rational(1)])
def test_a_polynomial_a_real_or_one_number_is_no_point(point):
    with pytest.raises(verify.InputError):
        verify.decompose("U(1,1)" if isinstance(point, Rational) else "U(1,2)", point)


def test_a_matrix_brings_its_field():
    rows = [[1, 1], [1, -1]]
    assert [verify.Matroid(Matrix(Ring(p), rows)).rank() for p in (0, 2, 3)] == [2, 1, 2]
    assert verify.Matroid({"type": "linear", "field": 2, "matrix": Matrix(Ring(0), rows)}).rank() == 1
    with pytest.raises(verify.InputError, match="the matrix is over"):
        verify.Matroid({"type": "linear", "field": "Q", "matrix": Matrix(Ring(3), rows)})
    for ring in (Ring(2, prime=False), Ring(0, exact=False)):
        with pytest.raises(verify.InputError, match="over Q or a prime field"):
            verify.Matroid(Matrix(ring, rows))


@pytest.mark.parametrize(
    ("edges", "own"),
    [
        ([(0, 1, None), (0, 2, {}), (1, 2, None)], [(0, 1), (0, 2), (1, 2)]),
        ([(0, 1, "y"), (0, 1, "z"), (1, 2, "y")], [(0, 1, "y"), (0, 1, "z"), (1, 2, "y")]),
        ([(0, 1, None), (0, 1, None), (1, 2, None)], [(0, 1, 0), (0, 1, 1), (1, 2, 0)]),
    ],
)
def test_a_graphs_edges_are_told_apart(edges, own):
    matroid = verify.Matroid(sage.Graph(edges), by_label=True)
    assert (matroid.elements, matroid.rank()) == (own, 2)
    assert matroid.is_independent(own[:2]) == (len(own[0]) == 2)


def _large(kind):
    draw = Random(kind)
    names = draw.sample(range(1, 100), 15)
    if kind == "graph":
        return sage.GraphicMatroid(dict(zip(names, combinations(range(6), 2), strict=True)))
    rows = [[draw.choice([0, 0, 1, -1, 2 if kind else Fraction(1, 2)]) for _ in names] for _ in range(4)]
    return sage.LinearMatroid(Matrix(Ring(kind), rows), names)


@pytest.mark.parametrize("kind", ["graph", 0, 3])
def test_a_large_matroid_with_a_graph_or_a_matrix_gets_certificates(kind, tmp_path):
    source = _large(kind)
    matroid = verify.Matroid(source, by_label=True)
    assert matroid.elements == sorted(source.groundset())
    assert all(matroid.rank(X) == source.rank(X) for X in combinations(matroid.elements, 3))
    result = verify.lemma("4.3", matroid, base=matroid.bases()[-1], out=tmp_path)
    assert result and not result.assumptions
    assert [each.verdict for each in verify.check(*result.certificates)] == ["holds"]


def test_any_other_large_matroid_stays_an_oracle():
    over_gf9 = _large(3)
    over_gf9.matrix.ring = Ring(3, prime=False)
    truncated = _large("graph")
    truncated.rank = lambda X: min(3, sage.GraphicMatroid.rank(truncated, X))
    transversal = sage.BasisMatroid(range(12), [[0, 1], [0, 2]])
    transversal.graph = lambda: sage.Graph([(u, "set", u) for u in range(12)])
    unrelated = _large(0)
    unrelated.representation = lambda: "not Sage's method"
    for source in (over_gf9, truncated, transversal, unrelated):
        matroid = verify.Matroid(source, by_label=True)
        assert matroid.rank() == source.rank(source.groundset())
        assert "oracle" in verify.lemma("finding-2-repair", matroid).assumptions[0]


def test_a_graph_past_the_limit_of_a_description_is_still_taken():
    matroid = verify.Matroid(sage.GraphicMatroid({u: (u % 2, 2) for u in range(501)}))
    assert (matroid.n, matroid.rank()) == (501, 2)
