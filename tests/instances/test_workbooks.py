"""Workbooks are read as a spreadsheet shows them, and never by a value that nobody has computed."""

import io
import re
import zipfile

import openpyxl
import pandas
import pytest

from verify.instances.files import load_and_tell
from verify.instances.reading import Hints
from verify.kernel.errors import InputError

TRIANGLE = [["source", "target"], ["a", "b"], ["b", "c"], ["c", "a"]]
LABELS = ["a-b", "b-c", "c-a"]
FORMULAS = [["edge", "weight"], ["a-b", "=1/4"], ["b-c", "=1/2"], ["c-a", 0.125]]
FLAG = b'fullCalcOnLoad="1"'


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def saved(book, results=(), flag=FLAG):
    """With these results for its formulas, in their order, which openpyxl itself cannot write."""
    whole, patched, results = io.BytesIO(), io.BytesIO(), iter(results)
    book.save(whole)
    with zipfile.ZipFile(whole) as old, zipfile.ZipFile(patched, "w") as new:
        for name in old.namelist():
            part = re.sub(rb"<v ?/>|<v></v>", lambda _: f"<v>{next(results)}</v>".encode(), old.read(name))
            new.writestr(name, part.replace(FLAG, flag))
    return patched.getvalue()


@pytest.fixture
def read(write):
    def reading(content, as_function=False, sheet="", **hints):
        path = f"{write('b.xlsx', content)}{sheet}"
        files = (str(write("g.csv", "a,b\nb,c\nc,a\n")), path) if as_function else (path, None)
        instance, lines = load_and_tell(None, *files, Hints(**hints), {})
        return instance.data, "\n".join(lines)

    return reading


@pytest.mark.parametrize("flag", [FLAG, b'fullCalcOnLoad="true"', b'calcMode="manual" calcOnSave="0"'])
def test_formulas_that_were_never_computed_are_refused(read, flag):
    with pytest.raises(InputError, match="B2: the formula was never computed"):
        read(saved(workbook(W=FORMULAS), [0, 0], flag), as_function=True)
    with pytest.raises(InputError, match="B1: the formula was never computed"):
        read(saved(workbook(M=[[1, "=1+1"], [0, 1]]), [0], flag), field="Q")


@pytest.mark.parametrize(
    ("results", "flag", "weights", "warning"),
    [
        ([0.25, 0.5], b"", ["1/4", "1/2", "1/8"], None),
        ([0.25, 0], b'fullCalcOnLoad="0"', ["1/4", "0", "1/8"], None),
        ([0.25, 0.5], FLAG, ["1/4", "1/2", "1/8"], "computed again"),
        ([0.25, 0], FLAG, ["1/4", "0", "1/8"], "'0' in cell B3"),
        ([0, 0], b"", ["0", "0", "1/8"], "every formula has the result 0"),
    ],
)
def test_results_that_may_have_been_computed_are_kept(read, results, flag, weights, warning):
    data, said = read(saved(workbook(W=FORMULAS), results, flag), as_function=True)
    assert data["function"]["weights"] == weights
    assert warning in said.partition("warning:")[2] if warning else "warning" not in said


def test_an_array_formula_covers_its_whole_range(read):
    book = workbook(E=[["km", *TRIANGLE[0]], [None, 0, 1], [0, 0, 2]])
    book["E"]["A2"] = openpyxl.worksheet.formula.ArrayFormula("A2:B3", "=D1:E2")
    with pytest.raises(InputError, match="never computed"):
        read(saved(book, [0]))


@pytest.mark.parametrize("cell", ["=1+1", "#N/A"])
def test_an_unknown_value_in_a_column_that_is_left_out_is_a_warning(read, cell):
    rows = [[*TRIANGLE[0], "km"], *([*edge, cell] for edge in TRIANGLE[1:])]
    data, said = read(saved(workbook(E=rows), [0, 0, 0]))
    assert data["labels"] == LABELS and re.search("warning: .*cell C2.*does not depend on it", said)


