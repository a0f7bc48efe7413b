"""Files that were once read as something else, through the command line."""

from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"


def show(cli, name, *options):
    run = cli("show", "--matroid", CASES / name, *options, "--json")
    assert run.code == 0, run.err
    return run


@pytest.mark.parametrize(
    ("name", "options", "kind", "rank", "labels"),
    [
        ("tuples.txt", "", "graphic", 2, "0-1 0-2 1-2"),
        ("bases-in-braces.txt", "", "bases", 2, "0 1 2"),
        ("bipartite.tsv", "", "graphic", 3, "1-1 1-2 2-1 2-2"),
        ("packed-rows.txt", "--field 2", "linear", 3, "0 1 2 3 4 5 6"),
        ("row-index.csv", "--field Q", "linear", 2, "a b c"),
        ("numeric-header.csv", "--field Q --header", "linear", 2, "1 2 3 4"),
        ("numeric-header.csv", "--field Q --no-header", "linear", 3, "0 1 2 3"),
        ("empty-label.csv", "", "graphic", 2, "1-2 2-3 1-3"),
        ("data-column.csv", "", "graphic", 2, "0-1 0-2 1-2"),
        ("groups.graphml", "", "graphic", 2, "a-b b-c c-a"),
        ("declared-encoding.graphml", "", "graphic", 1, "Malmö-Lund"),
        ("windows-1252.csv", "", "graphic", 2, "Malmö-Lund Lund-Eslöv Eslöv-Malmö"),
        ("bracketed-matrix.txt", "--field Q", "linear", 2, "0 1 2"),
        ("sparse.mtx", "--field Q", "linear", 2, "0 1 2 3"),
        ("carriage-return.xlsx", "", "graphic", 2, "a-b b-c c-a"),
        ("strict.xlsx", "", "graphic", 3, "a-b b-c c-a c-d"),
        ("merged-index.xlsx", "", "graphic", 2, "a-b a-c b-c"),
        ("two-relations.net", "", "graphic", 2, "a-b b-c a-c"),
        ("two-mode.net", "", "graphic", 4, "a-x a-y b-y b-z"),
        ("partition-last.paj", "", "graphic", 2, "a-b b-c c-a"),
        ("infinite-attribute.gml", "", "graphic", 2, "1-0 2-1 2-0"),
        ("blank-line-in-string.gml", "", "graphic", 1, "a-b"),
        ("oscar-two-commands.txt", "", "bases", 2, "1 2 3"),
        ("m2-assignment.txt", "", "bases", 3, "0 1 2 3"),
        ("field2.txt", "", "linear", 2, "0 1 2"),
    ],
)
def test_the_matroid_is_the_one_that_was_meant(cli, name, options, kind, rank, labels):
    shown = show(cli, name, *options.split()).json
    expected = {"type": kind, "n": len(labels.split()), "rank": rank, "labels": labels.split(), "loops": []}
    assert {key: shown[key] for key in expected} == expected


@pytest.mark.parametrize(
    ("name", "options", "n", "rank", "loops"),
    [("sage-loop.txt", "", 5, 3, [4]), ("repeated-entry.mtx", "--field Q", 3, 2, [1])],
)
def test_loops_are_kept(cli, name, options, n, rank, loops):
    shown = show(cli, name, *options.split()).json
    assert (shown["n"], shown["rank"], shown["loops"]) == (n, rank, loops)


@pytest.mark.parametrize("command", ["show", "lemma 3.2"])
def test_a_field_that_overrides_the_file_gets_a_warning(cli, command):
    run = cli(*command.split(), "--matroid", CASES / "field2.txt", "--field", "Q", "--json")
    read, warning = run.err.splitlines()[:2]
    assert run.code == 0 and "rank 3 on 3" in read
    assert warning.startswith("warning: ") and "the file says 'field: 2', another field than Q" in warning


