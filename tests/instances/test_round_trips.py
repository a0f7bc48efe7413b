"""Random objects, written by the real libraries, come back as themselves or not at all.

With the options that settle it, a file must be read. With none, it may be refused too.
"""

import json
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import sympy

from tests.support import all_subsets, mask, members, small_matroids
from verify.instances.files import load
from verify.instances.reading import Hints
from verify.kernel.errors import InputError
from verify.kernel.objects.instance import Instance

ROUNDS = 16
PEOPLE = ["Åsa", "Bo", "Zoë", "Li", "Eve", "Ian"]
NAMES = [list(range(6)), list(range(1, 7)), list("abcdef"), PEOPLE]


def printed(show):
    return lambda thing, path: path.write_text(show(thing), encoding="utf-8")


def readings(path, prefix="", field=None, header=None):
    """The file with all that settles it, then with as little as a user might give."""
    yield load(None, f"{prefix}{path}", None, Hints(field, None, header), {})
    for hints in {Hints(field), Hints()}:
        try:
            yield load(None, str(path), None, hints, {})
        except InputError as error:
            assert path.name in str(error)


def frame(graph):
    return nx.to_pandas_edgelist(graph)


GRAPH_WRITERS = {
    "g.edgelist": nx.write_edgelist,
    "plain.txt": lambda g, path: nx.write_edgelist(g, path, data=False),
    "commas.csv": lambda g, path: nx.write_edgelist(g, path, delimiter=","),
    "weighted.txt": nx.write_weighted_edgelist,
    "g.graphml": nx.write_graphml,
    "g.gml": nx.write_gml,
    "g.gexf": nx.write_gexf,
    "g.net": nx.write_pajek,
    "g.json": printed(lambda g: json.dumps(nx.node_link_data(g, edges="links"))),
    "tuples.txt": printed(lambda g: str(list(g.edges()))),
    "data.txt": printed(lambda g: str(g.edges(data=True))),
    "index.csv": lambda g, path: frame(g).to_csv(path),
    "frame.tsv": lambda g, path: frame(g).to_csv(path, sep="\t", index=False),
    "unnamed.csv": lambda g, path: pd.DataFrame(list(g.edges())).to_csv(path),
    "windows.csv": lambda g, path: frame(g).to_csv(path, sep=";", decimal=",", encoding="cp1252"),
    "frame.txt": printed(lambda g: frame(g).to_string()),
    "g.xlsx": lambda g, path: frame(g).to_excel(path),
}


def random_graph(rng, names, kind=nx.MultiGraph):
    graph = kind()
    for _ in range(rng.randint(2, 9)):
        ends = rng.sample(names, 2) if not graph or rng.random() < 0.9 else [names[0]] * 2
        graph.add_edge(*ends, weight=rng.choice([1, 2, 0.5]))
    return graph


def pairs(edges):
    return sorted(sorted(map(str, edge)) for edge in edges)


@pytest.mark.filterwarnings("ignore:Edge attribute")
@pytest.mark.parametrize("name", GRAPH_WRITERS)
def test_graphs(tmp_path, name):
    rng, path = random.Random(name), tmp_path / name
    for _ in range(ROUNDS):
        graph = random_graph(rng, rng.choice(NAMES))
        GRAPH_WRITERS[name](graph, path)
        header = False if name in ("g.edgelist", "plain.txt", "commas.csv", "weighted.txt") else None
        for read in readings(path, "edges:", header=header):
            assert pairs(read["matroid"]["edges"]) == pairs(graph.edges()), path.read_bytes()


@pytest.mark.parametrize("name", ["g.g6", "g.s6", "bare.txt", "g.mtx"])
def test_graphs_whose_vertices_are_numbered(tmp_path, name):
    rng, path = random.Random(name), tmp_path / name
    for _ in range(ROUNDS):
        graph = nx.gnm_random_graph(rng.randint(3, 8), rng.randint(1, 9), seed=rng)
        if name == "g.mtx":
            scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph))
            graph = nx.convert_node_labels_to_integers(graph, 1)
        else:
            (nx.write_sparse6 if name == "g.s6" else nx.write_graph6)(graph, path, header=name != "bare.txt")
        for read in readings(path, "edges:"):
            assert pairs(read["matroid"]["edges"]) == pairs(graph.edges())


