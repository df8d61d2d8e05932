"""The command box, and under it what Enter will do or has just done."""

import re
from typing import Literal

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.desk.commands.completion import completions
from console.desk.commands.planning import CommandPlan, UnfinishedError
from console.desk.dispatch import Dispatch
from console.desk.outage.text_limits import LONGEST
from console.desk.typed_code import TypedCode
from console.ui.code_box import CodeBox
from console.ui.kit.forms import held_enter
from console.ui.kit.page import Action, Page, text_height
from console.ui.kit.typography import MEDIUM, REGULAR
from console.ui.outage.advice_block import draw_readings

Tone = Literal["text", "muted", "good", "bad", "change", "ask"]
_HINT = "Type a command, such as call 17B1 @ 12 Oak St. Up and Down choose a call."
_LOWEST, _HIGHEST = 44, 130
_MOST_OFFERS = 10
_READINGS_HEIGHT = 72
# A command that takes a code: the text before the code, the code, and the rest.
_CODED_LINE = re.compile(r"(\s*(?:at\s.*?\s)?(?:call|recode\s+\S+)\s+)([^\s@]*)(.*)", re.IGNORECASE)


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

    def __init__(self, dispatch: Dispatch, parent: QWidget) -> None:
        super().__init__(parent)
        self.box = CommandBox(parent)
        self._dispatch = dispatch
        self._outcome: list[tuple[str, Tone]] = []
        self._lines: list[tuple[str, Tone]] = []
        self._offers: list[str] = []  # the completions that Tab is cycling through
        self._code = TypedCode(dispatch.desk.real_now)
        self.keys: dict[int, Action] = {}
        self.box.edited.connect(self._typed)
        self.box.tabbed.connect(self._complete)

    @property
    def code_in_doubt(self) -> bool:
        """Whether the line's code was typed over another, and may be read in two ways."""
        return bool(self._code.readings)

    def put(self, line: str) -> None:
        self.restore(line)
        self._edited()

    def restore(self, line: str) -> None:
        """Put a line in the box without clearing the message below it."""
        self.box.setText(line)
        self._code.set(_split_at_code(line)[1])

    def report(self, plan: CommandPlan, line: str = "") -> None:
        lead = "Saved: " if plan.changes or plan.declaration else ""
        self._outcome = [(lead + plan.words.split("\n")[0], "good"), (plan.caution, "change")]
        self._outcome += self._rules(line)

    def say(self, text: str, tone: Tone) -> None:
        self._outcome = [(text, tone)]

    def update_preview(self, selected: str) -> None:
        line = self.box.text()
        offers = self._offers or completions(line, self._dispatch.board)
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
        if self.code_in_doubt:
            return _READINGS_HEIGHT
        needed = sum(text_height(t, *_face(n), width - 24) for n, (t, _) in enumerate(self._lines))
        return min(max(needed + 6, _LOWEST), _HIGHEST)

    def compose(self, page: Page) -> None:
        y = 3.0
        self.keys.clear()
        if readings := self._code.readings:
            at, book = page.rect.inset(12, y), self._dispatch.desk.policy.rulebook()
            page.needs(draw_readings(page, at, readings, book, self._take_code, self.keys))
            return
        for index, (text, tone) in enumerate(self._lines):
            color = getattr(page.theme, tone)
            y += page.paragraph(12, y, page.width - 24, text, *_face(index), color)
        page.needs(y)

    def _preview(self, line: str, selected: str) -> list[tuple[str, Tone]]:
        try:
            plan = self._dispatch.preview(line, selected)
        except UnfinishedError as error:
            return [(str(error), "ask")]
        except ConsoleError as error:
            return [(str(error), "bad")]
        words = "List the commands." if line.strip().lower() == "help" else plan.words
        return [(f"Enter: {words.splitlines()[0]}", "text"), (plan.caution, "change")]

    def _rules(self, line: str) -> list[tuple[str, Tone]]:
        return [
            (f"{rule.title} ({rule.source}): {rule.text}", "change")
            for rule in self._dispatch.rules_for(line)
        ]

    def _typed(self, line: str) -> None:
        before, code, after = _split_at_code(line)
        if code != self._code.text and self._code.edit(code, self._dispatch.desk.policy.rulebook()):
            self.box.setText(before + self._code.text + after)
        self._edited()

    def _take_code(self, code: str) -> None:
        before, _, after = _split_at_code(self.box.text())
        self.put(before + code + after)
        self.box.setFocus()

    def _edited(self) -> None:
        self._outcome, self._offers = [], []
        self.changed.emit()

    def _complete(self) -> None:
        line = self.box.text()
        if self._offers:
            self._offers = [*self._offers[1:], self._offers[0]]
        else:
            self._offers = completions(line, self._dispatch.board)
        if not self._offers:
            return
        line = line[: line.rfind(" ") + 1] + self._offers[0]
        if len(self._offers) == 1:
            self.put(f"{line} ")
        else:
            self.box.setText(line)
            self._outcome = []
            self.changed.emit()


def _split_at_code(line: str) -> tuple[str, str, str]:
    found = _CODED_LINE.fullmatch(line)
    return (found[1], found[2], found[3]) if found else (line, "", "")


def _face(index: int) -> tuple[int, int]:
    return (14, REGULAR) if index else (16, MEDIUM)
