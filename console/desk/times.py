"""Times as a dispatch room types them, and as it reads them: 24-hour, in the desk's own zone."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from time import localtime
from typing import NamedTuple

from console.core.errors import ConsoleError

_FLAGS = re.ASCII | re.IGNORECASE
_CLOCK = (
    r"(?P<hour>[01]?\d|2[0-3])(?::?(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?)?"
    r"(?: ?(?P<half>[ap])(?:\.?m\.?)?(?![a-z]))?"
)
_OFFSET = r"(?:UTC|GMT)?([+-](?:[01]\d|2[0-3]):?[0-5]\d)"
# Windows has no local time after the year 3000.
_DAY = r"2\d{3}-\d\d-\d\d"
_TIME_OF_DAY = re.compile(_CLOCK, _FLAGS)
_TYPED = re.compile(
    rf"(?:(?P<day>{_DAY})[T ])?{_CLOCK}(?: ?(?P<zone>[a-z]{{2,5}}|Z|{_OFFSET}))?", _FLAGS
)
_DATED = re.compile(rf"{_DAY}(?:[T ]\d\d:\d\d\S*)?", _FLAGS)
_DAY_THEN_CLOCK = re.compile(r"\d{4}-\d\d-\d\d \d", _FLAGS)
_HALF = re.compile(r"[ap]\.?m\.?", _FLAGS)
_ZONE = re.compile(rf"(?:[a-z]|AK)[SD]T|UTC|GMT|{_OFFSET}", _FLAGS)
_US_ZONES = {
    f"{letters}{season}T": place
    for letters, place in {
        "E": "America/New_York",
        "C": "America/Chicago",
        "M": "America/Denver",
        "P": "America/Los_Angeles",
        "AK": "America/Anchorage",
        "H": "Pacific/Honolulu",
    }.items()
    for season in "SD"
}
# Beyond this, a time with no date is more likely a slip for one about now.
_LONGEST_UNDATED = timedelta(hours=20)
_CLOCKS_DIFFER = timedelta(minutes=5)


class _Typed(NamedTuple):
    clock: time
    day: date | None
    zone: str
    hour: str  # as it was typed
    half: str  # a, p or nothing


def take_time(text: str) -> tuple[str, str]:
    """Split text into the time that it begins with, such as `11:55 pm PDT`, and the rest."""
    words = text.split()
    count = 2 if _DAY_THEN_CLOCK.match(text) else 1
    if words[count:] and _HALF.fullmatch(words[count]):
        count += 1
    if words[count:] and (_ZONE.fullmatch(words[count]) or words[count].upper() in _own_zones()):
        count += 1
    return " ".join(words[:count]), " ".join(words[count:])


def read_time_of_day(text: str) -> time | None:
    """Return the time in text such as `14:02`, `1402` or `2:02 pm`, or None if it is not one."""
    found = _TIME_OF_DAY.fullmatch(text)
    return _clock(found) if found else None


def at_time_of_day(clock: time, now: datetime, zone: tzinfo | None = None) -> list[datetime]:
    """Return each moment from yesterday to tomorrow at which the wall clock shows `clock`."""
    today = now.astimezone(zone).date()
    days = (today + timedelta(days=offset) for offset in (-1, 0, 1))
    return [moment for day in days for moment in _moments(datetime.combine(day, clock), zone)]


def read_time(text: str, now: datetime) -> datetime:
    """Read `14:02` or `2:02 pm` as its latest occurrence. A date may lead, and a zone follow."""
    text = text.strip()
    if typed := _typed(text):
        moments = _in_named_zone(typed, now) if typed.zone else _occurrences(typed, now)
        if not typed.day:
            past = [moment for moment in moments if moment <= now] or moments[:1]
            moments = [moment for moment in past if moment.date() == past[-1].date()]
    else:
        try:
            given = datetime.fromisoformat(text.upper() if _DATED.fullmatch(text) else "")
        except ValueError as error:
            raise ConsoleError(
                f"“{text[:40]}” is not a time. Type 14:02, 2:02 pm, or 2026-12-21 14:02."
            ) from error
        moments = [given] if given.tzinfo else _moments(given)
    if len(moments) > 1:
        both = " or ".join(f"{text} {short_zone(moment)}" for moment in moments)
        raise ConsoleError(f"{text} came twice, as the clocks went back. Type {both}.")
    return moments[0].astimezone()


def read_past(text: str, now: datetime) -> datetime:
    """Read a time as `read_time` does, and refuse one that is, or seems meant to be, ahead."""
    moment, typed = read_time(text, now), _typed(text.strip())
    if typed and not typed.day and now - moment > _LONGEST_UNDATED:
        raise ConsoleError(
            f"{text} has not come yet. For the one before, type {moment:%Y-%m-%dT%H:%M}."
        )
    if moment > now:
        raise ConsoleError(f"{text} has not come yet.")
    return moment


def question_time(text: str, now: datetime, near: datetime | None = None) -> str:
    """Return a question about a typed time that the clocks skipped or that looks 12 hours out.

    `near` is when its call was received, which shows an old time from paper to be meant.
    """
    moment, typed = read_time(text, now), _typed(text.strip())
    if typed is None or typed.zone:
        return ""
    if moment.time() != typed.clock:
        return (
            f"The clocks skipped {text} as they went forward. It is taken as {when(moment, now)}."
        )
    other = typed.clock.replace(hour=(typed.clock.hour + 12) % 24)
    meant = max(each for each in at_time_of_day(other, now) if each <= now + _CLOCKS_DIFFER)
    if now - meant >= _slip_reach(typed) or (near and abs(near - moment) < abs(near - meant)):
        return ""
    hours = round((now - moment) / timedelta(hours=1))
    return f"{text} is {when(moment, now)}, {hours} hours ago. Did you mean {meant:%H:%M}?"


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
    """Return a zone's abbreviation, or its offset if Windows gives only a long, foreign name."""
    name = f"{moment:%Z}"
    if re.fullmatch(r"(Eastern|Central|Mountain|Pacific) (Standard|Daylight) Time", name):
        return _initials(name)
    return f"UTC{moment:%z}" if " " in name else name


