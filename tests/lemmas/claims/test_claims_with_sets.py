"""The rule for sets of any size: against claims that are written out, and against brute force."""

import json
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import verify
from tests.kernel.forging import REJECTED, verdict
from tests.lemmas.claims.test_claims import _z3
from tests.support import ROOT, admissible
from verify.kernel import limits
from verify.kernel.certificates.kinds import all_checks
from verify.kernel.methods.conditioning import at_sizes
from verify.kernel.numbers.polynomials import subset_chance
from verify.kernel.numbers.sets import first, subsets
from verify.kernel.objects.forms import form_sum
from verify.kernel.objects.functions import HYPOTHESES
from verify.kernel.statements.gains import GIVEN_R
from verify.paper.index import find_witness

LEMMA_3_2 = "G(i,j | i,A) >= dF(j | i,A) - dF(i | i,A)"


@pytest.fixture
def up_to_6(monkeypatch):
    monkeypatch.setattr(limits, "CLAIM_ELEMENTS", 6)


def written_out(text, sizes):
    """The claim with elements in place of each set. It shares nothing with the kernel's blocks."""
    for name, size in sizes.items():
        members = ",".join(f"{name.lower()}_{place}" for place in range(size))
        text = text.replace(name, members) if size else text.replace(f",{name}", "").replace(f"{name},", "")
        text = text.replace(name, "")
    return text


def fails_at(text, found):
    """Evaluates the claim at its counterexample, from the definitions."""
    t, values, names = found["t"], found["values"], found["elements"]
    sets = {name: [u for u, each in enumerate(names) if each.split("[")[0] == name] for name in "ABij"}

    def mean(sampled, sure=()):
        total = Fraction(0)
        for kept in product((0, 1), repeat=len(sampled)):
            chosen = {*sure, *(u for u, keep in zip(sampled, kept, strict=True) if keep)}
            total += t ** sum(kept) * (1 - t) ** kept.count(0) * values[sum(1 << u for u in chosen)]
        return total

    def flat(parts):
        return [u for part in parts for u in part]

    def partial(u, *parts):
        others = [v for v in flat(parts) if [v] != u]
        return mean(others, u) - mean(others)

    terms = {"f": lambda *parts: mean([], flat(parts)), "F": lambda *parts: mean(flat(parts)), "dF": partial}
    return admissible(values) and not eval(text.replace("|", ","), {**terms, **sets, "t": t})


def test_lemma_3_2_holds_at_every_size(cli):
    run = cli("claim", "--sets", "A", LEMMA_3_2, "--json")
    assert (run.code, run.json["reach"]) == (0, "every f, every size (proved)")
    assert "t * [f(i,A') + f(j,A') - f(i,j,A') - f(A')]" in run.json["proof"]
    assert verify.check(*run.json["certificates"])[0].scope == run.json["scope"]


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("F(A) == t*f(A)", {"A": 2}),
        ("F(A) <= 2*t*f(A)", {"A": 3}),
        ("F(A) <= 7*t*f(A)", {"A": 8}),
        ("f(A) >= 1", {"A": 0}),
        ("F(A) <= 2*t*f(A) + f(B)", {"A": 3, "B": 0}),
    ],
)
def test_a_counterexample_has_the_smallest_sizes(text, sizes):
    result = verify.claim(text, sets=list(sizes))
    assert (result.verdict, result.counterexample["sizes"]) == ("refuted", sizes)
    assert sum(sizes.values()) > 6 or fails_at(text, result.counterexample)


def test_what_fails_only_at_larger_sizes_is_undecided_with_its_sizes(cli, up_to_6):
    run = cli("claim", "--sets", "A", "F(A) <= 29*t*f(A)", "--json")
    assert (run.code, run.json["verdict"], run.json["grade"], run.json["proof"]) == (
        3,
        "undecided",
        None,
        None,
    )
    assert run.json["figures"]["sizes"] == {"A": 6} and run.json["scope"].endswith("proved only for |A| ≤ 6")
    (checked,) = verify.check(*run.json["certificates"])
    assert checked.verdict == "undecided" and "every size" not in checked.reach


