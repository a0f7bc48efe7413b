"""A proof is a tree of cases. In each, the goal is a sum of rows. docs/certificates.md has the format."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from verify.kernel import limits
from verify.kernel.errors import require
from verify.kernel.lemmas.cases import OTHER, Binding, Case
from verify.kernel.lemmas.core import (
    Coefficient,
    CoreLemma,
    Name,
    Operation,
    Premise,
    Term,
    everywhere,
    mentions_f,
    minus,
    sign_of,
    times,
    value_at,
    whole,
)
from verify.kernel.lemmas.expansion import Expansion, NormalForm, View
from verify.kernel.lemmas.lowering import lowered
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, Variable, unknown
from verify.kernel.lemmas.rules import Row, Texts, read_row
from verify.kernel.lemmas.signs import Signs
from verify.kernel.lemmas.syntax import Declared, Lemma
from verify.kernel.numbers.reading import Json, fields, items


class Branch(NamedTuple):
    """What is assumed at one node of the tree."""

    lemma: Lemma
    core: CoreLemma
    signs: Signs
    best: fmpq
    premises: tuple[Premise, ...]
    defined: Mapping[str, Declared] = {}  # The names that the proof has introduced: "set" or "point".
    settled: Mapping[Variable, Poly] = {}

    def case(self) -> Case:
        sets = (*self.lemma.sets, *(name for name, op in self.defined.items() if op == "set"))
        return Case(self.core, sets, self.premises, self.settled, self.signs, self.best)

    def texts(self) -> Texts:
        return Texts(self.lemma, {**self.lemma.sorts(), **self.defined})

    def on_test(self, text: object, true: bool) -> "Branch":
        """A test such as [u in S] is 1 or 0."""
        case = self.case()
        test = case.poly(self.texts().number(text), case.known(), {})
        require(test.tests and test == unknown(*test.tests[0]), "a case must be on one open test")
        return self._replace(settled={**self.settled, test.tests[0]: ONE if true else ZERO})

    def on_sign(self, text: object, true: bool) -> "Branch":
        """A number is at least 0, or at most 0."""
        amount = Operation("*", whole(1 if true else -1), self.texts().number(text))
        return self._replace(premises=(*self.premises, Premise((), whole(1), amount)))

    def with_set(self, name: object, text: object) -> "Branch":
        """The set of the elements at which a point's coordinate is at least 0."""
        point, new = self.texts().point(text).point, self.texts().declare(name, "set")
        definition = everywhere(Operation("*", sign_of(Name("set", new)), point))
        return self._replace(premises=(*self.premises, definition), defined={**self.defined, new: "set"})

    def with_ratio(self, name: object, part: object, whole: object) -> "Branch":
        """If 0 ≤ part ≤ whole, then part = whole·r for some point r of the cube."""
        top, bottom = (self.texts().point(text).point for text in (part, whole))
        new = self.texts().declare(name, "point")
        ordered = none_negative(Expansion(self.case()), (top, Operation("-", bottom, top)), (), {})
        require(ordered, "a ratio is not shown to lie in [0,1]")
        product = Operation("*", bottom, Name("point", new))
        definition = everywhere(Operation("-", top, product), equal=True)
        return self._replace(premises=(*self.premises, definition), defined={**self.defined, new: "point"})


def without(lemma: Lemma, unneeded: Collection[int]) -> Lemma:
    """With 0 ≥ 0 in place of these hypotheses."""
    return replace(lemma, unneeded=lemma.unneeded.union(unneeded))


def root_of(lemma: Lemma, signs: Signs, best: fmpq) -> Branch:
    core = lowered(lemma)
    return Branch(lemma, core, signs, best, core.hypotheses + core.choices)


def require_points(expansion: Expansion) -> None:
    """The lemma means something only if all its points lie in the cube. Expanding them confirms it."""
    lemma = expansion.case.lemma
    for law in lemma.laws.values():
        expansion.form(value_at(law))
    for premise in lemma.hypotheses:
        if mentions_f(premise.gap):
            for view, binding in expansion.bindings(premise.names, (), {}):
                expansion.form(premise.body, view, binding)
    expansion.form(lemma.goals[0])


