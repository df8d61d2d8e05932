"""Zones, hours and days in a sheet become questions, and never unconditional rules."""

import pytest

BY_AREA = {
    "a column": "Code,Zone,Plan\n17-B-1,Urban,A\n17-B-1,rural,B\n6-D-1,All,C\n",
    "an odd header": "Code,Where,Plan\n17-B-1,URBAN,A\n17-B-1,Rural only,B\n6-D-1,,C\n",
    "an exception": "Code,Area,Plan\n17-B-1,,A\n17-B-1,Rural,B\n6-D-1,Urban/Rural,C\n",
    "the rest": "Code,Area,Plan\n17-B-1,All other areas,A\n17-B-1,Rural,B\n6-D-1,Any,C\n",
    "headings": "Code,Plan\nUrban:,\n17-B-1,A\n6-D-1,C\n--- RURAL AREAS ---,\n17-B,B\n6-D-1,C\n",
    "headings in the plan column": "Code,Plan\n6-D-1,C\n,Urban\n17-B-1,A\n,Rural\n17-B-1,B\n",
    "a heading for all": "Code,Plan\nUrban,\n17-B-1,A\nRural,\n17-B-1,B\nAll zones,\n6-D-1,C\n",
    "titles over two headers": (
        "Urban responses,\nCode,Plan\n17-B-1,A\n6-D-1,C\n,\n"
        "Rural responses,\nCode,Plan\n17-B-1,B\n6-D-1,C\n"
    ),
    "titles side by side": (
        "Urban,,,Rural,\nCode,Plan,,Code,Plan\n17-B-1,A,,17-B-1,B\n6-D-1,C,,6-D-1,C\n"
    ),
    "a column each": "Code,Urban,Rural\n17-B-1,A,B\n6-D-1,C,C\n",
    "named columns": "Code,Response (urban),Rural response\n17-B-1,A,B\n6-D-1,C,C\n",
    "a header of two rows": "Code,Response,\n,Urban,Rural\n17-B-1,A,B\n6-D-1,C,C\n",
    "one further column": "Code,Response,Rural plan\n17-B-1,A,B\n6-D-1,C,\n",
    "same": "Code,Response,Rural plan\n17-B-1,A,B\n6-D-1,C,Same\n",
    "words after the code": "Code,Plan\n17B01 urban,A\n17B01 rural,B\n06D01 Breathing,C\n",
}


@pytest.mark.parametrize("sheet", BY_AREA.values(), ids=BY_AREA)
def test_urban_and_rural_are_asked_only_where_they_differ(officer, sheet):
    done = officer.imports(sheet)
    assert done.choices("area") == {"urban": "Urban", "rural": "Rural"}
    assert done.plan("17B1") == "ask"
    assert [done.plan("17B1", area=area) for area in ("urban", "rural")] == ["A", "B"]
    assert (done.plan("6D1"), done.warnings) == ("C", [])


@pytest.mark.parametrize(
    ("sheet", "inside", "outside"),
    [
        ("Code,Zone,Plan\n1-D,Rural,A\n", {"area": "rural"}, {"area": "urban"}),
        ("RURAL ZONE,\nCode,Plan\n1-D,A\n", {"area": "rural"}, {"area": "urban"}),
        ("Code,District,Plan\n1-D,7,A\n", {"zone": "district-7"}, {"zone": "other"}),
        ("Code,Plan\nNorth Zone,\n1-D,A\n", {"zone": "north"}, {"zone": "other"}),
        ("Code,Shift,Plan\n1-D,Nights,A\n", {"shift": "night"}, {"shift": "day"}),
        ("Code,Shift,Plan\n1-D,B,A\n", {"shift": "shift-b"}, {"shift": "other"}),
        ("Code,Days,Plan\n1-D,Weekends,A\n", {"day": "sat_sun"}, {"day": "mon_tue_wed_thu_fri"}),
        ("Code,From,To,Plan\n1-D,08:00,17:00,A\n", {"hours": "0800-1700"}, {"hours": "1700-0800"}),
    ],
)
def test_a_single_limit_leaves_the_rest_uncovered(officer, sheet, inside, outside):
    done = officer.imports(sheet)
    answers = [done.plan("1D1", **facts) for facts in ({}, inside, outside)]
    assert (answers, done.warnings) == (["ask", "A", "not_covered"], [])


@pytest.mark.parametrize(
    "hours", ["0800-1700", "08:00 – 17:00", "8am to 5pm", "8-5 p.m.", "0800-1659", "8-17"]
)
def test_hours_in_any_spelling(officer, hours):
    done = officer.imports(f"Code,Hours,Plan\n26-A,,BLS\n26-A-1,{hours},Clinic\n")
    assert done.choices("hours") == {"0800-1700": "08:00 to 17:00", "1700-0800": "17:00 to 08:00"}
    assert [done.plan("26A1", hours=each) for each in done.choices("hours")] == ["Clinic", "BLS"]


