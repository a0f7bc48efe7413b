"""Certified runs, Lemmas 5.8 and 5.9, and the explicit bound."""

import gzip
import json
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
import sympy

import verify
from tests.support import example, fraction, inside, issued, matroid, members, real
from verify.kernel.certificates.certificate import check
from verify.kernel.errors import InputError
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.polytope import center
from verify.kernel.objects.rewards import Rewards
from verify.paper.learner_settings import run_job
from verify.paper.suites.certifying import certify

REWARDS = [
    {"type": "modular", "weights": w} for w in (["0", "1/8", "1/4", "1/2"], ["1/2", "1/8", "1/4", "0"])
]
PARALLEL = {"type": "bases", "n": 4, "bases": [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3]]}
DATA = {"matroid": PARALLEL, "rewards": REWARDS, "gamma": "1/2", "eta": "1/50"}


@pytest.fixture(autouse=True)
def _precision():
    with mpmath.workdps(50):
        yield


@pytest.fixture(scope="module")
def run():
    made = certify(run_job(DATA, "test", 61, 1)[0])
    (trace,) = made.attachments.values()
    return json.loads(made.text), [json.loads(line) for line in gzip.decompress(trace).splitlines()]


def recheck(folder, certificate, lines):
    text = "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)
    (folder / certificate["witness"]["trace"]).write_bytes(gzip.compress(text.encode()))
    return check(certificate, folder)


def divergence(u, y):
    return sum(a * mpmath.log(a / b) - a + b for a, b in zip(u, y, strict=True) if b)


def test_mpmath_reproduces_the_figures_of_a_run(run):
    certificate, lines = run
    data, result = certificate["instance"], certificate["witness"]["result"]
    gamma, eta, delta = (real(data[key]) for key in ("gamma", "eta", "delta"))
    x = start = [real(share) for share in center(matroid(PARALLEL))]
    steps = []
    for line in (line for line in lines if "weights" in line):
        y, tau, j = real(line["reward"]), real(line["tau"]), line["exchange"][1]
        g = (
            line["events"]
            / gamma
            * tau
            * mpmath.exp(tau - 1)
            * (2 * (1 - y) if line["coin"] else 2 * y)
            / x[j]
        )
        assert 0 <= 1 - real(line["weights"][j]) / (x[j] * mpmath.exp(-eta * g)) < 2.0**-95
        steps.append((x[j], j, g))
        x = [real(share) for share in verify.project(PARALLEL, line["weights"], data["delta"])]

    def slack(O):
        u = [(1 - delta) * (j in O) + delta * start[j] for j in range(4)]
        return divergence(u, start) / eta + sum(
            eta / 2 * x_j * g * g - (x_j - u[j]) * g for x_j, j, g in steps
        )

    assert inside(min(map(slack, PARALLEL["bases"])), result["descent"]["slack"])
    earned = sum(fraction(line["reward"]) for line in lines)
    best = max(
        sum(fraction(REWARDS[t >= 31]["weights"][u]) for t in range(61) for u in O) for O in PARALLEL["bases"]
    )
    assert (
        fraction(result["reward"]),
        fraction(result["best"]["lower"]),
        fraction(result["best"]["upper"]),
    ) == (earned, best, best)
    assert inside((1 - 1 / mpmath.e) * real(best) - real(earned), result["regret"])
    mu = 2 * mpmath.log(61)
    per_round = gamma + delta * mu + (1 + mu) * mpmath.gammainc(data["cap"], 0, mu, regularized=True)
    assert inside(
        per_round * 61 + 1 + 2 * (1 + mpmath.log(4)) / eta + 2 * eta * 4 * (mu**2 + mu) * 61 / (2 * gamma),
        result["bound"],
    )


def _exploiting(lines):
    return next(line for line in lines if "events" not in line)


def _updating(lines, coin=1):
    return next(line for line in lines if "weights" in line and line["coin"] == coin)


