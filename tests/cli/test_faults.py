"""Exit codes, failed writes, shared folders, and the words of a rejection."""

import json
import os
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import verify
from tests.support import ROOT, process
from verify.jobs import cores
from verify.jobs.output import write_file
from verify.kernel.certificates.differences import require_same
from verify.kernel.errors import Rejected
from verify.paper.suites import census


def test_a_rejection_names_the_figure_and_both_values(cli):
    run = cli("check", ROOT / "tests/cli/cases/zero-row.json")
    assert run.code == 1
    assert 'result.hypotheses: the certificate states ["submodular","bounded"], but' in run.out
    assert 'the kernel computes ["monotone","submodular","bounded"]' in run.out


@pytest.mark.parametrize(
    ("stated", "computed", "message"),
    [
        ({"a": {"b": 1}}, {"a": {"b": 2}}, "r.a.b: the certificate states 1, but the kernel computes 2"),
        ({"a": True}, {"a": 1}, "r.a: the certificate states true, but the kernel computes 1"),
        ({}, {"a": None}, "r.a: the certificate states nothing, but the kernel computes null"),
        ({"a": "1"}, {}, 'r.a: the certificate states "1", but the kernel computes nothing'),
        ([0] * 99 + [7], [0] * 100, "r[99]: the certificate states 7, but the kernel computes 0"),
        ([0] * 99, [0] * 100, "r[99]: the certificate states nothing, but the kernel computes 0"),
        (3, {"a": 1}, 'r: the certificate states 3, but the kernel computes {"a":1}'),
        (
            "1" * 500 + "2" * 500,
            "1" * 500 + "3",
            f'r: the certificate states ...{"1" * 60}{"2" * 60}..., but the kernel computes ...{"1" * 60}3"',
        ),
    ],
    ids=range(8),
)
def test_each_kind_of_difference_is_worded(stated, computed, message):
    require_same("r", stated, stated)
    with pytest.raises(Rejected) as rejection:
        require_same("r", stated, computed)
    assert str(rejection.value) == message


def _printing_to(file, *arguments, **options):
    line = [sys.executable, "-m", "verify", *map(str, arguments)]
    return subprocess.run(line, stdout=file, stderr=subprocess.PIPE, text=True, check=False, **options)


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("arguments", ["list", "--version", "check zero-row.json"])
def test_a_closed_pipe_is_no_verdict(arguments, unbuffered):
    reader, writer = os.pipe()
    os.close(reader)
    variables = {**os.environ, "PYTHONUNBUFFERED": unbuffered}
    done = _printing_to(writer, *arguments.split(), cwd=ROOT / "tests/cli/cases", env=variables)
    os.close(writer)
    assert done.returncode == 141 and "Error" not in done.stderr


@pytest.mark.parametrize("error", [ZeroDivisionError("by\nzero"), EOFError(), OSError(24, "Too many")])
def test_an_unexpected_error_exits_4_with_one_line(cli, monkeypatch, error):
    def broken(*arguments):
        raise error

    monkeypatch.setattr(census, "sliced_census", broken)
    run = cli("census", "--max-n", 2, "--json")
    assert run.code == 4 and run.json["error"].startswith(f"unexpected {type(error).__name__}")
    assert run.err.splitlines()[-1] == f"error: {run.json['error']}" and "Traceback" not in run.err
    monkeypatch.setenv("VERIFY_TRACEBACK", "1")
    assert "in broken" in cli("census", "--max-n", 2).err


