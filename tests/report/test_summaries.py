"""What is said of many certificates claims no more than they do."""

import os
import shutil

import pytest

import verify
from tests.support import CERTIFICATES
from verify.cli.overview import show_review
from verify.jobs.folders import check_path
from verify.kernel.certificates.summary import summarize
from verify.paper.index import STATEMENTS
from verify.report.findings import findings_markdown
from verify.report.review import Review
from verify.report.wording import parameter, with_decimals

TRIVIAL = {"matroid": "U(1,1)", "function": {"type": "modular", "weights": [0]}}


def copied(folder, *names):
    folder.mkdir(exist_ok=True)
    for name in names:
        for path in CERTIFICATES.glob(name):
            shutil.copy(path, folder / f"{path.parent.name}-{path.name}")
    return folder


def test_a_folder_of_trivial_instances_does_not_read_as_the_real_one(cli, write, tmp_path):
    for statement in STATEMENTS:
        assert cli("lemma", statement.id, write("trivial.json", TRIVIAL), "--out", "tiny").code == 0
    for folder in [
        *CERTIFICATES.glob("*-twin"),
        *CERTIFICATES.glob("finding-*"),
        *CERTIFICATES.glob("remark-*"),
    ]:
        shutil.copytree(folder, tmp_path / "tiny" / folder.name, dirs_exist_ok=True)
    found = cli("report", "tiny", "--json").json
    reach = {result["statement"]: result["reach"] for result in found["statements"]}
    assert found["standard"] is False and reach["5.8"] == "1 instance, n = 1, k = 1 (enclosed)"
    for name in ("findings.md", "report.html"):
        text = (tmp_path / "tiny" / name).read_text()
        assert "not the whole built-in suite" in text and reach["5.8"] in text
        assert "not the whole built-in suite" not in (CERTIFICATES / name).read_text()


@pytest.fixture(scope="module")
def committed():
    return [check_path(path) for path in sorted(CERTIFICATES.glob("*/*.json"))]


def test_one_missing_certificate_makes_a_folder_no_longer_standard(committed):
    assert Review(committed).standard and not Review(committed[1:]).standard
    assert "| Lemma 5.8 | not checked | holds | 13 instances, n ≤ 8, k ≤ 4 (enclosed) |" in findings_markdown(
        Review(committed)
    )


def test_each_statement_has_one_line_of_80_columns_with_its_reach(committed, capsys):
    review = Review(committed)
    show_review(review)
    brief = capsys.readouterr().out.splitlines()
    show_review(review, verbose=True)
    verbose = capsys.readouterr().out.splitlines()
    assert max(map(len, brief + verbose)) <= 80 and len(brief) < 55 < len(verbose)
    for statement, summary in zip(STATEMENTS, review.statements, strict=True):
        (line,) = [line for line in brief if line.startswith(f"{statement.name} ")]
        assert summary.reach[0][1] in line and f"holds ({summary.grade})" in line


def test_copies_of_a_certificate_are_one_instance():
    entry = check_path(CERTIFICATES / "5.9" / "enclosed-K4.json")
    assert summarize("5.9", [entry] * 3).reach_text == "1 instance, n = 6, k = 3 (enclosed)"


def test_among_many_files_a_step_and_a_derivation_say_what_they_are(cli, tmp_path):
    folder = copied(tmp_path / "many", "5.9/*", "3.5/proved-*", "5.11/*")
    out = cli("check", folder).out
    assert "accepted  one step of 3.5: holds" in out and "accepted  3.5" not in out
    assert "5.11: holds if its premises do" in out and "not established here: 3.5, 4.2" in out
    assert "reach: 19 instances, n ≤ 15, k ≤ 9 (enclosed)" in out
    results = cli("check", folder, "--json").json["results"]
    assert [r["statement"] for r in results if not r["whole"]] == ["3.5"]
    (step,) = [result for result in verify.check(folder) if not result.whole]
    assert step.scope.startswith("one step only")


def test_a_summary_keeps_the_premises_of_every_certificate(cli, tmp_path):
    for tuning in ("paper", "sharp"):
        cli("bound", "--n", 4, "--rank", 2, "--rounds", 99, "--tuning", tuning, "--out", "out")
    checked = [check_path(path) for path in sorted(tmp_path.glob("out/*/*"))]
    for order in (checked, checked[::-1]):
        assert set(summarize("remark-2", order).uses) == {"5.11", "remark-1"}


def test_a_linked_folder_is_checked_once_and_a_broken_link_is_refused(cli, tmp_path):
    folder, elsewhere = copied(tmp_path / "here", "5.10/*"), copied(tmp_path / "elsewhere", "5.11/*")
    (elsewhere / "forged.json").write_text("{}")
    for name, target in (("link", elsewhere), ("again", elsewhere), ("loop", folder)):
        (folder / name).symlink_to(target)
    found = cli("check", folder, "--json").json
    assert (found["accepted"], found["rejected"]) == (2, 1)
    (folder / "gone").symlink_to(tmp_path / "nowhere")
    run = cli("check", folder)
    assert run.code == 2 and "gone: this link leads nowhere" in run.err


def test_a_pipe_in_a_folder_is_refused(cli, tmp_path):
    os.mkfifo(copied(tmp_path / "here", "5.10/*") / "pipe.json")
    assert "this is a pipe" in cli("check", tmp_path / "here").err


def test_a_parameter_shows_its_decimal_and_a_label_stays_as_it_is(cli):
    assert [parameter(value) for value in ("1/4", "1/3", 7)] == ["1/4 = 0.25", "1/3 ≈ 0.333333", "7"]
    scope = "start {'ε = 1/2', a}; ε = 1/10; q′; by default: gamma = 1/3"
    assert (
        with_decimals(scope) == "start {'ε = 1/2', a}; ε = 1/10 = 0.1; q′; by default: gamma = 1/3 ≈ 0.333333"
    )
    assert "1/8 = 0.125" in cli("run", "switching", "--rounds", 9, "--gamma", "0.125").out


@pytest.mark.parametrize("tau", [{}, {"tau": "1/2"}])
def test_the_tightest_case_of_theorem_5_3_is_not_the_base_itself(cli, write, tau):
    out = cli(
        "lemma",
        "5.3",
        write(
            "k4.json",
            {
                "matroid": "K4",
                "base": [0, 1, 2],
                "function": {"type": "budget", "weights": ["1/2"] * 6},
                **tau,
            },
        ),
    ).out
    assert "not tight by definition: part linearization, base (0, 1, 2)" in out
    assert "comparator (0, 1, 2)" not in out and "tau 0;" not in out


def test_a_claim_under_hypotheses_says_so_in_its_reach():
    assert verify.claim("f(a) <= 0", given=["f(a) <= 0"]).reach == "every f, under the hypotheses (proved)"


def test_a_shorthand_is_refused_where_it_would_mean_less():
    with pytest.raises(verify.InputError, match="only if f is normalized, monotone and submodular"):
        verify.claim("I(X;Z|Y) = 0", ["normalized"], given=["X/Y/Z/W"])


def test_a_run_in_which_x_never_moved_says_so(cli):
    run = cli("run", "switching", "--learner", "epoch", "--rounds", 5, "--epoch", 8, "--gamma", "1/2")
    assert "over 0 steps of mirror descent" in run.out
