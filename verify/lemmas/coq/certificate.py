"""A lemma's proof as data for the checker in proofs/lemmas/Checker.v.

This only translates. It tests no condition of the proof, so that Coq's verdict is Coq's own.
"""

from collections.abc import Iterator

from verify.kernel import limits
from verify.kernel.lemmas.cases import OTHER, generic
from verify.kernel.lemmas.checks import unneeded_in
from verify.kernel.lemmas.expressions import Expressions
from verify.kernel.lemmas.proofs import without
from verify.kernel.lemmas.rules import REINDEXING, Texts
from verify.kernel.lemmas.signs import read_signs
from verify.kernel.lemmas.syntax import Declared, Lemma, in_range
from verify.kernel.lemmas.wellformed import Sorts
from verify.kernel.numbers.reading import Json, number
from verify.lemmas.coq.signs import Numbering
from verify.lemmas.coq.terms import Scope, call, listed

Path = tuple[str, ...]  # From the root to a node of the tree. The lemma's own names have the empty path.
_DEEPEST = 4 * limits.LEMMA_BOUND  # Generic elements at once: of a row, its factor, its rule and a body.
_DEFINES: dict[str, Declared] = {"set": "set", "ratio": "point"}


def _defined(tree: Json, path: Path, key: str) -> Iterator[tuple[str, Path]]:
    if key in tree:
        yield tree[key], path
    for step in ("then", "yes", "no"):
        if step in tree:
            yield from _defined(tree[step], (*path, step), key)


class Certificate:
    """Names are numbered in the order of the alphabet, in which the kernel solves and splits."""

    def __init__(self, lemma: Lemma, witness: Json) -> None:
        self.unneeded = unneeded_in(lemma, witness)
        self.lemma, self.witness = without(lemma, self.unneeded), witness
        self.trees = {(str(place),): tree for place, tree in enumerate(witness["proofs"])}
        self.sets, self.points = self._slots(lemma.sets, "set"), self._slots(lemma.points, "ratio")
        self.parameters = sorted(lemma.parameters)
        numbers = {
            name: n for slots in (self.sets, self.points) for n, (name, path) in enumerate(slots) if not path
        }
        numbers |= {name: n for n, name in enumerate(self.parameters)}
        self.scope = Scope(lemma, number(witness.get("lower", 0), "lower"), numbers, lemma.elements)
        # Without pairs, a number that no set has stands for the empty set.
        self.paired = [numbers[name] for name in lemma.pairs] or [len(self.sets)] * 2
        self.definitions = list(self._contests())
        self._namings = [self.scope.numbers]
        self._proofs = [self._root(tree, path) for path, tree in self.trees.items()]

    def _slots(self, declared: tuple[str, ...], key: str) -> list[tuple[str, Path]]:
        defined = (each for path, tree in self.trees.items() for each in _defined(tree, path, key))
        return sorted([*((name, ()) for name in declared), *defined])

    def _contests(self) -> Iterator[str]:
        for turn, (node, names) in enumerate(self.lemma.extremes, 1):
            sides = map(self.scope.binding(*names).term, node.args)
            yield call("NewContest", turn, str(node.op == "max").lower(), len(names), *sides)

    def _root(self, tree: Json, path: Path) -> str:
        proof = self._tree(tree, path, self.scope, self.lemma.sorts())
        for place in reversed(range(len(self.lemma.extremes))):
            proof = call("Using", place, proof)
        return proof

    def _tree(self, tree: Json, path: Path, scope: Scope, sorts: Sorts) -> str:
        texts = Texts(self.lemma, sorts)
        for key, op in _DEFINES.items():
            if key in tree:
                parts = ["where"] if key == "set" else ["part", "whole"]
                points = [scope.point(texts.read(tree[part], Expressions.vector)) for part in parts]
                n = (self.sets if key == "set" else self.points).index((tree[key], path))
                scope, place = scope.naming(texts.declare(tree[key], op), n), len(self.definitions)
                self.definitions.append(call(f"New{key.title()}", n, *points))
                self._namings.append(scope.numbers)
                return call("Using", place, self._tree(tree["then"], (*path, "then"), scope, texts.sorts))
        for key in ("test", "sign"):
            if key in tree:
                cases = [self._tree(tree[step], (*path, step), scope, sorts) for step in ("yes", "no")]
                return call(f"On{key.title()}", scope.number(texts.read(tree[key], Expressions.term)), *cases)
        rows = listed(f"\n    {self._row(row, scope, Texts(self.lemma, sorts))}" for row in tree["rows"])
        if "absurd" in tree:
            return call("Absurd", rows)
        return call("Rows", scope.number(texts.read(tree.get("scale", "1"), Expressions.term)), rows)

    def _row(self, row: Json, outer: Scope, texts: Texts) -> str:
        ranges, scope = [], outer
        for text in row.get("over", []):
            ranges.append(texts.range(text))
            scope = scope.binding(*ranges[-1].names)
        inside = call("Integer", 1)
        for over in ranges:
            inside = call("Mul", inside, scope.number(in_range(over)))
        times = scope.number(texts.read(row["times"], Expressions.term))
        scaled = call("Some", self._premise(row["scaled"])) if "scaled" in row else "None"
        bound = len(scope.elements) - len(outer.elements)
        return call("Row", bound, inside, times, self._rule(row, scope, texts), scaled)

    def _premise(self, place: int) -> int:
        """In Coq the properties of f are premises too, and come first."""
        return len(self.lemma.assumed) + place

    def _rule(self, row: Json, scope: Scope, texts: Texts) -> str:
        rule = row["rule"]
        if rule == "given":
            return call("Given", self._premise(row["given"]), listed(scope.places(row.get("at", []))))
        if rule in REINDEXING:
            inner = scope.binding(*(texts.declare(name, "element") for name in row["at"]))
            return call(rule.title(), inner.term(texts.read(row["body"], Expressions.term)))
        points = [scope.point(texts.read(text, Expressions.vector)) for text in row.get("of", [])]
        return call("Trivial" if rule == "number" else rule.title(), *points)

    def _sums(self) -> list[str]:
        """The reasons for signs, once for each way in which their names may be numbered."""
        sums = [products for alike in read_signs(self.witness["signs"]).sums.values() for products in alike]
        found = (
            Numbering(numbers, (*self.lemma.elements, *map(generic, range(depth)), OTHER)).sum(products)
            for products in sums
            for numbers in self._namings
            for depth in range(_DEEPEST + 1)
        )
        return [each for each in dict.fromkeys(found) if each]

    def data(self) -> str:
        lemma, scope = self.lemma, self.scope
        parts = [
            listed([*(f"Is{name.title()}" for name in lemma.assumed), *map(scope.formula, lemma.given)]),
            scope.formula(lemma.show),
            listed(scope.numbers[name] for name in lemma.sets),
            listed(self.definitions),
            listed(self._sums()),
            listed(self._proofs),
        ]
        return "\n  ".join(["(Certificate", *parts]) + ")%nat"

    def verdict(self, data: str) -> str:
        """The Boolean that says whether the checker accepts the data."""
        return call("check", *self.paired, len(self.lemma.elements), data)
