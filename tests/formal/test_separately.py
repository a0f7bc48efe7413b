"""One proof's failure is its own, and the two commands share a folder. On the stand-in project."""

import shutil
import subprocess

import pytest

from tests.formal.coq_stand_in import stand_in as stand_in
from verify.cli.coq_folder import leave_copy
from verify.formal import audit, coq, separately, sources, versions
from verify.jobs.workers import silent

GOOD = "exact (sum 2). Qed."


def part(place, proof=GOOD, claim="2 + 0 = 2"):
    text = "From Bandit Require Import proofs.Work.\nDefinition statement : Prop := 2 + 0 = 2.\n"
    goal = audit.Goal("statement", f"proofs.generated.Lemma{place}", "Lemmas", f"own_{place}")
    return separately.Part(
        f"proofs/generated/Lemma{place}.v", f"{text}Theorem proof : {claim}.\n{proof}\n", goal
    )


def gathered(parts):
    lines = [(each.goal.stated_in, each.goal.theorem) for each in parts]
    return "".join(f"Require Bandit.{file}.\nDefinition {name} := {file}.proof.\n" for file, name in lines)


def checked(*parts):
    return separately.check(parts, gathered, 2, silent)


def built(folder):
    line = f"{' '.join(coq.command('coq_makefile'))} -f _CoqProject -o Makefile && make"
    subprocess.run(line, shell=True, cwd=folder, capture_output=True, check=True)
    return {path.name for path in folder.rglob("*.vo")}


def test_a_failed_admitted_or_different_proof_takes_no_other_with_it(stand_in):
    parts = [part(1, "fail."), part(2), part(3, "Admitted."), part(4, "exact I. Qed.", "True")]
    outcome = checked(*parts)
    said = {each.goal.theorem: str(why) for each, why in outcome.failures.items()}
    assert all(isinstance(why, coq.CoqRefused) for why in outcome.failures.values())
    assert sorted(said) == ["own_1", "own_3", "own_4"] and "not permitted: Lemma3.proof" in said["own_3"]
    assert outcome.files["Lemmas.v"] == gathered([parts[1]])
    assert [name for name in outcome.files if "generated" in name] == [parts[1].file]


def test_a_killed_coq_is_no_verdict_on_that_proof_alone(stand_in, tmp_path, monkeypatch):
    wrapper = tmp_path / "coqc"
    wrapper.write_text(
        f'#!/bin/sh\ncase "$*" in *Lemma1.v) kill -9 $$ ;; esac\nexec {shutil.which("coqc")} "$@"'
    )
    wrapper.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    ((failed, why),) = checked(part(1), part(2)).failures.items()
    assert failed == part(1) and isinstance(why, coq.NoVerdict) and "killed by signal 9" in str(why)


def test_a_refusal_by_an_untried_coq_is_no_verdict(stand_in, monkeypatch):
    monkeypatch.setattr(versions, "TRIED", {})
    outcome = checked(part(1, "fail."))
    assert isinstance(outcome.failures[part(1, "fail.")], coq.NoVerdict) and not outcome.files


@pytest.mark.parametrize(
    ("file", "edit", "said"),
    [
        ("proofs/Work.v", ("auto.", "fail."), "all the proofs share"),
        ("Statements.v", ("+ 0", ""), "fingerprint"),
    ],
)
def test_a_damaged_file_of_ours_checks_no_lemma(stand_in, file, edit, said):
    stand_in({file: edit})
    with pytest.raises(coq.NoVerdict, match=said):
        checked(part(1))


def test_each_command_replaces_only_its_own_part_of_the_folder(cli, stand_in, tmp_path):
    folder, lemmas = tmp_path / "verify-out" / "formal", checked(part(2)).files
    leave_copy(checked(part(1), part(2)).files, folder)
    assert cli("formal").code == 0
    both = {"Work.vo", "Statements.vo", "Theorems.vo", "Audit.vo", "Lemma2.vo", "Lemmas.vo", "LemmasAudit.vo"}
    assert built(folder) == both | {"Lemma1.vo"}
    assert "run it again" not in leave_copy(lemmas, folder)
    assert built(folder) == both and not list(folder.rglob("Lemma1.*"))

    (folder / "Theorems.v").write_text("(* Of another release. *)")
    assert "`verify formal` left there is changed" in leave_copy(lemmas, folder)
    assert (folder / sources.PROJECT).read_text() == lemmas[sources.PROJECT]
    assert (folder / "Theorems.v").exists()
