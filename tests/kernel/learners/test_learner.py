"""Forged draws, and forged rounds of a learner that has moved."""

import gzip

import pytest
from flint import ctx, fmpq, fmpq_poly

from tests.kernel.forging import REJECTED, RELEASED, released, spoil, verdict
from verify.kernel.learners import learner
from verify.kernel.objects.instance import Instance
from verify.kernel.statements.estimator import Query

FOLDER = RELEASED / "alg-balanced-bandit"


def listed_trials():
    with ctx.workprec(192):
        return list(learner.trials(Instance(released("A.1/draws")[2])))


@pytest.mark.parametrize("draw", ["uniform", "coin", "choose", "choose_except", "event_count", "event_time"])
@pytest.mark.parametrize("end", [0, -1])
def test_each_kind_of_draw_must_have_its_answer_and_take_its_words(draw, end):
    place = [at for at, trial in enumerate(listed_trials()) if trial.draw == draw][end]
    for step in (-1, 1):
        for column in (0, 1):
            *rest, witness = released("A.1/draws")
            entry = witness["draws"][place]
            timed = isinstance(entry[column], str)
            entry[column] = str(fmpq(entry[0]) + fmpq(step, 2**63)) if timed else entry[column] + step
            assert verdict(*rest, witness) == REJECTED


def test_the_trials_pin_each_step_of_a_finite_law_to_a_word():
    thirds = [(*t.words, t.expected) for t in listed_trials() if (t.draw, t.argument) == ("uniform", 3)]
    a, b = 2**64 // 3, 2**65 // 3
    assert {(0, 0), (a - 1, 0), (a + 1, 1), (b - 1, 1), (b + 1, 2), (2**64 - 1, 2)} < set(thirds)
    assert all(outcome == 3 * word >> 64 for word, outcome in thirds) and len(thirds) == 6 + 16


def test_the_times_are_tried_for_each_event_in_each_order():
    times = {(t.argument, tuple(t.words)) for t in listed_trials() if t.draw == "event_time"}
    assert len(times) == 4 + 2 * 4**2 + 3 * 4**3 + 16


@pytest.mark.parametrize("point", range(3))
def test_the_round_is_compared_at_each_of_the_three_points(point):
    *rest, witness = released("alg-balanced-bandit/learner")
    rounds = witness["rounds"]
    for key in ("laws", "matrices"):
        stale = [*rounds[:point], rounds[point] | {key: rounds[point - 1][key]}, *rounds[point + 1 :]]
        assert verdict(*rest, witness | {"rounds": stale}, FOLDER) == REJECTED


@pytest.mark.parametrize("call", range(3))
@pytest.mark.parametrize("outcome", [Query(0b1111), Query(0, 1, 0, fmpq(1))])
def test_a_dependent_set_or_a_bias_at_any_point_refutes(monkeypatch, call, outcome):
    spoil(
        monkeypatch,
        learner,
        "matched",
        lambda laws: [laws[0], laws[1] | {outcome: fmpq_poly([1])}, *laws[2:]],
        call,
    )
    assert verdict(*released("alg-balanced-bandit/learner"), FOLDER) == "refuted"


@pytest.mark.parametrize("moves", [0, 1])
def test_a_learner_that_has_hardly_moved_shows_nothing(tmp_path, moves):
    statement, method, data, witness = released("alg-balanced-bandit/learner")
    lines = gzip.decompress((FOLDER / witness["trace"]).read_bytes()).splitlines(keepends=True)
    T = [t for t, line in enumerate(lines) if b"chain" in line][moves]
    (tmp_path / witness["trace"]).write_bytes(gzip.compress(b"".join(lines[:T])))
    start, moved, _ = witness["rounds"]
    for rounds in ([start, start], [start] * 3, [start, moved, moved]):
        assert (
            verdict(statement, method, data | {"rounds": T}, witness | {"rounds": rounds}, tmp_path)
            == REJECTED
        )


def test_another_learner_does_not_pass_for_algorithm_2():
    statement, method, data, witness = released("alg-balanced-bandit/learner")
    assert verdict(statement, method, data | {"learner": "exp4"}, witness, FOLDER) == REJECTED


@pytest.mark.parametrize("M", [0, -1])
def test_a_dependent_set_refutes_also_with_no_event_or_too_many(monkeypatch, M):
    def forged(laws):
        laws[M] = {Query(0b1111): fmpq_poly([1])}
        return laws

    spoil(monkeypatch, learner, "matched", forged)
    assert verdict(*released("alg-balanced-bandit/learner"), FOLDER) == "refuted"


@pytest.mark.parametrize("path", [(1, 2, 3), (0, 0, 2, 3), (0, -1, 2, 3), (1, 3)])
def test_the_points_are_the_start_the_first_other_and_the_last(monkeypatch, path):
    def rounds(replay, instance, trace):
        for t, place in enumerate(path, 1):
            replay.descent.x = [start[0] + place, *start[1:]]
            yield t

    start = [fmpq(1, 2)] * 4
    monkeypatch.setattr(learner.Replay, "rounds", rounds)
    points = learner._points(Instance(released("alg-balanced-bandit/learner")[2]), None)
    assert [x[0] - start[0] for x in points] == [0, next(filter(None, path)), 3]