def _slip_reach(typed: _Typed) -> timedelta:
    """Return how recent the time 12 hours later must be, for this one to look like a slip."""
    is_24_hour = typed.hour.startswith("0") or int(typed.hour) > 12
    # People mix up 12 am and 12 pm, and hardly any other hour.
    if typed.day or is_24_hour or (typed.half and typed.hour != "12"):
        return timedelta.min
    # A card in 24-hour time says 10:05, but never 2:05.
    return timedelta(hours=1 if typed.half or typed.hour in ("10", "11") else 3)


def _typed(text: str) -> _Typed | None:
    found = _TYPED.fullmatch(text)
    if not (found and (clock := _clock(found))):
        return None
    try:
        day = date.fromisoformat(found["day"]) if found["day"] else None
    except ValueError:
        return None
    return _Typed(clock, day, (found["zone"] or "").upper(), found["hour"], found["half"] or "")


def _clock(found: re.Match[str]) -> time | None:
    hour, half = int(found["hour"]), (found["half"] or "").lower()
    if not (half or found["minute"]) or (half == "a" and hour > 12) or (half == "p" and not hour):
        return None
    if half:
        hour = hour % 12 + (12 if half == "p" else 0)
    return time(hour, int(found["minute"] or 0), int(found["second"] or 0))


def _occurrences(typed: _Typed, now: datetime, zone: tzinfo | None = None) -> list[datetime]:
    if typed.day:
        return _moments(datetime.combine(typed.day, typed.clock), zone)
    return at_time_of_day(typed.clock, now, zone)


def _in_named_zone(typed: _Typed, now: datetime) -> list[datetime]:
    """Return the moments that a time with a zone can mean, or refuse a zone that is in doubt."""
    name = typed.zone
    if name in ("UTC", "Z") or (name == "GMT" and name not in _own_zones()):
        return _occurrences(typed, now, UTC)
    if offset := re.fullmatch(_OFFSET, name):
        return _occurrences(typed, now, time.fromisoformat(f"00:00{offset[1]}").tzinfo)
    moments = _occurrences(typed, now)
    if name in _US_ZONES and name not in _own_zones():
        # Loaded only here, to keep start-up quick. A minimal Linux may have no such database.
        from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

        with suppress(ZoneInfoNotFoundError):
            moments = _occurrences(typed, now, ZoneInfo(_US_ZONES[name]))
    # People say EST all year, so a name counts only while it is in force.
    if named := [moment for moment in moments if _initials(f"{moment:%Z}") == name]:
        return named
    raise ConsoleError(
        f"It is not certain what {name} means at that time. "
        f"Type the time by this desk's clock, which is on {short_zone(now.astimezone())}."
    )


def _own_zones() -> set[str]:
    """Return the abbreviations of the desk's zone, in winter and in summer."""
    year = localtime().tm_year
    return {_initials(f"{datetime(year, month, 15).astimezone():%Z}") for month in (1, 7)}


def _initials(zone: str) -> str:
    """Return a zone's abbreviation, also where Windows says Pacific Daylight Time."""
    return ("".join(word[0] for word in zone.split()) if " " in zone else zone).upper()


def _moments(wall: datetime, zone: tzinfo | None = None) -> list[datetime]:
    """Return the moments that a wall time can mean: two when the clocks go back.

    A 02:30 that is skipped when they go forward becomes 03:30.
    """
    stamps = sorted({wall.replace(fold=fold, tzinfo=zone).timestamp() for fold in (0, 1)})
    both = [datetime.fromtimestamp(stamp, UTC).astimezone(zone) for stamp in stamps]
    return [moment for moment in both if moment.replace(tzinfo=None) == wall] or both[-1:]
