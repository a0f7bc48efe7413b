"""Short texts, in the lemma's own names, for the tables and polynomials of a search."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count, product
from typing import NamedTuple

from flint import fmpq

from verify.kernel.errors import InputError
from verify.kernel.lemmas.cases import OTHER, Case, Kind, generic
from verify.kernel.lemmas.expansion import View
from verify.kernel.lemmas.expressions import Expressions
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, Variable, constant
from verify.kernel.lemmas.proofs import Branch
from verify.kernel.lemmas.syntax import POINT, Node
from verify.kernel.numbers.sets import first
from verify.lemmas.printing.formulas import added, bracketed, joined, times, unbracketed
from verify.lemmas.search.multipliers import factored, in_order
from verify.lemmas.search.tables import Order, Table, variables_of, with_values

_MOST_SETS = 4000


class Named(NamedTuple):
    text: str
    is_set: bool

    @property
    def value(self) -> str:
        return f"{'f' if self.is_set else 'F'}({self.text})"


def fresh_names(taken: Iterable[str], wished: Sequence[str]) -> Iterator[str]:
    used = set(taken)
    return (name + "'" * primes for primes in count() for name in wished if name + "'" * primes not in used)


class Naming:
    def __init__(self, branch: Branch, case: Case, order: Order) -> None:
        self.branch, self.case, self.order, self.lemma = branch, case, order, branch.lemma
        self.generics = dict(
            zip(map(generic, range(4)), fresh_names(branch.texts().sorts, "uvw"), strict=False)
        )
        self.binding = {name: element for element, name in self.generics.items()}
        self._texts = branch.texts()
        self._texts.sorts |= dict.fromkeys(self.binding, "element")
        self._sets: dict[tuple[Variable, ...], tuple[dict[int, str], Iterator[None]]] = {}
        self._tables: dict[Table, Named] = {}

    def element(self, element: str) -> str:
        return self.generics.get(element, element)

    def _variable(self, variable: Variable) -> str:
        symbol, *whom = variable[0], *map(self.element, variable[1:])
        if symbol == "?<":
            return f"before({whom[1]})" if whom[0] == OTHER else f"[{whom[0]} in before({whom[1]})]"
        if symbol == "?~":
            return f"[({whom[0]}, {whom[1]}) in pairs]"
        if symbol.startswith("?max "):
            return f"[{' '.join([symbol[1:], *whom])}]"
        if symbol.startswith("?"):
            return f"[{whom[0]} in {symbol[1:]}]"
        return symbol if whom in ([], [OTHER]) else f"{symbol}({whom[0]})"

    def _expanded(self, poly: Poly) -> str:
        terms = sorted(poly.terms.items(), key=lambda term: (term[1] < 0, len(term[0]), term[0]))
        powers = (
            (c, [self._variable(v) + f"^{m.count(v)}" * (m.count(v) > 1) for v in dict.fromkeys(m)])
            for m, c in terms
        )
        return added(times(str(c), " * ".join(factors)) if factors else str(c) for c, factors in powers)

    def poly(self, poly: Poly) -> str:
        """A product, whose factors are nonnegative where they can be."""
        content, factors = factored(poly)
        parts = []
        for factor, power in factors:
            middle = factor.with_values(dict.fromkeys(factor.variables, constant(fmpq(1, 2)))).constant_term
            if middle < 0 or (middle == 0 and content < 0 and power % 2):
                factor, content = -factor, content * (-1) ** power
            text = self._expanded(factor)
            parts += (
                [bracketed(text)] * power if "^" in text or power == 1 else [f"{bracketed(text)}^{power}"]
            )
        return times(str(content), " * ".join(sorted(parts, key=len))) if parts else str(content)

    def _truth(self, table: Table, tests: Sequence[Variable]) -> int | None:
        """For a set, one bit for each kind in each position."""
        outcomes = (dict(zip(tests, each, strict=True)) for each in product((ZERO, ONE), repeat=len(tests)))
        entries = [entry for outcome in outcomes for entry in with_values(table, outcome)]
        return sum(1 << at for at, e in enumerate(entries) if e) if set(entries) <= {ZERO, ONE} else None

    def _grown(self, found: dict[int, str], tests: Sequence[Variable]) -> Iterator[None]:
        """Lists the sets by the number of names in them, and pauses after each number."""
        size, atoms = len(self.case.kinds), {}
        for name in self.case.sets:
            atoms[name] = tuple(ONE if name in kind else ZERO for kind in self.case.kinds)
        atoms |= {self._variable(test): (Poly([((test,), fmpq(1))]),) * size for test in tests}
        found |= {0: "{}", first(size << len(tests)): "N"}
        for text, table in atoms.items():
            found.setdefault(self._truth(table, tests) or 0, text)
        levels = [[], [bits for bits in found if bits]]
        while len(found) < _MOST_SETS and len(levels) < 7:
            yield
            new, length = [], len(levels)
            for part in range(length - 1, 0, -1):
                for a, b in product(levels[part], levels[length - part]):
                    for operator, bits in (("+", a | b), ("&", a & b), ("-", a & ~b)):
                        if bits not in found:
                            found[bits] = joined(found[a], operator, found[b])
                            new.append(bits)
            levels.append(new)

    def _short_set(self, table: Table) -> str | None:
        tests = tuple(variable for variable in variables_of(table) if variable[:2] == ("?<", OTHER))
        if (bits := self._truth(table, tests)) is None:
            return None
        if tests not in self._sets:
            found: dict[int, str] = {}
            self._sets[tests] = found, self._grown(found, tests)
        found, growth = self._sets[tests]
        while bits not in found and next(growth, True) is None:
            pass
        return found.get(bits)

    def kinds(self, kinds: Iterable[Kind]) -> str:
        """The set of the elements of these kinds."""
        chosen = sorted(set(kinds), key=self.case.kinds.index)
        if text := self._short_set(tuple(ONE if kind in chosen else ZERO for kind in self.case.kinds)):
            return text
        whole, covered = "{}", set[Kind]()
        for kind in chosen:
            if kind in covered:
                continue
            needed = list(self.case.sets)
            for name in self.case.sets:
                if self._agreeing(kind, set(needed) - {name}) <= set(chosen):
                    needed.remove(name)
            covered |= self._agreeing(kind, needed)
            region = " & ".join(name for name in needed if name in kind) or "N"
            for name in needed:
                region = region if name in kind else joined(region, "-", name)
            whole = joined(whole, "+", region)
        return whole

    def _agreeing(self, kind: Kind, names: Collection[str]) -> set[Kind]:
        return {
            other for other in self.case.kinds if all((name in other) == (name in kind) for name in names)
        }

    def node(self, text: str) -> Node:
        return self._texts.read(text, Expressions.vector)

    def table_of(self, node: Node) -> Table | None:
        case = self.case
        try:
            return tuple(case.chance(node, case.with_other((), kind), {}, OTHER) for kind in case.kinds)
        except InputError:
            return None

    @cached_property
    def _own_points(self) -> Mapping[Table, str]:
        found: dict[Table, str] = {}
        nodes = [node for node in self.lemma.nodes() if node.sort == POINT and node.op != "constant"]
        texts = {node.text for node in nodes if node.text and not node.ops & {"element", "before", "at"}}
        texts |= {name for name, op in self._texts.sorts.items() if op in ("point", "set")}
        for text in sorted(
            texts | {f"N - {name}" for name in self.case.sets}, key=lambda each: (len(each), each)
        ):
            if (table := self.table_of(self.node(text))) is not None:
                found.setdefault(table, text)
        return found

    def table(self, table: Table) -> Named:
        """It says nothing of the singled-out elements."""
        if table not in self._tables:
            self._tables[table] = self._name(table)
        return self._tables[table]

    def _by_position(self, table: Table, test: Variable) -> Named:
        tables = [with_values(table, {test: end}) for end in (ZERO, ONE)]
        (late, early), before = map(self.table, tables), self._variable(test)

        def part(z: Named, is_early: bool) -> str:
            if z.is_set:
                return (
                    before if z.text == "N" and is_early else joined(z.text, "&" if is_early else "-", before)
                )
            return f"{bracketed(z.text)} * {before if is_early else f'(N - {before})'}"

        if late.is_set and early.is_set:
            return Named(joined(part(early, True), "+", part(late, False)), True)
        if "{}" in (late.text, early.text):
            return Named(part(early, True) if late.text == "{}" else part(late, False), False)
        for is_early in (True, False):
            low, high = tables if is_early else tables[::-1]
            for other in (*self._own_points, high):
                if (self.order.join_and_meet(low, other) or (None,))[0] == high:
                    return Named(f"max({self.table(low).text}, {part(self.table(other), is_early)})", False)
        return Named(f"{bracketed(part(early, True))} + {bracketed(part(late, False))}", False)

    def _name(self, table: Table) -> Named:
        if text := self._short_set(table):
            return Named(text, True)
        for test in variables_of(table):
            if test[:2] == ("?<", OTHER):
                return self._by_position(table, test)
        if set(table) <= {ZERO, ONE}:
            return Named(self.kinds(kind for kind, e in zip(self.case.kinds, table, strict=True) if e), True)
        if table in self._own_points:
            return Named(self._own_points[table], False)
        texts = [self.by_levels(table)]
        for (a, first_text), (b, second_text) in product(self._own_points.items(), repeat=2):
            for word, found in zip(("max", "min"), self.order.join_and_meet(a, b) or (), strict=False):
                texts += [f"{word}({first_text}, {second_text})"] * (found == table)
        return Named(min(texts, key=len), False)

    def levels(self, table: Table) -> list[tuple[Poly, list[Kind]]]:
        pairs = list(zip(self.case.kinds, table, strict=True))
        return [(level, [kind for kind, e in pairs if e == level]) for level in in_order(set(table) - {ZERO})]

    def by_levels(self, table: Table) -> str:
        parts = []
        for level, kinds in self.levels(table):
            text, where = self.poly(level), bracketed(self.kinds(kinds))
            is_a_point = any(OTHER in variable[1:] for variable in level.variables)
            parts.append(text if where == "N" and is_a_point else times(text, where))
        return unbracketed(added(parts))

    def _wrong_at(self, text: str, wanted: Mapping[str, bool], views: Sequence[View]) -> list[str]:
        def right(element: str) -> bool:
            try:
                values = {
                    self.case.poly(node, self.case.known(view), self.binding, element) for view in views
                }
            except InputError:
                return False
            return values == {ONE if wanted[element] else ZERO}

        node = self.node(text)
        return [element for element in wanted if not right(element)]

    def point(self, table: Table, wanted: Mapping[str, bool], views: Sequence[View]) -> Named:
        """With the coordinate 1 or 0 at each of these singled-out elements."""
        text, is_set = self.table(table)
        wrong = self._wrong_at(text, wanted, views)
        inside, outside = ([self.element(u) for u in wrong if wanted[u] == side] for side in (True, False))
        if is_set:
            for operator, name in [*product("+", inside), *product("-", outside)]:
                text = joined(text, operator, name)
            return Named(text, True)
        text = f"{bracketed(text)} * (N - {' - '.join(outside)})" if outside else text
        return Named(f"max({text}, {' + '.join(inside)})" if inside else text, False)

    def marginal(self, table: Table, wanted: Mapping[str, bool], element: str, views: Sequence[View]) -> str:
        rest = {u: inside for u, inside in wanted.items() if u != element}
        if not (named := self.point(table, rest, views)).is_set:
            return f"dF({self.element(element)} | {named.text})"
        without = self.point(table, {**rest, element: False}, views).text
        return f"f({self.element(element)} | {without})"

    def members(self, kinds: Iterable[Kind], apart_from: Iterable[str], views: Sequence[View]) -> str:
        """The elements of these kinds that are not singled out."""
        text = self.kinds(kinds)
        for element in self._wrong_at(text, dict.fromkeys(apart_from, False), views):
            text = joined(text, "-", self.element(element))
        return text
