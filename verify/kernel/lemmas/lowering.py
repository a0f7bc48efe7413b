"""The one way from what users type to the core. What the core has no word for is refused here."""

from collections.abc import Sequence

from verify.kernel.errors import expect
from verify.kernel.lemmas.core import (
    Argument,
    At,
    Choice,
    Coefficient,
    Constant,
    CoreLemma,
    Name,
    Near,
    Operation,
    Paired,
    Power,
    Premise,
    Sum,
    Term,
    Values,
    everywhere,
    mentions_f,
    minus,
    plus,
    sign_of,
    slope_at,
    times,
    value_at,
    whole,
)
from verify.kernel.lemmas.syntax import NUMBER, POINT, SET, VALUE, Extreme, Lemma, Node, in_range
from verify.kernel.lemmas.wellformed import Sorts, misplaced, refuse_node, require_formula, require_lemma


def _reciprocal(divisor: Node) -> Constant:
    if not divisor.value:
        refuse_node(divisor, "only a number other than 0 can divide")
    return Constant(1 / divisor.value)


def _coefficient(node: Node) -> Coefficient:
    """Of a set, a point or a number."""
    op, args, names = node.op, node.args, node.names
    if node.value is not None:
        return Constant(node.value)
    match op:
        case "best" | "parameter" | "point" | "set" | "random":
            return Name(op, *names)
        case "element" | "before":
            return Near(op, *names)
        case "all" | "empty":
            return whole(int(op == "all"))
        case "indicator" | "constant":
            return _coefficient(*args)
        case "at":
            return At(_coefficient(*args), *names)
        case "paired":
            return Paired(*names)
        case "choice" if node.literal is not None:
            return Choice(int(node.literal), names)
        case "neg":
            return Operation("-", whole(0), _coefficient(*args))
        case "+" | "-" | "*" | "max" | "min" | "union" | "minus" | "meet":
            return Operation("*" if op == "meet" else op, _coefficient(args[0]), _coefficient(args[1]))
        case "/":
            return Operation("*", _coefficient(args[0]), _reciprocal(args[1]))
        case "^":
            if (exponent := args[1].value) is None or exponent.q != 1:
                refuse_node(args[1], "only a whole number can be an exponent")
            return Power(_coefficient(args[0]), int(exponent))
    misplaced(node)


def _argument(node: Node) -> Argument:
    return Argument(_coefficient(node), node.text)


class _Terms:
    """Goes through the text in its order, and so meets each max or min of terms in its turn."""

    def __init__(self, extremes: Sequence[Extreme] = ()) -> None:
        self.extremes, self.choices = extremes, list[Premise]()

    def term(self, node: Node) -> Term:
        op, args = node.op, node.args
        if node.sort == NUMBER:
            return _coefficient(node)
        match op, args:
            case "f" | "F", [point]:
                return value_at(_argument(point))
            case "f", [added, given]:
                both = Operation("union", _coefficient(added), _coefficient(given))
                return Values(((1, Argument(both)), (-1, _argument(given))))
            case "dF", [point]:
                return slope_at(_argument(point), *node.names)
            case "sum", [over, body]:
                return Sum(over.names, times(_coefficient(in_range(over)), self.term(body)))
            case "neg", [only]:
                return times(whole(-1), self.term(only))
            case "/", [top, bottom]:
                return times(_reciprocal(bottom), self.term(top))
            case "+" | "-", [left, right]:
                return (plus if op == "+" else minus)(self.term(left), self.term(right))
            case "*", [left, right]:
                factors = self.term(left), self.term(right)
                if all(map(mentions_f, factors)):
                    refuse_node(node, "a product of two terms in f is not linear")
                return times(*factors)
            case "max" | "min", [left, right]:
                return self._extreme(node, self.term(left), self.term(right))
        misplaced(node)

    def _extreme(self, node: Node, first: Term, second: Term) -> Term:
        turn = len(self.choices)
        if turn >= len(self.extremes) or self.extremes[turn].node is not node:
            refuse_node(node, "a proof takes no max or min of terms but the lemma's")
        choice = Choice(turn + 1, self.extremes[turn].names)
        lead = minus(first, second) if node.op == "max" else minus(second, first)
        self.choices.append(Premise(choice.elements, whole(1), times(sign_of(choice), lead)))
        return plus(times(choice, first), times(minus(whole(1), choice), second))

    def premise(self, node: Node) -> Premise:
        op, args = node.op, node.args
        match op:
            case "for":
                names, weight, gap, equal = self.premise(args[1])
                inside = Operation("*", _coefficient(in_range(args[0])), weight)
                return Premise((*node.binds, *names), inside, gap, equal)
            case "in" | "notin":
                member = At(_coefficient(*args), *node.names)
                return Premise((), whole(1), minus(member, whole(int(op == "in"))), equal=True)
            case "subset":
                return everywhere(Operation("-", _coefficient(args[1]), _coefficient(args[0])))
            case "disjoint":
                room: Coefficient = whole(1)
                for members in args:
                    room = Operation("-", room, _coefficient(members))
                return everywhere(room)
            case ">=" | "<=" | "==" if args[0].sort == POINT:
                larger, smaller = map(_coefficient, args[::-1] if op == "<=" else args)
                return everywhere(Operation("-", larger, smaller), op == "==")
            case ">=" | "<=" | "==":
                left, right = map(self.term, args)
                return Premise(
                    (), whole(1), minus(right, left) if op == "<=" else minus(left, right), op == "=="
                )
        misplaced(node)


def lowered(lemma: Lemma) -> CoreLemma:
    require_lemma(lemma)
    terms, trivial = _Terms(lemma.extremes), Premise((), whole(1), whole(0))
    *stated, show = map(terms.premise, (*lemma.stated, lemma.show))
    return CoreLemma(
        lemma.sets,
        lemma.elements,
        {name: _argument(law) for name, law in lemma.laws.items()},
        lemma.pairs,
        tuple(trivial if at in lemma.unneeded else each for at, each in enumerate(stated)),
        tuple(terms.choices),
        (show.gap, times(whole(-1), show.gap)) if show.equal else (show.gap,),
    )


def lowered_in_proof(node: Node, lemma: Lemma, sorts: Sorts) -> Term:
    """A term of a proof; the coordinate of a set or point; or for a comparison of terms, its gap."""
    require_formula(node, lemma, sorts)
    if node.sort in (SET, POINT):
        return _coefficient(node)
    if node.sort in (NUMBER, VALUE):
        return _Terms().term(node)
    expect(node.op in (">=", "<=", "==") and node.args[0].sort != POINT, "a row compares terms")
    return _Terms().premise(node).gap
