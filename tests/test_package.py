"""The main job, from a wheel and from a git URL, outside the checkout."""

import gzip
import json
import re
import subprocess
import sys

import pytest

from tests.support import CERTIFICATES, ROOT, process
from verify.formal.audit import PERMITTED

BEST_GRADES = {
    "proved": "2.1 2.2 2.3 3.1 3.2 4.2 5.1 5.2 5.3 5.5",
    "exact": "4.1 4.3 4.4 5.4 5.6 exp4",
    "enclosed": "3.3 3.4 3.5 5.7 5.8 5.9 alg:poisson-base-walk alg:balanced-bandit gkss",
    "derived": "1.1 5.10 5.11 A.1",
}


def install(source, folder):
    """Returns a way to run the installed copy, which comes first on the path."""
    site = folder / "site"
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, source], check=True
    )
    where = subprocess.run(
        [sys.executable, "-c", "import verify; print(verify.__file__)"],
        env={"PYTHONPATH": str(site)},
        cwd=folder,
        capture_output=True,
        text=True,
        check=True,
    )
    assert where.stdout.startswith(str(site))
    return lambda *arguments: process(*arguments, env={"PYTHONPATH": str(site)}, cwd=folder)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT], check=True, capture_output=True
    )
    return folder, install(next(folder.glob("*.whl")), folder)


@pytest.fixture(scope="module")
def paper(installed):
    folder, verify = installed
    done = verify("paper", "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), folder, verify


def test_every_statement_holds_at_its_best_grade_and_every_twin_fails(paper):
    found, _, _ = paper
    expected = {name: ("holds", grade) for grade, names in BEST_GRADES.items() for name in names.split()}
    assert {r["statement"]: (r["verdict"], r["grade"]) for r in found["statements"]} == expected
    assert [r["verdict"] for r in found["twins"]] == ["refuted"] * 29
    assert [r["verdict"] for r in found["findings"]] == ["refuted", "holds"] * 5 + ["holds"] * 4
    of_remarks_3_and_4 = ["refuted", *["holds", "refuted"] * 7, "refuted", "holds", "refuted"]
    assert [r["verdict"] for r in found["remark_checks"]] == of_remarks_3_and_4


def test_each_proof_says_which_hypotheses_it_uses(paper):
    uses = {r["statement"]: r["hypotheses"] for r in paper[0]["statements"]}
    assert [uses[name] for name in ("3.1", "3.2", "5.3", "2.3")] == [
        [],
        ["submodular"],
        ["submodular"],
        ["monotone", "submodular"],
    ]


def test_the_committed_certificates_are_what_the_main_job_writes(paper):
    def contents(folder):
        files = folder.glob("*/*")
        return {
            str(p.relative_to(folder)): gzip.decompress(p.read_bytes())
            if p.suffix == ".gz"
            else p.read_bytes()
            for p in files
        }

    fresh, committed = contents(paper[1] / "verify-out"), contents(CERTIFICATES)
    assert [name for name in fresh.keys() | committed.keys() if fresh.get(name) != committed.get(name)] == []
    assert sum(path.stat().st_size for path in CERTIFICATES.rglob("*") if path.is_file()) < 5_000_000


@pytest.mark.long
def test_the_committed_findings_are_those_of_a_run_with_coq(needs_coq, installed):
    folder, verify = installed
    done = verify("paper", "--formal", "--out", "with-coq", "--json")
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert all(result["formal"] for result in found["statements"]) and found["standard"]
    assert [r["statement"] for r in found["twins"] if r["formal"]] == [
        f"{name}-twin" for name in ("2.1", "2.3", "3.1", "3.2", "3.5", "5.3")
    ]
    assert (folder / "with-coq" / "findings.md").read_text() == (CERTIFICATES / "findings.md").read_text()


@pytest.mark.long
def test_coq_checks_and_rechecks_the_installed_proofs_and_the_copy_builds_by_itself(needs_coq, installed):
    folder, verify = installed
    done = verify("formal", "--recheck", "--out", "proofs", "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, found["rechecked"], found["axioms"]) == (0, True, sorted(PERMITTED))
    numbered = [r for r in found["statements"] if re.fullmatch(r"\w\.\d+", r["statement"])]
    assert [r["verdict"] for r in numbered] == ["holds"] * 25
    line = "coq_makefile -f _CoqProject -o Makefile && make -j2"
    built = subprocess.run(line, shell=True, cwd=folder / "proofs" / "formal", capture_output=True, text=True)
    assert built.returncode == 0 and "Classical_Prop.classic" in built.stdout
    assert "Warning" not in built.stdout + built.stderr


def test_the_installed_checker_accepts_what_it_wrote(paper):
    found, folder, verify = paper
    assert verify("check", *(r["certificates"][0] for r in found["statements"])).returncode == 0
    assert (folder / found["report"]).read_text().count("<math") >= 29


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_it_installs_from_a_git_url(tmp_path):
    verify = install(f"git+{ROOT.as_uri()}", tmp_path)
    assert verify("lemma", "5.3", "florentine").returncode == verify("check", "verify-out").returncode == 0
