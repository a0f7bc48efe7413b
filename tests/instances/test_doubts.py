"""What a file says beside its data is heeded, and a reading that is in doubt comes with a warning."""

# ruff: noqa: E501  (a sample is easier to read on one line)

import io
import json

import networkx
import pytest
import scipy.io
import scipy.sparse

from verify.instances.files import load_and_tell
from verify.instances.reading import Hints
from verify.kernel.errors import InputError

TWO_BASES = "[frozenset({0, 1, 2}), frozenset({0, 1, 3})]"
FIVE = "Matroid of rank 3 on 5 elements with 2 bases"
ROWS = "1 1 0\n1 0 1\n0 1 1\n"
RING = "*Vertices 3\n*Edges\n1 2\n2 3\n3 1\n"


@pytest.fixture
def read(write):
    def reading(content, prefix="", **hints):
        instance, lines = load_and_tell(None, f"{prefix}{write('m.txt', content)}", None, Hints(**hints), {})
        return instance, "\n".join(lines[1:])

    return reading


@pytest.mark.parametrize(
    ("content", "options", "n", "rank", "warning"),
    [
        (f"# field: 2\n{ROWS}", {"field": "Q"}, 3, 3, "says 'field: 2', another field than Q"),
        (f"# field: 2\n# field: 3\n{ROWS}", {}, 3, 2, "another field than GF(2)"),
        (f"# over GF(2)\n{ROWS}", {"field": "3"}, 3, 3, "another field than GF(3)"),
        ("# field: Q\n[[1, 1], [1, -1]]", {"field": "2"}, 2, 1, "another field"),
        ("sage: A = matrix(GF(2), L)\nsage: A\n[1 1]\n[0 1]", {"field": "Q"}, 2, 2, "another field"),
        ("%%MatrixMarket matrix array integer general\n% field: 2\n1 1\n2\n", {"field": "Q"}, 1, 1, "another field"),
        ('{"type": "linear", "field": 2, "matrix": [[1, 1], [1, -1]]}', {"field": "Q"}, 2, 1, "--field 'Q' is not used"),
        (RING, {"field": "2"}, 3, 2, "--field '2' is not used"),
        ("4 2 0****0", {"rank": 3}, 4, 2, "--rank 3 is not used"),
        ("# Nodes: 3 Edges: 3\n0 1\n1 2\n", {}, 2, 2, "Edges: 3', and what is read has 2"),
        ("N_ELEMENTS\n3\n\nRANK\n1\n\nBASES\n{0 1}\n", {}, 3, 2, "has rank 2"),
        (f"# {FIVE}\n{TWO_BASES}", {}, 4, 3, "5 elements"),
        (f"sage: M\n{FIVE}\nsage: list(M.delete(4).bases())\n{TWO_BASES}", {}, 4, 3, "5 elements"),
        (f"sage: M\n{FIVE}\nsage: M = M.delete(4)\nsage: list(M.bases())\n{TWO_BASES}", {}, 4, 3, "5 elements"),
        ("# saved in May\n% bip\n1 1\n1 2\n", {}, 2, 1, "% bip counts only"),
        ('"% bip unweighted"\n"1"\t"1"\n"1"\t"2"\n', {}, 2, 2, None),
        (f"{FIVE}\n{TWO_BASES}".replace(" ", "\xa0"), {}, 5, 3, None),
        (",0,1,2\n0,1,1,5\n", {"field": "Q"}, 3, 1, "lacks its first entry"),
        ("0 1\n1 0\n", {}, 2, 1, "adjacency matrix"),
        ("0 1 5\n1 0 7\n1 2 0\n", {"prefix": "edges:"}, 3, 2, "adjacency matrix"),
        ("[(0, 1, 1), (1, 0, 1), (1, 1, 0)]", {"prefix": "edges:"}, 3, 1, "adjacency matrix"),
        (f"# field: GF(2)\n{ROWS}", {"field": "2"}, 3, 2, None),
        (f"# field: biology\n{ROWS}", {"field": "Q"}, 3, 3, None),
        ("4 2 0****0", {"rank": 2}, 4, 2, None),
        ("0 1 1\n1 2 1\n2 0 1\n", {"prefix": "edges:"}, 3, 2, None),
        ("source,target,weight\n0,1,1\n1,0,1\n1,1,0\n", {}, 3, 1, None),
    ],
)  # fmt: skip
def test_a_reading_in_doubt_is_kept_with_a_warning(read, content, options, n, rank, warning):
    instance, warnings = read(content, **options)
    assert (instance.matroid.n, instance.matroid.k) == (n, rank)
    assert warning in warnings if warning else not warnings


