"""Which trees mean something. Proofs and instances both start here, so neither rests on the reader."""

from collections.abc import Mapping
from typing import Never, NoReturn

from flint import fmpq

from verify.kernel.errors import InputError, expect
from verify.kernel.lemmas.syntax import (
    NUMBER,
    POINT,
    PROPERTIES,
    RANGE,
    RELATION,
    SET,
    VALUE,
    Declared,
    Lemma,
    Node,
    as_elements,
)
from verify.kernel.lemmas.tokens import is_a_name
from verify.kernel.numbers.reading import shown

Sorts = Mapping[str, Declared]  # The names that are in scope.


def refuse_node(node: Node, problem: str) -> NoReturn:
    raise InputError(f"{node.place}: {problem}" if node.place else problem)


def misplaced(node: Node) -> NoReturn:
    """How a dispatch on some of the operations ends."""
    refuse_node(node, f"the operation {shown(node.op)} cannot stand here")


def unknown_operation(op: Never) -> NoReturn:
    """How a dispatch on all of them ends. mypy confirms that none is left."""
    raise InputError(f"the operation {shown(op)} is not known to the kernel")


def _has_its_shape(node: Node) -> bool:
    op, sorts = node.op, tuple(argument.sort for argument in node.args)
    shape, of_terms = (node.sort, len(node.names), *sorts), set(sorts) <= {NUMBER, VALUE}
    as_a_term = of_terms and shape == (VALUE if VALUE in sorts else NUMBER, 0, *sorts)
    match op:
        case "set" | "random" | "element" | "before":
            return shape == (SET, 1)
        case "all" | "empty":
            return shape == (SET, 0)
        case "union" | "minus" | "meet":
            return shape == (SET, 0, SET, SET)
        case "point":
            return shape == (POINT, 1)
        case "indicator" | "constant":
            return shape == (POINT, 0, SET if op == "indicator" else NUMBER)
        case "number":
            return shape == (NUMBER, 0) and isinstance(node.literal, fmpq)
        case "parameter" | "best":
            return shape == (NUMBER, 1)
        case "at":
            return shape == (NUMBER, 1, POINT)
        case "paired":
            return shape == (NUMBER, 2)
        case "choice":
            return node.sort == NUMBER and not sorts and isinstance(node.literal, fmpq)
        case "+" | "-" | "*" | "max" | "min":
            return len(sorts) == 2 and (as_a_term or shape == (POINT, 0, POINT, POINT))
        case "/":
            return (as_a_term and sorts[1:] == (NUMBER,)) or shape == (POINT, 0, POINT, NUMBER)
        case "^":
            return shape == (NUMBER, 0, NUMBER, NUMBER)
        case "neg":
            return as_a_term and len(sorts) == 1
        case "f":
            return shape in ((VALUE, 0, SET), (VALUE, 0, SET, SET))
        case "F" | "dF":
            return shape == (VALUE, int(op == "dF"), POINT)
        case "sum":
            return shape in ((VALUE, 0, RANGE, NUMBER), (VALUE, 0, RANGE, VALUE))
        case ">=" | "<=" | "==":
            return shape[:2] == (RELATION, 0) and len(sorts) == 2 and (of_terms or set(sorts) == {POINT})
        case "subset":
            return shape == (RELATION, 0, SET, SET)
        case "disjoint":
            return shape[:2] == (RELATION, 0) and set(sorts) == {SET}
        case "in" | "notin":
            return shape == (RELATION, 1, SET)
        case "for":
            return shape == (RELATION, 0, RANGE, RELATION)
        case "each":
            return shape == (RANGE, 1, SET)
        case "pairs":
            return shape == (RANGE, 2)
    unknown_operation(op)


def _new_names(over: Node, sorts: Sorts) -> Sorts:
    names = as_elements(over.names)
    if len(names) < len(over.names) or not all(is_a_name(name) and name not in sorts for name in names):
        refuse_node(over, f"a sum or a for must bind new names, and not {shown(over.names)}")
    return {**sorts, **names}


def require_formula(node: Node, lemma: Lemma, sorts: Sorts, in_f: bool = False) -> None:
    """Each operation has the arguments that it takes, and each name is in scope as what it is used for."""
    op = node.op
    if not _has_its_shape(node):
        refuse_node(node, f"the operation {op} does not make a {node.sort} of these arguments")
    wanted = op if op in ("set", "random", "point", "parameter", "best") else "element"
    for name in node.names if node.sort != RANGE else ():
        if sorts.get(name) != wanted:
            refuse_node(node, f"{shown(name)} is not declared as what it is used for here")
    if op == "random" and not in_f:
        refuse_node(node, "a random set can stand only inside E f(...)")
    if op in ("pairs", "paired") and not lemma.pairs:
        refuse_node(node, "this lemma has no pairs")
    for at, argument in enumerate(node.args):
        inner = _new_names(node.args[0], sorts) if node.binds and at else sorts
        require_formula(argument, lemma, inner, in_f or op == "f")


def _is_a_factor(node: Node) -> bool:
    match node.op:
        case "+" | "-" | "*" | "neg" | "sum":
            return any(map(_is_a_factor, node.args))
        case "/":
            return _is_a_factor(node.args[0])
    return node.op == "best"


def has_best_as_a_factor(relation: Node) -> bool:
    """Whether the best constant occurs once, and the smaller side is affine in it."""
    once = sum(node.op == "best" for node in relation.nodes()) == 1
    return once and relation.op != "==" and _is_a_factor(relation.args[relation.op == ">="])


def require_lemma(lemma: Lemma) -> None:
    sorts, show = lemma.sorts(), lemma.show
    expect(len(sorts) == len(lemma.declared()), "a name is declared twice")
    expect(all(map(is_a_name, sorts)), "a name is made of letters, digits and _")
    expect(set(lemma.assumed) <= set(PROPERTIES), "a property of f is not known to the kernel")
    expect(len(lemma.pairs) in (0, 2) and set(lemma.pairs) <= set(lemma.sets), "pairs takes two sets")
    roots = [(law, POINT) for law in lemma.laws.values()]
    for root, sort in [*roots, *((relation, RELATION) for relation in (*lemma.stated, show))]:
        require_formula(root, lemma, sorts)
        if root.sort != sort or "choice" in root.ops:
            refuse_node(root, f"expected a {sort} in the lemma's own words")
    if any("best" in root.ops for root in (*lemma.laws.values(), *lemma.stated)):
        raise InputError("the best constant can stand only in the line of show")
    if show.op not in (">=", "<=", "==") or show.args[0].sort == POINT:
        refuse_node(show, "show compares terms")
    if lemma.best and not has_best_as_a_factor(show):
        refuse_node(show, "the best constant must occur once, as a factor on the smaller side")
