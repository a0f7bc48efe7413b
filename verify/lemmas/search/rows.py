"""From the lines that a program chose to the rows of a certificate, as a person would write them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from verify.kernel.lemmas.cases import OTHER, Kind, generic
from verify.kernel.lemmas.core import Choice
from verify.kernel.lemmas.expansion import View
from verify.kernel.lemmas.polynomials import ONE, ZERO, Poly, constant, unknown
from verify.kernel.lemmas.rules import POINTS
from verify.kernel.lemmas.syntax import NOTHING, VALUE, Node, combined, compared, number
from verify.lemmas.building import added, each, each_pair, factors_of, product, sides_at, summed, value_of
from verify.lemmas.search.drafts import Draft
from verify.lemmas.search.pool import Line, Point, Pool, halfway
from verify.lemmas.search.programs import Used
from verify.lemmas.search.tables import renamed

_PAIRED = ("?~", "#1", "#2")


def multiplier_of(used: Used) -> Poly:
    return sum((constant(share) * by.poly for share, by in used.shares), ZERO)


class Writer:
    """A `loose` row treats the named elements like all others. If it is wrong, the kernel says so."""

    def __init__(self, pool: Pool, line: Line, views: Sequence[View], loose: bool) -> None:
        self.pool, self.naming, self.line, self.views = pool, pool.naming, line, views
        self.singles, self.named = pool.expansion.singles(line.view), len(pool.lemma.elements)
        # A named element that the fact is about stays as it is.
        varying = {(a[1] ^ b[1]) for a, b in combinations(line.points, 2)}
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

    def _point(self, point: Point) -> Node:
        return self.naming.point(point[0], self._wanted(point[1]), self.views)

    def _difference(self, high: Point, low: Point) -> Node | None:
        """As a marginal, if they differ in one singled-out element."""
        change = high[1] ^ low[1]
        if high[0] != low[0] or change.bit_count() != 1:
            return None
        return self.naming.marginal(
            low[0], self._wanted(low[1]), self.singles[change.bit_length() - 1], self.views
        )

    def _telescoped(self) -> Node:
        (start, held), (end, _) = self.line.points
        u, sums = generic(len(self.line.view)), []
        middle = tuple(halfway(a, b, u) for a, b in zip(start, end, strict=True))
        for step, kinds in self.naming.levels(tuple(b - a for a, b in zip(start, end, strict=True))):
            views = [(*view, kind) for view in self.views for kind in kinds]
            members = self.naming.members(kinds, [*self.apart, *self.singles[self.named :]], views)
            weight = self.naming.poly(renamed(step, {OTHER: u}))
            sign = -1 if factors_of(weight)[0] < 0 else 1
            term = product(sign, weight, self.naming.marginal(middle, self._wanted(held), u, views))
            sums.append(product(sign, summed(each(self.naming.element(u), members), term)))
        return added(sums)

    def _says(self) -> Node:
        points, zero = self.line.points, number(0)
        values = [value_of(self._point(point)) for point in points]
        match self.line.rule:
            case "submodular":
                low, a, b, high = points
                for near, far in sorted([(a, b), (b, a)], key=lambda pair: -(pair[0][1] ^ low[1])):
                    if (gain := self._difference(near, low)) and (less := self._difference(high, far)):
                        return compared(">=", gain, less)
                return compared(">=", added(values[1:3]), added([values[3], values[0]]))
            case "monotone":
                gain = self._difference(points[1], points[0])
                return compared(">=", gain, zero) if gain else compared(">=", values[1], values[0])
            case "telescoping":
                return compared("==", combined("-", values[1], values[0]), self._telescoped())
            case "nonnegative":
                return compared(">=", values[0], zero)
            case "bounded":
                return compared(">=", number(1), values[0])
            case "normalized":
                return compared("==", value_of(NOTHING), zero)
            case "symmetric":
                return compared("==", *values)
            case "number":
                return compared(">=", number(1), zero)
        raise ValueError(f"the rule {self.line.rule} takes no points")

    def fact(self) -> Draft:
        line = self.line
        if line.reindexing:
            return line.reindexing.draft()
        row: Draft = {"rule": line.rule} | ({} if line.scaled is None else {"scaled": line.scaled})
        if line.given:
            return row | {"given": line.given[0], "at": list(map(self.naming.element, line.given[1]))}
        row["of"] = [self._point(point) for point in line.points[: POINTS[line.rule]]]
        return row | {"says": self._says()}

    def ranges(self, kinds: Sequence[Sequence[Kind]]) -> list[Node]:
        """For each generic element, a set of kinds."""
        found = []
        for place, own in enumerate(kinds):
            members = self.naming.members(own, [*self.apart, *map(generic, range(place))], self.views)
            found.append(each(self.naming.element(generic(place)), members))
        return found


def _with_choices(pool: Pool, used: Used) -> Iterator[tuple[Poly, Draft]]:
    """That a max takes one side is a row of its own for each side."""
    multiplier, given = multiplier_of(used), used.line.given
    place = given[0] - len(pool.lemma.given) if given else -1
    if given is None or not 0 <= place < len(pool.lemma.extremes):
        yield multiplier, {}
        return
    extreme = pool.lemma.extremes[place]
    binding = dict(zip(extreme.names, given[1], strict=True))
    test = pool.case.poly(Choice(place + 1, extreme.names), pool.case.known(used.line.view), binding)
    inner = (node for side in extreme.node.args for node in side.nodes())
    plain = not any(node.op in ("sum", "max", "min") and node.sort == VALUE for node in inner)
    relation = sides_at(pool.lemma, extreme, list(map(pool.naming.element, given[1])))
    for side, says in ((test, relation), (ONE - test, replace(relation, args=relation.args[::-1]))):
        if side * multiplier:
            yield side * multiplier, {"says": says} if plain else {}


def exact_rows(pool: Pool, used: Used) -> Iterator[Draft]:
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


def wider_rows(pool: Pool, proof: Sequence[Used]) -> Iterator[Draft]:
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
            elif len(line.view) == 1 and not line.reindexing:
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
        if line.reindexing and line.rule != "swap":
            size, factors = factors_of(line.reindexing.body)
            if factors and _is_a_test(factors[0]):
                body = product(size, *factors[1:])
                yield {**line.reindexing.draft(), "body": body, "times": naming.poly(multiplier)}


def _is_a_test(node: Node) -> bool:
    return node.op in ("paired", "choice") or (node.op == "at" and node.args[0].op == "indicator")


def _over_the_pairs(pool: Pool, line: Line, multiplier: Poly, loose: bool) -> Iterator[Draft]:
    u, v = map(pool.naming.element, (generic(0), generic(1)))
    A, O = pool.lemma.pairs
    common = [(kind, kind) for kind in pool.case.kinds if A in kind and O in kind]
    for views in ([line.view], [line.view, *common]):
        row = {**Writer(pool, line, views, loose).fact(), "over": [each_pair(u, v)]}
        yield row | {"times": pool.naming.poly(multiplier)}
        yield row | {"times": pool.naming.poly(multiplier * (ONE - unknown(f"?{O}", generic(0))))}
