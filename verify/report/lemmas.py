"""Users' lemmas, as the report shows them."""

from typing import NamedTuple

from verify.kernel.certificates.summary import Checked
from verify.kernel.lemmas.reading import read_lemma
from verify.lemmas.advice import notes_on
from verify.lemmas.coq.statement import theorem_of
from verify.lemmas.printing.evidence import evidence_text, remarks
from verify.report.examples import document_of, figures_of


class ShownLemma(NamedTuple):
    name: str
    text: str
    in_coq: str
    notes: list[str]
    evidence: str


def shown_lemma(entry: Checked) -> ShownLemma:
    document, figures = document_of(entry), figures_of(entry)
    lemma = read_lemma(document["instance"]["lemma"])
    witness = document["witness"]
    counterexample = None if "proofs" in witness else witness["example"]
    notes = [*remarks(lemma, figures), *notes_on(lemma, counterexample, undecided=False)]
    return ShownLemma(
        lemma.name, lemma.text, theorem_of(lemma, witness), notes, evidence_text(lemma, witness)
    )