@pytest.mark.long
def test_random_claims_agree_with_the_plain_prover(up_to_6):
    draw, verdicts = random.Random(14), []
    larger_and_smaller = [
        ("f(A)", "F(A)"),
        ("F(A,B)", "F(B)"),
        ("F(A) + F(B)", "F(A,B)"),
        ("dF(i | A)", "dF(i | A,B)"),
        ("dF(i | A)", "f(i,A) - f(A)"),
        ("f(i)", "dF(i | B)"),
        ("F(i,A)", "t*f(i)"),
        ("F(A)", "t*f(A)"),
        ("2*t*f(B)", "F(B)"),
        ("F(A,B)", "f(B)"),
    ]
    for _ in range(32):
        pairs = [pair[:: draw.choice([1] * 7 + [-1])] for pair in draw.sample(larger_and_smaller, 2)]
        weights = [draw.choice(["1", "2", "t", "(1 - t)"]) for _ in pairs]
        text = " + ".join(f"{w}*({a} - ({b}))" for w, (a, b) in zip(weights, pairs, strict=True)) + " >= 0"
        names = [name for name in "AB" if name in text]
        result = verify.claim(text, sets=names)
        verdicts.append(result.verdict)
        if result.counterexample:
            assert fails_at(text, result.counterexample)
            continue
        for sizes in product(range(6), repeat=len(names)):
            chosen = dict(zip(names, sizes, strict=True))
            covered = result or all(chosen[name] <= result.figures["sizes"][name] for name in names)
            if covered and sum(sizes) + ("i" in text) <= 5:
                assert verify.claim(written_out(text, chosen)), (text, chosen)
    assert verdicts.count("holds") > 6 and verdicts.count("refuted") > 6 and "undecided" in verdicts


def test_a_claim_that_holds_is_proved_written_out_at_each_size_within_the_limit():
    for size in range(11):
        assert verify.claim(written_out(LEMMA_3_2, {"A": size}))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["dF(A | b) >= 0"], "this is a set"),
        (["G(A,j | A) >= 0"], "this is a set"),
        (["I(i,A | i) >= 0"], "this is a set"),
        (["f(a) >= 0"], "'A' does not occur"),
        (["f(A) >= 0", "--sets", "A"], "listed twice"),
        (["F(A) <= f(A,b,c,d,e,g,h,i,j,k,l,m)"], "past the limit of 12"),
    ],
)
def test_a_misused_set_is_refused(cli, arguments, message):
    run = cli("claim", "--sets", "A", *arguments)
    assert run.code == 2 and message in run.err


@pytest.mark.parametrize("text", ["f(A | A) == 0", "I(A;A) == H(A)", "f(A | B) <= f(A)", "f(t) >= F(t)"])
def test_a_set_may_stand_anywhere_else(text):
    assert verify.claim(text, sets=[name for name in "ABt" if f"({name}" in text or f" {name})" in text])


def _instance(text, sets=("A",), given=()):
    return {"claim": text, "assume": list(HYPOTHESES), "sets": list(sets), "given": list(given)}


def _witness(tmp_path, text, **options):
    (path,) = verify.claim(text, out=tmp_path, **options).certificates
    witness = json.loads(Path(path).read_text())["witness"]
    del witness["result"]
    return witness


@pytest.mark.parametrize("text", ["F(A) == t*f(A)", "F(A) <= 29*t*f(A)", "F(A) >= t*f(A)"])
def test_a_proof_at_some_size_does_not_pass_for_every_size(tmp_path, text):
    for size in (1, 2) if "==" not in text else (1,):
        witness = _witness(tmp_path, written_out(text, {"A": size}))
        assert verdict("claim", "conditional", _instance(text), witness) == REJECTED
        assert verdict("claim", "conditional", _instance(text), {**witness, "sizes": [size]}) == "undecided"
        assert verdict("claim", "conditional", _instance(text), {**witness, "sizes": [size + 1]}) == REJECTED


def test_the_random_part_does_not_pass_for_the_whole_set():
    for text, given in (("F(A) >= f(A)", ()), ("F(A) >= 1", ["f(A) >= 1"])):
        rows = [["given", 0, [], ["1"]]] if given else []
        witness = {"proofs": [[rows]], **({"values": [0, 1]} if given else {})}
        assert verdict("claim", "conditional", _instance(text, given=given), witness) == REJECTED


