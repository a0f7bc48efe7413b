"""The checker in Coq accepts each form and rule that the kernel does, and tests each guard itself."""

from tests.lemmas.support import blank_instance, given, judged, lemma_text, row, rows, witness
from tests.lemmas.test_guards import UNSOUND
from verify.formal import driver
from verify.formal.audit import Goal
from verify.jobs.workers import silent
from verify.kernel.lemmas.reading import read_lemma
from verify.lemmas.coq.certificate import Certificate
from verify.lemmas.coq.script import IMPORTS, proof_script
from verify.lemmas.coq.statement import statement
from verify.lemmas.deciding import decide

LEMMA_2_3 = "assume monotone, submodular; sets O; points x; show sum(o in O: dF(o | x)) >= f(O) - F(x)"
# Forms that the library lacks. Names are declared against the alphabet, which is the kernel's order.
SEARCHED = [
    "assume nothing; show f(N) == f(N)",
    "assume submodular; elements j, i; given i in before(j); show f(j | before(j)) <= f(j | i)",
    "assume monotone; points x; elements i; given x <= before(i); show F(x) <= f(before(i))",
    "assume nothing; sets C, B, A; show max(max(f(A), f(B)), f(C)) >= min(f(B), -f(A) / 3)",
    "assume nothing; sets A; show sum(u in A: sum(v in N: max(f(u | v), min(f(v), 1)))) "
    ">= sum(u in A: sum(v in N: f(u | v)))",
    "assume bounded; sets A, B, C; given disjoint A, B, C; show f(A & B) + f(A + C) <= f({}) + 1",
    "assume nothing; points y, x; parameters q, p; given x == y; given p + q == 1; "
    "show F(p * x) == F((1 - q) * y)",
    "assume submodular; sets A; points x; random R ~ x; random Q ~ 1/3 * A; "
    "show E f(Q - R | R) + E f(R & Q) <= E f(Q)",
    "assume nonnegative; sets A, B; show sum(u in A: 1) * f(B) >= f(B) * sum(u in A & B: 1/2)",
    "assume nonnegative; points x, y; show sum(u in N: (x(u) - y(u))^2 * f(u)) >= 0",
    "assume monotone; points x, y; show F(max(x, y)) >= F(x * y)",
    "assume nonnegative; sets A, O; pairs A, O; elements j, i; "
    "show [(i, j) in pairs] * f(i) <= [j in O] * f(i)",
    "assume nothing; sets A, O; pairs A, O; points x; given for (a, o) in pairs: x(a) >= x(o); "
    "show sum(u in A: x(u)) >= sum(u in O: x(u))",
    "assume nothing; sets A, B; given for u in A: for v in B: f(u) >= f(v); "
    "show sum(u in A: sum(v in B: f(u) - f(v))) >= 0",
    "assume symmetric; points x; show F(x) == F(1 - x)",
    "assume nonnegative; parameters p; sets A; given p >= 1/2; given f(A) <= 7; "
    "show (2 * p - 1) * p^0 * f(A) >= -(3) * f(A) - 0.5",
]

X, EARLIER = ["x", "#"], ["?<", "#", "i"]
ONE_PLUS_X = [["1"], ["1", X]]
# 1 − x² = ([u before i] − x)(1 + x) + (1 − [u before i])(1 + x), for an element u that has no name.
BELOW_ONE = [
    {"factors": [[["1", EARLIER], ["-1", X]], ONE_PLUS_X]},
    {"factors": [[["1"], ["-1", EARLIER]], ONE_PLUS_X]},
]

