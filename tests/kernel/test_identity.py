"""A reach counts instances, and not the ways of spelling one."""

import json
from itertools import combinations

import pytest

import verify
from verify.instances.catalogue import named, uniform
from verify.kernel.certificates.identity import sample_orders
from verify.kernel.certificates.reach import identity_of
from verify.kernel.objects.instance import Instance

PAIRS = [[0, 1], [0, 2], [1, 2]]
TRIANGLES = [
    {"type": "graphic", "edges": [["x", "y"], ["z", "y"], ["x", "z"]]},
    {"type": "linear", "field": 7, "matrix": [[1, 0, "2/2"], [0, 3, 1], [0, 0, 0]]},
    {"type": "partition", "blocks": [[2, 0, 1], []], "capacities": [2, 9]},
    {"type": "bases", "n": 3, "bases": [[2, 1], *PAIRS]},
    {"type": "circuits", "n": 3, "circuits": [[0, 1, 2]]},
]
HALVES = [
    {"type": "budget", "weights": ["0.5", "2/4", "-0"]},
    {"type": "table", "values": [0, ".5", "5e-1", 1] * 2},
    {"type": "coverage", "covers": [["p", "p"], ["q"], []], "weights": {"p": 7, "q": 7, "r": 0}},
    {"type": "facility", "similarities": [[0, 1, 0], [1, 0, 0]] * 2},
    {"type": "rank", "matroid": {"type": "bases", "n": 3, "bases": [[0, 1]]}},
]
f, g = {"type": "modular", "weights": ["1/2", "1/2", 0]}, {"type": "modular", "weights": ["1/2", 0, "1/2"]}
STAY, MOVE = ({"base": [0, 1], "Q": [[0, 0, 1], [1, j, 1]]} for j in (1, 2))

# A key, its value, other spellings of that, and other values.
KEYS = [
    (
        "matroid",
        uniform(2, 3),
        TRIANGLES,
        [uniform(1, 3), uniform(2, 4), {**TRIANGLES[3], "bases": PAIRS[1:]}],
    ),
    ("function", f, HALVES, [g]),
    ("rewards", [f, g], [[HALVES[0], g], [f, f, g, g]], [[f]]),
    ("base", [0, 1], [[1, 0]], [[0, 2]]),
    ("comparator", [0, 1], [[1, 0]], [[0, 2]]),
    ("tau", 0, ["0/13", "+0.0"], [1]),
    ("point", [1, 1, 0], [["1", "3/3", "0e9"]], [[1, 0, 1]]),
    ("mixture", [1, 2, 3], [[2, 4, "6"]], [[3, 2, 1]]),
    ("rule", "worst", [], ["gkss"]),
    ("exchanges", [STAY], [[{"base": [1, 0], "Q": [[1, 1, "1.0"], [0, 0, 1]], "until": 1}]], [[MOVE]]),
    ("exchanges", [STAY], [[{**STAY, "until": "1/2"}, STAY]], [[STAY, {"base": [0, 2], "Q": None}]]),
    ("labels", list("abc"), [list("xyz")], []),
    ("seed", 1, [2], []),
    ("schedule", "blocks", ["cycle"], []),
    ("tuning", "paper", ["sharp"], []),
]


@pytest.mark.parametrize(("key", "value", "spellings", "others"), KEYS, ids=[row[0] for row in KEYS])
def test_only_another_meaning_makes_another_instance(key, value, spellings, others):
    def identities(*values):
        return {identity_of({"matroid": uniform(2, 3), key: each}) for each in values}

    assert len(identities(value, *spellings)) == 1
    assert len(identities(value, *others)) == 1 + len(others)


def test_what_stands_at_a_loop_is_never_read():
    looped = {"matroid": {"type": "bases", "n": 2, "bases": [[0]]}}
    for key, spell in (("weights", list), ("losses", lambda row: [row])):
        one, same, other = (identity_of({**looped, key: spell(row)}) for row in ([1, 1], ["1", 2], [2, 1]))
        assert one == same != other


def test_small_matroids_that_differ_in_one_base_are_two():
    assert identity_of({"matroid": named("Pappus")}) != identity_of({"matroid": named("NonPappus")})


def test_larger_instances_are_known_by_a_sample():
    listed = {"type": "bases", "n": 11, "bases": list(map(list, combinations(range(11), 3)))}
    modular = {"type": "modular", "weights": ["1/11"] * 11}
    table = {"type": "table", "values": [f"{S.bit_count()}/11" for S in range(2**11)]}
    first = identity_of({"matroid": uniform(3, 11), "function": modular})
    assert first == identity_of({"matroid": listed, "function": table})
    split = {"type": "partition", "blocks": [[0, 1, 2, 3], [4, 5, 6, 7, 8, 9, 10]], "capacities": [2, 1]}
    assert first != identity_of({"matroid": split, "function": modular})
    assert first != identity_of({"matroid": listed, "function": {**modular, "weights": ["1/11"] * 10 + [0]}})


def test_an_instance_without_a_matroid_has_one_spelling_too():
    half, same, third = (identity_of({"rank": 2, "epsilon": value}) for value in ("1/2", "0.5", "1/3"))
    assert half == same != third
    assert identity_of({"rank": 2, "epsilon": "1/2"}) != identity_of({"rank": 3, "epsilon": "1/2"})
    assert identity_of({"elements": 2, "matroids": "a"}) == identity_of({"elements": 2, "matroids": "b"})


def test_a_matroid_that_is_already_read_is_the_same():
    spec = {"matroid": uniform(2, 3)}
    assert identity_of({"matroid": Instance(spec).matroid}) == identity_of(spec)


def test_the_orders_that_saved_learners_depend_on_stay_as_they_are():
    assert ["".join(map(str, order)) for order in sample_orders(4)] == [
        "2103",
        "1302",
        "2031",
        "1023",
        "1230",
        "1320",
        "1302",
        "3120",
    ]


@pytest.mark.parametrize(
    ("goal", "reach"),
    [
        ("1 >= 0", "every f, every size, under the hypotheses (proved)"),
        ("0 >= 1", "1 counterexample (exact)"),
    ],
)
def test_a_lemma_reaches_no_further_than_its_hypotheses(goal, reach):
    (result,) = verify.prove(f"lemma own\nassume nothing\nshow {goal}")
    assert result.reach == reach


def test_thirteen_copies_of_a_certificate_reach_one_instance(cli, tmp_path):
    for place in range(1, 14):
        verify.lemma("3.1", "U(2,3)", function={**f, "weights": ["1/2", "1/2", f"0/{place}"]}, out=tmp_path)
    assert len({json.dumps(json.loads(p.read_text())["instance"]) for p in tmp_path.glob("3.1/*")}) == 13
    assert "1 instance, n = 3, k = 2 (exact)" in json.dumps(
        cli("report", tmp_path, "--json", "--jobs", 1).json
    )
