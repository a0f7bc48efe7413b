"""Matchings, flows, membership and projections, against networkx and brute force."""

import random
from collections import Counter
from fractions import Fraction
from itertools import permutations

import networkx as nx
import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

import verify
from tests.benchmarks.baselines import networkx_flow
from tests.support import example, fraction, mask, matroid, members, small_matroids
from verify.algorithms.exchanges.brualdi import match
from verify.algorithms.exchanges.membership import OutsidePolytope, decompose
from verify.algorithms.exchanges.projection import Projector, projection_witness
from verify.algorithms.exchanges.transport import Infeasible, balanced_exchange
from verify.kernel.errors import InputError
from verify.kernel.objects.matroids import Counted
from verify.kernel.objects.polytope import Shrunken, center, require_member, scaled
from verify.paper.specimens import ODD_MATROIDS

SMALL = small_matroids(5)


@given(st.lists(st.sets(st.integers(4, 7)), min_size=4, max_size=4))
def test_a_matching_exists_when_networkx_finds_one_and_otherwise_there_is_a_hall_violator(options):
    graph = nx.Graph([(i, j) for i, each in enumerate(options) for j in each])
    graph.add_nodes_from(range(8))
    perfect = len(nx.bipartite.maximum_matching(graph, range(4))) == 8
    try:
        h = match({i: mask(each) for i, each in enumerate(options)}, 0xF0)
    except Infeasible as stuck:
        rows = members(stuck.violator)
        assert not perfect and len(set().union(*(options[i] for i in rows))) < len(rows)
    else:
        assert perfect and sorted(h.values()) == [4, 5, 6, 7] and all(h[i] in options[i] for i in range(4))


def _with_sum(draw, n, k):
    """A point of the cube with sum k, in sixths."""
    slots = draw.sample([u for u in range(n) for _ in range(6)], 6 * k)
    return [fmpq(slots.count(u), 6) for u in range(n)]


def test_flows_agree_with_networkx_on_every_small_matroid():
    draw, outcomes = random.Random(1), Counter()
    for M in [*SMALL, matroid("Vamos"), matroid("Fano")]:
        for A in M.bases:
            x = _with_sum(draw, M.n, M.k)
            demands, unit = scaled(x)
            feasible = (
                sum(networkx_flow(M.independent, M.n, members(A), demands, unit).values()) == M.k * unit
            )
            outcomes[feasible] += 1
            if not feasible:
                with pytest.raises(Infeasible):
                    balanced_exchange(M, A, x)
                continue
            Q = balanced_exchange(M, A, x)
            assert all(mass > 0 and A ^ 1 << i | 1 << j in M.bases for (i, j), mass in Q.items())
            assert all(sum(mass for (i, _), mass in Q.items() if i == a) == 1 for a in members(A))
            assert all(sum(mass for (_, j), mass in Q.items() if j == u) == x[u] for u in range(M.n))
    assert min(outcomes[True], outcomes[False]) > 50


def _member(M, x):
    try:
        require_member(M, x, None)
    except InputError:
        return False
    return True


def test_membership_agrees_with_all_the_rank_inequalities():
    draw, outcomes = random.Random(2), Counter()
    for M in [*SMALL, matroid("K4"), matroid(ODD_MATROIDS["blocks"]), matroid("U(2,5)")] * 4:
        x = _with_sum(draw, M.n, M.k)
        inside = all(
            sum(x[u] for u in members(S)) <= max((B & S).bit_count() for B in M.bases)
            for S in range(1 << M.n)
        )
        outcomes[inside] += 1
        assert _member(M, x) == inside
        try:
            terms = decompose(M, x)
        except OutsidePolytope as outside:
            assert not inside and sum(x[u] for u in outside.violated) > M.rank(mask(outside.violated))
        else:
            assert (
                all(share > 0 and B in M.bases for share, B in terms)
                and sum(share for share, _ in terms) == 1
            )
            assert [sum(share for share, B in terms if B >> u & 1) for u in range(M.n)] == x
    assert min(outcomes[True], outcomes[False]) > 50


@pytest.mark.parametrize("spec", ["U(2,3)", {"type": "bases", "n": 3, "bases": [[0, 1], [0, 2], [1, 2]]}])
@pytest.mark.parametrize("x", ["1 1/2 1/3", "1 1 1/9", "3/2 1/4 1/4", "1 10/9 -1/9"])
def test_the_kernel_refuses_a_point_with_a_wrong_sum_or_outside_the_cube(spec, x):
    assert not _member(matroid(spec), [fmpq(share) for share in x.split()])


def test_a_flow_at_one_base_does_not_show_membership():
    parallel = {"type": "bases", "n": 4, "bases": [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3]]}
    assert balanced_exchange(matroid(parallel), 0b0011, [fmpq(v) for v in (0, 0, 1, 1)])
    with pytest.raises(verify.OutsidePolytope, match=r"2 to the set \{2, 3\}, whose rank is 1"):
        verify.balanced_exchange(parallel, [0, 1], [0, 0, 1, 1])


