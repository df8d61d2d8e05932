"""Drives the real window as a dispatcher does: sends keys and clicks, and reads the screen."""

from datetime import datetime, timedelta

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel

from console.ui.kit.page_view import PageView


class Clock:
    """A clock that moves only when a test advances it."""

    def __init__(self, start="2026-12-21T14:02:00"):
        self.moment = datetime.fromisoformat(start).astimezone()

    def __call__(self):
        return self.moment

    def advance(self, **span):
        self.moment += timedelta(**span)


def bring_up(window, width, height):
    """Show a window and activate it, since offscreen it has no focus otherwise."""
    window.resize(width, height)
    window.show()
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window)


class Seat:
    """A dispatcher's keyboard, mouse and view of one window. Its actions can be chained."""

    def __init__(self, window, clock):
        self.window, self.desk, self.clock = window, window.desk, clock

    def _focus(self):
        QApplication.processEvents()
        return QApplication.focusWidget() or self.window

    def type(self, text):
        for char in text:
            if char == "\n":
                self.press("Return")
            else:
                QTest.keyClick(self._focus(), char)
        return self

    def press(self, *keys):
        for key in keys:
            QTest.keySequence(self._focus(), QKeySequence(key))
        QApplication.processEvents()
        return self

    def button(self, name):
        buttons = [b for b in self.window.findChildren(QAbstractButton) if b.isVisible()]
        found = [b for b in buttons if b.accessibleName().startswith(name)]
        assert found, f"no {name!r} among {[b.accessibleName() for b in buttons]}"
        return min(found, key=lambda button: len(button.accessibleName()))

    def click(self, *names):
        for name in names:
            QApplication.processEvents()
            QTest.mouseClick(self.button(name), Qt.MouseButton.LeftButton)
        QApplication.processEvents()
        return self

    def declare(self, key, by="AB"):
        """Declare a mode with its function key and initials."""
        return self.press(key).type(f"{by}\n")

    @property
    def answer(self):
        return self.window.lookup.response.text()

    @property
    def screen(self):
        """All the text that is visible in the window."""
        QApplication.processEvents()
        parts = [*self.window.findChildren(PageView), *self.window.findChildren(QLabel)]
        return " ".join(part.text() for part in parts if part.isVisible())

    def read_out(self):
        """Copy the answer with its shortcut, and return the text."""
        self.press("Ctrl+Shift+C")
        return QApplication.clipboard().text()
