"""Two calls about one emergency are pointed out, and can be merged."""

import pytest

from console.desk.outage.draft import Draft
from console.places.address_text import same_place

SAME = [
    ("410 North Lake Drive", "410 n lake dr."),
    ("410 N Lake Dr", "410 Lake"),
    ("410 Lake Dr, Apt 4", "410 lake drive #4"),
    ("410 Lake Dr apt. #4", "410 Lake Dr, Springfield"),
    ("12 First Avenue", "12 1st ave"),
    ("88 Washington St", "88 Wasington Street"),
    ("Main St & 3rd Ave", "third and main"),
    ("Main/3rd", "Main Street at 3rd"),
    ("Maple Court Care Home, Rm 21", "maple court care home"),
    ("Care Home, 9 Saint Mary's Rd", "9 St Marys Road"),
    ("Hwy 99 at Hammer Ln", "Hammer Lane and 99"),
    ("99 and Hammer", "hammer ln / State Route 99"),
    ("5 Cañon Way", "5 canon way"),
    ("7 North St", "7 north street"),
]
DIFFERENT = [
    ("410 North Lake Drive", "412 n lake dr."),
    ("100 N Main St", "100 S Main St"),
    ("100 Main St NE", "100 Main St NW"),
    ("12 Oak St", "12 Oak Ct"),
    ("12 Oak St", "12 Elm St"),
    ("12 Oak St Apt 4", "12 Oak St Apt 9"),
    ("12 11th St", "12 12th St"),
    ("7 North St", "7 South St"),
    ("Main & 3rd", "Main & 4th"),
    ("Main & 3rd", "Main St"),
    ("Hwy 99 at Hammer Ln", "Hwy 88 at Hammer Ln"),
    ("12 Oak St", "Oak St"),
    ("", ""),
    ("?", "!"),
]


@pytest.mark.parametrize(("first", "second"), SAME + DIFFERENT)
def test_which_locations_may_be_one_place(first, second):
    assert same_place(first, second) == same_place(second, first) == ((first, second) in SAME)


def test_a_new_call_names_the_open_calls_that_it_may_repeat(desk):
    first = desk.do("call 29d2 @ 410 North Lake Drive")
    assert (first.reply["duplicates"], first.caution) == ([], "")
    assert desk.do("call 29b1 @ 412 n lake dr.").reply["duplicates"] == []
    third = desk.do("call 29b1 @ 410 n lake dr.")
    assert third.reply["duplicates"] == [first.call]
    assert "A-1 (29-D-2)" in third.caution
    desk.do("cancel 1 test", "cancel 3 test")
    assert desk.do("call 29b1 @ 410 n lake dr.").reply["duplicates"] == []


def board(desk):
    return desk.status(), {
        n: vars(call) | {"history": 0} for n, call in desk.dispatch.board.calls.items()
    }


def test_a_merge_leaves_one_call_with_everything_and_can_be_undone(desk):
    graver = desk.do("call 29d2 @ 410 n lake dr", "note 1 trapped", "hazard 1 fuel leak").call
    desk.do("patients 1 2", "send M1,E1 1")
    desk.clock.advance(minutes=1)
    kept = desk.do("scene E1", "call 29b1 @ 410 North Lake Drive", "note 2 red car").call
    desk.do("send B1 2")
    before = board(desk)
    assert desk.do("merge 1 into 2").caution == ""

    assert (desk.status()["calls"], desk.status()["conflicts"]) == ([kept], [])
    call = desk.dispatch.board.calls[kept]
    assert (call.code, call.hazards, call.patients) == ("29-D-2", ["fuel leak"], 2)
    assert {"trapped", "red car"} <= set(call.notes)
    assert f"{call.received.at:%H:%M}" == f"{call.run_of('M1').times['sent'].at:%H:%M}" == "14:02"
    assert {run.sign: run.step for run in call.active_runs} == {
        "B1": "sent",
        "M1": "sent",
        "E1": "scene",
    }
    assert "merged into A-2" in desk.refusal("send M2 1")
    assert desk.dispatch.stored(graver).merged_into == kept
    desk.do("undo")
    assert board(desk) == before


def test_a_merge_never_lowers_the_code_and_questions_another_place(desk):
    kept = desk.do("call 9e1 @ 12 Oak St").call
    plan = desk.do("call 1a1 @ 80 Elm St", "merge 2 into 1")
    assert "may be another place" in plan.caution
    assert desk.dispatch.board.calls[kept].code == "9-E-1"
    assert "itself" in desk.refusal("merge 1 into 1")


def test_a_second_call_takes_a_held_one_off_hold(desk):
    kept = desk.do("call 1a1 @ 12 Oak St", "hold 1 no units").call
    desk.do("call @ 12 Oak St", "merge 2 into 1")
    assert desk.status()["waiting"] == [kept]


@pytest.mark.parametrize(
    ("location", "code", "caution"),
    [
        ("17B1", "", "looks like the code 17-B-1"),
        ("6-D-2", "12 Oak St", "looks like the code 6-D-2"),
        ("send M1 1", "", "is a command"),
        ("12 Oak St", "enroute M1", "is a command"),
        ("M1 on scene", "", "is a command"),
        ("close 1", "6d2", "is a command"),
        ("Clear Lake Rd", "6d2", ""),
        ("Hospital Dr", "6d2", ""),
        ("Call Box 12", "6d2", ""),
        ("12 B St", "6d2", ""),
    ],
)
def test_the_form_catches_what_is_typed_in_the_wrong_box(desk, location, code, caution):
    desk.do("call 1a1 @ Elm St")
    found = desk.dispatch.preview_call(Draft(token="t", location=location, code=code)).caution
    assert caution in found
    assert bool(found) == bool(caution)


def test_a_short_number_names_one_call_until_12_hours_after_it_ends(open_desk):
    desk = open_desk("generic", at="2026-12-21T23:40:00")
    first, second = desk.do("call 1a1 @ Oak St").call, desk.do("call 1a1 @ Elm St").call
    desk.do("close 1")
    desk.clock.advance(minutes=30)
    assert desk.do("call 6d1 @ Ash St").words.startswith("Open call A-3:")
    desk.do("close 2")
    desk.clock.advance(hours=11, minutes=29)
    for each in (desk, open_desk()):
        assert [each.do(f"show {n}").call for n in (1, 2)] == [first, second]
    desk.clock.advance(minutes=2)
    assert "no call 1" in desk.refusal("show 1")
    assert desk.do("show A-2").call == second


def test_a_clock_that_jumped_ahead_and_back_frees_no_short_number(open_desk):
    desk = open_desk("generic", at="2026-12-21T23:40:00")
    number = desk.do("call 1a1 @ Oak St").call
    desk.do("close 1")
    desk.clock.advance(days=3)
    assert "no call 1" in desk.refusal("show 1")
    desk.clock.advance(days=-3, minutes=30)
    assert desk.do("show 1").call == number


@pytest.mark.parametrize(
    "line", ["note {} not alert", "correct {} location 9 Ash", "patients {} 2"]
)
def test_adding_to_a_merged_duplicate_points_to_the_call_that_remains(desk, line):
    desk.do("call 1a1 @ 12 Oak St", "call @ 12 Oak St", "merge 2 into 1")
    assert desk.do(line.format(2)).caution == "A-2 was merged into A-1, which will not show this."
    assert desk.do(line.format(1)).caution == ""
