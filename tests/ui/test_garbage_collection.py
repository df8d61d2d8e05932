"""A discarded widget is freed on the window's thread, whatever a worker is doing."""

import subprocess
import sys
from pathlib import Path

# The collector is a setting of the whole process, so the program runs in a process of its own.
DISCARD_A_WIDGET_WHILE_A_WORKER_ALLOCATES = """
import sys, threading, weakref
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLabel
from console.ui.app import start_qt
from console.ui.kit.background_task import BackgroundTask

app = start_qt()
task = BackgroundTask(app, sys.exit)

def freed():
    print(threading.current_thread().name)
    app.exit()

def discard():
    label = QLabel()
    label.cycle = label
    weakref.finalize(label, freed).atexit = False
    del label
    task.run(lambda: [[] for _ in range(200_000)], kept.append)
    task.wait(30)

kept = []
QTimer.singleShot(0, discard)
QTimer.singleShot(30_000, app.exit)
app.exec()
"""


def test_a_discarded_widget_is_freed_on_the_windows_thread():
    command = [sys.executable, "-c", DISCARD_A_WIDGET_WHILE_A_WORKER_ALLOCATES]
    done = subprocess.run(
        command, cwd=Path(__file__).parents[2], capture_output=True, text=True, timeout=90
    )
    assert done.stdout.split() == ["MainThread"], done.stderr