def lettered(A):
    return pd.DataFrame(A, columns=list("abcdefgh")[: A.shape[1]])


def exact(A):
    return sympy.Matrix(A.tolist()).applyfunc(sympy.Rational)


# Each writer, and whether it writes a header.
MATRIX_WRITERS = {
    "savetxt.txt": (lambda A, path: np.savetxt(path, A), False),
    "savetxt.csv": (lambda A, path: np.savetxt(path, A, fmt="%g", delimiter=","), False),
    "str.txt": (printed(str), None),
    "repr.txt": (printed(repr), None),
    "scalars.txt": (printed(lambda A: str([list(row) for row in A])), None),
    "list.json": (printed(lambda A: json.dumps(A.tolist())), None),
    "sympy.txt": (printed(lambda A: str(exact(A))), None),
    "pretty.txt": (printed(lambda A: sympy.pretty(exact(A), use_unicode=True)), None),
    "ascii.txt": (printed(lambda A: sympy.pretty(exact(A), use_unicode=False)), None),
    "octave.txt": (printed(lambda A: sympy.octave_code(exact(A))), None),
    "mathematica.txt": (printed(lambda A: sympy.mathematica_code(exact(A))), None),
    "dense.mtx": (lambda A, path: scipy.io.mmwrite(path, A), None),
    "sparse.mtx": (lambda A, path: scipy.io.mmwrite(path, scipy.sparse.coo_array(A)), None),
    "frame.csv": (lambda A, path: pd.DataFrame(A).to_csv(path), None),
    "numbers.csv": (lambda A, path: pd.DataFrame(A).to_csv(path, index=False), True),
    "letters.csv": (lambda A, path: lettered(A).to_csv(path, sep=";", decimal=","), None),
    "frame.txt": (printed(lambda A: pd.DataFrame(A).to_string()), None),
    "frame.xlsx": (lambda A, path: lettered(A).to_excel(path), None),
    "numbers.xlsx": (lambda A, path: pd.DataFrame(A).to_excel(path, index=False), True),
}


@pytest.mark.parametrize("name", MATRIX_WRITERS)
def test_matrices(tmp_path, name):
    rng, path, (writer, header) = random.Random(name), tmp_path / name, MATRIX_WRITERS[name]
    for _ in range(ROUNDS):
        field, values = rng.choice(
            [("2", [0, 1]), ("3", [0, 1, 2]), ("Q", [0, 1, -1, 12]), ("Q", [0, 1, 0.5])]
        )
        width = rng.randint(3, 6)
        A = np.array([rng.choices(values, k=width) for _ in range(rng.randint(2, 4))])
        A = np.triu(A) + np.triu(A, 1).T if len(A) == width else A
        A[0, 0] = 1
        writer(A, path)
        for read in readings(path, "matrix:", field, header):
            found = [[Fraction(entry) for entry in row] for row in read["matroid"]["matrix"]]
            assert found == A.tolist(), path.read_bytes()


BASE_WRITERS = {
    "sage.txt": printed(lambda bases: str(list(map(frozenset, bases)))),
    "sets.txt": printed(lambda bases: "\n".join(str(set(base)) for base in bases)),
    "lists.json": printed(json.dumps),
    "sympy.txt": printed(lambda bases: str([sympy.FiniteSet(*base) for base in bases])),
    "polymake.txt": printed(lambda bases: "".join("{" + " ".join(map(str, b)) + "}\n" for b in bases)),
    "macaulay.txt": printed(lambda bases: "{" + ", ".join(f"set {set(base)}" for base in bases) + "}"),
    "oscar.txt": printed(lambda b: f"{len(b)}-element Vector{{Vector{{Int64}}}}:\n" + "\n".join(map(str, b))),
    "bases.csv": lambda bases, path: pd.DataFrame(bases).to_csv(path),
    "bases.xlsx": lambda bases, path: pd.DataFrame(bases).to_excel(path),
}


