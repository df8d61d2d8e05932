"""A broken bundle is refused with file, line and cause."""

import pytest

from console.policy.cards import load_deck
from console.policy.files import MEGABYTE
from console.policy.load import LARGEST_RULES, load_bundle
from console.policy.problems import BundleError
from tests.books import HEADER, MANIFEST, RULES, write_bundle

END = MANIFEST.count("\n")
RESPONSE = "[responses.extra]\n"
LEVELS = "".join(f'[levels.{n}]\nname = "n"\nsummary = "s"\n' for n in "123")
CRISIS = MANIFEST.replace('version = "1"\n\n', 'version = "1"\nkind = "crisis"\n')
EXEMPTION = '[[exemptions]]\ncodes = "*-D"\nrole = "aed"\nneed = "optional"\nsource = "s"\n'


def refused(folder):
    with pytest.raises(BundleError) as caught:
        load_bundle(folder, load_deck())
    return caught.value


def only_problem(folder):
    (problem,) = refused(folder).problems
    return problem.file.name, problem.line, problem.cause


@pytest.mark.parametrize(
    ("rules", "line", "cause"),
    [
        (RULES + "90,,hot,,r\n", 5, "'90' is not a code"),
        (RULES + "52-B,,hot,,r\n", 5, "52 is not a medical card"),
        (RULES + ",,hot,,r\n", 5, "no code is given"),
        (RULES + "1-B,,warm,,r\n", 5, "'warm' is not declared"),
        (RULES + "1-B,,,,r\n", 5, "'' is not declared"),
        (RULES + "1-B,,hot,,\n", 5, "source is empty"),
        (RULES + f"1-B,,hot,{'x' * 301},r\n", 5, "longer than 300"),
        (RULES + "1-B,nite=yes,hot,,r\n", 5, "no fact is called 'nite'"),
        (RULES + "1-B,night=maybe,hot,,r\n", 5, "use yes or no"),
        (RULES + "1-B,night,hot,,r\n", 5, "FACT=VALUE"),
        (RULES + "1-B,night=yes night=no,hot,,r\n", 5, "one fact twice"),
        (RULES + "1-B,,hot,Sick, not alert,r\n", 5, "put text with a comma in quotes"),
        (RULES + '1-B,,hot,"open,r\n1-C,,hot,,r\n', 5, "quote is not closed"),
        (RULES + '1-B,,hot,"two\nlines",r\n\n1-C,,warm,,r\n', 8, "'warm'"),
        (RULES + "17-A-1..5,,hot,,r\n", 5, "conflicts with line 4 over 17-A-3"),
        (RULES + "*-D,night=yes,cold,,r\n", 5, "conflicts with line 2 over *-D"),
        (RULES + "*-D *-A,,unassigned,,r\n", 5, "conflicts with line 2"),
        ("*-D,,hot,,r\n" + HEADER + "*-A,,cold,,r\n", 1, "stands above the header"),
        ("source;codes;response\n", 1, "no rules"),
        ("", 1, "no header row"),
        ("codes,response\n", 1, "'source' is missing"),
        ("codes,response,source,wen\n*-D,hot,r,night=no\n", 1, "'wen' is not a known column"),
        ("codes,response,source,codes\n", 1, "appears twice"),
        ("mode,codes,response,source\n2,*-D,hot,r\n", 2, "mode must be standard"),
        (RULES.encode() + b"\x81\x8d\n", 5, "save it as UTF-8"),
        (RULES + "\0\0\0", 5, "binary data"),
        (HEADER + "1..49-A-0..99,,hot,,r\n" * 21, 22, "more than 100,000 codes"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_fault_in_the_rules(tmp_path, rules, line, cause):
    found = only_problem(write_bundle(tmp_path, rules))
    assert found[:2] == ("rules.csv", line)
    assert cause in found[2]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("format = 1", "format = 2", 1, "upgrade the console"),
        ("format = 1", 'format = "1"', 1, "format should be 1"),
        ('id = "lakeside"', 'id = "Lake side"', 2, "lower-case"),
        ('name = "Lakeside plan"', 'name = " "', 3, "name should hold some text"),
        ('name = "Lakeside plan"', "name = Lakeside", 3, "not valid TOML"),
        ('version = "1"', "", 1, "version is missing"),
        ('version = "1"', 'version = "1"\nreveiw = 2026-01-01', 5, "reveiw is not a known key"),
        ('version = "1"', 'version = "1" # \u2028\nreview = "soon"', 5, "review should be"),
        ('scope = "both"', 'scope = "both"\ndefault = "dusk"', 10, "cannot be 'dusk'"),
        ('care = "als", lights = "yes"', 'care = "als", lights = "hot"', 15, "not 'hot'"),
        ('refer = "fire"', 'refer = "fire"\nnotes = ["gone"]', 21, "no note 'gone'"),
        ('refer = "fire"', "", 21, "needs units, a referral or a plan"),
        ('refer = "fire"', "refer = [", 22, "not valid TOML"),
        ("[responses.fire]", "[responses.unassigned]", 21, "reserved"),
        ("format = 1", "format = 1\nx = " + "[" * 5000, 0, "too long or too deep"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_fault_in_the_manifest(tmp_path, old, new, line, cause):
    found = only_problem(write_bundle(tmp_path, manifest=MANIFEST.replace(old, new)))
    assert found[:2] == ("policy.toml", line)
    assert cause in found[2]


@pytest.mark.parametrize(
    ("added", "cause"),
    [
        (RESPONSE + 'units = [{ role = "aed", care = "als" }]', "only an ambulance has care"),
        (RESPONSE + 'units = [{ role = "other" }]', "needs a name"),
        (RESPONSE + 'units = [{ role = "aed" }]\nnot_sent = { aed = "no" }', "both in units"),
        (RESPONSE + 'units = [{ role = "aed" }]\nrefer = "police"', "make them optional"),
        (RESPONSE + 'units = [{ role = "aed" }]\nrefer_otherwise = "wait"', "need refer"),
        (
            RESPONSE + 'units = [{ role = "aed", if_none = "x", otherwise = { role = "aed" } }]',
            "not both",
        ),
        ('[notes.n]\ntext = "t"\nmodes = ["1"]', "need codes"),
        ('[notes.n]\ntext = "t"\ncodes = "17A"', "not a code"),
        (EXEMPTION + 'when = { day = "yes" }', "no fact is called 'day'"),
    ],
)
def test_an_entry_that_contradicts_itself_is_named_by_its_heading(tmp_path, added, cause):
    found = only_problem(write_bundle(tmp_path, manifest=MANIFEST + added))
    assert found[:2] == ("policy.toml", END + 1)
    assert cause in found[2]


@pytest.mark.parametrize(
    ("manifest", "cause"),
    [
        (MANIFEST + LEVELS, "belong in a crisis plan"),
        (CRISIS, "declares levels.1"),
        (CRISIS + LEVELS + "cards = [52]", "52 is not a medical card"),
        (CRISIS + LEVELS + "[outbreak]\ncard = 360\nsuffixes = {}", "360 is not a medical card"),
        (CRISIS + LEVELS + EXEMPTION + "when = {}", "belong in a policy"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_crisis_plan_and_a_policy_keep_to_their_own_parts(tmp_path, manifest, cause):
    assert cause in only_problem(write_bundle(tmp_path, manifest=manifest))[2]


@pytest.mark.parametrize(
    ("name", "limit"), [("policy.toml", MEGABYTE), ("rules.csv", LARGEST_RULES)]
)
def test_a_file_that_is_too_large_or_missing(tmp_path, name, limit):
    file = write_bundle(tmp_path) / name
    file.write_bytes(b"\n" * (limit + 1))
    assert str(refused(tmp_path)) == f"{file}: is larger than the limit of {limit // MEGABYTE} MB"
    file.unlink()
    assert str(refused(tmp_path)) == f"{file}: the file is missing"


def test_many_faults_are_listed_together_and_cut_short(tmp_path):
    lines = str(refused(write_bundle(tmp_path, HEADER + "1-A,,warm,,r\n" * 25))).splitlines()
    assert lines[0].startswith(f"{tmp_path / 'rules.csv'}, line 2: ")
    assert lines[20:] == ["and 5 more"]


def test_rules_that_overlap_and_agree_or_cannot_both_hold_are_sound(tmp_path):
    rules = RULES + "*-D,,hot,,again\n*-C,night=yes,hot,,r\n*-C,night=no,cold,,r\n"
    bundle = load_bundle(write_bundle(tmp_path, rules), load_deck())
    assert len(bundle.tables["standard"].rules) == 6
