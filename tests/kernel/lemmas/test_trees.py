"""Trees that no reader makes. The kernel refuses each, and none is taken for another."""

from dataclasses import FrozenInstanceError, replace
from typing import get_args

import pytest
from flint import fmpq

from tests.lemmas.support import blank_instance, given, lemma_text, rows
from verify.kernel.errors import InputError
from verify.kernel.lemmas import core
from verify.kernel.lemmas.checks import sides
from verify.kernel.lemmas.examples import Example, property_gaps, read_example
from verify.kernel.lemmas.expansion import Expansion
from verify.kernel.lemmas.lowering import lowered, lowered_in_proof
from verify.kernel.lemmas.polynomials import constant, unknown
from verify.kernel.lemmas.proofs import check_tree, root_of
from verify.kernel.lemmas.reading import read_lemma
from verify.kernel.lemmas.rules import on_points, reindexed
from verify.kernel.lemmas.signs import Signs
from verify.kernel.lemmas.substitution import substituted
from verify.kernel.lemmas.syntax import (
    EVERYTHING,
    NUMBER,
    RELATION,
    SET,
    VALUE,
    Node,
    Op,
    as_point,
    at,
    combined,
    compared,
    named,
    number,
)
from verify.lemmas.building import each, each_pair, element, summed, value_of

DECLARED = "assume nothing; sets A, B; elements i; points x; parameters p, k; random R ~ x"
TEXT = lemma_text(f"{DECLARED}; show 0 >= 0")
A, B, R, x, i = named("set", "A"), named("set", "B"), named("random", "R"), named("point", "x"), element("i")
p, k, c = named("parameter", "p"), named("parameter", "k"), named("best", "c")
ZERO, ONE, f_A, f_B = number(0), number(1), value_of(A), value_of(B)


def showing(relation, **more):
    return replace(read_lemma(TEXT), show=relation, **more)


def prove(lemma, tree=None):
    root = root_of(lemma, Signs(), fmpq(0))
    return [check_tree(root, goal, tree or rows()) for goal in root.core.goals]


def reflexive(term):
    """It needs no row, so only the refusal of the tree can stop it."""
    return compared("==", term, term)


