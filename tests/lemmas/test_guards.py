"""For each way in which the method could be unsound: a false lemma, and a proof that only a guard stops."""

from typing import NamedTuple

import pytest

import verify
from tests.lemmas import reference
from tests.lemmas.support import given, judged, lemma_text, row, rows, witness
from verify.kernel.errors import InputError
from verify.kernel.lemmas import cases, core, expansion, polynomials, proofs, rules, signs


def draws_for_chances(patch):
    """x(u) is read as the test that u is in a sample of x."""
    patch.setattr(polynomials, "is_test", lambda variable: variable[0][0] in "?x")


def union_for_max(patch):
    patch.setattr(signs.Signs, "larger", lambda self, a, b, facts: a + b - a * b)
    patch.setattr(signs.Signs, "nonnegative", lambda *_: True)


def _rewriting(change):
    def remove(patch):
        poly = cases.Case.poly
        patch.setattr(cases.Case, "poly", lambda self, *given, **more: poly(self, *change(*given), **more))
        patch.setattr(signs.Signs, "nonnegative", lambda *_: True)

    return remove


@_rewriting
def union_for_sum(node, *rest):
    is_a_sum = isinstance(node, core.Operation) and node.op == "+" and node.left == node.right
    return core.Operation("union", node.left, node.right) if is_a_sum else node, *rest


@_rewriting
def one_order_for_pairs(node, known, binding, *rest):
    is_an_order = isinstance(node, core.Near) and node.kind == "before"
    return node, known, {**binding, "o": binding["a"]} if is_an_order else binding, *rest


def without_the_test(module, message):
    def remove(patch):
        require = module.require
        patch.setattr(module, "require", lambda true, problem: message in problem or require(true, problem))

    return remove


def any_sign(patch):
    patch.setattr(signs.Signs, "reason", lambda self, poly, facts: self.sums.get(poly, [None])[0])


class Unsound(NamedTuple):
    line: str
    proof: dict
    remove_guard: object
    signs: tuple = ()

    @property
    def text(self):
        return lemma_text(self.line)

    @property
    def witness(self):
        return witness(self.text, self.proof, signs=list(self.signs))


MEAN = "F(min(x, u))"
UNSOUND = {
    "a coordinate times a term that depends on it": Unsound(
        "assume monotone; points x; random R ~ x; show sum(u in N: x(u) * E f(u | R)) <= 0",
        rows(),
        draws_for_chances,
    ),
    "two coordinates multiplied": Unsound(
        "assume nonnegative; points x; show sum(u in N: x(u) * x(u) * f(u)) >= sum(u in N: x(u) * f(u))",
        rows(),
        draws_for_chances,
    ),
    "cases on a draw, with a hypothesis on a mean": Unsound(
        f"assume normalized; elements u; points x; given {MEAN} >= f(u) / 3; show {MEAN} >= f(u)",
        {"test": "x(u)", "yes": rows(), "no": rows(given(0, "3"), row("normalized", "-2"))},
        draws_for_chances,
    ),
    "cases on a draw, with a max of means": Unsound(
        f"assume nothing; elements u; points x; show max({MEAN}, F(min(1 - x, u))) >= f(u)",
        {
            "test": "x(u)",
            "yes": {"test": "[max 1]", "yes": rows(), "no": rows(given(0))},
            "no": {"test": "[max 1]", "yes": rows(given(0)), "no": rows()},
        },
        draws_for_chances,
    ),
    "max as a union with an independent coin": Unsound(
        "assume nothing; sets A; points x; parameters p; random R ~ p * A; random Q ~ x; "
        "show F(max(p * A, x)) == E f(R + Q)",
        rows(),
        union_for_max,
    ),
    "a sum of points whose supports meet": Unsound(
        "assume nothing; sets A; parameters p; random R ~ p * A; random Q ~ p * A; given p <= 1/2; "
        "show F(p * A + p * A) == E f(R + Q)",
        rows(),
        union_for_sum,
    ),
    "before on the second members of pairs": Unsound(
        "assume nothing; sets A, O; pairs A, O; "
        "show sum((a, o) in pairs: f(before(a) - a - o)) == sum((a, o) in pairs: f(before(o) - a - o))",
        rows(),
        one_order_for_pairs,
    ),
    "a for on a mean, under a condition on the draws": Unsound(
        f"assume normalized; points x; given for u in N: {MEAN} >= f(u) / 3; "
        f"show sum(u in N: {MEAN}) >= sum(u in N: f(u))",
        rows(
            given(0, "3 - 3 * x(u)", "u", over=["u in N"]), row("normalized", "2 * x(u) - 2", over=["u in N"])
        ),
        draws_for_chances,
    ),
    "a negative multiplier": Unsound(
        "assume monotone; sets A; show f({}) >= f(A)",
        rows(row("monotone", "-1", "{}", "A")),
        without_the_test(proofs, "a multiplier"),
    ),
    "a multiplier that changes sign": Unsound(
        "assume nonnegative; points x; show sum(u in N: (1 - 2 * x(u)) * f(u)) >= 0",
        rows(row("nonnegative", "1 - 2 * x(u)", "u", over=["u in N"])),
        without_the_test(proofs, "a multiplier"),
    ),
    "monotone between sets that are not nested": Unsound(
        "assume monotone; sets A, B; show f(B) >= f(A)",
        rows(row("monotone", "1", "A", "B")),
        without_the_test(proofs, "the points of a row"),
    ),
    "submodular with too small a union": Unsound(
        "assume submodular; sets A, B; show f(A) + f(B) >= f(A - B) + f(A & B)",
        rows(row("submodular", "1", "A & B", "A", "B", "A - B")),
        without_the_test(proofs, "the points of a row"),
    ),
    "submodular with too large a union": Unsound(
        "assume submodular; sets A, B; show f(A) + f(B) >= f(N) + f(A & B)",
        rows(row("submodular", "1", "A & B", "A", "B", "N")),
        without_the_test(proofs, "the points of a row"),
    ),
    "submodular the wrong way round": Unsound(
        "assume submodular; sets A, B; show f(A & B) + f(A + B) >= f(A) + f(B)",
        rows(row("submodular", "1", "A", "A & B", "A + B", "B")),
        without_the_test(proofs, "the points of a row"),
    ),
    "submodular the wrong way round, mirrored": Unsound(
        "assume submodular; sets A, B; show f(A & B) + f(A + B) >= f(A) + f(B)",
        rows(row("submodular", "1", "A", "A + B", "A & B", "B")),
        without_the_test(proofs, "the points of a row"),
    ),
    "a property that is not assumed": Unsound(
        "assume submodular; sets A; show f(A) >= 0",
        rows(row("nonnegative", "1", "A")),
        without_the_test(rules, "does not assume"),
    ),
    "a scale that can be 0": Unsound(
        "assume nothing; sets A; parameters p; given p * f(A) >= 0; show f(A) >= 0",
        rows(given(0), scale="p"),
        without_the_test(proofs, "the scale"),
    ),
    "a ratio above 1": Unsound(
        "assume nothing; points x; parameters p; show sum(u in N: p - x(u)) >= 0",
        {
            "ratio": "r",
            "part": "x",
            "whole": "p",
            "then": rows(row("number", "p - p * r(u)", over=["u in N"])),
        },
        without_the_test(proofs, "a ratio"),
    ),
    "a sign from a factor that may be negative": Unsound(
        "assume nothing; parameters p, q; show p >= q",
        rows(row("number", "p - q")),
        any_sign,
        ([{"factors": [[["1", ["p"]], ["-1", ["q"]]]]}],),
    ),
    "rows that do not add up": Unsound(
        "assume nonnegative; sets A; show f(A) >= f(N)",
        rows(row("nonnegative", "1", "A")),
        without_the_test(proofs, "do not add up"),
    ),
}


