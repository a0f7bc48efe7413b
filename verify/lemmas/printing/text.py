"""The one printer of formulas. What it writes is read back as the same tree."""

from collections.abc import Callable

from flint import fmpq

from verify.kernel import limits
from verify.kernel.lemmas.syntax import Node
from verify.kernel.lemmas.wellformed import unknown_operation
from verify.lemmas.building import bare

_ATOM, _POWER, _NEGATIVE, _PRODUCT, _SUM = range(5)  # How loosely a formula binds.
_SYMBOLS = {"union": "+", "minus": "-", "meet": "&"}
_LEVELS = {
    "^": _POWER,
    "neg": _NEGATIVE,
    **dict.fromkeys(("*", "/"), _PRODUCT),
    **dict.fromkeys(("+", "-", *_SYMBOLS), _SUM),
}
_WRITTEN_OUT = range(-12, 41)  # The powers of ten for which a number has all its zeros.


def _literal(value: fmpq) -> str:
    """The reader makes only decimals. Any other number is written as a quotient."""
    places = next((count for count in range(value.q.bit_length()) if (value * 10**count).q == 1), None)
    if places is None or value < 0:
        return f"({value})"
    digits = str(value * 10**places)
    stem = digits.rstrip("0") or "0"
    exponent = len(digits) - len(stem) - places
    if exponent not in _WRITTEN_OUT:
        allowed = max(-limits.EXPONENT, min(exponent, limits.EXPONENT))
        return f"{_decimal(stem, exponent - allowed)}e{allowed}"
    return _decimal(stem, exponent)


def _decimal(digits: str, exponent: int) -> str:
    if exponent >= 0:
        return digits + "0" * exponent
    digits = digits.zfill(1 - exponent)
    return f"{digits[:exponent]}.{digits[exponent:]}"


def _is_a_plain_number(node: Node) -> bool:
    return (node.args[0] if node.op == "neg" else node).op == "number"


def as_in_a_certificate(choice: Node) -> str:
    return " ".join(["max", str(choice.literal), *choice.names])


class _Printer:
    def __init__(self, choices: Callable[[Node], str]) -> None:
        self.choices = choices

    def within(self, level: int, node: Node) -> str:
        return self.text(node) if _LEVELS.get(bare(node).op, _ATOM) <= level else f"({self.text(node)})"

    def _chain(self, node: Node) -> str:
        left, right = node.args
        level = _LEVELS[node.op]
        mixed = level == _SUM and (bare(left).op == "meet") != (node.op == "meet")
        symbol = _SYMBOLS.get(node.op, node.op)
        tight = symbol == "/" and _is_a_plain_number(left) and right.op == "number"
        sides = self.within(level - mixed, left), self.within(level - 1, right)
        return (symbol if tight else f" {symbol} ").join(sides)

    def text(self, node: Node) -> str:
        op, args, names = node.op, node.args, node.names
        match op:
            case "set" | "random" | "element" | "point" | "parameter" | "best":
                return names[0]
            case "before":
                return f"before({names[0]})"
            case "all" | "empty":
                return "N" if op == "all" else "{}"
            case "number":
                return _literal(fmpq(node.literal or 0))
            case "indicator" | "constant":
                return self.text(*args)
            case "+" | "-" | "*" | "/" | "union" | "minus" | "meet":
                return self._chain(node)
            case "neg":
                return f"-{self.within(_NEGATIVE, *args)}"
            case "^":
                return "^".join(self.within(_ATOM, argument) for argument in args)
            case "max" | "min":
                return f"{op}({', '.join(map(self.text, args))})"
            case "at" if args[0].op == "indicator":
                return f"[{names[0]} in {self.text(*args)}]"
            case "at":
                return f"{self.within(_ATOM, *args)}({names[0]})"
            case "paired" | "pairs":
                inside = f"({', '.join(names)}) in pairs"
                return f"[{inside}]" if op == "paired" else inside
            case "choice":
                return f"[{self.choices(node)}]"
            case "f":
                return "E " * ("random" in node.ops) + f"f({' | '.join(map(self.text, args))})"
            case "F" | "dF":
                return f"{op}({' | '.join([*names, self.text(*args)])})"
            case "sum" | "for":
                inside = ": ".join(map(self.text, args))
                return f"sum({inside})" if op == "sum" else f"for {inside}"
            case ">=" | "<=" | "==" | "subset":
                return f" {op} ".join(map(self.text, args))
            case "each" | "in" | "notin":
                return f"{names[0]} {'notin' if op == 'notin' else 'in'} {self.text(*args)}"
            case "disjoint":
                return f"disjoint {', '.join(map(self.text, args))}"
        unknown_operation(op)


def written(node: Node, choices: Callable[[Node], str] = as_in_a_certificate) -> str:
    """`choices` words the test of which side a max or min takes."""
    return _Printer(choices).text(node)


def length_as_a_factor(node: Node) -> int:
    return len(_Printer(as_in_a_certificate).within(_PRODUCT, node))
