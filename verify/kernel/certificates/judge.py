"""Runs one check on one instance and witness."""

from pathlib import Path

from verify.kernel.certificates.checks import Outcome
from verify.kernel.certificates.kinds import find_check
from verify.kernel.numbers.balls import precisely
from verify.kernel.numbers.reading import fields
from verify.kernel.objects.instance import Instance
from verify.kernel.verdicts import UNDECIDED


def judge(statement: str, method: str, data: object, witness: object, folder: Path | None = None) -> Outcome:
    check = find_check(statement, method)
    instance = Instance(fields(data, check.instance_keys, "instance"), folder)
    hints = fields(witness, check.witness_keys, "witness")
    outcome = precisely(  # A proof has no balls, so more precision would not help it.
        lambda: check.run(instance, hints, check.twin),
        lambda found: found.verdict != UNDECIDED or check.grade == "proved",
    )
    if "matroid" not in instance.data:
        return outcome
    matroid = instance.matroid
    return outcome._replace(
        assumptions=outcome.assumptions + matroid.assumptions, size=(matroid.n, matroid.k)
    )