@pytest.fixture
def patch():
    with pytest.MonkeyPatch.context() as patching:
        polynomials.monomial_of.cache_clear()
        yield patching
    polynomials.monomial_of.cache_clear()
    signs.at_the_corners.cache_clear()


@pytest.mark.parametrize("name", UNSOUND)
def test_the_lemma_is_false_and_its_proof_is_rejected(name):
    unsound = UNSOUND[name]
    (result,) = verify.prove(unsound.text)
    assert result.verdict == "refuted"
    assert reference.slack(reference.lemmas_in(unsound.text)[0], result.counterexample) < 0
    with pytest.raises(InputError):
        judged(unsound.text, unsound.witness)


@pytest.mark.parametrize("name", UNSOUND)
def test_without_its_guard_the_false_lemma_is_proved(name, patch):
    unsound = UNSOUND[name]
    unsound.remove_guard(patch)
    assert judged(unsound.text, unsound.witness).verdict == "holds"


@pytest.mark.parametrize(
    "line",
    [
        "show F(A + p * B) <= 1",
        "show F(p * B - A) <= 1",
        "elements u; show dF(u | 2 * p * u) <= 1",
        "random R ~ 2 * p * A; show f(A) <= 1",
        "given F(2 * p * A) >= 0; show f(A) <= 1",
        "given for u in A: F(B + p * u) >= 0; show f(A) <= 1",
    ],
)
def test_nothing_holds_of_a_point_outside_the_cube(line, patch):
    text = lemma_text(f"assume bounded; sets A, B; parameters p; {line}")
    inside = line.rpartition("show ")[2].removesuffix(" <= 1")
    proof = rows(row("bounded", "1", inside[2:-1]))
    if "dF" in line:
        proof = rows(row("bounded", "1", "u"), row("nonnegative", "1", "{}"))
    with pytest.raises(InputError, match="is not shown to lie in"):
        judged(text, witness(text, proof))
    patch.setattr(
        expansion.Expansion,
        "_coordinate",
        lambda self, term, point, known, u: self.case.chance(point.point, known, term.binding, u),
    )
    assert judged(text, witness(text, proof)).verdict == "holds"
