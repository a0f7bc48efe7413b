"""No argument of the API is ignored, rounded or taken for another in silence."""

import json

import numpy as np
import pandas as pd
import pytest

import verify
import verify.strategies

pytestmark = pytest.mark.filterwarnings("error")

MODULAR = {"type": "modular", "weights": ["1/4", "1/2"]}
SAMPLE = [[4, 6], [1, 11], [2, 6], [7, 9], [6, 11], [1, 10], [1, 4], [3, 7]]


def test_a_float_names_a_statement_only_if_it_can_be_no_other():
    for number in (5.10, np.float32(5.1)):
        with pytest.raises(verify.InputError, match=r'write "5\.1" or "5\.10"'):
            verify.lemma(number, "U(1,2)")
    assert verify.lemma(3.2, "U(1,2)").statement == "3.2"


@pytest.mark.parametrize(
    ("statement", "keys", "message"),
    [
        ("3.2", {"point": [1, 0], "delta": "1/3", "tau": 1}, "does not use point, delta here"),
        ("2.1", {"function": MODULAR}, "does not use function here"),
        ("gkss", {"rule": "worst"}, "does not use rule here"),
        ("3.3", {"exchanges": [{"base": [0], "Q": {(0, 1): 1}}]}, "does not use exchanges here"),
        ("5.10", {}, "yours was not used"),
    ],
)
def test_a_key_that_the_statement_never_reads_is_named(statement, keys, message):
    with pytest.warns(UserWarning, match=message):
        verify.lemma(statement, "U(1,2)", **keys)


def test_keys_that_are_read_give_no_warning():
    assert verify.lemma("3.3", "U(1,2)", function=MODULAR, rule="worst", epsilon="1/2", title="Mine")
    assert verify.lemma("alg:balanced-bandit", "U(1,2)", function=MODULAR, gamma="0.01")


def test_a_folder_that_stays_empty_and_jobs_that_do_not_count_are_named(tmp_path):
    with pytest.warns(UserWarning, match="nothing is written"):
        verify.lemma("4.3", verify.Matroid(lambda S: len(S) <= 1, 11), out=tmp_path)
    with pytest.raises(UserWarning, match="jobs is ignored"):  # Raised before any scheduler is sought.
        verify.search(bool, 1, jobs=2, scheduler="")


@pytest.mark.parametrize(
    "call",
    [
        lambda: verify.maximize("U(1,2)", None),
        lambda: verify.maximize("U(1,2)", MODULAR, epsilon=None),
        lambda: verify.decompose("U(1,2)", None),
        lambda: verify.balanced_exchange("U(1,2)", None, [1, 0]),
        lambda: verify.balanced_exchange("U(1,2)", [0], None),
        lambda: verify.brualdi_bijection("U(1,2)", [0], None),
        lambda: verify.project("U(1,2)", None, "1/2"),
        lambda: verify.Matroid("U(1,2)").exchange_graph(None),
        lambda: verify.Learner.load(None),
        lambda: verify.Learner("U(1,2)", 9, gamma="1/2").save(None),
    ],
)
def test_none_is_refused_where_a_value_is_needed(call):
    with pytest.raises(verify.InputError, match="not None"):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: verify.claim("f(a) >= 0", latex="no"),
        lambda: verify.strategies.points("U(1,2)", positive="no"),
        lambda: verify.Matroid("K4", by_label=np.array([True, False])),
        lambda: verify.lemma("3.2", "K4", out=True),
    ],
)
def test_a_switch_is_a_truth_value_and_a_folder_a_path(call):
    with pytest.raises(verify.InputError, match=r"expected (True or False|a path)"):
        call()


def _played(rewards):
    learner = verify.Learner("U(1,3)", 100, gamma="9/10")
    for reward in rewards:
        learner.select()
        learner.update(reward)
    return learner.point


def test_a_click_is_one():
    assert _played([True, np.False_] * 10) == _played([1, 0] * 10) != _played([0, 1] * 10)
    with pytest.raises(verify.InputError, match="expected one number"):
        _played([pd.Series([0.5])])


def _saved(matroid, folder):
    learner = verify.Learner(matroid, 100, gamma="1/2")
    learner.save(folder / "learner.json")
    return folder / "learner.json", learner.select()


def test_a_learner_is_loaded_only_on_its_own_matroid(tmp_path):
    path, played = _saved("U(2,4)", tmp_path)
    for same in ("U(2,4)", lambda S: len(S) <= 2, verify.Matroid("U(2,4)").dual()):
        assert verify.Learner.load(path, same).select() == played
    for other in ("Fano", "U(1,4)", lambda S: len(S) <= 2 and S != {2, 3}):
        with pytest.raises(verify.InputError, match="not the one that was saved"):
            verify.Learner.load(path, other)


def test_a_saved_learner_knows_its_oracle_again(tmp_path):
    path, played = _saved(verify.Matroid(lambda S: len(S) <= 2, 12), tmp_path)
    assert verify.Learner.load(path, verify.Matroid("U(10,12)").dual()).select() == played
    with pytest.raises(verify.InputError, match="not the one that was saved"):
        verify.Learner.load(
            path, {"type": "partition", "blocks": [[0], list(range(1, 12))], "capacities": [1, 1]}
        )
    assert json.loads(path.read_text())["sample"] == SAMPLE  # Files hold these, so they never change.
