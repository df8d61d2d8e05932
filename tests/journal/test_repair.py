"""A damaged journal gives back every event that is still readable, and says what is lost."""

import io
import os
import random
import subprocess

import pytest

from console.desk import journal_recovery
from console.desk.backup_folders import backup_name
from console.desk.home import local_now
from console.desk.journal_index import open_journal
from console.journal import replacing
from console.journal.bodies import read_stamp
from console.journal.database import JournalError
from console.journal.pages import Pages
from console.journal.salvage import Salvage
from tests.command import COMMAND, environment, run
from tests.damage import damaged_on_disk
from tests.journal.recorded import (
    PAGE,
    events_in,
    execute,
    faults_in,
    kept_files,
    place_of,
    repair,
    spoil,
)

NOTHING_LOST = "No entry is lost."


def on_call(shift, nth):
    return [event for event in shift.events if event.subject == f"call:{shift.calls[nth - 1]}"]


def typed(event):
    return f"{read_stamp(event.typed):%H:%M:%S}"


def back_up_automatically(home, number=1):
    (home / "backups").mkdir(exist_ok=True)
    file = home / "backups" / backup_name(number, local_now())
    assert run("journal", "backup", file).returncode == 0
    return file


def test_a_whole_journal_is_not_touched(shift):
    result = run("journal", "repair")
    assert (result.returncode, result.stdout) == (0, "The journal needs no repair. Events: 149.\n")
    assert (shift.file.read_bytes(), kept_files(shift.file)) == (shift.data, [])


def test_a_desk_with_no_journal_stays_unmade(home):
    assert "There is no journal" in run("journal", "repair").stdout
    assert not home.exists()


def test_a_newer_consoles_journal_is_not_touched(shift):
    execute(shift.file, "PRAGMA user_version = 2")
    before = shift.file.read_bytes()
    assert "newer console" in run("journal", "repair").stderr
    assert (shift.file.read_bytes(), kept_files(shift.file)) == (before, [])


@pytest.mark.parametrize(
    ("at", "damage"),
    [(0, bytes(PAGE)), (0, b"\xff" * 100), (16, b"\x20"), (18, b"\x09"), (60, b"\x01")],
    ids=["first page", "header", "page size", "write version", "format"],
)
def test_a_destroyed_first_page_loses_nothing(shift, at, damage):
    shift.file.write_bytes(data := shift.data[:at] + damage + shift.data[at + len(damage) :])
    assert NOTHING_LOST in repair(shift.file)
    assert (events_in(shift.file), kept_files(shift.file)) == (shift.events, [data])


def test_a_damaged_pointer_to_an_overflow_page_loses_nothing(shift):
    opening, note = on_call(shift, 3)[0], on_call(shift, 2)[1]
    assert place_of(note, shift.data) is None
    at = shift.data.index(b"\0\0\0", shift.data.index((note.subject + note.kind).encode()))
    shift.file.write_bytes(shift.data[:at] + b"\x7f" + shift.data[at + 1 :])
    repair(shift.file)
    assert {note, opening} <= set(events_in(shift.file))


