"""`verify prove --formal` with the real Coq and the real checker, before and after its cache is damaged."""

import os

import pytest

from verify.formal import coq


@pytest.mark.long
def test_a_second_run_builds_only_the_lemma_and_a_damaged_file_changes_no_verdict(
    cli, write, needs_coq, tmp_path, monkeypatch
):
    false = "lemma down\nassume monotone\nsets A\nshow f(A) >= f(N)\n"
    file = write("own.lemmas", false + false.replace("down", "up").replace(">=", "<="))
    seen, run = [], coq.Workspace.run
    monkeypatch.setattr(coq.Workspace, "run", lambda *given: seen.append(given[-1]) or run(*given))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    def prove():
        seen.clear()
        found = cli("prove", file, "--formal", "--json").json
        assert [(r["verdict"], r["formal"]) for r in found["lemmas"]] == [("refuted", True), ("holds", True)]
        return found["cached"]

    assert prove() == 0
    entries = list((tmp_path / "cache").rglob("*.vo"))
    assert prove() == len(entries) > 10
    assert [name for name in seen if name.startswith("proofs/") and "/generated/" not in name] == []
    largest = max(entries, key=lambda entry: entry.stat().st_size)
    os.truncate(largest, 1000)
    assert 0 < prove() < len(entries)
