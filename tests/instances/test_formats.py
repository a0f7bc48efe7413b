"""Files as other programs print and save them. Each is read as it is meant, or refused with a way out."""

# ruff: noqa: E501  (a sample is easier to read on one line)

import datetime
import gzip
import json
import pickle
import zlib
from itertools import combinations

import openpyxl
import pytest

import verify
from verify.instances.files import load
from verify.instances.reading import Hints
from verify.kernel.errors import InputError

# Three elements and a fourth that is parallel to the first.
BASES = [[0, 1], [0, 2], [1, 2], [1, 3], [2, 3]]
MATRIX = [["1", "0", "1/2"], ["0", "1", "-1"]]
POLYMAKE = {
    "_ns": {"polymake": ["https://polymake.org", "4.9"]},
    "_type": "matroid::Matroid",
    "N_ELEMENTS": 4,
}
OSCAR = {"_ns": {"Oscar": ["https://github.com/oscar-system/Oscar.jl", "1.2.0"]}}


@pytest.fixture
def read(write):
    def reading(content, name="m.txt", **hints):
        prefix, colon, name = name.rpartition(":")
        return load(None, f"{prefix}{colon}{write(name, content)}", None, Hints(**hints), {})

    return reading


@pytest.fixture
def covers(write):
    def reading(content, prefix=""):
        graph = write("g.csv", "a,b\nb,c\nc,a\n")
        return load(None, str(graph), f"{prefix}{write('f.csv', content)}", Hints(), {})["function"]["covers"]

    return reading


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("m.txt", "[frozenset({0, 1}), frozenset({0, 2}), frozenset({1, 2}),\n frozenset({1, 3}), frozenset({2, 3})]"),
        ("m.txt", "sage: sorted(map(sorted, M.bases()))\n[['a', 'b'], ['a', 'c'], ['b', 'c'], ['b', 'd'], ['c', 'd']]\nsage:"),
        ("m.txt", "[frozenset({(0, 1), (0, 2)}), frozenset({(0, 1), (1, 2)}), frozenset({(0, 2), (1, 2)}), frozenset({(0, 2), (1, 3)}), frozenset({(1, 2), (1, 3)})]"),
        ("m.txt", "5-element Vector{Vector{Int64}}:\n [1, 2]\n [1, 3]\n [2, 3]\n [2, 4]\n [3, 4]\n"),
        ("bases:m.txt", "['ab', 'ac', 'bc', 'bd', 'cd']"),
        ("m.txt", "julia> bases(M)\n5-element Vector{Vector{Int64}}:\n [1, 2]\n [1, 3]\n [2, 3]\n [2, 4]\n [3, 4]\n"),
        ("m.txt", "i2 : bases M\n\no2 = {set {0, 1}, set {0, 2}, set {1, 2},\n     ----------\n     set {1, 3}, set {2, 3}}\n\no2 : List\n"),
        ("m.txt", "matroid > print $M->BASES;\n{0 1}\n{0 2}\n{1 2}\n{1 3}\n{2 3}\n"),
        ("m.txt", "polytope > print $M->CIRCUITS;\n{0 3}\n{0 1 2}\n{1 2 3}\n"),
        ("m.txt", "_application matroid\n\nN_ELEMENTS\n4\n\nBASES\n{0 1}\n{0 2}\n{1 2}\n{1 3}\n{2 3}\n"),
        ("m.txt", "matroid > print $M->VECTORS;\n1 0\n0 1\n1 1\n2 0\n"),
        ("m.txt", "VECTORS\n1 0\n0 1\n1 1\n2 0\n"),
        ("m.txt", "bases = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]"),
        ("m.txt", "BASES\n0 1\n0 2\n1 2\n1 3\n2 3\n"),
        ("bases.txt", "0 1\n0 2\n1 2\n1 3\n2 3\n"),
        ("bases:m.csv", "first,second\n0,1\n0,2\n1,2\n1,3\n2,3\n"),
        ("bases:m.json", BASES),
        ("circuits:m.txt", "a d\na b c\nb c d\n"),
        ("m.mat", {**POLYMAKE, "BASES": BASES}),
        ("m.json", {**POLYMAKE, "RANK": 2, "NON_BASES": [[0, 3]]}),
        ("m.mat", {**POLYMAKE, "RANK": 2, "REVLEX_BASIS_ENCODING": "***0**"}),
        ("m.mat", {**POLYMAKE, "VECTORS": [["1", "0"], ["0", "1"], ["1", "1"], ["1/2", "0"]]}),
        ("m.mrdi", {**OSCAR, "_type": "Matroid", "data": {"matroid": {**POLYMAKE, "BASES": BASES}, "groundset": list("1234")}}),
        (
            "m.mat",
            '<?xml version="1.0"?><object type="matroid::Matroid"><property name="N_ELEMENTS" value="4"/>'
            '<property name="BASES"><m><v>0 1</v><v>0 2</v><v>1 2</v><v>1 3</v><v>2 3</v></m></property></object>',
        ),
    ],
)  # fmt: skip
def test_lists_of_bases(read, name, content):
    assert sorted(verify.Matroid(read(content, name)["matroid"]).bases()) == BASES


