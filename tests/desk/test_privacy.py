"""A desk's folder is closed to other accounts unless shared, and `doctor` says if it is open."""

import sys
import tempfile
from pathlib import Path

import pytest

from console.desk.home import Home
from console.privacy import folders
from console.privacy.access import (
    ADMINISTRATORS,
    AUTHENTICATED_USERS,
    EVERYONE,
    SYSTEM,
    USERS,
    Access,
    Grant,
)
from tests.command import run
from tests.wine import skip_under_wine

ME, COLLEAGUE, DISPATCHERS = (f"S-1-5-21-1-2-3-{number}" for number in (1001, 1002, 2000))
PROFILE = [Grant(account, inherited=True) for account in (SYSTEM, ADMINISTRATORS, ME)]
UNDER_A_DRIVE = [*PROFILE[:2], Grant(USERS, True), Grant(AUTHENTICATED_USERS, True)]
windows_only = pytest.mark.skipif(sys.platform != "win32", reason="POSIX has no access lists")


@pytest.mark.parametrize(
    ("grants", "is_private", "is_closed"),
    [
        (PROFILE, True, False),
        ([*PROFILE, Grant("S-1-15-3-1024", True), Grant("S-1-3-4", False)], True, False),
        (UNDER_A_DRIVE, False, True),
        ([*UNDER_A_DRIVE, Grant(USERS, inherited=False)], False, False),
        ([*UNDER_A_DRIVE, Grant(DISPATCHERS, inherited=True)], False, False),
        ([Grant(EVERYONE, inherited=False)], False, False),
    ],
    ids=["profile", "apps", "drive", "shared", "shared parent", "FAT"],
)
def test_only_a_list_that_nobody_chose_is_closed(grants, is_private, is_closed):
    access = Access(ME, grants)
    assert (not access.outsiders(ME), access.is_open_by_default(ME)) == (is_private, is_closed)


@pytest.fixture
def closed(monkeypatch, home):
    """Stand in for the lists of a folder under a drive, and return the lists that are then set."""
    from console.privacy import windows

    def read_access(place):
        return Access(COLLEAGUE if place.name == "theirs" else ME, UNDER_A_DRIVE)

    lists = {}
    monkeypatch.setattr(windows, "read_access", read_access)
    monkeypatch.setattr(windows, "this_account", lambda: ME)
    monkeypatch.setattr(windows, "admit_only", lists.__setitem__)
    home.mkdir()
    return lists


@windows_only
def test_an_existing_folder_is_closed_to_all_but_the_system_and_administrators(home, closed):
    Home(home).make()
    assert closed == {home: [SYSTEM, ADMINISTRATORS, ME]}


@windows_only
@pytest.mark.parametrize("case", ["used by another", "set for all", "stick", "portable"])
def test_a_folder_that_others_need_is_left_open(home, closed, monkeypatch, case):
    from console.privacy import windows

    if case == "used by another":
        (home / "theirs").touch()
    elif case == "set for all":
        monkeypatch.setattr(windows, "machine_variable", lambda _: str(home))
    elif case == "stick":
        monkeypatch.setattr(windows, "is_on_fixed_disk", lambda _: False)
    else:
        monkeypatch.setattr(sys, "frozen", True, raising=False)
        monkeypatch.setattr(sys, "executable", str(home / "dispatch-console.exe"))
        home /= "data"
    Home(home).make()
    assert closed == {}


@windows_only
def test_a_centers_keys_are_closed_but_not_the_files_beside_them(home, closed):
    from console.center.center_folder import create_center

    (home / "notes.txt").touch()
    create_center(home, ["A"], ["127.0.0.1:4222"])
    assert {place.name for place in closed} == {"center.json", "A.join", "server"}


@windows_only
def test_windows_takes_a_list_and_gives_it_back(home):
    from console.privacy import windows

    home.mkdir()
    insiders = [SYSTEM, ADMINISTRATORS, windows.this_account()]
    windows.admit_only(home, [*insiders, EVERYONE])
    assert not folders.is_private(home, [])
    assert "is not private" in run("doctor").stdout
    skip_under_wine("Wine adds the parent's entries to a list that is to inherit nothing")
    windows.admit_only(home, insiders)
    assert folders.is_private(home, [])
    assert "is not private" not in run("doctor").stdout


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no file modes")
@pytest.mark.parametrize(
    ("folder", "file", "noted"),
    [(0o700, 0o644, False), (0o755, 0o600, False), (0o755, 0o644, True), (0o777, 0o600, True)],
)
def test_doctor_notes_a_folder_that_others_can_use(folder, file, noted):
    # pytest's own folders are private, which would hide whatever is in them.
    with tempfile.TemporaryDirectory() as name:
        (draft := Home(Path(name)).draft).touch()
        draft.chmod(file)
        draft.parent.chmod(folder)
        if not all(each.stat().st_mode & 1 for each in draft.parent.parents):
            pytest.skip("the temporary folder is private")
        said = run("doctor", DISPATCH_CONSOLE_HOME=name).stdout
    assert (f"chmod go= {name}" in said) == noted
