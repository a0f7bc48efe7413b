"""`verify check` and `verify report` give on several processes just what they give on one."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

from tests.support import ROOT, process

RELEASED = ROOT / "tests" / "released" / "format-1"


@pytest.fixture
def folder(tmp_path):
    """Proofs, counterexamples, a census with its stream, a forgery and a broken file."""
    for name in ("3.1", "3.2", "3.2-twin", "4.3", "5.1"):
        shutil.copytree(RELEASED / name, tmp_path / "in" / name)
    forged = json.loads(next((RELEASED / "3.2-twin").glob("*.json")).read_text())
    (tmp_path / "in" / "3.2" / "forged.json").write_text(json.dumps({**forged, "statement": "3.2"}))
    (tmp_path / "in" / "4.3" / "broken.json").write_text("{")
    return tmp_path / "in"


def _files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_check_prints_and_exports_the_same_on_any_number_of_processes(cli, folder, tmp_path):
    seen = []
    for jobs in (["--jobs", 1], ["--jobs", 3], []):
        run = cli("check", folder, "--json", "--smtlib", "smt", *jobs)
        seen.append((run.code, run.out, _files(tmp_path / "smt")))
        shutil.rmtree(tmp_path / "smt")
    assert seen[0] == seen[1] == seen[2]
    assert (run.code, run.json["rejected"]) == (1, 2) and run.json["smtlib"]
    paths = [result["certificates"][0] for result in run.json["results"]]
    assert paths == list(map(str, sorted(folder.rglob("*.json"))))


def test_report_writes_the_same_on_any_number_of_processes(cli, folder):
    one, two = ((cli("report", folder, "--jobs", jobs).out, _files(folder)) for jobs in (1, 2))
    assert one == two and set(one[1]) == {"report.html", "findings.md"}


@pytest.mark.parametrize("jobs", ["0", "-1", "x", "1025", "2.5"])
def test_a_bad_number_of_jobs_is_refused(cli, jobs):
    run = cli("check", RELEASED / "3.1", "--jobs", jobs)
    assert run.code == 2 and "--jobs" in run.err and not run.out


def test_no_process_loads_more_than_the_kernel_and_flint(folder):
    def loaded(*arguments):
        lines = subprocess.run(
            [sys.executable, "-X", "importtime", *arguments], capture_output=True, text=True, check=False
        ).stderr.splitlines()
        return [line.split("|")[-1].strip() for line in lines if line.startswith("import time:")]

    ours = loaded("-m", "verify", "check", folder, "--jobs", "2")
    assert ours.count("verify.kernel.certificates.judge") == 3  # The workers report their imports too.
    packages = {name.split(".")[1] for name in ours if name.startswith("verify.")}
    assert packages == {"kernel", "jobs", "cli", "version"}
    with_python = loaded("-c", "import flint, multiprocessing.reduction, copy")
    foreign = {name.split(".")[0] for name in set(ours) - set(with_python)} - sys.stdlib_module_names
    assert foreign == {"verify"}


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/fd")
def test_a_file_that_only_the_parent_can_open_is_checked_there():
    first, second, third = sorted((RELEASED / "3.1").glob("*.json"))[:3]
    with second.open() as file:
        names = first, f"/dev/fd/{file.fileno()}", "/dev/stdin"
        done = process("check", *names, "--jobs", 2, input=third.read_text(), pass_fds=[file.fileno()])
    assert done.returncode == 0 and "3 accepted, 0 rejected" in done.stdout


def _with_workers_killed(most, *arguments):
    line = [sys.executable, "-m", "verify", *map(str, arguments), "--jobs", "2", "--json"]
    running, killed = subprocess.Popen(line, stdout=subprocess.PIPE, text=True), set()
    while len(killed) < most and running.poll() is None:
        with suppress(psutil.Error):
            for child in psutil.Process(running.pid).children():
                if len(killed) < most and "spawn_main" in " ".join(child.cmdline()):
                    child.kill()
                    killed.add(child.pid)
    assert killed
    return json.loads(running.communicate(timeout=120)[0]), running.returncode


def test_the_work_of_a_killed_worker_is_done_again(cli, folder):
    assert _with_workers_killed(1, "check", folder) == (cli("check", folder, "--json", "--jobs", 1).json, 1)


@pytest.mark.parametrize("command", ["check", "report"])
def test_workers_that_keep_dying_give_no_verdict(folder, command):
    printed, code = _with_workers_killed(1000, command, folder)
    assert code == 2 and list(printed) == ["error"] and "keep dying" in printed["error"]
    assert not _files(folder)
