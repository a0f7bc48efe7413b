"""Proofs by telescoping, with no linear program. They suffice for every lemma of the paper.

One coin for each element couples all the random sets of a form. What is left has constant
coefficients, and is uncrossed into a chain of sets, which is then compared along inclusions.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import combinations

from flint import fmpq, fmpq_poly

from verify.kernel.certificates.checks import Fact
from verify.kernel.methods.multipliers import KINDS
from verify.kernel.numbers.polynomials import TAU, subset_chance
from verify.kernel.numbers.sets import elements, mask_of, subsets
from verify.kernel.objects.forms import CONSTANT, Form

Rows = dict[Fact, fmpq_poly]
ONE_SET = CONSTANT[1]  # Where a table of coefficients keeps the constant term.

_MOST_UNCROSSINGS = 300


def coefficients_of(form: Form) -> dict[int, fmpq_poly]:
    """The coefficient of each value of f, and of the constant."""
    return {T: fmpq_poly(c) for (_, T), c in form.expand().terms.items()}


def constant_terms(form: Form) -> dict[int, fmpq]:
    """The same for a form without τ."""
    return {T: c[0] if isinstance(c, fmpq_poly) else fmpq(c) for (_, T), c in form.terms.items()}


def submodular_steps(X: int, Y: int) -> Iterator[Fact]:
    """The facts that add up to f(X) + f(Y) − f(X ∪ Y) − f(X ∩ Y)."""
    low = X & Y
    for a in elements(X & ~Y):
        S = low
        for b in elements(Y & ~X):
            yield Fact("submodular", S, (min(a, b), max(a, b)))
            S |= 1 << b
        low |= 1 << a


def monotone_steps(small: int, large: int) -> Iterator[Fact]:
    """The facts that add up to f(large) − f(small)."""
    for a in elements(large & ~small):
        yield Fact("monotone", small, (a,))
        small |= 1 << a


def bernstein_layers(form: Form) -> list[tuple[fmpq_poly, dict[int, fmpq]]]:
    """An expanded form as Σ τ^r·(1 − τ)^(d − r) times a form with constant coefficients."""
    polys = {T: fmpq_poly(c) for (_, T), c in form.terms.items()}
    degree = max((p.degree() for p in polys.values()), default=0)
    layers: list[dict[int, fmpq]] = [{} for _ in range(degree + 1)]
    for T, p in polys.items():
        reverse = fmpq_poly([p[degree - power] for power in range(degree + 1)])(TAU + 1)
        for r, c in enumerate(reverse.coeffs()):
            if c != 0:
                layers[degree - r][T] = c
    return [(subset_chance(r, degree), layer) for r, layer in enumerate(layers) if layer]


class _Uncrossing:
    def __init__(self, coefficients: Mapping[int, fmpq]) -> None:
        self.rest: dict[int, fmpq] = defaultdict(fmpq, coefficients)
        self.constant = self.rest.pop(ONE_SET, fmpq(0))
        self.rows: dict[Fact, fmpq] = defaultdict(fmpq)

    def positive(self) -> list[int]:
        return sorted((S for S, c in self.rest.items() if c > 0), key=lambda S: (S.bit_count(), S))

    def uncross(self, X: int, Y: int) -> None:
        """Takes f(X) + f(Y) − f(X ∪ Y) − f(X ∩ Y) out."""
        c = min(self.rest[X], self.rest[Y])
        for S, sign in ((X, -1), (Y, -1), (X | Y, 1), (X & Y, 1)):
            self.rest[S] += sign * c
        for fact in submodular_steps(X, Y):
            self.rows[fact] += c

    def descend(self, large: int, small: int, c: fmpq) -> None:
        """Takes c·(f(large) − f(small)) out."""
        self.rest[large] -= c
        self.rest[small] += c
        for fact in monotone_steps(small, large):
            self.rows[fact] += c

    def solve(self, assumed: Collection[str]) -> dict[Fact, fmpq] | None:
        for _ in range(_MOST_UNCROSSINGS if "submodular" in assumed else 0):
            crossing = next(((X, Y) for X, Y in combinations(self.positive(), 2) if X & ~Y), None)
            if crossing is None:
                break
            self.uncross(*crossing)
        chain = self.positive() if "monotone" in assumed else []
        for S in sorted(self.rest, key=lambda S: (-S.bit_count(), S)):
            for above in chain:
                if self.rest[S] < 0 < self.rest[above] and not S & ~above:
                    self.descend(above, S, min(-self.rest[S], self.rest[above]))
        for above in chain if "bounded" not in assumed else ():
            self.descend(above, 0, self.rest[above])
        for S, c in self.rest.items():
            if S == 0 and "normalized" in assumed and (c < 0 or "bounded" not in assumed):
                self.rows[Fact("empty-at-least-0" if c > 0 else "empty-at-most-0", 0)] += abs(c)
            else:
                self.rows[Fact("at-least-0" if c > 0 else "at-most-1", S)] += abs(c)
                self.constant += min(c, fmpq(0))
        self.rows[Fact("one", 0)] += self.constant
        rows = {fact: c for fact, c in self.rows.items() if c != 0}
        allowed = all(KINDS[fact.kind][0] in ("", *assumed) for fact in rows)
        return rows if allowed and self.constant >= 0 else None


def telescope(goal: Form, assumed: Collection[str]) -> Rows | None:
    """Multipliers that prove goal ≥ 0, or None if this method finds none."""
    coins = mask_of(u for S, _ in goal.terms for u in elements(S))
    rows: Rows = defaultdict(fmpq_poly)
    for R in subsets(coins):
        chance = subset_chance(R.bit_count(), coins.bit_count())
        given_R = Form(((0, R & S | T), c) for (S, T), c in goal.terms.items())
        for basis, coefficients in bernstein_layers(given_R):
            found = _Uncrossing(coefficients).solve(assumed)
            if found is None:
                return None
            for fact, c in found.items():
                rows[fact] += chance * basis * c
    return rows
