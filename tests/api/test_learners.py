import json
from fractions import Fraction

import pytest

import verify
from tests.algorithms.toy_regrets import MATROIDS, instance, regrets
from verify.kernel.errors import InputError

WEIGHTS = [Fraction(w, 16) for w in (0, 1, 2, 3, 4, 5)]


def play(learner, rounds):
    played = []
    for _ in range(rounds):
        played.append(learner.select())
        learner.update(sum(WEIGHTS[u] for u in played[-1]))
    return played


def test_a_seed_fixes_the_run_and_every_set_is_independent():
    first, again, other = (play(verify.Learner("K4", 500, seed=seed, gamma="1/2"), 200) for seed in (1, 1, 2))
    assert first == again != other
    assert all(map(verify.Matroid("K4").is_independent, first))


@pytest.mark.parametrize("kind", ["balanced", "exp4"])
@pytest.mark.parametrize("midway", [False, True])
def test_a_saved_learner_goes_on_with_the_same_outcome(tmp_path, kind, midway):
    learner = verify.Learner("K4", 500, seed=3, gamma="9/10", kind=kind)
    play(learner, 40)
    pending = learner.select() if midway else None
    learner.save(tmp_path / "learner.json")
    resumed = verify.Learner.load(tmp_path / "learner.json")
    for each in (learner, resumed) if pending is not None else ():
        each.update("1/3")
    assert play(resumed, 60) == play(learner, 60)
    assert (resumed.point, resumed.rounds_played) == (learner.point, learner.rounds_played)


def test_a_learner_on_a_large_oracle_needs_it_again_to_resume(tmp_path):
    oracle = verify.Matroid(lambda S: len(S) <= 2, 12)
    learner = verify.Learner(oracle, 100, gamma="1/2")
    for _ in range(10):
        learner.update(Fraction(len(learner.select()), 2))
    learner.save(tmp_path / "learner.json")
    with pytest.raises(InputError, match="pass it"):
        verify.Learner.load(tmp_path / "learner.json")
    assert verify.Learner.load(tmp_path / "learner.json", oracle).select() == learner.select()


@pytest.mark.parametrize(
    ("key", "value"),
    [("point", ["1"] * 6), ("generator", [1]), ("rounds", -1), ("probe", [1, [0, 1, 2], 0, 1, "1/2", 0])],
)
def test_a_damaged_saved_learner_is_refused(tmp_path, key, value):
    learner, path = verify.Learner("K4", 500, gamma="1/2"), tmp_path / "learner.json"
    learner.select()
    learner.save(path)
    saved = json.loads(path.read_text())
    saved["state"][key] = value
    path.write_text(json.dumps(saved))
    with pytest.raises(InputError, match=r"learner\.json"):
        verify.Learner.load(path)


def test_a_refused_call_loses_nothing():
    careful, careless = (verify.Learner("K4", 500, seed=4, gamma="1/2") for _ in range(2))
    for _ in range(30):
        with pytest.raises(InputError, match="out of turn"):
            careless.update(0)
        assert careful.select() == careless.select()
        with pytest.raises(InputError, match="twice"):
            careless.select()
        for bad in ("1.001", -1, 1.5, None, "lots"):
            with pytest.raises(InputError):
                careless.update(bad)
        careful.update("1/2")
        careless.update(Fraction(1, 2))
    assert careful.point == careless.point


def test_loops_are_deleted_with_a_warning_and_never_played():
    with pytest.warns(UserWarning, match=r"loops \{1\} are deleted"):
        learner = verify.Learner({"type": "bases", "n": 3, "bases": [[0], [2]]}, 200, gamma="1/2")
    assert learner.loops == [1] and not any(1 in S for S in play(learner, 200)) and learner.point[1] == 0


def test_at_a_short_horizon_the_theorem_prescribes_a_fixed_base():
    with pytest.warns(UserWarning, match=r"fixed base.*T = 2,483.*gamma"):
        learner = verify.Learner("U(2,4)", 2482)
    assert play(learner, 20) == [[0, 1]] * 20 and learner.parameters == {}
    with pytest.warns(UserWarning, match="most rounds"):
        assert 0.99 < verify.Learner("U(2,4)", 2483).parameters["gamma"] < 1


def test_the_default_parameters_are_near_the_theorems_and_each_can_be_overridden():
    default = verify.Learner("U(2,4)", 10**7).parameters
    assert (default["cap"], default["epsilon"]) == (263, Fraction(1, 10**7))
    assert [float(default[key]) for key in ("gamma", "eta")] == pytest.approx(
        [0.100750295108384, 3.34959797951932e-6], rel=1e-5
    )
    chosen = {
        "epsilon": Fraction(1, 9),
        "gamma": Fraction(1, 8),
        "delta": Fraction(1, 7),
        "eta": Fraction(6),
        "cap": 5,
    }
    assert verify.Learner("U(2,4)", 10, **chosen).parameters == chosen


def test_the_numbers_do_not_grow_even_with_a_huge_learning_rate():
    learner = verify.Learner("U(2,6)", 2000, gamma="1/2", eta=10**6)
    play(learner, 2000)
    assert max(share.denominator.bit_length() for share in learner.point) < 250


@pytest.mark.parametrize("name", MATROIDS)
@pytest.mark.parametrize("switching", [False, True])
@pytest.mark.long
def test_it_learns_where_a_random_base_has_linear_regret(name, switching):
    (short, _), (long, random) = (
        regrets(instance(name, switching), T, "balanced", "sharp") for T in (2000, 20_000)
    )
    assert random / 20_000 > 0.1 and long / 20_000 < short / 2000 - 0.05


def test_exp4_learns_too():
    ours, random = regrets(instance("uniform, U(2,6)", False), 10_000, "exp4", "sharp")
    assert ours < random / 2
