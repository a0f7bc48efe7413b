"""The kernel's two readings of a lemma, on instances and as a normal form, against a third."""

import re
from fractions import Fraction
from itertools import permutations
from math import prod
from random import Random

import pytest
from flint import fmpq

from tests.lemmas import reference
from tests.lemmas.random_lemmas import random_lemma
from tests.lemmas.support import blank_instance, judged, lemma_text
from verify.kernel.errors import InputError
from verify.kernel.lemmas.examples import Example, property_gaps, read_example
from verify.kernel.lemmas.expansion import Expansion
from verify.kernel.lemmas.proofs import root_of
from verify.kernel.lemmas.reading import read_lemma
from verify.kernel.lemmas.signs import Signs
from verify.kernel.lemmas.syntax import PROPERTIES

OWN = [
    "assume nothing; sets A, O; elements g; pairs A, O; "
    "show sum((a, o) in pairs: f(o | before(a) + g) * [a in before(o)]) "
    ">= sum(u in A: [(u, g) in pairs] * f(u))",
    "assume nothing; sets A; points x; "
    "show sum(u in A: x(u)^2) * sum(v in N: dF(v | x * before(v))) >= -f(A) / 3",
    "assume nothing; sets A; elements i, j; points x; show F(max(x, before(i))) >= F(min(x / 2, A - {i, j}))",
    "assume nothing; sets A; points x; parameters p, q; given p + 2 * q == 1; given x <= A; "
    "given 2 * x <= 1; "
    "show F(p * x + q * A) >= q * sum(u in N: x(u) * f(u, A | {})) + min(p, 1) * f(N)",
    "assume nothing; sets A; points x, y; given x == 1 - y; random R ~ x; random Q ~ min(y, A); "
    "show E f(R - Q | R & A) == sum(u in A: y(u) * F(x))",
    "assume nothing; sets A, B; parameters p; show F(max(A, B)) >= p^0 * F(min(p * A, B)) + F(A * B)",
    "assume nothing; sets A, B; elements i; show F(max(A, B)) >= 3 * F(min(B, N - A))",
    "assume nothing; elements i, j; show [i in before(j)] + 2 * [j in before(i)] >= -f(before(j)) / -2",
    "assume nothing; sets A, O; elements i, j; pairs A, O; "
    "show [(i, j) in pairs] + 2 * [(j, i) in pairs] >= sum((a, o) in pairs: f(a) * 4 + 1) / (1/2 + 1)",
]
TEXTS = [lemma_text(line) for line in OWN] + [random_lemma(seed) for seed in range(3, 240, 4)]


def _instances(text, count):
    """With a random f, and all the hypotheses without f."""
    (lemma,), chance = reference.lemmas_in(text), Random(1)
    for _ in range(3000):
        instance = reference.draw(lemma, chance.randint(2, 4), chance)
        values = [Fraction(chance.randrange(-9, 9)) for _ in range(2 ** instance["n"])]
        if reference.is_well_formed(lemma, instance):
            world = reference.World(lemma, instance, lambda row, values=values: row.at(values) >= 0)
            plain = (each for each in lemma["given"] if "f(" not in each.lower())
            if all(gap.at(values) >= 0 for each in plain for gap in world.gaps(each)):
                yield instance, values, world
                if not (count := count - 1):
                    return


def _exact(value):
    return fmpq(*Fraction(value).as_integer_ratio())


def _example(lemma, instance, values):
    return Example(
        lemma,
        instance["n"],
        list(map(_exact, values)),
        {name: sum(1 << u for u in members) for name, members in instance["sets"].items()},
        instance["elements"],
        {name: list(map(_exact, x)) for name, x in instance["points"].items()},
        {name: _exact(p) for name, p in instance["parameters"].items()},
        instance["pairs"],
    )


@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_an_instance_is_evaluated_as_the_definitions_say(text):
    lemma = read_lemma(text)
    for instance, values, world in _instances(text, 3):
        example = _example(lemma, instance, values)
        for relation in (lemma.show, *lemma.given):
            try:
                expected = [_exact(gap.at(values)) for gap in world.gaps(relation.text)]
            except reference.Undefined:
                with pytest.raises(InputError, match="is outside"):
                    list(example.gaps(relation, {}))
                continue
            found = list(example.gaps(relation, {}))
            assert sorted(found) == sorted(expected) if relation.mentions_f else min(found, default=0) >= 0


def _meaning(form, case, instance, values, world):
    def at(poly, who):
        def variable(symbol, *whom):
            whom = [who[element] for element in whom]
            if symbol == "?<":
                return whom[0] < whom[1]
            if symbol == "?~":
                return tuple(whom) in instance["pairs"]
            if symbol.startswith("?"):
                return whom[0] in instance["sets"][symbol[1:]]
            return instance["points"][symbol][whom[0]] if whom else instance["parameters"][symbol]

        return sum(
            Fraction(str(c)) * prod(variable(*v) for v in monomial) for monomial, c in poly.terms.items()
        )

    n, total = instance["n"], 0
    kind = [tuple(name for name in case.sets if u in instance["sets"][name]) for u in range(n)]
    others = [u for u in range(n) if u not in instance["elements"].values()]
    for (view, table, held), weight in form.items():
        for generics in permutations(others, len(view)):
            if tuple(kind[u] for u in generics) == view:
                who = instance["elements"] | {f"#{place + 1}": u for place, u in enumerate(generics)}
                bits = {u: held >> place & 1 for place, u in enumerate(who.values())}
                point = table is not None and [
                    bits[u] if u in bits else at(table[case.kinds.index(kind[u])], who | {"#": u})
                    for u in range(n)
                ]
                total += at(weight, who) * (world.F(reference.Vector(point)).at(values) if point else 1)
    return total


