"""All the entries, in the paper's order, and the way from a statement's id to its entry."""

import re

from verify.jobs.job import Job
from verify.kernel.certificates.kinds import find_check
from verify.kernel.numbers.reading import Json, fields, one_of
from verify.kernel.objects.instance import Instance
from verify.kernel.verdicts import HOLDS, REFUTED
from verify.paper import (
    descent,
    epochs,
    estimator,
    exchange,
    gains,
    losses,
    multilinear,
    policies,
    regret,
    run,
    sampling,
    walk,
)
from verify.paper.entry import ENTRIES, Entry, Finding, Plan, Statement

# Importing a module enters its entries.
_ENTERED = (
    descent,
    epochs,
    estimator,
    exchange,
    gains,
    losses,
    multilinear,
    policies,
    regret,
    run,
    sampling,
    walk,
)


def _place(statement: Statement) -> tuple[int, str, int]:
    if statement.unnumbered:
        return statement.unnumbered[0], "", 0
    section, number = statement.id.split(".")
    return 0, section, int(number)


STATEMENTS = sorted((entry for entry in ENTRIES if isinstance(entry, Statement)), key=_place)
FINDINGS = sorted((entry for entry in ENTRIES if isinstance(entry, Finding)), key=lambda entry: entry.id)
BY_ID = {statement.id: statement for statement in STATEMENTS}
TWIN_IDS = [statement.false_id for statement in STATEMENTS]
FINDING_IDS = [name for finding in FINDINGS for name in (finding.ids if finding.repair else [finding.id])]
PART_IDS = [name for finding in FINDINGS for name in finding.ids if name not in FINDING_IDS]
ALL_IDS = [*BY_ID, *TWIN_IDS, *FINDING_IDS, *PART_IDS]
IN_COQ: list[Statement | Finding] = [*(s for s in STATEMENTS if s.coq), *(f for f in FINDINGS if f.coq)]
PROPOSITIONS = [name for entry in IN_COQ for name in entry.propositions]

_OWNERS = {name: entry for entry in ENTRIES for name in (entry.true_id, entry.false_id)}


def entry_of(statement: str) -> Entry:
    """The entry of a statement, of its twin, or of either side of a finding."""
    return _OWNERS[statement]


def expected_verdict(statement: str) -> str:
    return HOLDS if statement == entry_of(statement).true_id else REFUTED


def resolve(text: str) -> str:
    """The id for a number, a label of the paper, or a name such as "Lemma 2.1" or "Finding 3"."""
    known = {name.lower(): name for name in ALL_IDS}
    for statement in STATEMENTS:
        for alias in (statement.label, statement.name):
            known[alias.lower().replace(" ", "-")] = statement.id
    return known[one_of(re.sub(r"\s+", "-", text.strip().lower()), known, "statement")]


def find_witness(statement: str, method: str, data: Json) -> Json:
    check = find_check(statement, method)
    instance = Instance(fields(data, check.instance_keys, "instance"))
    return entry_of(statement).provers[method](instance, check.twin)


def completed(statement: str, method: str, data: Json, name: str, *also: str) -> tuple[Job, list[str]]:
    return entry_of(statement).defaults.completed(Job(statement, method, data, name), *also)


def lemma_jobs(statement: str, data: Json, name: str) -> Plan:
    return entry_of(statement).plan(statement, data, name)


def builtin_jobs(full: bool = False) -> list[Job]:
    """The jobs of `verify paper`."""
    return [job for entry in (*STATEMENTS, *FINDINGS) for job in entry.builtin_jobs(full)]