# These mean something, and are false, but a proof cannot be about them.
BEYOND_THE_CORE = {
    "f(A) * f(B) == f(B)": (compared("==", combined("*", f_A, f_B), f_B), "not linear"),
    "1/(2 + p) == 1/2": (
        compared("==", combined("/", ONE, combined("+", number(2), p)), number(fmpq(1, 2))),
        "other than 0 can divide",
    ),
    "p^k == 1": (compared("==", combined("^", p, k), ONE), "can be an exponent"),
    "f(A) / (1 + p) == f(A)": (compared("==", combined("/", f_A, combined("+", ONE, p)), f_A), "can divide"),
    "sum(u in N: f(u)) * f(A) == sum(u in N: f(A))": (
        compared(
            "==",
            combined("*", summed(each("u", EVERYTHING), value_of(element("u"))), f_A),
            summed(each("u", EVERYTHING), f_A),
        ),
        "not linear",
    ),
}
MALFORMED = {
    "exp(p) == p": (compared("==", Node("exp", NUMBER, (p,)), p), "'exp' is not known"),
    "f(A) > f(A)": (Node(">", RELATION, (f_A, f_A)), "'>' is not known"),
    "f(A) != f(A)": (Node("!=", RELATION, (f_A, f_A)), "'!=' is not known"),
    "a remainder": (compared("==", Node("%", NUMBER, (p, p)), ZERO), "'%' is not known"),
    "an unknown set": (reflexive(value_of(Node("xor", SET, (A, B)))), "'xor' is not known"),
    "three sides": (Node(">=", RELATION, (f_A, f_A, f_B)), "does not make a relation"),
    "a sum of three": (reflexive(Node("+", NUMBER, (p, ZERO, ONE))), "does not make a number"),
    "f called a number": (reflexive(Node("neg", NUMBER, (f_A,))), "does not make a number"),
    "a number with no value": (reflexive(Node("number", NUMBER)), "does not make a number"),
    "a literal that divides as a float": (
        reflexive(Node("number", NUMBER, literal=1)),
        "does not make a number",
    ),
    "a set as a term": (Node("==", RELATION, (A, ZERO)), "does not make a relation"),
    "a point as a number": (reflexive(Node("+", NUMBER, (x, p))), "does not make a number"),
    "a point inside f": (reflexive(Node("f", VALUE, (x,))), "does not make a value"),
    "a term as a divisor": (reflexive(Node("/", VALUE, (ONE, f_A))), "does not make a value"),
    "a power of f": (reflexive(Node("^", VALUE, (f_A, ONE))), "does not make a value"),
    "an element that nothing binds": (compared("==", at(element("u"), "i"), ZERO), "'u' is not declared"),
    "a set that is not declared": (reflexive(value_of(named("set", "C"))), "'C' is not declared"),
    "a parameter as a set": (reflexive(value_of(named("set", "p"))), "'p' is not declared"),
    "a random set as a plain one": (reflexive(value_of(named("set", "R"))), "'R' is not declared"),
    "a random set outside f": (reflexive(at(R, "i")), "only inside E f"),
    "a random set inside F": (reflexive(value_of(as_point(R))), "only inside E f"),
    "a sum over a random set": (reflexive(summed(each("u", R), ONE)), "only inside E f"),
    "a range in its own name": (reflexive(summed(each("u", element("u")), ONE)), "'u' is not declared"),
    "a bound name that is declared": (reflexive(summed(each("i", A), ONE)), "must bind new names"),
    "a name bound twice": (reflexive(summed(each("u", A), summed(each("u", B), ONE))), "must bind new names"),
    "a bound name of the kernel's": (reflexive(summed(each("#1", A), ONE)), "must bind new names"),
    "pairs that are not declared": (reflexive(summed(each_pair("a", "o"), ONE)), "has no pairs"),
    "a test on such pairs": (reflexive(Node("paired", NUMBER, names=("i", "i"))), "has no pairs"),
    "the side of a max": (reflexive(Node("choice", NUMBER, literal=fmpq(1))), "in the lemma's own words"),
    "a term to show": (f_A, "expected a relation"),
    "points to show": (compared(">=", x, x), "show compares terms"),
    "a subset to show": (Node("subset", RELATION, (A, A)), "show compares terms"),
}
# For each: what is changed in the lemma, and what the message says.
WRONGLY_DECLARED = [
    ({"sets": ("A", "B", "R")}, "declared twice"),
    ({"elements": ("i", "i")}, "declared twice"),
    ({"parameters": ("p", "k", "?A")}, "a name is made of"),
    ({"elements": ("#",)}, "a name is made of"),
    ({"assumed": ("modular",)}, "not known to the kernel"),
    ({"pairs": ("A", "R")}, "pairs takes two sets"),
    ({"pairs": ("A",)}, "pairs takes two sets"),
    ({"pairs": ("A", "B"), "show": reflexive(summed(each_pair("a", "i"), ONE))}, "must bind new names"),
    ({"pairs": ("A", "B"), "show": reflexive(summed(each_pair("i", "a"), ONE))}, "must bind new names"),
    ({"stated": (p,)}, "expected a relation"),
    ({"laws": {"R": p}}, "expected a point"),
    ({"laws": {"R": A}}, "expected a point"),
    ({"laws": {"R": as_point(R)}}, "only inside E f"),
    ({"stated": (Node(">", RELATION, (p, p)),)}, "'>' is not known"),
    ({"stated": (Node(">", RELATION, (p, p)),), "unneeded": frozenset([0])}, "'>' is not known"),
    ({"pairs": ("A", "B"), "show": reflexive(summed(each_pair("a", "a"), ONE))}, "must bind new names"),
    ({"best": "c", "stated": (compared(">=", c, p),), "show": compared(">=", ONE, c)}, "only in the line"),
    ({"best": "c", "laws": {"R": as_point(c)}, "show": compared(">=", ONE, c)}, "only in the line"),
    *(
        ({"best": "c", "show": compared(">=", ZERO, smaller)}, "must occur once, as a factor")
        for smaller in (
            combined("*", c, combined("-", c, ONE)),
            combined("/", ONE, c),
            combined("^", c, number(2)),
            combined("max", c, ZERO),
        )
    ),
]


def test_the_trees_of_these_tests_are_proved_if_nothing_is_wrong_with_them():
    for term in (f_A, combined("^", p, number(2)), combined("/", f_A, number(2)), summed(each("u", A), ONE)):
        assert prove(showing(reflexive(term))) == [[[]], [[]]]


@pytest.mark.parametrize("name", BEYOND_THE_CORE)
def test_what_the_core_cannot_say_gets_no_proof_and_keeps_its_meaning_on_an_instance(name):
    relation, problem = BEYOND_THE_CORE[name]
    with pytest.raises(InputError, match=problem):
        prove(showing(relation))
    instance = blank_instance(TEXT, values=["2", "3"], parameters={"p": "1/2", "k": "1"})
    assert sides(read_example(showing(relation), instance))[0] < 0


