import subprocess
import sys

import pytest

from console.desk.home import Home
from console.ui.single_instance import SingleInstance

pytestmark = pytest.mark.qt_log_ignore("This plugin does not support raise")


@pytest.fixture
def hand(sit, home, qtbot):
    seat = sit("monterey", area="urban")
    instance = SingleInstance(Home(home))
    assert instance.claim()
    instance.listen(seat.window.take_request)

    def open_(*args):
        process = subprocess.Popen([sys.executable, "-m", "console", "open", *args])
        qtbot.waitUntil(lambda: process.poll() is not None, timeout=30_000)
        assert process.returncode == 0
        return seat

    yield open_
    instance.release()


def test_a_code_from_a_hotkey_replaces_whatever_is_open(hand):
    seat = hand("1c1", "--set", "area=rural")
    assert "Charlie rural" in seat.answer
    seat.press("F7")
    assert "Charlie urban" in hand("1c1").answer
    assert seat.window.overlays.name is None
    assert "6-D-2" in seat.type("6d2").answer


def test_a_policy_from_a_hotkey_is_saved_and_a_call_fact_is_not(hand, sit):
    assert "ONLY ON REQUEST" in hand("6d2", "--policy", "san-joaquin", "--set", "kaiser=yes").answer
    settings = sit().desk.settings
    assert (settings.policy, settings.facts) == ("san-joaquin", {})


@pytest.mark.parametrize("left", [b"", b"\0\0garbage"])
def test_a_lock_left_by_a_power_cut_does_not_bar_the_window(home, left):
    home.mkdir()
    (home / "window.lock").write_bytes(left)
    first = SingleInstance(Home(home))
    assert first.claim()
    assert not SingleInstance(Home(home)).claim()
    first.release()
