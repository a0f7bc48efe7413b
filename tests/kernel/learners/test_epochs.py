"""Forged traces, laws and draws of the epoch learner."""

import copy
import gzip
import json

import mpmath
import pytest
from flint import arb, ctx, fmpq, fmpq_poly

from tests.kernel.forging import (
    PARALLEL,
    REJECTED,
    RELEASED,
    modular,
    refuses,
    released,
    spoil,
    uniform,
    verdict,
)
from tests.kernel.learners.test_traces import trace
from tests.support import inside, real
from verify.kernel.certificates.judge import judge
from verify.kernel.learners import epoch_round
from verify.kernel.learners.epoch_run import EpochReplay
from verify.kernel.methods import mirror
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.polytope import Shrunken

DATA = {"matroid": PARALLEL, "rewards": [modular(0, 0, 0, 0)], "schedule": "blocks", "rounds": 3, "seed": 1}
DATA |= {
    "base": [0, 2],
    "learner": "epoch",
    "eta": 1,
    "epoch": 3,
    "epsilon": "1/4",
    "gamma": "1/2",
    "delta": "1/2",
}
# The trajectory is {0, 2}, from 1/2 on {0, 3}, and from 3/4 on {1, 3}.
FIRST = {"t": 1, "set": [1, 3], "reward": "0", "walk": [["1/2", 2, 3], ["3/4", 0, 1]]}
PROBE = {"t": 2, "set": [0], "reward": "0", "tau": "1/2", "exchange": [3, 1], "coin": 0, "estimate": "0"}
LAST = {"t": 3, "set": [1, 3], "reward": "0", "losses": []}


def accepts(*lines):
    def replay():
        checker = EpochReplay(Instance(DATA))
        for t, line in enumerate(lines, 1):
            checker.round(t, {key: value for key, value in line.items() if value is not None})

    with ctx.workprec(192):
        return not refuses(replay)


def test_an_epoch_has_one_trajectory_of_feasible_exchanges():
    assert accepts(FIRST, PROBE, LAST) and accepts(FIRST | {"walk": [], "set": [0, 2]})
    assert accepts(FIRST | {"walk": [["1/4", 2, 3], ["1/4", 3, 3], ["1", 0, 1]]})
    for walk in (
        None,
        [["3/4", 2, 3], ["1/2", 0, 1]],
        [["1/5", 2, 3], ["3/4", 0, 1]],
        [["1/2", 2, 3], ["5/4", 0, 1]],
        [["1/2", 0, 3], ["3/4", 2, 1]],
        [["1/2", 2, 3]],
    ):
        assert not accepts(FIRST | {"walk": walk}), walk
    assert not accepts(FIRST, FIRST | {"t": 2})
    assert not accepts(FIRST, PROBE, LAST | {"set": [0, 3]})
    assert not accepts(FIRST, PROBE, LAST, {"t": 4, "set": [1, 3], "reward": "0"})


def test_a_probe_is_at_the_base_that_the_trajectory_has_at_its_time():
    for tau, true in (("1/5", False), ("49/100", False), ("1/2", True), ("74/100", True), ("3/4", False)):
        assert accepts(FIRST, PROBE | {"tau": tau}) == true, tau
    early, late = PROBE | {"exchange": [2, 1]}, PROBE | {"exchange": [3, 0], "set": [1]}
    assert [accepts(FIRST, early | {"tau": tau}) for tau in ("1/5", "1/4")] == [False, True]
    assert [accepts(FIRST, late | {"tau": tau}) for tau in ("1", "11/10")] == [True, False]
    for wrong in ({"set": [3]}, {"set": [0, 1]}, {"coin": 1}, {"estimate": "1"}, {"estimate": None}):
        assert not accepts(FIRST, PROBE | wrong), wrong


