from fractions import Fraction
from itertools import combinations, permutations

import networkx as nx
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import verify
from tests.support import all_subsets, mask, matroid, members, small_matroids
from verify.algorithms.exchanges.exchange_graphs import exchange_graph
from verify.kernel.errors import InputError
from verify.kernel.objects.matroids import Counted
from verify.paper.specimens import ODD_MATROIDS

BASE_COUNTS = {
    "K4": 16,
    "Whirl3": 17,
    "Fano": 28,
    "NonFano": 29,
    "AG32": 56,
    "P8": 60,
    "Vamos": 65,
    "Pappus": 75,
    "NonPappus": 76,
    "R10": 162,
    "Petersen": 2000,
}


@pytest.mark.parametrize(("name", "count"), BASE_COUNTS.items())
def test_the_catalogue_has_the_known_numbers_of_bases(name, count):
    assert len(matroid(name).bases) == count


def test_the_florentine_graph_has_as_many_bases_as_spanning_trees():
    assert len(verify.Matroid(nx.florentine_families_graph()).bases()) == 1208


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), max_size=7))
def test_graphic_rank_agrees_with_networkx(edges):
    graphic = matroid({"type": "graphic", "edges": [list(edge) for edge in edges]})
    for S in range(1 << len(edges)):
        graph = nx.MultiGraph([edges[u] for u in members(S)])
        assert graphic.rank(S) == len(graph) - nx.number_connected_components(graph)


@given(
    st.lists(st.lists(st.integers(-3, 3), min_size=4, max_size=4), min_size=1, max_size=3),
    st.sampled_from(["Q", 2, 3]),
)
def test_linear_rank_agrees_with_sympy(rows, field):
    linear = matroid({"type": "linear", "field": field, "matrix": rows})
    domain = sympy.QQ if field == "Q" else sympy.GF(field)
    for S in range(1, 16):
        rank = sympy.Matrix(rows)[:, members(S)].to_DM().convert_to(domain).rank()
        assert (linear.rank(S), linear.independent(S)) == (rank, rank == S.bit_count())


@given(st.lists(st.sets(st.integers(0, 4)), max_size=4))
def test_transversal_independence_is_a_system_of_distinct_representatives(family):
    transversal = matroid({"type": "transversal", "n": 5, "sets": [sorted(S) for S in family]})
    for S in all_subsets(range(5)):
        matched = any(
            all(u in home for u, home in zip(S, homes, strict=True)) for homes in permutations(family, len(S))
        )
        assert transversal.independent(mask(S)) == matched


def _accepted(spec):
    try:
        matroid(spec)
    except InputError:
        return False
    return True


@pytest.mark.parametrize("k", [2, 3])
def test_a_family_is_accepted_just_when_it_has_the_exchange_property(k):
    for family in all_subsets([frozenset(S) for S in combinations(range(5), k)]):
        exchange = all(
            any(A - {i} | {j} in family for j in B - A) for A in family for B in family for i in A - B
        )
        assert _accepted({"type": "bases", "n": 5, "bases": [sorted(B) for B in family]}) == bool(
            family and exchange
        )


def test_circuits_are_accepted_just_when_they_satisfy_the_axioms():
    sets = [frozenset(S) for S in all_subsets(range(4))]
    for family in (chosen for size in range(4) for chosen in combinations(sets, size)):
        pairs = list(permutations(family, 2))
        eliminates = all(any((C | D) - {u} >= E for E in family) for C, D in pairs for u in C & D)
        axioms = all(family) and not any(C < D for C, D in pairs) and eliminates
        assert _accepted({"type": "circuits", "n": 4, "circuits": [sorted(C) for C in family]}) == axioms


def test_each_description_of_one_matroid_gives_the_same_bases():
    descriptions = [
        {"type": "partition", "blocks": [[0, 1], [2, 3]], "capacities": [1, 1]},
        {"type": "graphic", "edges": [["a", "b"], ["b", "a"], ["b", "c"], ["b", "c"]]},
        {"type": "linear", "field": "Q", "matrix": [[1, "1/2", 0, 0], [0, 0, "0.1", 3]]},
        {"type": "transversal", "n": 4, "sets": [[0, 1], [2, 3]]},
        {"type": "circuits", "n": 4, "circuits": [[0, 1], [2, 3]]},
        {"type": "nonbases", "n": 4, "rank": 2, "nonbases": [[0, 1], [2, 3]]},
        {"type": "revlex", "n": 4, "rank": 2, "revlex": "0****0"},
    ]
    assert [verify.Matroid(spec).bases() for spec in descriptions] == [[[0, 2], [1, 2], [0, 3], [1, 3]]] * 7


