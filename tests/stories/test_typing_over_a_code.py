"""A dispatcher forgets Esc, and types the next call's code after the last one."""

import pytest

from console.desk.outage.draft import load_draft


def paused(seat):
    seat.clock.advance(seconds=3)
    return seat


def test_both_readings_are_shown_and_neither_is_answered(sit):
    seat = sit("generic").declare("F7").type("26a1")
    assert "No EMS unit is sent" in seat.answer
    paused(seat).type("9e\n")
    assert "New call: 9-E Arrest / death" in seat.answer
    assert "Same call: 26-A-19E Sick person" in seat.answer
    assert "No EMS unit" not in seat.screen
    assert seat.read_out() == (
        "Crisis level 2. No answer yet. "
        "The code is either Arrest / death, 9 Echo; or Sick person, 26 Alpha 19 E."
    )
    assert "Arrest / death, 9 Echo 1." in seat.type("1").read_out()
    assert seat.window.lookup.box.text() == "9e1"


@pytest.mark.parametrize(
    ("key", "code", "keeps_facts"), [("Alt+1", "6-D", False), ("Alt+2", "17-B-16D", True)]
)
def test_a_reading_is_chosen_with_one_key(sit, key, code, keeps_facts):
    seat = sit("monterey").type("17b1").press("Alt+2")
    lookup = paused(seat).type("6d").press(key).window.lookup.lookup
    assert (str(lookup.code), "area" in lookup.facts) == (code, keeps_facts)


def test_the_last_call_stays_among_the_recent_and_its_facts_stay_with_it(sit):
    seat = sit("san-joaquin").press("Ctrl+1").type("10d1")
    assert "ONLY ON REQUEST" in seat.answer
    assert "ONLY ON REQUEST" not in paused(seat).type("6d2").answer
    paused(seat).type("9e").press("Esc")
    recent = [str(each.lookup.code) for each in seat.window.lookup.entry.recent]
    assert recent == ["6-D-2", "10-D-1"]


def test_the_call_form_asks_too(sit):
    seat = sit("generic").type("26a1").press("F4").type("12 Oak St").press("Tab", "End")
    paused(seat).type("9e\n")
    assert "26-A-19E Sick person" in seat.screen
    assert "Choose the code first" in seat.screen
    assert not seat.window.dispatch.board.calls
    seat.window.tick()
    assert load_draft(seat.desk.home, seat.clock()).code == "9e or 26-A-19e"
    seat.press("Alt+1").type("1\n")
    assert [call.code for call in seat.window.dispatch.board.calls.values()] == ["9-E-1"]


@pytest.mark.parametrize(
    ("keys", "choice", "code"),
    [("9e1", (), "9-E-1"), ("9e", ("Alt+1",), "9-E"), ("9e", ("Alt+2",), "26-A-19E")],
)
def test_the_command_bar_asks_too(sit, keys, choice, code):
    seat = sit("generic").press("Ctrl+O").type("call 26a1")
    paused(seat).type(f"{keys} @ 12 Oak St")
    if choice:
        assert "Which code?" in seat.type("\n").screen
        assert not seat.window.dispatch.board.calls
    seat.press(*choice, "Return")
    assert [call.code for call in seat.window.dispatch.board.calls.values()] == [code]