@pytest.mark.parametrize(
    "term",
    [
        combined("/", ONE, ZERO),
        combined("/", f_A, combined("-", ONE, ONE)),
        *(combined("^", base, number(e)) for base in (p, number(4)) for e in (fmpq(1, 2), -1, 25, 10**30)),
    ],
)
def test_arithmetic_with_no_rational_value_gets_neither_verdict(term):
    with pytest.raises(InputError, match=r"divi|exponent"):
        prove(showing(reflexive(term)))
    with pytest.raises(InputError, match=r"divi|exponent"):
        sides(read_example(showing(reflexive(term)), blank_instance(TEXT)))


@pytest.mark.parametrize(
    ("change", "problem"),
    [({"show": relation}, problem) for relation, problem in MALFORMED.values()] + WRONGLY_DECLARED,
    ids=[*MALFORMED, *range(len(WRONGLY_DECLARED))],
)
def test_a_malformed_lemma_gets_neither_a_proof_nor_an_instance(change, problem):
    lemma = replace(read_lemma(TEXT), **change)
    with pytest.raises(InputError, match=problem):
        prove(lemma)
    with pytest.raises(InputError, match=problem):
        read_example(lemma, blank_instance(TEXT))


EVERY_FORM = read_lemma(
    lemma_text(
        f"{DECLARED}; pairs A, B; best c; given A & B subset N - {{}}; given i in A + before(i); "
        "given disjoint A, B; given for (a, o) in pairs: a notin o; "
        "given max(x, A) * p <= min(x + x, 1 - x / 2); "
        "given -x(i)^2 / 2 == [(i, i) in pairs]; "
        "show sum(u in A: dF(u | x) + 1) + sum(u in A: 1) - max(-F(x), p) / 2 "
        ">= c * E f(R | i) + min(f(A), 0)"
    )
)


def test_every_operation_is_lowered():
    assert {node.op for node in EVERY_FORM.nodes()} == set(get_args(Op)) - {"choice"}
    assert len(lowered(EVERY_FORM).choices) == 2


@pytest.mark.parametrize(
    ("node", "problem"),
    [
        (Node("choice", VALUE, literal=fmpq(1)), "does not make a value"),
        (Node("choice", NUMBER, (p,), literal=fmpq(1)), "does not make a number"),
        (Node("choice", NUMBER), "does not make a number"),
        (Node("number", NUMBER, names=("p",), literal=fmpq(1)), "does not make a number"),
        (Node(">=", NUMBER, (p, p)), "does not make a number"),
        (Node("subset", RELATION, (A, B)), "a row compares terms"),
        (compared(">=", x, x), "a row compares terms"),
        (at(A, "u"), "'u' is not declared"),
        (summed(each("u", element("u")), ONE), "'u' is not declared"),
    ],
)
def test_a_formula_of_a_proof_is_checked_as_one_of_a_lemma_is(node, problem):
    lemma = read_lemma(TEXT)
    with pytest.raises(InputError, match=problem):
        lowered_in_proof(node, lemma, lemma.sorts())


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *{"max(2, 3)": 3, "max(3, 2)": 3, "min(2, 3)": 2, "min(3, 2)": 2, "3 / 1": 3, "3 / -1": -3}.items(),
        *{"2^0": 1, "2^3": 8, "2^24": 2**24, "2 - 3 * 4 + 1": -9, "p^0": None, "1 + 0 * p": None}.items(),
    ],
)
def test_a_number_with_no_name_has_its_value(text, value):
    lemma = read_lemma(lemma_text(f"{DECLARED}; show {text} >= 0"))
    on_an_instance = sides(read_example(lemma, blank_instance(TEXT)))[0]
    assert (lemma.show.args[0].value, on_an_instance) == (value, 1 if value is None else value)


def test_a_power_is_not_computed_past_its_limits():
    assert [combined("^", number(2), number(e)).value for e in (-1, 25, fmpq(1, 2))] == [None] * 3


@pytest.mark.parametrize(("relation", "sign"), [("x >= A", 1), ("x <= A", -1), ("x == A", 1)])
def test_a_relation_of_points_keeps_its_direction(relation, sign):
    lemma = read_lemma(lemma_text(f"{DECLARED}; given {relation}; show 0 >= 0"))
    case, (premise,) = root_of(read_lemma(TEXT), Signs(), fmpq(0)).case(), lowered(lemma).hypotheses
    gap = case.poly(premise.gap, case.known(), {core.EACH: "i"})
    assert gap == constant(sign) * (unknown("x", "i") - unknown("?A", "i"))


def test_f_is_found_on_either_side_of_a_sum_or_product():
    for op in "+*":
        for sides_of in ((p, f_A), (f_A, p)):
            node = combined(op, *sides_of)
            assert node.mentions_f and core.mentions_f(lowered(showing(compared(">=", node, ZERO))).goals[0])
    assert prove(showing(compared("==", combined("*", f_A, p), combined("*", p, f_A))))


