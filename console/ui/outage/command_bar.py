"""The command box, and under it what Enter will do or has just done."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Literal

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.core.wording import sentence_case
from console.desk.commands.completion import completions
from console.desk.commands.planning import CommandPlan, UnfinishedError
from console.desk.dispatch import Dispatch
from console.desk.outage.text_limits import LONGEST
from console.desk.outage.words import hazard_line
from console.desk.typed_code import TypedCode
from console.ui.code_box import CodeBox
from console.ui.keys import key_for
from console.ui.kit.flow import Item, Line
from console.ui.kit.flow_items import Button, Text
from console.ui.kit.forms import held_enter
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.outage.advice_lines import caution_banner, reading_lines
from console.ui.outage.confirmation import Confirmation

Tone = Literal["text", "muted", "good", "bad", "change", "ask", "rule", "caution", "hazard"]
_HINT = "Type a command, such as call 17B1 @ 12 Oak St. Up and Down choose a call, and / finds one."
_FILTER_HINT = (
    "Type part of a number, code, place, unit or mark. Enter keeps the filter, Esc ends it."
)
_OPENS = {"help": "List the commands.", "handover": "Show the handover for the next shift."}
_MOST_OFFERS = 10
# A command that takes a code: the text before the code, the code, and the rest.
_CODED_LINE = re.compile(r"(\s*(?:at\s.*?\s)?(?:call|recode\s+\S+)\s+)([^\s@]*)(.*)", re.IGNORECASE)


class CommandBox(CodeBox):
    tabbed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Command", LONGEST["command"], 18)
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
    """Holds the typed line, and asks for a second Enter where a command has a caution."""

    changed = Signal()
    followed = Signal(str)  # the offered follow-up command was taken

    def __init__(self, dispatch: Dispatch, parent: QWidget) -> None:
        super().__init__(parent)
        self.box = CommandBox(parent)
        self.confirmation = Confirmation()
        self._dispatch = dispatch
        self._outcome: list[tuple[str, Tone]] = []
        self._mode = dispatch.desk.mode.current.mode  # in force when the outcome was said
        self._refused = ""  # the line that the outcome says was not done
        self._follow_up = ""
        self._were_waiting: set[str] = set()  # when the follow-up was offered
        self._set_aside = ""
        self._offers: list[str] = []  # the completions that Tab is cycling through
        self._code = TypedCode(dispatch.desk.real_now)
        self.box.edited.connect(self._typed)
        self.box.tabbed.connect(self._complete)

    @property
    def code_in_doubt(self) -> bool:
        """Whether the line's code was typed over another, and may be read in two ways."""
        return bool(self._code.readings)

    @property
    def filter(self) -> str | None:
        """The text after the slash that begins a filter, or None if the line is not one."""
        line = self.box.text().lstrip()
        return line[1:].strip() if line.startswith("/") else None

    def put(self, line: str) -> None:
        self.restore(line)
        self._edited()

    def restore(self, line: str) -> None:
        """Put a line in the box without clearing the message below it."""
        self.box.setText(line)
        self._code.set(_split_at_code(line)[1])

    def interrupt(self, line: str) -> None:
        """Put a line in the box, and keep what was half typed there until `finish`."""
        if not (self._set_aside or self.confirmation.is_open or self.filter is not None):
            self._set_aside = self.box.text()
        self.put(line)
        self.box.setFocus()

    def finish(self) -> None:
        """Empty the box, or give back the line that was interrupted."""
        line, self._set_aside = self._set_aside, ""
        self.restore(line)
        self.confirmation.forget()

    def discard(self) -> None:
        self.finish()
        self._edited()

    def ask(self, plan: CommandPlan) -> None:
        """Show the caution of the line in the box, which the next Enter then carries out."""
        self._outcome, self._refused = [], ""
        self.confirmation.ask(plan)
        self.changed.emit()

    def report(self, plan: CommandPlan, line: str = "") -> None:
        lead = "Saved: " if plan.changes or plan.declaration else ""
        self._outcome = [*self._said(lead, plan, "good"), (plan.caution, "change")]
        self._outcome += self._rules(line)
        self._refused, self._mode = "", self._dispatch.desk.mode.current.mode
        if plan.follow_up:
            self._follow_up, self._were_waiting = plan.follow_up, self._dispatch.queue.waiting

    def say(self, text: str, tone: Tone, refused: str = "") -> None:
        self._outcome, self._refused = [(text, tone)], refused
        self._mode = self._dispatch.desk.mode.current.mode

    def lines(self, selected: str, theme: Theme) -> list[Line]:
        """Return what Enter will do, after the outcome of the last command until typing resumes."""
        if self._mode != self._dispatch.desk.mode.current.mode:
            # The outcome may quote a response that no longer holds.
            self._outcome, self._refused = [], ""
        line = self.box.text()
        offers = self._offers or completions(line, self._dispatch.board)
        self.box.completes = bool(offers)
        if readings := self._code.readings:
            return reading_lines(
                readings, self._dispatch.desk.policy.rulebook(), self._take_code, theme
            )
        typed: list[tuple[str, Tone]] = []
        if self.filter is not None:
            typed = [(_FILTER_HINT, "ask")]
        elif line.strip() and line.strip() != self._refused:
            typed = self._preview(line, selected)
            if offers:
                typed.append((f"Tab: {'   '.join(offers[:_MOST_OFFERS])}", "muted"))
            typed += self._rules(line)
        outcome = [*_texts(self._outcome, theme), *self._follow_up_items(theme)]
        lines: list[Line] = [each for each in (outcome, _texts(typed, theme)) if each]
        return lines or [[Text(_HINT, 14, color=theme.muted)]]

    def _preview(self, line: str, selected: str) -> list[tuple[str, Tone]]:
        try:
            plan = self._dispatch.preview(line, selected)
        except ConsoleError as error:
            self.confirmation.forget()
            return [(str(error), "ask" if isinstance(error, UnfinishedError) else "bad")]
        if opens := _OPENS.get(line.strip().lower()):
            return [(f"Enter: {opens}", "text")]
        if self.confirmation.is_asking(plan):
            asked: tuple[str, Tone] = (f"NOT DONE YET. {plan.caution}", "caution")
            return [asked, *self._said("Enter again: ", plan, "text")]
        return [*self._said("Enter: ", plan, "text"), (plan.caution, "change")]

    def _said(self, lead: str, plan: CommandPlan, tone: Tone) -> list[tuple[str, Tone]]:
        """Return a plan's first line. A hazard in it is set apart, so that it is not read past."""
        said, call = plan.words.splitlines()[0], self._dispatch.board.calls.get(plan.call)
        hazard = hazard_line(call) if call else ""
        if isinstance(place := plan.reply.get("place"), dict) and place.get("hazard"):
            on_file = f"HAZARD: {place['hazard'].rstrip('.')}."
            hazard = on_file if on_file in said else hazard
        if hazard and hazard in said:
            return [(lead + said.replace(hazard, "").strip(), tone), (hazard, "hazard")]
        return [(lead + said, tone)]

    def _follow_up_items(self, theme: Theme) -> list[Item]:
        """Return the offer for a unit that has cleared, for as long as it is still the best."""
        if not self._follow_up or self.box.text():
            return []
        try:
            plan = self._dispatch.preview(self._follow_up)
        except ConsoleError:
            plan = None
        queue = self._dispatch.queue
        entry = queue.by_number.get(plan.call) if plan else None
        newer = (e for e in queue.groups["waiting"] if e.call.number not in self._were_waiting)
        if not entry or entry.group != "waiting" or any(e.rank < entry.rank for e in newer):
            self._follow_up = ""
            return []
        call, follow = entry.call, partial(self.followed.emit, self._follow_up)
        label = sentence_case(
            self._follow_up.replace(call.number, f"to {call.label}, {call.shown}")
        )
        button = Button(label, follow, key_for("follow_up"), fill=theme.selected)
        return [button, *_texts([(hazard_line(call), "hazard")], theme)]

    def _rules(self, line: str) -> list[tuple[str, Tone]]:
        return [
            (f"{rule.title} ({rule.source}): {rule.text}", "rule")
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
        self._outcome, self._offers, self._refused = [], [], ""
        self.confirmation.forget()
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
            self.confirmation.forget()
            self.changed.emit()


def _split_at_code(line: str) -> tuple[str, str, str]:
    found = _CODED_LINE.fullmatch(line)
    return (found[1], found[2], found[3]) if found else (line, "", "")


def _texts(parts: Sequence[tuple[str, Tone]], theme: Theme) -> list[Item]:
    return [_text(text, tone, theme) for text, tone in parts if text]


def _text(text: str, tone: Tone, theme: Theme) -> Text:
    if tone == "hazard":
        return Text(text, 15, BOLD, theme.bad)
    if tone == "caution":
        return caution_banner(text, theme)
    if tone == "rule":
        return Text(text, 13, color=theme.change)
    return Text(text, 15, REGULAR if tone == "muted" else MEDIUM, getattr(theme, tone))
