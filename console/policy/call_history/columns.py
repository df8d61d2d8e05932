"""Finding which columns of a history's worksheet hold its codes, incident numbers and counts."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Final, TypeVar

from console.policy.call_history import code_columns, headers
from console.policy.call_history.code_columns import as_code
from console.policy.call_history.dates import PERIODS, period_kind, read_call_time
from console.sheets.cells import Grid, Row, without_dash
from console.sheets.choices import ColumnFinder, header_words, sample
from console.sheets.code_column import CodeColumn
from console.sheets.table import read_table

Item = TypeVar("Item")

FIELDS: Final = {"code": "Code", "incident": "Incident number", "count": "Count"}

_COUNT = re.compile(r"(\d{1,9}|\d{1,3}(?:[,. '’]\d{3}){1,2})(?:[.,]0{1,2})?", re.ASCII)
_IDENTIFIER = re.compile(r"[A-Za-z#-]{0,8}\d[\d-]{3,}[A-Za-z]?")
_ROUNDED = re.compile(r"\d(?:[.,]\d+)?E\+\d+", re.IGNORECASE)
_SAMPLE = 5000
_MOST_UNITS_A_CALL = 10
_WIDEST_SUMMARY = 5


def read_count(text: str) -> int | None:
    """Return the whole number in a cell such as `1,204` or `12.0`, or else None."""
    found = _COUNT.fullmatch(text)
    return int(re.sub(r"\D", "", found[1])) if found else None


class HistorySheet(ColumnFinder):
    """One worksheet of a call history, with its columns of codes, incidents and counts."""

    def __init__(self, grid: Grid, given: Mapping[str, str]) -> None:
        super().__init__(grid, read_table(grid, headers.score_header, code_columns.has_code), given)
        self.code: int | None = None
        self.incident: int | None = None
        self.counts: list[int] = []
        self.date: int | None = None
        self.periods: list[int] = []  # columns that give a row's year or month
        self.warnings: list[str] = []
        self.pattern = CodeColumn(())
        self.coded: list[Row] = []  # the first rows that have a code
        self._candidates = code_columns.candidates(self.table)
        self._find_code()
        if self.code is not None:
            self._find_others(self.code)

    @property
    def may_hold_codes(self) -> bool:
        return bool(self.coded) or any(candidate.believable for candidate in self._candidates)

    @property
    def found(self) -> dict[str, str]:
        single = {"code": self.code, "incident": self.incident}
        found = {field: self.table.headers[n] for field, n in single.items() if n is not None}
        if self.counts:
            found["count"] = "+".join(self.table.headers[n] for n in self.counts)
        return found

    @property
    def unit_columns(self) -> list[int]:
        return [n for n, name in enumerate(self.table.names) if headers.names_unit(name)]

    def code_text(self, row: Row) -> str:
        return "" if self.code is None else self.pattern.split(row.cells[self.code])[0]

    def _given_columns(self, field: str) -> list[int]:
        """Return the columns that a person named. Several counts are joined with a plus sign."""
        header = self._given[field]
        whole = field != "count" or self.table.find_column(header) is not None
        found = [
            self.table.find_column(name) for name in ([header] if whole else header.split("+"))
        ]
        if header and None in found:
            self._ask(field, f"There is no column “{header[:60]}”.")
        return [column for column in found if column is not None]

    def _find_code(self) -> None:
        table = self.table
        if self._given.get("code"):
            self.code = next(iter(self._given_columns("code")), None)
            return
        named = [n for n, name in enumerate(table.names) if headers.names_code(name)]
        if not self._candidates:
            # A history may hold only local call types, which a policy can list.
            if len(named) == 1 or len(table.names) == 1 or not table.header_rows:
                self.code = named[0] if named else 0
            else:
                self._ask("code", "No column holds medical codes, such as 17-B-1.")
            return
        best = code_columns.best_candidates(table, self._candidates)
        columns = [candidate.column for candidate in best]
        if not best[0].believable:
            self._ask("code", f"The values under {self._quoted(columns)} may not be codes.")
        elif len(best) > 1:
            self._ask("code", f"There are different codes under {self._quoted(columns)}.")
        else:
            self.code = columns[0]
            if rest := [c.column for c in self._candidates if c.named and c not in best]:
                self.warnings.append(f"The codes under {self._quoted(rest)} were not read.")

    def _find_others(self, code: int) -> None:
        table = self.table
        self.pattern = CodeColumn(table.values(code))
        self.coded = [row for row in table.body if as_code(self.code_text(row))][:_SAMPLE]
        rows = self.coded or [row for row in table.body[:_SAMPLE] if row.cells[code]]
        others = self._other_columns(code)
        values = {n: [row.cells[n] for row in rows if row.cells[n]] for n in others}
        self.periods = [n for n in values if headers.names_period(table.names[n])]
        dated = (n for n, cells in values.items() if _mostly(cells[:50], read_call_time))
        self.date = next((n for n in dated if "birth" not in table.names[n].lower()), None)
        values = {n: cells for n, cells in values.items() if n != self.date}
        if "count" in self._given:
            self.counts = self._given_columns("count")
        if "incident" in self._given:
            self.incident = next(iter(self._given_columns("incident")), None)
        elif not self.counts:
            self._find_named_incident(values, rows)
        values = {n: v for n, v in values.items() if not headers.incident_rank(table.names[n])}
        if self.incident is None and "count" not in self._given:
            self._find_named_counts(values)
        if self.incident is None and not self.counts and "incident" not in self._given:
            self._find_incident_by_values(values, rows)
        if self.incident is None and not self.counts and "count" not in self._given:
            self._find_count_by_values(values, rows)
        if self.incident is not None and any(map(_ROUNDED.fullmatch, sample(table, self.incident))):
            self._ask(
                "incident",
                f"A spreadsheet has rounded the numbers under {self._quoted([self.incident])}, as "
                "in 2.02E+11, so incidents cannot be told apart. Export the history again.",
            )

    def _other_columns(self, code: int) -> list[int]:
        """Return the other columns, except those of a second list of codes beyond a gap."""
        table = self.table
        width = len(table.names)
        gaps = [n for n in range(width) if not table.names[n] and not table.values(n)]
        start = max((n + 1 for n in gaps if n < code), default=0)
        end = min((n for n in gaps if n > code), default=width)
        if all(start <= candidate.column < end for candidate in self._candidates):
            start, end = 0, width
        return [n for n in range(start, end) if n != code and n not in gaps]

    def _find_named_incident(self, values: dict[int, list[str]], rows: list[Row]) -> None:
        def merit(column: int) -> tuple[bool, bool, int]:
            cells = values[column]
            # Beside the incident's number, a number for each unit's run never repeats.
            return len(cells) * 10 >= len(rows) * 9, len(set(cells)) < len(cells), -ranks[column]

        ranks = {
            column: rank
            for column, cells in values.items()
            if (rank := headers.incident_rank(self.table.names[column]))
            and _mostly(cells, _has_digit)
        }
        self.incident = max(ranks, key=merit, default=None)

    def _find_named_counts(self, values: dict[int, list[str]]) -> None:
        names = self.table.names
        named = [n for n, cells in values.items() if cells and headers.names_count(names[n])]
        # "Call" and "Response" also head columns of words, and "Call" one of incident numbers.
        named = [
            n
            for n in named
            if header_words(names[n]) not in ("call", "response")
            or (_are_counts(values[n]) and not _are_serial(values[n]) and not self.unit_columns)
        ]
        periods = [n for n in values if headers.names_period_count(names[n])]
        periods = [n for n in periods if not values[n] or _are_counts(values[n])]
        # Beside months, a quarter or a year is their total.
        for kind in PERIODS:
            if same := [n for n in periods if period_kind(names[n]) == kind]:
                periods = same
                break
        for words in (r"incident|call", r"total"):
            named = [n for n in named if re.search(words, names[n], re.IGNORECASE)] or named

        def total(columns: list[int]) -> int:
            return sum(read_count(cell) or 0 for n in columns for cell in values[n])

        if len(named) == 1 and (len(periods) < 2 or total(named) > total(periods)):
            self.counts = named
        elif periods:
            self.counts = periods
        elif named:
            self._ask("count", f"{self._quoted(named)} could each be the count of calls.")

    def _find_incident_by_values(self, values: dict[int, list[str]], rows: list[Row]) -> None:
        """Find identifiers that repeat, where the rows of one identifier agree on the code."""
        for column, cells in values.items():
            name = self.table.names[column]
            is_long = _mostly(cells, _IDENTIFIER.fullmatch)
            # Short numbers could be anything, but beside units they are worth a question.
            is_short = bool(self.unit_columns) and _mostly(cells, str.isdigit)
            if headers.names_other_number(name) or not (is_long or is_short):
                continue
            codes: dict[str, list[str]] = defaultdict(list)
            for row in rows:
                if row.cells[column]:
                    codes[row.cells[column]].append(self.code_text(row))
            repeated = [group for group in codes.values() if len(group) > 1]
            if len(cells) > len(codes) * _MOST_UNITS_A_CALL:
                continue
            if _mostly(repeated, lambda group: len(set(group)) == 1):
                # With one number for each code, it could be the number of the call type.
                if is_long and len({group[0] for group in codes.values()}) < len(codes):
                    self.incident, self.doubt = column, None
                    return
                self._ask("incident", f"{self._quoted([column])} may hold incident numbers.")

    def _find_count_by_values(self, values: dict[int, list[str]], rows: list[Row]) -> None:
        """Ask about numbers beside a list in which no code repeats within a period."""
        names = self.table.names
        each_once = len({self.code_text(row) for row in rows}) == len(rows)
        is_list = each_once and self.date is None
        numeric = [
            n
            for n, cells in values.items()
            if _are_counts(cells)
            and not _are_serial(cells)
            and (
                not headers.names_other_number(names[n])
                or (is_list and headers.may_name_count(names[n]))
            )
        ]
        labels = [column for column in values if column not in numeric]
        labels += [] if self.date is None else [self.date]
        keys = {(self.code_text(row), *(row.cells[n] for n in labels)) for row in rows}
        if not numeric or len(keys) < len(rows):
            return
        if each_once and not self.table.header_rows and len(self.table.names) == 2:
            self.counts = numeric
        elif each_once or len(labels) < _WIDEST_SUMMARY - 1:
            self._ask("count", f"The numbers under {self._quoted(numeric)} may be counts of calls.")


def _mostly(items: Sequence[Item], test: Callable[[Item], object]) -> bool:
    return bool(items) and sum(bool(test(item)) for item in items) * 5 >= len(items) * 4


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text)) and text.count(" ") < 2 and not as_code(text)


def _are_counts(cells: list[str]) -> bool:
    return _mostly([cell for cell in cells if without_dash(cell)], _COUNT.fullmatch)


def _are_serial(cells: list[str]) -> bool:
    """Return whether numbers look like row or incident numbers: close, and long or rising."""
    numbers = [int(cell) for cell in cells if cell.isascii() and cell.isdigit() and len(cell) < 19]
    if len(numbers) < max(len(cells), 2):
        return False
    if len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        return True
    close = max(numbers) - min(numbers) < len(numbers) * _MOST_UNITS_A_CALL
    return min(numbers) >= 100_000 or (min(numbers) >= 1000 and close)
