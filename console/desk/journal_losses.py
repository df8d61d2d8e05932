"""Saying what a journal has lost, in times and call numbers that a supervisor can follow up."""

from collections.abc import Iterable
from datetime import UTC, datetime

from console.desk.outage.unit import UNIT
from console.desk.subjects import CALL
from console.journal.bodies import read_stamp
from console.journal.chain_check import ChainReport, Gap
from console.journal.events import Event, next_clock
from console.journal.losses import Loss, still_lost
from console.journal.pieces import read_rows
from console.journal.store import Journal


def describe_losses(journal: Journal, report: ChainReport, most: int | None = None) -> list[str]:
    """Return sentences on what the journal lacks. Each list is cut to its `most` newest items."""
    gone, partial = _subjects(journal, report)
    gaps = sorted(report.gaps, key=lambda gap: gap.after.clock if gap.after else float("inf"))
    lists = {
        "Entries are lost": [*dict.fromkeys(map(_span, gaps))],
        "Calls known to be lost": _named(CALL, gone),
        "Calls that lack an entry, and may be shown wrongly": _named(CALL, partial),
        "Units whose status may be out of date": _named(UNIT, gone | partial),
        "An entry was altered just before": [*map(_typed, report.breaks)],
    }
    said = [f"{title}: {list_newest(items, most)}." for title, items in lists.items() if items]
    ends = [loss.seq for loss in report.losses if loss.is_unknown_end]
    if len(report.losses) > len(ends) and not said:
        said = ["Entries are lost, from times that are not known."]
    return said + [_unknown_end(journal, seconds) for seconds in sorted(ends)]


def _unknown_end(journal: Journal, seconds: int) -> str:
    at = datetime.fromtimestamp(seconds, UTC).astimezone()
    repair, clause = f"the repair of {at:%Y-%m-%d %H:%M:%S}", "events WHERE clock < ?"
    if before := journal.events(f"{clause} ORDER BY clock DESC LIMIT 1", next_clock(at, 0)):
        return f"Any entry made after {_typed(before[0])} and before {repair} is lost."
    return f"Any entry made before {repair} is lost."


def _subjects(journal: Journal, report: ChainReport) -> tuple[set[str], set[str]]:
    """Return the subjects that have lost all their events, and those that have lost some."""
    awaited = {subject for (subject,) in read_rows(journal, "awaited", "subject")}
    # A later event holds a unit's whole state, so an earlier one does not matter.
    subjects = {subject for subject in awaited if subject.startswith(CALL)}
    subjects |= {loss.subject for loss in report.losses}
    gone = {loss.subject for loss in still_lost(journal, (Loss(subject=s) for s in subjects))}
    return gone, subjects - gone


def _named(prefix: str, subjects: Iterable[str]) -> list[str]:
    return sorted(name.removeprefix(prefix) for name in subjects if name.startswith(prefix))


def _span(gap: Gap) -> str:
    match gap.before, gap.after:
        case Event() as before, Event() as after:
            start, end = _typed(before), _typed(after)
            same_day = start.partition(" ")[0] == end.partition(" ")[0]
            end = end.partition(" ")[2] if same_day else end
            return f"desk {after.desk}, between {start} and {end}"
        case None, Event() as after:
            return f"desk {after.desk}, before {_typed(after)}"
        case Event() as before, None:
            return f"desk {before.desk}, after {_typed(before)}"
    return "the last ones that this desk made"


def _typed(event: Event) -> str:
    try:
        return f"{read_stamp(event.typed):%Y-%m-%d %H:%M:%S}"
    except ValueError:
        return "an unknown time"


def list_newest(items: list[str], most: int | None) -> str:
    """Join the last `most` items, with a count of the rest."""
    if most is not None and len(items) > most:
        items = [*items[-most:], f"and {len(items) - most:,} more"]
    return "; ".join(items)
