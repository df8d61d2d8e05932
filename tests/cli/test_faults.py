"""A damaged file of the desk never stops a look-up, and is always reported."""

import json
import subprocess
import sys

import pytest

from console.desk.declaration import Declaration
from console.desk.desk import Desk
from console.desk.home import Home
from tests.books import HEADER, write_bundle
from tests.command import COMMAND, environment, run

ON_A_FULL_DISK = """\
import json, resource
from console.desk.declaration import Declaration
from console.desk.home import find_home
from console.desk.desk import Desk

_, most = resource.getrlimit(resource.RLIMIT_FSIZE)
resource.setrlimit(resource.RLIMIT_FSIZE, (0, most))
desk = Desk(find_home())
desk.configure(policy="monterey")
desk.mode.apply(Declaration("3", "CD", desk.now()))
desk.mode.save(desk.name)
lookup = desk.look_up("6d1", {})
print(json.dumps([lookup.book.policy.id, lookup.mode, desk.problems.faults]))
"""
ROOM_AGAIN = """\
resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))
desk.poll()
"""
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")


@pytest.fixture(autouse=True)
def desk_at_level_2(home):
    desk = Desk(Home(home))
    desk.configure(policy="icema")
    desk.mode.apply(Declaration("2", "AB", desk.now()))
    desk.mode.save(desk.name)
    desk.journal.close()


def contents(home):
    return {file.name: file.read_bytes() for file in home.iterdir()}


def look_up(*args):
    """The policy and mode answered under, and the warnings, which must also be on stderr."""
    result = run("lookup", "6d1", "--json", *args)
    assert result.returncode == 0, result.stderr
    found = json.loads(result.stdout)
    assert all(warning in result.stderr for warning in found["warnings"])
    return found["policy"], found["mode"], " ".join(found["warnings"])


def in_a_child(program):
    output = subprocess.check_output([COMMAND[0], "-B", "-c", program], env=environment())
    return json.loads(output)


@pytest.mark.parametrize("name", ["settings.json", "journal.sqlite3"])
@pytest.mark.parametrize("damage", [b"", b"\x00\xff" * 4000], ids=["emptied", "overwritten"])
def test_a_damaged_file_is_named_and_kept_and_changes_no_answer(home, name, damage):
    (home / name).write_bytes(damage)
    before = contents(home)
    policy, mode, warnings = look_up()
    assert (policy, mode) == ("icema", "2")
    assert str(home / name) in warnings
    assert contents(home) == before


def test_a_mode_that_is_lost_is_not_taken_for_standard_in_silence(home):
    for name in ("journal.sqlite3", "last-mode.json"):
        (home / name).write_text("damaged")
    assert "The mode in force is unknown, so answers are for Standard" in look_up()[2]


def test_a_policy_that_is_lost_is_not_replaced_by_another(home):
    for file in home.glob("settings*"):
        file.write_text("{")
    result = run("lookup", "6d1")
    assert (result.returncode, result.stdout) == (2, "")
    assert "settings.json cannot be used" in result.stderr
    assert look_up("--policy", "generic")[:2] == ("generic", "2")


def test_a_broken_bundle_is_refused_by_line_and_the_others_load(home):
    write_bundle(home / "policies" / "lakeside", HEADER + "*-D,,hot,,row 1\n*-A,,warm,,row 2\n")
    for args in (("lookup", "6d1", "--policy", "lakeside"), ("policy", "check", "lakeside")):
        result = run(*args)
        assert result.returncode == 2
        assert "rules.csv, line 3" in result.stderr
        assert "warm" in result.stderr
    listed = json.loads(run("policy", "list", "--json").stdout)
    assert [each["id"] for each in listed if each["error"]] == ["lakeside"]
    assert look_up() == ("icema", "2", "")


@posix_only
def test_on_a_full_disk_changes_apply_unsaved_and_harm_no_file(home):
    before = contents(home)
    policy, mode, faults = in_a_child(ON_A_FULL_DISK)
    assert (policy, mode) == ("monterey", "3")
    assert faults[0].startswith("NOT SAVED: Level 3 applies now")
    assert "disk is full" in faults[0]
    assert faults[-1].startswith("NOT SAVED: the settings")
    assert look_up() == ("icema", "2", "")
    assert contents(home).items() >= before.items()


@posix_only
def test_the_mode_is_saved_once_the_disk_has_room():
    in_a_child(ON_A_FULL_DISK + ROOM_AGAIN)
    assert look_up()[1:] == ("3", "")
