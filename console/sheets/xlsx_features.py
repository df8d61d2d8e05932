"""Scanning an XLSX workbook for its size, error values, and hidden or struck-out cells.

Parsing every cell would double the time that a long call history takes to read. Patterns pick out
the few rows that may have struck-out text, and only those are parsed.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from console.core.text import one_line
from console.sheets.cells import (
    LEAST_HEIGHT,
    MOST_COLUMNS,
    NO_VALUE,
    SheetFeatures,
    check_extent,
    check_unpacked,
    column_index,
)
from console.sheets.hidden_or_struck import folded_rows, unstruck_text

_ROW = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
_END_OF_ROWS = re.compile(rb"</(?:\w+:)?sheetData>")
_ATTRIBUTE = re.compile(rb"""(\w+)\s*=\s*["']([^"']*)""")
_MAYBE_HIDDEN = re.compile(rb"""hidden=["'][1t]|outlineLevel=["'][1-7]|\bht=["'][01]?[."']""")
_STYLE = re.compile(rb"""\ss=["'](\d+)""")
_VALUE = re.compile(rb"v>(\d+)<")
_PLACE = re.compile(r"\$?([A-Za-z]*)\$?(\d*)")
_TRUE = ("1", "true")
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*+)(?<!/)>(?!</)")
_CELL_PLACE = re.compile(rb"""\br=["']([A-Za-z]{1,7})(\d{1,10})""")
_ERROR = re.compile(rb"""\bt=["']e["']""")
_SHARED = re.compile(rb"""\bt=["']s["']""")
_SHARED_TEXT = re.compile(rb"(?=<(?:\w+:)?si\b)")
_CONTENT = re.compile(rb"\s*(<(?:\w+:)?f\b[^<>]*>(?:[^<]*</[^<>]*>)?)?\s*(?:<(?:\w+:)?v>([^<]*))?")


def xlsx_features(path: Path, archive: zipfile.ZipFile) -> dict[str, SheetFeatures]:
    """Return each worksheet's features by its name. Refuse a workbook past the size limits."""
    targets = _related_parts(archive, "xl/workbook.xml")
    texts = [
        text
        for name in archive.namelist()
        if name.lower().endswith("sharedstrings.xml")
        for text in _SHARED_TEXT.split(archive.read(name))[1:]
    ]
    shared = [len(text) for text in texts]
    hidden_and_struck = _HiddenAndStruck(archive, texts)
    by_sheet, cells, size = {}, 0, 0
    for sheet in _parse_xml(archive.read("xl/workbook.xml")).iter("sheet"):
        by_sheet[sheet.attrib["name"]] = features = SheetFeatures()
        part = targets[sheet.attrib["id"]]
        xml = archive.read(part)
        area, text = _measure_worksheet(path, xml, shared, features)
        cells, size = cells + area, size + max(len(xml), text)
        check_extent(path, cells=cells)
        check_unpacked(path, size)
        hidden_and_struck.note(part, xml, features)
    return by_sheet


def _measure_worksheet(
    path: Path, xml: bytes, shared: list[int], features: SheetFeatures
) -> tuple[int, int]:
    """Record the error values, and return the number of cells and the size of their text."""
    rows = columns = size = 0
    for cell in _FILLED_CELL.finditer(xml):
        content = _CONTENT.match(xml, cell.end())
        formula, value = content.groups() if content else (None, None)
        if value and _SHARED.search(cell[1]):
            size += shared[int(value)]
        if not (place := _CELL_PLACE.search(cell[1])):
            continue
        row, column = int(place[2]), column_index(place[1].decode()) + 1
        if row > rows or column > columns:
            rows, columns = max(rows, row), max(columns, column)
            check_extent(path, rows, columns)
        if _ERROR.search(cell[1]) or (formula and not value and b'"str"' not in cell[1]):
            text = value.decode(errors="replace") if value else NO_VALUE
            features.errors.setdefault(row, {})[column - 1] = text
    return rows * columns, size


