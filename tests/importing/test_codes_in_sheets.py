import pytest

from tests.importing import workbooks


def one_column(officer, cell):
    return officer.imports(f'Code,Response\n33-E-9,Other\n"{cell}",Medic\n')


@pytest.mark.parametrize(
    ("cell", "codes"),
    [
        ("06D02", "6-D-2"),
        ("10 delta 4", "10-D-4"),
        ("17–B–1g", "17-B-1G"),
        ("9E1", "9-E-1"),
        ("1-C, D", "1-C 1-D"),
        ("2C/D", "2-C 2-D"),
        ("26-A-2-4", "26-A-2 26-A-3 26-A-4"),
        ("21-A-1 to 2", "21-A-1 21-A-2"),
        ("3-A-1 thru 3-A-3", "3-A-1 3-A-2 3-A-3"),
        ("9-Ω-1x-y", "9-O-1X 9-O-1Y"),
        ("17A1, 18A2", "17-A-1 18-A-2"),
        ("17-B-1,2 & 4", "17-B-1 17-B-2 17-B-4"),
        ("15-C-1E/L", "15-C-1E 15-C-1L"),
        ("1-3-D", "1-D 2-D 3-D"),
        ("16-A-All", "16-A"),
        ("Lift  assist", "LIFT_ASSIST"),
        ("ECHO", "ECHO"),
        ("911HANGUP", "911HANGUP"),
    ],
)
def test_codes_in_one_cell(officer, cell, codes):
    wanted = {code.replace("_", " "): "Medic" for code in codes.split()}
    assert one_column(officer, cell).plans == {"33-E-9": "Other", **wanted}


@pytest.mark.parametrize(
    ("cell", "reason"),
    [
        ("90", "It may have been 9-E-1"),
        ("9.00E+01", "It may have been 9-E-1"),
        ("26001", "It may have been 26-O-1"),
        ("1-Feb", "is a date"),
        ("23EI1", "“23EI1” is not a code"),
        ("I7B1", "“I7B1” is not a code"),
        ("52-B-1", "52 is not a medical card"),
        ("26-A-8-2", "“26-A-8-2” has a range that runs backward"),
        ("24-C to D", "is not a code"),
        ("17-A-1 except G", "“17-A-1 except G” is not a code"),
        ("17-A-1,2B", "can be read in two ways"),
        ("Card 18", "“Card 18” is not a code"),
        ("Alpha 17-Ω-1", "is not a code"),
        ("Total", "is not a code"),
        ("1-32-A-1-99a-z", "more than 5,000 codes"),
        ("", "it has a response and no code"),
    ],
)
def test_what_is_not_surely_a_code_is_reported_and_never_guessed(officer, cell, reason):
    done = one_column(officer, cell)
    assert [code for code, plan in done.plans.items() if plan] == ["33-E-9"]
    assert reason in done.skipped[3]


def test_a_workbook_that_turned_a_code_into_a_number(officer):
    done = officer.imports(workbooks.xlsx([["Code", "Plan"], ["9-D-1", "A"], [9e1, "B"]]))
    assert done.plans == {"9-D-1": "A", "9-E-1": None}
    assert "It may have been 9-E-1" in done.skipped[3]


def test_a_card_and_a_level_given_once_hold_for_the_rows_below(officer):
    done = officer.imports(
        "Card,Level,Number,Suffix,Response\n"
        "1,A,01,,P\n,,2.0,,Q\n,,,g,R\n"
        ',"C, D",,,S\n'
        "Card 2 - Allergies,,,,\n,Bravo,1-2,,T\n"
        "Falls,,,,\n,B,1,,U\n"
        "17 Falls,0,1,,V\n18,,,,W\n"
    )
    assert done.plans == {
        **{"1-A-1": "P", "1-A-2": "Q", "1-A-2G": "R", "1-C": "S", "1-D": "S"},
        **{"2-B-1": "T", "2-B-2": "T"},
    }
    assert done.skipped == {
        9: "it has no card number, and none stands above it",
        10: "“0” is not a level; for Omega, write the letter O",
        11: "it has no level; for every level, write All",
    }


def test_a_card_that_cannot_be_read_does_not_lend_its_rows_to_the_card_above(officer):
    done = officer.imports("Card,Level,Response\n1,A,P\n2?,A,Q\n,D,R\n")
    assert (done.plans, list(done.skipped)) == ({"1-A": "P"}, [3, 4])


def test_a_determinant_column_may_hold_levels_with_or_without_numbers(officer):
    done = officer.imports('Protocol,Determinant,Response\n1,"C, D",P\n2,A-1,Q\n,D2,R\n')
    assert done.plans == {"1-C": "P", "1-D": "P", "2-A-1": "Q", "2-D-2": "R"}


def test_a_suffix_in_the_number_column_is_not_a_level(officer):
    done = officer.imports("Card,Level,Determinant,Response\n36,D,1a,P\n36,D,1b,Q\n")
    assert done.plans == {"36-D-1A": "P", "36-D-1B": "Q"}


def test_a_code_must_be_on_the_card_beside_it(officer):
    done = officer.imports("Card,Code,Response\n17,17-A-1,P\n17,18-A-2,Q\n")
    assert done.skipped == {3: "its code, 18-A-2, is not on its card, 17"}


@pytest.mark.parametrize("header", ["Level", "Code"])
def test_a_plan_by_level_covers_every_card(officer, header):
    done = officer.imports(f"{header},Response\nEcho,P\nDelta,P\nAlpha,Q\n")
    assert [done.look(code)["plan"] for code in ("9E1", "31D2", "5A1", "5B1")] == [*"PPQ", None]


def test_merged_cells_belong_to_each_of_their_rows(officer):
    rows = [
        ["Card", "Level", "Response", "First responder", "Ambulance"],
        ["1", "C", "ALS", "lights and siren", ""],
        ["", "D", "", "", ""],
        ["", "A", "", "", ""],
    ]
    done = officer.imports(workbooks.xlsx(rows, merges=["A2:A4", "C2:C3", "D2:E3"]))
    assert done.plans == {"1-C": "ALS", "1-D": "ALS", "1-A": None}
    assert done.units("1D1") == {"first_responder": "yes", "ambulance": "yes"}
    assert done.skipped == {4: "it gives no response for 1-A"}


def test_merged_cells_in_ods(officer):
    merged = workbooks.ods_cell("ALS", 'table:number-rows-spanned="2"')
    rows = [["Code", "Plan"], ["1-C", merged], ["1-D", "<table:covered-table-cell/>"], ["1-A"]]
    assert officer.imports(workbooks.ods(rows)).plans == {"1-C": "ALS", "1-D": "ALS", "1-A": None}
