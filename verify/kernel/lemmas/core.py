"""What a proof is about: a language smaller than the one that users type, in which all is linear in f.

A coefficient is a number, or the coordinate of a set or point at the element in hand. It holds no f and no
sum. Elements are given by their names.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from flint import fmpq

from verify.kernel import limits
from verify.kernel.errors import expect
from verify.kernel.lemmas.wellformed import unknown_operation

Operator = Literal["+", "-", "*", "max", "min", "union", "minus"]
EACH = "each element"  # No lemma can have this name.


@dataclass(frozen=True)
class Constant:
    value: fmpq


@dataclass(frozen=True)
class Name:
    """The best constant, a parameter, or the coordinate of a declared point, set or random set."""

    kind: Literal["best", "parameter", "point", "set", "random"]
    name: str


@dataclass(frozen=True)
class Near:
    """The coordinate of the set of this element alone, or of those before it."""

    kind: Literal["element", "before"]
    element: str


@dataclass(frozen=True)
class At:
    point: "Coefficient"
    element: str


@dataclass(frozen=True)
class Paired:
    first: str
    second: str


@dataclass(frozen=True)
class Choice:
    """1 if the max or min with this number takes its first side at these elements, and otherwise 0."""

    number: int
    elements: tuple[str, ...]


@dataclass(frozen=True)
class Power:
    base: "Coefficient"
    exponent: int

    def __post_init__(self) -> None:
        whole = type(self.exponent) is int and 0 <= self.exponent <= limits.CLAIM_DEGREE
        expect(whole, f"an exponent is a whole number from 0 to {limits.CLAIM_DEGREE}")


@dataclass(frozen=True)
class Operation:
    op: Operator
    left: "Coefficient"
    right: "Coefficient"


Coefficient = Constant | Name | Near | At | Paired | Choice | Power | Operation


class Argument(NamedTuple):
    """A point inside F, and how it was typed, for a message."""

    point: Coefficient
    text: str = ""


@dataclass(frozen=True)
class Values:
    """Σ sign·F(point). Each point must lie in the cube, even if its sign is 0."""

    signed: tuple[tuple[int, Argument], ...]


@dataclass(frozen=True)
class Sum:
    """Over all elements in place of each name."""

    names: tuple[str, ...]
    body: "Term"


@dataclass(frozen=True)
class Plus:
    left: "Term"
    right: "Term"


@dataclass(frozen=True)
class Times:
    """The factor holds no f."""

    factor: "Term"
    body: "Term"


@dataclass(frozen=True)
class Applied:
    """The body at these elements. It sees no other name that is bound around it, so nothing is captured."""

    names: tuple[str, ...]
    elements: tuple[str, ...]
    body: "Term"


Term = Coefficient | Values | Sum | Plus | Times | Applied


def mentions_f(term: Term) -> bool:
    match term:
        case Values():
            return True
        case Sum(body=body) | Applied(body=body):
            return mentions_f(body)
        case Plus(first, second) | Times(first, second):
            return mentions_f(first) or mentions_f(second)
    return False if isinstance(term, Coefficient) else unknown_operation(term)


class Premise(NamedTuple):
    """For all elements in place of the names, weight·gap ≥ 0, or = 0."""

    names: tuple[str, ...]
    weight: Coefficient  # 1 in the ranges of the names, and otherwise 0.
    gap: Term
    equal: bool = False

    @property
    def body(self) -> Term:
        return times(self.weight, self.gap)


class CoreLemma(NamedTuple):
    sets: tuple[str, ...]
    elements: tuple[str, ...]
    laws: Mapping[str, Argument]
    pairs: tuple[str, ...]
    hypotheses: tuple[Premise, ...]
    choices: tuple[Premise, ...]  # For each max or min of terms: its choice is 1 if it takes the first side.
    goals: tuple[Term, ...]  # Each must be nonnegative.


def whole(value: int) -> Constant:
    return Constant(fmpq(value))


def plus(left: Term, right: Term) -> Term:
    if isinstance(left, Coefficient) and isinstance(right, Coefficient):
        return Operation("+", left, right)
    return Plus(left, right)


def minus(left: Term, right: Term) -> Term:
    if isinstance(left, Coefficient) and isinstance(right, Coefficient):
        return Operation("-", left, right)
    return Plus(left, times(whole(-1), right))


def times(left: Term, right: Term) -> Term:
    if isinstance(left, Coefficient) and isinstance(right, Coefficient):
        return Operation("*", left, right)
    return Times(right, left) if mentions_f(left) else Times(left, right)


def value_at(argument: Argument) -> Values:
    return Values(((1, argument),))


def slope_at(argument: Argument, element: str) -> Values:
    """∂_uF: F with the element's coordinate at 1, minus F with it at 0."""
    own = Near("element", element)
    without = Operation("*", Operation("-", whole(1), own), argument.point)
    return Values(((0, argument), (1, Argument(Operation("+", without, own))), (-1, Argument(without))))


def everywhere(point: Coefficient, equal: bool = False) -> Premise:
    return Premise((EACH,), whole(1), At(point, EACH), equal)


def sign_of(test: Coefficient) -> Coefficient:
    """1 where the test is 1, and −1 where it is 0."""
    return Operation("-", Operation("*", whole(2), test), whole(1))
