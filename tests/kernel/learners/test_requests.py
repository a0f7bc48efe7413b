"""One draw of a replay at a time: each other law, outcome or number of requests is refused."""

from fractions import Fraction
from random import Random

import mpmath
import pytest
from flint import ctx, fmpq

from tests.kernel.forging import refuses, uniform
from verify.kernel.learners import requests
from verify.kernel.learners.requests import Choice, Requests
from verify.kernel.objects.instance import Instance

SEED, CLOCK = 2**64, [2, "1/3"]


@pytest.fixture(autouse=True)
def _precise():
    with ctx.workprec(192), mpmath.workdps(60):
        yield


def asking(*listed):
    waiting = Requests(Instance({"matroid": uniform(2, 3), "epsilon": "1/3", "seed": SEED}))
    waiting.begin_round(list(listed))
    return waiting


def uniforms(count):
    words = Random(SEED)
    return [(words.getrandbits(64) + mpmath.mpf(1) / 2) / 2**64 for _ in range(count)]


def written(time, miss=0):
    """The miss is in units of 2⁻⁶⁴."""
    return str(Fraction(int(time * 2**90), 2**90) + Fraction(miss) / 2**64)


def test_only_the_law_and_the_outcome_of_the_pseudocode_pass():
    outcome = int(7 * uniforms(1)[0])
    assert asking(["uniform", 7, outcome]).uniform(7) == outcome
    for request in (
        *(["uniform", 7 + step, outcome] for step in (-1, 1)),
        *(["uniform", 7, outcome + step] for step in (-1, 1)),
        ["coin", 7, outcome],
    ):
        assert refuses(asking(request).uniform, 7)


def test_a_round_has_no_request_too_few_and_none_too_many():
    assert refuses(asking().uniform, 7) and refuses(asking(["uniform", 1, 0]).end_round)
    assert refuses(asking, ["uniform", 7]) and refuses(Choice, [["a", 1, 1]])


@pytest.mark.parametrize("miss", [-1.5, -0.9, 0.9, 1.5])
def test_each_event_time_is_within_one_word_of_the_seeds(miss):
    first, second = (3 ** (U - 1) for U in sorted(uniforms(2)))
    for times in ([written(first, miss), written(second)], [written(first), written(second, miss)]):
        assert refuses(asking(["event_times", [*CLOCK, 2], times]).event_times, 2) == (abs(miss) > 1)


@pytest.mark.parametrize("miss", [-3, 0, 3])
def test_so_is_the_time_of_a_probe(miss):
    (U,) = uniforms(1)
    time = 1 + mpmath.log(U + (1 - U) * mpmath.exp(mpmath.mpf(-2) / 3))
    assert refuses(asking(["probe_time", CLOCK, written(time, miss)]).probe_time) == bool(miss)


def test_a_fair_coin_is_heads_for_just_half_of_the_words(monkeypatch):
    monkeypatch.setattr(requests, "words_of", lambda _: iter([2**63 - 1, 2**63]))
    coins = asking(["coin", "1/2", 1], ["coin", "1/2", 0])
    assert [coins.coin(fmpq(1, 2)) for _ in range(2)] == [True, False]
