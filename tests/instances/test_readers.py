"""Users' files, as people and spreadsheets really save them."""

import json
import unicodedata

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify.instances.files import load
from verify.instances.matroid_files import Hints
from verify.kernel.errors import InputError

EDGES = "source,target\nZoë,Åsa\nÅsa,Li Wei\nLi Wei,Zoë\nZoë,Åsa\n"
GRAPH = {
    "matroid": {
        "type": "graphic",
        "edges": [["Zoë", "Åsa"], ["Åsa", "Li Wei"], ["Li Wei", "Zoë"], ["Zoë", "Åsa"]],
    },
    "labels": ["Zoë-Åsa", "Åsa-Li Wei", "Li Wei-Zoë", "Zoë-Åsa.2"],
}
WEIGHTS = "edge,weight\nZoë-Åsa.2,0.125\nZoë-Åsa,0.25\nÅsa-Li Wei,0.5\nLi Wei-Zoë,0\n"
COVERS = "edge,item\nZoë-Åsa,north\nZoë-Åsa,east\nÅsa-Li Wei,east\nLi Wei-Zoë,\nZoë-Åsa.2,west\n"
SIMILARITIES = "client,Åsa-Li Wei,Zoë-Åsa,Li Wei-Zoë,Zoë-Åsa.2\nfirst,0.5,1,0,0.25\nsecond,0,0.75,1,0\n"
FUNCTIONS = {
    WEIGHTS: {"type": "modular", "weights": ["1/4", "1/2", "0", "1/8"]},
    COVERS: {"type": "coverage", "covers": [["east", "north"], ["east"], [], ["west"]]},
    SIMILARITIES: {"type": "facility", "similarities": [["1", "1/2", "0", "1/4"], ["3/4", "0", "1", "0"]]},
}

ENCODINGS = {
    "plain": lambda text: text,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big-endian, no mark": lambda text: text.encode("utf-16-be"),
    "UTF-16, little-endian, no mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: "\n" + text.replace("\n", "\n\n"),
}
LAYOUTS = {
    "tabs": lambda text: text.replace(",", "\t"),
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace("0.", "0,"),
    "a declared separator": lambda text: "sep=;\n" + text.replace(",", ";"),
    "a title row": lambda text: "Our data\n\n" + text,
    "a padded title row": lambda text: "Our data,,\n,,\n" + text,
    "Windows-1252": lambda text: text.encode("cp1252"),
    "a comment": lambda text: "# made in May, by hand\n" + text,
    "spaces and padding": lambda text: text.replace(",", " , ").replace("\n", ",,\n"),
    "an empty first column": lambda text: "," + text.replace("\n", "\n,"),
    "all quoted": lambda text: "".join('"' + line.replace(",", '","') + '"\n' for line in text.splitlines()),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
}
saved = pytest.mark.parametrize("save", [*ENCODINGS.values(), *LAYOUTS.values()], ids=[*ENCODINGS, *LAYOUTS])


def read_matroid(path, **hints):
    return load(None, str(path), None, Hints(**hints), {})


def read_function(write, content, kind=""):
    return load(None, str(write("graph.csv", EDGES)), f"{kind}{write('f.csv', content)}", Hints(), {})[
        "function"
    ]


@saved
def test_an_edge_list_reads_the_same_however_it_was_saved(write, save):
    assert read_matroid(write("graph.csv", save(EDGES))) == GRAPH


@saved
@pytest.mark.parametrize("text", FUNCTIONS, ids=["weights", "coverage", "similarities"])
def test_a_function_table_reads_the_same_however_it_was_saved(write, save, text):
    assert read_function(write, save(text)) == FUNCTIONS[text]


@saved
def test_a_matrix_reads_the_same_however_it_was_saved(write, save):
    expected = {"type": "linear", "field": "Q", "matrix": [["1", "0", "1/2"], ["0", "-1", "2"]]}
    assert read_matroid(write("m.csv", save("é,b,c\n1,0,0.5\n0,-1,2\n")), field="Q") == {
        "matroid": expected,
        "labels": ["é", "b", "c"],
    }


