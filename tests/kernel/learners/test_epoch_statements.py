"""Each statement on the epoch learner is decided in every epoch, at every base and for every element."""

import gzip
import json

import pytest
from flint import arb, ctx, fmpq, fmpq_poly

from tests.kernel.forging import REJECTED, RELEASED, honest, modular, released, spoil, spy, verdict
from verify.jobs.issuing import Job
from verify.kernel.certificates.judge import judge
from verify.kernel.learners import epoch_round
from verify.kernel.learners.epoch_round import Epoch
from verify.kernel.objects.forms import constant
from verify.kernel.statements.estimator import Query
from verify.paper.index import find_witness
from verify.paper.suites.certifying import certify

WITH_A_LOOP = {"type": "bases", "n": 3, "bases": [[0], [1]]}
ENDS = pytest.mark.parametrize("end", [0, -1])


def laws(part):
    return *released(f"remark-3-{part}/learner"), RELEASED / f"remark-3-{part}"


def stretches(part):
    return sum(len(epoch["laws"]) for epoch in laws(part)[3]["epochs"])


@ENDS
@pytest.mark.parametrize(
    "change",
    [
        lambda law: {Query(0b111): fmpq_poly([1])},
        lambda law: {Query(0b111): fmpq_poly()} | law,
        lambda law: law | {Query(0b111): fmpq_poly()},
        lambda law: law | {Query(0): fmpq_poly([0, 1])},
    ],
)
def test_a_dependent_set_or_a_wrong_total_at_any_base_refutes(monkeypatch, end, change):
    count = stretches("feasible")  # Each law is built once to compare it, and once to decide.
    spoil(monkeypatch, Epoch, "law", change, range(count, 2 * count)[end])
    assert verdict(*laws("feasible")) == "refuted"


def test_even_the_least_set_that_is_played_must_be_independent(monkeypatch):
    original = Epoch.law
    monkeypatch.setattr(
        Epoch, "law", lambda *given, **twin: {Query(0b111): fmpq_poly([1])} if twin else original(*given)
    )
    assert judge(*laws("feasible")).figures["dependent"] == [[0, 1, 2]]


@ENDS
def test_a_bias_at_any_base_and_element_refutes(monkeypatch, end):
    spoil(
        monkeypatch,
        epoch_round,
        "ell",
        lambda loss: loss + constant(1),
        range(3 * stretches("unbiased"))[end],
    )
    assert verdict(*laws("unbiased")) == "refuted"


@ENDS
@pytest.mark.parametrize("found", [(False, 0), (True, 61)])
def test_too_large_a_moment_in_any_epoch_refutes(monkeypatch, end, found):
    spoil(monkeypatch, Epoch, "moments", lambda _: (found[0], arb(found[1])), range(3)[end])
    assert verdict(*laws("moment")) == "refuted"


@pytest.mark.parametrize(
    ("name", "value", "true"),
    [("mean_square", "18", True), ("mean_square", "1801/100", False)]  # 2nk/γ = 2·3·2/(2/3).
    + [("mean_estimate", mean, "/" not in mean) for mean in ("-1/100", "0", "1", "101/100")],
)
def test_the_bounds_on_one_round_are_sharp(monkeypatch, name, value, true):
    calls = spy(monkeypatch, Epoch, "moments")
    judge(*laws("moment"))
    stand_in = fmpq_poly([fmpq(value)]) if name == "mean_square" else constant(fmpq(value))
    monkeypatch.setattr(epoch_round, name, lambda *_: stand_in)
    with ctx.workprec(192):
        assert Epoch.moments(*calls[0])[0] == true


def test_the_moment_is_bounded_for_each_reward_function_and_a_last_short_epoch():
    statement, method, data, *_ = laws("moment")
    data |= {"matroid": WITH_A_LOOP, "base": [0], "epoch": 3, "rounds": 10, "gamma": "9/10"}
    data["rewards"] = [modular("1/4", "1/2", 0), modular("1/2", "1/8", 0)]
    found = certify(Job(statement, method, data, "test")).verdict
    assert len(found.figures["moments"]) == 2 * 4 and "in each of 4 epochs" in found.scope
    assert "the loops {2} deleted" in found.scope


def test_a_run_must_have_the_laws_of_just_its_epochs():
    *rest, witness, folder = laws("feasible")
    for epochs in (witness["epochs"][:-1], witness["epochs"] * 2):
        assert verdict(*rest, witness | {"epochs": epochs}, folder) == REJECTED


def test_events_at_one_time_leave_no_stretch_between_them(tmp_path):
    *rest, witness, folder = laws("feasible")
    lines = list(map(json.loads, gzip.decompress((folder / witness["trace"]).read_bytes()).splitlines()))
    lines[0]["walk"].insert(0, [rest[2]["epsilon"], 0, 0])
    text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)
    (tmp_path / witness["trace"]).write_bytes(gzip.compress(text.encode()))
    assert verdict(*rest, witness, tmp_path) == "holds"


@ENDS
def test_a_wrong_mean_estimate_for_any_element_refutes(monkeypatch, end):
    arguments = honest("remark-3-loss", "enclosed", matroid=WITH_A_LOOP, epsilon="0.99")
    assert "the loops {2} deleted" in judge(*arguments).scope
    spoil(monkeypatch, epoch_round, "expected_loss", lambda loss: loss + 1, range(2)[end])
    assert verdict(*arguments) == "refuted"


def test_the_bound_needs_its_turning_points_and_two_elements():
    statement, method, data, witness = released("remark-3/enclosed")
    assert verdict(statement, method, data | {"n": 1}, witness) == REJECTED
    for key in witness:
        for step in (-1, 1):
            assert verdict(statement, method, data, witness | {key: witness[key] + step}) == REJECTED


def test_where_the_epoch_learner_does_not_learn_its_bound_is_the_trivial_one():
    statement, method, data = "remark-3", "enclosed", {"n": 2, "rank": 2, "rounds": 2}
    witness = find_witness(statement, method, data)
    for T in (witness["learning_from"] - 1, witness["learning_from"]):
        figures = judge(statement, method, data | {"rounds": T}, witness).figures
        assert (
            figures["learns"] == (figures["bound"] != figures["trivial"]) == (T == witness["learning_from"])
        )


def test_a_run_of_epochs_says_what_was_checked_and_what_is_assumed():
    outcome = judge(*released("remark-3-run/epochs"), RELEASED / "remark-3-run")
    for words in ("on one trajectory", "each estimate right, each summed step right", "projection", "steps"):
        assert words in outcome.scope
    assert "random draws" in outcome.assumptions[0] and "Coq" in outcome.assumptions[1]
    other = judge(*released("alg-balanced-bandit/run"), RELEASED / "alg-balanced-bandit").scope
    assert "each estimate right" in other and "trajectory" not in other and "summed" not in other


@pytest.mark.parametrize("n", [2, 1000])
def test_an_epoch_has_one_round_where_gamma_is_large(n):
    check = "remark-3", "enclosed", {"n": n, "rank": n, "rounds": 2}
    assert judge(*check, find_witness(*check)).figures["epoch"] == 1


def test_an_undecided_comparison_is_tried_again_with_more_precision(monkeypatch):
    spoil(monkeypatch, epoch_round, "at_least", lambda _: "undecided", 0)
    assert verdict(*laws("moment")) == "holds"
