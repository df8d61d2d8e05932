"""A call keeps its place, and takes facts from that place and from the clock."""

from datetime import datetime

import pytest

from console.core.facts import Fact
from console.desk.outage.call_facts import settle_facts
from console.desk.subjects import CALL
from console.places.place import Place
from tests.command import run
from tests.outage.river_town import LATITUDE, WITHOUT_RUN_ORDER, east, import_town


@pytest.fixture
def town(open_desk):
    desk = open_desk("monterey", area="urban")
    import_town(desk, *WITHOUT_RUN_ORDER)
    desk.do("unit add M1 als @ 1")
    return desk


def area(desk, call=1):
    shown = desk.do(f"show {call}").reply
    return shown["response"]["facts"]["area"], shown["fact_sources"].get("area")


def write_from_another_version(desk, kind, **body):
    (number,) = desk.status()["calls"]
    journal, now = desk.workstation.journal, desk.clock()
    with journal.writing():
        journal.append(CALL + number, kind, {"said": "…", **body}, desk="B", happened=now, now=now)


def test_a_call_keeps_its_place_whatever_is_imported_later(town, open_desk):
    place = town.do("call 17B1 @ 800 farm road apt 2").reply["place"]
    wanted = {"address": "800 FARM RD", "zone": "East", "latitude": LATITUDE, "longitude": east(8)}
    assert wanted.items() <= place.items()
    import_town(town, addresses=f"address,latitude,longitude\n800 FARM RD,{LATITUDE},{east(1)}\n")
    assert open_desk().do("show 1").reply["place"] == place
    assert wanted.items() <= town.exported()[0].items()
    assert town.do("call 17B1 @ 800 Farm Rd").reply["place"]["zone"] == "West"


def test_a_desk_with_no_places_says_nothing_of_them(desk):
    opened = desk.do("call 17B1 @ 12 Oak St")
    assert opened.reply["place"] is None
    assert "verified" not in opened.words + desk.do("show 1").words


def test_the_zone_overrules_the_preset_and_the_dispatcher_overrules_the_zone(town):
    assert "Rural, from zone East" in town.do("call 17B1 @ 800 Farm Rd").words
    assert area(town) == ("rural", "zone East")
    town.do("set 1 area=urban")
    assert area(town) == ("urban", None)
    town.do("correct 1 location 100 S Main St")
    assert area(town) == ("urban", None)
    town.do("call 17B1 area=urban @ 800 Farm Rd")
    assert area(town, 2) == ("urban", None)


def test_a_corrected_location_brings_its_own_facts_and_drops_the_old(open_desk):
    desk = open_desk("monterey")
    import_town(desk, "addresses", "zones")
    desk.do("call 17B1 @ 800 Farm Rd")
    assert "The response changes" in desk.do("correct 1 location 20 Oak St").caution
    assert area(desk) == ("urban", "zone West")
    desk.do("correct 1 location behind the mill")
    shown = desk.do("show 1").reply
    assert (shown["place"], shown["response"]["status"]) == (None, "ask")
    desk.do("undo")
    assert area(desk) == ("urban", "zone West")


def test_a_released_desks_correction_leaves_no_stale_place_or_fact(open_desk):
    desk = open_desk("monterey")
    import_town(desk, "addresses", "zones")
    desk.do("call 17B1 @ 800 Farm Rd")
    write_from_another_version(desk, "call.corrected", location="20 Oak St")
    shown = desk.do("show 1").reply
    assert (shown["place"], shown["response"]["status"]) == (None, "ask")


def test_a_place_in_a_newer_form_does_not_lose_the_location(town):
    town.do("call 17B1 @ 800 Farm Rd")
    write_from_another_version(town, "call.corrected", location="Pier 4", place={"kind": "berth"})
    assert town.do("show 1").reply["place"] is None
    assert town.exported()[0]["location"] == "Pier 4"


def test_an_address_brings_its_fact_hazard_and_gate_code_to_its_own_call_only(open_desk):
    desk = open_desk("san-joaquin")
    import_town(desk, "addresses")
    assert desk.do("call 17B1 @ oak clinic").reply["response"]["facts"]["kaiser"] == "yes"
    assert desk.do("call 17B1 @ 20 Oak St").reply["response"]["facts"]["kaiser"] == "no"
    assert "HAZARD: Dog in the yard" in desk.do("call 17B1 @ 50 Oak St").words
    shown = desk.do("correct 3 location 50 Oak Street", "show 3").reply
    assert shown["hazards"] == ["Dog in the yard (on file for 50 OAK ST)"]
    assert shown["notes"] == ["Gate code 4411 (on file for 50 OAK ST)"]


