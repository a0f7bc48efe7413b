"""`verify formal`."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

from verify.cli import options as o
from verify.cli.screen import emit, finish, progress_bars, say
from verify.kernel.certificates.summary import REJECTED
from verify.kernel.verdicts import HOLDS, UNDECIDED

if TYPE_CHECKING:
    from verify.formal.driver import Proofs

Formal = Annotated[bool, Option("--formal", help="Also have Coq check the proofs for every size.")]


def checked_by_coq(as_json: bool, no_cache: bool, recheck: bool = False) -> "Proofs":
    """The paper's propositions. If Coq gives no verdict, the command ends here."""
    from verify.formal import coq, driver
    from verify.jobs.workers import cores
    from verify.paper.index import PROPOSITIONS

    try:
        with progress_bars() as progress:
            goals = driver.shipped_goals(PROPOSITIONS)
            return driver.check(goals, {}, recheck, cores(), progress, not no_cache)
    except coq.NoVerdict as fault:
        message = f"no verdict on the proofs: {fault}"
        say(f"error: {message}", aside=True)
        if as_json:
            emit({"error": message})
        finish(UNDECIDED)


def formal(
    recheck: Annotated[
        bool, Option("--recheck", help="Also run coqchk, Coq's separate checker. Uses no cache.")
    ] = False,
    no_cache: o.NoCache = False,
    out: o.Out = o.DEFAULT_OUT,
    as_json: o.AsJson = False,
) -> None:
    """Have Coq check the proofs of the paper for every size."""
    from verify.cli.coq_folder import leave_copy
    from verify.cli.overview import wrapped
    from verify.formal.audit import theorem_name
    from verify.formal.driver import cache_note
    from verify.paper.index import IN_COQ
    from verify.report.review import formal_conclusion

    copy = o.writable(out / "formal")
    proofs = checked_by_coq(as_json, no_cache, recheck)
    verdict = REJECTED if proofs.problem else HOLDS
    how_to_build = leave_copy(proofs.files, copy) if verdict == HOLDS else ""
    if as_json:
        statements = [
            {
                "statement": entry.id,
                "verdict": verdict,
                "theorems": list(map(theorem_name, entry.propositions)),
                "not_covered": entry.not_covered or None,
            }
            for entry in IN_COQ
        ]
        found = {"axioms": proofs.axioms, **proofs.versions._asdict(), "rechecked": proofs.rechecked}
        emit({"statements": statements, **found, "cached": proofs.cached, "problem": proofs.problem or None})
    elif proofs.problem:
        say(f"{proofs.versions} did not confirm the proofs, so none counts as checked.\n{proofs.problem}")
    else:
        for entry in IN_COQ:
            say(f"{entry.name:<18}holds at every size  {theorem_name(entry.propositions[0])}")
            if entry.not_covered:
                wrapped(f"not covered: {entry.not_covered}", "  ")
        say()
        wrapped(" ".join(formal_conclusion(proofs)))
        say("\n  ".join([f"Checked by {proofs.versions}. It lists these axioms:", *proofs.axioms]))
        if proofs.cached:
            say(cache_note(proofs.cached))
        say("coqchk has re-checked the proofs and their libraries." if recheck else "--recheck adds coqchk.")
        say(how_to_build)
    finish(verdict)
