"""Forged traces of one round, and the best base of a run."""

import gzip
import json
from fractions import Fraction
from itertools import combinations, product

import pytest
from flint import fmpq

from tests.kernel.forging import BASES, PARALLEL, REJECTED, modular, refuses, spoil, uniform, verdict
from tests.support import all_subsets, fraction, inside, mask, members
from verify.kernel import limits
from verify.kernel.certificates.judge import judge
from verify.kernel.certificates.streams import read_lines
from verify.kernel.learners.run import Replay
from verify.kernel.methods.mirror import Descent
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.rewards import Rewards

FIXED = {"matroid": PARALLEL, "rewards": [modular(0, 0, 0, 0)], "schedule": "blocks", "rounds": 1, "seed": 1}
FIXED |= {"base": [0, 2], "learner": "fixed"}
EXP4 = FIXED | {"learner": "exp4", "tuning": "paper", "cap": 2, "eta": 1}
EXP4 |= dict.fromkeys(("epsilon", "gamma", "delta"), "1/2")
PLAIN = {"t": 1, "set": [0, 2], "reward": "0"}
PROBE = PLAIN | {"set": [], "events": 1, "before": [0, 2], "exchange": [2, 3], "tau": "3/4", "coin": 0}


def accepts(data, line):
    instance = Instance(data)
    return not refuses(lambda: Replay(instance, Rewards(instance)).round(1, line))


def trace(folder, *lines):
    text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)
    (folder / "trace.gz").write_bytes(gzip.compress(text.encode()))
    return {"trace": "trace.gz"}, folder


def test_a_plain_round_plays_a_base_within_reach():
    for (data, reach), S in product([(FIXED, 0), (EXP4 | {"cap": 1}, 1)], all_subsets(range(4))):
        assert accepts(data, PLAIN | {"set": sorted(S)}) == (sorted(S) in BASES and len(S - {0, 2}) <= reach)
    assert not accepts(FIXED, PROBE)
    for wrong in ({"t": 0}, {"t": 2}, {"reward": "1"}, {"reward": "-1"}, {"coin": 0}, {"set": [False, 2]}):
        assert not accepts(FIXED, PLAIN | wrong), wrong


def test_a_probe_is_one_that_algorithm_2_can_make():
    instance = Instance(EXP4)
    replay = Replay(instance, Rewards(instance))
    for A, i, j in product([[0, 2], [0, 1], [1, 3], [2, 3], [0]], range(4), range(4)):
        after = {*A} - {i} | {j}
        possible = A in BASES and i in A and sorted(after) in BASES
        for S, coin, M in product([set(), {j}, after, {i}], (0, 1), (1, 2)):
            true = possible and S <= after and (j in S) == coin and len({*A} - {0, 2}) < M
            line = PROBE | {"set": sorted(S), "before": A, "exchange": [i, j], "coin": coin, "events": M}
            assert refuses(replay.round, 1, line) != true, line


def test_a_probe_has_its_time_count_and_coin_in_range():
    assert all(accepts(EXP4, PROBE | {"tau": tau, "set": [0]}) for tau in ("1/2", 1))
    for wrong in ({"tau": "0.49"}, {"tau": "1.01"}, {"events": 0}, {"events": 3}, {"coin": 2}, {"chain": []}):
        assert not accepts(EXP4, PROBE | wrong), wrong
    for wrong in (
        {"epsilon": 1},
        {"gamma": 0},
        {"delta": 1},
        {"eta": 0},
        {"cap": 0},
        {"rounds": 0},
        {"tuning": "other"},
    ):
        assert not accepts(EXP4 | wrong, PLAIN), wrong


@pytest.mark.parametrize(
    ("exchange", "coin", "whole"), [([2, 3], 0, [0]), ([2, 3], 1, [0, 3]), ([2, 2], 1, [0, 2])]
)
def test_at_time_1_the_random_set_is_all_of_the_rest(exchange, coin, whole):
    probe = PROBE | {"exchange": exchange, "coin": coin}
    for tau, played in product(("99/100", 1), (whole, whole[1:])):
        assert accepts(EXP4, probe | {"tau": tau, "set": played}) == (tau != 1 or played == whole)


def test_a_nonzero_estimate_must_move_the_point():
    balanced = EXP4 | {"learner": "balanced"}
    assert accepts(balanced, PROBE)
    assert not accepts(balanced, PROBE | {"set": [3], "coin": 1})


def test_a_run_is_certified_only_under_its_own_learner(tmp_path):
    for data in (FIXED, EXP4, EXP4 | {"learner": "balanced"}, EXP4 | {"learner": "other"}):
        found = [
            verdict(*check, data, *trace(tmp_path, PLAIN)) != REJECTED
            for check in (("alg:balanced-bandit", "run"), ("alg:balanced-bandit", "lean"), ("run", "plays"))
        ]
        assert found == [*[data["learner"] == "balanced"] * 2, data["learner"] in ("fixed", "exp4")]


def test_a_trace_has_just_the_rounds_of_its_horizon(tmp_path):
    for length in range(4):
        witness = trace(tmp_path, *(PLAIN | {"t": t + 1} for t in range(length)))
        assert verdict("run", "plays", FIXED | {"rounds": 2}, *witness) == (
            "holds" if length == 2 else REJECTED
        )


