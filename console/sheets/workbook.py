"""Reading XLSX, XLS and ODS workbooks with the calamine library.

Each file is scanned first. Calamine lays out every cell up to the farthest one, each with its own
copy of any shared text, so a tiny file could take all memory. It also ignores things that change a
sheet's meaning: error values, merges in ODS, and whatever is hidden or struck out.
"""

import io
import zipfile
from collections.abc import Iterator
from datetime import datetime, time
from pathlib import Path

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from console.core.errors import ConsoleError
from console.sheets.cells import (
    MEGABYTE,
    MOST_WORKSHEETS,
    Grid,
    Merge,
    SheetFeatures,
    check_extent,
    check_unpacked,
    tidy_rows,
)
from console.sheets.hidden_or_struck import drop_hidden_and_struck, hidden_sheets_warning
from console.sheets.ods_features import ods_features
from console.sheets.xls_features import xls_features
from console.sheets.xlsx_features import xlsx_features

_MOST_PARTS = 5000


def read_workbook(path: Path, data: bytes, include_hidden: bool) -> list[Grid]:
    """Return the visible worksheets in order, then an empty grid that warns of hidden ones."""
    try:
        by_sheet = _read_features(path, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        if len(names) > MOST_WORKSHEETS:
            raise ConsoleError(f"{path} has more than the limit of {MOST_WORKSHEETS} worksheets.")
        grids = []
        for name in names:
            features = by_sheet.get(name, SheetFeatures())
            grid = _grid(path, book.get_sheet_by_name(name), features)
            grid = drop_hidden_and_struck(grid, features, include_hidden, name_sheet=len(names) > 1)
            grids.append(grid)
        hidden = [
            sheet.name
            for sheet in sheets
            if sheet.name not in names and book.get_sheet_by_name(sheet.name).end
        ]
        if hidden:
            grids.append(Grid([], warnings=[hidden_sheets_warning(hidden)]))
        return grids
    except PasswordError as error:
        raise ConsoleError(f"{path} has a password. Save a copy without one.") from error
    except (ConsoleError, KeyboardInterrupt):
        raise
    except BaseException as error:
        # Damage comes up as any of a dozen errors, and calamine's panic is not an Exception.
        raise ConsoleError(
            f"{path} is damaged, or is not a workbook. Open it in your spreadsheet program and "
            "save it again as XLSX or CSV."
        ) from error


def _read_features(path: Path, data: bytes) -> dict[str, SheetFeatures]:
    """Return each worksheet's features by its name. Refuse a workbook past the size limits."""
    if not data.startswith(b"PK"):
        return xls_features(path, data)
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
            return ods_features(path, archive)
        return xlsx_features(path, archive)


def _grid(path: Path, sheet: CalamineSheet, features: SheetFeatures) -> Grid:
    if sheet.end:
        check_extent(path, sheet.end[0] + 1, sheet.end[1] + 1)
    merges = features.merges + [
        Merge(range(top + 1, bottom + 2), range(left, right + 1))
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
    ]
    return Grid(tidy_rows(path, _texts(sheet, features)), sheet.name, merges)


def _texts(sheet: CalamineSheet, features: SheetFeatures) -> Iterator[tuple[int, list[str]]]:
    for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
        texts = [value if type(value) is str else _text(value) for value in values]
        for column, error in features.errors.get(number, {}).items():
            texts += [""] * (column + 1 - len(texts))
            texts[column] = error
        yield number, texts


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}".upper()
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)
