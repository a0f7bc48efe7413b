"""The epoch learner: its parameters, its bound, its runs and its saved form."""

import pickle
import random
import warnings
from fractions import Fraction
from itertools import combinations

import mpmath
import networkx as nx
import pytest
from flint import arb, ctx, fmpq

import verify
from tests.support import ROOT, inside, issued, real
from verify.algorithms.exchanges.projection import Projector
from verify.algorithms.learning.epoch_chance import EpochClock, EpochSampler
from verify.algorithms.learning.epochs import EpochLearner, Trajectory
from verify.kernel.certificates.certificate import check_file
from verify.kernel.certificates.summary import Checked
from verify.kernel.errors import InputError
from verify.kernel.methods.mirror import decayed, exponent_cap, round_down, summed_weights
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.polytope import Shrunken
from verify.paper.epochs import REMARK_3
from verify.paper.index import FINDING_IDS, expected_verdict
from verify.paper.suites.certifying import certify
from verify.report.review import Review

RELEASED = ROOT / "tests" / "released"
MATROIDS = {
    "K4": "K4",
    "uniform": "U(3,20)",
    "graphic": nx.petersen_graph(),
    "blocks": {"type": "partition", "blocks": [[0, 1, 2], [3], [*range(4, 12)]], "capacities": [1, 0, 3]},
    "linear": {"type": "linear", "field": "Q", "matrix": [[u**r % 7 for u in range(12)] for r in range(3)]},
    "transversal": {"type": "transversal", "n": 11, "sets": [[*range(6)], [*range(4, 9)], [0, 8, 9, 10]]},
}


def play(learner, rounds):
    played = []
    for _ in range(rounds):
        played.append(learner.select())
        learner.update(Fraction(sum(u % 3 for u in played[-1]), 20))
    return played


def formula(n, k, T):
    """Epochs.v, in mpmath: the tuned bound, γ, m and η."""
    gamma = mpmath.cbrt(1.5 * (1 - 1 / mpmath.e) ** 2 * n * k * k * mpmath.log(n) / T)
    eps, m = 1 / mpmath.mpf(T), mpmath.floor(n / gamma)
    Z, spread = 1 - mpmath.exp(eps - 1), 2 * n / gamma + m - 1
    eta = mpmath.sqrt(2 * mpmath.log(n) / (T * Z * Z * spread))
    bound = (gamma + eps + eps * Z) * T + k * mpmath.log(n) / eta + eta / 2 * T * k * Z * Z * spread
    return bound, gamma, m, eta


@pytest.mark.parametrize(("n", "k", "T"), [(4, 2, 1400), (2, 1, 2), (100, 10, 10**7), (10**6, 50, 10**20)])
def test_the_bound_is_the_formula_that_coq_proves(cli, n, k, T):
    found = cli("bound", "--n", n, "--rank", k, "--rounds", T, "--learner", "epoch", "--json").json
    with mpmath.workdps(70):
        bound, gamma, m, eta = formula(n, k, T)
        assert inside(bound, found["bound"]) and inside(gamma, found["gamma"]) and inside(eta, found["eta"])
        assert (found["verdict"], found["epoch"], found["cap"]) == ("holds", m, None)
        start, learning = found["informative_from"], found["learning_from"]
        assert formula(n, k, start)[0] < (1 - 1 / mpmath.e) * start
        assert formula(n, k, start - 1)[0] > (1 - 1 / mpmath.e) * (start - 1)
        assert formula(n, k, learning)[1] < 1 and (learning == 2 or formula(n, k, learning - 1)[1] > 1)
    assert (n, k) != (4, 2) or start < 1400


