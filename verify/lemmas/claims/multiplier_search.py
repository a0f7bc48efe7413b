"""Decides goal ≥ 0 for every τ and f: a proof, a counterexample, or the reason for neither."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_poly

from verify.kernel import limits
from verify.kernel.methods.multipliers import uncovered_time, value_at
from verify.kernel.numbers.polynomials import HALF, ONE, ZERO, sample_points
from verify.kernel.objects.forms import Form
from verify.lemmas.linear.counterexamples import (
    SIMPLE_TIMES,
    Counterexample,
    Undecided,
    simple_counterexample,
)
from verify.lemmas.linear.telescoping import ONE_SET, Rows, bernstein_layers, coefficients_of, telescope

if TYPE_CHECKING:
    from verify.lemmas.claims.cone import Cone, Ray
    from verify.lemmas.linear.program import Multipliers

_TRY_FOR_SHORTER_UP_TO = 5


def _from_ray(goal: Form, cone: "Cone", ray: "Ray", t: fmpq) -> Counterexample:
    from verify.lemmas.claims.cone import Ray

    if ray.constant > 0:
        table = [value / ray.constant for value in ray.values]
    else:  # f is unbounded: from any f that meets the hypotheses, go far enough along the ray.
        origin = [ZERO] * len(ray.values)
        start = cone.solve({ONE_SET: fmpq_poly([-1])}, t) if cone.given else Ray(origin, ONE)
        if not isinstance(start, Ray):
            raise Undecided("no function was found that meets the hypotheses")
        table = [value / start.constant for value in start.values]
        fall = value_at(goal, t, origin) - value_at(goal, t, ray.values)
        scale = (abs(value_at(goal, t, table)) / fall).floor() + 1
        table = [value + scale * step for value, step in zip(table, ray.values, strict=True)]
    nicer = next((s for s in SIMPLE_TIMES if value_at(goal, s, table) < 0), t)
    return Counterexample(nicer, table)


def _layer_by_layer(cone: "Cone", expanded: Form) -> "Multipliers | None":
    """One program for each Bernstein coefficient. Its multipliers are plainly nonnegative."""
    from verify.lemmas.linear.program import Basis

    rows: Multipliers = defaultdict(fmpq_poly)
    for basis, layer in bernstein_layers(expanded):
        found = cone.solve({T: fmpq_poly([c]) for T, c in layer.items()}, ZERO)
        if not isinstance(found, Basis):
            return None
        for step, multiplier in found.multipliers.items():
            rows[step] += multiplier * basis
    return rows


def _next_time(branches: Sequence["Multipliers"], avoid: Sequence[fmpq_poly]) -> fmpq | None:
    """A time that no branch covers and at which none of `avoid` vanishes."""
    if uncovered_time([[(step.facts[0], m) for step, m in rows.items()] for rows in branches]) is None:
        return None
    multipliers = [{str(m): m for m in rows.values()}.values() for rows in branches]
    times = sample_points([*avoid, *(m for each in multipliers for m in each)])
    uncovered = [t for t in times if not any(all(m(t) >= 0 for m in each) for each in multipliers)]
    return uncovered[len(uncovered) // 2]


def by_linear_programs(
    goal: Form, n: int, assumed: Collection[str], given: Sequence[Form] = ()
) -> list[Rows] | Counterexample:
    """A basis that is feasible at one time has polynomial multipliers, and covers the times nearby.

    Each round adds a new basis, and there are finitely many, so this decides every claim in the end.
    """
    from verify.lemmas.claims.cone import Cone
    from verify.lemmas.claims.covers import Covers
    from verify.lemmas.linear.program import Basis, lifted  # HiGHS loads only when it is needed.

    expanded = goal.expand()
    coefficients = coefficients_of(expanded)
    if covers := Covers(n, given).refuting({S: c(HALF) for S, c in coefficients.items()}):
        return Counterexample(HALF, [ONE if S & covers[0] else ZERO for S in range(1 << n)])
    cone = Cone(goal, n, assumed, given)
    branches: list[Multipliers] = []
    avoid: list[fmpq_poly] = []
    for attempt in range(limits.BRANCHES):
        t = _next_time(branches, avoid)
        if t is None:
            return list(map(lifted, branches))
        if attempt == 1 and (rows := _layer_by_layer(cone, expanded)) is not None:
            return [lifted(rows)]
        found = cone.solve(coefficients, t)
        if found is None:
            raise Undecided(f"at t = {t}, the floating-point solver gave no basis that is exactly right")
        if not isinstance(found, Basis):
            return _from_ray(goal, cone, found, t)
        if found.residuals:  # The basis spans the goal at this time only.
            avoid += found.residuals
        else:
            branches.append(found.multipliers)
    raise Undecided(f"[0,1] is not covered after {limits.BRANCHES} linear programs")


def settle(
    goal: Form, n: int, assumed: Collection[str], shortest: bool, given: Sequence[Form] = ()
) -> list[Rows] | Counterexample:
    """With `shortest`, a small goal also gets a linear program, in case its proof is shorter."""
    if goal.is_zero():
        return [{}]
    rows = telescope(goal, assumed)
    if rows is None:
        return simple_counterexample(goal, n, given) or by_linear_programs(goal, n, assumed, given)
    if shortest and n <= _TRY_FOR_SHORTER_UP_TO and len(rows) > 2:
        with suppress(Undecided):
            other = by_linear_programs(goal, n, assumed)
            if isinstance(other, list) and len(other) == 1 and len(other[0]) < len(rows):
                return other
    return [rows]
