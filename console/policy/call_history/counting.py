"""Counting the calls on a history's worksheets, and the rows that are left out."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Final

from console.core.errors import ConsoleError
from console.core.wording import counted
from console.policy.call_history.code_columns import as_code, has_code
from console.policy.call_history.columns import HistorySheet, read_count
from console.policy.call_history.dates import period_kind, read_call_time
from console.policy.call_history.incidents import UnitRow, gather_incidents
from console.sheets.cells import Row, without_dash

# Why a row is left out: the key in JSON, and the words after "3 rows".
REASONS: Final = {
    "same_incident": "of incidents already counted",
    "total": "of totals",
    "no_code": "with no code",
    "no_count": "with no count",
    "hidden": "hidden or struck out",
}
_TOTAL = re.compile(
    r"(?:.* )?(?:sub-? ?)?totals?:?|(?:grand |sub-? ?)?totals?\b.*|sum:?|all(?: \w+s)?|ytd",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?", re.IGNORECASE)


class BadCountError(ConsoleError):
    """A code's count is not a whole number."""


@dataclass
class CallCounts:
    """The calls that were counted, the rows that were left out, and remarks on both."""

    calls: Counter[str] = field(default_factory=Counter)  # by the code or call type as written
    left_out: Counter[str] = field(default_factory=Counter)  # rows, by a key of REASONS
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def count_calls(sheets: Sequence[HistorySheet]) -> CallCounts:
    """Add up the sheets. An incident that is on several of them counts once."""
    tally = CallCounts()
    unit_rows: list[UnitRow] = []
    for sheet in sheets:
        tally.left_out["hidden"] += len(sheet.grid.left_out)
        rows = _without_totals(sheet, tally)
        if sheet.counts:
            _add_counts(sheet, rows, tally)
        elif sheet.incident is not None:
            unit_rows += _unit_rows(sheet, rows, sheet.incident)
        else:
            tally.calls.update(map(sheet.code_text, rows))
            tally.warnings += _unit_row_warnings(sheet, rows)
    incidents, tally.notes = gather_incidents(unit_rows)
    tally.calls += incidents
    tally.left_out["same_incident"] += len(unit_rows) - incidents.total()
    tally.left_out["no_code"] += tally.calls.pop("", 0)
    tally.left_out = Counter({why: n for why in REASONS if (n := tally.left_out[why])})
    return tally


def _without_totals(sheet: HistorySheet, tally: CallCounts) -> list[Row]:
    table = sheet.table
    # A printed report repeats its title on every page.
    titles = [row.cells for row in table.above if not has_code(row.cells)]
    body = [row for row in _body(sheet, tally) if row.cells not in titles]
    labels = {sheet.code, sheet.incident}
    if sheet.counts:
        # A column that says "All" on every row names the report's scope, and marks no total.
        columns = range(len(table.names))
        labels = {n for n in columns if not all(map(_TOTAL.fullmatch, table.values(n)))}
        labels -= {n for n in columns if _describes(sheet, n)}
    columns_read = [n for n in labels if n is not None]
    rows = [row for row in body if not any(_TOTAL.fullmatch(row.cells[n]) for n in columns_read)]
    tally.left_out["total"] += len(body) - len(rows)
    return rows


def _describes(sheet: HistorySheet, column: int) -> bool:
    """Return whether a column holds descriptions, in which "total" may be an ordinary word."""
    return column != sheet.code and bool(
        re.search("desc|text|note|comment|nature|problem", sheet.table.names[column].lower())
    )


def _body(sheet: HistorySheet, tally: CallCounts) -> list[Row]:
    """Return the rows, reading only once blocks that give the same calls' codes twice."""
    first, *others = sheet.table.blocks
    if others and not sheet.counts and sheet.incident is None:
        codes = {row.number: sheet.code_text(row) for row in first.rows}
        same = sum(codes.get(row.number) == sheet.code_text(row) for row in others[0].rows)
        if same * 2 > len(first.rows) and len(set(codes.values())) > 1:
            tally.warnings.append("The columns to the right repeat the calls and were not read.")
            return first.rows
    return sheet.table.body


