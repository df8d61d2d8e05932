"""What Windows and other desktops do differently, as far as any system can try it."""

import sqlite3
import sys
from contextlib import closing
from datetime import datetime, timedelta, timezone
from pathlib import Path, PureWindowsPath

import pytest

from console.core.errors import ConsoleError
from console.desk.home import local_now
from console.desk.times import read_time, short_zone
from console.disk import write_whole
from console.journal import database
from console.policy.site_folder import find_site


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (r"C:\Users\Desk 2\j.sqlite3", "file:///C:/Users/Desk%202/j.sqlite3?mode=rw"),
        (r"\\files\backups\j.sqlite3", "file:////files/backups/j.sqlite3?mode=rw"),
    ],
)
def test_a_journal_on_a_drive_or_a_share_has_an_address_with_no_host(path, address):
    assert database.address(PureWindowsPath(path)) == address


def test_a_journal_opens_under_any_name(tmp_path):
    path = tmp_path / "Año 100% #2" / "journal.sqlite3"
    database.create(path)
    with closing(database.connect(path, 0)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (database.FORMAT,)
    with pytest.raises(sqlite3.OperationalError):
        database.connect(path.with_name("absent"), 0)


@pytest.mark.parametrize(
    ("name", "shown"),
    [("PDT", "PDT"), ("Pacific Daylight Time", "PDT"), ("Pacífico, hora de verano", "UTC-0700")],
)
def test_a_zone_is_named_briefly(name, shown):
    assert short_zone(datetime(2026, 11, 1, tzinfo=timezone(timedelta(hours=-7), name))) == shown


def test_a_year_that_windows_has_no_local_time_for_is_a_typo():
    with pytest.raises(ConsoleError, match="is not a time"):
        read_time("3026-12-21 14:02", local_now())


def test_on_windows_a_write_outlasts_a_reader(tmp_path, monkeypatch):
    refusals, replace = [PermissionError(13, "Access is denied")] * 2, Path.replace

    def held_for_a_moment(draft, file):
        if refusals:
            raise refusals.pop()
        return replace(draft, file)

    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        windows.setattr(Path, "replace", held_for_a_moment)
        write_whole(tmp_path / "settings.json", "{}")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"settings.json": "{}"}


@pytest.mark.skipif(sys.platform != "linux", reason="a Linux folder")
def test_no_desktop_moves_the_site_folder(monkeypatch, tmp_path):
    monkeypatch.delenv("DISPATCH_CONSOLE_HOME", raising=False)
    monkeypatch.setenv("XDG_CONFIG_DIRS", f"{tmp_path}/.config/kdedefaults:/etc/xdg")
    assert find_site() == Path("/etc/xdg/dispatch-console")
