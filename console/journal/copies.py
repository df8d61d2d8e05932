"""Copies of a journal: making a backup, and taking in the events of another file."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice
from pathlib import Path

from console.journal import database
from console.journal.events import Event
from console.journal.store import Journal

# Between batches, other writers get their turn.
_BATCH = 2000
_WAIT_MS = 5000


def back_up(journal: Journal, target: Path) -> None:
    """Safe while the desk is at work. The copy appears whole or not at all."""
    if not journal.path.exists():
        raise database.JournalError(f"There is no journal yet at {journal.path}.")
    if os.path.lexists(target):
        raise database.JournalError(f"{target} exists already. Give the backup a new name.")
    journal.mark()
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    with database.explained(target):
        try:
            draft.touch(mode=0o600)
            with (
                closing(database.connect(journal.path, _WAIT_MS)) as source,
                closing(database.connect(draft, _WAIT_MS)) as copy,
            ):
                source.backup(copy)
            draft.rename(target)
        finally:
            draft.unlink(missing_ok=True)


def take_in(journal: Journal, file: Path) -> int:
    """Add every whole event of `file` that the journal lacks. Returns how many."""
    try:
        source = database.connect(file, _WAIT_MS)
    except sqlite3.DatabaseError:
        return 0
    added = 0
    with closing(source):
        events = (Event._make(row) for row in _rows(source, "events"))
        whole = (event for event in events if event.hash == event.digest())
        while batch := list(islice(whole, _BATCH)):
            added += len(journal.receive(batch))
    return added


def _rows(db: sqlite3.Connection, table: str) -> Iterator[tuple[object, ...]]:
    """From the start up to any damage, then from the end back to it."""
    for direction in ("ASC", "DESC"):
        with suppress(sqlite3.DatabaseError, UnicodeDecodeError):
            yield from db.execute(f"SELECT * FROM {table} ORDER BY rowid {direction}")
            return
