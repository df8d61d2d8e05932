"""Call numbers: `A-261221-003-KQTB` is desk A, the date, its third call, and a random mark.

The mark keeps a desk that was restored, rebuilt or rolled back from repeating a number that it no
longer knows of.
"""

import re
import zlib
from collections.abc import Collection
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Literal

from console.core.errors import ConsoleError
from console.desk.subjects import CALL
from console.journal.events import random_seed
from console.journal.store import Journal
from console.stored import FORMAT, StoredModel, read_stored

_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"
_LONGEST_DESK = 12
_SHORT = re.compile(r"(?:(\w{1,12})-|(\w{0,11}[^\W\d]))?([0-9]{1,7})")
_MARKED = re.compile(rf"(.*[0-9])-([{_LETTERS}]{{4}})")


class _LastCall(StoredModel):
    """The content of last-call.json."""

    format: Literal[1] = FORMAT
    number: str


def next_number(journal: Journal, desk: str, now: datetime, in_use: Collection[str]) -> str:
    """Return the number for a desk's next call.

    `in_use` holds the short numbers of open and lately ended calls, which are skipped when the
    count starts again after midnight.
    """
    day = _day(desk_tag(desk), now)
    given = (journal.last_subject(f"{CALL}{day}", f"{CALL}{day}~"), _remembered(journal, day))
    count = max((_parts(number)[1] for number in given if number), default=0) + 1
    while f"{desk_tag(desk)}-{count}" in in_use:
        count += 1
    return f"{day}{_count(count)}-{_mark(random_seed(now))}"


def with_new_mark(number: str, seed: bytes) -> str:
    """Return the same number with another mark, which the seed decides."""
    return f"{split_mark(number)[0]}-{_mark(seed)}"


def remember_number(journal: Journal, number: str) -> None:
    """Note a new call's number beside the journal, so that the count outlives a loss of events."""
    # The mark makes the number unique anyway, so this is not worth a wait for the disk.
    with suppress(OSError):
        _last_call_file(journal).touch(mode=0o600)
        _last_call_file(journal).write_text(_LastCall(number=number).model_dump_json(), "utf-8")


def desk_tag(desk: str) -> str:
    """Return a desk's name as it appears in call numbers."""
    return "".join(filter(str.isalnum, desk)).upper()[:_LONGEST_DESK] or "DESK"


def is_call_number(text: str) -> bool:
    try:
        _parts(text)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=1000)
def short_number(number: str) -> str:
    """Return a call's number as it is spoken in the room, such as `A-3`."""
    desk, count = _parts(number)
    return f"{desk}-{count}"


def split_mark(text: str) -> tuple[str, str]:
    """Split text such as `A-3-KQTB` into the number and its mark, which may be absent."""
    found = _MARKED.fullmatch(text.upper())
    return (found[1], found[2]) if found else (text, "")


def read_short(text: str) -> tuple[str, int] | None:
    """Return the desk, if given, and the count from text such as `3`, `A3` or `A-003`."""
    found = _SHORT.fullmatch(text.upper())
    return (found[1] or found[2] or "", int(found[3])) if found else None


def todays(journal: Journal, tag: str, count: int, now: datetime) -> list[str]:
    """Return the whole numbers of today's calls that have this desk tag and count."""
    start = f"{CALL}{_day(tag, now)}{_count(count)}-"
    return [subject.removeprefix(CALL) for subject in journal.subjects_between(start, f"{start}~")]


def _last_call_file(journal: Journal) -> Path:
    return journal.path.with_name("last-call.json")


def _remembered(journal: Journal, day: str) -> str:
    with suppress(ConsoleError):
        last = read_stored(_last_call_file(journal), _LastCall)
        if last and last.number.startswith(day) and is_call_number(last.number):
            return last.number
    return ""


def _mark(seed: bytes) -> str:
    value, base = zlib.crc32(seed), len(_LETTERS)
    return "".join(_LETTERS[value // base**place % base] for place in range(4))


def _day(tag: str, now: datetime) -> str:
    return f"{tag}-{now.astimezone():%y%m%d}-"


def _count(count: int) -> str:
    # The X keeps numbers in order as text past 999 calls in a day.
    return f"{count:03}" if count < 1000 else f"X{count:07}"


def _parts(number: str) -> tuple[str, int]:
    desk, _, count, _ = number.removeprefix(CALL).split("-")
    return desk, int(count.lstrip("X"))
