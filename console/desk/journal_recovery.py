"""Recovering from a damaged journal or a backup, keeping every event that can still be read."""

from contextlib import closing
from datetime import datetime
from pathlib import Path

from console.core.errors import ConsoleError
from console.desk.journal_index import open_journal
from console.desk.subjects import ATTEMPT
from console.disk import set_aside
from console.journal.backups import import_events
from console.journal.database import JournalDamagedError, JournalError
from console.journal.store import Journal
from console.journal.verify import verify


def replace_damaged_journal(journal: Journal, now: datetime) -> str:
    """Rename the damaged file, copy its intact events to a new one, and return a notice of that."""
    journal.close()
    try:
        kept = set_aside(journal.path, now)
    except OSError as error:
        raise JournalError(f"The damaged journal cannot be set aside: {error.strerror}.") from error
    said = f"The damaged journal was kept as {kept}, and a new one begun"
    try:
        return f"{said} with the {import_events(journal, kept):,} entries that could be read."
    except JournalError as error:
        raise JournalError(f"{said}, without its entries. {error}") from error


def restore(journal: Journal, backup: Path, now: datetime) -> list[str]:
    """Add a backup's events, and return lines that say what was done.

    Nothing newer is lost, and no call number is handed out again.
    """
    if not backup.is_file():
        raise ConsoleError(f"There is no backup {backup}.")
    with closing(open_journal(backup)) as source:
        if faults := verify(source).faults:
            raise ConsoleError(f"The backup {backup} is not whole, so nothing changed. {faults[0]}")
        if source.subjects_between(ATTEMPT, ATTEMPT + "~"):
            raise ConsoleError(
                f"{backup} holds training records, which never go into the live journal. "
                "The instructor's guide says how to restore them."
            )
    try:
        damaged = bool(verify(journal).faults)
    except JournalDamagedError:
        damaged = True
    said = [replace_damaged_journal(journal, now)] if damaged else []
    return [*said, f"Entries restored from {backup}: {import_events(journal, backup):,}."]
