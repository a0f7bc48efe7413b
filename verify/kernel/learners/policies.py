"""Remark 4: how many arms Exp4 has, and that the running learner is the one of formal/Policies.v."""

from collections.abc import Callable, Sequence
from itertools import product

from flint import arb, fmpq

from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.errors import require
from verify.kernel.learners.learner import WORDS
from verify.kernel.learners.replay import Algorithm2, replayed
from verify.kernel.learners.replayed_exchanges import Exchanges
from verify.kernel.learners.requests import Choice, Requests
from verify.kernel.learners.run import KEYS
from verify.kernel.numbers.balls import ball_sum, discount
from verify.kernel.numbers.reading import Json, items, number
from verify.kernel.numbers.sets import counted, elements, mask_of, swap, total
from verify.kernel.objects.definitions import z
from verify.kernel.objects.flows import Bijection, feasible, mixture, read_bijection
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.matroids import Matroid
from verify.kernel.objects.rules import walk_bases
from verify.kernel.statements.bound import below
from verify.kernel.statements.exchange import per_base, read_mixture
from verify.kernel.verdicts import verdict_of

# Whether a probe of (i, j) is charged to the policy with this bijection.
Charge = Callable[[Bijection, int, int], bool]


def by_pairs(h: Bijection, i: int, j: int) -> bool:
    return h[i] == j


def by_elements(h: Bijection, i: int, j: int) -> bool:
    return j in h.values()


def _read_policies(matroid: Matroid, A: int, listed: object) -> list[Bijection]:
    """A Brualdi bijection from A onto each base."""
    onto = zip(matroid.bases, items(listed, "bijections", len(matroid.bases)), strict=True)
    return [read_bijection(matroid, A, O, images) for O, images in onto]


def _second_moment(W: Sequence[fmpq], policies: Sequence[Bijection], charge: Charge) -> fmpq:
    """k·E Σ W(O)·ℓ(O)² for one probe of value 1. A charged policy has ℓ = 1/(the weight of all such)."""
    moment = fmpq(0)
    for (i, j), mass in mixture(W, policies).items():
        charged = [share for share, h in zip(W, policies, strict=True) if charge(h, i, j)]
        loss = 1 / total(charged)
        moment += mass * total(share * loss**2 for share in charged)
    return moment


@checks("remark-4", "exact", "matroid mixture base?", "bijections")
def arms(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """The moment is n by elements, and the number of feasible exchanges by pairs. The twin says at most n."""
    matroid, W = instance.matroid, read_mixture(instance)
    n, k, true, most = len(matroid.nonloops), matroid.k, True, fmpq(0)
    for A, listed in per_base(instance, witness, "bijections", k * len(W)):
        policies = _read_policies(matroid, A, listed)
        exchanges = sum(feasible(matroid, A, i, j) for i, j in product(elements(A), matroid.nonloops))
        moment = _second_moment(W, policies, by_pairs)
        true = true and _second_moment(W, policies, by_elements) == n and moment == exchanges
        most = max(most, moment)
    verdict = verdict_of(true and most <= (n if twin else k * (n - k + 1)))
    words = f"one mixture of {counted(len(W), 'policy', 'policies')}", "the second moment of one probe"
    figures = {"by_pairs": str(most), "by_elements": n}
    return Outcome(verdict, instance.scope("base", *words, loopless=True), figures)


class ByPolicies(Exchanges):
    """Exp4's scores, without rounding. The learner's chance of each exchange must be within 2⁻⁶⁴."""

    def __init__(self, instance: Instance, witness: Json, requests: Requests, charge: Charge) -> None:
        self.requests, self._charge, self._k = requests, charge, instance.matroid.k
        self._delta, self._eta = instance.fraction("delta"), instance.positive("eta")
        bases = walk_bases(instance)
        at_bases = zip(bases, items(witness["bijections"], "bijections", len(bases)), strict=True)
        self._policies = {A: _read_policies(instance.matroid, A, listed) for A, listed in at_bases}
        self._rescore([arb(1)] * len(bases))

    def _rescore(self, scores: list[arb]) -> None:
        whole = ball_sum(scores)
        self._scores = scores
        self._W = [(1 - self._delta) * score / whole + self._delta / len(scores) for score in scores]

    def _weight(self, A: int, i: int, j: int, charge: Charge) -> arb:
        return ball_sum(w for w, h in zip(self._W, self._policies[A], strict=True) if charge(h, i, j))

    def draw(self, A: int) -> tuple[int, int]:
        choice = Choice(self.requests.next_law())
        pairs = list(dict.fromkeys(pair for h in self._policies[A] for pair in h.items()))
        moves = [[i, j, swap(A, i, j)] for i, j in pairs]
        require(choice.outcomes == moves, "the exchanges are not those of the policies, in their order")
        for (i, j), chance in zip(pairs, choice.chances, strict=True):
            miss = self._weight(A, i, j, by_pairs) / self._k - chance
            require(below(abs(miss), arb(fmpq(1, WORDS))), "the law of an exchange is not that of the scores")
        return pairs[self.requests.choose(choice)]

    def learn(self, A: int, i: int, j: int, value: arb) -> None:
        factor = (-self._eta * value / self._weight(A, i, j, self._charge)).exp()
        scored = zip(self._scores, self._policies[A], strict=True)
        self._rescore([score * factor if self._charge(h, i, j) else score for score, h in scored])


class Exp4(Algorithm2):
    """The rounds of Algorithm 2, with the scores of exp4_Q by pairs. The twin charges by elements."""

    LEARNER = "exp4"
    UPDATES = "each set right, and each exchange's chance within 2⁻⁶⁴ of what the exact scores give"
    exchanges: ByPolicies

    def __init__(self, instance: Instance, witness: Json, twin: bool) -> None:
        self._charge = by_elements if twin else by_pairs
        super().__init__(instance, witness, False)

    def first_exchanges(self, instance: Instance, witness: Json) -> Exchanges:
        return ByPolicies(instance, witness, self.requests, self._charge)

    def round(self, t: int, line: Json) -> None:
        super().round(t, line)
        if "tau" in line:
            Z, tau = z(line["coin"], number(line["reward"], "reward")), number(line["tau"], "tau")
            A, (i, j) = mask_of(line["before"]), line["exchange"]
            self.exchanges.learn(A, i, j, discount(arb(tau)) * (line["events"] * Z / self.gamma))
            self.branches["probe without a loss" if Z == 0 else "step"] += 1

    def end_round(self, t: int, probed: bool, stepped: bool) -> None:
        """No line of Exp4 holds a step, so `round` counts those branches."""


@checks("remark-4-replay", "replay", KEYS, "trace bijections", grade="enclosed")
def replay_of_exp4(instance: Instance, witness: Json, twin: bool) -> Outcome:
    return replayed(Exp4, instance, witness, twin)
