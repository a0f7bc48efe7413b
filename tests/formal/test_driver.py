"""The driver of the Coq proofs, on a small stand-in project. test_package.py builds the real one."""

import re
import shutil
import subprocess
from fractions import Fraction

import pytest
import sympy

from tests.formal.coq_stand_in import stand_in as stand_in
from tests.support import CERTIFICATES, example, fraction, issued, members
from verify.formal import audit, coq, driver, sources, versions
from verify.formal.driver import Proofs
from verify.kernel.objects.instance import Instance
from verify.paper import index
from verify.paper.provers.estimator import enumerated_laws, learner_at
from verify.report.findings import findings_markdown
from verify.report.review import Review

WEAKER = {"Statements.v": ("n + 0 = n", "True"), "Theorems.v": ("exact sum", "exact (fun _ => I)")}
OWN_CLASSIC = "Module Classical_Prop. Axiom classic : forall P : Prop, P \\/ ~ P. End Classical_Prop.\n"
# For each fault: the edits, and what the message must name.
FAULTS = {
    "an admitted lemma": ({"proofs/Work.v": ("auto. Qed", "Admitted")}, "not permitted: Work.sum"),
    "an added axiom": (
        {"proofs/Work.v": ("Definition middle := classic", "Axiom middle : forall P : Prop, P \\/ ~ P")},
        "not permitted: Work.middle",
    ),
    "an axiom under a permitted name": (
        {
            "proofs/Work.v": (
                "Definition middle := classic",
                f"{OWN_CLASSIC}Definition middle := Classical_Prop.classic",
            )
        },
        "lassic",
    ),
    "a switched-off check": (
        {
            "proofs/Work.v": (
                "Lemma sum : forall n : nat, n + 0 = n.\nProof. auto. Qed.",
                "Unset Guard Checking.\nFixpoint sum (n : nat) : n + 0 = n := sum n.",
            )
        },
        "assumed to be guarded",
    ),
    "an extra hypothesis": (
        {"Theorems.v": (": first.\nProof. exact sum", ": 1 = 1 -> first.\nProof. intros _. exact sum")},
        "first_holds",
    ),
    "a missing theorem": ({"Theorems.v": ("second_holds", "other")}, "second_holds"),
    "a proof that fails": ({"proofs/Work.v": ("auto.", "reflexivity.")}, "coqc proofs/Work.v"),
    "a statement weakened with its proof": (WEAKER, "Statements.v is not the text that was read"),
}


def test_sound_proofs_exit_0_and_name_their_axioms(cli, stand_in):
    run = cli("formal", "--json")
    assert (run.code, run.json["axioms"]) == (0, ["Classical_Prop.classic"])
    assert run.json["coq"] in subprocess.check_output([*coq.command("coqc"), "--version"], text=True)
    assert (run.json["coq"], run.json["mathcomp"], run.json["coquelicot"]) in versions.TRIED


def test_the_output_and_the_report_name_the_versions(cli, needs_coq, tmp_path, monkeypatch):
    monkeypatch.setattr(driver, "check", lambda *_: Proofs(needs_coq, frozenset(index.PROPOSITIONS), ()))
    shutil.copytree(CERTIFICATES / "5.10", tmp_path / "some" / "5.10")
    outputs = [cli("formal").out, cli("report", "some", "--formal").out]
    for text in (*outputs, (tmp_path / "some" / "report.html").read_text()):
        assert "{} with MathComp {} and Coquelicot {}".format(*needs_coq) in " ".join(text.split())


def quiet(_name, _size):
    return lambda _done: None


OWN = (
    "From Bandit Require Import proofs.Work.\nDefinition own : Prop := 2 + 0 = 2.\nTheorem own_holds : own.\n"
)


@pytest.mark.parametrize(("proof", "proved"), [("exact (sum 2). Qed.", {"own"}), ("Admitted.", set())])
def test_a_generated_file_is_audited_and_only_what_it_needs_is_built(stand_in, proof, proved):
    stand_in({"Theorems.v": ("exact sum", "fail")})
    proofs = driver.check([audit.Goal("own", "Own", "Own")], {"Own.v": f"{OWN}{proof}\n"}, False, 1, quiet)
    assert proofs.proved == proved and ("not permitted: Own.own_holds" in proofs.problem) == (not proved)
    assert set(proofs.files) == ({"proofs/Work.v", "Own.v", "Audit.v", "_CoqProject"} if proved else set())


