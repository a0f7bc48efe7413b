"""Puts decided lemmas to Coq. Each statement is the printer's, and only its proof is from a certificate."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from verify.formal import separately
from verify.formal.audit import Goal
from verify.formal.coq import CoqRefused, NoVerdict
from verify.formal.separately import Part
from verify.formal.versions import Versions
from verify.jobs.workers import Progress
from verify.kernel.certificates.summary import Summary
from verify.kernel.verdicts import UNDECIDED
from verify.lemmas.coq import refutation, script
from verify.lemmas.coq.names import in_coq
from verify.lemmas.coq.statement import theorem_of
from verify.lemmas.proving import Decided

LEMMAS = separately.THEOREMS
_VOCABULARY = "From Bandit Require Import Vocabulary."
_HEADING = """(* Your lemmas, in the words of Model.v and Vocabulary.v. One that starts with ~ is refuted.
   Coq checks the proofs, so nothing in the folder proofs has to be read. *)"""


class Answer(NamedTuple):
    """`problems` is empty just if Coq checked every lemma that was decided."""

    results: list[Decided]
    theorems: Mapping[str, str]  # By the lemma's name.
    problems: list[str]
    versions: Versions | None = None
    axioms: tuple[str, ...] = ()
    files: Mapping[str, str] = {}
    cached: int = 0

    def shown(self, decided: Decided) -> str:
        if (theorem := self.theorems.get(decided.lemma.name)) is None:
            return ""
        return f"{'checked by Coq' if decided.formal else 'NOT checked by Coq'}:\n{theorem}"


def _part(decided: Decided, place: int, name: str) -> Part:
    """The statement stands before anything that the proof imports."""
    lemma, witness = decided.lemma, decided.witness
    if "proofs" in witness:
        imports, proof = script.IMPORTS, script.proof_script(lemma, witness)
    else:
        imports, proof = refutation.IMPORTS, refutation.refutation_script(lemma, witness)
    module = f"{separately.FOLDER.replace('/', '.')}.Lemma{place}"
    lines = [
        _VOCABULARY,
        f"Definition statement : Prop :=\n  {theorem_of(lemma, witness)}.",
        imports,
        f"Theorem proof : Bandit.{module}.statement.\nProof.\n{proof}\nQed.\n",
    ]
    goal = Goal("statement", module, LEMMAS.removesuffix(".v"), name)
    return Part(f"{separately.FOLDER}/Lemma{place}.v", "\n\n".join(lines), goal)


def _gathered(theorems: Mapping[Part, str]) -> str:
    required = [f"Require Bandit.{part.goal.stated_in}." for part in theorems]
    proved = [
        f"\n{text}\nProof. exact Bandit.{part.goal.stated_in}.proof. Qed." for part, text in theorems.items()
    ]
    return "\n".join([_HEADING, *required, _VOCABULARY, *proved, ""])


def _withdrawn(decided: Decided) -> Decided:
    reason = (
        "COQ REFUSED what the kernel accepted. One of them is wrong, so this lemma has no verdict. "
        "Please report it, with the certificate, which `verify check` will still accept"
    )
    reason += "".join(f": {entry.path}" for entry in decided.summary.certificates if entry.path)
    summary = Summary(decided.summary.statement, UNDECIDED, None, reason, (), (), None, ())
    return Decided(decided.lemma, summary, {})


def check_in_coq(results: Sequence[Decided], jobs: int, progress: Progress, use_cache: bool = True) -> Answer:
    names = in_coq(decided.lemma.name for decided in results)
    after = {decided.lemma.name: decided for decided in results}
    theorems, parts, problems = {}, {}, []
    for place, decided in enumerate(results, 1):
        if decided.witness:
            name = decided.lemma.name
            theorems[name] = f"Theorem {names[name]} :\n  {theorem_of(decided.lemma, decided.witness)}."
            parts[_part(decided, place, names[name])] = name
    try:
        outcome = separately.check(
            list(parts),
            lambda some: _gathered({part: theorems[parts[part]] for part in some}),
            jobs,
            progress,
            use_cache,
        )
    except NoVerdict as fault:
        return Answer(list(results), theorems, [f"no verdict from Coq: {fault}"])
    for part, name in parts.items():
        failure = outcome.failures.get(part)
        if failure is None:
            after[name] = after[name]._replace(formal=True)
        elif isinstance(failure, CoqRefused):
            after[name] = _withdrawn(after[name])
            last = " ".join(" ".join(str(failure).splitlines()[-2:]).split())
            problems.append(f"{name}: {after[name].summary.scope}\nCoq's message ends: {last}")
        else:
            problems.append(f"no verdict from Coq on {name}: {failure}")
    return Answer(
        list(after.values()),
        theorems,
        problems,
        outcome.versions,
        outcome.axioms,
        outcome.files,
        outcome.cached,
    )
