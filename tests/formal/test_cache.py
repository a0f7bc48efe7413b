"""The cache of compiled files saves time, and nothing that is wrong with it changes a verdict."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tests.formal.coq_stand_in import stand_in as stand_in
from tests.formal.test_separately import gathered, part
from tests.support import CERTIFICATES
from verify.formal import cache, coq, driver, separately, sources, versions
from verify.jobs.workers import silent
from verify.paper.index import PROPOSITIONS

OURS = ["Statements.v", "Theorems.v", "proofs/Work.v"]
ADMITTED = {"proofs/Work.v": ("auto. Qed", "Admitted")}

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux is sure to follow XDG_CACHE_HOME")


@pytest.fixture
def compiled(stand_in, monkeypatch):
    """Returns a way to check the stand-in, which gives the files of ours that Coq compiled."""
    seen, run = [], coq.Workspace.run

    def noting(space, program, *arguments):
        seen.extend([arguments[-1]] * (program == "coqc"))
        return run(space, program, *arguments)

    def check():
        seen.clear()
        proofs = driver.check(driver.shipped_goals(["first", "second"]), {}, False, 2, silent)
        assert (proofs.proved, proofs.axioms) == ({"first", "second"}, ("Classical_Prop.classic",))
        assert "Audit.v" in seen
        built = sorted(set(seen) & set(OURS))
        assert proofs.cached == len(OURS) - len(built)
        return built

    monkeypatch.setattr(coq.Workspace, "run", noting)
    return check


def test_a_second_run_says_that_it_used_the_cache_and_two_flags_leave_it_alone(cli, stand_in, cache_folder):
    assert cli("formal", "--no-cache", "--json").json["cached"] == 0 and not cache_folder.exists()
    assert "cache" not in cli("formal").out
    assert "3 compiled files of ours were taken from the cache" in cli("formal").out
    assert cli("formal", "--json").json["cached"] == 3
    for flag in ("--no-cache", "--recheck"):
        run = cli("formal", flag, "--json")
        assert (run.code, run.json["cached"]) == (0, 0)


def test_the_report_says_so_too(cli, needs_coq, monkeypatch):
    def check(*arguments):
        return driver.Proofs(needs_coq, frozenset(PROPOSITIONS), (), cached=3 * arguments[-1])

    monkeypatch.setattr(driver, "check", check)
    shutil.copytree(CERTIFICATES / "5.10", "some/5.10")
    for flags in ([], ["--no-cache"]):
        for text in (cli("report", "some", "--formal", *flags).out, Path("some/report.html").read_text()):
            assert ("3 compiled files of ours were taken from the cache" in " ".join(text.split())) != bool(
                flags
            )
        assert ("built the proofs in this run" in text) == bool(flags)
        assert cli("report", "some", "--formal", "--json", *flags).json["cached"] == (0 if flags else 3)


def test_a_changed_source_is_built_again_with_all_that_imports_it(compiled, stand_in, cli):
    assert (compiled(), compiled()) == (OURS, [])
    stand_in({"proofs/Work.v": ("auto.", "now auto.")})
    assert compiled() == ["Theorems.v", "proofs/Work.v"]
    stand_in(ADMITTED)
    assert [cli("formal").code for _ in range(2)] == [1, 1]


def test_other_options_another_coq_or_another_library_is_another_key(
    compiled, stand_in, tmp_path, monkeypatch
):
    library = tmp_path / "other" / "mathcomp" / "extra" / "Extra.vo"
    library.parent.mkdir(parents=True)
    library.write_text("one")
    monkeypatch.setenv("COQPATH", str(tmp_path / "other"))
    assert (compiled(), compiled()) == (OURS, [])
    library.write_text("two")
    assert compiled() == OURS
    stand_in({"_CoqProject": ("Bandit\n", "Bandit\n-arg -w -arg -all\n")})
    assert compiled() == OURS
    probed = versions._probed
    monkeypatch.setattr(versions, "_probed", lambda space: (probed(space)[0], "8.99.0 4.13.1"))
    assert compiled() == OURS


def test_the_key_has_every_library_that_the_proofs_load(needs_coq):
    with coq.workspace() as space:
        names = {line.split()[0] for line in versions.fingerprint(space).splitlines()}
        loaded = {word for word in versions.loaded(space).split() if "." in word}
    assert len(loaded) > 100 and {name for name in loaded - names if not name.startswith("elpi")} == set()


def _swapped(entries):
    contents = [entry.read_bytes() for entry in entries]
    for entry, content in zip(entries, contents[1:] + contents[:1], strict=True):
        entry.write_bytes(content)


def _replaced_by(make):
    return lambda entries: [(entry.unlink(), make(entry)) for entry in entries]


DAMAGE = {
    "cut short": lambda entries: [os.truncate(entry, entry.stat().st_size // 2) for entry in entries],
    "emptied": lambda entries: [os.truncate(entry, 0) for entry in entries],
    "one byte": lambda entries: [
        each.write_bytes(each.read_bytes().replace(b"Coq", b"Cow", 1)) for each in entries
    ],
    "huge": lambda entries: [os.truncate(entry, 2**40) for entry in entries],
    "swapped": _swapped,
    "pipes": _replaced_by(lambda entry: os.mkfifo(entry)),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_entry_is_built_again_and_mended(compiled, cache_folder, damage):
    compiled()
    DAMAGE[damage](sorted(cache_folder.iterdir()))
    assert (compiled(), compiled()) == (OURS, [])


def test_an_entry_is_used_only_beside_the_very_imports_that_it_was_built_with(cache_folder):
    kept = cache.Cache(cache_folder)
    kept.write("a" * 64, ["one build"], b"compiled")
    assert [kept.read("a" * 64, [each]) for each in ("one build", "another")] == [b"compiled", None]


def test_an_entry_that_is_sealed_and_still_wrong_costs_no_verdict(compiled, monkeypatch):
    def with_wrong_entries(check):
        with monkeypatch.context() as patch:
            patch.setattr(cache.Cache, "read", lambda self, *_: b"no compiled file" if self.reading else None)
            return check()

    assert with_wrong_entries(compiled) == OURS
    outcome = with_wrong_entries(lambda: separately.check([part(1)], gathered, 2, silent))
    assert (outcome.failures, outcome.cached) == ({}, 0)


def test_a_users_lemma_is_compiled_in_every_run(stand_in, cache_folder):
    outcomes = [separately.check([part(1)], gathered, 2, silent, use) for use in (True, True, False)]
    assert [each.cached for each in outcomes] == [0, 1, 0] and len(list(cache_folder.iterdir())) == 1


def test_a_cache_that_cannot_be_written_costs_only_time(compiled, cache_folder, monkeypatch):
    cache_folder.parent.write_text("A file stands where the folder should.")
    assert compiled() == OURS
    cache_folder.parent.unlink()

    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "replace", refuse)
    assert compiled() == OURS and list(cache_folder.iterdir()) == []


def test_a_cache_that_others_can_write_to_or_that_lies_at_a_relative_path_is_not_read(
    compiled, cache_folder, monkeypatch
):
    compiled()
    cache_folder.chmod(0o777)
    assert compiled() == OURS
    monkeypatch.setenv("XDG_CACHE_HOME", "under-review")
    assert (folder := cache.users_folder()) is None or folder.is_absolute()


def test_runs_at_once_leave_a_whole_cache(compiled, cache_folder):
    script = (
        "import pathlib, sys; from verify.formal import driver, sources\n"
        "from verify.jobs.workers import silent\n"
        "sources.FOLDER = pathlib.Path(sys.argv[1])\n"
        "print(*sorted(driver.check(driver.shipped_goals(['first', 'second']), {}, False, 1, silent).proved))"
    )
    line = [sys.executable, "-c", script, sources.FOLDER]
    with ThreadPoolExecutor(3) as pool:
        said = list(pool.map(lambda _: subprocess.check_output(line, text=True), range(3)))
    assert said == ["first second\n"] * 3 and [path.suffix for path in cache_folder.iterdir()] == [".vo"] * 3
    assert compiled() == []


def test_what_was_not_used_for_a_month_is_deleted_if_it_is_ours(compiled, cache_folder):
    compiled()
    used = set(cache_folder.iterdir())
    for name in ("0" * 64 + ".vo", "0" * 64 + ".a_1.tmp", "notes.txt"):
        (cache_folder / name).touch()
    for path in cache_folder.iterdir():
        os.utime(path, (0, 0))
    assert compiled() == [] and set(cache_folder.iterdir()) == {*used, cache_folder / "notes.txt"}


def test_a_library_that_coq_finds_and_cannot_load_is_no_verdict(cli, stand_in, monkeypatch):
    """The first look at the libraries loads none, so they are loaded before a refusal counts."""
    stand_in(ADMITTED)
    monkeypatch.setattr(versions, "_LOADING", "From mathcomp Require a_missing_part.\n")
    run = cli("formal", "--json")
    assert run.code == 3 and "cannot load Coquelicot and MathComp" in run.json["error"]
