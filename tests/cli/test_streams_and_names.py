"""What the screen shows when a stream is broken, a label is odd, or an instance is only a name."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT


def _with_standard_error(redirection, *arguments, cwd):
    line = ["sh", "-c", f'exec "$@" 2>{redirection}', "sh", sys.executable, "-m", "verify", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.run(line, stdout=subprocess.PIPE, text=True, cwd=cwd, env=environment, check=False)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("redirection", ["&-", "/dev/full"])
def test_a_broken_standard_error_touches_neither_the_result_nor_the_code(redirection, write, tmp_path):
    write("mine.json", {"matroid": "U(1,2)"})
    done = _with_standard_error(redirection, "lemma", "2.1", "mine.json", "--json", cwd=tmp_path)
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (0, "holds")
    for wrong, cause in (("missing.json", "missing.json"), ("--nonsense", "bad usage")):
        done = _with_standard_error(redirection, "show", wrong, "--json", cwd=tmp_path)
        assert done.returncode == 2 and cause in json.loads(done.stdout)["error"]


def test_a_label_stays_on_its_line(cli, write):
    graph = {"type": "graphic", "edges": [["p\nq", "r"], ["r", "s"]]}
    write("odd\nname.json", {"matroid": graph, "labels": ["a\nb", "c\rd\u2028e"]})
    shown = cli("show", "odd\nname.json")
    assert all(text in shown.out for text in (r"odd\nname", r"p\nq, r", r"a\nb  ", r"c\rd\u2028e  "))
    assert cli("show", "odd\nname.json", "--json").json["labels"][0] == "a\nb"


def test_a_name_from_the_catalogue_is_an_instance(cli, write):
    assert cli("lemma", "3.2", "K4", "--json").json == cli("lemma", "3.2", "--matroid", "K4", "--json").json
    assert cli("show", "u(2, 5)", "--json").json["n"] == 5
    assert "--matroid gives another" in cli("show", "K4", "--matroid", "Fano").err
    assert "No such file" in cli("show", "./K4").err
    write("K4", {"matroid": "U(1,2)"})
    assert cli("show", "K4", "--json").json["n"] == 2
