"""Recovering from a damaged journal or a backup, keeping every event that can still be read."""

import re
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Final

from console.core.errors import ConsoleError
from console.desk.automatic_backups import list_backups
from console.desk.home import Home
from console.desk.journal_index import open_journal
from console.desk.journal_losses import describe_losses
from console.desk.lost_openings import reopen_calls
from console.desk.subjects import ATTEMPT, CALL
from console.disk import make_folder, set_aside
from console.journal.chain_check import ChainReport, check_chains
from console.journal.database import (
    JournalBusyError,
    JournalDamagedError,
    JournalError,
    explained,
    has_sound_header,
)
from console.journal.importing import Source, import_events, is_linked
from console.journal.losses import Loss, record_losses, still_lost
from console.journal.replacing import Replacement, repair_lock
from console.journal.salvage import Salvage, salvaging
from console.journal.store import Journal
from console.journal.verify import check_events, check_journal

_CALL_SUBJECT: Final = re.compile(
    CALL.encode() + rb"[0-9A-Z\x80-\xff]{1,48}-[0-9]{6}-(?:[0-9]{3}|X[0-9]{7})-[A-Z]{4}"
)
_MOST_IN_A_NOTICE: Final = 3


def replace_damaged_journal(journal: Journal, now: datetime) -> str:
    """Replace a damaged journal with all that can be recovered, and return a notice of that."""
    with _repairing(journal) as already_replaced:
        if already_replaced:
            return "The journal was damaged, and another program has just repaired it."
        try:
            return " ".join(_rebuild(journal, now, _MOST_IN_A_NOTICE))
        except JournalBusyError:
            raise
        except JournalError as error:
            # With no room for a second copy, the desk must still be able to save new calls.
            journal.close()
            kept = set_aside(journal.path, now)
            return (
                f"The damaged journal was kept as {kept}, and a new one begun WITHOUT its calls. "
                f"{error} See to that, then run: dispatch-console journal repair"
            )


def repair(journal: Journal, now: datetime) -> list[str]:
    """Recover what can be, and return lines that say what was done and what is lost."""
    files = [*_backups(journal), *_damaged_files(journal)]
    if not (journal.path.exists() or files):
        return [f"There is no journal at {journal.path}, and no automatic backup."]
    with _repairing(journal):
        report = _check(journal)
        if report.faults:
            return [report.faults[0], *_rebuild(journal, now)]
        said = [line for file in files for line in _draw_on(journal, file)]
        if said:
            report = _record_gaps(journal)
            said += reopen_calls(journal, now)
        state = f"The journal {'is repaired' if said else 'needs no repair'}."
        return [*said, f"{state} Events: {report.events:,}.", *describe_losses(journal, report)]


def restore(journal: Journal, backup: Path, now: datetime) -> list[str]:
    """Add a backup's events, and return lines that say what was done.

    Nothing newer is lost, and no call number is handed out again.
    """
    if not backup.is_file():
        raise ConsoleError(f"There is no backup {backup}.")
    with closing(open_journal(backup)) as source:
        found = check_events(source)
        if found.faults:
            raise ConsoleError(
                f"The backup {backup} is not whole, so nothing changed. {found.faults[0]}"
            )
        if source.subjects_between(ATTEMPT, ATTEMPT + "~"):
            raise ConsoleError(
                f"{backup} holds training records, which never go into the live journal. "
                "The instructor's guide says how to restore them."
            )
        if _check(journal).faults:
            with _repairing(journal):
                return _rebuild(journal, now, backup=backup)
        record_losses(journal, found.to_record)
        added = import_events(journal, Source(source))
    said = [f"Entries restored from {backup}: {added:,}."]
    report = _record_gaps(journal)
    return [*said, *describe_losses(journal, report), *reopen_calls(journal, now)]


@contextmanager
def _repairing(journal: Journal) -> Iterator[bool]:
    """Hold the repair lock, and tell whether the file was replaced while waiting for it."""
    path = journal.path
    with explained(path):
        make_folder(path.parent)
        before = path.exists() and path.stat().st_ino
        with repair_lock(path):
            yield before != (path.exists() and path.stat().st_ino)


def _check(journal: Journal) -> ChainReport:
    try:
        report = check_journal(journal)
    except JournalDamagedError as error:
        return ChainReport(faults=[str(error)])
    if not (report.faults or has_sound_header(journal.path)):
        report.faults.append("The journal's header is damaged.")
    return report


def _rebuild(
    journal: Journal, now: datetime, most: int | None = None, backup: Path | None = None
) -> list[str]:
    """Build a new journal from the damaged one and the backups, and put it in place."""
    with closing(Replacement(journal)) as replacement:
        draft = replacement.draft
        with salvaging(journal) as salvage:
            read = import_events(draft, salvage)
            _record_traces(draft, salvage, now)
        drawn = []
        if backup:
            with closing(open_journal(backup)) as source:
                drawn = [f"Entries restored from {backup}: {_import(draft, source):,}."]
        report = check_chains(draft)
        for file in _backups(journal):
            if not (report.gaps or report.losses):
                break
            if lines := _draw_on(draft, file):
                drawn, report = drawn + lines, check_chains(draft)
        record_losses(draft, report.to_record)
        lost = describe_losses(draft, report, most)
        if lost and is_linked(draft):
            lost.append("The center will send back whatever had reached it.")
        if most and lost:
            lost.append("For the whole list, run: dispatch-console journal verify")
        reopened = reopen_calls(draft, now, most)
        kept = replacement.put_in_place(now)
    begun = (
        f"The damaged journal was kept as {kept}, and a new one begun with the {read:,} entries "
        "that could be read."
    )
    return [begun, *drawn, *reopened, *(lost or ["No entry is lost."])]


def _record_traces(journal: Journal, salvage: Salvage, now: datetime) -> None:
    """Record the events and calls that a damaged file names and the journal lacks."""
    calls = [Loss(subject=subject) for subject in salvage.subjects(_CALL_SUBJECT)]
    end = [] if salvage.end_is_known() else [Loss.unknown_end(now)]
    record_losses(journal, [*salvage.losses(journal), *still_lost(journal, calls), *end])


def _record_gaps(journal: Journal) -> ChainReport:
    report = check_chains(journal)
    record_losses(journal, report.to_record)
    return report


def _draw_on(journal: Journal, file: Path) -> list[str]:
    """Add what a backup or an earlier damaged file holds, and say so if it held anything new."""
    added = 0
    with closing(open_journal(file)) as source, suppress(_UnusableFileError):
        added = _import(journal, source)
    return [f"Entries recovered from {file}: {added:,}."] if added else []


class _UnusableFileError(JournalError):
    """A file to import from cannot be opened, as on a share that is down."""


def _import(journal: Journal, source: Journal) -> int:
    try:
        found = check_events(source)
    except JournalDamagedError as error:
        found = ChainReport(faults=[str(error)])
    except JournalError as error:
        raise _UnusableFileError(str(error)) from error
    if not found.faults:
        record_losses(journal, still_lost(journal, found.to_record))
        return import_events(journal, Source(source))
    with salvaging(source) as salvage:
        return import_events(journal, salvage)


def _backups(journal: Journal) -> list[Path]:
    return list_backups(Home(journal.path.parent))


def _damaged_files(journal: Journal) -> list[Path]:
    """Return the files that earlier recoveries kept, the newest first."""
    return sorted(journal.path.parent.glob(f"{journal.path.name}.damaged-*[0-9]"), reverse=True)
