"""The points that a proof may pass through. A table gives a coordinate for each kind of element."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, product
from math import prod

from verify.kernel.lemmas.cases import OTHER, Case, generic
from verify.kernel.lemmas.expansion import NormalForm, Quantity, View
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, Variable, unknown
from verify.kernel.lemmas.signs import Unsettled
from verify.kernel.numbers.sets import elements
from verify.lemmas.search.multipliers import TooLarge, in_order, informative

Table = tuple[Poly, ...]
_MOST_POINTS = 1100


def renamed(poly: Poly, names: Mapping[str, str]) -> Poly:
    """With other elements in place of some."""

    def moved(variable: Variable) -> Poly:
        symbol, *whom = variable[0], *(names.get(element, element) for element in variable[1:])
        backwards = symbol == "?<" and whom != sorted(whom)
        return ONE - unknown(symbol, *sorted(whom)) if backwards else unknown(symbol, *whom)

    return poly.with_values({v: moved(v) for v in poly.variables if set(v[1:]) & set(names)})


def variables_of(table: Table) -> list[Variable]:
    return sorted({variable for entry in table for variable in entry.variables})


def generics_of(variable: Variable) -> set[str]:
    return {element for element in variable[1:] if element.startswith(OTHER) and element != OTHER}


def with_values(table: Table, values: Mapping[Variable, Poly]) -> Table:
    return tuple(entry.with_values(values) for entry in table)


def earlier_than(element: str) -> Poly:
    """The test that another element comes before this one."""
    return unknown("?<", OTHER, element)


def without_positions(table: Table, kept: int = 0) -> Iterator[Table]:
    """What the table is before and after the generic elements, apart from the first few."""
    stay = set(map(generic, range(kept)))
    loose = [variable for variable in variables_of(table) if generics_of(variable) - stay]
    if all(variable[0] == "?<" for variable in loose):
        for outcome in product((ZERO, ONE), repeat=len(loose)):
            yield with_values(table, dict(zip(loose, outcome, strict=True)))


def lifted(case: Case, quantity: Quantity, view: View) -> NormalForm:
    """A quantity with no generic element, inside a sum over the view."""
    if quantity.table is None:
        return {Quantity(view): ONE}
    shares = {quantity.held: ONE}
    for place, kind in enumerate(view):
        chance = renamed(quantity.table[case.kinds.index(kind)], {OTHER: generic(place)})
        bit = 1 << len(case.lemma.elements) + place
        shares = {
            held | extra: share * side
            for held, share in shares.items()
            for extra, side in ((0, ONE - chance), (bit, chance))
            if side
        }
    return {Quantity(view, quantity.table, held): share for held, share in shares.items()}


class Order:
    """Tables, compared coordinate by coordinate under the facts of a case."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.facts = [case.with_other((), kind).facts for kind in case.kinds]
        self.undecided: dict[Poly, None] = {}  # Differences of coordinates whose sign would help.
        self._larger: dict[tuple[int, Poly, Poly], tuple[Poly, Poly] | None] = {}

    def _extremes(self, kind: int, a: Poly, b: Poly) -> tuple[Poly, Poly] | None:
        if (kind, a, b) not in self._larger:
            try:
                larger = self.case.signs.larger(a, b, self.facts[kind])
                self._larger[kind, a, b] = larger, a + b - larger
            except Unsettled as unsettled:
                self.undecided[unsettled.difference] = self._larger[kind, a, b] = None
        return self._larger[kind, a, b]

    def _at_most(self, kind: int, a: Poly, b: Poly) -> bool:
        return a == b or self._extremes(kind, b, a) == (b, a)

    def at_most(self, low: Table, high: Table) -> bool:
        return all(self._at_most(kind, a, b) for kind, (a, b) in enumerate(zip(low, high, strict=True)))

    def in_the_cube(self, table: Table) -> bool:
        nonnegative = self.case.signs.nonnegative
        return all(
            nonnegative(c, k) and nonnegative(ONE - c, k) for c, k in zip(table, self.facts, strict=True)
        )

    def join_and_meet(self, a: Table, b: Table) -> tuple[Table, Table] | None:
        larger, smaller = [], []
        for kind, pair in enumerate(zip(a, b, strict=True)):
            if (found := self._extremes(kind, *pair)) is None:
                return None
            larger.append(found[0])
            smaller.append(found[1])
        return tuple(larger), tuple(smaller)

    def closure(self, seeds: Iterable[Table], most: int) -> list[Table]:
        """The seeds with their joins and meets, and theirs, until there are so many."""
        found = list(dict.fromkeys(seeds))
        seen = set(found)
        for at, table in enumerate(found):
            for other in found[:at]:
                for new in self.join_and_meet(table, other) or ():
                    if new not in seen and len(found) < most:
                        seen.add(new)
                        found.append(new)
            if len(found) >= most:
                break
        return found

    def grid(self, seeds: Sequence[Table]) -> list[Table]:
        """Kinds that no seed tells apart move together. Each takes 0, 1 or its coordinate in a seed."""
        columns = [
            (tuple(table[kind] for table in seeds), tuple(informative(facts)))
            for kind, facts in enumerate(self.facts)
        ]
        classes = list(dict.fromkeys(columns))
        levels = [in_order({ZERO, ONE, *entries}) for entries, _ in classes]
        if prod(map(len, levels)) > _MOST_POINTS:
            raise TooLarge
        places = [classes.index(column) for column in columns]
        return [tuple(chosen[place] for place in places) for chosen in product(*levels)]

    def covers(self, tables: Sequence[Table]) -> list[list[int]]:
        """For each table, those that are next above it."""
        above = [(1 << len(tables)) - 1 - (1 << at) for at in range(len(tables))]
        for kind in range(len(self.facts)):
            holders: dict[Poly, int] = {}
            for at, table in enumerate(tables):
                holders[table[kind]] = holders.get(table[kind], 0) | 1 << at
            higher = {
                a: sum(some for b, some in holders.items() if self._at_most(kind, a, b)) for a in holders
            }
            above = [some & higher[table[kind]] for some, table in zip(above, tables, strict=True)]
        found = []
        for some in above:
            further = 0
            for at in elements(some):
                further |= above[at]
            found.append(elements(some & ~further))
        return found

    def squares(self, tables: Sequence[Table], every_pair: bool) -> Iterator[tuple[int, int, int, int]]:
        """low, a, b, high. In a lattice, the pairs just above a table give all the others as sums."""
        place = {table: at for at, table in enumerate(tables)}
        if every_pair:
            pairs: Iterable[tuple[int, int]] = combinations(range(len(tables)), 2)
        else:
            pairs = sorted({pair for above in self.covers(tables) for pair in combinations(above, 2)})
        for a, b in pairs:
            if found := self.join_and_meet(tables[a], tables[b]):
                high, low = map(place.get, found)
                if high is not None and low is not None and high not in (a, b):
                    yield low, a, b, high
