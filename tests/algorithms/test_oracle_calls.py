"""A projection asks an oracle little, and gets the answer that the described matroid gives."""

from random import Random

import pytest
from flint import fmpq

import verify
from tests.support import mask, matroid
from verify.algorithms.exchanges.exchange_graphs import exchange_graph
from verify.algorithms.exchanges.projection import Projector
from verify.algorithms.exchanges.replacements import ByGuesses, replacements
from verify.kernel.numbers.sets import elements, swap
from verify.kernel.objects.matroids import Counted
from verify.kernel.objects.polytope import Shrunken

KINDS = ("graphic", 2, 3, "transversal", "graph and one line")


def described(kind, n, draw):
    """Only the first two are binary. The last looks so for a while."""
    if kind == "graphic":
        return matroid({"type": kind, "edges": [draw.sample(range(n // 3), 2) for _ in range(n)]})
    if kind == "transversal":
        return matroid({"type": kind, "n": n, "sets": [draw.sample(range(n), 5) for _ in range(n // 3)]})
    if kind in (2, 3):
        rows = [[draw.randrange(kind) * (draw.random() < 0.5) for _ in range(n)] for _ in range(n // 3)]
        return matroid({"type": "linear", "field": kind, "matrix": rows})
    ends = [draw.sample(range(n // 3), 2) for _ in range(n)]
    rows = [[(v == a) - (v == b) for a, b in ends] for v in range(n // 3)]
    rows[ends[-1][0]][-1] = 2
    return matroid({"type": "linear", "field": 5, "matrix": rows})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_a_guess_never_changes_an_answer(kind, seed):
    draw = Random(seed)
    M = described(kind, 18, draw)
    oracle = Counted(M)
    graph = replacements(oracle, M.best_base(draw.sample(range(18), 18)), exchange_graph(M, M.first_base))
    for _ in range(150):
        i, among = draw.choice(elements(graph.base)), mask(draw.sample(range(18), 6))
        true = [j for j in elements(among & ~graph.base) if M.is_base(swap(graph.base, i, j))]
        assert graph.first(i, among) == mask(true[:1])
        if true and draw.random() < 0.3:
            graph = graph.swapped(i, true[0])
    assert isinstance(graph, ByGuesses) or kind not in KINDS[:2]


@pytest.mark.parametrize("kind", KINDS)
def test_an_oracle_gives_the_same_point_and_the_same_decomposition(kind):
    draw = Random(1)
    M, y = described(kind, 30, draw), [fmpq(draw.randint(1, 50)) for _ in range(30)]
    through_oracle, direct = (Projector(Shrunken(each, fmpq(1, 9))).project(y) for each in (Counted(M), M))
    assert through_oracle == direct


def test_a_projection_on_a_graph_takes_a_few_times_n_squared_calls():
    draw, n = Random(1), 75
    M = described("graphic", n, draw)
    oracle = verify.Matroid(lambda S: M.independent(mask(S)), n)
    verify.project(oracle, [draw.randint(1, 1000) for _ in range(n)], "1/100")
    assert n * n < oracle.oracle_calls < 2.5 * n * n
