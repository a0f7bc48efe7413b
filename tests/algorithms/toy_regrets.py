"""Small instances on which a learner's regret is quickly measured."""

from tests.benchmarks.learning import ALPHA, earned_by, rewards_of
from verify.instances.catalogue import named
from verify.kernel.numbers.sets import total
from verify.kernel.objects.instance import Instance

# Each matroid with the one base that is worth having. The learners start far from it.
MATROIDS = {
    "uniform, U(2,6)": (named("U(2,6)"), [4, 5]),
    "partition, 2 blocks of 3": (
        {"type": "partition", "blocks": [[0, 1, 2], [3, 4, 5]], "capacities": [1, 1]},
        [2, 5],
    ),
    "graphic, M(K4)": (named("K4"), [2, 4, 5]),
    "non-Pappus, not representable": (named("NonPappus"), [6, 7, 8]),
}


def instance(name, switching):
    """Each good element covers an item of its own. Switching makes them take turns to count triple."""
    spec, good = MATROIDS[name]
    covers = [[u] if u in good else [] for u in range(Instance({"matroid": spec}).matroid.n)]
    favourites = good * 2 if switching else [None]
    rewards = [
        {"type": "coverage", "covers": covers, "weights": {str(u): 3 if u == favourite else 1 for u in good}}
        for favourite in favourites
    ]
    return {"matroid": spec, "rewards": rewards}


def regrets(data, horizon, learner, tuning, seed=1):
    """The (1 − 1/e)-regret of one run, and the exact mean regret of a uniformly random base."""
    rewards = rewards_of(data, horizon)
    target, bases = ALPHA * float(rewards.best()[1]), rewards.matroid.bases
    blind = float(total(rewards.earned(B, horizon) for B in bases)) / len(bases)
    return target - earned_by(learner, tuning, data, horizon, seed), target - blind
