"""From the lines that a program chose to the rows of a certificate, as a person would write them."""

from collections.abc import Iterator, Sequence
from itertools import product

from verify.kernel.lemmas.cases import OTHER, Kind, generic
from verify.kernel.lemmas.expansion import View
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, constant, unknown
from verify.kernel.lemmas.rules import POINTS
from verify.kernel.lemmas.syntax import Node
from verify.kernel.numbers.reading import Json
from verify.lemmas.printing.formulas import added, times, with_names
from verify.lemmas.search.naming import Named
from verify.lemmas.search.pool import Line, Point, Pool, halfway
from verify.lemmas.search.programs import Used
from verify.lemmas.search.tables import renamed

_PAIRED = ("?~", "#1", "#2")


def multiplier_of(used: Used) -> Poly:
    return sum((constant(share) * each.poly for share, each in used.shares), ZERO)


class Writer:
    """A `loose` row treats the named elements like all others. If it is wrong, the kernel says so."""

    def __init__(self, pool: Pool, line: Line, views: Sequence[View], loose: bool) -> None:
        self.pool, self.naming, self.line, self.views = pool, pool.naming, line, views
        self.singles, self.named = pool.expansion.singles(line.view), len(pool.lemma.elements)
        # A named element that the fact is about stays as it is.
        varying = {(a[1] ^ b[1]) for a, b in product(line.points, repeat=2)}
        self.fixed = [
            (1 << at, u)
            for at, u in enumerate(self.singles)
            if not loose
            or at >= self.named
            or (line.rule != "telescoping" and any(v >> at & 1 for v in varying))
        ]
        self.apart = [] if loose else list(pool.lemma.elements)

    def _wanted(self, held: int) -> dict[str, bool]:
        return {element: bool(held & bit) for bit, element in self.fixed}

    def _point(self, point: Point) -> Named:
        return self.naming.point(point[0], self._wanted(point[1]), self.views)

    def _difference(self, high: Point, low: Point) -> str | None:
        """As a marginal, if they differ in one singled-out element."""
        change = high[1] ^ low[1]
        if high[0] != low[0] or change.bit_count() != 1:
            return None
        return self.naming.marginal(
            low[0], self._wanted(low[1]), self.singles[change.bit_length() - 1], self.views
        )

    def _telescoped(self) -> str:
        (start, held), (end, _) = self.line.points
        element, sums = generic(len(self.line.view)), []
        middle = tuple(halfway(a, b, element) for a, b in zip(start, end, strict=True))
        for step, kinds in self.naming.levels(tuple(b - a for a, b in zip(start, end, strict=True))):
            views = [(*view, kind) for view in self.views for kind in kinds]
            members = self.naming.members(kinds, [*self.apart, *self.singles[self.named :]], views)
            weight = self.naming.poly(renamed(step, {OTHER: element}))
            term = times(
                weight.removeprefix("-"), self.naming.marginal(middle, self._wanted(held), element, views)
            )
            sums.append(
                "-" * weight.startswith("-") + f"sum({self.naming.element(element)} in {members}: {term})"
            )
        return added(sums)

    def _says(self) -> str:
        rule, points = self.line.rule, self.line.points
        values = [self._point(point).value for point in points]
        if rule == "submodular":
            low, a, b, high = points
            for near, far in sorted([(a, b), (b, a)], key=lambda pair: -(pair[0][1] ^ low[1])):
                if (gain := self._difference(near, low)) and (less := self._difference(high, far)):
                    return f"{gain} >= {less}"
            return f"{values[1]} + {values[2]} >= {values[3]} + {values[0]}"
        if rule == "monotone":
            gain = self._difference(points[1], points[0])
            return f"{gain} >= 0" if gain else f"{values[1]} >= {values[0]}"
        if rule == "telescoping":
            return f"{values[1]} - {values[0]} == {self._telescoped()}"
        forms = {
            "nonnegative": "{} >= 0",
            "bounded": "1 >= {}",
            "normalized": "f({{}}) == 0",
            "symmetric": "{} == {}",
        }
        return forms.get(rule, "1 >= 0").format(*values)

    def fact(self) -> Json:
        line = self.line
        if line.written:
            return dict(line.written)
        row: Json = {"rule": line.rule} | ({} if line.scaled is None else {"scaled": line.scaled})
        if line.given:
            return row | {"given": line.given[0], "at": list(map(self.naming.element, line.given[1]))}
        row["of"] = [self._point(point).text for point in line.points[: POINTS[line.rule]]]
        return row | {"says": self._says()}

    def ranges(self, kinds: Sequence[Sequence[Kind]]) -> list[str]:
        """For each generic element, a set of kinds."""
        found = []
        for place, own in enumerate(kinds):
            members = self.naming.members(own, [*self.apart, *map(generic, range(place))], self.views)
            found.append(f"{self.naming.element(generic(place))} in {members}")
        return found