def test_the_default_parameters_are_those_of_remark_3_and_each_can_be_given():
    default, (_, gamma, m, eta) = (
        verify.Learner("U(5,100)", 10**6, kind="epoch").parameters,
        formula(100, 5, 10**6),
    )
    assert (default["epsilon"], default["delta"], default["epoch"]) == (
        Fraction(1, 10**6),
        Fraction(1, 5 * 10**6),
        m,
    )
    assert [float(default["gamma"]), float(default["eta"])] == pytest.approx([gamma, eta], rel=2e-5)
    given = {
        "epsilon": Fraction(1, 9),
        "gamma": Fraction(1, 8),
        "delta": Fraction(1, 7),
        "eta": 6,
        "epoch": 5,
    }
    assert verify.Learner("U(2,4)", 10, kind="epoch", **given).parameters == given


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        ("run switching --learner epoch --epoch 0", "epoch: 0 is outside"),
        ("run switching --epoch 5", "only the learner 'epoch'"),
        ("run switching --learner epoch --cap 5", "no cap"),
        ("run switching --learner epoch --tuning sharp", "Algorithm 2"),
        ("run switching --learner epochs", "did you mean 'epoch'"),
        ("bound --n 4 --rank 2 --learner epoch --tuning sharp", "Algorithm 2"),
        ("bound --n 4 --rank 2 --learner exp4", "--learner"),
        ("bound --n 1 --rank 1 --learner epoch", "nothing to learn"),
    ],
)
def test_a_setting_of_another_learner_is_refused(cli, arguments, why):
    run = cli(*arguments.split(), "--rounds", 100)
    assert run.code == 2 and why in run.err


def test_where_the_defaults_learn_little_they_point_to_epochs(cli):
    for rounds in (100, 10**5):
        with pytest.warns(UserWarning, match='kind="epoch".* T = 324'):
            verify.Learner("U(3,20)", rounds)
    with pytest.warns(UserWarning, match="Remark 3 prescribes a fixed base.*T = 324"):
        assert verify.Learner("U(3,20)", 323, kind="epoch").parameters == {}
    with pytest.warns(UserWarning, match="only one base"):
        verify.Learner("U(1,1)", 100, kind="epoch")
    with warnings.catch_warnings(action="error"):
        for options in ({"kind": "epoch"}, {"gamma": "9/10"}, {"rounds": 10**7}):
            verify.Learner("U(3,20)", **{"rounds": 324, **options})
    assert "--learner epoch" in cli("run", "switching", "--rounds", 50, "--json").json["notes"][0]
    assert "--learner epoch" in cli("run", "switching", "--rounds", 50, "--gamma", "1/2").out
    for rounds, pointed in ((10**6, True), (10**7, False)):
        assert ("--learner epoch" in cli("bound", "--n", 4, "--rank", 2, "--rounds", rounds).out) == pointed


@pytest.mark.filterwarnings("ignore:the loops")
@pytest.mark.parametrize("name", [*MATROIDS, "oracle"])
def test_it_is_saved_and_loaded_at_any_moment(name):
    source = MATROIDS.get(name) or verify.Matroid(lambda S: len(S) <= 3 and not {0, 1} <= S, 12)
    steady, moved = (verify.Learner(source, 99, kind="epoch", gamma="2/3", epoch=4, eta=1) for _ in range(2))
    independent = verify.Matroid(source).is_independent
    for t in range(13):
        moved = pickle.loads(pickle.dumps(moved))
        S = moved.select()
        assert steady.select() == S and independent(S)
        moved = pickle.loads(pickle.dumps(moved))
        for each in (steady, moved):
            each.update(1 / (t + 2))
        assert moved.point == steady.point


def test_a_sum_of_many_digits_is_saved(tmp_path):
    learner = verify.Learner("U(1,2)", 99, kind="epoch", gamma="9/10", epoch=30)
    for t in range(29):
        learner.select()
        learner.update(Fraction(1, 10**1000 + t))
    learner.save(tmp_path / "saved.json")
    loaded = verify.Learner.load(tmp_path / "saved.json")
    assert play(loaded, 3) == play(learner, 3) and loaded.point == learner.point


def test_the_saved_epoch_learner_of_a_release_goes_on():
    learner = verify.Learner.load(RELEASED / "format-1-other" / "learner-epoch.json")
    learner.update_many([0.25, "1/3", 1])
    assert play(learner, 6) == [[2, 3], [4], [0, 1, 4], [0, 1, 4], [], []]


