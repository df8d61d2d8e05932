import pytest

from tests.importing import workbooks
from tests.importing.officer import MEANS

HEADER = "Code,Plan,First responder,Ambulance\n"


@pytest.mark.parametrize("term", ["Code 2", "Hot", "Yes", "X", "-", "lights, no siren"])
def test_an_unknown_term_leaves_a_gap_that_no_wider_row_fills(officer, term):
    done = officer.imports(f'{HEADER}17-A,P,,Code 1\n17-A-2,P,,"{term}"\n', *MEANS)
    assert done.skipped == {3: f"no meaning is given for “{term}”"}
    assert [done.look(code)["status"] for code in ("17A1", "17A2")] == ["dispatch", "not_covered"]
    assert f'--means "{term}=lights"' in done.output


def test_terms_ignore_case_and_spaces_and_are_shown_as_written(officer):
    done = officer.imports(f'{HEADER}1-D,P,CODE3,"BLS, code  1"\n', *MEANS)
    units = [(unit["role"], unit["care"], unit["lights"]) for unit in done.look("1D1")["units"]]
    assert units == [("first_responder", None, "yes"), ("ambulance", "bls", "no")]
    assert "(CODE3)" in officer.run("lookup", "1D1", "--policy", done.folder)[1]


def test_plain_words_need_no_mapping(officer):
    done = officer.imports(f"{HEADER}1-D,,Lights & Siren,No L/S\n1-A,,Not sent,ALS\n")
    assert done.units("1D1") == {"first_responder": "yes", "ambulance": "no"}
    assert done.units("1A1") == {"ambulance": "not_stated"}


def test_a_plan_alone_is_one_unit_and_a_mapped_plan_is_a_referral(officer):
    means = ("--means", "none=not_sent", "--means", "PD=refer_police")
    done = officer.imports("Code,Plan\n1-D,ALS/1st\n1-A,None\n1-O,PD\n", *means)
    answers = [done.look(code) for code in ("1D1", "1A1", "1O1")]
    assert [(each["status"], each["refer"], each["plan"]) for each in answers] == [
        ("dispatch", None, "ALS/1st"),
        ("refer", "other", "None"),
        ("refer", "police", "PD"),
    ]
    assert [(unit["role"], unit["name"]) for unit in answers[0]["units"]] == [("other", "ALS/1st")]


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ("same,,", "points to another row"),
        ('P,"""",', "points to another row"),
        ("#REF!,,", "a formula in it shows #REF!"),
        ("N/A,,Code 3", "means that nothing is sent, yet it names a unit"),
        ("P" * 121 + ",,", "longer than 120 characters"),
        (",,", "it gives no response"),
    ],
)
def test_a_doubtful_response_is_skipped(officer, cells, reason):
    done = officer.imports(f"{HEADER}1-D,P,,\n1-A-1,{cells}\n", *MEANS)
    assert reason in done.skipped[3]
    assert done.plans == {"1-D": "P", "1-A-1": None}


@pytest.mark.parametrize("cell", ["#N/A", "=B2"])
def test_a_formula_without_a_value_is_not_an_empty_cell(officer, cell):
    rows = [HEADER.strip().split(","), ["1-D", "P"], ["1-A", "P", "Code 1", cell]]
    assert "a formula in it shows #N" in officer.imports(workbooks.xlsx(rows), *MEANS).skipped[3]


def test_rows_that_disagree_both_lose_the_code(officer):
    done = officer.imports("Code,Plan\n5-A,W\n5-A-1-3,P\n5-A-2,Q\n5A3,p\n")
    assert done.plans == {"5-A": "W", "5-A-1": "P", "5-A-2": None, "5-A-3": "P"}
    assert done.skipped == {
        3: "it conflicts with row 4 over 5-A-2; its other codes are imported",
        4: "it conflicts with row 3 over 5-A-2",
    }
    assert done.passed_over == {5: "it repeats row 3"}


def test_a_level_over_its_numbers_is_a_heading(officer):
    done = officer.imports("Code,Plan\n17-B,\n17-B-1,P\n")
    assert (done.plans, done.passed_over) == ({"17-B-1": "P"}, {2: "a heading: 17-B"})


def test_plans_may_be_columns_of_marks(officer):
    done = officer.imports("Determinant,ALS/1st,BLS/1st\n1-A-1,,X\n1-D-1,x,\n1-D-2,,\n")
    assert done.plans == {"1-A-1": "BLS/1st", "1-D-1": "ALS/1st", "1-D-2": None}


def test_resources_are_kept_as_written(officer):
    done = officer.imports('Code,Plan,Units\n1-D,Full,"2 <b>medics</b>, E&T"\n')
    assert done.look("1D1")["notes"][0]["text"] == "Resources: 2 <b>medics</b>, E&T"


@pytest.mark.parametrize(
    "foot",
    ["Legend,\nP,One medic", "P = One medic,", "Key:,\nP: One medic,", "\nP,One medic"],
)
def test_a_legend_is_no_rule(officer, foot):
    done = officer.imports(f"Code,Plan\n1-D,P\n{foot}\n".replace("P", "Med").replace("Medl", "Pl"))
    assert (done.plans, done.skipped) == ({"1-D": "Med"}, {})
    assert done.look("1D1")["notes"][0]["text"] == "Resources: One medic"


@pytest.mark.parametrize(
    "rows", ["Note: call the chief,\nWALKIN,Medic", "Notes,\nWALKIN,Engine", "WALKIN,WalkIn"]
)
def test_a_local_call_type_is_not_taken_for_a_legend(officer, rows):
    assert officer.imports(f"Code,Plan\n1-D,Engine\n{rows}\n").plans["WALKIN"]


def test_long_text_is_shortened_aloud(officer):
    done = officer.imports(f"Code,Description,Plan\n1-D,{'x' * 400},P\n")
    assert "Long text was shortened in row 2." in done.output
    assert len(done.look("1D")["description"]) == 300


def test_a_broken_formula_in_a_legend_is_no_resource(officer):
    assert officer.imports("Code,Plan\n1-D,Med\nLegend,\nMed,#REF!\n").look("1D")["notes"] == []
