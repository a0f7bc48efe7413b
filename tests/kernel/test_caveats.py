"""A scope says what was not checked, and only where that is so."""

import pytest

from verify.kernel.objects.instance import Instance
from verify.kernel.statements.census import Tally, conclude
from verify.paper.learner_settings import run_job
from verify.paper.suites.certifying import certify


def test_a_census_keeps_the_caveats_of_its_statement_and_its_own_size():
    outcome = conclude("3.3", "census", Instance({"elements": 1}), [Tally(1, 2, 2)])
    assert outcome.scope.endswith("four statistics H; the sides compared to 1e-25")
    assert "no two isomorphic up to 1 elements" in outcome.assumptions[0]


@pytest.mark.parametrize(
    ("learner", "options"), [("balanced", {"gamma": "1/2"}), ("exp4", {"gamma": "1/2"}), ("balanced", {})]
)
def test_only_a_run_of_exp4_has_unchecked_updates(learner, options):
    job, _ = run_job({"matroid": {"type": "uniform", "n": 3, "rank": 1}, **options}, "test", 3, 1, learner)
    assert ("updates are not checked" in certify(job).verdict.scope) == (learner == "exp4")
