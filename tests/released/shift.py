"""One scripted shift that uses every desk command and writes every kind of live event."""

import os

from console.desk.home import Home
from console.desk.station import Station
from console.policy.shelf import Shelf
from tests.released.driver import FIXTURES, INPUTS, desk_commands, succeed

APPROVER = FIXTURES / "desk" / "keys" / "test-key-only"
SECOND_APPROVER = FIXTURES / "desk" / "keys" / "second-test-key"
POLICY_FILES = FIXTURES / "policy-files"

# Each group is typed in one minute.
CALLS = (
    (
        "unit add M1 als @ Station 1",
        "unit add B1 bls",
        "unit add E1 first_responder @ Station 1",
        "unit add R1 Rescue",
        "unit add X9 bls",
        "unit change B1 bls @ Station 3",
        "unit remove X9",
        "undo",
        "unit remove X9",
        f"roster {INPUTS / 'roster.csv'}",
        "overdue D 45s",
        "help",
    ),
    ("call 6D1 @ 12 Sample Street", "send M1,E1 1", "enroute M1", "note 1 Côté door, “blue”"),
    ("scene M1", "downgrade E1 crew on scene", "correct 1 callback 555-0100"),
    ("transport M1", "clear E1", "correct 1 location 14 Sample Street"),
    ("hospital M1", "correct 1 received 09:00"),
    ("close 1 transported", "keyed 1 CAD-1", "unkeyed 1", "keyed 1"),
    ("call 29D2 @ Route 9", "set 2 trapped=yes", "send M1,R1 2", "send B1 2", "why 2 two patients"),
    ("call 17B area=county @ 3 Example Road", "recode 3 17B1", "divert M1 3 closer"),
    ("recode 3 17A1 caller is up", "upgrade 3 now bleeding", "out R1 flat tire"),
    ("call smoke smell @ =Depot", "cancel 4 false alarm", "reopen 4 called again", "close 4"),
    ("call @ 7 Example Road", "note 5 wrong call", "undo", "set 5 trapped=no"),
    ("at 09:03 call LIFTASST @ 9 Sample Street", "times 6 M2 sent 09:04 scene 09:05 clear 09:06"),
    ("at 09:08 scene B1", "times 2 B1 enroute 09:07", "close 6"),
    ("call 17A1 @ 20 Sample Street", "call 6D2 @ 22 Sample Street", "call 26O2 @ 24 Sample Street"),
    ("mode 2 by AB review 6h because hospitals are full", "close 7 referred", "send D1 8"),
    ("cancel 9 caller declined", "reopen 9"),
    ("mode standard by AB", "call 10C1 @ 26 Sample Street", "call 9E1 @ 28 Sample Street"),
)


def work_a_shift(home, other_home, clock):
    """Work the shift at desk A, with desk B to disagree with. Returns A's replies, by command."""
    replies = []

    def type_at_a(*lines):
        clock.advance(minutes=1)
        for line, reply in zip(lines, desk_commands(home, *lines), strict=True):
            replies.append({"typed": line.replace(f"{INPUTS}{os.sep}", "inputs/"), **reply})

    _install_policies(home)
    for lines in CALLS:
        type_at_a(*lines)
    _disagree(home, other_home, clock)
    type_at_a("settle 5")
    installs = Shelf(home / "policies").ledger().installs
    kept = next(install.token for install in installs if install.version == "3")
    type_at_a(f"keep {kept[:6]} by AB")
    replies[-1]["typed"] = "keep POLICY by AB"
    _amend_and_roll_back(home)
    type_at_a("mode 1 by CD", "show 2")
    Station(Home(home)).configure(theme="light")
    return replies


def _install_policies(home):
    _name_desk(home, "A")
    succeed(home, "policy", "trust", SECOND_APPROVER.with_suffix(".pub"))
    succeed(home, "policy", "trust", "--remove", "Second test key")
    for name in ("lakeside-1", "crisis-1"):
        succeed(home, "policy", "install", POLICY_FILES / f"{name}.dcpolicy", "--by", "AB")
    succeed(home, "desk", "--name", "A", "--policy", "lakeside", "--set", "area=town")
    succeed(home, "policy", "trust", "--only", "on")
    succeed(home, "policy", "trust", "--only", "off")


def _name_desk(home, name):
    Station(Home(home)).configure(name=name)
    succeed(home, "policy", "trust", APPROVER.with_suffix(".pub"))


def _disagree(home, other_home, clock):
    """Have both desks recode call 5, send M2 and install a policy, unaware of each other."""
    _name_desk(other_home, "B")
    _carry_journal(home, other_home, other_home.with_name("from-a"))
    succeed(other_home, "policy", "history")  # This takes up the installs that the backup brought.
    clock.advance(minutes=1)
    desk_commands(home, "recode 5 17A1", "send M2 10")
    desk_commands(other_home, "recode A-5 17A2", "send M2 A-11")
    succeed(home, "policy", "install", POLICY_FILES / "lakeside-2.dcpolicy", "--by", "AB")
    clock.advance(minutes=1)
    later = ("--effective", "2026-02-01", "--by", "CD")
    succeed(other_home, "policy", "install", POLICY_FILES / "lakeside-3.dcpolicy", *later)
    clock.advance(minutes=1)
    desk_commands(other_home, "note A-2 from the other desk")
    _carry_journal(other_home, home, other_home.with_name("from-b"))
    conflicts = desk_commands(home, "status")[0]["conflicts"]
    assert len(conflicts) == 3, conflicts


def _carry_journal(source, target, backup):
    succeed(source, "journal", "backup", backup)
    succeed(target, "journal", "restore", backup)


def _amend_and_roll_back(home):
    def policy(*args):
        succeed(home, "policy", *args, "--by", "AB")

    unsigned = POLICY_FILES / "lakeside-4.dcpolicy"
    policy("install", unsigned)
    policy("rollback")
    policy("install", unsigned, "--effective", "2099-01-01")
    policy("amend", "lakeside", "--withdraw", "1")
    terms = ("--when", "area=county", "--plan", "Medic", "--reason", "long drive")
    policy("amend", "lakeside", "17-A-2", "--send", "ambulance/als/no/required", *terms)
    policy("amend", "crisis", "26-A", "--level", "1", "--refer", "nurse_line")
