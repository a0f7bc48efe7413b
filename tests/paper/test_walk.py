"""The law of the walk, against reference values and against mpmath by other methods."""

import json
from collections import Counter
from math import comb

import mpmath
import pytest
from flint import arb, ctx, fmpq

import verify
from tests.support import all_subsets, example, fraction, inside, issued, matroid, members, real, width
from verify.algorithms.learning.chance import Clock, Sampler
from verify.algorithms.learning.walk import BalancedMoves, poisson_walk
from verify.kernel.errors import InputError
from verify.kernel.methods import counts, forward
from verify.kernel.numbers import balls
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.rules import Rule
from verify.kernel.verdicts import all_of
from verify.paper.index import completed, find_witness

PARTITION = example("partition")
# The two partial derivatives that the GKSS rule compares cross at an irrational time.
CROSSING = {
    "matroid": {"type": "partition", "blocks": [[0], [1], [2, 3]], "capacities": [1, 1, 1]},
    "function": {"type": "coverage", "covers": [["p"], ["p"], ["p"], ["q"]], "weights": {"p": 2, "q": 1}},
    "base": [0, 1, 3],
    "epsilon": "1/10",
}


@pytest.fixture(autouse=True)
def _precision():
    with mpmath.workdps(40):
        yield


def test_the_reference_values_are_reproduced(cli):
    found = cli("walk", "partition", "--json").json
    losses = [
        "0.38819334357133524423",
        "0.44507275519455066609",
        "0.48545598534608561428",
        "0.33709840028123539225",
    ]
    assert inside(real("89/160"), found["expected_value"])
    assert inside(real("0.0923083849242325259033992513437"), found["expected_deficit"], 1e-31)
    assert inside(real("0.352764370270318140184010068922"), found["bounds"][0], 1e-30)
    assert all(
        inside(real(loss), ball, 1e-20) for loss, ball in zip(losses, found["expected_loss"], strict=True)
    )
    assert (
        max(map(width, [found["expected_value"], found["expected_deficit"], *found["expected_loss"]])) < 1e-25
    )


