"""A supervisor declares, renews and ends a crisis level in the window."""

import pytest

from console.desk.declaration import Declaration
from console.desk.desk import Desk
from console.desk.home import Home

pytestmark = pytest.mark.quick


def test_the_call_on_screen_is_answered_anew(sit):
    seat = sit("contra-costa", accredited="yes").type("17b2")
    assert seat.window.windowTitle().startswith("Dispatch Console - Standard")
    assert "Refer" not in seat.answer.split("THIS CALL")[0]
    seat.declare("F7")
    assert seat.window.windowTitle().startswith("Dispatch Console - Level 2")
    assert "ALS ambulance no longer sent" in seat.answer
    assert (
        seat.read_out() == "Crisis level 2. Falls, 17 Bravo 2. First responder, lights and siren."
    )
    for words in ("CRISIS LEVEL 2", "Set 14:02 by AB", "review at 18:02", "template"):
        assert words in seat.screen
    assert not seat.window.header_footer.faults.isVisible()
    assert seat.declare("F5").read_out().startswith("Falls")


def test_the_strip_shows_every_mode_without_switching(sit):
    strip = sit("generic").type("10a1").answer.split("THIS CALL IN EACH MODE")[1]
    assert "BLS ambulance" in strip.split("Level 1")[0]
    assert strip.count("Refer to alternate care") == 3


@pytest.mark.parametrize("name", ["17b1", "17", "10 delta 4", "chest", "", "   "])
def test_a_stray_key_cannot_declare_a_crisis(sit, name):
    seat = sit("generic").declare("F8", name)
    assert seat.desk.mode.current.mode == "standard"
    assert seat.window.overlays.widget.error.text()
    assert "6-D" in seat.press("Esc").type("6d").answer


def test_escape_cancels_the_change_and_keeps_the_call(sit):
    seat = sit("generic").type("6d2").press("F6").type("AB").press("Esc")
    assert seat.read_out().startswith("Breathing, 6 Delta 2.")


def test_a_level_never_ends_by_itself_and_outlasts_a_restart(sit):
    seat = sit("generic").press("F8").type("R&D <b>").press("Tab").type("surge")
    seat.press("Tab").type("90m\n")
    assert "by R&D <b>  ·  review at 15:32" in seat.screen
    seat.clock.advance(days=2)
    seat = sit()
    for words in ("CRISIS LEVEL 3", "REVIEW OVERDUE since Dec 21 15:32", "surge"):
        assert words in seat.screen
    assert "OVERDUE" not in seat.declare("F8").screen


def test_card_36_joins_the_picker_and_moves_nothing(sit):
    seat = sit("contra-costa")
    assert "Pandemic" not in seat.screen
    place = seat.button("Card 33,").geometry()
    seat.declare("F6").click("Card 36,", "Level Charlie")
    assert "ALS OR BLS AMBULANCE" in seat.answer
    assert seat.button("Card 33,").geometry() == place


def test_a_change_from_another_process_shows_and_takes_no_typing(sit, home):
    seat = sit("generic").type("1a")
    other = Desk(Home(home))
    other.mode.apply(Declaration("2", "CD", other.now()))
    other.mode.save("A")
    seat.window.tick()
    assert "Level 2" in seat.window.windowTitle()
    assert seat.type("1").read_out().startswith("Crisis level 2. Abdominal pain, 1 Alpha 1. Refer")


def test_the_wall_follows_the_desk(sit):
    seat = sit("contra-costa").declare("F7").type("10d4").press("F11")
    wall = seat.window.wall
    assert wall.isFullScreen()
    for words in ("CRISIS LEVEL 2", "10-D-4", "FIRST RESPONDER", "LIGHTS & SIREN"):
        assert words in wall.text()
    seat.window.lookup.start_call()
    assert "10-D-4" not in wall.text()
    assert seat.press("F11").window.wall is None
