"""Text that is close to a lemma is refused, and never read as another lemma."""

import pytest

from tests.lemmas.support import lemma_text
from verify.kernel.errors import InputError
from verify.kernel.lemmas.claims.language import parse_claim
from verify.kernel.lemmas.claims.translation import as_lemma
from verify.kernel.lemmas.reading import read_lemma

HEAD = "assume nothing; sets A, B; elements i; points x; parameters p; "
REFUSED = {
    "sets C, show": "a word of the language",
    "elements j k": "needs commas",
    "pairs x, A": "no declared set",
    "given A(i) >= 0": "expected subset",
    "given p(i) >= 0": "expected >=",
    "given before(i) in A": "take an element",
    "given x subset A": "expected >=",
    "given f(A) subset A": "expected >=",
    "show f(f(A)) >= 0": "expected a set",
    "best c, d; show 1 >= d": "the end of the line",
    "best c; best d; show 1 >= d": "a second line",
    "best c; given 1 >= c; show 1 >= c": "only in the line of show",
    "best c; show c * f(A) == 1": "on the smaller side",
    "best c; show 1 <= c * f(A)": "on the smaller side",
    "best c; show 1 >= 2 * max(c, p)": "as a factor",
    "given 0 >= f(A); p": "a line cannot start",
    "given A subset A & {i}; p": "a line cannot start",
    "given A subset (A & B); p": "a line cannot start",
}


@pytest.mark.parametrize("line", REFUSED)
def test_a_near_miss_is_refused(line):
    with pytest.raises(InputError, match=REFUSED[line]):
        read_lemma(lemma_text(HEAD + line + "; show 0 >= 0" * ("; show " not in f"; {line}")))


def test_a_file_cannot_start_with_a_formula():
    with pytest.raises(InputError, match="a line cannot start"):
        read_lemma("+ 1")


@pytest.mark.parametrize(
    "line",
    [
        "best c; show c * f(A) <= 1",
        "best c; show 1 >= sum(u in A: c * f(u))",
        "random R ~ x; show E f(R) + f() >= 0",
        "show sum(u\nin A: f(A & B) +\np) >=\nf(A)\n+ 1",
    ],
)
def test_a_lemma_is_kept_as_it_was_typed(line):
    typed = (HEAD + line).replace("\n", " ").split("; ")
    assert read_lemma(lemma_text(HEAD + line)).text.split("\n  ")[1:] == typed


def test_the_nodes_of_a_lemma_are_those_of_its_goal_its_hypotheses_and_its_laws():
    lemma = read_lemma(lemma_text(HEAD + "random R ~ x; given i in A; show 0 >= p"))
    assert [node.op for node in lemma.nodes()] == [">=", "number", "parameter", "in", "set", "point"]


def test_the_lemma_of_a_claim_keeps_each_power_of_t():
    lemma = as_lemma(parse_claim("(2*t^2 + 3*t^4)*f(A1) >= 0", ["A1"]), ())
    assert lemma.show.text == "(2*t^2 + 3*t^4)*f(A1) >= 0"
