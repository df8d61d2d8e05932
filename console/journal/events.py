"""The journal's event record, with its encoding, its hash and its logical clock."""

import hashlib
import json
from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple

_TICKS_A_MILLISECOND = 1024
# This leaves room to count on within SQLite's 64-bit integers.
CLOCK_LIMIT = 2**62


class Event(NamedTuple):
    """One immutable change, chained by hash to the event that its journal made before it."""

    origin: str  # the ID of the journal that made it, which a rename keeps and a rebuild changes
    seq: int
    clock: int
    desk: str
    happened: str
    typed: str
    subject: str
    kind: str
    body: str
    replaces: str  # the IDs of the last events on its subject that its desk held
    depth: int  # one more than the deepest of those
    previous: str  # the hash of its origin's previous event
    hash: str = ""

    @property
    def id(self) -> str:
        return f"{self.origin}:{self.seq}"

    @property
    def replaced(self) -> list[tuple[str, int]]:
        """The origin and number of each event that this one directly follows on its subject."""
        ids = (id.partition(":") for id in self.replaces.split())
        return [(origin, int(seq)) for origin, _, seq in ids]

    @property
    def data(self) -> dict[str, Any]:
        """The body as plain JSON. To read its fields, use the model of its kind."""
        data: dict[str, Any] = json.loads(self.body)
        return data

    def digest(self) -> str:
        """Compute the hash that this event should have, from all its other fields."""
        return hashlib.sha256(json.dumps(self[:-1], default=repr).encode()).hexdigest()


def encode(data: Mapping[str, object]) -> str:
    """Return an event's body in the one exact form that is stored and hashed."""
    return json.dumps(data, sort_keys=True, separators=(",", ":"))


def stamp(moment: datetime) -> str:
    """Return a time as it is stored: ISO 8601, with milliseconds and the zone's offset."""
    return moment.isoformat(timespec="milliseconds")


def is_clock(value: object) -> bool:
    """Tell whether a stored value can be a logical clock."""
    return isinstance(value, int) and 0 <= value < CLOCK_LIMIT


def next_clock(now: datetime, last: int) -> int:
    """Return the next logical clock, which follows the wall clock but never goes back."""
    return max(int(now.timestamp() * 1000) * _TICKS_A_MILLISECOND, last + 1)
