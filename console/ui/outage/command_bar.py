"""The command box, and under it what Enter will do or has just done."""

from typing import Literal

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.desk.orders.completion import completions
from console.desk.orders.order import Order, UnfinishedError
from console.desk.outage.limits import LONGEST
from console.desk.room import Room
from console.ui.code_box import CodeBox
from console.ui.kit.forms import held_enter
from console.ui.kit.page import Page, text_height
from console.ui.kit.type import MEDIUM, REGULAR

Tone = Literal["text", "muted", "good", "bad", "change", "ask"]
_HINT = "Type a command, such as call 17B1 @ 12 Oak St. Up and Down choose a call."
_LOWEST, _HIGHEST = 44, 130
_MOST_OFFERS = 10


class CommandBox(CodeBox):
    tabbed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Command", LONGEST["command"], 20)
        self.completes = False

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() == Qt.Key.Key_Tab and self.completes:
                self.tabbed.emit()
                return True
            if held_enter(event):
                return True
        return super().event(event)


class CommandBar(QObject):
    changed = Signal()

    def __init__(self, room: Room, parent: QWidget) -> None:
        super().__init__(parent)
        self.box = CommandBox(parent)
        self._room = room
        self._outcome: list[tuple[str, Tone]] = []
        self._lines: list[tuple[str, Tone]] = []
        self._offers: list[str] = []  # while Tab goes round them
        self.box.edited.connect(self._edited)
        self.box.tabbed.connect(self._complete)

    def put(self, line: str) -> None:
        self.box.setText(line)
        self._edited()

    def report(self, order: Order, line: str = "") -> None:
        lead = "Saved: " if order.changes or order.declaration else ""
        self._outcome = [(lead + order.words.split("\n")[0], "good"), (order.caution, "change")]
        self._outcome += self._rules(line)

    def say(self, text: str, tone: Tone) -> None:
        self._outcome = [(text, tone)]

    def foresee(self, selected: str) -> None:
        line = self.box.text()
        offers = self._offers or completions(line, self._room.board)
        self.box.completes = bool(offers)
        if self._outcome or not line.strip():
            lines = self._outcome or [(_HINT, "muted")]
        else:
            lines = self._preview(line, selected)
            if offers:
                lines.append((f"Tab: {'   '.join(offers[:_MOST_OFFERS])}", "muted"))
            lines += self._rules(line)
        self._lines = [(text, tone) for text, tone in lines if text]

    def height(self, width: float) -> float:
        needed = sum(text_height(t, *_face(n), width - 24) for n, (t, _) in enumerate(self._lines))
        return min(max(needed + 6, _LOWEST), _HIGHEST)

    def compose(self, page: Page) -> None:
        y = 3.0
        for index, (text, tone) in enumerate(self._lines):
            color = getattr(page.theme, tone)
            y += page.paragraph(12, y, page.width - 24, text, *_face(index), color)
        page.needs(y)

    def _preview(self, line: str, selected: str) -> list[tuple[str, Tone]]:
        try:
            order = self._room.preview(line, selected)
        except UnfinishedError as error:
            return [(str(error), "ask")]
        except ConsoleError as error:
            return [(str(error), "bad")]
        words = "List the commands." if line.strip().lower() == "help" else order.words
        return [(f"Enter: {words.splitlines()[0]}", "text"), (order.caution, "change")]

    def _rules(self, line: str) -> list[tuple[str, Tone]]:
        return [
            (f"{rule.title} ({rule.source}): {rule.text}", "change")
            for rule in self._room.rules_for(line)
        ]

    def _edited(self) -> None:
        self._outcome, self._offers = [], []
        self.changed.emit()

    def _complete(self) -> None:
        line = self.box.text()
        if self._offers:
            self._offers = [*self._offers[1:], self._offers[0]]
        else:
            self._offers = completions(line, self._room.board)
        if not self._offers:
            return
        line = line[: line.rfind(" ") + 1] + self._offers[0]
        if len(self._offers) == 1:
            self.put(f"{line} ")
        else:
            self.box.setText(line)
            self._outcome = []
            self.changed.emit()


def _face(index: int) -> tuple[int, int]:
    return (14, REGULAR) if index else (16, MEDIUM)
