"""Certificates in a process of their own: under other flags and seeds, and with little loaded."""

import subprocess
import sys

import pytest

from tests.kernel.test_certificates import RELEASED, changed
from tests.support import process, stored


def test_the_checks_work_under_python_optimised(write):
    forged = write(
        "forged.json",
        changed(stored("4.3/exact-K4-inside"), ("witness", "flows", 3, "Q", 0, 2), lambda _: "1/7"),
    )
    assert process("check", *RELEASED, flags=["-O"]).returncode == 0
    assert process("check", forged, flags=["-OO"]).returncode == 1


def test_checking_one_file_loads_only_the_kernel_the_command_line_and_flint():
    script = (
        "import sys; before = set(sys.modules); from verify.cli.main import main\n"
        "try: main()\n"
        "except SystemExit as stop: print(stop.code, *sorted(set(sys.modules) - before), file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "check", RELEASED[0]], capture_output=True, text=True, check=True
    )
    code, *loaded = done.stderr.splitlines()[-1].split()
    ours = {name.split(".")[1] for name in loaded if name.startswith("verify.")}
    foreign = {name.split(".")[0] for name in loaded} - sys.stdlib_module_names
    assert code == "0" and ours == {"kernel", "jobs", "cli", "version"} and "multiprocessing" not in loaded
    assert {name for name in foreign if not name.startswith(("_", "cython"))} == {"flint", "verify"}


@pytest.mark.parametrize(
    "command",
    [
        ("lemma", "5.3", "florentine"),
        ("run", "switching", "--rounds", 99, "--gamma", "0.5"),
        ("claim", "F(a,b,c) >= t*f(a,b,c)"),
    ],
)
def test_the_bytes_do_not_depend_on_the_hash_seed(tmp_path, command):
    outputs = []
    for seed in "12":
        assert process(*command, "--out", tmp_path / seed, env={"PYTHONHASHSEED": seed}).returncode == 0
        outputs.append({path.name: path.read_bytes() for path in (tmp_path / seed).glob("*/*")})
    assert outputs[0] == outputs[1] != {}
