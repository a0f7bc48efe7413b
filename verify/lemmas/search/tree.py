"""The search for a proof: cases where they are needed, and in each, larger and larger programs."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import inf
from typing import NamedTuple

from flint import fmpq

from verify.kernel.lemmas.cases import OTHER
from verify.kernel.lemmas.core import Term
from verify.kernel.lemmas.expansion import Expansion, NormalForm, OutsideTheCube, Quantity
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, Variable, constant, unknown
from verify.kernel.lemmas.proofs import Branch, require_points
from verify.kernel.lemmas.signs import Unsettled
from verify.kernel.numbers.reading import Json
from verify.lemmas.building import factors_of, product
from verify.lemmas.faults import as_a_guess
from verify.lemmas.printing.text import written
from verify.lemmas.search.attempts import Attempt
from verify.lemmas.search.candidates import PLAIN, Candidates
from verify.lemmas.search.cones import LARGEST
from verify.lemmas.search.multipliers import TooLarge, factored, informative
from verify.lemmas.search.naming import Naming, fresh_names
from verify.lemmas.search.pool import Line, Pool
from verify.lemmas.search.programs import CaseProgram
from verify.lemmas.search.ratios import ratios
from verify.lemmas.search.shortening import Leaf
from verify.lemmas.search.tables import Order, generics_of, renamed

_MOST_CASES = 300
_MOST_DEFINITIONS = 4


class CannotTranslate(Exception):
    """The method does not take this lemma, for the reason given."""


class Split(NamedTuple):
    """A node of the proof's tree: its entries in the certificate, and the branches under their keys."""

    entries: Json
    children: dict[str, "Search"]


class Found(NamedTuple):
    constant: float = inf  # The largest that was proved, in a search for it.
    leaf: Leaf | None = None
    split: Split | None = None
    parts: Sequence["Found"] = ()


