"""Drives the Policies screen by keyboard and mouse, as an EMS officer would."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QFileDialog, QLineEdit, QWidget

from console.ui.kit.rows import Rows

PLAN = """\
Lakeside EMS response plan

Code,Description,Plan,First responder,Ambulance
6-D,Breathing problems,Full,Code 3,Code 3
17-B-1,Fall to a dangerous area,Medic only,,Code 2
17-A-1 to 17-A-3,Minor fall,Routine,Code 2,Code 2
LIFTASST,Lift assist,Engine only,Code 2,
"""


class Officer:
    """A user of the Policies screen. Each action waits for the work that it starts."""

    def __init__(self, seat, qtbot):
        self.seat, self.desk, self._qtbot = seat, seat.desk, qtbot
        self.policies = seat.window.screens["Policies"]
        self.settle()

    def settle(self):
        self._qtbot.waitUntil(lambda: not self.policies.busy, timeout=60_000)
        self.seat.window.tick()
        self._qtbot.waitUntil(lambda: not self.policies.busy, timeout=60_000)
        return self

    def press(self, *keys):
        self.seat.press(*keys)
        return self.settle()

    def type(self, text):
        self.seat.type(text)
        return self.settle()

    def click(self, *names):
        for name in names:
            self.seat.click(name)
            self.settle()
        return self

    def control(self, name, kind=QWidget):
        QApplication.processEvents()
        shown = [each for each in self.policies.findChildren(kind) if each.isVisible()]
        found = [each for each in shown if name in each.accessibleName()]
        assert found, f"no {name!r} among {[each.accessibleName() for each in shown]}"
        return min(found, key=lambda each: len(each.accessibleName()))

    def fill(self, name, text):
        box = self.control(name, QLineEdit)
        box.setFocus()
        box.selectAll()
        return self.type(str(text))

    def pick(self, name, words):
        """Move down a list by keyboard to the first choice that contains `words`."""
        box = self.control(name, QComboBox)
        box.setFocus()
        QTest.keyClick(box, Qt.Key.Key_Home)
        while words.lower() not in box.currentText().lower():
            assert box.currentIndex() < box.count() - 1, f"no {words!r} in {name}"
            QTest.keyClick(box, Qt.Key.Key_Down)
        return self.settle()

    def give_file(self, file, *, wait=True):
        (dialog,) = [x for x in self.seat.window.findChildren(QFileDialog) if x.isVisible()]
        assert not dialog.isModal()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(file))
        dialog.accept()
        self.seat.window.activateWindow()
        assert QTest.qWaitForWindowActive(self.seat.window)
        return self.settle() if wait else self

    def rows(self, name):
        return [" | ".join(row.cells) for row in self.control(name, Rows).rows]

    def look_up(self, code):
        """Return the Look-up screen's answer to a code, and come back to Policies."""
        answer = self.seat.press("F12").type(code).answer
        self.seat.press("Esc", "Ctrl+P")
        self.settle()
        return answer

    @property
    def screen(self):
        return self.seat.screen
