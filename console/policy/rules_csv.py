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
from console.sheets.delimited import rank_separators

_REQUIRED = ("codes", "response", "source")
_TITLE_LINES = 20
_HEADER_LINES = 10
MOST_COLUMNS = 100
_RULE = re.compile(r"""(?:^|[,;\t|])[\s"]*(?:\*|\d[\d.]{0,7})-[EDCBAOΩ*](?![a-z])""", re.IGNORECASE)


class RuleRow(NamedTuple):
    """One row of rules.csv, as text."""

    line: int
    codes: str = ""
    response: str = ""
    source: str = ""
    when: str = ""
    mode: str = ""
    description: str = ""
    plan: str = ""
    resources: str = ""


COLUMNS = RuleRow._fields[1:]


class ExtraColumn(NamedTuple):
    """A column that rules do not use, such as an officer's remarks, with its filled cells."""

    heading: str
    line: int
    cells: list[str]
    absent: tuple[str, ...]  # the known columns that the file lacks


class _Header(NamedTuple):
    line: int
    last_line: int  # a heading in quotes may run over several lines
    separator: str
    headings: list[str]


def read_rows(file: Path, text: str, extra: list[ExtraColumn] | None = None) -> Iterator[RuleRow]:
    """Return the rules' rows. Other columns are added to `extra`, and fill as rows are read."""
    lines = io.StringIO(text).readlines()
    found = _find_header(file, lines)
    header = _names(found.headings)
    absent = tuple(name for name in COLUMNS if name not in header)
    others = {
        index: ExtraColumn(found.headings[index], found.line, [], absent)
        for index, name in enumerate(header)
        if name and name not in COLUMNS
    }
    if extra is not None:
        extra += others.values()
    for number, title in enumerate(lines[: found.line - 1], 1):
        # Sorting a sheet can carry its header down, and the rows above must not be lost.
        if _RULE.search(title):
            raise refusal(file, number, "a rule stands above the header; move the header up")
    return _rows(file, lines, found, others)


def _rows(
    file: Path, lines: list[str], found: _Header, others: dict[int, ExtraColumn]
) -> Iterator[RuleRow]:
    top, header = found.last_line, _names(found.headings)
    reader = csv.reader(lines[top:], delimiter=found.separator, skipinitialspace=True, strict=True)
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
                for index, column in others.items():
                    if cells[index]:
                        column.cells.append(cells[index])
                # A row may hold nothing but a remark.
                if any(known := pick([*cells, ""])):
                    yield RuleRow(line, *known)
            line = top + reader.line_num + 1
    except csv.Error as error:
        raise refusal(file, line, f"a quote is not closed, or is misplaced ({error})") from error


def without_extra_columns(file: Path, text: str) -> str:
    """Return the same rules as a rules.csv that has only the known columns."""
    return rules_text(list(read_rows(file, text)))


def rules_text(rows: list[RuleRow]) -> str:
    """Return the text of a rules.csv with these rows, without the optional columns left empty."""
    columns = [
        name for name in COLUMNS if name in _REQUIRED or any(getattr(row, name) for row in rows)
    ]
    written = io.StringIO()
    writer = csv.DictWriter(written, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(row._asdict() for row in rows)
    return written.getvalue()


def _check_headings(file: Path, line: int, header: list[str], cells: list[str]) -> None:
    for index, cell in enumerate(cells):
        if cell and (index >= len(header) or not header[index]):
            cause = f"'{cell[:40]}' stands under no heading; put text with a comma in quotes"
            raise refusal(file, line, cause)


def _find_header(file: Path, lines: list[str]) -> _Header:
    """Find the header row, which may have a title above it."""
    separators = rank_separators(lines[: _TITLE_LINES + _HEADER_LINES])
    for start in range(min(len(lines), _TITLE_LINES)):
        for separator in separators:
            reader = csv.reader(
                lines[start : start + _HEADER_LINES], delimiter=separator, skipinitialspace=True
            )
            try:
                headings = [one_line(cell).strip('"') for cell in next(reader)]
            except csv.Error:
                continue
            header = _names(headings)
            if sum(name in COLUMNS for name in header) >= 2:
                _check_header(file, start + 1, header)
                return _Header(start + 1, start + reader.line_num, separator, headings)
    raise refusal(file, 1, f"no header row with the columns {', '.join(_REQUIRED)} was found")


def _check_header(file: Path, line: int, header: list[str]) -> None:
    if sum(map(bool, header)) > MOST_COLUMNS:
        raise refusal(file, line, f"there are more than {MOST_COLUMNS} columns")
    for name in COLUMNS:
        if header.count(name) > 1:
            raise refusal(file, line, f"the column '{name}' appears twice")
    for name in _REQUIRED:
        if name not in header:
            raise refusal(file, line, f"the column '{name}' is missing")


def _names(cells: list[str]) -> list[str]:
    return [one_line(cell).lower() for cell in cells]
