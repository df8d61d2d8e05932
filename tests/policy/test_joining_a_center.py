"""Joining gives the journal a new origin, and what the desk did before is still its own."""

import pytest

from console.center.joining import join, leave
from console.desk.desk import Desk
from console.desk.home import Home
from tests.center.rig import Center
from tests.policy.terminal import COLD

AMENDMENT = ("amend", "lakeside", "17-A-1", "--by", "AB", "--refer", "fire")


@pytest.fixture
def join_center(tmp_path, home):
    """Join a center whose server is never started."""
    center = Center(tmp_path, names="AB")
    return lambda: join(Desk(Home(home)), center.join_file("A"))


def problems(home):
    desk = Desk(Home(home))
    desk.poll()
    return desk.problems.faults + list(desk.policy_context.news.notices)


def test_the_desks_own_amendment_is_not_reported_as_another_desks(terminal, home, join_center):
    terminal.do("install", terminal.bundle())
    terminal.do(*AMENDMENT)
    join_center()
    assert problems(home) == []
    leave(Home(home))
    assert problems(home) == []
    assert terminal.look("17a1")["refer"] == "fire"


@pytest.mark.parametrize("own_referral", [None, "police"])
def test_an_amendment_that_this_desk_lacks_is_still_reported(
    terminal, home, join_center, own_referral
):
    terminal.do("install", terminal.bundle())
    terminal.do(*AMENDMENT)
    join_center()
    file = home / "amendments" / "lakeside.json"
    if own_referral:
        file.write_text(file.read_text().replace("fire", own_referral))
    else:
        file.unlink()
    (notice,) = problems(home)
    assert "amended Lakeside plan" in notice


def test_the_desks_own_unsigned_install_outlasts_a_damaged_history(terminal, home, join_center):
    terminal.do("install", terminal.bundle())
    join_center()
    (home / "installed" / "ledger.json").write_text("{")
    Desk(Home(home)).poll()
    assert problems(home) == []
    assert terminal.sent("17a1") == COLD
