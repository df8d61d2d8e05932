"""The journal's SQLite file: its schema, and what each failure means for the desk."""

import os
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path, PurePath
from typing import Final
from urllib.parse import quote

from console.core.errors import ConsoleError
from console.disk import discard_draft, make_folder, patiently

FORMAT: Final = 1
# No console will reach this, so a higher number is a damaged header.
_HIGHEST_FORMAT: Final = 100
# The newest feature that our statements use is the upsert, ON CONFLICT DO UPDATE.
OLDEST_SQLITE: Final = (3, 24)
_APPLICATION: Final = 0x44534350
# Our statements are fixed, so a missing table or a broken constraint is damage too.
_DAMAGE: Final = (
    sqlite3.SQLITE_CORRUPT,
    sqlite3.SQLITE_NOTADB,
    sqlite3.SQLITE_ERROR,
    sqlite3.SQLITE_CONSTRAINT,
    sqlite3.SQLITE_TOOBIG,
)

# The tables that only a linked desk uses. Their content can be fetched again from the center.
EXCHANGE_SCHEMA: Final = (
    # `stored` is the last reading of the center's stream in which the event was seen.
    """CREATE TABLE IF NOT EXISTS seals (
        origin TEXT NOT NULL, seq INTEGER NOT NULL, signer TEXT NOT NULL, signature TEXT NOT NULL,
        stored INTEGER, UNIQUE (origin, seq)
    )""",
    "CREATE INDEX IF NOT EXISTS seals_by_signer ON seals (signer, stored)",
    "CREATE INDEX IF NOT EXISTS seals_by_stored ON seals (stored)",
    """CREATE TABLE IF NOT EXISTS aside (
        key TEXT PRIMARY KEY, at TEXT NOT NULL, sender TEXT NOT NULL, reason TEXT NOT NULL,
        waits INTEGER NOT NULL, seen INTEGER NOT NULL, content BLOB NOT NULL
    )""",
    "CREATE TABLE IF NOT EXISTS link (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
)

_SCHEMA: Final = f"""
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO meta VALUES ('origin', lower(hex(randomblob(8))));
CREATE TABLE events (
    origin TEXT NOT NULL, seq INTEGER NOT NULL, clock INTEGER NOT NULL, desk TEXT NOT NULL,
    happened TEXT NOT NULL, typed TEXT NOT NULL, subject TEXT NOT NULL, kind TEXT NOT NULL,
    body TEXT NOT NULL, replaces TEXT NOT NULL, depth INTEGER NOT NULL,
    previous TEXT NOT NULL, hash TEXT NOT NULL,
    UNIQUE (origin, seq)
);
CREATE INDEX events_by_subject ON events (subject);
CREATE INDEX events_by_clock ON events (clock);
-- Each origin's last event, so that its loss is detected too.
CREATE TABLE tips (origin TEXT PRIMARY KEY, seq INTEGER NOT NULL, hash TEXT NOT NULL) WITHOUT ROWID;
-- Events that none replaces, and those that were replaced before they arrived.
CREATE TABLE heads (subject TEXT, origin TEXT, seq INTEGER, PRIMARY KEY (subject, origin, seq))
    WITHOUT ROWID;
CREATE TABLE awaited (subject TEXT, origin TEXT, seq INTEGER, PRIMARY KEY (subject, origin, seq))
    WITHOUT ROWID;
CREATE TABLE filed (subject TEXT PRIMARY KEY, stage TEXT NOT NULL, at REAL NOT NULL) WITHOUT ROWID;
CREATE INDEX filed_by_stage ON filed (stage, at);
CREATE INDEX filed_by_time ON filed (at);
{";".join(EXCHANGE_SCHEMA)};
"""


class JournalError(ConsoleError):
    """The journal cannot be read or written just now."""


class JournalBusyError(JournalError):
    """Another program has the journal locked."""


class JournalDamagedError(JournalError):
    """The file is corrupt, or is not a journal."""


def damaged(path: Path, cause: object) -> JournalDamagedError:
    return JournalDamagedError(f"The journal {path} is damaged ({cause}).")


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn SQLite's and the system's errors into ones that a dispatcher can act on."""
    try:
        yield
    except OSError as error:
        raise JournalError(f"The journal {path} cannot be used: {error.strerror}.") from error
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise JournalBusyError(f"Another program is holding the journal {path}.") from error
        if code in _DAMAGE:
            raise damaged(path, error) from error
        cause = {
            sqlite3.SQLITE_FULL: "cannot be written: the disk is full",
            sqlite3.SQLITE_READONLY: "cannot be written: it or its folder is read-only",
            sqlite3.SQLITE_IOERR: "cannot be used: the disk is full or failing",
        }.get(code, f"cannot be opened: {error}")
        raise JournalError(f"The journal {path} {cause}.") from error


def address(path: PurePath) -> str:
    """Return the URI that opens a journal.

    SQLite refuses a URI that names a host, so a Windows share goes in the path instead.
    """
    place = "/" + path.as_posix().removeprefix("/")
    return f"file://{quote(os.fsencode(place), '/:')}?mode=rw"


def connect(path: Path, wait_ms: int) -> sqlite3.Connection:
    """Open a journal that exists."""
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        # It would reject our statements as bad syntax, which reads as a damaged file.
        raise JournalError(
            f"The journal needs SQLite {'.'.join(map(str, OLDEST_SQLITE))} or later, and this "
            f"Python has {sqlite3.sqlite_version}. Upgrade SQLite or Python."
        )
    uri = address(path.absolute())
    db = sqlite3.connect(uri, uri=True, timeout=wait_ms / 1000, isolation_level=None)
    try:
        # The rollback journal, fully synced: WAL has had faults with several writers.
        db.execute("PRAGMA synchronous = EXTRA")
    except BaseException:
        db.close()
        raise
    return db


def check_format(db: sqlite3.Connection, path: Path) -> None:
    """Refuse another program's file or a newer console's journal, without changing it."""
    if db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION:
        raise damaged(path, "it is empty, or another program's file")
    found = db.execute("PRAGMA user_version").fetchone()[0]
    if found > _HIGHEST_FORMAT:
        raise damaged(path, "its format cannot be read")
    if found > FORMAT:
        raise JournalError(
            f"The journal {path} has format {found}, from a newer console. Upgrade this one."
        )


def has_sound_header(path: Path) -> bool:
    """Tell whether SQLite will write to a file, which one damaged byte can make it refuse."""
    if not path.exists():
        return True
    with explained(path), path.open("rb") as stream:
        return stream.read(19)[18:] in (b"\x01", b"\x02")


def create(path: Path) -> None:
    """Create an empty journal in one step, so that a zero-length file always means damage."""
    make_folder(path.parent)
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}")
    try:
        draft.touch(mode=0o600)
        with closing(sqlite3.connect(draft, isolation_level=None)) as db:
            db.executescript(f"BEGIN; {_SCHEMA} COMMIT;")
        try:
            # Neither of these can replace a journal that another process just made.
            (os.rename if sys.platform == "win32" else os.link)(draft, path)
        except OSError:
            if not path.exists():
                patiently(lambda: draft.rename(path))
    finally:
        discard_draft(draft)


def sync_folder(folder: Path) -> None:
    """Make a rename in a folder outlast a power cut, on the systems that allow it."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
