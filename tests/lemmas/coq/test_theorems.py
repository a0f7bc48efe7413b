"""The whole library of lemmas, awkward names and forgeries, put to the real Coq in one run."""

import copy
import re
from random import Random

import pytest
from flint import fmpq

from tests.lemmas.random_lemmas import random_lemma
from tests.lemmas.support import lemma_text
from tests.lemmas.test_guards import UNSOUND
from verify.formal import audit, driver
from verify.jobs.workers import cores, silent
from verify.kernel.certificates.summary import Summary
from verify.kernel.lemmas.examples import read_example
from verify.kernel.lemmas.reading import read_lemma, read_lemmas
from verify.lemmas.coq.checking import check_in_coq
from verify.lemmas.coq.names import KEYWORDS, OURS
from verify.lemmas.coq.statement import statement
from verify.lemmas.proving import LIBRARY, Decided, decide_all

pytestmark = pytest.mark.long

PATHS = (*LIBRARY, LIBRARY[0].with_name("false.lemmas"))
SHIPPED = {lemma.name: lemma for path in PATHS for lemma in read_lemmas(path.read_text(encoding="utf-8"))}
AWKWARD = [
    "lemma monotone; assume monotone; sets U, fun, R, _a_, 集, τ₁; "
    "show f(U + fun) >= f(U & R & _a_ & 集 & τ₁)",
    "lemma monotone_; assume monotone; points place; parameters S; elements v; "
    "show F(place) + sum(O in before(v): f(O | v)) >= F(S * place)",
    "lemma Theorem; assume nothing; sets set0, set0_, x', I, at; show f(set0) >= f(set0_ & x')",
    "lemma everything; assume nonnegative; sets A; best by; show -1 >= sum(u in A: by * f(u) / 2) - f(A)",
]
DECLARED = (
    "assume monotone, nonnegative; sets A, O; elements i, j; points x, y; parameters p; pairs A, O; "
    "random R ~ p * A; random Q ~ max(x, O) * (N - i)"
)
INSTANCE = {
    "n": 4,
    "values": [str(fmpq(S * S + 3 * S.bit_count(), 7)) for S in range(16)],
    "sets": {"A": [0, 1, 3], "O": [1, 2, 3]},
    "elements": {"i": 2, "j": 0},
    "points": {"x": ["1/2", "0", "1/5", "1"], "y": ["2/3", "1/7", "1", "0"]},
    "parameters": {"p": "3/11"},
    "pairs": [[0, 2], [1, 1], [3, 3]],
}
TERMS = [
    "f(A - O + i) + 2 * f(A - (O + i)) + 4 * f({}) + 8 * f(N - before(i)) + 16 * f(i, j | A & O)",
    "E f(R + i) + 2 * E f(Q - R | R & O) + 4 * E f(Q)",
    "F(x) + 2 * F(min(x, y) / 3 + A * (1 - p) / 2) + 4 * dF(i | y) + 8 * dF(j | x(i) * max(p, y))",
    "sum(u in N: x(u) * f(u | before(u))) - sum(u in {}: 1) + sum(u in A - j: sum(v in O: [u in before(v)]))",
    "sum((a, o) in pairs: f(a | o) + y(o)) * 2 + sum(a in N: [(a, i) in pairs] * f(a))",
    "max(f(A), f(O)) + 2 * min(f(A), 1) + sum(u in N: max(f(u) - 1, 0)) + min(p, 0.25)",
]
RELATIONS = ["A & O subset A", "i in O", "i notin A", "disjoint A - O, i, {}", "x * y <= x", "x == x * N"]
RELATIONS += ["for (a, o) in pairs: for u in before(a): a notin u", "for u in N: 1 >= y(u)"]


def coefficient(chance, depth):
    """With few brackets, so that Coq must group it as the lemma does."""
    if not depth:
        return chance.choice(["p", "2", "3", "0.7", "x(i)", "p^2", "2^3", "sum(u in A: y(u))"])
    form = chance.choice(["{} + {}", "{} - {}", "{} * {}", "-{}", "({} - {})", "{} / 3", "{} / -(1/2)"])
    return form.format(coefficient(chance, depth - 1), coefficient(chance, depth - 1))


def forged(text, witness):
    """What the kernel has not seen."""
    return Decided(read_lemma(text), Summary("lemma", "holds", "proved", "", (), (), None, ()), witness)


def evaluated():
    """Coq refutes it only if each term has just the value on the instance that the kernel finds for it."""
    givens = [*RELATIONS]
    for term in [*TERMS, *(coefficient(Random(seed), 3) for seed in range(25))]:
        lemma = read_lemma(lemma_text(f"{DECLARED}; show {term} >= 0"))
        givens.append(f"{term} == {read_example(lemma, INSTANCE).value(lemma.show.args[0], {})}")
    lines = "; given ".join([DECLARED, *givens])
    return forged(lemma_text(f"{lines}; show 0 >= 1", "evaluated"), {"example": INSTANCE})