def test_the_step_is_for_the_sum_of_the_estimates():
    heads = PROBE | {"set": [0, 1], "coin": 1, "estimate": "16"}  # k·z/(γ·x°_1) = 2·2/(1/2·1/2).
    last = heads | {"t": 3, "losses": [[1, "32"]], "chain": [[0, 2, 3], [1]]}
    assert accepts(FIRST, heads, last)
    for wrong in ([[1, "16"]], [[0, "32"]], [[True, "32"]], [], None):
        assert not accepts(FIRST, heads, last | {"losses": wrong}), wrong
    for wrong in (None, [[0, 1, 2, 3]], [[1], [0, 2, 3]]):
        assert not accepts(FIRST, heads, last | {"chain": wrong}), wrong
    assert not accepts(FIRST, PROBE | {"losses": []})
    assert not accepts(FIRST, PROBE, LAST | {"chain": [[0, 1, 2, 3]]})


@pytest.mark.parametrize(
    ("cuts", "true"), [((0, 0, 1), True), ((1, 1, 1), True), ((0, 1, 1), False), ((1, 1, 0), False)]
)
def test_a_cut_must_be_the_same_in_a_layer_and_rise_along_the_chain(monkeypatch, cuts, true):
    spoil(monkeypatch, mirror, "summed_weights", lambda found: (found[0], dict(enumerate(map(fmpq, cuts)))))
    descent = mirror.Descent(Shrunken(Instance({"matroid": uniform(1, 3)}).matroid, fmpq(1, 2)), fmpq(1))
    with ctx.workprec(192):
        assert refuses(descent.summed_step, {2: fmpq(10**9)}, arb(1) / 3, {"chain": [[0, 1], [2]]}) != true


def test_a_run_reports_the_bound_at_its_parameters_and_needs_lemma_5_8(monkeypatch):
    arguments, folder = released("remark-3-run/epochs"), RELEASED / "remark-3-run"
    data, n, k = arguments[2], 4, 2
    with mpmath.workdps(60):
        eps, gamma, delta, eta, m, T = (
            real(data[key]) for key in ("epsilon", "gamma", "delta", "eta", "epoch", "rounds")
        )
        Z = 1 - mpmath.exp(eps - 1)
        bound = (gamma + eps + delta * k * Z) * T + k * mpmath.log(n) / eta
        assert inside(
            bound + eta / 2 * T * k * Z * Z * (2 * n / gamma + m - 1),
            judge(*arguments, folder).figures["bound"],
        )
    assert verdict(*arguments[:2], data | {"learner": "balanced"}, arguments[3], folder) == REJECTED
    spoil(monkeypatch, mirror.Descent, "lemma_5_8", lambda found: ("refuted", found[1]))
    assert verdict(*arguments, folder) == "refuted"


def laws(part):
    return *released(f"remark-3-{part}/learner"), RELEASED / f"remark-3-{part}"


@pytest.mark.parametrize("epoch", range(3))
@pytest.mark.parametrize("key", ["matrices", "walks", "laws"])
def test_the_laws_are_compared_in_each_epoch(epoch, key):
    *rest, witness, folder = laws("unbiased")
    witness["epochs"][epoch][key] = copy.deepcopy(witness["epochs"][epoch - 1][key])
    assert verdict(*rest, witness, folder) == REJECTED


def test_an_epoch_learner_that_has_hardly_moved_shows_nothing(tmp_path):
    statement, method, data, witness, folder = laws("feasible")
    T, lines = 2 * data["epoch"], gzip.decompress((folder / witness["trace"]).read_bytes()).splitlines(True)
    (tmp_path / witness["trace"]).write_bytes(gzip.compress(b"".join(lines[:T])))
    short = witness | {"epochs": witness["epochs"][:2]}
    with pytest.raises(ValueError, match="two new points"):
        judge(statement, method, data | {"rounds": T}, short, tmp_path)