def test_the_verdict_on_a_run_is_that_of_lemma_5_8_and_of_the_twin(tmp_path, monkeypatch):
    data = EXP4 | {"learner": "balanced"}
    for line, expected in ((PLAIN, "holds"), (PROBE | {"set": [0]}, "refuted")):
        assert verdict("alg:balanced-bandit-twin", "run", data, *trace(tmp_path, line)) == expected
    spoil(monkeypatch, Descent, "lemma_5_8", lambda found: ("refuted", found[1]))
    outcome = judge("alg:balanced-bandit", "run", data, *trace(tmp_path, PLAIN))
    assert (outcome.verdict, len(outcome.assumptions)) == ("refuted", 2) and "Lemma 5.8" in outcome.scope
    outcome = judge("run", "plays", EXP4, *trace(tmp_path, PLAIN))
    assert "random draws" in outcome.assumptions[0] and "Lemma 5.8" not in outcome.scope
    assert "Lemma 5.8" not in judge("run", "plays", FIXED, *trace(tmp_path, PLAIN)).scope


def test_a_stream_is_read_whole_and_only_from_beside_its_certificate(tmp_path):
    (tmp_path / "inner").mkdir()
    trace(tmp_path, 1, 2)
    assert list(read_lines(tmp_path, "trace.gz")) == [1, 2]
    assert refuses(list, read_lines(tmp_path / "inner", "../trace.gz"))
    for packed in (gzip.compress(b"1\n23"), gzip.compress(b"1\n")[:-4], gzip.compress(b" 1\n")):
        (tmp_path / "trace.gz").write_bytes(packed)
        assert refuses(list, read_lines(tmp_path, "trace.gz"))


@pytest.mark.parametrize("schedule", ["blocks", "cycle"])
def test_what_a_set_earns_is_the_sum_over_its_rounds(schedule):
    for m, T in product((1, 3), (1, 2, 7)):
        functions = [modular(f"1/{10**turn}") for turn in range(m)]
        rewards = Rewards(
            Instance({"matroid": uniform(1, 1), "rewards": functions, "rounds": T, "schedule": schedule})
        )
        turns = [t % m if schedule == "cycle" else t * m // T for t in range(T)]
        assert [rewards.turn(t + 1) for t in range(T)] == turns
        for until in range(T + 1):
            assert fraction(rewards.earned(1, until)) == sum(Fraction(1, 10**turn) for turn in turns[:until])


@pytest.mark.parametrize("limit", [None, "BASES", "WORK"])
@pytest.mark.parametrize(
    "covers", [["abcd", "abe", "cdf", "a"], ["a", "cdf", "abe", "abcd"], ["abc", "", "", "de"]]
)
def test_the_bounds_on_the_best_base_are_true(monkeypatch, limit, covers):
    function = {"type": "coverage", "covers": [list(cover) for cover in covers]}
    rewards = Rewards(Instance(FIXED | {"matroid": uniform(2, 4), "rewards": [function]}))
    true = max(rewards.earned(mask(B), 1) for B in combinations(range(4), 2))
    if limit:
        monkeypatch.setattr(limits, limit, 1)
    O, lower, upper = rewards.best()
    assert len(members(O)) == 2 and rewards.earned(O, 1) == lower <= true <= upper
    assert limit or lower == upper


@pytest.mark.parametrize("played", [[False, 1], [0, True]])
def test_a_truth_value_does_not_pass_for_an_element_that_was_played_before(played):
    instance = Instance(FIXED | {"base": [0, 1]})
    replay = Replay(instance, Rewards(instance))
    replay.round(1, PLAIN | {"set": [0, 1]})
    assert refuses(replay.round, 1, PLAIN | {"set": played})


def test_an_exchange_cannot_bring_in_an_element_past_the_ground_set():
    data = EXP4 | {"matroid": {"type": "circuits", "n": 4, "circuits": [[2, 3], [0, 1, 2], [0, 1, 3]]}}
    assert [accepts(data, PROBE | {"exchange": [2, j]}) for j in (3, 4)] == [True, False]


def test_the_greedy_stand_in_for_the_best_base_is_a_base(monkeypatch):
    spec = {"type": "bases", "n": 4, "bases": [[1, 2], [1, 3]]}
    rewards = Rewards(Instance(FIXED | {"matroid": spec, "rewards": [modular("0.4", "0.1", "0.3", "0.2")]}))
    monkeypatch.setattr(rewards.matroid, "bases_up_to", lambda most: None)
    assert members(rewards.best()[0]) == [1, 2]


def test_the_regret_spans_both_bounds_on_the_best_base(tmp_path, monkeypatch):
    spoil(monkeypatch, Rewards, "best", lambda found: (found[0], fmpq(0), fmpq(1)))
    regret = judge("run", "plays", FIXED, *trace(tmp_path, PLAIN)).figures["regret"]
    assert inside(0, regret) and inside(0.632, regret)


def test_a_late_time_or_a_truth_value_for_the_round_is_rejected_by_itself():
    assert not accepts(EXP4, PROBE | {"tau": "1.01", "set": [0]}) and not accepts(FIXED, PLAIN | {"t": True})
    assert not accepts(EXP4, PROBE | {"coin": 1})
    assert not accepts(EXP4 | {"learner": "balanced"}, PROBE | {"set": [3], "coin": 1, "weights": []})


def test_an_empty_trace_is_no_run(tmp_path):
    assert verdict("run", "plays", FIXED, *trace(tmp_path)) == REJECTED


def test_a_run_of_bases_does_not_refute_the_twin(tmp_path):
    data, lines = EXP4 | {"learner": "balanced", "rounds": 2}, (PLAIN, PLAIN | {"t": 2})
    assert verdict("alg:balanced-bandit-twin", "run", data, *trace(tmp_path, *lines)) == "holds"


def test_only_a_run_in_epochs_speaks_of_them(tmp_path):
    assert "epoch" not in judge("run", "plays", FIXED, *trace(tmp_path, PLAIN)).scope
