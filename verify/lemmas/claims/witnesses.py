"""Witnesses for a user's claim: proofs for every size, growing sizes, and a table for the hypotheses."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from verify.kernel import limits
from verify.kernel.errors import InputError
from verify.kernel.lemmas.claims.checks import (
    Posed,
    as_written,
    for_every_size,
    for_sizes,
    read_assumed,
    read_claim,
    set_names,
)
from verify.kernel.lemmas.claims.translation import as_lemma
from verify.kernel.methods.multipliers import GIVEN, check_proof, nonnegative_forms
from verify.kernel.numbers.polynomials import ZERO
from verify.kernel.numbers.reading import Json, printable, texts
from verify.kernel.numbers.sets import first
from verify.kernel.objects.forms import constant, f
from verify.kernel.objects.instance import Instance
from verify.lemmas.claims.multiplier_search import settle
from verify.lemmas.faults import as_a_guess
from verify.lemmas.linear.counterexamples import Counterexample, Undecided
from verify.lemmas.linear.settling import Settled, settle_all, write_proof, write_witness
from verify.lemmas.linear.telescoping import Rows

_MOST_ROWS = 15_000  # A longer proof is not worth checking, for one more size of an undecided claim.
_SMALL_SIZE = 2  # Most false claims fail on sets this small, sooner than a search for a proof does.
_FEW_NAMED, _MOST_NAMED = 3, 5  # Each named element makes a lemma's programs several times as slow.

Stage = Callable[[str], object]


class _Search:
    def __init__(self, instance: Instance, stage: Stage) -> None:
        self.claim, self.assumed, self.stage = read_claim(instance), read_assumed(instance), stage
        self.sets = set_names(self.claim)

    def witness(self) -> Json:
        every_size = for_every_size(self.claim)
        try:
            found = self._with_sets(every_size) if self.sets else write_witness(self._settled(every_size))
        except Undecided:
            if self.claim.given:
                self._table()  # The cause may be that no f meets the hypotheses.
            raise
        return {**found, "values": self._table()} if self.claim.given and "proofs" in found else found

    def _settled(self, posed: Posed, task: str = "deciding the claim") -> Settled:
        self.stage(task)
        n = sum(posed.widths)
        return settle_all(posed.goals, lambda goal: settle(goal, n, self.assumed, True, posed.given))

    def _at(self, sizes: list[int]) -> Settled:
        listed = ", ".join(f"|{name}| = {size}" for name, size in zip(self.sets, sizes, strict=True))
        return self._settled(for_sizes(self.claim, sizes), f"trying {listed}")

    def _growing(self) -> Iterator[list[int]]:
        count = len(self.sets)
        for total in range(limits.CLAIM_ELEMENTS - len(self.claim.elements) + count + 1):
            yield [(total + count - 1 - place) // count for place in range(count)]

    def _with_sets(self, every_size: Posed) -> Json:
        with suppress(Undecided):
            if isinstance(found := self._settled(every_size, "proving it for every size"), list):
                return write_witness(found)
        proved, trouble = None, Undecided("every proof that was found is too long to write down")
        small = [sizes for sizes in self._growing() if max(sizes) <= _SMALL_SIZE][-1]
        for sizes in self._growing():
            try:
                found = self._at(sizes)
            except Undecided as reason:
                trouble = reason
                if 0 in sizes:  # The hypotheses may need the sets to have elements.
                    continue
                break
            if not isinstance(found, list):
                return self._smallest(sizes, found)
            if sum(len(rows) for proof in found for rows in proof) <= _MOST_ROWS:
                proved = sizes, found
            if sizes == small and (witness := self._as_a_lemma()):
                return witness
        if proved is None:
            raise trouble
        return {**write_witness(proved[1]), "sizes": proved[0]}

    def _as_a_lemma(self) -> Json | None:
        """The search of `verify prove`, without its longest attempts."""
        from verify.lemmas.search.attempts import CHEAPEST, QUICK
        from verify.lemmas.search.prover import Prover  # It is slow to load, and few claims need it.
        from verify.lemmas.search.tree import CannotTranslate

        named = len(self.claim.elements) - len(self.sets)
        if named > _MOST_NAMED:
            return None
        self.stage("proving it as a lemma")
        with as_a_guess(), suppress(CannotTranslate):  # The language of lemmas has limits of its own.
            prover = Prover(as_lemma(self.claim, self.assumed))
            return prover.proof(QUICK if named <= _FEW_NAMED else CHEAPEST, ZERO)
        return None

    def _smallest(self, sizes: list[int], refutation: Settled) -> Json:
        """The sets grew in turn, so some may be larger than the counterexample needs."""
        for place in range(len(sizes)) if len(sizes) > 1 else ():
            while sizes[place]:
                fewer = [size - (at == place) for at, size in enumerate(sizes)]
                try:
                    found = self._at(fewer)
                except Undecided:
                    break
                if isinstance(found, list):
                    break
                sizes, refutation = fewer, found
        return {**write_witness(refutation), "sizes": sizes}

    def _table(self) -> list[str]:
        """A function that meets the hypotheses. If f is monotone, it is 0 only if no other does."""
        self.stage("looking for an f that meets the hypotheses")
        n, given = len(self.claim.elements), as_written(self.claim).given
        found = settle(constant(-1), n, self.assumed, False, given)
        if not isinstance(found, Counterexample):
            raise InputError(self._contradiction(found))
        probes = [first(n), 0, *(() if "monotone" in self.assumed else (1 << u for u in range(n)))]
        for goal in (f(S) * sign for S in probes for sign in (-1, 1)) if not any(found.values) else ():
            if isinstance(other := settle(goal, n, self.assumed, False, given), Counterexample):
                return texts(other.values)
        return texts(found.values)

    def _contradiction(self, proof: list[Rows]) -> str:
        n, given = len(self.claim.elements), as_written(self.claim).given
        checked = check_proof(constant(-1), n, write_proof(proof), self.assumed, given)
        sources = [relation.part for relation in self.claim.given for _ in nonnegative_forms(relation)]
        used = dict.fromkeys(sources[fact.S] for fact, _ in checked.branches[0] if fact.kind == GIVEN)
        kinds = f"{', '.join(checked.assumed)} " if checked.assumed else ""
        return printable(f"given: no {kinds}f satisfies {' and '.join(used)}, so nothing was proved")


def find_witness(instance: Instance, stage: Stage) -> Json:
    return _Search(instance, stage).witness()
