"""Every way to put a node together, against the table of what each operation takes."""

from itertools import product
from typing import get_args

import pytest
from flint import fmpq

from verify.kernel.lemmas.syntax import Node, Op
from verify.kernel.lemmas.wellformed import _has_its_shape

SORTS = {"S": "set", "P": "point", "n": "number", "v": "value", "R": "relation", "r": "range"}
# A shape is the node's sort, its number of names, and the sorts of its arguments.
ON_TERMS = "n0nn v0nv v0vn v0vv"
SHAPES = {
    "set random element before": "S1",
    "all empty": "S0",
    "union minus meet": "S0SS",
    "point": "P1",
    "indicator": "P0S",
    "constant": "P0n",
    "number": "n0",
    "parameter best": "n1",
    "at": "n1P",
    "paired": "n2",
    "choice": "n0 n1 n2 n3",
    "+ - * max min": f"{ON_TERMS} P0PP",
    "/": "n0nn v0vn P0Pn",
    "^": "n0nn",
    "neg": "n0n v0v",
    "f": "v0S v0SS",
    "F": "v0P",
    "dF": "v1P",
    "sum": "v0rn v0rv",
    ">= <= ==": "R0nn R0nv R0vn R0vv R0PP",
    "subset": "R0SS",
    "disjoint": "R0S R0SS R0SSS",
    "in notin": "R1S",
    "for": "R0rR",
    "each": "r1S",
    "pairs": "r2",
}
BY_OPERATION = {op: set(shapes.split()) for ops, shapes in SHAPES.items() for op in ops.split()}
ARGUMENTS = {
    "".join(letters): tuple(Node("all", SORTS[letter]) for letter in letters)
    for count in range(4)
    for letters in product(SORTS, repeat=count)
}


@pytest.mark.parametrize("op", get_args(Op))
def test_an_operation_has_just_its_own_shapes(op):
    found = {
        f"{letter}{names}{letters}"
        for (letter, sort), names, (letters, args) in product(SORTS.items(), range(4), ARGUMENTS.items())
        if _has_its_shape(Node(op, sort, args, ("u",) * names, fmpq(1)))
    }
    assert found == BY_OPERATION[op]
