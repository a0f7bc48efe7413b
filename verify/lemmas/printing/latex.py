"""Formulas of the language of lemmas, as LaTeX that needs only amsmath."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from verify.kernel.errors import InputError
from verify.kernel.lemmas.expressions import Expressions
from verify.kernel.lemmas.syntax import RELATION, Lemma, Node
from verify.kernel.lemmas.tokens import tokens_of

_GREEK = re.compile(
    "alpha|beta|epsilon|zeta|eta|iota|kappa|mu|nu|rho|tau|chi|"
    "[gG]amma|[dD]elta|[tT]heta|[lL]ambda|[xX]i|[pP]i|[sS]igma|[uU]psilon|[pP]hi|[pP]si|[oO]mega"
)
_INFIX = {"+": "+", "-": "-", ">=": r"\ge", "<=": r"\le", "==": "=", "subset": r"\subseteq"}
_ON_SETS = {"union": (r"\cup", "+"), "minus": (r"\setminus", "-"), "meet": (r"\cap", "")}
_LOOSE = ("+", "-", "neg", *_ON_SETS)
# In these, n holds a node's names and a its arguments.
_SHAPES = {
    "all": "N",
    "empty": r"\emptyset",
    "element": r"\{{{n[0]}\}}",
    "before": "N_{{<{n[0]}}}",
    "indicator": r"\mathbf{{1}}_{{{a[0]}}}",
    "constant": "{a[0]}",
    "F": "F({a[0]})",
    "dF": r"\partial_{{{n[0]}}} F({a[0]})",
    "max": r"\max({a[0]}, {a[1]})",
    "min": r"\min({a[0]}, {a[1]})",
    "each": r"{n[0]} \in {a[0]}",
    "in": r"{n[0]} \in {a[0]}",
    "notin": r"{n[0]} \notin {a[0]}",
    "pairs": r"({n[0]}, {n[1]}) \in \mathrm{{pairs}}",
    "paired": r"[({n[0]}, {n[1]}) \in \mathrm{{pairs}}]",
    "for": r"{a[1]} \text{{ for all }} {a[0]}",
}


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


def _bound_names(words: Sequence[str]) -> Iterator[str]:
    for at, word in enumerate(words):
        if word in ("sum", "for"):
            first = at + 1 + (word == "sum")
            yield from words[first + 1 : first + 4 : 2] if words[first] == "(" else [words[first]]


class Formulas:
    def __init__(self, lemma: Lemma, defined: Mapping[str, str]) -> None:
        self.lemma, self.sorts = lemma, {**lemma.sorts(), **defined}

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

    def _choice(self, node: Node) -> str:
        extreme = self.lemma.extremes[int(node.names[0]) - 1]
        left, right, own = extreme.args
        pairs = zip(own.names[1:], node.names[1:], strict=True)
        where = ", ".join(f"{name_of(a)} = {name_of(b)}" for a, b in pairs if a != b)
        sign = _INFIX[">=" if extreme.op == "max" else "<="]
        return f"[{self.node(left)} {sign} {self.node(right)}]" + f"_{{{where}}}" * bool(where)

    def node(self, node: Node) -> str:
        op, args, names = node.op, node.args, list(map(name_of, node.names))
        if op in _INFIX:
            right = self.node(args[1]) if node.sort == RELATION else self._grouped(args[1])
            return f"{self.node(args[0])} {_INFIX[op]} {right}"
        if op in ("*", "/", *_ON_SETS):
            return self._sets(node) if op in _ON_SETS else self._product(node)
        if op == "number" and node.value is not None:
            return str(node.value) if node.value.q == 1 else rf"\tfrac{{{node.value.p}}}{{{node.value.q}}}"
        if op == "at" and args[0].op == "indicator":
            return rf"[{names[0]} \in {self.node(args[0].args[0])}]"
        if op == "at":
            return f"{self.node(args[0])}({names[0]})"
        if op == "choice":
            return self._choice(node)
        if op == "f":
            sets = (name_of(each.names[0]) if each.op == "element" else self.node(each) for each in args)
            return r"\mathrm{E}\," * ("random" in node.ops) + "f(" + r" \mid ".join(sets) + ")"
        if op == "sum":
            return rf"\sum_{{{self.node(args[0])}}} {self._grouped(args[1])}"
        if op == "neg":
            return f"-{self._grouped(args[0])}"
        if op == "^":
            return f"{{{self._grouped(args[0], '*', '/')}}}^{{{self.node(args[1])}}}"
        if op == "disjoint":
            return ", ".join(map(self.node, args)) + r" \text{ are disjoint}"
        return _SHAPES.get(op, "{n[0]}").format(n=names, a=list(map(self.node, args[:2])))

    def text(self, text: str) -> str:
        """Any formula of a lemma or of its proof. A name that is free, and not declared, is an element."""
        tokens = list(tokens_of(text))
        bound = set(_bound_names([token.word for token in tokens]))
        free = {token.word: "element" for token in tokens if token.kind == "name" and token.word not in bound}
        for part in (Expressions.hypothesis, Expressions.expression, _range):
            for in_proof in (True, False):
                scratch = replace(self.lemma, extremes=list(self.lemma.extremes))
                cursor = Expressions(tokens, scratch, {**free, **self.sorts}, in_proof)
                try:
                    node = part(cursor)
                except InputError:
                    continue
                if not cursor.next.word:
                    return self.node(node)
        raise ValueError(f"not a formula: {text}")


def _range(cursor: Expressions) -> Node:
    return cursor.range(binds=False)