def test_a_bound_name_is_not_free_and_a_test_takes_the_names_of_its_own_max():
    line = "show sum(u in A + i: max(sum(v in B: f(u | v)), 0)) >= min(f(A), 0)"
    lemma = read_lemma(lemma_text(f"{DECLARED}; {line}"))
    assert lemma.show.free == {"A", "B", "i"} and [each.names for each in lemma.extremes] == [("u",), ()]
    texts = root_of(lemma, Signs(), fmpq(0)).texts()
    assert [texts.number(text) for text in ("[max 1 i]", "[max 2]")] == [
        core.Choice(1, ("i",)),
        core.Choice(2, ()),
    ]


def test_a_lemma_cannot_change_once_its_maxes_are_numbered():
    with pytest.raises(FrozenInstanceError):
        read_lemma(TEXT).show = reflexive(ZERO)


def test_a_refusal_names_the_place_in_the_users_file():
    lemma = read_lemma(lemma_text("assume nothing; sets A; parameters p; show   f(A) >= 1 + p * f(A)"))
    assert [tuple(node.place) for node in lemma.show.args[1].nodes()] == [
        (5, column) for column in (16, 16, 20, 20, 24, 26)
    ]
    changed = replace(lemma.show.args[1].args[1], args=(f_A, f_A))
    with pytest.raises(InputError, match="line 5, column 20: a product of two terms in f"):
        prove(showing(reflexive(changed)))


def test_each_max_has_a_choice_of_its_own_also_where_a_substitution_made_it():
    one = combined("max", f_A, ZERO)
    other = substituted(one, {"A": B})
    with pytest.raises(InputError, match="do not add up"):
        prove(showing(compared(">=", combined("-", one, other), combined("-", other, other))))
    proof = {"test": "[max 2]", "yes": rows(), "no": rows(given(1))}
    assert prove(showing(compared(">=", combined("+", combined("*", ZERO, one), other), f_B)), proof)
    with pytest.raises(InputError, match="takes no max"):
        lowered_in_proof(one, showing(reflexive(ZERO)), {"A": "set"})


_A, _p = core.Name("set", "A"), core.Name("parameter", "p")
_F = core.value_at(core.Argument(_A))


@pytest.mark.parametrize(
    ("term", "problem"),
    [
        (core.Times(_F, _F), "not linear"),
        (core.Operation("/", _p, _p), "'/' is not known"),
        (core.Operation("+", _F, _p), "is not known"),
        (core.Name("real", "p"), "no value but at an element"),
        (core.At(core.Name("real", "p"), "i"), "'real' is not known"),
        (core.At(core.Near("after", "i"), "i"), "'after' is not known"),
        (_A, "no value but at an element"),
        (core.Near("element", "i"), "no value but at an element"),
        (core.At(_A, "u"), "'u' is no element"),
        (core.Sum(("u",), core.Applied((), (), core.At(_A, "u"))), "'u' is no element"),
        (core.At(core.Name("set", "R"), "i"), "not declared"),
        (core.At(core.Name("random", "R"), "i"), "only inside E f"),
        (core.value_at(core.Argument(core.At(core.Name("random", "R"), "i"))), "only inside E f"),
        (core.value_at(core.Argument(core.Name("random", "A"))), "only inside E f"),
        (core.Paired("i", "i"), "has no pairs"),
        (compared(">=", f_A, f_A), "is not known"),
    ],
)
def test_each_rule_of_the_core_checks_its_own_conditions(term, problem):
    """Here nothing has been lowered."""
    with pytest.raises(InputError, match=problem):
        Expansion(root_of(read_lemma(TEXT), Signs(), fmpq(0)).case()).form(term)


def test_every_other_dispatch_ends_in_an_error():
    lemma, stranger = read_lemma(TEXT), Node("exp", NUMBER, (p,))
    example = read_example(lemma, blank_instance(TEXT))
    for call in (
        *(
            lambda way=way: way(example, stranger, {})
            for way in (Example.value, Example.vector, Example.members)
        ),
        lambda: list(example.gaps(Node(">", RELATION, (p, p)), {})),
        lambda: list(property_gaps("modular", [0], 0)),
        lambda: on_points("modular", []),
        lambda: on_points("monotone", [core.Argument(_A)]),
        lambda: reindexed("third", ["u"], _F, lemma),
        lambda: core.mentions_f(stranger),
        lambda: core.Power(_p, fmpq(1, 2)),
    ):
        with pytest.raises(InputError):
            call()