class Reference:
    """The partition example. Each block is redrawn from x at rate 1/s, which gives the law in closed form."""

    covers = ({"p", "q"}, {"r"}, {"p"}, {"q", "s"})

    def __init__(self):
        self.x, self.epsilon = [real(share) for share in PARTITION["point"]], real("1/10")

    def f(self, S):
        return mpmath.mpf(len(set().union(*(self.covers[u] for u in S)))) / 4

    def F(self, s, A, added=()):
        return sum(
            s ** len(R) * (1 - s) ** (len(A) - len(R)) * self.f(R | set(added)) for R in all_subsets(A)
        )

    def law(self, s):
        kept = self.epsilon / s
        held = [kept * (u in (0, 2)) + (1 - kept) * self.x[u] for u in range(4)]
        return {(a, b): held[a] * held[b] for a in (0, 1) for b in (2, 3)}

    def event_sum(self, H, until=1):
        """H(s, A, i, j, the rest of A), where j enters with chance x_j/2."""

        def rate(s):
            return sum(
                p * self.x[j] / s * H(s, A, A[j // 2], j, [A[1 - j // 2]])
                for A, p in self.law(s).items()
                for j in range(4)
            )

        return mpmath.quad(rate, [self.epsilon, until])

    def q(self, s):
        return sum(p * self.F(s, A) for A, p in self.law(s).items())


def w(s):
    return s * mpmath.exp(s - 1)


def test_mpmath_lands_inside_each_kind_of_enclosure():
    r, error = Reference(), 1e-33
    walk = issued("3.5", "law", **PARTITION).verdict.figures
    assert all(inside(r.law(1)[tuple(A)], chance, error) for A, chance in walk["law"])
    assert all(
        inside(r.q(real(s)), q, error) and real(q["lower"]) > real(bound["upper"])
        for s, q, bound in walk["curve"]
    )
    assert walk["curve"][-1][2] == walk["bounds"][0]
    loss = r.event_sum(
        lambda s, A, i, j, rest: (j == 1) * w(s) * (1 - r.F(s, rest, [j]) + r.F(s, rest)) / r.x[j]
    )
    assert inside(loss, walk["expected_loss"][1], error)
    sums = {
        "value": r.event_sum(lambda s, A, *_: r.F(s, A)),
        "inserted": r.event_sum(lambda s, A, i, j, rest: j),
        "discounted_gain": r.event_sum(
            lambda s, A, i, j, rest: w(s) * (r.F(s, rest, [j]) - r.F(s, rest, [i]))
        ),
        "cut_off": r.event_sum(lambda s, A, *_: r.f(A), until=real("11/20")),
    }
    figures = issued("3.3", "enclosed", **PARTITION).verdict.figures
    assert all(inside(value, side, error) for name, value in sums.items() for side in figures[name].values())
    slopes = issued("3.4", "enclosed", **PARTITION).verdict.figures
    assert all(inside(mpmath.diff(r.q, real("11/20")), side, error) for side in slopes["slope_2"].values())
    assert all(inside(r.q(1) - r.q(r.epsilon), side, error) for side in slopes["rise_4"].values())


def test_the_second_moment_agrees_with_mpmath_where_the_base_does_not_matter():
    """In rank 1, R is empty and z² depends on j alone. Mecke's formula then gives the mean."""
    data = {
        "matroid": "U(1,2)",
        "function": {"type": "modular", "weights": ["1/2", "1/4"]},
        "point": ["1/3", "2/3"],
        "epsilon": "1/10",
    }
    mu, squares = mpmath.log(10), 2 * (real("1/2") ** 2 + real("3/4") ** 2)
    moment = (mu + 1) * squares * mpmath.quad(lambda s: w(s) ** 2 / s, [real("1/10"), 1])
    paper, sharp = (
        issued(statement, "enclosed", **data).verdict.figures for statement in ("5.7", "remark-1")
    )
    assert inside(moment, paper["moment"]) and inside(8 * (mu**2 + mu), paper["bound"])
    assert inside((mu + 1) * (1 + mpmath.exp(-2)), sharp["bound"])


def test_the_gkss_law_is_right_across_an_irrational_switch():
    """Element 2 is better while 2(1 − s)² > 1, and an event acts on its block at rate 1/s."""
    switch = 1 - 1 / mpmath.sqrt(2)
    holds_2_at_the_end = (1 - real("1/10") / switch) * switch
    figures = issued("gkss", "enclosed", **CROSSING).verdict.figures
    assert figures["switches"] == 1 and width(figures["expected_value"]) < 1e-25
    assert inside(1 - holds_2_at_the_end / 3, figures["expected_value"])
    assert inside(1 - mpmath.exp(-real("9/10")), figures["guarantee"])


@pytest.mark.parametrize("route", [counts.by_event_counts, forward.by_forward_equation])
@pytest.mark.parametrize("cut", ["1/3", "1/1000"])
@pytest.mark.parametrize("c", [0, 1, 2])
def test_a_series_cut_early_still_encloses_the_truth(route, cut, c, monkeypatch):
    data = completed("3.3", "enclosed", PARTITION, "")[0].data
    with ctx.workprec(192):
        rule = Rule(Instance(data), find_witness("3.3", "enclosed", data))
        (exact,) = route(rule, rule.pieces(), c)
        for module in (counts, forward):
            monkeypatch.setattr(module, "negligible", lambda: arb(fmpq(cut)))
        counts._arrivals.cache_clear()
        (rough,) = route(rule, rule.pieces(), c)
        counts._arrivals.cache_clear()
    pairs = list(
        zip([*rough.moments.entries(), *rough.final], [*exact.moments.entries(), *exact.final], strict=True)
    )
    assert all(wide.contains(narrow) for wide, narrow in pairs)
    assert any(abs(wide.mid() - narrow.mid()) > 1e-12 for wide, narrow in pairs)


def test_overlapping_or_broken_balls_give_no_verdict():
    fuzzy, nan = arb(1, 1e-10), arb(0) * arb(0).log()
    assert [balls.at_least(fuzzy, arb(v)) for v in (0, 1, 2)] == ["holds", "undecided", "refuted"]
    assert [balls.agree(*pair) for pair in ((fuzzy, arb(1)), (arb(1), fuzzy), (arb(1), arb(1)))] == [
        "undecided",
        "undecided",
        "holds",
    ]
    assert [balls.agree(*pair) for pair in ((fuzzy, arb(2)), (arb(2), fuzzy))] == ["refuted"] * 2
    assert balls.at_least(arb(0), arb(0)) == "holds"
    assert [all_of(each) for each in ([], ["holds", "undecided"], ["undecided", "refuted"])] == [
        "undecided",
        "undecided",
        "refuted",
    ]
    for compare in (balls.at_least, balls.agree):
        with pytest.raises(InputError):
            compare(nan, arb(0))


def test_the_precision_rises_until_a_comparison_is_decided_and_no_further_than_the_limit():
    def compare(bits):
        return balls.precisely(
            lambda: balls.at_least(arb(2).sqrt() + arb(2) ** -bits, arb(2).sqrt()), lambda v: v != "undecided"
        )

    before = ctx.prec
    assert (compare(500), compare(5000), ctx.prec) == ("holds", "undecided", before)


@pytest.mark.parametrize("ball", [arb(1, 0.3), arb(-5, 1e-20), arb(fmpq(1, 3)), arb(0, 1e-50)])
def test_a_printed_enclosure_contains_its_ball(ball):
    low, high = balls.ends(ball)
    printed = balls.enclosure(ball)
    assert fmpq(printed["lower"]) <= low and high <= fmpq(printed["upper"])
    assert (low, high) == (ball.mid().fmpq() - ball.rad().fmpq(), ball.mid().fmpq() + ball.rad().fmpq())


def _close(counts, chances):
    runs = sum(counts.values())
    return all(
        abs(counts[key] / runs - p) <= 4.5 * (p * (1 - p) / runs) ** 0.5 + 1e-9 for key, p in chances.items()
    )


def test_seeded_runs_of_the_sampler_match_the_computed_law():
    M, clock, sampler = matroid(PARTITION["matroid"]), Clock(2, fmpq(1, 10)), Sampler(1)
    moves = BalancedMoves(M, [fmpq(share) for share in PARTITION["point"]])
    counts = Counter(
        tuple(members(poisson_walk(sampler, clock, 0b0101, lambda A, s: moves[A]))) for _ in range(4000)
    )
    computed = issued("3.5", "law", **PARTITION).verdict.figures["law"]
    assert _close(counts, {tuple(A): float(fraction(chance["upper"])) for A, chance in computed})


def test_seeded_runs_of_the_maximizer_match_the_computed_law():
    data = {**CROSSING, "base": [0, 1, 2]}
    counts = Counter(
        tuple(verify.maximize(data["matroid"], data["function"], epsilon="1/10", seed=seed))
        for seed in range(600)
    )
    computed = issued("3.5", "law", **data, rule="gkss").verdict.figures["law"]
    assert _close(counts, {tuple(A): float(fraction(chance["upper"])) for A, chance in computed})


def test_the_samplers_counts_and_times_follow_proposition_a_1():
    clock, sampler, mu = Clock(2, fmpq(1, 10)), Sampler(2), 2 * mpmath.log(10)
    for m, threshold in enumerate(clock.thresholds):
        assert threshold == int(mpmath.gammainc(m + 1, mu, regularized=True) * 2**64)
    early = Counter(sampler.event_time(clock, 2, 3) < fmpq(1, 2) for _ in range(4000))
    p = float(mpmath.log(5) / mpmath.log(10))
    assert _close(early, {True: sum(comb(3, m) * p**m * (1 - p) ** (3 - m) for m in (2, 3))})


def test_a_loss_is_undefined_where_x_is_zero_and_under_the_gkss_rule(cli, write):
    path = write("face.json", json.dumps({**PARTITION, "point": [1, 0, "1/2", "1/2"]}))
    assert [loss is None for loss in cli("walk", path, "--json").json["expected_loss"]] == [
        False,
        True,
        False,
        False,
    ]
    assert cli("walk", path, "--rule", "gkss", "--json").json["expected_loss"] == []


def test_a_users_own_rule_may_change_with_time(cli, write):
    """Element 1 is taken until time 1/2 and kept from then on, so it is missed with chance 2ε."""
    exchanges = [
        {"base": [0], "Q": [[0, 1, 1]], "until": "1/2"},
        {"base": [0], "Q": [[0, 0, 1]]},
        {"base": [1], "Q": [[1, 1, 1]]},
    ]
    data = {"matroid": "U(1,2)", "function": {"type": "modular", "weights": [0, 1]}, "rule": "given"}
    found = cli("walk", write("own.json", {**data, "exchanges": exchanges}), "--json").json
    assert inside(real("4/5"), found["expected_value"])
    for faulty, message in ((exchanges[:2], "none for the base {1}"), (exchanges[::2], "before time 1")):
        run = cli("walk", write("own.json", {**data, "exchanges": faulty}))
        assert run.code == 2 and message in run.err


def test_too_many_bases_are_refused(cli):
    run = cli("walk", "karate")
    assert run.code == 2 and "the limit is 300" in run.err
