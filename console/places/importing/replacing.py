"""Putting a new places file in force all at once, and carrying one between desks."""

import os
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Final

from console.core.errors import ConsoleError
from console.disk import (
    discard_draft,
    make_folder,
    remove_file,
    replace_file,
    set_aside,
    try_lock,
    unwritable,
    write_file,
)
from console.places.finder import Finder
from console.places.importing.request import Progress
from console.places.place_file import PlaceFile, PlacesError
from console.places.schema import APPLICATION_ID, FORMAT, TABLES

_WAIT_SECONDS: Final = 600
_READER_SECONDS: Final = 15  # Windows waits for a check or a search to close the old file
_PAUSE_SECONDS: Final = 0.1


def no_progress(step: str, done: int, total: int) -> None:
    """Show nothing."""


class Replacement:
    """The places in force, and the draft that will take their place."""

    def __init__(self, target: Path) -> None:
        self.target = target
        self.draft = target.with_name(f".{target.name}.draft")
        self.old: PlaceFile | None = None
        self._damaged = False
        if target.exists():
            try:
                self.old = checked(target)
            except PlacesError:
                if (_format_of(target) or 0) > FORMAT:
                    raise
                self._damaged = True

    def refuse_made_up(self) -> None:
        if self.old and not self.old.made_up:
            raise ConsoleError(
                "This desk has real places, which made-up ones never replace. "
                "To do so anyway, first run: dispatch-console places remove"
            )

    def finish(self, now: datetime) -> list[str]:
        """Put the draft in force, and return a warning if a damaged file was set aside."""
        with self.draft.open("rb+") as stream:
            os.fsync(stream.fileno())
        kept = set_aside(self.target, now) if self._damaged else None
        replace_file(self.draft, self.target, _READER_SECONDS)
        if kept is None:
            return []
        return [f"The earlier places were damaged, and are kept as {kept.name}. Import them again."]


@contextmanager
def replacing(target: Path, progress: Progress = no_progress) -> Iterator[Replacement]:
    """Yield a replacement with an empty draft, once no other is under way."""
    with _locked(target, progress):
        replacement = Replacement(target)
        try:
            replacement.draft.unlink(missing_ok=True)
            replacement.draft.touch(mode=0o600)
            yield replacement
        except sqlite3.Error as error:
            raise ConsoleError(f"{target} cannot be written: {error}.") from error
        finally:
            discard_draft(replacement.draft)


def checked(file: Path) -> PlaceFile:
    """Return a places file after reading all of it, or raise a PlacesError."""
    places = PlaceFile(file)
    with places.reading() as db, closing(sqlite3.connect(":memory:")) as model:
        if db.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
            raise PlacesError(f"The places in {file} are damaged.")
        model.executescript(TABLES)
        for (table,) in model.execute("SELECT name FROM sqlite_master WHERE type = 'table'"):
            query = f"PRAGMA table_info({table})"
            if db.execute(query).fetchall() != model.execute(query).fetchall():
                raise PlacesError(f"The places in {file} are incomplete.")
        places.read_sites()
        _ = places.sources
    return places


def take_places(file: Path, target: Path) -> PlaceFile:
    """Check a places file that was carried from another desk, and put it in force."""
    if not file.is_file():
        raise ConsoleError(f"{file} {'is not a file' if file.exists() else 'does not exist'}.")
    with replacing(target) as replacement:
        if _format_of(file) is None:
            raise PlacesError(f"{file} is not a places file. Make one with: places export FILE")
        # The copy is what gets checked, since a failing USB stick may not read the same twice.
        shutil.copyfile(file, replacement.draft)
        try:
            places = checked(replacement.draft)
            Finder(places).find("1 Main St")
        except PlacesError as error:
            raise PlacesError(str(error).replace(str(replacement.draft), str(file))) from error
        if places.made_up:
            replacement.refuse_made_up()
        replacement.finish(datetime.now(UTC).astimezone())
    return PlaceFile(target)


def export_places(target: Path, file: Path) -> None:
    """Write a checked copy of the places in force. Only another places file is overwritten."""
    with _locked(target):
        checked(target)
        if file.exists() and (_format_of(file) is None or file.samefile(target)):
            raise ConsoleError(f"{file} already exists. Choose another name.")
        with target.open("rb") as stream:
            write_file(file, iter(lambda: stream.read(1 << 20), b""))


def remove_places(target: Path) -> None:
    with _locked(target):
        remove_file(target)


@contextmanager
def _locked(target: Path, progress: Progress = no_progress) -> Iterator[None]:
    try:
        make_folder(target.parent)
        for _ in range(int(_WAIT_SECONDS / _PAUSE_SECONDS)):
            with try_lock(target.with_name(f".{target.name}.lock")) as held:
                if held:
                    yield
                    return
            progress("Waiting for another import", 0, 0)
            time.sleep(_PAUSE_SECONDS)
    except OSError as error:
        if error.filename and Path(error.filename).parent != target.parent:
            raise ConsoleError(f"{error.filename} cannot be used: {error.strerror}.") from error
        raise unwritable(target, error) from error
    raise ConsoleError("Another import of places is still running. Try again when it ends.")


def _format_of(file: Path) -> int | None:
    """Return a places file's format from SQLite's header, or None for any other file."""
    with file.open("rb") as stream:
        header = stream.read(100)
    return int.from_bytes(header[60:64]) if header[68:72] == APPLICATION_ID.to_bytes(4) else None
