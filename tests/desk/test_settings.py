"""What a desk remembers, and what it does when the file is damaged."""

import json

import pytest

from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.desk.home import Home

pytestmark = pytest.mark.quick

DAMAGE = {
    "cut short": '{"format": 1,\n"desk": "No',
    "a list": "[]",
    "a wrong type": '{"format": 1, "facts": 3}',
    "too deep": "[" * 100_000,
    "too large": " " * 300_000,
}


@pytest.fixture
def restart(home):
    Desk(Home(home)).configure(policy="monterey", facts={"area": "rural"}, name="Café 2")
    return lambda: Desk(Home(home))


def chosen(desk):
    return desk.name, desk.policy.book.policy.id, desk.policy.facts


def edit(home, encoding="utf-8", **changes):
    file = home / "settings.json"
    settings = json.loads(file.read_bytes()) | changes
    file.write_text(json.dumps(settings, ensure_ascii=False), encoding=encoding)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_settings_are_read_however_an_editor_saved_them(restart, home, encoding):
    edit(home, encoding)
    assert chosen(restart()) == ("Café 2", "monterey", {"area": "rural"})
    assert restart().problems.faults == []


@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_damaged_settings_give_way_to_the_last_good_ones_and_are_kept(restart, home, damage):
    (home / "settings.json").write_text(damage)
    desk = restart()
    assert chosen(desk) == ("Café 2", "monterey", {"area": "rural"})
    assert "The last good settings are in use" in desk.problems.faults[0]
    desk.configure()
    assert [file.read_text() for file in home.glob("settings.json.damaged-*")] == [damage]
    assert restart().problems.faults == []


def test_missing_settings_are_not_taken_for_a_new_desk(restart, home):
    (home / "settings.json").unlink()
    assert "is missing" in restart().problems.faults[0]


def test_a_newer_format_is_refused_and_left_as_it_is(restart, home):
    edit(home, format=99, policy="icema")
    assert "format 99" in restart().problems.faults[0]
    assert restart().policy.book.policy.id == "monterey"
    assert json.loads((home / "settings.json").read_bytes())["format"] == 99


def test_keys_that_a_later_console_added_are_carried_along(restart, home):
    edit(home, chime="soft")
    restart().configure(theme="light")
    assert json.loads((home / "settings.json").read_bytes())["chime"] == "soft"


def test_a_saved_fact_that_is_not_allowed_is_asked_for_and_not_guessed(restart, home):
    edit(home, facts={"area": "moon", "trauma": "yes"})
    desk = restart()
    assert (desk.policy.facts, desk.look_up("1c1", {}).answer.status) == ({}, "ask")
    assert "area cannot be 'moon'" in desk.problems.faults[0]


@pytest.mark.parametrize(
    "change", [{"name": " - "}, {"name": "N" * 25}, {"policy": "none"}, {"facts": {"area": "moon"}}]
)
def test_a_bad_change_neither_applies_nor_is_saved(restart, change):
    desk = restart()
    with pytest.raises(ConsoleError):
        desk.configure(**change)
    assert chosen(desk) == chosen(restart()) == ("Café 2", "monterey", {"area": "rural"})