def forgeries(paper_2_3):
    changed = copy.deepcopy(paper_2_3.witness)
    changed["proofs"][0]["rows"][-1]["times"] += " * 1001/1000"
    yield forged(paper_2_3.lemma.text.replace("paper_2_3", "changed"), changed)
    unsound = UNSOUND["two coordinates multiplied"]  # test_checker.py has all the others.
    yield forged(lemma_text(unsound.line, "unsound"), unsound.witness)
    for name, line in {
        "unmet": f"{DECLARED}; given for u in A: x(u) <= 1/2; show 0 >= 1",
        "not_submodular": f"{DECLARED.replace('monotone', 'submodular')}; show 0 >= 1",
        "met": f"{DECLARED}; show f(A) >= f(A)",
        "some_constant": f"{DECLARED}; best c; show -1 >= c * f(A)",
    }.items():
        yield forged(lemma_text(line, name), {"example": INSTANCE})


@pytest.fixture(scope="module")
def run(needs_coq):
    lemmas = list(SHIPPED.values())
    lemmas += [read_lemma(random_lemma(seed)) for seed in range(8)]
    lemmas += [read_lemma(line.replace("; ", "\n")) for line in AWKWARD]
    honest = [*decide_all(lemmas, None, None, silent), evaluated()]
    false = list(forgeries(next(each for each in honest if each.lemma.name == "paper_2_3")))
    answer = check_in_coq([*honest, *false], cores(), silent, use_cache=False)
    return answer, honest, false


def test_coq_checks_every_decided_lemma_and_assumes_only_the_four_axioms(run):
    answer, honest, _ = run
    assert [each.lemma.name for each in honest if not each.witness and "random_" not in each.lemma.name] == []
    assert answer.results[: len(honest)] == [each._replace(formal=bool(each.witness)) for each in honest]
    assert set(answer.axioms) <= set(audit.PERMITTED)


def test_coq_refuses_each_forgery_because_its_computation_comes_out_false(run):
    answer, honest, false = run
    after = answer.results[len(honest) :]
    assert {(each.summary.verdict, each.formal) for each in after} == {("undecided", False)}
    assert [problem.partition(":")[0] for problem in answer.problems] == [each.lemma.name for each in false]
    for problem in answer.problems:
        assert "COQ REFUSED" in problem and re.search(r'unify "true" with "false"|"true = true"', problem)


def test_the_file_has_each_checked_theorem_and_no_other(run):
    answer, _, _ = run
    text = answer.files["Lemmas.v"]
    checked = [answer.theorems[each.lemma.name] for each in answer.results if each.formal]
    assert re.findall(r"^Theorem .*?\.$", text, re.MULTILINE | re.DOTALL) == checked
    assert "Theorem monotone__ :" in text and "Theorem Theorem_ :\n  ~ (forall" in text
    assert "Theorem everything :\n  ~ (exists by_ : R, forall" in text
    assert ">= (1 / 2) * f O." in answer.theorems["matroid_greedy"]
    assert not re.search("Admitted|native_compute|Axiom", "".join(answer.files.values()))
    assert not {"Statements.v", "Theorems.v", "proofs/section3/Means.v"} & set(answer.files)


def test_the_printed_paper_2_3_gives_the_papers_lemma_and_every_reserved_word_can_be_a_name(needs_coq):
    lines = [
        "From Bandit Require Import Statements Vocabulary.",
        f"Definition gives : Prop := ({statement(SHIPPED['paper_2_3'])}) -> lemma_2_3.",
        "Theorem gives_holds : gives.",
        "Proof. by move=> printed U f x O [_ mono sub] cube; apply: printed. Qed.",
    ]
    words = (KEYWORDS | OURS) - {"f", "F", "dF", "for", "in", "before"}  # The lemmas' own language has these.
    plain = lemma_text(
        "assume symmetric; sets A, own; elements i, j; points x; pairs A, A; given disjoint own, {}; "
        "show dF(i | min(x, own)) >= max(f({}), F(before(j) * x))"
    )
    for word in sorted(words):
        renamed = statement(read_lemma(plain.replace(" own", f" {word}")))
        lines.append(f"Goal True. constr_eq ({renamed}) ({statement(read_lemma(plain))}). Abort.")
    proofs = driver.check([audit.Goal("gives", "Own", "Own")], {"Own.v": "\n".join(lines)}, False, 2, silent)
    assert (proofs.problem, proofs.proved) == ("", {"gives"})
