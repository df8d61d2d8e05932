import json
from itertools import product

import pytest

from console.core.codes import LEVELS, Code
from console.core.modes import MODES
from console.core.resolve import resolve
from console.policy.compare import differences
from tests.books import HEADER, MANIFEST, POLICIES, RULES, book

pytestmark = pytest.mark.quick


def test_check_names_a_conflict_by_its_lines(terminal):
    errors = terminal.refused("check", terminal.bundle(rules=RULES + "17-A-3,,hot,,row 4\n"))
    assert "rules.csv, line 5: conflicts with line 4 over 17-A-3" in errors


def test_check_names_idle_rules_gaps_and_passed_dates(terminal):
    rules = HEADER + (
        "*-D,,hot,,a\n1..49-D,,fire,,c\n"
        "17-A-1,,cold,,d\n17-A-2,,unassigned,,e\n*-B,night=no,cold,,f\n"
    )
    manifest = MANIFEST.replace('version = "1"', 'version = "1"\nreview = 2020-01-01')
    output = terminal.do("check", terminal.bundle(rules=rules, manifest=manifest))
    for line in (
        "Warning: The review date of Lakeside plan, 2020-01-01, has passed.",
        "Warning: Line 2 (*-D) never applies: line 3 does.",
        "Gap: No response for 17-A-2.",
        "Gap: Only the listed Alpha numbers are covered on card 17.",
        "Gap: No rule for Bravo on cards 1–49 (Night).",
    ):
        assert line in output.splitlines()
    assert output.count("never applies") == 1


@pytest.mark.parametrize("name", [*POLICIES, "crisis"])
def test_no_shipped_rule_is_idle(terminal, name):
    output = terminal.do("check", name)
    assert f"{name}: OK" in output
    assert "never applies" not in output


def test_diff_words_each_change_by_its_effect(terminal):
    old = terminal.bundle("old", HEADER + "17-B,,hot,,a\n6-A,,cold,,b\n9-B,,cold,,c\n")
    alone = '\n[responses.alone]\nunits = [{ role = "ambulance", care = "als", lights = "yes" }]\n'
    rules = "17-B,,hot,,a\n17-B-1,,alone,,z\n9-B,night=no,cold,,c\n9-B,night=yes,alone,,c\n"
    new = terminal.bundle("new", HEADER + rules + "5-A,,fire,,d\n", MANIFEST + alone)
    assert terminal.do("diff", old, new, "--modes", "standard", "standard").splitlines()[3:] == [
        "5-A: newly covered: refer to fire  [Standard]",
        "6-A: no longer covered (was: BLS ambulance, no lights and siren)  [Standard]",
        "9-B: ALS ambulance in place of BLS ambulance; "
        "ALS ambulance: lights and siren (was no lights and siren)  [Standard; Night]",
        "17-B-1: first responder no longer sent  [Standard]",
        "The answer changes for 4 codes.",
    ]
    assert "17-B-1: first responder: lights not stated (was lights and siren)  [Level 2]" in (
        terminal.do("diff", old, new)
    )


def test_rules_written_another_way_are_no_change(terminal):
    same = HEADER + "17-A-3,,fire,,x\n1..49-A,,cold,,y\n*-D,night=yes,hot,,z\n*-D,night=no,hot,,z\n"
    assert "No answer changes." in terminal.do(
        "diff", terminal.bundle(), terminal.bundle("same", same)
    )


def test_diff_shows_what_declaring_a_level_changes(terminal):
    output = terminal.do("diff", "generic", "generic", "--modes", "standard", "1", "--json")
    cards = {each["label"].split("-")[0] for each in json.loads(output)["changes"]}
    assert cards == {"6", "10", "18", "26", "36"}


def test_a_policy_is_not_compared_with_a_crisis_plan(terminal):
    assert "Compare a policy with a policy" in terminal.refused("diff", "icema", "crisis")


def test_diff_misses_nothing_that_trying_every_code_finds():
    old, new = book("contra-costa"), book("san-joaquin")
    facts = {"accredited": "yes", "kaiser": "no", "trauma": "no", "arrest": "yes"}
    facts = old.settled(facts) | facts
    found = {
        (x.code.card, x.code.level, x.mode, x.old.gist, x.new.gist)
        for x in differences(old, new, facts)
    }
    tried = set()
    for card, level, number, mode in product(range(1, 38), LEVELS, range(1, 10), MODES):
        before, after = (resolve(Code(card, level, number), x, mode, facts) for x in (old, new))
        if before.gist != after.gist and "ask" not in (before.status, after.status):
            tried.add((card, level, mode, before.gist, after.gist))
    assert len(tried) > 100
    assert tried <= found
