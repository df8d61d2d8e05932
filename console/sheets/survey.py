"""A look inside a workbook before it is read.

The reader lays out every cell up to the farthest one, each with its own copy of any shared text, so
a tiny file could take all memory. It also passes over two things that change a sheet's meaning:
error values, and merges in ODS.
"""

import io
import posixpath
import re
import zipfile
from pathlib import Path
from xml.parsers import expat

from console.core.errors import ConsoleError
from console.sheets.cells import LARGEST_UNPACKED, MEGABYTE, Merge, Survey, check_extent
from console.sheets.xls import survey_xls

_MOST_PARTS = 5000
_NO_VALUE = "#NO VALUE"
_FILLED = re.compile(rb"<(?:\w+:)?c\s([^<>]*+)(?<!/)>(?!</)")
_PLACE = re.compile(rb"""\br=["']([A-Za-z]{1,7})(\d{1,10})""")
_ERROR = re.compile(rb"""\bt=["']e["']""")
_SHARED = re.compile(rb"""\bt=["']s["']""")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si\b")
_CONTENT = re.compile(rb"\s*(<(?:\w+:)?f\b[^<>]*>(?:[^<]*</[^<>]*>)?)?\s*(?:<(?:\w+:)?v>([^<]*))?")


def survey(path: Path, data: bytes) -> dict[str, Survey]:
    """What each worksheet holds besides values. Refuses a workbook that is past the limits."""
    if not data.startswith(b"PK"):
        return survey_xls(path, data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > _MOST_PARTS:
            raise ConsoleError(f"{path} has more than the limit of {_MOST_PARTS:,} parts.")
        _check_unpacked(path, sum(part.file_size for part in parts))
        for part in parts:
            # The stated size may be false. Reading stops there, and the checksum then fails.
            with archive.open(part) as stream:
                while stream.read(MEGABYTE):
                    pass
        if "content.xml" in archive.namelist():
            return _OpenDocument(path, archive.read("content.xml")).surveys
        return _excel(path, archive)


def _check_unpacked(path: Path, size: int) -> None:
    if size > LARGEST_UNPACKED:
        raise ConsoleError(
            f"{path} unpacks to more than the limit of {LARGEST_UNPACKED // MEGABYTE} MB. "
            "Copy the table into a new file."
        )


def _excel(path: Path, archive: zipfile.ZipFile) -> dict[str, Survey]:
    targets = {
        each["Id"]: posixpath.normpath(posixpath.join("/xl", each["Target"])).lstrip("/")
        for each in _elements(archive.read("xl/_rels/workbook.xml.rels"), "Relationship")
    }
    shared = [
        len(text)
        for name in archive.namelist()
        if name.lower().endswith("sharedstrings.xml")
        for text in _SHARED_TEXT.split(archive.read(name))[1:]
    ]
    surveys, cells, size = {}, 0, 0
    for each in _elements(archive.read("xl/workbook.xml"), "sheet"):
        surveys[each["name"]] = found = Survey()
        xml = archive.read(targets[each["id"]])
        area, text = _worksheet(path, xml, shared, found)
        cells, size = cells + area, size + max(len(xml), text)
        check_extent(path, cells // 100, 100)
        _check_unpacked(path, size)
    return surveys


def _worksheet(path: Path, xml: bytes, shared: list[int], found: Survey) -> tuple[int, int]:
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
            text = value.decode(errors="replace") if value else _NO_VALUE
            found.errors.setdefault(row, {})[column - 1] = text
    return rows * columns, size


def _elements(xml: bytes, wanted: str) -> list[dict[str, str]]:
    found = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if _bare(name) == wanted:
            found.append({_bare(key): value for key, value in attributes.items()})

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
    return found


def _bare(name: str) -> str:
    return name.rpartition(":")[2]


class _OpenDocument:
    """ODS gives no cell its place: rows and cells are counted, with their repeats."""

    def __init__(self, path: Path, xml: bytes) -> None:
        self._path = path
        self.surveys: dict[str, Survey] = {}
        self._survey = Survey()
        self._row = self._last_row = self._column = self._width = self._area = self._earlier = 0
        self._size, self._copies = 0, 1
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._start
        parser.CharacterDataHandler = lambda text: self._grow(len(text))
        parser.Parse(xml, True)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "table:table":
            self.surveys[attributes.get("table:name", "")] = self._survey = Survey()
            self._earlier += self._area
            self._last_row = self._width = self._area = 0
        elif name == "table:table-row":
            self._row, self._column = self._last_row + 1, 0
            self._last_row += int(attributes.get("table:number-rows-repeated", 1))
        elif name in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif name == "text:s":
            self._grow(int(attributes.get("text:c", 1)))

    def _grow(self, characters: int) -> None:
        self._size += characters * self._copies
        _check_unpacked(self._path, self._size)

    def _cell(self, attributes: dict[str, str]) -> None:
        row, column = self._row, self._column
        self._column += int(attributes.get("table:number-columns-repeated", 1))
        self._copies = 0
        if any(key.startswith("office:") or key == "table:formula" for key in attributes):
            self._width = max(self._width, self._column)
            self._area = self._last_row * self._width
            check_extent(self._path, self._last_row, self._width)
            check_extent(self._path, (self._earlier + self._area) // 100, 100)
            self._copies = (self._column - column) * (self._last_row - row + 1)
            self._grow(len(attributes.get("office:string-value", "")))
        if attributes.get("calcext:value-type") == "error":
            for number in range(row, self._last_row + 1):
                errors = self._survey.errors.setdefault(number, {})
                errors.update(dict.fromkeys(range(column, self._column), _NO_VALUE))
        down = int(attributes.get("table:number-rows-spanned", 1))
        across = int(attributes.get("table:number-columns-spanned", 1))
        if down * across > 1:
            self._survey.merges.append(
                Merge(range(row, row + down), range(column, column + across))
            )
