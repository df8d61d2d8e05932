"""Recognizing dates, months and years as call histories write them."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import Literal, NamedTuple

from console.sheets.choices import header_words

PeriodKind = Literal["day", "month", "quarter", "year"]

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = (
    r"jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
)
_YEAR = r"(?:19|20)\d\d"
# From the shortest period to the longest.
PERIODS: dict[PeriodKind, re.Pattern[str]] = {
    "day": re.compile(r"\b(?:(?:mon|tues|wednes|thurs|fri|satur|sun)(?:day)?|tue|wed|thu|sat)\b"),
    "month": re.compile(
        rf"\b(?:{_MONTH})\b|\b{_YEAR} (?:0\d|1[012])\b|\b\d\d? {_YEAR}\b|\b(?:month|week|wk) \d"
    ),
    "quarter": re.compile(r"\b(?:q|qtr|quarter) [1-4]\b"),
    "year": re.compile(rf"\b{_YEAR}\b|\b[fc]y \d\d\b"),
}
_DATE = re.compile(
    rf"(?:[a-z]{{3,9}},? )??(\d{{1,4}}|{_MONTH})[-/. ]+(\d\d?|{_MONTH})[-/., ]+(\d{{4}}|\d\d?)"
    r"(?:[ t,]+(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)? ?([ap]m)?.*)?",
    re.IGNORECASE,
)


class CallTime(NamedTuple):
    """A call's date and time, in each way that its text can be read."""

    readings: tuple[datetime, ...]  # two for 1/2/2024, which may be January or February
    has_time: bool

    def hours_from(self, other: "CallTime") -> float:
        """Return the shortest time that can lie between the two."""
        spans = (abs(mine - theirs) for mine in self.readings for theirs in other.readings)
        return min(spans).total_seconds() / 3600


def period_kind(text: str) -> PeriodKind | None:
    """Return which kind of period a header or a sheet's name mentions, such as `Jan` or `FY24`."""
    words = header_words(text)
    return next((kind for kind, pattern in PERIODS.items() if pattern.search(words)), None)


def other_periods(first: str, second: str) -> bool:
    """Return whether two names speak of different periods of one length, as Jan and Feb do."""
    kind = period_kind(first)
    if kind is None or kind != period_kind(second):
        return False
    mine, theirs = (
        [pattern.findall(header_words(name)) for pattern in PERIODS.values()]
        for name in (first, second)
    )
    return any(a and b and a != b for a, b in zip(mine, theirs, strict=True))


def read_call_time(text: str) -> CallTime | None:
    """Read a date, with or without a time, in any common order."""
    found = _DATE.fullmatch(text)
    if not found:
        return None
    first, second, third = (
        int(part) if part.isdigit() else _MONTHS.index(part[:3].lower()) + 1
        for part in found.groups()[:3]
    )
    year = third if third > 99 else 2000 + third
    if first > 99:
        days = [(first, second, third)]
    elif not found[1].isdigit():
        days = [(year, first, second)]
    else:
        days = [(year, second, first)] + ([(year, first, second)] if found[2].isdigit() else [])
    hour, minute = int(found[4] or 0), int(found[5] or 0)
    if found[6]:
        hour = hour % 12 + (12 if found[6].lower() == "pm" else 0)
    readings = []
    for day in days:
        with suppress(ValueError):
            readings.append(datetime(*day, hour, minute, tzinfo=UTC))
    return CallTime(tuple(readings), bool(hour or minute)) if readings else None
