"""Each step of a lemma's proof, with the smallest proof that needs it and the nearest forgery."""

import pytest
from flint import fmpq

from tests.lemmas.support import blank_instance, given, judged, lemma_text, row, rows, witness
from verify.kernel.errors import InputError
from verify.kernel.lemmas.cases import Known
from verify.kernel.lemmas.polynomials import constant, read_poly, unknown

NOTHING = "assume nothing; "
PAIRED = NOTHING + "sets A, O; pairs A, O; show sum(u in A: f(u)) >= sum((a, o) in pairs: f(a))"
SWAPPED = NOTHING + "show sum(v in N: sum(u in N: f(u | v))) >= sum(u in N: sum(v in N: f(u | v)))"
TWO_MAXES = NOTHING + "sets A; show max(f(A), 1) + max(f(N), 2) >= f(A) + f(N)"
SIZED = "sets A; given sum(u in A: 1) {} 0; show 0 >= sum(u in A: f({{}}))"
ZERO_AT_N = NOTHING + "given f(N) == 0; show f(N) == 0"
ONE_GIVEN = NOTHING + "given 1 >= 0; show 1 >= 0"
HOLDS_I = {"example": {"sets": {"A": [0]}}}

SOUND = [
    (NOTHING + "sets A; elements i; given i in A; show [i in A] >= 1", rows(given(0)), HOLDS_I),
    (NOTHING + "sets A; elements i; given i notin A; show 0 >= [i in A]", rows(given(0, "-1")), {}),
    (NOTHING + "sets A, B; given disjoint A, B; show f(A - B) >= f(A)", rows(), {}),
    (
        NOTHING
        + "sets A, B; elements i, j; given A subset B; show [i in B] + [j in B] >= [i in A] + [j in A]",
        rows(*(row("number", f"[{u} in B] - [{u} in A]") for u in "ij")),
        {},
    ),
    (
        NOTHING + "sets A; elements i; parameters p; show [i in A] * (p - 1)^2 >= 0",
        rows(row("number", "[i in A] * (p - 1)^2")),
        {"signs": [[{"factors": [], "squared": [["1", ["p"]], ["-1"]]}]]},
    ),
    (
        NOTHING + "sets A; elements i; given i in A; show f(A + i) >= f(A)",
        {"test": "[i in A]", "yes": rows(), "no": rows()},
        HOLDS_I,
    ),
    (PAIRED, rows(row("first", "-1", at=["u"], body="f(u)")), {}),
    (SWAPPED, rows(row("swap", "-1", at=["u", "v"], body="f(u | v)")), {}),
    (TWO_MAXES, rows(given(0, "1 - [max 1]"), given(1, "1 - [max 2]")), {}),
    (
        NOTHING + "show sum(u in N: sum(v in N: max(0, f(v)))) >= 0",
        rows(given(0, "1 - [max 1 v]", "v", over=["u in N", "v in N"])),
        {},
    ),
    ("assume normalized; " + SIZED.format(">="), rows(row("normalized", "-1", scaled=0)), {}),
    ("assume nonnegative; " + SIZED.format("=="), rows(row("nonnegative", "-1", "{}", scaled=0)), {}),
    (ZERO_AT_N, None, {"proofs": [rows(given(0)), rows(given(0, "-1"))]}),
    ("assume nonnegative; sets A; show f(A) >= 0", rows(row("nonnegative", "1", "A", says="F(A) >= 0")), {}),
]
FORGED = [
    (NOTHING + "parameters p; given p >= 1/2; show 0 >= 1", rows(), "do not add up"),
    (NOTHING + "parameters p; show p * p >= p", rows(), "do not add up"),
    (NOTHING + "show 0 >= 1/2", rows(row("number", "-1/2")), "a multiplier"),
    (NOTHING + "given f(N) <= 0; show f(N) >= 0", rows(given(0, "-1")), "a multiplier"),
    (NOTHING + "points x, y; given x >= y; show F(y) >= F(x)", rows(), "do not add up"),
    (NOTHING + "points x, y; given x <= y; show F(y) >= F(x)", rows(), "do not add up"),
    (NOTHING + "sets A; elements i; given i in A; show f(A - i) >= f(A)", rows(), "do not add up"),
    (NOTHING + "given 0 >= 1; show 1 >= 0", rows(row("number")), "an impossible case has no rows"),
    (NOTHING + "show 1 >= 0", rows(row("number", says="2 >= 0")), "does not say"),
    (NOTHING + "show 1 >= 0", rows(row("number", says="1 >= 0 * N")), "a row compares terms"),
    (NOTHING + "show 1 >= 0", rows(row("number", 1)), "its formulas as text"),
    (NOTHING + "show 1 >= 0", rows(row("number", "")), "the end of the line"),
    (NOTHING + "show 1 >= 0", rows(row("number", "1", "N")), "expected 0 entries"),
    (NOTHING + "show 0 >= 0", {"set": "D ", "where": "1", "then": rows()}, "no space around"),
    (NOTHING + "show 0 >= 0", 0, "a case"),
    (ONE_GIVEN, rows(given(-1)), "outside the limits"),
    *((ONE_GIVEN, rows(row("number", scaled=place)), "outside the limits") for place in (-1, 1)),
    (ONE_GIVEN, rows(given(0, "1", "u", over=["u in N"])), "expected 0 entries"),
    (SWAPPED, rows(row("swap", at=["u"], body="f(u)")), "expected 2 entries"),
    (NOTHING + "given sum(u in {}: 1) >= 0; show 0 >= 1", rows(), "do not add up"),
    (NOTHING + "show 1 >= 0", rows(row("number"), absurd=True), "do not add up"),
    *(
        (NOTHING + "given N subset {}; best c; show 0 >= c", rows(given(0, "1", at)), "expected elements")
        for at in ("c", "u", [])
    ),
]


