"""Backing up a journal while the desk works, and checking the copy before it is given its name."""

import os
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, Final

from console.disk import check_name, discard_draft, patiently
from console.journal import database
from console.journal.events import Event
from console.journal.pieces import (
    key_columns,
    list_columns,
    list_tables,
    quoted,
    read_pieces,
)
from console.journal.store import Journal
from console.journal.verify import check_events

_WAIT_MS: Final = 5000
# Small writes, since a save's own wait for the disk may include whatever is queued before it.
_PIECES_PER_COMMIT: Final = 16
_LATE_EVENTS_PER_PIECE: Final = 50
# The tables that a new event changes, and the fields of the event that find its rows there.
_CHANGED_BY_EVENT: Final = {
    "heads": ("subject",),
    "awaited": ("subject",),
    "filed": ("subject",),
    "tips": ("origin",),
    "seals": ("origin", "seq"),
    "events": ("origin", "seq"),
}


def back_up(journal: Journal, target: Path) -> None:
    """Copy the journal, even while the desk is in use. The copy appears whole or not at all.

    Raise JournalDamagedError, and leave no file, if the copy could not be restored.
    """
    if not journal.path.exists():
        raise database.JournalError(f"There is no journal yet at {journal.path}.")
    if os.path.lexists(target):
        raise database.JournalError(f"{target} exists already. Give the backup a new name.")
    draft = target.with_name(f".{target.name}.{os.getpid()}")
    with database.explained(target):
        check_name(target)
        try:
            draft.unlink(missing_ok=True)
            draft.touch(mode=0o600)
            with closing(database.connect(draft, _WAIT_MS)) as db:
                _Copy(journal, db).run()
            with closing(Journal(draft, journal.filer)) as copy:
                if faults := check_events(copy).faults:
                    raise database.damaged(journal.path, faults[0].removesuffix("."))
            patiently(lambda: draft.rename(target), _WAIT_MS / 1000)
            database.sync_folder(target.parent)
        finally:
            discard_draft(draft)


class _Copy:
    """Copies each table in pieces, and then whatever the desk changed meanwhile.

    SQLite's own backup either holds its lock throughout, or starts again after every save.
    """

    def __init__(self, journal: Journal, db: sqlite3.Connection) -> None:
        self._journal = journal
        self._db = db
        with journal.reading():
            self._start = journal.mark()
            self._schema = journal.query("SELECT sql FROM sqlite_master WHERE sql LIKE 'CREATE%'")
            self._columns = {table: self._columns_of(table) for table in list_tables(journal)}

    def run(self) -> None:
        db = self._db
        db.execute("PRAGMA journal_mode = OFF")  # A draft that fails is deleted.
        db.execute("BEGIN")
        for name in ("application_id", "user_version"):
            db.execute(f"PRAGMA {name} = {self._journal.query(f'PRAGMA {name}')[0][0]}")
        try:
            for (statement,) in self._schema:
                db.execute(statement)
            # The link's cursor goes first, so that it never claims more than the copy holds.
            for table in sorted(self._columns, key=lambda name: (name != "link", name == "events")):
                self._copy_table(table)
            self._copy_late_events()
        except sqlite3.IntegrityError as error:
            raise database.damaged(self._journal.path, error) from error
        db.execute("COMMIT")

    def _columns_of(self, table: str) -> list[str]:
        # Rows keep their numbers, since the link's cursor counts by them.
        numbered = key_columns(self._journal, table) == ["rowid"]
        return ["rowid"] * numbered + [*map(quoted, list_columns(self._journal, table))]

    def _copy_table(self, table: str) -> None:
        pieces = read_pieces(self._journal, table, ", ".join(self._columns[table]))
        for count, piece in enumerate(pieces, 1):
            self._write(table, piece)
            if table == "events" and piece[-1][0] >= self._start.row:
                return
            if count % _PIECES_PER_COMMIT == 0:
                self._db.execute("COMMIT")
                self._db.execute("BEGIN")

    def _copy_late_events(self) -> None:
        """Copy again the rows that each new event changed, until a read finds no more."""
        journal, row = self._journal, self._start.row
        statement = "SELECT rowid, * FROM events WHERE rowid > ? ORDER BY rowid LIMIT ?"
        while True:
            with journal.reading():
                if journal.mark().origin != self._start.origin:
                    raise database.JournalError("The journal was replaced. Back it up again.")
                late = journal.query(statement, row, _LATE_EVENTS_PER_PIECE)
                for event in (Event._make(found[1:]) for found in late):
                    for table, fields in _CHANGED_BY_EVENT.items():
                        self._copy_again(table, {name: getattr(event, name) for name in fields})
                if len(late) < _LATE_EVENTS_PER_PIECE:
                    self._copy_again("meta", {})
                    return
            row = late[-1][0]

    def _copy_again(self, table: str, match: dict[str, object]) -> None:
        if columns := self._columns.get(table):
            rows = f"FROM {table} WHERE {' AND '.join(f'{name} = ?' for name in match) or 1}"
            self._db.execute(f"DELETE {rows}", [*match.values()])
            select = f"SELECT {', '.join(columns)} {rows}"
            self._write(table, self._journal.query(select, *match.values()))

    def _write(self, table: str, rows: Iterable[Sequence[Any]]) -> None:
        columns = self._columns[table]
        values = ", ".join("?" * len(columns))
        statement = f"REPLACE INTO {quoted(table)} ({', '.join(columns)}) VALUES ({values})"
        self._db.executemany(statement, rows)