@pytest.mark.parametrize("name", ["ticks.csv", "item-lists.csv"])
def test_ticks_and_lists_of_items_are_coverage(cli, name):
    shown = show(cli, "triangle.csv", "--function", CASES / name).json
    assert (shown["singletons"], shown["total"]) == (["2/3", "2/3", "1/3"], "1")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            ["show", "--matroid", CASES / "commented-edge.txt"],
            "line 3: '#1' may be a vertex or the start of a",
        ),
        (["show", "--matroid", CASES / "triangle.dot"], "DOT, which is not read; save the graph as GraphML"),
        (
            ["show", "--matroid", CASES / "triangle.csv", "--function", CASES / "missing-weights.csv"],
            "'NA' marks a missing value, and is no weight",
        ),
        (["walk", CASES / "date.toml"], "epsilon: 2024-01-01 is a date"),
        (["show", CASES / "triangle.csv"], "with --matroid"),
        (["show", "--matroid", f"edge:{CASES / 'triangle.csv'}"], "did you mean 'edges'"),
        (["show", "--matroid", f"bases:{CASES / 'groups.graphml'}"], "this is GraphML; leave out bases:"),
        (["show", "--matroid", "K4", "--encoding", "rot13"], "--encoding: 'rot13' is not known"),
        (["show", "--matroid", CASES / "windows-1252.csv", "--encoding", "utf-8"], "line 2 is not utf-8"),
        (
            ["show", "--matroid", CASES / "triangle.csv", "--function", CASES / "uncomputed-formula.xlsx"],
            "cell B2: the formula was never computed",
        ),
        (["show", "--matroid", CASES / "error-cells.xlsx"], "cell B2 holds the error '#SPILL!'"),
        (["show", "--matroid", f"edges:{CASES / 'adjacency3.txt'}"], "looks like an adjacency matrix"),
        (
            ["show", "--matroid", "U(1,3)", "--function", f"facility:{CASES / 'bare-similarities.csv'}"],
            "the matrix needs labels",
        ),
        (
            [
                "show",
                "--matroid",
                CASES / "triangle.csv",
                "--function",
                f"facility:{CASES / 'header-case.csv'}",
            ],
            "'A-B' and the element 'a-b' differ in case",
        ),
        (["show"], "give an instance file"),
    ],
)
def test_a_refusal_names_its_cause(cli, arguments, message):
    run = cli(*arguments)
    assert run.code == 2 and message in run.err


def test_the_output_says_which_reading_was_taken(cli):
    assert "line 1 is taken as a row, with no header" in show(cli, "numeric-header.csv", "--field", "Q").err
    assert "line 1 is taken as a header" in show(cli, "numeric-header.csv", "--field", "Q", "--header").err
    assert "Windows-1252" in show(cli, "windows-1252.csv").err


def test_the_encoding_option_serves_all_three_files(cli, write):
    whole = write("i.json", '{"base": ["Łódź-Toruń"]}'.encode("cp1250"))
    graph = write("g.csv", "Łódź,Toruń\n".encode("cp1250"))
    weights = write("f.csv", "Łódź-Toruń,0.5\n".encode("cp1250"))
    run = cli("show", whole, "--matroid", graph, "--function", weights, "--encoding", "cp1250", "--json")
    assert (run.json["labels"], run.json["total"]) == (["Łódź-Toruń"], "1/2")
    assert run.err.count("encoding cp1250") == 3


@pytest.mark.parametrize(
    "command", ["lemma 3.2", "exchange", "walk", "maximize --seed 1", "project", "run --rounds 3 --seed 1"]
)
def test_every_command_says_once_how_each_file_was_read(cli, command):
    function = [] if command in ("exchange", "project") else ["--function", CASES / "ticks.csv"]
    run = cli(*command.split(), "--matroid", f"edges:{CASES / 'triangle.csv'}", *function, "--json")
    said = [line for line in run.err.splitlines() if line.startswith("read ")]
    assert run.code == 0 and run.json and len(said) == 1 + bool(function)
    assert "as an edge list: a graphic matroid of rank 2 on 3 elements" in said[0]


def test_show_gives_no_verdict_and_writes_nothing(cli, tmp_path):
    run = cli("show", "--matroid", CASES / "triangle.csv", "--function", CASES / "ticks.csv")
    assert run.code == 0 and "as a table of ticks" in run.out and "2/3" in run.out and "holds" not in run.out
    assert list(tmp_path.iterdir()) == []
    for ours in (["karate"], ["--matroid", "Fano"]):
        assert cli("show", *ours, "--json").err == ""
