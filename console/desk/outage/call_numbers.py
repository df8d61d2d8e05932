"""Call numbers: `A-261221-003-KQTB` is desk A, the date, its third call, and its journal's mark.

A restored or rebuilt desk has another journal, and so another mark. It cannot repeat a number
that it no longer knows of.
"""

import re
import zlib
from collections.abc import Collection
from datetime import datetime

from console.desk.subjects import CALL
from console.journal.store import Journal

_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"
_LONGEST_DESK = 12
_SHORT = re.compile(r"(?:(\w{1,12})-|(\w{0,11}[^\W\d]))?([0-9]{1,7})")


def next_number(journal: Journal, desk: str, now: datetime, in_use: Collection[str]) -> str:
    """Return the number for a desk's next call.

    `in_use` holds the short numbers of open calls, which are skipped when the count starts again
    after midnight.
    """
    day = _day(desk_tag(desk), now)
    last = journal.last_subject(f"{CALL}{day}", f"{CALL}{day}~")
    count = _parts(last)[1] + 1 if last else 1
    while f"{desk_tag(desk)}-{count}" in in_use:
        count += 1
    origin, base = zlib.crc32(journal.mark().origin.encode()), len(_LETTERS)
    mark = "".join(_LETTERS[origin // base**place % base] for place in range(4))
    return f"{day}{_count(count)}-{mark}"


def desk_tag(desk: str) -> str:
    """Return a desk's name as it appears in call numbers."""
    return "".join(filter(str.isalnum, desk)).upper()[:_LONGEST_DESK] or "DESK"


def is_call_number(text: str) -> bool:
    try:
        _parts(text)
    except ValueError:
        return False
    return True


def short_number(number: str) -> str:
    """Return a call's number as it is spoken in the room, such as `A-3`."""
    desk, count = _parts(number)
    return f"{desk}-{count}"


def read_short(text: str) -> tuple[str, int] | None:
    """Return the desk, if given, and the count from text such as `3`, `A3` or `A-003`."""
    found = _SHORT.fullmatch(text.upper())
    return (found[1] or found[2] or "", int(found[3])) if found else None


def todays(journal: Journal, tag: str, count: int, now: datetime) -> list[str]:
    """Return the whole numbers of today's calls that have this desk tag and count."""
    start = f"{CALL}{_day(tag, now)}{_count(count)}-"
    return [subject.removeprefix(CALL) for subject in journal.subjects_between(start, f"{start}~")]


def _day(tag: str, now: datetime) -> str:
    return f"{tag}-{now.astimezone():%y%m%d}-"


def _count(count: int) -> str:
    # The X keeps numbers in order as text past 999 calls in a day.
    return f"{count:03}" if count < 1000 else f"X{count:07}"


def _parts(number: str) -> tuple[str, int]:
    desk, _, count, _ = number.removeprefix(CALL).split("-")
    return desk, int(count.lstrip("X"))
