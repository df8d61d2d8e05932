import random
from dataclasses import replace

import pytest

from console.core import briefing
from console.core.as_json import lookup_json
from console.core.codes import LOCAL_CARD, Code, read_code
from console.core.lookup import Lookup
from console.core.modes import MODES
from console.core.rules import Table
from console.core.search import ALL_LOCAL_TYPES
from tests.books import HEADER, book, look, marks, note_text, write_bundle
from tests.damage import scrambled

# Call types in the CAD records of Lancaster County, Nebraska, as published under the MIT license at
# github.com/mccright/emerg-call-data-review.
LANCASTER = """
    ACCLE AIRCRASH ALERT3 ALS AMMO ARSON BOMB C13F CARFIRE CODET DUMPFIRE ECHO ELEVATOR FFINJ FIREA
    FIREB FIREC FIREI FTEST GASLEAK GRASFIRE GRASSFIR HAZ2 HAZ2I HAZ3 HAZPKG LIFTASST MED MEDFD
    MEDLE MEDOA MEDSD MUTAID NOEMD ODOR OMEGAD RSALARM SERVCALL SPECDUTY STANDBY STILL SUSPART SWAT
    TEST-F WIRES
"""
RULES = HEADER + (
    "*-E,,hot,,row 1\n[ECHO],,cold,,row 2\n[MED],,unassigned,Medical request,row 3\n"
    "[MEDLE],,hot,Request from police,row 4\n[LIFT ASSIST],night=no,cold,Help up,row 5\n"
    "[LIFT ASSIST],night=yes,fire,Help up,row 6\n[911HANGUP],,fire,,row 7\n"
)


@pytest.fixture
def policy(tmp_path):
    return write_bundle(tmp_path / "lakeside", RULES)


def test_a_real_centers_call_types_are_never_read_or_suggested_as_codes():
    for name in LANCASTER.split():
        lookup = look("generic", name.ljust(10))
        assert (read_code(name), lookup.answer.status, lookup.suggestions) == (None, "invalid", ())


def test_a_local_call_type_takes_its_own_row_and_never_a_levels(policy):
    lookup = look(policy, " echo ")
    assert (str(lookup.code), lookup.card_name) == ("ECHO", "Local call type")
    assert marks(lookup) == "ambulance/bls/no/required"


def test_one_with_no_assignment_gets_no_medical_guidance(policy):
    lookup = look(policy, "med")
    assert (lookup.answer.status, lookup.guidance) == ("not_covered", None)
    assert briefing.read_out(lookup).startswith("Medical request, MED. This policy has no")


def test_one_may_ask_a_fact_and_be_typed_as_one_word(policy):
    assert look(policy, "lift assist").answer.status == "ask"
    assert look(policy, "liftassist", night="yes").answer.status == "refer"


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("me", ["MED", "MEDLE"]),
        ("med", ["MEDLE"]),
        ("police", ["MEDLE"]),
        ("911", ["911HANGUP"]),
        (ALL_LOCAL_TYPES, ["911HANGUP", "ECHO", "LIFT ASSIST", "MED", "MEDLE"]),
        ("9", []),
        ("?", []),
    ],
)
def test_they_are_offered_by_name_and_by_description(policy, text, names):
    assert [str(code) for code in look(policy, text).local_matches] == names


def test_a_crisis_level_leaves_one_alone_and_says_so(policy):
    lookup = look(policy, "medle", "3")
    assert marks(lookup) == marks(look(policy, "medle"))
    assert "Level 3 has no row for this local call type" in note_text(lookup)


def test_a_crisis_plan_may_name_one(policy):
    rulebook = book(policy)
    row = rulebook.crisis.tables["3"].match(Code(1, "A"), {})
    table = Table([row._replace(codes=(Code(LOCAL_CARD, local="MEDLE"),))])
    rulebook = replace(rulebook, crisis=replace(rulebook.crisis, tables={"3": table}))
    assert Lookup("medle", rulebook, "3", {}).answer.response.refer == "alternate_care"


@pytest.mark.parametrize("seed", range(3))
def test_any_text_is_looked_up_and_only_a_code_is_answered(policy, seed):
    chance, statuses = random.Random(seed), set()
    for _ in range(1000):
        found = lookup_json(look(policy, text := scrambled(chance), chance.choice(MODES)))
        statuses.add(found["status"])
        assert (found["code"] is None) == (found["status"] == "invalid"), text
        assert bool(found["units"]) == (found["status"] == "dispatch"), text
    assert statuses == {"dispatch", "refer", "ask", "not_covered", "invalid"}
