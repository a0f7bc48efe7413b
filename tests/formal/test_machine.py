"""A fault of the machine, or a Coq that we have not tried, is no verdict on the proofs."""

import os
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.formal.coq_stand_in import stand_in as stand_in
from tests.support import CERTIFICATES, process
from verify.formal import coq, sources, versions
from verify.formal.versions import installed

VERIFY = [sys.executable, "-m", "verify"]
ADMITTED = {"proofs/Work.v": ("auto. Qed", "Admitted")}
# Like Rocq 9, it has subcommands and calls its library Stdlib. The work is done by this machine's Coq.
ROCQ = """PATH={path}
echo "$1" >>{log}
subcommand=$1; shift
case "$subcommand $*" in
  "compile --print-version") echo 9.0.0 5.2.1 ;;
  compile*Audit.v) ! grep -q 'Coq[.]' Audit.v && sed -i s/Stdlib/Coq/ Audit.v && exec coqc "$@" ;;
  compile*) exec coqc "$@" ;;
  dep*) exec coqdep "$@" ;;
  check*) exit 0 ;;
  *) exit 1 ;;
esac"""


@pytest.fixture
def probed(stand_in, monkeypatch):
    """The stand-in, with a driver that looks anew at what Coq there is."""
    monkeypatch.setattr(versions, "installed", installed)


@pytest.fixture
def program(needs_coq, tmp_path, monkeypatch):
    """Returns a way to put a script first on the PATH."""
    if needs_coq.is_rocq:
        pytest.skip("these scripts wrap the programs of Coq 8")
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")

    def script(name, text):
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / "bin" / name).chmod(0o755)

    return script


@pytest.fixture
def instead(program):
    """Returns a way to run a line of shell where one of Coq's programs is given a certain argument."""

    def wrap(name, argument, line):
        program(name, f'case "$*" in *{argument}*) {line} ;; esac\nexec {shutil.which(name)} "$@"')

    return wrap


@pytest.fixture
def rocq_alone(probed, program, tmp_path, monkeypatch):
    program("rocq", ROCQ.format(path=os.environ["PATH"], log=tmp_path / "log"))
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))


def no_verdict(run, *causes):
    assert run.code == 3 and list(run.json) == ["error"], run.out
    for cause in causes:
        assert cause in run.err and cause in run.json["error"]


@pytest.mark.parametrize("command", ["formal", "paper --formal", f"report {CERTIFICATES / '5.10'} --formal"])
def test_without_coq_the_exit_code_is_3_with_the_install_line(tmp_path, command):
    done = process(*command.split(), env={"PATH": str(tmp_path)}, cwd=tmp_path)
    assert done.returncode == 3 and "apt-get install --no-install-recommends coq libcoq" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_without_one_of_the_libraries_the_exit_code_is_3_too(cli, needs_coq, tmp_path, monkeypatch):
    """This Coq has its standard library, and nothing in user-contrib."""
    library = subprocess.check_output([*coq.command("coqc"), "-where"], text=True).strip()
    (tmp_path / "coq" / "user-contrib").mkdir(parents=True)
    (tmp_path / "coq" / "theories").symlink_to(f"{library}/theories")
    (tmp_path / "coq-core").symlink_to(f"{library}/../coq-core")
    monkeypatch.setenv("COQLIB", str(tmp_path / "coq"))
    no_verdict(cli("formal", "--json"), "Coquelicot", "apt-get install")


def test_a_wrong_coqlib_is_named(cli, probed, tmp_path, monkeypatch):
    monkeypatch.setenv("COQLIB", str(tmp_path / "nowhere"))
    no_verdict(cli("formal", "--json"), f"COQLIB={tmp_path / 'nowhere'}")


@pytest.mark.parametrize("library", ["Coquelicot/Coquelicot.vo", "Coq/Logic/Classical_Prop.vo"])
def test_a_coqpath_that_leads_to_a_damaged_library_is_named(
    cli, stand_in, probed, tmp_path, monkeypatch, library
):
    stand_in({"Statements.v": ("(* One. *)", "From Coquelicot Require Coquelicot.\n")}, reviewed=True)
    (tmp_path / "other" / library).parent.mkdir(parents=True)
    (tmp_path / "other" / library).write_text("from another Coq")
    monkeypatch.setenv("COQPATH", str(tmp_path / "other"))
    no_verdict(cli("formal", "--json"), f"COQPATH={tmp_path / 'other'}")


def test_no_refusal_is_a_verdict_while_coqpath_is_set(cli, stand_in, tmp_path, monkeypatch):
    (tmp_path / "other").mkdir()
    monkeypatch.setenv("COQPATH", str(tmp_path / "other"))
    assert cli("formal").code == 0
    stand_in(ADMITTED)
    no_verdict(cli("formal", "--json"), "COQPATH=", "Work.sum")


