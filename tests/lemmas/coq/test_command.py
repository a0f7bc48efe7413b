"""What `verify prove --formal` says, for each answer that Coq can give. Coq itself is not run here."""

import re
from html import unescape

import pytest

from verify.formal import coq, separately, versions
from verify.kernel.lemmas.reading import read_lemma
from verify.lemmas.coq.names import KEYWORDS, OURS, in_coq
from verify.lemmas.coq.statement import statement

TRUE = "lemma up # *) Axiom comment : False. (*\nassume monotone\nsets A\nshow f(N) >= f(A)\n"
FALSE = "lemma down\nassume monotone\nsets A\nshow f(A) >= f(N)\n"
UP = "monotone f ->\n  f [set: U] >= f A"


@pytest.fixture
def coq_answers(monkeypatch):
    """Returns a way to say how the first lemma fails, if it does."""

    def answer(failure=None):
        def check(parts, gather, _jobs, _progress, use_cache):
            failures = {parts[0]: failure} if failure else {}
            standing = [part for part in parts if part not in failures]
            files = {"Lemmas.v": gather(standing), "LemmasAudit.v": ""} | {p.file: p.text for p in standing}
            return separately.Outcome(
                next(iter(versions.TRIED)), failures, (), files if standing else {}, 14 * use_cache
            )

        monkeypatch.setattr(separately, "check", check)

    return answer


def verdicts(run):
    return [(each["verdict"], each["formal"]) for each in run.json["lemmas"]]


def test_the_screen_the_folder_and_the_report_have_the_statement(cli, write, coq_answers, tmp_path):
    coq_answers()
    run = cli("prove", write("Axiom file.lemmas", TRUE), "--formal")
    assert run.code == 0 and "  checked by Coq:\n  Theorem up :" in run.out and "checked 1 theorem" in run.out
    files = {path.name: path.read_text() for path in (tmp_path / "verify-out" / "formal").rglob("*.v")}
    assert UP in files["Lemmas.v"] and "Axiom" not in "".join(files.values())
    cli("report", "verify-out")
    page = unescape((tmp_path / "verify-out" / "report.html").read_text())
    assert UP in page and "Definition monotone f" in page


def test_the_output_says_when_the_cache_was_used(cli, write, coq_answers):
    coq_answers()
    line = ["prove", write("up.lemmas", TRUE), "--formal"]
    assert "\n14 compiled files of ours were taken from the cache" in cli(*line).out
    assert (
        "\n% 14 compiled files" in cli(*line, "--latex").out and "cache" not in cli(*line, "--no-cache").out
    )
    assert [cli(*line, "--json", *flags).json["cached"] for flags in ([], ["--no-cache"])] == [14, 0]


def test_formal_is_true_only_under_the_flag(cli, write, coq_answers):
    coq_answers()
    file = write("own.lemmas", TRUE + FALSE)
    run = cli("prove", file, "--formal", "--json")
    assert (run.code, verdicts(run)) == (1, [("holds", True), ("refuted", True)])
    assert run.json["formal_problem"] is None
    assert verdicts(cli("prove", file, "--json")) == [("holds", False), ("refuted", False)]


def test_a_lemma_that_coq_refuses_does_not_hold(cli, write, coq_answers):
    coq_answers(coq.CoqRefused("Error: no"))
    file = write("own.lemmas", TRUE + FALSE)
    run = cli("prove", file, "--formal", "--json")
    assert (run.code, verdicts(run)) == (3, [("undecided", False), ("refuted", True)])
    assert run.json["lemmas"][0]["proof"] is None
    assert all(
        "up: COQ REFUSED" in text and "Error: no" in text for text in (run.err, run.json["formal_problem"])
    )
    shown = cli("prove", file, "up", "--formal").out
    assert "up: undecided" in shown and "NOT checked by Coq" in shown and "holds" not in shown


def test_a_fault_of_the_machine_leaves_the_verdict(cli, write, coq_answers):
    coq_answers(coq.NoVerdict("Coq ran out of memory"))
    run = cli("prove", write("own.lemmas", TRUE), "--formal", "--json")
    assert (run.code, verdicts(run)) == (3, [("holds", False)])
    assert "out of memory" in run.err and "REFUSED" not in run.err


def test_without_coq_the_lemmas_keep_their_verdicts_and_certificates(cli, write, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    run = cli("prove", write("own.lemmas", TRUE + FALSE), "--formal", "--json")
    assert (run.code, verdicts(run)) == (3, [("holds", False), ("refuted", False)])
    assert coq.INSTALL in run.err and not (tmp_path / "verify-out" / "formal").exists()
    assert [(tmp_path / each["certificates"][0]).is_file() for each in run.json["lemmas"]] == [True, True]


def test_names_stay_apart_and_ordinary_ones_stay_as_they_are():
    ordinary = ["S", "O", "I", "x'", "τ", "x₁", "größe", "U_", "x_a", "u96C6", "fun__"]
    names = in_coq(["U", "_a", "_", "集", "fun", "fun_", "²", *ordinary])
    assert len(set(names.values())) == len(names) and not set(names.values()) & (KEYWORDS | OURS)
    assert [names[name] for name in ordinary] == ordinary
    assert [names[name] for name in ("U", "_a", "集", "fun")] == ["U__", "x_a_", "u96C6_", "fun___"]


def test_every_word_of_a_statement_is_reserved_or_the_users():
    text = (
        "lemma own\nassume normalized, monotone, submodular, nonnegative, bounded, symmetric\nsets A\n"
        "elements i, j\npoints x\nparameters v\npairs A, A\nrandom X ~ v * N\nbest c\ngiven disjoint A, {}\n"
        "given for (a, o) in pairs: min(x, before(a)) <= max(x, o)\ngiven i notin A\ngiven A subset N\n"
        "show E f(X) + dF(i | x) >= c * sum(u in N: f({}))"
    )
    words = set(re.findall(r"(?<![\\\w])[A-Za-z]\w*", statement(read_lemma(text))))
    assert words - KEYWORDS == OURS | {"A", "i", "j", "x", "v", "v_", "X", "c", "a", "o", "u"}