def test_a_merge_brings_the_place_to_a_call_that_had_no_location(town):
    town.do("call 17B1", "call 17B1 @ 800 Farm Rd", "merge 2 into 1")
    assert town.do("show 1").reply["place"]["address"] == "800 FARM RD"
    assert area(town) == ("rural", "zone East")


def test_calls_close_together_may_be_one(town):
    first = town.do("call 29D2 @ 20 Oak St").call
    second = town.do("call 29B1 @ 24 Oak St")
    assert second.reply["duplicates"] == [first]
    assert "160 ft away" in second.caution
    assert "160 ft from A-1" in town.do("status").words
    assert town.do("merge 2 into 1").caution == ""
    assert town.do(f"call 29B1 @ {LATITUDE:.5f}, {east(0.21)}").reply["duplicates"] == [first]
    assert town.do("call 29B1 @ 50 Oak St").reply["duplicates"] == []


def test_a_neighbor_an_hour_later_and_another_apartment_are_not_duplicates(town):
    first = town.do("call 17B1 @ 20 Oak St apt 1").call
    assert town.do("call 17B1 @ 20 Oak St apt 2").reply["duplicates"] == []
    town.clock.advance(minutes=60)
    assert town.do("call 17B1 @ 24 Oak St").reply["duplicates"] == []
    assert first in town.do("call 17B1 @ 20 oak street #1").reply["duplicates"]


def test_imported_hours_are_settled_from_the_time_of_the_call(open_desk, tmp_path):
    plan, bundle = tmp_path / "plan.csv", tmp_path / "nights"
    plan.write_text("Code,Hours,Ambulance\n17B1,0600-2200,BLS\n17B1,2200-0600,ALS\n")
    assert run("policy", "import", str(plan), "--id", "nights", "--to", str(bundle)).returncode == 0
    desk = open_desk(bundle, at="2026-12-21 22:00")
    night = desk.do("call 17B1 @ 12 Oak St")
    assert night.reply["response"]["units"][0]["care"] == "als"
    assert "from the time of the call" in night.words
    desk.clock.advance(minutes=500)
    assert desk.do("show 1").reply["response"]["units"][0]["care"] == "als"
    assert desk.do("at 21:59 call 17B1 @ 5 Elm St").reply["response"]["units"][0]["care"] == "bls"
    desk.do("correct 1 received 21:58")
    assert desk.do("show 1").reply["response"]["units"][0]["care"] == "bls"


def settled(name, values, at="2026-12-21 12:00", place=None):
    labels = values if isinstance(values, dict) else {value: value for value in values}
    declared = {name: Fact(name, name, "?", "call", labels)}
    return settle_facts(declared, {}, place, datetime.fromisoformat(at), {}).values.get(name)


@pytest.mark.parametrize(
    ("name", "values", "at", "wanted"),
    [
        ("hours", ["0800-1700", "1700-0800"], "2026-12-21 17:00", "1700-0800"),
        (
            "hours",
            ["0000-0600_1200-1300", "0600-1200_1300-2400"],
            "2026-12-21 12:30",
            "0000-0600_1200-1300",
        ),
        ("hours", ["business", "after"], "2026-12-21 12:00", None),
        ("day", ["mon_tue_wed_thu_fri", "sat_sun"], "2026-12-26 12:00", "sat_sun"),
        ("day", ["mon_tue_wed_thu_fri", "sat_sun_hol"], "2026-12-26 12:00", "sat_sun_hol"),
        ("day", ["mon_tue_wed_thu_fri", "sat_sun_hol"], "2026-12-25 12:00", None),
        ("shift", ["day", "night"], "2026-12-21 03:00", None),
    ],
)
def test_the_clock_settles_only_what_it_can_know(name, values, at, wanted):
    assert settled(name, values, at) == wanted


@pytest.mark.parametrize(("zone", "wanted"), [("02", "zone-2"), ("North", "north"), ("7", None)])
def test_a_plans_zone_is_settled_only_by_a_zone_of_that_name(zone, wanted):
    values = {"zone-2": "Zone 2", "north": "North", "other": "Anywhere else"}
    assert settled("zone", values, place=Place(kind="address", address="", zone=zone)) == wanted


def test_a_value_that_the_policy_does_not_know_settles_nothing():
    place = Place(kind="address", address="", zone="1", zone_facts={"area": "suburban"})
    assert settled("area", ["urban", "rural"], place=place) is None
