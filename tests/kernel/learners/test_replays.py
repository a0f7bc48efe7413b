"""Forged requests and rounds in a replay."""

import copy
import json
from fractions import Fraction
from functools import cache
from itertools import islice
from random import Random

import mpmath
import pytest
from flint import ctx, fmpq

from tests.kernel.forging import PARALLEL, REJECTED, RELEASED, modular, refuses, released, uniform, verdict
from tests.kernel.learners.test_traces import trace
from tests.kernel.test_certificates import changed, is_number, places
from tests.support import real
from verify.kernel.certificates.judge import judge
from verify.kernel.certificates.kinds import find_check
from verify.kernel.certificates.streams import read_lines
from verify.kernel.errors import InputError
from verify.kernel.learners.replay import Epochs
from verify.kernel.learners.replayed_exchanges import ByFlows, ByMixture, InBlocks, mixed_pairs
from verify.kernel.learners.requests import Choice, Requests
from verify.kernel.numbers.twister import words_of
from verify.kernel.objects.instance import Instance
from verify.paper.provers.replay import recorded_play

MIXTURE, BLOCKS = "alg-balanced-bandit/replay", "remark-3-replay/replay"
FLOWS = "alg-balanced-bandit-twin/replay", "remark-3-replay-twin/replay"
each_run = pytest.mark.parametrize("name", [MIXTURE, BLOCKS, *FLOWS])
HALF = fmpq(1, 2)


@cache
def lines_of(name):
    return list(read_lines((RELEASED / name).parent, "replay.jsonl.gz"))


def judged(folder, name, lines, **changes):
    statement, method, data, witness = released(name)
    return verdict(statement, method, data | changes, witness | trace(folder, *lines)[0], folder)


@each_run
def test_no_number_of_a_request_can_change(tmp_path, name):
    lines, seen = lines_of(name), set()
    assert judged(tmp_path, name, lines) == ("refuted" if "twin" in name else "holds")
    for trail, value in places(lines):
        if trail[1:2] == ("requests",) and is_number(value):
            place = lines[trail[0]]["requests"][trail[2]][0], trail[3:]
            if place not in seen:
                seen.add(place)
                other = value + 1 if type(value) is int else str(Fraction(value) + Fraction(1, 2**62))
                assert judged(tmp_path, name, changed(lines, trail, lambda _, v=other: v)) == REJECTED, trail
    assert len(seen) > 20


@each_run
def test_no_request_can_be_dropped_added_or_moved(tmp_path, name):
    lines = lines_of(name)
    at = next(t for t, line in enumerate(lines) if "tau" in line)
    for change in (
        lambda asked: asked[1:],
        lambda asked: asked[:-1],
        lambda asked: [*asked, asked[-1]],
        lambda asked: [*asked[:-2], asked[-1], asked[-2]],
        lambda asked: [*asked[:-1], ["uniform", *asked[-1][1:]]],
        lambda asked: [*asked[:-1], [*asked[-1][:2], bool(asked[-1][2])]],
        lambda asked: [*asked[:-1], asked[-1][:2]],
        lambda asked: [],
        lambda asked: 0,
    ):
        assert judged(tmp_path, name, changed(lines, (at, "requests"), change)) == REJECTED
    bare = {key: value for key, value in lines[0].items() if key != "requests"}
    for forged in ([bare, *lines[1:]], [0, *lines[1:]], lines[:-1]):
        assert judged(tmp_path, name, forged) == REJECTED


@each_run
def test_an_honest_run_does_not_pass_for_one_with_other_settings(tmp_path, name):
    for changes in ({"seed": 8}, {"gamma": "1001/3000"}, {"epsilon": "2001/5000"}, {"eta": "1/21"}):
        if "eta" not in changes or any("chain" in line for line in lines_of(name)):
            assert judged(tmp_path, name, lines_of(name), **changes) == REJECTED
    assert judged(tmp_path, name, lines_of(name), learner="exp4") == REJECTED


SILENT = {"matroid": uniform(2, 4), "rewards": [modular(0, 0, 0, 0)], "schedule": "blocks", "base": [0, 1]}
SILENT |= {"rounds": 12, "seed": 3, "epsilon": "1/3", "gamma": "1/2", "delta": "1/2", "eta": 1}
CHECKED = {
    "alg:balanced-bandit": (SILENT | {"learner": "balanced", "tuning": "paper", "cap": 4}, None, "run"),
    "remark-3-replay": (SILENT | {"learner": "epoch", "epoch": 1}, "remark-3-run", "epochs"),
}


def replayed(folder, statement, data, lines):
    return judge(statement, "replay", data, {"bijections": []} | trace(folder, *lines)[0], folder)


