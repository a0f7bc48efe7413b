"""`verify prove`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from verify.cli import options as o
from verify.cli.screen import emit, finish, progress_bars, result_json, say
from verify.kernel.errors import InputError
from verify.kernel.lemmas.syntax import Lemma
from verify.kernel.numbers.reading import Json, one_of
from verify.kernel.numbers.sets import counted
from verify.kernel.verdicts import HOLDS, REFUTED, UNDECIDED, all_of

if TYPE_CHECKING:
    from verify.lemmas.proving import Decided

_LIBRARY = "library"


def _read(file: str, encoding: str | None) -> list[Lemma]:
    from verify.instances.text.decoding import decode
    from verify.kernel.certificates.certificate import read_bytes
    from verify.lemmas.advice import read_with_advice
    from verify.lemmas.proving import LIBRARY

    shipped = file == _LIBRARY and not Path(file).is_file()
    if shipped:
        say(f"read the lemmas that ship in {LIBRARY[0].parent}", aside=True)
    lemmas = []
    for path in LIBRARY if shipped else [Path(file)]:
        try:
            text, note = decode(read_bytes(path), encoding)
            lemmas += read_with_advice(text)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        if note:
            say(f"read {path}: {note}", aside=True)
    return lemmas


def _aside(text: str, latex: bool) -> None:
    """What is no proof. Under --latex it is a comment."""
    from verify.lemmas.printing.evidence import as_comment

    say(as_comment(text) if latex else text)


def _show(decided: "Decided", latex: bool, in_coq: str = "") -> None:
    from verify.lemmas.printing.evidence import evidence_text, remarks

    lemma, summary, witness, _ = decided
    statements = lemma.text.splitlines()[1:]
    lines = [*(f"| {line.strip()}" for line in statements), *in_coq.splitlines()]
    if summary.lead is None:
        lines.append(f"reason: {summary.scope}")
    else:
        lines += [
            f"scope: {summary.scope.split('; ', len(statements))[-1]}",
            *remarks(lemma, summary.lead.figures),
        ]
    lines += [f"note: {note}" for note in decided.notes]
    lines += [f"certificate: {entry.path}" for entry in summary.certificates]
    heading = f"{lemma.name}: {summary.verdict}{f' ({summary.grade})' * (summary.verdict == HOLDS)}"
    _aside("\n  ".join([heading, *lines]), latex)
    say(f"\n{evidence_text(lemma, witness, latex)}\n" if summary.lead else "")


def _put_to_coq(
    results: Sequence["Decided"], folder: Path, jobs: int | None, latex: bool, as_json: bool, no_cache: bool
) -> tuple[list["Decided"], Json]:
    """The results once Coq has seen them, and what --json says besides. Shows them, unless under --json."""
    from verify.cli.coq_folder import leave_copy
    from verify.formal.driver import cache_note
    from verify.jobs.workers import cores
    from verify.lemmas.coq.checking import LEMMAS, check_in_coq

    with progress_bars() as progress:
        answer = check_in_coq(results, jobs or cores(), progress, not no_cache)
    how_to_build = leave_copy(answer.files, folder) if answer.files else ""
    if not as_json:
        for decided in answer.results:
            _show(decided, latex, answer.shown(decided))
        if answer.files:
            checked = counted(sum(decided.formal for decided in answer.results), "theorem")
            heading = f"{answer.versions} checked {checked}, in {folder / LEMMAS}. It lists these axioms:"
            listed = "\n  ".join([heading, *(answer.axioms or ["none"])])
            _aside("\n".join(filter(None, [listed, cache_note(answer.cached), how_to_build])), latex)
    for problem in answer.problems:
        say(f"error: {problem}", aside=True)
    versions = answer.versions._asdict() if answer.versions else {}
    found = {
        "axioms": answer.axioms,
        **versions,
        "cached": answer.cached,
        "formal_problem": "\n".join(answer.problems) or None,
    }
    return answer.results, found


def prove(
    file: Annotated[
        str, Argument(metavar="FILE", help=f"A file of lemmas, or `{_LIBRARY}` for those that ship.")
    ],
    names: Annotated[list[str] | None, Argument(metavar="[NAME]...", help="Only these lemmas.")] = None,
    latex: Annotated[bool, Option("--latex", help="Print the proofs as LaTeX.")] = False,
    formal: Annotated[bool, Option("--formal", help="Also have Coq check each, as a theorem.")] = False,
    no_cache: o.NoCache = False,
    encoding: o.Encoding = None,
    jobs: o.Jobs = None,
    out: o.Out = o.DEFAULT_OUT,
    as_json: o.AsJson = False,
) -> None:
    """Prove or refute lemmas about set functions, for every size."""
    from verify.lemmas.proving import decide_all

    lemmas = _read(file, encoding)
    wanted = {one_of(name, [lemma.name for lemma in lemmas], "lemma") for name in names or ()}
    lemmas, results = [lemma for lemma in lemmas if lemma.name in wanted or not wanted], []
    folder = o.writable(out / "formal") if formal else None
    with progress_bars() as progress:
        for decided in decide_all(lemmas, o.writable(out), jobs, progress):
            results.append(decided)
            if not as_json and not formal:
                _show(decided, latex)
    results, of_coq = (
        _put_to_coq(results, folder, jobs, latex, as_json, no_cache) if folder else (results, {})
    )
    verdicts = [decided.summary.verdict for decided in results]
    if as_json:
        emit({"lemmas": [result_json(decided.summary) | decided.keys(latex) for decided in results]} | of_coq)
    elif len(results) > 1:
        holding, refuted, undecided = map(verdicts.count, (HOLDS, REFUTED, UNDECIDED))
        _aside(f"{holding} hold{'s' * (holding == 1)}, {refuted} refuted, {undecided} undecided", latex)
    finish(UNDECIDED if of_coq.get("formal_problem") else all_of(verdicts))
