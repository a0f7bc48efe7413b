"""Odd lemmas and odd proofs: each is refused, or printed as what the kernel checked."""

import pytest

from tests.kernel.lemmas.test_proofs import ACCEPTED
from tests.lemmas.support import given, judged, lemma_text, row, rows, witness
from verify.kernel import limits
from verify.kernel.errors import InputError
from verify.kernel.lemmas.reading import read_lemma
from verify.lemmas.printing.evidence import proof_text


@pytest.mark.parametrize(
    ("hypothesis", "problem"),
    [
        ("S <= 3", "its size is"),
        ("1 == S", "its size is"),
        ("S + T <= 1", "its size is"),
        ("i <= j", "for the order"),
        ("for u in S: u >= j", "for the order"),
    ],
)
def test_a_size_or_an_order_is_not_read_as_a_relation_of_indicators(hypothesis, problem):
    with pytest.raises(InputError, match=problem):
        read_lemma(lemma_text(f"assume nothing; sets S, T; elements i, j; given {hypothesis}; show 0 >= 0"))


def printed(line, proof, **more):
    text = lemma_text(line)
    found = witness(text, proof, **more)
    assert judged(text, found).verdict == "holds"
    assert proof_text(read_lemma(text), found, latex=True).startswith(r"\emph{Lemma.}")
    return " ".join(proof_text(read_lemma(text), found).split())


@pytest.mark.parametrize(("line", "proof", "more"), ACCEPTED, ids=range(len(ACCEPTED)))
def test_a_proof_by_hand_is_printed_to_its_end(line, proof, more):
    assert printed(line, proof, **more).endswith(("smaller.", "right.", " is 0."))


def test_sums_over_too_many_kinds_are_refused_before_they_fill_the_memory(monkeypatch):
    monkeypatch.setattr(limits, "LEMMA_VIEWS", 1000)
    text = lemma_text("assume nothing; sets A, B, C, D, G, H; show sum(u in N: sum(v in N: 1)) >= 0")
    with pytest.raises(InputError, match="combinations of kinds"):
        judged(text, witness(text, rows()))


def test_a_point_with_many_named_elements_is_refused_before_it_fills_the_memory():
    text = lemma_text(f"assume nothing; elements {', '.join('abcdeghijklmnopqrs')}; points x; show F(x) >= 0")
    with pytest.raises(InputError, match="expansion of F"):
        judged(text, {"proofs": [rows()], "signs": [], "example": {}})


TWO_SIDES = {"yes": rows(), "no": rows(row("number", "0"))}
ODD = [
    (
        "assume nothing; sets A; given for u in N: sum(v in A: f(u | v)) >= 0; "
        "show sum(u in N: sum(v in A: f(u | v))) >= 0",
        rows(given(0, "1", "v", over=["v in N"])),
        "sum(v' in A: f(u | v')) >= 0",
    ),
    (
        "assume nothing; parameters p, q; show max(p, q) >= p",
        {"sign": "p - q", "yes": rows(), "no": rows(given(0))},
        "1. p - q <= 0 this case",
    ),
    (
        "assume nothing; elements i; points x; show 0 >= 0",
        {"set": "D", "where": "x − 1/2", "then": rows(given(0, "0", "i"))},
        "(2 * D - 1) * (x - 1/2) >= 0 as defined, at i",
    ),
    (
        "assume nothing; parameters p, q; given f(N) == 0; show 0 >= (p + q) * f(N)",
        rows(given(0, "-p − q")),
        "f(N) == 0 given; times -p - q",
    ),
    (
        "assume nothing; parameters p; given (1 + p) * f(N) >= 0; show f(N) >= 0",
        rows(given(0), scale="1 + p"),
        "(1 + p) times the larger side",
    ),
    (
        "assume nothing; sets A, O; pairs A, O; show 0 >= 0",
        rows(row("first", "0", at=["u"], body="f(u | u')", over=["u' in A"])),
        "sum((u, u'') in pairs: f(u | u'))",
    ),
    (
        "assume nothing; elements i; show 0 * sum(u in N: max(f(u), 0)) >= 0",
        {"test": "[max 1 i] * [max 1 i]", **TWO_SIDES},
        "Case [f(i) >= 0] * [f(i) >= 0] == 1.",
    ),
]


@pytest.mark.parametrize(("line", "proof", "words"), ODD, ids=range(len(ODD)))
def test_an_odd_proof_is_printed_as_what_the_kernel_checked(line, proof, words):
    assert words in printed(line, proof)


def test_a_row_can_be_scaled_by_a_hypothesis_that_was_left_out():
    proof = rows(row("number", scaled=0))
    assert "slack in 0 >= 0" in printed("assume nothing; given 1 >= 0; show 0 >= 0", proof, unneeded=[0])
