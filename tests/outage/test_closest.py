"""Units are proposed closest first, and the reply always says on what basis."""

import pytest

from console.places.place import Site
from console.places.site_names import find_hospital, find_station, zone_key
from tests.outage.river_town import WITHOUT_RUN_ORDER, import_town


@pytest.fixture
def town(open_desk):
    desk = open_desk("monterey")
    import_town(desk, *WITHOUT_RUN_ORDER)
    desk.do("unit add M0 als", "unit add M3 als @ STATION3", "unit add M2 als @ 02")
    desk.do("unit add M1 als @ sta 1")
    return desk


def ambulance(desk, call=1):
    return next(need for name, need in desk.needs(call).items() if "ambulance" in name)


def proposed(desk, call=1):
    return ambulance(desk, call)["proposed"]


@pytest.mark.quick
def test_units_go_by_straight_line_with_the_unknown_last(town):
    town.do("call 6D1 @ 220 oak street")
    need = ambulance(town)
    assert (need["proposed"], need["basis"]) == (["M2", "M1", "M3", "M0"], "straight_line")
    assert [each["miles"] for each in need["distances"]] == [0.8, 2.2, 6.8, None]
    said = town.do("show 1").words
    assert "M2 (Station 2 · 0.8 mi)" in said
    assert "M0 (position unknown)" in said
    assert "straight-line distance" in said


def test_the_run_order_beats_a_closer_station_across_the_river(town):
    import_town(town, "run-order")
    town.do("call 6D1 @ 220 Oak St")
    need = ambulance(town)
    assert (need["proposed"], need["basis"]) == (["M1", "M2", "M3", "M0"], "run_order")
    assert "run order of zone West" in town.do("show 1").words


def test_a_run_order_needs_no_coordinates(open_desk):
    desk = open_desk("generic")
    import_town(desk, addresses="address,box\n20 OAK ST,09\n")
    import_town(desk, **{"run-order": "zone,1st,2nd\nBox 9,Station 2,Station 1\n"})
    desk.do("unit add M1 als @ 1", "unit add M2 als @ 2", "call 6D1 @ 20 Oak St")
    assert proposed(desk) == ["M2", "M1"]
    desk.do("send M2 1", "scene M2", "close 1", "call 6D1 @ 20 Oak St")
    assert proposed(desk, 2) == ["M2", "M1"]


def test_a_post_moves_a_unit_until_it_is_back_in_quarters(town):
    town.do("call 6D1 @ 20 Oak St", "post M1 at station 3", "post M3 General")
    assert proposed(town) == ["M3", "M2", "M1", "M0"]
    assert "posted at General Hospital" in town.do("status").words
    town.do("M1 in quarters")
    assert proposed(town) == ["M1", "M3", "M2", "M0"]
    town.do("undo")
    assert proposed(town)[0] == "M3"


def test_a_post_that_is_not_on_file_is_saved_with_a_caution(town):
    town.do("call 6D1 @ 20 Oak St")
    assert "listed after" in town.do("post M1 the old mill").caution
    assert proposed(town)[:2] == ["M2", "M3"]
    assert "M1" in proposed(town)
    town.do("send M2 1")
    assert "Clear it first" in town.refusal("post M2 Station 1")


@pytest.mark.parametrize(
    ("steps", "origin", "miles"),
    [
        (["enroute M3", "clear M3"], "Station 3", 8.8),
        (["scene M3", "clear M3"], "cleared at 50 OAK ST", 0.3),
        (["scene M3", "close 1"], "cleared at 50 OAK ST", 0.3),
        (["transport M3 mercy", "hospital M3", "clear M3"], "cleared at Mercy Hospital", 4.8),
        (["transport M3", "clear M3"], "cleared at a hospital", None),
    ],
)
def test_a_unit_is_where_it_cleared(town, open_desk, steps, origin, miles):
    town.do("call 26A1 @ 50 Oak St", "send M3 1", *steps, "call 6D1 @ 20 Oak St")
    (found,) = [each for each in ambulance(open_desk(), 2)["distances"] if each["unit"] == "M3"]
    assert (found["from"], found["miles"]) == (origin, miles)


def test_a_unit_that_cleared_long_ago_is_back_at_its_station(town):
    town.do("call 26A1 @ 24 Oak St", "send M3 1", "scene M3", "close 1", "call 6D1 @ 20 Oak St")
    assert proposed(town, 2)[0] == "M3"
    town.clock.advance(minutes=61)
    assert proposed(town, 2) == ["M1", "M2", "M3", "M0"]


def test_a_first_due_unit_that_cleared_far_away_is_not_proposed_first(town):
    import_town(town, "run-order")
    town.do("call 26A1 @ 800 Farm Rd", "send M1 1", "scene M1", "close 1", "call 6D1 @ 20 Oak St")
    assert proposed(town, 2) == ["M2", "M1", "M3", "M0"]