@pytest.mark.parametrize("statement", CHECKED)
def test_a_round_that_is_possible_must_also_be_the_one_that_was_drawn(tmp_path, statement):
    """Each forgery gets past the check of a plain trace."""
    data, plain, method = CHECKED[statement]
    lines = list(map(json.loads, recorded_play(data)))
    probe = next(t for t, line in enumerate(lines) if "tau" in line and len(line["set"]) > line["coin"])
    moved = next(t for t, line in enumerate(lines) if line.get("coin") == 0)
    forgeries = [
        changed(lines, (probe, "set"), lambda _: lines[probe]["exchange"][1:] * lines[probe]["coin"]),
        changed(lines, (moved, "tau"), lambda tau: str(Fraction(tau) + Fraction(1, 2**70))),
    ]
    if "cap" in data:
        forgeries.append(changed(lines, (moved, "events"), lambda M: M + 1))
    else:
        walked = next(t for t, line in enumerate(lines) if line["walk"])
        forgeries.append(changed(lines, (walked, "walk", 0, 0), lambda _: data["epsilon"]))
    for forged in forgeries:
        bare = [{key: value for key, value in line.items() if key != "requests"} for line in forged]
        assert verdict(plain or statement, method, data, *trace(tmp_path, *bare)) == "holds"
        with pytest.raises(InputError, match="the draws give another round"):
            replayed(tmp_path, statement, data, forged)


@pytest.mark.parametrize("statement", CHECKED)
def test_the_scope_names_the_branches_that_a_run_misses_and_there_the_twin_holds(tmp_path, statement):
    data = CHECKED[statement][0] | {"rounds": 1, "gamma": "1/1000"}
    (line,) = map(json.loads, recorded_play(data))
    outcome = replayed(tmp_path, f"{statement}-twin", data, [line])
    taken = {branch for branch, count in outcome.figures["branches"].items() if count}
    assert taken == ({"walk"} if "cap" in data else {"trajectory", "last base", "epoch without a loss"})
    assert outcome.verdict == "holds" and outcome.figures["draws"] == len(line["requests"])
    assert "misses these branches" in outcome.scope and "probe of R, probe of R + j, step" in outcome.scope


@pytest.mark.parametrize("statement", CHECKED)
def test_one_round_must_list_its_requests_and_no_more(tmp_path, statement):
    data = CHECKED[statement][0] | {"rounds": 1}
    (line,) = map(json.loads, recorded_play(data))
    bare = {key: value for key, value in line.items() if key != "requests"}
    for forged in (0, bare, line | {"requests": [*line["requests"], ["uniform", 1, 0]]}):
        assert refuses(replayed, tmp_path, statement, data, [forged])


def test_a_round_without_an_event_draws_nothing_else_and_the_scope_names_all_other_branches(tmp_path):
    data = CHECKED["alg:balanced-bandit"][0] | {"rounds": 1, "epsilon": "999/1000"}
    data |= {"matroid": {"type": "bases", "n": 4, "bases": [[0, 1], [0, 2], [1, 2]]}}
    (line,) = map(json.loads, recorded_play(data))
    outcome = replayed(tmp_path, "alg:balanced-bandit", data, [line])
    assert outcome.figures["draws"] == 1 and "loop" in outcome.scope
    assert "branches: overflow, walk, probe of R, probe of R + j, step, probe without a loss" in outcome.scope


def test_the_twin_of_the_epoch_learner_keeps_its_trajectory_only_without_a_step():
    with ctx.workprec(192):
        twin = Epochs(Instance(CHECKED["remark-3-replay"][0]), {"bijections": []}, True)
    for stepped in (False, True):
        twin.bases = [3]
        twin.end_round(1, True, stepped)
        assert twin.bases == ([] if stepped else [3])


def test_the_estimates_of_a_replay_are_checked_too(tmp_path):
    lines = lines_of(BLOCKS)
    at = next(t for t, line in enumerate(lines) if "estimate" in line)
    assert judged(tmp_path, BLOCKS, changed(lines, (at, "estimate"), lambda _: "5")) == REJECTED


def test_other_bijections_give_another_run():
    statement, method, data, witness = released(MIXTURE)
    pairs, used = mixed_pairs(Instance(data)), []
    for at, images in enumerate(witness["bijections"]):
        A, B = pairs[at]
        if (A & ~B).bit_count() == 2 and A == 0b111:
            p, q = (place for place, u in enumerate(images) if not A >> u & 1)
            forged = copy.deepcopy(witness)
            forged["bijections"][at][p], forged["bijections"][at][q] = images[q], images[p]
            used.append(verdict(statement, method, data, forged, (RELEASED / MIXTURE).parent))
    assert REJECTED in used and len(pairs) == 64


class Fixed:
    """In place of the seed's draws: every choice has this law, and every outcome is the first."""

    def __init__(self, *laws):
        self.laws, self.demanded = list(laws), []

    def next_law(self):
        return self.laws.pop(0)

    def choose(self, choice):
        self.demanded.append(choice.listed)
        return 0

    def uniform(self, count):
        return 0

    def coin(self, p):
        return False