@pytest.mark.parametrize("error", ["#SPILL!", "#CALC!", "#N/A", "#REF!", "#NOT_YET_INVENTED"])
@pytest.mark.parametrize(
    ("rows", "place", "as_function"),
    [
        (TRIANGLE, "B3", False),
        ([["x", "y"], [1, 2], [2, 3]], "A1", False),
        ([["edge", "item"], *([label, "wool"] for label in LABELS)], "B4", True),
    ],
)
def test_an_error_is_no_name(read, error, rows, place, as_function):
    book = workbook(S=rows)
    book["S"][place] = error
    book["S"][place].data_type = "e"
    with pytest.raises(InputError, match=f"cell {place} holds the error"):
        read(saved(book), as_function)


@pytest.mark.parametrize(
    ("stored", "name"),
    [
        ("b_x000D_\n", "b"),
        ("Li_x000a_Wei", "Li Wei"),
        ("Li_x0020_Wei_x0009_", "Li Wei"),
        ("Zo_x00EB_", "Zoë"),
        ("_xD83D__xDE00_", "😀"),
        ("b_x005F_x000D_", "b_x000D_"),
    ],
)
def test_escapes_are_characters(read, stored, name):
    data, said = read(saved(workbook(E=[TRIANGLE[0], ["a", stored]])))
    assert data["matroid"]["edges"] == [["a", name]] and ("warning" in said) == ("_x" in name)


def test_numbered_names_that_look_like_escapes_stay_apart(read):
    edges = [["p_x0008_y", "p_x0009_y"], ["p_x0009_y", "p_x0020_y"]]
    data, said = read(saved(workbook(E=[TRIANGLE[0], *edges])))
    assert data["matroid"]["edges"] == edges and "_x0008_ is taken as it stands" in said


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
@pytest.mark.parametrize("visible", [[["0****0"]], [[4, 2, "0****0"]]])
def test_a_hidden_sheet_gives_way_to_a_visible_one(read, state, visible):
    book = workbook(Shown=visible, Old=TRIANGLE)
    book["Old"].sheet_state = state
    data, said = read(saved(book), rank=2)
    assert data["matroid"]["n"] == 4 and "hidden sheet 'Old' is left out" in said
    assert read(saved(book), sheet="#Old")[0]["labels"] == LABELS


def test_a_hidden_sheet_is_named_if_the_visible_one_is_of_no_use(read):
    for visible in ([["See the other sheet"]], []):
        book = workbook(Shown=visible, Old=TRIANGLE)
        book["Old"].sheet_state = "hidden"
        if visible:
            with pytest.raises(InputError, match="#Old names it"):
                read(saved(book))
        else:
            assert "the sheet 'Old' is hidden" in read(saved(book))[1]


def test_hidden_rows_are_read_with_a_warning(read):
    book = workbook(E=TRIANGLE)
    book["E"].row_dimensions[3].hidden = True
    data, said = read(saved(book))
    assert data["labels"] == LABELS and "hidden rows" in said


def test_the_merged_index_of_pandas_is_filled_down(read):
    frame = pandas.DataFrame({"edge": ["a-b", "a-b", "b-c", "c-a"], "item": list("pqqr"), "note": "old"})
    content = io.BytesIO()
    frame.set_index(["edge", "item"]).to_excel(content, engine="openpyxl")
    assert read(content.getvalue(), as_function=True)[0]["function"]["covers"] == [["p", "q"], ["q"], ["r"]]


def test_merged_titles_and_tall_rows_add_nothing(read):
    book = workbook(E=[["Roads"], TRIANGLE[0], [], *TRIANGLE[1:]])
    for cells in ("A1:B1", "A2:A3", "B2:B3", "A6:A9"):
        book["E"].merge_cells(cells)
    data, said = read(saved(book))
    assert data["labels"] == LABELS and "merged" not in said.rpartition("b.xlsx")[2]


def test_merged_ticks(read):
    book = workbook(T=[["edge", "p", "q"], ["a-b", "x", None], ["b-c", None, "x"], ["c-a", "x", None]])
    book["T"].merge_cells("B2:B3")
    book["T"].merge_cells("B4:C4")
    data, said = read(saved(book), as_function=True)
    assert data["function"]["covers"] == [["p"], ["p", "q"], ["p"]] and "B4 is merged across" in said
