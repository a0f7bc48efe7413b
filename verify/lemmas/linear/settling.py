"""Settles a list of goals, and writes the witness."""

from collections.abc import Callable, Sequence

from verify.kernel.methods.multipliers import GIVEN
from verify.kernel.numbers.reading import Json, texts
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.forms import Form
from verify.kernel.objects.functions import HYPOTHESES
from verify.lemmas.linear.counterexamples import Counterexample, Undecided, simple_counterexample
from verify.lemmas.linear.telescoping import Rows, telescope

# A proof of each goal, or the number of one goal and a counterexample to it.
Settled = list[list[Rows]] | tuple[int, Counterexample]


def write_proof(branches: Sequence[Rows]) -> list[list[list[object]]]:
    return [
        [
            [
                fact.kind,
                fact.S if fact.kind == GIVEN else elements(fact.S),
                list(fact.added),
                texts(rows[fact].coeffs()),
            ]
            for fact in sorted(rows)
        ]
        for rows in branches
    ]


def write_witness(settled: Settled) -> Json:
    if isinstance(settled, list):
        return {"proofs": list(map(write_proof, settled))}
    index, (t, values) = settled
    return {"goal": index, "counterexample": {"t": str(t), "values": texts(values)}}


def _without_a_solver(goal: Form) -> list[Rows] | Counterexample:
    """These two searches settle every statement of the paper, and every twin."""
    if goal.is_zero():
        return [{}]
    if (rows := telescope(goal, HYPOTHESES)) is not None:
        return [rows]
    if found := simple_counterexample(goal, goal.support().bit_length()):
        return found
    raise Undecided("telescoping gives no proof, and no simple function is a counterexample")


def settle_all(
    forms: Sequence[Form], settle: Callable[[Form], list[Rows] | Counterexample] = _without_a_solver
) -> Settled:
    proofs = []
    for index, form in enumerate(forms):
        found = settle(form)
        if isinstance(found, Counterexample):
            return index, found
        proofs.append(found)
    return proofs
