"""A census misses no matroid, base or failure."""

import gzip
from itertools import combinations, permutations, product

import pytest

from tests.kernel.forging import REJECTED, RELEASED, refuses, released, spoil, spy, verdict
from verify.kernel.certificates.checks import Outcome
from verify.kernel.certificates.kinds import all_checks
from verify.kernel.methods import slices
from verify.kernel.objects import matroid_lists
from verify.kernel.objects.instance import Instance
from verify.kernel.statements import census, exchange
from verify.kernel.statements.census import Shard, Tally

FOUR = released("2.1/sliced-4")[2]


def test_the_shards_hold_each_listed_matroid_once(monkeypatch):
    monkeypatch.setattr(census, "SHARD_SIZE", 2)
    found = [
        (s.n, s.k, s.offset + at, line)
        for s in census.shards(Instance(FOUR))
        for at, line in enumerate(s.lines)
    ]
    assert found == [
        (n, k, at, line)
        for n, by_rank in enumerate(FOUR["matroids"], 1)
        for k, lines in enumerate(by_rank)
        for at, line in enumerate(lines)
    ]


def test_each_matroid_is_checked_at_every_base():
    shard = Shard(3, 1, 0, ["***"])
    assert [data["base"] for data in census.members("3.3", shard, "***")] == [[0], [1], [2]]
    assert ["base" in data for data in census.members("3.1", shard, "***")] == [False]
    assert census.members("gkss", shard, "***")[0]["rule"] == "gkss"
    assert census.members("3.1", Shard(1, 0, 0, ["*"]), "*") == []
    assert refuses(census.members, "3.1", Shard(1, 0, 0, ["0"]), "0")


def test_a_census_runs_a_whole_check_and_has_its_grade():
    assert [census.member_method(name) for name in ("5.7", "5.6", "A.1")] == ["enclosed", "exact", None]
    assert [all_checks()[name, "census"].grade for name in ("5.7", "5.6")] == ["enclosed", "exact"]


@pytest.mark.parametrize("worse", ["refuted", "undecided"])
@pytest.mark.parametrize("call", range(4))
def test_one_failure_anywhere_in_a_shard_decides_it(monkeypatch, worse, call):
    monkeypatch.setattr(census, "judge", lambda *_: Outcome("holds", "", {}))
    spoil(monkeypatch, census, "judge", lambda outcome: outcome._replace(verdict=worse), call)
    tally = census.shard_tally("3.3", Shard(3, 1, 0, ["**0", "0**"]), [[{}, {}]] * 2)
    assert (tally.verdict, tally.matroids, tally.failures) == (worse, 2, worse == "refuted")


def test_a_shard_needs_a_witness_for_each_instance(monkeypatch):
    monkeypatch.setattr(census, "judge", lambda *_: Outcome("holds", "", {}))
    for witnesses in (None, [], [[]], [[{}]], [[{}] * 3], [[{}] * 2] * 2):
        assert refuses(census.shard_tally, "3.3", Shard(2, 1, 0, ["**"]), witnesses)


def test_the_count_of_each_size_must_be_the_published_one():
    instance = Instance({"elements": 3})
    for n, excess in product((1, 2, 3), (1, -1)):
        tallies = [Tally(size, 2**size + excess * (size == n), 0) for size in (1, 2, 3)]
        assert refuses(census.conclude, "2.1", "sliced", instance, tallies)


def test_only_the_largest_census_assumes_that_the_database_has_no_repeats():
    counts = (2, 4, 8, 17, 38, 98, 306, 1724, 383172)
    tallies = [Tally(n, count, 0) for n, count in enumerate(counts, 1)]
    for most in (8, 9):
        outcome = census.conclude("2.1", "sliced", Instance({"elements": most}), tallies[:most])
        assert len(outcome.assumptions) == most - 7 and "ordered pairs of bases" in outcome.scope


