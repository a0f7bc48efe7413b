"""Set functions. A table is tested for the paper's hypotheses; the other types have them by form."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations

from flint import fmpq, fmpq_poly

from verify.kernel import limits
from verify.kernel.errors import InputError, expect
from verify.kernel.numbers.polynomials import ONE, TAU, ZERO, subset_chance
from verify.kernel.numbers.reading import Json, fields, items, number, numbers, one_of, shown, word
from verify.kernel.numbers.sets import Names, elements, first, mask_of, subsets, total, weight

HYPOTHESES = ("normalized", "monotone", "submodular", "bounded")
_KEPT_VALUES = 2**17


class SetFunction:
    """`size` is how many steps of work one value takes."""

    def __init__(self, kind: str, value: Callable[[int], fmpq], size: int = 1) -> None:
        self.kind, self.size, self._terms = kind, size, 0
        self.value = lru_cache(maxsize=_KEPT_VALUES)(value)
        self.mean = lru_cache(maxsize=2**15)(self._mean)

    def _spend(self, terms: int) -> None:
        self._terms += terms
        steps = (self._terms + self.size * self.value.cache_info().misses) // 4
        limits.at_most(steps, limits.WORK, f"steps of work with {self.kind}")

    def foresee(self, A: int, means: Iterable[tuple[int, int]]) -> None:
        """Refuses now if `_spend` would later, for E f(R + j) with R ~ τS at these (S, j) in turn.

        Each S lies in A. This counts low: only the values with a j outside A that cannot be in the cache.
        """
        if (
            type(self) is not SetFunction
            or not limits.SUBSET_ELEMENTS <= A.bit_count() <= limits.EXPANDED_RANK
        ):
            return  # A formula, few subsets, or a refusal at the first mean.
        terms, kept = 0, dict[int, int]()
        for S, j in [(S, j) for S, j in means if not A >> j & 1][:-1]:
            subsets_of_S = 1 << S.bit_count()
            terms += subsets_of_S + self.size * max(subsets_of_S - kept.pop(j, 0), 0)
            kept[j] = subsets_of_S
            while sum(kept.values()) - next(iter(kept.values())) >= _KEPT_VALUES:
                del kept[next(iter(kept))]
        limits.at_most(terms // 4, limits.WORK, f"steps of work with {self.kind}")

    def _mean(self, S: int, T: int) -> fmpq_poly:
        """E f(R ∪ T) for R ~ τS, as a polynomial in τ."""
        size = S.bit_count()
        limits.at_most(size, limits.EXPANDED_RANK, f"the rank, for {self.kind}")
        self._spend(1 << size)
        by_size = [ZERO] * (size + 1)
        for R in subsets(S):
            by_size[R.bit_count()] += self.value(R | T)
        return sum((subset_chance(r, size) * by_size[r] for r in range(size + 1)), fmpq_poly())


class Coverage(SetFunction):
    """The total share of the items that S covers; an item is (its coverers, its share)."""

    def __init__(self, kind: str, shares: Sequence[tuple[int, fmpq]]) -> None:
        super().__init__(kind, lambda S: total(share for by, share in shares if by & S), len(shares))
        self.shares = shares

    def _mean(self, S: int, T: int) -> fmpq_poly:
        self._spend(len(self.shares))
        by_tries: dict[int, fmpq] = {}
        for by, share in self.shares:
            if not by & T:
                tries = (by & S).bit_count()
                by_tries[tries] = by_tries.get(tries, ZERO) + share
        gains = ((1 - subset_chance(0, tries)) * share for tries, share in by_tries.items())
        return sum(gains, fmpq_poly([self.value(T)]))


class Facility(SetFunction):
    """The mean over the rows of their largest entry in S."""

    def __init__(self, rows: Sequence[Sequence[fmpq]]) -> None:
        def value(S: int) -> fmpq:
            chosen = elements(S)
            return total([max([row[u] for u in chosen], default=ZERO) for row in rows]) / len(rows)

        super().__init__("a facility location function", value, 10 * len(rows))
        self.rows = rows

    def _mean(self, S: int, T: int) -> fmpq_poly:
        """An entry of S raises its row when it is drawn and those above it are not."""
        if not limits.SUBSET_ELEMENTS <= S.bit_count() <= limits.EXPANDED_RANK:
            return super()._mean(S, T)  # Few subsets, whose values are shared; or a refusal.
        self._spend(len(self.rows))
        drawn, sure, by_place = elements(S), elements(T), [ZERO] * S.bit_count()
        for row in self.rows:
            least = max((row[u] for u in sure), default=ZERO)
            for place, entry in enumerate(sorted((row[u] for u in drawn if row[u] > least), reverse=True)):
                by_place[place] += entry - least
        gains = (TAU * (1 - TAU) ** place * gain / len(self.rows) for place, gain in enumerate(by_place))
        return sum(gains, fmpq_poly([self.value(T)]))


def violations(f: Sequence[fmpq], n: int, assumed: Collection[str], names: Names) -> Iterator[str]:
    """Every way in which the table fails an assumed hypothesis."""

    def value(S: int) -> str:
        return f"f({names.set(S)}) = {f[S]}"

    if "normalized" in assumed and f[0] != 0:
        yield f"not normalized: {value(0)}"
    for S in range(1 << n):
        if "bounded" in assumed and not 0 <= f[S] <= 1:
            yield f"not within [0,1]: {value(S)}"
    for S in range(1 << n):
        outside = [1 << u for u in elements(first(n) & ~S)]
        for a in outside if "monotone" in assumed else ():
            if f[S | a] < f[S]:
                yield f"not monotone: {value(S)} but {value(S | a)}"
        for a, b in combinations(outside, 2) if "submodular" in assumed else ():
            if f[S | a] + f[S | b] < f[S | a | b] + f[S]:
                yield (
                    f"not submodular: {value(S | a)} and {value(S | b)} add up to less than "
                    f"{value(S | a | b)} and {value(S)}"
                )


def _table(spec: Json, n: int, names: Names) -> SetFunction:
    limits.at_most(n, limits.TABLE_ELEMENTS, "elements of a table")
    values = numbers(spec["values"], "function.values", 1 << n)
    for problem in violations(values, n, HYPOTHESES, names):
        raise InputError(f"function: {problem}")
    return SetFunction("a tabulated function", values.__getitem__)


def _weights(spec: Json, n: int, names: Names) -> list[fmpq]:
    weights = numbers(spec["weights"], "function.weights", n)
    for u, w in enumerate(weights):
        expect(w >= 0, f"function: not monotone: the weight of {names.one(u)} is {w}")
    return weights


def _modular(spec: Json, n: int, names: Names) -> SetFunction:
    weights = _weights(spec, n, names)
    expect(
        total(weights) <= 1,
        f"function: not within [0,1]: f({names.set(first(n))}) = {total(weights)}; "
        'scale the weights down, or use the type "budget"',
    )
    return Coverage("a modular function", [(1 << u, w) for u, w in enumerate(weights)])


def _budget(spec: Json, n: int, names: Names) -> SetFunction:
    weights = _weights(spec, n, names)
    return SetFunction("a budget function", lambda S: min(weight(weights, S), ONE), 20)


def _coverage(spec: Json, n: int, names: Names) -> SetFunction:
    covers = [items(cover, "function.covers") for cover in items(spec["covers"], "function.covers", n)]
    limits.at_most(sum(map(len, covers)), limits.FUNCTION_ENTRIES, "function.covers")
    coverers: dict[str, list[int]] = {}
    for u, cover in enumerate(covers):
        for item in cover:
            coverers.setdefault(word(item, f"function.covers[{u}]"), []).append(u)
    given = spec.get("weights", dict.fromkeys(coverers, 1))
    expect(isinstance(given, dict), "function.weights: expected an object from item to weight")
    weights = {item: number(w, f"function.weights[{shown(item)}]") for item, w in given.items()}
    for item in coverers:
        expect(item in weights, f"function.weights: the item {shown(item)} has no weight")
    for item, w in weights.items():
        expect(w >= 0, f"function: not monotone: the item {shown(item)} has the weight {w}")
    whole = total(weights.values())
    expect(whole > 0, "function: the items have no weight, so there is no share to take")
    shares = [(mask_of(by), weights[item] / whole) for item, by in coverers.items()]
    return Coverage("a coverage function", shares)


def _facility(spec: Json, n: int, names: Names) -> SetFunction:
    listed = items(spec["similarities"], "function.similarities")
    expect(listed, "function.similarities: there is no row")
    limits.at_most(len(listed) * n, limits.FUNCTION_ENTRIES, "function.similarities")
    rows = [numbers(row, f"function.similarities[{r}]", n) for r, row in enumerate(listed)]
    for r, row in enumerate(rows):
        for u, entry in enumerate(row):
            if not 0 <= entry <= 1:
                place = f"function.similarities[{r}], element {names.one(u)}"
                raise InputError(f"{place}: {entry} is not within [0,1]")
    return Facility(rows)


def _rank(spec: Json, n: int, names: Names) -> SetFunction:
    from verify.kernel.objects.matroid_specs import read_matroid  # No other function needs a matroid.

    matroid = read_matroid(spec["matroid"], names)
    expect(matroid.n == n, f"function.matroid has {matroid.n} elements, not {n}")
    expect(matroid.k > 0, "function.matroid has rank 0, so r(S)/r(U) is undefined")
    return SetFunction("a matroid rank function", lambda S: fmpq(matroid.rank(S), matroid.k), 50)


TYPES = {
    "table": ("values", _table),
    "modular": ("weights", _modular),
    "budget": ("weights", _budget),
    "coverage": ("covers weights?", _coverage),
    "facility": ("similarities", _facility),
    "rank": ("matroid", _rank),
}


def read_function(spec: object, n: int, names: Names) -> SetFunction:
    if not isinstance(spec, dict) or "type" not in spec:
        raise InputError(f"function: expected an object with the key 'type', not {shown(spec)}")
    keys, build = TYPES[one_of(spec["type"], TYPES, "function.type")]
    return build(fields(spec, f"type {keys}", "function"), n, names)
