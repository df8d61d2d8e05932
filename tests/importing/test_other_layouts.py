"""Sheets as other agencies lay them out."""

import pytest

HOT = ("--means", "Hot=lights", "--means", "Cold=no_lights")
GRID = """\
Response plan
Protocol,Problem,Alpha,Bravo,Charlie,Delta
1,Belly,BLS,-,ALS,ALS + Engine
Card 17,Falls,BLS,TBD,,ALS
,,,,,and Engine
Sick,,BLS,,,
"""


def test_a_column_of_marks_named_like_a_unit_does_not_hide_the_others(officer):
    sheet = "Code,ALS,BLS,Fire\n1-A,,X,\n1-D,X,,X\n"
    done = officer.imports(sheet, "--means", "X=lights")
    assert done.plans == {"1-A": "BLS", "1-D": "ALS + Fire"}


def test_a_grid_of_cards_and_levels_is_read_cell_by_cell(officer):
    done = officer.imports(GRID)
    wanted = {"1-A": "BLS", "1-C": "ALS", "1-D": "ALS + Engine", "17-A": "BLS", "17-D": "ALS"}
    assert done.plans == wanted | {"17-B": None}
    assert done.skipped == {
        4: "“TBD” is no response yet; write one out",
        5: "it has a response and no card",
        6: "“Sick” is not a card number",
    }


@pytest.mark.parametrize(
    ("header", "on", "off"),
    [("Mode", "Hot", "Cold"), ("Lights/Siren", "Yes", "no"), ("L&S", "Y", "N")],
)
def test_one_column_gives_the_lights_of_a_plan(officer, header, on, off):
    sheet = f"Code,Units,{header}\n1-D,ALS,{on}\n1-A,BLS,{off}\n1-C,ALS,\n1-O,No response,{off}\n"
    done = officer.imports(sheet, *HOT)
    lights = [done.units(code) for code in ("1D1", "1A1", "1C1", "1O1")]
    assert lights == [{"other": "yes"}, {"other": "no"}, {"other": "not_stated"}, {}]

    copy = officer.folder / "copy.xlsx"
    officer.run("policy", "export", done.folder, "--to", copy)
    assert officer.imports(copy).look("1D1")["units"] == done.look("1D1")["units"]


def test_a_local_word_for_lights_is_not_guessed(officer):
    done = officer.imports("Code,Plan,Mode\n1-D,ALS,Yes\n1-A,BLS,Cold\n", *HOT)
    assert done.skipped == {2: "no meaning is given for “Yes”"}


def test_lights_beside_unit_columns_are_taken_only_when_named(officer):
    sheet = "Code,Ambulance,Engine,Mode\n1-D,ALS,Cold,Hot\n"
    assert "The column “Mode” is not read" in officer.imports(sheet, *HOT).output
    named = officer.imports(sheet, *HOT, "--column", "lights=Mode")
    assert named.units("1D1") == {"ambulance": "yes", "first_responder": "no"}


@pytest.mark.parametrize("plan", ["TBD", "?", "pending", "Same as 1-D-2", "See 1-D-2"])
def test_a_placeholder_is_not_dispatched(officer, plan):
    done = officer.imports(f"Code,Plan\n1-D,ALS\n1-D-1,{plan}\n")
    assert (list(done.skipped), done.look("1D1")["status"]) == ([3], "not_covered")


@pytest.mark.parametrize("rest", ["Default", "All other", "ALL OTHER CODES", "Everything else"])
def test_a_row_for_the_rest_is_no_local_call_type(officer, rest):
    done = officer.imports(f"Code,Plan\n1-D,ALS\n{rest},BLS\n")
    assert done.plans == {"1-D": "ALS"}
    assert "give each level a row" in done.skipped[3]


def test_unread_columns_that_may_change_a_response_are_pointed_out(officer):
    done = officer.imports("Code,Plan,Truck,Status,Edited by,K9\n1-D,ALS,1,Active,AB,X\n")
    assert [warning.split()[2] for warning in done.warnings] == ["“Truck”", "“K9”"]


def test_the_check_counts_the_rules_that_the_import_did(officer):
    done = officer.imports("Code,Plan\n1-D,ALS\n1-C-1,\n")
    assert ": 1 rule." in done.output
    assert "Rules: 1," in officer.run("policy", "check", done.folder)[1]


def test_a_plan_that_sounds_like_a_referral_is_pointed_out(officer):
    done = officer.imports("Code,Plan\n26-O,Nurse line\n23-O,Poison Control\n")
    assert "“Nurse line” and “Poison Control” will be shown as something to send" in done.output
