"""Which answers an approver is warned of, and which are only listed."""

import pytest

from console.policy.answer_review import answer_warnings, review_answers
from console.policy.cards import load_deck
from console.policy.load import load_bundle
from console.shipped import POLICIES as SHIPPED
from tests.books import MANIFEST, POLICIES, SHELF, write_bundle

RESPONSES = """
[responses.als]
units = [{ role = "ambulance", care = "als", lights = "yes" }]
[responses.als_cold]
units = [{ role = "ambulance", care = "als", lights = "no" }]
[responses.bls]
units = [{ role = "ambulance", care = "bls", lights = "yes" }]
[responses.unstated]
units = [{ role = "ambulance" }]
[responses.engine]
units = [{ role = "first_responder", lights = "yes" }]
[responses.both_cold]
units = [
    { role = "first_responder", lights = "no" },
    { role = "ambulance", care = "bls", lights = "no" },
]
[responses.on_request]
units = [{ role = "ambulance", need = "on_request" }]
[responses.helicopter]
units = [{ role = "other", name = "Air medical" }]
"""


def bundle_of(folder, *rows, added=""):
    """Each row is codes, when, response, plan and resources, or the first few of those."""
    rules = "source,codes,when,response,plan,resources\n" + "".join(f"r,{row}\n" for row in rows)
    return load_bundle(write_bundle(folder, rules, MANIFEST + RESPONSES + added), load_deck())


@pytest.mark.parametrize(
    ("delta", "lower", "lack"),
    [
        ("engine", "cold", "no ambulance"),
        ("bls", "als_cold", "no ALS"),
        ("als_cold", "bls", "no lights and siren for the ambulance"),
        ("als_cold", "engine", "no lights and siren"),
        ("als", "hot", "fewer units"),
        (",BLS only", ",ALS + Engine", "no ALS"),
        (",Medic only", ",Engine and Medic", "fewer units"),
        (",P1,Medic", ",P2,Medic + Truck", "fewer units"),
    ],
)
def test_a_delta_that_sends_less_than_a_bravo_is_a_warning(tmp_path, delta, lower, lack):
    (warning,) = answer_warnings(bundle_of(tmp_path, f"6-D-1,,{delta}", f"6-B-2,,{lower}"))
    assert f"({lack}). 6-D-1. " in warning
    assert "Compare 6-B-2: " in warning


@pytest.mark.parametrize(
    "rows",
    [
        ("6-D,,hot", "6-A,,hot"),
        ("6-D,,als", "6-A,,both_cold"),
        ("6-D,,unstated", "6-A,,als"),
        ("6-D,,helicopter", "6-A,,als"),
        ("6-D,,,Plan 1", "6-A,,,Plan 2"),
        ("6-D,,,Plan 1", "6-A,,hot"),
        ("6-D,,cold", "7-A,,hot"),
        ("6-D-1,,cold", "6-D-2,,hot"),
        ("6-C,,cold", "6-A,,hot"),
        ("6-D,night=yes,cold", "6-D,night=no,hot", "6-A,night=yes,cold", "6-A,night=no,hot"),
    ],
)
def test_what_is_not_less_or_cannot_be_ranked_is_no_warning(tmp_path, rows):
    assert answer_warnings(bundle_of(tmp_path, *rows)) == []


def test_a_plan_that_is_only_named_is_ranked_by_its_units_on_another_row(tmp_path):
    bundle = bundle_of(tmp_path, "6-D,,,Routine", "6-A,,hot", "7-A,,cold,Routine")
    assert "(no ALS). 6-D. " in answer_warnings(bundle)[0]


def test_cards_that_fall_short_alike_share_a_warning_with_its_condition(tmp_path):
    bundle = bundle_of(tmp_path, "1..9-E,night=yes,als", "1..9-E,night=no,hot", "*-D,,hot")
    (warning,) = answer_warnings(bundle)
    assert "When “Night”: Echo on cards 1–9. " in warning


@pytest.mark.parametrize("response", ["fire", "on_request"])
def test_sending_nobody_is_a_warning_for_a_delta_and_listed_for_the_rest(tmp_path, response):
    rows = (f"9-D-1..4 26-A-2..8 [LIFT],,{response}", f"17-B-1,night=yes,{response}")
    (warning,), (notice,) = review_answers(bundle_of(tmp_path, *rows))
    assert warning.startswith("An Echo or Delta sends nobody. 9-D-1–4. ")
    assert notice.text.startswith("26-A-2–8; LIFT. When “Night”: 17-B-1. ")


def test_an_unassigned_code_is_listed(tmp_path):
    review = review_answers(bundle_of(tmp_path, "*-D,,hot", "9-D-1,,unassigned"))
    assert review.warnings == []
    assert review.notices[0].text.startswith("9-D-1. Response: none is assigned")


@pytest.mark.parametrize(("role", "warned"), [("first_responder", False), ("ambulance", True)])
def test_an_exemption_may_excuse_a_first_responder_but_no_ambulance(tmp_path, role, warned):
    exemption = (
        '[[exemptions]]\ncodes = "6-D"\nwhen = { night = "yes" }\n'
        f'role = "{role}"\nneed = "on_request"\nsource = "s"\n'
    )
    review = review_answers(bundle_of(tmp_path, "6-D 6-C,,hot", added=exemption))
    assert bool(review.warnings) == warned
    assert [notice.kind for notice in review.notices] == ([] if warned else ["Exemption"])


@pytest.mark.parametrize("name", [*POLICIES, "crisis"])
def test_no_shipped_bundle_has_a_warning(name):
    assert answer_warnings(SHELF.load(name)) == []


def test_a_crisis_plan_lists_its_rationing_and_is_warned_of_a_slip(tmp_path):
    rules, manifest = ((SHIPPED / "crisis" / x).read_bytes() for x in ("rules.csv", "policy.toml"))
    rules = rules.replace(b"2,9-E,,echo_2", b"2,9-E,,first_responder")
    rules = rules.replace(b"3,*-D,,delta_3", b"3,*-D,,alpha")
    review = review_answers(load_bundle(write_bundle(tmp_path, rules, manifest), load_deck()))
    less, nobody = review.warnings
    assert less.startswith("Level 2: ")
    assert "(no ambulance). 9-E. " in less
    assert nobody.startswith("Level 3: An Echo or Delta sends nobody. Delta on cards 1–34")
    assert [each.text[:7] for each in review.notices if each.kind == "Rationing"] == [
        "Level 1",
        "Level 2",
    ]
