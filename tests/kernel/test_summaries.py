"""A summary never says more than its certificates do."""

from itertools import permutations, product

import pytest

from tests.kernel.forging import RELEASED, refuses
from verify.jobs.folders import certificate_paths, check_path
from verify.kernel.certificates.certificate import Verdict
from verify.kernel.certificates.reach import Reach, subject_of
from verify.kernel.certificates.summary import (
    Checked,
    summarize,
    summarize_alike,
    summarize_all,
    summarize_one,
)


def entry(statement, verdict="holds", grade="exact", whole=True, uses=(), assumptions=()):
    if verdict == "rejected":
        return Checked("", statement, None, "forged")
    return Checked(
        "", statement, Verdict(statement, grade, verdict, grade, whole, "", {}, assumptions, uses, ())
    )


def test_the_worst_certificate_decides_wherever_it_stands():
    order = ["rejected", "refuted", "undecided", "holds"]
    for verdicts in product(order, repeat=2):
        summary = summarize("b", [entry("b", verdict) for verdict in verdicts])
        assert summary.verdict == min(verdicts, key=order.index)
        assert (summary.grade is None) == (summary.verdict in ("rejected", "undecided"))


def test_a_step_or_another_statement_establishes_nothing():
    others = [entry("a"), entry("c")]
    assert summarize("b", [*others, entry("b", whole=False)]).verdict == "not checked"
    for failing in ("refuted", "undecided"):
        assert summarize("b", [entry("b"), entry("b", failing, whole=False)]).verdict == failing


def test_the_best_grade_comes_with_all_of_its_assumptions():
    own = [entry("a", assumptions=("x", "y")), entry("a", assumptions=("z",)), entry("a", grade="derived")]
    for listed in permutations(own):
        summary = summarize("a", listed)
        assert (summary.grade, set(summary.assumptions)) == ("exact", set("xyz"))
        assert "one of 2 certificates" in summary.scope
    assert (
        "one of"
        not in summarize("a", [entry("a", "refuted", "proved", whole=False), entry("a", "refuted")]).scope
    )


def test_a_derivation_holds_only_if_each_premise_does():
    for first, last in product(["holds", "refuted", "undecided", "rejected", None], repeat=2):
        premises = [entry(name, verdict) for name, verdict in (("a", first), ("b", last)) if verdict]
        found = summarize_all("cd", [entry("c", uses=("a", "b")), entry("d", uses=("c",)), *premises])
        expected = "holds" if first == last == "holds" else "undecided"
        assert [found[name].verdict for name in "cd"] == [expected] * 2
    assert summarize_all("c", [entry("c", "refuted", uses=("a",))])["c"].verdict == "refuted"


@pytest.mark.parametrize("verdict", ["holds", "refuted", "undecided", "rejected"])
def test_one_certificate_speaks_for_itself(verdict):
    summary = summarize_one(entry("a", verdict, whole=False))
    assert (summary.verdict, summary.grade) == (verdict, "exact" if verdict in ("holds", "refuted") else None)


def test_no_certificate_in_a_folder_is_passed_over(tmp_path):
    files = [tmp_path / name for name in ("a/x.json", "a/y/z.JSON", "b/x.json")]
    for file in files:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text('{"statement": "5.6"}')
    (tmp_path / "c").mkdir()
    assert certificate_paths([tmp_path / "a", tmp_path / "b"]) == files
    assert certificate_paths(files) == files
    assert all(refuses(certificate_paths, [files[0], tmp_path / name]) for name in ("c", "missing"))
    assert check_path(files[0])[1:3] == ("5.6", None)


STEPS = "3.4/proved 3.5/proved 5.7/exact A.1/enclosed A.1/draws remark-1/enclosed alg-balanced-bandit/learner"


@pytest.mark.parametrize("name", STEPS.split())
def test_a_check_of_one_step_says_so(name):
    assert not check_path(RELEASED / f"{name}.json").verdict.whole


def test_a_reach_gives_the_largest_sizes_of_each_grade_and_kind():
    def reaching(grade, kind, n, k, identity, whole=True):
        found = entry("a", grade=grade, whole=whole)
        return found._replace(verdict=found.verdict._replace(reach=Reach(kind, n, k, identity=identity)))

    own = [
        reaching("exact", "instance", 9, 2, "x"),
        reaching("exact", "instance", 3, 3, "y"),
        reaching("proved", "instance", 4, 2, "z"),
        reaching("proved", "every f", 0, 5, "r"),
        reaching("proved", "every matroid", 99, 0, "s", whole=False),
    ]
    for listed in permutations(own):
        assert summarize("a", listed).reach == (
            ("proved", "every f, k ≤ 5"),
            ("proved", "1 instance, n = 4, k = 2"),
            ("exact", "2 instances, n ≤ 9, k ≤ 3"),
        )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("2.1/sliced-4", "every matroid, n ≤ 4 (proved)"),
        ("5.3/census-3", "every matroid, n ≤ 3 (exact)"),
        ("5.10/derived", "algebra on 5.6, 5.7, 5.8, 5.9 (derived)"),
        ("A.1/derived", "algebra (derived)"),
        ("finding-2/exact", "1 instance, n = 2, k = 1 (exact)"),
        ("finding-4/exact", "1 instance (exact)"),
    ],
)
def test_the_reach_of_a_certificate_is_read_off_its_instance(name, words):
    assert summarize_one(check_path(RELEASED / f"{name}.json")).reach_text == words


def test_only_the_labels_do_not_tell_two_instances_apart():
    data = {"matroid": {"n": 2}, "base": [0], "tau": "1/2", "cap": 3}
    assert subject_of(data) == subject_of(data | {"labels": ["a", "b"]})
    assert all(subject_of(data) != subject_of(data | {key: [1]}) for key in data)


def test_a_summary_is_whole_only_with_a_verdict_on_the_whole_statement():
    found = [summarize_one(e) for e in (entry("a"), entry("a", whole=False), entry("a", "rejected"))]
    assert [(s.whole, s.scope.startswith("one step")) for s in found] == [
        (True, False),
        (False, True),
        (False, False),
    ]


def test_the_weakest_certificate_counts_too():
    own = [entry("a"), entry("a", assumptions=("x",))]
    summary = summarize("a", own)
    assert summary.assumptions == ("x",) and "one of 2 certificates" in summary.scope
    assert summarize_alike([*own, entry("a", "rejected")]).verdict == "holds"
    assert summarize("a", []).reach_text == "none"


def test_a_callers_oracle_is_no_part_of_the_description():
    assert subject_of({"matroid": object(), "cap": 3}) == subject_of({"cap": 3})
