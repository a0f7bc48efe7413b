"""Exchanges drawn without a flow, and projections that start from the last."""

import json
from collections import Counter
from fractions import Fraction
from random import Random

import pytest
from flint import arb, fmpq

import verify
from tests.algorithms.test_large_exchanges import KINDS, independent, random_spec
from tests.support import issued, matroid, members
from verify.algorithms.exchanges.projection import Projector
from verify.algorithms.exchanges.replacements import ByGuesses, Replacements, replacements
from verify.algorithms.learning.chance import Sampler
from verify.algorithms.learning.direct_rules import BlockRule, MixtureRule
from verify.algorithms.learning.iterate import Iterate
from verify.algorithms.learning.walk import BalancedMoves
from verify.kernel.errors import InputError
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.matroids import Counted
from verify.paper.index import builtin_jobs
from verify.paper.provers import estimator
from verify.paper.provers.estimator import enumerated_exchange, learner_at
from verify.paper.run import DIRECT

DELTA = fmpq(1, 50)


def large(kind, random, n=14):
    spec = random_spec("graphic" if kind == "oracle" else kind, n, random)
    return spec, Counted(matroid(spec)) if kind == "oracle" else matroid(spec)


def step(iterate, random):
    """Small and large losses, at one coordinate or at many."""
    live = iterate.body.matroid.nonloops
    chosen = random.sample(live, random.choice([1, 1, len(live) // 2]))
    losses = {u: fmpq(random.randint(1, 99), random.choice([20, 1000])) for u in chosen}
    return iterate.step(lambda: {u: arb(loss) for u, loss in losses.items()})


def random_base(M, random):
    return M.greedy(random.sample(range(M.n), M.n))


@pytest.mark.parametrize("kind", [*KINDS, "oracle"])
def test_the_rule_is_balanced_at_the_learned_point(kind):
    random = Random(5)
    spec, M = large(kind, random)
    iterate = Iterate(M, DELTA, fmpq(1))
    for _ in range(6):
        step(iterate, random)
        A = iterate.rule.walk(Sampler(1), random_base(M, random), 9)
        rows, columns, Q = Counter(), Counter(), enumerated_exchange(iterate.rule, A)
        for (i, j), mass in Q.items():
            after = set(members(A)) - {i} | {j}
            assert len(after) == M.k and independent(spec, after)
            rows[i] += mass
            columns[j] += mass
        assert rows == dict.fromkeys(members(A), 1) and [columns[u] for u in range(M.n)] == iterate.x
        assert {(i, j) for i in range(M.n) for j in range(M.n) if iterate.rule.allows(A, i, j)} == set(Q)


@pytest.mark.parametrize("kind", [*KINDS, "oracle"])
def test_nothing_depends_on_the_bases_that_were_visited(kind):
    random = Random(6)
    _, M = large(kind, random, 24)
    used = Iterate(M, DELTA, fmpq(1))
    for seed in range(6):
        fresh, bases, sampler = Iterate(M, DELTA, fmpq(1)), [M.first_base], Sampler(seed)
        fresh.restore(json.loads(json.dumps(used.saved())))
        for _ in range(30):
            bases.append(used.rule.draw(sampler, bases[-1])[2])
        assert fresh.rule.walk(Sampler(seed), M.first_base, 30) == bases[-1]
        for A in bases[::-15]:
            assert enumerated_exchange(used.rule, A) == enumerated_exchange(fresh.rule, A)
        assert step(used, Random(seed)) == step(fresh, Random(seed)) and used.saved() == fresh.saved()


@pytest.mark.parametrize("kind", [*KINDS[1:], "oracle"])
def test_a_warm_start_gives_the_projection_of_the_table_and_few_terms(kind):
    random = Random(7)
    _, M = large(kind, random, 10)
    body = Iterate(M, DELTA, fmpq(1)).body
    projector, y, near = Projector(body), [fmpq(1)] * M.n, None
    for _ in range(60):
        y[random.randrange(M.n)] *= fmpq(random.randint(1, 12), 6)
        x, near = projector.by_splitting(y, near)
        assert x == projector.by_table(y).x and len(near) <= 16 + 3 * M.n
        assert all(share > 0 and M.is_base(B) for share, B in near)
        assert [sum(share for share, B in near if B >> u & 1) for u in range(M.n)] == body.unshrink(x)


def test_the_main_job_enumerates_each_way_of_drawing():
    def kinds(root):
        return {kind for child in root.__subclasses__() for kind in (child, *kinds(child))}

    cases = [Instance(job.data).matroid for job in builtin_jobs() if job.method == "learner"]
    rules = {M: type(Iterate(M, DELTA, DELTA).rule) for M in cases}
    assert set(rules.values()) == {BalancedMoves, BlockRule, MixtureRule}
    graphs = {type(replacements(M, M.first_base)) for M in cases if rules[M] is MixtureRule}
    assert graphs == kinds(Replacements) - {ByGuesses}  # It serves projections, and never a draw.


@pytest.mark.parametrize(("cap", "direct"), [(1, True), (2, False)])
def test_a_round_is_enumerated_with_the_running_rule_or_else_with_flows(monkeypatch, cap, direct):
    monkeypatch.setattr(estimator, "_MOST_OUTCOMES", 100)
    spec = {"type": "graphic", "edges": [[0, 1], [0, 2], [1, 2], [0, 1], *[[0, 0]] * 7]}
    data = {"matroid": spec, "point": ["1/4", "2/3", "5/6", "1/4", *["0"] * 7], "cap": cap}
    certificate = issued("5.6", "exact", **data)
    document = json.loads(certificate.text)
    instance = Instance(document["instance"])
    rule = learner_at(instance).rule if direct else BalancedMoves(instance.matroid, instance.point)
    listed = [{(i, j): fmpq(mass) for i, j, mass in Q} for Q in document["witness"]["matrices"]]
    assert certificate.verdict.verdict == "holds"
    assert listed == [enumerated_exchange(rule, A) for A in instance.matroid.bases]


def play(learner, rounds):
    played = []
    for _ in range(rounds):
        played.append(learner.select())
        learner.update(Fraction(sum(played[-1]) % 5, 4))
    return played


@pytest.mark.filterwarnings("ignore:the loops")
@pytest.mark.parametrize("kind", KINDS)
def test_a_saved_learner_goes_on_to_the_same_bytes(tmp_path, kind):
    learner = verify.Learner(random_spec(kind, 14, Random(8)), 50, gamma="9/10", eta="1/20")
    play(learner, 15)
    learner.select()
    learner.save(tmp_path / "first")
    resumed = verify.Learner.load(tmp_path / "first")
    for name, each in (("first", learner), ("second", resumed)):
        each.update("1/3")
        play(each, 15)
        each.save(tmp_path / name)
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()


@pytest.mark.filterwarnings("ignore:the loops")
@pytest.mark.parametrize(
    ("spec", "change", "message"),
    [
        (DIRECT["graphic"], {"decomposition": None}, "'decomposition' is missing"),
        (DIRECT["graphic"], {"decomposition": [["1", [0, 1, 2]]]}, "does not give the point"),
        (DIRECT["graphic"], {"rule": None}, "has none"),
        (DIRECT["graphic"], {"rule": "other"}, "not known"),
        (DIRECT["partition"], {"point": ["1"] * 11}, "outside"),
        (DIRECT["partition"], {"set": [0], "probe": [1, [0, 1, 2], 0, 4, "1/2", 0]}, "cannot occur"),
        (DIRECT["graphic"], {"set": [0], "probe": [1, [0, 1, 2], 2, 3, "1/2", 0]}, "cannot occur"),
        ("K4", {"rule": "direct"}, "so small"),
    ],
)
def test_a_damaged_state_is_refused(tmp_path, spec, change, message):
    path = tmp_path / "learner.json"
    verify.Learner(spec, 50, gamma="1/2").save(path)
    saved = json.loads(path.read_text())
    saved["state"] = {key: value for key, value in (saved["state"] | change).items() if value is not None}
    path.write_text(json.dumps(saved))
    with pytest.raises(InputError, match=message):
        verify.Learner.load(path)


@pytest.mark.parametrize("seed", range(12))
def test_an_oracle_that_is_no_matroid_is_refused_in_words(seed):
    edges = [set(Random(12 * seed + u).sample(range(8), 2)) for u in range(12)]
    matchings = verify.Matroid(lambda S: len(set().union(*(edges[u] for u in S))) == 2 * len(S), 12)
    with pytest.raises(InputError, match="not those of a matroid"):
        play(verify.Learner(matchings, 100, gamma="1/2", eta="1/10", seed=seed), 50)
