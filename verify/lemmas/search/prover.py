"""From a lemma to the proof in its certificate."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import floor

from flint import fmpq

from verify.kernel.lemmas.core import whole
from verify.kernel.lemmas.proofs import check_tree, root_of, without
from verify.kernel.lemmas.syntax import Lemma
from verify.kernel.numbers.reading import Json
from verify.lemmas.faults import as_a_guess
from verify.lemmas.search.attempts import FIRST, QUICK, Attempt
from verify.lemmas.search.cones import LARGEST
from verify.lemmas.search.instances import Instances
from verify.lemmas.search.multipliers import FoundSigns
from verify.lemmas.search.tree import CannotTranslate, Search
from verify.lemmas.search.writing import tree_of


def witness_of(lemma: Lemma, trees: Sequence[Json], signs: FoundSigns, best: fmpq) -> Json:
    """The kernel goes through the trees, and so shows which signs need a reason."""
    signs.used.clear()
    root = root_of(lemma, signs, best)
    for goal, tree in zip(root.core.goals, trees, strict=True):
        check_tree(root, goal, tree)
    return {"proofs": list(trees), "signs": signs.witness(), **({"lower": str(best)} if lemma.best else {})}


class Prover:
    """It can be asked again with more attempts, and repeats none."""

    def __init__(self, lemma: Lemma, signs: FoundSigns | None = None) -> None:
        self.lemma, self.signs = lemma, signs or FoundSigns()
        self._roots: dict[fmpq, list[Search]] = {}

    def _searches(self, best: fmpq) -> list[Search]:
        if best not in self._roots:
            root = root_of(self.lemma, self.signs, best)
            self._roots[best] = [Search(root, goal) for goal in root.core.goals]
        return self._roots[best]

    def proof(self, attempts: Sequence[Attempt], best: fmpq) -> Json | None:
        solved = []
        for search in self._searches(best):
            if (found := search.run(attempts)) is None:
                return None
            solved.append((search, found))
        trees = [tree_of(search, found, self.signs) for search, found in solved]
        return witness_of(self.lemma, trees, self.signs, best)

    def largest(self, attempts: Sequence[Attempt], goal: float) -> Json | None:
        """The proof with the largest constant. The search stops if that reaches the goal."""
        if (found := self._searches(fmpq(0))[0].run(attempts, goal)) is None:
            return None
        if found.constant >= LARGEST - 1:
            raise CannotTranslate(
                f"it seems to hold with {self.lemma.best} = {LARGEST:,}, so none is largest"
            )
        simple = Fraction(found.constant).limit_denominator(10**4)
        guesses = [fmpq(*simple.as_integer_ratio())] * (abs(simple - Fraction(found.constant)) < 1e-8)
        guesses.append(fmpq(floor((found.constant - 1e-7) * 10**6), 10**6))
        return next(filter(None, (self.proof(attempts, guess) for guess in guesses)), None)

    @property
    def too_large(self) -> bool:
        return any(s.too_large for roots in self._roots.values() for root in roots for s in root.searches())


def _proof_of_weaker(weaker: Lemma, proof: Json, signs: FoundSigns) -> Json | None:
    best, named = fmpq(proof.get("lower", 0)), len(weaker.elements)
    with as_a_guess():
        return witness_of(weaker, proof["proofs"], signs, best)
    if named <= 4 and not Instances(weaker).counterexample(range(named, named + 4), 15, best):
        with as_a_guess(), suppress(CannotTranslate):
            return Prover(weaker, signs).proof(FIRST, best)
    return None


def with_few_hypotheses(prover: Prover, proof: Json) -> Json:
    """Leaves out one hypothesis after another, as long as a quick search still finds a proof."""
    lemma, unneeded = prover.lemma, []
    for place in range(len(lemma.given)):
        if found := _proof_of_weaker(without(lemma, [place]), proof, prover.signs):
            lemma, proof = without(lemma, [place]), found
            unneeded.append(place)
    for name in reversed(lemma.assumed):
        weaker = replace(lemma, assumed=tuple(each for each in lemma.assumed if each != name))
        if found := _proof_of_weaker(weaker, proof, prover.signs):
            lemma, proof = weaker, found
    return proof | ({"unneeded": unneeded} if unneeded else {})


def clashing(lemma: Lemma) -> list[str]:
    """Hypotheses that nothing meets, none of which the search can leave out; or none."""

    def clash(unneeded: Sequence[int]) -> bool:
        with as_a_guess(), suppress(CannotTranslate):
            root = root_of(without(lemma, unneeded), FoundSigns(), fmpq(0))
            return Search(root, whole(-1)).run(QUICK) is not None
        return False

    if not clash([]):
        return []
    unneeded: list[int] = []
    for place in range(len(lemma.given)):
        unneeded += [place] * clash([*unneeded, place])
    return [relation.text for place, relation in enumerate(lemma.given) if place not in unneeded]
