"""One use of each library that we depend on. tests/lower_bounds.py runs these on the oldest versions."""

import pickle
import sys
import threading
from pathlib import Path

import highspy
import networkx as nx
import openpyxl
import pytest
import sympy
from distributed import LocalCluster
from hypothesis import find

import verify
from verify.formal.cache import users_folder


@pytest.mark.parametrize(
    "arguments", ["lemma", "check", "report", "claim", "run switching", "bound --n 4", "census", "generate"]
)
def test_a_missing_argument_exits_2(cli, arguments):
    run = cli(*arguments.split())
    assert run.code == 2 and "Missing" in run.err


def test_help_and_the_version(cli):
    assert "census" in cli("--help").out and "--rounds" in cli("run", "--help").out
    assert cli("--version").out == f"verify {verify.__version__}\n"


def test_tables_plots_and_the_report(cli):
    assert "final x" in cli("run", "switching", "--rounds", 50, "--gamma", "1/2").out
    assert cli("lemma", "3.2", "--twin", "--matroid", "K4").code == 1
    assert cli("report", "verify-out").code == 0
    assert "<math" in Path("verify-out/report.html").read_text()
    assert next(Path("verify-out").glob("*/*.png")).read_bytes().startswith(b"\x89PNG")


def test_a_graph_file(cli):
    nx.write_graphml(nx.complete_graph(4), "k4.graphml")
    assert len(cli("exchange", "--matroid", "k4.graphml", "--json").json["base"]) == 3


def test_gml_and_a_workbook(cli):
    nx.write_gml(nx.path_graph("ab"), "g.gml")
    book = openpyxl.Workbook()
    book.active.append(["a-b", 0.25])
    book.save("f.xlsx")
    assert cli("show", "--matroid", "g.gml", "--function", "f.xlsx", "--json").json["total"] == "1/4"


def test_a_pickled_callback():
    assert pickle.loads(pickle.dumps(verify.Matroid(lambda S: len(S) <= 2, 12))).rank() == 2


def test_symbols_and_strategies():
    t, f = sympy.Symbol("t"), find(verify.strategies.functions(2), lambda f: f([0]) == f([1]) == 1)
    assert f.F([t, "1/2"]) == (1 + t) / 2
    assert f.loss([0], t, [t, 1 - t], {(0, 0): t, (0, 1): 1 - t}) == [0, 0]
    assert find(verify.strategies.matroids(4), lambda matroid: matroid.rank() > 1).n == 2


def test_a_census_on_a_cluster(cli):
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        run = cli("census", "--max-n", 4, "--scheduler", cluster.scheduler_address, "--json")
    assert (run.code, run.json["matroids"]) == (0, 31)


def test_generated_rows_and_the_interior_point_method():
    assert verify.claim("I(a;j) <= I(d;e)", given="/".join("abcdeghij"))


def _users_solve_succeeds():
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 3)
    solver.addVar(0, 1)
    return solver.run() == highspy.HighsStatus.kOk


def _our_claims_are_decided():
    texts = "F(a,b,c) >= t*f(a,b,c)", "f(a) + f(b) <= f(a,b)"
    return [verify.claim(text).verdict for text in texts] == ["holds", "refuted"]


@pytest.mark.parametrize(
    "steps",
    [(_users_solve_succeeds, _our_claims_are_decided), (_our_claims_are_decided, _users_solve_succeeds)],
)
def test_our_solves_and_a_users_own_do_not_clash(steps):
    found = []  # HiGHS remembers a thread's first solve, so each order needs a new one.
    thread = threading.Thread(target=lambda: found.extend(step() for step in steps * 2))
    thread.start()
    thread.join()
    assert found == [True] * 4


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux is sure to follow XDG_CACHE_HOME")
def test_the_users_cache_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert users_folder() == tmp_path / "matroid-verify" / "coq"
