"""Scanning an XLS workbook for its size, error values, and hidden or struck-out cells."""

import io
import struct
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

from console.sheets.cells import LEAST_HEIGHT, SheetFeatures, check_extent
from console.sheets.hidden_or_struck import folded_rows, unstruck_text

_LAST_SECTOR = 0xFFFFFFFA  # higher numbers end a chain
_SMALL_SECTOR, _SMALL_STREAM = 64, 4096
_NAMES = tuple(f"{name}\0".encode("utf-16-le") for name in ("workbook", "book"))

_BEGIN, _END, _SHEET, _PASSWORD = 0x809, 0x0A, 0x85, 0x2F
_FONT, _ROW, _COLUMNS, _FILTER_IS_ON = 0x31, 0x208, 0x7D, 0x9B
_STRUCK, _HIDDEN_ROW, _OUTLINE_LEVEL = 0x08, 0x20, 0x07
_FORMULA, _NUMBERS, _TRUTH_OR_ERROR = 0x06, 0xBD, 0x205
_CELLS = frozenset({_FORMULA, _NUMBERS, _TRUTH_OR_ERROR, 0xD6, 0xFD, 0x203, 0x204, 0x27E})
_EXCEL_97 = b"\x00\x06"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_PAIR = struct.Struct("<HH")


def xls_features(path: Path, data: bytes) -> dict[str, SheetFeatures]:
    """Return each worksheet's features by its name. Refuse a workbook past the size limits."""
    stream = _workbook_stream(data)
    starts = {}
    has_struck_font = False
    for kind, offset, size in _records(stream, 0):
        if kind == _PASSWORD:
            return {}
        if kind == _FONT and stream[offset + 2] & _STRUCK:
            has_struck_font = True
        if kind == _SHEET:
            start = int.from_bytes(stream[offset : offset + 4], "little")
            starts[start] = _sheet_name(stream[offset + 6 : offset + size], stream[4:6])
    by_sheet, cells = {}, 0
    for start, name in starts.items():
        by_sheet[name] = features = SheetFeatures()
        cells += _measure_worksheet(path, stream, start, features)
        check_extent(path, cells=cells)
    if has_struck_font or any(features.filtered_rows for features in by_sheet.values()):
        _note_formats(stream, by_sheet)
    return by_sheet


