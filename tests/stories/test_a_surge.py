"""A tired dispatcher works a surge, with more calls than units and a mode that changes."""

import pytest

from console.ui.kit.page import Page
from tests.stories.test_a_full_board import do, monitor, selected, sent


@pytest.fixture
def seat(sit):
    seat = sit("san-joaquin").press("Ctrl+O")
    return do(seat, "unit add M1 als", "unit add E1 first_responder")


@pytest.fixture
def two_calls(seat):
    return seat.type("call 6d1 @ 135 Quay St\ncall 6d1 @ 14 Oak St\n")


def test_a_search_for_one_call_sends_no_unit_to_another(two_calls):
    seat = two_calls.type("/quay")
    assert "14 Oak St" not in monitor(seat).panel.words()
    assert sent(seat.press("Alt+2")) == {}
    assert sent(seat.type("\n").press("Alt+2")) == {"M1": "A-1"}


def test_a_search_that_finds_several_calls_leaves_the_choice_to_be_made(two_calls):
    seat = do(two_calls, "call 6d1 @ 9 Quay Ct").type("/quay\nsend M1\n")
    assert sent(seat) == {}
    assert sent(seat.press("Down").type(" \n")) == {"M1": "A-1"}


def test_ending_a_search_gives_back_the_chosen_call(two_calls):
    assert selected(two_calls.type("/quay").press("Down", "Up", "Esc")) == "A-1"
    assert selected(two_calls.type("/nowhere").press("Down")) is None
    assert selected(two_calls.press("Esc")) == "A-1"


def test_a_call_that_stops_matching_while_it_is_worked_on_stays_chosen(two_calls):
    two_calls.type("/responder\n").press("Alt+1", "Alt+2")
    assert sent(two_calls) == {"E1": "A-2", "M1": "A-2"}


def test_the_old_response_leaves_the_message_line_when_the_mode_changes(seat):
    assert "Saved: Open call" in seat.declare("F7").type("call 1a1 @ 9 Pine\n").screen
    assert "Saved: Open call" not in seat.declare("F5").screen


@pytest.mark.parametrize(
    ("size", "units"),
    [((1920, 1080), ("First responder", "ALS ambulance")), ((1280, 720), ("1st resp.", "ALS"))],
)
def test_a_changed_response_does_not_crowd_the_ambulance_off_its_row(seat, size, units):
    seat.window.resize(*size)
    seat.declare("F7").type("call 6d1 @ 9 Pine\n").clock.advance(minutes=2)
    seat.declare("F5").window.tick()
    view = monitor(seat).calls.views["waiting"]
    page = Page(view.viewport().width() / view.appearance.scale, 24, view.appearance.theme)
    view.tiles.tile(monitor(seat).selected).compose(page, selected=False)
    for mark in ("OVERDUE", "CHANGED", *units):
        assert mark in page.text()


def test_an_echo_with_no_free_unit_names_one_on_the_way_to_a_lesser_call(seat):
    seat.type("call 17a1 @ 88 Elm St\nsend M1\ncall 9e1 @ 77 Lake Dr\n")
    assert "from A-1, 17-A-1" in seat.screen
    assert sent(seat.press("Alt+2").click("Divert M1")) == {"M1": "A-1"}
    assert sent(seat.type("arrest\n")) == {"M1": "A-2"}


@pytest.mark.parametrize("change", ["scene M1", "recode 1 9e1 arrest"])
def test_a_unit_with_its_patient_or_bound_for_as_grave_a_call_is_not_named(seat, change):
    do(seat, "call 17a1 @ 88 Elm St", "send M1 1", change).type("call 9e1 @ 77 Lake Dr\n")
    assert "Divert" not in seat.screen