class Search:
    """One node of the tree. It remembers what has failed, and can be asked again with more attempts."""

    def __init__(self, branch: Branch, goal: Term, count: list[int] | None = None) -> None:
        self.branch, self.goal, self.count = branch, goal, count or [0]
        self.case = branch.case()
        self.expansion = Expansion(self.case)
        self.too_large = False
        self._tried: dict[tuple[Attempt, bool], Found | None] = {}
        self._splits: dict[str, Split | None] = {}

    def _child(self, branch: Branch) -> "Search":
        child = Search(branch, self.goal, self.count)
        self.count[0] += not child.case.known().impossible
        if self.count[0] > 2 * _MOST_CASES:
            raise CannotTranslate(f"it has over {_MOST_CASES} cases; name fewer elements or sets")
        return child

    @cached_property
    def _naming(self) -> Naming:
        return Naming(self.branch, self.case, Order(self.case))

    def _on_test(self, test: Variable) -> Split:
        text = written(self._naming.poly(unknown(*test)))
        sides = {key: self._child(self.branch.on_test(text, key == "yes")) for key in ("yes", "no")}
        return Split({"test": text}, sides)

    def _on_sign(self, amount: Poly) -> Split | None:
        """Cases on a number, or a new set if it depends on an element."""
        facts = self.case.known().facts
        signed = [factor for factor, _ in factored(amount)[1]]
        signed = [f for f in signed if not any(self.case.signs.nonnegative(side, facts) for side in (f, -f))]
        amount = signed[0] if len(signed) == 1 else amount
        whose = {u for variable in amount.variables for u in variable[1:] if u.startswith(OTHER)}
        if len(self.branch.premises) - len(self.branch.lemma.given) - len(self.branch.lemma.extremes) >= 12:
            return None
        if not whose:
            text = written(self._naming.poly(amount))
            sides = {key: self._child(self.branch.on_sign(text, key == "yes")) for key in ("yes", "no")}
            return Split({"sign": text}, sides)
        if len(whose) > 1 or len(self.branch.defined) >= _MOST_DEFINITIONS:
            return None
        name = next(fresh_names(self.branch.texts().sorts, "DKL"))
        point = self._naming.poly(renamed(amount, dict.fromkeys(whose, OTHER)))
        text = written(product(-1, point) if factors_of(point)[0] < 0 else point)  # Either side will do.
        return Split({"set": name, "where": text}, {"then": self._child(self.branch.with_set(name, text))})

    def _form(self, best: int | fmpq) -> NormalForm:
        before, self.case.best = self.case.best, fmpq(best)
        try:
            return self.expansion.form(self.goal)
        finally:
            self.case.best = before

    @cached_property
    def _opened(self) -> Split | Pool:
        """The cases that the lemma itself needs, or else what there is to work with."""
        lemma = self.branch.lemma
        members: list[Variable] = [
            (f"?{name}", element) for element in lemma.elements for name in self.case.sets
        ]
        members = [test for test in members if test not in self.branch.settled]
        tests = sorted({test for fact in self.case.known().facts for test in fact.tests if test in members})
        if tests:
            return self._on_test(tests[0])
        try:
            require_points(self.expansion)
            pool = Pool(self.branch, self.expansion, [self._form(0), *[self._form(1)] * bool(lemma.best)])
        except (Unsettled, OutsideTheCube) as problem:
            split = self._on_sign(problem.difference) if isinstance(problem, Unsettled) else None
            if split or members:
                return split or self._on_test(members[0])
            raise CannotTranslate(str(problem)) from None
        weights = [*(weight for form in pool.forms for weight in form.values()), *self.case.known().facts]
        tests = sorted({test for weight in weights for test in weight.tests if not generics_of(test)})
        return self._on_test(tests[0]) if tests else pool

    def _order_split(self, pool: Pool) -> Split | None:
        pool.order.closure(pool.seeds, 20)
        return next(filter(None, map(self._on_sign, list(pool.order.undecided))), None)

    def _half_split(self, pool: Pool) -> Split | None:
        """The parameter that is least confined so far is cut in the middle."""
        facts, widest = self.case.known().facts, None
        for name in self.branch.lemma.parameters:
            p = (name,)
            lines = [
                (f.terms[(p,)], f.constant_term) for f in informative(facts) if set(f.terms) == {(), (p,)}
            ]
            low = max([fmpq(0), *(-offset / slope for slope, offset in lines if slope > 0)])
            high = min([fmpq(1), *(-offset / slope for slope, offset in lines if slope < 0)])
            if p not in self.case.known().values and (widest is None or high - low > widest[0]):
                widest = high - low, unknown(name) - constant((low + high) / 2)
        return widest and self._on_sign(widest[1])

    def _ratio_split(self, pool: Pool) -> Split | None:
        for tables in ratios(pool) if len(self.branch.defined) < _MOST_DEFINITIONS else ():
            ratio = next(fresh_names(self.branch.texts().sorts, "rsz"))
            part, whole = (written(pool.naming.by_levels(table)) for table in tables)
            with as_a_guess():  # The bound may not hold at a named element.
                child = self._child(self.branch.with_ratio(ratio, part, whole))
                return Split({"ratio": ratio, "part": part, "whole": whole}, {"then": child})
        return None

    @cached_property
    def _reindexings(self) -> list[Line]:
        return list(self._opened.reindexings()) if isinstance(self._opened, Pool) else []

    def _solve(self, pool: Pool, attempt: Attempt, maximise: bool) -> Found | None:
        goal = self._form(self.case.best)
        if not goal and not maximise:
            return Found(leaf=Leaf(pool, goal, []))
        has_unknowns = any(weight.variables for form in pool.forms for weight in form.values())
        if attempt.extra and not has_unknowns and pool.is_discrete:
            return None
        try:
            reindexings = () if attempt.breadth == PLAIN else self._reindexings
            candidates = Candidates(pool, reindexings, attempt.breadth, attempt.rich)
            program = CaseProgram(candidates, attempt.extra, goal if attempt.extra and not maximise else None)
        except TooLarge:
            self.too_large = True
            return None
        if maximise:
            at_0, at_1 = pool.forms[:2]
            slope = {q: at_0.get(q, ZERO) - at_1.get(q, ZERO) for q in {**at_0, **at_1}}
            if (largest := program.largest(at_0, slope)) is not None:
                return Found(largest)
        elif (proof := program.solve(goal)) is not None:
            return Found(leaf=Leaf(pool, goal, proof))
        absurd = {Quantity(()): -ONE}
        numbers = informative(self.case.known().facts) or any(
            quantity.table is None for line in pool.hypotheses for quantity in line.form
        )
        if numbers and not attempt.extra and (proof := program.solve(absurd)) is not None:
            return Found(leaf=Leaf(pool, absurd, proof, absurd=True))
        return None

    def _attempt(self, pool: Pool, attempt: Attempt, goal: float | None) -> Found | None:
        choices: list[tuple[object, str, Callable[[Pool], Split | None], Attempt]] = [
            (attempt.ratios, "ratio", self._ratio_split, attempt),
            (attempt.orders, "order", self._order_split, attempt._replace(orders=attempt.orders - 1)),
            (attempt.halves, "half", self._half_split, attempt._replace(halves=attempt.halves - 1)),
        ]
        plain = attempt._replace(orders=0, halves=0, ratios=False)
        key = plain, goal is not None
        if key not in self._tried:
            self._tried[key] = self._solve(pool, plain, goal is not None)
        if (found := self._tried[key]) and _enough(found, goal):
            return found
        for wanted, name, make, rest in choices:
            if wanted:
                if name not in self._splits:
                    self._splits[name] = make(pool)
                if split := self._splits[name]:
                    return _better(found, _all_of(split, [rest], goal))
        return found

    def run(self, attempts: Sequence[Attempt], goal: float | None = None) -> Found | None:
        """A proof; or with a `goal`, the largest constant that can be had, stopping once that is reached."""
        if self.case.known().impossible:
            return Found()
        if isinstance(self._opened, Split):
            return _all_of(self._opened, attempts, goal)
        best = None
        for attempt in attempts:
            best = _better(best, self._attempt(self._opened, attempt, goal))
            if best and _enough(best, goal):
                break
        return best

    def searches(self) -> Iterator["Search"]:
        yield self
        opened = self.__dict__.get("_opened")
        for split in [opened, *self._splits.values()]:
            for child in split.children.values() if isinstance(split, Split) else ():
                yield from child.searches()


def _enough(found: Found, goal: float | None) -> bool:
    return goal is None or found.constant >= min(goal, LARGEST) - 1e-9


def _better(first: Found | None, second: Found | None) -> Found | None:
    return second if first is None or (second and second.constant > first.constant + 1e-9) else first


def _all_of(split: Split, attempts: Sequence[Attempt], goal: float | None) -> Found | None:
    parts = []
    for child in split.children.values():
        if (found := child.run(attempts, goal)) is None:
            return None
        parts.append(found)
        goal = goal if goal is None else min(goal, found.constant)
    return Found(min(part.constant for part in parts), split=split, parts=parts)
