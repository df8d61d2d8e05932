"""Reading where and when a row applies, from words such as `Rural` or `Mon-Fri 0800-1700`."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Final, Literal

from console.core.errors import ConsoleError
from console.sheets.cells import quoted

Dimension = Literal["zone", "shift", "day", "hours"]
# The zones, shifts, days or minutes of the day to which a row applies. A missing dimension
# sets no limit. Minutes are written as `0830`, so that every dimension holds text.
Scope = Mapping[Dimension, frozenset[str]]

# "All other zones": whatever the other rows leave.
THE_REST: Final[frozenset[str]] = frozenset()
WEEK: Final = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
HOLIDAY: Final = "holiday"
AREAS: Final = ("urban", "suburban", "rural", "remote", "wilderness", "frontier")
MINUTES: Final = tuple(f"{hour:02}{minute:02}" for hour in range(24) for minute in range(60))

_LONGEST = 120
_LONGEST_NAME = 40
_EVERY = re.compile(
    r"(?:all|any|every|both) ?(?P<of>zones?|areas?|districts?|hours|times?|days?|shifts?)?"
    r"|always|(?:any|every)where|daily|24 ?[/x] ?7|24 ?h(?:ou)?rs?|(?:city|county|system)[- ]?wide"
    r"|n/a|none|-+|\*"
)
_REST = re.compile(
    r"(?:(?:all|any) )?(?:others?|remaining)(?: (?P<of>zones?|areas?|districts?|hours|times?|days?"
    r"|shifts?))?|elsewhere|otherwise|default"
)
_NOUNS: dict[str, Dimension] = {"hou": "hours", "tim": "hours", "day": "day", "shi": "shift"}
_TO = r" ?(?:-|to|through|thru|until) ?"
_TIME = r"(\d\d?)(?:[:.h]?(\d\d))?(?::00)? ?(?:([ap])\.?m?\b\.?|h(?:rs)?\b)?"
_HOURS = re.compile(rf"(?<![\w:]){_TIME}(?:{_TO}|(?<=\D) ?and ){_TIME}(?![\w:])")
_YEARS = re.compile(r"20[1-4]\d ?(?:-|to) ?20[1-4]\d")
_DAY = r"(mon|tue|wed|thu|fri|sat|sun)(?:s|nes|rs?|ur)?(?:days?)?\b\.?"
_DAYS = re.compile(rf"\b{_DAY}(?:{_TO}{_DAY})?")
_DAY_NAMES = {
    r"\bweek ?days?\b|\bm-f\b": "mon-fri",
    r"\bweek ?ends?\b": "sat-sun",
    r"\bnoon\b": "12:00pm",
    r"\bmidnight\b": "12:00am",
}
_HOLIDAYS = re.compile(r"\bholidays?\b")
_SHIFT = re.compile(
    r"\b(?:(?:over)?(night)|(day)|(evening))(?:s| ?time)?\b"
    r"|\b((?:after|business|office)[- ]hours)\b"
)
_AREA = re.compile(rf"\b(?:{'|'.join(AREAS)})\b")
_ZONE_NOUN = r"(?:zone|district|sector|region|area|division)"
_ID = r"(?:\d{1,3}[a-z]?|[a-z])\b"
_NUMBERED_ZONES = re.compile(
    rf"\b({_ZONE_NOUN})s? ?#?\b ?({_ID}(?:(?: ?[-,/&] ?|,? and | to ){_ID})*)"
)
_COMPASS = r"(?:(?:north|south) ?(?:east|west)?|east|west|central)(?:ern)?"
_NAMED_ZONE = re.compile(
    rf"({_COMPASS}(?: (?:side|county|{_ZONE_NOUN}))?)|((?:[a-z]+ )?[a-z]+ (?:zone|district|sector))"
)
_FILLER = re.compile(
    rf"\b(?:{_ZONE_NOUN}s?|only|and|or|in|on|at|for|from|between|during|the|if|when|calls?|codes"
    r"|responses?|plans?|assignments?|shifts?|hours|hrs)\b|[\W_]"
)
_NEGATION = re.compile(r"\b(?:not|non|no|except\w*|excl\w*|but|other than|unless)\b|\?")
_LIST = re.compile(r" ?(?:[,;/&+]|\band\b|\bor\b) ?")
_SPAN = re.compile(r"(\d{1,3}) ?(?:-|to) ?(\d{1,3})")


@lru_cache(maxsize=2048)
def recognize_scope(text: str) -> Scope | None:
    """Return the scope that the text spells, if all of it is plainly about places and times."""
    rest = _plain(text)
    if len(rest) > _LONGEST or _NEGATION.search(rest):
        return None
    if (others := _REST.fullmatch(rest)) and others["of"]:
        return {_dimension(others["of"]): THE_REST}
    found: dict[Dimension, set[str]] = {"zone": set(), "shift": set(), "day": set(), "hours": set()}
    for pattern, words in _DAY_NAMES.items():
        rest = re.sub(pattern, words, rest)
    for noun, listed in _NUMBERED_ZONES.findall(rest):
        found["zone"].update(_names(listed, noun))
    rest = _NUMBERED_ZONES.sub(" ", rest)
    for span in _HOURS.finditer(rest):
        if not (minutes := _minutes(span)):
            return None
        found["hours"].update(minutes)
    rest = _HOURS.sub(" ", rest)
    for first, last in _DAYS.findall(rest):
        start, end = ([day[:3] for day in WEEK].index(name) for name in (first, last or first))
        found["day"].update((WEEK * 2)[start : start + (end - start) % len(WEEK) + 1])
    found["day"].update(HOLIDAY for _ in _HOLIDAYS.findall(rest))
    # In "Day (0700-1900)" the hours say it all.
    if not found["hours"]:
        found["shift"].update("".join(word).replace("-", " ") for word in _SHIFT.findall(rest))
    found["zone"].update(_AREA.findall(rest))
    for pattern_read in (_DAYS, _HOLIDAYS, _SHIFT, _AREA):
        rest = pattern_read.sub(" ", rest)
    if _FILLER.sub("", rest):
        named = _NAMED_ZONE.fullmatch(" ".join(re.findall(r"\w+", rest)))
        if not named or found["zone"] or _EVERY.fullmatch(named[0]):
            return None
        found["zone"].add(_zone_name(named[0]))
    return {name: frozenset(values) for name, values in found.items() if values} or None


def lifted_dimension(text: str) -> Dimension | None:
    """Return what a heading such as `All zones` stops limiting: the zone, shift, day or hours."""
    every = _EVERY.fullmatch(_plain(text).strip(": "))
    return _dimension(every["of"]) if every and every["of"] else None


def sets_no_limit(text: str) -> bool:
    """Return whether a cell is empty or says `All`, `Any` or the like."""
    return not text or bool(_EVERY.fullmatch(_plain(text)))


@lru_cache(maxsize=2048)
def read_scope(text: str, dimension: Dimension, header: str) -> Scope:
    """Return the scope in a cell of a column of that dimension. Zones and shifts take any name."""
    plain = _plain(text)
    if sets_no_limit(text):
        return {}
    if _REST.fullmatch(plain) or (dimension == "hours" and re.fullmatch("after.hours", plain)):
        return {dimension: THE_REST}
    if dimension == "hours" and (span := _SPAN.fullmatch(plain)) and len(plain) < 6:
        # Only a column of hours makes 8-17 a time, and even there 8-5 could be either way round.
        is_plain = max(int(span[1]), int(span[2])) > 12 or plain.startswith("0")
        scope = recognize_scope(f"{span[1]}:00-{span[2]}:00") if is_plain else None
    else:
        scope = recognize_scope(text)
    # Under Zone, 10-14 is five zones and not four hours.
    if scope and (dimension != "zone" or "zone" in scope):
        return scope
    if dimension in ("zone", "shift") and not _NEGATION.search(plain) and len(plain) <= _LONGEST:
        noun = re.search(_ZONE_NOUN, header.lower())
        names = _names(plain, noun[0] if noun else dimension)
        if names and all(re.search(r"\w", name) and len(name) <= _LONGEST_NAME for name in names):
            return {dimension: frozenset(names)}
    example = {"hours": "0800-1700", "day": "Mon-Fri"}.get(dimension, "the names that it holds for")
    raise ConsoleError(f"{quoted(text)} under {quoted(header)} is not understood; write {example}")


def narrowed(first: Scope, second: Scope) -> Scope:
    """Return the zones and times that two scopes have in common."""
    both = {**first, **second}
    for name in first.keys() & second.keys():
        both[name] = first[name] & second[name]
        if not both[name] and (first[name] or second[name]):
            raise ConsoleError(f"it is given two limits on the {name} that cannot both hold")
    return both


def _plain(text: str) -> str:
    return " ".join(re.sub("[–—\u2212]", "-", text[: _LONGEST + 1].casefold()).split())


def _dimension(noun: str) -> Dimension:
    return _NOUNS.get(noun[:3], "zone")


def _names(listed: str, noun: str) -> list[str]:
    names: list[str] = []
    for part in filter(None, _LIST.split(listed)):
        if span := _SPAN.fullmatch(part):
            names += (f"{noun} {number}" for number in range(int(span[1]), int(span[2]) + 1))
        elif letters := re.fullmatch(r"([a-z]) ?(?:-|to) ?([a-z])", part):
            names += (f"{noun} {chr(n)}" for n in range(ord(letters[1]), ord(letters[2]) + 1))
        elif re.fullmatch(_ID, part):
            names.append(f"{noun} {part.lstrip('0') or '0'}")
        else:
            names.append(_zone_name(part))
    return names


def _zone_name(text: str) -> str:
    """Return one spelling for `North` and `North zone`."""
    return re.sub(rf" (?:{_ZONE_NOUN}|only)$", "", text)


def _minutes(span: re.Match[str]) -> tuple[str, ...]:
    """Return the minutes from the start up to the end, or none if the span is in doubt."""
    first, first_minute, first_half, last, last_minute, last_half = span.groups("")
    if max(int(first), int(last)) > 24 or max(first_minute, last_minute) > "59":
        return ()
    if _YEARS.fullmatch(span[0].strip()):
        return ()
    if not (first_half or last_half):
        on_24_hour_clock = "0" in (first[0], last[0]) or max(int(first), int(last)) > 12
        if not (first_minute and last_minute and (on_24_hour_clock or int(last) >= int(first))):
            return ()
    elif not (first_half and last_half):
        same_half = int(first) % 12 < int(last) % 12
        given = first_half or last_half
        missing = given if same_half else "ap".replace(given, "")
        first_half, last_half = first_half or missing, last_half or missing
    start = _minute(first, first_minute, first_half)
    # 0800-1659 ends where 1700 begins.
    end = _minute(last, last_minute, last_half) + (last_minute in ("29", "59"))
    length = (end - start) % len(MINUTES) or len(MINUTES)
    return (MINUTES * 3)[start : start + length]


def _minute(hour: str, minute: str, half: str) -> int:
    hours = int(hour) % 12 + 12 * (half == "p") if half and int(hour) <= 12 else int(hour)
    return hours * 60 + int(minute or 0)
