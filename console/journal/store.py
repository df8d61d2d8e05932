"""Appending events and reading them back. The window and the terminal may both write."""

import sqlite3
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from itertools import groupby, islice
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from console.journal import database
from console.journal.events import (
    FOLLOWS,
    Event,
    encode,
    is_clock,
    journal_id,
    new_origin,
    next_clock,
    random_seed,
    stamp,
)

_COLUMNS = ", ".join(f"events.{name}" for name in Event._fields)
_ONE = "subject = ? AND origin = ? AND seq = ?"
_WAIT_MS = 2000
_BRIEF_WAIT_MS = 10
_SUBJECTS_PER_READ = 100
_OWN_EVENTS_PER_READ = 20
_LONGEST_PAUSE_IN_A_CHAIN = timedelta(seconds=10)


class Filing(NamedTuple):
    """A subject's stage and time, by which it is indexed so that start-up reads only open calls."""

    stage: str
    at: float


class ReadPosition(NamedTuple):
    """How far a reader has read, and in which journal."""

    origin: str = ""
    row: int = 0
    hash: str = ""  # of the event in that row

    @property
    def journal_id(self) -> str:
        return journal_id(self.origin)


# Takes a subject and a function that reads its history. Returns None if it is not to be indexed.
Filer = Callable[[str, Callable[[], Sequence[Event]]], Filing | None]
# Takes a subject's first event, and returns another name in case a second subject has the same.
Renamer = Callable[[Event], str]


