"""Formulas in place of names. Nothing is captured, and the result is a tree that could have been typed."""

from collections.abc import Collection, Mapping
from itertools import count

from verify.kernel.errors import expect
from verify.kernel.lemmas.syntax import EVERYTHING, Node, at, combined, named, number
from verify.kernel.lemmas.wellformed import misplaced


def names_in(*nodes: Node) -> set[str]:
    """Bound ones too."""
    return {name for root in nodes for node in root.nodes() for name in node.names}


def primed(name: str, taken: Collection[str]) -> str:
    return next(new for primes in count(1) if (new := name + "'" * primes) not in taken)


def _coordinate(point: Node, element: str) -> Node:
    """Only a declared point or a set can be followed by an element."""
    match point.op:
        case "point" | "indicator":
            return at(point, element)
        case "constant":
            return point.args[0]
        case "+" | "-" | "*" | "max" | "min":
            return combined(point.op, *(_coordinate(argument, element) for argument in point.args))
    misplaced(point)


def _in_place_of(node: Node, new: Node) -> Node:
    expect(new.sort == node.sort, f"{node.names[0]} is a {node.sort}, and cannot become a {new.sort}")
    if new.op == "indicator":  # Bare, a sum of two would be read as a union.
        return combined("*", number(1), new)
    return combined("*", new, EVERYTHING) if new.op == "constant" else new


def _element(name: str, changes: Mapping[str, Node]) -> str:
    if name not in changes:
        return name
    expect(changes[name].op == "element", f"{name} is an element, and can only become another")
    return changes[name].names[0]


def substituted(node: Node, changes: Mapping[str, Node], taken: Collection[str] = ()) -> Node:
    """All the changes at once. A bound name makes way by a prime, and avoids the names in `taken`."""
    changes = {name: new for name, new in changes.items() if name in node.free}
    if not changes:
        return node
    if node.op in ("set", "random", "point", "parameter", "best"):
        return _in_place_of(node, changes[node.names[0]])
    if node.binds:
        return _binder(node, changes, taken)
    args = tuple(substituted(argument, changes, taken) for argument in node.args)
    names = tuple(_element(name, changes) for name in node.names)
    if node.op == "at":
        return _coordinate(args[0], names[0])
    return Node(node.op, node.sort, args, names, node.literal, place=node.place)


def _binder(node: Node, changes: Mapping[str, Node], taken: Collection[str]) -> Node:
    (over, body), arriving = node.args, names_in(*changes.values())
    inside = {name: new for name, new in changes.items() if name not in over.names}
    used, bound = {*taken, *arriving, *names_in(node)}, list[str]()
    for name in over.names:
        bound.append(primed(name, {*used, *bound}) if name in arriving else name)
        if bound[-1] != name:
            inside[name] = named("element", bound[-1])
    members = tuple(substituted(argument, changes, taken) for argument in over.args)
    new_range = Node(over.op, over.sort, members, tuple(bound), place=over.place)
    return Node(node.op, node.sort, (new_range, substituted(body, inside, {*used, *bound})), place=node.place)


def at_elements(node: Node, elements: Mapping[str, str], taken: Collection[str] = ()) -> Node:
    return substituted(node, {old: named("element", new) for old, new in elements.items()}, taken)
