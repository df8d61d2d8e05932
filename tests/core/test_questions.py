"""Ask only what changes the answer."""

import pytest

from console.core import wording
from tests.books import HEADER, MANIFEST, look, marks, note_text, write_bundle

TWINS = """
[responses.two]
units = [{ role = "ambulance", care = "als" }, { role = "ambulance", care = "als" }]

[responses.one]
units = [{ role = "ambulance", care = "als" }]

[responses.one_or_none]
units = [{ role = "ambulance", care = "als", if_none = "no response" }]

[responses.crew_hot]
units = [{ role = "first_responder", lights = "yes" }, { role = "ambulance", care = "als" }]
"""


def choices(lookup):
    question = lookup.answer.question
    return {wording.choice_label(question, each): question.key(each) for each in question.choices}


def go_now(lookup):
    return wording.go_now_line(lookup.answer.question).removeprefix("Start now, in every case: ")


def test_determinants_that_agree_answer_at_once_and_are_named():
    lookup = look("icema", "1C")
    assert (lookup.answer.status, lookup.answer.description) == ("dispatch", "")
    assert "listed determinants only: 1–6." in note_text(lookup)


def test_determinants_that_differ_are_asked_and_the_shared_unit_goes_now():
    lookup = look("contra-costa", "17A")
    assert (lookup.answer.status, lookup.answer.units) == ("ask", ())
    assert choices(lookup) == {"17-A-1": 1, "17-A-2": 2, "17-A-3": 3}
    assert go_now(lookup) == "ALS ambulance, no lights and siren."


def test_a_determinants_key_is_its_own_number(tmp_path):
    rules = HEADER + "*-A,,cold,,r\n5-A-0 5-A-3 5-A-12 5-A-3X,,hot,,r\n5-A-3Y,,fire,,r\n"
    assert choices(look(write_bundle(tmp_path, rules), "5A")) == {
        "5-A-0": None,
        "5-A-3": 3,
        "5-A-3Y": None,
        "5-A-12": None,
        "Any other number": None,
    }


def test_listed_numbers_that_agree_with_their_level_rest_on_nothing(tmp_path):
    lookup = look(write_bundle(tmp_path, HEADER + "*-A,,cold,,r\n5-A-1,,cold,,r\n"), "5A")
    assert (lookup.answer.status, lookup.answer.rests_on) == ("dispatch", ())


@pytest.mark.parametrize("code", ["9B", "9B1"])
def test_a_suffix_that_decides_is_asked(code):
    lookup = look("san-joaquin", code)
    assert wording.question_text(lookup.answer.question) == "Which suffix?"
    assert choices(lookup) == {f"9-B-1{s}": key for key, s in enumerate("ABCDEFG", 1)}
    assert go_now(lookup) == ""


def test_a_fact_is_asked_only_where_it_matters():
    assert look("contra-costa", "6D1").answer.status == "dispatch"
    assert choices(look("contra-costa", "20B1")) == {
        "Accredited center": 1,
        "Non-accredited center": 2,
    }


def test_a_value_that_the_policy_does_not_allow_counts_as_unknown():
    assert look("monterey", "1C1", area="suburban", weather="wet").answer.status == "ask"


def test_a_card_alone_asks_for_the_levels_it_has_and_starts_nothing():
    lookup = look("contra-costa", "6")
    assert choices(lookup) == {"Echo": 1, "Delta": 2, "Charlie": 3}
    assert go_now(lookup) == ""


def test_an_optional_unit_does_not_go_now():
    assert go_now(look("monterey", "1C1")) == "ALS ambulance, lights and siren."


def test_lights_that_the_answer_decides_are_not_promised():
    assert go_now(look("contra-costa", "20B1")) == "ALS ambulance."


def test_a_possible_arrest_gets_its_first_responder_before_the_question_is_answered():
    lookup = look("san-joaquin", "6E1", "2")
    assert go_now(lookup) == "first responder if available, lights and siren."
    assert marks(lookup) == ""


@pytest.mark.parametrize(
    ("first", "second", "shared"),
    [
        ("two", "one", "ALS ambulance."),
        ("one_or_none", "one", "ALS ambulance."),
        ("hot", "crew_hot", "first responder, lights and siren; ALS ambulance."),
        ("hot", "unassigned", ""),
    ],
)
def test_what_goes_now_is_true_of_every_choice(tmp_path, first, second, shared):
    rules = HEADER + f"*-D,night=yes,{first},,r\n*-D,night=no,{second},,r\n"
    assert go_now(look(write_bundle(tmp_path, rules, MANIFEST + TWINS), "6D1")) == shared
