"""A dispatcher looks codes up by keyboard and by mouse."""

import pytest

pytestmark = pytest.mark.quick

HOT = "First responder and ALS ambulance, lights and siren."


def test_the_answer_follows_each_key(sit):
    seat = sit("contra-costa", accredited="yes")
    assert "Ready for a call" in seat.answer
    assert "Abdominal pain" in seat.type("1").answer
    assert "Which level?" in seat.type("7").answer
    assert "Which determinant?" in seat.type("b").answer
    assert "Start now, in every case: ALS ambulance." in seat.answer
    seat.type("1")
    for words in ("17-B-1", "ALS AMBULANCE", "NO LIGHTS OR SIREN", "First responder: no response"):
        assert words in seat.answer
    assert "Contra Costa policy 3003, III.A, card 17" in seat.answer
    assert seat.read_out() == "Falls, 17 Bravo 1. ALS ambulance, no lights and siren."
    assert "Not a code" in seat.type("?").answer
    assert "AMBULANCE" not in seat.answer
    assert seat.read_out() == "Not an MPDS code."


def test_by_mouse_card_then_level_then_determinant(sit):
    seat = sit("icema").click("Card 1,", "Level Charlie")
    assert "Known aortic aneurysm" in seat.answer
    seat.click("Determinant 3")
    assert seat.window.lookup.box.text() == "1-C-3"
    assert "Fainting or near fainting PLAN ALS/1st" in " ".join(seat.answer.split())
    assert "Not in this policy" in seat.click("Level Echo").answer


@pytest.mark.parametrize(
    ("complaint", "card"), [("chest", 10), ("od", 23), ("gsw", 27), ("siezure", 12)]
)
def test_a_complaint_finds_its_card(sit, complaint, card):
    seat = sit("monterey").type(complaint)
    assert "Which card?" in seat.answer
    assert seat.type("\nd").read_out().endswith(f"{card} Delta. {HOT}")


@pytest.mark.parametrize(
    ("policy", "typed", "key", "ending"),
    [
        (
            "contra-costa",
            "17a",
            "Alt+3",
            "3. First responder and ALS ambulance, no lights and siren.",
        ),
        ("contra-costa", "17b1", "Alt+2", f"1. {HOT}"),
        ("san-joaquin", "26a", "Alt+9", "Alpha 9. First responder, no lights and siren."),
        ("san-joaquin", "9b1", "Alt+6", f"Bravo 1 F. {HOT}"),
        ("monterey", "1c1", "Alt+2", f"1. {HOT}"),
    ],
)
def test_one_key_answers_a_question(sit, policy, typed, key, ending):
    assert sit(policy).type(typed).press(key).read_out().endswith(ending)


def test_a_key_that_no_choice_has_changes_nothing(sit):
    seat = sit("monterey").type("1c1")
    assert "urban or rural?" in seat.press("Alt+3").answer


def test_a_referral_and_a_gap_have_screens_of_their_own(sit):
    seat = sit("icema").type("17a3")
    assert "REFER TO FIRE" in seat.answer
    assert "No EMS unit is sent" in seat.answer
    seat.press("Esc").type("17a4")
    for words in (
        "Not in this policy",
        "The supervisor decides.",
        "GUIDANCE ONLY",
        "Public assist",
    ):
        assert words in seat.answer
    seat.press("Esc").type("52d1")
    assert "fire code" in seat.answer
    assert "GUIDANCE" not in seat.answer


def test_a_damaged_code_is_suggested_and_not_answered(sit):
    seat = sit("icema").type("26001")
    assert "Did you mean 26-Ω-1?" in seat.answer
    assert "AMBULANCE" not in seat.answer
    assert "BLS AMBULANCE" in seat.press("Alt+1").answer


@pytest.mark.parametrize(
    "leave",
    [
        lambda seat: seat.press("Esc").type("10d1"),
        lambda seat: seat.type("\n10d1"),
        lambda seat: seat.press("Backspace").type("1"),
        lambda seat: seat.press("Ctrl+A", "Ctrl+C", "Ctrl+V"),
        lambda seat: seat.click("Card 10,").type("d1"),
        lambda seat: seat.type("\n").press("F2", "Alt+1"),
    ],
)
def test_one_calls_facts_never_reach_the_next(sit, leave):
    seat = sit("san-joaquin").press("Ctrl+1").type("10d1")
    assert "ONLY ON REQUEST" in seat.answer
    leave(seat)
    assert seat.read_out() == f"Chest pain, 10 Delta 1. {HOT}"


def test_copying_the_code_keeps_the_calls_facts(sit):
    seat = sit("san-joaquin").type("10d1").press("Ctrl+1", "Ctrl+A", "Ctrl+C")
    assert "ONLY ON REQUEST" in seat.answer


def test_a_call_can_leave_the_stations_area(sit):
    seat = sit("monterey", area="urban").type("1c1")
    assert "OPTIONAL" in seat.answer
    assert seat.click("Is the call urban").read_out().endswith(HOT)
    assert "OPTIONAL" in seat.press("Esc").type("1c1").answer


def test_recent_look_ups_are_one_key_away(sit):
    seat = sit("icema").type("6d2").press("Esc").type("17a3").press("Esc", "F2")
    assert seat.screen.index("17-A-3") < seat.screen.index("6-D-2")
    assert seat.press("Alt+2").read_out().startswith("Breathing, 6 Delta 2.")


def test_rules_and_keys_open_with_one_key_and_yield_to_typing(sit):
    seat = sit("monterey").press("F3")
    assert "Never upgrade to lights and siren" in seat.screen
    assert "Echo in a crisis" in seat.press("F3").screen
    assert "Ctrl+Shift+C" in seat.press("F1").screen
    seat.type("6d")
    assert "Copy the read-out line" not in seat.screen
    assert "6-D" in seat.answer


def test_typing_reaches_the_code_box_after_tab(sit):
    assert "10-D-4" in sit("generic").press("Tab", "Tab").type("10d4").answer