@pytest.mark.parametrize(
    "content",
    [
        "0 2 3\n2 0 5\n3 5 0\n",
        "0,1,0\n0,0,1\n1,0,0\n",
        "0.000e+00 1.000e+00 0.000e+00\n0.000e+00 0.000e+00 1.000e+00\n1.000e+00 0.000e+00 0.000e+00\n",
        ",0,1,2\n0,0,1,1\n1,1,0,1\n2,1,1,0\n",
        '"V1","V2","V3"\n0,1,1\n1,0,1\n1,1,0\n',
        "[[0, 1, 1], [1, 0, 1], [1, 1, 0]]",
        "array([[0., 1., 1.],\n [1., 0., 1.],\n [1., 1., 0.]])",
        "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
    ],
)
def test_an_adjacency_matrix_is_no_list_of_edges(read, content):
    with pytest.raises(InputError, match="adjacency matrix"):
        read(content, "edges:")


@pytest.mark.parametrize(
    ("content", "labels", "rank"),
    [
        (f"{FIVE}\n{TWO_BASES}", "01234", 3),
        (f"sage: M = Matroid(bases=B); M\n{FIVE}\nsage: sorted(map(sorted, M.bases()))\n[[1, 2, 3], [1, 2, 5]]", "12345", 3),
        ("sage: M\nBinary matroid of rank 3 on 4 elements, type (1, 0)\nsage: list(M.circuits())\n[frozenset({0, 1, 2})]", "0123", 3),
        ("sage: M.bases()\nSetSystem of 2 sets over 5 elements\nsage: list(M.bases())\n" + TWO_BASES, "01234", 3),
        ("sage: M\nU(1, 2): Matroid of rank 1 on 2 elements with circuit-closures\n{1: {{0, 1}}}\nsage: list(M.bases())\n[frozenset({0}), frozenset({1})]", "01", 1),
        ("julia> M = matroid_from_bases(B, 3)\nMatroid of rank 1 on 3 elements\n\njulia> bases(M)\n2-element Vector{Vector{Int64}}:\n [1]\n [2]\n", "123", 1),
        ('i1 : M = matroid G\n\no1 = a "matroid" of rank 1 on 3 elements\n\no1 : Matroid\n\ni2 : bases M\n\no2 = {set {0}, set {1}}\n\no2 : List\n', "012", 1),
        ("sage: M.is_valid()\nTrue\nsage: list(M.bases())\n" + TWO_BASES, "0123", 3),
        ("sage: B = [[0, 1, 2],\n....: [0, 1, 3]]\nsage:", "0123", 3),
        ("julia> circuits = [[1, 2, 3]];", "123", 2),
        ("i1 : B = {{0,1,2},{0,1,3}}\n\no1 = {{0, 1, 2}, {0, 1, 3}}\n\no1 : List\n", "0123", 3),
        ("sage: A = matrix(GF(2), [[1, 1, 0], [1, 0, 1], [0, 1, 1]])", "", 2),
    ],
)  # fmt: skip
def test_a_session_gives_the_matroid_that_it_describes(read, content, labels, rank):
    instance, warnings = read(content)
    assert ("".join(instance.names.labels), instance.matroid.k, warnings) == (labels, rank, "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"{FIVE}\n[frozenset({{'a', 'b', 'c'}}), frozenset({{'a', 'b', 'd'}})]", "says 5 elements.*# elements:"),
        (f"{FIVE}\n[frozenset({{1, 2, 3}}), frozenset({{1, 2, 4}})]", "says 5 elements.*# elements:"),
        (f"{FIVE}\n[frozenset({{0, 1, 2}})]", "says 2 bases, and lists 1"),
        (f"sage: list(M.bases())\n{TWO_BASES}\nsage: B = [[0, 1, 2]]", "second command"),
        ("i1 : C = {{0,1,2}};", "put bases:, circuits:"),
        (RING + "*Network other\n" + RING, "second network"),
        (RING + "*Partition p\n*Vertices 3\n1\n1\n2\n*Edges\n1 2\n", "follow no network"),
        ("1 2\n" + RING, "before any section"),
        ("*Vertices 5 2\n*Matrix\n1 1 0\n", "1 rows, and not 2"),
        ("%%MatrixMarket matrix coordinate integer symmetric\n% field: Q\n2 2 2\n2 1 1\n1 2 1\n", "entry already"),
        ("%%MatrixMarket matrix coordinate pattern general\n% field: 2\n1 2 2\n1 1\n1 1\n", "entry already"),
        ("a,b\nb,#SPILL!\n", "missing value"),
        ("a;b\nb;#BEZUG!\n", "missing value"),
        ('{"nodes": [{"id": NaN}], "links": []}', "node-link JSON, id"),
    ],
)  # fmt: skip
def test_what_stays_open_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "content",
    [
        "A ring of three\n" + RING,
        "*Partition kinds\n*Vertices 3\n1\n1\n2\n*Network ring\n" + RING,
        "*Vector size\n*Vertices 3\n0.5\n1\n2\n" + RING + "*Cluster c\n1\n*Permutation p\n*Vertices 3\n3\n1\n2\n",
        "*Vertices 3\n*Matrix :1\n0 1 0.0e+00\n1 0 0\n0 0 0\n*Matrix :2\n0 0 0\n0 0 1\n1 0 0\n",
        "graph [ node [ id 1 x -Inf ] node [ id 2 x NaN nan 1 ] node [ id 3 x +INF ] # 5\" wide\n edge [ source 1 target 2 note \"\né\n\nedge [\" ] edge [ source 2 target 3 ] edge [ source 3 target 1 ] ]",
        json.dumps(networkx.node_link_data(networkx.DiGraph([(1, 2, {"w": float("inf")}), (2, 3, {"w": float("nan")}), (3, 1, {"rank": 7})]), edges="links"), indent=1),
        "source,target\n1,2_x000D_\n2,3_x000D_\n3,1\n",
    ],
)  # fmt: skip
def test_what_stands_around_a_triangle_is_left_out(read, content):
    instance, warnings = read(content)
    assert (instance.data["labels"], warnings) == (["1-2", "2-3", "3-1"], "")


