import shutil

import pytest

from console.core.resolve import resolve
from console.desk.desk import Desk
from console.desk.home import Home
from console.policy.cases import CaseFinder
from console.shipped import POLICIES
from tests.books import book
from tests.policy.terminal import COLD, HOT, SECOND

BLS = ("--send", "ambulance/bls/no", "--by", "Fire chief")
MONTEREY = ("--policy", "monterey")


def test_the_answer_names_the_amendment_until_it_is_withdrawn(terminal):
    before = terminal.look("17d1", *MONTEREY)
    said = terminal.do("amend", "monterey", "17d1", *BLS, "--reason", "Trial")
    assert "17-D-1: first responder no longer sent" in said
    assert terminal.sent("17d1g", *MONTEREY) == COLD
    source = terminal.look("17d1", *MONTEREY)["source"]
    assert source.startswith("Local amendment to Monterey policy 3050, by Fire chief, 20")
    assert terminal.look("17d", *MONTEREY)["status"] == "ask"
    assert "Local" not in terminal.look("17d2", *MONTEREY)["source"]
    terminal.do("amend", "monterey", "--withdraw", 1, "--by", "AB")
    assert terminal.look("17d1", *MONTEREY) == before


@pytest.mark.parametrize(
    ("policy", "codes", "when"),
    [
        ("icema", "17-B", {}),
        ("san-joaquin", "*-B", {}),
        ("contra-costa", "17-B", {"accredited": "yes"}),
        ("monterey", "17-B-1", {"area": "rural"}),
    ],
)
def test_it_wins_wherever_it_reaches_and_changes_nothing_else(terminal, home, policy, codes, when):
    conditions = [f"--when={name}={value}" for name, value in when.items()]
    terminal.do("amend", policy, codes, "--refer", "nurse_line", *conditions, "--by", "AB")
    amended, plain = Desk(Home(home), policy).policy.book, book(policy)
    finder, reached = CaseFinder(plain, amended), 0
    for code, _ in finder.cases():
        for facts in finder.fact_combinations(code, [], {}):
            answer = resolve(code, amended, "standard", facts)
            named = f"{code}-".startswith(f"{codes}-") or codes == f"*-{code.level}"
            if named and when.items() <= facts.items():
                reached += 1
                assert answer.response.refer == "nurse_line", (code, facts)
            else:
                assert answer.gist == resolve(code, plain, "standard", facts).gist, (code, facts)
    assert reached


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (("17q1", *BLS), "17q1"),
        (("17b1", "--by", "AB"), "Choose a unit"),
        (("17b1", "--refer", "fire"), "who authorizes"),
        (("17b1", *BLS, "--when", "area=moon"), "moon"),
        (("17b1", *BLS, "--level", "2"), "mode must be standard"),
        (("17b1", "--send", "ambulance/als/maybe", "--by", "AB"), "lights"),
        (("17a1", "--refer", "fire", "--by", "AB"), "Two amendments disagree over 17-A-1"),
        (("--withdraw", 2, "--by", "AB"), "no amendment 2"),
    ],
)
def test_a_wrong_amendment_is_refused_and_the_others_stay(terminal, given, cause):
    terminal.do("amend", "monterey", "17a1", *BLS)
    listed = terminal.do("amend", "monterey")
    assert cause.lower() in terminal.refused("amend", "monterey", *given).lower()
    assert terminal.do("amend", "monterey") == listed


def test_amendments_outlast_the_next_version_and_are_not_called_approved(terminal):
    terminal.trust()
    terminal.do("install", terminal.bundle())
    terminal.do("amend", "lakeside", "17a1", *BLS)
    said = terminal.do("install", terminal.sign(terminal.bundle("second", **SECOND)))
    assert "amended since, without approval (1 local amendment)" in said
    assert (terminal.sent("17a1"), terminal.sent("17a2")) == (COLD, HOT)


def test_signed_amendments_travel_in_the_policy_file(terminal, monkeypatch):
    terminal.do("amend", "monterey", "17d1", *BLS)
    file = terminal.sign("monterey")
    monkeypatch.setenv("DISPATCH_CONSOLE_HOME", str(terminal.folder / "another desk"))
    terminal.trust()
    assert "approved by Director" in terminal.do("install", file)
    assert terminal.sent("17d1") == COLD


def test_damaged_amendments_cost_only_themselves_and_say_so(terminal, home):
    terminal.do("amend", "monterey", "17d1", *BLS)
    (home / "amendments" / "monterey.json").write_text("{")
    assert terminal.sent("17d1", *MONTEREY) == HOT
    assert "are NOT in force" in terminal.run("lookup", "17d1", *MONTEREY).errors
    terminal.do("amend", "monterey", "17d2", *BLS)
    assert terminal.sent("17d2", *MONTEREY) == COLD
    assert len(list((home / "amendments").glob("*.damaged-*"))) == 1


def test_the_crisis_plan_is_amended_a_level_at_a_time(terminal):
    terminal.do("amend", "crisis", "*-A", "--level", 2, *BLS)
    assert terminal.sent("17a1", *MONTEREY, "--mode", 2) == COLD
    assert "Local amendment" in terminal.look("17a1", *MONTEREY, "--mode", 2)["source"]
    assert terminal.look("17a1", *MONTEREY, "--mode", 3)["refer"] == "alternate_care"


def test_a_center_installs_its_own_crisis_plan(terminal):
    terminal.do("install", terminal.bundle())
    ours = shutil.copytree(POLICIES / "crisis", terminal.folder / "ours")
    with (ours / "rules.csv").open(encoding="utf-8") as stream:
        header = stream.readline().strip().split(",")
    row = {"codes": "17-A", "mode": "3", "response": "ours", "source": "our row"}
    for name, text in (
        ("rules.csv", ",".join(row.get(column, "") for column in header) + "\n"),
        ("policy.toml", '\n[responses.ours]\nrefer = "fire"\n'),
    ):
        with (ours / name).open("a", encoding="utf-8") as stream:
            stream.write(text)
    assert "17-A-1" not in terminal.do("diff", "crisis", ours, "--modes", 2, 2)
    assert "now refer to fire  [Level 3]" in terminal.do("diff", "crisis", ours)
    terminal.do("install", ours)
    assert (terminal.look("17a1", "--mode", 3)["refer"], terminal.sent("17a1")) == ("fire", COLD)
    terminal.do("rollback")
    assert terminal.look("17a1", "--mode", 3)["refer"] == "alternate_care"
