"""The formulas that make large exchanges quick, against the definition."""

import json
from random import Random

import networkx as nx
import pytest
from flint import fmpq
from sympy import GF, QQ, Rational
from sympy.polys.matrices import DomainMatrix

from tests.support import all_subsets, mask, matroid, members
from verify.algorithms.exchanges import balancing, membership
from verify.algorithms.exchanges.exchange_graphs import exchange_graph
from verify.algorithms.exchanges.replacements import replacements
from verify.kernel import limits
from verify.kernel.objects.matroids import Counted
from verify.kernel.objects.polytope import combine, read_decomposition

KINDS = ["partition", "graphic", "transversal", 2, 5, "Q"]


def random_spec(kind, n, random):
    """With loops, parallel elements, several components and dependent rows."""
    size = n // 2
    if kind == "partition":
        order = random.sample(range(n), n)
        blocks = [order[start::3] for start in range(3)]
        return {"type": kind, "blocks": blocks, "capacities": [1, random.randrange(n), random.randrange(3)]}
    if kind == "graphic":
        return {"type": kind, "edges": [random.choices(range(size + 3), k=2) for _ in range(n)]}
    if kind == "transversal":
        sets = [random.sample(range(n), random.randint(1, 4)) for _ in range(size + 1)]
        return {"type": kind, "n": n, "sets": sets}
    entries = [0, 0, 0, 1, -1, 2] + ["1/2", "-2/3"] * (kind == "Q")
    rows = [random.choices(entries, k=n) for _ in range(size)]
    return {"type": "linear", "field": kind, "matrix": rows + rows[: random.randrange(2)]}


def independent(spec, S):
    if spec["type"] == "partition":
        return all(len(S & set(b)) <= c for b, c in zip(spec["blocks"], spec["capacities"], strict=True))
    if spec["type"] == "graphic":
        return not S or nx.is_forest(nx.MultiGraph([spec["edges"][u] for u in S]))
    if spec["type"] == "transversal":
        graph = nx.Graph((u, -1 - s) for s, holds in enumerate(spec["sets"]) for u in S & set(holds))
        return len(nx.max_weight_matching(graph, maxcardinality=True)) == len(S)
    field = QQ if spec["field"] == "Q" else GF(spec["field"])
    rows = [[field.from_sympy(Rational(row[u])) for u in S] for row in spec["matrix"]]
    return DomainMatrix(rows, (len(rows), len(S)), field).rank() == len(S)


@pytest.mark.parametrize("kind", KINDS)
def test_swaps_bases_and_greedy_follow_the_definition(kind):
    random = Random(1)
    for _ in range(12):
        spec = random_spec(kind, 7, random)
        M, free = matroid(spec), {mask(S) for S in all_subsets(range(7)) if independent(spec, S)}
        assert {S for S in range(2**7) if M.independent(S)} == free
        assert M.bases == sorted(S for S in free if S.bit_count() == max(map(int.bit_count, free)))
        assert M.bases_up_to(len(M.bases) - 1) is None
        for A in M.bases:
            allowed, order, chosen = M.swaps(A), random.sample(range(7), 7), 0
            assert all(
                allowed(i, j) == (A & ~(1 << i) | 1 << j in free) for i in members(A) for j in range(7)
            )
            for u in order:
                chosen |= (chosen | 1 << u in free) << u
            assert M.greedy(order) == chosen


def test_listing_bases_stops_at_the_limit_on_work(monkeypatch):
    M = matroid("U(2,5)")
    monkeypatch.setattr(limits, "WORK", 10 * 2 * 2 * 3)
    assert len(M.bases_up_to(99)) == 10
    monkeypatch.setattr(limits, "WORK", limits.WORK - 1)
    assert M.bases_up_to(99) is None


@pytest.mark.parametrize("kind", KINDS)
def test_rows_stay_true_along_a_walk(kind):
    random = Random(2)
    M = matroid(random_spec(kind, 16, random))
    rows, B = replacements(M, M.first_base), M.first_base
    for _ in range(40):
        outside = members(M.ground & ~B)
        moves = [(i, j) for i in members(B) for j in outside if M.independent(B ^ 1 << i | 1 << j)]
        graph = {i: mask(j for a, j in moves if a == i) for i in members(B)}
        assert rows.base == B and graph == exchange_graph(M, B)
        for i in random.choices(members(B), k=12):  # Few questions, so that much stays unknown.
            among, asked = random.getrandbits(16), random.getrandbits(16)
            assert rows.first(i, among) == mask(members(graph[i] & among)[:1])
        assert rows.replaceable(asked, among) == mask(i for i in members(asked & B) if graph[i] & among)
        oracle = Counted(M)
        assert exchange_graph(oracle, B) == graph and oracle.calls == M.k * len(outside)
        u, v = random.choice(moves)
        rows, B = rows.swapped(u, v), B ^ 1 << u | 1 << v


@pytest.mark.parametrize("prime", [2, 3, 2**61 - 1])
def test_an_unlucky_prime_changes_no_answer(prime, monkeypatch):
    monkeypatch.setattr(balancing, "_PRIME", prime)
    random = Random(3)
    for _ in range(10):
        rows = [random.choices([0, 1, 2, 3, 6], k=22) for _ in range(3)]
        M = matroid({"type": "linear", "field": "Q", "matrix": [[*row, row[0]] for row in rows]})
        x = combine(23, [(fmpq(1, 2), M.greedy(random.sample(range(23), 23))) for _ in range(2)])
        read_decomposition(M, x, [[str(share), members(B)] for share, B in membership.decompose(M, x)])
        with pytest.raises(membership.OutsidePolytope):
            membership.decompose(M, [fmpq(u in (0, 1, 22)) for u in range(23)])


@pytest.mark.parametrize("kind", ["graphic", "transversal", "Q"])
def test_a_large_exchange_is_certified_with_the_figures_of_the_oracle(kind, cli, write):
    spec = random_spec(kind, 104, Random(4))
    if kind == "Q":
        spec["matrix"] = spec["matrix"][:6]
    found = cli("exchange", write("large.json", {"matroid": spec}), "--json").json
    M, A = matroid(spec), mask(found["base"])
    swapped = [A ^ 1 << i | 1 << j for i in members(A) for j in members(M.ground & ~A)]
    assert found["verdict"] == "holds" and found["figures"]["calls"] == len(swapped)
    assert found["figures"]["arcs"] == M.k + sum(map(M.independent, swapped))
    (path,) = found["certificates"]
    assert cli("check", path).code == 0
    with open(path, encoding="utf-8") as file:
        forged = json.load(file)
    forged["witness"]["flows"][0]["calls"] -= 1
    assert cli("check", write("forged.json", forged)).code == 1
