"""Real certificates are accepted, and forgeries made from them are not."""

import copy
import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import CERTIFICATES, ROOT, stored
from verify.kernel.certificates.certificate import check, check_file
from verify.kernel.certificates.kinds import all_checks
from verify.kernel.errors import InputError

# One certificate for each statement and method, from a release. They must check for ever.
RELEASED = sorted((ROOT / "tests" / "released" / "format-1").glob("*/*.json"))
DOCUMENTS = {path: json.loads(path.read_text()) for path in RELEASED}
by_name = pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}/{path.stem}")


def places(value, trail=()):
    yield trail, value
    children = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, child in children:
        yield from places(child, (*trail, key))


def changed(document, trail, change):
    forged = holder = copy.deepcopy(document)
    for key in trail[:-1]:
        holder = holder[key]
    holder[trail[-1]] = change(holder[trail[-1]])
    return forged


def is_number(value):
    return type(value) is int or (isinstance(value, str) and value.lstrip("-").replace("/", "", 1).isdigit())


def rejected(document, folder=None):
    try:
        check(document, folder)
    except InputError:
        return True
    return False


@by_name
def test_a_released_certificate_is_accepted(path):
    assert check_file(path).verdict == DOCUMENTS[path]["witness"]["result"]["verdict"]


def test_the_released_certificates_cover_every_check():
    covered = {(document["statement"], document["method"]) for document in DOCUMENTS.values()}
    impossible = {("5.2-twin", "proved"), ("5.3-twin", "proved")}
    assert {key for key in all_checks() if key[1] != "census"} - covered == impossible


@by_name
@settings(max_examples=6)
@given(data=st.data())
def test_a_changed_number_in_a_witness_is_rejected(path, data):
    document = DOCUMENTS[path]
    # Other values can make another true counterexample, so there the result is what gets changed.
    free = ("counterexample", "values", "goal", "example", "tight")
    numbers = [
        trail
        for trail, value in places(document["witness"], ("witness",))
        if is_number(value) and trail[1] not in free
    ]
    if numbers:
        step = data.draw(st.sampled_from([1, -1, 2]))
        forged = changed(
            document,
            data.draw(st.sampled_from(numbers)),
            lambda v: v + step if type(v) is int else str(Fraction(v) + Fraction(step, 7)),
        )
        assert rejected(forged, path.parent)


@by_name
@settings(max_examples=6)
@given(data=st.data())
def test_a_dropped_case_is_rejected(path, data):
    document = DOCUMENTS[path]
    lists = [
        trail
        for trail, value in places(document["witness"], ("witness",))
        if isinstance(value, list) and value and trail[1] not in ("example", "tight")  # Others may serve too.
    ]
    if lists:
        at = data.draw(st.integers(0, 10**6))
        forged = changed(
            document, data.draw(st.sampled_from(lists)), lambda v: v[: at % len(v)] + v[at % len(v) + 1 :]
        )
        assert rejected(forged, path.parent)


@by_name
def test_an_empty_witness_or_a_flipped_verdict_is_rejected(path):
    document = DOCUMENTS[path]
    assert all(
        rejected({**document, "witness": empty}, path.parent) for empty in ({}, [], None, {"result": {}})
    )
    flipped = changed(
        document, ("witness", "result", "verdict"), lambda v: "refuted" if v == "holds" else "holds"
    )
    assert rejected(flipped, path.parent)


@by_name
def test_a_witness_cannot_pass_from_a_statement_to_its_twin_or_back(path):
    document = DOCUMENTS[path]
    statement = document["statement"]
    other = statement.removesuffix("-twin") if statement.endswith("-twin") else f"{statement}-twin"
    try:
        verdict = check({**document, "statement": other}, path.parent).verdict
    except InputError:
        verdict = None
    # Some twins are true on some instances, but no statement is ever refuted.
    assert verdict is None or (verdict == "holds" and other.endswith("-twin") and "instance" in document)


