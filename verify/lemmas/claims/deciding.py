"""One claim, for the command line and for Python alike."""

from pathlib import Path
from typing import NamedTuple

from verify.jobs.issuing import fingerprinted, issue, save
from verify.jobs.job import Job
from verify.jobs.workers import Progress
from verify.kernel.certificates.summary import Checked, Summary, summarize
from verify.kernel.errors import expect
from verify.kernel.lemmas.claims.checks import as_written, for_every_size, for_sizes, read_assumed
from verify.kernel.lemmas.claims.language import Claim
from verify.kernel.lemmas.claims.translation import as_lemma
from verify.kernel.numbers.reading import Json
from verify.kernel.numbers.sets import elements
from verify.kernel.objects.functions import HYPOTHESES
from verify.kernel.objects.instance import Instance
from verify.kernel.verdicts import HOLDS, UNDECIDED
from verify.lemmas.claims.dialects import read_in_any_dialect
from verify.lemmas.claims.printing import lemma_text, proof_text
from verify.lemmas.claims.witnesses import find_witness
from verify.lemmas.linear.counterexamples import Undecided


class DecidedClaim(NamedTuple):
    summary: Summary
    counterexample: Json | None = None
    proof: str | None = None


def _element_names(claim: Claim, sizes: list[int] | None) -> list[str]:
    """A set A has the elements A[1], A[2], ..., or else the random part A' and the rest A''."""
    posed = for_every_size(claim) if sizes is None else for_sizes(claim, sizes)
    sampled = {u for goal in as_written(claim).goals for S, _ in goal.terms for u in elements(S)}
    names = []
    for u, (name, width) in enumerate(zip(claim.elements, posed.widths, strict=True)):
        if not claim.sets >> u & 1 or (sizes is None and u not in sampled):
            names.append(name)
        elif sizes is None:
            names += [f"{name}'", f"{name}''"][:width]
        else:
            names += [f"{name}[{place + 1}]" for place in range(width)]
    return names


def decide_claim(
    text: str,
    assume: list[str] | None,
    sets: list[str],
    given: list[str],
    out: Path | None,
    progress: Progress,
    latex: bool,
    most_rows: int,
) -> DecidedClaim:
    """With no `assume`, f has the paper's hypotheses; but an entropy is not bounded."""
    expect(all(isinstance(each, str) for each in given), "given: expected text")
    claim, text, given = read_in_any_dialect(str(text), sets, given, HYPOTHESES if assume is None else assume)
    if assume is None:
        assume = [name for name in HYPOTHESES if not (claim.entropic and name == "bounded")]
    job = Job("claim", "proved", {"claim": text, "assume": assume}, "claim")
    if sets or given:
        job = job._replace(method="conditional", data={**job.data, "sets": sets, "given": given})
    instance = Instance(job.data)
    try:
        witness = find_witness(instance, lambda stage: progress(stage, 0))
    except Undecided as reason:
        return DecidedClaim(Summary("claim", UNDECIDED, None, str(reason), (), (), None, ()))
    as_a_lemma = "signs" in witness
    job = job._replace(method="lemma") if as_a_lemma else job
    progress("checking the certificate", 0)
    issued = issue(fingerprinted(job), witness)
    checked = Checked("", "claim", issued.verdict) if out is None else save(issued, out)
    summary = summarize("claim", [checked])
    if as_a_lemma:
        return DecidedClaim(
            summary, proof=lemma_text(as_lemma(claim, read_assumed(instance)), witness, latex)
        )
    names = _element_names(claim, witness.get("sizes"))
    if found := witness.get("counterexample"):
        sizes = {"sizes": issued.verdict.figures["sizes"]} if sets else {}
        return DecidedClaim(summary, {**found, "elements": names, **sizes})
    if summary.verdict == HOLDS:
        return DecidedClaim(summary, proof=proof_text(issued.verdict.evidence, names, latex, most_rows))
    return DecidedClaim(summary)
