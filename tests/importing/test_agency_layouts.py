"""Plans as other agencies lay them out: each is read as it is meant, or is warned about."""

import openpyxl
import pytest

from tests.importing.officer import MEANS, rows_of


def workbook(officer, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows_of(text):
            sheet.append(row)
    book.save(file := officer.folder / "plan.xlsx")
    return file


@pytest.mark.parametrize(
    "header",
    [
        "Determinant Code,Chief Complaint,Recommended Response",
        "MPDS Determinant,Definition,Units Dispatched",
        "Problem Code,Problem Name,Response Level",
        "ProQA Code,Title,Deployment",
    ],
)
def test_other_header_words_are_found(officer, header):
    done = officer.imports(f"{header}\n17B01,Falls,BLS\n06D01,Breathing,ALS + Engine\n")
    assert (done.plans, done.warnings) == ({"17-B-1": "BLS", "6-D-1": "ALS + Engine"}, [])


def test_a_level_of_care_is_not_taken_for_the_plan_beside_another_column(officer):
    assert "--column" in officer.imports("Code,Level of Care,Run\n17B1,BLS,RC1\n").errors


@pytest.mark.parametrize("cell", ["Same", "TBD"])
def test_a_further_unit_that_is_not_written_out_gives_no_answer(officer, cell):
    done = officer.imports(f"Code,Unit 1,Unit 2\n6D1,Medic,Engine\n9E1,Medic,{cell}\n")
    assert done.plans == {"6-D-1": "Medic + Engine", "9-E-1": None}


@pytest.mark.parametrize("header", ["Current Response,Proposed Response", "Response 1,Response 2"])
def test_of_two_likely_plans_neither_is_chosen(officer, header):
    assert "--column" in officer.imports(f"Code,{header}\n17B1,ALS,BLS\n").errors


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("Unit 1,Unit 2,Unit 3", ()),
        ("Primary Unit,Secondary Unit,Additional Resources", ()),
        ("Response,Second Unit,Third Unit", ()),
        ("Response,With,Then", ("--column", "other_unit=With", "--column", "other_unit=Then")),
    ],
)
def test_columns_that_name_units_make_one_plan(officer, header, options):
    done = officer.imports(f"Code,{header}\n17B1,BLS,N/A,\n9E1,Medic,Engine,Chief\n", *options)
    assert (done.plans, done.warnings) == ({"17-B-1": "BLS", "9-E-1": "Medic + Engine + Chief"}, [])


def test_a_unit_that_is_named_in_its_cell_goes_with_the_ambulance(officer):
    done = officer.imports("Code,Ambulance,Other Unit\n9E1,Code 3,Supervisor\n", *MEANS)
    assert [unit.get("name") for unit in done.look("9E1")["units"]] == [None, "Supervisor"]
    assert done.warnings == []


def test_ems_and_fire_responses_are_the_two_units(officer):
    done = officer.imports("Code,EMS Response,Fire Response\n17B1,Code 1,N/A\n", *MEANS)
    assert (done.units("17B1"), done.warnings) == ({"ambulance": "no"}, [])


def test_a_priority_that_says_how_to_travel_is_the_lights(officer):
    done = officer.imports("Code,Response,Priority\n17B1,BLS,Code 1\n6D1,ALS,Code 3\n", *MEANS)
    assert [done.units(code) for code in ("17B1", "6D1")] == [{"other": "no"}, {"other": "yes"}]


def test_a_tick_for_review_is_no_unit(officer):
    done = officer.imports("Code,ALS,BLS,Reviewed\n17B1,,X,X\n9E1,X,,X\n")
    assert done.plans == {"17-B-1": "BLS", "9-E-1": "ALS"}


def test_a_zone_stands_over_each_of_its_units(officer):
    sheet = ",Urban,,Rural,\nCode,Ambulance,Engine,Ambulance,Engine\n17B,Code 1,N/A,Code 3,Code 3\n"
    done = officer.imports(sheet, *MEANS)
    sent = [len(done.look("17B1", area=area)["units"]) for area in ("urban", "rural")]
    assert (sent, done.warnings) == ([1, 2], [])


def test_words_may_follow_a_level_unless_they_change_it(officer):
    done = officer.imports("Code,Plan\n17-B Falls,BLS\n6-D Breathing,ALS\n9-E except one,ALS\n")
    assert [done.plan(code) for code in ("17B1", "6D2", "9E1")] == ["BLS", "ALS", "not_covered"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Remarks", "ALS for patients over 65"),
        ("Comments", "Stage for law enforcement"),
        ("Notes", "Nursing homes only"),
        ("Notes", "Also Engine 4 north of the river"),
        ("Age", "Adult"),
        ("Condition", "Patient outdoors"),
        ("Station", "4"),
        ("Municipality", "Lakeside"),
        ("Effective Date", "2999-01-01"),
        ("Effective", "7/1/2999"),
    ],
)
def test_a_column_that_limits_a_row_is_warned_about(officer, header, cell):
    (warning,) = officer.imports(f"Code,Plan,{header}\n17B1,BLS,{cell}\n6D1,ALS,\n").warnings
    assert f"seems to hold conditions, such as “{cell}”" in warning


@pytest.mark.parametrize(
    ("rows", "quoted"),
    [
        ("Lakeside,\n17B1,BLS\n6D1,ALS\nHillview,\n17B,ALS\n6D,Full\n", "“Lakeside”"),
        ("Station 1,\n17B1,BLS\nStation 2,\n6D,ALS\n", "“Station 1”"),
        ("17B1,BLS\nThis plan does not apply at the airport,\n", "does not apply"),
        ("17B1,BLS (1)\n(1) Crew's choice,\n", "“(1) Crew's choice”"),
        ("17B1,BLS¹\n¹ Crew's choice,\n", "“¹ Crew's choice”"),
    ],
)
def test_a_heading_or_footnote_that_limits_rows_is_warned_about(officer, rows, quoted):
    assert quoted in officer.imports(f"Code,Plan\n{rows}").warnings[0]


@pytest.mark.parametrize(
    "sheet",
    [
        "Code,Plan,Remarks\n17B1,BLS,Changed from ALS in 2023\n6D1,ALS,Per medical director\n",
        "Code,Plan,Notes\n17B1,BLS,Changed at the request of the fire chief\n",
        "Code,Plan,Effective Date\n17B1,BLS,2020-01-01\n",
        "Code,Plan\nDefaults,\n17B,BLS\n6D,ALS\nExceptions,\n17B1,ALS\n6D1,Full\n",
        "Code,Plan\nBLS calls,\n17B1,BLS\n6C1,BLS\nALS calls,\n17B2,ALS\n6C2,ALS\n",
    ],
)
def test_a_clean_plan_has_no_warning(officer, sheet):
    assert officer.imports(sheet).warnings == []


def test_other_worksheets_are_warned_about_only_when_they_may_change_the_rules(officer):
    sheets = {
        "Cover": "Lakeside plan\nVersion 3",
        "Plan": "Code,Plan\n17B1,BLS",
        "Change log": "Date,Code,Change,By\n2024-01-01,17B1,Lowered to BLS,QA",
    }
    assert officer.imports(workbook(officer, sheets)).warnings == []
    sheets["Notes"] = "Add an engine to all falls after 2200"
    (warning,) = officer.imports(workbook(officer, sheets)).warnings
    assert "“Notes” is not read, but may limit or change the rules" in warning
