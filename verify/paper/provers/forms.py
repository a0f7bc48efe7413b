"""Witnesses for the statements that are linear in f: multilinear, gains and losses."""

from collections.abc import Callable

from flint import fmpq

from verify.kernel import limits
from verify.kernel.numbers.polynomials import HALF
from verify.kernel.numbers.reading import Json
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.definitions import Exchange, dF, tau_on
from verify.kernel.objects.flows import write_exchange
from verify.kernel.objects.forms import Form
from verify.kernel.objects.instance import Instance
from verify.kernel.statements.gains import Lemma, every_rank_goals, goals_up_to
from verify.lemmas.linear.counterexamples import Undecided
from verify.lemmas.linear.settling import settle_all, write_witness
from verify.paper.entry import Prover
from verify.paper.provers.exchange import matrices
from verify.paper.provers.shared import membership


def for_every_f(goals: Callable[[Instance, bool], list[Form]]) -> Prover:
    """The prover that settles each of these goals."""
    return lambda instance, twin: write_witness(settle_all(goals(instance, twin)))


def for_every_rank(lemma: Lemma) -> Prover:
    def prover(instance: Instance, twin: bool) -> Json:
        if isinstance(found := settle_all(every_rank_goals(lemma, twin)), list):
            return write_witness(found)
        for rank in range(1, limits.PROVED_RANK + 1):
            if not isinstance(found := settle_all(goals_up_to(lemma, rank, twin)), list):
                return {**write_witness(found), "rank": rank}
        raise Undecided("conditioning gives no proof, and no rank within the limit gives a counterexample")

    return prover


def theorem_5_3(instance: Instance, twin: bool) -> Json:
    if not twin:
        return matrices(instance, twin)
    return {
        **membership(instance),
        "matrices": [write_exchange(_lopsided(instance, A)) for A in instance.bases()],
    }


def _lopsided(instance: Instance, A: int) -> Exchange:
    """Right column sums, with each column taken from the row whose element is worth most."""
    tau = HALF if instance.tau is None else instance.tau
    worth = {i: dF(tau_on(A), i).at(instance.function)(tau) for i in elements(A)}
    row_of = {j: i for i, j in sorted(instance.matroid.exchanges(A), key=lambda pair: worth[pair[0]])}
    return {(i, j): instance.point[j] for j, i in row_of.items() if instance.point[j] > fmpq(0)}
