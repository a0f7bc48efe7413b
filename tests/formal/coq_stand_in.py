"""A small Coq project that stands in for the shipped one."""

import os

import pytest

from verify.formal import sources, versions
from verify.paper import index

STAND_IN = {
    "Statements.v": "(* One. *)\nDefinition first : Prop := forall n : nat, n + 0 = n.\n\n"
    "Definition second : Prop := forall P : Prop, P \\/ ~ P.\n",
    "proofs/Work.v": "From Coq Require Import Classical_Prop.\n"
    "Lemma sum : forall n : nat, n + 0 = n.\nProof. auto. Qed.\nDefinition middle := classic.\n",
    "Theorems.v": "From Bandit Require Import Statements proofs.Work.\n"
    "Theorem first_holds : first.\nProof. exact sum. Qed.\n"
    "Theorem second_holds : second.\nProof. exact middle. Qed.\n",
    "_CoqProject": "-Q . Bandit\nTheorems.v\nStatements.v\nproofs/Work.v\n",
}


@pytest.fixture
def stand_in(needs_coq, tmp_path, monkeypatch):
    """Puts the stand-in in place of the shipped sources. Returns a way to edit it."""
    folder = tmp_path / "shipped"
    (folder / "proofs").mkdir(parents=True)
    for name, text in STAND_IN.items():
        (folder / name).write_text(text)
    monkeypatch.setattr(sources, "FOLDER", folder)
    monkeypatch.setattr(index, "PROPOSITIONS", ["first", "second"])
    monkeypatch.setattr(versions, "installed", lambda _: needs_coq)  # It takes longer than the stand-in.
    if not os.environ.get("CI"):  # So that a developer's own Coq gives verdicts.
        monkeypatch.setitem(versions.TRIED, needs_coq, "this machine")

    def edit(edits, reviewed=False):
        for name, (old, new) in edits.items():
            assert old in STAND_IN[name]
            (folder / name).write_text(STAND_IN[name].replace(old, new))
        if reviewed:
            (folder / sources.REVIEWED).write_text(f"Statements.v {sources.fingerprint('Statements.v')}\n")

    edit({}, reviewed=True)
    return edit
