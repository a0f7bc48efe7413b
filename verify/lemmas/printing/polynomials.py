"""Polynomials in t and signed sums, as the proofs of claims and of the paper show them."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly


def polynomial_text(p: fmpq_poly, latex: bool) -> str:
    """A product of factors, each positive at 1/2 where it can be: 3*t*(1 - t)^2."""
    content, factors = p.factor()
    parts = []
    for factor, power in factors:
        if factor(fmpq(1, 2)) < 0:
            factor, content = -factor, content * (-1) ** power
        terms = [
            (c, "" if d == 0 else "t" if d == 1 else _power("t", d, latex))
            for d, c in enumerate(factor.coeffs())
            if c
        ]
        text = signed_sum(sorted(terms, key=lambda term: term[0] < 0), latex)
        text = f"({text})" if len(terms) > 1 else text
        parts.append(text if power == 1 else _power(text, power, latex))
    return signed_sum([(content, (" " if latex else "*").join(sorted(parts, key=len)))], latex)


def _power(base: str, exponent: int, latex: bool) -> str:
    return f"{base}^{{{exponent}}}" if latex else f"{base}^{exponent}"


def signed_sum(terms: Sequence[tuple[fmpq, str]], latex: bool) -> str:
    text = ""
    for c, symbol in terms:
        size = abs(c)
        digits = rf"\tfrac{{{size.p}}}{{{size.q}}}" if latex and size.q != 1 else str(size)
        body = symbol if symbol and size == 1 else digits + (" " if latex else "*") * bool(symbol) + symbol
        text += (" - " if c < 0 else " + ") + body if text else "-" * (c < 0) + body
    return text
