"""Files of earlier releases open whole. kernel/test_certificates.py has the certificates in format-1/."""

import json
import pickle
import shutil

import pytest

import verify
from tests.support import ROOT

SAVED = ROOT / "tests" / "released" / "format-1-other"


@pytest.mark.parametrize(
    ("kind", "played"),
    [("balanced", [[5], [1], [], [0], [1], [0, 3, 4]]), ("exp4", [[4], [3], [], [2], [5], [0, 4, 5]])],
)
def test_a_saved_learner_goes_on_as_it_did_in_its_release(kind, played):
    learner = verify.Learner.load(SAVED / f"learner-{kind}.json")
    learner.update("1/2")
    for expected in played:
        assert learner.select() == expected
        learner.update(f"{sum(expected)}/12")


@pytest.mark.parametrize(
    ("name", "played"),
    [
        ("flows-graphic", [[4, 7, 10], [0, 3], [], [], [0, 6, 8, 12, 13], [7]]),
        ("flows-uniform", [[], [8], [11], [0, 6, 11], [3, 7, 11], []]),
        ("direct-graphic", [[12], [], [3, 14], [14], [10], [6, 7, 9, 10, 12]]),
        ("direct-uniform", [[4], [], [], [7], [1, 3, 5], []]),
    ],
)
def test_a_large_saved_learner_keeps_its_rule_however_often_it_is_saved(tmp_path, name, played):
    learner = verify.Learner.load(SAVED / f"learner-{name}.json")
    learner.update("1/2")
    for expected in played:
        learner.save(tmp_path / "again.json")
        learner = verify.Learner.load(tmp_path / "again.json")
        assert learner.select() == expected
        learner.update(f"{sum(expected)}/60")


def test_checkpoints_are_resumed(cli, tmp_path):
    shutil.copytree(SAVED / "checkpoints", tmp_path / "verify-out" / ".checkpoints" / "4.3")
    assert cli("census", "--max-n", 2, "--lemma", "4.3", "--jobs", 1, "--json").json["resumed"] == 5


def test_an_instance_file_opens(cli):
    assert cli("lemma", "5.3", SAVED / "instance.json").code == 0


# What the code of that commit wrote, and in answers.json what it said about it.
WITH_LEMMAS = ROOT / "tests" / "released" / "c8575de"
ANSWERS = json.loads((WITH_LEMMAS / "answers.json").read_text(encoding="utf-8"))


def test_the_certificates_of_c8575de_say_what_they_said_and_make_a_report(cli, tmp_path):
    shutil.copytree(WITH_LEMMAS / "certificates", tmp_path / "certificates")
    found = {
        result["certificates"][0]: result for result in cli("check", "certificates", "--json").json["results"]
    }
    assert found.keys() == ANSWERS["check"].keys()
    for path, then in ANSWERS["check"].items():
        assert {key: found[path][key] for key in then} == then
    assert cli("report", "certificates").code == 0


def test_the_lemmas_of_c8575de_get_its_answers(cli):
    found = cli("prove", WITH_LEMMAS / "own.lemmas", "--json").json["lemmas"]
    assert {r["name"]: {key: r[key] for key in ("verdict", "scope", "figures")} for r in found} == ANSWERS[
        "prove"
    ]


@pytest.mark.parametrize("name", ["balanced.json", "epoch.json", "exp4.json", "epoch.pickle"])
def test_a_learner_of_c8575de_goes_on_as_it_did(name):
    path, (kind, form) = WITH_LEMMAS / f"learner-{name}", name.split(".")
    learner = verify.Learner.load(path) if form == "json" else pickle.loads(path.read_bytes())
    for expected in ANSWERS["learners"][kind]:
        assert learner.select() == expected
        learner.update(f"{sum(expected)}/12")


def test_the_checkpoints_and_an_instance_of_c8575de_open(cli, tmp_path):
    shutil.copytree(WITH_LEMMAS / "checkpoints", tmp_path / "verify-out" / ".checkpoints" / "5.1")
    assert cli("census", "--max-n", 2, "--lemma", "5.1", "--jobs", 1, "--json").json["resumed"] == 5
    assert cli("lemma", "5.3", WITH_LEMMAS / "instance.json").code == 0