@pytest.mark.parametrize("name", ["Model.v", "Audit.v"])
def test_a_generated_file_cannot_replace_one_of_ours(name):
    with pytest.raises(ValueError, match=name):
        driver.check([], {name: ""}, False, 1, quiet)


def test_the_copy_builds_over_that_of_a_release_whose_proofs_lay_in_one_folder(cli, stand_in, tmp_path):
    shipped, copy = sources.FOLDER, tmp_path / "verify-out" / "formal"
    (shipped / "proofs" / "part").mkdir()
    stand_in({"_CoqProject": ("proofs/", "proofs/part/"), "Theorems.v": (" proofs.Work", " Work")})
    (shipped / "proofs" / "Work.v").rename(shipped / "proofs" / "part" / "Work.v")
    (copy / "proofs").mkdir(parents=True)
    for name in ("Work.v", "Work.vo", "Mine.v"):
        (copy / "proofs" / name).write_text("(* Old. *)")
    line = cli("formal").out.splitlines()[-1]
    built = subprocess.run(line, shell=True, cwd=copy, capture_output=True, text=True, check=False)
    assert built.returncode == 0 and "Classical_Prop.classic" in built.stdout
    assert sorted(path.name for path in (copy / "proofs").iterdir()) == ["Mine.v", "part"]


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_the_proofs_exits_1_and_nothing_holds(cli, stand_in, fault, tmp_path):
    edits, named = FAULTS[fault]
    stand_in(edits)
    run = cli("formal", "--json")
    assert run.code == 1 and named in run.json["problem"]
    assert {entry["verdict"] for entry in run.json["statements"]} == {"rejected"}
    assert not (tmp_path / "verify-out").exists()


def test_a_changed_statement_fails_in_coq_too(cli, stand_in):
    stand_in({"Statements.v": ("n + 0 = n", "n + 1 = n")}, reviewed=True)
    run = cli("formal")
    assert run.code == 1 and "coqc Theorems.v" in run.out


def test_a_file_with_no_fingerprint_does_not_count_as_read(cli, stand_in):
    (sources.FOLDER / sources.REVIEWED).write_text("# None.\n\n")
    run = cli("formal")
    assert run.code == 1 and "Statements.v is not the text that was read" in run.out


def test_no_file_of_a_folder_under_review_is_built_or_believed(cli, stand_in, tmp_path):
    assert cli("formal", "--out", "theirs").code == 0
    shutil.copytree(CERTIFICATES / "5.10", tmp_path / "theirs" / "5.10")
    stand_in(FAULTS["an admitted lemma"][0])
    (tmp_path / "shipped" / "proofs" / "Work.vo").write_text("a stale result")
    run = cli("formal", "--out", "theirs", "--json")
    assert run.code == 1 and "Work.sum" in run.json["problem"]


@pytest.mark.parametrize("answer", ["", "Axioms:", "Section Variables:\nx : False", "Error"])
def test_an_answer_that_cannot_be_read_is_not_taken_for_no_axioms(answer):
    assert not set(audit.assumptions(answer)) <= set(audit.PERMITTED)


def test_each_proposition_belongs_to_one_entry_and_each_statement_has_one():
    assert sorted(index.PROPOSITIONS) == sorted(sources.propositions())
    assert [statement.id for statement in index.STATEMENTS if not statement.coq] == []
    for statement in index.STATEMENTS:
        text = sources.propositions()[statement.propositions[0]][1]
        assert statement.unnumbered or text.startswith(f"(* {statement.name}")


def test_the_project_lists_every_source_and_the_statements_are_those_reviewed():
    shipped = {path.relative_to(sources.FOLDER).as_posix() for path in sources.FOLDER.rglob("*.v")}
    assert set(sources.project()[1]) == shipped
    assert len({name.rpartition("/")[2] for name in shipped}) == len(shipped)  # Imports name no folder.
    for name, digest in sources.reviewed().items():
        assert sources.fingerprint(name) == digest
        imported = " ".join(re.findall(r"Bandit\S* Require (?:Import |Export )?(.*)\.", sources.read(name)))
        assert {f"{module}.v" for module in imported.split()} <= set(sources.stated())


