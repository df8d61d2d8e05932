"""Reading a spreadsheet as layers. A large CSV file is read a row at a time."""

import codecs
import csv
import re
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Final, TextIO

from console.core.errors import ConsoleError
from console.core.text import marked_encoding
from console.places.importing.fields import count_known_headers
from console.places.importing.layer import SAMPLE_ROWS, Layer, LayerChoice, Record
from console.sheets.cells import MEGABYTE, Grid, ReadOptions, tidy_rows
from console.sheets.delimited import rank_separators
from console.sheets.encoding import codec_name
from console.sheets.files import read_grids
from console.sheets.table import SheetTable, read_table

LARGEST_READ_WHOLE: Final = 2 * MEGABYTE
_LONGEST_CELL: Final = 16 * MEGABYTE  # a zone's outline, as WKT
_DATA: Final = re.compile(r"-?\d+[.,]\d{3,}|\d+ [A-Za-z].* [A-Za-z]{2,}\.?")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("console-windows-1252", _as_windows_1252)


def open_text(file: Path, encoding: str) -> TextIO:
    """Open a file of any size. Bytes that are not UTF-8 are taken as Windows-1252."""
    with file.open("rb") as stream:
        marked = marked_encoding(stream.read(4))
    codec = marked or codec_name(encoding or "utf-8")
    return file.open(encoding=codec, errors="console-windows-1252")


def sheet_layers(file: Path, encoding: str, *, workbook: bool) -> list[LayerChoice]:
    """Return a workbook's worksheets, or a text file's one table."""
    if not workbook and file.stat().st_size > LARGEST_READ_WHOLE:
        return [LayerChoice("", partial(_streamed_layer, file, encoding))]
    with _long_cells():
        grids = read_grids(file, ReadOptions(encoding))
    return [LayerChoice(grid.name, partial(_whole_layer, grid)) for grid in grids]


def _whole_layer(grid: Grid) -> Layer:
    table = _table(grid)
    records = [Record(row.number, row.cells) for row in table.body]
    return Layer(
        table.headers,
        records[:SAMPLE_ROWS],
        lambda: iter(records),
        len(records),
        warnings=grid.warnings,
        width=0 if grid.name else _width(table),
    )


def _streamed_layer(file: Path, encoding: str) -> Layer:
    with open_text(file, encoding) as stream:
        start = stream.read(MEGABYTE)
    if "\0" in start or "\n" not in start or start.lstrip().startswith(("%PDF", "<")):
        raise ConsoleError(f"{file} is not a spreadsheet, GeoJSON or GIS file.")
    separator = rank_separators(start.splitlines()[:-1])[0]
    with closing(_rows(file, encoding, separator)) as rows:
        top = tidy_rows(file, islice(rows, min(SAMPLE_ROWS, start.count("\n") + 60)))
    if not top:
        raise ConsoleError(f"{file} has no rows near its top. Delete the empty ones.")
    table = _table(Grid(top))
    if len(table.blocks) > 1:
        raise ConsoleError(f"{file} has tables side by side. Put them one under the other.")
    header = table.header_rows[-1] if table.header_rows else None
    width = len(table.headers)

    def records() -> Iterator[Record]:
        with closing(_rows(file, encoding, separator)) as rows:
            for number, cells in islice(rows, header.number if header else 0, None):
                cells += [""] * (width - len(cells))
                if "".join(cells).strip() and not (header and cells == header.cells):
                    yield Record(number, cells)

    sample = [Record(row.number, row.cells) for row in table.body]
    total = start.count("\n") * file.stat().st_size // len(start)
    return Layer(table.headers, sample, records, total, width=_width(table))


def _rows(
    file: Path, encoding: str, separator: str
) -> Generator[tuple[int, list[str]], None, None]:
    number = 0
    with open_text(file, encoding) as stream, _long_cells():
        # Without `strict`, a quote left open would silently swallow the rows below it.
        reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for number, cells in enumerate(reader, 1):
                yield number, cells
        except csv.Error as error:
            raise ConsoleError(
                f"{file}, row {number + 1}: a quotation mark is out of place or not closed."
            ) from error


def _table(grid: Grid) -> SheetTable:
    return read_table(grid, count_known_headers, _is_data)


def _is_data(cells: list[str]) -> bool:
    """Tell whether cells hold a coordinate or an address, which no header does."""
    return any(_DATA.fullmatch(cell[:80]) for cell in cells) and count_known_headers(cells) < 2


def _width(table: SheetTable) -> int:
    """Return the header's width, or 0 if so many rows are wider that it says nothing."""
    width = max((column + 1 for column, name in enumerate(table.names) if name), default=0)
    wider = sum(any(row.cells[width:]) for row in table.body)
    return width if wider * 2 <= len(table.body) else 0


@contextmanager
def _long_cells() -> Iterator[None]:
    usual = csv.field_size_limit(_LONGEST_CELL)
    try:
        yield
    finally:
        csv.field_size_limit(usual)
