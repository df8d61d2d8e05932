"""The installed command, a real X server and real key presses."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.display import xvfb

pytestmark = pytest.mark.skipif(
    not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool"
)
COMMAND = [sys.executable, "-m", "console"]


@pytest.fixture
def env():
    with xvfb(1280, 720) as display:
        yield os.environ | display


@pytest.fixture
def start(env):
    started = []

    def launch(*args):
        started.append(subprocess.Popen([*COMMAND, *args], env=env))
        return started[-1]

    yield launch
    for process in started:
        process.kill()
        process.wait()


def run(env, *command):
    return subprocess.run(command, env=env, capture_output=True, text=True, timeout=60, check=False)


def titled(env, title):
    return run(env, "xdotool", "search", "--sync", "--onlyvisible", "--name", title).stdout.split()


def test_a_mode_survives_a_kill_and_a_desk_has_one_window(env, start):
    first = start("open", "--policy", "contra-costa", "--set", "accredited=yes")
    (window,) = titled(env, "^Dispatch Console - Standard")
    run(env, "xdotool", "windowfocus", "--sync", window, "key", "F7", "A", "B", "Return")
    assert titled(env, "Level 2") == [window]

    assert run(env, *COMMAND, "open", "17b1").returncode == 0
    assert titled(env, "^Dispatch Console") == [window]

    first.kill()
    first.wait()
    answer = json.loads(run(env, *COMMAND, "lookup", "17b1", "--json").stdout)
    assert (answer["mode"], answer["policy"]) == ("2", "contra-costa")
    start()
    assert titled(env, "^Dispatch Console - Level 2")


def test_a_half_typed_call_survives_a_kill(env, start, home, qtbot):
    first, draft = start("open", "--policy", "generic"), home / "draft.json"
    (window,) = titled(env, "^Dispatch Console")
    run(env, "xdotool", "windowfocus", "--sync", window, "key", "F4", "type", "12 Oak St")
    qtbot.waitUntil(lambda: draft.exists() and "12 Oak St" in draft.read_text(), timeout=30_000)
    first.kill()
    first.wait()
    start()
    (window,) = titled(env, "^Dispatch Console")
    run(env, "xdotool", "windowfocus", "--sync", window, "key", "Return")
    qtbot.waitUntil(lambda: not draft.exists(), timeout=30_000)
    (call,) = json.loads(run(env, *COMMAND, "export", "calls", "--format", "json").stdout)
    assert call["location"] == "12 Oak St"


# A console in its own process, which prints the text of its box after each change of the clipboard.
FOLLOWER = """
from console.desk.desk import Desk
from console.desk.home import find_home
from console.ui.app import start_qt
from console.ui.window import MainWindow

app, desk = start_qt(), Desk(find_home())
desk.configure(policy="generic", follow_clipboard=True)
window = MainWindow(desk)
window.compact.enter()
window.show()
app.clipboard().dataChanged.connect(lambda: print(window.lookup.entry.text, flush=True))
app.clipboard().setText("9E1")
app.exec()
"""
CAD = """
from PySide6.QtWidgets import QApplication, QLineEdit

app, box = QApplication([]), QLineEdit(windowTitle="CAD")
box.show()
app.exec()
"""


def test_a_code_copied_in_another_program_is_answered_and_the_focus_stays_there(env):
    def python(script):
        return subprocess.Popen(
            [sys.executable, "-c", script], env=env, stdout=subprocess.PIPE, text=True
        )

    with python(FOLLOWER) as console, python(CAD) as cad:
        try:
            (window,) = titled(env, "^CAD$")
            assert titled(env, "^Dispatch Console")
            assert console.stdout.readline() == "\n"  # its own copy
            run(env, "xdotool", "windowfocus", "--sync", window)
            for copied, shown in (("06D02", "6-D-2"), ("12B", "6-D-2"), ("17b1", "17-B-1")):
                run(env, "xdotool", "type", copied)
                run(env, "xdotool", "key", "ctrl+a", "ctrl+c")
                assert console.stdout.readline().strip() == shown
            assert run(env, "xdotool", "getwindowfocus").stdout.split() == [window]
        finally:
            console.kill()
            cad.kill()


def test_the_compact_view_is_the_same_window_and_keeps_the_keyboard(env, start):
    start("open", "--policy", "generic")
    (window,) = titled(env, "^Dispatch Console - Standard")
    run(env, "xdotool", "windowfocus", "--sync", window, "key", "ctrl+m", "F7", "A", "Return")
    assert titled(env, "Level 2") == [window]
    assert "420x400" in run(env, "xdotool", "getwindowgeometry", window).stdout
    run(env, "xdotool", "key", "ctrl+m", "F6", "A", "Return")
    assert titled(env, "Level 1") == [window]
    assert "1280x720" in run(env, "xdotool", "getwindowgeometry", window).stdout


def test_a_display_that_does_not_answer_is_explained(env):
    result = run(env | {"QT_QPA_PLATFORM": "none-such"}, *COMMAND)
    assert result.returncode == 2
    assert "dispatch-console lookup" in result.stderr