def test_a_counterexample_to_the_conditioned_form_refutes_nothing():
    witness = {"goal": 0, "counterexample": {"t": "1/2", "values": [0, 0, 1, 1]}}
    for sizes in ({}, {"sizes": [2]}, {"sizes": [1]}, {"sizes": []}, {"sizes": [-1]}, {"sizes": [13]}):
        assert verdict("claim", "conditional", _instance("F(A) >= t*f(A)"), {**witness, **sizes}) == REJECTED


def test_a_claim_without_sets_has_no_sizes():
    instance = _instance("0 >= 0", sets=())
    assert verdict("claim", "conditional", instance, {"proofs": [[[]]]}) == "holds"
    assert verdict("claim", "conditional", instance, {"proofs": [[[]]], "sizes": []}) == REJECTED


@pytest.mark.parametrize("lemma", GIVEN_R, ids=lambda lemma: lemma.__name__)
@pytest.mark.parametrize("twin", [False, True])
def test_each_relation_of_a_lemma_is_a_conditioned_one_or_its_mean(lemma, twin):
    """This is what `at_every_rank` asks of a lemma, and a new lemma is tested for it here."""

    def key(relation, gap):
        return relation.part, relation.sense, str(sorted(gap.expand().terms.items()))

    for others, j in product((first(size) << 2 for size in range(6)), (0, 1)):
        implied = set()
        for relation in GIVEN_R[lemma](0b101, 0, j, twin):
            gap = relation.left - relation.right
            at = {R: at_sizes(gap, [1, 2, R, others ^ R]) for R in subsets(others)}
            mean = form_sum(at[R] * subset_chance(R.bit_count(), others.bit_count()) for R in at)
            implied |= {key(relation, form) for form in (mean, *at.values())}
        assert {key(each, each.left - each.right) for each in lemma(others | 1, 0, j, twin)} <= implied


@pytest.mark.parametrize("statement", ["3.1", "3.2", "5.1", "5.5"])
def test_the_lemmas_hold_at_every_rank_and_their_twins_fail_at_one(cli, statement):
    assert all_checks()[statement, "every-rank"].grade == "proved"
    true, false = (
        [name, "every-rank", {}, find_witness(name, "every-rank", {})]
        for name in (statement, f"{statement}-twin")
    )
    assert (verdict(*true), verdict(*false)) == ("holds", "refuted")
    assert verdict(*true[:3], false[3]) == verdict(*false[:3], true[3]) == REJECTED
    assert verdict(*true[:3], {**true[3], "rank": 1}) == REJECTED
    assert verdict(*false[:3], {key: false[3][key] for key in ("goal", "counterexample")}) == REJECTED
    released = ROOT / "tests" / "released" / "format-1" / statement / "every-rank.json"
    assert verify.check(released)[0].reach == "every f, every rank (proved)"
    assert {_z3(Path(path).read_text()) for path in _exported(cli, released)} == {"unsat"}


def _exported(cli, *paths):
    return cli("check", *paths, "--smtlib", "exported", "--json").json["smtlib"]


@pytest.mark.parametrize(
    ("arguments", "answers"),
    [
        ([LEMMA_3_2], ["unsat"]),
        (["F(A) <= 2*t*f(A)"], ["sat"]),
        (["F(A) <= t/2 + (1 - t)*f(A)", "--given", "f(A,b) = 1/2"], ["unsat", "sat"]),
        (["F(A) >= 1/2", "--given", "f(A) = 1/2"], ["sat"]),
    ],
)
def test_z3_confirms_the_exports(cli, arguments, answers):
    certificates = cli("claim", "--sets", "A", *arguments, "--json").json["certificates"]
    assert [_z3(Path(path).read_text()) for path in _exported(cli, *certificates)] == answers


def test_the_proof_names_the_parts_in_latex():
    proof = verify.claim("F(my_set) <= f(my_set)", sets="my_set", latex=True).proof
    assert r"Let $\text{my\_set}'$ keep" in proof
    assert r"f(\text{my\_set}',\text{my\_set}'') - f(\text{my\_set}')" in proof
