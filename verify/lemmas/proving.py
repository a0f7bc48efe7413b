"""The lemmas of a file, for the command line and for Python alike."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from verify.jobs.issuing import Issued, fingerprinted, issue, save
from verify.jobs.job import Job
from verify.jobs.workers import Progress, Workers, silent
from verify.kernel.certificates.summary import Checked, Summary, summarize
from verify.kernel.errors import InputError, PastLimit
from verify.kernel.lemmas.checks import STATEMENT
from verify.kernel.lemmas.reading import read_lemma
from verify.kernel.lemmas.syntax import Lemma
from verify.kernel.numbers.reading import Json, parse_json
from verify.kernel.verdicts import HOLDS, REFUTED, UNDECIDED
from verify.lemmas.advice import notes_on
from verify.lemmas.deciding import decide
from verify.lemmas.faults import our_fault
from verify.lemmas.printing.evidence import proof_text

LIBRARY = tuple(Path(__file__).with_name("library") / name for name in ("true.lemmas", "literature.lemmas"))
_WORTH_A_WORKER = 3  # Starting one takes as long as an ordinary lemma or two.


class Decided(NamedTuple):
    lemma: Lemma
    summary: Summary
    witness: Json  # Empty if it is undecided.
    formal: bool = False  # Whether Coq checked it in this run.

    @property
    def notes(self) -> list[str]:
        verdict = self.summary.verdict
        return list(
            notes_on(
                self.lemma, self.witness["example"] if verdict == REFUTED else None, verdict == UNDECIDED
            )
        )

    def keys(self, latex: bool = False) -> Json:
        """What a result about a lemma has besides the usual."""
        holds, best = self.summary.verdict == HOLDS, None
        if holds and self.lemma.best:
            figures = self.witness["result"]
            best = {
                "lower": figures["lower"],
                "upper": figures["upper"],
                "example": self.witness.get("tight"),
            }
        return {
            "name": self.lemma.name,
            "proof": proof_text(self.lemma, self.witness, latex) if holds else None,
            "counterexample": self.witness["example"] if self.summary.verdict == REFUTED else None,
            "best": best,
            "formal": self.formal,
            "notes": self.notes,
        }


def _certified(text: str, progress: Progress = silent) -> Issued | str:
    """A certificate that the kernel has accepted, or the reason why there is none."""
    lemma = read_lemma(text)
    try:
        method, witness, reason = decide(lemma, lambda stage: progress(f"{lemma.name}: {stage}", 0))
        job = fingerprinted(Job(STATEMENT, method, {"lemma": text}, lemma.name))
        return issue(job, witness) if method else reason
    except PastLimit as limit:
        return f"what the search found is too large for the kernel to check: {limit}"
    except InputError as slip:  # The lemma was read, so what the kernel refuses is ours.
        return our_fault(slip)


def _in_order(lemmas: Sequence[Lemma], jobs: int | None, progress: Progress) -> Iterator[Issued | str]:
    if len(lemmas) < _WORTH_A_WORKER:
        yield from (_certified(lemma.text, progress) for lemma in lemmas)
        return
    advance, finished, position = progress("deciding the lemmas", len(lemmas)), {}, 0
    with Workers(jobs) as workers:
        for place, found in workers.results(_certified, [lemma.text for lemma in lemmas]):
            advance(1)
            finished[place] = found
            while position in finished:
                yield finished.pop(position)
                position += 1


def decide_all(
    lemmas: Sequence[Lemma], out: Path | None, jobs: int | None, progress: Progress
) -> Iterator[Decided]:
    """In the file's order, each as soon as those before it are done."""
    for found, lemma in zip(_in_order(lemmas, jobs, progress), lemmas, strict=True):
        if isinstance(found, str):
            yield Decided(lemma, Summary(STATEMENT, UNDECIDED, None, found, (), (), None, ()), {})
            continue
        checked = Checked("", STATEMENT, found.verdict) if out is None else save(found, out)
        yield Decided(lemma, summarize(STATEMENT, [checked]), parse_json(found.text)["witness"])
