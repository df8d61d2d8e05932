"""Workbooks for tests, written by other code than the console's."""

import io
import zipfile
from html import escape

import openpyxl


def xlsx(rows, merges=(), width=0):
    """Whole numbers become numbers, as they do when typed. `width` adds empty, styled columns."""
    book = openpyxl.Workbook()
    fill(book.active, rows)
    for cells in merges:
        book.active.merge_cells(cells)
    if width:
        for row in range(1, len(rows) + 1):
            book.active.cell(row, width).number_format = "@"
    return saved(book)


def fill(sheet, rows):
    for row in rows:
        sheet.append([int(c) if isinstance(c, str) and c.isdigit() else c or None for c in row])


def saved(book):
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(rows):
    """A row or a cell that begins with < is taken as XML."""
    body = "".join(
        row
        if isinstance(row, str)
        else f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>"
        for row in rows
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    return packed(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest {spaces}></manifest:manifest>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Plan">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def ods_cell(text, attributes=""):
    if text.startswith("<"):
        return text
    if not text:
        return "<table:table-cell/>"
    return (
        f'<table:table-cell office:value-type="string" {attributes}>'
        f"<text:p>{escape(text, quote=False)}</text:p></table:table-cell>"
    )


def packed(parts):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def unpacked(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
