import openpyxl
import pytest

from tests.importing import workbooks
from tests.importing.officer import MEANS

ODD = "Kennung,Truppe,Wagen\n17-A-1,Basic,Code 1\n"
COLUMNS = ("--column", "code=kennung", "--column", "plan=Truppe", "--column", "ambulance=Wagen")


def test_unknown_headers_are_refused_with_the_remedy(officer):
    done = officer.imports(ODD)
    assert (done.status, done.folder.exists()) == (2, False)
    assert "--column FIELD=HEADER. The headers are: Kennung, Truppe, Wagen." in done.errors


def test_the_mapping_is_saved_for_next_years_sheet(officer):
    assert officer.imports(ODD, *COLUMNS, *MEANS).units("17A1") == {"ambulance": "no"}
    later = "Wagen,Kennung,Truppe\nCode 3,17-A-1,Full\n"
    assert officer.imports(later, "--mapping", "lakeside").units("17A1") == {"ambulance": "yes"}


def test_a_saved_meaning_is_offered_and_not_applied_unasked(officer):
    sheet = "Code,Ambulance\n1-D,Code 3\n"
    officer.imports(sheet, *MEANS)
    done = officer.imports(sheet)
    assert done.status == 2
    assert "give --mapping lakeside" in done.errors


@pytest.mark.parametrize(
    ("content", "cause"), [("format = 2", "newer console"), ("means = 3", "is damaged")]
)
def test_a_mapping_that_cannot_be_read_is_named(officer, home, content, cause):
    (home / "mappings").mkdir(parents=True)
    (home / "mappings" / "lakeside.toml").write_text(content)
    assert cause in officer.imports(ODD, "--mapping", "lakeside").errors


def test_a_newer_mapping_is_not_overwritten(officer, home):
    (home / "mappings").mkdir(parents=True)
    (file := home / "mappings" / "lakeside.toml").write_text("format = 2")
    assert "The mapping was not saved" in officer.imports(ODD, *COLUMNS, *MEANS).errors
    assert file.read_text() == "format = 2"


def test_a_sheet_with_no_header_takes_column_letters(officer):
    done = officer.imports("17-A-1,BLS\n17-D-1,ALS\n", "--column", "code=A", "--column", "plan=B")
    assert done.plans == {"17-A-1": "BLS", "17-D-1": "ALS"}


def test_two_columns_that_could_be_the_plan_are_not_chosen_between(officer):
    sheet = "Code,Response (old),Response (new)\n1-D,P,Q\n"
    assert "could each be the plan column" in officer.imports(sheet).errors
    assert officer.imports(sheet, "--column", "plan=Response (new)").plans == {"1-D": "Q"}


def test_unread_numbers_do_not_widen_a_row_to_its_level(officer):
    sheet = "Card,Level,Item,Response\n17,A,1,P\n"
    assert "“Item” may be the number column" in officer.imports(sheet).errors
    assert officer.imports(sheet, "--column", "number=Item").plans == {"17-A-1": "P"}
    assert officer.imports(sheet, "--column", "number=").plans == {"17-A": "P"}


def test_a_header_of_two_rows(officer):
    done = officer.imports("Code,Mode,\n,Ambulance,First responder\n1-D,Code 1,Code 3\n", *MEANS)
    assert done.units("1D1") == {"first_responder": "yes", "ambulance": "no"}


def test_a_row_sorted_above_the_header_is_reported(officer):
    assert "above the header" in officer.imports("1-A,P\nCode,Plan\n1-D,Q\n").skipped[1]


def test_the_worksheet_with_the_plan_is_found_and_the_others_are_named(officer):
    book = openpyxl.Workbook()
    workbooks.fill(book.active, [["Read me first"]])
    for name in ("Hidden", "2027", "2026"):
        workbooks.fill(book.create_sheet(name), [["Code", "Plan"], ["1-D", f"Plan {name}"]])
    book["Hidden"].sheet_state = "hidden"
    data = workbooks.saved(book)
    done = officer.imports(data)
    assert done.plans == {"1-D": "Plan 2027"}
    assert "Worksheet: 2027. Not read (see --sheet): Sheet, 2026." in done.output
    assert officer.imports(data, "--sheet", "2026").plans == {"1-D": "Plan 2026"}
    assert "There is no worksheet “2025”" in officer.imports(data, "--sheet", "2025").errors


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["--column", "color=Plan"], "The fields are"),
        (["--column", "plan=Nope"], "There is no column “Nope”"),
        (["--column", "plan=A", "--column", "plan=B"], "Two columns"),
        (["--means", "Hot=fast"], "The meanings are"),
        (["--means", "Hot=lights", "--means", "HOT=not_sent"], "two meanings"),
        (["--mapping", "other"], "No mapping is saved"),
        (["--effective", "03/04/2027"], "is not a date"),
        (["--id", "../up"], "cannot be an ID"),
    ],
)
def test_a_wrong_option_writes_nothing(officer, args, cause):
    done = officer.imports("Code,Plan\n1-D,P\n", *args)
    assert (done.status, done.folder.exists()) == (2, False)
    assert cause in done.errors
