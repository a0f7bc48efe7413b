"""A drawn time is within 2^-64 of the true one, and within [ε, 1]."""

from functools import cache

import mpmath
import pytest
from flint import ctx, fmpq

from tests.kernel.forging import REJECTED, refuses, released, spy, verdict
from tests.support import real
from verify.kernel.learners import epoch_draws, learner
from verify.kernel.objects.instance import Instance
from verify.kernel.statements.sampling import read_clock

KINDS = [("A.1", "event_time"), ("remark-3-draws", "probe_time"), ("remark-3-draws", "trajectory")]


@cache
def _trials(statement):
    with ctx.workprec(192):
        listed = learner.trials if statement == "A.1" else epoch_draws.epoch_trials
        return list(listed(Instance(released(f"{statement}/draws")[2])))


@pytest.mark.parametrize(("statement", "draw"), KINDS)
@pytest.mark.parametrize("miss", ["-1.1", "-0.9", "0.9", "1.1"])
def test_a_time_may_miss_by_less_than_one_word(statement, draw, miss):
    def time_of(U):
        with mpmath.workdps(50):
            low, off = mpmath.exp(-0.5), real(miss) / 2**64
            exact = 1 + mpmath.log(low + (1 - low) * real(U) + off)
            return fmpq(int((exact if draw == "probe_time" else 2 ** (real(U) - 1) + off) * 2**99), 2**99)

    end = -2 if draw == "probe_time" else -1
    *rest, witness = released(f"{statement}/draws")
    place, trial = [(at, t) for at, t in enumerate(_trials(statement)) if t.draw == draw][end]
    if draw == "event_time":
        witness["draws"][place][0] = str(time_of(trial.expected))
    else:
        witness["draws"][place][0][0] = str(time_of(trial.expected[0]))
    assert verdict(*rest, witness) == ("holds" if abs(float(miss)) < 1 else REJECTED)


@pytest.mark.parametrize(("statement", "draw"), KINDS[:2])
@pytest.mark.parametrize(("word", "end", "outwards"), [(0, fmpq(1, 2), -1), (2**64 - 1, fmpq(1), 1)])
def test_a_time_may_be_an_end_but_not_past_it(statement, draw, word, end, outwards):
    *rest, witness = released(f"{statement}/draws")
    place = next(at for at, t in enumerate(_trials(statement)) if (t.draw, [*t.words]) == (draw, [word]))
    for time, expected in ((end, "holds"), (end + fmpq(outwards, 2**80), REJECTED)):
        witness["draws"][place][0] = str(time) if draw == "event_time" else [str(time)]
        assert verdict(*rest, witness) == expected


@pytest.mark.parametrize(("statement", "draw"), KINDS[:2])
def test_a_twin_measures_each_time_against_the_uniform_law(monkeypatch, statement, draw):
    calls = spy(monkeypatch, learner if statement == "A.1" else epoch_draws, "at_least")
    _, *rest, witness = released(f"{statement}/draws")
    assert verdict(f"{statement}-twin", *rest, witness) == "refuted"
    pairs = [
        (t, time) for t, (time, _) in zip(_trials(statement), witness["draws"], strict=True) if t.draw == draw
    ]
    for (trial, time), (_, gap) in zip(pairs, calls, strict=True):
        U, time = (trial.expected, time) if statement == "A.1" else (*trial.expected, *time)
        assert float(gap) == pytest.approx(float(abs((1 + U) / 2 - fmpq(time))))


@pytest.mark.parametrize("statement", ["A.1", "remark-3-draws"])
def test_each_trial_has_one_entry(statement):
    *rest, witness = released(f"{statement}/draws")
    for draws in (witness["draws"][:-1], [*witness["draws"], witness["draws"][-1]]):
        assert verdict(*rest, {"draws": draws}) == REJECTED


def test_the_epoch_learners_words_reach_both_ends_and_come_out_of_order():
    listed = _trials("remark-3-draws")
    assert {0, 2**64 - 1} < {trial.words[0] for trial in listed if trial.draw == "probe_time"}
    assert any(trial.words[1:] != sorted(trial.words[1:]) for trial in listed)


def test_a_time_is_expected_from_the_middle_of_its_word():
    for trial in _trials("A.1") + _trials("remark-3-draws"):
        if trial.draw == "event_time":
            J, M = trial.argument
            assert 1 <= J <= M == len(trial.words)
            assert trial.expected * 2**64 == sorted(trial.words)[J - 1] + fmpq(1, 2)
        elif trial.draw == "probe_time":
            assert trial.expected[0] * 2**64 == trial.words[0] + fmpq(1, 2)


def test_a_clock_needs_a_positive_rank():
    assert [refuses(read_clock, Instance({"rank": k, "epsilon": "1/2"})) for k in (0, 1)] == [True, False]
