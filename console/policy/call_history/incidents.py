"""Gathering a history's rows into incidents, where it has a row for each unit."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from console.core.wording import counted
from console.policy.call_history.code_columns import as_code
from console.policy.call_history.dates import read_call_time

# A number of this many digits carries its year or never starts again.
_UNIQUE_DIGITS = 7
_LONGEST_CALL_HOURS = 12
_NEAR_ROWS = 200


class UnitRow(NamedTuple):
    """One row of a history that lists every unit sent on each incident."""

    sheet: str
    position: int  # among the rows of its sheet
    number: str  # the incident's; empty if the row has none
    code: str
    date: str
    period: tuple[str, ...]  # its year or month, from a column or the sheet's name


@dataclass(slots=True)
class _Incident:
    code: str
    last: UnitRow
    recoded: bool = False


def gather_incidents(rows: Sequence[UnitRow]) -> tuple[Counter[str], list[str]]:
    """Return the incidents counted by their first medical code, and notes on the grouping."""
    rows = list(_fill_numbers(rows))
    restarts = _NumberRestarts(rows)
    incidents: list[_Incident] = []
    by_number: dict[tuple[str, tuple[str, ...]], list[_Incident]] = {}
    for row in rows:
        unique = _is_unique(row.number)
        earlier = by_number.setdefault((row.number, () if unique else row.period), [])
        same = (e for e in reversed(earlier) if unique or restarts.same_incident(e.last, row))
        incident = next(same, None) if row.number else None
        if incident is None:
            incidents.append(_Incident(row.code, row))
            earlier.append(incidents[-1])
            del earlier[:-_NEAR_ROWS]
            continue
        incident.last = row if row.date or not incident.last.date else incident.last
        code, first = as_code(row.code), as_code(incident.code)
        if not incident.code or (code and not first):
            incident.code = row.code
        elif code and code != first:
            incident.recoded = True
    notes = []
    numbered = [incident.last.number for incident in incidents if incident.last.number]
    if len(set(numbered)) < len(numbered):
        notes.append("Incident numbers start again, so one number may stand for several calls.")
    if unnumbered := sum(1 for call in incidents if call.code and not call.last.number):
        notes.append(f"{counted(unnumbered, 'row')} with no incident number counted as one each.")
    if recoded := sum(incident.recoded for incident in incidents):
        notes.append(f"In {counted(recoded, 'incident')} the code differs: the first counts.")
    return Counter(incident.code for incident in incidents), notes


def _is_unique(number: str) -> bool:
    return len(re.sub(r"\D", "", number).lstrip("0")) >= _UNIQUE_DIGITS


def _fill_numbers(rows: Sequence[UnitRow]) -> Iterator[UnitRow]:
    """Give rows the number above them, if the history writes it on a call's first row only."""
    blanks = [n for n in range(1, len(rows)) if not rows[n].number and rows[n].code]
    fills = all(rows[n].code == rows[n - 1].code for n in blanks)
    above = None
    for row in rows:
        if above and not row.number and (fills or not row.code) and row.sheet == above.sheet:
            yield above._replace(position=row.position, code=row.code)
        else:
            above = row
            yield row


class _NumberRestarts:
    """Decides whether two rows with one number are one incident, or the numbers began again."""

    def __init__(self, rows: Sequence[UnitRow]) -> None:
        # Without dates, the sign of a restart is that a number comes back with another code.
        votes: dict[bool, Counter[bool]] = {False: Counter(), True: Counter()}
        seen: dict[tuple[str, tuple[str, ...]], UnitRow] = {}
        for row in rows:
            before = seen.get((row.number, row.period))
            if before and row.number and row.code and not _adjacent(before, row):
                votes[before.sheet != row.sheet][before.code != row.code] += 1
            if row.code:
                seen[row.number, row.period] = row
        self._in_a_sheet = votes[False][True] > max(votes[False][False], 1)
        self._across_sheets = votes[True][True] * 2 > votes[True][False]

    def same_incident(self, earlier: UnitRow, row: UnitRow) -> bool:
        if earlier.date and earlier.date == row.date:
            return True
        first, second = read_call_time(earlier.date), read_call_time(row.date)
        if first and second:
            hours = first.hours_from(second)
            if first.has_time and second.has_time:
                return hours <= _LONGEST_CALL_HOURS
            return hours < 24 or (hours == 24 and _adjacent(earlier, row))
        if earlier.sheet != row.sheet:
            return not self._across_sheets
        near = earlier.code == row.code and row.position - earlier.position <= _NEAR_ROWS
        return not self._in_a_sheet or _adjacent(earlier, row) or near


def _adjacent(earlier: UnitRow, row: UnitRow) -> bool:
    return earlier.sheet == row.sheet and row.position == earlier.position + 1
