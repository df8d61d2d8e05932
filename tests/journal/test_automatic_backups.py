"""The rotating backups: when they are made, which are kept, and what is said when one fails."""

import shutil
from contextlib import closing

import pytest

from console.desk.automatic_backups import (
    back_up_if_due,
    backup_failures,
    last_backup_time,
    list_backups,
)
from console.desk.backup_thread import backing_up
from console.desk.home import Home
from console.desk.journal_index import open_journal
from console.disk import try_lock
from tests.command import run
from tests.outage.desk import OutageDesk, run_desk
from tests.seat import Clock


@pytest.fixture
def desk(home):
    desk = OutageDesk(home, Clock(), "generic")
    desk.home = desk.workstation.home
    yield desk
    desk.workstation.journal.close()


@pytest.fixture
def second(tmp_path):
    (folder := tmp_path / "second disk").mkdir()
    return folder


def work(desk, rounds=1, **pause):
    """Take a call and back up, `rounds` times. Return all the warnings."""
    warnings = []
    for _ in range(rounds):
        desk.clock.advance(**pause or {"minutes": 30})
        desk.do("call 17B1 @ Oak St")
        warnings += back_up_if_due(desk.home, desk.clock())
    return warnings


def events_in(*files):
    found = set()
    for file in files:
        with closing(open_journal(file)) as journal:
            found |= {event.hash for event in journal.events("events")}
    return found


def test_a_backup_is_made_only_after_a_change_and_a_pause(desk):
    back_up_if_due(desk.home, desk.clock())
    assert (list_backups(desk.home), last_backup_time(desk.home)) == ([], None)
    work(desk)
    assert last_backup_time(desk.home) == desk.clock()
    work(desk, minutes=5)
    assert len(list_backups(desk.home)) == 1
    for _ in range(2):
        desk.clock.advance(hours=1)
        back_up_if_due(desk.home, desk.clock())
    newest, _ = list_backups(desk.home)
    assert events_in(newest) == events_in(desk.home.journal)


def test_the_latest_three_and_two_earlier_days_are_kept(desk):
    assert work(desk, 4, days=1) + work(desk, 5) == []
    assert [len(events_in(file)) for file in list_backups(desk.home)] == [9, 8, 7, 3, 2]


def test_a_clock_that_is_set_back_neither_stops_nor_reorders_them(desk):
    work(desk)
    work(desk, days=-400)
    assert [len(events_in(file)) for file in list_backups(desk.home)] == [2, 1]


@pytest.mark.parametrize("loss", ["deleted", "copied back"])
def test_the_only_copy_of_an_event_is_never_rotated_away(desk, loss):
    work(desk, 3)
    before, (newest, _, oldest) = events_in(desk.home.journal), list_backups(desk.home)
    desk.workstation.journal.close()
    desk.home.journal.unlink()
    if loss == "copied back":
        shutil.copy(oldest, desk.home.journal)
    (warning,) = work(desk, 8, days=1)
    assert f'journal restore "{newest}"' in warning
    assert before <= events_in(*list_backups(desk.home))
    assert run("journal", "restore", newest).returncode == 0
    work(desk, days=1)
    assert len(list_backups(desk.home)) == 3
    assert before <= events_in(list_backups(desk.home)[0])


def test_a_damaged_journal_displaces_no_backup(desk):
    work(desk, 3)
    before = list_backups(desk.home)
    desk.workstation.journal.close()
    desk.home.journal.write_bytes(desk.home.journal.read_bytes()[:6000])
    for _ in range(5):
        desk.clock.advance(days=1)
        back_up_if_due(desk.home, desk.clock())
    assert list_backups(desk.home) == before


def test_a_backup_that_cannot_be_read_is_left_for_recovery(desk):
    work(desk)
    (damaged,) = list_backups(desk.home)
    damaged.write_bytes(damaged.read_bytes()[:6000])
    assert work(desk, 5) == []
    assert damaged.exists()


def test_two_processes_do_not_back_up_at_once(desk):
    work(desk)
    with try_lock(desk.home.backups / "backup.lock"):
        work(desk)
    assert len(list_backups(desk.home)) == 1


def test_desks_of_one_name_share_a_second_folder_without_mixing(desk, second, tmp_path):
    other = OutageDesk(tmp_path / "other", Clock(), "generic")
    other.home = other.workstation.home
    for each in (desk, other):
        each.do(f"backups {second}")
        assert work(each, 2) == []
    other.workstation.journal.close()
    desk.workstation.configure(name="North 2")
    found = list_backups(desk.home)
    assert [file.is_relative_to(second) for file in found] == [False, True, False, True]
    assert events_in(*found) == events_in(desk.home.journal)


def test_a_missing_second_folder_warns_once_and_is_not_created(desk, second):
    desk.do(f"backups {second}")
    second.rmdir()
    (warning,) = work(desk, 3, days=1)
    assert f"{second}. The folder is missing." in warning
    assert (len(list_backups(desk.home)), second.exists()) == (3, False)
    assert len(backup_failures(desk.home)) == 1
    second.mkdir()
    assert work(desk) == backup_failures(desk.home) == []
    assert len(list(second.glob("*/*.sqlite3"))) == 1


def test_a_drive_that_comes_and_goes_warns_once_a_day(desk, second):
    desk.do(f"backups {second}")
    warnings = []
    for _ in range(3):
        shutil.rmtree(second)
        warnings += work(desk)
        second.mkdir()
        warnings += work(desk)
    assert len(warnings) == 1
    shutil.rmtree(second)
    assert len(work(desk, days=1)) == 1


def test_a_folder_that_cannot_serve_is_refused(desk, second):
    assert "There is no folder" in desk.refusal(f"backups {second / 'typo'}")
    assert "whole path" in desk.refusal("backups copies")
    assert "desk's own folder" in desk.refusal(f"backups {desk.home.folder}")
    desk.do(f'backups "{second}"')
    assert f"Now: {second}." in desk.refusal("backups")
    desk.do("backups none")
    assert desk.workstation.settings.backup_folder == ""


def test_a_terminal_desk_backs_up_and_a_look_up_does_not(desk, second):
    desk.do("call 17B1 @ Oak St")
    assert run("lookup", "17B1").returncode == 0
    assert list_backups(desk.home) == []
    run_desk(f"backups {second}", "call 6D1 @ Elm St")
    assert [len(events_in(file)) for file in list_backups(desk.home)] == [2, 2]


def test_the_window_takes_the_folder_and_shows_a_warning_until_it_is_dismissed(
    sit, qtbot, home, second
):
    seat = sit("generic").declare("F7").press("F9")
    box = seat.window.overlays.widget.backup_folder
    box.setFocus()
    seat.type(f"{second}s\n")
    assert "There is no folder" in seat.window.overlays.widget.error.text()
    seat.press("Backspace", "Return")
    assert seat.desk.settings.backup_folder == str(second)
    second.rmdir()
    seat.press("F9", "Return")
    assert seat.window.overlays.name is None
    with backing_up(Home(home), seat.desk.problems.add_notices, check_seconds=0.05):
        qtbot.waitUntil(lambda: "The folder is missing." in seat.screen, timeout=30_000)
    assert "The folder is missing." not in seat.click("Dismiss").screen
    assert len(list_backups(Home(home))) == 1
