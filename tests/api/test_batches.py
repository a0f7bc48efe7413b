"""What a program expects of any learner: floats, batches, and a misuse that changes nothing."""

import json
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import verify
from verify.algorithms.learning import batches

pytestmark = pytest.mark.filterwarnings("ignore:at this horizon")
KINDS = {
    "balanced": {"gamma": "1/4"},
    "exp4": {"kind": "exp4", "gamma": "1/4"},
    "epoch": {"kind": "epoch", "gamma": "1/2", "epoch": 9},
    "fixed": {},
}
every_kind = pytest.mark.parametrize("kind", KINDS)


def made(kind, matroid="K4"):
    return verify.Learner(matroid, 300, seed=2, **KINDS[kind])


def reward(S):
    return Fraction(sum(S), 15)


def state(learner):
    return json.dumps(learner._saved(), sort_keys=True)


@every_kind
@pytest.mark.parametrize("count", [1, 4, 10**9])
def test_batches_are_the_rounds_one_by_one(monkeypatch, kind, count):
    monkeypatch.setattr(batches, "LARGEST_BATCH", 20)
    single, batched = made(kind), made(kind)
    while batched.rounds_played < 60:
        before, x = batched.rounds_played, batched.point
        sets = batched.select_many(count)
        assert 1 <= len(sets) <= min(count, 20) and batched.rounds_played == before
        for S in sets:
            assert (single.point, single.select()) == (x, S)
            needed = single._core.pending[1] is not None
            single.update(reward(S))
        needed = single.rounds_played % 9 == 0 if kind == "epoch" else needed
        assert needed or len(sets) == min(count, 20)
        batched = pickle.loads(pickle.dumps(batched))
        batched.update_many(map(reward, sets))
        assert state(batched) == state(single)


@every_kind
@pytest.mark.parametrize("number", [float, np.float64, np.float32, np.float16, np.longdouble, np.array])
def test_a_float_counts_at_its_exact_value(kind, number):
    floats, exact = made(kind), made(kind)
    for _ in range(20):
        value = number(number(sum(floats.select())) / 15)
        exact.select()
        floats.update(value)
        exact.update(Fraction(*np.longdouble(value).as_integer_ratio()))
    assert state(floats) == state(exact)


@every_kind
@pytest.mark.parametrize("value", [5e-324, 1e-300, -0.0, 1 - 2**-53, np.longdouble(2) ** -1060])
def test_the_least_floats_are_taken(kind, value):
    learner = made(kind, "U(2,4)")
    for _ in range(40):
        learner.update_many(np.full(len(learner.select_many(3)), value))
    assert sum(learner.point) == 2


BAD_REWARDS = [
    *((value, "not a finite number") for value in (float("nan"), float("inf"), -np.inf, np.float32("nan"))),
    *((value, r"outside \[0,1\]") for value in (1 + 2**-52, -5e-324, 2, "1.001", Fraction(10**5000))),
    *((value, "number") for value in (None, "lots", Decimal("NaN"), 1j, [0], np.ma.masked)),
]


@every_kind
@pytest.mark.parametrize("count", [0, 1, 5])
def test_a_misuse_changes_nothing_and_says_why(tmp_path, kind, count):
    learner = made(kind)
    for _ in range(9):
        learner.update(reward(learner.select()))
    while count and len(sets := learner.select_many(count)) < count:
        learner.update_many(map(reward, sets))
    learner.save(tmp_path / "saved.json")
    misuses = [("select_many", bad, "count") for bad in (0, -1, 2.0, "3", None, True)]
    if count:
        misuses += [("select_many", 1, "await"), ("select", ..., "twice|await")]
        misuses += [("update_many", [0] * size, "one for each set") for size in (0, count - 1, count + 1)]
        misuses += [("update_many", iter(int, 1), "found more")]
        misuses += [("update_many", bad, "a list") for bad in (0, "0", {0}, {0: 0}, None, np.array(0.5))]
        misuses += [("update_many", [*[0] * (count - 1), bad], why) for bad, why in BAD_REWARDS]
        misuses += [("update", *bad) for bad in BAD_REWARDS] if count == 1 else [("update", 0, "update_many")]
    else:
        misuses += [("update", 0, "no set awaits"), ("update_many", [], "no set awaits")]
    before = state(learner)
    for each in (learner, verify.Learner.load(tmp_path / "saved.json")):
        for call, argument, why in misuses:
            with pytest.raises(verify.InputError, match=why):
                getattr(each, call)(*([] if argument is ... else [argument]))
            assert state(each) == before


def test_rewards_whose_step_failed_can_be_given_again(monkeypatch):
    steady, shaken = made("epoch"), made("epoch")
    rewards = [reward(S) for S in steady.select_many(9)]
    steady.update_many(rewards)
    shaken.select_many(9)
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(shaken._core.iterate, "project", lambda y: 1 / 0)
        shaken.update_many(rewards)
    shaken.update_many(rewards)
    assert state(shaken) == state(steady)


@pytest.mark.parametrize(
    ("kind", "batch"),
    [
        ("epoch", {"owed": 3, "probes": []}),
        ("epoch", {"owed": 2, "probes": [[2, 0, 0]]}),
        ("epoch", {"owed": 2, "probes": [[0, 6, 0]]}),
        ("epoch", {"owed": 2, "probes": [[0, 0, 2]]}),
        ("epoch", {"owed": 2, "probes": [[0, 0, 0], [0, 1, 0]]}),
        ("fixed", {"owed": 2, "probes": [[0, 0, 0]]}),
        ("fixed", {"owed": 3, "probes": []}),
    ],
)
def test_a_damaged_batch_is_refused(write, kind, batch):
    learner = made(kind)
    learner.select_many(3)
    with pytest.raises(verify.InputError, match="batch"):
        verify.Learner.load(write("saved.json", learner._saved() | {"batch": batch}))
