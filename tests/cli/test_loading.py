"""A certificate loads the part of the kernel for its kind, and its check is the same whatever is loaded."""

import json
import re
import subprocess
import sys

import pytest

from tests.kernel.loading import KINDS, lines_of, loaded_by
from tests.support import ROOT
from verify.kernel.certificates.kinds import all_checks, module_of

NOT_LOADED = {
    "a lemma": r"statements/|learners/|methods/|lemmas/claims/|objects/(?!instance|__)",
    "Lemma 3.2, for every f": r"lemmas/|learners/|statements/(?!gains|__)|objects/matroid",
    "Lemma 3.2, on an instance": r"lemmas/|learners/|statements/(?!gains|__)",
    "Theorem 3.5, on an instance": r"lemmas/|learners/|statements/(?!walk|gains|__)",
    "a run": r"lemmas/|learners/(?!run|__)|statements/(census|exchange|regret)",
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_certificate_loads_nothing_of_another_kind_and_the_manual_has_its_size(kind):
    files = loaded_by(KINDS[kind])
    assert [file for file in files if re.match(NOT_LOADED[kind], file)] == []
    stated = re.search(rf"\| {kind} \| ([\d,]+) \|", (ROOT / "docs" / "trust.md").read_text())
    assert abs(int(stated[1].replace(",", "")) - lines_of(files)) <= 100


@pytest.mark.parametrize("census_first", [False, True])
def test_which_statements_have_a_census_does_not_depend_on_the_order_of_loading(census_first):
    modules = {module_of(*key) for key in all_checks()}
    ordered = sorted(modules, key=lambda module: module.endswith(".census") != census_first)
    script = f"import json, {', '.join(ordered)}\n"
    script += "from verify.kernel.certificates.checks import CHECKS; print(json.dumps(sorted(CHECKS)))"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    found = list(map(tuple, json.loads(done.stdout)))
    assert found == sorted(all_checks()) and sum(method == "census" for _, method in found) == 48
