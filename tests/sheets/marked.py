"""A workbook with every kind of hidden and struck-out cell.

marked.xls and marked.ods are this workbook as LibreOffice saves it. To make them again:

    python -m tests.sheets.marked /tmp/marked.xlsx
    soffice --headless --convert-to xls --outdir tests/sheets /tmp/marked.xlsx
    soffice --headless --convert-to ods --outdir tests/sheets /tmp/marked.xlsx
"""

import sys

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

STRUCK = Font(strike=True)
PLAN = [["Code", "Plan"], ["1-A", "BLS"], ["2-A", "Old"], ["3-A", "Older"], ["4-A", "ALS"]]


def rich(*runs):
    """Text in runs. One that begins with ~ is struck out."""
    return CellRichText(
        [TextBlock(InlineFont(strike=run[0] == "~"), run.removeprefix("~")) for run in runs]
    )


def add_sheet(book, name, rows=PLAN):
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
    return sheet


def empty_book():
    book = openpyxl.Workbook()
    book.remove(book.active)
    return book


def marked_book():
    book = empty_book()
    add_sheet(book, "clean")["D9"].font = STRUCK

    sheet = add_sheet(book, "struck")
    sheet["A3"].font = sheet["B3"].font = STRUCK
    sheet["A4"], sheet["B4"] = rich("~3-", "~A"), rich("~Older")

    sheet = add_sheet(book, "hidden")
    sheet.row_dimensions[3].hidden = True
    sheet.row_dimensions[4].height = 0.75

    sheet = add_sheet(book, "filtered", [*PLAN, [], ["5-A", "Retired"]])
    sheet.auto_filter.ref = "A1:B5"
    sheet.auto_filter.add_filter_column(1, ["BLS", "ALS"])
    for number in (3, 4, 7):
        sheet.row_dimensions[number].hidden = True

    sheet = add_sheet(book, "folded")
    sheet.row_dimensions.group(3, 4, hidden=True)
    sheet.row_dimensions[5].collapsed = True

    sheet = add_sheet(book, "open group")
    sheet.row_dimensions.group(2, 4)
    sheet.row_dimensions[3].hidden = True

    sheet = add_sheet(book, "words")
    sheet["B2"] = rich("~BLS only ", "ALS + Engine")
    sheet["B2"].comment = Comment("Changed in May", "")
    sheet["B3"].font = STRUCK
    sheet["B4"] = rich("Medic", "~ and Truck ", "now")
    sheet["A5"] = 17
    sheet["A5"].font = STRUCK

    rows = [["Card", "Level"], [17, "A"], [None, "B"], [18, "A"], [None, "B"], [19, "A"]]
    sheet = add_sheet(book, "merged", [*rows, [None, "B"]])
    for cells in ("A2:A3", "A4:A5", "A6:A7"):
        sheet.merge_cells(cells)
    sheet.row_dimensions[2].hidden = True
    sheet["B4"].font = sheet["A6"].font = STRUCK

    sheet = add_sheet(book, "columns")
    sheet.column_dimensions["B"].hidden = sheet.column_dimensions["F"].hidden = True

    add_sheet(book, "Last year").sheet_state = "hidden"
    add_sheet(book, "Spare", []).sheet_state = "hidden"
    return book


if __name__ == "__main__":
    marked_book().save(sys.argv[1])
