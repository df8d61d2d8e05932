"""In half a screen or in portrait, every screen and panel can be read and worked."""

from itertools import combinations
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractScrollArea,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPushButton,
    QWidget,
)

from console.places.practice_town import SOURCES, install_practice_town
from console.ui.kit.background_task import BackgroundTask
from console.ui.kit.forms import Label
from console.ui.kit.page_view import PageView
from console.ui.outage.monitor import Monitor
from tests.training.training_screen import fix_the_questions, right_keys, view
from tests.ui.fit import cut_off, misfits

SMALLEST_PIXELS = 10.5
WIDE = (1280, 720)
SIZES = [(960, 1080), (640, 720), (1080, 1920), (960, 1040), (683, 728)]
INPUTS = Path(__file__).parents[1] / "released" / "inputs"
PARTS = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit, QLabel)


def outage(seat):
    lines = [f"unit add M{n} als @ Station {n}" for n in range(1, 9)]
    lines += [f"call {code} @ {n}0 North Lake Drive" for n, code in enumerate(("17b1", "6d2") * 4)]
    note = "note 2 The side gate is locked, so go around by the alley and ring twice. Dog inside."
    for line in (*lines, "send M1 1", "hold 3 no units", note, "mode 2 by AB"):
        seat.window.dispatch.run(line)
    seat.window.tick()
    yield "board", seat.press("Ctrl+O", "Down")
    yield "call form", seat.press("F4").type("12 Oak St\t6d1")
    yield "catch-up", seat.press("Ctrl+K").type("123")
    yield "export", seat.click("Export") if seat.window.appearance.narrow else seat
    yield "handover", seat.click("Handover")
    yield "commands", seat.click("Commands")
    yield "roster", seat.press("Esc").type(f"roster {INPUTS / 'roster.csv'}")


def drills(seat):
    yield "menu", seat.press("Ctrl+T")
    for key in "cleqo":
        yield f"prompt {key}", seat.type(key)
        seat.press("Esc")
    yield "projector", seat.type("v").press("Space")
    yield "question", seat.press("Esc").type("d1")
    yield "feedback", seat.type("x\n")
    for _ in range(6):
        seat.type("\n").type(right_keys(seat))
    yield "debrief", seat.press("Esc")
    yield "progress", seat.press("Esc").type("r")


def exercises(seat):
    yield "town", seat.press("Ctrl+T").type("t")
    yield "town form", seat.press("F4").type("14 oak")
    seat.click("End", "End").type("1")
    while len(view(seat).exercise.ringing) < 2:
        seat.press("Ctrl+N")
    yield "look-up", seat.press("Ctrl+L").type("17a1")
    yield "ringing", seat.press("Ctrl+O")


def policies(seat):
    seat.press("Ctrl+P")
    for n in range(1, 9):
        yield f"step {n}", seat.press(f"Alt+{n}")
    yield "history", seat.press("Alt+3").type(f"{INPUTS / 'history.csv'}\n")
    yield "amendment", seat.press("Alt+4").click("Add an amendment").type("17-B-1")
    yield "import", seat.click("Import a spreadsheet").type(f"{INPUTS / 'plan.csv'}\n")


def panels(seat):
    for number in range(10):
        seat.type(f"6d{number}\n")
    yield "keys", seat.press("F1")
    yield "recent", seat.press("F2")
    yield "rules", seat.press("F3")
    yield "crisis plan", seat.press("F3")
    yield "mode", seat.press("F7").type("\n")
    yield "settings", seat.press("F9")
    yield "desks", seat.press("Ctrl+J")
    install_practice_town(seat.desk.home.places, seat.clock())
    seat.window.tick()
    yield "places", seat.press("Ctrl+I")
    page = seat.click("Import a file").window.overlays.widget.import_page
    page.kind.pick("stations")
    page.file.setFocus()
    yield "places import", seat.type(f"{SOURCES / 'stations.csv'}\n")


