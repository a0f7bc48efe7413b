"""read(print(t)) = t, and the formulas that the search builds say what it means."""

from dataclasses import replace
from math import prod

import pytest
from flint import fmpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.kernel.lemmas.test_trees import EVERY_FORM
from tests.lemmas.random_lemmas import TRUE, random_lemma
from tests.lemmas.support import blank_instance, lemma_text
from verify.kernel.errors import InputError
from verify.kernel.lemmas.examples import read_example
from verify.kernel.lemmas.expressions import Expressions
from verify.kernel.lemmas.reading import read_lemma
from verify.kernel.lemmas.syntax import RELATION, as_point, literal, number
from verify.kernel.lemmas.tokens import tokens_of
from verify.lemmas.building import added, product
from verify.lemmas.printing.latex import Formulas
from verify.lemmas.printing.text import written

TEXT = lemma_text("assume nothing; sets A, B; elements i; points x; parameters p; show max(f(A), 0) >= 0")
LEMMA = read_lemma(TEXT)


def read(text, part=Expressions.expression, lemma=LEMMA, in_proof=False):
    cursor = Expressions(list(tokens_of(text)), lemma, lemma.sorts(), in_proof)
    node = part(cursor)
    assert not cursor.next.word
    return node


def test_each_formula_of_the_library_and_of_random_lemmas_is_read_back():
    for lemma in [EVERY_FORM, *TRUE, *(read_lemma(random_lemma(seed)) for seed in range(200))]:
        for root in (lemma.show, *lemma.given, *lemma.laws.values()):
            part = Expressions.hypothesis if root.sort == RELATION else Expressions.vector
            assert read(written(root), part, lemma) == root


def _bracketed(atoms, *forms):
    def grown(inner):
        return st.builds(str.format, st.sampled_from(forms), inner, inner)

    return st.recursive(st.sampled_from(atoms), grown, max_leaves=7)


ARITHMETIC = ("({} + {})", "({} - {})", "({} * {})", "max({}, {})", "({} / -3)", "({} / 0.5)", "({} / (2/3))")
SETS = _bracketed(["A", "B", "i", "N", "{}", "before(i)"], "({} + {})", "({} - {})", "({} & {})")
NUMBERS = _bracketed(["p", "2", "0.25", "1e-20", "x(i)", "[i in A]"], *ARITHMETIC, "(-{})", "({}^2)")
POINTS = st.recursive(
    st.just("x") | SETS | NUMBERS,
    lambda inner: st.builds(str.format, st.sampled_from(ARITHMETIC), inner, inner),
    max_leaves=4,
)
TERMS = st.recursive(
    NUMBERS
    | SETS.map("f({})".format)
    | st.builds("f({} | {})".format, SETS, SETS)
    | POINTS.map("F({} * x)".format),
    lambda inner: st.builds(
        str.format, st.sampled_from([*ARITHMETIC, "(-{})", "sum(u in A: {})"]), inner, inner
    ),
    max_leaves=4,
)


@settings(max_examples=300)
@given(POINTS | TERMS)
def test_the_printer_keeps_every_bracket_that_matters(text):
    try:
        node = read(text)
    except InputError:
        assume(False)
    assert read(written(node)) == node


@pytest.mark.parametrize(
    "text",
    [
        "A - B + i",
        "(A & B) + i",
        "A - (B - i)",
        "A & B & i",
        "-p^2",
        "(-p)^2",
        "--p",
        "p * (1/2)",
        "-1/2 * p",
        "p / 2",
        "x + A + B",
        "x + (A + B)",
        "0.001",
        "1000",
        "1e-20",
        "12e50",
        "100e1000",
        "0.001e-1000",
        "[max 1]",
        "F(A)",
    ],
)
def test_a_plain_formula_is_printed_as_it_is(text):
    assert written(read(text, in_proof=True)) == text


@given(st.fractions())
def test_any_number_is_read_back(value):
    exact = fmpq(*value.as_integer_ratio())
    assert read(written(number(exact))) == number(exact)
    assert read(f"2 / {written(literal(exact or fmpq(1)))}").value == 2 / (exact or fmpq(1))


def test_an_unknown_operation_is_not_printed_as_another():
    for printer in (written, Formulas(LEMMA).node):
        with pytest.raises(InputError, match="'>' is not known"):
            printer(replace(LEMMA.show, op=">"))


@given(st.lists(st.lists(POINTS, max_size=3), max_size=3))
def test_a_built_sum_of_products_is_printed_with_its_value(parts):
    try:
        factors = [list(map(read, texts)) for texts in parts]
    except InputError:
        assume(False)
    instance = blank_instance(TEXT, 3, sets={"A": [0, 1], "B": [1, 2]}, elements={"i": 1})
    example = read_example(
        LEMMA, instance | {"points": {"x": ["1/3", "1/5", "1"]}, "parameters": {"p": "2/7"}}
    )
    expected = [fmpq(0)] * 3
    for some in factors:
        columns = [example.vector(as_point(factor), {}) for factor in some]
        expected = [total + prod(column[u] for column in columns) for u, total in enumerate(expected)]
    printed = written(added(product(*some) for some in factors))
    assert example.vector(read(printed, Expressions.vector), {}) == expected
