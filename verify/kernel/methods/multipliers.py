"""Proofs for every f and τ: a form is a sum of elementary facts times nonnegative polynomials."""

from collections.abc import Collection, Iterable, Sequence

from flint import fmpq, fmpq_poly, fmpz

from verify.kernel import limits
from verify.kernel.certificates.checks import Combination, Evidence, Fact, Outcome
from verify.kernel.errors import Rejected, require
from verify.kernel.methods.relations import Relation
from verify.kernel.numbers.polynomials import sample_points
from verify.kernel.numbers.reading import (
    Json,
    element_set,
    fields,
    integer,
    items,
    number,
    numbers,
    one_of,
    polynomial,
)
from verify.kernel.numbers.sets import Names, elements, mask_of
from verify.kernel.objects.forms import CONSTANT, Form, constant, f, form_sum
from verify.kernel.objects.functions import HYPOTHESES, SetFunction, violations
from verify.kernel.verdicts import HOLDS, REFUTED

# For each kind of fact: the hypothesis behind it, and how many elements it adds to S.
KINDS = {
    "submodular": ("submodular", 2),
    "monotone": ("monotone", 1),
    "at-least-0": ("bounded", 0),
    "at-most-1": ("bounded", 0),
    "empty-at-least-0": ("normalized", 0),
    "empty-at-most-0": ("normalized", 0),
    "one": ("", 0),
}
GIVEN = "given"  # The kind of a row that is a user's own hypothesis.


def fact_form(fact: Fact, given: Sequence[Form] = ()) -> Form:
    """The form that the fact says is nonnegative."""
    S = fact.S
    match fact.kind, [1 << u for u in fact.added]:
        case "submodular", [a, b]:
            return f(S | a) + f(S | b) - f(S | a | b) - f(S)
        case "monotone", [a]:
            return f(S | a) - f(S)
        case "at-least-0", []:
            return f(S)
        case "at-most-1", []:
            return constant(1) - f(S)
        case "empty-at-least-0", [] if S == 0:
            return f(0)
        case "empty-at-most-0", [] if S == 0:
            return f(0) * -1
        case "one", [] if S == 0:
            return constant(1)
        case "given", []:
            return given[S]
    raise Rejected(f"a row of the kind {fact.kind!r} is no elementary fact")


def _read_branch(listed: object, n: int, assumed: Collection[str], given: Sequence[Form]) -> Combination:
    branch = []
    for row in items(listed, "proof"):
        kind, members, added, multiplier = items(row, "row", 4)
        if kind == GIVEN and given:
            items(added, "row", 0)
            fact = Fact(GIVEN, integer(members, "row", 0, len(given) - 1))
            branch.append((fact, polynomial(multiplier, "multiplier")))
            continue
        hypothesis, _ = KINDS[one_of(kind, KINDS, "row")]
        require(hypothesis in ("", *assumed), f"a row needs f to be {hypothesis}: not assumed")
        S, new = element_set(members, n, "row"), element_set(added, n, "row")
        require(not S & new, "a row adds an element that its set has: no elementary fact")
        branch.append((Fact(kind, S, tuple(elements(new))), polynomial(multiplier, "multiplier")))
    return branch


def _hashable(p: fmpq_poly) -> tuple[fmpz, ...]:
    return p.denom(), *p.numer().coeffs()


def uncovered_time(branches: Sequence[Combination]) -> fmpq | None:
    """A τ at which every branch has a negative multiplier, if there is one.

    Between neighbouring roots no sign changes, so one point decides the stretch. At the roots
    themselves and at 0 and 1 the goal follows by continuity.
    """
    distinct = [{_hashable(m): m for _, m in branch}.values() for branch in branches]
    for t in sample_points(m for multipliers in distinct for m in multipliers):
        if not any(all(m(t) >= 0 for m in multipliers) for multipliers in distinct):
            return t
    return None