def test_membership_on_the_karate_club_asks_the_oracle_only_polynomially_often():
    graph = matroid(example("karate")["matroid"])
    oracle = Counted(graph)
    assert sum(share for share, _ in decompose(oracle, center(graph))) == 1
    assert oracle.calls < 78**3


def _reference_projection(M, y, delta):
    """Minimises Σ x²/y over the candidates of every chain that lie in K_δ, in Fractions."""
    live, floor = M.nonloops, [fraction(delta * share) for share in center(M)]
    g = [
        (1 - fraction(delta)) * max((B & S).bit_count() for B in M.bases) + sum(floor[u] for u in members(S))
        for S in range(1 << M.n)
    ]
    candidates = set()
    for order in permutations(live):
        for cuts in range(1 << len(live) - 1):
            x, below, layer = [Fraction()] * M.n, 0, []
            for place, u in enumerate(order):
                layer.append(u)
                if cuts >> place & 1 or place == len(order) - 1:
                    for v in layer:
                        x[v] = y[v] * (g[below | mask(layer)] - g[below]) / sum(y[w] for w in layer)
                    below, layer = below | mask(layer), []
            candidates.add(tuple(x))
    feasible = [x for x in candidates if all(sum(x[u] for u in members(S)) <= g[S] for S in range(1 << M.n))]
    return list(min(feasible, key=lambda x: sum(x[u] ** 2 / y[u] for u in live)))


def test_projections_agree_with_brute_force_on_all_small_matroids():
    draw = random.Random(3)
    for M in SMALL:
        y, delta = [draw.choice([1, 2, 3, 10, 500]) for _ in range(M.n)], fmpq(1, draw.choice([2, 10, 1000]))
        body, weights = Shrunken(M, delta), [fmpq(v) for v in y]
        found = Projector(body).by_table(weights)
        assert [fraction(share) for share in found.x] == _reference_projection(M, y, delta)
        assert body.projection(weights, projection_witness(body, weights, found)["chain"], None) == found.x


def test_all_paths_give_the_same_rationals_on_every_matroid_up_to_7_elements():
    draw = random.Random(4)
    for M in small_matroids(7):
        body, y = Shrunken(M, fmpq(1, 20)), [fmpq(draw.randint(1, 9) ** 3, 7) for _ in range(M.n)]
        projector = Projector(body)
        split = projector.by_splitting(y)
        witness = projection_witness(body, y, split)
        assert (
            projector.by_table(y).x
            == split.x
            == body.projection(y, witness["chain"], witness["decomposition"])
        )


@given(
    st.lists(st.tuples(st.integers(0, 2), st.integers(1, 30)), min_size=1, max_size=8),
    st.lists(st.integers(0, 3), min_size=3, max_size=3),
)
def test_the_quick_path_for_partitions_agrees_with_the_general_one(elements, capacities):
    blocks = [[u for u, (block, _) in enumerate(elements) if block == b] for b in range(3)]
    M, y = (
        matroid({"type": "partition", "blocks": blocks, "capacities": capacities}),
        [fmpq(w**3) for _, w in elements],
    )
    if M.k:
        quick, general = Shrunken(M, fmpq(1, 7)), Shrunken(Counted(M), fmpq(1, 7))
        assert quick.center == general.center
        assert Projector(quick).by_blocks(y).x == Projector(general).by_splitting(y).x


def test_the_projection_has_a_smaller_divergence_than_nearby_points():
    import mpmath

    y, delta, K4 = [1, 20, 3, 9, 2, 5], Fraction(1, 10), verify.Matroid("K4")
    x, floor = verify.project(K4, y, delta), [delta * fraction(share) for share in center(matroid("K4"))]

    def divergence(point):
        return sum(p * mpmath.log(p / w) - p for p, w in zip(map(float, point), y, strict=True))

    for B in K4.bases():
        nearby = [p + ((1 - delta) * (u in B) + floor[u] - p) / 1000 for u, p in enumerate(x)]
        assert divergence(nearby) > divergence(x)


@pytest.mark.parametrize(
    ("chain", "message"),
    [
        ([[0, 1, 2]], "outside"),
        ([[1, 2], [0]], "do not rise"),
        ([[0], [1], [2]], "do not rise"),
        ([[0]], "leaves out"),
        ([[0], [0, 1, 2]], "not a partition"),
        ([[0], [], [1, 2]], "not a partition"),
        ([[0], [1, 2, 3]], "not a partition"),
    ],
)
def test_a_wrong_chain_is_rejected(chain, message):
    body = Shrunken(
        matroid({"type": "partition", "blocks": [[0, 1, 2], [3]], "capacities": [2, 0]}), fmpq(1, 10)
    )
    y = [fmpq(100), fmpq(1), fmpq(1), fmpq(1)]
    assert body.projection(y, [[0], [1, 2]], None) == [fmpq(29, 30), fmpq(31, 60), fmpq(31, 60), 0]
    with pytest.raises(InputError, match=message):
        body.projection(y, chain, None)