def _play(line, played):
    line.update(set=played, reward=str(sum(fraction(REWARDS[line["t"] > 31]["weights"][u]) for u in played)))


TAMPERINGS = {
    "another base": (
        lambda L: _play(_exploiting(L), [0, 1] if _exploiting(L)["set"] != [0, 1] else [0, 2]),
        "result",
    ),
    "a dependent set": (lambda L: _play(_exploiting(L), [2, 3]), "not independent"),
    "less than a base": (lambda L: _play(_exploiting(L), [0]), "walk's base"),
    "true for 1": (lambda L: L[-1].update(set=[0, True]), "no element"),
    "a reward": (lambda L: L[5].update(reward="1"), "the reward is"),
    "a round's number": (lambda L: L[5].update(t=7), "wrong number"),
    "true for round 1": (lambda L: L[0].update(t=True), "wrong number"),
    "a dropped round": (lambda L: L.pop(5), "wrong number"),
    "cut short": (lambda L: L.pop(), "stops after 60 of 61"),
    "empty": (lambda L: L.clear(), "stops after 0"),
    "one more round": (lambda L: L.append({**L[-1], "t": 62}), "past the horizon"),
    "the last bit of a weight": (
        lambda L: _updating(L)["weights"].__setitem__(
            0, str(fraction(_updating(L)["weights"][0]) - Fraction(1, 2**97))
        ),
        "weights",
    ),
    "the event count": (lambda L: _updating(L).update(events=_updating(L)["events"] + 1), "weights"),
    "more events than the cap": (lambda L: _updating(L).update(events=10**6), "outside the limits"),
    "a time": (lambda L: _updating(L).update(tau="1/2"), "weights"),
    "a time before ε": (lambda L: _updating(L).update(tau="1/62"), "event time"),
    "a time after 1": (lambda L: _updating(L).update(tau="1.01"), "event time"),
    "the coin": (lambda L: _updating(L).update(coin=0), "neither"),
    "a set outside the exchange": (
        lambda L: (_updating(L).update(before=[0, 1], exchange=[1, 2]), _play(_updating(L), [1, 2])),
        "neither",
    ),
    "no base before": (lambda L: _updating(L).update(before=[2, 3], exchange=[2, 0]), "not feasible"),
    "an infeasible exchange": (lambda L: _updating(L).update(before=[0, 2], exchange=[0, 3]), "not feasible"),
    "a base out of reach": (
        lambda L: _updating(L).update(before=[0, 2], exchange=[2, 3], events=1),
        "cannot reach",
    ),
    "a chain": (lambda L: _updating(L).update(chain=[[3], [2], [1], [0]]), "rise"),
    "a skipped update": (lambda L: _updating(L).pop("weights"), "update is missing"),
    "an update out of nothing": (lambda L: _play(_updating(L, 0), []), "must stay"),
}


@pytest.mark.parametrize("name", TAMPERINGS)
def test_a_changed_trace_is_rejected(run, tmp_path, name):
    certificate, lines = json.loads(json.dumps(run))
    assert recheck(tmp_path, certificate, lines).verdict == "holds"
    tamper, message = TAMPERINGS[name]
    tamper(lines)
    with pytest.raises(InputError, match=message):
        recheck(tmp_path, certificate, lines)


@pytest.mark.parametrize(
    "damage",
    [
        lambda packed: packed[:-9],
        lambda packed: b"not gzip",
        lambda packed: gzip.compress(gzip.decompress(packed)[:-1]),
        lambda packed: gzip.compress(b" " * 10**7),
    ],
)
def test_a_damaged_trace_file_is_rejected(run, tmp_path, damage):
    recheck(tmp_path, *run)
    path = tmp_path / run[0]["witness"]["trace"]
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError):
        check(run[0], tmp_path)


