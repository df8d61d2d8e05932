"""A dispatcher sends the closest unit to a call in the made-up town, and sees it to a hospital."""

import pytest

from console.places.practice_town import install_practice_town
from tests.outage.desk import OutageDesk


@pytest.fixture
def seat(sit):
    seat = sit("monterey")
    install_practice_town(seat.desk.home.places, seat.clock())
    roster = (f"unit add M{number} als @ Station {number}\n" for number in range(1, 6))
    return seat.press("Ctrl+O").type("".join(roster))


def the_call(seat):
    (call,) = OutageDesk(seat.desk.home.folder, seat.clock).dispatch.board.calls.values()
    return call


def test_the_first_due_unit_goes_with_no_question_and_no_extra_key(seat):
    seat.press("F4").type("144 demo avenue")
    assert "HAZARD on file: Aggressive dog in the yard" in seat.screen
    seat.press("Tab").type("17b1").press("Return")
    assert "By the run order of zone" in seat.screen
    call = the_call(seat.press("Alt+1"))
    first_due = seat.desk.places.current.run_order(call.place.zone)[0]
    assert [run.sign for run in call.runs] == [f"M{first_due.number}"]
    assert "MADE-UP TOWN: its addresses" in seat.screen


def test_half_a_landmark_and_the_nearest_hospital_by_keyboard(seat):
    seat.type("call 17b1 @ whims").press("Down", "Return", "Return")
    assert the_call(seat).place.name == "Whimsy Care Home"
    seat.type("send M2\nM2 on scene\nM2 transporting ").press("Down", "Return", "Return")
    assert the_call(seat).runs[0].destination == "Make-Believe Medical Center"
    assert "free, cleared at Make-Believe Medical Center" in seat.type("clear M2\n").screen
