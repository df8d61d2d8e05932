"""A desk with a shift's calls in its journal, and ways to look inside that file."""

import sqlite3
from contextlib import closing
from datetime import timedelta

from console.desk import journal_recovery
from console.desk.home import local_now
from console.desk.journal_index import open_journal
from console.journal.verify import verify
from tests.outage.desk import OutageDesk
from tests.seat import Clock

PAGE = 4096


def work_shift(folder, calls):
    """Take, serve and close a call every three minutes, leaving the last open. Return them."""
    desk = OutageDesk(folder, Clock(), "generic")
    desk.workstation.journal.throwaway = True
    desk.do("unit add M1 als")
    numbers = []
    for nth in range(1, calls + 1):
        # The second call's note is stored as JSON escapes, which overflow onto other pages.
        note = "🚑" * 900 if nth == 2 else f"gate code {nth}"
        numbers.append(call := desk.do(f"call 6d1 @ {nth} Oak St").call)
        lines = (f"note {call} {note}", f"send M1 {call}", f"close {call}")
        for line in lines[:-1] if nth == calls else lines:
            desk.clock.moment += timedelta(minutes=1)
            desk.do(line)
    desk.workstation.journal.close()
    return numbers


def events_in(file):
    with closing(open_journal(file)) as journal:
        return journal.events("events ORDER BY rowid")


def faults_in(file):
    with closing(open_journal(file)) as journal:
        return verify(journal).faults


def execute(file, statement, *values):
    with closing(sqlite3.connect(file)) as db, db:
        return db.execute(statement, values).fetchall()


def place_of(event, data):
    """Return the range of bytes that holds an event and its header, or None if it overflows."""
    at = data.rfind((event.typed + event.subject + event.kind + event.body).encode())
    end = data.find(event.hash.encode(), at) + len(event.hash)
    return slice(at - 85, end) if at > 0 else None


def spoil(file, *events):
    """Change one byte of each of these events, wherever the file has a copy of it."""
    data = file.read_bytes()
    for event in events:
        text = (event.typed + event.subject + event.kind).encode()
        data = data.replace(text, b"#" + text[1:])
    file.write_bytes(data)


def repair(file):
    with closing(open_journal(file)) as journal:
        return "\n".join(journal_recovery.repair(journal, local_now()))


def kept_files(file):
    return [kept.read_bytes() for kept in file.parent.glob("*.damaged-*")]