@pytest.mark.parametrize("name", ["../run-test.jsonl.gz", "missing.gz", "é" * 200, 7])
def test_a_trace_must_lie_beside_its_certificate(run, tmp_path, name):
    recheck(tmp_path, *run)
    (tmp_path / "inner").mkdir()
    with pytest.raises(InputError, match="beside the certificate"):
        check({**run[0], "witness": {**run[0]["witness"], "trace": name}}, tmp_path / "inner")


def test_a_fixed_base_must_be_played_throughout(tmp_path):
    made = certify(run_job({"matroid": PARALLEL, "rewards": REWARDS[:1]}, "test", 3, 1)[0])
    lines = [{"t": t, "set": [0, 2], "reward": "1/4"} for t in (1, 2, 3)]
    assert made.verdict.figures["reward"] == "3/8" and "Lemma 5.8" not in made.verdict.scope
    with pytest.raises(InputError, match="must play"):
        recheck(tmp_path, json.loads(made.text), lines)
    certificate = json.loads(made.text)
    certificate["instance"]["gamma"] = "1/2"
    with pytest.raises(InputError, match="'gamma' is not known"):
        recheck(tmp_path, certificate, lines)


@pytest.mark.parametrize(
    ("schedule", "turns"), [("blocks", [0, 0, 0, 1, 1, 2, 2]), ("cycle", [0, 1, 2, 0, 1, 2, 0])]
)
def test_rewards_follow_their_schedule(schedule, turns):
    specs = [{"type": "modular", "weights": [f"1/{10**power}"]} for power in (1, 2, 3)]
    rewards = Rewards(
        Instance(
            {
                "matroid": {"type": "uniform", "n": 1, "rank": 1},
                "rewards": specs,
                "schedule": schedule,
                "rounds": 7,
            }
        )
    )
    assert [rewards.turn(t) for t in range(1, 8)] == turns
    assert all(
        fraction(rewards.earned(1, t)) == sum(Fraction(1, 10 ** (turn + 1)) for turn in turns[:t])
        for t in range(8)
    )


def test_bounds_on_the_best_base_contain_it(monkeypatch):
    covers = [["a", "b", "c", "d"], ["a", "b", "e"], ["c", "d", "g"], ["h"], ["i"], ["j"]]
    data = {
        "matroid": {"type": "uniform", "n": 6, "rank": 2},
        "rewards": [{"type": "coverage", "covers": covers}],
        "schedule": "blocks",
        "rounds": 9,
    }
    assert Rewards(Instance(data)).best() == (0b110, 6, 6)
    monkeypatch.setattr("verify.kernel.limits.BASES", 3)
    assert Rewards(Instance(data)).best() == (0b011, 5, 6)


def test_the_command_says_when_the_best_base_is_not_exact(cli, write):
    path = write(
        "karate.json",
        {
            **example("karate"),
            "function": {"type": "coverage", "covers": [[u % 50, u * u % 97] for u in range(78)]},
        },
    )
    found = cli("run", path, "--rounds", 6, "--seed", 1, "--gamma", "1/2", "--json").json
    assert not found["best_exact"] and fraction(found["best"]["lower"]) < fraction(found["best"]["upper"])


@pytest.mark.parametrize(
    "options",
    [
        ["--tuning", "sharp"],
        ["--learner", "exp4", "--gamma", "0.3"],
        ["--gamma", "0.5", "--eta", "1000"],
        ["--gamma", "0.5", "--cap", "9"],
    ],
)
def test_the_command_writes_a_run_that_checks(cli, options):
    run = cli("run", "switching", "--rounds", 300, "--seed", 1, *options, "--json")
    assert run.code == 0 and sum(map(fraction, run.json["point"])) == 2 and run.json["best"] == "300"
    assert "does not test the bound" in run.json["scope"] and Path(run.json["plot"]).read_bytes().startswith(
        b"\x89PNG"
    )
    assert cli("check", "verify-out").code == 0


def test_the_command_explains_a_fixed_base(cli):
    run = cli("run", "switching", "--rounds", 100, "--seed", 1)
    assert run.code == 0 and "fixed base" in run.err and "T = 2,483" in run.err and "--gamma" in run.err


