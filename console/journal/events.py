"""An event: one immutable change, chained by hash to the one that its desk made before."""

import hashlib
import json
from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple

_TICKS_A_MILLISECOND = 1024
# This leaves room to count on within SQLite's 64-bit integers.
CLOCK_LIMIT = 2**62


class Event(NamedTuple):
    origin: str  # the journal that made it; a desk that is renamed keeps it, a rebuilt one does not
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
    previous: str
    hash: str = ""

    @property
    def id(self) -> str:
        return f"{self.origin}:{self.seq}"

    @property
    def replaced(self) -> list[tuple[str, int]]:
        ids = (each.partition(":") for each in self.replaces.split())
        return [(origin, int(seq)) for origin, _, seq in ids]

    @property
    def data(self) -> dict[str, Any]:
        data: dict[str, Any] = json.loads(self.body)
        return data

    def digest(self) -> str:
        return hashlib.sha256(json.dumps(self[:-1], default=repr).encode()).hexdigest()


def encode(data: Mapping[str, object]) -> str:
    return json.dumps(data, sort_keys=True, separators=(",", ":"))


def stamp(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds")


def is_clock(value: object) -> bool:
    """Whether a stored value can be a clock, with room left to count on in SQLite's integers."""
    return isinstance(value, int) and 0 <= value < CLOCK_LIMIT


def next_clock(now: datetime, last: int) -> int:
    """A hybrid logical clock: it follows the wall clock, and never goes back when that does."""
    return max(int(now.timestamp() * 1000) * _TICKS_A_MILLISECOND, last + 1)
