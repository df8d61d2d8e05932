"""Writing a workbook of one worksheet in which every cell is text, so that no code is converted."""

import io
from collections.abc import Sequence

_WIDEST_COLUMN = 48


def as_xlsx(rows: Sequence[Sequence[str]]) -> bytes:
    """Return an XLSX file of these rows. The first row is the header: bold, and always in view."""
    from xlsxwriter import Workbook

    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Response plan")
        # The Text format also applies to whatever is typed into the column later.
        text = book.add_format({"num_format": "@"})
        header = book.add_format({"num_format": "@", "bold": True})
        sheet.freeze_panes(1, 0)
        for column, cells in enumerate(zip(*rows, strict=True)):
            sheet.set_column(column, column, min(_WIDEST_COLUMN, max(map(len, cells)) + 3), text)
            for row, cell in enumerate(cells):
                style = text if row else header
                if cell.startswith("<r>") and cell.endswith("</r>"):
                    # Older versions of XlsxWriter take such text for markup, and do not escape it.
                    sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:], style)
                elif cell:
                    sheet.write_string(row, column, cell, style)
    return file.getvalue()
