"""The facts among which one case of a proof is sought."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, permutations, product

from verify.kernel.lemmas.core import mentions_f
from verify.kernel.lemmas.expansion import NormalForm, Quantity, View
from verify.kernel.lemmas.polynomials import ONE, ZERO, constant
from verify.lemmas.search.multipliers import TooLarge
from verify.lemmas.search.pool import Line, Point, Pool, form_sum
from verify.lemmas.search.tables import Table, lifted, without_positions

Elementary = tuple[str, tuple[int, ...]]  # A rule, and the numbers of its points.
SIGNS = {
    "submodular": (-1, 1, 1, -1), "monotone": (-1, 1), "nonnegative": (1,), "bounded": (-1,),
    "normalized": (1,), "symmetric": (1, -1), "number": (),
}  # fmt: skip
IDENTITIES = ("normalized", "symmetric")
# The breadth of an attempt. It has the lemma's points with their joins and meets: with no identity between
# sums, telescoped upwards, or both ways. Or it has each parameter at 0 and 1 too, or a whole grid.
PLAIN, UPWARDS, NEAR, WIDE, GRID = range(5)
_FEW, _CLOSURE, _MOST_QUANTITIES = 10, 40, 40_000


def elementary_line(rule: str, view: View, points: Sequence[Point]) -> Line:
    form: NormalForm = {Quantity(view): ONE} if rule in ("bounded", "number") else {}
    for sign, point in zip(SIGNS[rule], points, strict=True):
        form[Quantity(view, *point)] = form.get(Quantity(view, *point), ZERO) + constant(sign)
    return Line(rule, view, form, rule in IDENTITIES, tuple(points))


class Candidates:
    """The facts of one attempt. If `rich`, every fact about f is tried inside every sum too."""

    def __init__(self, pool: Pool, reindexings: Sequence[Line], breadth: int, rich: bool) -> None:
        self.pool, self.rich, order = pool, rich, pool.order
        seeds = pool.wider_seeds() if breadth >= WIDE else pool.seeds
        closure = order.closure(seeds, _CLOSURE * (1 + 4 * pool.is_discrete))
        everything = list(dict.fromkeys([*closure, *order.grid(seeds)])) if breadth == GRID else closure
        self.lines = [*pool.hypotheses, *reindexings]
        if not pool.is_discrete and breadth != PLAIN:
            steps = self._steps(pool.seeds, closure, everything)
            self._telescope((), [step for step in steps if breadth != UPWARDS or order.at_most(*step)])
        for view, tables in pool.named.items():
            if len(view) == 1 and any(len(wider) == 2 and view[0] in wider for wider in pool.named):
                inner = [
                    t for each in pool.named.values() for whole in each for t in without_positions(whole, 1)
                ]
                inner = order.closure([pool.zero, *tables, *inner], _FEW) if rich else []
                self._telescope(view, list(permutations(inner, 2)))
        self.tables = pool.by_view([*pool.forms, *(line.form for line in self.lines)])
        self.tables[()].update(dict.fromkeys(everything))
        for view, tables in self.tables.items():
            if view:
                tables.update(dict.fromkeys([*pool.seeds, *(closure if rich else ())]))
                if rich and len(tables) < 4 * _CLOSURE:
                    tables.update(dict.fromkeys(order.closure(tables, 4 * _CLOSURE)))
            if "symmetric" in pool.lemma.assumed:
                tables.update(dict.fromkeys([tuple(ONE - entry for entry in table) for table in tables]))
        if (
            sum(len(t) << len(pool.expansion.singles(view)) for view, t in self.tables.items())
            > _MOST_QUANTITIES
        ):
            raise TooLarge
        if rich:
            self.lines += [
                line for view in list(self.tables) if len(view) == 1 for line in self._inside(view)
            ]
        self.lines += self._scaled()

    def _steps(
        self, seeds: list[Table], closure: list[Table], everything: list[Table]
    ) -> list[tuple[Table, Table]]:
        order = self.pool.order
        steps = list(combinations(closure if len(closure) <= _FEW else seeds[: 2 * _FEW], 2))
        if len(closure) <= 2 * _FEW:
            steps += [(a, b) for a, b in permutations(closure, 2) if order.at_most(a, b)]
        covers = order.covers(everything)
        steps += [(everything[low], everything[high]) for low, above in enumerate(covers) for high in above]
        return list(dict.fromkeys([*steps, *((b, a) for a, b in steps)]))

    def _telescope(self, view: View, steps: Sequence[tuple[Table, Table]]) -> None:
        masks = range(1 << len(self.pool.expansion.singles(view)))
        if len(steps) * len(masks) > _MOST_QUANTITIES:
            raise TooLarge
        self.lines += [self.pool.telescope(view, *step, held) for step in steps for held in masks]

    def _inside(self, view: View) -> Iterator[Line]:
        """The hypotheses, summed over one more element."""
        for line in self.pool.instances(view):
            if all(quantity.view in self.tables for quantity in line.form):
                for wider, table, _ in line.form:
                    self.tables[wider].update({} if table is None else {table: None})
                yield line

    def _scaled(self) -> list[Line]:
        """Each fact about the whole, times a hypothesis on numbers such as the size of a set."""
        pool, found = self.pool, []
        numeric = [
            (line.given[0], line)
            for line in pool.hypotheses
            if line.given and not line.given[1] and all(quantity.table is None for quantity in line.form)
            if not mentions_f(pool.branch.premises[line.given[0]].gap)
        ]
        if not numeric:
            return []
        plain = [line for line in pool.hypotheses if not any(quantity.view for quantity in line.form)]
        plain += [self.line((), row) for row in self.elementary(()) if row[0] != "number"]
        for (number, hypothesis), line in product(numeric, plain):
            form = form_sum(
                (size * weight, lifted(pool.case, quantity, counted.view))
                for counted, size in hypothesis.form.items()
                for quantity, weight in line.form.items()
            )
            found.append(line._replace(form=form, equal=line.equal or hypothesis.equal, scaled=number))
            for view, table, _ in form:
                self.tables[view].update({} if table is None else {table: None})
        return found

    def line(self, view: View, row: Elementary) -> Line:
        tables, singles = list(self.tables[view]), len(self.pool.expansion.singles(view))
        return elementary_line(row[0], view, [(tables[at >> singles], at % (1 << singles)) for at in row[1]])

    def elementary(self, view: View) -> Iterator[Elementary]:
        """A point's number is that of its table, followed by a bit for each singled-out element."""
        pool, tables, assumed = self.pool, list(self.tables[view]), self.pool.lemma.assumed
        singles = len(pool.expansion.singles(view))
        masks, bits = range(1 << singles), [1 << place for place in range(singles)]
        points = range(len(tables) << singles)
        covers = [
            (a << singles, b << singles) for a, above in enumerate(pool.order.covers(tables)) for b in above
        ]
        whole = not view or self.rich or len(tables) <= _FEW
        yield "number", ()
        if "submodular" in assumed:
            for u, v in combinations(bits, 2):
                yield from (("submodular", (z, z | u, z | v, z | u | v)) for z in points if not z & (u | v))
            for (a, b), held, u in product(covers, masks, bits):
                if not held & u:
                    yield "submodular", (a | held, a | held | u, b | held, b | held | u)
            for square in pool.order.squares(tables, len(tables) <= _CLOSURE) if whole else ():
                yield from (("submodular", tuple(z << singles | held for z in square)) for held in masks)
        if "monotone" in assumed:
            yield from (("monotone", (z, z | u)) for z, u in product(points, bits) if not z & u)
            yield from (("monotone", (a | held, b | held)) for (a, b), held in product(covers * whole, masks))
        if {"nonnegative", "bounded"} & set(assumed):
            yield from (("nonnegative", (z,)) for z in points)
        if "bounded" in assumed:
            yield from (("bounded", (z,)) for z in points)
        if "normalized" in assumed:
            yield "normalized", (tables.index(pool.zero) << singles,)
        if "symmetric" in assumed:
            place = {table: at for at, table in enumerate(tables)}
            for at, table in enumerate(tables):
                other = place.get(tuple(ONE - entry for entry in table), -1)
                mirrored = ((at << singles | held, other << singles | masks[-1] - held) for held in masks)
                yield from (("symmetric", pair) for pair in mirrored if pair[0] < pair[1])


def leaps(pool: Pool, lines: Iterable[Line]) -> Iterator[Line]:
    """The facts that tie any of these lines' points together. One of them can stand for a chain of steps."""
    points: dict[View, dict[Point, None]] = {}
    for view, table, held in (quantity for line in lines for quantity in line.form):
        points.setdefault(view, {}).update({} if table is None else {(table, held): None})
    for view, listed in points.items():
        for (a, A), (b, B) in combinations(listed if len(listed) <= 2 * _CLOSURE else (), 2):
            if extremes := pool.order.join_and_meet(a, b):
                high, low = (extremes[0], A | B), (extremes[1], A & B)
                if high in ((a, A), (b, B)):
                    if "monotone" in pool.lemma.assumed:
                        yield elementary_line("monotone", view, (low, high))
                elif high in listed and low in listed and "submodular" in pool.lemma.assumed:
                    yield elementary_line("submodular", view, (low, (a, A), (b, B), high))
