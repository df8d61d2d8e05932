"""Selecting the calls and mode changes of a period, for reports and exports."""

import heapq
import math
import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.desk.declaration import Declaration
from console.desk.mode import declarations
from console.desk.outage.call import Call
from console.desk.outage.call_replay import replay_call
from console.desk.times import at_time_of_day, read_time, read_time_of_day
from console.journal.store import Journal

_DAY = re.compile(r"\d{4}-\d\d-\d\d")


class Period(NamedTuple):
    """The calls and mode changes between two times."""

    start: datetime | None
    end: datetime
    calls: list[Call]
    before: Declaration  # the mode in force at its start
    modes: list[tuple[Declaration, str]]


def read_period(journal: Journal, since: str, until: str, now: datetime) -> Period:
    """Return the period between two typed times, either of which may be empty."""
    start = read_time(since, now) if since.strip() else None
    end = _end(until.strip(), start, now) if until.strip() else None
    if start and end and end <= start:
        raise ConsoleError(f"The period ends ({until}) before it starts ({since}).")
    low, high = start.timestamp() if start else -math.inf, end.timestamp() if end else math.inf
    calls = _in_order(filter(None, map(replay_call, journal.filed_between(low, high))))
    timed = [
        (change.at.timestamp(), change, desk) for change, desk in declarations(journal) if change.at
    ]
    earlier = [Declaration(), *(change for at, change, _ in timed if at < low)]
    modes = [(change, desk) for at, change, desk in timed if low <= at < high]
    return Period(start, end or now, calls, earlier[-1], modes)


def _end(text: str, start: datetime | None, now: datetime) -> datetime:
    if _DAY.fullmatch(text):
        day = read_time(text, now).replace(tzinfo=None)
        return (day + timedelta(days=1)).astimezone()
    end = read_time(text, now)
    if start and end <= start and (clock := read_time_of_day(text)):
        # Such as the end of this shift, which has not come yet.
        return min(moment for moment in at_time_of_day(clock, now) if moment > now)
    return end


def _in_order(calls: Iterable[Call]) -> list[Call]:
    """Sort calls by when they were received, even if a desk's clock was set back between two."""
    by_desk: dict[str, list[Call]] = {}
    for call in sorted(calls, key=lambda call: call.received.at.timestamp() + call.received.lag):
        by_desk.setdefault(call.received.origin, []).append(call)
    return list(heapq.merge(*by_desk.values(), key=lambda call: call.received.at))