def test_an_unverified_location_opens_at_once_and_claims_no_order(town):
    opened = town.do("call 6D1 area=urban @ 100 Main St")
    assert (opened.reply["place"], opened.caution) == (None, "")
    assert {each["address"] for each in opened.reply["matches"]} == {
        "100 N MAIN ST",
        "100 S MAIN ST",
    }
    assert ambulance(town)["basis"] is None
    assert "unverified: another unit may be closer" in town.do("show 1").words


def test_a_delta_points_out_a_closer_unit_bound_for_a_lesser_call(town):
    town.do("call 26A1 @ 50 Oak St", "send M1 1", "enroute M1")
    said = town.do("call 6D1 @ 20 Oak St").words
    assert "M1 may be closer" in said
    assert "only if that clearly saves time" in said
    assert ambulance(town, 2)["closer"] == ["M1"]
    assert town.units()["M1"] == "enroute"
    town.do("scene M1")
    assert ambulance(town, 2)["closer"] == []


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("26A1 @ 50 Oak St", "6C1 @ 20 Oak St"),
        ("10D1 @ 50 Oak St", "6D1 @ 20 Oak St"),
        ("@ 50 Oak St", "6D1 @ 20 Oak St"),
        ("26A1 @ 50 Oak St", "6D1 @ 800 Farm Rd"),
    ],
)
def test_no_other_diversion_is_suggested(town, first, second):
    town.do(f"call {first}", "send M1 1")
    assert "may be closer" not in town.do(f"call {second}").words


def test_transport_offers_the_hospitals_nearest_first(town):
    plan = town.do("call 6D1 @ 100 S Main St", "send M2 1", "transport M2")
    assert plan.reply["hospitals"] == [
        {"name": "Mercy Hospital", "miles": 1.0},
        {"name": "General Hospital", "miles": 3.0},
    ]
    assert town.exported()[0]["destination"] == ""


def test_only_the_send_that_empties_a_zone_is_cautioned(town):
    import_town(town, "run-order")
    town.do("call 6D1 @ 20 Oak St", "call 6D1 @ 220 Oak St", "call 6D1 @ 150 Oak St")
    assert town.do("send M1 1").caution == ""
    assert "leaves zone West with no free ambulance" in town.do("send M2 2").caution
    assert town.do("send M0 3").caution == ""


def test_a_station_that_was_not_imported_is_pointed_out(town):
    assert "“Station 9”" in town.do("unit add M9 als @ Station 9").caution
    assert town.do("unit add M8 als @ station1").caution == ""


def test_damaged_places_never_hold_up_a_call(town):
    town.do("call 6D1 @ 20 Oak St")
    file = town.workstation.home.places
    file.write_bytes(file.read_bytes()[:5000])
    assert town.do("call 6D1 area=urban @ 220 Oak St").reply["place"] is None
    assert town.do("send M1 1", "scene M1", "transport M1", "clear M1").changes
    assert "imported again" in " ".join(town.workstation.problems.faults)


STATIONS = [
    Site("Station 7 - Ridge Road", "", "", None),
    Site("Station 7A", "", "", None),
    Site("Downtown", "01", "", None),
    Site("Fire Station 12", "", "", None),
    Site("EMS Station 12", "", "", None),
    Site("5th Street", "", "", None),
    Site("Millbrook Volunteer Fire Co.", "", "", None),
    Site("Alton Rescue Squad", "", "", None),
    Site("Alton VFD", "", "", None),
]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("7", "Station 7 - Ridge Road"),
        ("ridge road", "Station 7 - Ridge Road"),
        ("sta 7a", "Station 7A"),
        ("STATION1", "Downtown"),
        ("down town", "Downtown"),
        ("ems station 12", "EMS Station 12"),
        ("Station 5", None),
        ("17", None),
        ("millbrook", "Millbrook Volunteer Fire Co."),
        ("Alton", None),
        ("Station", None),
        ("", None),
    ],
)
def test_a_station_is_found_by_name_or_number(text, name):
    found = find_station(text, STATIONS)
    assert (found and found.name) == name


def test_a_name_that_two_hospitals_share_finds_neither():
    hospitals = [Site("St. Mary's North", "SMN", "", None), Site("St. Mary's South", "", "", None)]
    assert find_hospital("st marys", hospitals) is None
    assert (
        find_hospital("smn", hospitals) == find_hospital("Marys north", hospitals) == hospitals[0]
    )


def test_zone_names_keep_their_numbers_apart():
    assert zone_key("Box 09") == zone_key("9")
    assert zone_key("1-12") != zone_key("11-2")
