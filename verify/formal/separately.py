"""Has Coq check generated proofs, each in a file of its own, so that one can fail and the others stand."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from verify.formal import audit, coq, driver, sources, versions
from verify.formal.cache import Cache, Compiler

THEOREMS, AUDIT, FOLDER = "Lemmas.v", "LemmasAudit.v", "proofs/generated"


class Part(NamedTuple):
    """One file in FOLDER, and the goal that it meets by way of THEOREMS."""

    file: str
    text: str
    goal: audit.Goal


class Outcome(NamedTuple):
    versions: versions.Versions
    failures: Mapping[Part, coq.Failure]  # Every other part is proved.
    axioms: tuple[str, ...]
    files: Mapping[str, str]  # Those that are proved, as a folder that Coq's tools build.
    cached: int = 0  # So many compiled files came from the cache.


def is_generated(name: str) -> bool:
    return name in (THEOREMS, AUDIT) or name.rpartition("/")[0] == FOLDER


class _Run:
    def __init__(
        self, space: coq.Workspace, parts: Sequence[Part], gather: Callable[[Sequence[Part]], str]
    ) -> None:
        self.space, self.parts, self.gather = space, parts, gather
        self.found, self.options = versions.installed(space), sources.project()[0]
        self.files = sources.shipped() | {part.file: part.text for part in parts}
        self.failures: dict[Part, coq.Failure] = {}

    def standing(self) -> list[Part]:
        return [part for part in self.parts if part not in self.failures]

    def audited(self, parts: Sequence[Part]) -> tuple[str, ...]:
        """The axioms of these parts. Raises CoqRefused unless all are proved."""
        if not parts:
            return ()
        questions = audit.questions([part.goal for part in parts], self.found.is_rocq)
        self.files |= {THEOREMS: self.gather(parts), AUDIT: questions}
        self.space.write({name: self.files[name] for name in (THEOREMS, AUDIT)})
        self.space.run("coqc", "-q", *self.options, THEOREMS)
        axioms = tuple(audit.assumptions(self.space.run("coqc", "-q", *self.options, AUDIT)))
        if problem := audit.not_permitted(axioms):
            raise coq.CoqRefused(problem)
        return axioms

    def set_aside_culprits(self, parts: Sequence[Part], refusal: coq.CoqRefused) -> None:
        """Among parts whose audit failed, by halves."""
        if len(parts) == 1:
            self.failures[parts[0]] = refusal
            return
        for half in (parts[::2], parts[1::2]):
            try:
                self.audited(half)
            except coq.CoqRefused as again:
                self.set_aside_culprits(half, again)

    def outcome(self, cache: Cache, jobs: int, progress: driver.Progress) -> Outcome:
        own = {part.file: part for part in self.parts}
        self.space.write(self.files)
        imports = self.space.imports(self.options, list(self.files))
        needed = driver.needed_by(own, imports)
        compiler = Compiler(self.space, self.options, needed, sources.shipped(), cache)
        failed = self.space.build(compiler, needed, jobs, progress("Coq builds the proofs", len(needed)), own)
        self.failures = {own[name]: failure for name, failure in failed.items()}
        progress("Coq checks the types and axioms", 0)
        try:
            axioms = self.audited(self.standing())
        except coq.CoqRefused as refusal:
            self.set_aside_culprits(self.standing(), refusal)
            axioms = self.audited(self.standing())
        used = driver.needed_by([part.file for part in self.standing()], imports)
        files = driver.as_project(self.files, [*used, THEOREMS, AUDIT]) if used else {}
        return Outcome(self.found, self.failures, axioms, files, len(cache.taken))


def _weighed(failure: coq.Failure, found: versions.Versions) -> coq.Failure:
    if isinstance(failure, coq.CoqRefused):
        failure = driver.weighed(str(failure), found)
    return driver.with_settings(failure) if isinstance(failure, coq.NoVerdict) else failure


def check(
    parts: Sequence[Part],
    gather: Callable[[Sequence[Part]], str],
    jobs: int,
    progress: driver.Progress,
    use_cache: bool = True,
) -> Outcome:
    """`gather` gives the text of THEOREMS for some of the parts.

    Raises NoVerdict on a failure that is no part's own, such as that of a shipped file.
    """
    if changed := driver.changed_statements():
        raise coq.NoVerdict(changed)

    def attempt(cache: Cache) -> Outcome:
        with coq.workspace() as space:
            run = _Run(space, parts, gather)
            try:
                return run.outcome(cache, jobs, progress)
            except coq.CoqRefused as refusal:
                problem = f"{run.found} refused what all the proofs share.\n{refusal}"
        driver.require_libraries()
        raise coq.NoVerdict(f"{problem}\n{versions.untried(run.found)}")

    try:
        outcome = driver.with_cache(attempt, lambda found: found.failures, use_cache)
    except coq.NoVerdict as fault:
        raise driver.with_settings(fault) from None
    failures = {part: _weighed(failure, outcome.versions) for part, failure in outcome.failures.items()}
    return outcome._replace(failures=failures)