@pytest.mark.parametrize(
    ("name", "change"), [("mean_square", 40), ("mean_estimate", 1), ("mean_estimate", -2)]
)
def test_a_round_past_its_bounds_at_any_time_refutes(monkeypatch, name, change):
    """The change is at τ near 0, so it hardly shows in the epoch's moment."""
    bump = fmpq_poly([1, -1]) ** 40 * change
    extra = bump if name == "mean_square" else epoch_round.ell(0, {}, [], 0) * bump
    spoil(monkeypatch, epoch_round, name, lambda found: found + extra, 0)
    assert verdict(*laws("moment")) == "refuted"


def test_an_epochs_second_moment_is_that_of_a_quadrature():
    statement, method, data, witness, folder = laws("moment")
    lines = [
        json.loads(line) for line in gzip.decompress((folder / witness["trace"]).read_bytes()).splitlines()
    ]
    f, x, m = Instance(data | {"function": data["rewards"][0]}).function, real("2/3"), data["epoch"]
    with mpmath.workdps(40):
        ends = [real(data["epsilon"]), *(real(time) for time, _, _ in lines[0]["walk"]), 1]
        Z, square, means = 1 - mpmath.exp(ends[0] - 1), 0, [0] * 3
        for a, b, law in zip(ends, ends[1:], witness["epochs"][0]["laws"], strict=False):
            for played, _, j, c, d, chance in law:
                p = [real(coefficient) for coefficient in reversed(chance)]
                mass = mpmath.quad(lambda s, p=p: mpmath.exp(s - 1) / Z * mpmath.polyval(p, s), [a, b])
                estimate = Z * (real(c) + real(d) * real(f.value(sum(1 << u for u in played))))
                square, means[j] = square + mass * x * estimate**2, means[j] + mass * estimate
        moment = m * square + m * (m - 1) * x * sum(mean**2 for mean in means)
        assert inside(moment, judge(statement, method, data, witness, folder).figures["moments"][0], 1e-12)


@pytest.mark.parametrize("place", [0, 9, 17, -1])
def test_each_time_must_be_right_and_take_its_words(place):
    for step in (-1, 1):
        *rest, witness = released("remark-3-draws/draws")
        times, taken = entry = witness["draws"][place]
        for forged in (
            [times, taken + step],
            [[*times[:-1], str(fmpq(times[-1]) + fmpq(step, 2**61))], taken],
            [times[1:] if step < 0 else [*times, "1"], taken],
        ):
            witness["draws"][place] = forged
            assert verdict(*rest, witness) == REJECTED
        witness["draws"][place] = entry
        assert verdict(*rest, witness) == "holds"


def test_a_cut_must_be_the_same_throughout_the_last_layer(monkeypatch):
    spoil(monkeypatch, mirror, "summed_weights", lambda found: (found[0], {2: fmpq(1)}))
    descent = mirror.Descent(Shrunken(Instance({"matroid": uniform(1, 3)}).matroid, fmpq(1, 2)), fmpq(1))
    with ctx.workprec(192):
        assert refuses(descent.summed_step, {2: fmpq(1)}, arb(1) / 3, {"chain": [[0, 1, 2]]})


def test_an_estimate_may_be_neither_higher_nor_lower():
    for estimate in ("15", "16", "17"):
        assert accepts(FIRST, PROBE | {"set": [0, 1], "coin": 1, "estimate": estimate}) == (estimate == "16")


def test_a_run_of_bases_in_epochs_of_one_round_does_not_refute_the_twin(tmp_path):
    data, witness = DATA | {"rounds": 1, "epoch": 1}, trace(tmp_path, FIRST | {"losses": []})
    assert verdict("remark-3-run-twin", "epochs", data, *witness) == "holds"
    for wrong in ({"epoch": 0}, {"learner": "balanced"}):
        assert verdict("remark-3-run", "epochs", data | wrong, *witness) == REJECTED
    assert verdict("remark-3-run", "epochs", data, *trace(tmp_path, 1)) == REJECTED
