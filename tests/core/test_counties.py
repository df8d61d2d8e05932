"""What each shipped policy shows beside its units. The units are checked in transcription/."""

import re

import pytest

from console.core import wording
from console.core.modes import STANDARD
from tests.books import POLICIES, book, look, marks, note_text

pytestmark = pytest.mark.quick


@pytest.mark.parametrize(
    ("policy", "code", "words"),
    [
        ("contra-costa", "6D1", "minimum"),
        ("contra-costa", "17A4", "17-A-4"),
        ("san-joaquin", "28A1", "Suffixes L and G"),
        ("san-joaquin", "1A1", "only to reach the scene"),
        ("san-joaquin", "33C1", "cards 1 to 32"),
        ("san-joaquin", "5A2", "page break"),
        ("san-joaquin", "26A5", "range"),
        ("monterey", "1B1", "between ALS and BLS"),
        ("monterey", "1D1", "fire department may set"),
        ("monterey", "1E1", "Death appears imminent"),
        ("icema", "11E1", "shifted sideways"),
        ("icema", "28B1", "two rows too high"),
        ("icema", "26O1", "not in use"),
        ("icema", "34B1", "no marks"),
        *(("icema", code, "misprint") for code in ("21D1", "19C3", "4A3", "9D2")),
    ],
)
def test_a_note_is_shown_with_the_answer_it_affects(policy, code, words):
    assert words in note_text(look(policy, code))


def test_a_note_stays_off_other_answers():
    assert "misprint" not in note_text(look("icema", "21D2"))
    assert "17-A-4" not in note_text(look("contra-costa", "17A4", "2"))


def test_a_withheld_role_is_shown_and_is_no_unit():
    lookup = look("contra-costa", "1A1")
    assert marks(lookup) == "ambulance/als/no/required"
    assert wording.withheld_lines(lookup.answer.response) == ["First responder: no response"]


def test_kaiser_can_leave_no_required_unit_and_says_so():
    lookup = look("san-joaquin", "26A9", kaiser="yes")
    assert marks(lookup) == "first_responder/-/no/on_request"
    assert note_text(lookup).startswith("No unit is required")
    assert "No unit is required" not in note_text(look("san-joaquin", "26A9"))


def test_montereys_omega_is_a_choice_of_one_or_the_other():
    answer = look("monterey", "26O1").answer
    assert (answer.status, answer.response.refer) == ("dispatch", "alternate_care")
    assert wording.answer_phrase(answer) == (
        "either refer to alternate care, or BLS ambulance, no lights and siren"
    )


def test_a_row_with_no_marks_keeps_its_description():
    answer = look("icema", "34B1").answer
    assert (answer.status, answer.description) == ("not_covered", "Injuries involved")


def test_no_markup_is_left_in_descriptions():
    rules = book("icema").policy.tables[STANDARD].rules
    assert [rule.description for rule in rules if re.search(r"[\\$\[\]]", rule.description)] == []


@pytest.mark.parametrize("policy", POLICIES)
def test_every_policy_has_operating_rules_with_sources(policy):
    rules = book(policy).policy.operating_rules
    assert rules
    assert all(rule.source for rule in rules)


def test_the_picker_offers_a_policys_own_cards_and_levels():
    assert book("generic").cards(STANDARD) == [*range(1, 34)]
    assert book("icema").cards(STANDARD) == [*range(1, 35)]
    assert book("icema").levels(17, {}) == ["D", "B", "A"]
    assert book("contra-costa").levels(6, {}) == ["E", "D", "C"]
