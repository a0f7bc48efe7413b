"""Row indexes, rounded numbers and sessions, as pandas, R, MATLAB, Sage and Macaulay2 leave them."""

# ruff: noqa: E501  (a sample is easier to read on one line)

import io
import json

import numpy
import pandas
import pytest

from verify.instances.files import load
from verify.instances.reading import Hints
from verify.kernel.errors import InputError

ROWS = [[1, 0, 0, 2], [0, 1, 0, 1], [0, 0, 1, 3]]
FRAME = pandas.DataFrame(ROWS, columns=list("abcd"))
NUMBERED = pandas.DataFrame(ROWS)
EDGES = [[0, 1], [1, 2], [2, 0], [2, 3]]
WEIGHTS = {"type": "modular", "weights": ["1/2", "1/4", "1/8"]}


@pytest.fixture
def read(write):
    def reading(content, prefix="", **hints):
        return load(None, f"{prefix}{write('m.txt', content)}", None, Hints(**hints), {})["matroid"]

    return reading


def _as_text(rows):
    return [[str(entry) for entry in row] for row in rows]


@pytest.mark.parametrize(
    "content",
    [
        pandas.read_csv(io.StringIO(FRAME.to_csv())).to_csv(),
        '"","X","a","b","c","d"\n"1",1,1,0,0,2\n"2",2,0,1,0,1\n"3",3,0,0,1,3\n',
        "     a b c d\n[1,] 1 0 0 2\n[2,] 0 1 0 1\n[3,] 0 0 1 3\n",
        ">> A\n\nA =\n\n  3×4 int8 matrix\n\n   1   0   0   2\n   0   1   0   1\n   0   0   1   3\n",
        "3 4\n1 0 0 2\n0 1 0 1\n0 0 1 3\n",
        "([1 0 0 2]\n[0 1 0 1]\n[0 0 1 3], [0, 1, 2, 3])\n",
        "⎛1 0 0 2⎞\n⎜0 1 0 1⎟\n⎝0 0 1 3⎠\n",
        "map(QQ^3,QQ^4,{{1, 0, 0, 2}, {0, 1, 0, 1}, {0, 0, 1, 3}})\n",
    ],
)
def test_only_the_entries_of_a_matrix_are_read(read, content):
    assert read(content, field="Q")["matrix"] == _as_text(ROWS)


def test_macaulay2_states_its_finite_field(read):
    content = "o1 = | 1 0 1  |\n     | 0 1 -1 |\n\n             ZZ 2      ZZ 3\no1 : Matrix (--)  <-- (--)\n              3         3\n"
    assert read(content) == {"type": "linear", "field": 3, "matrix": _as_text([[1, 0, 1], [0, 1, -1]])}


@pytest.mark.parametrize(
    "content",
    [
        FRAME.to_csv(header=False),
        FRAME.to_string(header=False),
        FRAME.to_csv(index_label="vertex"),
        FRAME.to_csv(index_label="equation"),
        '"1" 1 0 0 2\n"2" 0 1 0 1\n"3" 0 0 1 3\n',
    ],
)
def test_a_column_that_may_number_the_rows_is_settled_either_way(read, content):
    with pytest.raises(InputError, match=r"indexed:.*matrix:"):
        read(content, field="Q")
    assert read(content, "indexed:", field="Q")["matrix"] == _as_text(ROWS)
    assert [row[1:] for row in read(content, "matrix:", field="Q")["matrix"]] == _as_text(ROWS)


@pytest.mark.parametrize("content", ["0 1 1\n1 0 1\n2 1 0\n", "a,b,c\n0,1,1\n1,0,1\n2,1,0\n"])
def test_a_first_column_that_only_happens_to_count_is_an_element(read, content):
    assert read(content, field="Q")["matrix"] == _as_text([[0, 1, 1], [1, 0, 1], [2, 1, 0]])


def test_the_column_numbers_of_pandas_are_no_row_and_no_edge(read):
    for content, hints, key, meant in (
        (NUMBERED.to_string(index=False), {"field": "Q"}, "matrix", ROWS),
        (pandas.DataFrame(EDGES).to_csv(index=False), {}, "edges", EDGES),
    ):
        with pytest.raises(InputError, match="--header or --no-header"):
            read(content, **hints)
        assert read(content, header=True, **hints)[key] == _as_text(meant)
        assert read(content, header=False, **hints)[key][1:] == _as_text(meant)


def test_edges_and_bases_after_an_index(read):
    content = pandas.DataFrame(EDGES).to_csv(header=False)
    with pytest.raises(InputError, match="indexed:"):
        read(content)
    assert read(content, "indexed:")["edges"] == _as_text(EDGES)
    for prefix in ("indexed:bases:", "bases:indexed:"):
        assert read('"1" 1 2\n"2" 1 3\n', prefix)["bases"] == [[0, 1], [0, 2]]


@pytest.mark.parametrize(
    "content",
    [
        "from\tto\n1\ta\tb\n2\tb\tc\n3\tc\ta\n",
        "Von;Nach;Gewicht\na;b;0,5\nb;c;1\nc;a;2\n",
        "score,gene1,gene2\nhigh,a,b\nlow,b,c\nlow,c,a\n",
    ],
)
def test_the_ends_of_edges_are_found(read, content):
    assert read(content, header=True)["edges"] == [["a", "b"], ["b", "c"], ["c", "a"]]


def test_a_line_of_counts_with_its_own_separator_is_no_edge(read):
    assert read("4 4\n0\t1\n1\t2\n2\t0\n2\t3\n")["edges"] == _as_text(EDGES)


