"""Remark 4 with a wrong second moment, and a replay of Exp4 with a wrong law of an exchange."""

from fractions import Fraction

import pytest
from flint import ctx

from tests.kernel.forging import REJECTED, honest, refuses, spoil, uniform, verdict
from tests.kernel.learners.test_replays import CHECKED, Fixed
from tests.kernel.learners.test_traces import trace
from verify.kernel.certificates.judge import judge
from verify.kernel.learners import policies
from verify.kernel.objects.instance import Instance

ARMS = {"matroid": {"type": "bases", "n": 3, "bases": [[0], [1]]}, "mixture": [1, 2]}


@pytest.mark.parametrize("step", [-1, 1])
@pytest.mark.parametrize(("name", "call"), [("_second_moment", 0), ("_second_moment", 1), ("feasible", 0)])
def test_each_second_moment_must_be_its_count_at_the_first_base_too(monkeypatch, name, call, step):
    arguments = honest("remark-4", "exact", **ARMS)
    outcome = judge(*arguments)
    assert outcome.verdict == "holds" and "loop" in outcome.scope
    spoil(monkeypatch, policies, name, lambda value: value + step, call)
    assert verdict(*arguments) == "refuted"


def test_the_moment_by_elements_must_be_n(monkeypatch):
    arguments = honest("remark-4", "exact", matroid=uniform(2, 3))
    monkeypatch.setattr(policies, "by_elements", policies.by_pairs)
    assert verdict(*arguments) == "refuted"


def test_only_a_run_of_exp4_gets_its_bound(tmp_path):
    data = CHECKED["alg:balanced-bandit"][0] | {"rounds": 1}
    witness = trace(tmp_path, {"t": 1, "set": [0, 1], "reward": "0"})
    assert verdict("run", "exp4", data | {"learner": "exp4"}, *witness) == "holds"
    assert verdict("run", "exp4", data, *witness) == REJECTED


def _refused(outcomes, misses):
    """On U(1,3) at the base {0}, where each exchange has the chance 1/3. A miss is in units of 2⁻⁶⁴."""
    instance = Instance({"matroid": uniform(1, 3), "base": [0], "delta": "1/2", "eta": 1})
    law = [
        [each, str(Fraction(1, 3) + Fraction(m) / 2**64)] for each, m in zip(outcomes, misses, strict=True)
    ]
    with ctx.workprec(192):
        witness = {"bijections": [[[0], [1], [2]]] * 3}
        return refuses(policies.ByPolicies(instance, witness, Fixed(law), policies.by_pairs).draw, 1)


MOVES = [[0, 0, 1], [0, 1, 2], [0, 2, 4]]


def test_the_exchanges_are_those_of_the_policies():
    assert not _refused(MOVES, [0, 0, 0])
    assert all(_refused([*MOVES[:2], [0, 2, after]], [0, 0, 0]) for after in (3, 5))


@pytest.mark.parametrize("sign", [-1, 1])
@pytest.mark.parametrize("place", range(3))
def test_each_chance_is_within_one_word_of_the_scores(place, sign):
    for miss in (0.75, 1.5):
        misses = [sign * (miss if at == place else -miss / 2) for at in range(3)]
        assert _refused(MOVES, misses) == (miss > 1)
