"""Which part of the kernel checks which kind of certificate, so that no other part has to be trusted."""

from functools import cache
from importlib import import_module

from verify.kernel.certificates.checks import CHECKS, Check
from verify.kernel.errors import InputError
from verify.kernel.numbers.reading import shown

# For each module, what it checks: a statement with its twin or repair, or one method of it, or of any.
_KINDS = {
    "lemmas.checks": "lemma",
    "lemmas.claims.checks": "claim",
    "statements.bound": "remark-2",
    "statements.census": "*/census */sliced",
    "statements.descent": "5.8 5.9 finding-2 projection",
    "statements.estimator": "5.4 5.6 5.7 finding-3 remark-1",
    "statements.exchange": "2.1 4.1 4.2 4.3 4.4 exp4 finding-1 finding-5",
    "statements.gains": "3.1 3.2 5.1 5.5",
    "statements.losses": "5.2 5.3",
    "statements.multilinear": "2.2 2.3",
    "statements.regret": "1.1 5.10 5.11 remark-1/derived",
    "statements.sampling": "A.1 finding-4",
    "statements.walk": "3.3 3.4 3.5 alg:poisson-base-walk gkss",
    "learners.calls": "alg:balanced-bandit/calls",
    "learners.epoch_bound": "remark-3",
    "learners.epoch_draws": "remark-3-draws",
    "learners.epoch_round": "remark-3-feasible remark-3-unbiased remark-3-moment remark-3-loss",
    "learners.epoch_run": "remark-3-run",
    "learners.learner": "alg:balanced-bandit/learner A.1/draws",
    "learners.policies": "remark-4 remark-4-replay",
    "learners.replay": "alg:balanced-bandit/replay remark-3-replay",
    "learners.run": "alg:balanced-bandit run",
}
_MODULES = {kind: module for module, kinds in _KINDS.items() for kind in kinds.split()}


def module_of(statement: str, method: str) -> str | None:
    own = statement.removesuffix("-twin").removesuffix("-repair")
    kind = next((each for each in (f"*/{method}", f"{own}/{method}", own) if each in _MODULES), None)
    return kind and f"verify.kernel.{_MODULES[kind]}"


@cache
def all_checks() -> dict[tuple[str, str], Check]:
    """Loads the whole kernel."""
    for module in _KINDS:
        import_module(f"verify.kernel.{module}")
    return CHECKS


def find_check(statement: object, method: object) -> Check:
    """Importing a module enters its checks. One that is not listed above costs the whole kernel."""
    if isinstance(statement, str) and isinstance(method, str):
        if (statement, method) not in CHECKS and (module := module_of(statement, method)):
            import_module(module)
        if (statement, method) in CHECKS or (statement, method) in all_checks():
            return CHECKS[statement, method]
    raise InputError(f"there is no check of the statement {shown(statement)} by the method {shown(method)}")
