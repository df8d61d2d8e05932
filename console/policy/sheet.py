"""Reading rules.csv as a spreadsheet may have saved it."""

import csv
import io
import re
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from console.core.text import one_line
from console.policy.problems import refusal

_SEPARATORS = ",;\t|"
_REQUIRED = ("codes", "response", "source")
_TITLE_LINES = 20
_RULE = re.compile(r"""(?:^|[,;\t|])[\s"]*(?:\*|\d[\d.]{0,7})-[EDCBAOΩ*](?![a-z])""", re.IGNORECASE)


class Row(NamedTuple):
    line: int
    codes: str = ""
    response: str = ""
    source: str = ""
    when: str = ""
    mode: str = ""
    description: str = ""
    plan: str = ""
    resources: str = ""


COLUMNS = Row._fields[1:]


def read_rows(file: Path, text: str) -> Iterator[Row]:
    lines = io.StringIO(text).readlines()
    top, separator, header = _find_header(file, lines)
    for number, title in enumerate(lines[: top - 1], 1):
        # Sorting a sheet can carry its header down, and the rows above must not be lost.
        if _RULE.search(title):
            raise refusal(file, number, "a rule stands above the header; move the header up")
    reader = csv.reader(lines[top:], delimiter=separator, skipinitialspace=True, strict=True)
    line = top + 1
    # A column that the file lacks is read from the empty cell that is put at each row's end.
    pick = itemgetter(*(header.index(name) if name in header else -1 for name in COLUMNS))
    named = len(header) if all(header) else 0
    try:
        for raw in reader:
            cells = [cell and one_line(cell) for cell in raw]
            if any(cells) and (cells[0].lower() != header[0] or _names(cells) != header):
                if len(cells) != named:
                    _check_headings(file, line, header, cells)
                    cells += [""] * (len(header) - len(cells))
                yield Row(line, *pick([*cells, ""]))
            line = top + reader.line_num + 1
    except csv.Error as error:
        raise refusal(file, line, f"a quote is not closed, or is misplaced ({error})") from error


def _check_headings(file: Path, line: int, header: list[str], cells: list[str]) -> None:
    for index, cell in enumerate(cells):
        if cell and (index >= len(header) or not header[index]):
            cause = f"'{cell[:40]}' stands under no heading; put text with a comma in quotes"
            raise refusal(file, line, cause)


def _find_header(file: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    """The header's line, the separator and the column names. A title may stand above."""
    for number, line in enumerate(lines[:_TITLE_LINES], 1):
        for separator in _SEPARATORS:
            header = _names([cell.strip().strip('"') for cell in line.split(separator)])
            if sum(name in COLUMNS for name in header) >= 2:
                _check_header(file, number, header)
                return number, separator, header
    raise refusal(file, 1, f"no header row with the columns {', '.join(_REQUIRED)} was found")


def _check_header(file: Path, line: int, header: list[str]) -> None:
    for name in filter(None, header):
        if name not in COLUMNS:
            cause = f"'{name[:40]}' is not a known column; the columns are {', '.join(COLUMNS)}"
            raise refusal(file, line, cause)
        if header.count(name) > 1:
            raise refusal(file, line, f"the column '{name}' appears twice")
    for name in _REQUIRED:
        if name not in header:
            raise refusal(file, line, f"the column '{name}' is missing")


def _names(cells: list[str]) -> list[str]:
    return [one_line(cell).lower() for cell in cells]
