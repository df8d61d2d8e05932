"""Typed times: how they are read, and which are questioned."""

from datetime import datetime

import pytest

from console.core.errors import ConsoleError
from console.desk.outage.draft import Draft
from console.desk.times import question_time, read_past
from tests.time_zone import PACIFIC


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("11:55 pm", "2026-10-31T23:55-07:00"),
        ("11:55pm", "2026-10-31T23:55-07:00"),
        ("11:55 P.M.", "2026-10-31T23:55-07:00"),
        ("11 pm", "2026-10-31T23:00-07:00"),
        ("12:01 am", "2026-11-01T00:01-07:00"),
        ("01:10 PDT", "2026-11-01T01:10-07:00"),
        ("1:10 am pst", "2026-11-01T01:10-08:00"),
        ("2026-11-01 01:10 PDT", "2026-11-01T01:10-07:00"),
        ("2026-10-30 2:05 pm", "2026-10-30T14:05-07:00"),
        ("01:10 UTC-0700", "2026-11-01T01:10-07:00"),
        ("09:10 UTC", "2026-11-01T01:10-08:00"),
        ("04:10 EST", "2026-11-01T01:10-08:00"),
    ],
)
def test_a_time_is_read_with_its_half_of_the_day_and_its_zone(open_desk, zone, text, moment):
    zone(PACIFIC)
    desk = open_desk("generic", "2026-11-01T12:00Z")
    assert desk.do(f"at {text} call 6d1").caution == ""
    assert datetime.fromisoformat(desk.exported()[0]["received"]) == datetime.fromisoformat(moment)


@pytest.mark.parametrize(
    ("text", "now", "said"),
    [
        ("01:10", "2026-11-01T12:00Z", "Type 01:10 PDT or 01:10 PST"),
        ("01:10 PST", "2026-11-01T08:30Z", "has not come yet"),
        ("10:00 PDT", "2026-12-21T20:00Z", "not certain what PDT means"),
        ("10:00 EST", "2026-07-01T20:00Z", "not certain what EST means"),
        ("10:00 IST", "2026-07-01T20:00Z", "not certain what IST means"),
        ("14:02 am", "2026-07-01T20:00Z", "is not a time"),
        ("11", "2026-07-01T20:00Z", "is not a time"),
    ],
)
def test_a_time_in_doubt_is_refused(zone, text, now, said):
    zone(PACIFIC)
    with pytest.raises(ConsoleError, match=said):
        read_past(text, datetime.fromisoformat(now))


@pytest.mark.parametrize(
    ("text", "now", "meant"),
    [
        ("12:01", "00:05", "00:01"),
        ("12:01 pm", "00:05", "00:01"),
        ("11:55", "00:05", "23:55"),
        ("2:05", "14:10", "14:05"),
        ("2:12", "14:10", "14:12"),
        ("02:05", "14:10", ""),
        ("2:05 am", "14:10", ""),
        ("2:05", "02:10", ""),
        ("9:30", "14:10", ""),
        ("12:01", "12:05", ""),
        ("13:55", "02:00", ""),
    ],
)
def test_only_a_time_that_looks_twelve_hours_out_is_questioned(text, now, meant):
    asked = question_time(text, datetime.fromisoformat(f"2026-12-21T{now}").astimezone())
    assert asked.partition("Did you mean ")[2] == (meant and f"{meant}?")


def test_a_time_is_questioned_wherever_it_is_typed(desk):
    assert "14:01?" in desk.dispatch.take_call(Draft(code="6d1", received="2:01")).caution
    desk.do("call 6d1")
    assert "14:01?" in desk.do("correct 2 received 2:01").caution
    assert desk.do("correct 2 received 1:50 pm").caution == ""
    assert "14:01?" in desk.refusal("at 2:01 send M1 2")
    assert "13:55?" in desk.refusal("times 2 M1 sent 1:55 clear 2:00")
    assert desk.do("times 2 M1 sent 1:55 pm clear 2:00 p.m.").words.endswith("clear 14:00.")


def test_the_skipped_hour_is_questioned(open_desk, zone):
    zone(PACIFIC)
    desk = open_desk("generic", "2026-03-08T12:00Z")
    assert "skipped 02:30 as they went forward" in desk.do("at 02:30 call 6d1").caution


def test_a_step_out_of_order_is_questioned(desk):
    desk.do("at 13:00 call 6d1", "at 13:01 send M1 1", "at 13:10 scene M1", "call 6d1")
    assert "en route after it was on scene, at 13:10" in desk.do("at 13:15 enroute M1").caution
    assert "transporting before it was" in desk.do("at 13:05 transport M1").caution


@pytest.mark.parametrize(
    "lines",
    [
        ["at 13:20 send M1 2"],
        ["times 2 M1 sent 12:50 clear 13:05"],
        ["at 12:50 send M1 2", "at 13:05 scene M1"],
        ["at 12:50 send M1 2", "at 13:40 clear M1"],
        ["at 12:50 send M1 2", "at 13:40 close 2"],
    ],
)
def test_a_time_that_overlaps_the_units_run_on_a_closed_call_is_questioned(desk, lines):
    desk.do("at 13:00 call 6d1", "times 1 M1 sent 13:01 scene 13:09 clear 13:30", "close 1")
    desk.do("keyed 1", "at 12:45 call 6d1")
    assert "overlaps M1's run on A-1, 13:01 to 13:30" in desk.do(*lines).caution


def test_ordinary_catch_up_from_paper_is_not_questioned(desk):
    for line in (
        *("at 13:30 call 6d1", "at 13:30 send M1 1", "at 13:40 scene M1", "at 13:31 enroute M1"),
        *("at 13:55 close 1", "at 13:00 call 6d1", "at 13:01 send M1 2", "at 13:09 M1 on scene"),
        *("at 13:30 clear M1", "at 13:50 call 6d1", "at 13:55 send M1 3", "at 13:56 call 9e1"),
        *("at 13:57 divert M1 4", "at 01:50 call 6d1", "times 5 M1 sent 1:51 clear 2:01"),
    ):
        assert desk.do(line).caution == "", line
