"""The rotating backups that a desk makes of its journal without being asked."""

import json
import shutil
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path
from typing import Final, Literal

from console.core.errors import ConsoleError
from console.desk.backup_folders import backup_name, backups_in, own_subfolder, rotate
from console.desk.home import Home
from console.desk.journal_index import open_journal
from console.desk.settings import load_settings
from console.desk.times import when
from console.disk import discard_draft, make_folder, try_lock, user_path, write_whole
from console.journal.backups import back_up
from console.journal.comparing import holds_all_of
from console.journal.database import JournalBusyError, JournalError
from console.journal.store import Journal
from console.stored import FORMAT, ExtensibleModel, read_stored

_INTERVAL_SECONDS: Final = 15 * 60
# A large journal is backed up less often, so that it takes a hundredth of the desk's time at most.
_REST_PER_SECOND_OF_WORK: Final = 100
_QUIET_SECONDS: Final = 24 * 3600
_SPARE_BYTES: Final = 100 * 2**20


class _Attempt(ExtensibleModel):
    """The last attempt at a backup in one folder."""

    at: float = 0
    took: float = 0
    position: str = ""  # the journal's end at the last backup that succeeded
    failure: str = ""
    failure_told: bool = False
    told_at: float = 0


class _Attempts(ExtensibleModel):
    """The content of attempts.json. Losing it only brings the next backup forward."""

    format: Literal[1]
    folders: dict[str, _Attempt] = {}  # by the second folder's path, or "" for the desk's own


def list_backups(home: Home) -> list[Path]:
    """Return the desk's automatic backups in both folders, the newest first."""
    return [backup.file for backup in backups_in(_folders(home).values())]


def last_backup_time(home: Home) -> datetime | None:
    """Return when the newest automatic backup was made, or None if there is none."""
    return next((backup.made for backup in backups_in(_folders(home).values())), None)


def backup_failures(home: Home) -> list[str]:
    """Return why the last automatic backup failed, for each folder in which it did."""
    attempts = _read_attempts(home).folders
    return [last.failure for key in _folders(home) if (last := attempts.get(key)) and last.failure]


def back_up_if_due(home: Home, now: datetime) -> list[str]:
    """Make the backups that are due, and return any warnings that were not given before.

    It may take long, so keep it off the window's thread. One process of a desk does it at a time.
    """
    # The desk itself reports a journal that cannot be opened, and a disk that cannot be written.
    with suppress(JournalError, OSError), closing(open_journal(home.journal)) as journal:
        if journal.mark().row:
            make_folder(home.backups)
            with try_lock(home.backups / "backup.lock") as held:
                return list(dict.fromkeys(_make_due(home, journal, now))) if held else []
    return []


def _make_due(home: Home, journal: Journal, now: datetime) -> Iterator[str]:
    folders, attempts = _folders(home), _read_attempts(home)
    position = ":".join(map(str, journal.mark()))
    number = 1 + max((backup.number for backup in backups_in(folders.values())), default=0)
    for key, folder in folders.items():
        last = attempts.folders.setdefault(key, _Attempt())
        interval = max(_INTERVAL_SECONDS, last.took * _REST_PER_SECOND_OF_WORK)
        if 0 <= now.timestamp() - last.at < interval:
            continue
        if last.position == position and not last.failure and backups_in([folder]):
            continue
        started = time.monotonic()
        try:
            yield from _back_up_into(folder / backup_name(number, now), journal)
        except JournalBusyError:
            continue
        except (ConsoleError, OSError) as error:
            yield from _note_failure(last, folder, error, now)
        else:
            last.position, last.failure, last.failure_told = position, "", False
        last.at, last.took = now.timestamp(), time.monotonic() - started
        with suppress(OSError):
            write_whole(_attempts_file(home), json.dumps(attempts.model_dump()))


def _back_up_into(target: Path, journal: Journal) -> Iterator[str]:
    """Write one backup and rotate the others. Yield a warning if the journal has lost events."""
    folder = target.parent
    if not folder.parent.is_dir():
        # Creating it would hide a drive that is not connected.
        raise ConsoleError("The folder is missing.")
    make_folder(folder)
    for unfinished in folder.glob(".journal-*"):
        discard_draft(unfinished)
    # A backup must never take the room in which the next calls would be saved.
    if shutil.disk_usage(folder).free < journal.path.stat().st_size + _SPARE_BYTES:
        raise ConsoleError("The disk is nearly full.")
    earlier = backups_in([folder])
    back_up(journal, target)
    with suppress(JournalError):
        if earlier and not holds_all_of(target, earlier[0].file):
            yield (
                "The journal lacks entries that an earlier backup holds. To bring them back, run: "
                f'dispatch-console journal restore "{earlier[0].file}"'
            )
    rotate(target)


def _note_failure(last: _Attempt, folder: Path, error: Exception, now: datetime) -> Iterator[str]:
    """Record a failure. Yield a warning once, and at most daily for a drive that comes and goes."""
    cause = f"{error.strerror}." if isinstance(error, OSError) else error
    last.failure = f"No automatic backup could be made in {folder.parent}. {cause}"
    if not last.failure_told and abs(now.timestamp() - last.told_at) >= _QUIET_SECONDS:
        last.failure_told, last.told_at = True, now.timestamp()
        yield f"{last.failure} That was at {when(now, now)}, and the desk keeps trying."


def _folders(home: Home) -> dict[str, Path]:
    """Return the folders that hold this desk's backups, keyed as in attempts.json."""
    settings, _ = load_settings(home)
    folders = {"": home.backups}
    if second := settings.backup_folder:
        folders[second] = own_subfolder(user_path(second), home, settings.desk_name)
    return folders


def _attempts_file(home: Home) -> Path:
    return home.backups / "attempts.json"


def _read_attempts(home: Home) -> _Attempts:
    with suppress(ConsoleError):
        if attempts := read_stored(_attempts_file(home), _Attempts):
            return attempts
    return _Attempts(format=FORMAT)
