"""A whole run of Algorithm 2, re-checked from its trace."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from flint import arb, fmpq

from verify.kernel import limits
from verify.kernel.certificates.checks import Outcome, checks
from verify.kernel.certificates.streams import read_lines
from verify.kernel.errors import InputError, Rejected, expect, require
from verify.kernel.methods.mirror import Descent
from verify.kernel.numbers.balls import alpha, discount, enclosure
from verify.kernel.numbers.reading import (
    Json,
    element_set,
    fields,
    integer,
    items,
    number,
    one_of,
    parse_keys,
)
from verify.kernel.numbers.sets import counted, elements, swap
from verify.kernel.objects.definitions import z
from verify.kernel.objects.flows import feasible
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.rewards import Rewards
from verify.kernel.statements.bound import TUNINGS, Parameters, exp4_bound, regret_bound
from verify.kernel.statements.descent import shrunken
from verify.kernel.verdicts import HOLDS, REFUTED

SHARED_KEYS = "matroid rewards schedule rounds learner base seed"
KEYS = f"{SHARED_KEYS} tuning? epsilon? gamma? delta? eta? cap?"
CURVE_POINTS = 50
ASSUMPTIONS = (
    "the trace's random draws are honest: neither their law nor the seed is re-checked",
    "the bound shown is Theorem 5.11's formula at these parameters, for the algorithm without rounding; "
    "with sharp tuning it takes the second moment of remark-1",
)
EXP4_ASSUMPTION = (
    "the bound shown is Remark 4's formula at these parameters, for Exp4 by pairs without rounding"
)


def read_parameters(instance: Instance) -> Parameters:
    fields(instance.data, KEYS.replace("?", "") + " labels?", "instance")
    epsilon, gamma, delta = (arb(instance.fraction(key)) for key in ("epsilon", "gamma", "delta"))
    expect(
        -instance.matroid.k * epsilon.log() < limits.RUN_MEAN_EVENTS,
        f"k·log(1/ε) is past the limit of {limits.RUN_MEAN_EVENTS:,} events a round",
    )
    one_of(instance.data["tuning"], TUNINGS, "tuning")
    return Parameters(epsilon, gamma, delta, arb(instance.positive("eta")), instance.count("cap", 1, 10**9))


class Trace:
    """Checks a trace line by line. A learner's own rules are in `round`."""

    def __init__(self, instance: Instance, rewards: Rewards) -> None:
        self.matroid, self.rewards, self.start = instance.matroid, rewards, instance.base()
        self.plays: Counter[int] = Counter()
        self.reward, self.explored = fmpq(0), 0
        self._played = lru_cache(maxsize=2**12)(self._read_played)

    def _read_played(self, members: tuple[int, ...], turn: int) -> tuple[int, fmpq, str]:
        S = element_set(list(members), self.matroid.n, "set")
        require(self.matroid.independent(S), "the set is not independent")
        value = self.rewards.functions[turn].value(S)
        return S, value, str(value)

    def rounds(self, instance: Instance, trace: object) -> Iterator[int]:
        """Checks the whole trace, and yields each t once its round is checked."""
        instance.count("seed", 0, 2**64)
        t, T = 0, self.rewards.T
        for t, line in enumerate(read_lines(instance.folder, trace), 1):
            try:
                require(t <= T, "the trace goes on past the horizon")
                self.round(t, line)
            except InputError as error:
                raise Rejected(f"round {t}: {error}") from None
            yield t
        require(t == T, f"the trace stops after {t:,} of {T:,} rounds")

    def round(self, t: int, line: Json) -> None:
        raise NotImplementedError

    def play(self, t: int, line: Json) -> tuple[int, fmpq]:
        """The round's set and its reward."""
        require(type(line["t"]) is int and line["t"] == t, "the round has the wrong number")
        members = tuple(items(line["set"], "set"))
        require(all(type(u) is int for u in members), "the set holds something that is no element")
        S, y, written = self._played(members, self.rewards.turn(t))
        require(line["reward"] == written, f"the reward is {written}")
        self.reward += y
        self.plays.update(members)
        return S, y

    def exchange(self, A: int, pair: object) -> tuple[int, int]:
        i, j = (integer(u, "exchange", 0, self.matroid.n - 1) for u in items(pair, "exchange", 2))
        require(feasible(self.matroid, A, i, j), "the exchange is not feasible")
        return i, j

    def probe(self, line: Json, A: int, tau: fmpq, S: int) -> tuple[int, int]:
        """j and the coin of a round that probes the base A at the time τ, and plays S."""
        (i, j), coin = self.exchange(A, line["exchange"]), integer(line["coin"], "coin", 0, 1)
        require(S & ~swap(A, i, j) == 0 and S >> j & 1 == coin, "the set is neither R + j nor R")
        require(tau < 1 or S | 1 << j == swap(A, i, j), "at τ = 1, R must be all of A − i")
        self.explored += 1
        return j, coin

    def figures(self, instance: Instance, trace: object) -> Json:
        """Checks the whole trace, and gives what every run reports."""
        rewards, T = self.rewards, self.rewards.T
        marks = {-(-T * mark // CURVE_POINTS) for mark in range(1, CURVE_POINTS + 1)}
        so_far = [(t, self.reward) for t in self.rounds(instance, trace) if t in marks]
        O, best, upper = rewards.best()
        return {
            "reward": str(self.reward),
            "best_base": elements(O),
            "best": {"lower": str(best), "upper": str(upper)},
            "regret": _spanning([alpha() * value - self.reward for value in (best, upper)]),
            "plays": [self.plays[u] for u in range(self.matroid.n)],
            "explored": self.explored,
            "curve": [[t, str(reward), str(rewards.earned(O, t))] for t, reward in so_far],
        }

    def only_bases(self) -> bool:
        return self.plays.total() == self.matroid.k * self.rewards.T


class Replay(Trace):
    """The trace of Algorithm 2, of Exp4 or of a fixed base.

    A lean one leaves out the weights, which the kernel computes anyway, and lists bases by their changes.
    """

    def __init__(self, instance: Instance, rewards: Rewards, lean: bool = False) -> None:
        super().__init__(instance, rewards)
        self.lean, update = lean, "chain? changes?" if lean else "weights? chain? decomposition?"
        self._probe_keys, self._update_keys = (
            f" events before exchange tau coin {update}",
            parse_keys(update).known,
        )
        self.learner, self.cap, self.descent = instance.data["learner"], 0, None
        if self.learner == "fixed":
            fields(instance.data, f"{SHARED_KEYS} labels?", "instance")
        else:
            self.cap = read_parameters(instance).cap
            self.epsilon, self.gamma = instance.fraction("epsilon"), instance.fraction("gamma")
        if self.learner == "balanced":
            self.descent = Descent(shrunken(instance), instance.positive("eta"))

    def round(self, t: int, line: Json) -> None:
        exploring = isinstance(line, dict) and "events" in line and self.learner != "fixed"
        S, y = self.play(t, fields(line, "t set reward" + self._probe_keys * exploring, "line"))
        if exploring:
            self._explore(line, S, y)
        else:
            allowed = S.bit_count() == self.matroid.k and (S & ~self.start).bit_count() <= self.cap
            require(allowed, "a round that does not explore must play the walk's base")

    def _explore(self, line: Json, S: int, y: fmpq) -> None:
        M, tau = integer(line["events"], "events", 1, self.cap), number(line["tau"], "tau")
        A = element_set(line["before"], self.matroid.n, "before")
        require(self.matroid.is_base(A), "the exchange is not feasible")
        require((A & ~self.start).bit_count() < M, "the walk cannot reach that base in so few events")
        require(self.epsilon <= tau <= 1, "the event time is outside [ε, 1]")
        j, coin = self.probe(line, A, tau, S)
        if self.descent is None or z(coin, y) == 0:
            require(set(line).isdisjoint(self._update_keys), "x must stay as it is")
        else:
            require((self.lean or "weights" in line) and "chain" in line, "the update is missing")
            L_hat = discount(arb(tau)) * (M * z(coin, y) / (self.gamma * self.descent.x[j]))
            self.descent.step({j: L_hat}, line, self.lean)


def run_scope(instance: Instance, learner: str, T: int, figures: Json) -> str:
    checked = "each set independent and each reward right"
    if learner == "epoch":
        checked += ", each epoch's rounds on one trajectory"
    if learner in ("balanced", "epoch"):
        checked += ", each estimate right" + ", each summed step right" * (learner == "epoch")
        checked += ", each projection of the 96-bit weights optimal"
        checked += ", and Lemma 5.8 for every comparator base"
        checked += f", over {counted(figures['descent']['steps'], 'step')} of mirror descent"
    if learner == "exp4":
        checked += "; the learner's updates are not checked"
    words = f"one run of {counted(T, 'round')} by the {learner} learner", checked
    return instance.scope(*words, "one run does not test the bound on expected regret", loopless=True)


@checks("alg:balanced-bandit", "run", KEYS, "trace", grade="enclosed")
def run_of_algorithm_2(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """The twin says that every set played is a base."""
    one_of(instance.data["learner"], ["balanced"], "learner")
    return _certified_run(instance, witness, twin)


@checks("alg:balanced-bandit", "lean", KEYS, "trace", grade="enclosed")
def lean_run_of_algorithm_2(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """The same, from a lean trace."""
    one_of(instance.data["learner"], ["balanced"], "learner")
    return _certified_run(instance, witness, twin, lean=True)


@checks("run", "plays", KEYS, "trace", grade="exact", twin=None)
def run_of_another_learner(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """A fixed base or Exp4. Such a run says nothing of Algorithm 2."""
    one_of(instance.data["learner"], ["exp4", "fixed"], "learner")
    return _certified_run(instance, witness, twin)


@checks("run", "exp4", KEYS, "trace", grade="exact", twin=None)
def run_of_exp4(instance: Instance, witness: Json, twin: bool) -> Outcome:
    """As `plays`, with the bound of Remark 4 in place of the trivial one."""
    one_of(instance.data["learner"], ["exp4"], "learner")
    matroid, parameters = instance.matroid, read_parameters(instance)
    n, bases = len(matroid.nonloops), len(matroid.bases)
    plays = _certified_run(instance, witness, twin)
    bound = exp4_bound(n, matroid.k, bases, instance.data["rounds"], parameters)
    figures = plays.figures | {"bound": enclosure(bound)}
    return plays._replace(figures=figures, assumptions=(*plays.assumptions, EXP4_ASSUMPTION))


def _certified_run(instance: Instance, witness: Json, twin: bool, lean: bool = False) -> Outcome:
    replay, matroid = Replay(instance, Rewards(instance), lean), instance.matroid
    figures, T = replay.figures(instance, witness["trace"]), replay.rewards.T
    verdict, bound = HOLDS, alpha() * T
    if replay.descent is not None:
        verdict, figures["descent"] = replay.descent.lemma_5_8()
        sharp = instance.data["tuning"] == "sharp"
        bound = regret_bound(len(matroid.nonloops), matroid.k, T, read_parameters(instance), sharp)
    figures["bound"] = enclosure(bound)
    if twin and not replay.only_bases():
        verdict = REFUTED
    return Outcome(
        verdict,
        run_scope(instance, replay.learner, T, figures),
        figures,
        ASSUMPTIONS[: 2 if replay.descent else 1],
    )


def _spanning(balls: Sequence[arb]) -> Json:
    return {"lower": enclosure(balls[0])["lower"], "upper": enclosure(balls[-1])["upper"]}
