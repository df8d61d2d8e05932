"""Runs the console in this process, the same way for the release and for today's code."""

import inspect
import io
import json
import os
import shutil
import sqlite3
import sys
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from console.cli.main import main
from console.desk.station import Station
from tests.time_zone import time_zone

INPUTS = Path(__file__).with_name("inputs")
FIXTURES = Path(__file__).with_name("fixtures")
PASSPHRASE = "throwaway test key"
ZONE = "PST8"
SHIFT_START = datetime.fromisoformat("2026-02-02T09:00:00-08:00")
NEXT_DAY = SHIFT_START + timedelta(days=1)
EVENT_COLUMNS = (
    *("origin", "seq", "clock", "desk", "happened", "typed", "subject", "kind", "body"),
    *("replaces", "depth", "previous", "hash"),
)


class Clock:
    """A wall clock that moves only when it is told to."""

    def __init__(self, moment):
        self.moment = moment

    def __call__(self):
        return self.moment.astimezone()

    def advance(self, **span):
        self.moment += timedelta(**span)


@contextmanager
def stopped_clock(moment, zone=ZONE):
    """Set the time and the zone that the console sees, and yield the clock.

    This is the folder's one reach into internals: the command line has no way to set the time,
    so `datetime` is replaced in whichever module defines a Station's default clock.
    """
    clock = Clock(moment)

    class Stopped(datetime):
        @classmethod
        def now(cls, tz=None):
            return clock.moment.astimezone(tz)

    default_clock = inspect.signature(Station).parameters["now"].default
    with time_zone(zone), mock.patch.dict(default_clock.__globals__, datetime=Stopped):
        yield clock


class Result(NamedTuple):
    status: int
    output: str
    errors: str


def run(home, *args, typed=""):
    """Run one command line on the desk in the folder `home`, with `typed` as standard input."""
    stdin, stdout, stderr = (
        io.TextIOWrapper(io.BytesIO(data), "utf-8") for data in (typed.encode(), b"", b"")
    )
    with (
        mock.patch.dict(os.environ, DISPATCH_CONSOLE_HOME=str(home)),
        mock.patch.multiple(sys, stdin=stdin, stdout=stdout, stderr=stderr),
    ):
        status = main([str(arg) for arg in args])
    stdout.flush()
    stderr.flush()
    return Result(status, stdout.buffer.getvalue().decode(), stderr.buffer.getvalue().decode())


def succeed(home, *args, typed=""):
    """Run a command line that must exit with 0, and return its output."""
    result = run(home, *args, typed=typed)
    assert result.status == 0, f"{args}: {result.errors}"
    return result.output


def desk_commands(home, *lines):
    """Type commands that must all succeed at `desk --json`, and return the replies."""
    output = succeed(home, "desk", "--json", typed="\n".join(lines))
    replies = [json.loads(line) for line in output.splitlines()]
    for line, reply in zip(lines, replies, strict=True):
        assert reply["ok"], f"{line}: {reply}"
    return replies


def stored_events(journal):
    """Read a journal file's events with plain SQL, each desk's in the order that it made them."""
    query = f"SELECT {', '.join(EVENT_COLUMNS)} FROM events ORDER BY desk, clock"
    with closing(sqlite3.connect(f"{journal.as_uri()}?mode=ro", uri=True)) as database:
        return [dict(zip(EVENT_COLUMNS, row, strict=True)) for row in database.execute(query)]


def lone_copy(folder):
    """Copy the released desk without its membership, so that it never looks for a server."""
    return shutil.copytree(FIXTURES / "desk", folder, ignore=shutil.ignore_patterns("center"))


def recorded(name):
    """Load what the release wrote to fixtures/NAME.json."""
    return json.loads((FIXTURES / f"{name}.json").read_text(encoding="utf-8"))
