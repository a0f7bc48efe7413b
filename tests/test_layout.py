"""A statement has one home outside the kernel, and the manual's recipe for a new one works."""

import ast
import re
import shutil

from tests.support import ROOT, process
from verify.kernel.certificates.kinds import all_checks
from verify.paper.index import ALL_IDS, entry_of


def test_the_suites_the_report_and_the_commands_name_no_statement():
    for folder in ("paper/suites", "jobs", "report", "cli"):
        for path in (ROOT / "verify" / folder).rglob("*.py"):
            texts = {
                node.value for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Constant)
            }
            assert not texts & set(ALL_IDS), path


def test_every_check_that_searches_has_a_prover():
    searching = [key for key in all_checks() if key[0] in ALL_IDS and key[1] not in ("sliced", "census")]
    assert [key for key in searching if key[1] not in entry_of(key[0]).provers] == []


def test_a_statement_is_one_kernel_function_and_one_entry(tmp_path):
    """The manual shows the two parts of Lemma 3.2. Under a new number, they are a new statement."""
    shutil.copytree(ROOT / "verify", tmp_path / "verify", ignore=shutil.ignore_patterns("__pycache__"))
    parts = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "architecture.md").read_text(), re.DOTALL)
    for part, file in zip(parts, ("kernel/statements/gains.py", "paper/gains.py"), strict=True):
        path = tmp_path / "verify" / file
        assert part in path.read_text()
        path.write_text(
            path.read_text()
            + re.sub(r"3([._])2", r"9\g<1>9", re.sub(r" *coq.*\n", "", part)).replace("lem:", "lem:new-")
        )
    for arguments, code in (
        ("lemma 9.9 partition", 0),
        ("lemma 9.9 --twin", 1),
        ("census --max-n 2 --lemma 9.9", 0),
    ):
        assert process(*arguments.split(), cwd=tmp_path).returncode == code
    assert "Lemma 9.9" in process("report", "verify-out", cwd=tmp_path).stdout
    assert 'href="#s-9.9"' in (tmp_path / "verify-out" / "report.html").read_text()