class AnyPoint(Signs):
    """These points are in the cube, though the kernel would want a reason."""

    def is_listed(self, poly, facts):
        return len(poly.variables) > 1 or poly.degree(poly.variables[0]) > 1 if poly.variables else False


# A max or min needs a reason for its side, which the random lemmas lack.
EXPANDED = [text for at, text in enumerate(TEXTS) if at < len(OWN) or not re.search(r"(max|min)\(", text)]


@pytest.mark.parametrize("text", EXPANDED, ids=range(len(EXPANDED)))
def test_a_normal_form_means_what_its_lemma_does(text):
    lemma = read_lemma(text)
    case = root_of(lemma, AnyPoint(), fmpq(0)).case()
    form, instances = Expansion(case).form(case.lemma.goals[0]), list(_instances(text, 4))
    assert instances
    for instance, values, world in instances:
        assert _meaning(form, case, instance, values, world) == world.gaps(lemma.show.text)[0].at(values)


@pytest.mark.parametrize("name", PROPERTIES)
def test_a_property_is_tested_at_every_set(name):
    chance, verdicts = Random(2), set()
    for _ in range(150):
        n = chance.randrange(4)
        values = [
            min(S.bit_count(), n - S.bit_count(), 1) if chance.getrandbits(1) else int(S > 0)
            for S in range(2**n)
        ]
        values[chance.randrange(2**n)] += chance.choice([0, 1, -1])
        expected = all(row.at(values) >= 0 for row in reference.property_rows([name], n))
        assert all(gap >= 0 for gap in property_gaps(name, values, n)) == expected
        verdicts.add(expected)
    assert verdicts == {True, False}


TEXT = lemma_text(
    "assume monotone; sets A, O, S; elements i, j; points x; parameters p; pairs A, O; random R ~ 2 * x; "
    "given i notin S; given disjoint S, A, j; given S subset O; given f(N) <= 1; "
    "show f(N) >= F(2 * p * N) + 1"
)
GOOD = blank_instance(TEXT, 3, sets={"A": [0, 2], "O": [1, 2], "S": []}, pairs=[[0, 1], [2, 2]])


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"pairs": [[0, 2], [2, 1]]}, "move a common element"),
        ({"pairs": [[0, 1]]}, "no bijection"),
        ({"pairs": [[0, 1], [1, 2]]}, "no bijection"),
        ({"pairs": [[0, 0], [2, 2]]}, "no bijection"),
        ({"pairs": [[0, 1], [2, 2], [2, 2]]}, "no bijection"),
        ({"pairs": [[0, 3], [2, 2]]}, "outside the limits"),
        ({"elements": {"i": 1, "j": 1}}, "not distinct"),
        ({"elements": {"i": 3, "j": 1}}, "outside the limits"),
        ({"elements": {"i": -1, "j": 1}}, "outside the limits"),
        ({"elements": {"i": 0}}, "is missing"),
        ({"elements": {"i": 1, "j": 0}}, "fails disjoint"),
        (
            {"elements": {"i": 0, "j": 1}, "sets": {"A": [], "O": [], "S": [2]}, "pairs": []},
            "fails S subset O",
        ),
        ({"sets": {"A": [], "O": [], "S": [0]}, "pairs": []}, "fails i notin S"),
        ({"points": {"x": ["-1/9", "0", "0"]}}, "x is outside"),
        ({"points": {"x": ["2/3", "0", "0"]}}, "'2 \\* x' is outside"),
        ({"points": {"x": ["0", "0"]}}, "expected 3 entries"),
        ({"parameters": {"p": "10/9"}}, "p is outside"),
        ({"parameters": {"p": "2/3"}}, "is outside \\[0,1\\]\\^N"),
        ({"values": ["1"] + ["0"] * 7}, "f is not monotone"),
        ({"values": ["0"] * 7 + ["2"]}, "fails f\\(N\\) <= 1"),
        ({"values": ["0"] * 7 + ["1"]}, "holds on this instance"),
        ({"values": ["0"] * 4}, "expected 8 entries"),
    ],
)
def test_a_counterexample_must_meet_every_hypothesis(change, problem):
    outcome = judged(TEXT, {"example": GOOD}, "counterexample")
    assert (outcome.verdict, outcome.figures) == ("refuted", {"name": "own", "n": 3, "slack": "-1"})
    assert read_example(read_lemma(TEXT), GOOD).n == 3 and outcome.scope.endswith(
        "+ 1; it fails on 3 elements"
    )
    with pytest.raises(InputError, match=problem):
        judged(TEXT, {"example": GOOD | change}, "counterexample")
