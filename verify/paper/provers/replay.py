"""The witness for a replay: a trace with every draw that the real learner asked for."""

from collections.abc import Iterator
from itertools import cycle

from verify.algorithms.exchanges.brualdi import image
from verify.algorithms.exchanges.replacements import replacements
from verify.algorithms.learning.batches import Batches
from verify.algorithms.learning.learners import FixedBase
from verify.algorithms.learning.recorder import Recorder, Request
from verify.algorithms.learning.snapshots import restore, snapshot
from verify.kernel.errors import require
from verify.kernel.learners.replayed_exchanges import mixed_pairs
from verify.kernel.numbers.reading import Json, canonical
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.rewards import Rewards
from verify.paper.provers.run import blind_learner, play

REPLAY = "replay"
_BATCH_SIZES = (1, 2, 3, 5, 100)
_CALLS_BETWEEN_SAVES = 13  # Odd, so that saves fall before and after a batch's rewards in turn.


def bijections(instance: Instance, twin: bool) -> Json:
    pairs = mixed_pairs(instance)
    graphs = {A: replacements(instance.matroid, A) for A in {A for A, _ in pairs}}
    return {"bijections": [[image(graphs[A], B, i) for i in elements(A)] for A, B in pairs]}


def _recorded_learner(data: Json, requests: list[Request]) -> FixedBase:
    learner = blind_learner(data)
    learner.chance = Recorder(learner.chance, requests)
    return learner


def recorded_play(data: Json) -> Iterator[str]:
    """The trace's lines. They stand for a run in batches too, so that run must be the same one."""
    requests: list[Request] = []
    learner, written = _recorded_learner(data, requests), 0
    for line in play(data, learner):
        yield f'{line[:-2]},"requests":{canonical(requests[written:])}}}\n'
        written = len(requests)
    again, last = _interrupted_play(data)
    same = again == requests and snapshot(last) == snapshot(learner)
    require(same, "in batches, and saved and restored on the way, the learner makes another run")


def _interrupted_play(data: Json) -> tuple[list[Request], FixedBase]:
    rewards, requests = Rewards(Instance(data)), list[Request]()
    batches, sizes = Batches(_recorded_learner(data, requests)), cycle(_BATCH_SIZES)
    played, calls, sets = 0, 0, list[int]()
    while played < rewards.T:
        if sets:
            batches.update(
                [rewards.functions[rewards.turn(t)].value(S) for t, S in enumerate(sets, played + 1)]
            )
            played, sets = played + len(sets), []
        else:
            sets = batches.select(min(next(sizes), rewards.T - played))
        calls += 1
        if calls % _CALLS_BETWEEN_SAVES == 0:
            batches = _restored(batches, _recorded_learner(data, requests))
    return requests, batches.learner


def _restored(saved: Batches, learner: FixedBase) -> Batches:
    batches = Batches(learner)
    restore(learner, snapshot(saved.learner))
    if saved.owed:
        batches.restore(saved.snapshot())
    return batches
