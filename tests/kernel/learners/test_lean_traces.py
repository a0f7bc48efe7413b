"""Forged steps of a lean trace."""

import gzip
import json

import pytest
from flint import fmpq

from tests.kernel.forging import REJECTED, RELEASED, released, verdict
from tests.kernel.learners.test_traces import trace
from verify.kernel.certificates.judge import judge

FOLDER = RELEASED / "alg-balanced-bandit"


def lines_of(method):
    return list(map(json.loads, gzip.decompress((FOLDER / f"{method}.jsonl.gz").read_bytes()).splitlines()))


def _toggled(line, term, toggled):
    line["changes"][term][1] = sorted(set(line["changes"][term][1]) ^ toggled)


def _shifted(line, amounts):
    for term, amount in zip(line["changes"], amounts, strict=False):
        term[0] = str(fmpq(term[0]) + fmpq(amount, 10**50))


FORGERIES = {
    "no terms": lambda line: line.pop("changes"),
    "no chain": lambda line: line.pop("chain"),
    "a term left out": lambda line: line["changes"].pop(),
    "too much in all": lambda line: _shifted(line, [1]),
    "a share moved to another base": lambda line: _shifted(line, [1, *[0] * (len(line["changes"]) - 2), -1]),
    "a loop in the last base": lambda line: _toggled(line, -1, {10}),
    "another element in every base": lambda line: _toggled(line, 0, {0, 3}),
    "whole bases": lambda line: line.update(decomposition=line.pop("changes")),
    "unread weights": lambda line: line.update(weights=["1"] * 11),
    "a layer split": lambda line: line["chain"].append([max(line["chain"], key=len).pop()]),
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_a_forged_step_is_rejected(tmp_path, forgery):
    lines, (*check, _) = lines_of("lean"), released("alg-balanced-bandit/lean")
    assert verdict(*check, *trace(tmp_path, *lines)) == "holds"
    FORGERIES[forgery]([line for line in lines if "chain" in line][-1])
    assert verdict(*check, *trace(tmp_path, *lines)) == REJECTED


def test_a_round_without_a_loss_has_no_step(tmp_path):
    lines, (*check, _) = lines_of("lean"), released("alg-balanced-bandit/lean")
    idle = {"set": [], "reward": "0", "events": 1, "before": [0, 1, 2], "exchange": [0, 0], "tau": "3/4"}
    for extra, expected in (({}, "holds"), ({"changes": []}, REJECTED), ({"chain": []}, REJECTED)):
        last = {"t": len(lines), **idle, "coin": 0, **extra}
        assert verdict(*check, *trace(tmp_path, *lines[:-1], last)) == expected


def test_a_lean_trace_shows_what_the_full_one_does_and_neither_passes_for_the_other(tmp_path):
    statement, _, data, witness = released("alg-balanced-bandit/run")
    lean = trace(tmp_path, *({k: v for k, v in line.items() if k != "weights"} for line in lines_of("run")))
    assert judge(statement, "lean", data, *lean) == judge(statement, "run", data, witness, FOLDER)
    assert (
        verdict(statement, "run", data, *lean)
        == verdict(statement, "lean", data, witness, FOLDER)
        == REJECTED
    )