def test_a_flow_must_be_balanced_and_stay_the_same_at_its_base():
    matroid, x = Instance({"matroid": uniform(2, 4)}).matroid, [HALF] * 4
    law = [[[0, 2, 6], 1], [[0, 0, 3], 1], [[1, 1, 3], 1], [[1, 3, 9], 1]]
    other = [[[0, 3, 10], 1], [[0, 0, 3], 1], [[1, 1, 3], 1], [[1, 2, 5], 1]]
    exchanges = ByFlows(matroid, Fixed(law, other), x)
    assert [exchanges.draw(3), exchanges.draw(3)] == [(0, 2)] * 2 and exchanges.requests.demanded == [law] * 2
    for forged in (
        [[[0, 2, 6], 1], [[1, 3, 9], 1]],
        [[[0, 2, 5], 1], *law[1:]],
        [[[0, 2, 7], 1], *law[1:]],
        *([[move, 1], *law[1:]] for move in ([0, 4, 18], [-1, 2, 6], [0, 2, 2, 6])),
        [*law, [[0, 3, 10], 0]],
        [*law, law[0]],
        [[[0, 1, 2], 1], [[0, 2, 6], 1], [[1, 0, 1], 1], [[1, 3, 9], 1]],
        [],
    ):
        assert refuses(ByFlows(matroid, Fixed(forged), x).draw, 3)


def test_a_block_gives_its_other_elements_in_proportion_to_x():
    matroid, x = Instance({"matroid": uniform(1, 3)}).matroid, [HALF, fmpq(1, 6), fmpq(1, 3)]
    assert InBlocks(matroid, Fixed([[1, 2], [2, 4]]), x).draw(1) == (0, 1)
    for forged in ([[1, 1], [2, 1]], [[2, 1], [1, 2]], [[0, 3], [1, 1], [2, 2]]):
        assert refuses(InBlocks(matroid, Fixed(forged), x).draw, 1)


def test_a_mixture_is_one_of_bases_gives_x_and_stays_the_same():
    matroid, x, h = Instance({"matroid": PARALLEL}).matroid, [HALF] * 4, {(3, 5): {0: 0, 1: 2}}
    law = [[5, 1], [10, 1]]
    exchanges = ByMixture(h, matroid, Fixed(law, [[6, 1], [9, 1]]), x)
    assert [exchanges.draw(3), exchanges.draw(3)] == [(0, 0)] * 2 and exchanges.requests.demanded == [law] * 2
    for forged in ([[5, 1], [10, 2]], [[5, 2], [10, 1]], [[3, 1], [12, 1]], [[5, 1], [26, 1]]):
        assert refuses(ByMixture(h, matroid, Fixed(forged), x).draw, 3)
    with pytest.raises(InputError, match="outside the limits"):
        ByMixture(h, matroid, Fixed([[-1, 1]]), x).draw(3)


@pytest.mark.parametrize("method", ["replay", "calls"])
def test_one_run_never_speaks_for_the_whole_of_algorithm_2(method):
    statement, *arguments = released(f"alg-balanced-bandit/{method}")
    assert verdict(statement, *arguments, RELEASED / "alg-balanced-bandit") == "holds"
    assert not find_check(statement, method).whole


@pytest.mark.parametrize("seed", range(8))
def test_each_outcome_is_the_inverse_transform_of_the_seeds_words(seed):
    words, clock = Random(seed), [2, "1/3"]
    with ctx.workprec(192), mpmath.workdps(60):
        U = [(words.getrandbits(64) + mpmath.mpf(1) / 2) / 2**64 for _ in range(10)]
        M = next(m for m in range(99) if U[3] < mpmath.gammainc(m + 1, 2 * mpmath.log(3), regularized=True))
        times = [3 ** (u - 1) for u in (*sorted(U[4:6]), sorted(U[6:9])[1])]
        times.append(1 + mpmath.log(U[9] + (1 - U[9]) * mpmath.exp(real(fmpq(-2, 3)))))
        *first, second, tau = (f"{int(time * 2**70)}/{2**70}" for time in times)
        law, place = [["a", 1], ["b", 2], ["c", 1]], (U[2] > 1 / 4) + (U[2] > 3 / 4)
        requests = Requests(Instance({"matroid": uniform(2, 3), "epsilon": "1/3", "seed": seed}))
        requests.begin_round(
            [
                ["coin", "2/5", int(U[0] < 2 / 5)],
                ["uniform", 7, int(7 * U[1])],
                ["choose", law, "abc"[place]],
                ["event_count", clock, M],
                ["event_times", [*clock, 2], first],
                ["event_time", [*clock, 2, 3], second],
                ["probe_time", clock, tau],
            ]
        )
        drawn = requests.coin(fmpq(2, 5)), requests.uniform(7), requests.choose(Choice(law))
        assert (*drawn, requests.event_count()) == (U[0] < 2 / 5, int(7 * U[1]), place, M)
        drawn = *requests.event_times(2), requests.event_time(2, 3), requests.probe_time()
        assert drawn == tuple(map(fmpq, (*first, second, tau))) and not refuses(requests.end_round)


@pytest.mark.parametrize("seed", [0, 1, 7, 2**32 - 1, 2**32, 3**40, 2**64])
def test_the_words_of_a_seed_are_pythons(seed):
    generator = Random(seed)
    assert list(islice(words_of(seed), 1000)) == [generator.getrandbits(64) for _ in range(1000)]
