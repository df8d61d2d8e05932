"""Policies, keys and settings that are preloaded for every user of a machine."""

import json
import shutil

import pytest

from console.desk.desk import Desk
from console.desk.home import Home
from tests.policy.terminal import COLD, HOT, SECOND


@pytest.fixture
def site(terminal, monkeypatch):
    folder = terminal.folder / "site"
    for name in ("policies", "trusted"):
        (folder / name).mkdir(parents=True)
    shutil.copy(terminal.sign(terminal.bundle()), folder / "policies" / "lakeside.dcpolicy")
    shutil.copy(terminal.key().with_suffix(".pub"), folder / "trusted")
    preset(folder)
    monkeypatch.setenv("DISPATCH_CONSOLE_SITE", str(folder))
    return folder


def preset(site, **settings):
    given = {"format": 1, "policy": "lakeside", "facts": {"night": "no"}} | settings
    (site / "settings.json").write_text(json.dumps(given))


def test_a_new_user_takes_calls_at_once_under_the_sites_approved_policy(site, sit):
    before = {file: file.stat().st_mtime_ns for file in site.rglob("*")}
    seat = sit().type("17a1").press("Ctrl+D")
    assert "BLS" in seat.answer
    assert "approved by Director" in seat.screen
    assert "Set up this desk" not in seat.screen
    assert {file: file.stat().st_mtime_ns for file in site.rglob("*")} == before


def test_the_sites_next_change_reaches_a_desk_that_has_saved_settings(site, terminal, home):
    Desk(Home(home)).configure(name="North", theme="light")
    preset(site, policy="monterey", facts={"area": "rural"})
    desk = Desk(Home(home))
    assert (desk.policy.book.policy.id, desk.policy.facts["area"]) == ("monterey", "rural")
    assert (desk.name, desk.settings.theme) == ("North", "light")


def test_a_desks_own_choice_stands_over_the_sites(site, home):
    preset(site, theme="light")
    assert Desk(Home(home)).settings.theme == "light"
    Desk(Home(home)).configure(policy="icema", theme="dark")
    settings = Desk(Home(home)).settings
    assert (settings.policy, settings.theme) == ("icema", "dark")


def test_a_running_desk_takes_up_the_sites_new_policy_file(site, terminal, home):
    desk = Desk(Home(home))
    second = terminal.sign(terminal.bundle("second", **SECOND))
    second.replace(site / "policies" / "lakeside.dcpolicy")
    desk.poll()
    assert desk.policy.book.policy.version == "2"
    preset(site, policy="icema")
    desk.poll()
    assert desk.policy.book.policy.id == "icema"


def test_no_desk_lifts_the_sites_demand_for_approval(site, terminal):
    preset(site, approved_only=True)
    second = terminal.bundle("second", **SECOND)
    assert "takes only approved" in terminal.refused("install", second)
    assert "Ask its administrator" in terminal.refused("trust", "--only", "off")
    assert "whole site" in terminal.refused("trust", "--remove", "Director")
    assert "site chooses" in terminal.refused("trust", terminal.key("Other").with_suffix(".pub"))
    assert terminal.sent("17a1") == COLD
    terminal.do("install", terminal.sign(second))
    assert terminal.sent("17a1") == HOT


def test_damaged_site_settings_are_named_and_stop_an_install(site, terminal, home):
    (site / "settings.json").write_text("{")
    assert str(site) in " ".join(Desk(Home(home)).problems.faults)
    assert "site's settings" in terminal.refused("install", terminal.bundle())
