"""Numbers, polynomials, set functions and the paper's definitions, against sympy and brute force."""

from fractions import Fraction
from math import prod

import pytest
import sympy
from flint import fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from tests.support import admissible, fraction, members
from verify.kernel.errors import InputError
from verify.kernel.numbers.polynomials import TAU, nonnegative, root_brackets, sample_points
from verify.kernel.numbers.reading import number, parse_json
from verify.kernel.numbers.sets import Names
from verify.kernel.objects import definitions as d
from verify.kernel.objects.functions import HYPOTHESES, SetFunction, read_function, violations
from verify.paper.specimens import FUNCTION_KINDS, function

t, x, f = sympy.Symbol("t"), sympy.symbols("x0:4"), sympy.symbols("f0:16")
F = sum(f[S] * prod(x[u] if S >> u & 1 else 1 - x[u] for u in range(4)) for S in range(16))


def symbolic(form):
    terms = form.expand().terms.items()
    return sum(
        sympy.Poly([sympy.Rational(str(c)) for c in p.coeffs()[::-1]], t).as_expr() * (1 if T < 0 else f[T])
        for (_, T), p in terms
    )


def on(A, expression):
    return expression.subs({x[u]: t * (A >> u & 1) for u in range(4)})


@pytest.mark.parametrize(("A", "i", "j"), [(0b0111, 1, 3), (0b0111, 2, 2), (0b0001, 0, 2)])
def test_the_forms_agree_with_sympys_derivative_of_the_polynomial(A, i, j):
    rest, O, k = A ^ 1 << i, A ^ 1 << i | 1 << j, A.bit_count()
    slope = [F.diff(variable) for variable in x]
    Q, point = {(i, j): fmpq(1, 3)}, [fmpq(2, 3)] * 4
    pairs = [
        (d.F(d.tau_on(A)), on(A, F)),
        *((d.dF(d.tau_on(A), u), on(A, slope[u])) for u in range(4)),
        (d.G(A, i, j), on(rest, slope[j] - slope[i])),
        (d.I(A, i, j), on(rest, slope[j])),
        (d.zeta(A, O), on(A, slope[j] - slope[i]) / k),
        (d.ell(A, Q, point, j), 1 - on(rest, slope[j]) / 2),
        (d.mean_gain(A, Q), on(rest, slope[j] - slope[i]) / (3 * k)),
        (d.F(d.tau_on(A)).derivative(), on(A, F).diff(t)),
    ]
    assert [sympy.expand(symbolic(form) - expected) for form, expected in pairs] == [0] * len(pairs)


def test_the_derivative_at_a_general_point_agrees_with_sympy():
    point = ["1/3", "0", "1", "2/7"]
    for u in range(4):
        expected = F.diff(x[u]).subs(dict(zip(x, map(sympy.Rational, point), strict=True)))
        assert sympy.expand(symbolic(d.dF(d.point([fmpq(p) for p in point]), u)) - expected) == 0


@pytest.mark.parametrize("kind", FUNCTION_KINDS)
def test_each_type_of_function_is_admissible_and_has_the_right_means(kind):
    built = read_function(function(kind, 5), 5, Names())
    assert admissible([built.value(S) for S in range(32)])
    for S, T in ((0b00111, 0b01000), (0b11111, 0), (0, 0b00110)):
        tau = Fraction(2, 7)
        chances = {
            R: tau ** R.bit_count() * (1 - tau) ** (S ^ R).bit_count() for R in range(32) if not R & ~S
        }
        assert fraction(built.mean(S, T)(fmpq(2, 7))) == sum(
            p * fraction(built.value(R | T)) for R, p in chances.items()
        )


@pytest.mark.parametrize(
    ("spec", "values"),
    [
        ({"type": "modular", "weights": ["0.25", "1/2"]}, "0 1/4 1/2 3/4"),
        ({"type": "budget", "weights": ["3/4", "1/2"]}, "0 3/4 1/2 1"),
        (
            {"type": "coverage", "covers": [["p", "q"], ["q"]], "weights": {"p": 1, "q": 2, "r": 1}},
            "0 3/4 1/2 3/4",
        ),
        ({"type": "facility", "similarities": [[1, "1/2"], [0, "1/2"]]}, "0 1/2 1/2 3/4"),
        ({"type": "rank", "matroid": {"type": "uniform", "n": 2, "rank": 2}}, "0 1/2 1/2 1"),
    ],
)
def test_each_type_has_the_values_of_its_definition(spec, values):
    built = read_function(spec, 2, Names())
    assert [str(built.value(S)) for S in range(4)] == values.split()


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"type": "table", "values": ["1/9", "1/2", "1/2", "1/2"]}, r"not normalized: f\(\{\}\) = 1/9"),
        (
            {"type": "table", "values": [0, 1, 1, "1/2"]},
            r"not monotone: f\(\{a\}\) = 1 but f\(\{a, b\}\) = 1/2",
        ),
        (
            {"type": "table", "values": [0, "1/4", "1/4", 1]},
            r"not submodular: f\(\{a\}\) = 1/4 and f\(\{b\}\)",
        ),
        ({"type": "table", "values": [0, 1, 1, 2]}, r"not within \[0,1\]: f\(\{a, b\}\) = 2"),
        ({"type": "table", "values": [0, 1]}, "expected 4 entries"),
        ({"type": "modular", "weights": [1, "1e-9"]}, r"not within \[0,1\]"),
        ({"type": "budget", "weights": [1, "-1e-9"]}, "the weight of b"),
        ({"type": "coverage", "covers": [[], []]}, "no weight"),
        ({"type": "coverage", "covers": [["p"], ["q"]], "weights": {"p": 2, "q": "-1/2"}}, "not monotone"),
        ({"type": "coverage", "covers": [["p"], ["q"]], "weights": {"p": 1}}, "'q' has no weight"),
        ({"type": "facility", "similarities": [[0, "1.01"]]}, "element b"),
        ({"type": "facility", "similarities": [["-0.01", 0]]}, "element a"),
        ({"type": "facility", "similarities": []}, "no row"),
        ({"type": "rank", "matroid": {"type": "uniform", "n": 3, "rank": 1}}, "3 elements"),
        ({"type": "rank", "matroid": {"type": "uniform", "n": 2, "rank": 0}}, "rank 0"),
    ],
)
def test_a_function_outside_the_hypotheses_is_refused_with_the_sets(spec, message):
    with pytest.raises(InputError, match=message):
        read_function(spec, 2, Names(["a", "b"]))


