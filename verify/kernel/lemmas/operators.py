"""What an operator means between two expressions, or why it means nothing."""

from verify.kernel import limits
from verify.kernel.errors import PastLimit
from verify.kernel.lemmas.syntax import (
    NUMBER,
    POINT,
    SET,
    VALUE,
    Arithmetic,
    Node,
    OnSets,
    as_point,
    combined,
    number,
)
from verify.kernel.lemmas.tokens import Token, refuse

_ON_SETS: dict[str, OnSets] = {"+": "union", "∪": "union", "-": "minus", "∖": "minus", "&": "meet"}
_ON_NUMBERS: dict[str, Arithmetic] = {"+": "+", "-": "-", "*": "*", "/": "/", "max": "max", "min": "min"}


def not_random(token: Token, *nodes: Node) -> None:
    if any(node.sort == SET and "random" in node.ops for node in nodes):
        refuse(token, "a random set can stand only inside E f(...); use its point here")


def binary(token: Token, left: Node, right: Node) -> Node:
    op, sorts = token.word, {left.sort, right.sort}
    if sorts == {SET} and op in _ON_SETS:
        return Node(_ON_SETS[op], SET, (left, right))
    if op not in _ON_NUMBERS:
        refuse(token, f"{token.typed.strip()} needs a set on each side; for points, write max or min")
    if VALUE in sorts and sorts & {SET, POINT}:
        refuse(token, f"{op} cannot join a term and a set or point; write f(S) for a set, F(x) for a point")
    if op == "*" and left.mentions_f and right.mentions_f:
        refuse(token, "a product of two terms in f is not linear; only one factor may hold f")
    not_random(token, left, right)
    if op == "/":
        if not right.value:
            refuse(token, "only a number other than 0 can divide; multiply both sides instead")
        if left.sort in (SET, POINT):
            return Node("/", POINT, (as_point(left), right))
    return _within_the_limit(token, combined(_ON_NUMBERS[op], left, right))


def negative(token: Token, node: Node) -> Node:
    if node.sort not in (NUMBER, VALUE):
        refuse(token, "a set or point has no negative; write N - S for a complement, or 1 - x")
    return Node("neg", node.sort, (node,))


def power(token: Token, base: Node, exponent: int) -> Node:
    if base.sort != NUMBER or "^" in base.ops:
        refuse(token, "only a coefficient with no power in it can be raised to a power")
    return _within_the_limit(token, combined("^", base, number(exponent)))


def _within_the_limit(token: Token, node: Node) -> Node:
    if node.value is not None and node.value.height_bits() > 3 * limits.DIGITS:
        refuse(token, "this number is past the limit on digits; write a shorter one", PastLimit)
    return node
