"""Checking that no event was edited, removed or hidden."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from console.journal.events import Event
from console.journal.store import Journal

_MOST_FAULTS = 20
# Read in pieces, so that a desk at work never waits long to write.
_PIECE = 2000


class Verdict(NamedTuple):
    """The result of checking a journal: how many events it has, and what is wrong with it."""

    events: int
    faults: list[str]


def verify(journal: Journal) -> Verdict:
    """Check the file, the hash chains and the indexes. Raise JournalError if it is unreadable."""
    if not journal.path.exists():
        return Verdict(0, [])
    faults = [text for (text,) in journal.query("PRAGMA integrity_check(5)") if text != "ok"]
    faults = [f"SQLite reports: {text}" for text in faults]
    faults = faults or list(islice(_chain_faults(journal), _MOST_FAULTS))
    faults = faults or list(islice(_index_faults(journal), _MOST_FAULTS))
    return Verdict(journal.query("SELECT count(*) FROM events")[0][0], faults)


def _chain_faults(journal: Journal) -> Iterator[str]:
    with journal.reading():
        tips = {origin: (seq, hash) for origin, seq, hash in journal.query("SELECT * FROM tips")}
        last = dict(journal.query("SELECT origin, max(seq) FROM events GROUP BY origin"))
    for origin in {**tips, **last}:
        seq, previous = 0, ""
        tip, end = tips.get(origin, (0, "")), last.get(origin, 0)
        for event in _chain(journal, origin, end):
            if event.hash != event.digest():
                yield f"{_name(event)} was edited."
            elif event.seq != seq + 1:
                yield _missing(origin, seq + 1, event.seq - 1)
            elif event.previous != previous:
                yield f"{_name(event)} does not follow from the one before, which was edited."
            seq, previous = event.seq if isinstance(event.seq, int) else seq, event.hash
        if isinstance(tip[0], int) and tip[0] > seq:
            yield _missing(origin, seq + 1, tip[0])
        elif tip != (seq, previous):
            yield f"The last event of journal {origin}, number {seq}, was edited or added."


def _chain(journal: Journal, origin: str, end: object) -> Iterator[Event]:
    clause = "events WHERE origin = ? AND seq > ? AND seq <= ? ORDER BY seq LIMIT ?"
    after: object = float("-inf")
    while piece := journal.events(clause, origin, after, end, _PIECE):
        yield from piece
        after = piece[-1].seq


def _index_faults(journal: Journal) -> Iterator[str]:
    """Yield a message for each subject whose index rows disagree with its events."""
    after = ""
    piece = "SELECT DISTINCT subject FROM events WHERE subject > ? ORDER BY subject LIMIT 200"
    while subjects := journal.query(piece, after):
        with journal.reading():
            wrong = [subject for (subject,) in subjects if not _indexed(journal, subject)]
        yield from (f"The index of {subject} does not match its events." for subject in wrong)
        after = subjects[-1][0]


def _indexed(journal: Journal, subject: str) -> bool:
    history = journal.history(subject)
    replaced = {id for event in history for id in event.replaces.split()}
    filing = journal.filer(subject, lambda: history)
    filed = journal.query("SELECT stage, at FROM filed WHERE subject = ?", subject)
    heads = [event for event in history if event.id not in replaced]
    return journal.heads(subject) == heads and filed == ([filing] if filing else [])


def _name(event: Event) -> str:
    return f"Event {event.seq} of desk {event.desk} ({event.subject}, typed {event.typed})"


def _missing(origin: str, first: int, last: int) -> str:
    which = f"Event {first} is" if first == last else f"Events {first} to {last} are"
    return f"{which} missing from journal {origin}."