def test_overlapping_and_overnight_hours(officer):
    done = officer.imports("Code,Hours,Plan\n1-A,0800-2300,A\n2-A,2200-0600,B\n")
    hours = list(done.choices("hours"))
    assert hours == ["0800-2200", "2200-2300", "2300-0600", "0600-0800"]
    gap = "not_covered"
    assert [done.plan("1A1", hours=each) for each in hours] == ["A", "A", gap, gap]
    assert [done.plan("2A1", hours=each) for each in hours] == [gap, "B", "B", gap]


def test_rows_that_disagree_lose_only_the_hours_that_they_share(officer):
    done = officer.imports("Code,Hours,Plan\n1-A,0600-1800,A\n1-A,1700-0600,B\n")
    answers = {each: done.plan("1A1", hours=each) for each in done.choices("hours")}
    assert answers == {"0600-1700": "A", "1700-1800": "not_covered", "1800-0600": "B"}
    assert "conflicts with row 3" in done.warnings[0]


def test_zones_days_and_hours_together_survive_an_export(officer):
    first = officer.imports(
        "Code,Zone,When,Plan\n26-A,,,BLS\n26-A,Zones 1-2,Mon-Fri 8am-5pm,Clinic\n26-A,Zone 3,,ALS\n"
    )
    officer.run("policy", "export", first.folder, "--to", file := officer.folder / "out.csv")
    for done in (first, officer.imports(file)):
        open_hours = {"day": "mon_tue_wed_thu_fri", "hours": "0800-1700"}
        answers = [done.plan("26A1", zone=zone, **open_hours) for zone in done.choices("zone")]
        assert answers == ["Clinic", "Clinic", "ALS", "BLS"]
        assert done.plan("26A1", zone="zone-1", day="sat_sun") == "BLS"
        assert done.warnings == []


def test_hours_under_a_zone_end_with_it(officer):
    done = officer.imports("Code,Plan\nUrban,\nDay,\n1-A,A\nNight,\n1-A,B\nRural,\n1-A,C\n")
    assert done.plan("1A1", area="urban", shift="night") == "B"
    assert done.plan("1A1", area="rural") == "C"


def test_a_unit_has_a_column_for_each_zone(officer):
    lights, quiet = "Lights and siren", "No lights"
    done = officer.imports(
        f"Code,Engine,Urban ambulance,Rural ambulance\n1-A,{quiet},{quiet},{lights}\n"
    )
    for area, ambulance in (("urban", "no"), ("rural", "yes")):
        units = done.look("1A1", area=area)["units"]
        assert [unit["lights"] for unit in units] == ["no", ambulance]


def test_many_zones_that_answer_alike_share_a_choice(officer):
    rows = "".join(f"1-A,{zone},{'A' if zone < 11 else 'B'}\n" for zone in range(1, 14))
    done = officer.imports(f"Code,Zone,Plan\n{rows}")
    assert done.choices("zone")["zone-11"] == "Zone 11, 12 or 13"
    assert [done.plan("1A1", zone=zone) for zone in done.choices("zone")] == ["A", "B"]
    rows = "".join(f"1-A,{zone},Plan {zone}\n" for zone in range(1, 14))
    assert "a question has at most 9" in officer.imports(f"Code,Zone,Plan\n{rows}").errors


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [("Hours", "0800-1700", "8-5"), ("Hours", "0800-1700", "late"), ("Zone", "Rural", "Not rural")],
)
def test_a_limit_that_is_not_understood_leaves_its_code_with_no_answer(officer, header, good, bad):
    done = officer.imports(f"Code,{header},Plan\n1-A,,A\n1-A-1,{bad},B\n2-A,{good},C\n")
    assert done.plan("1A1") == "not_covered"
    assert f"“{bad}”" in done.warnings[0]


def test_an_unclear_heading_does_not_pass_the_last_zone_on(officer):
    done = officer.imports("Code,Plan\nUrban,\n1-A,A\nOutside city limits,\n2-A,B\n")
    assert done.plan("2A1", area="urban") == "not_covered"
    assert "“Outside city limits”" in done.warnings[0]


@pytest.mark.parametrize(
    ("header", "live", "retired"),
    [("Status", "Active", "Retired 2024"), ("Active?", "Y", "N"), ("State", "current", "OBSOLETE")],
)
def test_a_retired_row_is_no_rule(officer, header, live, retired):
    done = officer.imports(f"Code,Plan,{header}\n17-B,New,{live}\n17-B-1,Old,{retired}\n")
    assert (done.plans, done.warnings) == ({"17-B": "New"}, [])
    assert "not in use" in done.passed_over[3]


def test_a_row_of_unknown_status_gives_no_answer(officer):
    done = officer.imports("Code,Plan,Status\n17-B,A,Active\n17-B-1,B,Proposed\n")
    assert done.plan("17B1") == "not_covered"
    assert "“Proposed”" in done.warnings[0]
