"""DIR/formal, which `verify formal` and `verify prove --formal` share. Each replaces only its own part."""

from collections.abc import Mapping
from pathlib import Path

from verify.formal import driver, separately, sources
from verify.formal.coq import command
from verify.jobs.output import write_file


def _text(path: Path) -> str | None:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except (OSError, ValueError):
        return None


def _remove(source: Path) -> None:
    for suffix in (".v", ".vo", ".vos", ".vok", ".glob"):
        source.with_suffix(suffix).unlink(missing_ok=True)


def _still_builds(folder: Path, listed: list[str]) -> bool:
    """Whether all these files are there, and those that we ship are this release's."""
    shipped = sources.shipped()
    return all(
        (folder / name).is_file()
        if name == driver.AUDIT or separately.is_generated(name)
        else name in shipped and _text(folder / name) == shipped[name]
        for name in listed
    )


def leave_copy(files: Mapping[str, str], folder: Path) -> str:
    """Writes what Coq checked, and returns the words that say how to build it."""
    own = [name for name in files if name != sources.PROJECT]
    listed = [word for word in (_text(folder / sources.PROJECT) or "").split() if word.endswith(".v")]
    of_lemmas = separately.AUDIT in files
    stale = [name for name in listed if of_lemmas and separately.is_generated(name) and name not in files]
    others = [name for name in listed if name not in files and name not in stale]
    shared = (driver.AUDIT if of_lemmas else separately.AUDIT) in others
    kept = others if shared and _still_builds(folder, [n for n in listed if n not in stale]) else []
    for name in own:
        write_file(folder / name, files[name])
        if len(Path(name).parts) > 2 and not separately.is_generated(name):
            # A copy from an earlier release has this file one level up, where Coq would find it first.
            _remove(folder / "proofs" / Path(name).name)
    write_file(folder / sources.PROJECT, sources.project_of([*own, *kept]))
    for name in stale:
        _remove(folder / name)
    line = f"{' '.join(command('coq_makefile'))} -f _CoqProject -o Makefile && make"
    other = "verify formal" if of_lemmas else "verify prove --formal"
    dropped = f"What `{other}` left there is changed or of another release; run it again to build that too.\n"
    return dropped * (shared and not kept) + f"To build it without Python, in {folder}:\n  {line}"
