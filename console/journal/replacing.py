"""Putting a rebuilt journal in the place of a damaged one, so that a kill loses neither."""

import os
import shutil
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Final

from console.disk import damaged_name, discard_draft, patiently
from console.journal import database
from console.journal.database import JournalBusyError, JournalDamagedError, JournalError
from console.journal.events import Event
from console.journal.importing import Source, import_events
from console.journal.store import Journal

_WAIT_SECONDS: Final = 10
_OPEN_FILE_SECONDS: Final = 3


@contextmanager
def repair_lock(path: Path) -> Iterator[None]:
    """Let one program at a time repair a journal. The system frees the lock if it is killed."""
    file = path.with_name(f".{path.name}.repair-lock")
    with ExitStack() as stack:
        try:
            with database.explained(path):
                if not file.exists():
                    file.touch(mode=0o600)
                lock = sqlite3.connect(file, timeout=_WAIT_SECONDS, isolation_level=None)
                stack.callback(lock.close)
                # Nothing is written, so the lock can be taken on a full disk.
                lock.execute("PRAGMA journal_mode = OFF")
                lock.execute("BEGIN IMMEDIATE")
        except JournalBusyError as error:
            raise JournalBusyError(f"Another program is repairing the journal {path}.") from error
        yield


class Replacement:
    """A new journal, built beside a damaged one that stays in use until `put_in_place`."""

    def __init__(self, damaged: Journal) -> None:
        self._damaged = damaged
        path = damaged.path
        self.draft = Journal(path.with_name(f".{path.name}.repair"), damaged.filer, damaged.renamer)
        self.draft.throwaway = True
        self._read_to: int | None = None
        with suppress(JournalDamagedError):
            self._read_to = damaged.mark().row
        for file in self._draft_files():  # A repair that was killed leaves its draft behind.
            patiently(partial(file.unlink, missing_ok=True))
        database.create(self.draft.path)

    def put_in_place(self, now: datetime) -> Path:
        """Make the draft the journal, and return the name under which the damaged file is kept."""
        path = self._damaged.path
        kept = damaged_name(path, now)
        self._sync_draft()
        try:
            patiently(lambda: self._swap(kept), _OPEN_FILE_SECONDS)
        except PermissionError as error:
            if sys.platform == "win32":
                raise JournalBusyError(
                    f"The journal {path} is damaged, and cannot be replaced while it is read-only "
                    "or another program has it open. Close that program, and try again."
                ) from error
            raise
        database.sync_folder(path.parent)
        if sys.platform == "win32":
            # A save may have come between the lock's end and the swap. `repair` would find it too.
            with suppress(JournalError):
                self._copy_late_events(Journal(kept, self.draft.filer), self._damaged)
        return kept

    def close(self) -> None:
        """Delete the draft, unless it was put in place."""
        self.draft.close()
        for file in self._draft_files():
            discard_draft(file)

    def _draft_files(self) -> tuple[Path, Path]:
        return self.draft.path, _rollback_file(self.draft.path)

    def _swap(self, kept: Path) -> None:
        """Replace the damaged file, or leave all as it was."""
        path = self._damaged.path
        if sys.platform == "win32":
            path.rename(path)  # This fails while the file is open, when `kept` could not be undone.
        with ExitStack() as lock, ExitStack() as undo:
            # If the old file can be written, a desk may have saved to it since it was read.
            with suppress(JournalDamagedError):
                lock.enter_context(closing(self._damaged))
                lock.enter_context(closing(_locked(path)))
                self._copy_late_events(self._damaged, self.draft)
            self._sync_draft()
            undo.callback(discard_draft, kept)
            _keep(path, kept)
            if _rollback_file(path).exists():
                # SQLite would apply this rollback journal to the new file.
                _rollback_file(path).rename(_rollback_file(kept))
                undo.callback(_rollback_file(kept).rename, _rollback_file(path))
            if sys.platform == "win32":
                lock.close()  # Windows refuses to replace a file that any program has open.
            self.draft.path.replace(path)
            undo.pop_all()

    def _copy_late_events(self, source: Journal, target: Journal) -> None:
        if self._read_to is not None:
            import_events(target, _LateEvents(source, self._read_to))

    def _sync_draft(self) -> None:
        self.draft.close()
        with self.draft.path.open("r+b") as stream:
            os.fsync(stream.fileno())


class _LateEvents(Source):
    """The events that were saved after a row. The link signs or fetches them again."""

    def __init__(self, journal: Journal, row: int) -> None:
        super().__init__(journal)
        self._row = row

    def events(self) -> Iterator[Event]:
        events = self.journal.events("events WHERE rowid > ? ORDER BY rowid", self._row)
        return (event for event in events if event.hash == event.digest())

    def link_state(self) -> dict[str, str]:
        return {}


def _locked(path: Path) -> sqlite3.Connection:
    """Return a connection that keeps other writers out of a journal until it is closed."""
    if not database.has_sound_header(path):
        raise database.damaged(path, "its header cannot be read")
    with database.explained(path):
        db = database.connect(path, _WAIT_SECONDS * 1000)
        try:
            database.check_format(db, path)
            db.execute("BEGIN IMMEDIATE")
        except BaseException:
            db.close()
            raise
    return db


def _keep(path: Path, kept: Path) -> None:
    """Give the damaged file a second name, so that there is never a moment with no journal."""
    kept.unlink(missing_ok=True)  # An earlier try may have been unable to take it back.
    try:
        os.link(path, kept)
    except OSError:
        shutil.copy(path, kept)  # A USB stick has no links.
        with kept.open("r+b") as stream:
            os.fsync(stream.fileno())


def _rollback_file(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")
