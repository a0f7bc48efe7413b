"""The table of checks, and what a check returns."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from flint import fmpq, fmpq_poly

from verify.kernel.numbers.reading import Json, Keys, parse_keys
from verify.kernel.objects.instance import Instance

if TYPE_CHECKING:
    from verify.kernel.objects.forms import Form
    from verify.kernel.objects.matroids import Matroid


class Fact(NamedTuple):
    """An elementary fact about f at the set S, with the elements that it adds to S.

    For the kind "given", S is the number of a form that the user has assumed to be nonnegative.
    """

    kind: str
    S: int
    added: tuple[int, ...] = ()


Combination = list[tuple[Fact, fmpq_poly]]


class Evidence(NamedTuple):
    """Why goal ≥ 0 holds (branches) or fails (τ and a table), kept for export to other solvers."""

    goal: "Form"
    n: int
    assumed: tuple[str, ...]
    branches: tuple[Combination, ...] = ()
    counterexample: tuple[fmpq, list[fmpq]] | None = None
    given: tuple["Form", ...] = ()


class Outcome(NamedTuple):
    """What a check found. A certificate must repeat `verdict` and `figures` exactly."""

    verdict: str
    scope: str
    figures: Json
    assumptions: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    evidence: tuple[Evidence, ...] = ()
    closest: Json | None = None  # The tightest case that is not tight by definition.
    size: tuple[int, int] = (0, 0)  # n and k of the instance's matroid, which `judge` fills in.


Run = Callable[[Instance, Json, bool], Outcome]
RunT = TypeVar("RunT", bound=Run)


# What a census sets in place of the standard data, given the matroid and whether this is the twin.
CensusData = Callable[["Matroid", bool], Json]


class Check(NamedTuple):
    run: Run
    twin: bool
    grade: str
    instance_keys: Keys
    witness_keys: Keys
    whole: bool
    caveat: str
    census_data: CensusData | None


CHECKS: dict[tuple[str, str], Check] = {}


def checks(
    statement: str,
    method: str,
    instance: str,
    witness: str = "",
    *,
    grade: str = "",
    twin: str | None = "{}-twin",
    whole: bool = True,
    caveat: str = "",
    census_data: CensusData | None = None,
) -> Callable[[RunT], RunT]:
    """Enter a function as the check of a statement and, with its last argument true, of its twin.

    A check that is not `whole` covers one step of the statement, and never sets its grade. The
    `caveat` is what the scope of a census must repeat from the scope of each of its instances.
    """
    keys = parse_keys(f"{instance} labels?" if "matroid" in instance.split() else instance)

    def enter(run: RunT) -> RunT:
        check = Check(run, False, grade or method, keys, parse_keys(witness), whole, caveat, census_data)
        CHECKS[statement, method] = check
        if twin is not None:
            CHECKS[twin.format(statement), method] = check._replace(twin=True)
        return run

    return enter
