"""What travels through the center: a parcel of signed events, or the roster."""

import json
import os
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any, Final

from console.center import keys
from console.center.membership import Membership
from console.center.roster import Roster
from console.core.text import one_line
from console.desk import mode
from console.desk.declaration import UNREADABLE, Declaration
from console.desk.settings import LONGEST_DESK_NAME
from console.journal.events import Event, is_clock
from console.journal.exchange import Sealed
from console.stored import FORMAT

LARGEST_BODY: Final = 512 * 1024
LARGEST_PARCEL: Final = 2 * 1024 * 1024  # a body's quotes and backslashes double on the way
MOST_EVENTS: Final = 100
LAST_SECOND: Final = 32_503_680_000  # of the year 2999; Windows has no local time much later
_USUAL_PARCEL: Final = 128 * 1024
_PURPOSE: Final = "event"
_TYPES: Final = [*Event.__annotations__.values(), str, str]
_ID: Final = r"[0-9a-f]{16}:[1-9][0-9]{0,14}"
_ONE_ID: Final = re.compile(_ID)
_REPLACES: Final = re.compile(rf"({_ID}( {_ID}){{0,999}})?")
_PREVIOUS: Final = re.compile(r"([0-9a-f]{64})?")


class RefusedError(Exception):
    """The reason reads on from “it”. What `waits` may pass later."""

    def __init__(self, reason: str, *, waits: bool = False) -> None:
        super().__init__(reason)
        self.waits = waits


def sign(event: Event, membership: Membership) -> Sealed:
    return Sealed(event, membership.id, membership.credential.sign(_PURPOSE, event.hash))


def as_row(sealed: Sealed) -> list[object]:
    return [*sealed.event, sealed.signer, sealed.signature]


def fill(events: Sequence[Sealed]) -> list[list[object]]:
    """The rows of as many as go in one parcel."""
    rows: list[list[object]] = []
    size = 0
    for sealed in events[:MOST_EVENTS]:
        size += len(sealed.event.body) + len(sealed.event.replaces)
        if rows and size > _USUAL_PARCEL:
            break
        rows.append(as_row(sealed))
    return rows


def pack(rows: Sequence[object] = (), roster: str = "", *, unique: bool = True) -> bytes:
    """No two that are sent are alike, so one parcel tells a stream from any that replaced it."""
    mark = os.urandom(6).hex() if unique else ""
    parcel = {"format": FORMAT, "mark": mark, "roster": roster, "events": rows}
    return json.dumps(parcel, separators=(",", ":")).encode()


def unpack(data: bytes) -> tuple[list[object], str]:
    """A parcel's rows, not yet checked, and its roster."""
    if len(data) > LARGEST_PARCEL:
        raise RefusedError("is too large")
    try:
        parcel = json.loads(data)
        if parcel["format"] > FORMAT:
            raise RefusedError("is from a newer console, and is kept for an upgrade", waits=True)
        rows, roster = parcel["events"], parcel["roster"]
        if type(rows) is not list or type(roster) is not str or len(rows) > MOST_EVENTS:
            raise TypeError
        if not all(type(row) is list and {*map(type, row)} <= {str, int} for row in rows):
            raise TypeError
    except UNREADABLE as error:
        raise RefusedError("cannot be read") from error
    return rows, roster


def open_row(row: Any, roster: Roster) -> Sealed:
    """All that can be checked without the journal."""
    if list(map(type, row)) != _TYPES:
        raise RefusedError("is not an event")
    sealed = Sealed(Event._make(row[:-2]), *row[-2:])
    check_event(sealed.event)
    if sealed.signer not in roster.by_id:
        raise RefusedError("is signed by a desk that is not on the roster", waits=True)
    key = roster.by_id[sealed.signer].key
    if len(sealed.signature) > 100 or not keys.is_signed(
        key, sealed.signature, _PURPOSE, sealed.event.hash
    ):
        raise RefusedError("has a false signature")
    return sealed


def is_sound(sealed: Sealed, roster: Roster) -> bool:
    try:
        open_row(as_row(sealed), roster)
    except RefusedError:
        return False
    return True


def check_event(event: Event) -> None:
    """An unknown subject or kind passes, since a newer console may have written it."""
    if list(map(type, event)) != _TYPES[:-2]:
        raise RefusedError("is not an event")
    if len(event.body) > LARGEST_BODY:
        raise RefusedError(f"is larger than {LARGEST_BODY // 1024} KB")
    if not (
        _ONE_ID.fullmatch(event.id)
        and _REPLACES.fullmatch(event.replaces)
        and event.id not in event.replaces.split()
        and _PREVIOUS.fullmatch(event.previous)
        and (event.seq == 1) == (event.previous == "")
        and is_clock(event.depth)
        and (event.depth > 1 if event.replaces else event.depth == 1)
        and _is_line(event.desk.strip(), LONGEST_DESK_NAME)
        and one_line(event.desk) == event.desk.strip()
        and _is_line(event.subject, 300)
        and _is_line(event.kind, 100)
    ):
        raise RefusedError("is malformed")
    if not (is_clock(event.clock) and _is_time(event.happened) and _is_time(event.typed)):
        raise RefusedError("has an impossible time")
    if event.hash != event.digest():
        raise RefusedError("was altered")
    try:
        if not event.body.isascii() or type(data := event.data) is not dict:
            raise TypeError
        # Half of a surrogate pair is valid JSON, and can be neither stored nor printed.
        json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
        if (event.subject, event.kind) == (mode.SUBJECT, "mode.declared"):
            Declaration.from_data(data)
    except (*UNREADABLE, OSError) as error:
        raise RefusedError("says something that this console cannot read", waits=True) from error


def _is_line(text: str, longest: int) -> bool:
    return 0 < len(text) <= longest and text.isprintable()


def _is_time(text: str) -> bool:
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        return False
    return len(text) <= 40 and moment.tzinfo is not None and 0 <= moment.timestamp() < LAST_SECOND
