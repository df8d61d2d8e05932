"""Scanning an ODS workbook for its size, merges, error values, and hidden or struck-out cells."""

import re
import zipfile
from pathlib import Path
from xml.parsers import expat

from console.sheets.cells import (
    LEAST_HEIGHT,
    MOST_COLUMNS,
    NO_VALUE,
    Merge,
    SheetFeatures,
    check_extent,
    check_unpacked,
)
from console.sheets.hidden_or_struck import unstruck_text

_CELLS = ("table:table-cell", "table:covered-table-cell")
_LENGTH = re.compile(r"(\d*\.?\d+)(in|cm|mm|pt)")
_POINTS = {"in": 72, "cm": 28.35, "mm": 2.835, "pt": 1}
_DEEPEST_STYLE = 20


def ods_features(path: Path, archive: zipfile.ZipFile) -> dict[str, SheetFeatures]:
    """Return each worksheet's features by its name. Refuse a workbook past the size limits."""
    styles = _Styles()
    if "styles.xml" in archive.namelist():
        parser = expat.ParserCreate()
        parser.StartElementHandler = styles.note
        parser.Parse(archive.read("styles.xml"), True)
    return _ContentScanner(path, archive.read("content.xml"), styles).by_sheet


class _Styles:
    """The styles that strike text out, and those that make a row or column too small to see."""

    def __init__(self) -> None:
        self.any_struck = False
        self.tiny: set[str] = set()
        self._name = ""
        self._parents: dict[str, str] = {}
        self._struck: dict[str, bool] = {}
        self._by_display_name: dict[str, str] = {}

    def note(self, element: str, attributes: dict[str, str]) -> None:
        if element == "style:style":
            self._name = attributes.get("style:name", "")
            self._parents[self._name] = attributes.get("style:parent-style-name", "")
            self._by_display_name[attributes.get("style:display-name", self._name)] = self._name
            self._struck.pop(self._name, None)
        elif element == "style:text-properties":
            # LibreOffice writes both for a cell, and at times only the type for part of one.
            line = {attributes.get(f"style:text-line-through-{key}") for key in ("style", "type")}
            if self._name and line != {None}:
                self._struck[self._name] = "none" not in line
                self.any_struck |= "none" not in line
        elif element in ("style:table-row-properties", "style:table-column-properties"):
            size = attributes.get("style:row-height") or attributes.get("style:column-width", "")
            length = _LENGTH.fullmatch(size)
            if length and float(length[1]) * _POINTS[length[2]] < LEAST_HEIGHT:
                self.tiny.add(self._name)
        elif element == "style:default-style" or element.startswith("number:"):
            self._name = ""

    def is_struck(self, name: str, otherwise: bool = False) -> bool:
        if name not in self._parents:
            name = self._by_display_name.get(name, "")
        for _ in range(_DEEPEST_STYLE):
            if not name or name in self._struck:
                break
            name = self._parents.get(name, "")
        return self._struck.get(name, otherwise)