class Journal:
    """A desk's events, in one SQLite file.

    The file is created by the first write, so that looking up a code never needs a writable disk.

    A hash chain is extended only by the process that began it, and only for a few seconds after
    its last event. Any other write begins a chain with a new random ID. A file that is copied back,
    or a machine that is rolled back, therefore gives no new event the ID of one that it forgot.
    """

    def __init__(self, path: Path, filer: Filer, renamer: Renamer = attrgetter("subject")) -> None:
        self.path = path
        self.filer = filer
        self.renamer = renamer
        self.appended = 0  # events added by this process, so that a link knows when to send
        self.throwaway = False  # if set, writes skip the wait for the disk and may be lost
        self.single_chain = False  # for a journal that never takes in another's events
        self._db: sqlite3.Connection | None = None
        self._inode = 0
        self._wait_ms = _WAIT_MS
        self._unfiled: set[str] = set()
        self._last_appended: Event | None = None

    @contextmanager
    def briefly(self) -> Iterator[None]:
        """Give up at once if the journal is locked, so that polling never stalls the window."""
        self._wait_ms = _BRIEF_WAIT_MS
        try:
            yield
        finally:
            self._wait_ms = _WAIT_MS

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Open a transaction in which all reads see the same state."""
        with self._transaction("BEGIN", create=False):
            yield

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Open a transaction that is saved whole on leaving, or not at all. Other writers wait."""
        with self._transaction("BEGIN IMMEDIATE", create=True):
            yield

    def query(self, statement: str, *values: object) -> list[Any]:
        """Run one of this package's SQL statements. A journal with no file yet returns no rows."""
        if self._db and self._db.in_transaction:
            # A fast path: receiving events runs a dozen statements for each one.
            return self._db.execute(statement, values).fetchall()
        with self._transaction("BEGIN", create=False) as db:
            return db.execute(statement, values).fetchall() if db else []

    def events(self, clause: str, *values: object) -> list[Event]:
        """Return the events that an SQL clause selects. The clause begins after FROM."""
        rows = self.query(f"SELECT {_COLUMNS} FROM {clause}", *values)
        events = list(map(Event._make, rows))
        # Readers allow for a spoiled body or time, but not for an event that cannot be placed.
        self._check_text(each for e in events for each in (e.origin, e.subject, e.replaces))
        return events

    def mark(self) -> ReadPosition:
        """Return the position of the journal's end."""
        rows = self.query(
            "SELECT (SELECT max(value) FROM meta WHERE key = 'origin'), coalesce(max(rowid), 0), "
            "coalesce((SELECT hash FROM events ORDER BY rowid DESC LIMIT 1), '') FROM events"
        )
        return ReadPosition(*rows[0]) if rows else ReadPosition()

    def continues(self, position: ReadPosition) -> bool:
        """Tell whether the journal has only grown since a position, and was not replaced."""
        rows = self.query("SELECT hash FROM events WHERE rowid = ?", position.row)
        same_event = rows == [(position.hash,)] or not position.row
        return same_event and self.mark().origin == position.origin

    def changed_since(self, mark: ReadPosition) -> list[str]:
        """Return the subjects that have gained events since a position."""
        rows = self.query("SELECT subject FROM events WHERE rowid > ?", mark.row)
        self._check_text(subject for (subject,) in rows)
        return list(dict.fromkeys(subject for (subject,) in rows))

    def history(self, subject: str) -> list[Event]:
        """Return a subject's events, each after those that it replaces, whatever the clocks say."""
        return self.events("events WHERE subject = ? ORDER BY depth, hash", subject)

    def heads(self, subject: str) -> list[Event]:
        """Return a subject's latest events: several if desks wrote unaware of each other."""
        return next(self.heads_between(subject, subject), [])

    def heads_between(self, first: str, last: str) -> Iterator[list[Event]]:
        """Yield the latest events of each subject from `first` to `last`."""
        found = self.events(
            "heads CROSS JOIN events USING (origin, seq) WHERE heads.subject BETWEEN ? AND ? "
            "ORDER BY heads.subject, depth, hash",
            first,
            last,
        )
        return _by_subject(found)

    def filed(self, stage: str) -> Iterator[list[Event]]:
        """Yield the history of each subject at this stage."""
        clause = "filed CROSS JOIN events USING (subject) WHERE stage = ?"
        return _by_subject(self.events(f"{clause} ORDER BY at, subject, depth, hash", stage))

    def filed_between(self, start: float, end: float) -> Iterator[list[Event]]:
        """Yield the history of each subject whose time is from `start` up to `end`.

        It reads a few subjects at a time, so that it needs little memory and delays no writer.
        """
        after: tuple[float, str] = (start, "")
        while True:
            with self.reading():
                filings = self.query(
                    "SELECT at, subject FROM filed WHERE (at, subject) > (?, ?) AND at < ? "
                    "ORDER BY at, subject LIMIT ?",
                    *after,
                    end,
                    _SUBJECTS_PER_READ,
                )
                histories = [self.history(subject) for _, subject in filings]
            if not filings:
                return
            yield from filter(None, histories)
            after = filings[-1]

    def filed_with(self, start: float, end: float, key: str, value: str) -> list[str]:
        """Return the subjects from `start` to `end` that have an event with this value in it."""
        statement = (
            "SELECT DISTINCT subject FROM filed CROSS JOIN events USING (subject) "
            "WHERE at BETWEEN ? AND ? AND instr(body, ?)"
        )
        rows = self.query(statement, start, end, encode({key: value})[1:-1])
        return [subject for (subject,) in rows]

    def subjects(self, stage: str, limit: int) -> list[str]:
        """Return the oldest subjects at this stage."""
        statement = "SELECT subject FROM filed WHERE stage = ? ORDER BY at, subject LIMIT ?"
        return [subject for (subject,) in self.query(statement, stage, limit)]

    def count(self, stage: str) -> int:
        """Return the number of subjects at this stage."""
        rows = self.query("SELECT count(*) FROM filed WHERE stage = ?", stage)
        return int(rows[0][0]) if rows else 0

    def own_events(self, limit: int) -> list[Event]:
        """Return the last events that this journal made, the newest first."""
        with self.reading():
            return list(islice(self.walk_own_events(), limit))

    def walk_own_events(self) -> Iterator[Event]:
        """Yield the events that this journal made, the newest first, reading only as needed."""
        clause = "events WHERE origin = ? AND seq <= ? ORDER BY seq DESC LIMIT ?"
        this_journal, before = self.mark().journal_id, self._own_tip()
        while before and journal_id(before[0]) == this_journal:
            piece = self.events(clause, *before[:2], _OWN_EVENTS_PER_READ)
            yield from piece
            before = piece[-1].follows if piece else None

    def written_since(self, moment: datetime, kinds: Sequence[str]) -> list[tuple[str, str]]:
        """Return the subject and the time typed of each event of these kinds since a moment."""
        places = ", ".join("?" * len(kinds))
        statement = f"SELECT subject, typed FROM events WHERE clock >= ? AND kind IN ({places})"
        return self.query(statement, next_clock(moment, 0), *kinds)

    def last_subject(self, first: str, last: str) -> str | None:
        rows = self.query(
            "SELECT max(subject) FROM events WHERE subject BETWEEN ? AND ?", first, last
        )
        return rows[0][0] if rows else None

    def subjects_between(self, first: str, last: str) -> list[str]:
        statement = "SELECT DISTINCT subject FROM heads WHERE subject BETWEEN ? AND ?"
        return [subject for (subject,) in self.query(statement, first, last)]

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
        replacing: Sequence[Event] = (),
    ) -> Event:
        """Add an event whose clock is later than every other's and than `after`.

        It replaces all of its subject's latest events, unless `replacing` names only some.
        """
        with self.writing():
            tip = self._own_tip()
            data = {key: value for key, value in data.items() if key != FOLLOWS}
            if self.single_chain:
                origin, seq, previous = tip or (self.mark().origin, 0, "")
            elif tip and self._may_extend(tip, now):
                origin, seq, previous = tip
            else:
                data = {**data, FOLLOWS: ":".join(map(str, tip))} if tip else data
                origin, seq, previous = self._begin_chain(now), 0, ""
            heads = replacing or self.heads(subject)
            event = Event(
                origin=origin,
                seq=seq + 1,
                clock=next_clock(now, max(self._latest_clock(), after)),
                desk=desk,
                happened=stamp(happened),
                typed=stamp(now),
                subject=subject,
                kind=kind,
                body=encode(data),
                replaces=" ".join(head.id for head in heads),
                depth=max((head.depth for head in heads), default=0) + 1,
                previous=previous,
            )
            event = event._replace(hash=event.digest())
            self._insert(event)
            self._last_appended = event
        self.appended += 1
        return event

    def receive(self, events: Iterable[Event]) -> list[Event]:
        """Add checked events from other journals, in any order, and return those that were new."""
        new = []
        with self.writing():
            for event in events:
                if not self.query("SELECT 1 FROM events WHERE origin = ? AND seq = ?", *event[:2]):
                    self._insert(event)
                    new.append(event)
        return new

    def remove(self, events: Sequence[Event]) -> None:
        """Take out the ends of chains that no other desk holds. Only a fork calls for this."""
        with self.writing():
            # A repair searches the file's free space too, and would bring them back.
            self.query("PRAGMA secure_delete = ON")
            for event in events:
                self.query("DELETE FROM events WHERE origin = ? AND seq = ?", *event[:2])
            for origin in {event.origin for event in events}:
                self.query("DELETE FROM tips WHERE origin = ?", origin)
                last = "SELECT origin, seq, hash FROM events WHERE origin = ? ORDER BY seq DESC"
                self.query(f"INSERT INTO tips {last} LIMIT 1", origin)
            for subject in {event.subject for event in events}:
                for table in ("heads", "awaited", "filed"):
                    self.query(f"DELETE FROM {table} WHERE subject = ?", subject)
                for event in self.history(subject):
                    self._index(event)

    def close(self) -> None:
        if self._db:
            self._db.close()
        self._db = None

    def _check_text(self, values: Iterable[object]) -> None:
        if not all(isinstance(value, str) for value in values):
            raise database.damaged(self.path, "an entry cannot be read")

    def _insert(self, event: Event) -> None:
        self.query(f"INSERT INTO events VALUES ({', '.join('?' * len(event))})", *event)
        self.query(
            "INSERT INTO tips VALUES (?, ?, ?) ON CONFLICT (origin) DO UPDATE "
            "SET seq = excluded.seq, hash = excluded.hash WHERE excluded.seq > seq",
            event.origin,
            event.seq,
            event.hash,
        )
        self._index(event)

    def _index(self, event: Event) -> None:
        key = (event.subject, event.origin, event.seq)
        if self.query(f"SELECT 1 FROM awaited WHERE {_ONE}", *key):
            self.query(f"DELETE FROM awaited WHERE {_ONE}", *key)
        else:
            self.query("INSERT INTO heads VALUES (?, ?, ?)", *key)
        for replaced in event.replaced:
            self.query(f"DELETE FROM heads WHERE {_ONE}", event.subject, *replaced)
            if not self.query("SELECT 1 FROM events WHERE origin = ? AND seq = ?", *replaced):
                self.query("INSERT OR IGNORE INTO awaited VALUES (?, ?, ?)", key[0], *replaced)
        self._unfiled.add(event.subject)

    def _file(self, subject: str) -> None:
        if filing := self.filer(subject, lambda: self.history(subject)):
            self.query("REPLACE INTO filed VALUES (?, ?, ?)", subject, *filing)

    def _own_tip(self) -> tuple[str, int, str] | None:
        """Return the origin, number and hash of the last event that this journal made."""
        # A single chain, such as the first release wrote, has the journal's own origin.
        tips = self.query(
            "SELECT origin, seq, hash FROM meta CROSS JOIN tips ON origin = value "
            "WHERE key IN ('chain', 'origin') ORDER BY key LIMIT 1"
        )
        if tips and tuple(map(type, tips[0])) != (str, int, str):
            raise database.damaged(self.path, "its last entry cannot be read")
        return tips[0] if tips else None

    def _may_extend(self, tip: tuple[str, int, str], now: datetime) -> bool:
        """Tell whether this process wrote the journal's last event, a moment ago."""
        last = self._last_appended
        return (
            last is not None
            and tip == (last.origin, last.seq, last.hash)
            and last.journal_id == self.mark().journal_id
            and abs(now - datetime.fromisoformat(last.typed)) <= _LONGEST_PAUSE_IN_A_CHAIN
        )

    def _begin_chain(self, now: datetime) -> str:
        """Record a new chain as this journal's latest, and return its origin."""
        if not isinstance(journal_origin := self.mark().origin, str):
            raise database.damaged(self.path, "its ID cannot be read")
        origin = new_origin(journal_origin, random_seed(now))
        while self.query("SELECT 1 FROM tips WHERE origin = ?", origin):
            origin = new_origin(journal_origin, random_seed(now))
        self.query("REPLACE INTO meta VALUES ('chain', ?)", origin)
        return origin

    def _latest_clock(self) -> int:
        latest = self.events("events ORDER BY clock DESC LIMIT 1")
        # A spoiled clock would pass into every later event, and the center would refuse them all.
        if latest and not (is_clock(latest[0].clock) and latest[0].hash == latest[0].digest()):
            raise database.damaged(self.path, "its last entry cannot be read")
        return latest[0].clock if latest else 0

    @contextmanager
    def _transaction(self, begin: str, *, create: bool) -> Iterator[sqlite3.Connection | None]:
        if self._db and self._db.in_transaction:
            yield self._db
            return
        try:
            with database.explained(self.path):
                db = self._connect(create)
                if db:
                    db.execute(begin)
                    # Every time, since a newer console may upgrade the file while this one runs.
                    database.check_format(db, self.path)
                yield db
                while self._unfiled:
                    self._file(self._unfiled.pop())
                if db:
                    db.execute("COMMIT")
        except BaseException:
            # Closing rolls back whatever was begun.
            self._unfiled.clear()
            self.close()
            raise
        if sys.platform == "win32":
            # Windows cannot replace an open file, so an idle connection would prevent a repair.
            self.close()

    def _connect(self, create: bool) -> sqlite3.Connection | None:
        if create and not self.path.exists():
            database.create(self.path)
        inode = self.path.stat().st_ino if self.path.exists() else None
        if inode != self._inode:
            # The file was moved or replaced, so the old connection would write to a lost one.
            self.close()
        if inode is not None and self._db is None:
            self._db, self._inode = database.connect(self.path, self._wait_ms), inode
            if self.throwaway:
                self._db.execute("PRAGMA synchronous = OFF")
        if self._db:
            self._db.execute(f"PRAGMA busy_timeout = {self._wait_ms}")
        return self._db


def _by_subject(events: list[Event]) -> Iterator[list[Event]]:
    return (list(group) for _, group in groupby(events, attrgetter("subject")))
