"""What a journal keeps in order to trade events: signatures, its place, and what it refused."""

import json
from typing import Any, NamedTuple

from pydantic import ConfigDict, TypeAdapter, ValidationError

from console.journal.database import EXCHANGE_SCHEMA
from console.journal.events import Event
from console.journal.store import Journal

_EVENT = ", ".join(f"events.{name}" for name in Event._fields)


class Sealed(NamedTuple):
    """An event with its maker's signature, which any desk can pass on."""

    event: Event
    signer: str
    signature: str


class Cursor(NamedTuple):
    """How far the center's stream has been read."""

    origin: str = ""  # of the journal that read it
    reading: int = 0  # one more each time that the stream is read from its start
    seq: int = 0
    digest: str = ""  # of the message at `seq`, to tell a stream that was replaced
    missing: int = 0  # messages that the server had already lost
    roster: int = 0  # the newest roster seen in the stream
    scanned: int = 0  # the row up to which this desk's own events are signed


_CURSOR = TypeAdapter(Cursor, config=ConfigDict(defer_build=True))


class Aside(NamedTuple):
    key: str
    at: str
    sender: str
    reason: str
    waits: bool  # it may pass later, after an upgrade or once other events are in
    seen: bool


class Exchange:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._query = journal.query

    def prepare(self, authority: str = "") -> None:
        """Given a center's authority, it drops what any other center signed."""
        with self._journal.writing():
            # A journal that was begun by an earlier console lacks these tables.
            for statement in EXCHANGE_SCHEMA:
                self._query(statement)
            if authority and (before := self.recall("authority")) != authority:
                for table in ("seals", "link") if before else ():
                    self._query(f"DELETE FROM {table}")
                self.remember("authority", authority)

    def new_origin(self) -> None:
        """What is written from now on begins a chain of its own."""
        self._query("UPDATE meta SET value = lower(hex(randomblob(8))) WHERE key = 'origin'")

    def recall(self, key: str) -> str:
        return str(self._one("SELECT value FROM link WHERE key = ?", key) or "")

    def remember(self, key: str, value: str) -> None:
        self._query("REPLACE INTO link VALUES (?, ?)", key, value)

    def cursor(self) -> Cursor:
        """Return the saved cursor. If it is missing or damaged, the stream is read again."""
        try:
            return _CURSOR.validate_json(self.recall("cursor"))
        except ValidationError:
            return Cursor()

    def move(self, cursor: Cursor) -> None:
        self.remember("cursor", json.dumps(cursor))

    def rewind(self, missing: int) -> Cursor:
        """Begin a new reading, in which no event counts as stored until it is seen."""
        stored = self._one("SELECT max(stored) FROM seals") or 0
        reading = max(stored, self.cursor().reading) + 1
        self.move(cursor := Cursor(self._journal.mark().origin, reading, missing=missing))
        return cursor

    def held(self, origin: str, seq: int) -> Event | None:
        found = self._journal.events("events WHERE origin = ? AND seq = ?", origin, seq)
        return found[0] if found else None

    def origins(self) -> list[str]:
        return [origin for (origin,) in self._query("SELECT origin FROM tips")]

    def last_name(self, origin: str) -> str:
        statement = "SELECT desk FROM events WHERE origin = ? ORDER BY seq DESC LIMIT 1"
        return str(self._one(statement, origin) or "")

    def latest_clock(self) -> int:
        return int(self._one("SELECT max(clock) FROM events") or 0)

    def owner(self, origin: str) -> str:
        """The key that signed an origin's first event, of those that are here."""
        statement = "SELECT signer FROM seals WHERE origin = ? ORDER BY seq LIMIT 1"
        return str(self._one(statement, origin) or "")

    def is_sealed(self, event: Event) -> bool:
        return bool(self._query("SELECT 1 FROM seals WHERE origin = ? AND seq = ?", *event[:2]))

    def seal(self, sealed: Sealed, stored: int | None) -> None:
        """`stored` is 0 for an event still to be sent, and None for one that never can be."""
        self._query(
            "INSERT INTO seals VALUES (?, ?, ?, ?, ?) ON CONFLICT (origin, seq) "
            "DO UPDATE SET stored = max(stored, excluded.stored)",
            *sealed.event[:2],
            sealed.signer,
            sealed.signature,
            stored,
        )

    def carry_seal(self, event: Event, signer: str, signature: str, *, sent: bool) -> None:
        """From a copy. At -1 it is sent again, should the center turn out to lack it."""
        if self.held(event.origin, event.seq) == event:
            statement = "INSERT OR IGNORE INTO seals VALUES (?, ?, ?, ?, ?)"
            self._query(statement, *event[:2], signer, signature, -1 if sent else 0)

    def unseal(self, event: Event) -> None:
        self._query("DELETE FROM seals WHERE origin = ? AND seq = ?", *event[:2])

    def unsealed(self, after: int, upto: int) -> list[Event]:
        return self._journal.events(
            "events LEFT JOIN seals USING (origin, seq) WHERE events.rowid > ? "
            "AND events.rowid <= ? AND signer IS NULL ORDER BY events.rowid",
            after,
            upto,
        )

    def unstored(self, reading: int, limit: int, signer: str = "") -> list[Sealed]:
        """Signed events that the center lacks: one key's, or everyone's."""
        rows = self._query(
            f"SELECT {_EVENT}, signer, signature FROM seals CROSS JOIN events USING (origin, seq) "
            f"WHERE {'signer = ?3 AND' if signer else ''} stored < ?1 "
            "ORDER BY stored, seals.rowid LIMIT ?2",
            *(reading, limit, signer)[: 3 if signer else 2],
        )
        return [Sealed(Event._make(row[:-2]), *row[-2:]) for row in rows]

    def count_unsent(self) -> int:
        """Events made here that have never reached the center."""
        count = self._one(
            "SELECT (SELECT count(*) FROM seals WHERE stored = 0) + count(*) FROM events "
            "LEFT JOIN seals USING (origin, seq) WHERE events.rowid > ? AND signer IS NULL",
            self.cursor().scanned,
        )
        return int(count or 0)

    def set_aside(self, aside: Aside, content: bytes) -> None:
        self._query(
            "INSERT INTO aside VALUES (?, ?, ?, ?, ?, ?, ?) "
            "ON CONFLICT (key) DO UPDATE SET reason = excluded.reason, waits = excluded.waits",
            *aside,
            content,
        )

    def asides(self, limit: int) -> list[Aside]:
        """Those that nobody has seen, and then the newest."""
        columns = ", ".join(Aside._fields)
        rows = self._query(f"SELECT {columns} FROM aside ORDER BY seen, rowid DESC LIMIT ?", limit)
        return [Aside._make((*row[:4], *map(bool, row[4:]))) for row in rows]

    def waiting(self) -> list[tuple[str, str]]:
        """The key and sender of each that may pass now."""
        return self._query("SELECT key, sender FROM aside WHERE waits ORDER BY rowid")

    def content(self, key: str) -> bytes:
        rows = self._query("SELECT content FROM aside WHERE key = ?", key)
        return bytes(rows[0][0]) if rows else b""

    def release(self, key: str) -> None:
        self._query("DELETE FROM aside WHERE key = ?", key)

    def mark_seen(self, key: str) -> None:
        self._query("UPDATE aside SET seen = 1 WHERE key = ?", key)

    def _one(self, statement: str, *values: object) -> Any:
        rows = self._query(statement, *values)
        return rows[0][0] if rows else None
