"""The keys that other programs rely on."""

import json

from hypothesis import given
from hypothesis import strategies as st

from console.core.as_json import lookup_json
from console.core.modes import MODES
from tests.books import HEADER, MANIFEST, POLICIES, look, write_bundle

texts = st.one_of(
    st.from_regex(r"[1-3]?[0-9][EDCBAO]?", fullmatch=True),
    st.from_regex(r"[1-3]?[0-9][EDCBAO][0-4][ABGX]?", fullmatch=True),
    st.text(max_size=12),
)
facts = st.fixed_dictionaries(
    {},
    optional={
        "area": st.sampled_from(["urban", "rural"]),
        **dict.fromkeys(
            ["accredited", "kaiser", "arrest", "trauma", "card36"], st.sampled_from(["yes", "no"])
        ),
    },
)


def test_a_dispatch():
    fixed = {
        "input": "17b01g",
        "code": "17-B-1G",
        "policy": "contra-costa",
        "mode": "standard",
        "status": "dispatch",
        "refer": None,
        "plan": None,
        "units": [{"role": "ambulance", "care": "als", "lights": "no", "need": "required"}],
        "source": "Contra Costa policy 3003, III.A, card 17",
    }
    data = lookup_json(look("contra-costa", "17b01g", accredited="yes"))
    assert {key: data[key] for key in fixed} == fixed


def test_a_fallback_goes_inside_its_unit():
    (responder,) = lookup_json(look("generic", "1C1", "3"))["units"]
    (aed,) = lookup_json(look("generic", "9E1", "3"))["units"]
    assert responder["otherwise"]["name"] == "stand-in responder"
    assert aed["otherwise"] == {"text": "no response"}


def test_a_question_gives_each_choice_with_its_response():
    question = lookup_json(look("monterey", "1C1"))["question"]
    assert (question["fact"], len(question["go_now"])) == ("area", 1)
    assert [(each["value"], each["key"], each["status"]) for each in question["choices"]] == [
        ("urban", 1, "dispatch"),
        ("rural", 2, "dispatch"),
    ]


def test_guidance_has_no_units_that_a_program_could_send():
    guidance = lookup_json(look("icema", "17A4"))["guidance"]
    assert [row["code"] for row in guidance["policy_rows"]] == ["17-A-1", "17-A-2", "17-A-3"]
    assert "units" not in json.dumps(guidance)


def test_a_plan_that_is_not_sent_is_a_referral(tmp_path):
    manifest = MANIFEST + '[responses.none]\nplan = "Nurse desk"\nrefer = "other"\n'
    data = lookup_json(look(write_bundle(tmp_path, HEADER + "*-A,,none,,r\n", manifest), "1A1"))
    assert (data["status"], data["refer"], data["plan"]) == ("refer", "other", "Nurse desk")


@given(st.sampled_from(POLICIES), texts, st.sampled_from(MODES), facts)
def test_every_look_up_keeps_the_promises_of_its_status(policy, text, mode, facts):
    data = json.loads(json.dumps(lookup_json(look(policy, text, mode, **facts))))
    status = data["status"]
    assert bool(data["units"]) == (status == "dispatch")
    assert (data["code"] is None) == (status == "invalid")
    assert bool(data["question"]) == (status == "ask")
    assert data["read_out"].startswith("Crisis level") == (mode != "standard")
    if status in ("dispatch", "refer"):
        assert data["source"]
        assert data["units"] or data["refer"]
    else:
        assert data["refer"] is None
