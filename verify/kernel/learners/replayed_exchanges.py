"""The three ways in which a learner draws (i, j) from Q_A/k, for a Q_A that is balanced at x.

One object serves one point x, and holds the learner to one Q_A at each base.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

from flint import fmpq

from verify.kernel import limits
from verify.kernel.errors import require
from verify.kernel.learners.requests import Choice, Requests
from verify.kernel.numbers.reading import Json, integer, items
from verify.kernel.numbers.sets import elements, swap, weight
from verify.kernel.objects.flows import Bijection, imbalances, read_bijection
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.matroids import Matroid, Partition
from verify.kernel.objects.polytope import combine, is_large
from verify.kernel.objects.rules import walk_bases

Bijections = dict[tuple[int, int], Bijection]


class Exchanges:
    def __init__(self, matroid: Matroid, requests: Requests, x: Sequence[fmpq]) -> None:
        self.matroid, self.requests, self.x = matroid, requests, x

    def draw(self, A: int) -> tuple[int, int]:
        raise NotImplementedError


class ByFlows(Exchanges):
    """One choice among the outcomes [i, j, A − i + j], with the chances Q_A(i, j)/k."""

    def __init__(self, matroid: Matroid, requests: Requests, x: Sequence[fmpq]) -> None:
        super().__init__(matroid, requests, x)
        self._choices: dict[int, Choice] = {}

    def draw(self, A: int) -> tuple[int, int]:
        if A not in self._choices:
            self._choices[A] = self._balanced(A, Choice(self.requests.next_law()))
        i, j, _ = self._choices[A].outcomes[self.requests.choose(self._choices[A])]
        return i, j

    def _balanced(self, A: int, choice: Choice) -> Choice:
        Q = {}
        for outcome, chance in zip(choice.outcomes, choice.chances, strict=True):
            *pair, after = items(outcome, "choose", 3)
            i, j = (integer(u, "choose", 0, self.matroid.n - 1) for u in pair)
            require(
                (i, j) not in Q and after == swap(A, i, j), "an exchange is listed twice, or leads astray"
            )
            Q[i, j] = self.matroid.k * chance
        require(
            not any(imbalances(self.matroid, A, self.x, Q)), "the law of an exchange is not balanced at x"
        )
        return choice


class InBlocks(Exchanges):
    """A uniform i stays with the chance x_i. Else j comes from its block, outside A, in proportion to x_j.

    That is balanced: x fills a block as A does, so Σ(1 − x_i) over A is Σx_j over the rest of the block.
    """

    matroid: Partition

    def draw(self, A: int) -> tuple[int, int]:
        seats = [(i, block) for block, _ in self.matroid.blocks for i in elements(A & block)]
        i, block = seats[self.requests.uniform(len(seats))]
        if self.requests.coin(self.x[i]):
            return i, i
        choice, others, mass = (
            Choice(self.requests.next_law()),
            elements(block & ~A),
            weight(self.x, block & ~A),
        )
        law = others, [self.x[j] / mass for j in others]
        require((choice.outcomes, choice.chances) == law, "j is not drawn from its block in proportion to x")
        return i, others[self.requests.choose(choice)]


class ByMixture(Exchanges):
    """Remark 4.4: a uniform i, a base B of a decomposition of x, and j = h_{A,B}(i)."""

    def __init__(
        self, bijections: Bijections, matroid: Matroid, requests: Requests, x: Sequence[fmpq]
    ) -> None:
        super().__init__(matroid, requests, x)
        self._bijections = bijections
        self._choice: Choice | None = None

    def draw(self, A: int) -> tuple[int, int]:
        i = elements(A)[self.requests.uniform(self.matroid.k)]
        self._choice = self._choice or self._decomposition(Choice(self.requests.next_law()))
        B = self._choice.outcomes[self.requests.choose(self._choice)]
        return i, self._bijections[A, B][i]

    def _decomposition(self, choice: Choice) -> Choice:
        bases = [integer(B, "choose", 0, self.matroid.ground) for B in choice.outcomes]
        require(all(map(self.matroid.is_base, bases)), "a set of the decomposition is no base")
        point = combine(self.matroid.n, list(zip(choice.chances, bases, strict=True)))
        require(point == list(self.x), "the law of the base is no decomposition of x")
        return choice


def mixed_pairs(instance: Instance) -> list[tuple[int, int]]:
    """Every ordered pair of bases if the learner draws by a mixture, and otherwise none."""
    matroid = instance.matroid
    if not is_large(matroid) or isinstance(matroid, Partition):
        return []
    bases = walk_bases(instance)
    limits.at_most(20 * matroid.k * len(bases) ** 2, limits.WORK, "steps of work for the pairs of bases")
    return list(product(bases, bases))


def way_of_drawing(
    instance: Instance, witness: Json, requests: Requests
) -> Callable[[Sequence[fmpq]], Exchanges]:
    """From a point x to its exchanges. The bijections are fixed for the run, so none can depend on i."""
    matroid, pairs = instance.matroid, mixed_pairs(instance)
    listed = zip(pairs, items(witness["bijections"], "bijections", len(pairs)), strict=True)
    bijections = {pair: read_bijection(matroid, *pair, images) for pair, images in listed}
    if bijections:
        return partial(ByMixture, bijections, matroid, requests)
    return partial(InBlocks if is_large(matroid) else ByFlows, matroid, requests)
