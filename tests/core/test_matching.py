"""Which rule answers a code, under any policy."""

import pytest

from console.core import wording
from tests.books import HEADER, MANIFEST, POLICIES, look, marks, note_text, write_bundle

pytestmark = pytest.mark.quick

LADDER = HEADER + "*-A,,cold,,level\n17-A,,hot,,card\n17-A-3,,fire,,number\n17-A-3G,,cold,,suffix\n"
EXEMPTION = """
[[exemptions]]
codes = "*-D *-A"
when = { night = "yes" }
role = "first_responder"
need = "on_request"
source = "section 9"
"""


@pytest.mark.parametrize(
    ("code", "row"),
    [("5A1", "level"), ("17A1", "card"), ("17A3", "number"), ("17A3G", "suffix")],
)
def test_the_most_specific_rule_wins(tmp_path, code, row):
    answer = look(write_bundle(tmp_path, LADDER), code).answer
    assert answer.sources == (f"Lakeside plan, {row}",)


def test_a_rule_whose_condition_fails_leaves_the_wider_one(tmp_path):
    policy = write_bundle(tmp_path, HEADER + "*-A,,cold,,wide\n17-A-3,night=yes,fire,,narrow\n")
    answers = [look(policy, "17A3", night=night).answer.status for night in ("yes", "no", "")]
    assert answers == ["refer", "dispatch", "ask"]


def test_a_suffix_that_the_policy_does_not_distinguish_is_kept_and_changes_nothing():
    plain, suffixed = look("icema", "17B1"), look("icema", "17B1G")
    assert str(suffixed.code) == "17-B-1G"
    assert suffixed.answer.response == plain.answer.response is not None


def test_a_number_with_only_suffixed_rows_covers_no_other_suffix():
    assert look("san-joaquin", "9B1H").answer.status == "not_covered"


def test_a_number_with_its_own_row_is_complete_and_names_the_suffixes_that_differ(tmp_path):
    lookup = look(write_bundle(tmp_path, LADDER), "17A3")
    assert lookup.answer.status == "refer"
    assert note_text(lookup) == "The answer differs with suffix G."


def test_an_override_is_covered_by_a_level_and_not_by_a_list():
    assert look("san-joaquin", "31C0").answer.status == "dispatch"
    assert look("icema", "31C0").answer.status == "not_covered"


def test_a_gap_shows_guidance_and_sends_nothing():
    lookup = look("icema", "17A4")
    assert (lookup.answer.status, lookup.answer.units) == ("not_covered", ())
    assert [choice.value for choice in lookup.determinants] == ["1", "2", "3"]
    assert wording.answer_phrase(lookup.guidance) == "BLS ambulance, lights not stated"


def test_a_covered_code_or_a_bare_card_has_no_guidance():
    assert look("icema", "17A1").guidance is None
    assert look("icema", "45").answer.status == "not_covered"
    assert look("icema", "45").guidance is None


@pytest.mark.parametrize("mode", ["standard", "1", "2", "3"])
@pytest.mark.parametrize(("code", "service"), [("51B1", "fire"), ("136D2", "police")])
def test_another_services_code_is_named_and_gets_no_medical_guidance(code, service, mode):
    lookup = look("generic", code, mode, level1_scope="all_cards")
    assert (lookup.answer.status, lookup.guidance, lookup.determinants) == ("not_covered", None, ())
    assert note_text(lookup) == f"This is a {service} code."


def test_a_description_appears_only_under_the_policy_that_prints_it():
    described = [policy for policy in POLICIES if look(policy, "9E1").answer.description]
    assert described == ["icema"]


def test_an_exemption_changes_one_role_and_cites_itself(tmp_path):
    policy = write_bundle(tmp_path, manifest=MANIFEST + EXEMPTION)
    lookup = look(policy, "6D1", night="yes")
    assert marks(lookup) == "ambulance/als/yes/required first_responder/-/yes/on_request"
    assert wording.source_line(lookup.answer) == "Lakeside plan, row 1, section 9"


def test_an_exemptions_fact_is_asked_only_where_that_role_is_sent(tmp_path):
    policy = write_bundle(tmp_path, manifest=MANIFEST + EXEMPTION)
    assert look(policy, "6D1").answer.question.fact.name == "night"
    assert look(policy, "6A1").answer.status == "dispatch"


def test_a_plan_with_no_units_is_sent_under_its_own_name(tmp_path):
    manifest = MANIFEST + '[responses.truck]\nplan = "Medical + Truck"\n'
    lookup = look(write_bundle(tmp_path, HEADER + "*-D,,truck,,row\n", manifest), "6D1")
    assert marks(lookup) == "other/-/not_stated/required"
    assert wording.answer_phrase(lookup.answer) == "Medical + Truck, lights not stated"
