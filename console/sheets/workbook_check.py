"""A look inside a workbook before it is read.

The reader lays out every cell up to the farthest one, each with its own copy of any shared text, so
a tiny file could take all memory. It also passes over things that change a sheet's meaning:
error values, merges in ODS, and whatever is hidden or struck out.
"""

import io
import re
import zipfile
from pathlib import Path

from console.core.errors import ConsoleError
from console.sheets.cells import MEGABYTE, NO_VALUE, SheetFeatures, check_extent, check_unpacked
from console.sheets.ods import survey_ods
from console.sheets.xls import survey_xls
from console.sheets.xlsx_markings import XlsxMarkings, parse_xml, related_parts

_MOST_PARTS = 5000
_FILLED = re.compile(rb"<(?:\w+:)?c\s([^<>]*+)(?<!/)>(?!</)")
_PLACE = re.compile(rb"""\br=["']([A-Za-z]{1,7})(\d{1,10})""")
_ERROR = re.compile(rb"""\bt=["']e["']""")
_SHARED = re.compile(rb"""\bt=["']s["']""")
_SHARED_TEXT = re.compile(rb"(?=<(?:\w+:)?si\b)")
_CONTENT = re.compile(rb"\s*(<(?:\w+:)?f\b[^<>]*>(?:[^<]*</[^<>]*>)?)?\s*(?:<(?:\w+:)?v>([^<]*))?")


def survey(path: Path, data: bytes) -> dict[str, SheetFeatures]:
    """What each worksheet holds besides values. Refuses a workbook that is past the limits."""
    if not data.startswith(b"PK"):
        return survey_xls(path, data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > _MOST_PARTS:
            raise ConsoleError(f"{path} has more than the limit of {_MOST_PARTS:,} parts.")
        check_unpacked(path, sum(part.file_size for part in parts))
        for part in parts:
            # The stated size may be false. Reading stops there, and the checksum then fails.
            with archive.open(part) as stream:
                while stream.read(MEGABYTE):
                    pass
        if "content.xml" in archive.namelist():
            return survey_ods(path, archive)
        return _excel(path, archive)


def _excel(path: Path, archive: zipfile.ZipFile) -> dict[str, SheetFeatures]:
    targets = related_parts(archive, "xl/workbook.xml")
    texts = [
        text
        for name in archive.namelist()
        if name.lower().endswith("sharedstrings.xml")
        for text in _SHARED_TEXT.split(archive.read(name))[1:]
    ]
    shared = [len(text) for text in texts]
    markings = XlsxMarkings(archive, texts)
    surveys, cells, size = {}, 0, 0
    for each in parse_xml(archive.read("xl/workbook.xml")).iter("sheet"):
        surveys[each.attrib["name"]] = found = SheetFeatures()
        part = targets[each.attrib["id"]]
        xml = archive.read(part)
        area, text = _worksheet(path, xml, shared, found)
        cells, size = cells + area, size + max(len(xml), text)
        check_extent(path, cells // 100, 100)
        check_unpacked(path, size)
        markings.note(part, xml, found)
    return surveys


def _worksheet(path: Path, xml: bytes, shared: list[int], found: SheetFeatures) -> tuple[int, int]:
    """Notes the error values. Counts the cells up to the farthest one, and their shared text."""
    rows = columns = size = 0
    for cell in _FILLED.finditer(xml):
        content = _CONTENT.match(xml, cell.end())
        formula, value = content.groups() if content else (None, None)
        if value and _SHARED.search(cell[1]):
            size += shared[int(value)]
        if not (place := _PLACE.search(cell[1])):
            continue
        row, column = int(place[2]), 0
        for letter in place[1].upper():
            column = column * 26 + letter - ord("A") + 1
        if row > rows or column > columns:
            rows, columns = max(rows, row), max(columns, column)
            check_extent(path, rows, columns)
        if _ERROR.search(cell[1]) or (formula and not value and b'"str"' not in cell[1]):
            text = value.decode(errors="replace") if value else NO_VALUE
            found.errors.setdefault(row, {})[column - 1] = text
    return rows * columns, size
