"""Edits that change a learner's law only in some rounds or states.

Each is a module of verify.algorithms.learning, a text that occurs once in it, and what replaces that text.
"""

import ast
import inspect
from importlib import import_module

CHANGES = {
    "epoch: no probe once the epoch has a loss": (
        "epochs",
        "if not chance.coin(self.gamma):",
        "if not chance.coin(self.gamma) or self.losses:",
    ),
    "epoch: every round but the first probes at ε": (
        "epochs",
        "tau = chance.probe_time(self.clock)",
        "tau = self.clock.epsilon if self.rounds % self.length else chance.probe_time(self.clock)",
    ),
    "epoch: the trajectory is kept if there was no loss": (
        "epochs",
        "self.trajectory, self.losses = None, {}",
        "self.trajectory, self.losses = None if losses else self.trajectory, {}",
    ),
    "epoch: a batch credits its probes with its last reward": (
        "batches",
        "learner.credit(j, coin, rewards[place])",
        "learner.credit(j, coin, rewards[-1])",
    ),
    "epoch: after a step, a probe before the first event reuses that event's exchange": (
        "epochs",
        "        R = sum(1 << u for u in members(A)",
        "        if self.iterate.x != list(self.iterate.body.center) and trajectory.times[:1] > [tau]:\n"
        "            i, j = trajectory.exchanges[0]\n"
        "        R = sum(1 << u for u in members(A)",
    ),
    "epoch: a step that moves x puts the generator back to its seed": (
        "epochs",
        "        return sums | self.iterate.project(y)",
        "        self.sampler.generator.seed(0)\n        return sums | self.iterate.project(y)",
    ),
    "epoch: a learner restored in mid-epoch draws a new trajectory": (
        "epoch_snapshots",
        'if "walk" in state else None',
        'if "walk" in state and "set" in state else None',
    ),
    "epoch: from round 500 on, the walk drops its last event": (
        "epochs",
        "        trajectory = Trajectory(times, [], [self.start])",
        "        times = times[:-1] if self.rounds >= 500 else times\n"
        "        trajectory = Trajectory(times, [], [self.start])",
    ),
    "balanced: a batch runs on past a probe whose coin is 0": (
        "batches",
        "and self.learner.pending[1] is None",
        "and not (self.learner.pending[1] and self.learner.pending[1].coin)",
    ),
    "balanced: from round 100 on, an overflow draws its count again": (
        "learners",
        "        return bandit_round.select(self.chance, self.setting, self.rule)",
        "        state = self.sampler.generator.getstate()\n"
        "        if self.rounds < 100 or self.sampler.event_count(self.setting.clock) <= self.setting.cap:\n"
        "            self.sampler.generator.setstate(state)\n"
        "        return bandit_round.select(self.chance, self.setting, self.rule)",
    ),
    "balanced: the round after a projection explores with half the chance": (
        "learners",
        "    def estimate(self, probe: Probe, reward: Scalar) -> Scalar:",
        "    def _draw(self):\n"
        "        x = self.iterate.x\n"
        "        moved, self._seen = x != getattr(self, '_seen', x), x\n"
        "        halved = self.setting._replace(gamma=self.setting.gamma / 2)\n"
        "        setting = halved if moved and self.rounds else self.setting\n"
        "        return bandit_round.select(self.chance, setting, self.rule)\n\n"
        "    def estimate(self, probe: Probe, reward: Scalar) -> Scalar:",
    ),
    "both: from the third projection on, the flows stay aimed at the point before": (
        "iterate",
        "        self._arrive(*projection)\n",
        "        before, self._steps = self.x, getattr(self, '_steps', 0) + 1\n"
        "        self._arrive(*projection)\n"
        "        if self._steps >= 3 and isinstance(self.rule, BalancedMoves):\n"
        "            self.rule.aim_at(before)\n",
    ),
    "both: a step that barely moves x leaves the flows aimed at the point before": (
        "iterate",
        "        self._arrive(*projection)\n",
        "        before = self.x\n"
        "        self._arrive(*projection)\n"
        "        slight = max(abs(a - b) for a, b in zip(before, self.x)) < fmpq(1, 10**6)\n"
        "        if slight and isinstance(self.rule, BalancedMoves):\n"
        "            self.rule.aim_at(before)\n",
    ),
    "both: on a large matroid, the mixture loses its floor once x has moved": (
        "iterate",
        "for share, B in self._terms] + self._floor))",
        "for share, B in self._terms] + self._floor * (x == list(self.body.center))))",
    ),
}


def _functions(source):
    """Each function and method, by its class and its name."""
    tree = ast.parse(source)
    owners = [("", tree), *((node.name, node) for node in tree.body if isinstance(node, ast.ClassDef))]
    return {(name, f.name): f for name, node in owners for f in node.body if isinstance(f, ast.FunctionDef)}


def apply(monkeypatch, name, right, wrong):
    """Makes the edit in this process only."""
    module = import_module(f"verify.algorithms.learning.{name}")
    source = inspect.getsource(module)
    assert source.count(right) == 1
    before = {key: ast.dump(node) for key, node in _functions(source).items()}
    edited = _functions(source.replace(right, wrong)).items()
    (((owner, function), node),) = [(key, node) for key, node in edited if ast.dump(node) != before.get(key)]
    compiled = {}
    exec(compile(ast.Module([node], []), "edited", "exec"), vars(module), compiled)
    if owner:
        monkeypatch.setattr(getattr(module, owner), function, compiled[function])
    else:  # Other modules hold it by name.
        monkeypatch.setattr(getattr(module, function), "__code__", compiled[function].__code__)
