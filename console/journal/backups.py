"""Backing up a journal, and importing the events of a backup or a damaged file."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice
from pathlib import Path

from console.journal import database
from console.journal.events import Event
from console.journal.exchange import Exchange
from console.journal.store import Journal

# Importing in batches lets other writers in between them.
_BATCH = 2000
_WAIT_MS = 5000


def back_up(journal: Journal, target: Path) -> None:
    """Copy the journal, even while the desk is in use. The copy appears whole or not at all."""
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


def import_events(journal: Journal, file: Path) -> int:
    """Add each intact event of `file` that the journal lacks, and return how many were added.

    If both belong to the same center, the events keep their signatures.
    """
    try:
        source = database.connect(file, _WAIT_MS)
    except sqlite3.DatabaseError:
        return 0
    added = 0
    with closing(source):
        signed = _same_center(journal, source)
        events = (Event._make(row) for row in _rows(source, "events"))
        whole = (event for event in events if event.hash == event.digest())
        while batch := list(islice(whole, _BATCH)):
            # One transaction, or a running link would find another desk's event and sign it.
            with journal.writing():
                added += len(journal.receive(batch))
                for event in batch if signed else ():
                    _import_signature(Exchange(journal), source, event)
    return added


def _same_center(journal: Journal, source: sqlite3.Connection) -> bool:
    """Tell whether the copy is from the journal's center. A journal with none adopts the copy's."""
    theirs = {key: value for key, value in _rows(source, "link") if isinstance(value, str)}
    if "authority" not in theirs:
        return False
    exchange = Exchange(journal)
    with journal.writing():
        exchange.prepare()
        if exchange.read_state("authority") not in ("", theirs["authority"]):
            return False
        for key in ("authority", "key", "roster"):
            if key in theirs and not exchange.read_state(key):
                exchange.save_state(key, theirs[key])
    return True


def _import_signature(exchange: Exchange, source: sqlite3.Connection, event: Event) -> None:
    statement = "SELECT signer, signature, stored FROM seals WHERE origin = ? AND seq = ?"
    try:
        found = source.execute(statement, event[:2]).fetchone()
    except (sqlite3.DatabaseError, UnicodeDecodeError):
        return
    if found and tuple(map(type, found)) == (str, str, int):
        exchange.import_signature(event, *found[:2], sent=bool(found[2]))


def _rows(db: sqlite3.Connection, table: str) -> Iterator[tuple[object, ...]]:
    """Yield a table's rows up to any damage, and then from its end back to the damage."""
    for direction in ("ASC", "DESC"):
        with suppress(sqlite3.DatabaseError, UnicodeDecodeError):
            yield from db.execute(f"SELECT * FROM {table} ORDER BY rowid {direction}")
            return
