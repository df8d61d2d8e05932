"""Which desks are there, and what each says of itself. Times are by this desk's own clock."""

import json
import time
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Annotated, Final

from pydantic import AfterValidator, Field, ValidationError

from console.center.files import read_center_file, write_center_file
from console.center.roster import Roster
from console.center.status import Peer
from console.core.errors import ConsoleError
from console.core.text import one_line
from console.desk.center_membership import membership_file
from console.desk.home import Home, local_now
from console.stored import FORMAT, ExtensibleModel, StoredModel

_BEAT_SECONDS: Final = 4
_MOST_BEATS_A_SECOND: Final = 10
_MISSED_BEATS: Final = 3
_LARGEST_BEAT: Final = 4096
_Words = Annotated[str, Field(max_length=200), AfterValidator(one_line)]
_MOST_SECONDS: Final = 1e11
_Seconds = Annotated[float, Field(ge=-_MOST_SECONDS, le=_MOST_SECONDS)]
_Moment = Annotated[float, Field(ge=0, le=3e10)]


class Heartbeat(ExtensibleModel):
    mode: _Words = ""
    policy: _Words = ""
    clock: _Seconds = 0
    every: Annotated[float, Field(ge=0, le=600)] = _BEAT_SECONDS
    leaving: bool = False


class _Contact(StoredModel):
    mode: _Words
    policy: _Words
    at: _Moment
    ahead: _Seconds


class _Contacts(StoredModel):
    format: int
    linked: _Moment | None = None
    desks: dict[str, _Contact] = {}


def beat_seconds(desks: int) -> float:
    """Every desk hears every beat, so at a fixed pace they would grow with the square of desks."""
    return max(_BEAT_SECONDS, desks / _MOST_BEATS_A_SECOND)


def beat(mode: str, policy: str, every: float, *, leaving: bool) -> bytes:
    said = {"mode": mode, "policy": policy[:200], "clock": time.time(), "leaving": leaving}
    return json.dumps({"format": FORMAT, "every": every, **said}).encode()


class Presence:
    def __init__(self, home: Home) -> None:
        self._file = membership_file(home).with_name("contacts.json")
        self._until: dict[str, float] = {}
        saved = _Contacts(format=FORMAT)
        # It only spares a desk that starts cut off from knowing nothing.
        with suppress(ConsoleError):
            saved = read_center_file(self._file, _Contacts, "a list of contacts", "")
        self._contacts = dict(saved.desks)
        self.last_linked = _moment(saved.linked) if saved.linked else None

    def hear(self, key: str, data: bytes, age: timedelta = timedelta(0)) -> Heartbeat | None:
        try:
            said = Heartbeat.model_validate_json(data[:_LARGEST_BEAT])
        except ValidationError:
            return None
        at = max(0.0, time.time() - age.total_seconds())
        ahead = max(said.clock - at, -_MOST_SECONDS)
        self._contacts[key] = _Contact(mode=said.mode, policy=said.policy, at=at, ahead=ahead)
        silence = 0 if said.leaving else _MISSED_BEATS * said.every - age.total_seconds()
        self._until[key] = time.monotonic() + silence
        return said

    def is_here(self, key: str) -> bool:
        return self._until.get(key, 0) > time.monotonic()

    def touch(self) -> None:
        self.last_linked = local_now()

    def cut_off(self) -> None:
        self._until.clear()

    def peers(self, roster: Roster) -> tuple[Peer, ...]:
        peers = []
        for member in roster.desks:
            peer = Peer(member.name, self.is_here(member.id) and not member.revoked, member.revoked)
            if contact := self._contacts.get(member.id):
                peer = peer._replace(
                    mode=contact.mode,
                    policy=contact.policy,
                    contact=_moment(contact.at),
                    minutes_ahead=int(contact.ahead / 60),
                )
            peers.append(peer)
        return tuple(peers)

    def save(self) -> None:
        if self.last_linked and self._file.with_name("membership.json").exists():
            linked = self.last_linked.timestamp()
            with suppress(ConsoleError):
                write_center_file(
                    self._file, _Contacts(format=FORMAT, linked=linked, desks=self._contacts)
                )


def _moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds).astimezone()