def test_a_broken_installation_is_no_verdict(tmp_path):
    (tmp_path / "flint.py").write_text("raise ImportError('a library is missing')")
    done = process("check", "anything", env={"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"})
    assert done.returncode == 4 and "a library is missing" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "file"),
    [
        ("generate --max-n 5 --out list.txt", "list.txt"),
        ("run switching --rounds 900 --out out", "out/.checkpoints/runs/"),
        ("--help", "standard output"),
    ],
)
def test_a_full_disk_names_the_file(tmp_path, arguments, file):
    with (tmp_path / "printed").open("w") as printed:
        done = _printing_to(
            printed,
            *arguments.split(),
            cwd=tmp_path,
            env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1", "PYTHONUNBUFFERED": ""},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        )
    assert done.returncode == 2 and f"error: {file}" in done.stderr and not list(tmp_path.rglob("*.tmp"))


def test_a_failed_write_names_its_file_and_not_the_draft(cli):
    Path("taken").mkdir()
    assert "--out: taken is a folder" in cli("generate", "--max-n", 1, "--out", "taken").err
    Path("out/5.10/derived.json").mkdir(parents=True)
    run = cli("lemma", "5.10", "--out", "out")
    assert run.code == 2 and f"error: {Path('out/5.10/derived.json')}: cannot be written" in run.err


def test_only_the_draft_of_a_process_that_has_ended_is_swept(tmp_path):
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        pass
    kept = {f".a.{os.getppid()}.tmp", f".b.{ended.pid}.tmp", ".a.mine.tmp"}
    for name in (*kept, f".a.{ended.pid}.tmp"):
        (tmp_path / name).touch()
    write_file(tmp_path / "a", "new")
    assert set(os.listdir(tmp_path)) == {*kept, "a"}


def _flows(cli, most):
    return cli("census", "--max-n", most, "--lemma", "4.3", "--jobs", 1, "--json")


def _after_shard(monkeypatch, name, action):
    store = census.Checkpoints.store

    def then(self, file, witnesses):
        store(self, file, witnesses)
        if file == name:
            action()

    monkeypatch.setattr(census.Checkpoints, "store", then)


def _interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize(("stopped", "other", "shards"), [(4, 2, 5), (3, 4, 2 + 3 + 4)])
def test_a_census_keeps_the_checkpoints_of_a_stopped_one(cli, monkeypatch, stopped, other, shards):
    with monkeypatch.context() as patch:
        _after_shard(patch, "2-2-0.shard", _interrupt)
        assert _flows(cli, stopped).code == 130
    assert _flows(cli, other).json["resumed"] == 5 and _flows(cli, stopped).json["resumed"] == shards
    assert not Path("verify-out/.checkpoints").exists()


def test_a_census_keeps_the_larger_checkpoints_of_a_release(cli):
    shutil.copytree(ROOT / "tests/released/format-1-other/checkpoints", "verify-out/.checkpoints/4.3")
    assert (_flows(cli, 1).json["resumed"], _flows(cli, 2).json["resumed"]) == (2, 5)


def test_a_census_survives_the_same_one_finishing_beside_it(cli, monkeypatch):
    beside = ["census", "--max-n", 4, "--lemma", "4.3", "--jobs", 1]
    _after_shard(monkeypatch, "3-1-0.shard", lambda: process(*beside).check_returncode())
    assert _flows(cli, 4).code == 0 and cli("check", "verify-out").code == 0


OUTPUTS = [
    "lemma 3.2 partition",
    "lemma 9.9",
    "list",
    "check verify-out",
    "report verify-out",
    "maximize florentine",
    "bound --n 4 --rank 2 --rounds 100",
    "census --max-n 2 --jobs 1",
    "generate --max-n 1 --out list.txt",
]


def test_saved_output_is_skipped_with_a_note(cli, write):
    printed = [cli(*command.split(), "--json").out for command in OUTPUTS]
    lemma, before = printed[0], cli("report", "verify-out", "--json").json
    others = [json.dumps(json.loads(lemma), indent=2), lemma.encode("utf-16"), f"note: 5%\n{lemma}{lemma}"]
    saved = {str(write(f"verify-out/3.2/{u}.json", text).name) for u, text in enumerate(printed + others)}
    report = cli("report", "verify-out", "--json")
    assert (report.code, report.json) == (0, before) and report.err.count("saved output") == len(saved)
    assert {Path(file).name for file in cli("check", "verify-out", "--json").json["skipped"]} == saved
    with pytest.warns(UserWarning, match="saved output"):
        assert len(verify.check("verify-out")) == before["accepted"]
    assert cli("check", "verify-out/3.2/0.json").code == 2


def test_the_file_that_is_being_printed_to_is_skipped(cli):
    cli("lemma", "3.2", "partition")
    with open("verify-out/check.json", "w") as file:
        assert _printing_to(file, "check", "verify-out", "--json").returncode == 0


def test_a_damaged_certificate_is_never_taken_for_saved_output(cli):
    output = cli("lemma", "3.2", "partition", "--json").json
    path = Path(output["certificates"][0])
    text = path.read_text()
    whole = json.loads(text)
    damaged = ["", "{}", "\0" * 99, text[:30], text[30:], json.dumps({**output, **whole})]
    damaged += [json.dumps({key: whole[key]}) for key in whole]
    damaged += [f"{json.dumps(output)}\n{text}", text + json.dumps(output), json.dumps({**whole, "error": 1})]
    for content in damaged:
        path.write_text(content)
        run = cli("check", "verify-out", "--json")
        assert (run.code, run.json["rejected"], run.json["skipped"]) == (1, 1, [])


@pytest.mark.parametrize(
    ("membership", "files", "count"),
    [
        ("0::/", {"cpu.max": "max 100000"}, 96),
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/a/b", {"a/cpu.max": "50000 100000", "a/b/cpu.max": "400000 100000"}, 1),
        ("4:cpu,cpuacct:/elsewhere", {"cpu/cpu.cfs_quota_us": "200", "cpu/cpu.cfs_period_us": "100"}, 2),
        ("4:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100"}, 96),
        ("nonsense", {"cpu.max": ""}, 96),
    ],
)
def test_the_worker_count_keeps_to_a_quota_and_to_windows(tmp_path, monkeypatch, membership, files, count):
    for name, content in {**files, "membership": membership}.items():
        write_file(tmp_path / name, f"{content}\n")
    monkeypatch.setattr(cores, "_GROUPS", tmp_path)
    monkeypatch.setattr(cores, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(96), raising=False)
    assert (cores.process_count(None), cores.process_count(100)) == (count, 100)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert (cores.process_count(None), cores.process_count(100)) == (min(count, 61), 61)
