"""From launching the process to a painted answer, beside a bare PySide6 window."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from console.desk.desk import Desk
from console.desk.home import Home
from tests.benchmarks.measure import report, screen

ROUNDS = 15

# Each prints its peak memory once it has painted, and leaves.
_DONE = """
import os, resource
from PySide6.QtCore import QTimer
def done():
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, flush=True)
    os._exit(0)
"""
BARE = f"""{_DONE}
from PySide6.QtWidgets import QApplication, QLabel
class Bare(QLabel):
    def paintEvent(self, event):
        super().paintEvent(event)
        QTimer.singleShot(0, done)
app = QApplication([])
window = Bare("17-B-1")
window.resize(1920, 1080)
window.show()
app.exec()
"""
CONSOLE = f"""{_DONE}
from console.cli.main import main
from console.ui.kit.page_view import PageView
paint = PageView.paintEvent
def painting(sheet, event):
    paint(sheet, event)
    if "17-B-1" in sheet.text():
        QTimer.singleShot(0, done)
PageView.paintEvent = painting
main(["open", "17b1"])
"""


def launch(script, env):
    """Milliseconds to the first paint, and peak MiB."""
    # An installed program has its bytecode. The first round, which is not counted, writes it.
    env = {name: value for name, value in env.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", script], env=env, stdout=subprocess.PIPE) as child:
        kibibytes = int(child.stdout.readline())
        return (time.perf_counter() - start) * 1000, kibibytes / 1024


def compare(first, second):
    """Median time and memory of two launches, taken in turn so that load falls on both."""
    rounds = [(*launch(*first), *launch(*second)) for _ in range(ROUNDS + 1)][1:]
    return [median(column) for column in zip(*rounds, strict=True)]


def run():
    with screen() as env, tempfile.TemporaryDirectory() as folder:
        Desk(Home(Path(folder))).configure(policy="icema", name="A")
        env["DISPATCH_CONSOLE_HOME"] = folder
        ours, our_memory, bare, bare_memory = compare((CONSOLE, env), (BARE, env))
    return [
        report(
            "start to a painted answer",
            f"{ours:.0f} ms",
            f"bare window {bare:.0f} ms: {ours / bare:.2f} times as long",
            "within 2.5 times",
            ours / bare <= 2.5,
        ),
        report(
            "peak memory by then",
            f"{our_memory:.0f} MiB",
            f"bare window {bare_memory:.0f} MiB: {our_memory / bare_memory:.2f} times as much",
            "within 2 times",
            our_memory / bare_memory <= 2,
        ),
    ]
