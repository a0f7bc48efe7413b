"""One round of Algorithm 2: Proposition 5.4, Lemmas 5.6 and 5.7, Finding 3 and Remark 1."""

from collections.abc import Iterator
from functools import partial

from verify.instances.catalogue import named, uniform
from verify.jobs.job import Job
from verify.kernel.numbers.reading import Json
from verify.kernel.statements.regret import steps_sharp
from verify.paper import specimens
from verify.paper.defaults import Defaults, matroid_of
from verify.paper.entry import Case, Finding, Plan, Statement, enter
from verify.paper.gaps import ONE_QUERY
from verify.paper.provers.estimator import one_event, round_laws
from verify.paper.provers.regret import derivation
from verify.paper.provers.walk import exchange_rule
from verify.paper.specimens import DERIVED, ODD_MATROIDS, equipped, on_walks, point, smallest

_ZERO: Json = {"matroid": uniform(2, 4), "function": {"type": "modular", "weights": [0] * 4}}
_BRIEF = Case("enclosed", "zero-brief", {**_ZERO, "epsilon": "999/1000"})
_ONE_EVENT: Json = {
    "matroid": uniform(1, 2),
    "function": {"type": "modular", "weights": ["1/2", "1/4"]},
    "point": ["1/2", "1/2"],
    "base": [0],
}


def _rounds(small_ones: bool = True) -> Iterator[Case]:
    larger = [("K4", named("K4")), ("multigraph", ODD_MATROIDS["multigraph"])]
    for name, spec in [*specimens.loopless_up_to(4), *larger] if small_ones else larger:
        yield Case("exact", name, {"matroid": spec, "point": point("inside", matroid_of(spec))})


def _remark_1_on(statement: str, data: Json, name: str) -> Plan:
    """The instance tests the bound; the derivation gives the rest."""
    job, defaulted = Defaults().completed(Job(statement, "enclosed", data, name))
    return [job, Job(statement, "derived", {})], defaulted


enter(Statement(
    id="5.4",
    kind="Proposition",
    label="prop:feasible-query",
    title="Each round plays one independent set",
    formula=r"S_t \in \mathcal{I} \text{ on every branch of a round}",
    twin="R is drawn from τA.",
    rests_on=("alg:balanced-bandit",),
    provers={"exact": partial(round_laws, "from_all_of_A")},
    cases=lambda full: _rounds(),
    false_cases=lambda full: [Case("exact", "U24", equipped("U24"))],
    coq="proposition_5_4",
    gaps=(ONE_QUERY,),
))  # fmt: skip


enter(Statement(
    id="5.6",
    kind="Lemma",
    label="lem:estimator-unbiased",
    title="The loss estimate is unbiased",
    formula=r"\mathbb{E}[\hat{L}_t \mid \mathcal{H}_t] = \mathbb{E}[L_t \mid \mathcal{H}_t]",
    twin="The factor M is left out.",
    rests_on=("5.5", "alg:balanced-bandit"),
    provers={"exact": partial(round_laws, "without_M"), "enclosed": exchange_rule},
    cases=lambda full: [*_rounds(), *on_walks()],
    false_cases=lambda full: [Case("exact", "U24", equipped("U24"))],
    coq="lemma_5_6",
))  # fmt: skip


enter(Statement(
    id="5.7",
    kind="Lemma",
    label="lem:estimator-second-moment",
    title="Its second moment is bounded",
    formula=r"\mathbb{E} \left[ \sum_u x_{t,u} \hat{L}_{t,u}^2 \mid \mathcal{H}_t \right] "
        r"\le \frac{4n(\mu^2+\mu)}{k\gamma}",
    twin="Half of the sharper bound of Remark 1 holds.",
    rests_on=("5.5", "alg:balanced-bandit"),
    tightness="The bound is loose by a factor above 2, which f = 0 nears as ε tends to 1, and above "
        "7·log(1/ε). The sharper bound of Remark 1 is within 1% at f = 0.",
    provers={"exact": partial(round_laws, "without_M"), "enclosed": exchange_rule},
    cases=lambda full: [*_rounds(small_ones=False), *on_walks(), _BRIEF],
    false_cases=lambda full: [Case("enclosed", "zero", _ZERO)],
    coq="lemma_5_7",
))  # fmt: skip


enter(Finding(
    id="finding-3",
    place="Proof of Lemma 5.6",
    about="5.6",
    problem="The proof states the estimator's mean given the trajectory. That fixes the exchanges, and "
        "then the equality fails. In U(1,2) with x = (1/2, 1/2), f({0}) = 1/2, f({1}) = 1/4 and one "
        "event that inserts 1, the mean is w·(0, 3/2) and L_t is w·(1/2, 3/4).",
    repair="Condition on the history before each event. The lemma stands.",
    provers={"exact": one_event},
    cases=smallest(_ONE_EVENT),
    false_cases=smallest(_ONE_EVENT),
))  # fmt: skip


enter(Finding(
    id="remark-1",
    place="Lemma 5.7 is loose",
    about="5.7",
    problem="Monotonicity gives E z² ≤ 2, and E[M·Σ w(τ_J)²] ≤ (μ + 1)·k·(1 + e⁻²)/4. So the second moment "
        "is at most n(μ + 1)(1 + e⁻²)/(2γ), which f = 0 nearly attains. The paper's bound is more than "
        "7·log(1/ε) times that. Retuning γ and η takes a factor (log T)^(1/3) off the regret bound.",
    provers={"enclosed": exchange_rule, "derived": derivation(steps_sharp)},
    cases=lambda full: [*on_walks(), Case("enclosed", "zero", _ZERO), DERIVED],
    on_instance=_remark_1_on,
    coq="remark_1",
    gaps=("That f = 0 nearly attains it, the factor 7·log(1/ε) and the retuning, which only the "
        "kernel checks.",),
))  # fmt: skip
