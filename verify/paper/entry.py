"""What an entry holds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from verify.jobs.job import Job
from verify.kernel import limits
from verify.kernel.certificates.kinds import all_checks
from verify.kernel.methods.algebra import Step
from verify.kernel.numbers.reading import Json
from verify.kernel.objects.instance import Instance
from verify.kernel.statements.census import member_method
from verify.paper.defaults import Defaults, few_bases, matroid_of

_CHECKS = all_checks()  # An entry may ask about any, and so may `member_method`.

# Finds the witness for an instance; for the twin, if the second argument is true.
Prover = Callable[[Instance, bool], Json]
# The jobs for a user's instance, and their defaults in words.
Plan = tuple[list[Job], list[str]]


# The tightness of a statement that is proved for every f at bounded sizes.
DECIDED = "It is proved for every f at its sizes, so a constant that is false there could not pass."


class Case(NamedTuple):
    """One certificate of the built-in suite. What `data` leaves out gets its default."""

    method: str
    name: str
    data: Json


def no_cases(full: bool) -> Iterable[Case]:
    return ()


@dataclass(frozen=True, kw_only=True)
class Entry:
    """Something that the kernel checks. The cases are told whether the suite is the full one."""

    id: str
    provers: Mapping[str, Prover] = field(default_factory=dict)  # By method.
    cases: Callable[[bool], Iterable[Case]] = no_cases
    false_cases: Callable[[bool], Iterable[Case]] = no_cases  # Those that must be refuted.
    defaults: Defaults = field(default_factory=Defaults)
    on_instance: Callable[[str, Json, str], Plan] | None = None  # In place of the usual plan.
    # A proof for one matroid covers every value of these keys, so it is left out if a user sets one.
    proof_covers: tuple[str, ...] = ()
    steps: Callable[[bool], list[Step]] | None = None  # The steps of its derivation.
    symbols: str = ""  # What the symbols in those steps stand for.
    coq: str = ""  # Its propositions in verify/formal/: the statement itself, and then its guards.
    coq_twin: str = ""  # The proposition that its twin is false.
    gaps: tuple[str, ...] = ()  # What of the paper's statement the Coq ones leave out.

    @property
    def not_covered(self) -> str:
        return " ".join(self.gaps)

    @property
    def propositions(self) -> list[str]:
        return f"{self.coq} {self.coq_twin}".split()

    @property
    def true_id(self) -> str:
        return self.id

    @property
    def false_id(self) -> str:
        return f"{self.id}-twin"

    def builtin_jobs(self, full: bool) -> list[Job]:
        jobs = [
            Job(statement, case.method, case.data, case.name)
            for statement, cases in ((self.true_id, self.cases), (self.false_id, self.false_cases))
            for case in cases(full)
        ]
        return [self.defaults.completed(job)[0] if "matroid" in job.data else job for job in jobs]

    def takes_an_instance(self, statement: str) -> bool:
        return bool(self.on_instance or member_method(statement))

    def plan(self, statement: str, data: Json, name: str) -> Plan:
        """No jobs if the statement does not speak of an instance."""
        if self.on_instance:
            return self.on_instance(statement, data, name)
        method = member_method(statement)
        if method is None:
            return [], []
        job, defaulted = self.defaults.completed(Job(statement, method, data, name))
        return [job, *self._for_every_function(Job(statement, "proved", data, name))], defaulted

    def _for_every_function(self, job: Job) -> list[Job]:
        """The proof that covers this matroid for every f, if the instance names none."""
        check, matroid = _CHECKS.get((job.statement, job.method)), matroid_of(job.data["matroid"])
        if check is None or check.twin or not check.whole:
            return []
        (key,) = check.instance_keys.required
        if key == "matroid":
            wanted = job.data.keys().isdisjoint(self.proof_covers)
            return (
                [self.defaults.completed(job)[0]] if wanted and matroid.k <= 10 and few_bases(matroid) else []
            )
        size, limit = (
            (matroid.k, limits.PROVED_RANK) if key == "rank" else (matroid.n, limits.PROVED_ELEMENTS)
        )
        if "function" in job.data:
            return []
        if size <= limit:
            return [job._replace(data={key: size})]
        return [job._replace(method="every-rank", data={})] if "every-rank" in self.provers else []


@dataclass(frozen=True, kw_only=True)
class Statement(Entry):
    """A numbered statement or an unnumbered part of the paper, in our own words."""

    kind: str
    label: str
    title: str
    formula: str  # LaTeX; each line is displayed on its own.
    twin: str
    tightness: str = ""  # How near its inequalities come to failing in the built-in suite.
    rests_on: tuple[str, ...] = ()  # As in the paper's proofs.
    unnumbered: tuple[int, str] | None = None  # Its place after the numbered ones, and a short name.

    @property
    def name(self) -> str:
        return self.kind if self.unnumbered else f"{self.kind} {self.id}"

    @property
    def short_name(self) -> str:
        return self.unnumbered[1] if self.unnumbered else self.id


@dataclass(frozen=True, kw_only=True)
class Part(Entry):
    """One of the checks that a remark of ours needs."""

    title: str
    twin: str


@dataclass(frozen=True, kw_only=True)
class Finding(Entry):
    """A step that fails as written, and its repair; or, with no repair, a remark of ours."""

    place: str
    about: str
    problem: str
    repair: str = ""
    lists_scopes: bool = False  # Whether the first clause of each certificate's scope is its figure.
    parts: tuple[Part, ...] = ()  # A remark that has parts also has a twin.

    @property
    def true_id(self) -> str:
        return f"{self.id}-repair" if self.repair else self.id

    @property
    def false_id(self) -> str:
        return self.id if self.repair else super().false_id

    @property
    def name(self) -> str:
        return self.id.replace("-", " ").capitalize()

    @property
    def ids(self) -> tuple[str, ...]:
        """All that must have its expected verdict before the finding counts as confirmed."""
        if self.parts:
            return tuple(name for entry in (self, *self.parts) for name in (entry.true_id, entry.false_id))
        return (self.false_id, self.true_id) if self.repair else (self.id,)

    def builtin_jobs(self, full: bool) -> list[Job]:
        return super().builtin_jobs(full) + [job for part in self.parts for job in part.builtin_jobs(full)]


ENTRIES: list[Entry] = []
EntryT = TypeVar("EntryT", bound=Entry)


def enter(entry: EntryT) -> EntryT:
    ENTRIES.append(entry)
    return entry
