"""by_label=True: each answer is the one by index, with the caller's elements in place of the indices."""

import copy
import json
import pickle
from fractions import Fraction

import networkx as nx
import pandas as pd
import pytest

import verify
from tests.api.sage_stand_ins import BasisMatroid, Integer
from tests.support import ROOT
from verify.paper.index import ALL_IDS

pytestmark = pytest.mark.filterwarnings("ignore:the loops")

# Integers that are other elements' indices, so that one that is left untranslated changes the answer.
OWN = [1, 2, 3, 4, 5]
BASES = [[1, 3], [1, 4], [3, 4], [1, 5], [3, 5]]
MINE, INDEXED = (verify.Matroid(BasisMatroid(OWN, BASES), by_label=flag) for flag in (True, False))
X = [Fraction(1, 2), 0, Fraction(3, 4), Fraction(1, 2), Fraction(1, 4)]
BUDGET = {"type": "budget", "weights": ["1/2", 0, "1/3", "2/3", "1/5"]}


def named(indices):
    return [OWN[u] for u in indices]


def keyed(values):
    return dict(reversed(list(zip(OWN, values, strict=True))))


def test_the_methods_minors_and_dual():
    assert (MINE.elements, MINE.loops(), MINE.bases(), MINE.rank({4, 5})) == (OWN, [2], BASES, 1)
    assert MINE.max_weight_base(keyed([0, 9, 1, 0, 5])) == [3, 5]
    assert MINE.max_weight_base(pd.Series(keyed([0, 9, 1, 0, 5]))) == [3, 5]
    assert MINE.exchange_graph([4, 1]) == {1: [1, 3], 4: [3, 4, 5]}
    assert MINE.delete([1]).bases() == [[3, 4], [3, 5]]
    assert MINE.delete([1]).contract([4]).loops() == [2, 5]
    assert sorted(MINE.dual().bases()) == sorted(sorted(set(OWN) - set(B)) for B in BASES)
    assert verify.Matroid("U(2,4)", by_label=True).delete([0]).elements == [1, 2, 3]
    assert verify.Matroid(MINE, by_label=False).loops() == [1]


def test_the_solvers():
    assert verify.brualdi_bijection(MINE, [1, 4], [3, 5]) == {1: 3, 4: 5}
    assert verify.decompose(MINE, keyed(X)) == [(p, named(B)) for p, B in verify.decompose(INDEXED, X)]
    Q = verify.balanced_exchange(INDEXED, [0, 3], X)
    assert verify.balanced_exchange(MINE, [1, 4], keyed(X)) == {tuple(named(e)): q for e, q in Q.items()}
    y = [5, 1, 1, 2, 3]
    assert verify.project(MINE, keyed(y), "1/10") == keyed(verify.project(INDEXED, y, "1/10"))
    best = named(verify.maximize(INDEXED, BUDGET, seed=3))
    by_name = {"type": "budget", "weights": keyed(BUDGET["weights"])}
    f = verify.SetFunction(by_name, MINE)
    assert [verify.maximize(MINE, each, seed=3) for each in (by_name, f, lambda S: f(S))] == [best] * 3


@pytest.mark.parametrize(
    "call",
    [
        lambda x: verify.decompose(MINE, x),
        lambda x: verify.balanced_exchange(MINE, [1, 3], x),
        lambda x: verify.lemma("4.3", MINE, point=x),
    ],
)
def test_a_violated_set_is_named_and_survives_pickling(call):
    with pytest.raises(verify.OutsidePolytope, match=r"\{(2, )?4, 5\}") as raised:
        call({1: 0, 2: 0, 3: 0, 4: 1, 5: 1})
    assert {4, 5} <= set(raised.value.violated) <= {2, 4, 5}
    assert pickle.loads(pickle.dumps(raised.value)).violated == raised.value.violated


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MINE.rank([0]), "0 is not one of the elements"),
        (lambda: MINE.rank([[1]]), "is not one of the elements"),
        (lambda: MINE.rank([3, 3]), "3 is listed twice"),
        (lambda: MINE.rank(3), "expected a list"),
        (lambda: MINE.max_weight_base({1: 1}), "no value for the element 2"),
        (lambda: MINE.exchange_graph([4, 5]), r"\{4, 5\} is not a base"),
        (lambda: verify.lemma("3.2", MINE, function=verify.SetFunction(BUDGET, 5)), "not the matroid's"),
        (
            lambda: verify.Matroid(BasisMatroid(["a", "b", "ab"], ["a"]), by_label=True).rank("ab"),
            "in a list",
        ),
        (lambda: verify.Matroid(copy.deepcopy(INDEXED), by_label=True), "only if it was made by label"),
    ],
)
def test_a_mistake_is_named_in_the_callers_terms(call, message):
    with pytest.raises(verify.InputError, match=message):
        call()