@pytest.mark.parametrize("inner", ["[{}]", "({})", "{{{}}}", "set {{{}}}", "Set([{}])"])
def test_bases_of_rank_three_need_no_heading(read, inner):
    bases = [list(base) for base in combinations(range(5), 3)]
    text = "[" + ", ".join(inner.format(", ".join(map(str, base))) for base in bases) + "]"
    assert read(text)["matroid"] == {"type": "bases", "n": 5, "bases": bases}


def test_loops_of_a_list_of_bases(read):
    assert read("BASES\n{0 2}\n{0 3}\n{2 3}\n")["labels"] == list("0123")
    assert read("# elements: c b a z\nbases = [[a, b], [b, c], [a, c]]")["labels"] == list("cbaz")


@pytest.mark.parametrize(
    "content",
    [
        "sage: M.representation()\n[  1   0 1/2]\n[  0   1  -1]\n",
        "[  1|  0 1/2]\n[---+-------]\n[  0|  1  -1]\n",
        "A = matrix(QQ, [[1, 0, 1/2], [0, 1, -1]])",
        "[1   0   1//2]\n[0   1     -1]\n",
        "2×3 Matrix{Rational{Int64}}:\n 1  0  1//2\n 0  1   -1\n",
        "[1 0 1//2; 0 1 -1]",
        "[1 0 1//2\n 0 1 -1]",
        "A =\n\n 1 0 0.5\n 0 1 -1\n",
        "i1 : A\n\no1 = | 1 0 1/2 |\n     | 0 1 -1  |\n\n              2       3\no1 : Matrix QQ  <-- QQ\n",
        "matrix {{1, 0, 1/2}, {0, 1, -1}}",
        "{{1, 0, 1/2}, {0, 1, -1}}",
        "     [,1] [,2] [,3]\n[1,]    1    0  0.5\n[2,]    0    1 -1.0\n",
        '"V1" "V2" "V3"\n"1" 1 0 0.5\n"2" 0 1 -1\n',
        '"";"V1";"V2";"V3"\n"1";1;0;0,5\n"2";0;1;-1\n',
        "index,a,b,c\n0,1,0,0.5\n1,0,1,-1\n",
        "| a | b | c |\n|---|---|---|\n| 1 | 0 | 1/2 |\n| 0 | 1 | -1 |\n",
        json.dumps({**OSCAR, "_type": {"name": "MatElem", "params": "m"}, "data": [["1", "0", "1//2"], ["0", "1", "-1"]], "_refs": {"m": {"_type": {"name": "MatSpace", "params": {"_type": "QQField"}}}}}),
    ],
)  # fmt: skip
def test_matrices(read, content):
    assert read(content, field="Q")["matroid"] == {"type": "linear", "field": "Q", "matrix": MATRIX}


YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key for="node" id="d6" yfiles.type="nodegraphics"/><graph>{}
<edge source="n0" target="n1"/><edge source="n1" target="n2"/><edge source="n2" target="n0"/></graph></graphml>"""
YED_NODE = (
    '<node id="n{}"><data key="d6"><y:ShapeNode><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode></data></node>'
)


def yed(labels):
    return YED.format("".join(YED_NODE.format(*node) for node in enumerate(labels)))


@pytest.mark.parametrize(
    "content",
    [
        yed("abc"),
        YED.format(
            "".join(f'<node id="n{n}"><data key="label">{c}</data></node>' for n, c in enumerate("abc"))
        ),
        'Creator "igraph"\nVersion 1\ngraph\n[\n directed 0\n'
        + "".join(f'node [ id {n} name "{c}" ]\n' for n, c in enumerate("abc"))
        + "edge [ source 0 target 1 ] edge [ source 1 target 2 ] edge [ source 2 target 0 ] ]",
        '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n1 2 1\n*Edges\n2 3\n*Edgeslist\n3 1\n',
        "[('a', 'b', None), ('b', 'c', None), ('c', 'a', None)]",
        "EdgeView([('a', 'b'), ('b', 'c'), ('c', 'a')])",
        "'a','b'\n'b','c'\n'c','a'\n",
        "```text\n\x1b[32ma\x1b[0m b\nb c\nc a\n```\n",
        "a -- b\nb -- c\nc -- a\n",
        "a,b,{'w': 1, 'k': 2}\nb,c,{}\nc,a,{'w': 3}\n",
        '"","V1","V2"\n"1","a","b"\n"2","b","c"\n"3","c","a"\n',
        '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "c" "a"\n',
        "Source,Target,Label,Start,End\na,b,road,1,2\nb,c,road,1,2\nc,a,,1,2\n",
        "% sym positive\n% 3 3 3\na b 2 1700000000\nb c 1 1700000001\nc a 1 1700000002\n",
    ],
)
def test_graphs(read, content):
    triangle = {"type": "graphic", "edges": [["a", "b"], ["b", "c"], ["c", "a"]]}
    assert read(content) == {"matroid": triangle, "labels": ["a-b", "b-c", "c-a"]}


def test_nodes_with_one_label_stay_apart_and_ids_still_join(read, write):
    assert read(yed("aab"))["labels"] == ["n0-n1", "n1-n2", "n2-n0"]
    table = write("f.csv", "n2-n0,0.5\nn0-n1,0.25\nn1-n2,0\n")
    loaded = load(None, str(write("g.graphml", yed("abc"))), str(table), Hints(), {})
    assert loaded["function"]["weights"] == ["1/4", "0", "1/2"]


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("(0, 0)\t(0, 1)\n(0, 1)\t(1, 1)\n", ["(0, 0)-(0, 1)", "(0, 1)-(1, 1)"]),
        ('"(0, 0)","(0, 1)"\n"(0, 1)","(1, 1)"\n', ["(0, 0)-(0, 1)", "(0, 1)-(1, 1)"]),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", ["0_0-0_1", "0_1-1_1"]),
        ("#python,#java\n#java,#c\n", ["#python-#java", "#java-#c"]),
        ('EU,"NA"\n"NA",SA\n', ["EU-NA", "NA-SA"]),
        ("O'Neil,Lee (Jr)\nLee (Jr),'s-Gravesande\n", ["O'Neil-Lee (Jr)", "Lee (Jr)-'s-Gravesande"]),
    ],
)
def test_odd_names_that_are_meant(read, content, labels):
    assert read(content)["labels"] == labels


@pytest.mark.parametrize(
    ("content", "field", "message"),
    [
        ("{0 1}\n{0 2}\n{1 2}\n", None, "bases of a matroid or the edges of a graph; put bases:"),
        ("{set {1, 2}, set {2, 3}}", None, "bases:"),
        ("[[0, 1], [0, 2], [1, 2]]", None, "bases:, circuits:, edges: or matrix:"),
        ("(0, 1, 5)\n(0, 2, 5)\n(1, 2, 5)\n", None, "edges:"),
        ("[[1, 0, 1], [0, 1, 1]]", None, "--field"),
        ("[1 0]\n[0 1]\n", None, "printed matrix, and a matrix needs its field"),
        ("1001101\n0101011\n", None, "needs its field"),
        ("# the bases\n0 1\n0 2\n", None, "list of sets"),
        ("sage: list(M.nonbases())\n[frozenset({0, 1, 2})]", None, "no list of bases"),
        ("COCIRCUITS\n{0 1 2}\n", None, "no list of bases"),
        ("{0 3}\n{0 1 2}\n", None, "circuits:"),
        ("BASES\n{0 1}\n{2 3}\n", None, "read as a list of bases: not a matroid"),
        ("SetSystem of 28 sets over 7 elements", None, r"list\(M.bases\(\)\)"),
        ("3-element Vector{Vector{Int64}}:\n [1, 2, 3]\n [1, 2, 4]\n", None, "counts 3 rows"),
        ("28-element Vector{Vector{Int64}}:\n [1, 2, 3]\n ⋮\n [1, 2, 4]\n", None, "cut short"),
        ("[(0, 1), (1, 2)] and so on", None, "line 1"),
        ("[(0, 1), (1, 2)", None, "never closed"),
        ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", None, "two edges, or one"),
        ("a,b\nb,c)\n", None, "half a pair"),
        ("a,b\nb,NA\n", None, "missing value"),
        ("1,2\n2,3 # new\n", None, "comment"),
        ("1 #\n# 2\n", None, "comment"),
        ("1: 2\n2: 3\n", None, "separator"),
        ("a-b,0.5\nb-c,0.25\n", None, "edges:"),
        ("element,block\n0,0\n1,0\n", None, "edges:"),
        ("<0,1>\n<0,2>\n", None, "'1>'"),
        ("rank 2\n0 1\n0 2\n", None, "--header"),
        ("user,item\n1,1\n1,2\n2,1\n", None, "bipartite"),
        ("1-2\n2-3\n", None, "two ends"),
        ("1,0;0,1\n", "Q", "one row or several"),
        ("3 2\n1 0\n0 1\n1 1\n", "Q", "line of sizes"),
        ('"10","20"\n1,0\n0,1\n', "Q", "--header"),
        ("[(1, 0), (0, 1), (1, 1)]", "Q", "rows, columns or edges"),
        ("a,b; b,c\n", None, "edges:"),
        ("row,0,1,2\np,1,0,1\nq,0,1,1\n", "Q", "--header"),
        ("a b\nb,c\nc,a\nc,d\n", None, "another separator"),
        ("0,1.0\n1,2.0\n", None, "same name"),
        ("3 3\n1 2\n2 3\n1 3\n", None, "numbers of vertices and edges.*--header"),
        ("0,1\na,b\nb,c\n", None, "column numbers of pandas.*--header"),
        ("source,target\nsource,a\na,sink\n", None, "--header"),
        ("p edge 3 2\ne 1 2\ne 2 3\n", None, "DIMACS"),
        ("1 a\n2 b\n#\n1 2\n", None, "TGF"),
        ("Bw\n", None, "graph6, put edges:"),
        (">>graph6<<Bw\nBw\n", None, "2 graphs"),
        ("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]", None, "not valid GML"),
        ("*Vertices 2\n*Edges\n1 3\n", None, "Pajek: an edge ends at 3"),
        (yed("ab"), None, "'n2', which is no declared node"),
        ("<graphml><graph/><graph/></graphml>", None, "2 graphs"),
        ("% asym dynamic\n1 2 1 5\n1 2 -1 6\n", None, "removes edges"),
        ("Malmö,Lund\n".encode() + "Lund,Malmö\n".encode("cp1252"), None, "--encoding"),
        (zlib.compress(pickle.dumps([1])), None, "Sage .sobj"),
        (gzip.compress(b"a b\n", mtime=0), None, "compressed"),
        ("source,target\n1,2\n2,3\n", "Q", "header of an edge list"),
        ("0,1,2\n1,0,1\n0,1,1\n", "Q", "--header or --no-header"),
        ("1 2 3\n1 0 1\n0 1 1\n", "2", "--header or --no-header"),
        ("0,1,0\n1,0,1\n2,1,1\n", "Q", "index of pandas.*matrix:"),
        ("100 110\n010 101\n", "2", "one entry of the matrix or several"),
        ("NA,1,0\nNA,0,1\n", "Q", "missing value"),
        ("[[1. 0.33333333]\n [3. 1.]]", "Q", "rounded"),
        ("[    1     0 a + 1]\n[    0     1     a]", "2", "must be numbers"),
        ("matrix(GF(2), [[1, 0], [0, 1]])", "Q", "over GF"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n", "Q", "1 entries"),
        ("%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0\n", "Q", "Matrix Market"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", None, "--field.*edges:"),
    ],
)
def test_what_could_be_another_matroid_is_refused(read, content, field, message):
    with pytest.raises(InputError, match=message):
        read(content, field=field)


@pytest.mark.parametrize(
    "content",
    [
        "edge,wool,silk,wine\na-b,✓,✓,\nb-c,,✓,✓\nc-a,✓,,\n",
        "edge,wool,silk,wine\na-b,X,x,-\nb-c,-,x,x\nc-a,x,-,-\n",
        "edge,wool,silk,wine\na-b,Yes,Yes,No\nb-c,No,Yes,Yes\nc-a,Yes,No,No\n",
        "edge,wool,silk,wine\na-b,1,1,\nb-c,,1,1\nc-a,1,,\n",
        '"","wool","silk","wine"\n"a-b",TRUE,TRUE,FALSE\n"b-c",FALSE,TRUE,TRUE\n"c-a",TRUE,FALSE,FALSE\n',
        "good,a-b,b-c,c-a\nwool,x,,x\nsilk,x,x,\nwine,,x,\n",
        "edge,goods\na-b,wool; silk\nb-c,silk; wine\nc-a,wool\n".replace(",", "\t"),
        "edge,items\na-b,wool; silk\nb-c,silk; wine\nc-a,wool\n",
        "edge,items\na-b,wool|silk\nb-c,silk|wine\nc-a,wool\n",
        "edge,goods\na-b,\"['wool', 'silk']\"\nb-c,\"{'silk', 'wine'}\"\nc-a,\"('wool',)\"\n",
        '"edge","V1","V2"\n"a-b","wool","silk"\n"b-c","silk","wine"\n"c-a","wool",NA\n',
        "a-b 'wool' 'silk'\nb-c 'silk' 'wine'\nc-a 'wool'\n",
    ],
)
def test_coverage(covers, content):
    assert covers(content) == [["silk", "wool"], ["silk", "wine"], ["wool"]]


def test_items_that_only_look_like_ticks_or_lists(covers):
    assert covers("a-b,x,y\nb-c,y\nc-a,x\n") == [["x", "y"], ["y"], ["x"]]
    assert covers('e,item\na-b,"Lyon, FR"\na-b,"Nice, FR"\nb-c,\nc-a,red wine\n')[0] == [
        "Lyon, FR",
        "Nice, FR",
    ]
    assert covers("e,p,q\na-b,1,0\nb-c,1,1\nc-a,0,0\n", "coverage:") == [["p"], ["p", "q"], []]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a-b,x,x,\nb-c,,x,x\nc-a,x,,\n", "tick"),
        ("e,p,q\na-b,o,\nb-c,,o\nc-a,o,\n", "tick"),
        ("e,p,q\na-b,✓,x\nb-c,x,✓\nc-a,✓,✓\n", "yes or no"),
        ("e,p,q\na-b,x,maybe\nb-c,x,x\nc-a,,x\n", "tick"),
        ("e,p,q,note\na-b,x,,old\nb-c,,x,new\nc-a,x,,\n", "tick"),
        ("client,a-b,b-c,c-a\np,0.5,0,0\nq,0,1,0\nTotal,0.5,1,0\n", "may sum up"),
        ("e,p,q\na-b,hit,miss\nb-c,miss,hit\nc-a,hit,miss\n", "tick"),
        ("e,item,has\na-b,p,TRUE\na-b,q,FALSE\nb-c,q,TRUE\nc-a,p,TRUE\n", "which items count"),
        ("e,share\na-b,0,1\nb-c,0,1\nc-a,0,1\n", "decimal commas"),
        ("e,share\na-b,½\nb-c,¼\nc-a,¼\n", "not a number"),
        ("a-b,yes\nb-c,no\nc-a,no\n", "tick"),
        ("a-b,b-c,c-a\n0.5,0.25,0\n", "modular: or facility:"),
        ("e,p,q\na-b,x,NA\nb-c,NA,x\nc-a,x,NA\n", "missing value"),
        ("e,p,q\na-b,x,\nb-c,x,\nc-a,,\n", "no element covers"),
        ("e,item\na-b,wool\nb-c,N/A\nc-a,silk\n", "missing value"),
        ("e,weight\na-b,high\nb-c,low\nc-a,low\n", "not a number"),
        ("e,goods\na-b,wool silk\nb-c,silk wine\nc-a,wool\n", "one item or several"),
        ("a-b,{wool, silk}\nb-c,{silk}\nc-a,{}\n", "brackets"),
        ("a-bb,wool\na-b,silk\nb-c,wool\nc-a,silk\n", "no element 'a-bb'"),
    ],
)
def test_what_could_be_another_function_is_refused(covers, content, message):
    with pytest.raises(InputError, match=message):
        covers(content)


@pytest.mark.parametrize(
    "text",
    [
        "Source,Target,Id,Weight\n1,2,0,0.5\n2,0,1,0.25\n0,1,2,0\n",
        "from,to,weight\na,b,0.5\nb,c,0.25\nc,a,0\n",
    ],
)
def test_a_weighted_edge_list_is_its_own_function(write, text):
    path = str(write("g.csv", text))
    assert load(None, path, path, Hints(), {})["function"]["weights"] == ["1/2", "1/4", "0"]


def test_weights_in_one_row(write):
    for prefix, text in (("", "e,1,0\nweight,0.25,0.5\n"), ("shares:", "e,1,0\nkm,1,2\n")):
        weights = load(None, "U(1,2)", f"{prefix}{write('f.csv', text)}", Hints(), {})["function"]["weights"]
        assert weights == (["2/3", "1/3"] if prefix else ["1/2", "1/4"])


def test_a_function_in_another_order_is_refused(write):
    function = write("f.json", {"labels": ["b-c", "a-b"], "function": {"type": "modular", "weights": [1, 0]}})
    with pytest.raises(InputError, match="another order"):
        load(None, str(write("g.txt", "a b\nb c\n")), str(function), Hints(), {})


def test_the_sheets_of_a_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "b.xlsx"
    sheets = {
        "Edges": [["Our roads"], [], [None, "from", "to"], [None, 1, 2], [None, 2, 3.0]],
        "Weights": [["1-2", 0.1 + 0.2], ["2-3", "1/3"]],
        "Dates": [[datetime.date(2024, 1, 2), 0.5]],
        "Sums": [["1-2", "=1/4"], ["2-3", 0.5]],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    assert load(None, f"{path}#Edges", f"{path}#Weights", Hints(), {})["function"]["weights"] == [
        "3/10",
        "1/3",
    ]
    for sheet, message in (("", "as #Edges"), ("#Dates", "A1 is a date"), ("#Sums", "B1: the formula")):
        with pytest.raises(InputError, match=message):
            load(None, f"{path}#Edges", f"{path}{sheet}", Hints(), {})
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(InputError, match="not a valid"):
        load(None, str(path), None, Hints(), {})