@given(st.lists(st.integers(-1, 1), min_size=8, max_size=8), st.integers(0, 3), st.sampled_from(HYPOTHESES))
def test_each_hypothesis_is_tested_as_its_definition_says(noise, slope, hypothesis):
    table = [fmpq(slope * min(len(members(S)), 2) + e, 6) for S, e in enumerate(noise)]
    assert (not list(violations(table, 3, [hypothesis], Names()))) == admissible(table, [hypothesis])


def test_a_folded_form_and_its_expansion_have_the_same_value():
    table = SetFunction("a table", lambda S: fmpq(S * S % 7, 7))
    form = d.zeta(0b0111, 0b1010) * TAU - d.ell(0b0111, {(0, 3): fmpq(1)}, [fmpq(1)] * 4, 3)
    assert form.at(table) == form.expand().at(table)


@given(st.lists(st.lists(st.integers(-6, 6), min_size=1, max_size=4), min_size=1, max_size=3))
def test_roots_and_signs_agree_with_sympy(factors):
    p = prod(map(fmpq_poly, factors), start=fmpq_poly([1]))
    if p.is_zero():
        assert nonnegative(p)
        return
    reference = sympy.Poly([int(c) for c in p.coeffs()[::-1]], t)
    roots = {root: times for root, times in reference.real_roots(multiple=False) if 0 < root < 1}
    brackets = root_brackets([p], fmpq(0), fmpq(1))
    assert len(brackets) == len(roots) == len(sample_points([p])) - 1
    assert all(
        sympy.Rational(str(a)) < root < sympy.Rational(str(b))
        for (a, b), root in zip(brackets, roots, strict=True)
    )
    assert nonnegative(p) == (all(times % 2 == 0 for times in roots.values()) and p(fmpq(1, 1009)) > 0)


def test_a_dip_too_narrow_for_floating_point_is_found():
    square, tiny = (2 * TAU**2 - 1) ** 2, fmpq(1, 10**60)
    assert [nonnegative(p) for p in (square, square - tiny, TAU - tiny, 1 - TAU - tiny)] == [
        True,
        False,
        False,
        False,
    ]
    assert nonnegative(square - tiny, fmpq(0), fmpq(7, 10)) and not nonnegative(
        square - tiny, fmpq(7, 10), fmpq(3, 4)
    )


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", "1/10"),
        ("-1/3", "-1/3"),
        ("+2/4", "1/2"),
        ("1e-3", "1/1000"),
        ("-2.5E2", "-250"),
        (".5", "1/2"),
        (7, "7"),
    ],
)
def test_numbers_are_read_exactly_as_typed(text, value):
    assert number(text, "x") == fmpq(value)


@pytest.mark.parametrize(
    "text",
    [
        "1 2/3",
        "1/0",
        "",
        ".",
        "nan",
        "inf",
        "1/-2",
        "0x10",
        "١",
        "1_0",
        "1e99999",
        "1" * 4001,
        "1/" + "1" * 4001,
        True,
        0.5,
        None,
        [1],
    ],
)
def test_what_is_no_exact_number_is_refused(text):
    with pytest.raises(InputError):
        number(text, "x")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": 1, "a": 2}', "twice"),
        ("[NaN]", "NaN"),
        ("[" * 100_000, "nesting"),
        ("1" * 5000, "digits"),
        ('{"a": }', "line 1, column 7"),
    ],
)
def test_json_is_read_strictly(text, message):
    with pytest.raises(InputError, match=message):
        parse_json(text)


def test_a_json_decimal_is_not_rounded():
    assert number(parse_json("0.10000000000000000001"), "x") == fmpq(10**19 + 1, 10**20)
