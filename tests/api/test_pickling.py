"""Matroids and learners on oracles that are too large to be tabulated."""

import copy
import pickle
import threading
from fractions import Fraction

import pytest

import verify


def at_most_two(S):
    return len(S) <= 2


class SageLike:
    def groundset(self):
        return range(12)

    def rank(self, X):
        return min(len(X), 2)


ORACLES = {
    "function": lambda: verify.Matroid(at_most_two, 12),
    "lambda": lambda: verify.Matroid(lambda S: len(S) <= 2, 12),
    "object": SageLike,
    "dual": lambda: verify.Matroid("U(10,12)").dual(),
    "minor": lambda: verify.Matroid(lambda S: len(S) <= 3, 14).delete([0]).contract([1]),
}


def _play(learner, rounds):
    played = []
    for _ in range(rounds):
        played.append(learner.select())
        learner.update(Fraction(sum(played[-1]), 24))
    return played, learner.point


@pytest.mark.parametrize("oracle", ORACLES)
def test_a_pickled_learner_on_a_large_oracle_goes_on_as_the_original(oracle):
    learner = verify.Learner(ORACLES[oracle](), 100, gamma="1/2")
    _play(learner, 4)
    assert _play(pickle.loads(pickle.dumps(learner)), 6) == _play(learner, 6)


def test_a_pickled_matroid_counts_its_own_calls():
    original = ORACLES["lambda"]()
    original.is_independent([0])
    loaded = pickle.loads(pickle.dumps(original))
    assert not loaded.is_independent([0, 1, 2]) and (original.oracle_calls, loaded.oracle_calls) == (1, 2)


def test_an_oracle_that_nothing_can_pickle_can_still_be_copied():
    lock = threading.Lock()
    learner = verify.Learner(verify.Matroid(lambda S: lock and len(S) <= 2, 12), 100, gamma="1/2")
    assert _play(copy.deepcopy(learner), 4) == _play(learner, 4)