@pytest.mark.parametrize(
    "damage",
    [
        {"walk": [["1/2", 0, 1]]},
        {"walk": [["1/2", 0, 0], ["1/3", 0, 0]]},
        {"walk": [["2", 0, 0]]},
        {"walk": None},
        {"losses": [[0, "-1/2"]]},
        {"losses": [[0, "1/0"]]},
        {"losses": [[0, "1/2"], [0, "1/2"]]},
        {"losses": [[9, "1/2"]]},
        {"rounds": 0, "losses": [[0, "1/2"]]},
        {"probe": [1, [0, 1, 3], 0, 0, "1/2", 0]},
        {"walk": [], "probe": [1, [0, 1, 2], 0, 1, "1/2", 0]},
        {"walk": [], "probe": [1, [0, 1, 2], 0, 0, "2", 0]},
    ],
)
def test_a_damaged_saved_epoch_learner_is_refused(write, damage):
    learner = verify.Learner("K4", 500, kind="epoch")
    play(learner, 3)
    learner.select()
    saved = learner._saved()
    saved["state"] = {key: value for key, value in (saved["state"] | damage).items() if value is not None}
    with pytest.raises(InputError, match=r"saved\.json"):
        verify.Learner.load(write("saved.json", saved))


@pytest.mark.parametrize("name", MATROIDS)
@pytest.mark.parametrize("options", ["--epoch 25", "--epoch 1", "--epoch 30 --eta 1e9"])
def test_a_run_is_certified_and_is_the_learner_of_the_api(cli, write, name, options):
    spec = verify.Matroid(MATROIDS[name])._spec
    n, rounds = verify.Matroid(spec).n, 12 if options == "--epoch 1" else 110
    function = {"type": "budget", "weights": [f"{u % 3}/20" for u in range(n)]}
    path = write("instance.json", {"matroid": spec, "function": function})
    found = cli(
        "run", path, "--rounds", rounds, "--learner", "epoch", "--gamma", "1/2", *options.split(), "--json"
    ).json
    assert (found["verdict"], found["learner"]) == ("holds", "epoch")
    with warnings.catch_warnings(action="ignore"):
        learner = verify.Learner(spec, rounds, kind="epoch", **found["parameters"])
    assert Fraction(sum(u % 3 for S in play(learner, rounds) for u in S), 20) == Fraction(found["reward"])
    (checked,) = verify.check("verify-out")
    assert found["point"] == checked.figures["descent"]["point"] == [str(share) for share in learner.point]


def test_the_mean_estimate_of_the_sampled_learner_is_the_papers_loss():
    """Real draws, with x kept still by a tiny η. E L_t comes from Theorem 3.5's check."""
    data = {"matroid": {"type": "uniform", "n": 4, "rank": 2}, "base": [0, 1], "epsilon": "1/10"}
    function = {"type": "budget", "weights": ["1/10", "3/10", "3/5", "9/10"]}
    wanted = issued("3.5", "law", **data, function=function, point=["1/2"] * 4).verdict.figures[
        "expected_loss"
    ]
    instance = Instance(data | {"gamma": "9/10", "delta": "1/9", "eta": "1e-15", "epoch": 20, "seed": 1})
    learner, f, sums = EpochLearner(instance), Instance(data | {"function": function}).function, [0] * 4
    for _ in range(40_000):
        for j, loss in (learner.update(f.value(learner.select())) or {}).get("losses", []):
            sums[j] += real(loss) * (1 - mpmath.exp(-0.9)) / 40_000
    assert all(inside(mean, loss, 0.025) for mean, loss in zip(sums, wanted, strict=True))


def test_it_earns_more_than_1_minus_1_over_e_where_a_random_base_earns_little():
    learner, earned = verify.Learner("U(3,20)", 10**5, kind="epoch", seed=1), 0
    while learner.rounds_played < 10**5:
        rewards = [sum(u >= 17 for u in S) / 3 for S in learner.select_many(10**5 - learner.rounds_played)]
        learner.update_many(rewards)
        earned += sum(rewards)
    assert earned > 0.632 * 10**5