def check_proof(
    goal: Form, n: int, proof: object, assumed: tuple[str, ...], given: Sequence[Form] = ()
) -> Evidence:
    """goal ≥ 0 for every τ in [0,1] and every f on n elements with the hypotheses, and each given ≥ 0."""
    listed = items(proof, "proof")
    limits.at_most(len(listed), limits.BRANCHES, "branches of a proof")
    branches = [_read_branch(branch, n, assumed, given) for branch in listed]
    terms = sum(len(given[fact.S].terms) for branch in branches for fact, _ in branch if fact.kind == GIVEN)
    limits.at_most(terms, limits.WORK // 10, "terms of the hypotheses in the rows of a proof")
    expanded = goal.expand()
    for branch in branches:
        combination = form_sum(fact_form(fact, given) * multiplier for fact, multiplier in branch)
        require((expanded - combination).is_zero(), "the rows do not add up to the statement")
    t = uncovered_time(branches)
    require(t is None, f"no branch has nonnegative multipliers at τ = {t}")
    used = {KINDS[fact.kind][0] for branch in branches for fact, _ in branch if fact.kind != GIVEN}
    return Evidence(goal, n, tuple(h for h in HYPOTHESES if h in used), tuple(branches), given=tuple(given))


def check_counterexample(
    goal: Form, n: int, found: object, assumed: tuple[str, ...], given: Sequence[Form] = ()
) -> Evidence:
    """goal < 0 at one τ in [0,1] and one table with the hypotheses, and each given ≥ 0."""
    parts = fields(found, "t values", "counterexample")
    t, table = number(parts["t"], "t"), numbers(parts["values"], "values", 1 << n)
    require(0 <= t <= 1, "the counterexample has τ outside [0,1]")
    for problem in violations(table, n, assumed, Names()):
        raise Rejected(f"the counterexample is {problem}")
    require(all(value_at(form, t, table) >= 0 for form in given), "the table breaks a given hypothesis")
    require(value_at(goal, t, table) < 0, "the counterexample satisfies the statement")
    return Evidence(goal, n, assumed, counterexample=(t, table), given=tuple(given))


def value_at(form: Form, t: fmpq, table: Sequence[fmpq]) -> fmpq:
    return form.at(SetFunction("a table", table.__getitem__))(t)


def nonnegative_forms(relation: Relation) -> list[Form]:
    gap = relation.left - relation.right
    return [gap, gap * -1] if relation.sense == "==" else [gap]


def _relabelled(form: Form) -> Form:
    """The form with its elements renamed 0, 1, ... in the order of the roles they play.

    Any renaming is sound, since the hypotheses on f do not change under it. This one makes most
    cases that differ only in names coincide.
    """
    atoms = sorted(
        (atom for atom in form.terms if atom != CONSTANT),
        key=lambda a: (a[0].bit_count(), a[1].bit_count(), fmpq_poly(form.terms[a]).coeffs(), a),
    )
    order = sorted(elements(form.support()), key=lambda u: [(S >> u & 1, T >> u & 1) for S, T in atoms])

    def rename(S: int) -> int:
        return S if S < 0 else mask_of(new for new, u in enumerate(order) if S >> u & 1)

    return Form(((rename(S), rename(T)), c) for (S, T), c in form.terms.items())


def goals(relations: Iterable[Relation]) -> list[Form]:
    """The distinct forms that must be nonnegative, in order of first appearance."""
    found: dict[object, Form] = {}
    for relation in relations:
        for form in map(_relabelled, nonnegative_forms(relation)):
            key = frozenset((atom, _hashable(fmpq_poly(c))) for atom, c in form.terms.items())
            found.setdefault(key, form)
    return list(found.values())


def decide(
    forms: Sequence[Form],
    witness: Json,
    scope: str,
    assumed: tuple[str, ...] = HYPOTHESES,
    n: int = 0,
    given: Sequence[Form] = (),
) -> Outcome:
    """A proof of each form, or a counterexample to one. Tables have at least n elements."""

    def size(form: Form) -> int:
        return max(n, form.support().bit_length())

    if "proofs" in witness:
        fields(witness, "proofs", "witness")
        proofs = items(witness["proofs"], "proofs", len(forms))
        evidence = tuple(
            check_proof(form, size(form), proof, assumed, given)
            for form, proof in zip(forms, proofs, strict=True)
        )
        used = [h for h in HYPOTHESES if any(h in piece.assumed for piece in evidence)]
        return Outcome(HOLDS, scope, {"goals": len(forms), "hypotheses": used}, evidence=evidence)
    fields(witness, "goal counterexample", "witness")
    form = forms[integer(witness["goal"], "goal", 0, len(forms) - 1)]
    refutation = check_counterexample(form, size(form), witness["counterexample"], assumed, given)
    found = witness["counterexample"]
    slack = value_at(form, number(found["t"], "t"), numbers(found["values"], "values"))
    return Outcome(REFUTED, scope, {"slack": str(slack)}, evidence=(refutation,))


PROOF_KEYS = "proofs? goal? counterexample?"
