"""The rows and cells of a worksheet, helpers for a cell's text, and the limits on size."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final, NamedTuple

from console.core.errors import ConsoleError
from console.core.text import one_line

MEGABYTE: Final = 1024 * 1024
LARGEST_FILE: Final = 20 * MEGABYTE
LARGEST_UNPACKED: Final = 60 * MEGABYTE
MOST_ROWS: Final = 500_000
MOST_COLUMNS: Final = 1024
MOST_CELLS: Final = 5_000_000
MOST_WORKSHEETS: Final = 100
NO_VALUE: Final = "#NO VALUE"
LEAST_HEIGHT: Final = 2  # in points; nothing can be read in a lower row


class Row(NamedTuple):
    """One row of a worksheet, with every cell as text."""

    number: int  # as a spreadsheet program shows it
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty, from left to right."""
        return [cell for cell in self.cells if cell]


class Merge(NamedTuple):
    """A block of merged cells. Its text is in the top left cell."""

    rows: range  # row numbers
    columns: range  # counted from 0


@dataclass
class SheetFeatures:
    """A worksheet's merged cells, error values, hidden rows and struck-out text."""

    merges: list[Merge] = field(default_factory=list)
    errors: dict[int, dict[int, str]] = field(default_factory=dict)  # by row number and column
    # What is not struck out of each cell that has struck-out text, by row number and column.
    unstruck: dict[int, dict[int, str]] = field(default_factory=dict)
    strikes_by_rule: bool = False  # a conditional format strikes text out
    hidden_rows: set[int] = field(default_factory=set)  # for any reason, the next two included
    filtered_rows: set[int] = field(default_factory=set)  # those that a filter may be hiding
    folded_rows: set[int] = field(default_factory=set)  # those in a collapsed group
    # The values that each filter lets through, by column. Empty unless all are lists of values.
    filter_values: dict[int, set[str]] = field(default_factory=dict)
    hidden_columns: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class ReadOptions:
    """What a person may choose about how a file is read."""

    encoding: str = ""  # of a text file; it is detected when this is empty
    include_hidden: bool = False  # hidden and struck-out rows are read like any other


class Grid(NamedTuple):
    """The rows of one worksheet, or of a whole text file, before any header is found."""

    rows: list[Row]  # none is empty, and all are equally wide
    name: str = ""  # the worksheet's; a text file has none
    merges: Sequence[Merge] = ()
    warnings: Sequence[str] = ()  # whole sentences for a person, naming the rows or cells
    left_out: Sequence[Row] = ()  # the hidden and struck-out rows, as wide as `rows`
    # Cells of `rows` that are empty only because all their text is struck out: that text, by row
    # number and column. Where an empty cell has a meaning ("as above", "every number", "send
    # nobody"), a caller must not give that meaning to one of these.
    emptied: Mapping[int, Mapping[int, str]] = {}


def tidy_rows(path: Path, raw: Iterable[tuple[int, Sequence[str]]]) -> list[Row]:
    """Return the rows with trimmed one-line cells, and without empty rows or trailing columns."""
    rows: list[Row] = []
    width = 0
    for number, texts in raw:
        if not any(texts):
            continue
        cells = [text and one_line(text) for text in texts]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
            width = max(width, len(cells))
            check_extent(path, len(rows), width)
    for row in rows:
        row.cells.extend([""] * (width - len(row.cells)))
    return rows


def check_extent(path: Path, rows: int = 0, columns: int = 0, *, cells: int = 0) -> None:
    """Refuse too many rows, columns or cells. `cells` is the total of several worksheets."""
    for count, most, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (cells or rows * columns, MOST_CELLS, "cells"),
    ):
        if count > most:
            raise ConsoleError(
                f"{path} has more than the limit of {most:,} {what}. "
                "Delete what lies outside the table, or copy the table into a new file."
            )


def check_unpacked(path: Path, size: int) -> None:
    """Refuse a workbook whose content is too large once it is decompressed."""
    if size > LARGEST_UNPACKED:
        raise ConsoleError(
            f"{path} unpacks to more than the limit of {LARGEST_UNPACKED // MEGABYTE} MB. "
            "Copy the table into a new file."
        )


def column_letters(column: int) -> str:
    """Return the letters of a column from its index: `A` for 0, and `AA` for 26."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    """Return the index of a column from its letters: 0 for `A`, and 26 for `AA`."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def match_key(text: str) -> str:
    """Return a form in which headers or terms that differ only in case and spaces are equal."""
    return "".join(text.casefold().split())


def without_dash(cell: str) -> str:
    """Return the cell, or "" if it holds only a dash that stands for nothing."""
    return cell if cell.strip("-–—") else ""


def quoted(text: str) -> str:
    """Return a cell's text in quotation marks for a message, shortened if it is long."""
    return f"“{text}”" if len(text) <= 60 else f"“{text[:60]}…”"
