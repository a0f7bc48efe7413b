"""The main job counts the real learner's oracle calls, and a wasteful learner fails it."""

import re

import pytest
import sympy

from tests.support import mask
from verify import Learner, Matroid
from verify.algorithms.exchanges import transport
from verify.algorithms.exchanges.projection import Projector
from verify.algorithms.exchanges.replacements import ByOracle
from verify.formal import sources
from verify.kernel.errors import Rejected
from verify.kernel.learners.calls import allowed_calls
from verify.kernel.numbers.reading import parse_json
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.rewards import Rewards
from verify.paper.index import BY_ID
from verify.paper.suites.certifying import certify

JOBS = {
    job.name: job for job in BY_ID["alg:balanced-bandit"].builtin_jobs(full=False) if job.method == "calls"
}


def wasteful(monkeypatch, owner, name, oracle_of, calls):
    original = getattr(owner, name)

    def asking(first, *arguments):
        for _ in range(calls):
            oracle_of(first).independent(0)
        return original(first, *arguments)

    monkeypatch.setattr(owner, name, asking)


@pytest.mark.parametrize(
    ("case", "fault", "what"),
    [
        ("prism", (transport, "exchange_graph", lambda matroid: matroid, 250), "^Q took"),
        ("prism", (ByOracle, "first", lambda graph: graph.matroid, 1441), "the walk of round"),
        ("U12", (Projector, "project", lambda projector: projector.body.matroid, 3073), "the projection of"),
    ],
)
@pytest.mark.long
def test_a_learner_that_asks_too_often_gets_no_certificate(monkeypatch, case, fault, what):
    assert certify(JOBS[case]).verdict.verdict == "holds"
    wasteful(monkeypatch, *fault)
    with pytest.raises(Rejected, match=what):
        certify(JOBS[case])


def test_the_twin_is_refuted():
    twin = JOBS["Petersen"]
    assert twin.statement.endswith("-twin") and certify(twin).verdict.verdict == "refuted"


def test_the_counts_are_those_that_a_callers_own_oracle_sees():
    job = JOBS["prism"]
    instance, witness = Instance(job.data), parse_json(certify(job).text)["witness"]
    oracle = Matroid(lambda S: instance.matroid.independent(mask(S)), instance.matroid.n)
    settings = {key: job.data[key] for key in ("seed", "epsilon", "gamma", "delta", "eta", "cap")}
    learner, (f,) = Learner(oracle, job.data["rounds"], **settings), Rewards(instance).functions
    seen = []
    for _ in witness["rounds"]:
        before, played = oracle.oracle_calls, learner.select()
        between = oracle.oracle_calls
        learner.update(str(f.value(mask(played))))
        seen.append([between - before, oracle.oracle_calls - between])
    assert seen[1:] == witness["rounds"][1:] and max(map(min, seen)) > 0


def test_the_kernels_bounds_are_the_polynomials_that_coq_proves():
    def stated(pattern):
        (text,) = set(re.findall(pattern, " ".join(sources.read("Oracle.v").split())))
        return sympy.sympify(text.replace("INR ", "").replace("^", "**"))

    def of(program):
        return stated(rf"within \(find_{program} U P\) (n|\([^()]*\))")

    loops = stated(r"within p (\w+) & forall M \(u : U\)")
    a_round = stated(r"INR L \* calls \(find_Q V P\) \+ calls \(find_projection V P\) <= ([^&]*)&")
    in_coq = loops + of("base") + of("center"), of("Q"), of("projection"), a_round
    in_kernel = allowed_calls(*sympy.symbols("n k L"))
    assert [sympy.expand(ours - theirs) for ours, theirs in zip(in_kernel, in_coq, strict=True)] == [0] * 4
