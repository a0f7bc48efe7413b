"""Faults put into the code of a round are caught by enumerating it."""

import inspect
import json
import types

import pytest

from tests.support import issued
from verify.algorithms.learning import bandit_round, learners
from verify.kernel.errors import Rejected
from verify.kernel.objects.instance import Instance
from verify.kernel.statements.estimator import Round, biased_places
from verify.paper.provers.estimator import enumerated_laws, learner_at

DATA = {"matroid": "U(2,4)", "point": ["1/5", "2/5", "3/5", "4/5"], "cap": 2}
FAULTS = {
    "no factor M": ("probe.events * statistic", "statistic"),
    "no 1/γ": ("setting.gamma * x[probe.j]", "x[probe.j]"),
    "1/x_i in place of 1/x_j": ("x[probe.j]", "x[probe.i]"),
    "R drawn from τA": ("elements(A & ~(1 << i))", "elements(A)"),
    "the base after the event": ("setting.start, J - 1)", "setting.start, J)"),
    "the base after the event, for R": ("i, j, _ = rule", "i, j, A = rule"),
    "a biased coin": ("chance.coin(HALF)", "chance.coin(fmpq(2, 5))"),
    "always the first event": ("1 + chance.uniform(M)", "1"),
    "the time of another event": ("setting.clock, J, M)", "setting.clock, 1, M)"),
    "no cap": ("setting.cap < M or ", ""),
}


@pytest.fixture(params=FAULTS)
def faulty(request, monkeypatch):
    source, (right, wrong) = inspect.getsource(bandit_round), FAULTS[request.param]
    assert source.count(right) == 1
    module = types.ModuleType("faulty_round")
    exec(source.replace(right, wrong), module.__dict__)
    return lambda: monkeypatch.setattr(learners, "bandit_round", module)


@pytest.mark.parametrize("statement", ["5.4", "5.6"])
def test_a_faulty_round_gets_no_certificate(faulty, statement):
    faulty()
    with pytest.raises(Rejected, match="not that of Algorithm 2"):
        issued(statement, "exact", **DATA)


def test_each_fault_also_biases_the_estimate(faulty):
    honest = issued("5.6", "exact", **DATA)
    document = json.loads(honest.text)
    instance = Instance(document["instance"])
    paper = Round(instance, document["witness"])

    def biased():
        return list(biased_places(paper, enumerated_laws(learner_at(instance), paper.cap)))

    assert honest.verdict.verdict == "holds" and not biased()
    faulty()
    assert biased()


def test_finding_3_has_the_values_of_its_text():
    data = {
        "matroid": "U(1,2)",
        "function": {"type": "modular", "weights": ["1/2", "1/4"]},
        "point": ["1/2", "1/2"],
    }
    written, repaired = (issued(name, "exact", **data).verdict for name in ("finding-3", "finding-3-repair"))
    assert (written.verdict, written.figures["mean"], written.figures["loss"]) == (
        "refuted",
        ["0", "3/2"],
        ["1/2", "3/4"],
    )
    assert (repaired.verdict, repaired.figures["mean"]) == ("holds", ["1/2", "3/4"])