def test_a_referee_reads_two_files_of_at_most_700_lines():
    model, statements = sources.read("Model.v"), sources.read("Statements.v")
    assert len((model + statements).splitlines()) <= 700
    assert "Bandit Require" not in model
    assert re.findall(r".*Require.*", statements) == ["From Bandit Require Export Model."]
    assert {sources.propositions()[s.propositions[0]][0] for s in index.STATEMENTS} == {"Statements.v"}


def test_polynomial_time_and_policies_add_at_most_120_lines_to_read():
    text = sources.read("Oracle.v") + sources.read("Policies.v")
    assert sum(1 for line in text.splitlines() if line.strip()) <= 120


def test_not_verified_names_each_gap_once_with_every_entry_that_has_it():
    proved = Proofs(next(iter(versions.TRIED)), frozenset(index.PROPOSITIONS), ())
    items = Review([], proved).not_verified()
    sentences = [s.rstrip(".") for item in items for s in item.split(": ", 1)[-1].split(". ")]
    assert len(set(sentences)) == len(sentences)
    for entry in index.IN_COQ:
        for gap in entry.gaps:
            (item,) = (item for item in items if gap in item)
            assert entry.name in item.partition(": ")[0].removeprefix("In Coq, for ").split(", ")
    with_coq, without = (
        findings_markdown(Review([], p)).partition("Not verified")[2] for p in (proved, None)
    )
    assert with_coq.count("arithmetic is not counted") == without.count("arithmetic is not counted") == 1
    assert not re.search("oracle|running time", with_coq, re.IGNORECASE) and "no running time" in without


def test_a_review_claims_coq_only_where_coq_said_so():
    proved = Proofs(next(iter(versions.TRIED)), frozenset(index.PROPOSITIONS), ())
    failed = Proofs(next(iter(versions.TRIED)), frozenset(), (), "a proof fails")
    for proofs, words in (
        (None, "this run did not check them"),
        (failed, "did not confirm"),
        (proved, "25 of"),
    ):
        review = Review([], proofs)
        assert words in review.conclusion()[0] and words in findings_markdown(review)
        assert [review.in_coq(name) for name in ("5.11", "3.2-twin", "5.8-twin", "finding-1")] == [
            proofs is proved, proofs is proved, False, False,
        ]  # fmt: skip
        assert review.failed == (proofs is failed)


def test_the_kernel_encloses_the_value_that_coq_proves_for_the_partition_example():
    assert "(89 / 160)]" in sources.propositions()["partition_example"][1]
    value = issued("3.5", "law", **example("partition")).verdict.figures["expected_value"]
    assert fraction(value["lower"]) < Fraction(89, 160) < fraction(value["upper"])


def test_the_running_learner_has_the_regret_that_coq_proves_for_one_round():
    stated = re.search(r"let r := (.*) in", sources.propositions()["one_round_example"][1])[1]
    assert stated == "1 - 1 / exp 1 - 33 / 128 - 13 / 192 * ln 2"
    data = {"matroid": {"type": "uniform", "n": 3, "rank": 2}, "point": ["2/3"] * 3, "base": [0, 1]}
    learner = learner_at(Instance(data | {"gamma": "1/4", "cap": 1}))
    s, mu, weights = sympy.Symbol("s"), 2 * sympy.log(2), [sympy.Rational(w, 4) for w in (1, 0, 3)]
    counts = [sympy.exp(-mu), mu * sympy.exp(-mu), 1 - (1 + mu) * sympy.exp(-mu)]
    reward = 0
    for chance, law in zip(counts, enumerated_laws(learner, 1), strict=True):
        given_time = sum(
            sympy.Rational(str(c)) * s**d * weights[u]
            for query, p in law.items()
            for d, c in enumerate(p.coeffs())
            for u in members(query.played)
        )
        reward += chance * sympy.integrate(given_time / (s * sympy.log(2)), (s, sympy.Rational(1, 2), 1))
    assert sympy.simplify(reward - sympy.Rational(33, 128) - sympy.Rational(13, 192) * sympy.log(2)) == 0