def faults(window):
    """List what is too small, cut short, outside the window or on top of something else."""
    area = window.overlays.widget or window.current
    shown = [widget for widget in area.findChildren(QWidget) if widget.isVisible()]
    least = SMALLEST_PIXELS / window.appearance.scale
    found = [each for page in shown if isinstance(page, PageView) for each in misfits(page, least)]
    found += cut_off(area)
    seen = []
    for part in shown:
        inner = isinstance(part, QHeaderView) or isinstance(part.parent(), PARTS)
        if inner or not isinstance(part, PARTS):
            continue
        name = part.accessibleName() or part.text()
        if isinstance(part, Label | QPushButton | QLineEdit | QComboBox):
            if part.fontInfo().pixelSize() < SMALLEST_PIXELS:
                found.append(f"small: {name}")
            if name and is_squeezed(part):
                found.append(f"squeezed: {name}")
        holder, rect = part, place(part)
        while (holder := holder.parentWidget()) is not None:
            if isinstance(holder.parentWidget(), QAbstractScrollArea):
                rect &= place(holder)
            elif rect and not place(holder).adjusted(-1, -1, 1, 1).contains(rect):
                found.append(f"outside: {name}")
        seen.append((name, rect.adjusted(1, 1, -1, -1) if rect else rect))
    pairs = combinations(seen, 2)
    return found + [f"overlap: {a} / {b}" for (a, one), (b, two) in pairs if one.intersects(two)]


def place(widget):
    return QRect(widget.mapTo(widget.window(), QPoint()), widget.size())


def is_squeezed(part):
    if part.hasHeightForWidth():
        return part.height() < part.heightForWidth(part.width())
    # A field may give up some of its padding.
    least = part.minimumSizeHint()
    return part.width() < least.width() or part.height() < least.height() * 0.85


def work_in_hand(window):
    texts = {box: box.text() for box in window.findChildren(QLineEdit) if box.text()}
    selected = [monitor.selected for monitor in window.findChildren(Monitor) if monitor.isVisible()]
    return texts, selected, QApplication.focusWidget()


def resize(window, size):
    window.resize(*size)
    # A change of style reaches the layouts in several rounds of events.
    for _ in range(3):
        QApplication.processEvents()


@pytest.mark.parametrize("tour", [outage, drills, exercises, policies, panels])
def test_each_view_fits_a_narrow_window_and_keeps_its_work(sit, qtbot, monkeypatch, tour):
    fix_the_questions(monkeypatch)
    window = (seat := sit("monterey", size=SIZES[-1])).window
    found = {}
    for name, _ in tour(seat):
        tasks = window.findChildren(BackgroundTask)
        qtbot.waitUntil(lambda tasks=tasks: not any(task.busy for task in tasks), timeout=60_000)
        before = work_in_hand(window)
        resize(window, WIDE)
        for size in SIZES:
            resize(window, size)
            assert window.appearance.narrow
            found[name, size] = faults(window)
        assert work_in_hand(window) == before, name
    assert {where: wrong for where, wrong in found.items() if wrong} == {}


def test_catch_up_shows_the_export_or_the_call_and_copies_only_what_is_shown(sit):
    seat = sit("icema", size=WIDE)
    seat.window.dispatch.run("call 6d1 @ 9 Pine")
    catch_up = seat.press("Ctrl+O", "Ctrl+K").window.outage.catch_up
    catch_up.export.since.setFocus()
    resize(seat.type("14:").window, SIZES[0])
    QApplication.clipboard().setText("untouched")
    seat.type("00").press("Alt+1")
    assert (catch_up.export.since.text(), QApplication.clipboard().text()) == ("14:00", "untouched")
    assert catch_up.fields.isHidden()
    seat.click("Call A-1").press("Alt+1")
    assert QApplication.clipboard().text() == "9 Pine"


def test_the_keys_scroll_and_a_typed_code_still_reaches_the_look_up(sit):
    seat = sit("icema", size=SIZES[1]).press("F1", "PgDown")
    assert seat.window.overlays.widget.verticalScrollBar().value() > 0
    assert seat.type("6d1").window.lookup.box.text() == "6d1"
