import os
import sys

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

# Containers often turn the bytecode cache off. Hundreds of tests start the console in a process of
# its own, and each would then spend most of its time compiling.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

settings.register_profile("quick", derandomize=True, database=None, deadline=None, max_examples=200)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Every test has a desk of its own."""
    folder = tmp_path / "desk"
    monkeypatch.setenv("DISPATCH_CONSOLE_HOME", str(folder))
    return folder


@pytest.fixture
def sit(qtbot, home):
    """Opens the real window on this test's desk. Called again, it is a restart."""

    from console.desk.desk import Desk
    from console.desk.home import Home
    from console.ui.window import MainWindow
    from tests.seat import Clock, Seat, bring_up

    clock, windows = Clock(), []

    def open_window(policy=None, size=(1280, 720), **facts):
        for window in windows:
            window.close()
        desk = Desk(Home(home), now=clock)
        if policy:
            desk.configure(policy=str(policy), facts=facts, name="A")
        windows.append(window := MainWindow(desk))
        qtbot.addWidget(window)
        bring_up(window, *size)
        return Seat(window, clock)

    return open_window


@pytest.fixture
def pdf_text(qapp):
    """Gives a PDF's words on one line."""
    from tests.pdf import pages

    return lambda pdf: " ".join(pages(pdf))