def test_lemma_5_9_agrees_with_mpmath_at_the_worst_base():
    M, figures = matroid("K4"), issued("5.9", "enclosed", matroid="K4", delta="1/10").verdict.figures
    start = [real(share) for share in center(M)]
    worst = max(
        divergence([real("9/10") * (u in members(B)) + start[u] / 10 for u in range(6)], start)
        for B in M.bases
    )
    assert inside(worst, figures["divergence"]) and inside(3 * mpmath.log(6) - worst, figures["slack"])


@pytest.mark.parametrize("statement", ["5.8", "5.9"])
def test_sides_that_are_exactly_equal_hold(statement):
    assert issued(statement, "enclosed", matroid="U(1,1)", losses=[[0]]).verdict.verdict == "holds"


def test_lemma_5_8_takes_no_negative_loss():
    with pytest.raises(InputError, match="negative"):
        issued("5.8", "enclosed", matroid="U(1,2)", losses=[[0, "-1/9"]])


def test_the_bound_reproduces_the_reference_values(cli):
    found = cli("bound", "--n", 4, "--rank", 2, "--rounds", 10**7, "--json").json
    assert found["cap"] == 263 and inside(real("3857153.62619121"), found["bound"], 1e-8)
    assert inside(real("0.100750295108384"), found["gamma"], 1e-15) and inside(
        real("3.34959797951932e-6"), found["eta"], 1e-20
    )


@pytest.mark.parametrize(
    ("n", "k", "horizon"),
    [(3, 1, 230_548), (4, 2, 1_824_059), (6, 3, 8_733_702), (10, 5, 59_429_434), (100, 10, 6_374_517_401)],
)
def test_the_bound_starts_to_mean_something_at_the_reference_horizons(cli, n, k, horizon):
    assert cli("bound", "--n", n, "--rank", k, "--rounds", 2, "--json").json["informative_from"] == horizon


def test_the_sharp_bound_agrees_with_mpmath(cli):
    found, T = (
        cli("bound", "--n", 4, "--rank", 2, "--rounds", 10**7, "--tuning", "sharp", "--json").json,
        10**7,
    )
    mu = 2 * mpmath.log(T)
    product = 2 * (1 + mpmath.log(4)) * 4 * (mu + 1) * (1 + mpmath.exp(-2)) / 2
    assert inside(3 * mpmath.cbrt(product / 2 * T**2) + 2, found["bound"]) and found["uses"] == [
        "5.11",
        "remark-1",
    ]


@pytest.mark.parametrize("cap", [1, 5, 9, 10, 30])
def test_the_poisson_tail_agrees_with_mpmath(cap):
    from flint import arb, ctx

    from verify.kernel.numbers.balls import enclosure
    from verify.kernel.statements.bound import overflow_chance

    with ctx.workprec(192):
        assert inside(
            mpmath.gammainc(cap, 0, 4.5, regularized=True), enclosure(overflow_chance(arb(4.5), cap))
        )


def test_sympy_confirms_the_calculus_behind_the_derivations():
    s, k, eps, mu, n, T, logs = sympy.symbols("s k epsilon mu n T logs", positive=True)
    assert sympy.simplify(sympy.integrate(k / s, (s, eps, 1)) + k * sympy.log(eps)) == 0
    assert (
        sympy.simplify(sympy.integrate(s * sympy.exp(2 * (s - 1)), (s, 0, 1)) - (1 + sympy.exp(-2)) / 4) == 0
    )
    X = n * (mu**2 + mu)
    gamma = (X * logs / T) ** sympy.Rational(1, 3)
    eta = sympy.sqrt(k**2 * gamma * logs / (2 * X * T))
    assert sympy.simplify((k * logs / eta + 2 * eta * X * T / (k * gamma)) / (gamma * T)) == 2 * sympy.sqrt(2)
