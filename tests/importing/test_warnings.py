"""Every cell is read, is harmless, or is warned about."""

import json

import openpyxl
import pytest

from console.policy.import_warnings import read_import_warnings
from tests.importing import workbooks
from tests.importing.officer import MEANS


def named_units(done, code):
    return {unit.get("name") or unit["role"]: unit["lights"] for unit in done.look(code)["units"]}


@pytest.mark.parametrize("header", ["Other Unit", "Truck", "2nd engine", "Battalion Chief"])
def test_a_further_unit_column_is_read(officer, header):
    done = officer.imports(f"Code,Medic,{header}\n1-D,Code 3,N/A\n9-B,N/A,Code 1\n", *MEANS)
    assert named_units(done, "1D1") == {"ambulance": "yes"}
    assert (named_units(done, "9B1"), done.warnings) == ({header: "no"}, [])


def test_a_row_never_sends_nobody_for_want_of_an_unread_unit(officer):
    sheet = "Code,Medic,Lakeside VFD,K9\n1-D,Code 3,Code 3,\n9-B,N/A,Code 3,Code 1\n8-A,N/A,N/A,\n"
    done = officer.imports(sheet, *MEANS)
    assert [done.plan(code) for code in ("9B1", "8A1")] == ["not_covered", "refer"]
    assert "“Lakeside VFD” is not read, but seems to hold responses" in done.warnings[0]
    units = ("--column", "other_unit=Lakeside VFD", "--column", "other_unit=K9")
    officer.imports(sheet, *MEANS, *units)
    done = officer.imports(sheet, "--mapping", "lakeside")
    assert (named_units(done, "9B1"), done.warnings) == ({"Lakeside VFD": "yes", "K9": "no"}, [])


def test_a_further_unit_goes_with_a_plan(officer):
    sheet = "Code,Plan,Truck\n1-D,Full,Code 3\n"
    done = officer.imports(sheet, *MEANS, "--column", "other_unit=Truck")
    assert named_units(done, "1D1") == {"Full": "not_stated", "Truck": "yes"}


def test_a_proviso_is_warned_about_or_shown_with_the_answer(officer):
    sheet = "Code,Plan,Remarks\n1-D,Full,Add engine when CPR is in progress\n1-A,Basic,\n"
    assert "map it as note" in officer.imports(sheet).warnings[0]
    first = officer.imports(sheet, "--column", "note=Remarks")
    officer.run("policy", "export", first.folder, "--to", file := officer.folder / "out.csv")
    for done in (first, officer.imports(file)):
        assert (done.plan("1D1"), done.warnings) == ("Full", [])
        assert "Add engine when" in json.dumps(done.look("1D1"))
        assert "Add engine when" not in json.dumps(done.look("1A1"))


@pytest.mark.parametrize(
    ("sheet", "quoted"),
    [
        ("Code,Plan\n1-D,A*\n* Not before the police arrive,\n", "* Not before"),
        ("Code,Plan\n1-D,A\nNote: add an engine on the freeway,\n", "Note: add"),
        ("Only when a medic is free,\nCode,Plan\n1-D,A\n", "Only when"),
        ("Code,Plan\nWINTER,\n1-D,A\n", "WINTER"),
        ("Code,Plan\nUrban,\n1-D,A\nIslands,\n2-D,B\n3-D,B\n", "Islands"),
        ("Code,Description,Plan\n17-A,Falls (rural only),A\n", "Falls (rural only)"),
        ("Code,Plan,Rural\n1-D,ALS,+ Engine\n", "Rural"),
        ("Code,Plan,Rural\n1-D,ALS,X\n", "Rural"),
        ("Zone,Code,Plan\nUrban,1-D,A\n,2-D,A\nRural,3-D,B\n,4-D,B\n", "Urban"),
        ("Code,Days,Hours,Plan\n1-D,Fri,2200-0600,A\n", "past midnight"),
    ],
)
def test_words_that_may_limit_a_row_are_warned_about(officer, sheet, quoted):
    (warning,) = officer.imports(sheet).warnings
    assert quoted in warning


