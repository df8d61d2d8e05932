"""The mode in force, across restarts, other processes and damage."""

import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest

from console.desk.declaration import Declaration
from console.desk.home import Home, local_now
from console.desk.journal_index import open_journal
from console.desk.mode import ModeInForce

pytestmark = pytest.mark.quick

NOW = local_now().replace(microsecond=0)


@pytest.fixture
def start(home):
    journals = []

    def in_force(now=NOW):
        journals.append(open_journal(Home(home).journal))
        return ModeInForce(Home(home), journals[-1], lambda: now)

    yield in_force
    for journal in journals:
        journal.close()


def declare(in_force, mode):
    declaration = Declaration(mode, "AB", NOW, "Surge", NOW + timedelta(hours=4))
    in_force.apply(declaration)
    in_force.save("A")
    return declaration


def tamper(home, statement):
    with closing(sqlite3.connect(home / "journal.sqlite3")) as db, db:
        db.execute(statement)


def test_a_new_desk_is_in_standard_and_writes_nothing(start, home):
    in_force = start()
    assert (in_force.current.mode, in_force.faults, home.exists()) == ("standard", [], False)


def test_a_level_outlasts_a_restart_and_its_review_time(start):
    declared = declare(start(), "2")
    later = start(NOW + timedelta(days=90))
    assert (later.current, later.faults) == (declared, [])


def test_the_last_change_wins_when_the_clock_was_set_back(start):
    window = start()
    declare(window, "3")
    declare(start(NOW - timedelta(days=1)), "1")
    window.refresh()
    assert window.current.mode == start().current.mode == "1"


def test_an_altered_entry_is_not_believed(start, home):
    declare(start(), "2")
    tamper(home, """UPDATE events SET body = replace(body, '"mode":"2"', '"mode":"3"')""")
    in_force = start()
    assert in_force.current.mode == "2"
    assert "was altered" in in_force.faults[0]


def test_a_damaged_journal_is_set_aside_only_on_a_persons_word(start, home):
    declare(start(), "2")
    (home / "journal.sqlite3").write_text("damaged")
    in_force = start()
    in_force.retry("A")
    assert "Level 2 is the last mode known" in in_force.faults[0]
    declare(in_force, "1")
    assert [file.read_text() for file in home.glob("journal.sqlite3.damaged-*")] == ["damaged"]
    assert (start().current.mode, in_force.faults) == ("1", [])


def test_a_deleted_journal_is_noticed_and_gets_the_mode_back(start, home):
    declare(start(), "3")
    (home / "journal.sqlite3").unlink()
    in_force = start()
    assert "Level 3 is the last mode known" in in_force.faults[0]
    in_force.retry("A")
    (home / "last-mode.json").unlink()
    assert start().current.mode == "3"


def test_a_newer_consoles_journal_is_left_untouched(start, home):
    declare(start(), "1")
    tamper(home, "PRAGMA user_version = 99")
    before = (home / "journal.sqlite3").read_bytes()
    in_force = start()
    declare(in_force, "2")
    assert in_force.faults[0].startswith("NOT SAVED: Level 2")
    assert "newer console" in in_force.faults[0]
    assert (home / "journal.sqlite3").read_bytes() == before


@pytest.mark.parametrize(
    "damage", ["", "[]", '{"format": 1, "clock": 1e99}', pytest.param("[" * 100_000, id="deep")]
)
def test_a_damaged_copy_matters_only_when_the_journal_cannot_tell(start, home, damage):
    home.mkdir()
    (home / "last-mode.json").write_text(damage)
    in_force = start()
    assert "The mode in force is unknown" in in_force.faults[0]
    declare(in_force, "2")
    assert [file.read_text() for file in home.glob("last-mode.json.damaged-*")] == [damage]
    (home / "last-mode.json").write_text(damage)
    assert (start().current.mode, start().faults) == ("2", [])
