import json
from pathlib import Path

import pytest

from tests.support import fraction
from verify.paper.index import STATEMENTS

RESULT_KEYS = {"statement", "verdict", "grade", "scope", "certificates"}


def test_the_list_has_25_statements_and_four_unnumbered_parts(cli):
    listed = cli("list", "--json").json["statements"]
    assert (
        len(listed) == 29
        and sum(entry["statement"][-1].isdigit() and "." in entry["statement"] for entry in listed) == 25
    )
    assert "lem:brualdi" in cli("list").out


@pytest.mark.parametrize("statement", STATEMENTS, ids=lambda statement: statement.id)
def test_every_statement_runs_on_an_instance_by_its_label(cli, statement):
    run = cli("lemma", statement.label, "partition", "--json")
    assert run.code == 0 and set(run.json) >= RESULT_KEYS
    assert (run.json["statement"], run.json["verdict"]) == (statement.id, "holds")
    assert cli("check", *run.json["certificates"]).code == 0


def test_a_twin_exits_1_and_shows_its_counterexample(cli):
    run = cli("lemma", "Lemma 3.2", "--twin", "--matroid", "K4")
    assert run.code == 1 and "refuted" in run.out and "counterexample: part dominance" in run.out


def test_a_statement_runs_on_the_built_in_suite_without_an_instance(cli):
    found = cli("lemma", "5.9", "--json").json
    assert found["grade"] == "enclosed" and len(found["certificates"]) > 10


def test_what_is_left_out_is_covered_in_full_or_named_as_a_default(cli):
    assert cli("lemma", "3.2", "--matroid", "Fano", "--json").json["grade"] == "proved"
    assert "every rank" in cli("lemma", "3.2", "--matroid", "U(13,14)", "--json").json["reach"]
    scope = cli("lemma", "5.3", "florentine", "--json").json["scope"]
    assert "every comparator base; every τ in [0,1]; by default: the point x°, the first base" in scope


def test_exchange_on_the_karate_club_has_the_right_marginals(cli):
    found = cli("exchange", "karate", "--json").json
    assert all(sum(fraction(mass) for i, _, mass in found["Q"] if i == a) == 1 for a in found["base"])
    assert [sum(fraction(mass) for _, j, mass in found["Q"] if j == u) for u in range(78)] == list(
        map(fraction, found["point"])
    )


def test_project_prints_the_point_and_the_center(cli, write):
    found = cli(
        "project", write("p.json", {"matroid": "U(2,3)", "weights": [100, 1, 1], "delta": 0.1}), "--json"
    ).json
    assert (found["x"], found["center"]) == (["29/30", "31/60", "31/60"], ["2/3"] * 3)


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ("exchange partition", "2/3"),
        ("walk partition", "slack of the first bound"),
        ("project karate", "x°"),
        ("maximize florentine --seed 1", "= 1"),
        ("bound --n 4 --rank 2 --rounds 100", "fixed base"),
        ("census --max-n 4 --lemma 5.9 --jobs 1", "smallest slack"),
        ("lemma 2.2 florentine", "first six elements"),
        ("lemma finding-2 --matroid K4", "does not fail here"),
        ("lemma remark-1 partition", "2 certificates"),
        ("census --max-n 2 --lemma 3.3 --jobs 1", "four statistics H; the sides compared to 1e-25"),
        ("run switching --rounds 9 --learner exp4 --gamma 0.5", "updates are not checked"),
        ("lemma alg:balanced-bandit partition", "by default: gamma = 1/3"),
        ("--version", "verify 0."),
    ],
)
def test_each_command_prints_for_people(cli, arguments, text):
    run = cli(*arguments.split())
    assert run.code == 0 and text in run.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("lemma 9.9", "not known"),
        ("lemma lem:brualdy", "did you mean 'lem:brualdi'"),
        ("lemma 2.1 missing.json", "missing.json: cannot be read"),
        ("lemma 2.1 .", "not a file"),
        ("lemma finding-1 --twin", "no twin"),
        ("lemma 2.1 --function f.csv", "give an instance"),
        ("exchange", "give an instance"),
        ("exchange partition --out file/below", "not a folder"),
        ("walk partition --rule gkks", "did you mean 'gkss'"),
        ("walk partition --epsilon 1", "strictly between"),
        ("walk partition --epsilon 0.9999999", "limit"),
        ("maximize --matroid K4", "no function"),
        ("run switching --rounds 0", "rounds"),
        ("run switching --rounds 9 --seed -1", "seed"),
        ("run switching --rounds 9 --gamma 0", "strictly between"),
        ("run switching --rounds 9 --gamma 0.5 --eta 0", "not positive"),
        ("run switching --rounds 9 --tuning blunt", "tuning"),
        ("run karate --rounds 9 --learner exp4", "limit is 500"),
        ("bound --n 2 --rank 3 --rounds 9", "rank"),
        ("bound --n 2 --rank 1 --rounds 1", "rounds"),
        ("claim 1>=0 --assume convex", "not known"),
        ("census --max-n 10", "limits 1 to 9"),
        ("census --max-n 3 --jobs 2 --scheduler somewhere", "not both"),
        ("report missing", "no such folder"),
        ("check --nonsense", "No such option"),
    ],
)
def test_bad_usage_exits_2_and_names_the_cause(cli, write, arguments, message):
    write("file", "kept")
    run = cli(*arguments.split())
    assert run.code == 2 and message in run.err and Path("file").read_text() == "kept"


def test_under_json_an_error_is_a_json_object_too(cli):
    assert "not known" in cli("lemma", "9.9", "--json").json["error"]
    assert "usage" in cli("lemma", "3.2", "--bogus", "--json").json["error"]


def test_a_shell_pattern_over_our_own_output_checks_each_certificate_once(cli):
    cli("run", "switching", "--rounds", 20, "--gamma", "1/2")
    assert len(files := list(Path("verify-out").glob("*/*"))) == 3
    assert cli("check", *files, "--json").json["accepted"] == 1


def test_a_failed_hypothesis_exits_2_with_its_witness(cli, write):
    outside = write("x.json", {"matroid": "K4", "point": [1, 1, 0, 1, 0, 0]})
    assert "3 to the set {0, 1, 3}, whose rank is 2" in cli("lemma", "4.2", outside).err
    on_a_face = cli("lemma", "5.2", write("y.json", {"matroid": "U(1,2)", "point": [1, 0]}))
    assert on_a_face.code == 2 and "1 has 0, and ℓ needs positive coordinates" in on_a_face.err


def test_labels_stay_text_in_the_terminal(cli, write):
    labels = ["[bold]", "<script>", "\x1b[2J"]
    run = cli("exchange", write("labels.json", {"matroid": "U(1,3)", "labels": labels}))
    assert "[bold]" in run.out and "<script>" in run.out and "\x1b" not in run.out


def test_two_instances_with_one_name_do_not_replace_each_others_certificate(cli, write):
    paths = {
        cli("exchange", write("same.json", {"matroid": name}), "--json").json["certificates"][0]
        for name in ("K4", "Fano")
    }
    assert sorted(json.loads(Path(path).read_text())["instance"]["matroid"]["type"] for path in paths) == [
        "graphic",
        "linear",
    ]


def test_a_failed_write_leaves_the_old_file(tmp_path):
    from verify.jobs.output import replacing, write_file

    write_file(tmp_path / "kept", "old")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "kept") as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("kept", "old")]
