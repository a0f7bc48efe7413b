"""Equality of formulas, and a substitution that means what it says."""

from dataclasses import replace
from random import Random

import pytest

from tests.lemmas.support import lemma_text
from verify.kernel.errors import InputError
from verify.kernel.lemmas.examples import read_example
from verify.kernel.lemmas.expressions import Expressions
from verify.kernel.lemmas.reading import read_lemma
from verify.kernel.lemmas.substitution import at_elements, substituted
from verify.kernel.lemmas.syntax import as_point
from verify.kernel.lemmas.tokens import tokens_of
from verify.lemmas.printing.text import written

LEMMA = read_lemma(
    lemma_text(
        "assume nothing; sets A, O, S; elements i, j; points x, y; parameters p; pairs A, O; show 0 >= 0"
    )
)


def read(text, *free):
    sorts = LEMMA.sorts() | dict.fromkeys(free, "element")
    return Expressions(list(tokens_of(text)), LEMMA, sorts).expression()


def test_formulas_are_equal_however_and_wherever_they_were_typed():
    one, same = read("f(A∪i|{})·1"), read("  (f(A, {i} | ∅)) * 1.0")
    assert one == same and hash(one) == hash(same) and (one.text, one.place) != (same.text, same.place)
    assert len({one, read("f(i + A | {}) * 1"), read("f(A + j | {}) * 1"), read("f(A + i | {}) * 2")}) == 4


@pytest.mark.parametrize(
    ("text", "changes", "expected"),
    [
        ("sum(u in S: f(u | S))", {"S": "S + u"}, "sum(u' in S + u: f(u' | S + u))"),
        (
            "sum(u in S: sum(u' in A: f(u, u', i)))",
            {"i": "u"},
            "sum(u'' in S: sum(u' in A: f(u'' + u' + u)))",
        ),
        ("sum((u, v) in pairs: f(u | v + i))", {"i": "v"}, "sum((u, v') in pairs: f(u | v' + v))"),
        ("sum(u in S: f(u)) + f(i)", {"i": "j", "u": "i"}, "sum(u in S: f(u)) + f(j)"),
        ("f(i | j) + [i in before(j)]", {"i": "j", "j": "i"}, "f(j | i) + [j in before(i)]"),
        ("f(i) + sum(u in S: f(u))", {"i": "u"}, "f(u) + sum(u' in S: f(u'))"),
        ("x(i)", {"x": "(y + p) / 3"}, "(y(i) + p) / 3"),
        ("f(A - S)", {"S": "A + O", "A": "S"}, "f(S - (A + O))"),
        ("p * p", {"p": "1 - p"}, "(1 - p) * (1 - p)"),
        ("x(i) + F(x)", {"x": "max(p * y, S)"}, "max(p * y(i), [i in S]) + F(max(p * y, S))"),
    ],
)
def test_nothing_is_captured_and_all_changes_happen_at_once(text, changes, expected):
    new = {name: read(each, "u", "v") for name, each in changes.items()}
    assert written(substituted(read(text), new)) == expected


def test_a_bound_name_makes_way_to_one_that_is_free():
    term = read("sum(u in S: f(u | i))")
    assert written(at_elements(term, {"i": "u"}, ["u'"])) == "sum(u'' in S: f(u'' | u))"
    assert at_elements(term, {"j": "u"}) is term


def test_a_set_in_place_of_a_point_is_never_printed_as_a_union():
    sets = {name: as_point(read(text)) for name, text in (("x", "A"), ("y", "O"))}
    assert written(substituted(read("F(x + y)"), sets)) == "F(1 * A + 1 * O)"
    assert written(substituted(read("F(x)"), {"x": as_point(read("p"))})) == "F(p * N)"


@pytest.mark.parametrize(
    ("name", "text"), [("S", "x"), ("p", "f(S)"), ("i", "S"), ("i", "before(j)"), ("x", "p")]
)
def test_a_name_keeps_its_sort(name, text):
    with pytest.raises(InputError, match=f"{name} is a"):
        substituted(read("p * f(S) + x(i)"), {name: read(text)})


TERMS = [
    "sum(u in S - i: x(u) * f(u | S & before(u))) + p^2 * dF(j | x)",
    "sum((u, v) in pairs: [v in S] * max(F(min(x, S + u)), p) + sum(w in S: x(w) * f(w, i | v)))",
]


@pytest.mark.parametrize("seed", range(12))
def test_a_substitution_has_the_value_of_the_formula_at_the_new_values(seed):
    chance = Random(seed)
    instance = {
        "n": 4,
        "values": [str(chance.randrange(99)) for _ in range(16)],
        "sets": {"A": [0, 1], "O": [2, 3], "S": chance.sample(range(4), 2)},
        "elements": {"i": 1, "j": 2},
        "points": {name: [f"{chance.randrange(8)}/7" for _ in range(4)] for name in "xy"},
        "parameters": {"p": "2/5"},
        "pairs": [[0, 3], [1, 2]],
    }
    example, outer = read_example(LEMMA, instance), {name: chance.randrange(4) for name in "uvw"}
    texts = {"S": "(S + u) - v", "x": "max(x(w) * y, A & before(u))", "p": "y(v) * p", "i": "w", "j": "u"}
    new = {name: read(text, *outer) for name, text in texts.items()}
    changed = replace(
        example,
        sets=example.sets | {"S": example.members(new["S"], outer)},
        points=example.points | {"x": example.vector(new["x"], outer)},
        parameters={"p": example.value(new["p"], outer)},
        elements={"i": outer["w"], "j": outer["u"]},
    )
    for term in map(read, TERMS):
        result = substituted(term, new, outer)
        assert example.value(result, outer) == changed.value(term, {})
        assert read(written(result), *outer) == result
