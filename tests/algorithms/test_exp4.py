"""Remark 4: the arms of Exp4, the bound that a run reports, and that the running code is Coq's learner."""

import json
from fractions import Fraction
from itertools import combinations
from math import comb

import mpmath
import pytest

import verify
from tests.paper.law_changes import apply
from tests.support import ROOT
from verify.kernel.errors import InputError
from verify.paper.policies import REMARK_4
from verify.paper.provers import replay
from verify.paper.suites.certifying import certify

CHANGES = {
    "no discount": ("loss * discount(arb(probe.tau))", "arb(loss)"),
    "no factor M": ("loss = probe.events * bandit_round", "loss = bandit_round"),
    "q in place of Q": ("(self.setting.gamma * mass)", "(self.setting.gamma * mass / self.matroid.k)"),
    "no even share": ("floor + scale * score", "scale * score"),
    "the old law is kept": ("        self.moves.clear()\n", ""),
    "a policy is spared": ("for policy in policies:", "for policy in policies[1:]:"),
    "coarse scores": ("bit_length() - _EXP4_BITS", "bit_length() - 50"),
}


@pytest.fixture(scope="module")
def replays():
    return [job for job in REMARK_4.builtin_jobs(False) if job.statement == "remark-4-replay"]


@pytest.mark.parametrize(("k", "n"), [(1, 4), (2, 4), (2, 5), (3, 6), (3, 3)])
def test_a_uniform_matroid_has_all_the_arms_that_coq_allows(k, n):
    result = verify.lemma("remark-4", f"U({k},{n})")
    assert result.verdict == "holds"
    assert (Fraction(result.figures["by_pairs"]), result.figures["by_elements"]) == (k * (n - k + 1), n)
    twin = verify.lemma("remark-4-twin", f"U({k},{n})")
    assert twin.verdict == ("holds" if k in (1, n) else "refuted")


def test_the_arms_of_a_graph_are_its_exchanges_and_a_loop_is_none():
    edges = [(0, 1), (0, 2), (0, 3), (1, 2), (2, 3), (1, 1)]
    triangles = [{0, 1, 3}, {1, 2, 4}]
    trees = [set(A) for A in combinations(range(5), 3) if set(A) not in triangles]
    most = max(sum(A - {i} | {j} in trees for i in A for j in range(6)) for A in trees)
    matroid = verify.Matroid(lambda S: any(set(S) <= A for A in trees), len(edges))
    figures = verify.lemma("remark-4", matroid, mixture=[5, 1, 1, 9, 2, 7, 1, 3]).figures
    assert (Fraction(figures["by_pairs"]), figures["by_elements"]) == (most, 5)


def test_without_an_instance_the_remark_runs_the_replays_too(cli, tmp_path):
    run = cli("lemma", "remark-4", "--out", tmp_path / "out")
    assert run.code == 0 and {path.name for path in (tmp_path / "out").iterdir()} == set(REMARK_4.ids)


def test_a_replay_takes_every_branch(replays):
    verdict = certify(replays[0]).verdict
    assert verdict.verdict == "holds" and min(verdict.figures["branches"].values()) > 5


@pytest.mark.parametrize("name", CHANGES)
def test_another_update_gets_no_certificate(monkeypatch, replays, name):
    apply(monkeypatch, "learners", *CHANGES[name])
    monkeypatch.setattr(replay, "require", lambda *_: None)  # The kernel must see it by itself.
    with pytest.raises(InputError, match=r"^round \d+: the law of an exchange is not that of the scores"):
        certify(replays[0])


def bound_in_coq(n, k, bases, T, epsilon, gamma, delta, eta, cap):
    """regret_within of Policies.v, at the D and N of remark_4 by pairs."""
    log = mpmath.log(1 / epsilon)
    mu, N = k * log, k * (n - k + 1)
    tail = 1 - sum(mpmath.exp(-mu) * mu**m / mpmath.factorial(m) for m in range(int(cap)))
    moment = min(2 * log, (1 + mpmath.exp(-2)) / 4)
    each_round = epsilon + gamma + delta * mu + (1 + mu) * tail
    return each_round * T + mpmath.log(bases) / eta + eta * N * (mu + 1) * T / gamma * moment


@pytest.mark.parametrize("options", [[], ["--epsilon", "9/10", "--cap", 1], ["--tuning", "sharp"]])
@pytest.mark.parametrize("loops", [0, 2])
def test_a_run_reports_the_bound_that_coq_proves(cli, write, options, loops):
    bases = [list(B) for B in combinations(range(5), 2)]
    path = write("case.json", json.dumps({"matroid": {"type": "bases", "n": 5 + loops, "bases": bases}}))
    found = cli("run", path, "--rounds", 30, "--learner", "exp4", "--gamma", "1/4", *options, "--json").json
    exact = {key: Fraction(value) for key, value in (found["parameters"] | found["bound"]).items()}
    with mpmath.workdps(50):
        given = {key: mpmath.mpf(value.numerator) / value.denominator for key, value in exact.items()}
        lower, upper = given.pop("lower"), given.pop("upper")
        assert lower <= bound_in_coq(5, 2, comb(5, 2), 30, **given) <= upper < lower + 1e-20
    assert found["statement"] == "run" and any("Remark 4" in text for text in found["assumptions"])


def test_a_fixed_base_and_a_released_trace_keep_the_trivial_bound(cli):
    run = cli("run", "switching", "--rounds", 10, "--learner", "exp4")
    assert "trivial bound" in run.out and "6.3212" in run.out and "Remark 4" not in run.out
    old = cli("check", ROOT / "tests" / "released" / "format-1" / "run" / "plays.json")
    assert old.code == 0 and "Remark 4" not in old.out
