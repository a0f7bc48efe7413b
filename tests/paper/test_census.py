import json
import os
import signal
import subprocess
import sys
import time
from itertools import permutations

import psutil
import pytest
from distributed import LocalCluster
from matroid_database import all_matroids_revlex

from tests.benchmarks.baselines import networkx_matching
from tests.support import ROOT, mask, members
from verify.algorithms.exchanges.brualdi import match
from verify.algorithms.exchanges.exchange_graphs import exchange_graph
from verify.instances.generator import bases_of, canonical_line, generate, shipped
from verify.kernel.certificates.certificate import check
from verify.kernel.errors import InputError
from verify.kernel.methods import slices
from verify.kernel.numbers.sets import revlex_order
from verify.kernel.objects import matroid_lists
from verify.kernel.objects.matroids import ByBases

LISTS = shipped(8)


@pytest.mark.parametrize("n", [*range(1, 8), pytest.param(8, marks=pytest.mark.long)])
def test_the_shipped_classes_match_the_database_one_for_one(n):
    for k in range(1, n + 1):
        theirs = (
            list(all_matroids_revlex(n, k))
            if k <= 4
            else [line[::-1] for line in (all_matroids_revlex(n, n - k) if k < n else "*")]
        )
        assert sorted(canonical_line(n, k, bases_of(n, k, line)) for line in theirs) == LISTS[n - 1][k]


def test_the_generator_remakes_the_shipped_list(cli, tmp_path):
    assert [[generate(n, k) for k in range(n + 1)] for n in range(1, 8)] == LISTS[:7]
    assert cli("generate", "--max-n", 4, "--out", "list.txt", "--json").json["matroids"] == 31
    assert (
        (ROOT / "verify/instances/data/matroids.txt")
        .read_text()
        .startswith((tmp_path / "list.txt").read_text())
    )


def _renamed(n, k, line, order):
    bases = {mask(order[u] for u in members(B)) for B in bases_of(n, k, line)}
    return "".join("*" if S in bases else "0" for S in revlex_order(n, k))


def test_renaming_changes_neither_the_canonical_line_nor_the_kernels_invariant():
    for line in LISTS[4][2]:
        copies = {_renamed(5, 2, line, order) for order in permutations(range(5))}
        assert {canonical_line(5, 2, bases_of(5, 2, copy)) for copy in copies} == {line}
        assert len({matroid_lists._invariant(5, 2, copy) for copy in copies}) == 1


def test_the_sliced_method_agrees_with_the_matching_on_every_pair_up_to_7_elements():
    pairs = 0
    for n, by_rank in enumerate(LISTS[:7], 1):
        for k, lines in enumerate(by_rank[1:], 1):
            columns = slices._columns(n, k, lines)
            sliced = {
                (A, B): slices.matched(columns, A, B, columns[A] & columns[B])
                for A in columns
                for B in columns
            }
            for m, line in enumerate(lines):
                matroid = ByBases(n, bases_of(n, k, line))
                for A in matroid.bases:
                    graph = exchange_graph(matroid, A)
                    assert all(
                        mask(match(graph, B).values()) == B and sliced[A, B] >> m & 1 for B in matroid.bases
                    )
                    pairs += len(matroid.bases)
    assert pairs + 7 == 2 + 7 + 30 + 162 + 1004 + 8426 + 99540


def test_on_families_that_are_no_matroids_the_sliced_method_fails_where_networkx_does():
    lines = [format(seed * 2654435761 % 2**20, "020b").replace("1", "*") for seed in range(1, 25)]
    columns, outcomes = slices._columns(6, 3, lines), set()
    for m, line in enumerate(lines):
        family = set(bases_of(6, 3, line))
        for A, B in permutations(family, 2):
            outcomes.add(found := networkx_matching(family, A, B))
            assert slices.matched(columns, A, B, 1 << m) == found << m
    assert outcomes == {True, False}


def test_the_census_to_9_elements_has_the_published_counts(cli):
    found = cli("census", "--max-n", 9, "--json").json
    assert (found["matroids"], found["pairs"]) == (385_369, 4_879_127_732)
    assert [(r["statement"], r["verdict"], r["grade"]) for r in found["results"]] == [
        ("2.1", "holds", "proved"),
        ("4.2", "holds", "proved"),
    ]
    assert "matroid-database" in found["results"][0]["assumptions"][1]
    assert os.path.getsize(found["results"][0]["certificates"][0]) < 200_000


def test_without_the_extra_the_message_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setattr(matroid_lists, "find_spec", lambda name: None)
    run = cli("census", "--max-n", 9)
    assert run.code == 2 and "pip install matroid-database" in run.err


@pytest.fixture
def census(cli):
    (path, *_) = cli("census", "--max-n", 4, "--jobs", 1, "--json").json["results"][0]["certificates"]
    with open(path) as file:
        return json.load(file)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            lambda L: ["*0000*", *L[1:]],
            r"entry 0 of rank 2 on 4 elements \(\*0000\*\) is not a matroid: the base exchange axiom",
        ),
        (lambda L: [*L[:-1], "00****"], r"entry 6 .* exchange axiom"),
        (lambda L: [*L[:-1], "000000"], "no base"),
        (lambda L: L[1:], "16 matroids on 4 elements, and 17 are known"),
        (lambda L: [L[0], *L[:-1]], "listed twice"),
        (lambda L: [_renamed(4, 2, L[-1], [3, 1, 2, 0]), *L[1:]], "listed twice"),
        (lambda L: ["*****", *L[1:]], "not a revlex line"),
        (lambda L: ["**1***", *L[1:]], "not a revlex line"),
        (lambda L: [7, *L[1:]], "not a revlex line"),
        (lambda L: [], "wrong length"),
    ],
)
def test_a_corrupted_list_is_caught_and_named(census, lines, message):
    by_rank = census["instance"]["matroids"][3]
    by_rank[2] = lines(by_rank[2])
    with pytest.raises(InputError, match=message):
        check(census)


