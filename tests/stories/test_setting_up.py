"""A desk is set up on its first run, and its settings are changed later."""

import pytest

from tests.books import write_bundle

pytestmark = pytest.mark.quick


def test_first_run_by_keyboard_alone(sit):
    seat = sit()
    assert "Set up this desk" in seat.press("Esc").screen
    seat.type("North\n")
    assert "Choose the policy" in seat.window.overlays.widget.error.text()
    seat.press("Tab", "Space", "Return")
    assert "Answer this first: Is this an accredited" in seat.screen
    seat.press("Tab", "Tab", "Space", "Return")
    assert "NO LIGHTS OR SIREN" in seat.type("17b1").answer
    seat = sit()
    for words in ("Desk North", "Contra Costa policy 3003", "Accredited center", "Reference copy"):
        assert words in seat.screen


def test_settings_change_later_and_the_call_is_answered_anew(sit):
    seat = sit("contra-costa", accredited="yes").type("1c1").press("F9")
    seat.click("Monterey", "Rural", "Light", "Save")
    assert "Table 1, Charlie rural" in seat.answer
    assert "review date 2026-06-30 has passed" in seat.screen
    settings = sit().desk.settings
    assert (settings.policy, settings.facts["area"], settings.theme) == (
        "monterey",
        "rural",
        "light",
    )
    assert "accredited" not in settings.facts


def test_canceling_the_settings_changes_nothing(sit):
    seat = sit("icema").press("F9").click("Monterey").press("Esc")
    assert seat.desk.policy.book.policy.id == "icema"
    assert "ALS/1st" in seat.type("6d1").answer


def test_a_broken_bundle_is_named_and_the_others_still_serve(sit, home):
    write_bundle(home / "policies" / "lakeside", "codes,response,source\n1-A,warm,row 1\n")
    seat = sit()
    assert "rules.csv, line 2: the response 'warm'" in seat.screen
    seat.type("A").click("ICEMA", "Start")
    assert "ALS/1st" in seat.type("6d1").answer


def test_the_theme_key_is_remembered(sit):
    seat = sit("generic")
    dark = seat.window.grab().toImage().pixelColor(5, 400)
    light = seat.press("Ctrl+D").window.grab().toImage().pixelColor(5, 400)
    assert dark.lightness() < 60 < 200 < light.lightness()
    assert sit().desk.settings.theme == "light"
