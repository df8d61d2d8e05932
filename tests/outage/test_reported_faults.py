"""Faults that users have reported in other dispatch software. The window's are in the stories."""

from datetime import datetime, timedelta

import pytest

from console.reports.calls import calls_csv
from tests.time_zone import PACIFIC


def test_numbers_are_unique_across_back_entry_restarts_new_year_and_desks(open_desk, tmp_path):
    numbers = []
    for moment in ("2026-12-31T23:59", "2027-01-01T00:01", "2026-12-31T23:58", "2027-12-31T23:59"):
        for folder, name in (("a", "A"), ("b", "B"), ("c", "A")):
            desk = open_desk("generic", moment, tmp_path / folder, name)
            numbers += [desk.do(f"{late}call 6d1").call for late in ("", "at 2026-12-30 10:00 ")]
    assert len(set(numbers)) == len(numbers) == 24


def test_a_short_number_is_not_reused_while_its_call_is_open(open_desk):
    desk = open_desk("generic", "2026-12-31T23:59")
    desk.do("call 6d1")
    desk.clock.advance(minutes=2)
    desk.do("call 6d1")
    assert desk.queue() == ["A-1", "A-2"]


@pytest.mark.parametrize(
    ("rule", "shown"),
    [(PACIFIC, "06:02:00-08:00"), ("IST-5:30", "19:32:00+05:30"), ("UTC0", "14:02:00+00:00")],
)
def test_screen_print_and_export_show_the_same_instant(open_desk, zone, pdf_text, rule, shown):
    from console.reports.outage import outage_report

    zone("JST-9")
    open_desk("generic", "2026-12-21T14:02Z").do("call 6d1")
    zone(rule)
    desk = open_desk(at="2026-12-21T14:03Z")
    assert f"{shown[:5]}  Received" in desk.do("show 1").words
    assert desk.exported()[0]["received"] == f"2026-12-21T{shown}"
    assert f"2026-12-21T{shown}" in "".join(calls_csv(desk.period().calls))
    assert f"2026-12-21 {shown[:8]}" in pdf_text(outage_report(desk.period()).pdf())


@pytest.mark.parametrize("start", ["2026-03-08T09:30Z", "2026-11-01T08:30Z"])
def test_order_and_elapsed_time_survive_daylight_saving(open_desk, zone, start):
    zone(PACIFIC)
    desk = open_desk("generic", start)
    desk.do("unit add M1 als", "call 6d1")
    desk.clock.advance(hours=1)
    desk.do("call 6d1")
    assert desk.queue() == ["A-1", "A-2"]
    desk.do("send M1 1")
    first, second = desk.exported()
    assert first["seconds_to_dispatch"] == 3600
    earlier, later = (datetime.fromisoformat(call["received"]) for call in (first, second))
    assert later - earlier == timedelta(hours=1)
    assert later.utcoffset() != earlier.utcoffset()


def test_the_two_0130s_are_told_apart(open_desk, zone):
    zone(PACIFIC)
    desk = open_desk("generic", "2026-11-01T12:00Z")
    assert "01:30 came twice" in desk.refusal("at 01:30 call 6d1")
    desk.do("at 2026-11-01T01:30-08:00 call 6d1", "at 2026-11-01T01:30-07:00 call 6d1")
    assert "01:30 PST" in desk.do("show 1").words
    assert "01:30 PDT" in desk.do("show 2").words
    assert desk.queue() == ["A-2", "A-1"]


def test_a_clock_set_back_keeps_the_order_and_the_elapsed_time(desk):
    desk.do("call 6d1")
    desk.clock.advance(seconds=10)
    desk.do("note 1 gate code 4")
    desk.clock.advance(hours=-2)
    desk.do("call 6d1")
    assert desk.queue() == ["A-1", "A-2"]
    desk.clock.advance(seconds=20)
    desk.do("send M1 1")
    first, second = desk.exported()
    assert first["number"] < second["number"]
    assert first["seconds_to_dispatch"] == 30
    assert [entry["text"][:4] for entry in first["history"]] == ["Rece", "Note", "Send"]


def test_a_late_entry_keeps_both_times_and_its_place(desk):
    desk.do("call 6d1", "at 13:40 call 17b1")
    late = desk.exported()[0]
    assert (late["code"], late["received"][11:16], late["typed"][11:16]) == (
        "17-B-1",
        "13:40",
        "14:02",
    )
    assert "13:40 (typed 14:02)" in desk.do("show 2").words


def test_a_busy_or_out_of_service_unit_is_neither_proposed_nor_sent(desk):
    desk.do("call 6d1", "call 6d1", "send M1 1", "out M2")
    assert desk.needs(2)["ALS ambulance"]["proposed"] == []
    assert "M1 is busy on call A-1" in desk.refusal("send M1 2")
    assert "M2 is out of service" in desk.refusal("send E1,M2 2")
    assert "Call A-1 loses it" in desk.do("divert M1 2").words
    assert desk.needs(1)["ALS ambulance"]["owed"]
    assert desk.exported()[0]["units"][0]["left_because"] == "diverted"


@pytest.mark.parametrize("ending", ["close 1", "cancel 1 by caller"])
def test_ending_a_call_frees_every_unit_also_after_a_restart(desk, open_desk, ending):
    desk.do("call 6d1", "send M1,M2,E1 1", "scene M1")
    open_desk().do(ending)
    assert set(open_desk().units().values()) == {"available"}


def test_a_unit_removed_and_added_again_is_listed_once(desk, open_desk):
    desk.do("call 6d1", "send M1 1")
    assert "Clear it first" in desk.refusal("unit remove M1")
    desk.do("close 1", "unit remove M1", "unit add m1 bls")
    desk = open_desk()
    assert [unit["kind"] for unit in desk.status()["units"] if unit["unit"] == "M1"] == ["bls"]
    assert desk.exported()[0]["sent"] == "M1 (ALS, lights not stated)"


def test_a_twelve_hour_time_is_not_stored_half_a_day_out(open_desk):
    desk = open_desk("generic", "2026-12-22T00:05")
    assert desk.do("at 11:55 pm call 6d1").caution == ""
    assert desk.exported()[0]["received"][:16] == "2026-12-21T23:55"
    assert "Did you mean 00:01?" in desk.do("at 12:01 call 6d1").caution


def test_a_call_sign_with_a_space_is_not_split(desk):
    desk.do("unit add Medic 7 als", *["call 6d1"] * 7, "send Medic 7 2")
    sent = {call["number"][9:12]: call["sent"] for call in desk.exported() if call["units"]}
    assert sent == {"002": "MEDIC7 (ALS, lights not stated)"}


def test_a_call_sign_that_differs_only_by_zeros_spaces_or_hyphens_is_pointed_out(desk):
    desk.do("unit add 0412 als")
    assert "Did you mean 0412?" in desk.refusal("out 412")
    assert "412 and 0412" in desk.do("unit add 412 als").caution
    assert "M-01 and M1" in desk.do("unit add M-01 als").caution
    assert "M1 is on the roster already" in desk.refusal("unit add M 1 als")
    assert desk.do("unit add M10 als").caution == ""