def test_a_graphs_edges_go_in_either_way_round_and_arcs_do_not():
    roads = verify.Matroid(nx.cycle_graph("abc"), by_label=True)
    assert roads.max_weight_base({("b", "a"): 1, ("c", "a"): 3, ("b", "c"): 2}) == [("a", "c"), ("b", "c")]
    assert roads.contract([("b", "a")]).rank([("c", "b")]) == 1
    with pytest.raises(verify.InputError, match="listed twice"):
        roads.rank([("a", "b"), ("b", "a")])
    with pytest.raises(verify.InputError, match="not one of the elements"):
        verify.Matroid(nx.DiGraph([(0, 1)]), by_label=True).rank([(1, 0)])
    twice = verify.Matroid(nx.MultiGraph([(0, 1), (0, 1)]), by_label=True)
    assert twice.bases() == [[(0, 1, 0)], [(0, 1, 1)]]


def test_elements_that_print_alike_get_distinct_labels():
    matroid = verify.Matroid(BasisMatroid([1, "1", "x" * 300], [[1]]), by_label=True)
    assert len(set(matroid.labels)) == 3 and verify.lemma("2.1", matroid)


def test_instance_keys_by_label_give_the_same_certificate(tmp_path):
    covers, losses = ["p", "", "pq", "q", "r"], [[1, 0, 0, "1/2", 0], [0, 0, 1, 0, 1]]
    stay = [{"base": B, "Q": {(u, u): 1 for u in B}} for B in BASES]
    stay_by_index = [{"base": [u - 1 for u in B], "Q": [[u - 1, u - 1, 1] for u in B]} for B in BASES]
    similar = [[0, 0, 1, "1/2", 0]]
    cases = [
        ("5.3", {"base": [1, 4], "comparator": {3, 5}, "point": keyed(X)}),
        ("5.3", {"base": [0, 3], "comparator": [2, 4], "point": X}),
        ("3.2", {"function": {"type": "coverage", "covers": keyed(map(list, covers))}}),
        ("3.2", {"function": {"type": "coverage", "covers": list(map(list, covers))}}),
        ("3.2", {"function": {"type": "facility", "similarities": pd.DataFrame(map(keyed, similar))}}),
        ("3.2", {"function": {"type": "facility", "similarities": similar}}),
        ("5.8", {"losses": list(map(keyed, losses))}),
        ("5.8", {"losses": losses}),
        ("3.5", {"rule": "given", "exchanges": stay}),
        ("3.5", {"rule": "given", "exchanges": stay_by_index}),
    ]
    for (statement, mine), (_, indexed) in zip(cases[::2], cases[1::2], strict=True):
        written = verify.lemma(statement, MINE, out=tmp_path, **mine).certificates
        assert written and written == verify.lemma(statement, INDEXED, out=tmp_path, **indexed).certificates


COUNTS = {"cases", "pairs", "failures", "exchanges", "overlaps", "goals", "steps", "entries", "terms", "sets"}
COUNTS |= {"vertices", "arcs", "calls", "differing", "trials", "growth", "switches", "explored", "curve"}
COUNTS |= {"biased", "ranks", "points", "cap", "epoch", "rounds", "draws", "by_elements"}


def _keys_with_integers(value, key=None):
    if isinstance(value, dict):
        own = key == "branches" or all(name.startswith("element ") for name in value)
        return {k for name, entry in value.items() for k in _keys_with_integers(entry, None if own else name)}
    if isinstance(value, list):
        return {k for entry in value for k in _keys_with_integers(entry, key)}
    return {key} if type(value) is int and key else set()


