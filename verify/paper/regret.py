"""Proposition 5.10, Theorems 5.11 and 1.1, and the explicit bound of Remark 2."""

from collections.abc import Iterator

from verify.kernel.statements.regret import steps_1_1, steps_5_10, steps_5_11
from verify.paper.entry import Case, Finding, Statement, enter
from verify.paper.gaps import ARITHMETIC, LOOPS, ONE_QUERY, OUTER, SCHEDULE, UNIFORM
from verify.paper.provers.regret import derivation, horizons
from verify.paper.specimens import DERIVED

_CUBES = "c³ is n·(μ² + μ)·log(en), and t³ is T."


def _sizes(full: bool) -> Iterator[Case]:
    for n, k in ((3, 1), (4, 2), (6, 3), (10, 5), (100, 10)):
        yield Case("enclosed", f"n{n}-k{k}", {"n": n, "rank": k, "rounds": 10**7, "tuning": "paper"})


_SOME_PARAMETERS = "The count of calls is for some parameters with this rate, and not for the paper's."


enter(Statement(
    id="1.1",
    kind="Theorem",
    label="thm:intro-main",
    title="The regret rate, with one feasible query a round",
    formula=r"R_{1-1/e}(T) = \tilde{O}(n^{1/3} k^{2/3} T^{2/3})",
    twin="The tuning makes γT of order T^(1/3).",
    rests_on=("4.3", "5.4", "5.11"),
    tightness="As for Theorem 5.11. No lower bound is checked.",
    provers={"derived": derivation(steps_1_1)},
    cases=lambda full: [DERIVED],
    false_cases=lambda full: [DERIVED],
    steps=steps_1_1,
    symbols=_CUBES,
    coq="theorem_1_1 theorem_1_1_oracle oracle_start asking_can_be_exponential asking_is_needed",
    gaps=(ARITHMETIC, UNIFORM, _SOME_PARAMETERS, SCHEDULE, ONE_QUERY, OUTER),
))  # fmt: skip


enter(Statement(
    id="5.10",
    kind="Proposition",
    label="prop:expected-linear-regret",
    title="The expected linear regret",
    formula=r"\mathbb{E} \sum_t \langle x_t - u_O^\delta, L_t \rangle \le \frac{k \log(en)}{\eta} + "
        r"\frac{2 \eta n (\mu^2+\mu) T}{k \gamma}",
    twin="Lemmas 5.6 to 5.9 give the constant 1 in place of 2.",
    rests_on=("5.6", "5.7", "5.8", "5.9"),
    tightness="It is not tight: by Remark 1 it holds with half of its second term.",
    provers={"derived": derivation(steps_5_10)},
    cases=lambda full: [DERIVED],
    false_cases=lambda full: [DERIVED],
    steps=steps_5_10,
    symbols="linear is E Σ⟨x_t − u, L_t⟩, estimated is the same with L̂_t, squares is E Σ Σ x·L̂², "
        "and D is the divergence of u from x°.",
    coq="proposition_5_10",
    gaps=(OUTER,),
))  # fmt: skip


enter(Statement(
    id="5.11",
    kind="Theorem",
    label="thm:optimized-regret",
    title="The regret bound, with the constants of its proof",
    formula=r"R_{1-1/e}(T) \le (1 + 2\sqrt{2}) \left[ n (\mu^2+\mu) \log(en) \right]^{1/3} T^{2/3} + 3, "
        r"\quad \mu = k \log T",
    twin="The tuning makes γT of order T^(1/3).",
    rests_on=("3.5", "5.2", "5.3", "5.10"),
    tightness="It is not tight: Remark 1 takes a factor (log T)^(1/3) off, and Remark 2 gives the "
        "horizons at which it says anything.",
    provers={"derived": derivation(steps_5_11)},
    cases=lambda full: [DERIVED],
    false_cases=lambda full: [DERIVED],
    steps=steps_5_11,
    symbols=f"{_CUBES} α is 1 − 1/e, θ is log(L/μ), and OPT is the best base's total. reward, final and "
        "deficit are the expected sums of f_t(S_t), of f_t(A(1)) and of the deficits. linear, shrink and "
        "overflow are the three parts of the bound on deficit. few is E[M; M ≤ L], many is E[M; M > L], "
        "and chance is P(M = m − 1). first and second are the two terms of Proposition 5.10.",
    coq="theorem_5_11 parameterized_regret theorem_5_11_with_past tuned_bandit_exists regret_is_defined "
        "outer_mean_is_mean past_regret_is_regret past_regret_is_defined",
    gaps=(LOOPS, OUTER),
))  # fmt: skip


REMARK_2 = enter(Finding(
    id="remark-2",
    place="The bound needs a long horizon",
    about="5.11",
    problem="With its constants written out, the bound of Theorem 5.11 is below the trivial (1 − 1/e)·T "
        "only once T is large. This does not bear on the asymptotic claim.",
    lists_scopes=True,
    provers={"enclosed": horizons},
    cases=_sizes,
))  # fmt: skip