@pytest.mark.parametrize("save", ENCODINGS.values(), ids=ENCODINGS)
def test_instances_graphml_and_revlex_read_the_same_in_every_encoding(write, save):
    toml = 'labels = ["é", "b"]\npoint = [0.1, "9/10"]\nbase = ["b"]\n'
    toml += '[matroid]\ntype = "named"\nname = "U(1,2)"\n'
    as_json = '{"labels": ["é", "b"],\n"point": [0.1, "9/10"], "base": [1], "matroid": "U(1,2)"}\n'
    expected = {
        "labels": ["é", "b"],
        "point": ["0.1", "9/10"],
        "base": [1],
        "matroid": {"type": "uniform", "n": 2, "rank": 1},
    }
    for name, text in (("i.toml", toml), ("i.json", as_json)):
        assert load(str(write(name, save(text))), None, None, Hints(), {}) == expected
    edges = "".join(f'<edge source="{a}" target="{b}"/>\n' for a, b in GRAPH["matroid"]["edges"])
    xml = f'<?xml version="1.0" encoding="UTF-8"?>\n<graphml><graph>{edges}</graph></graphml>'
    assert read_matroid(write("g.graphml", save(xml))) == GRAPH
    assert read_matroid(write("m.txt", save("0****0\n")), rank=2) == read_matroid(
        write("n.txt", save("4 2 0****0\n"))
    )


@pytest.mark.parametrize("writer", [nx.write_edgelist, nx.write_graphml, nx.write_weighted_edgelist])
def test_what_networkx_writes_is_read_with_its_parallel_edges(tmp_path, writer):
    graph = nx.MultiGraph(
        [(0, 1, {"weight": 2}), (0, 1, {"weight": 1}), (1, 2, {"weight": 3}), (2, 2, {"weight": 1})]
    )
    path = tmp_path / ("g.graphml" if writer is nx.write_graphml else "g.edgelist")
    writer(graph, path)
    assert verify.Matroid(read_matroid(path)["matroid"]).bases() == [[0, 2], [1, 2]]


@pytest.mark.parametrize("text", [EDGES, *FUNCTIONS], ids=["edges", "weights", "coverage", "similarities"])
@pytest.mark.parametrize(
    "rearrange",
    [lambda cells, row: cells[::-1], lambda cells, row: [*cells, "checked" if row else "Remarks"]],
    ids=["reversed columns", "a column of remarks"],
)
def test_columns_are_found_by_their_content_and_heading(write, text, rearrange):
    moved = "".join(
        ",".join(rearrange(line.split(","), row)) + "\n" for row, line in enumerate(text.splitlines())
    )
    assert (
        read_matroid(write("g.csv", moved)) == GRAPH
        if text == EDGES
        else read_function(write, moved) == FUNCTIONS[text]
    )


def test_other_shapes_of_table(write):
    assert read_matroid(write("g.txt", "a b\nb c\n"))["labels"] == ["a-b", "b-c"]
    assert read_matroid(write("g.csv", "name,to,from,km\nbridge,a,b,3\nferry,b,c,4\n"))["labels"] == [
        "bridge",
        "ferry",
    ]
    assert read_matroid(write("m.txt", "# field: GF(2)\n1 0 1\n0 1 1\n"))["matroid"]["field"] == 2
    assert read_matroid(write("m.csv", ",p,q\nrow1,1,0\nrow2,0,1\n"), field="3")["labels"] == ["p", "q"]
    labels = GRAPH["labels"]
    assert read_function(write, "".join(f"{label},{n}\n" for n, label in enumerate(labels)), "shares:")[
        "weights"
    ] == ["0", "1/6", "1/3", "1/2"]
    assert read_function(write, "".join(f"{label},25%\n" for label in labels))["weights"] == ["1/4"] * 4
    assert read_function(write, "".join(f"{label},7,{n}\n" for n, label in enumerate(labels)), "coverage:")[
        "covers"
    ][2] == ["2", "7"]
    incidence = "edge,north,east\n" + "".join(f"{label},1,{n % 2}\n" for n, label in enumerate(labels))
    assert read_function(write, incidence)["similarities"] == [["1"] * 4, ["0", "1", "0", "1"]]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g.csv", "Family A,Family B\nMedici,Pazzi\nPazzi,Strozzi\n", "--header or --no-header"),
        ("g.txt", "My graph\nMedici Pazzi\nPazzi Strozzi\n", "--header or --no-header"),
        ("g.txt", "Medici Pazzi\nLi Wei Pazzi\nPazzi Strozzi\n", "line 2: 3 words"),
        ("g.csv", "source,target\na,b\nc\nb,c\n", "line 3: expected one edge"),
        ("g.csv", "source,target\na,b\nsource,target\n", "header stands here again"),
        ("m.txt", "1 0 1\n0 1 1\n", "needs its field"),
        ("m.txt", "0****0\n", "--rank"),
        ("g.graphml", '<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', "entity"),
        ("g.graphml", "<graphml><graph>", "not valid GraphML"),
        ("g.csv", "", "no data"),
        ("g.csv", "source,target\n", "no edge"),
        (
            "g.csv",
            "source,target\nMedici,Pazzi\nMEDICI.,Strozzi\n",
            "'Medici' and 'MEDICI.' may be the same name",
        ),
    ],
)
def test_an_ambiguous_matroid_file_gets_a_message(cli, write, name, content, message):
    run = cli("exchange", "--matroid", write(name, content))
    assert run.code == 2 and message in run.err and name in run.err