@pytest.mark.filterwarnings("ignore:.* does not (use|speak of)")
def test_no_figure_of_any_statement_keeps_an_index():
    """A new figure that holds integers fails here, until it is translated or is listed as a count."""
    loop, a, b = own = ["element 0", "element a", "element b"]
    matroid = verify.Matroid(BasisMatroid(own, [[a], [b]]), by_label=True)
    f = {"type": "budget", "weights": {loop: 0, a: "1/2", b: "2/3"}}
    found = {name: verify.lemma(name, matroid, function=f, epsilon="1/2").figures for name in ALL_IDS}
    assert _keys_with_integers(list(found.values())) - COUNTS == set()
    assert found["3.2-twin"]["tightest"]["exchange"] in ([a, b], [b, a])
    assert found["5.6-twin"]["biased"] == [[2, 1, a]] and found["finding-2"]["uncovered"] == [loop]
    assert found["finding-2"]["center"] == {loop: "0", a: "1/2", b: "1/2"}
    assert list(found["finding-3"]["loss"]) == [a, b]


def _play(learner, own, rounds=12):
    played = []
    for _ in range(rounds):
        sets = learner.select_many(3)
        learner.update_many([Fraction(sum(map(own.index, S)), 10) for S in sets])
        played += [[own.index(u) for u in S] for S in (*sets, learner.select())]
        learner.update(1)
    return played


@pytest.mark.parametrize("kind", ["balanced", "epoch", "exp4"])
def test_a_learner_plays_saves_and_pickles_by_label(kind, tmp_path):
    mine = verify.Learner(MINE, 1000, kind=kind, gamma="1/2", base=[3, 5])
    indexed = verify.Learner(INDEXED, 1000, kind=kind, gamma="1/2", base=[2, 4])
    assert _play(mine, OWN) == _play(indexed, range(5))
    assert (mine.point, mine.loops) == (keyed(indexed.point), [2])
    mine.save(path := tmp_path / "mine.json")
    indexed.save(other := tmp_path / "indexed.json")
    copies = [verify.Learner.load(path), verify.Learner.load(path, MINE), verify.Learner.load(other, MINE)]
    copies += [copy.deepcopy(mine), pickle.loads(pickle.dumps(mine))]
    assert [_play(each, OWN) for each in copies] == [_play(indexed, range(5))] * 5


def _saved(own, path):
    matroid = verify.Matroid(BasisMatroid(own, [[u] for u in own]), by_label=True)
    learner = verify.Learner(matroid, 100, gamma="1/2")
    learner.save(path)
    return matroid, learner


@pytest.mark.parametrize(
    "own",
    [
        [(1, ("a", None)), frozenset({1, "b"}), 0.1, "1", 1],
        [Integer(7), Integer(9)],
        [f"e{u}" for u in range(12)],
    ],
)
def test_plain_elements_come_back_from_the_file(own, tmp_path):
    matroid, learner = _saved(own, path := tmp_path / "learner.json")
    oracle = BasisMatroid(own, [[u] for u in own]) if len(own) > 10 else None
    assert (
        verify.Learner.load(path, oracle).point == learner.point == dict.fromkeys(own, Fraction(1, matroid.n))
    )


def test_other_objects_are_passed_again_and_a_copy_keeps_them(tmp_path):
    own = [object(), object()]
    matroid, learner = _saved(own, path := tmp_path / "learner.json")
    with pytest.raises(verify.InputError, match="pass `matroid` again"):
        verify.Learner.load(path)
    assert set(verify.Learner.load(path, matroid).point) == set(copy.deepcopy(learner).point) == set(own)
    for wrong in (BasisMatroid("ab", "ab"), BasisMatroid(own, [own])):
        with pytest.raises(verify.InputError, match="another order"):
            verify.Learner.load(path, wrong)


@pytest.mark.parametrize("elements", [["a"], ["a", "a"], ["a", {"float": "x"}], ["a", {"set": 1}], 3])
def test_a_damaged_list_of_elements_is_refused(elements, tmp_path):
    _saved("ab", path := tmp_path / "learner.json")
    path.write_text(json.dumps({**json.loads(path.read_text()), "elements": elements}))
    with pytest.raises(verify.InputError, match="element"):
        verify.Learner.load(path)


def test_a_released_file_opens_by_label():
    learner = verify.Learner.load(ROOT / "tests/released/format-1-other/learner-by-label.json")
    assert list(learner.point) == [("a", 1), ("a", 0.5), (1, 0.5)]