def _add_counts(sheet: HistorySheet, rows: list[Row], tally: CallCounts) -> None:
    calls: Counter[str] = Counter()
    for row, text in zip(rows, _codes_filled_down(sheet, rows), strict=True):
        cells = [row.cells[n] for n in sheet.counts if without_dash(row.cells[n])]
        counts = [read_count(cell) for cell in cells]
        if None in counts and as_code(text):
            raise BadCountError(
                f"{f'sheet “{sheet.name}”, ' if sheet.name else ''}row {row.number}: the count of "
                f"{text[:40]} should be a whole number, not '{cells[counts.index(None)][:40]}'."
            )
        if not text:
            tally.left_out["no_code"] += 1
        elif not counts or None in counts:
            tally.left_out["no_count"] += 1
        else:
            calls[text] += sum(filter(None, counts))
    for text in _level_subtotals(calls):
        del calls[text]
        tally.left_out["total"] += 1
    tally.calls += calls


def _codes_filled_down(sheet: HistorySheet, rows: list[Row]) -> Iterator[str]:
    """Yield each row's code. A pivot table writes it only beside the first of its months."""
    texts = [sheet.code_text(row) for row in rows]
    written = [text for text in texts if text]
    is_pivot = len(set(written)) == len(written)
    periods = [n for n in (*sheet.periods, sheet.date) if n is not None and n > (sheet.code or 0)]
    above = ""
    for row, text in zip(rows, texts, strict=True):
        above = text or (above if is_pivot and any(row.cells[n] for n in periods) else "")
        yield above


def _level_subtotals(calls: Counter[str]) -> list[str]:
    """Return lines such as 17-B whose count is exactly that of the 17-B-1, 17-B-2… lines."""
    codes = {text: code for text in calls if (code := as_code(text))}
    levels: Counter[tuple[int, str]] = Counter()
    for text, code in codes.items():
        if code.number is not None:
            levels[code.card, code.level] += calls[text]
    return [
        text
        for text, code in codes.items()
        if code.number is None and calls[text] == levels[code.card, code.level]
    ]


def _unit_rows(sheet: HistorySheet, rows: list[Row], incident: int) -> Iterator[UnitRow]:
    # A date separates calls better than a month does, since a call may run past midnight.
    periods = sheet.periods if sheet.date is None else []
    name = (sheet.name,) if sheet.date is None and period_kind(sheet.name) else ()
    for position, row in enumerate(rows):
        number = row.cells[incident].upper().removesuffix(".0")
        yield UnitRow(
            sheet.name,
            position,
            number if re.search("[1-9]", number) else "",
            sheet.code_text(row),
            "" if sheet.date is None else row.cells[sheet.date],
            (*name, *(row.cells[n] for n in periods)),
        )


def _unit_row_warnings(sheet: HistorySheet, rows: list[Row]) -> list[str]:
    """Warn where rows with no incident number look like several units on one call."""
    if not sheet.unit_columns:
        return []
    call = _call_columns(sheet, rows[:50])
    keys = {(sheet.code_text(row), *(row.cells[n] for n in call)) for row in rows}
    repeats = len(rows) - len(keys)
    if repeats * 20 < len(rows) or not repeats:
        return []
    return [
        f"There is no incident number, and {counted(repeats, 'row')} may be further units on a "
        "call. If so, calls with many units weigh too much: export the incident number too."
    ]


def _call_columns(sheet: HistorySheet, rows: list[Row]) -> list[int]:
    """Return the columns on which the units of one call would agree: its date and first time."""
    units = sheet.unit_columns
    others = [n for n in range(len(sheet.table.names)) if n not in units]
    if (date := sheet.date) is None:
        return others
    if any(when.has_time for row in rows if (when := read_call_time(row.cells[date]))):
        return [date]
    clocks = [n for n in others if any(_CLOCK.fullmatch(row.cells[n]) for row in rows)]
    return [date, clocks[0]] if clocks else others