@pytest.mark.parametrize("spec", ["K4", "U(2,5)", "Fano"])
def test_cutting_the_gaps_between_losses_leaves_the_projection(spec):
    body, draw, cut = Shrunken(verify.Matroid(spec)._core, fmpq(1, 5)), random.Random(1), 0
    x = body.center
    for _ in range(40):
        chosen = draw.sample(range(len(x)), draw.randint(1, len(x)))
        losses = {u: fmpq(draw.choice([0, 200, 900]) + draw.randint(1, 9)) for u in chosen}
        with ctx.workprec(192):
            y, cuts = summed_weights(x, losses, arb(1) / 3, exponent_cap(body))
            uncut = [decayed(x[u], arb(losses[u]) / 3) if u in losses else x[u] for u in range(len(x))]
        x, true = Projector(body).project(y).x, Projector(body).project(uncut).x
        assert max(abs(a - b) for a, b in zip(x, true, strict=True)) < fmpq(1, 2**90)
        cut += any(cuts.values())
    assert cut > 20


@pytest.mark.parametrize("value", [fmpq(1, 2), fmpq(1, 3), fmpq(3, 4) + fmpq(1, 2**300)])
@pytest.mark.parametrize("bits", [65, 95, 97, 310, 1074])
def test_a_tiny_exponent_is_rounded_rightly(value, bits):
    t = fmpq(1, 2**bits)
    low, high = (round_down(value * (1 - t + rest)) for rest in (0, t * t))
    with ctx.workprec(768):
        assert decayed(value, arb(t)) == low == high


def _stale(learner, walk=EpochLearner._walk):
    learner.kept = getattr(learner, "kept", None) or walk(learner)
    return learner.kept


FAULTS = {
    "a probe is at the last base": (Trajectory, "at", lambda self, time: self.bases[-1]),
    "the factor k is missing": (
        EpochLearner,
        "estimate",
        lambda self, j, C, y: 2 * (1 - y if C else y) / (self.gamma * self.iterate.x[j]),
    ),
    "the trajectory is kept for the next epoch": (EpochLearner, "_walk", _stale),
    "τ is an event time": (EpochClock, "probe_time", lambda self, word: self.time(fmpq(word, 2**64))),
    "τ has 53 bits": (EpochSampler, "probe_time", lambda self, clock: clock.probe_time(self.bits(53) << 11)),
    "the times are not in order": (
        EpochSampler,
        "_ordered_draws",
        lambda self, M: [self.bits(64) for _ in range(M)],
    ),
    "the clock runs fast": (
        EpochClock,
        "__init__",
        lambda self, k, epsilon, made=EpochClock.__init__: made(self, k + 1, epsilon),
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_epoch_learner_fails_a_check_of_its_laws(monkeypatch, fault):
    jobs = REMARK_3.builtin_jobs(False)
    own = [next(job for job in jobs if job.statement == f"remark-3-{part}") for part in ("draws", "unbiased")]
    monkeypatch.setattr(*FAULTS[fault])
    with pytest.raises(InputError):
        list(map(certify, own))


def test_the_remark_is_confirmed_only_with_every_check_and_twin():
    paths = [path for name in REMARK_3.ids for path in (RELEASED / "format-1" / name).glob("*.json")]
    checked = [Checked(str(path), path.parent.name, check_file(path)) for path in paths]
    assert [entry.verdict.verdict for entry in checked] == [*map(expected_verdict, REMARK_3.ids)]
    assert Review(checked).confirmed(REMARK_3) and FINDING_IDS[10:13] == ["remark-1", "remark-2", "remark-3"]
    for rest in combinations(checked, len(checked) - 1):
        assert not Review(rest).confirmed(REMARK_3)


@pytest.mark.parametrize("part", ["feasible", "unbiased", "moment", "loss", "run"])
def test_each_check_takes_a_users_instance(cli, part):
    assert cli("lemma", f"remark-3-{part}", "partition", "--json").json["verdict"] == "holds"
    assert cli("lemma", f"remark-3-{part}", "--twin", "--json").json["verdict"] == "refuted"


def test_an_instance_that_the_checks_cannot_take_is_refused():
    with pytest.raises(InputError, match="only one base"):
        verify.lemma("remark-3-unbiased", "U(3,3)")
    with pytest.raises(InputError, match="not an oracle"):
        verify.lemma("remark-3-run", verify.Matroid(lambda S: len(S) <= 1, 11))


@pytest.mark.parametrize("eta", ["1e-900", "1e900"])
def test_a_run_with_an_absurd_learning_rate_is_still_certified(cli, eta):
    assert cli("run", "switching", "--rounds", 60, "--learner", "epoch", "--eta", eta).code == 0