def test_rounded_fractions_are_refused_if_they_change_the_matroid(read):
    thirds, saved = [[1, 1 / 3, 0], [3, 1, 1]], io.StringIO()
    numpy.savetxt(saved, [[0.1, 0.3, 0], [1, 3, 1]])
    market = "%%MatrixMarket matrix array real general\n2 2\n1\n3\n0.333333333333\n1\n"
    frame = pandas.DataFrame(thirds, columns=list("abc"))
    for content in (frame.to_csv(), str(frame), saved.getvalue(), market, "1 0.3333\n3 1\n"):
        with pytest.raises(InputError, match=r"rounded.*matrix:"):
            read(content, field="Q")
        assert read(content, "matrix:", field="Q")["type"] == "linear"
    assert read("1 0.3333\n2 1\n", field="Q")["matrix"][0] == ["1", "3333/10000"]
    assert read("1 0.3333\n3 1\n0.5488 0.7152\n", field="Q")["matrix"][0] == ["1", "3333/10000"]


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("sage: C = list(M.circuits())\nsage: C\n[frozenset({0, 1, 2})]", "circuits"),
        ("sage: M.circuits()\nsage: list(_)\n[frozenset({0, 1, 2})]", "circuits"),
        ("i1 : C = circuits M;\n\ni2 : C\n\no2 = {set {0, 1, 2}}\n", "circuits"),
        ("sage: M = Matroid(circuits=C)\nsage: list(M.bases())\n[frozenset({0, 1, 2})]", "bases"),
        ("     +-------------+\no3 = |set {0, 1, 2}|\n     +-------------+\n", "bases"),
        ("1-element Vector{Vector{Symbol}}:\n [:a, :b, :c]\n", "bases"),
        ("<{0 1 2}\n>\n", "bases"),
    ],
)
def test_a_session_says_what_its_sets_are(read, content, kind):
    assert read(content) == {"type": kind, "n": 3, kind: [[0, 1, 2]]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("sage: N = M.nonbases()\nsage: list(N)\n[frozenset({0, 1, 2})]", "no list of bases"),
        ("sage: A.columns()\n[(1, 0, 0), (0, 1, 1), (1, 1, 1)]", "columns of a matrix"),
        ("from,to\n1,100000\n1e+05,2\n", "same name"),
        (pandas.Series([(0, 1), (1, 2)], name="edge").to_csv(), "two columns"),
        ("structure(c(1, 0, 0, 1), dim = c(2L, 2L))", "dput"),
        ("A =\n\n  Columns 1 through 2\n\n  1  0\n\n  Column 3\n\n  1\n", "writematrix"),
        ("[1] 1--2 2--3\n[3] 3--4 4--1\n", "igraph"),
        (FRAME.to_json(), "to_csv"),
        ("% sym\n1.0 2\n2.0 1\n", "same name"),
        ("% sym\nNaN 2\n2 1\n", "missing value"),
        ("% sym\nMy report\n1 2\n", "among numbered vertices"),
    ],
)
def test_what_is_not_read_is_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("prefix", "content"),
    [
        ("", str(pandas.Series({"a-b": 0.5, "b-c": 0.25, "c-a": 0.125}))),
        ("", "a b 0.5\nb c 0.25\nc a 0.125\n"),
        ("", "Von;Nach;Gewicht\nb;c;0,25\na;b;0,5\nc;a;0,125\n"),
        ("", "index,edge,score\n0,a-b,0.5\n1,b-c,0.25\n2,c-a,0.125\n"),
        ("indexed:", "0,a-b,0.5\n1,b-c,0.25\n2,c-a,0.125\n"),
    ],
)
def test_weights_beside_other_columns(write, prefix, content):
    graph, table = write("g.csv", "a,b\nb,c\nc,a\n"), write("f.txt", content)
    assert load(None, str(graph), f"{prefix}{table}", Hints(), {})["function"] == WEIGHTS


def test_a_last_column_without_a_heading_shifts_no_similarity(write):
    graph, table = write("g.csv", "a,b\nb,c\n"), write("f.csv", "a-b,b-c,\n0.5,0.25,0\n0.25,1,1\n")
    with pytest.raises(InputError, match="one column has no heading"):
        load(None, str(graph), str(table), Hints(), {})


def test_an_index_is_no_covered_item(write):
    graph, table = write("g.csv", "a,b\nb,c\n"), write("f.txt", '"1" "a-b" "wool"\n"2" "b-c" "silk"\n')
    with pytest.raises(InputError, match="indexed:"):
        load(None, str(graph), f"coverage:{table}", Hints(), {})
    assert load(None, str(graph), f"indexed:{table}", Hints(), {})["function"]["covers"] == [
        ["wool"],
        ["silk"],
    ]


def test_an_instance_may_name_edges_by_the_ids_of_nodes(write):
    def bases(labels, base):
        nodes = "".join(
            f'<node id="{i}"><data key="label">{label}</data></node>' for i, label in enumerate(labels)
        )
        edges = "".join(f'<edge source="{i}" target="{(i + 1) % 3}"/>' for i in range(3))
        graph = write("g.graphml", f"<graphml><graph>{nodes}{edges}</graph></graphml>")
        instance = write("i.json", json.dumps({"base": base, "comparator": ["2-0", 0]}))
        data = load(str(instance), str(graph), None, Hints(), {})
        return data["base"], data["comparator"]

    assert bases("abc", ["1-2", "2-0"]) == bases("abc", ["b-c", "c-a"]) == ([1, 2], [2, 0])
    with pytest.raises(InputError, match="both the ids and the labels"):
        bases("120", ["1-2", "2-0"])