def test_one_flipped_bit_in_the_9_element_data_is_caught_and_named():
    lines = matroid_lists.database_lines(9, 3)
    assert lines[1].count("0") == 1 and lines[1][:2] == "0*"
    lines[1] = "00" + lines[1][2:]
    with pytest.raises(InputError, match=r"entry 1 of rank 3 on 9 elements .* exchange axiom"):
        slices.count_matched_pairs(9, 3, lines)


def test_a_count_is_not_taken_on_its_word(census):
    census["witness"]["result"]["pairs"] += 1
    with pytest.raises(InputError, match="result"):
        check(census)


def test_the_smallest_counterexample_to_the_twin_of_lemma_2_1_is_k4(cli):
    run = cli("census", "--max-n", 8, "--lemma", "2.1", "--twin", "--jobs", 1, "--json")
    found = run.json["counterexample"]
    assert (run.code, found["name"], found["n"], found["figures"]["failures"]) == (1, "M(K4)", 6, 12)
    assert run.json["results"][0]["figures"]["failures"] == 1 and cli("check", "verify-out").code == 0


STATEMENTS = "2.2 2.3 3.1 3.2 3.3 3.4 3.5 4.1 4.2 4.3 4.4 5.1 5.2"
STATEMENTS += " 5.3 5.4 5.5 5.6 5.7 5.8 5.9 gkss exp4 alg:poisson-base-walk"


@pytest.mark.parametrize("statement", STATEMENTS.split())
def test_every_statement_that_takes_a_matroid_has_a_census(cli, statement):
    run = cli("census", "--max-n", 3, "--lemma", statement, "--jobs", 1, "--json")
    assert (run.code, run.json["matroids"], run.json["pairs"]) == (0, 14, 39)
    assert cli("census", "--max-n", 2, "--lemma", statement, "--twin", "--jobs", 1).code in (0, 1, 3)
    assert cli("check", "verify-out").code == 0


def test_the_census_reports_the_smallest_slack_and_where(cli):
    tightest = cli("census", "--max-n", 4, "--lemma", "5.7", "--jobs", 1, "--json").json["tightest"]
    assert tightest["rank"] == 1 and tightest["revlex"].count("*") == 1 and "slack" in tightest["figures"]
    assert cli("census", "--max-n", 4, "--lemma", "5.11").code == 2


FLOWS = ["census", "--max-n", "7", "--lemma", "4.3"]


def _start(out, *options):
    line = [sys.executable, "-m", "verify", *FLOWS, "--out", out, "--json", *options]
    return subprocess.Popen(
        line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True
    )


def _finish(running):
    out, err = running.communicate(timeout=300)
    assert running.returncode == 0, err
    return json.loads(out)


def _bytes(out):
    return {path.relative_to(out): path.read_bytes() for path in out.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    out = tmp_path_factory.mktemp("one-process")
    assert _finish(_start(out, "--jobs", "1"))["matroids"] == 473
    return _bytes(out)


def test_two_processes_and_a_dask_cluster_write_the_same_bytes(expected, tmp_path):
    _finish(_start(tmp_path / "two", "--jobs", "2"))
    with LocalCluster(
        n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        _finish(_start(tmp_path / "dask", "--scheduler", cluster.scheduler_address))
    assert _bytes(tmp_path / "two") == _bytes(tmp_path / "dask") == expected


def _under_way(out):
    """A census that has finished some shards, and its workers."""
    running = _start(out, "--jobs", "2")
    while len(list(out.rglob("*.shard"))) < 5:
        assert running.poll() is None
        time.sleep(0.005)
    return running, [
        child for child in psutil.Process(running.pid).children() if "spawn_main" in " ".join(child.cmdline())
    ]


@pytest.mark.parametrize("how", ["Ctrl-C", "a killed parent"])
@pytest.mark.long
def test_an_interrupted_census_resumes_and_writes_the_same_bytes(expected, tmp_path, how):
    running, workers = _under_way(tmp_path)
    if how == "Ctrl-C":
        os.killpg(running.pid, signal.SIGINT)
    else:
        running.kill()
    _, err = running.communicate(timeout=60)  # This returns only once the workers have gone too.
    assert (
        running.returncode == (130 if how == "Ctrl-C" else -9)
        and "Traceback" not in err
        and len(workers) == 2
    )
    damaged, forged, *whole = sorted(tmp_path.rglob("*.shard"))
    damaged.write_text(damaged.read_text()[:20])
    forged.write_text('{"format":1,"witnesses":[[{"flows":[]}]]}')
    assert _finish(_start(tmp_path, "--jobs", "2"))["resumed"] == len(whole)
    assert _bytes(tmp_path) == expected


def test_a_killed_worker_loses_no_shard(expected, tmp_path):
    running, workers = _under_way(tmp_path)
    workers[0].kill()
    _finish(running)
    assert _bytes(tmp_path) == expected