def _note_formats(stream: bytes, by_sheet: dict[str, SheetFeatures]) -> None:
    """Record struck-out text and each filter's range. This is slow, so it runs only if needed."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=stream, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in book.sheets():
        if features := by_sheet.get(sheet.name):
            _note_struck(book, sheet, features)
    for name in book.name_map.get("_filterdatabase", ()):
        with suppress(xlrd.XLRDError):
            sheet, top, bottom, _, _ = name.area2d(clipped=False)
            if features := by_sheet.get(sheet.name):
                features.filtered_rows &= set(range(top + 2, bottom + 1))


def _note_struck(book: Any, sheet: Any, features: SheetFeatures) -> None:
    struck = {index for index, font in enumerate(book.font_list) if font.struck_out}
    for row in range(sheet.nrows):
        for column, value in enumerate(sheet.row_values(row)):
            own_font = book.xf_list[sheet.cell_xf_index(row, column)].font_index
            changes = [(0, own_font), *sheet.rich_text_runlist_map.get((row, column), ())]
            if not any(font in struck for _, font in changes):
                continue
            # A run's place is counted in UTF-16 units.
            units = str(value).encode("utf-16-le", "replace")
            ends = [start for start, _ in changes[1:]] + [len(units)]
            rest = unstruck_text(
                (units[start * 2 : end * 2].decode("utf-16-le", "replace"), font in struck)
                for (start, font), end in zip(changes, ends, strict=True)
            )
            if rest is not None:
                features.unstruck.setdefault(row + 1, {})[column] = rest


def _measure_worksheet(path: Path, stream: bytes, start: int, features: SheetFeatures) -> int:
    """Note the error values and what is hidden, and count the cells up to the farthest one."""
    rows = columns = 0
    levels: dict[int, int] = {}
    is_filtered = False
    for kind, offset, size in _records(stream, start):
        if kind == _ROW:
            row, _, _, height, _, _, flags = struct.unpack_from("<7H", stream, offset)
            levels[row + 1] = flags & _OUTLINE_LEVEL
            # The height is in twentieths of a point, and its top bit says that it is the default.
            if flags & _HIDDEN_ROW or height < LEAST_HEIGHT * 20:
                features.hidden_rows.add(row + 1)
        elif kind == _COLUMNS:
            first, last, width, _, flags = struct.unpack_from("<5H", stream, offset)
            if flags & 1 or not width:
                features.hidden_columns.update(range(first, min(last, 255) + 1))
        elif kind == _FILTER_IS_ON:
            is_filtered = True
        if kind not in _CELLS:
            continue
        row, column = _PAIR.unpack_from(stream, offset)
        if kind == _NUMBERS:
            column += size // 6 - 2
        if row >= rows or column >= columns:
            rows, columns = max(rows, row + 1), max(columns, column + 1)
            check_extent(path, rows, columns)
        value = stream[offset + 6 : offset + 14]
        if kind == _TRUTH_OR_ERROR and value[1]:
            error = value[0]
        elif kind == _FORMULA and value[0] == 2 and value[6:] == b"\xff\xff":
            error = value[2]
        else:
            continue
        features.errors.setdefault(row + 1, {})[column] = _ERRORS.get(error, "#N/A")
    features.folded_rows = folded_rows(levels, features.hidden_rows)
    if is_filtered:
        features.filtered_rows = set(features.hidden_rows)
    return rows * columns


def _records(stream: bytes, offset: int) -> Iterator[tuple[int, int, int]]:
    """Yield the kind, offset and size of each record in one part, skipping embedded charts."""
    depth = 0
    while offset + 4 <= len(stream):
        kind, size = _PAIR.unpack_from(stream, offset)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, offset + 4, size
        offset += 4 + size


def _sheet_name(record: bytes, version: bytes) -> str:
    if version != _EXCEL_97:
        return record[1:].decode("cp1252", "replace")
    return record[2:].decode("utf-16-le" if record[1] & 1 else "latin-1", "replace")


def _workbook_stream(data: bytes) -> bytes:
    """Return the workbook's bytes. An XLS file is a small file system of chained sectors."""
    size = 1 << min(data[30], 12)
    sectors = _pieces(data[size:], size)
    directory, _, _, small_table, _, more, _ = _uint32s(data[48:76])
    places = list(_uint32s(data[76:512]))
    while more <= _LAST_SECTOR and len(places) < len(sectors):
        *listed, more = _uint32s(sectors[more])
        places += listed
    used = places[: len(sectors) * 4 // size + 1]
    table = list(chain.from_iterable(_uint32s(sectors[n]) for n in used if n <= _LAST_SECTOR))
    entries = _pieces(_read_chain(sectors, table, directory), 128)
    book = next(entry for name in _NAMES for entry in entries if entry.lower().startswith(name))
    first, length = _uint32s(book[116:124])
    if length < _SMALL_STREAM:
        small = _read_chain(sectors, table, _uint32s(entries[0][116:120])[0])
        table = list(_uint32s(_read_chain(sectors, table, small_table)))
        sectors = _pieces(small, _SMALL_SECTOR)
    return _read_chain(sectors, table, first)[:length]


def _read_chain(sectors: Sequence[bytes], table: Sequence[int], sector: int) -> bytes:
    pieces: list[bytes] = []
    while sector <= _LAST_SECTOR:
        if len(pieces) > len(sectors):
            raise ValueError("a chain of sectors runs in a circle")
        pieces.append(sectors[sector])
        sector = table[sector]
    return b"".join(pieces)


def _pieces(data: bytes, size: int) -> list[bytes]:
    return [data[start : start + size] for start in range(0, len(data), size)]


def _uint32s(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)
