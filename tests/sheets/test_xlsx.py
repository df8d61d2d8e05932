"""A written workbook holds text, whatever the text looks like."""

import openpyxl

from console.sheets.files import read_grids
from console.sheets.xlsx_writer import as_xlsx

TEXTS = ["=1+1", "{=A1}", "9E1", "007", "1-2", "https://example.org", "<r>A & B</r>", "Ω <b>"]


def test_no_cell_becomes_a_formula_a_number_or_a_link(tmp_path):
    rows = [["Code", "Note"], *([text, ""] for text in TEXTS)]
    file = tmp_path / "plan.xlsx"
    file.write_bytes(as_xlsx(rows))
    assert [row.cells for row in read_grids(file)[0].rows] == rows
    sheet = openpyxl.load_workbook(file).active
    assert {(c.data_type, c.number_format, c.hyperlink) for c in sheet["A"]} == {("s", "@", None)}
    assert (sheet.freeze_panes, sheet["A1"].font.bold) == ("A2", True)