def _with_choices(pool: Pool, used: Used) -> Iterator[tuple[Poly, Json]]:
    """That a max takes one side is a row of its own for each side."""
    multiplier, given = multiplier_of(used), used.line.given
    place = given[0] - len(pool.lemma.given) if given else -1
    if given is None or not 0 <= place < len(pool.lemma.extremes):
        yield multiplier, {}
        return
    extreme = pool.lemma.extremes[place]
    first, second, choice = extreme.args
    binding = dict(zip(choice.names[1:], given[1], strict=True))
    test = pool.case.poly(choice, pool.case.known(used.line.view), binding)
    names = {name: pool.naming.element(element) for name, element in binding.items()}
    plain = not (first.ops | second.ops) & {"choice", "sum"}
    for side, (larger, smaller) in ((test, (first, second)), (ONE - test, (second, first))):
        says = with_names(f"{larger.text} {'>=' if extreme.op == 'max' else '<='} {smaller.text}", names)
        if side * multiplier:
            yield side * multiplier, {"says": says} if plain else {}


def exact_rows(pool: Pool, used: Used) -> Iterator[Json]:
    """They add up to just what the line does."""
    line = used.line
    writer = Writer(pool, line, [line.view], loose=False)
    over = writer.ranges([[kind] for kind in line.view])
    for multiplier, more in _with_choices(pool, used):
        yield {
            **writer.fact(),
            **({"over": over} if over else {}),
            "times": pool.naming.poly(multiplier),
            **more,
        }


def _natural_kinds(pool: Pool, node: Node) -> list[Kind]:
    table = None if node.ops & {"element", "before"} else pool.naming.table_of(node)
    return [kind for kind, entry in zip(pool.case.kinds, table or (), strict=False) if entry]


def wider_rows(pool: Pool, proof: Sequence[Used]) -> Iterator[Json]:
    """Guesses at rows that do the work of several: the same fact over more elements."""
    lemma, naming, lines = pool.lemma, pool.naming, [used.line for used in proof]
    ranges = [
        node.args[0] for root in (lemma.show, *lemma.given) for node in root.nodes() if node.op == "each"
    ]
    natural = [kinds for node in ranges if (kinds := _natural_kinds(pool, node))]
    for line in lines:
        if line.rule == "telescoping" and not line.view:
            natural.append([quantity.view[0] for quantity in line.form if quantity.view])
    for used in proof:
        line, multiplier = used.line, multiplier_of(used)
        shape = line.rule, line.points, line.given, line.scaled, len(line.view)
        alike = [o.view for o in lines if (o.rule, o.points, o.given, o.scaled, len(o.view)) == shape]
        for loose in (True, False) if lemma.elements else (False,):
            if _PAIRED in multiplier.variables and len(line.view) == 2:
                yield from _over_the_pairs(pool, line, multiplier.with_values({_PAIRED: ONE}), loose)
            elif len(line.view) == 1 and not line.written:
                groups = [[view[0] for view in alike], *(kinds for kinds in natural if line.view[0] in kinds)]
                for chosen in dict.fromkeys(tuple(sorted(set(group))) for group in groups):
                    writer = Writer(pool, line, [(kind,) for kind in chosen], loose)
                    for share, more in _with_choices(pool, used):
                        yield {
                            **writer.fact(),
                            "over": writer.ranges([chosen]),
                            "times": naming.poly(share),
                            **more,
                        }
            elif loose and not line.view:
                for share, more in _with_choices(pool, used):
                    yield {**Writer(pool, line, [()], loose).fact(), "times": naming.poly(share), **more}
        if line.written and line.rule != "swap" and line.written["body"].startswith("["):
            body = line.written["body"].partition("]")[2].removeprefix(" * ") or "1"
            yield {**line.written, "body": body, "times": naming.poly(multiplier)}


def _over_the_pairs(pool: Pool, line: Line, multiplier: Poly, loose: bool) -> Iterator[Json]:
    u, v = map(pool.naming.element, (generic(0), generic(1)))
    A, O = pool.lemma.pairs
    common = [(kind, kind) for kind in pool.case.kinds if A in kind and O in kind]
    for views in ([line.view], [line.view, *common]):
        row = {**Writer(pool, line, views, loose).fact(), "over": [f"({u}, {v}) in pairs"]}
        yield row | {"times": pool.naming.poly(multiplier)}
        yield row | {"times": pool.naming.poly(multiplier * (ONE - unknown(f"?{O}", generic(0))))}
