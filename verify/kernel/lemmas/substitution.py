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
        case "/":
            return combined("/", _coordinate(point.args[0], element), point.args[1])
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
    """All the changes at once. A bound name that arrives too gets a prime, and avoids those in `taken`."""
    changes = {name: new for name, new in changes.items() if name in node.free}
    arriving = names_in(*changes.values())
    used, renamed = {*taken, *arriving, *names_in(node)}, dict[str, str]()
    for name in (name for part in node.nodes() for name in part.binds if name in arriving):
        renamed.setdefault(name, primed(name, {*used, *renamed.values()}))
    return _changed(node, changes, renamed) if changes else node


def _changed(node: Node, changes: Mapping[str, Node], renamed: Mapping[str, str]) -> Node:
    """`renamed` has the new names of binders."""
    if node.op in ("set", "random", "point", "parameter", "best"):
        return _in_place_of(node, changes[node.names[0]]) if node.names[0] in changes else node
    if node.binds:
        (over, body), bound = node.args, {name: renamed.get(name, name) for name in node.binds}
        inside = {**changes, **{name: named("element", new) for name, new in bound.items()}}
        members = tuple(_changed(argument, changes, renamed) for argument in over.args)
        new_range = Node(over.op, over.sort, members, tuple(bound.values()), place=over.place)
        return Node(node.op, node.sort, (new_range, _changed(body, inside, renamed)), place=node.place)
    args = tuple(_changed(argument, changes, renamed) for argument in node.args)
    names = tuple(_element(name, changes) for name in node.names)
    if node.op == "at":
        return _coordinate(args[0], names[0])
    return Node(node.op, node.sort, args, names, node.literal, place=node.place)


def at_elements(node: Node, elements: Mapping[str, str], taken: Collection[str] = ()) -> Node:
    return substituted(node, {old: named("element", new) for old, new in elements.items()}, taken)
