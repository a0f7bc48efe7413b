"""A frame is an instance without its f. On it, a lemma is linear in f."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from math import gcd, lcm
from random import Random
from typing import Any

from flint import fmpq, fmpq_poly

from verify.kernel.lemmas.examples import Example, property_gaps
from verify.kernel.lemmas.syntax import POINT, Lemma, Node
from verify.kernel.numbers.reading import Json, texts
from verify.kernel.numbers.sets import elements, mask_of
from verify.lemmas.search.cones import separation

# A linear form in f is kept as a polynomial: its constant comes first, and then the weight of each set.
Linear = fmpq_poly
_COARSE = tuple(map(fmpq, (0, 1, 1, 1), (1, 1, 2, 2)))
_FINE = (*_COARSE, *map(fmpq, (1, 2, 1, 3, 1, 9, 1, 99), (3, 3, 4, 4, 10, 10, 100, 100)))
_REPAIRS = 40


@cache
def unknown_f(n: int) -> list[Linear]:
    return [fmpq_poly([0] * (S + 1) + [1]) for S in range(2**n)]


@cache
def property_forms(assumed: tuple[str, ...], n: int) -> list[Linear]:
    return [gap for name in assumed for gap in property_gaps(name, unknown_f(n), n)]


def _entries(form: Linear) -> dict[int, fmpq]:
    return {at: c for at, c in enumerate(form.coeffs()) if c}


@dataclass
class Frame(Example):
    """An instance with f left open. `sides` seeds the choice of the side that each max or min takes."""

    sides: int = 0
    conditions: list[Linear] = field(default_factory=list)
    _taken: dict[tuple[int, str], bool] = field(default_factory=dict)

    def extreme(self, node: Node, left: Any, right: Any) -> Any:
        lead = fmpq_poly(left - right) * (1 if node.op == "max" else -1)
        if lead.degree() <= 0:
            return left if lead[0] >= 0 else right
        first = self._taken.setdefault((id(node), str(lead)), bool(self.sides >> len(self._taken) & 1))
        self.conditions.append(lead if first else -lead)
        return left if first else right

    def forms(self, relations: Iterable[Node], best: int | fmpq = 0) -> list[Linear]:
        self.best, self.work = fmpq(best), 0
        return [fmpq_poly(gap) for relation in relations for gap in self.gaps(relation, {})]

    def hypotheses(self) -> list[Linear]:
        """Call it after all other forms, since those may add conditions."""
        for law in self.lemma.laws.values():
            self.in_the_cube(law, {})
        given = self.forms(relation for relation in self.lemma.given if relation.mentions_f)
        return [form for form in (*given, *self.conditions) if form]

    def violations(self) -> int:
        sizes = [self.sets[name].bit_count() for name in self.lemma.pairs] or [0, 0]
        plain = (relation for relation in self.lemma.given if not relation.mentions_f)
        return abs(sizes[0] - sizes[1]) + sum(
            gap < 0 for relation in plain for gap in self.gaps(relation, {})
        )

    def described(self, values: Sequence[fmpq] = ()) -> Json:
        return {
            "n": self.n,
            "values": texts(values),
            "sets": {name: elements(S) for name, S in self.sets.items()},
            "elements": dict(self.elements),
            "points": {name: texts(x) for name, x in self.points.items()},
            "parameters": {name: str(p) for name, p in self.parameters.items()},
            "pairs": [list(pair) for pair in self.pairs],
        }

    def with_f(self, constraints: Sequence[Linear], negative: Linear) -> Json | None:
        """An instance on which no constraint is negative, and this form is."""
        forms = [*property_forms(self.lemma.assumed, self.n), *constraints]
        columns = [{0: fmpq(1)}, *map(_entries, forms)]
        if (ray := separation(columns, _entries(negative))) is None:
            return None
        values = [ray.get(S + 1, fmpq(0)) for S in range(2**self.n)]
        if not any(form[0] for form in (*forms, negative)):
            return self.described(_tidied(values, [*forms, negative]))
        if not ray[0]:  # It is a direction. Go along it from any f that meets the constraints.
            if (start := separation(columns, {0: fmpq(-1)})) is None:
                return None
            base = [start.get(S + 1, fmpq(0)) / start[0] for S in range(2**self.n)]
            height = negative[0] + sum(negative[S + 1] * value for S, value in enumerate(base))
            fall = -sum(negative[S + 1] * value for S, value in enumerate(values))
            steps = max(0, int((height / fall).floor()) + 1)
            return self.described([a + steps * b for a, b in zip(base, values, strict=True)])
        return self.described([value / ray[0] for value in values])


def _tidied(values: list[fmpq], forms: Sequence[Linear]) -> list[fmpq]:
    """Small integers, from 0 up if a shift changes nothing."""
    if not any(form(1) for form in forms):
        values = [value - min(values) for value in values]
    scale = lcm(*(int(value.q) for value in values))
    return [value * scale / (gcd(*(int(value * scale) for value in values)) or 1) for value in values]


class Frames:
    """Seeded draws of everything but f, each new, that meet the hypotheses without f."""

    def __init__(self, lemma: Lemma) -> None:
        self.lemma, self.chance, self.seen = lemma, Random(0), set[str]()
        nodes = list(lemma.nodes())
        self.ordered = any(node.op == "before" for node in nodes)
        values = [node.value for node in nodes]
        values += [
            1 / d for node in nodes if node.op == "/" and node.sort == POINT and (d := node.args[1].value)
        ]
        own = sorted({value for value in values if value is not None and 0 < value < 1})
        self.numbers = (*_FINE, *own, *(1 - value for value in own))
        self.tried, self.largest = 0, 0

    def _element(self, numbers: Sequence[fmpq]) -> tuple[tuple[int, ...], tuple[fmpq, ...]]:
        members = tuple(self.chance.getrandbits(1) for _ in self.lemma.sets)
        return members, tuple(self.chance.choice(numbers) for _ in self.lemma.points)

    def _frame(self, data: Sequence[Any], places: Sequence[int], parameters: Sequence[fmpq]) -> Frame:
        lemma, n = self.lemma, len(data)
        if not self.ordered:
            data = [*data[: len(places)], *sorted(data[len(places) :], reverse=True)]
        sets = {name: mask_of(u for u in range(n) if data[u][0][at]) for at, name in enumerate(lemma.sets)}
        points = {name: [row[1][at] for row in data] for at, name in enumerate(lemma.points)}
        A, O = (sets[name] for name in lemma.pairs) if lemma.pairs else (0, 0)
        images = self.chance.sample(elements(O & ~A), (O & ~A).bit_count())
        pairs = sorted([*((u, u) for u in elements(A & O)), *zip(elements(A & ~O), images, strict=False)])
        named, values = (
            dict(zip(lemma.elements, places, strict=True)),
            dict(zip(lemma.parameters, parameters, strict=True)),
        )
        return Frame(lemma, n, unknown_f(n), sets, named, points, values, pairs)

    def _draw(self, n: int, numbers: Sequence[fmpq]) -> Frame | None:
        """Draws again one element or parameter at a time, as long as that makes nothing worse."""
        chance, named = self.chance, len(self.lemma.elements)
        places = chance.sample(range(n), named) if self.ordered else range(named)
        state: list[Any] = [
            *(self._element(numbers) for _ in range(n)),
            *(chance.choice(numbers) for _ in self.lemma.parameters),
        ]
        frame = self._frame(state[:n], places, state[n:])
        wrong = frame.violations()
        for _ in range(_REPAIRS * len(state)):
            if not wrong:
                break
            at, changed = chance.randrange(len(state)), list(state)
            changed[at] = self._element(self.numbers) if at < n else chance.choice(self.numbers)
            moved = chance.sample(range(n), named) if self.ordered and chance.getrandbits(1) else places
            other = self._frame(changed[:n], moved, changed[n:])
            if (count := other.violations()) <= wrong:
                state, places, frame, wrong = changed, moved, other, count
        return None if wrong else replace(frame, sides=chance.getrandbits(2 * n * len(self.lemma.extremes)))

    def draws(self, sizes: Iterable[int], most: int) -> Iterator[Frame]:
        for n in sizes:
            found = stale = failed = 0
            while found < most >> 2 * max(0, n - 5) | 1 and stale < 20 + most // 4 and failed < 3 + found:
                frame = self._draw(n, _COARSE if found + stale < max(most // 3, 10) else self.numbers)
                sides = frame and frame.sides % 2 ** (len(self.lemma.extremes) * (1 + n * self._max_in_a_sum))
                key = f"{frame and frame.described()} {sides}"
                failed += frame is None
                if frame is None or key in self.seen:
                    stale += 1
                    continue
                self.seen.add(key)
                found, stale, self.tried, self.largest = found + 1, 0, self.tried + 1, max(self.largest, n)
                yield frame

    @property
    def _max_in_a_sum(self) -> bool:
        return any(extreme.names for extreme in self.lemma.extremes)