def test_a_list_with_a_renamed_copy_is_refused_up_to_8_elements():
    for n in (2, 8):
        by_rank = [["*"], ["*" + "0" * (n - 1), "0" * (n - 1) + "*"], *[[]] * (n - 1)]
        assert refuses(matroid_lists.block_lines, Instance({"elements": n, "matroids": [by_rank] * n}), n, 1)


def test_the_lines_of_a_list_are_all_revlex_lines(monkeypatch):
    for lines in (["*" * 9, "*" * 9], ["*" * 9, "*" * 8], ["*" * 10], ["*1*******"], [["*"] * 9], []):
        monkeypatch.setattr(matroid_lists, "database_lines", lambda n, k, lines=lines: lines)
        assert refuses(matroid_lists.block_lines, Instance({"elements": 9}), 9, 1), lines


def test_the_database_gives_every_matroid_of_low_rank_and_its_dual():
    for k in (0, 1, 8, 9):
        assert len(set(matroid_lists.database_lines(9, k))) == (9 if k in (1, 8) else 1)
    assert matroid_lists.database_lines(9, 7) == [line[::-1] for line in matroid_lists.database_lines(9, 2)]


def test_the_invariant_ignores_renaming():
    order = sorted(combinations(range(4), 2), key=lambda pair: pair[::-1])
    for marked in ([(0, 1), (0, 2)], [(0, 1), (0, 2), (1, 2)], order[1:]):
        renamed = [{tuple(sorted((p[a], p[b]))) for a, b in marked} for p in permutations(range(4))]
        lines = {"".join("*" if pair in each else "0" for pair in order) for each in renamed}
        assert len({matroid_lists._invariant(4, 2, line) for line in lines}) == 1


def test_the_sliced_method_refuses_just_the_families_that_are_no_matroids():
    pairs = [set(pair) for pair in sorted(combinations(range(4), 2), key=lambda pair: pair[::-1])]
    for marks in product("*0", repeat=6):
        family = [pair for pair, mark in zip(pairs, marks, strict=True) if mark == "*"]
        axiom = all(
            any(A - {i} | {j} in family for j in B - A) for A in family for B in family for i in A - B
        )
        for lines in (["".join(marks), "*" * 6], ["*" * 6, "".join(marks)]):
            assert refuses(slices.count_matched_pairs, 4, 2, lines) != (axiom and bool(family))


def test_a_matroid_without_a_bijection_would_be_refused(monkeypatch):
    monkeypatch.setattr(slices, "matched", lambda *_: 0)
    assert refuses(slices.count_matched_pairs, 2, 1, ["**"])


def test_the_sliced_theorem_4_2_needs_the_comparator_identity_at_every_rank(monkeypatch):
    ranks = spy(monkeypatch, exchange, "comparator_identity")
    assert verdict(*released("4.2/sliced-4")) == "holds" and ranks == [(1,), (2,), (3,), (4,)]
    spoil(monkeypatch, exchange, "comparator_identity", lambda _: False, 1)
    assert verdict(*released("4.2/sliced-4")) == REJECTED


def test_a_stream_has_one_line_for_each_shard(tmp_path):
    lines = gzip.decompress((RELEASED / "4.2-twin/census-2.jsonl.gz").read_bytes()).splitlines(keepends=True)
    for changed, expected in ((lines, "refuted"), (lines[:-1], REJECTED), ([*lines, lines[-1]], REJECTED)):
        (tmp_path / "census-2.jsonl.gz").write_bytes(gzip.compress(b"".join(changed)))
        assert verdict(*released("4.2-twin/census-2"), tmp_path) == expected


def test_a_census_reports_its_first_failure_and_its_least_slack(monkeypatch):
    slacks = iter([-2, -1, -3, -4])
    monkeypatch.setattr(census, "judge", lambda *_: Outcome("refuted", "", {"slack": next(slacks)}))
    tally = census.shard_tally("3.3", Shard(3, 1, 0, ["**0", "0**"]), [[{}, {}]] * 2)
    assert [found["figures"]["slack"] for found in (tally.first_failure, tally.tightest)] == [-2, -4]
