"""An ordinary shift: the compact view on top of the CAD."""

import json

import pytest
from PySide6.QtCore import QRect, Qt

from console.ui.compact import placement
from console.ui.kit.page_view import PageView
from tests.books import HEADER, MANIFEST, write_bundle
from tests.ui.fit import misfits

pytestmark = pytest.mark.qt_log_ignore("This plugin does not support raise")


@pytest.fixture
def seat(sit):
    return sit("contra-costa", accredited="yes")


def on_top(seat):
    return bool(seat.window.windowHandle().flags() & Qt.WindowType.WindowStaysOnTopHint)


def hand(seat, **request):
    usual = {"code": "", "policy": None, "facts": {}, "screen": ""}
    seat.window.take_request(json.dumps(usual | request).encode())
    return seat


def test_the_call_and_the_full_window_are_kept_both_ways(seat):
    window = seat.type("10d").press("Ctrl+O").window
    title, place = window.windowTitle(), window.geometry()
    seat.press("Ctrl+M").type("2")
    assert (window.width(), window.height(), on_top(seat)) == (420, 400, True)
    assert window.windowTitle() == title
    assert "10-D-2 Chest pain Delta FIRST RESPONDER LIGHTS & SIREN ALS AMBULANCE" in seat.screen
    assert "Contra Costa policy 3003" in seat.screen
    seat.press("Ctrl+M")
    assert (window.current.name, window.geometry(), on_top(seat)) == ("Outage", place, False)
    assert "Chest pain, 10 Delta 2" in seat.press("F12").screen


def test_a_maximized_window_comes_back_maximized(seat):
    seat.window.showMaximized()
    assert not seat.press("Ctrl+M").window.isMaximized()
    assert seat.press("Ctrl+M").window.isMaximized()


def test_the_look_up_keys_are_the_same(sit):
    seat = sit("san-joaquin").press("Ctrl+M").type("chest")
    assert "Which card?" in seat.screen
    assert "Which level?" in seat.press("Alt+1").screen
    assert "ONLY ON REQUEST" in seat.type("d2").press("Ctrl+1").screen
    assert "Source:" in seat.press("Alt+W").screen
    assert seat.read_out().startswith("Chest pain, 10 Delta 2")
    assert "Copied" in seat.screen
    assert "Ready for a call" in seat.press("Esc").screen
    assert on_top(seat)


def test_the_mode_is_changed_without_leaving(seat):
    seat.press("Ctrl+M").type("10d2").declare("F7")
    assert on_top(seat)
    assert "Standard sends ALS ambulance" in seat.answer
    assert "CRISIS LEVEL 2 review 18:02" in seat.screen
    seat.clock.advance(hours=5)
    seat.window.tick()
    assert "REVIEW OVERDUE" in seat.screen


@pytest.mark.parametrize(
    ("key", "screen", "panel"),
    [
        ("F1", "Look-up", "help"),
        ("F2", "Look-up", "recent"),
        ("F3", "Look-up", "rules"),
        ("F9", "Look-up", "settings"),
        ("F4", "Outage", None),
        ("Ctrl+O", "Outage", None),
        ("Ctrl+T", "Training", None),
        ("Ctrl+P", "Policies", None),
    ],
)
def test_a_key_that_needs_room_brings_back_the_full_window(seat, key, screen, panel):
    window = seat.press("Ctrl+M").type("6d2").press(key).window
    assert (window.current.name, window.overlays.name) == (screen, panel)
    assert (window.width(), on_top(seat)) == (1280, False)


def test_a_mode_that_cannot_be_saved_says_so(sit, home):
    home.write_text("a file stands where the folder should")
    seat = sit("generic").press("Ctrl+M").declare("F7")
    assert "NOT SAVED: Level 2 applies now" in seat.screen
    assert not on_top(seat.click("Read in the full window"))


def test_open_calls_are_counted(seat):
    seat.press("F4").type("12 Oak St\t10d2\n").press("Ctrl+M")
    seat.clock.advance(minutes=10)
    seat.window.tick()
    assert "1 call open, 1 overdue" in seat.screen
    assert seat.click("1 call open").window.current.name == "Outage"


def test_under_many_banners_the_answer_stays_legible_and_says_when_it_is_a_part(sit):
    seat = sit("san-joaquin").declare("F6").press("Ctrl+M").type("6d2")
    seat.desk.problems.add_notices([f"Notice {n}: {'long ' * 40}" for n in range(6)])
    for _ in range(3):
        seat.window.tick()
    assert "3 more" in seat.screen
    assert "otherwise BLS ambulance" in seat.answer
    assert "NOT ALL SHOWN" not in seat.answer
    assert "NOT ALL SHOWN: part 1 of" in seat.press("Alt+W").answer
    views = [view for view in seat.window.findChildren(PageView) if view.isVisible()]
    assert [fault for view in views for fault in misfits(view, 12)] == []
    assert "6-D-2" in seat.press("PgDown").answer
    assert "part 2 of" in seat.answer


