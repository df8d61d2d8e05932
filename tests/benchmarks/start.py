"""From launching a process to a painted answer, beside a bare PySide6 window's start.

It times a cold start, and handing a code to a window that is already running.
"""

import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from console.desk.desk import Desk
from console.desk.home import Home
from tests.benchmarks.measure import report, screen

ROUNDS = 15

# After painting, a window prints its peak memory. getrusage() would count its parent's too.
_PAINTED = """
def painted():
    with open("/proc/self/status") as status:
        print(status.read().partition("VmHWM:")[2].split()[0], flush=True)
"""
BARE = f"""{_PAINTED}
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLabel
class Bare(QLabel):
    def paintEvent(self, event):
        super().paintEvent(event)
        QTimer.singleShot(0, painted)
app = QApplication([])
window = Bare("17-B-1")
window.resize(1920, 1080)
window.show()
app.exec()
"""
# It prints once for each code, when the answer to that code has been painted.
# `open` loads Qt only after the desk, and so must this script: once Qt is loaded, it reads the
# source of every module that is imported.
CONSOLE = f"""{_PAINTED}
from console.cli import open_window
from console.cli.main import main
open_desk, last_code = open_window.desk_and_facts, None
def open_desk_and_watch_paints(args):
    opened = open_desk(args)
    from PySide6.QtCore import QTimer
    from console.ui.kit.page_view import PageView
    paint = PageView.paintEvent
    def painting(view, event):
        global last_code
        paint(view, event)
        code = next((code for code in ("17-B-1", "6-D-2") if code in view.text()), last_code)
        if code != last_code:
            last_code = code
            QTimer.singleShot(0, painted)
    PageView.paintEvent = painting
    return opened
open_window.desk_and_facts = open_desk_and_watch_paints
main(["open", "17b1"])
"""
# The installed `dispatch-console` script does just this.
HOTKEY = "import sys; from console.cli.main import main; sys.exit(main())"


@contextmanager
def running(script, env):
    # An installed program has its bytecode. The first round, which is not counted, writes it.
    env = {name: value for name, value in env.items() if name != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, "-c", script]
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE) as window:
        try:
            yield window
        finally:
            window.kill()


def wait_for_paint(window, started):
    """Return the milliseconds from `started` to the window's next paint, and its peak MiB."""
    kibibytes = int(window.stdout.readline())
    return (time.perf_counter() - started) * 1000, kibibytes / 1024


def start(script, env):
    started = time.perf_counter()
    with running(script, env) as window:
        return wait_for_paint(window, started)


def hand_over(code, window, env):
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", HOTKEY, "open", code], env=env) as hotkey:
        milliseconds, _ = wait_for_paint(window, started)
    assert hotkey.returncode == 0
    return milliseconds


def compare(first, second):
    """Return the median time and memory of two starts, which take turns."""
    rounds = [(*start(*first), *start(*second)) for _ in range(ROUNDS + 1)]
    return [median(column) for column in zip(*rounds[1:], strict=True)]


def new_desk(folder, env):
    Desk(Home(folder)).configure(policy="icema", name="A")
    return env | {"DISPATCH_CONSOLE_HOME": str(folder)}


def judge(what, ours, bare, unit, most):
    return report(
        what,
        f"{ours:.0f} {unit}",
        f"bare window {bare:.0f} {unit}: {ours / bare:.2f} times as much",
        f"within {most} times" if most > 1 else "no more than that",
        ours / bare <= most,
    )


def run():
    with screen() as env, tempfile.TemporaryDirectory() as folder:
        env.pop("PYTHONDONTWRITEBYTECODE", None)
        cold, warm = (new_desk(Path(folder, name), env) for name in ("cold", "warm"))
        with running(CONSOLE, warm) as window:
            wait_for_paint(window, 0)
            # The three take turns, so that any other load on the machine falls on all of them.
            rounds = [
                (
                    hand_over("17b1" if number % 2 else "6d2", window, warm),
                    *start(CONSOLE, cold),
                    *start(BARE, env),
                )
                for number in range(ROUNDS + 1)
            ]
    handed, ours, our_memory, bare, bare_memory = map(median, zip(*rounds[1:], strict=True))
    return [
        judge("start to a painted answer", ours, bare, "ms", 3),
        judge("peak memory by then", our_memory, bare_memory, "MiB", 2),
        judge("a code handed to the running window, until painted", handed, bare, "ms", 1),
    ]
