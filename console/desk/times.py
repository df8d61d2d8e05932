"""Times as a dispatch room types and reads them: 24-hour, in the desk's own zone."""

import re
from datetime import datetime, time, timedelta

_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):?([0-5]\d)(?::([0-5]\d))?", re.ASCII)


def read_time_of_day(text: str) -> time | None:
    found = _TIME_OF_DAY.fullmatch(text)
    return time(int(found[1]), int(found[2]), int(found[3] or 0)) if found else None


def at_time_of_day(clock: time, now: datetime) -> list[datetime]:
    """Each moment from yesterday to tomorrow at which the wall clock shows `clock`."""
    today = now.astimezone().date()
    days = (today + timedelta(days=offset) for offset in (-1, 0, 1))
    return [moment for day in days for moment in _moments(datetime.combine(day, clock))]


def when(moment: datetime, now: datetime) -> str:
    """`14:02`, with the date when that is not today's, and the zone when that hour comes twice."""
    moment = moment.astimezone()
    day = "" if moment.date() == now.astimezone().date() else f"{moment:%b} {moment.day} "
    zone = f" {moment:%Z}" if len(_moments(moment.replace(tzinfo=None))) > 1 else ""
    return f"{day}{moment:%H:%M}{zone}"


def _moments(wall: datetime) -> list[datetime]:
    """Two where the clocks go back. A 02:30 that they skip becomes 03:30."""
    both = sorted({wall.replace(fold=fold).astimezone() for fold in (0, 1)})
    return [moment for moment in both if moment.replace(tzinfo=None) == wall] or both[-1:]
