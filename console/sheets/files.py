"""Reading a spreadsheet file of any format. Its content decides the format, never its name."""

from pathlib import Path

from console.core.errors import ConsoleError
from console.sheets.cells import LARGEST_FILE, MEGABYTE, Grid, ReadOptions
from console.sheets.delimited import read_delimited
from console.sheets.encoding import ENCODINGS, codec_name

__all__ = ["ENCODINGS", "ReadOptions", "read_grids"]

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DEFAULTS = ReadOptions()


def read_grids(path: Path, options: ReadOptions = _DEFAULTS) -> list[Grid]:
    """Return every visible worksheet that has rows, or refuse a file that has none."""
    if options.encoding:
        codec_name(options.encoding)  # A misspelled name is refused for a workbook too.
    data = _read(path)
    if data.startswith(_WORKBOOK_MARKS):
        from console.sheets.workbook import read_workbook

        grids = read_workbook(path, data, options.include_hidden)
    else:
        grids = [read_delimited(path, data, options.encoding)]
    # A worksheet with no rows left has no grid, so its warnings go with the others.
    unplaced = [warning for grid in grids if not grid.rows for warning in grid.warnings]
    if filled := [grid for grid in grids if grid.rows]:
        return [grid._replace(warnings=[*grid.warnings, *unplaced]) for grid in filled]
    if unplaced:
        raise ConsoleError(f"{path} has no rows to read. {' '.join(unplaced)}")
    raise ConsoleError(f"{path} is empty.")


def _read(path: Path) -> bytes:
    try:
        if not path.is_file():
            cause = "is not a file" if path.exists() else "does not exist"
            raise ConsoleError(f"{path} {cause}. Name a CSV, TSV, XLSX, XLS or ODS file.")
        with path.open("rb") as stream:
            data = stream.read(LARGEST_FILE + 1)
    except OSError as error:
        raise ConsoleError(f"{path} cannot be read: {error.strerror}.") from error
    if len(data) > LARGEST_FILE:
        raise ConsoleError(f"{path} is larger than the limit of {LARGEST_FILE // MEGABYTE} MB.")
    return data