def test_a_file_cut_short_names_the_last_calls(shift):
    shift.file.write_bytes(
        shift.data[: place_of(on_call(shift, 30)[0], shift.data).start // PAGE * PAGE]
    )
    said = repair(shift.file)
    left = [event for event in events_in(shift.file) if event in shift.events]
    assert left == shift.events[: len(left)]
    assert len(left) > 135
    assert f"after {read_stamp(left[-1].typed):%Y-%m-%d %H:%M:%S}" in said
    assert shift.calls[-1] in said


def test_lost_calls_and_times_are_named_then_and_later(shift):
    start, end = (shift.events.index(on_call(shift, nth)[0]) for nth in (10, 12))
    lost = shift.events[start:end]
    spoil(shift.file, *lost, on_call(shift, 20)[-1])
    for said in (repair(shift.file), run("journal", "verify").stdout, run("doctor").stdout):
        assert f"{typed(on_call(shift, 9)[-1])} and {typed(on_call(shift, 12)[0])}" in said
        assert f"Calls known to be lost: {shift.calls[9]}; {shift.calls[10]}." in said
        assert f"may be shown wrongly: {shift.calls[19]}." in said
    assert run("journal", "verify").returncode == 0
    assert "needs no repair" in repair(shift.file)
    assert len(kept_files(shift.file)) == 1


def test_a_call_that_lost_its_opening_stays_on_the_board(shift, open_shift, tmp_path):
    run("journal", "backup", tmp_path / "backup")
    spoil(shift.file, on_call(shift, 30)[0])
    assert f"first typed: {shift.calls[-1]}." in repair(shift.file)
    desk = open_shift()
    (call,) = desk.dispatch.board.calls.values()
    assert (call.number, call.location, desk.units()) == (shift.calls[-1], "", {"M1": "sent"})
    assert "first entry was lost" in call.notes[-1]
    run("journal", "restore", tmp_path / "backup")
    assert open_shift().dispatch.board.calls[call.number].location == "30 Oak St"
    assert "The journal is whole" in run("journal", "verify").stdout


@pytest.mark.parametrize("seed", range(int(os.environ.get("DAMAGE_SEEDS", "25"))))
def test_any_damage_keeps_what_is_readable_and_admits_the_rest(shift, seed):
    shift.file.write_bytes(data := damaged_on_disk(shift.data, random.Random(seed)))
    said = repair(shift.file)
    found = events_in(shift.file)
    places = {event: place_of(event, shift.data) for event in shift.events}
    readable = {event for event, at in places.items() if at and data[at] == shift.data[at]}
    assert readable <= set(found)
    assert all("first entry was lost" in event.body for event in set(found) - set(shift.events))
    assert faults_in(shift.file) == []
    assert kept_files(shift.file) == [data] or shift.file.read_bytes() == data
    lost = set(shift.events) - set(found)
    assert ("Entries are lost" in said or "Any entry made" in said) or not lost
    assert lost or "are lost" not in said
    named = {call for call in shift.calls if call in said}
    assert named <= {event.subject.removeprefix("call:") for event in lost}
    assert run("journal", "backup", shift.file.with_name("backup")).returncode == 0


def test_sectors_that_cannot_be_read_cost_only_their_own_events(shift):
    bad = place_of(on_call(shift, 15)[0], shift.data).start // PAGE * PAGE

    class FailingDisk(io.BytesIO):
        def read(self, size):
            if self.tell() < bad + PAGE and self.tell() + size > bad:
                raise OSError(5, "Input/output error")
            return super().read(size)

    found = set(Salvage(open_journal(shift.file), Pages(FailingDisk(shift.data))).events())
    lost = set(shift.events) - found
    assert {place_of(event, shift.data).start // PAGE * PAGE for event in lost} == {bad}


@pytest.mark.parametrize("ruin", [os.remove, lambda file: file.write_bytes(bytes(9000))])
def test_a_ruined_journal_comes_back_from_the_automatic_backups(shift, home, ruin):
    back_up_automatically(home, 1)
    newest = back_up_automatically(home, 2)
    spoil(newest, shift.events[50])
    ruin(shift.file)
    assert f"Entries recovered from {newest}: 148." in repair(shift.file)
    assert set(events_in(shift.file)) == set(shift.events)
    assert faults_in(shift.file) == []


def test_a_save_recovers_by_itself_and_says_how_far_the_backup_reaches(shift, home, open_shift):
    back_up_automatically(home)
    shift.file.write_bytes(bytes(len(shift.data)))
    desk = open_shift()
    new = desk.do("call 17b1").call
    assert set(desk.status()["calls"]) == {shift.calls[-1], new}
    for said in (desk.workstation.mode.notice, run("journal", "verify").stdout):
        assert f"{typed(shift.events[-1])} and before the repair of 2026-12-21 16:02" in said


def test_calls_saved_during_a_repair_are_kept(shift, open_shift, monkeypatch):
    spoil(shift.file, shift.events[50])
    desk, put_in_place, calls = open_shift(), replacing.Replacement.put_in_place, []

    def save_first(*args):
        calls.append(desk.do("call 17b1").call)
        return put_in_place(*args)

    monkeypatch.setattr(replacing.Replacement, "put_in_place", save_first)
    repair(shift.file)
    calls.append(desk.do("call 10d1").call)
    assert set(open_shift().status()["calls"]) == {shift.calls[-1], *calls}
    assert faults_in(shift.file) == []


def test_with_no_room_to_recover_the_desk_goes_on_and_repairs_later(shift, open_shift, monkeypatch):
    def disk_full(*_):
        raise JournalError("The disk is full.")

    shift.file.write_bytes(bytes(PAGE) + shift.data[PAGE:])
    desk = open_shift()
    with monkeypatch.context() as patch:
        patch.setattr(journal_recovery, "import_events", disk_full)
        desk.do("call 17b1")
    assert "WITHOUT its calls" in desk.workstation.mode.notice
    assert "The journal is repaired. Events: 150." in repair(shift.file)


KILLED = """
import os, sys
from console.cli.main import main
step, steps = int(sys.argv[1]), []
def die(event, args):
    if event in ("os.link", "os.rename", "os.remove", "sqlite3.connect"):
        steps.append(event) if ".repair" in str(args) or event == "os.link" else None
        len(steps) == step and os._exit(9)
sys.addaudithook(die)
main(["journal", "repair"])
"""


def test_a_repair_that_is_killed_at_any_step_can_be_run_again(shift):
    data = bytes(PAGE) + shift.data[PAGE:]
    shift.file.write_bytes(data)
    kills = 0
    while subprocess.run([COMMAND[0], "-c", KILLED, str(kills + 1)], env=environment()).returncode:
        kills += 1
        if shift.file.read_bytes() != data:
            break
    assert kills > 5
    repair(shift.file)
    assert (events_in(shift.file), set(kept_files(shift.file))) == (shift.events, {data})


def test_two_repairs_at_once_replace_the_journal_once(shift):
    shift.file.write_bytes(data := bytes(PAGE) + shift.data[PAGE:])
    both = [subprocess.Popen([*COMMAND, "journal", "repair"], env=environment()) for _ in "ab"]
    assert [process.wait() for process in both] == [0, 0]
    assert (events_in(shift.file), kept_files(shift.file)) == (shift.events, [data])