# Each has a line, a proof, and more of the witness.
BY_HAND = [
    (
        "assume nothing; sets A, B; show sum(u in A: sum(v in B: f(u | v))) "
        ">= sum(v in B: sum(u in A: f(u | v)))",
        rows(row("swap", at=["u", "v"], body="[u in A] * [v in B] * f(u | v)")),
        {},
    ),
    # The kernel's test is [i before j], and Coq's is [j before i].
    (
        "assume nonnegative; elements j, i; show [i in before(j)] * f(i) >= 0",
        {"test": "[i in before(j)]", "yes": rows(row("nonnegative", "1", "i")), "no": rows()},
        {},
    ),
    (
        "assume nonnegative; elements i; points x; given x <= before(i); show F(x * x) >= 0",
        rows(row("nonnegative", "1", "x * x")),
        {"signs": [BELOW_ONE]},
    ),
    # The kernel takes the cases of i first, and Coq those of j.
    (
        "assume nothing; sets S; elements j, i; points x; given x(j) >= [j in S]; "
        "show [i in S] * (x(j) - [j in S]) >= 0",
        rows(row("number", "[i in S] * (x(j) - [j in S])")),
        {},
    ),
    (
        "assume nonnegative; sets A; given sum(u in A: 1) <= 2; show 2 * f(A) >= sum(u in A: f(A))",
        rows(row("nonnegative", "1", "A", scaled=0)),
        {},
    ),
    (
        "assume nothing; sets A; parameters p; given f(A) >= 0; given f(A) <= p - 1/2; show p >= 1/2",
        {"sign": "p - 1/2", "yes": rows(row("number", "p - 1/2")), "no": rows(given(0), given(1))},
        {"example": {"parameters": {"p": "1"}}},
    ),
    (
        "assume nothing; elements i; parameters p; given f(i) >= 0; given f(i) <= 1; "
        "show (1 + p) * f(i) >= 0",
        rows(given(0, "(1 + p) * (2 + p)"), scale="2 + p"),
        {"unneeded": [1]},
    ),
    (
        "assume nothing; sets A; elements i; given f(A) >= 0; given f(A) + [i in A] <= 0; "
        "show f(A - i) >= f(A)",
        {"test": "[i in A]", "yes": rows(given(0), given(1), absurd=True), "no": rows()},
        {},
    ),
]


def _by_hand(line, proof, more):
    text = lemma_text(line)
    found = witness(text, proof, **(more | {"example": blank_instance(text, **more.get("example", {}))}))
    assert judged(text, found).verdict == "holds"
    return read_lemma(text), found


def _searched(line):
    lemma = read_lemma(lemma_text(line))
    decision = decide(lemma)
    assert decision.method == "proved"
    return lemma, decision.witness


def _with_a_multiplier_changed(lemma, found):
    listed = found["proofs"][0]["rows"]
    for place, each in enumerate(listed):
        changed = each | {"times": f"({each['times']}) * (1 + 1e-30)"}
        yield lemma, found | {"proofs": [rows(*listed[:place], changed, *listed[place + 1 :])]}


def _refusal(lemma, found):
    certificate = Certificate(lemma, found)
    return f"{certificate.verdict(certificate.data())} = false"


def test_coq_proves_every_form_and_refuses_every_unsound_proof(needs_coq):
    """One test, since each would build the checker again."""
    paper = _searched(LEMMA_2_3)
    wrong = [(read_lemma(unsound.text), unsound.witness) for unsound in UNSOUND.values()]
    wrong += _with_a_multiplier_changed(*paper)
    proved = [paper, *map(_searched, SEARCHED), *(_by_hand(*each) for each in BY_HAND)]
    lines = ["From Bandit Require Import Vocabulary.", IMPORTS]
    for lemma, found in proved:
        lines.append(f"Goal {statement(lemma)}.\nProof.\n{proof_script(lemma, found)}\nQed.")
    lines.append("Definition refused : Prop := " + " /\\ ".join(_refusal(*each) for each in wrong) + ".")
    lines.append("Theorem refused_holds : refused. Proof. vm_compute. tauto. Qed.")
    goal = Goal("refused", "Forms", "Forms")
    proofs = driver.check([goal], {"Forms.v": "\n".join(lines)}, False, 2, silent)
    assert not proofs.problem
    assert proofs.proved == {"refused"}