def none_negative(expansion: Expansion, points: Iterable[Coefficient], view: View, binding: Binding) -> bool:
    case = expansion.case
    places = [(case.known(view), element) for element in expansion.singles(view)]
    places += [(case.with_other(view, kind), OTHER) for kind in case.kinds]
    return all(
        case.signs.nonnegative(case.poly(point, known, binding, element), known.facts)
        for point in points
        for known, element in places
    )


def row_form(expansion: Expansion, row: Row) -> NormalForm:
    """The normal form of a row, once its conditions are confirmed."""
    case = expansion.case
    total: NormalForm = {}
    for view, binding in expansion.bindings(row.names, (), {}):
        known = case.known(view)
        if weight := case.poly(row.inside, known, binding):
            weight *= case.poly(row.times, known, binding)
        if not weight:
            continue
        signed_well = row.fact.equal or case.signs.nonnegative(weight, known.facts)
        require(signed_well, "a multiplier is not shown to be nonnegative")
        ordered = none_negative(expansion, row.fact.needs, view, binding)
        require(ordered, f"the points of a row are not shown to be as the rule {row.rule} needs them")
        form = expansion.form(row.fact.gap, view, binding)
        if row.says is not None:
            unsaid = expansion.form(minus(row.fact.gap, row.says), view, binding)
            require(
                not any(weight * each for each in unsaid.values()), "a row does not say what its rule gives"
            )
        for quantity, share in form.items():
            total[quantity] = total.get(quantity, ZERO) + weight * share
    return total


def check_rows(branch: Branch, goal: Term, leaf: Json) -> list[Row]:
    """scale·goal = Σ rows, with a scale of at least 1. If the case is absurd, the rows add up to −1."""
    case, texts = branch.case(), branch.texts()
    limits.at_most(len(items(leaf["rows"], "rows")), limits.LEMMA_ROWS, "rows in a case")
    rows = [read_row(entry, texts, branch.premises) for entry in leaf["rows"]]
    if case.known().impossible:
        require(not rows, "an impossible case has no rows")
        return []
    expansion, scale = Expansion(case), texts.number(leaf.get("scale", "1"))
    excess = case.poly(scale, case.known(), {}) - ONE
    require(case.signs.nonnegative(excess, case.known().facts), "the scale is not shown to be at least 1")
    require(leaf.get("absurd", True) is True, "absurd: expected true")
    if "absurd" not in leaf:
        require_points(expansion)
    rest = expansion.form(whole(-1) if "absurd" in leaf else times(scale, goal))
    for row in rows:
        for quantity, weight in row_form(expansion, row).items():
            rest[quantity] = rest.get(quantity, ZERO) - weight
    require(not any(rest.values()), "the rows do not add up to the goal")
    return rows


def check_tree(branch: Branch, goal: Term, tree: object) -> list[list[Row]]:
    """The rows of each case."""
    keys = set(tree) if isinstance(tree, dict) else set()
    if "set" in keys:
        parts = fields(tree, "set where then", "a new set")
        return check_tree(branch.with_set(parts["set"], parts["where"]), goal, parts["then"])
    if "ratio" in keys:
        parts = fields(tree, "ratio part whole then", "a new point")
        return check_tree(
            branch.with_ratio(parts["ratio"], parts["part"], parts["whole"]), goal, parts["then"]
        )
    for key, split in (("test", branch.on_test), ("sign", branch.on_sign)):
        if key in keys:
            parts = fields(tree, f"{key} yes no", "two cases")
            yes = check_tree(split(parts[key], True), goal, parts["yes"])
            no = check_tree(split(parts[key], False), goal, parts["no"])
            limits.at_most(len(yes) + len(no), limits.LEMMA_CASES, "cases in a proof")
            return yes + no
    return [check_rows(branch, goal, fields(tree, "rows scale? absurd?", "a case"))]