@pytest.mark.parametrize(
    ("name", "argument", "line", "cause"),
    [
        ("coqc", "Work.v", "kill -KILL $$", "killed by signal 9"),
        ("coqchk", "Audit", "kill -TERM $$", "killed by signal 15"),
        ("coqc", "Audit.v", "exit 137", "exit code 137"),
        ("coqc", "Work.v", "ulimit -v 300000", "out of memory"),
        ("coqc", "Work.v", "ln -s /dev/full proofs/Work.glob", "the temporary folder is full"),
    ],
)
def test_a_coq_that_is_cut_short_gives_no_verdict(cli, stand_in, instead, name, argument, line, cause):
    instead(name, argument, line)
    no_verdict(cli("formal", "--recheck", "--json"), cause)


def test_a_killed_coq_is_not_taken_for_a_missing_library(cli, probed, instead):
    instead("coqc", "Libraries.v", "kill -KILL $$")
    run = cli("formal", "--json")
    no_verdict(run, "killed by signal 9")
    assert "apt-get" not in run.err


@pytest.mark.parametrize("sources_fit", [False, True])
def test_a_full_temporary_folder_is_named(needs_coq, tmp_path, sources_fit):
    pages = sum(len(sources.read(name).encode()) // 4096 + 1 for name in sources.project()[1])
    room = 4096 * (pages + 32 if sources_fit else 16)
    (tmp_path / "small").mkdir()
    line = f'mount -t tmpfs -o size={room} none small && {{ "$@"; code=$?; ls small; exit $code; }}'
    private = ["unshare", "--mount", *(["--map-root-user"] if os.getuid() else []), "sh", "-c", line, "-"]
    if (
        not shutil.which("unshare")
        or subprocess.run([*private, "true"], cwd=tmp_path, check=False).returncode
    ):
        pytest.skip("no small file system can be mounted here")
    env = {**os.environ, "TMPDIR": str(tmp_path / "small")}
    done = subprocess.run(
        [*private, *VERIFY, "formal"], cwd=tmp_path, env=env, capture_output=True, text=True, check=False
    )
    assert done.returncode == 3 and "the temporary folder is full" in done.stderr
    assert ("coqc" in done.stderr) == sources_fit and "verify-formal" not in done.stdout


@pytest.mark.parametrize(("ending", "code"), [(signal.SIGTERM, -signal.SIGTERM), (signal.SIGINT, 130)])
def test_a_signal_leaves_no_coq_running_and_no_folder(instead, tmp_path, ending, code):
    started, scratch = tmp_path / "started", tmp_path / "scratch"
    scratch.mkdir()
    instead("coqc", "Model.v", f"echo 'Goal True. do 2000000000 idtac.' >>Model.v; touch {started}")
    with subprocess.Popen(
        [*VERIFY, "formal"],
        cwd=tmp_path,
        env={**os.environ, "TMPDIR": str(scratch)},
        preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL),  # A background job ignores SIGINT.
    ) as verify:
        while not started.exists() and verify.poll() is None:
            time.sleep(0.05)
        children = psutil.Process(verify.pid).children(recursive=True)
        assert children and list(scratch.iterdir())
        verify.send_signal(ending)
        assert verify.wait(60) == code
    assert [child for child in children if child.is_running()] == list(scratch.iterdir()) == []


def test_rocq_9_is_run_through_its_subcommands(cli, stand_in, rocq_alone, tmp_path):
    run = cli("formal", "--recheck")
    assert run.code == 0 and "Rocq 9.0.0 with MathComp" in run.out and "rocq makefile -f" in run.out
    assert set((tmp_path / "log").read_text().split()) == {"compile", "dep", "check"}


def test_a_failure_on_untried_versions_exits_3_and_names_those_that_work(cli, stand_in, rocq_alone):
    stand_in({"proofs/Work.v": ("auto.", "reflexivity.")})
    working = ["Coq 8.16.1 with MathComp 1.15.0", "Coq 8.20.1 with MathComp 2.3.0"]
    no_verdict(cli("formal", "--json"), "Rocq 9.0.0", "rocq compile proofs/Work.v", *working)


def test_a_changed_statement_is_rejected_on_any_version(cli, stand_in, rocq_alone):
    stand_in({"Statements.v": ("n + 0 = n", "True")})
    assert cli("formal").code == 1


def test_without_debians_packages_the_generation_of_mathcomp_is_still_found(needs_coq, cli, probed, program):
    program("dpkg-query", "exit 1")
    found = cli("formal", "--json").json
    assert (found["mathcomp"], found["coquelicot"]) == (f"{needs_coq.mathcomp[0]}.x", "(version unknown)")
