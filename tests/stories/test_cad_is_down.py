"""A dispatcher runs calls and units on the Outage screen while the CAD is down."""

import os

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from console.ui.kit.page_view import PageView
from tests.outage.desk import OutageDesk
from tests.ui.fit import cut_off, misfits

ROSTER = "unit add M1 als\nunit add B1 bls\nunit add E1 first_responder\n"


@pytest.fixture
def seat(sit):
    return sit("monterey", area="urban").press("Ctrl+O").type(ROSTER)


def calls(seat):
    return OutageDesk(seat.desk.home.folder, seat.clock).exported()


def hold_enter():
    for repeat in (False, True, True, True):
        key = (QEvent.Type.KeyPress, Qt.Key.Key_Return, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(QApplication.focusWidget(), QKeyEvent(*key, "\r", repeat))
        QApplication.processEvents()


def double_click(seat, name):
    """Through the window, so that the second click meets whatever the first put there."""
    button = seat.button(name)
    spot = button.mapTo(seat.window, button.rect().center())
    QTest.mouseDClick(seat.window.windowHandle(), Qt.MouseButton.LeftButton, pos=spot)


@pytest.mark.quick
def test_a_look_up_becomes_a_call_with_a_unit_by_keyboard_alone(seat):
    seat.press("F12").type("17b1").press("F4").type("12 Oak St\t\t555 0100\n")
    assert "Send M1" in seat.screen
    seat.press("Alt+1", "Alt+1")
    (call,) = calls(seat)
    assert (call["code"], call["location"], call["callback"]) == ("17-B-1", "12 Oak St", "555 0100")
    assert call["sent"] == "M1 (ALS, lights and siren)"
    assert "2 of 3 units free" in seat.press("F12").screen
    assert seat.window.lookup.box.text() == ""


def test_a_whole_call_by_buttons(seat):
    seat.click("Look-up", "Card 6", "Level Delta", "Outage call").type("9 Pine")
    seat.click("Open the call", "Send M1", "M1 en route")
    seat.click("Unit E1", "Send to A-1: E1", "On scene: E1", "Close: call")
    seat.type("refused").click("Do it")
    (call,) = calls(seat)
    assert (call["status"], call["disposition"]) == ("closed", "refused")
    assert [run["unit"] for run in call["units"]] == ["M1", "E1"]
    assert "3 of 3 units free" in seat.screen


def test_the_policys_question_is_answered_on_the_call(sit):
    seat = sit("monterey").press("Ctrl+O").type(f"{ROSTER}call 17b1\n")
    assert "Send E1" not in seat.screen
    assert "Send E1" in seat.press("Alt+1").screen
    assert calls(seat)[0]["facts"]["area"] == "urban"


def test_a_command_is_completed_previewed_and_undone(seat):
    seat.type("call 6d1 @ 9 Pine\nsen\tM\t")
    assert "Enter: Send M1 (ALS, lights and siren) to A-1, 6-D-1 at 9 Pine." in seat.screen
    assert calls(seat)[0]["units"] == []
    assert "Saved: Send M1" in seat.type("\n").screen
    assert "Enter: Undo: Send M1" in seat.click("Undo").screen
    assert "3 of 3 units free" in seat.type("\n").screen


def test_a_refused_command_stays_in_the_box(seat):
    seat.type("send M9 1\n")
    assert "Not done. There is no unit M9" in seat.screen
    assert seat.window.outage.bar.box.text() == "send M9 1"


def test_the_policys_rule_shows_before_a_diversion(seat):
    assert "Diverting an ambulance (III.C)" in seat.type("divert M1").screen


def test_the_queue_marks_overdue_and_changed_calls(seat):
    seat.type("call 1a1 @ 9 Pine\n").clock.advance(minutes=5)
    seat.window.tick()
    assert "OVERDUE" in seat.screen
    assert "RESPONSE CHANGED" in seat.declare("F7").screen


def test_a_new_call_starts_empty(seat):
    seat.press("F4").type("12 Oak St\t17b1\t555\tdog\n").press("F4")
    assert {box.text() for box in seat.window.outage.form.boxes.values()} == {""}


def test_a_held_enter_or_a_double_click_makes_one(seat):
    seat.press("F4").type("12 Oak St")
    hold_enter()
    seat.type("call 6d1 @ 9 Pine")
    hold_enter()
    seat.press("F4").type("7 Elm Ct\t1a1")
    double_click(seat, "Open the call")
    double_click(seat.press("Ctrl+G", "Down"), "Send M1")
    assert [call["location"] for call in calls(seat)] == ["12 Oak St", "9 Pine", "7 Elm Ct"]
    assert "M1 sent" in seat.screen
    seat.press("Ctrl+K")
    hold_enter()
    double_click(seat, "Keyed in   Enter")
    assert sum(call["keyed"] for call in calls(seat)) == 2


def test_an_update_takes_neither_the_focus_nor_the_draft(seat):
    seat.press("F4").type("12 Oa")
    other = OutageDesk(seat.desk.home.folder, seat.clock)
    other.do("call 6d1 @ 9 Pine", "mode 2 by AB")
    seat.window.tick()
    assert "9 Pine" in seat.screen
    seat.type("k St\n")
    assert {call["location"] for call in calls(seat)} == {"9 Pine", "12 Oak St"}


def test_a_half_typed_call_is_discarded_only_on_a_second_esc(seat):
    seat.press("F4").type("12 Oak St").press("Esc")
    assert "Press Esc again" in seat.screen
    assert not seat.press("Esc").window.outage.form.isVisible()
    assert calls(seat) == []


def test_a_half_typed_call_comes_back_with_its_first_time(seat, sit, qtbot, home):
    seat.press("F4").type("12 Oak St\t17b")
    qtbot.waitUntil(
        lambda: (home / "draft.json").exists() and "17b" in (home / "draft.json").read_text()
    )
    seat.clock.advance(minutes=3)
    seat = sit().press("Ctrl+O").type("\n")
    (call,) = calls(seat)
    assert (call["location"], call["code"], call["received"][11:16]) == (
        "12 Oak St",
        "17-B",
        "14:02",
    )
    assert not (home / "draft.json").exists()


def test_a_draft_that_was_saved_just_before_a_crash_is_not_offered_again(seat, sit, qtbot, home):
    seat.press("F4").type("12 Oak St")
    seat.window.tick()
    draft = (home / "draft.json").read_bytes()
    seat.type("\n")
    (home / "draft.json").write_bytes(draft)
    assert not sit().press("Ctrl+O").window.outage.form.isVisible()


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on file size")
def test_a_full_disk_gives_a_banner_and_keeps_the_draft_and_the_look_ups(seat):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        seat.press("F4").type("12 Oak St\t6d1\n")
        banner, queue = seat.screen, seat.window.outage.monitor.calls.words()
        answer = seat.press("F12").type("17b1").answer
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert "NOT SAVED" in banner
    assert "disk is full" in banner
    assert "Oak" not in queue
    assert "AMBULANCE" in answer
    seat.press("Ctrl+O").type("\n")
    assert [call["location"] for call in calls(seat)] == ["12 Oak St"]
    assert "NOT SAVED" not in seat.screen


def test_catching_up_lists_active_calls_first_and_ticks_each(seat):
    seat.type("call 6d1 @ 9 Pine\nclose\n\ncall 1a1 @ 7 Elm Ct\n").press("Ctrl+K", "Alt+1")
    assert QApplication.clipboard().text() == "7 Elm Ct"
    assert "2 to key in" in seat.screen
    seat.type("CAD-77\n").press("Alt+2")
    assert QApplication.clipboard().text() == "6-D-1"
    assert "0 to key in" in seat.type("\n").screen
    assert [call["cad_number"] for call in calls(seat)] == ["", "CAD-77"]


@pytest.mark.parametrize(
    ("label", "name", "held"),
    [
        ("Calls, JSON", "a.json", b"9 Pine"),
        ("Report", "a.pdf", b"%PDF"),
        ("Back up", "a.db", b"9 Pine"),
    ],
)
def test_calls_are_exported_from_the_window(seat, tmp_path, qtbot, label, name, held):
    seat.type("call 6d1 @ 9 Pine\n").press("Ctrl+K").click(label)
    dialog = seat.window.findChild(QFileDialog)
    dialog.focusWidget().setText(str(tmp_path / name))
    dialog.accept()
    qtbot.waitUntil(lambda: "Wrote" in seat.screen, timeout=30_000)
    assert held in (tmp_path / name).read_bytes()


@pytest.mark.parametrize("keys", [(), ("F4",), ("Ctrl+K",)], ids=["call", "form", "catch-up"])
def test_the_longest_entries_fit(seat, keys):
    for line in (
        f"unit add RESCUE-101-NORTH {'Heavy rescue ' * 3}@ {'Station ' * 5}",
        f"call 6d1 @ {'Wide Meadow Way ' * 18}",
        f"note 1 {'Locked gate. ' * 76}",
        "send RESCUE-101-NORTH,B1 1",
        "mode 1 by AB",
    ):
        seat.window.dispatch.run(line)
    seat.press("Down")
    seat.click("Unit RESCUE").press(*keys)
    views = [view for view in seat.window.outage.findChildren(PageView) if view.isVisible()]
    assert [fault for view in views for fault in misfits(view, 10)] == []
    assert cut_off(seat.window.outage) == []


@pytest.mark.parametrize("keys", ["45 Maple Ave\n", "Safeway on Main\t9e1\n"])
def test_a_call_typed_after_f5_does_not_end_a_crisis(seat, keys):
    assert "reads as a" in seat.declare("F7").press("F5").type(keys).screen
    assert seat.desk.mode.current.mode == "2"


def test_radio_traffic_during_the_catch_up_is_a_command(seat):
    seat.type("call 6d1\nsend M1\n").press("Ctrl+K").type("scene M1\n")
    (call,) = calls(seat)
    assert (call["keyed"], bool(call["eTimes.06"])) == (False, True)


def test_an_answer_can_be_seen_and_changed_on_the_call(seat):
    seat.declare("F7").type("call 11e1\n").press("Alt+1")
    assert "Ambulance: not sent" in seat.screen
    assert "Send B1" in seat.click("Change: Not breathing").type("\n").screen


def test_a_command_leaves_the_most_urgent_call_in_the_queue(seat):
    seat.type("call 9e1 @ 9 Pine\n" + "call 1a1\n" * 9 + "send M1\n")
    assert "9 Pine" in seat.window.outage.monitor.calls.words()


def test_a_click_beside_a_panel_closes_it_and_sends_nothing(seat):
    button = seat.type("call 6d1\n").button("Send M1")
    spot = button.mapTo(seat.window, button.rect().center())
    assert "Declare Level 1" in seat.press("F6").screen
    QTest.mouseClick(seat.window.windowHandle(), Qt.MouseButton.LeftButton, pos=spot)
    assert "Declare Level 1" not in seat.screen
    assert calls(seat)[0]["units"] == []