class _ContentScanner:
    """Scans content.xml. ODS cells have no address, so it counts rows, cells and their repeats."""

    def __init__(self, path: Path, xml: bytes, styles: _Styles) -> None:
        self._path, self._styles = path, styles
        self.by_sheet: dict[str, SheetFeatures] = {}
        self._features = SheetFeatures()
        self._row = self._last_row = self._column = self._width = self._area = self._earlier = 0
        self._size, self._copies = 0, 1
        self._row_attributes: dict[str, str] = {}
        self._row_is_noted = False
        self._column_styles: list[str] = []
        self._groups_folded: list[bool] = []
        # While a filled cell is open: its columns, its runs, and whether each open element strikes.
        self._columns = range(0)
        self._runs: list[tuple[str, bool]] = []
        self._striking: list[bool] = []
        self._in_comment = False
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.CharacterDataHandler = self._text
        self._parser.Parse(xml, True)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if self._striking:
            self._start_in_cell(name, attributes)
        if name in _CELLS:
            self._cell(attributes)
        elif name == "text:p":
            pass
        elif name == "table:table-row":
            self._row, self._column = self._last_row + 1, 0
            self._last_row += int(attributes.get("table:number-rows-repeated", 1))
            self._row_attributes, self._row_is_noted = attributes, False
        elif name == "text:s":
            self._count_text(int(attributes.get("text:c", 1)))
        elif name == "table:table":
            self.by_sheet[attributes.get("table:name", "")] = self._features = SheetFeatures()
            self._earlier += self._area
            self._last_row = self._width = self._area = 0
            self._column_styles = []
            # Listening to every element's end is slow, and most workbooks have no need of it.
            self._parser.EndElementHandler = self._end if self._styles.any_struck else None
        elif name == "table:table-column":
            self._note_columns(attributes)
        elif name == "table:table-row-group":
            self._groups_folded.append(attributes.get("table:display") == "false")
            self._parser.EndElementHandler = self._end
        elif name == "calcext:condition":
            style = attributes.get("calcext:apply-style-name", "")
            self._features.strikes_by_rule |= self._styles.is_struck(style)
        else:
            self._styles.note(name, attributes)

    def _start_in_cell(self, name: str, attributes: dict[str, str]) -> None:
        style = attributes.get("text:style-name", "")
        self._striking.append(self._styles.is_struck(style, otherwise=self._striking[-1]))
        if name == "office:annotation":
            self._in_comment = True
        elif name in ("text:p", "text:s", "text:tab", "text:line-break"):
            self._runs.append((" ", False))

    def _text(self, text: str) -> None:
        self._count_text(len(text))
        if self._striking and not self._in_comment:
            self._runs.append((text, self._striking[-1]))

    def _end(self, name: str) -> None:
        if name == "table:table-row-group":
            self._groups_folded.pop()
        elif name == "office:annotation":
            self._in_comment = False
        if self._striking:
            self._striking.pop()
            if not self._striking and (rest := unstruck_text(self._runs)) is not None:
                self._fill(self._features.unstruck, self._columns, rest)

    def _fill(self, cells: dict[int, dict[int, str]], columns: range, text: str) -> None:
        for number in range(self._row, self._last_row + 1):
            cells.setdefault(number, {}).update(dict.fromkeys(columns, text))

    def _count_text(self, characters: int) -> None:
        self._size += characters * self._copies
        check_unpacked(self._path, self._size)

    def _note_columns(self, attributes: dict[str, str]) -> None:
        first = len(self._column_styles)
        count = min(int(attributes.get("table:number-columns-repeated", 1)), MOST_COLUMNS - first)
        self._column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        if self._is_hidden(attributes):
            self._features.hidden_columns.update(range(first, first + count))

    def _is_hidden(self, attributes: dict[str, str]) -> bool:
        is_visible = attributes.get("table:visibility", "visible") == "visible"
        return not is_visible or attributes.get("table:style-name") in self._styles.tiny

    def _note_row(self) -> None:
        """Note whether a row is hidden. Only filled rows come here: empty ones may be millions."""
        self._row_is_noted = True
        if self._is_hidden(self._row_attributes):
            numbers = range(self._row, self._last_row + 1)
            self._features.hidden_rows.update(numbers)
            if self._row_attributes.get("table:visibility") == "filter":
                self._features.filtered_rows.update(numbers)
            if any(self._groups_folded):
                self._features.folded_rows.update(numbers)

    def _cell(self, attributes: dict[str, str]) -> None:
        row, column = self._row, self._column
        self._column += int(attributes.get("table:number-columns-repeated", 1))
        self._copies = 0
        if any(key.startswith("office:") or key == "table:formula" for key in attributes):
            self._width = max(self._width, self._column)
            self._area = self._last_row * self._width
            check_extent(self._path, self._last_row, self._width)
            check_extent(self._path, cells=self._earlier + self._area)
            self._copies = (self._column - column) * (self._last_row - row + 1)
            self._count_text(len(attributes.get("office:string-value", "")))
            if not self._row_is_noted:
                self._note_row()
            if self._styles.any_struck:
                self._columns, self._runs = range(column, self._column), []
                self._striking = [self._styles.is_struck(self._cell_style(attributes, column))]
            if attributes.get("calcext:value-type") == "error":
                self._fill(self._features.errors, range(column, self._column), NO_VALUE)
        down = int(attributes.get("table:number-rows-spanned", 1))
        across = int(attributes.get("table:number-columns-spanned", 1))
        if down * across > 1:
            self._features.merges.append(
                Merge(range(row, row + down), range(column, column + across))
            )

    def _cell_style(self, attributes: dict[str, str], column: int) -> str:
        return (
            attributes.get("table:style-name")
            or self._row_attributes.get("table:default-cell-style-name")
            or (self._column_styles[column] if column < len(self._column_styles) else "")
        )