@pytest.mark.parametrize("name", BASE_WRITERS)
def test_lists_of_bases(tmp_path, name):
    rng, path = random.Random(name), tmp_path / name
    for matroid in rng.sample([M for M in small_matroids(6) if not M.loops], ROUNDS):
        names = rng.sample(range(first := rng.randint(0, 1), first + matroid.n), matroid.n)
        bases = [sorted(names[u] for u in members(B)) for B in matroid.bases]
        BASE_WRITERS[name](bases, path)
        for read in readings(path, "bases:"):
            found = [[read["labels"][u] for u in members(B)] for B in Instance(read).matroid.bases]
            assert pairs(found) == pairs(bases), path.read_bytes()


ITEMS = ["wool", "silk", "wine", "salt"]


def random_tables(rng, labels):
    """Frames with the elements as their index, each with its prefix and the function that it stands for."""
    weights = {u: Fraction(rng.randint(0, 8), 64) for u in labels}
    column = pd.Series({u: float(w) for u, w in weights.items()})
    for table in (column.to_frame(), column.to_frame("weight")):
        yield table, "modular:", lambda S: sum(weights[u] for u in S)
    near = pd.DataFrame({u: [rng.randint(0, 4) / 4 for _ in range(3)] for u in labels}, index=list("pqr"))
    for table in (near, near.T, near.reset_index(drop=True)):
        yield (
            table,
            "facility:",
            lambda S: sum(Fraction(max(near.loc[c, list(S)], default=0)) for c in "pqr") / 3,
        )
    covers = {u: rng.sample(ITEMS, rng.randint(1, 3)) for u in labels}
    every = sorted({item for cover in covers.values() for item in cover})
    ticks = pd.DataFrame({item: [item in covers[u] for u in labels] for item in every}, index=labels)
    lists = pd.Series(covers, name="items")
    for table in (
        ticks,
        ticks.T,
        ticks.astype(int),
        ticks.map(lambda tick: "x" if tick else None),
        lists.to_frame(),
        lists.map(set).to_frame(),
        lists.map(", ".join).to_frame(),
        lists.explode().to_frame("item"),
        lists.apply(pd.Series),
    ):
        yield table, "coverage:", lambda S: Fraction(len({i for u in S for i in covers[u]}), len(every))


TABLE_WRITERS = {
    "index.csv": lambda table, path: table.to_csv(path),
    "named.tsv": lambda table, path: table.to_csv(path, sep="\t", index_label="element"),
    "counted.csv": lambda table, path: table.rename_axis("element").reset_index().to_csv(path),
    "german.csv": lambda table, path: table.to_csv(path, sep=";", decimal=",", encoding="cp1252"),
    "f.xlsx": lambda table, path: table.to_excel(path),
}


@pytest.mark.parametrize("name", TABLE_WRITERS)
@pytest.mark.parametrize("names", NAMES, ids=lambda names: str(names[0]))
def test_functions(tmp_path, write, name, names):
    rng, path, refused, count = random.Random(f"{name}{names}"), tmp_path / name, 0, 0
    for n in (3, 4):
        labels = list(map(str, names[:n]))
        matroid = str(write("m.json", {"matroid": f"U(1,{n})", "labels": labels}))
        for table, prefix, f in random_tables(rng, rng.sample(labels, n)):
            TABLE_WRITERS[name](table, path)
            for spec in (f"{prefix}{path}", str(path)):
                count += 1
                try:
                    read = Instance(load(None, matroid, spec, Hints(), {})).function
                except InputError:
                    refused += 1
                    continue
                for S in all_subsets(labels):
                    assert Fraction(str(read.value(mask(map(labels.index, S))))) == f(S), (spec, table)
    assert refused <= count // 4
