"""The crisis levels over a county's policy."""

from dataclasses import replace

import pytest

from console.core import briefing, wording
from console.core.lookup import Lookup
from console.core.modes import CRISIS_LEVELS
from console.policy.cards import load_deck
from console.policy.load import load_bundle
from tests.books import MANIFEST, book, look, marks, note_text, write_bundle

pytestmark = pytest.mark.quick

SMALL_PLAN = MANIFEST.replace("format = 1", 'format = 1\nkind = "crisis"') + (
    """
[levels]
1 = { name = "One", summary = "one", cards = [6], all_cards_when = { night = "yes" } }
2 = { name = "Two", summary = "two", cards = [6, 17] }
3 = { name = "Three", summary = "three" }
"""
)
SMALL_RULES = "mode,codes,response,source\n1,*-D,cold,r\n2,17-D-2,cold,r\n3,*-D,unassigned,r\n"


@pytest.fixture
def small(tmp_path):
    plan = load_bundle(write_bundle(tmp_path, SMALL_RULES, SMALL_PLAN), load_deck())
    return replace(book("san-joaquin"), crisis=plan)


def changes(lookup):
    return [(change.kind, change.text) for change in briefing.changes(lookup)]


def test_level_1_leaves_other_cards_alone_and_says_so():
    lookup = look("icema", "17B1", "1")
    assert lookup.answer.response == lookup.in_mode("standard").response
    assert "Level 1 leaves this card alone" in note_text(lookup)
    assert changes(lookup) == []


def test_a_center_may_widen_level_1():
    lookup = look("icema", "17A1", "1", level1_scope="all_cards")
    assert lookup.answer.response.refer == "alternate_care"
    assert "every medical card" in note_text(lookup)


def test_a_level_answers_what_the_county_does_not_cover():
    lookup = look("contra-costa", "45C1", "2")
    assert marks(lookup) == "ambulance/als_or_bls/not_stated/required"
    assert changes(lookup) == [
        ("added", "ALS or BLS ambulance added"),
        ("changed", "Standard has no assignment for this code"),
    ]


def test_an_answer_for_every_number_does_not_claim_to_rest_on_a_list():
    assert look("icema", "26A", "2").answer.rests_on == ()
    # Here an unlisted number would get alternate care, not the county's hand-off.
    assert "listed determinants only: 1." in note_text(look("icema", "22A", "2"))


@pytest.mark.parametrize("mode", CRISIS_LEVELS)
def test_only_a_confirmed_arrest_takes_the_echo_row(mode):
    def echo(card, **facts):
        return look("generic", f"{card}E1", mode, level1_scope="all_cards", **facts)

    asked = [card for card in range(1, 50) if echo(card).answer.status == "ask"]
    assert asked == [2, 6, 11, 15, 31]
    assert marks(echo(9)) == marks(echo(6, arrest="yes"))
    for living in (echo(6, arrest="no"), echo(7, arrest="yes")):
        assert marks(living) == marks(look("generic", "6D1", mode))
        assert "takes the Delta row" in note_text(living)


def test_a_call_that_the_county_hands_off_stays_so():
    lookup = look("san-joaquin", "9B1G", "2")
    assert lookup.answer.response.refer == "law_enforcement_request"
    assert "already hands this call off" in note_text(lookup)


def test_the_cell_replaces_the_kaiser_exception_and_keeps_its_lights():
    lookup = look("san-joaquin", "1B1", "2", kaiser="yes")
    assert marks(lookup) == "first_responder/-/yes/required"
    assert wording.source_line(lookup.answer) == (
        "Alternative Dispatch Protocols, Bravo, Level 2; "
        "lights and siren from San Joaquin policy 3202, III.A, Bravo"
    )


def test_a_backup_units_slow_mode_never_passes_to_the_only_responder():
    assert marks(look("monterey", "1B1", "2", area="urban")) == (
        "first_responder/-/not_stated/required"
    )


@pytest.mark.parametrize(
    ("code", "mode", "line"),
    [
        ("6D1", "1", "If no ALS ambulance is available: BLS ambulance"),
        ("6C1", "3", "If no first responder is available: stand-in responder (lights not stated)"),
        ("9E1", "3", "If no AED unit is available: no response"),
        ("1B1", "3", "If that is not available: self-transport to an alternate care site"),
    ],
)
def test_each_fallback_is_shown(code, mode, line):
    response = look("san-joaquin", code, mode, trauma="no").answer.response
    assert wording.fallback_lines(response) == [line]


