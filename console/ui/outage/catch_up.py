"""Lists the calls to key in when the CAD is back, with fields to copy and a check-off."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from console.desk.commands.verbs import VERBS
from console.desk.dispatch import Dispatch
from console.desk.outage import cad_entry, words
from console.desk.outage.call import Call
from console.desk.outage.call_numbers import short_number
from console.ui.clipboard import copy_text
from console.ui.kit import typography
from console.ui.kit.buttons import draw_button
from console.ui.kit.forms import Form, Label, button, field
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.pager import Pager
from console.ui.kit.parts import clipped
from console.ui.kit.scrolling import ScrollingPage
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.outage.export_form import ExportForm
from console.ui.outage.monitor import GAP

_ROW = 44
_TICK_HEIGHT = 56
_MOST_LINES = 4
_LIST_WIDTH, _NARROW_LIST_WIDTH, _EXPORT_WIDTH = 300, 240, 330


class CatchUp(QWidget):
    """The calls, the chosen one's fields and the export. When narrow, the last two take turns."""

    commanded = Signal(str)  # a command was begun in the box for the CAD's number

    def __init__(self, dispatch: Dispatch, run: Callable[[str], bool], parent: QWidget) -> None:
        super().__init__(parent)
        self.setAccessibleName("Catch-up")
        self.keys: dict[int, Action] = {}
        self.selected = ""
        self.calls = PageView("Calls to key in", self)
        self.fields = ScrollingPage("Fields to copy", self)
        self.ticking = Form("Check the call off", self)
        self.cad_number = field("CAD number", "Optional")
        self.export = ExportForm(dispatch.desk, self)
        self._dispatch, self._run = dispatch, run
        self._numbers: list[str] = []
        self._pager = Pager(self.refresh)
        self._copied = ""
        self._exporting = False
        self._appearance: Appearance | None = None
        row = QHBoxLayout(self.ticking)
        row.addWidget(Label("CAD NUMBER", "caption"))
        row.addWidget(self.cad_number, 1)
        row.addWidget(button("Keyed in   Enter", self._tick, "primary"))
        self.cad_number.returnPressed.connect(self._tick)
        self.cad_number.textEdited.connect(self._typed)
        self.setFocusProxy(self.cad_number)

    def start(self) -> None:
        self._numbers, self.selected, self._exporting = [], "", False

    def arrange(self, appearance: Appearance) -> None:
        if self._appearance and appearance.narrow != self._appearance.narrow:
            self._exporting = self.export.isAncestorOf(self.focusWidget())
            if self.selected in self._numbers:
                self._pager.follow = self._numbers.index(self.selected)
        self._appearance, area = appearance, appearance.area(self)
        left = area._replace(w=_NARROW_LIST_WIDTH if appearance.narrow else _LIST_WIDTH)
        middle = right = area._replace(x=left.right + GAP, w=area.w - left.right - GAP)
        if not appearance.narrow:
            right = area._replace(x=area.right - _EXPORT_WIDTH, w=_EXPORT_WIDTH)
            middle = middle._replace(w=middle.w - right.w - GAP)
        appearance.place(self.calls, left)
        appearance.place(self.fields, middle._replace(h=middle.h - _TICK_HEIGHT - 6))
        appearance.place(self.ticking, middle._replace(y=middle.h - _TICK_HEIGHT, h=_TICK_HEIGHT))
        appearance.place(self.export, right)
        self.ticking.restyle(appearance)
        self.export.restyle(appearance)
        self.refresh()

    def refresh(self) -> None:
        if (appearance := self._appearance) is None:
            return
        # Checked-off calls keep their place, so that the list does not move during the work.
        owed = cad_entry.to_key(self._dispatch.board, self._dispatch.queue)
        self._numbers = list(dict.fromkeys([*self._numbers, *owed]))
        self.selected = self.selected or next(iter(owed), "")
        compose_list = partial(self._compose_list, narrow=appearance.narrow)
        self.calls.draw(appearance, compose_list, appearance.theme.panel, corner=10)
        self.fields.draw(appearance, self._compose_fields, appearance.theme.panel, corner=10)
        covered = appearance.narrow and self._exporting
        self.export.setVisible(covered or not appearance.narrow)
        self.fields.setVisible(not covered)
        self.ticking.setVisible(not covered)
        self.setFocusProxy(self.export.since if covered else self.cad_number)
        if covered:
            self.keys.clear()

    def step(self, by: int) -> None:
        if self.selected in self._numbers:
            index = self._numbers.index(self.selected) + by
            self._pick(self._numbers[max(0, min(index, len(self._numbers) - 1))])

    def _pick(self, number: str) -> None:
        self.selected, self._copied, self._exporting = number, "", False
        self._pager.follow = self._numbers.index(number)
        self.cad_number.clear()
        self.fields.ensureVisible(0, 0)
        self.refresh()
        self.setFocus()

    def _toggle_export(self) -> None:
        self._exporting = not self._exporting
        self.refresh()
        self.setFocus()

    def _typed(self, text: str) -> None:
        """Move a command typed in the CAD number box to the command bar."""
        if text.lower().startswith((*(f"{verb} " for verb in VERBS), "at ")):
            self.cad_number.clear()
            self.commanded.emit(text)

    def _tick(self) -> None:
        if self.cad_number.text().strip().lower() in VERBS:
            self._typed(f"{self.cad_number.text().strip()} ")
            return
        if self.selected and self._run(f"keyed {self.selected} {self.cad_number.text()}"):
            self.step(1)

    def _toggle(self, call: Call) -> None:
        if call.number == self.selected and not call.keyed:
            self._tick()
        else:
            self._run(f"{'unkeyed' if call.keyed else 'keyed'} {call.number}")

    def _copy(self, name: str, text: str) -> None:
        copy_text(self._dispatch.desk.marked(text))
        self._copied = name
        self.refresh()

    def _compose_list(self, page: Page, *, narrow: bool) -> None:
        theme, area, board = page.theme, page.rect.inset(8, 8), self._dispatch.board
        title = f"{cad_entry.count_to_key(board):,} to key in"
        top = area._replace(x=12, h=30)
        if narrow:
            rect, top = top._replace(x=area.right - 76, w=76), top._replace(w=area.w - 86)
            draw_button(page, rect, "Export", self._toggle_export, selected=self._exporting)
        page.line(top, title, 18, BOLD)
        size = max(1, int((area.h - 64) // (_ROW + 4)))
        calls = filter(None, map(board.stored, self._pager.cut(self._numbers, size)))
        for index, call in enumerate(calls):
            rect = Rect(area.x, area.y + 36 + index * (_ROW + 4), area.w, _ROW)
            chosen = call.number == self.selected
            page.box(rect, theme.raised, theme.selected if chosen else "")
            tick = Rect(rect.x + 8, rect.y + 8, 28, 28)
            page.box(tick, theme.good if call.keyed else "", "" if call.keyed else theme.muted, 5)
            page.line(tick, "✓" * call.keyed, 18, BOLD, theme.window, "center")
            name = f"Keyed in: {call.label}"
            page.hotspot(tick, name, partial(self._toggle, call), current=call.keyed)
            rest = Rect(tick.right + 4, rect.y, rect.right - tick.right - 4, rect.h)
            upper, lower = rest.inset(6, 3).rows(2, 0)
            color = theme.muted if call.outcome and not call.stale else theme.change
            ended = "merged" if call.merged_into else call.outcome
            state = "CHANGED" if call.stale else ended or "ACTIVE"
            taken = page.line(upper, state, 12, BOLD, color, "right")
            heading = clipped(f"{call.label}  {call.shown}", 15, MEDIUM, upper.w - taken - 6)
            page.line(upper, heading, 15, MEDIUM)
            page.line(lower, clipped(call.location, 13, REGULAR, lower.w), 13, color=theme.muted)
            pick = partial(self._pick, call.number)
            page.hotspot(rest, f"Call {call.label}, {call.shown}", pick, current=chosen)
        foot = area._replace(y=area.bottom - 26, h=26)
        self._pager.draw(page, foot, "calls", len(self._numbers), size)

    def _compose_fields(self, page: Page) -> None:
        self.keys.clear()
        theme, area = page.theme, page.rect.inset(14, 10)
        board = self._dispatch.board
        call = cad_entry.record_to_key(board, self.selected) if self.selected else None
        if call is None:
            page.line(area._replace(h=34), "There is nothing to key in.", 22, BOLD)
            return
        state = f"keyed in {call.cad_number}".strip() if call.keyed else self._progress(call)
        state = f"changed since it was keyed in {call.cad_number}" if call.stale else state
        label = board.calls.get(call.number, call).label
        page.within(area._replace(h=32), f"{label}  ·  {state}", 22, BOLD)
        y, left = area.y + 40, area.x + 84
        if hazard := words.hazard_line(call):
            shown = clipped(hazard, 15, BOLD, area.w)
            page.line(Rect(area.x, y - 6, area.w, 26), shown, 15, BOLD, theme.bad)
            y += 24
        for digit, (name, text) in enumerate(cad_entry.fields(call), 1):
            page.line(Rect(area.x, y, 80, 30), name, 14, MEDIUM, theme.muted)
            width = area.right - left - 128
            lines = typography.wrap(text, 15, REGULAR, width)
            if len(lines) > _MOST_LINES:
                lines = (*lines[: _MOST_LINES - 1], "… Copy takes all of it.")
            for index, line in enumerate(lines):
                page.line(Rect(left, y + index * 19, width, 30), line, 15)
            if text:
                self.keys[digit] = copy = partial(self._copy, name, text)
                label = "Copied" if name == self._copied else "Copy"
                rect = Rect(area.right - 120, y, 120, 30)
                draw_button(page, rect, label, copy, f"Alt+{digit}", name=f"Copy {name.lower()}")
            y += 17 + 19 * len(lines)
        page.needs(y + 6)

    def _progress(self, call: Call) -> str:
        if call.merged_into:
            return f"duplicate, merged into {short_number(call.merged_into)}"
        entry = self._dispatch.queue.by_number.get(call.number)
        if entry and entry.hold:
            return "held" if entry.hold.referred_to is None else "referred"
        return words.progress(call)
