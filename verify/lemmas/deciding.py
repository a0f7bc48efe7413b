"""Decides one lemma: a short look for a counterexample, a short one for a proof, and then longer ones."""

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

from flint import fmpq

from verify.kernel.errors import PastLimit
from verify.kernel.lemmas.syntax import Lemma
from verify.kernel.numbers.reading import Json
from verify.kernel.numbers.sets import counted
from verify.lemmas.search.attempts import CHEAPEST, FIRST, QUICK, THOROUGH, Attempt
from verify.lemmas.search.instances import Instances, varies
from verify.lemmas.search.prover import Prover, clashing, with_few_hypotheses
from verify.lemmas.search.tree import CannotTranslate

# Each round: the elements of an instance, the instances of each size, and the attempts at a proof.
_ROUNDS: tuple[tuple[int, int, Sequence[Attempt]], ...] = (
    (3, 12, FIRST),
    (4, 60, QUICK),
    (5, 200, THOROUGH),
    (7, 200, ()),
)
_MOST_ELEMENTS = 8


class Decision(NamedTuple):
    """A method with its witness, or else the reason why there is none."""

    method: str
    witness: Json
    reason: str = ""


class _Work:
    """What has been found so far."""

    def __init__(self, lemma: Lemma) -> None:
        self.lemma, self.instances, self.prover = lemma, Instances(lemma), Prover(lemma)
        self.proof: Json | None = None
        self.tight: Json | None = None
        self.upper: fmpq | None = None
        self.obstacle = ""

    @property
    def proved(self) -> bool:
        """With the best constant, if one is asked for."""
        return self.proof is not None and (not self.lemma.best or self.upper == fmpq(self.proof["lower"]))

    def tighten(self) -> None:
        if self.proof is not None and self.lemma.best:
            for found in self.instances.tighter(fmpq(self.proof["lower"]), self.upper):
                self.tight, self.upper = found

    def prove(self, attempts: Sequence[Attempt]) -> None:
        if self.proved or self.obstacle or not attempts:
            return
        try:
            if not self.lemma.best:
                self.proof = self.prover.proof(attempts, fmpq(0))
                return
            for some in (CHEAPEST, attempts)[self.proof is not None :]:
                goal = inf if self.upper is None else float(self.upper)
                self.proof = self.proof if self.proved else self.prover.largest(some, goal) or self.proof
                self.tighten()
        except PastLimit as limit:
            self.obstacle = f"the search stopped at a limit ({limit})"
        except CannotTranslate as problem:
            self.obstacle = str(problem)

    def why_undecided(self) -> str:
        frames = self.instances.frames
        if not self.instances.example():
            if clash := clashing(self.lemma):
                return f"the hypotheses clash: nothing meets {' and '.join(clash)}"
            if self.proof:
                return "it follows from its hypotheses, but they may clash: no small instance meets them"
        no_proof = self.obstacle or "no sum of the facts that were tried gives it"
        no_proof += ", and larger programs were past the limits" * (
            self.prover.too_large and not self.obstacle
        )
        tried = (
            f"{counted(frames.tried, 'choice')} of all but f, on up to {counted(frames.largest, 'element')}"
        )
        return f"no proof: {no_proof}; no counterexample among {tried}"


def decide(lemma: Lemma, announce: Callable[[str], object] = lambda stage: None) -> Decision:
    work, named = _Work(lemma), len(lemma.elements)
    for elements, most, attempts in _ROUNDS:
        largest = min(max(elements + named // 2, named + 1), _MOST_ELEMENTS)
        announce(f"looking for an instance on up to {counted(largest, 'element')}")
        if found := work.instances.counterexample(range(named, largest + 1), most):
            return Decision("counterexample", {"example": found})
        work.tighten()
        announce("looking for a proof")
        work.prove(attempts)
        if work.proved and (example := work.instances.example()) and (varies(example) or elements > 3):
            break
    if work.proof is None or (example := work.instances.example()) is None:
        return Decision("", {}, work.why_undecided())
    announce("looking for hypotheses that are not needed")
    instances = {"example": example, **({"tight": work.tight} if work.tight else {})}
    return Decision("proved", with_few_hypotheses(work.prover, work.proof) | instances)
