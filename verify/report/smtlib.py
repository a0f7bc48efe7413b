"""Proofs and counterexamples as SMT-LIB, for a solver that we did not write.

A proof's file asks for a t in [0,1] and any f at which every branch fails: a multiplier is negative,
or the rows, each an elementary or a given fact, do not add up to the goal. So `unsat` confirms it.
Asserting the facts too would add nothing, and would make a solver search through the values of f.

A counterexample's file asserts the hypotheses and that the goal is negative, at the given values.
The table that shows a user's hypotheses to be consistent is a counterexample to the goal −1.
For sets of any size, the goal is the conditioned one.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations

from flint import fmpq, fmpq_poly

from verify.kernel.certificates.checks import Combination, Evidence, Fact
from verify.kernel.methods.multipliers import KINDS, fact_form
from verify.kernel.numbers.sets import elements, first
from verify.kernel.objects.forms import Form


def _number(value: fmpq) -> str:
    size = f"{abs(value.p)}.0" if value.q == 1 else f"(/ {abs(value.p)}.0 {value.q}.0)"
    return f"(- {size})" if value < 0 else size


def _joined(operator: str, terms: Iterable[str], empty: str) -> str:
    listed = list(terms)
    return f"({operator} {' '.join(listed)})" if len(listed) > 1 else listed[0] if listed else empty


def _polynomial(p: fmpq_poly) -> str:
    return _joined(
        "+", (_joined("*", [_number(c), *"t" * d], "") for d, c in enumerate(p.coeffs()) if c), "0.0"
    )


def _terms(form: Form) -> list[tuple[fmpq_poly, int]]:
    """Each atom is expanded by itself, which leaves any cancelling between them to the solver."""
    expansions = (Form([term]).expand().terms for term in sorted(form.terms.items()))
    return [(fmpq_poly(c), T) for terms in expansions for (_, T), c in terms.items()]


def _form(form: Form) -> str:
    terms = ((_polynomial(c), T) for c, T in _terms(form))
    return _joined("+", (c if T < 0 else f"(* {c} f{T})" for c, T in terms), "0.0")


def _all_facts(evidence: Evidence) -> list[Fact]:
    return [
        Fact(kind, S, added)
        for kind, (hypothesis, count) in KINDS.items()
        if hypothesis in evidence.assumed
        for S in ([0] if hypothesis == "normalized" else range(1 << evidence.n))
        for added in combinations(elements(first(evidence.n) & ~S), count)
    ]


def _branch_fails(branch: Combination, given: Sequence[Form]) -> str:
    rows = (f"\n  (* {_polynomial(m)} {_form(fact_form(fact, given))})" for fact, m in branch)
    negative = dict.fromkeys(f"(< {_polynomial(m)} 0.0)" for _, m in branch)
    return _joined("or", [f"(not (= (- goal {_joined('+', rows, '0.0')}) 0.0))", *negative], "")


def smtlib(evidence: Evidence) -> str:
    if evidence.counterexample is None:
        forms = [
            evidence.goal,
            *(fact_form(fact, evidence.given) for branch in evidence.branches for fact, _ in branch),
        ]
        sets = sorted({T for form in forms for _, T in _terms(form) if T >= 0})
        answer, assertions = "unsat", [_branch_fails(branch, evidence.given) for branch in evidence.branches]
    else:
        t, table = evidence.counterexample
        sets, answer = list(range(len(table))), "sat"
        hypotheses = [*map(fact_form, _all_facts(evidence)), *evidence.given]
        assertions = [f"(>= {_form(form)} 0.0)" for form in hypotheses]
        assertions += [
            "(< goal 0.0)",
            f"(= t {_number(t)})",
            *(f"(= f{S} {_number(table[S])})" for S in sets),
        ]
    lines = [
        f"; fS is f at the set with bitmask S. Expected answer: {answer}.",
        "(set-logic QF_NRA)",
        "(declare-const t Real)",
        *(f"(declare-const f{S} Real)" for S in sets),
        f"(define-fun goal () Real {_form(evidence.goal)})",
        "(assert (and (<= 0.0 t) (<= t 1.0)))",
        *(f"(assert {assertion})" for assertion in assertions),
        "(check-sat)",
    ]
    return "\n".join(lines) + "\n"
