"""A center's call history: a call a row, or each call type with its count."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from console.core.codes import read_code
from console.core.errors import ConsoleError
from console.sheets.grid import Row, read_grid

_COUNT_HEADING = re.compile(
    r"(?:(?:total|number|num|no|count|sum)(?: of)? )?"
    r"(?:calls?|incidents|runs|responses|count|total|frequency|freq|volume|quantity|qty|n)"
    r"(?: (?:count|volume|total))?"
)
_CODE_HEADING = re.compile(r"code|type|determinant|mpds|nature|problem")
_COUNT = re.compile(r"(\d{1,9}|\d{1,3}(?:[,. '’]\d{3}){1,2})(?:[.,]0{1,2})?", re.ASCII)
_TOTAL = re.compile(r"(?:grand |sub ?)?totals?:?", re.IGNORECASE)
_SAMPLE = 2000


class History(NamedTuple):
    file: Path
    calls: Counter[str]
    reading: str  # how the file was understood, so that a wrong reading shows

    def empty(self) -> ConsoleError:
        return ConsoleError(f"{self.file} holds no medical codes, such as 17-B-1.")


def read_history(file: Path) -> History:
    rows = read_grid(file).rows
    column = _code_column(rows, file)
    first = next((n for n, row in enumerate(rows) if _is_code(row.cell(column))), 0)
    top = next((n for n in reversed(range(first)) if _is_header(rows[n], column)), -1)
    header = rows[top] if top >= 0 else None
    body = [
        row
        for row in rows[top + 1 :]
        if (text := row.cell(column))
        and not _TOTAL.fullmatch(text)
        and not (header and row.cells == header.cells)
    ]
    counts = _count_column(header, body, column, file)
    calls: Counter[str] = Counter()
    for row in body:
        text = row.cell(column)
        if counts is None:
            calls[text] += 1
        elif found := _COUNT.fullmatch(row.cell(counts)):
            calls[text] += int(re.sub(r"\D", "", found[1]))
        elif _is_code(text):
            raise ConsoleError(
                f"{file}, row {row.number}: the count of {text[:40]} should be a whole number, "
                f"not '{row.cell(counts)[:40]}'."
            )
    reading = "one a row" if counts is None else f"counted in column {counts + 1}"
    return History(file, calls, reading)


def _code_column(rows: Sequence[Row], file: Path) -> int:
    found = Counter(
        index for row in rows[:_SAMPLE] for index, cell in enumerate(row.cells) if _is_code(cell)
    )
    (column, most), *others = found.most_common(2) or [(0, 0)]
    if others and others[0][1] * 2 > most:
        first, second = sorted((column + 1, others[0][0] + 1))
        raise ConsoleError(f"{file} has codes in columns {first} and {second}. Keep one of them.")
    return column


def _count_column(header: Row | None, body: list[Row], column: int, file: Path) -> int | None:
    """An incident number is a number too, so only a heading or a list of two columns tells."""
    others = {n for row in body for n, cell in enumerate(row.cells) if cell} - {column}
    named = [n for n in sorted(others) if header and _COUNT_HEADING.fullmatch(_name(header, n))]
    if len(named) > 1:
        raise ConsoleError(f"{file} has more than one column of counts. Keep one of them.")
    coded = [row for row in body if _is_code(row.cell(column))]
    numeric = [n for n in others if any(_COUNT.fullmatch(row.cell(n)) for row in coded)]
    if named or not numeric or len({row.cell(column) for row in coded}) < len(coded):
        return named[0] if named else None
    if header is None and len(others) == 1:
        return numeric[0]
    raise ConsoleError(
        f"{file} lists each code once, beside numbers. Head the column of counts 'calls', or "
        "remove the numbers if each row is one call."
    )


def _is_header(row: Row, column: int) -> bool:
    names = [_name(row, index) for index in range(len(row.cells))]
    named = row.cell(column) and _CODE_HEADING.search(names[column])
    if any(_COUNT.fullmatch(cell) for cell in row.cells):
        return False
    return bool(named) or any(map(_COUNT_HEADING.fullmatch, names))


def _is_code(text: str) -> bool:
    code = read_code(text)
    return code is not None and bool(code.level)


def _name(row: Row, index: int) -> str:
    return " ".join(re.findall(r"[a-z]+", row.cell(index).lower()))
