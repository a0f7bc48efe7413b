"""A learner whose law is wrong in some rounds only gets no certificate, and Remark 3 then does not hold."""

import pytest

import verify
from tests.paper.law_changes import CHANGES, apply
from verify.kernel.errors import InputError
from verify.kernel.learners.replay import Epochs
from verify.paper.epochs import REMARK_3
from verify.paper.index import builtin_jobs, expected_verdict
from verify.paper.provers import replay
from verify.paper.suites.certifying import certify


@pytest.fixture(scope="module")
def jobs():
    """The shortest first."""
    own = (j for j in builtin_jobs() if j.method == "replay" and expected_verdict(j.statement) == "holds")
    return sorted(own, key=lambda job: job.data["rounds"])


def test_each_learner_has_a_run_through_every_branch_and_one_for_each_way_of_drawing(jobs):
    for learner in ("balanced", "epoch"):
        found = {job.name: certify(job).verdict for job in jobs if job.data["learner"] == learner}
        assert {verdict.verdict for verdict in found.values()} == {"holds"}
        assert min(found["U24"].figures["branches"].values()) > 20 and "every branch" in found["U24"].scope
        assert all(found[f"direct-{way}"].figures["branches"]["step"] > 5 for way in ("partition", "graphic"))


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_of_law_gets_no_certificate(monkeypatch, jobs, name):
    apply(monkeypatch, *CHANGES[name])
    if CHANGES[name][0] not in ("batches", "epoch_snapshots"):  # The kernel must see the others by itself.
        monkeypatch.setattr(replay, "require", lambda *_: None)
    which = name.partition(":")[0]
    for learner in ("balanced", "epoch") if which == "both" else [which]:
        with pytest.raises(InputError, match=r"^round \d+|batch"):
            list(map(certify, (job for job in jobs if job.data["learner"] == learner)))


def test_the_remark_runs_every_check_that_it_rests_on(cli, tmp_path):
    run = cli("lemma", "remark-3", "--out", tmp_path / "out")
    assert run.code == 0 and {path.name for path in (tmp_path / "out").iterdir()} == set(REMARK_3.ids)
    assert f"certificates: {tmp_path / 'out'}\n" in run.out and "remark-3-run, remark-3-replay" in run.out


@pytest.fixture
def fewer_jobs(monkeypatch):
    """The smallest job of each check and twin."""
    by_size = sorted(REMARK_3.builtin_jobs(False), key=lambda job: -job.data.get("rounds", 0))
    smallest = list({job.statement: job for job in by_size}.values())
    monkeypatch.setattr(type(REMARK_3), "builtin_jobs", lambda self, full: smallest)


def test_the_kernel_names_every_part_of_the_remark_as_a_premise(fewer_jobs):
    (own,) = (job for job in REMARK_3.builtin_jobs(False) if job.statement == REMARK_3.id)
    assert certify(own).verdict.uses == tuple(part.id for part in REMARK_3.parts)


def test_the_remark_is_rejected_with_a_faulty_learner(cli, monkeypatch, fewer_jobs):
    apply(monkeypatch, *CHANGES["epoch: the trajectory is kept if there was no loss"])
    run = cli("lemma", "remark-3", "--json")
    assert (run.code, run.json["verdict"]) == (1, "rejected") and "remark-3-replay" in run.json["scope"]


def test_the_remark_is_undecided_if_a_twin_stands(monkeypatch, fewer_jobs):
    usual = Epochs.__init__
    monkeypatch.setattr(Epochs, "__init__", lambda self, *given: usual(self, *given[:2], False))
    result = verify.lemma("remark-3")
    assert (result.verdict, result.scope) == ("undecided", "remark-3-replay-twin: holds")
