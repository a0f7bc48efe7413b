"""An instance: the matroid and the other data of a statement, with their hypotheses checked."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from flint import fmpq

from verify.kernel import limits
from verify.kernel.errors import expect
from verify.kernel.numbers.reading import Json, element_set, integer, items, number, numbers, texts, word
from verify.kernel.numbers.sets import Names, counted

if TYPE_CHECKING:
    from verify.kernel.objects.functions import SetFunction
    from verify.kernel.objects.matroids import Matroid


class Instance:
    """Reads each key, and loads its reader, when a statement asks for it. `folder` holds any stream."""

    def __init__(self, data: Json, folder: Path | None = None) -> None:
        self.data, self.folder = data, folder

    @cached_property
    def names(self) -> Names:
        labels = [word(label, "labels") for label in items(self.data.get("labels", []), "labels")]
        expect(len(set(labels)) == len(labels), "labels: two elements have the same label")
        return Names(labels)

    @cached_property
    def matroid(self) -> "Matroid":
        from verify.kernel.objects.matroid_specs import read_matroid
        from verify.kernel.objects.matroids import Matroid

        given = self.data["matroid"]
        # No file can hold a Matroid: it is a caller's oracle, and carries its own assumption.
        matroid = given if isinstance(given, Matroid) else read_matroid(given, self.names)
        if "labels" in self.data:
            items(self.data["labels"], "labels", matroid.n)
        expect(matroid.k >= 1, "this is a matroid of rank 0, and the paper assumes rank k ≥ 1")
        return matroid

    @cached_property
    def function(self) -> "SetFunction":
        from verify.kernel.objects.functions import read_function

        return read_function(self.data["function"], self.matroid.n, self.names)

    @cached_property
    def point(self) -> list[fmpq]:
        """The point, as a point of the cube."""
        x = numbers(self.data["point"], "point", self.matroid.n)
        for u, share in enumerate(x):
            expect(0 <= share <= 1, f"point: {self.names.one(u)} has {share}, outside [0,1]")
        return x

    def polytope_point(self, witness: Json) -> list[fmpq]:
        from verify.kernel.objects.polytope import require_member

        require_member(self.matroid, self.point, witness.get("decomposition"))
        return self.point

    def positive_point(self, witness: Json) -> list[fmpq]:
        """A point of P(M) at which ℓ is defined, once loops are deleted."""
        for u in self.matroid.nonloops:
            problem = f"point: {self.names.one(u)} has 0, and ℓ needs positive coordinates"
            expect(self.point[u] > 0, problem)
        return self.polytope_point(witness)

    def base(self, key: str = "base") -> int:
        B = element_set(self.data[key], self.matroid.n, key)
        expect(
            self.matroid.is_base(B),
            f"{key}: {self.names.set(B)} is not a base: it has {counted(B.bit_count(), 'element')} "
            f"and rank {self.matroid.rank(B)}, and the matroid has rank {self.matroid.k}",
        )
        return B

    def bases(self, key: str = "base", steps_each: int = 1) -> list[int]:
        """The given base, or else every base."""
        chosen = [self.base(key)] if key in self.data else self.matroid.bases
        limits.at_most(len(chosen) * steps_each, limits.WORK, "steps of work for these bases, at this rank")
        return chosen

    @cached_property
    def tau(self) -> fmpq | None:
        """The given time, or None for every τ in [0,1]."""
        if "tau" not in self.data:
            return None
        tau = number(self.data["tau"], "tau")
        expect(0 <= tau <= 1, f"tau: {tau} is outside [0,1]")
        return tau

    def fraction(self, key: str) -> fmpq:
        """ε, γ or δ."""
        value = number(self.data[key], key)
        expect(0 < value < 1, f"{key}: {value} is not strictly between 0 and 1")
        # In so short a time every sum over events is too small to tell two enclosures apart.
        expect(key != "epsilon" or (1 - value) * 10**6 >= 1, "epsilon: past the limit of 0.999999")
        return value

    def positive(self, key: str) -> fmpq:
        value = number(self.data[key], key)
        expect(value > 0, f"{key}: {value} is not positive")
        return value

    def count(self, key: str, low: int, high: int) -> int:
        return integer(self.data[key], key, low, high)

    def scope(self, *words: str, loopless: bool = False) -> str:
        """The instance in words. The words base, comparator and tau become what was covered."""
        matroid = self.matroid
        parts = [f"a {matroid.kind} of rank {matroid.k} on {counted(matroid.n, 'element')}"]
        if loopless and matroid.loops:
            parts[0] += f", with the loops {self.names.set(matroid.loops)} deleted"
        if "function" in self.data:
            parts.append(self.function.kind)
        if "point" in self.data:
            listed = f"x = ({', '.join(texts(self.point))})"
            parts.append(listed if len(listed) <= 60 else "one point x")
        return "; ".join(parts + [self._covered(entry) for entry in words])

    def _covered(self, key: str) -> str:
        if key == "tau":
            return "every τ in [0,1]" if self.tau is None else f"τ = {self.tau}"
        if key not in ("base", "comparator"):
            return key
        if key not in self.data:
            return "every base" if key == "base" else "every comparator base"
        listed = self.names.set(self.base(key))
        return f"{key} {listed}" if len(listed) <= 60 else f"one {key}"
