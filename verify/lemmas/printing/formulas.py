"""Formulas as text: polynomials, sums, products and sets."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate

from flint import fmpq, fmpq_poly

from verify.kernel.lemmas.tokens import tokens_of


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


def with_names(text: str, names: Mapping[str, str]) -> str:
    """A formula with other names in place of some."""
    return "".join(
        token.typed.replace(token.word, names.get(token.word, token.word)) for token in tokens_of(text)
    ).strip()


def leading_number(text: str) -> tuple[fmpq, str]:
    """Of a product; and the rest of it."""
    match = re.fullmatch(r"(-?)(?:([0-9]+(?:/[1-9][0-9]*)?)(?: \* |$))?(.*)", text, re.DOTALL)
    sign, digits, rest = match.groups() if match else ("", "", text)
    return fmpq(sign + (digits or "1")), rest


def scaled_text(factor: fmpq, text: str) -> str:
    """A product, times a number."""
    leading, rest = leading_number(text)
    size = factor * leading
    return str(size) if not rest else rest if size == 1 else f"-{rest}" if size == -1 else f"{size} * {rest}"


def _outermost(text: str) -> set[str]:
    depth, found = 0, set()
    for character in text:
        depth += (character in "([") - (character in ")]")
        if not depth and character in "+-&":
            found.add(character)
    return found


def bracketed(text: str) -> str:
    return f"({text})" if _outermost(text) else text


def joined(left: str, operator: str, right: str) -> str:
    """Of two sets."""
    if left == "{}" and operator == "+":
        return right
    if operator == "+" and "&" in _outermost(left) and not _outermost(right):
        left, right = right, left
    mixed = _outermost(left) - ({"&"} if operator == "&" else {"+", "-"})
    return f"{bracketed(left) if mixed else left} {operator} {bracketed(right)}"


def times(factor: str, text: str) -> str:
    return text if factor == "1" else f"-{text}" if factor == "-1" else f"{factor} * {text}"


def added(texts: Iterable[str]) -> str:
    return " + ".join(texts).replace("+ -", "- ") or "0"


def unbracketed(text: str) -> str:
    inside = text[1:-1]
    depths = accumulate((character == "(") - (character == ")") for character in inside)
    return inside if text[:1] + text[-1:] == "()" and min(depths, default=0) >= 0 else text
