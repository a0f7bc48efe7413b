"""Reads sets, points, terms and relations."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from flint import fmpq

from verify.kernel import limits
from verify.kernel.errors import InputError, PastLimit
from verify.kernel.lemmas.operators import binary, negative, not_random, power
from verify.kernel.lemmas.syntax import (
    EVERYTHING,
    NOTHING,
    NUMBER,
    POINT,
    RANGE,
    RELATION,
    SET,
    VALUE,
    Comparison,
    Declared,
    Lemma,
    Node,
    as_elements,
    as_point,
    at,
    compared,
    in_range,
    literal,
    named,
)
from verify.kernel.lemmas.tokens import Cursor, Token, refuse
from verify.kernel.numbers import reading

STATEMENTS = (
    "lemma", "assume", "sets", "elements", "points", "parameters", "random", "pairs", "given", "best", "show"
)  # fmt: skip
WORDS = ("f", "F", "dF", "E", "N", "sum", "max", "min", "before", "for", "in", "notin", "subset", "disjoint")
_COMPARISONS: dict[str, Comparison] = {">=": ">=", "<=": "<=", "==": "=="}


def new_name(token: Token, taken: Mapping[str, str]) -> str:
    if token.word in STATEMENTS or token.word in WORDS:
        refuse(token, f"{token.word} is a word of the language; choose another name")
    if token.word in taken:
        refuse(token, f"the name {token.word} is in use already; choose another")
    return token.word


class Expressions(Cursor):
    """`sorts` gives each name that may occur. A proof may ask which side a max takes, but adds no max."""

    def __init__(
        self, tokens: Sequence[Token], lemma: Lemma, sorts: Mapping[str, Declared], in_proof: bool = False
    ) -> None:
        super().__init__(tokens)
        self.lemma, self.sorts, self.in_proof = lemma, dict(sorts), in_proof
        self.bound = self.nesting = 0

    def _made(self, node: Node, start: int) -> Node:
        if node.depth > limits.LEMMA_DEPTH:
            refuse(
                self.next, f"this is past the limit of {limits.LEMMA_DEPTH} operations in a row", PastLimit
            )
        return replace(node, text=self.since(start), place=self.tokens[start].place)

    def expression(self) -> Node:
        start, operators = self.position, set()
        node = self._product()
        while self.next.word in ("+", "-", "∪", "∖", "&"):
            token = self.advance()
            operators.add(token.word)
            if "&" in operators and len(operators) > 1:
                refuse(token, "& beside + or - needs brackets: write (A + B) & C, or A + (B & C)")
            node = self._made(binary(token, node, self._product()), start)
        return node

    def _product(self) -> Node:
        start = self.position
        node = self._factor()
        while self.next.word in ("*", "/"):
            node = self._made(binary(self.advance(), node, self._factor()), start)
        return node

    def _factor(self) -> Node:
        start, token = self.position, self.next
        self.nesting += 1
        if self.nesting > limits.NESTING:
            refuse(token, f"nesting is past the limit of {limits.NESTING} levels", PastLimit)
        node = negative(token, self._factor()) if self.accept("-") else self._atom()
        if self.next.word == "^":
            caret = self.advance()
            if self.next.word not in map(str, range(limits.CLAIM_DEGREE + 1)):
                self.unexpected(f"a whole number from 0 to {limits.CLAIM_DEGREE}")
            node = power(caret, node, int(self.advance().word))
            if self.next.word == "^":
                refuse(self.next, "a power of a power: write one exponent")
        self.nesting -= 1
        return self._made(node, start)

    def _atom(self) -> Node:
        token = self.next
        if token.kind == "number":
            try:
                return literal(reading.number(self.advance().word, "this number"))
            except InputError as error:
                refuse(token, str(error), type(error))
        if token.kind == "name":
            return self._word(self.advance())
        if self.accept("∅"):
            return NOTHING
        if self.accept("("):
            node = self.expression()
            self.expect(")", "(A + B)")
        elif self.accept("{"):
            node = NOTHING if self.next.word == "}" else self._listed()
            self.expect("}", "{i, j}")
        elif self.accept("["):
            node = self._bracket()
            self.expect("]", "[u in S]")
        else:
            self.unexpected("a set, a point, a number or a term")
        return node

    def _listed(self) -> Node:
        start, node = self.position, self._member()
        while self.accept(","):
            node = self._made(Node("union", SET, (node, self._member())), start)
        return node

    def _member(self) -> Node:
        return self._made(named("element", self._element()), self.position - 1)

    def _bracket(self) -> Node:
        """[u in S] and [(a, o) in pairs] are 1 or 0. In a proof, so is [max 1 u]."""
        if not (self.in_proof and self.accept("max")):
            return in_range(self.range(binds=False))
        if self.next.word not in (str(place + 1) for place in range(len(self.lemma.extremes))):
            self.unexpected("the number of a max or min")
        which = int(self.advance().word)
        elements = tuple(self._element() for _ in self.lemma.extremes[which - 1].names)
        return Node("choice", NUMBER, names=elements, literal=fmpq(which))

    def _word(self, token: Token) -> Node:
        if token.word == "N":
            return EVERYTHING
        if token.word == "E":
            self.expect("f", "E f(R)")
            return self._call(token)
        if token.word in ("f", "F", "dF", "sum", "max", "min", "before"):
            return self._call(token)
        if token.word not in self.sorts:
            hint = "sets, elements, points, parameters, random or best"
            refuse(token, f"{token.word} is not declared; add it to a line that starts with {hint}")
        node = named(self.sorts[token.word], token.word)
        if node.op == "point" and self.accept("("):
            node = at(node, self._element())
            self.expect(")", "x(u)")
        return node

    def _call(self, token: Token) -> Node:
        self.expect("(", f"{'E f' if token.word == 'E' else token.word}(...)")
        if token.word == "before":
            node = Node("before", SET, names=(self._element(),))
        elif token.word == "F":
            node = Node("F", VALUE, (self._point(),))
        elif token.word == "dF":
            element = self._element()
            self.expect("|", "dF(u | x)")
            node = Node("dF", VALUE, (self._point(),), (element,))
        elif token.word == "sum":
            with self._binding("sum(u in S: f(u))") as over:
                node = Node("sum", VALUE, (over, self.term()))
        elif token.word in ("max", "min"):
            node = self._extreme(token)
        else:
            first = self._union()
            node = Node("f", VALUE, (first, self._union()) if self.accept("|") else (first,))
            if "random" in node.ops and token.word != "E":
                refuse(token, "f of a random set is random; write E f(...) for its mean")
        self.expect(")", f"{'E f' if token.word == 'E' else token.word}(...)")
        return node

    def _extreme(self, token: Token) -> Node:
        left = self.expression()
        self.expect(",", f"{token.word}(a, b)")
        node = binary(token, left, self.expression())
        if node.sort == VALUE and self.in_proof:
            refuse(token, "a proof takes no max or min of terms")
        return node

    def _union(self) -> Node:
        """Sets with commas between."""
        if self.next.word == ")":
            return NOTHING
        start = self.position
        node = self._set()
        while self.accept(","):
            node = self._made(Node("union", SET, (node, self._set())), start)
        return node

    def _set(self) -> Node:
        token, node = self.next, self.expression()
        if node.sort != SET:
            refuse(token, f"expected a set, and {reading.shown(node.text)} is none; a point goes with F")
        return node

    def fixed_set(self) -> Node:
        token, node = self.next, self._set()
        not_random(token, node)
        return node

    def _point(self) -> Node:
        token, node = self.next, self.expression()
        not_random(token, node)
        if node.sort == SET and not self.in_proof:
            refuse(token, "F and dF take a point; write 1 * S for the indicator of a set, or t * S")
        if node.sort in (NUMBER, VALUE):
            refuse(token, "F and dF take a point; write p * N for the point with p in each coordinate")
        return as_point(node)

    def vector(self) -> Node:
        """A point, or a set or number that stands for one."""
        token, node = self.next, self.expression()
        not_random(token, node)
        if node.sort == VALUE:
            refuse(token, "expected a point, such as x or p * S")
        return as_point(node)

    def term(self) -> Node:
        token, node = self.next, self.expression()
        if node.sort not in (NUMBER, VALUE):
            refuse(token, f"expected a number or a term, and found a {node.sort}; write f(S) or F(x)")
        return node

    def _element(self) -> str:
        token = self.name("an element")
        if self.sorts.get(token.word) != "element":
            refuse(token, f"{token.word} is no element; declare it under elements, or bind it in a sum")
        return token.word

    def range(self, binds: bool = True) -> Node:
        """`u in X` or `(a, o) in pairs`. The names are new, unless this is only a test."""
        start, paired = self.position, self.accept("(")
        names: list[str] = []
        for last in (False, True) if paired else (True,):
            taken = self.sorts | as_elements(tuple(names))
            names.append(new_name(self.name("a name"), taken) if binds else self._element())
            if paired:
                self.expect(")" if last else ",", "(a, o) in pairs")
        self.expect("in", "u in S")
        if not paired:
            return self._made(Node("each", RANGE, (self.fixed_set(),), tuple(names)), start)
        if not self.lemma.pairs:
            refuse(self.next, "this lemma has no pairs; add a line such as: pairs A, O")
        self.expect("pairs", "(a, o) in pairs")
        return self._made(Node("pairs", RANGE, names=tuple(names)), start)

    @contextmanager
    def _binding(self, example: str) -> Iterator[Node]:
        token, over, outer = self.next, self.range(), (self.sorts, self.bound)
        self.expect(":", example)
        self.sorts, self.bound = self.sorts | as_elements(over.names), self.bound + len(over.names)
        if self.bound > limits.LEMMA_BOUND:
            refuse(token, f"this is past the limit of {limits.LEMMA_BOUND} names bound at once", PastLimit)
        yield over
        self.sorts, self.bound = outer

    def comparison(self, left: Node) -> Node:
        if self.next.word not in _COMPARISONS:
            self.unexpected(">=, <= or ==" + " (a product needs *)" * (self.next.kind == "name"))
        token, right = self.advance(), self.expression()
        if self.next.word in _COMPARISONS:
            refuse(self.next, "a line holds one relation; write each by itself")
        sorts = {left.sort, right.sort}
        if VALUE in sorts and sorts & {SET, POINT}:
            refuse(token, "a term cannot be compared with a set or point; write f(S) or F(x)")
        if sorts == {SET, NUMBER}:
            refuse(token, "a set cannot be compared with a number; its size is sum(u in S: 1)")
        if sorts == {SET} and token.word != "==" and "element" in (left.op, right.op):
            refuse(token, "an element is no number; write i in before(j) for the order, or else subset")
        not_random(token, left, right)
        return compared(_COMPARISONS[token.word], left, right)

    def hypothesis(self) -> Node:
        start, token = self.position, self.next
        if self.accept("for"):
            with self._binding("for u in S: f(u) >= 0") as over:
                return self._made(Node("for", RELATION, (over, self.hypothesis())), start)
        if self.accept("disjoint"):
            sets = [self.fixed_set()]
            while self.accept(","):
                sets.append(self.fixed_set())
            if not 2 <= len(sets) <= limits.LEMMA_NAMES:
                refuse(token, f"disjoint takes from 2 to {limits.LEMMA_NAMES} sets, as in: disjoint S, T")
            return self._made(Node("disjoint", RELATION, tuple(sets)), start)
        left = self.expression()
        if self.next.word in ("in", "notin"):
            if left.op != "element":
                refuse(token, "in and notin take an element on the left; for a set, write subset")
            inside = self.advance().word == "in"
            member = Node("in" if inside else "notin", RELATION, (self.fixed_set(),), left.names)
            return self._made(member, start)
        if left.sort == SET and self.accept("subset"):
            not_random(token, left)
            return self._made(Node("subset", RELATION, (left, self.fixed_set())), start)
        if left.sort == SET and self.next.word not in _COMPARISONS:
            self.unexpected("subset, in or notin")
        return self._made(self.comparison(left), start)
