"""From the tree that a search found to the tree of a certificate."""

from collections.abc import Iterator

from verify.kernel.lemmas.proofs import check_rows
from verify.kernel.numbers.reading import Json
from verify.lemmas.faults import as_a_guess
from verify.lemmas.search.multipliers import FoundSigns
from verify.lemmas.search.shortening import Leaf, common_rows, written
from verify.lemmas.search.tree import Found, Search


def _leaves(found: Found) -> Iterator[Leaf]:
    yield from [found.leaf] if found.leaf else (leaf for part in found.parts for leaf in _leaves(part))


def _only_tests(found: Found) -> bool:
    return found.split is None or ("test" in found.split.entries and all(map(_only_tests, found.parts)))


def _accepts(search: Search, rows: list[Json]) -> bool:
    with as_a_guess():
        check_rows(search.branch, search.goal, {"rows": rows})
        return True
    return False


def tree_of(search: Search, found: Found, signs: FoundSigns, rows: list[Json] | None = None) -> Json:
    """The proof as a certificate has it. `rows` serve all the cases under this node."""
    for leaf in _leaves(found):
        leaf.offer_signs(signs)
    if found.split is None:
        return {"rows": []} if found.leaf is None else written(found.leaf) if rows is None else {"rows": rows}
    leaves = list(_leaves(found))
    if rows is None and len(leaves) > 1 and _only_tests(found):
        rows = common_rows(leaves)
    if rows is not None and _accepts(search, rows):
        return {"rows": rows}
    children = zip(found.split.children.items(), found.parts, strict=True)
    return found.split.entries | {key: tree_of(child, part, signs, rows) for (key, child), part in children}