def test_trauma_is_never_inferred_from_the_card():
    asked = {look("generic", f"{card}B1", "3").answer.question.fact.name for card in range(1, 50)}
    assert asked == {"trauma"}


def test_the_outbreak_card_is_offered_only_in_a_crisis():
    offered = [mode for mode in ("standard", *CRISIS_LEVELS) if 36 in book("icema").cards(mode)]
    assert offered == ["1", "2", "3"]
    assert look("icema", "36C2").answer.status == "not_covered"


def test_the_screening_reminder_needs_a_crisis_and_the_centers_choice():
    def reminded(mode, **facts):
        lookups = [look("generic", f"{card}C1", mode, **facts) for card in range(1, 50)]
        return [each.code.card for each in lookups if "Card 36" in note_text(each)]

    assert reminded("2", card36="yes") == [6, 10, 18, 26]
    assert reminded("2") == reminded("standard", card36="yes") == []


def test_the_mode_wins_over_a_triage_suffix_and_warns():
    lookup = look("icema", "36C2B", "3")
    assert marks(lookup) == marks(look("icema", "36C2", "3"))
    assert note_text(lookup).startswith("Suffix B means triage for Level 2, but Level 3 is in")
    assert "Suffix" not in note_text(look("icema", "36C2B", "2"))


def test_changes_tell_what_is_lost_and_what_is_added():
    assert changes(look("san-joaquin", "9E1", "2")) == [
        ("added", "AED unit added"),
        ("changed", "Standard sends first responder"),
        ("lost", "ALS ambulance no longer sent"),
    ]
    assert changes(look("generic", "1A1", "2")) == [
        ("lost", "BLS ambulance no longer sent"),
        ("added", "Referral added"),
    ]
    assert changes(look("generic", "1O1", "2")) == []


def test_changes_hold_where_standard_would_still_ask():
    assert changes(look("icema", "16A", "2"))[1] == (
        "lost",
        "ALS ambulance and BLS ambulance no longer sent",
    )


def test_without_a_plan_the_answer_says_that_it_is_the_standard_one():
    lookup = Lookup("6D1", replace(book("icema"), crisis=None), "3", {})
    assert lookup.answer.response == look("icema", "6D1").answer.response
    assert "This is the STANDARD response" in note_text(lookup)
    assert 36 not in lookup.book.cards("3")


def test_a_plans_scope_may_depend_on_a_fact_that_is_asked(small):
    assert Lookup("17D1", small, "1", {}).answer.question.fact.name == "night"
    assert "leaves this card alone" in note_text(Lookup("1D1", small, "2", {"night": "yes"}))


def test_a_plan_may_list_numbers_and_state_its_own_lights(small):
    assert Lookup("17D", small, "2", {}).answer.question.subject == "number"
    assert marks(Lookup("17D2", small, "2", {})) == "ambulance/bls/no/required"


@pytest.mark.parametrize("mode", ["2", "3"])
def test_where_a_plan_assigns_nothing_the_standard_answer_stands_and_says_so(small, mode):
    lookup = Lookup("17D1", small, mode, {})
    assert marks(lookup) == marks(look("san-joaquin", "17D1"))
    assert "the standard answer stands" in note_text(lookup)


@pytest.mark.parametrize(
    ("facts", "cards"),
    [({}, "cards 6, 10, 18, 26 and 36"), ({"level1_scope": "all_cards"}, "every card")],
)
def test_the_banner_names_the_cards_that_a_level_covers(facts, cards):
    line = briefing.mode_line("1", book("icema"), facts)
    assert line == f"CRISIS LEVEL 1  ·  Outbreak  ·  reduced responses on {cards}"


def test_the_banner_names_no_cards_where_there_is_no_list():
    assert briefing.mode_line("standard", book("icema"), {}) == "Standard operation"
    assert briefing.mode_line("2", None, {}) == "CRISIS LEVEL 2"
    assert "card" not in briefing.mode_line("2", book("icema"), {})
