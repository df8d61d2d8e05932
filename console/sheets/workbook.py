"""XLSX, XLS and ODS workbooks."""

import io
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
    MOST_WORKSHEETS,
    Grid,
    Merge,
    SheetFeatures,
    check_extent,
    tidy_rows,
)
from console.sheets.markings import apply_markings, hidden_sheets_warning
from console.sheets.workbook_check import survey


def read_workbook(path: Path, data: bytes, include_hidden: bool) -> list[Grid]:
    """The worksheets that a person sees, in their order."""
    try:
        surveys = survey(path, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        names = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
        if len(names) > MOST_WORKSHEETS:
            raise ConsoleError(f"{path} has more than the limit of {MOST_WORKSHEETS} worksheets.")
        grids = []
        for name in names:
            found = surveys.get(name, SheetFeatures())
            grid = _grid(path, book.get_sheet_by_name(name), found)
            grids.append(apply_markings(grid, found, include_hidden, name_sheet=len(names) > 1))
        hidden = [
            each.name
            for each in sheets
            if each.name not in names and book.get_sheet_by_name(each.name).end
        ]
        if hidden:
            grids.append(Grid([], warnings=[hidden_sheets_warning(hidden)]))
        return grids
    except PasswordError as error:
        raise ConsoleError(f"{path} has a password. Save a copy without one.") from error
    except (ConsoleError, KeyboardInterrupt):
        raise
    except BaseException as error:
        # Damage comes up as any of a dozen errors, and the reader's own panic is no Exception.
        raise ConsoleError(
            f"{path} is damaged, or is not a workbook. Open it in your spreadsheet program and "
            "save it again as XLSX or CSV."
        ) from error


def _grid(path: Path, sheet: CalamineSheet, found: SheetFeatures) -> Grid:
    if sheet.end:
        check_extent(path, sheet.end[0] + 1, sheet.end[1] + 1)
    merges = found.merges + [
        Merge(range(top + 1, bottom + 2), range(left, right + 1))
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
    ]
    return Grid(tidy_rows(path, _texts(sheet, found)), sheet.name, merges)


def _texts(sheet: CalamineSheet, found: SheetFeatures) -> Iterator[tuple[int, list[str]]]:
    for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
        texts = [value if type(value) is str else _text(value) for value in values]
        for column, error in found.errors.get(number, {}).items():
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
