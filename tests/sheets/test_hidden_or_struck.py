"""What a workbook hides or strikes out is left out, or read, and the reader is told which."""

from pathlib import Path

import pytest
from openpyxl.formatting.rule import FormulaRule
from openpyxl.worksheet.filters import AutoFilter
from openpyxl.worksheet.table import Table

from console.core.errors import ConsoleError
from console.sheets.files import ReadOptions, read_grids
from tests.importing import workbooks
from tests.sheets.marked import PLAN, STRUCK, add_sheet, empty_book, marked_book, rich

WORKSHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def file(request, tmp_path_factory):
    if request.param != "xlsx":
        return Path(__file__).with_name(f"marked.{request.param}")
    marked_book().save(path := tmp_path_factory.mktemp("marked") / "marked.xlsx")
    return path


@pytest.fixture(scope="module")
def grids(file):
    return {grid.name: grid for grid in read_grids(file)}


@pytest.fixture
def sheet():
    return add_sheet(empty_book(), "Plan")


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "book"
        path.write_bytes(content if isinstance(content, bytes) else workbooks.saved(content.parent))
        return read_grids(path)[0]

    return read


def numbers(rows):
    return [row.number for row in rows]


def told(grid):
    return " ".join(grid.warnings)


def test_struck_out_rows_are_left_out(grids):
    grid = grids["struck"]
    assert numbers(grid.rows) == [1, 2, 5]
    assert [row.cells for row in grid.left_out] == PLAN[2:4]
    assert "Worksheet “struck”: Rows 3 and 4 are struck out, and were left out" in told(grid)


def test_hidden_and_flattened_rows_are_left_out(grids):
    assert numbers(grids["hidden"].left_out) == [3, 4]
    assert "Rows 3 and 4 are hidden, and were left out" in told(grids["hidden"])


def test_the_option_takes_both_in_and_says_so(file):
    grids = {grid.name: grid for grid in read_grids(file, ReadOptions(include_hidden=True))}
    for name in ("struck", "hidden"):
        assert [row.cells for row in grids[name].rows] == PLAN
        assert not grids[name].left_out
        assert "were taken in as you asked" in told(grids[name])
    assert grids["words"].rows[1].cells == ["1-A", "ALS + Engine"]


def test_filtered_rows_are_read_but_not_a_hidden_row_below_the_filter(grids):
    grid = grids["filtered"]
    assert (numbers(grid.rows), numbers(grid.left_out)) == ([1, 2, 3, 4, 5], [7])
    assert "Rows 3 and 4 are hidden by a filter, but were read" in told(grid)


def test_a_collapsed_group_is_read_but_not_a_hidden_row_of_an_open_one(grids):
    assert [row.cells for row in grids["folded"].rows] == PLAN
    assert "Rows 3 and 4 are in a collapsed group" in told(grids["folded"])
    assert numbers(grids["open group"].left_out) == [3]


def test_struck_out_words_and_cells_are_dropped_and_quoted(grids):
    grid = grids["words"]
    assert [row.cells for row in grid.rows[1:]] == [
        ["1-A", "ALS + Engine"],
        ["2-A", ""],
        ["3-A", "Medic now"],
        ["", "ALS"],
    ]
    assert grid.emptied == {3: {1: "Old"}, 5: {0: "17"}}
    assert "B2, “BLS only ALS + Engine”, is struck out. It was read as “ALS + Engine”" in told(grid)
    assert "Cell B3, “Old”, is struck out" in told(grid)


def test_a_merged_cell_outlives_its_first_row_and_is_struck_out_in_all(grids):
    grid = grids["merged"]
    assert [row.cells for row in grid.rows[1:3]] == [["17", "B"], ["18", "B"]]
    assert grid.emptied == {6: {0: "19"}, 7: {0: "19"}}


def test_hidden_columns_and_worksheets_are_mentioned_only_if_they_hold_data(grids):
    assert "Column B (“Plan”) is hidden" in told(grids["columns"])
    assert "Last year" not in grids
    assert grids["clean"].warnings == [
        "The worksheet “Last year” is hidden, and was not read. Unhide it to have it read."
    ]


def test_a_workbook_with_only_empty_marked_rows_has_no_warning(sheet, read):
    sheet.row_dimensions[8].hidden = True
    sheet["A9"].font = STRUCK
    assert not read(sheet).warnings


def test_a_row_style_and_a_height_of_zero(sheet, read):
    sheet.row_dimensions[3].font = STRUCK
    parts = workbooks.unpacked(workbooks.saved(sheet.parent))
    parts[WORKSHEET] = parts[WORKSHEET].replace(b'<row r="4"', b'<row r="4" ht="0"')
    assert numbers(read(workbooks.packed(parts)).left_out) == [3, 4]


def test_shared_text_in_runs(sheet, read):
    parts = workbooks.unpacked(workbooks.saved(sheet.parent))
    parts["xl/sharedStrings.xml"] = (
        "<sst><si><r><rPr><strike/></rPr><t>BLS</t></r>"
        '<r><rPr><strike val="0"/></rPr><t>ALS</t></r></si></sst>'
    )
    parts[WORKSHEET] = parts[WORKSHEET].replace(b'"inlineStr"><is><t>Old</t></is>', b'"s"><v>0</v>')
    assert read(workbooks.packed(parts)).rows[2].cells == ["2-A", "ALS"]


def test_punctuation_between_struck_out_words_is_no_response(sheet, read):
    sheet["B3"] = rich("~ALS", " + ", "~Engine")
    assert read(sheet).emptied == {3: {1: "ALS + Engine"}}


@pytest.mark.parametrize("in_table", [False, True])
def test_a_hidden_row_that_passes_the_filter_was_hidden_by_hand(sheet, read, in_table):
    chosen = AutoFilter("A1:B5")
    chosen.add_filter_column(1, ["BLS", "ALS", "Old"])
    if in_table:
        sheet.add_table(Table(displayName="Plan", ref="A1:B5", autoFilter=chosen))
    else:
        sheet.auto_filter = chosen
    sheet.row_dimensions[3].hidden = sheet.row_dimensions[4].hidden = True
    assert numbers(read(sheet).left_out) == [3]


def test_filter_buttons_with_nothing_chosen_hide_no_row(sheet, read):
    sheet.auto_filter.ref = "A1:B5"
    sheet.row_dimensions[3].hidden = True
    assert numbers(read(sheet).left_out) == [3]


def test_a_conditional_format_that_strikes_out_is_mentioned(sheet, read):
    sheet.conditional_formatting.add("A2:B5", FormulaRule(['$B2="Old"'], font=STRUCK))
    assert "A conditional format" in told(read(sheet))


def test_a_sheet_with_nothing_left_says_why(sheet, read):
    for number in range(1, 6):
        sheet.row_dimensions[number].hidden = True
    with pytest.raises(ConsoleError, match=r"Rows 1 to 5 are hidden.*--include-hidden"):
        read(sheet)


def test_many_markings_make_few_warnings(read):
    sheet = add_sheet(empty_book(), "Plan", [["1-A", "BLS"]] * 100)
    for number in range(1, 101, 2):
        sheet.row_dimensions[number].hidden = True
        sheet.cell(number + 1, 2).font = STRUCK
    grid = read(sheet)
    assert (len(grid.warnings), len(grid.emptied)) == (6, 50)
    assert grid.warnings[0].startswith("50 rows (1, 3, 5")
    assert "45 more of the cells" in grid.warnings[-1]