def _parse_xml(xml: bytes) -> Element:
    """Parse a part, or the first element of a piece of one, dropping namespace prefixes."""
    builder = TreeBuilder()
    depth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        builder.start(_bare(name), {_bare(key): value for key, value in attributes.items()})

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(_bare(name))
        if not depth:
            raise StopIteration

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    with suppress(StopIteration):
        parser.Parse(xml, True)
    return builder.close()


def _related_parts(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """Return the name of each part that this part refers to, by the ID of the reference."""
    folder, name = posixpath.split(part)
    listing = f"{folder}/_rels/{name}.rels"
    if listing not in archive.namelist():
        return {}
    return {
        element.attrib["Id"]: posixpath.normpath(
            posixpath.join("/", folder, element.attrib["Target"])
        ).lstrip("/")
        for element in _parse_xml(archive.read(listing)).iter("Relationship")
    }


class _HiddenAndStruck:
    """Finds a worksheet's hidden rows and struck-out text, from the workbook's styles."""

    def __init__(self, archive: zipfile.ZipFile, shared_texts: list[bytes]) -> None:
        self._archive = archive
        self._shared = shared_texts
        self._struck_texts = {
            b"%d" % index
            for index, text in enumerate(shared_texts)
            if b"strike" in text and _is_struck(_parse_xml(text))
        }
        styles = Element("none")
        for name in archive.namelist():
            if name.lower().endswith("/styles.xml"):
                styles = _parse_xml(archive.read(name))
        fonts = _struck_indexes(styles.findall("fonts/font"))
        self._struck_styles = {
            b"%d" % index
            for index, style in enumerate(styles.findall("cellXfs/xf"))
            if style.get("fontId") in fonts
        }
        self._struck_rule_styles = _struck_indexes(styles.findall("dxfs/dxf"))

    def note(self, part: str, xml: bytes, features: SheetFeatures) -> None:
        """Note the worksheet's hidden rows and columns, its filters and its struck-out text."""
        first, end = _ROW.search(xml), _END_OF_ROWS.search(xml)
        if not (first and end):
            return
        self._note_rows(xml, features)
        sheet = _parse_xml(xml[: first.start()] + xml[end.start() :])
        for column in sheet.findall("cols/col"):
            if column.get("hidden") in _TRUE or float(column.get("width", 1)) == 0:
                last = min(int(column.get("max", 0)), MOST_COLUMNS)
                features.hidden_columns.update(range(max(int(column.get("min", 1)) - 1, 0), last))
        features.strikes_by_rule = any(
            rule.get("dxfId") in self._struck_rule_styles or _is_struck(rule)
            for rule in sheet.iter("cfRule")
        )
        if features.hidden_rows:
            self._note_filters(part, sheet, features)

    def _note_rows(self, xml: bytes, features: SheetFeatures) -> None:
        may_strike = self._struck_styles or self._struck_texts or b"strike" in xml
        if not (may_strike or any(_MAYBE_HIDDEN.search(tag) for tag in _ROW.findall(xml))):
            return
        levels = {}
        number = 0
        for tag, following in pairwise(chain(_ROW.finditer(xml), [None])):
            assert tag
            attributes = dict(_ATTRIBUTE.findall(tag[1]))
            number = int(attributes.get(b"r", number + 1))
            levels[number] = min(int(attributes.get(b"outlineLevel", 0)), 7)
            is_low = float(attributes.get(b"ht") or LEAST_HEIGHT) < LEAST_HEIGHT
            if is_low or attributes.get(b"hidden") in (b"1", b"true"):
                features.hidden_rows.add(number)
            row = xml[tag.start() : following.start() if following else None]
            if may_strike and self._may_strike(row) and (cells := dict(self._unstruck(row))):
                features.unstruck[number] = cells
        features.folded_rows = folded_rows(levels, features.hidden_rows)

    def _may_strike(self, row: bytes) -> bool:
        return bool(
            b"strike" in row
            or b"0" in self._struck_styles
            or (self._struck_styles and self._struck_styles.intersection(_STYLE.findall(row)))
            or (self._struck_texts and self._struck_texts.intersection(_VALUE.findall(row)))
        )

    def _unstruck(self, xml: bytes) -> Iterator[tuple[int, str]]:
        """Yield the column and the remaining text of each of a row's cells with struck-out text."""
        row = _parse_xml(xml)
        column = -1
        for cell in row.findall("c"):
            column = _place(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            is_struck = cell.get("s", row.get("s", "0")).encode() in self._struck_styles
            text, value = cell.find("is"), cell.findtext("v", "")
            if cell.get("t") == "s" and value:
                text = _parse_xml(self._shared[int(value)])
            runs = [(value, is_struck)] if text is None else _runs(text, is_struck)
            if (rest := unstruck_text(runs)) is not None:
                yield column, rest

    def _note_filters(self, part: str, sheet: Element, features: SheetFeatures) -> None:
        parts = _related_parts(self._archive, part)
        tables = [parts[table.attrib["id"]] for table in sheet.iter("tablePart")]
        owners = [sheet, *(_parse_xml(self._archive.read(name)) for name in set(tables))]
        # Filter buttons with nothing chosen hide no row.
        filters = [found for owner in owners for found in owner.findall("autoFilter")]
        active = [found for found in filters if found.find("filterColumn/*") is not None]
        for element in active:
            start, _, stop = element.get("ref", "").partition(":")
            top, bottom = _place(start)[0], _place(stop)[0]
            features.filtered_rows.update(
                number for number in features.hidden_rows if top < number <= (bottom or number)
            )
        if len(active) == 1:
            features.filter_values = _filter_values(active[0])
        elif not active and any(tag.get("filterMode") in _TRUE for tag in sheet.iter("sheetPr")):
            # An advanced filter keeps its conditions in cells, where they cannot be identified.
            features.filtered_rows = set(features.hidden_rows)


def _filter_values(auto_filter: Element) -> dict[int, set[str]]:
    left = _place(auto_filter.get("ref", ""))[1]
    values = {}
    for column in auto_filter.findall("filterColumn[@colId]"):
        if any(child.tag not in ("filterColumn", "filters", "filter") for child in column.iter()):
            return {}
        if (chosen := column.find("filters")) is not None:
            passed = {one_line(element.get("val", "")).casefold() for element in chosen}
            blank = {""} if chosen.get("blank") in _TRUE else set()
            values[left + int(column.attrib["colId"])] = passed | blank
    return values


def _runs(text: Element, cell_is_struck: bool) -> list[tuple[str, bool]]:
    """Return each run and whether it is struck out. One with no font of its own has the cell's."""
    runs = [(text.findtext("t", ""), cell_is_struck)]
    for run in text.findall("r"):
        font = run.find("rPr")
        runs.append((run.findtext("t", ""), cell_is_struck if font is None else _is_struck(font)))
    # XLSX writes a control character, such as a carriage return, as _x000D_.
    return [(re.sub("_x00[01][0-9A-F]_", " ", words), is_struck) for words, is_struck in runs]


def _is_struck(element: Element) -> bool:
    return any(element.get("val", "1") in _TRUE for element in element.iter("strike"))


def _struck_indexes(elements: list[Element]) -> set[str]:
    return {str(index) for index, element in enumerate(elements) if _is_struck(element)}


def _place(reference: str) -> tuple[int, int]:
    """Return the row number and the column, counted from 0, of a reference such as B7."""
    parts = _PLACE.match(reference)
    assert parts
    return int(parts[2] or 0), column_index(parts[1])


def _bare(name: str) -> str:
    return name.rpartition(":")[2]