def test_revlex_sorts_subsets_by_their_reversed_tuples():
    order = sorted(combinations(range(5), 3), key=lambda S: S[::-1])
    for place, base in enumerate(order):
        line = "0" * place + "*" + "0" * (9 - place)
        assert verify.Matroid({"type": "revlex", "n": 5, "rank": 3, "revlex": line}).bases() == [list(base)]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (
            {"type": "bases", "n": 4, "bases": [[0, 1], [2, 3]]},
            r"exchange axiom fails for A = \{0, 1\} and B = \{2, 3\}",
        ),
        ({"type": "bases", "n": 3, "bases": [[0], [1, 2]]}, "differ in size"),
        ({"type": "bases", "n": 2, "bases": []}, "no base"),
        (
            {"type": "circuits", "n": 6, "circuits": [[1, 2, 3], [3, 4, 5]]},
            r"elimination axiom fails for \{1, 2, 3\} and \{3, 4, 5\}",
        ),
        ({"type": "linear", "matrix": [[1]]}, "'field' is missing"),
        ({"type": "linear", "field": 4, "matrix": [[1]]}, "prime"),
        ({"type": "linear", "field": 3, "matrix": [["1/2"]]}, "integers"),
        ({"type": "linear", "field": 3, "matrix": [[1], [1, 2]]}, "expected 1 entries"),
        ({"type": "partition", "blocks": [[0, 1], [1]], "capacities": [1, 1]}, "listed twice"),
        ({"type": "partition", "blocks": [[0, 1]], "capacities": [-1]}, "outside the limits"),
        ({"type": "nonbases", "n": 3, "rank": 2, "nonbases": [[0]]}, "not of size 2"),
        ({"type": "revlex", "n": 3, "rank": 1, "revlex": "*1*"}, r"each \* or 0"),
        ({"type": "revlex", "n": 3, "rank": 1, "revlex": "**"}, "3 characters"),
        ({"type": "uniform", "n": 2, "rank": 3}, "outside the limits"),
        ({"type": "unifrom", "n": 2, "rank": 1}, "did you mean 'uniform'"),
    ],
)
def test_what_is_no_matroid_is_refused_with_the_cause(spec, message):
    with pytest.raises(InputError, match=message):
        matroid(spec)


def test_loops_stay_in_the_ground_set():
    unlisted = verify.Matroid({"type": "bases", "n": 3, "bases": [[0], [1]]})
    assert (unlisted.n, unlisted.loops()) == (3, [2])
    assert verify.Matroid({"type": "partition", "blocks": [[0], [1, 2]], "capacities": [5, 0]}).loops() == [
        1,
        2,
    ]


def test_rank_zero_is_a_matroid_but_outside_the_paper():
    spec = {"type": "bases", "n": 2, "bases": [[]]}
    assert verify.Matroid(spec).bases() == [[]]
    with pytest.raises(InputError, match=r"matroid of rank 0.*k ≥ 1"):
        verify.lemma("2.1", spec)


def test_parallel_edges_are_distinct_elements():
    doubled = verify.Matroid(nx.MultiGraph([("a", "b"), ("a", "b")]))
    assert (doubled.bases(), doubled.labels) == ([[0], [1]], ["a-b", "a-b.2"])


def test_ties_and_zero_weights_choose_distinct_elements_the_same_way():
    assert verify.Matroid("U(3,5)").max_weight_base([0] * 5) == [0, 1, 2]


@given(st.lists(st.fractions(-3, 3, max_denominator=4), min_size=8, max_size=8))
def test_the_greedy_base_has_the_largest_weight(weights):
    vamos = verify.Matroid("Vamos")
    best = max(sum(weights[u] for u in B) for B in vamos.bases())
    assert sum((weights[u] for u in vamos.max_weight_base(weights)), Fraction()) == best


@pytest.mark.parametrize("spec", ["K4", "Fano", "NonFano", "P8", *ODD_MATROIDS.values()])
def test_the_fast_exchange_graphs_agree_with_the_oracle(spec):
    family = matroid(spec)
    for A in family.bases:
        oracle = Counted(family)
        assert exchange_graph(family, A) == exchange_graph(oracle, A)
        assert oracle.calls == family.k * (family.n - family.k)
        expected = {
            (i, j) for i in members(A) for j in range(family.n) if A & ~(1 << i) | 1 << j in family.bases
        }
        assert set(family.exchanges(A)) == expected


def test_duals_and_minors_have_the_bases_that_their_definitions_give():
    for small in small_matroids(4):
        bases, n = [set(members(B)) for B in small.bases], small.n
        public = verify.Matroid({"type": "bases", "n": n, "bases": bases})
        assert sorted(public.dual().bases()) == sorted(sorted(set(range(n)) - B) for B in bases)
        without, through = [B for B in bases if n - 1 not in B], [B - {n - 1} for B in bases if n - 1 in B]
        assert sorted(public.delete([n - 1]).bases()) == sorted(map(sorted, without or through))
        assert sorted(public.contract([n - 1]).bases()) == sorted(map(sorted, through or without))