@pytest.mark.parametrize(
    "sheet",
    [
        "Code,Plan,Reviewed,Calls,Notes\n1-D,ALS,2026-01-05,12,Agreed with Dr. Lee\n",
        "Rural Metro Ambulance dispatch plan,\n2026-2027 Response Plan,\nCode,Plan\n1-D,ALS\n",
        "Lakeside Fire District,\nCode,Plan\n1-D,ALS\n",
        "Code,Plan\nCards 13-24,\nFalls,\n1-D,ALS\nApproved by the county medical director,\n",
        "Code,Plan\n1-D,ALS\nLegend,\nALS = 1 medic and 1 engine,\n",
        "Code,Description,Plan\n1-D,Possibly dangerous body area,ALS\n",
        "Code,Plan,Response time\n1-D,ALS,8:59\n",
        "Code,Plan,Urban,Rural\n1-D,ALS,8 min,20 min\n",
    ],
)
def test_a_clean_plan_has_no_warnings(officer, sheet):
    done = officer.imports(sheet)
    assert (done.plan("1D1"), done.warnings) == ("ALS", [])


def test_other_worksheets_are_warned_about_only_if_they_hold_a_plan(officer):
    book = openpyxl.Workbook()
    workbooks.fill(book.active, [["Read me first"], ["Ask the chief", "today"]])
    for name in ("Urban", "Rural"):
        workbooks.fill(book.create_sheet(name), [["Code", "Plan"], ["1-D", f"For {name}"]])
    done = officer.imports(workbooks.saved(book))
    (warning,) = done.warnings
    assert "“Rural” also looks like a plan" in warning
    assert done.plan("1D1", area="rural") == "not_covered"


@pytest.mark.parametrize("cell", ["31D02 UN", "31-D-2 (old)", "31-D-2*", "M31D2"])
def test_a_code_in_doubt_gets_no_wider_rows_answer(officer, cell):
    done = officer.imports(f"Code,Plan\nAll Delta,Medic\n17A01,BLS\n17A02,BLS\n{cell},Both\n")
    assert [done.plan(code) for code in ("31D2", "31D3")] == ["not_covered", "Medic"]
    assert "Row 5 is skipped" in done.warnings[0]


def test_a_number_in_doubt_gets_no_wider_rows_answer(officer):
    done = officer.imports("Card,Level,Number,Plan\nAll,D,,A\n6,D,1,B\n6,D,2 UN,C\n9,D,2-Jan,C\n")
    answers = [done.plan(code) for code in ("6D1", "6D2", "6D3", "9D1")]
    assert answers == ["B", "not_covered", "A", "not_covered"]


def test_words_after_every_code_are_descriptions(officer):
    done = officer.imports("Nature,Plan\n10D04: Clammy,A\n26A01 - Sick person,B\n")
    assert (done.plans, done.warnings) == ({"10-D-4": "A", "26-A-1": "B"}, [])
    assert done.look("26A1")["description"] == "Sick person"
    assert "“10D04: Clammy” is read as 10-D-4" in done.output


def test_a_fault_in_one_of_two_tables_spares_the_other(officer):
    done = officer.imports("Code,Plan,,Code,Plan\n1-D,A,,2-D,TBD\n3-D,B,,4-D,C\n")
    assert done.plans == {"1-D": "A", "2-D": None, "3-D": "B", "4-D": "C"}
    assert done.skipped[2].startswith("in columns D to E")


def test_json_is_one_object_whose_warnings_are_kept_in_the_bundle(officer):
    done = officer.imports("Code,Zone,Ambulance\n1-D,Rural,ALS\n1-A,,Code 2\n", "--json")
    report = json.loads(done.output)
    assert (report["rules"], report["unknown_terms"]) == (1, ["Code 2"])
    assert report["facts"] == {"area": ["urban", "rural"]}
    assert [(each["row"], each["kind"]) for each in report["skipped"]] == [(3, "problem")]
    (warning,) = report["warnings"]
    assert read_import_warnings((done.folder / "policy.toml").read_text("utf-8")) == [warning]
    assert json.loads(officer.imports("Code,Plan\n1-D,A\n", "--json").output)["warnings"] == []