@settings(max_examples=150)
@given(st.sampled_from(RELEASED), st.sampled_from(RELEASED))
def test_a_witness_moved_to_another_statement_is_rejected(source, target):
    moved, home = DOCUMENTS[source], DOCUMENTS[target]
    if moved["witness"] != home["witness"]:
        assert rejected({**home, "witness": moved["witness"]}, target.parent)


@pytest.mark.parametrize("statement", ["4.1", "4.2", "4.3", "4.4"])
def test_a_witness_moved_to_another_instance_is_rejected(statement):
    for other in ("K4-face", "Whirl3-inside"):
        assert rejected(
            {
                **stored(f"{statement}/exact-{other}"),
                "witness": stored(f"{statement}/exact-K4-inside")["witness"],
            }
        )


@settings(max_examples=300)
@given(st.sampled_from(RELEASED), st.data())
def test_a_damaged_certificate_never_gives_a_traceback(path, data):
    junk = st.sampled_from(
        [
            None,
            True,
            -1,
            0,
            10**30,
            "",
            "x",
            "1/0",
            "-1/2",
            [],
            [[]],
            [None],
            {},
            {"type": "uniform"},
            "9" * 5000,
        ]
    )
    trails = [trail for trail, _ in places(DOCUMENTS[path]) if trail]
    shallow = [trail for trail in trails if len(trail) <= 3]
    forged = changed(
        DOCUMENTS[path],
        data.draw(st.sampled_from(shallow) | st.sampled_from(trails)),
        lambda _: data.draw(junk),
    )
    assert rejected(forged, path.parent) or check(forged, path.parent).verdict == check_file(path).verdict


def test_a_negative_entry_of_q_is_rejected_though_every_sum_is_right():
    Q = [[0, 0, "1/2"], [0, 2, "3/4"], [0, 3, "-1/4"], [1, 1, "1/2"], [1, 2, "-1/4"], [1, 3, "3/4"]]
    instance = {"matroid": {"type": "uniform", "n": 4, "rank": 2}, "point": ["1/2"] * 4, "base": [0, 1]}
    witness = {"matrices": [Q], "result": {"verdict": "holds", "entries": 6, "first": []}}
    with pytest.raises(InputError, match="not positive"):
        check({"format": 1, "statement": "4.1", "method": "exact", "instance": instance, "witness": witness})


@settings(max_examples=20)
@given(st.sampled_from(RELEASED), st.floats(0, 1))
def test_a_truncated_file_exits_1(cli, write, path, share):
    text = path.read_text().rstrip()
    run = cli("check", write("cut.json", text[: int(share * (len(text) - 1))]), "--json")
    assert (run.code, run.json["accepted"], run.json["rejected"]) == (1, 0, 1)


def test_one_forgery_among_good_certificates_exits_1(cli, write):
    forged = write(
        "forged.json", changed(stored("3.2/proved-rank-8"), ("instance", "rank"), lambda rank: rank + 1)
    )
    run = cli("check", CERTIFICATES / "3.1-twin", forged)
    assert run.code == 1 and f"REJECTED  {forged}" in run.out and "3 accepted, 1 rejected" in run.out


def test_nothing_to_check_is_no_success(cli, tmp_path):
    assert [cli("check", path).code for path in (tmp_path, tmp_path / "missing")] == [2, 2]


@pytest.mark.parametrize("version", [0, 2, "1", True])
def test_an_unknown_format_is_rejected(version):
    with pytest.raises(InputError, match="not known to this release"):
        check({**stored("3.1/proved-rank-8"), "format": version})


def test_a_violator_must_be_a_base_and_its_rows():
    document = stored("4.2-twin/exact-K4")
    for change in (lambda pair: pair[:1], lambda pair: [*pair, []]):
        with pytest.raises(InputError, match="expected 2 entries"):
            check(changed(document, ("witness", "violator"), change))
