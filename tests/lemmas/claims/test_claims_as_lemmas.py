"""Claims that conditioning cannot prove, and that the kernel translates into lemmas."""

import json
import random
from pathlib import Path

import pytest
from flint import fmpq

import verify
from tests.kernel.forging import REJECTED, released, verdict
from verify.kernel.lemmas import expressions
from verify.kernel.lemmas.claims.checks import for_sizes
from verify.kernel.lemmas.claims.language import parse_claim
from verify.kernel.lemmas.claims.translation import RENAMED, as_lemma
from verify.kernel.lemmas.examples import Example
from verify.kernel.methods.conditioning import blocks_of
from verify.kernel.methods.multipliers import value_at
from verify.kernel.objects.functions import HYPOTHESES


def test_a_sample_keeps_its_share_at_every_size(cli):
    run = cli("claim", "--sets", "A", "F(A) >= t*f(A)", "--json")
    assert (run.code, run.json["statement"]) == (0, "claim")
    assert run.json["reach"] == "every f, every size (proved)"
    assert run.json["figures"] == {"goals": 1, "hypotheses": ["normalized", "submodular"], "sizes": "all"}
    assert run.json["scope"].endswith("into [0,1]; A of any size, disjoint from all other names")
    assert "show F(t*A) >= t*f(A)" in run.json["proof"]
    assert verify.check(*run.json["certificates"])[0].scope == run.json["scope"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("F(A) + F(B) >= t*f(A,B)", {"sets": "A,B"}),
        ("F(i,A) >= t*f(i,A) + (1 - t)*f()", {"sets": "A", "assume": "submodular"}),
        ("(1 - 2*t)^2*(F(A) - t*f(A)) >= 0", {"sets": "A"}),
        ("F(N,t) + f(1) >= t/2", {"sets": "N", "given": "f(N,t) >= 1/2"}),
        ("F(A) = t*f(A)", {"sets": "A", "given": "f(A,b) = 0"}),
    ],
)
def test_claims_like_it_hold(text, options):
    assert verify.claim(text, latex=True, **options).figures["sizes"] == "all"


def test_the_lemma_has_the_values_of_the_claim():
    """On any table, the evaluator of lemmas agrees with the forms of the claim at those sizes."""
    draw = random.Random(5)
    terms = ["f(A,t)", "F(A,N)", "F(t)", "dF(1|A,t)", "G(1,t|1,N)", "I(t,1|t,A)", "I(A;N|1)", "f()", "1"]
    weights = ["1", "-1", "t", "-t^2", "(1 - t)^3", "-2/3", "(t/7 - 1)", "0", "11*t"]

    def relation(terms, weights):
        left, right = (" + ".join(f"{draw.choice(weights)}*{x}" for x in draw.sample(terms, 3)) for _ in "lr")
        return f"0*f(A,N,t,1) + {left} {draw.choice(['>=', '<=', '='])} {right}"

    for _ in range(60):
        given = relation(["f(A,t)", "I(A;N|1)", "f(N)", "1"], ["1", "-1", "2/3"])
        claim, sizes = parse_claim(relation(terms, weights), ["A", "N"], [given]), draw.sample(range(3), 2)
        lemma, posed, n = as_lemma(claim, ()), for_sizes(claim, sizes), sum(sizes) + 2
        table, t = [fmpq(draw.randint(-99, 99)) for _ in range(2**n)], fmpq(draw.randint(1, 12), 13)
        sets = dict(zip(lemma.sets, blocks_of(sizes), strict=True))
        named = dict(zip(lemma.elements, (n - 2, n - 1), strict=True))
        example = Example(lemma, n, table, sets, named, {}, {"t": t}, [])
        disjoint, hypothesis = lemma.given
        assert list(example.gaps(lemma.show, {})) == [value_at(goal, t, table) for goal in posed.goals]
        assert list(example.gaps(hypothesis, {})) == [value_at(form, t, table) for form in posed.given]
        assert disjoint.text == "disjoint A, N', t', _1'" and lemma.assumed == ()


def test_the_lemma_of_a_claim_reads_as_one():
    claim = parse_claim("dF(i|A) <= (1 - t)*f(i) - 1/2", ["A"])
    assert as_lemma(claim, HYPOTHESES[1:3]).text.split("\n  ")[1:] == [
        "assume monotone, submodular",
        "parameters t",
        "sets A",
        "elements i",
        "given disjoint i, A",
        "show (1 - t)*f(i) - 1/2 >= F(max(t*A, i)) - F(t*A)",
    ]


@pytest.mark.parametrize(
    "change",
    [
        {"claim": "F(A) >= (t + 1e-12)*f(A)"},
        {"claim": "F(A) == t*f(A)"},
        {"claim": "F(A) <= t*f(A)"},
        {"assume": ["normalized", "monotone", "bounded"]},
        {"assume": ["submodular"]},
        {"sets": []},
        {"given": ["f(A) >= 2"]},
    ],
)
def test_the_proof_passes_for_no_other_claim(change):
    statement, method, instance, witness = released("claim/lemma")
    assert verdict(statement, method, instance, witness) == "holds"
    assert verdict(statement, method, instance | change, witness) == REJECTED


def test_a_lemma_under_hypotheses_needs_a_table_that_meets_them(tmp_path):
    result = verify.claim("F(A) >= t/2", sets="A", given="f(A) >= 1/2", out=tmp_path)
    document = json.loads(Path(result.certificates[0]).read_text())
    proof = {key: document["witness"][key] for key in ("proofs", "signs")}
    for table, expected in (({"values": [0, 1]}, "holds"), ({"values": [0, 0]}, REJECTED), ({}, REJECTED)):
        assert verdict("claim", "lemma", document["instance"], proof | table) == expected


def test_a_claim_renames_a_fixed_list_of_words_which_has_all_that_lemmas_reserve():
    """Released certificates hold their proofs in the names that a claim gets as a lemma."""
    assert {*expressions.STATEMENTS, *expressions.WORDS} <= set(RENAMED) and len(RENAMED) == 26
    claim = parse_claim("f(size, sum, t) >= f(e)", ["size"], [])
    lemma = as_lemma(claim, ())
    assert (lemma.sets, lemma.elements) == (("size",), ("sum'", "t'", "e"))