def test_the_header_option_settles_a_doubt(write):
    path = write("g.csv", "Family A,Family B\nMedici,Pazzi\nPazzi,Strozzi\n")
    assert [len(read_matroid(path, header=said)["labels"]) for said in (True, False)] == [2, 3]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            WEIGHTS.replace("Åsa-Li Wei", "Asa-Li Wei"),
            "line 4: .* no element 'Asa-Li Wei'; did you mean 'Åsa-Li Wei'",
        ),
        (WEIGHTS.replace("Li Wei-Zoë,0\n", ""), "no row for .*Li Wei-Zoë"),
        (WEIGHTS + "Zoë-Åsa,0\n", "line 6: .* has a row already"),
        (WEIGHTS + "Total,0.875\n", "no element 'Total'"),
        (WEIGHTS.replace("0.5", "n/a"), "line 4: .* kind of table open"),
        (WEIGHTS.replace("0.5", ""), "line 4"),
        (WEIGHTS.replace("0.5", "5"), "shares:"),
        (WEIGHTS.replace("0.5", '"1,250"'), "thousands separator"),
        (COVERS.replace("Wei,east", "Wei,East"), "may be the same name"),
        (SIMILARITIES.replace("0.5,", ","), "line 2: a cell is empty"),
    ],
)
def test_an_ambiguous_function_table_gets_a_message(write, content, message):
    with pytest.raises(InputError, match=message):
        read_function(write, content)


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        ({"matroid": "U(1,3)", "pont": [1, 0, 0]}, "did you mean 'point'"),
        ({"matroid": {"type": "uniform", "n": 3, "rnak": 1}}, "did you mean 'rank'"),
        ({"matroid": "Fanno"}, "did you mean 'Fano'"),
        (
            {"matroid": "U(1,3)", "point": [0.333, 0.333, 0.333]},
            "exactly 999/1000, and the rank is 1; "
            'decimals are read as typed, so write a fraction such as "1/3"',
        ),
        ({"matroid": "U(1,3)", "point": [2, -1, 0]}, "outside [0,1]"),
        ({"matroid": "K4", "base": [0, 1, 3]}, "{0, 1, 3} is not a base"),
        ({"matroid": "U(1,2)", "labels": ["a", "a"]}, "same label"),
        ({"matroid": "U(1,2)", "labels": ["a"]}, "expected 2 entries"),
        ({"point": [1]}, "'matroid' is missing"),
        ([], "expected an object"),
    ],
)
def test_a_fault_in_an_instance_names_the_file_and_the_cause(cli, write, tmp_path, instance, message):
    run = cli("exchange", write("mine.json", instance))
    assert run.code == 2 and message in run.err and "mine.json" in run.err
    assert not (tmp_path / "verify-out").exists()


PIECES = [
    "a",
    "b",
    "0",
    "1",
    "0,5",
    "1/3",
    "*",
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\n",
    '"',
    "#",
    "{",
    "}",
    "[",
    "]",
    "=",
    ".",
    "source",
    "target",
    "item",
    "é",
    "\0",
    "%",
    "<graphml>",
    "sep=;\n",
]


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from(PIECES), max_size=25).map("".join),
    st.sampled_from(["f.csv", "f.toml", "f.json", "f.graphml"]),
    st.sampled_from([Hints(), Hints(field="Q"), Hints(rank=1, header=True)]),
)
def test_fuzzed_files_give_an_instance_or_a_message(write, text, name, hints):
    path = str(write(name, text))
    for arguments in (
        (None, path, None),
        (None, "U(1,2)", path),
        (None, "U(1,2)", f"facility:{path}"),
        (path, None, None),
    ):
        try:
            loaded = load(*arguments, hints, {})
        except InputError as error:
            assert name in str(error)
        else:
            assert json.loads(json.dumps(loaded)) == loaded


@settings(max_examples=400)
@given(
    st.lists(
        st.sampled_from(
            [
                "f(",
                "F(",
                "dF(",
                "G(",
                "a",
                "b",
                ",",
                "|",
                ")",
                "(",
                "t",
                "0",
                "2",
                "1e9",
                ".",
                "+",
                "-",
                "*",
                "/",
                "^",
                ">=",
                "==",
                " ",
                "é",
                "²",
            ]
        ),
        max_size=14,
    ).map("".join)
)
def test_fuzzed_claims_give_a_verdict_or_a_message(text):
    try:
        assert verify.claim(text).verdict in ("holds", "refuted")
    except InputError as error:
        assert str(error).startswith("claim")
