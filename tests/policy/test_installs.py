from datetime import date

import pytest

from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.desk.home import Home
from console.desk.policies import installs
from tests.books import MANIFEST, marks
from tests.policy.terminal import COLD, HOT, SECOND
from tests.seat import Clock

pytestmark = pytest.mark.quick


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def desk(home, clock):
    desk = Desk(Home(home), now=clock)
    desk.configure(policy="monterey", facts={"area": "rural"}, name="A")
    return desk


def in_force(desk):
    desk.poll()
    return f"{desk.policy.book.policy.id} {desk.policy.book.policy.version}"


def test_installs_are_journaled_and_roll_back_one_by_one(terminal, desk):
    terminal.do("install", terminal.bundle(), "--by", "AB")
    terminal.do("install", terminal.bundle("second", **SECOND), "--by", "CD")
    assert terminal.sent("17a1") == HOT
    assert "version 2 is rolled back" in terminal.do("rollback", "--by", "EF")
    assert terminal.sent("17a1") == COLD
    newer, older = terminal.do("history").splitlines()[1:]
    assert "CD, desk A  rolled back by EF" in newer
    assert "AB, desk A  in force" in older
    terminal.do("rollback")
    assert (in_force(desk), desk.policy.facts["area"]) == ("monterey 1", "rural")
    assert "no install to roll back" in terminal.refused("rollback")
    subjects = desk.journal.subjects_between("policy:", "policy;")
    assert sorted(each.split(":")[1] for each in subjects) == ["install"] * 2 + ["rollback"] * 2
    assert terminal.run("journal", "verify").status == 0


def test_the_only_policy_is_not_rolled_back(terminal):
    terminal.do("install", terminal.bundle())
    assert "had no policy before it" in terminal.refused("rollback")
    assert terminal.sent("17a1") == COLD


def test_installing_twice_is_installing_once(terminal):
    terminal.do("install", terminal.bundle())
    assert "installed already" in terminal.do("install", terminal.bundle())
    assert len(terminal.do("history").splitlines()) == 2


def test_an_install_is_a_copy_that_outlasts_the_stick(terminal):
    terminal.do("pack", terminal.bundle(), "--to", file := terminal.folder / "a.dcpolicy")
    terminal.do("install", file)
    file.unlink()
    terminal.bundle(**SECOND)
    assert terminal.sent("17a1") == COLD


@pytest.mark.parametrize(
    ("written", "given"), [("2026-12-23", None), ("2026-01-01", 23), ("2026-12-23", 22)]
)
def test_the_later_effective_date_holds(terminal, desk, clock, written, given):
    dated = MANIFEST.replace('version = "1"', f'version = "1"\neffective = {written}')
    day = given and date(2026, 12, given)
    receipt = installs.install(desk.policy_context, str(terminal.bundle(manifest=dated)), "AB", day)
    assert "takes effect on 2026-12-23" in receipt.words
    clock.advance(days=1, hours=9, minutes=57)
    assert in_force(desk) == "monterey 1"
    clock.advance(minutes=1)
    assert in_force(desk) == "lakeside 1"


def test_an_install_that_waits_can_be_called_off(terminal, desk, clock):
    installs.install(desk.policy_context, str(terminal.bundle()), "AB", date(2027, 1, 1))
    installs.roll_back(desk.policy_context, "AB")
    clock.advance(days=30)
    assert in_force(desk) == "monterey 1"


def test_a_running_desk_changes_policy_only_between_calls(terminal, desk):
    before = marks(desk.look_up("17a1", {}))
    terminal.do("install", terminal.bundle())
    desk.poll(between_calls=False)
    assert marks(desk.look_up("17a1", {})) == before
    assert in_force(desk) == "lakeside 1"
    assert desk.problems.notices[0].startswith("Now in force: Lakeside plan, version 1")


def test_a_later_choice_of_policy_stands(terminal, desk, home, clock):
    terminal.do("install", terminal.bundle())
    desk.configure(policy="icema")
    assert in_force(desk) == in_force(Desk(Home(home), now=clock)) == "icema 1"


def test_an_install_cut_short_after_its_journal_entry_is_finished(
    terminal, desk, home, clock, monkeypatch
):
    def power_cut(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patched, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        patched.setattr(installs, "add_to_history", power_cut)
        installs.install(desk.policy_context, str(terminal.bundle()), "AB")
    restarted = Desk(Home(home), now=clock)
    assert restarted.policy.book.policy.id == "monterey"
    assert in_force(restarted) == "lakeside 1"


def test_an_install_that_cannot_be_written_changes_nothing(terminal, desk, home):
    (home / "installed").mkdir()
    (home / "installed" / "lakeside").write_text("in the way")
    with pytest.raises(ConsoleError, match="cannot be written"):
        installs.install(desk.policy_context, str(terminal.bundle()), "AB")
    assert in_force(desk) == "monterey 1"
    assert not desk.journal.subjects_between("policy:", "policy;")


def test_a_damaged_list_of_installs_is_made_anew_from_the_journal(terminal, desk, home, clock):
    terminal.do("install", terminal.bundle())
    terminal.do("install", terminal.bundle("second", **SECOND))
    terminal.do("rollback")
    (home / "installed" / "ledger.json").write_text("{")
    restarted = Desk(Home(home), now=clock)
    assert (in_force(restarted), restarted.problems.faults) == ("lakeside 1", [])


def test_a_bundle_whose_worked_example_fails_is_neither_signed_nor_installed(terminal):
    example = '\n[[examples]]\ncode = "17-A-1"\nstatus = "refer"\nrefer = "fire"\n'
    folder = terminal.bundle(manifest=MANIFEST + example)
    for command in (["install"], ["check"], ["pack", "--to", terminal.folder / "a.dcpolicy"]):
        assert "17-A-1 should give refer fire, and gives dispatch" in terminal.refused(
            *command, folder
        )
