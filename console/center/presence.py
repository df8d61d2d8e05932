"""Heartbeats: which desks are linked, and the mode, policy and places that each one reports."""

import json
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from typing import Annotated, Final

from pydantic import AfterValidator, Field, ValidationError

from console.center.json_files import read_center_file, write_center_file
from console.center.roster import Roster
from console.center.status import DeskSummary, Peer
from console.core.errors import ConsoleError
from console.core.text import one_line
from console.desk.center_membership import membership_file
from console.desk.home import Home, local_now
from console.stored import FORMAT, ExtensibleModel, StoredModel

_HEARTBEAT_SECONDS: Final = 4
_MOST_HEARTBEATS_A_SECOND: Final = 10
_MISSED_HEARTBEATS: Final = 3
_LARGEST_HEARTBEAT: Final = 4096
_Line = Annotated[str, Field(max_length=200), AfterValidator(one_line)]
_MOST_SECONDS: Final = 1e11
_Seconds = Annotated[float, Field(ge=-_MOST_SECONDS, le=_MOST_SECONDS)]
_Timestamp = Annotated[float, Field(ge=0, le=3e10)]


class Heartbeat(ExtensibleModel):
    """The message that a linked desk sends at intervals to say that it is still there."""

    mode: _Line = ""
    policy: _Line = ""
    places: _Line | None = None  # a desk from before places existed leaves this out
    places_date: _Line = ""
    clock: _Seconds = 0
    every: Annotated[float, Field(ge=0, le=600)] = _HEARTBEAT_SECONDS
    leaving: bool = False
    blocked: bool = False  # the server has no room for this desk's entries
    # `serve` sends a heartbeat of its own, with only this, while the server is short of room.
    store_warning: Annotated[str, Field(max_length=500), AfterValidator(one_line)] = ""


class _Contact(StoredModel):
    """What a desk last reported, when by our clock, and how many seconds its clock is ahead."""

    mode: _Line
    policy: _Line
    at: _Timestamp
    ahead: _Seconds


class _Contacts(StoredModel):
    """The content of contacts.json, with the time at which this desk last had every event."""

    format: int
    linked: _Timestamp | None = None
    desks: dict[str, _Contact] = {}


def heartbeat_seconds(desks: int) -> float:
    """Return the interval between heartbeats for a center with this many desks.

    Every desk receives every heartbeat, so a fixed interval would make the traffic grow with the
    square of the number of desks.
    """
    return max(_HEARTBEAT_SECONDS, desks / _MOST_HEARTBEATS_A_SECOND)


def pack_heartbeat(
    summary: DeskSummary, every: float, *, leaving: bool, blocked: bool = False
) -> bytes:
    """Return the bytes of a heartbeat that promises another within `every` seconds."""
    about = {name: text[:200] for name, text in summary._asdict().items()}
    heartbeat = {**about, "clock": time.time(), "leaving": leaving}
    return json.dumps({"format": FORMAT, "every": every, "blocked": blocked, **heartbeat}).encode()


def pack_store_warning(warning: str, every: float) -> bytes:
    """Return the bytes of a server's warning, which lapses unless it is repeated."""
    return json.dumps({"format": FORMAT, "every": every, "store_warning": warning}).encode()


class Presence:
    """Tracks the last heartbeat of each desk. All times are by this desk's own clock."""

    def __init__(self, home: Home) -> None:
        self._file = membership_file(home).with_name("contacts.json")
        self._present_until: dict[str, float] = {}
        self._blocked: set[str] = set()
        self._places: dict[str, tuple[str | None, str]] = {}  # each desk's ID and date
        self._store_warnings_until: dict[str, float] = {}
        saved = _Contacts(format=FORMAT)
        # The file is optional: it only lets a desk that starts offline show its last contacts.
        with suppress(ConsoleError):
            saved = read_center_file(self._file, _Contacts, "a list of contacts", "")
        self._contacts = dict(saved.desks)
        # This is the last time at which the desk had read the center's whole stream.
        self.last_linked = _local_time(saved.linked) if saved.linked else None
        self._unsaved = False

    def record_heartbeat(
        self, key: str, data: bytes, age: timedelta = timedelta(0)
    ) -> Heartbeat | None:
        """Record and return a heartbeat sent `age` ago. An invalid one is ignored."""
        try:
            heartbeat = Heartbeat.model_validate_json(data[:_LARGEST_HEARTBEAT])
        except ValidationError:
            return None
        seconds_left = (
            0 if heartbeat.leaving else _MISSED_HEARTBEATS * heartbeat.every - age.total_seconds()
        )
        if heartbeat.store_warning:
            self._store_warnings_until[heartbeat.store_warning] = time.monotonic() + seconds_left
            return heartbeat
        at = max(0.0, time.time() - age.total_seconds())
        ahead = max(heartbeat.clock - at, -_MOST_SECONDS)
        self._contacts[key] = _Contact(
            mode=heartbeat.mode, policy=heartbeat.policy, at=at, ahead=ahead
        )
        self._places[key] = (heartbeat.places, heartbeat.places_date)
        self._present_until[key] = time.monotonic() + seconds_left
        self._blocked = self._blocked | {key} if heartbeat.blocked else self._blocked - {key}
        return heartbeat

    def is_present(self, key: str) -> bool:
        return self._present_until.get(key, 0) > time.monotonic()

    def is_any_blocked(self, besides: str = "") -> bool:
        """Return whether an open desk has entries for which the server has no room."""
        return any(map(self.is_present, self._blocked - {besides}))

    @property
    def store_warning(self) -> str:
        """A server's current warning that it is short of room, or an empty string."""
        now = time.monotonic()
        current = [text for text, until in self._store_warnings_until.items() if until > now]
        return current[-1] if current else ""

    def note_caught_up(self) -> None:
        """Record that the desk's journal holds the whole stream at this moment."""
        self.last_linked, self._unsaved = local_now(), True

    def mark_all_absent(self) -> None:
        self._present_until.clear()

    def peers(self, roster: Roster) -> tuple[Peer, ...]:
        peers = []
        for member in roster.desks:
            peer = Peer(
                member.name, self.is_present(member.id) and not member.revoked, member.revoked
            )
            if contact := self._contacts.get(member.id):
                places, places_date = self._places.get(member.id, (None, ""))
                peer = peer._replace(
                    places=places,
                    places_date=places_date,
                    mode=contact.mode,
                    policy=contact.policy,
                    contact=_local_time(contact.at),
                    minutes_ahead=int(contact.ahead / 60),
                )
            peers.append(peer)
        return tuple(peers)

    def save(self) -> None:
        """Save the contacts for the next start, unless the desk has left its center.

        With no new time it saves nothing, since the desk's other program may have a later one.
        """
        if self._unsaved and self.last_linked and self._file.with_name("membership.json").exists():
            linked = self.last_linked.timestamp()
            with suppress(ConsoleError):
                write_center_file(
                    self._file, _Contacts(format=FORMAT, linked=linked, desks=self._contacts)
                )
                self._unsaved = False


def _local_time(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC).astimezone()
