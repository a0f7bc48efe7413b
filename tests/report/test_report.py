import json
import os
import re
import shutil
from itertools import combinations

import pytest
from playwright.sync_api import sync_playwright

from tests.support import CERTIFICATES
from verify.formal import sources
from verify.jobs.folders import check_path
from verify.kernel.certificates.summary import summarize, summarize_all
from verify.paper.index import STATEMENTS
from verify.report import graph


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if path is None and not os.environ.get("CI"):
        pytest.skip("needs Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


def visit(browser, path, width=1200):
    page, trouble = browser.new_page(viewport={"width": width, "height": 800}), []
    page.on(
        "request",
        lambda request: request.url.startswith(("data:", path.as_uri())) or trouble.append(request.url),
    )
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("dialog", trouble.append)
    page.goto(path.as_uri())
    return page, trouble


def test_a_link_in_the_graph_leads_to_its_statement_with_no_request_and_no_error(browser):
    page, trouble = visit(browser, CERTIFICATES / "report.html")
    page.click('svg.graph a[href="#s-5.3"]')
    assert "Theorem 5.3" in page.inner_text("article:target h3")
    assert page.locator("svg.graph a").count() == len(STATEMENTS) <= page.locator("math").count()
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
    targets = {link.get_attribute("href") for link in page.locator("a").all()}
    assert all(page.locator(f'[id="{target[1:]}"]').count() == 1 for target in targets)
    assert "\\" not in "".join(page.locator("math").all_text_contents()) and trouble == []


def test_the_page_fits_a_narrow_screen(browser):
    page, _ = visit(browser, CERTIFICATES / "report.html", width=360)
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_labels_stay_text_on_the_page(browser, cli, write, tmp_path):
    labels = ["<script>alert(1)</script>", "[bold]", r"$\frac$"]
    assert (
        cli("exchange", write("labels.json", {"matroid": "U(2,3)", "labels": labels}), "--out", "out").code
        == 0
    )
    assert cli("report", "out", "--json").json["report"] == os.path.join("out", "report.html")
    page, trouble = visit(browser, tmp_path / "out" / "report.html")
    assert all(label in page.inner_text("body") for label in labels[:2])
    assert page.locator("script").count() == 0 and trouble == []


def test_a_rejected_certificate_shows_as_rejected_and_a_missing_one_as_not_checked(cli, tmp_path):
    for name in ("3.2-twin", "5.10", "finding-2", "finding-2-repair", "finding-5"):
        shutil.copytree(CERTIFICATES / name, tmp_path / name)
    forged = json.loads((CERTIFICATES / "3.2" / "proved-rank-8.json").read_text())
    forged["witness"]["proofs"][-1][0][0][3] = ["7"]
    (tmp_path / "forged.json").write_text(json.dumps(forged))
    assert cli("report", tmp_path).code == 1
    page, findings = (tmp_path / "report.html").read_text(), (tmp_path / "findings.md").read_text()
    for statement, status in (("3.2", "rejected"), ("3.1", "not-checked"), ("5.10", "undecided")):
        assert f'<a href="#s-{statement}" class="{status}">' in page
    assert "The kernel rejected 1 certificate" in page and "0 of the paper's 29" in findings
    assert "Delete the loops first" in findings and "not unique" not in findings


def test_the_page_defines_every_word_of_the_coq_statements_that_it_shows(cli, tmp_path):
    shutil.copytree(CERTIFICATES / "finding-5", tmp_path / "finding-5")
    cli("report", tmp_path)
    page = (tmp_path / "report.html").read_text()
    defined = re.compile(r"^(?:Definition|Fixpoint|Record|Inductive) (\w+)", re.MULTILINE)
    files = [name for name in sources.stated() if name != "Vocabulary.v"]  # That is for a user's lemmas.
    words = {word for name in files for word in defined.findall(sources.read(name))}
    words -= set(sources.propositions())
    assert {"polynomial", "regret_within"} <= words <= set(defined.findall(page))


def _checked(*names):
    return [check_path(CERTIFICATES / f"{name}.json") for name in names]


def test_one_step_of_a_statement_does_not_set_its_grade():
    assert summarize("3.4", _checked("3.4/proved-rank-8")).verdict == "not checked"
    assert summarize("3.4", _checked("3.4/proved-rank-8", "3.4/enclosed-K4-worst")).grade == "enclosed"


def test_the_sharper_lemma_needs_its_derivation():
    assert summarize("remark-1", _checked("remark-1/enclosed-K4")).verdict == "not checked"
    assert summarize("remark-1", _checked("remark-1/enclosed-K4", "remark-1/derived")).uses == ("4.1", "5.5")


def test_the_worst_verdict_and_the_best_grade_speak_for_a_statement():
    exact, proved = _checked("4.2/exact-K4-inside", "4.2/proved-K4")
    assert summarize("4.2", [exact, proved]).grade == "proved"
    for worse in ("undecided", "refuted"):
        assert (
            summarize("4.2", [proved, exact._replace(verdict=exact.verdict._replace(verdict=worse))]).verdict
            == worse
        )
    assert summarize("4.2", [proved, exact._replace(verdict=None)]).verdict == "rejected"


def test_a_derived_statement_holds_only_with_all_that_it_rests_on():
    premises = ["5.6/exact-K4", "5.7/enclosed-K4", "5.8/enclosed-K4-steady", "5.9/enclosed-K4"]
    verdicts = [
        summarize_all(["5.10"], _checked("5.10/derived", *chosen))["5.10"].verdict
        for chosen in (premises, premises[1:])
    ]
    assert verdicts == ["holds", "undecided"]


def test_a_derivation_reads_as_mathematics(browser):
    page, _ = visit(browser, CERTIFICATES / "report.html")
    article = page.locator('[id="s-1.1"]')
    assert "(-1)" not in article.inner_text() and "^" not in article.locator(".step").first.inner_text()
    assert "ct2=Tγ" in "".join(article.locator(".step math").first.text_content().split())


def test_no_edge_of_the_graph_crosses_a_box_and_all_go_down():
    found = graph.layout(STATEMENTS)
    for edge in found.edges:
        points = [tuple(map(int, pair)) for pair in re.findall(r"(\d+),(\d+)", edge)]
        assert [y for _, y in points] == sorted(y for _, y in points)
        for x, y in points[3:-1:4]:  # Where the edge passes a row.
            assert not any(
                top == y + 2 and left <= x <= left + graph.BOX_WIDTH for *_, left, top in found.boxes
            )
    for (*_, x, y), (*_, u, v) in combinations(found.boxes, 2):
        assert y != v or abs(x - u) > graph.BOX_WIDTH
