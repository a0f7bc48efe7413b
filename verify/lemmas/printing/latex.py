"""Formulas of the language of lemmas, as LaTeX that needs only amsmath."""

import re
import unicodedata

from flint import fmpq

from verify.kernel.lemmas.syntax import Lemma, Node
from verify.kernel.lemmas.wellformed import unknown_operation
from verify.lemmas.building import choice_as_relation

_GREEK = re.compile(
    "alpha|beta|epsilon|zeta|eta|iota|kappa|mu|nu|rho|tau|chi|"
    "[gG]amma|[dD]elta|[tT]heta|[lL]ambda|[xX]i|[pP]i|[sS]igma|[uU]psilon|[pP]hi|[pP]si|[oO]mega"
)
_RELATIONS = {">=": r"\ge", "<=": r"\le", "==": "=", "subset": r"\subseteq"}
_ON_SETS = {"union": (r"\cup", "+"), "minus": (r"\setminus", "-"), "meet": (r"\cap", "")}
_LOOSE = ("+", "-", "neg", *_ON_SETS)


def _letter(character: str) -> str:
    if character.isascii():
        return r"\_" if character == "_" else character
    script, *_, word = unicodedata.name(character, "? ?").replace("LAMDA", "LAMBDA").split() * 2
    word = word.title() if character.isupper() else word.lower()
    return f"{{\\{word}}}" if script == "GREEK" and _GREEK.fullmatch(word) else f"[{ord(character):x}]"


def name_of(text: str) -> str:
    """g1 and g_1 get a subscript, and tau is τ. A letter that LaTeX lacks is shown by its code."""
    stem, primes = text.rstrip("'"), "'" * text.count("'")
    match = re.fullmatch(r"(.*?[^\W\d_])_?([0-9]+)", stem)
    head, index = (match[1], f"_{{{match[2]}}}") if match else (stem, "")
    letters = f"{{\\{head}}}" if _GREEK.fullmatch(head) else "".join(map(_letter, head))
    is_a_word = len(head) > 1 and not _GREEK.fullmatch(head)
    return (f"\\mathit{{{letters}}}" if is_a_word else letters) + index + primes


class Formulas:
    def __init__(self, lemma: Lemma) -> None:
        self.lemma = lemma

    def _grouped(self, node: Node, *also: str) -> str:
        inner = node.args[0] if node.op == "constant" else node
        return f"({self.node(node)})" if inner.op in (*_LOOSE, *also) else self.node(node)

    def _product(self, node: Node) -> str:
        left, right = node.args
        if node.op == "/" and left.op == right.op == "number":
            return rf"\tfrac{{{self.node(left)}}}{{{self.node(right)}}}"
        before = f"({self.node(left)})" if "sum" in left.ops else self._grouped(left)
        if node.op == "/":
            return f"{before} / {self._grouped(right, '*', '/')}"
        after = self._grouped(right)
        needs_a_dot = "/" in before or re.match(r"[0-9]|\\tfrac", after)
        return before + (r" \cdot " if needs_a_dot else r" \, ") + after

    def _sets(self, node: Node) -> str:
        (left, right), (symbol, short) = node.args, _ON_SETS[node.op]
        if right.op == "element" and short:
            before = self._grouped(left) if left.op == "meet" else self.node(left)
            return f"{before} {short} {name_of(right.names[0])}"
        chained = left.op == node.op and left.args[1].op != "element"
        return f"{self.node(left) if chained else self._grouped(left)} {symbol} {self._grouped(right)}"

    def node(self, node: Node) -> str:
        op, args, names = node.op, node.args, list(map(name_of, node.names))
        match op:
            case "set" | "random" | "point" | "parameter" | "best":
                return names[0]
            case "all" | "empty":
                return "N" if op == "all" else r"\emptyset"
            case "element":
                return rf"\{{{names[0]}\}}"
            case "before":
                return f"N_{{<{names[0]}}}"
            case "indicator":
                return rf"\mathbf{{1}}_{{{self.node(*args)}}}"
            case "constant":
                return self.node(*args)
            case "number":
                value = fmpq(node.literal or 0)
                return str(value) if value.q == 1 else rf"\tfrac{{{value.p}}}{{{value.q}}}"
            case "+" | "-":
                return f"{self.node(args[0])} {op} {self._grouped(args[1])}"
            case ">=" | "<=" | "==" | "subset":
                return f" {_RELATIONS[op]} ".join(map(self.node, args))
            case "*" | "/":
                return self._product(node)
            case "union" | "minus" | "meet":
                return self._sets(node)
            case "max" | "min":
                return rf"\{op}({', '.join(map(self.node, args))})"
            case "neg":
                return f"-{self._grouped(args[0])}"
            case "^":
                return f"{{{self._grouped(args[0], '*', '/')}}}^{{{self.node(args[1])}}}"
            case "at" if args[0].op == "indicator":
                return rf"[{names[0]} \in {self.node(*args[0].args)}]"
            case "at":
                return f"{self.node(*args)}({names[0]})"
            case "pairs" | "paired":
                inside = rf"({', '.join(names)}) \in \mathrm{{pairs}}"
                return f"[{inside}]" if op == "paired" else inside
            case "choice":
                return f"[{self.node(choice_as_relation(self.lemma, node))}]"
            case "f":
                return (
                    r"\mathrm{E}\," * ("random" in node.ops)
                    + "f("
                    + r" \mid ".join(map(self.alone, args))
                    + ")"
                )
            case "F" | "dF":
                return "".join(rf"\partial_{{{name}}} " for name in names) + f"F({self.node(*args)})"
            case "sum":
                return rf"\sum_{{{self.node(args[0])}}} {self._grouped(args[1])}"
            case "each" | "in" | "notin":
                return rf"{names[0]} \{'notin' if op == 'notin' else 'in'} {self.node(*args)}"
            case "for":
                return rf"{self.node(args[1])} \text{{ for all }} {self.node(args[0])}"
            case "disjoint":
                return ", ".join(map(self.node, args)) + r" \text{ are disjoint}"
        unknown_operation(op)

    def alone(self, node: Node) -> str:
        """By itself, an element needs no braces."""
        return name_of(*node.names) if node.op == "element" else self.node(node)
