"""The strategies for hypothesis."""

from itertools import combinations

import hypothesis
import networkx as nx
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import verify
from verify import strategies


def find(strategy, condition):
    return hypothesis.find(strategy, condition, settings=settings(phases=[Phase.generate, Phase.shrink]))


def _has_u24_minor(matroid):
    rests = combinations(range(matroid.n), max(matroid.n - 4, 0))
    splits = ((set(rest), C) for rest in rests for C in combinations(rest, max(matroid.rank() - 2, 0)))
    return any(
        all(matroid.rank([*C, *pair]) == len(C) + 2 for pair in combinations(set(range(matroid.n)) - rest, 2))
        for rest, C in splits
        if matroid.n >= 4
    )


def test_a_matroid_shrinks_to_an_excluded_minor():
    assert find(strategies.matroids(), _has_u24_minor).bases() == verify.Matroid("U(2,4)").bases()
    assert find(strategies.matroids(), lambda m: m.rank() >= 3).bases() == [[0, 1, 2]]
    assert find(strategies.matroids(), lambda m: bool(m.loops())).n == 2


def test_functions_and_points_shrink_to_plain_ones():
    f = find(strategies.functions(3), lambda f: f([0]) + f([1]) > f([0, 1]))
    assert [f(S) for S in ([0], [1], [2], [0, 1, 2])] == [1, 1, 0, 1]
    assert find(strategies.points("K4"), lambda x: True) == [1, 1, 1, 0, 0, 0]
    x = find(strategies.points("K4"), lambda x: any(share % 1 for share in x))
    assert {2 * share for share in x} <= {0, 1, 2}


@settings(max_examples=15)
@given(st.data())
def test_the_strategies_meet_the_papers_assumptions_on_a_large_matroid_by_label(data):
    matroid = verify.Matroid(nx.petersen_graph(), by_label=True)
    x, f = data.draw(strategies.points(matroid, positive=True)), data.draw(strategies.functions(matroid))
    base = verify.decompose(matroid, x)[0][1]
    assert min(x.values()) > 0 and verify.lemma("5.2", matroid, function=f, point=x, base=base)
