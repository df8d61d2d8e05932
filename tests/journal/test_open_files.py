"""Files are repaired and replaced while others use them, which Windows makes hard."""

import subprocess
import sys
import threading
from contextlib import closing

import pytest

from console import disk
from console.core.errors import ConsoleError
from console.desk.home import local_now
from console.desk.journal_index import open_journal
from console.journal import replacing
from console.journal.database import JournalBusyError
from tests.command import COMMAND, environment
from tests.journal.recorded import faults_in, kept_files, repair, spoil

windows_only = pytest.mark.skipif(sys.platform != "win32", reason="POSIX replaces an open file")


@pytest.fixture
def damaged(shift):
    """The shift, with an altered entry in a journal that can still be written."""
    spoil(shift.file, shift.events[50])
    return shift


def test_a_terminal_desk_that_is_open_goes_on_in_the_repaired_journal(damaged, open_shift):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([*COMMAND, "desk", "--json"], env=environment(), **pipes) as terminal:

        def call(code):
            print(f"call {code}", file=terminal.stdin, flush=True)
            assert '"ok": true' in terminal.stdout.readline()

        call("17b1")
        assert "The damaged journal was kept" in repair(damaged.file)
        call("10d1")
    assert len(open_shift().status()["calls"]) == 3
    assert (faults_in(damaged.file), len(kept_files(damaged.file))) == ([], 1)


def test_a_thread_that_keeps_reading_does_not_prevent_a_repair(shift):
    spoil(shift.file, shift.events[50])
    reading, stop = threading.Event(), threading.Event()

    def poll():
        with closing(open_journal(shift.file)) as journal:
            while not stop.wait(0.02):
                journal.mark()
                reading.set()

    (thread := threading.Thread(target=poll)).start()
    try:
        assert reading.wait(30)
        assert "The damaged journal was kept" in repair(shift.file)
    finally:
        stop.set()
        thread.join()
    assert faults_in(shift.file) == []


@windows_only
def test_a_call_saved_just_before_the_swap_is_kept(damaged, open_shift, monkeypatch):
    desk, replace, calls = open_shift(), type(damaged.file).replace, []

    def save_first(draft, target):
        if target == damaged.file:
            calls.append(desk.do("call 17b1").call)
        return replace(draft, target)

    monkeypatch.setattr(type(damaged.file), "replace", save_first)
    repair(damaged.file)
    assert calls[0] in open_shift().status()["calls"]


@windows_only
def test_a_program_that_holds_the_journal_is_blamed_and_nothing_changes(damaged, monkeypatch):
    monkeypatch.setattr(replacing, "_OPEN_FILE_SECONDS", 0)
    before = damaged.file.read_bytes()
    with damaged.file.open("rb"), pytest.raises(JournalBusyError, match="Close that program"):
        repair(damaged.file)
    assert (damaged.file.read_bytes(), kept_files(damaged.file)) == (before, [])
    assert "The damaged journal was kept" in repair(damaged.file)


@windows_only
def test_a_file_is_replaced_once_its_reader_lets_go(tmp_path, monkeypatch):
    (file := tmp_path / "calls.csv").write_text("old")
    with file.open() as reader:
        with pytest.raises(ConsoleError, match="another program has it open"):
            disk.write_file(file, "new")
        assert (file.read_text(), list(tmp_path.iterdir())) == ("old", [file])
        monkeypatch.setattr(disk.time, "sleep", lambda _: reader.close())
        disk.write_file(file, "new")
    assert file.read_text() == "new"


def test_two_files_set_aside_at_one_moment_are_both_kept(tmp_path):
    file, now, kept = tmp_path / "settings.json", local_now(), []
    for text in ("first", "second"):
        file.write_text(text)
        kept.append(disk.set_aside(file, now))
    assert [each.read_text() for each in kept] == ["first", "second"]


@pytest.mark.skipif(sys.platform != "win32", reason="POSIX takes any name")
@pytest.mark.parametrize("name", ["calls 14:02.csv", "aux.csv", "why?.csv"])
def test_a_name_that_windows_cannot_hold_is_refused(tmp_path, name):
    with pytest.raises(ConsoleError, match="Windows allows no name"):
        disk.write_file(tmp_path / name, "text")
    assert list(tmp_path.iterdir()) == []
