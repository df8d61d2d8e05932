"""Times as a dispatch room types and reads them: 24-hour, in the desk's own zone."""

import re
from datetime import datetime, time, timedelta

from console.core.errors import ConsoleError

_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):?([0-5]\d)(?::([0-5]\d))?", re.ASCII)
# Windows has no local time after the year 3000.
_DATED = re.compile(r"2\d{3}-\d\d-\d\d(?:[T ]\d\d:\d\d\S*)?", re.ASCII | re.IGNORECASE)
# Beyond this, a time with no date is more likely a slip for one about now.
_LONGEST_UNDATED = timedelta(hours=20)


def read_time_of_day(text: str) -> time | None:
    """Return the time in text such as `14:02` or `1402`, or None if it is not one."""
    found = _TIME_OF_DAY.fullmatch(text)
    return time(int(found[1]), int(found[2]), int(found[3] or 0)) if found else None


def at_time_of_day(clock: time, now: datetime) -> list[datetime]:
    """Return each moment from yesterday to tomorrow at which the wall clock shows `clock`."""
    today = now.astimezone().date()
    days = (today + timedelta(days=offset) for offset in (-1, 0, 1))
    return [moment for day in days for moment in _moments(datetime.combine(day, clock))]


def read_time(text: str, now: datetime) -> datetime:
    """Read `14:02` as its latest occurrence, or read a date with an optional time and offset."""
    text = text.strip()
    if clock := read_time_of_day(text):
        past = [moment for moment in at_time_of_day(clock, now) if moment <= now]
        moments = [moment for moment in past if moment.date() == past[-1].date()]
    else:
        try:
            given = datetime.fromisoformat(text.upper() if _DATED.fullmatch(text) else "")
        except ValueError as error:
            raise ConsoleError(
                f"“{text[:40]}” is not a time. Type 14:02, or 2026-12-21 14:02."
            ) from error
        moments = [given.astimezone()] if given.tzinfo else _moments(given)
    if len(moments) > 1:
        both = " or ".join(moment.isoformat(timespec="minutes") for moment in moments)
        raise ConsoleError(f"{text} came twice, as the clocks went back. Type {both}.")
    return moments[0]


def read_past(text: str, now: datetime) -> datetime:
    """Read a time as `read_time` does, and refuse one that is, or seems meant to be, ahead."""
    moment = read_time(text, now)
    if read_time_of_day(text.strip()) and now - moment > _LONGEST_UNDATED:
        raise ConsoleError(
            f"{text} has not come yet. For the one before, type {moment:%Y-%m-%dT%H:%M}."
        )
    if moment > now:
        raise ConsoleError(f"{text} has not come yet.")
    return moment


def when(moment: datetime, now: datetime) -> str:
    """Return `14:02`, adding the date if it is not today's and the zone if that hour repeats."""
    moment = moment.astimezone()
    day = "" if moment.date() == now.astimezone().date() else f"{moment:%b} {moment.day} "
    return f"{day}{moment:%H:%M}{zone_if_twice(moment)}"


def zone_if_twice(moment: datetime) -> str:
    """Return a space and the zone's name in the hour that repeats as the clocks go back."""
    moment = moment.astimezone()
    return f" {short_zone(moment)}" if len(_moments(moment.replace(tzinfo=None))) > 1 else ""


def short_zone(moment: datetime) -> str:
    """Return a zone's abbreviation, or its offset on Windows, whose names fit in no column."""
    name = f"{moment:%Z}"
    return f"UTC{moment:%z}" if " " in name else name


def _moments(wall: datetime) -> list[datetime]:
    """Return the moments that a wall time can mean: two when the clocks go back.

    A 02:30 that is skipped when they go forward becomes 03:30.
    """
    both = sorted({wall.replace(fold=fold).astimezone() for fold in (0, 1)})
    return [moment for moment in both if moment.replace(tzinfo=None) == wall] or both[-1:]
