"""Appending events and reading them back. The window and the terminal may both write."""

import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from console.journal import database
from console.journal.events import Event, encode, is_clock, next_clock, stamp

_COLUMNS = ", ".join(Event._fields)
_WAIT_MS = 2000
_BRIEF_WAIT_MS = 10


class Journal:
    """The file is made by the first write, so that looking up never needs a writable disk."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._db: sqlite3.Connection | None = None
        self._inode = 0
        self._wait_ms = _WAIT_MS

    @contextmanager
    def briefly(self) -> Iterator[None]:
        """For polling: give up at once on a journal that is held, so the window never stalls."""
        self._wait_ms = _BRIEF_WAIT_MS
        try:
            yield
        finally:
            self._wait_ms = _WAIT_MS

    def latest(self, subject: str) -> Event | None:
        with self._open() as db:
            if db is None:
                return None
            row = db.execute(
                f"SELECT {_COLUMNS} FROM events WHERE subject = ? "
                "ORDER BY clock DESC, origin DESC LIMIT 1",
                (subject,),
            ).fetchone()
        event = Event(*row) if row else None
        if event and event.hash != event.digest():
            raise database.damaged(self.path, f"event {event.seq} was altered")
        return event

    def append(
        self,
        subject: str,
        kind: str,
        data: Mapping[str, object],
        *,
        desk: str,
        happened: datetime,
        now: datetime,
        after: int = 0,
    ) -> Event:
        """Add an event, later than every other and than `after`. It is on disk on return."""
        with self._open(create=True) as db:
            assert db is not None
            db.execute("BEGIN IMMEDIATE")
            origin, seq, previous, last = self._head(db)
            clock = next_clock(now, max(last, after))
            times = (stamp(happened), stamp(now))
            event = Event(
                origin, seq + 1, clock, desk, *times, subject, kind, encode(data), previous
            )
            event = event._replace(hash=event.digest())
            db.execute(f"INSERT INTO events VALUES ({', '.join('?' * len(event))})", event)
            db.execute("COMMIT")
        return event

    def close(self) -> None:
        if self._db:
            self._db.close()
        self._db = None

    def _head(self, db: sqlite3.Connection) -> tuple[str, int, str, int]:
        """This journal's origin, its last number and hash, and the latest clock of any event."""
        origin = db.execute("SELECT max(value) FROM meta WHERE key = 'origin'").fetchone()[0]
        seq, previous = db.execute(
            "SELECT seq, hash FROM events WHERE origin = ? ORDER BY seq DESC LIMIT 1", (origin,)
        ).fetchone() or (0, "")
        last = db.execute("SELECT max(clock) FROM events").fetchone()[0] or 0
        head = (origin, seq, previous, last)
        if tuple(map(type, head)) != (str, int, str, int) or not is_clock(last):
            raise database.damaged(self.path, "its last entry cannot be read")
        return head

    @contextmanager
    def _open(self, *, create: bool = False) -> Iterator[sqlite3.Connection | None]:
        try:
            with database.explained(self.path):
                if create and not self.path.exists():
                    database.create(self.path)
                inode = self.path.stat().st_ino if self.path.exists() else None
                if inode != self._inode:
                    # Moved or replaced under us: the old handle would write to a lost file.
                    self.close()
                if inode is not None and self._db is None:
                    self._db, self._inode = database.connect(self.path, self._wait_ms), inode
                if self._db:
                    self._db.execute(f"PRAGMA busy_timeout = {self._wait_ms}")
                    # Every time, since a newer console may upgrade the file while this one runs.
                    database.check_format(self._db, self.path)
                yield self._db
        except BaseException:
            # Closing rolls back whatever was begun.
            self.close()
            raise
