"""Small workbooks for tests of histories and rosters, written as comma-separated lines."""

from openpyxl import Workbook
from openpyxl.styles import Font

from tests.importing.workbooks import saved


def workbook(sheets, hidden=(), struck=()):
    """`hidden` holds row numbers, and `struck` cells such as A3, of the last sheet."""
    book = Workbook()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append([cell or None for cell in line.split(",")])
    for number in hidden:
        sheet.row_dimensions[number].hidden = True
    for cell in struck:
        sheet[cell].font = Font(strike=True)
    return saved(book)


def written(folder, content):
    """Save text, bytes, or a workbook given as each sheet's text."""
    if isinstance(content, dict):
        content = workbook(content)
    file = folder / ("our file.csv" if isinstance(content, str) else "our file.xlsx")
    file.write_bytes(content.encode() if isinstance(content, str) else content)
    return file
