"""A code that is copied in the CAD is answered, and nothing else on the clipboard is."""

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication


def copy(text):
    QApplication.clipboard().setText(text)


@pytest.fixture
def seat(sit):
    copy("9E1")
    seat = sit("san-joaquin")
    seat.window.clipboard.turn_on()
    return seat


def test_it_is_off_until_it_is_set_and_can_be_turned_off_again(sit):
    seat = sit("san-joaquin")
    copy("6D2")
    assert "clipboard" not in seat.screen
    seat.desk.configure(follow_clipboard=True)
    seat.window.tick()
    assert "Following clipboard" in seat.screen
    assert "Ready for a call" in seat.answer
    seat.press("Ctrl+M").click("Turn off following")
    copy("6D2")
    assert "Ready for a call" in seat.answer
    assert not sit().desk.settings.follow_clipboard


def test_a_copied_code_is_answered_and_marked_until_another_is_typed(seat):
    assert "Ready for a call" in seat.answer
    copy("Dispatch Level: 17B01\r\n")
    assert "17-B-1" in seat.answer
    assert "From the clipboard 14:02:00" in seat.screen
    assert "6-D-2" in seat.type("6d2").answer
    assert "From the clipboard" not in seat.screen


def test_other_things_are_ignored_and_kept_nowhere(seat, home):
    copy("17B1")
    screen = seat.screen
    for text in ("12B", "900", "1203", "12 E 5th St", "Jo Doe 555-0142", "6D2\n10D1"):
        copy(text)
    QApplication.clipboard().setImage(QImage(4, 4, QImage.Format.Format_RGB32))
    assert seat.screen == screen
    assert not any(b"555-0142" in file.read_bytes() for file in home.rglob("*") if file.is_file())


def test_a_code_with_words_attached_disowns_the_last_answer(seat):
    copy("17A01")
    copy("09E01-ARREST")
    assert "17-A-1" in seat.answer
    assert "Copied 9-E-1 is NOT answered" in seat.screen
    assert "9-E-1" in seat.click("Answer it").answer


def test_the_screen_the_panel_and_the_focus_stay(seat):
    seat.press("Ctrl+O", "F7").type("A")
    focus = QApplication.focusWidget()
    copy("10D2")
    assert (seat.window.current.name, seat.window.overlays.name) == ("Outage", "mode")
    assert QApplication.focusWidget() is focus
    assert "10-D-2" in seat.press("F12").answer


@pytest.mark.parametrize(("typed", "seconds"), [("26a1", 3), ("26a", 30), ("ches", 30), ("26", 30)])
def test_a_code_that_is_being_typed_gives_way_only_once_it_is_idle(seat, typed, seconds):
    seat.type(typed).clock.advance(seconds=seconds - 1)
    copy("10D2")
    assert seat.window.lookup.box.text() == typed
    assert "Copied 10-D-2 is NOT answered" in seat.screen
    seat.clock.advance(seconds=1)
    copy("6D2")
    assert "6-D-2" in seat.answer
    assert "NOT answered" not in seat.screen


def test_a_code_that_was_passed_over_is_one_click_away(seat):
    seat.press("Ctrl+M").type("fall")
    copy("10D2")
    assert "Copied 10-D-2 is NOT answered" in seat.type("\nb1").screen
    assert "10-D-2" in seat.click("Answer it").answer
    assert seat.window.lookup.entry.recent[0].lookup.code.shown == "17-B-1"


def test_an_open_question_is_not_replaced(seat):
    seat.declare("F6").type("6e1\n").clock.advance(seconds=20)
    question = seat.answer
    assert "Alt+1" in question
    copy("10D2")
    assert "Copied 10-D-2 is NOT answered" in seat.screen
    assert seat.window.lookup.box.text() == "6e1"


def test_a_finished_call_gives_way_and_leaves_no_facts(seat):
    assert "ONLY ON REQUEST" in seat.type("6d2").press("Ctrl+1").type("\n").answer
    copy("6D2")
    assert "ONLY ON REQUEST" not in seat.answer
    assert "ONLY ON REQUEST" in seat.press("Ctrl+1").answer
    copy("6D2")
    assert "ONLY ON REQUEST" not in seat.answer


@pytest.mark.parametrize("keys", [(), ("Ctrl+M",)])
def test_training_is_never_fed(seat, keys, qtbot):
    seat.press("Ctrl+T").type("nCD\n1")
    qtbot.waitUntil(lambda: seat.window.current.exercise_board is not None)
    seat.press(*keys)
    copy("27D1")
    assert "27-D-1" not in seat.screen
    # The compact view looks much like the live one, so it says why nothing happened.
    assert ("NOT answered here" in seat.screen) == bool(keys)
    assert "27-D-1" in seat.press("F12").screen
    assert "NOT answered here" not in seat.press("Ctrl+T", "Ctrl+M").screen