def _judged(line, proof, example=(), **more):
    text = lemma_text(line)
    more |= {"lower": "0"} if "best" in line else {}
    return judged(text, witness(text, proof, example=blank_instance(text, **dict(example)), **more))


@pytest.mark.parametrize(("line", "proof", "more"), SOUND, ids=range(len(SOUND)))
def test_a_step_proves_what_it_should(line, proof, more):
    assert _judged(line, proof, **more).verdict == "holds"


@pytest.mark.parametrize(("line", "proof", "problem"), FORGED, ids=range(len(FORGED)))
def test_a_step_proves_nothing_else(line, proof, problem):
    with pytest.raises(InputError, match=problem):
        _judged(line, proof)


def test_an_equation_needs_both_directions():
    with pytest.raises(InputError, match="do not add up"):
        _judged(NOTHING + "show 1 == 0", None, proofs=[rows(row("number")), rows()])


def test_a_max_in_a_sum_may_take_another_side_at_each_element():
    """With one side for all elements, this false lemma would have this proof."""
    line = NOTHING + "given sum(u in N: f(u)) == 0; show 0 >= sum(u in N: max(0, f(u)))"
    with pytest.raises(InputError, match="expected an element"):
        _judged(line, rows(given(0, "[max 1] - 1")))
    with pytest.raises(InputError, match="do not add up"):
        _judged(line.replace("given", "elements i; given"), rows(given(0, "[max 1 i] - 1")))


def test_a_polynomial_with_no_constant_term_has_0_for_it():
    assert (unknown("p").constant_term, (unknown("p") - constant(3)).constant_term) == (0, -3)


def test_an_equation_is_solved_for_the_last_unknown_that_stands_alone_and_is_the_elements_own():
    def solved(equation, element=""):
        return Known({}, frozenset([-equation])).with_fact(equation, element).values

    p, q = unknown("p"), unknown("q")
    assert solved(p - constant(2) * q) == {("q",): constant(fmpq(1, 2)) * p}
    assert solved(unknown("a", "i") - p, "i") == {("a", "i"): p}
    assert solved(unknown("a", "j") - unknown("a", "h"), "i") == {}
    assert solved(q + p * q - p) == solved(unknown("?A", "i") - p, "i") == {}


@pytest.mark.parametrize("term", [[], ["1", [1]], ["1", ["p", 1]], ["1", [1, "p"]]])
def test_a_term_of_a_polynomial_is_a_number_and_names(term):
    with pytest.raises(InputError):
        read_poly([term])


def test_the_scope_gives_the_range_of_every_parameter_and_point():
    line = NOTHING + "elements i; parameters p, q; points x, y; show 0 >= 0"
    assert _judged(line, rows(), {"values": [0, 1]}).scope.endswith(
        "in every order; p in [0,1]; q in [0,1]; x in [0,1]^N; y in [0,1]^N"
    )


def test_a_property_is_listed_as_used_or_as_unneeded():
    line = "assume normalized, nonnegative, bounded, symmetric; show f(N) >= 0"
    for proof, used, unneeded in (
        (rows(row("nonnegative", "1", "N")), ["nonnegative"], ["normalized", "bounded", "symmetric"]),
        (
            rows(row("normalized"), row("symmetric", "1", "N")),
            ["normalized", "symmetric"],
            ["nonnegative", "bounded"],
        ),
    ):
        figures = _judged(line, proof).figures
        assert (figures["hypotheses"], figures["unneeded"]) == (used, unneeded)


def test_a_needed_hypothesis_cannot_be_listed_as_unneeded_from_the_end():
    with pytest.raises(InputError, match="outside the limits"):
        _judged(NOTHING + "given f(N) >= 0; show f(N) >= 0", rows(given(0)), unneeded=[-1])


def _refutation(line, n, **parts):
    text = lemma_text(line)
    return judged(text, {"example": blank_instance(text, n, **parts)}, "counterexample")


def test_a_counterexample_to_every_constant_says_so():
    assert _refutation(NOTHING + "best c; show -1 >= c * f(N)", 1).scope.endswith(", whatever c is")


PAIRS = NOTHING + "sets A, O; pairs A, O; show 0 >= 1"


@pytest.mark.parametrize(
    ("line", "parts", "problem"),
    [
        (NOTHING + "sets A; show F(1/2 * N - A) >= 1", {"sets": {"A": [2]}}, "is outside"),
        (NOTHING + "sets A; elements i; given i in A; show 0 >= 1", {}, "fails i in A"),
        (
            NOTHING + "sets A; elements i; given i notin A; show 0 >= 1",
            {"sets": {"A": [1]}, "elements": {"i": 1}},
            "fails i notin A",
        ),
        *(("assume normalized; show 0 >= 1", {"values": [value] * 8}, "not normalized") for value in (-1, 1)),
        (PAIRS, {"sets": {"A": [0], "O": [2]}, "pairs": [[1, 2]]}, "no bijection"),
        (PAIRS, {"sets": {"A": [0], "O": [1]}, "pairs": [[0, 2]]}, "no bijection"),
        (PAIRS, {"sets": {"A": [0, 1], "O": [1, 2]}, "pairs": [[0, 1], [1, 2]]}, "move a common"),
        (PAIRS, {"sets": {"A": [1, 2], "O": [0, 1]}, "pairs": [[1, 0], [2, 1]]}, "move a common"),
        (PAIRS, {"sets": {"A": [0], "O": [1]}, "pairs": [[0, 1, 2]]}, "expected 2 entries"),
    ],
)
def test_an_instance_that_misses_one_condition_refutes_nothing(line, parts, problem):
    with pytest.raises(InputError, match=problem):
        _refutation(line, 3, **parts)
