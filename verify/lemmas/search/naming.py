"""Short texts, in the lemma's own names, for the tables and polynomials of a search."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count
from itertools import product as every_choice

from flint import fmpq

from verify.kernel import limits
from verify.kernel.errors import PastLimit, Rejected
from verify.kernel.lemmas.cases import OTHER, Case, Kind, generic
from verify.kernel.lemmas.expansion import View
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, Variable, constant
from verify.kernel.lemmas.proofs import Branch
from verify.kernel.lemmas.syntax import (
    EVERYTHING,
    NOTHING,
    NUMBER,
    POINT,
    SET,
    VALUE,
    Node,
    OnSets,
    as_elements,
    at,
    combined,
    named,
    number,
)
from verify.kernel.numbers.sets import first
from verify.lemmas.building import added, bare, before, element, joined, product, with_elements
from verify.lemmas.printing.text import length_as_a_factor, written
from verify.lemmas.search.multipliers import factored, in_order
from verify.lemmas.search.tables import Order, Table, variables_of, with_values

_MOST_SETS = 4000
_MOST_GENERICS = 4 * limits.LEMMA_BOUND


def fresh_names(taken: Iterable[str], wished: Sequence[str]) -> Iterator[str]:
    used = set(taken)
    return (name + "'" * primes for primes in count() for name in wished if name + "'" * primes not in used)


def _raised(base: Node, exponent: int) -> list[Node]:
    """The factors of a power. The language has none of a point, or of another power."""
    if base.sort == NUMBER and "^" not in base.ops and 1 < exponent <= limits.CLAIM_DEGREE:
        return [combined("^", base, number(exponent))]
    return [base] * exponent


def _length(node: Node) -> int:
    return len(written(node))


class Naming:
    """A point that is a set is named as one."""

    def __init__(self, branch: Branch, case: Case, order: Order) -> None:
        self.branch, self.case, self.order, self.lemma = branch, case, order, branch.lemma
        self._texts = branch.texts()
        names = fresh_names(self._texts.sorts, "uvw")
        self.generics = dict(zip(map(generic, range(_MOST_GENERICS)), names, strict=False))
        self.binding = {name: u for u, name in self.generics.items()}
        self._declared = dict(self._texts.sorts)
        self._texts.sorts |= as_elements(tuple(self.binding))
        self._sets: dict[tuple[Variable, ...], tuple[dict[int, Node], Iterator[None]]] = {}
        self._tables: dict[Table, Node] = {}

    def element(self, u: str) -> str:
        return self.generics.get(u, u)

    def _variable(self, variable: Variable) -> Node:
        symbol, whom = variable[0], tuple(map(self.element, variable[1:]))
        if symbol == "?~":
            return Node("paired", NUMBER, names=whom)
        if symbol.startswith("?max "):
            return Node("choice", NUMBER, names=whom, literal=fmpq(symbol.removeprefix("?max ")))
        if not whom:
            return named("parameter", symbol)
        if symbol == "?<":
            point = before(whom[1])
        else:
            point = named("set", symbol[1:]) if symbol.startswith("?") else named("point", symbol)
        return point if whom[0] == OTHER else at(point, whom[0])

    def _expanded(self, poly: Poly) -> Node:
        terms = sorted(poly.terms.items(), key=lambda term: (term[1] < 0, len(term[0]), term[0]))
        return added(
            product(c, *(each for v in dict.fromkeys(m) for each in _raised(self._variable(v), m.count(v))))
            for m, c in terms
        )

    def poly(self, poly: Poly) -> Node:
        """A product, whose factors are nonnegative where they can be."""
        content, factors = factored(poly)
        parts = []
        for factor, power in factors:
            middle = factor.with_values(dict.fromkeys(factor.variables, constant(fmpq(1, 2)))).constant_term
            if middle < 0 or (middle == 0 and content < 0 and power % 2):
                factor, content = -factor, content * (-1) ** power
            parts += _raised(self._expanded(factor), power)
        return product(content, *sorted(parts, key=length_as_a_factor))

    def _truth(self, table: Table, tests: Sequence[Variable]) -> int | None:
        """For a set, one bit for each kind in each position."""
        outcomes = (
            dict(zip(tests, each, strict=True)) for each in every_choice((ZERO, ONE), repeat=len(tests))
        )
        entries = [entry for outcome in outcomes for entry in with_values(table, outcome)]
        return sum(1 << at for at, e in enumerate(entries) if e) if set(entries) <= {ZERO, ONE} else None

    def _grown(self, found: dict[int, Node], tests: Sequence[Variable]) -> Iterator[None]:
        """Lists the sets by the number of names in them, and pauses after each number."""
        size, atoms = len(self.case.kinds), dict[Node, Table]()
        for name in self.case.sets:
            atoms[named("set", name)] = tuple(ONE if name in kind else ZERO for kind in self.case.kinds)
        atoms |= {self._variable(test): (Poly([((test,), fmpq(1))]),) * size for test in tests}
        found |= {0: NOTHING, first(size << len(tests)): EVERYTHING}
        for atom, table in atoms.items():
            found.setdefault(self._truth(table, tests) or 0, atom)
        levels = [[], [bits for bits in found if bits]]
        while len(found) < _MOST_SETS and len(levels) < 7:
            yield
            new, length = [], len(levels)
            for part in range(length - 1, 0, -1):
                for a, b in every_choice(levels[part], levels[length - part]):
                    results: dict[OnSets, int] = {"union": a | b, "meet": a & b, "minus": a & ~b}
                    for operator, bits in results.items():
                        if bits not in found:
                            found[bits] = joined(found[a], operator, found[b])
                            new.append(bits)
            levels.append(new)

    def _short_set(self, table: Table) -> Node | None:
        tests = tuple(variable for variable in variables_of(table) if variable[:2] == ("?<", OTHER))
        if (bits := self._truth(table, tests)) is None:
            return None
        if tests not in self._sets:
            found: dict[int, Node] = {}
            self._sets[tests] = found, self._grown(found, tests)
        found, growth = self._sets[tests]
        while bits not in found and next(growth, True) is None:
            pass
        return found.get(bits)

    def kinds(self, kinds: Iterable[Kind]) -> Node:
        """The set of the elements of these kinds."""
        chosen = sorted(set(kinds), key=self.case.kinds.index)
        if short := self._short_set(tuple(ONE if kind in chosen else ZERO for kind in self.case.kinds)):
            return short
        whole, covered = NOTHING, set[Kind]()
        for kind in chosen:
            if kind in covered:
                continue
            needed = list(self.case.sets)
            for name in self.case.sets:
                if self._agreeing(kind, set(needed) - {name}) <= set(chosen):
                    needed.remove(name)
            covered |= self._agreeing(kind, needed)
            region, *others = [named("set", name) for name in needed if name in kind] or [EVERYTHING]
            for other in others:
                region = joined(region, "meet", other)
            for name in needed:
                region = region if name in kind else joined(region, "minus", named("set", name))
            whole = joined(whole, "union", region)
        return whole

    def _agreeing(self, kind: Kind, names: Collection[str]) -> set[Kind]:
        return {
            other for other in self.case.kinds if all((name in other) == (name in kind) for name in names)
        }

    def table_of(self, node: Node) -> Table | None:
        case, point = self.case, self._texts.as_coefficient(node)
        try:
            return tuple(case.chance(point, case.with_other((), kind), {}, OTHER) for kind in case.kinds)
        except (PastLimit, Rejected):
            return None

    @cached_property
    def _own_points(self) -> Mapping[Table, Node]:
        found: dict[Table, Node] = {}
        nodes = [bare(node) for node in self.lemma.nodes() if node.sort == POINT and node.op != "constant"]
        nodes = [
            n for n in nodes if not n.ops & {"element", "before", "at"} and n.free <= set(self._declared)
        ]
        nodes += [named(op, name) for name, op in self._declared.items() if op in ("point", "set")]
        nodes += [joined(EVERYTHING, "minus", named("set", name)) for name in self.case.sets]
        by_text = {written(node): node for node in nodes}
        for text in sorted(by_text, key=lambda each: (len(each), each)):
            if (table := self.table_of(by_text[text])) is not None:
                found.setdefault(table, by_text[text])
        return found

    def table(self, table: Table) -> Node:
        """It says nothing of the singled-out elements."""
        if table not in self._tables:
            self._tables[table] = self._name(table)
        return self._tables[table]

    def _by_position(self, table: Table, test: Variable) -> Node:
        tables = [with_values(table, {test: end}) for end in (ZERO, ONE)]
        (late, early), earlier = map(self.table, tables), self._variable(test)

        def part(z: Node, is_early: bool) -> Node:
            if z.sort != SET:
                return combined("*", z, earlier if is_early else joined(EVERYTHING, "minus", earlier))
            if is_early:
                return earlier if z == EVERYTHING else joined(z, "meet", earlier)
            return joined(z, "minus", earlier)

        if late.sort == early.sort == SET:
            return joined(part(early, True), "union", part(late, False))
        if NOTHING in (late, early):
            return part(early, True) if late == NOTHING else part(late, False)
        for is_early in (True, False):
            low, high = tables if is_early else tables[::-1]
            for other in (*self._own_points, high):
                if (self.order.join_and_meet(low, other) or (None,))[0] == high:
                    return combined("max", self.table(low), part(self.table(other), is_early))
        return combined("+", part(early, True), part(late, False))

    def _name(self, table: Table) -> Node:
        if short := self._short_set(table):
            return short
        for test in variables_of(table):
            if test[:2] == ("?<", OTHER):
                return self._by_position(table, test)
        if set(table) <= {ZERO, ONE}:
            return self.kinds(kind for kind, e in zip(self.case.kinds, table, strict=True) if e)
        if table in self._own_points:
            return self._own_points[table]
        options = [self.by_levels(table)]
        for (a, one), (b, other) in every_choice(self._own_points.items(), repeat=2):
            join, meet = self.order.join_and_meet(a, b) or (None, None)
            options += [combined("max", one, other)] * (join == table)
            options += [combined("min", one, other)] * (meet == table)
        return min(options, key=_length)

    def levels(self, table: Table) -> list[tuple[Poly, list[Kind]]]:
        pairs = list(zip(self.case.kinds, table, strict=True))
        return [(level, [kind for kind, e in pairs if e == level]) for level in in_order(set(table) - {ZERO})]

    def by_levels(self, table: Table) -> Node:
        parts = []
        for level, kinds in self.levels(table):
            height, where = self.poly(level), self.kinds(kinds)
            parts.append(height if where == EVERYTHING and height.sort != NUMBER else product(height, where))
        return added(parts)

    def _wrong_at(self, node: Node, wanted: Mapping[str, bool], views: Sequence[View]) -> list[str]:
        def right(u: str) -> bool:
            try:
                values = {self.case.poly(point, self.case.known(view), self.binding, u) for view in views}
            except (PastLimit, Rejected):
                return False
            return values == {ONE if wanted[u] else ZERO}

        point = self._texts.as_coefficient(node)
        return [u for u in wanted if not right(u)]

    def point(self, table: Table, wanted: Mapping[str, bool], views: Sequence[View]) -> Node:
        """With the coordinate 1 or 0 at each of these singled-out elements."""
        node = self.table(table)
        wrong = self._wrong_at(node, wanted, views)
        inside, outside = ([self.element(u) for u in wrong if wanted[u] == side] for side in (True, False))
        if node.sort == SET:
            return with_elements(with_elements(node, "union", inside), "minus", outside)
        node = combined("*", node, with_elements(EVERYTHING, "minus", outside)) if outside else node
        return combined("max", node, with_elements(NOTHING, "union", inside)) if inside else node

    def marginal(self, table: Table, wanted: Mapping[str, bool], u: str, views: Sequence[View]) -> Node:
        rest = {other: inside for other, inside in wanted.items() if other != u}
        if (point := self.point(table, rest, views)).sort != SET:
            return Node("dF", VALUE, (point,), (self.element(u),))
        return Node("f", VALUE, (element(self.element(u)), self.point(table, {**rest, u: False}, views)))

    def members(self, kinds: Iterable[Kind], apart_from: Iterable[str], views: Sequence[View]) -> Node:
        """The elements of these kinds that are not singled out."""
        node = self.kinds(kinds)
        wrong = self._wrong_at(node, dict.fromkeys(apart_from, False), views)
        return with_elements(node, "minus", map(self.element, wrong))
