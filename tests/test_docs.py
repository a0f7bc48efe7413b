"""The manual's examples are run, and its links are followed."""

import doctest
import re
import shlex

import pytest

from tests.support import ROOT
from verify.kernel.certificates.kinds import all_checks

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+)")?\n((?s:.*?))^```', re.MULTILINE)
with_examples = [page for page in PAGES if "```console" in page.read_text()]


@pytest.mark.parametrize("page", with_examples, ids=lambda page: page.name)
def test_the_commands_print_what_the_page_shows(cli, write, page):
    for kind, title, text in BLOCK.findall(page.read_text()):
        if title:
            write(title, text)
        for example in re.split(r"^\$ verify ", text, flags=re.MULTILINE)[1:] if kind == "console" else ():
            line, *shown = example.splitlines()
            run = cli(*shlex.split(line, comments=True))
            assert run.code == int(line.endswith("# exits 1")), run.err
            assert shown and [wanted for wanted in shown if wanted not in run.out] == []


@pytest.mark.parametrize("name", ["python.md", "tutorial.md"])
def test_the_python_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(
        text for kind, _, text in BLOCK.findall((ROOT / "docs" / name).read_text()) if kind == "pycon"
    )
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, None, 0))
    assert result.attempted > 15 and result.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        headings = re.findall(r"^#+ (.+)", target.read_text(), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_format_page_names_every_check_and_witness_key():
    text = (ROOT / "docs" / "certificates.md").read_text()
    words = {
        word
        for (name, method), check in all_checks().items()
        for word in (name.removesuffix("-twin"), method, *check.witness_keys.known)
    }
    assert [word for word in sorted(words) if word not in text] == []