def test_an_infinite_weight_is_a_weight(read):
    assert read("a b 1.5\nb c inf\nc a nan\n")[0].data["labels"] == ["a-b", "b-c", "c-a"]


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_repeated_entries_are_summed_as_scipy_sums_them(read, symmetry):
    places = ([0, 0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 0, 1, 1, 1, 1])
    saved = io.BytesIO()
    scipy.io.mmwrite(saved, scipy.sparse.coo_array(([1, 2, 3, 4, 3, 4, 5, -5], places)), symmetry=symmetry)
    summed = scipy.io.mmread(io.BytesIO(saved.getvalue())).toarray().astype(str).tolist()
    assert (
        read(saved.getvalue(), field="Q")[0].data["matroid"]["matrix"] == summed == [["3", "7"], ["7", "0"]]
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("A-B,0.5\nB-C,0.25\n", "'A-B' and the element 'a-b' differ in case"),
        ("client,a-b,B-c\nnorth,0.5,1\n", "'B-c' and the element 'b-c' differ in case"),
        ("client,a-b,c-b\nnorth,0.5,1\n", "'c-b' and the element 'b-c' differ in the order"),
        ("0.5,1\n0.25,0\n0,1\n", "the matrix needs labels"),
        ("0.5,1,0\n0.25,0,1\n", "the matrix needs labels"),
    ],
)
def test_a_table_that_joins_no_element_is_told_why(write, content, message):
    with pytest.raises(InputError, match=message):
        load_and_tell(None, str(write("g.csv", "a,b\nb,c\n")), str(write("f.csv", content)), Hints(), {})


def test_labels_that_may_be_similarities_get_a_warning(write):
    instance, lines = load_and_tell(
        None, "U(1,2)", "facility:" + str(write("f.csv", "1,0.5\n0,1\n")), Hints(), {}
    )
    assert instance.data["function"]["similarities"] == [["1", "1/2"]] and "needs labels" in lines[-1]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("i.json", '{"matroid": "U(1,2)", "labels": ["表示", "ソフト"]}'),
        ("i.toml", 'matroid = "U(1,2)"\nlabels = ["表示", "ソフト"]\n'),
    ],
)
def test_a_refusal_after_a_guessed_encoding_points_to_the_option(write, name, content):
    path = str(write(name, content.encode("shift-jis")))
    for files in ((path, None, None), (None, path, None), (None, "U(1,2)", path)):
        with pytest.raises(InputError, match="--encoding"):
            load_and_tell(*files, Hints(), {})
    assert load_and_tell(path, None, None, Hints(encoding="shift-jis"), {})[0].data["labels"] == [
        "表示",
        "ソフト",
    ]
