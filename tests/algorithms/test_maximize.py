"""`maximize` draws what the definition of the gradient draws, and meets no limit half way."""

from fractions import Fraction
from random import Random

import pytest
from flint import fmpq

from tests.support import all_subsets, fraction, mask
from verify.algorithms.learning import gkss
from verify.algorithms.learning.gradients import gradient_of
from verify.kernel import limits
from verify.kernel.numbers.sets import Names
from verify.kernel.objects.functions import SetFunction, read_function
from verify.kernel.objects.matroids import Partition


def random_function(kind, n, random):
    def shares(scale):
        return [f"{random.randrange(4)}/{scale}" for _ in range(n)]

    keys = {
        "coverage": {"covers": [random.sample(range(n), 3) for _ in range(n)]},
        "facility": {"similarities": [shares(3), shares(7), shares(4)]},
        "modular": {"weights": shares(3 * n)},
        "budget": {"weights": shares(5)},
    }
    return {"type": kind, **keys[kind]}


@pytest.mark.parametrize("kind", ["coverage", "facility", "modular", "budget"])
def test_the_gradient_is_a_positive_multiple_of_the_mean_marginals(kind):
    random = Random(1)
    for s in map(Fraction, ["1/7", "1/2", "9/10", "1"] * 4):
        f, A = read_function(random_function(kind, 7, random), 7, Names()), set(random.sample(range(7), 3))
        true = [
            sum(
                s ** len(R)
                * (1 - s) ** len(A - {u} - R)
                * fraction(f.value(mask(R | {u})) - f.value(mask(R)))
                for R in all_subsets(A - {u})
            )
            for u in range(7)
        ]
        found = list(map(fraction, gradient_of(f, 7, 3)(mask(A), fmpq(s.numerator, s.denominator))))
        assert [value / (sum(found) or 1) for value in found] == [value / (sum(true) or 1) for value in true]
        assert min(found) >= 0


@pytest.mark.parametrize("kind", ["coverage", "facility", "budget"])
def test_the_work_of_many_gradients_is_not_added_up(kind, cli, write, monkeypatch):
    path = write("f.json", {"matroid": "U(4,12)", "function": random_function(kind, 12, Random(2))})
    drawn = cli("maximize", path, "--json").json
    monkeypatch.setattr(limits, "WORK", 700)  # One gradient of the budget function takes 692 steps.
    assert cli("maximize", path, "--json").json == drawn and len(drawn["base"]) == 4


@pytest.mark.parametrize(("name", "words"), [("U(16,200)", "one gradient"), ("U(17,200)", "the rank")])
def test_too_much_work_is_refused_before_the_walk(name, words, cli, write, monkeypatch):
    monkeypatch.delattr(gkss, "poisson_walk")
    function = random_function("budget", 200, Random(3))
    run = cli("maximize", write("f.json", {"matroid": name, "function": function}))
    assert run.code == 2 and words in run.err and "limit" in run.err


def test_every_announced_event_is_counted_off_at_a_rank_too_large_for_subsets():
    f, counts = read_function(random_function("facility", 40, Random(4)), 40, Names()), []

    def announce(events):
        counts.append(-events)
        return counts.append

    base = gkss.maximize(Partition(40, [2**40 - 1], [20]), f, 2**20 - 1, fmpq(1, 10), 5, announce)
    assert counts[0] < 0 == sum(counts) and base.bit_count() == 20


def test_the_formula_for_a_facility_mean_is_the_sum_over_subsets_without_its_work(monkeypatch):
    random = Random(5)
    f = read_function(random_function("facility", 14, random), 14, Names())
    cases = [(mask(random.sample(range(14), 10)), mask(random.sample(range(14), size))) for size in range(4)]
    summed = [SetFunction("the same values", f.value.__wrapped__).mean(*case) for case in cases]
    monkeypatch.setattr(limits, "WORK", 100)
    assert [f.mean(*case) for case in cases] == summed
