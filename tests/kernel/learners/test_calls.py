"""The kernel holds each count of oracle calls against its bound, to the call."""

import pytest

from tests.kernel.forging import RELEASED, released
from tests.kernel.learners.test_replays import CHECKED
from tests.kernel.learners.test_traces import trace
from verify.kernel.certificates.judge import judge
from verify.kernel.errors import Rejected

FOLDER = RELEASED / "alg-balanced-bandit"
N, K, CAP = 6, 3, 4


def judged(twin=False, start=0, Q=0, walk=0, step=0, **other):
    statement, method, instance, witness = released("alg-balanced-bandit/calls")
    rounds = [[1, 1], [walk, 0], [0, step], *[[0, 0]] * (instance["rounds"] - 3)]
    witness |= {"start": start, "flow": {**witness["flow"], "calls": Q}, "rounds": rounds} | other
    return judge(statement + "-twin" * twin, method, instance, witness, FOLDER)


@pytest.mark.parametrize(
    ("what", "most"), [("start", N * N + 2 * N), ("Q", K * N), ("walk", CAP * K * N), ("step", 6 * N**9)]
)
def test_a_count_may_reach_its_bound_and_not_pass_it(what, most):
    assert judged(**{what: most}).verdict == "holds"
    with pytest.raises(Rejected, match=f"took {most + 1:,} oracle calls, and the bound is {most:,}"):
        judged(**{what: most + 1})


def test_the_figures_are_the_largest_counts_and_their_sum():
    found = judged(start=5, Q=7, walk=11, step=3)
    assert found.figures == {"start": 5, "Q": 7, "projection": 3, "round": 11, "in_all": 21}
    assert judged().figures["round"] == 2
    assert "prover's word" in found.assumptions[0] and "by the prover's count" in found.scope


def test_the_twin_allows_q_one_call_for_each_element():
    assert [judged(twin=True, Q=N + more).verdict for more in (0, 1)] == ["holds", "refuted"]


def test_a_count_is_worth_nothing_without_a_right_result_or_for_fewer_rounds():
    with pytest.raises(Rejected, match="not balanced"):
        judged(flow={"Q": [[u, u, "1"] for u in range(K)], "calls": 0})
    with pytest.raises(ValueError, match="rounds"):
        judged(rounds=[[0, 0]])


def test_the_last_round_counts_and_no_count_is_negative():
    rounds = released("alg-balanced-bandit/calls")[2]["rounds"]
    assert judged(rounds=[*[[0, 0]] * (rounds - 1), [2, 3]]).figures["round"] == 5
    with pytest.raises(ValueError, match="outside the limits"):
        judged(start=-1)


@pytest.mark.parametrize(("learner", "problem"), [("balanced", "must move x"), ("exp4", "learner")])
def test_the_run_is_the_balanced_learners_and_has_a_projection(tmp_path, learner, problem):
    data = CHECKED["alg:balanced-bandit"][0] | {"rounds": 1, "learner": learner}
    witness = trace(tmp_path, {"t": 1, "set": [0, 1], "reward": "0"})[0] | {
        "start": 0,
        "flow": {},
        "rounds": [[0, 0]],
    }
    with pytest.raises(ValueError, match=problem):
        judge("alg:balanced-bandit", "calls", data, witness, tmp_path)