def test_three_units_and_a_fallback_fit_whole_under_two_banners(sit, tmp_path):
    responses = """
[responses.all]
units = [
    { role = "first_responder", lights = "yes" },
    { role = "ambulance", care = "als", lights = "yes", need = "if_available", otherwise = { role = "ambulance", care = "bls", lights = "yes" } },
    { role = "other", name = "EMS supervisor", lights = "no" },
]
"""  # noqa: E501
    rules = f"{HEADER}1-A-1,,all,,row 1\n"
    seat = sit(write_bundle(tmp_path / "lakeside", rules, MANIFEST + responses))
    seat.desk.problems.add_notices(["A notice.", "Another notice."])
    seat.press("Ctrl+M").type("1a1")
    assert "otherwise BLS ambulance EMS supervisor NO LIGHTS OR SIREN" in seat.answer
    assert "NOT ALL SHOWN" not in seat.answer
    assert misfits(seat.window.lookup.response, 12) == []


def test_a_window_grows_for_its_banners_only_while_they_last(sit):
    window = sit("generic").press("Ctrl+M").window
    window.resize(420, 340)
    window.desk.problems.add_notices(["One", "Two", "Three"])
    heights = []
    for _ in range(2):
        for _ in range(3):
            window.tick()
        heights.append(window.height())
        window.header_footer.dismiss()
    assert heights[0] > heights[1] == 340


def test_training_stays_training_until_the_trainee_goes_back_to_live(seat):
    seat.type("17b1").press("Ctrl+T").type("nCD\n").press("Ctrl+M").type("10d2").declare("F7")
    assert "TRAINING Nothing here is live Training mode: Level 2" in seat.screen
    assert "17-B-1" not in seat.screen
    assert seat.read_out().startswith("TRAINING ONLY")
    assert seat.desk.mode.current.mode == "standard"
    assert seat.press("Ctrl+L", "Ctrl+O").window.current.name == "Training"
    seat.press("Ctrl+M", "F12")
    assert on_top(seat)
    assert "17-B-1" in seat.screen
    assert "TRAINING" not in seat.screen
    assert seat.press("Ctrl+M").window.current.name == "Look-up"


def test_an_exercises_call_is_kept_both_ways_and_a_handed_code_is_live(seat, qtbot):
    seat.press("Ctrl+T").type("nCD\n1")
    qtbot.waitUntil(lambda: seat.window.current.exercise_board is not None)
    seat.type("10d").press("Ctrl+M").type("4")
    assert "TRAINING" in seat.screen
    assert "Chest pain, 10 Delta 4" in seat.press("Ctrl+M").screen
    screen = hand(seat.press("Ctrl+M"), code="6d2").screen
    assert "6-D-2" in screen
    assert "TRAINING" not in screen


def test_set_up_comes_first(sit):
    seat = hand(sit().press("Ctrl+M"), compact=True)
    assert "Set up this desk" in seat.screen
    assert not on_top(seat)
    seat.type("A").click("Monterey", "Urban", "Start")
    assert on_top(seat), seat.screen


def test_its_place_is_remembered(seat, sit):
    seat.press("Ctrl+M").window.setGeometry(place := QRect(40, 90, 500, 450))
    assert sit().press("Ctrl+M").window.geometry() == place


@pytest.mark.parametrize(
    "saved",
    [
        b'{"format": 1, "x": -5000, "y": 9000, "width": 500, "height": 400}',
        b'{"format": 1, "x": 1e99, "y": 0, "width": 0, "height": 0}',
        b'{"format": 2}',
        b"\xff\0",
    ],
)
def test_a_place_that_is_gone_or_damaged_costs_nothing(seat, home, saved):
    (home / "compact-view.json").write_bytes(saved)
    window = seat.press("Ctrl+M").window
    assert window.screen().availableGeometry().contains(window.geometry())
    assert window.header_footer.fault_lines() == []


def test_it_comes_back_when_its_monitor_is_unplugged(seat, monkeypatch):
    monitors = [QRect(0, 0, 800, 800), QRect(800, 0, 1920, 1080)]
    monkeypatch.setattr(placement, "monitors", monitors.copy)
    window = seat.press("Ctrl+M").window
    window.setGeometry(2000, 600, 420, 400)
    window.tick()
    assert monitors.pop().contains(window.geometry())
    window.tick()
    assert monitors[0].contains(window.geometry())
