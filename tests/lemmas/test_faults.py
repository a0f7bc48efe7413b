"""A limit, a method that fails and a slip of ours are told apart."""

import pytest

import verify
from tests.lemmas.support import given, judged, lemma_text, row, rows, witness
from verify.kernel import limits
from verify.kernel.errors import InputError, PastLimit, Rejected
from verify.lemmas.faults import OUR_FAULT
from verify.lemmas.search import shortening, tree

MONOTONE = lemma_text("assume monotone; sets A, B; given f(A) >= 0; show f(A + B) >= f(A)")
WITH_CASES = lemma_text("assume nothing; sets A; show max(f(A), 0) >= 0", "cases")


@pytest.mark.parametrize(
    ("entry", "kind"),
    [
        (row("monotone", "1", "A + B", "A"), Rejected),
        (row("submodular", "1", "A", "A", "A", "A"), Rejected),
        (given(0, "1", "u", over=["u in N"]), Rejected),
        (row("monotone", "1", "A", "A +"), InputError),
        (row("monotone", "1", "A", "C"), InputError),
        (row("monotone", "f(A)", "A", "A"), InputError),
        (row("monotone", "(" * 40 + "1" + ")" * 40, "A", "A"), PastLimit),
        (row("monotone", "1" + " + 1" * 200, "A", "A"), PastLimit),
        (row("monotone", "1e9999", "A", "A"), PastLimit),
        (row("monotone", "1" * 300, "A", "A"), PastLimit),
    ],
)
def test_the_kernel_says_which_kind_of_refusal_it_is(entry, kind):
    with pytest.raises(InputError) as refusal:
        judged(MONOTONE, witness(MONOTONE, rows(entry)))
    assert refusal.type is kind


def test_a_slip_in_the_searchs_own_text_is_called_our_fault_and_costs_no_other_lemma(monkeypatch):
    monkeypatch.setattr(tree, "written", lambda node: "[max one]")
    slipped, other = verify.prove(f"{WITH_CASES}\n{MONOTONE}")
    assert (slipped.verdict, other.verdict) == ("undecided", "holds")
    assert slipped.scope.startswith(OUR_FAULT) and "no proof" not in slipped.scope


def test_a_slip_in_a_guess_is_reported_and_the_proof_is_still_found(monkeypatch):
    monkeypatch.setattr(shortening, "wider_rows", lambda *_: [row("monotone", "1", "A", "A +")])
    with pytest.warns(UserWarning, match=OUR_FAULT):
        assert all(verify.prove(MONOTONE))


@pytest.mark.parametrize("limit", ["LEMMA_SETS", "LEMMA_ROWS"])
def test_a_limit_is_named_and_is_no_fault(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 0)
    (result,) = verify.prove(MONOTONE)
    assert result.verdict == "undecided" and "stopped at a limit" in result.scope
    assert "past the limit of 0" in result.scope and OUR_FAULT not in result.scope


@pytest.mark.parametrize(
    "line",
    [
        "assume monotone; points x; show F(x) >= F(x * x)",
        "assume monotone; points x; show F(x) >= F(x" + " / 2" * 34 + ")",
        "assume nothing; points x; given x / -(1/3)" + " + x" * 96 + " <= 1; show 0 >= 0",
        "assume nothing; sets S, T; given for v in S: f(v) >= sum(u in T: f(u)); "
        "show sum(u in S: f(u)) >= sum(w in S: sum(u in T: f(u)))",
        "assume monotone; points x; show F(x * x) >= F(x * x * x)",
        "assume monotone; sets A, O; points x; pairs A, O; "
        "show sum((a, o) in pairs: F(x) - F([(a, o) in pairs] * x)) >= 0",
    ],
)
def test_a_lemma_whose_proof_is_awkward_to_write_or_to_pose_holds(line):
    assert all(verify.prove(lemma_text(line)))
