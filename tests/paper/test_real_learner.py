"""Faults in the learner and its sampler make the main job fail."""

import inspect
import textwrap
from itertools import pairwise

import mpmath
import pytest
from flint import ctx

from tests.support import real
from verify.algorithms.exchanges.replacements import ByOracle, ByPivots, Tableau
from verify.algorithms.learning.chance import Clock, Sampler
from verify.algorithms.learning.direct_rules import BlockRule, MixtureRule
from verify.algorithms.learning.iterate import Iterate
from verify.algorithms.learning.walk import BalancedMoves
from verify.kernel.errors import InputError
from verify.kernel.learners.learner import trials
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.polytope import scaled
from verify.paper.index import builtin_jobs
from verify.paper.suites import paper
from verify.paper.suites.certifying import certify

_draws, _clock, _arrive = Sampler._ordered_draws, Clock.__init__, Iterate._arrive


def _unaimed(iterate, x, terms):
    if not hasattr(iterate, "x"):
        _arrive(iterate, x, terms)
    iterate.x = x


def _stale(moves, x):
    moves._demands, moves._unit = scaled(x)


FAULTS = {
    "the walk ignores the learned x": (Iterate, "_arrive", _unaimed),
    "the walk keeps its old lotteries": (BalancedMoves, "aim_at", _stale),
    "the probed event is always the first": (Sampler, "uniform", lambda self, count: self.bits(64) * 0),
    "τ is always the earliest time": (Sampler, "_ordered_draws", lambda self, M: _draws(self, M)[:1] * M),
    "a coin has 53 bits": (Sampler, "coin", lambda self, p: self.bits(53) * p.q < int(p.p) << 53),
    "the clock runs fast": (Clock, "__init__", lambda self, k, epsilon: _clock(self, k + 1, epsilon)),
}


@pytest.fixture(scope="module")
def own_jobs():
    """The jobs that run the learner itself, and the least of the census that the command needs."""
    jobs = [job for job in builtin_jobs() if job.method in ("learner", "draws")]
    jobs = [job for job in jobs if not job.name.startswith("direct-")]
    census = next(job for job in builtin_jobs() if job.method == "sliced")
    return [*jobs, census._replace(data={"elements": 1})]


@pytest.mark.parametrize("fault", [None, *FAULTS])
def test_a_faulty_learner_fails_the_main_job(cli, monkeypatch, own_jobs, fault):
    monkeypatch.setattr(paper, "builtin_jobs", lambda full: own_jobs)
    if fault:
        monkeypatch.setattr(*FAULTS[fault])
    run = cli("paper", "--jobs", 1, "--json")
    rejected = {r["statement"] for r in run.json["statements"] if r["verdict"] == "rejected"}
    assert bool(rejected) == bool(fault) and rejected <= {"A.1", "alg:balanced-bandit"}
    assert run.code == 1


DIRECT_FAULTS = [
    ("partition", BlockRule._exchange, "chance.coin(self._x[i])", "chance.coin(self._x[i] / 2)"),
    ("partition", BlockRule._exchange, "insort(places, self._place[j])", "places.insert(0, self._place[j])"),
    ("partition", BlockRule.walk, "range(events)", "range(min(events, 1))"),
    ("graphic", Iterate._arrive, " + self._floor", ""),
    ("graphic", MixtureRule.walk, "range(events)", "range(min(events, 1))"),
    ("graphic", MixtureRule._exchange, "chance.uniform(len(members))", "chance.uniform(len(members) - 1)"),
    ("binary", ByPivots.swapped, "row ^ pivot", "(row | pivot) ^ entering"),
    ("prime", Tableau.pivoted, "column[r, 0] -= self.determinant", "column *= 0"),
    ("oracle", ByOracle._still_known, "(asked & apart, yes & apart)", "(asked, yes)"),
    ("rank-1", Sampler.choose_except, "ticket = further", "pass"),
]


@pytest.mark.parametrize(("case", "method", "right", "wrong"), DIRECT_FAULTS)
def test_a_faulty_direct_rule_gets_no_certificate(monkeypatch, case, method, right, wrong):
    source, compiled = textwrap.dedent(inspect.getsource(method)), {}
    assert source.count(right) == 1
    exec(source.replace(right, wrong), method.__globals__, compiled)
    monkeypatch.setattr(method, "__code__", compiled[method.__name__].__code__)
    stems = f"learner-direct-{case}", f"draws-{case}"
    (job,) = (
        job for job in builtin_jobs() if job.stem in stems and job.statement in ("alg:balanced-bandit", "A.1")
    )
    with pytest.raises(InputError):
        certify(job)


@pytest.mark.long
def test_one_fault_is_enough_to_fail_the_whole_main_job(cli, monkeypatch):
    """Above, the missing jobs would give the exit code 1 by themselves."""
    monkeypatch.setattr(*FAULTS["the walk ignores the learned x"])
    run = cli("paper", "--jobs", 1, "--json")
    verdicts = {r["statement"]: r["verdict"] for r in run.json["statements"]}
    assert run.code == 1 and verdicts["alg:balanced-bandit"] == "rejected"
    assert "not checked" not in verdicts.values()


def test_the_trials_of_the_count_stand_on_both_sides_of_each_step_of_the_poisson_law():
    with ctx.workprec(192), mpmath.workdps(60):
        counts = [t for t in trials(Instance({"rank": 3, "epsilon": "1/5"})) if t.draw == "event_count"]
        mu = 3 * mpmath.log(5)
        for trial in counts:
            below, up_to = (
                mpmath.gammainc(m, mu, regularized=True) if m else 0
                for m in (trial.expected, trial.expected + 1)
            )
            assert below <= real(trial.words[0]) / 2**64 < up_to
    steps = [b.words[0] - a.words[0] for a, b in pairwise(counts) if a.expected != b.expected]
    assert len(steps) > 30 and set(steps[:30]) == {2}
