"""Witnesses that come from the real learner and its real sampler."""

from verify.algorithms.learning.chance import Lottery
from verify.algorithms.learning.learners import BalancedLearner
from verify.instances.catalogue import uniform
from verify.kernel.learners.learner import Trial, trials
from verify.kernel.numbers.balls import precisely
from verify.kernel.numbers.reading import Json
from verify.kernel.objects.instance import Instance
from verify.kernel.objects.rewards import Rewards
from verify.kernel.objects.standard import SETTINGS
from verify.kernel.statements.estimator import write_law
from verify.kernel.statements.sampling import DRAW_BITS, read_clock
from verify.paper.provers.estimator import enumerated_laws, enumerated_matrices


def rounds_after_moving(instance: Instance, twin: bool) -> Json:
    """Plays the run of the trace again, and enumerates the round at the points that the kernel asks for."""
    learner, rewards = BalancedLearner(instance), Rewards(instance)

    def next_round() -> Json:
        laws = enumerated_laws(learner, instance.data["cap"])
        return {"matrices": enumerated_matrices(learner.rule, instance), "laws": list(map(write_law, laws))}

    start, rounds = learner.point, [next_round()]
    for t in range(1, rewards.T + 1):
        learner.update(rewards.functions[rewards.turn(t)].value(learner.select()))
        if len(rounds) == 1 and learner.point != start:
            rounds.append(next_round())
    return {"rounds": [*rounds, next_round()]}


def draws(instance: Instance, twin: bool) -> Json:
    """Hands each trial's words to a learner's own sampler and clock, in place of its generator's."""
    k, epsilon = read_clock(instance)
    data = {"matroid": uniform(k, k), "base": list(range(k)), "epsilon": str(epsilon), "seed": 0}
    learner = BalancedLearner(Instance(SETTINGS | data))
    chance, clock = learner.chance, learner.setting.clock

    def answer(trial: Trial) -> object:
        match trial.draw:
            case "uniform":
                return chance.uniform(trial.argument)
            case "coin":
                return 0 if chance.coin(trial.argument) else 1
            case "choose":
                return chance.choose(Lottery(range(len(trial.argument)), trial.argument))
            case "choose_except":
                weights, skipped = trial.argument
                kept = [place for place in range(len(weights)) if place not in skipped]
                found = chance.choose_except(Lottery(range(len(weights)), weights), skipped)
                return kept.index(found) if found in kept else -1
            case "event_count":
                return chance.event_count(clock)
        return str(chance.event_time(clock, *trial.argument))

    def tried(trial: Trial) -> list[object]:
        taken: list[int] = []

        def bits(count: int) -> int:
            taken.append(trial.words[len(taken) % len(trial.words)])
            return taken[-1] << count >> DRAW_BITS

        learner.sampler.bits = bits
        return [answer(trial), len(taken)]

    return {"draws": list(map(tried, precisely(lambda: list(trials(instance)))))}
