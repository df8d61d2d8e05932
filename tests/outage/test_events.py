"""Events from other versions and damaged files, and faults in our own replay."""

import sqlite3
from contextlib import closing

import pytest

from console.desk.outage import call_replay
from console.journal.database import JournalDamagedError, JournalError
from console.journal.exchange import Cursor, Exchange
from console.journal.verify import verify

UNREADABLE = "An entry that this console cannot read."
SENT = {"said": "Sent.", "unit": "M1", "unit_kind": "als", "departure": "", "reason": ""}


def append(desk, subject, kind, data):
    now = desk.clock()
    desk.dispatch.desk.journal.append(subject, kind, data, desk="B", happened=now, now=now)
    desk.dispatch.refresh()


def call_after(desk, kind, data):
    number = desk.do("call 6d1 @ 12 Oak St").call
    append(desk, f"call:{number}", kind, data)
    return desk.dispatch.stored(number)


def test_a_newer_kind_shows_its_own_words_and_sets_the_details_that_we_know(desk):
    call = call_after(desk, "call.filmed", {"said": "Filmed.", "note": "Dog", "height": 40})
    assert (call.history[-1].text, call.notes, call.location) == ("Filmed.", ["Dog"], "12 Oak St")


def test_a_newer_field_on_a_known_kind_is_tolerated(desk):
    call = call_after(desk, "call.sent", SENT | {"lights": "yes", "kind": 1, "route": ["I-5"]})
    assert [(run.sign, run.lights) for run in call.runs] == [("M1", "yes")]


@pytest.mark.parametrize(
    ("kind", "data"),
    [
        ("call.filmed", {"height": 40}),
        ("call.sent", SENT | {"lights": "strobes"}),
        ("call.sent", SENT | {"lights": "yes", "lag": 1e308}),
        ("call.sent", SENT | {"lights": "yes", "advice": {"code": "1-A-1"}}),
        ("call.closed", {"said": "Closed."}),
        ("call.undone", {"said": "Undo.", "undoes": 7}),
        ("call.corrected", {"said": "Moved.", "location": "Elm St", "received": "noon"}),
        ("call.corrected", {"said": "Moved.", "received": "0001-01-01T00:00:00+23:00"}),
    ],
)
def test_an_invalid_body_is_kept_and_shown_and_none_of_it_applies(desk, kind, data):
    call = call_after(desk, kind, data)
    assert [line.text for line in call.history[1:]] == [UNREADABLE]
    assert (call.runs, call.outcome, call.location) == ([], "", "12 Oak St")
    assert call.advice.code == "6-D-1"
    assert desk.dispatch.desk.journal.history(f"call:{call.number}")[-1].data == data
    assert verify(desk.dispatch.desk.journal).faults == []


@pytest.mark.parametrize("damage", ["body = '['", "body = x'ff'", "typed = x'00'", "typed = ''"])
def test_a_damaged_entry_leaves_its_call_readable(desk, home, damage):
    number = desk.do("call 6d1 @ 12 Oak St", "note 1 gate code").call
    with closing(sqlite3.connect(home / "journal.sqlite3")) as db, db:
        db.execute(f"UPDATE events SET {damage} WHERE kind = 'call.noted'")
    call = call_replay.replay_call(desk.dispatch.desk.journal.history(f"call:{number}"))
    assert (call.location, call.notes, call.history[-1].text) == ("12 Oak St", [], UNREADABLE)


def test_undo_never_skips_an_unreadable_entry_and_is_not_stopped_by_an_older_one(desk):
    call_after(desk, "call.noted", {"said": "Note.", "note": "x", "order": 7})
    assert "last entry cannot be read" in desk.refusal("undo")
    assert desk.do("out M1", "undo").words == "Undo: M1 out of service."


@pytest.mark.parametrize("bug", [TypeError, AttributeError, KeyError, ValueError])
def test_a_fault_in_our_replay_is_not_taken_for_a_damaged_entry(desk, monkeypatch, bug):
    def broken(*_):
        raise bug

    desk.do("call 6d1")
    monkeypatch.setattr(call_replay, "Run", broken)
    with pytest.raises(bug):
        desk.do("send M1 1")


def test_an_invalid_unit_is_left_off_the_roster(desk):
    state = {"unit_kind": "als", "station": "", "since": "2026-02-02T09:01:00-08:00"}
    append(desk, "unit:M8", "unit.set", state | {"service": "free", "crew": 2})
    append(desk, "unit:M9", "unit.set", state | {"service": "asleep"})
    assert desk.units().keys() & {"M8", "M9"} == {"M8"}


@pytest.mark.parametrize("damage", ["", "{", '["a", "b"]', "7"])
def test_a_damaged_cursor_reads_the_centers_stream_from_its_start(desk, damage):
    exchange = Exchange(desk.dispatch.desk.journal)
    exchange.save_cursor(Cursor("origin", 2, 30, "digest"))
    assert exchange.cursor() == Cursor("origin", 2, 30, "digest")
    exchange.save_state("cursor", damage)
    assert exchange.cursor() == Cursor()


def test_an_old_sqlite_is_named_and_the_journal_is_not_set_aside(desk, home, monkeypatch):
    desk.dispatch.desk.journal.close()
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 23, 1))
    with pytest.raises(JournalError, match=r"needs SQLite 3\.24 or later") as refused:
        desk.do("call 6d1")
    assert not isinstance(refused.value, JournalDamagedError)
    assert list(home.glob("*.damaged-*")) == []


def test_undo_stops_at_a_change_of_mode_that_came_just_before_the_undone_command(desk):
    desk.do("out M2", "mode 2 by AB", "out M1", "undo")
    assert "A change of mode is not undone" in desk.refusal("undo")
    assert (desk.units()["M1"], desk.units()["M2"]) == ("available", "out")
