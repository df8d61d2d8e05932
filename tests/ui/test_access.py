"""Every control on every screen has a name for a screen reader, and Tab reaches it."""

import pytest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QWidget,
)

from console.ui.kit.background_task import BackgroundTask

CONTROLS = (QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit)
PLACES = {
    "look-up": (),
    "mode form": ("F7",),
    "settings": ("F9",),
    "help": ("F1",),
    "recent": ("F2",),
    "rules": ("F3",),
    "desks": ("Ctrl+J",),
    "outage": ("Ctrl+O",),
    "call form": ("F4",),
    "catch-up": ("Ctrl+O", "Ctrl+K"),
    "training": ("Ctrl+T",),
    **{f"training {n}": ("Ctrl+T", f"Alt+{n}") for n in range(1, 7)},
    **{f"policies {n}": ("Ctrl+P", f"Alt+{n}") for n in range(1, 9)},
}


def controls(window):
    return [
        widget
        for widget in window.findChildren(QWidget)
        if isinstance(widget, CONTROLS)
        and not isinstance(widget, QHeaderView)
        and not isinstance(widget.parent(), CONTROLS)
        and widget.window() is window
        and widget.isVisible()
        and widget.isEnabled()
    ]


@pytest.mark.parametrize("keys", PLACES.values(), ids=PLACES)
def test_every_control_is_named_and_reached_by_tab(sit, qtbot, keys):
    seat = sit("icema")
    for line in ("unit add M1 als", "call 6d1 @ 9 Pine"):
        seat.window.dispatch.run(line)
    seat.type("17b1").press(*keys)
    # A view that is prepared in the background would otherwise replace this one during the walk.
    tasks = seat.window.findChildren(BackgroundTask)
    qtbot.waitUntil(lambda: not any(task.busy for task in tasks), timeout=30_000)
    found = controls(seat.window)
    assert [type(each) for each in found if not each.accessibleName()] == []
    reached = set()
    for _ in range(len(found) + 20):
        reached.add(QApplication.focusWidget())
        seat.press("Tab")
    # Arrow keys move within a group of choices, of which Tab reaches one.
    groups = {each.group() for each in reached if isinstance(each, QAbstractButton)} - {None}
    missed = [
        each.accessibleName()
        for each in found
        if each not in reached
        and not (isinstance(each, QAbstractButton) and each.group() in groups)
    ]
    assert missed == []
