"""Has Coq check proofs in an empty folder, from their sources or from our cache."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from graphlib import CycleError
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple, TypeVar

from verify.formal import audit, coq, sources, versions
from verify.formal.cache import Cache, Compiler, users_folder

AUDIT = "Audit.v"
Progress = Callable[[str, int], Callable[[int], None]]
T = TypeVar("T")


class Proofs(NamedTuple):
    """What Coq said in this run. A proposition is proved only if it is in `proved`."""

    versions: versions.Versions
    proved: frozenset[str]
    axioms: tuple[str, ...]
    problem: str = ""
    rechecked: bool = False
    files: Mapping[str, str] = MappingProxyType({})  # What was checked, as a folder that Coq's tools build.
    cached: int = 0  # So many compiled files came from the cache.


def shipped_goals(names: Sequence[str]) -> list[audit.Goal]:
    """A proposition that is stated nowhere is sought, in vain, in Statements."""
    modules = {name: Path(file).stem for name, (file, _) in sources.propositions().items()}
    return [audit.Goal(name, modules.get(name, "Statements"), Path(sources.THEOREMS).stem) for name in names]


def changed_statements() -> str:
    changed = [name for name, digest in sources.reviewed().items() if sources.fingerprint(name) != digest]
    return "; ".join(
        f"{name} is not the text that was read against the paper: its fingerprint is "
        f"{sources.fingerprint(name)}, which is not the one in {sources.REVIEWED}"
        for name in changed
    )


def needed_by(roots: Iterable[str], imports: Mapping[str, list[str]]) -> dict[str, list[str]]:
    """Of `imports`, these files and all that they rest on."""
    needed, waiting = set(), list(roots)
    while waiting:
        if (name := waiting.pop()) not in needed:
            needed.add(name)
            waiting += imports[name]
    return {name: imported for name, imported in imports.items() if name in needed}


def as_project(files: Mapping[str, str], names: Sequence[str]) -> dict[str, str]:
    return {name: files[name] for name in names} | {sources.PROJECT: sources.project_of(list(names))}


def cache_note(cached: int) -> str:
    """What the output says if the cache was used."""
    files = "1 compiled file of ours was" if cached == 1 else f"{cached} compiled files of ours were"
    return f"{files} taken from the cache, and not built in this run; --no-cache builds all." * bool(cached)


def with_cache(attempt: Callable[[Cache], T], failed: Callable[[T], object], use_cache: bool) -> T:
    """No failure counts that the cache may have caused."""
    cache = Cache(users_folder() if use_cache else None)
    try:
        if not failed(found := attempt(cache)):
            return found
    except coq.NoVerdict:
        if not cache.taken:
            raise
    finally:
        cache.sweep()
    return attempt(Cache(cache.folder, reading=False)) if cache.taken else found


def require_libraries() -> None:
    """Before a refusal counts. Raises NoVerdict unless Coq loads them."""
    with coq.workspace() as space:
        versions.loaded(space)


def _build(
    space: coq.Workspace, files: Mapping[str, str], cache: Cache, jobs: int, progress: Progress
) -> dict[str, str]:
    """Builds what the audit needs, and returns that part as a project."""
    options = sources.project()[0]
    space.write(files)
    imports = space.imports(options, list(files))
    needed = needed_by(imports[AUDIT], imports)
    compiler = Compiler(space, options, needed, sources.shipped(), cache)
    space.build(compiler, needed, jobs, progress("Coq builds the proofs", len(needed)))
    return as_project(files, [*needed, AUDIT])


def _verdict(
    space: coq.Workspace,
    found: versions.Versions,
    goals: Sequence[audit.Goal],
    files: Mapping[str, str],
    recheck: bool,
    cache: Cache,
    jobs: int,
    progress: Progress,
) -> Proofs:
    options = sources.project()[0]
    axioms: tuple[str, ...] = ()
    try:
        copy = _build(space, {**files, AUDIT: audit.questions(goals, found.is_rocq)}, cache, jobs, progress)
        asked = progress("Coq checks the types and axioms", 1)
        axioms = tuple(audit.assumptions(space.run("coqc", "-q", *options, AUDIT)))
        asked(1)
        if problem := audit.not_permitted(axioms):
            return Proofs(found, frozenset(), axioms, problem)
        if recheck:
            rechecked = progress("coqchk re-checks the proofs and their libraries", 1)
            space.run("coqchk", "-silent", *coq.load_path(options), "Bandit.Audit")
            rechecked(1)
    except (coq.CoqRefused, CycleError) as refusal:
        return Proofs(found, frozenset(), axioms, str(refusal))
    proved = frozenset(goal.name for goal in goals)
    return Proofs(found, proved, axioms, rechecked=recheck, files=copy, cached=len(cache.taken))


def weighed(problem: str, found: versions.Versions) -> coq.Failure:
    """A refusal is a verdict only from a Coq that we have tried, with its own libraries."""
    if found in versions.TRIED and not versions.settings():
        return coq.CoqRefused(problem)
    return coq.NoVerdict(f"{found} did not confirm them.\n{problem}\n{versions.untried(found)}")


def with_settings(fault: coq.NoVerdict) -> coq.NoVerdict:
    return coq.NoVerdict(f"{str(fault).strip()}\n{versions.settings()}".strip())


def check(
    goals: Sequence[audit.Goal],
    generated: Mapping[str, str],
    recheck: bool,
    jobs: int,
    progress: Progress,
    use_cache: bool = True,
) -> Proofs:
    """All the goals are proved, or none is. Raises NoVerdict if a failure may not be that of the proofs.

    `generated` has the name and text of each file to put beside the shipped ones. Only the files that the
    goals need are built. A re-check trusts no cache.
    """
    shipped = sources.shipped()
    if taken := generated.keys() & {*shipped, AUDIT}:
        raise ValueError(f"a generated file may not replace {', '.join(sorted(taken))}")
    changed = changed_statements()

    def attempt(cache: Cache) -> Proofs:
        with coq.workspace() as space:
            found = versions.installed(space)
            if changed:
                return Proofs(found, frozenset(), (), changed)
            return _verdict(space, found, goals, {**shipped, **generated}, recheck, cache, jobs, progress)

    try:
        proofs = with_cache(attempt, lambda found: found.problem, use_cache and not recheck)
        if proofs.problem and not changed:
            require_libraries()
            if isinstance(failure := weighed(proofs.problem, proofs.versions), coq.NoVerdict):
                raise failure
    except coq.NoVerdict as fault:
        raise with_settings(fault) from None
    return proofs
