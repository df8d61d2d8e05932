"""Fixtures and settings that every test shares."""

import gc
import os
import random
import sys
from functools import cache

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    # With no screen, Qt does not look for Windows' fonts.
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%SystemRoot%\Fonts"))

# Containers often turn the bytecode cache off. Hundreds of tests start the console in a process of
# its own, and each would then spend most of its time compiling.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False


def pytest_configure():
    # Imported here, with the bytecode cache on, since pytest takes seconds to compile it.
    from hypothesis import settings

    options = {"derandomize": True, "database": None, "deadline": None, "max_examples": 200}
    settings.register_profile("repeatable", **options)
    settings.load_profile("repeatable")


def pytest_collection_finish():
    """Spare the garbage collector from searching the test suite itself, again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(autouse=True)
def _collect_garbage_between_tests():
    """Collect on the main thread alone, as the console does, so that no worker frees a window."""
    from console.ui.garbage_collection import collect_if_due

    gc.disable()
    collect_if_due()


@pytest.fixture(autouse=True, scope="session")
def _parse_shipped_bundles_once():
    """Share the shipped bundles between tests, since nothing changes them. Others load anew."""
    from console.policy import bundle_store
    from console.policy.cards import load_deck
    from console.shipped import POLICIES

    load = bundle_store.load_bundle
    load_shipped = cache(lambda folder: load(folder, load_deck()))

    def load_bundle(folder, deck):
        return load_shipped(folder) if folder.parent == POLICIES else load(folder, deck)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bundle_store, "load_bundle", load_bundle)
        yield


@pytest.fixture(autouse=True, scope="session")
def _derive_each_key_once():
    """Remember what scrypt, which is slow by design, made of each passphrase and salt."""
    from console.policy import keys

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(keys, "_derive_key", cache(keys._derive_key))
        yield


@pytest.fixture(autouse=True)
def _repeatable_call_marks(monkeypatch):
    """Give calls the same marks on every run, so that a test that fails once fails each time."""
    from console.desk.outage import call_numbers

    dice = random.Random(1)
    monkeypatch.setattr(call_numbers, "random_seed", lambda _now: dice.randbytes(16))


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Give every test a home folder, and so a desk, of its own."""
    folder = tmp_path / "desk"
    monkeypatch.setenv("DISPATCH_CONSOLE_HOME", str(folder))
    return folder


@pytest.fixture
def sit(qtbot, home):
    """Return a function that opens the real window on this test's desk, or restarts it."""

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
    """Return a function that gives a PDF's words on one line."""
    from tests.pdf import pages

    return lambda pdf: " ".join(pages(pdf))
