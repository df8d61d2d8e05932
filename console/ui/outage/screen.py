"""The outage screen. Keys and buttons become commands, and it shows only what the journal holds."""

from contextlib import suppress
from functools import partial

from PySide6.QtGui import QGuiApplication, QHideEvent, QKeyEvent
from PySide6.QtWidgets import QWidget

from console.core import briefing
from console.core.errors import ConsoleError
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.desk.desk import Desk
from console.desk.dispatch import Dispatch
from console.desk.outage.call import Call
from console.desk.outage.draft import Draft
from console.ui.keys import Commands, bind_keys, key_for, run_key
from console.ui.kit.files import SPREADSHEETS, ask_file
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.outage import strips
from console.ui.outage.actions import OutageActions
from console.ui.outage.call_form import CallForm
from console.ui.outage.catch_up import CatchUp
from console.ui.outage.command_bar import CommandBar
from console.ui.outage.drafts import DraftKeeper
from console.ui.outage.panels import Panels
from console.ui.outage.roster_overlay import RosterOverlay
from console.ui.screen import Screen

_GAP = 8
_BOX_HEIGHT = 40
_TOOLS_WIDTH = 430


class OutageScreen(Screen):
    def __init__(self, desk: Desk, parent: QWidget, dispatch: Dispatch | None = None) -> None:
        super().__init__("Outage", desk, parent)
        self.dispatch = dispatch = dispatch or Dispatch(desk)
        self._actions = OutageActions(
            lambda *words: self.run(self._line(words)),
            lambda *words: self._begin(f"{self._line(words)} "),
            self._send,
            self._pick_call,
            self._pick_unit,
            self.new_call,
            self._import_roster,
        )
        self.bar = CommandBar(dispatch, self)
        self.tools = PageView("Command buttons", self)
        self.preview = PageView("What the command does", self)
        self.clashes = PageView("Clashes", self)
        self.panels = Panels(dispatch, self._actions, self)
        self.form = CallForm(desk, self)
        self.catch_up = CatchUp(dispatch, self.run, self)
        self.commands = PageView("Commands", self)
        self.roster = RosterOverlay(desk, self.bar, self._enter, self)
        self._view: QWidget = self.panels
        self._appearance: Appearance | None = None
        self._drawn: object = None
        self._next_calls: list[tuple[str, Facts]] = []
        self._drafts = DraftKeeper(desk, self)

        draft = self._drafts.draft
        self.bar.restore(draft.command)
        # A crash may have come between saving the call and dropping its draft.
        self.form.fill(draft if draft.has_call and not dispatch.made_from(draft) else Draft())
        self._drafts.fault_changed.connect(self.changed)
        self.bar.changed.connect(self._keep_draft)
        self.bar.changed.connect(self.refresh)
        self.bar.box.returnPressed.connect(self._enter)
        self.form.edited.connect(self._keep_draft)
        self.form.submitted.connect(self._open_call)
        self.form.discarded.connect(self._end_form)
        self.catch_up.commanded.connect(self._begin)
        self._key_commands: Commands = {
            "catch_up": partial(self._toggle, self.catch_up),
            "step": lambda nth: self._step(-1 if nth == 1 else 1),
            "page": lambda nth: self.panels.unit_pages.turn(-1 if nth == 1 else 1),
        }
        bind_keys(self, "Outage", self._key_commands)
        self._show(self.form if self.form.draft.has_call else self.panels)

    def arrange(self, appearance: Appearance) -> None:
        self._appearance = appearance
        self.refresh()

    def refresh(self) -> None:
        if (appearance := self._appearance) is None or self.desk.policy.book is None:
            return
        area, theme, clashes = appearance.area(self), appearance.theme, self.dispatch.clashes
        self._drawn = self._drawn_state()
        self.bar.update_preview(self._selected())
        floor = area.h - self.bar.height(area.w)
        appearance.place(self.preview, Rect(0, floor, area.w, area.h - floor))
        self.preview.draw(appearance, self.bar.compose, theme.window)
        row = Rect(0, floor - _BOX_HEIGHT, area.w - _TOOLS_WIDTH - _GAP, _BOX_HEIGHT)
        self.bar.box.restyle(appearance)
        appearance.place(self.bar.box, row)
        appearance.place(self.tools, row._replace(x=row.right + _GAP, w=_TOOLS_WIDTH))
        self.tools.draw(
            appearance, partial(strips.compose_tools, tools=self._tools()), theme.window
        )

        top = strips.clashes_height(clashes)
        self.clashes.setVisible(bool(clashes))
        if clashes:
            appearance.place(self.clashes, area._replace(h=top))
            compose = partial(strips.compose_clashes, clashes=clashes, actions=self._actions)
            self.clashes.draw(appearance, compose, theme.trouble, corner=8)
            top += _GAP
        self._draw_view(appearance, Rect(0, top, area.w, row.y - top - _GAP))

    def tick(self) -> None:
        self.dispatch.refresh()
        self._drafts.flush()
        if self._drawn != self._drawn_state():
            self.refresh()

    def faults(self) -> list[str]:
        return [*self.dispatch.faults, *filter(None, [self._drafts.fault])]

    def run(self, line: str) -> bool:
        """Run a desk command and show the outcome. Return whether it succeeded."""
        try:
            plan = self.dispatch.run(line, self._selected())
        except ConsoleError as error:
            self.bar.say(f"Not done. {error}", "bad")
            self._redraw_all()
            return False
        self.bar.report(plan, line)
        if plan.call:
            self.panels.turn_to(plan.call)
        self._redraw_all()
        return True

    def new_call(self) -> None:
        self.call_from(None)

    def call_from(self, lookup: Lookup | None) -> None:
        """Open the form with a look-up's code and facts, after any call that is half typed."""
        code = lookup.code.shown if lookup and lookup.code else ""
        given = lookup.facts.items() if lookup and code else ()
        facts = {name: value for name, value in given if self.desk.policy.facts.get(name) != value}
        if not self.form.draft.has_call:
            self.form.begin(code, facts)
        elif code:
            self._next_calls.append((code, facts))
            self.form.complain(f"Open or discard this earlier call first. {code} comes next.")
        self._show(self.form)

    def escape(self) -> None:
        if self.bar.box.text() and (self._view is not self.form or self.bar.box.hasFocus()):
            self.bar.put("")
        elif self._view is self.form:
            self.form.escape()
        else:
            self.panels.selected_unit = ""
            self.bar.put("")
            self._show(self.panels)

    def choose(self, digit: int) -> None:
        keys = {
            self.panels: self._actions.keys,
            self.form: self.form.keys,
            self.catch_up: self.catch_up.keys,
        }
        if action := (self.bar.keys or keys.get(self._view, {})).get(digit):
            action()

    def copy(self) -> None:
        call = self.dispatch.stored(self._selected())
        text, facts = (call.code, call.facts) if call else ("", {})
        line = briefing.read_out(self.desk.look_up(text, facts))
        QGuiApplication.clipboard().setText(self.desk.marked(line))
        self.bar.say(f"Copied: {line}", "good")
        self.refresh()

    def take_key(self, event: QKeyEvent) -> None:
        self.bar.box.setFocus()
        self.bar.box.keyPressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.setAccepted(run_key(event, "Outage", self._key_commands))

    def hideEvent(self, event: QHideEvent) -> None:
        self._drafts.flush()

    def _draw_view(self, appearance: Appearance, body: Rect) -> None:
        left, right = body._replace(w=300), body._replace(x=body.right - 330, w=330)
        middle = body._replace(x=left.right + _GAP, w=right.x - left.right - 2 * _GAP)
        if self._view is self.commands:
            appearance.place(self.commands, body)
            close = partial(self._show, self.panels)
            compose = partial(strips.compose_commands, actions=self._actions, close=close)
            self.commands.draw(appearance, compose, appearance.theme.panel, corner=10)
        elif self._view is self.catch_up:
            appearance.place(self.catch_up, body)
            self.catch_up.arrange(appearance, [left, middle, right])
        else:
            appearance.place(self.panels, body)
            self.panels.arrange(
                appearance, [left, middle, right], drafting=self.form.draft.has_call
            )
        self.roster.arrange(appearance, right if self._view is self.panels else None)
        self.panels.units.setVisible(not self.roster.shown)
        if self._view is self.form:
            appearance.place(self.form, middle)
            self.form.restyle(appearance)
            self.form.draw_advice()

    def _show(self, view: QWidget) -> None:
        self._view = view
        for widget in (self.form, self.catch_up, self.commands):
            widget.setVisible(widget is view)
        self.panels.setVisible(view in (self.panels, self.form))
        self.panels.show_call(view is not self.form)
        self.setFocusProxy(view if view in (self.form, self.catch_up) else self.bar.box)
        self.refresh()
        if self.isVisible():
            self.setFocus()

    def _toggle(self, view: QWidget) -> None:
        self.catch_up.start()
        self._show(self.panels if self._view is view else view)

    def _tools(self) -> list[strips.Tool]:
        catching_up = "Back" if self._view is self.catch_up else "Catch-up"
        return [
            ("Do it", "Enter", self._enter),
            ("Undo", "", partial(self._begin, "undo")),
            (catching_up, key_for("catch_up"), partial(self._toggle, self.catch_up)),
            ("Commands", "", partial(self._toggle, self.commands)),
        ]

    def _drawn_state(self) -> object:
        return (self.dispatch.board.mark, self.desk.now().replace(microsecond=0))

    def _selected(self) -> str:
        """Return the number of the call in view, for a command that names none."""
        if self._view is self.catch_up:
            return self.catch_up.selected
        return self.panels.selected if self._view is self.panels else ""

    def _line(self, words: tuple[str | Call, ...]) -> str:
        return " ".join(w if isinstance(w, str) else self.dispatch.name_of(w) for w in words)

    def _begin(self, line: str) -> None:
        if self._view is self.commands:
            self._show(self.panels)
        self.bar.put(line)
        self.bar.box.setFocus()

    def _enter(self) -> None:
        line = self.bar.box.text().strip()
        if line.lower() == "help":
            self.bar.put("")
            self._show(self.commands)
        elif line and not self.bar.code_in_doubt:
            self.bar.box.clear()
            if not self.run(line):
                self.bar.restore(line)
            self._keep_draft()
            self._drafts.flush()

    def _send(self, sign: str, call: Call) -> None:
        line = self._line(("send", sign, call))
        with suppress(ConsoleError):
            if self.dispatch.preview(line).caution:
                self._begin(f"{line} ")
                return
        self.run(line)

    def _step(self, by: int) -> None:
        if self._view is self.catch_up:
            self.catch_up.step(by)
        elif self._view is self.panels:
            self._pick_call(self.panels.neighbor(by))

    def _pick_call(self, number: str) -> None:
        self.panels.pick_call(number)
        self._show(self.panels)

    def _pick_unit(self, sign: str) -> None:
        self.panels.selected_unit = sign
        self.refresh()

    def _import_roster(self) -> None:
        ask_file(self, "Import a roster", SPREADSHEETS, lambda file: self._begin(f"roster {file}"))

    def _open_call(self) -> None:
        try:
            plan = self.dispatch.take_call(self.form.draft)
        except ConsoleError as error:
            self.form.complain(str(error))
        else:
            self.bar.report(plan)
            self.panels.turn_to(plan.call)
            self._end_form()
        self._redraw_all()

    def _end_form(self) -> None:
        if self._next_calls:
            self.form.begin(*self._next_calls.pop(0))
        else:
            self.form.fill(Draft())
        self._drafts.flush()
        self._show(self.form if self.form.draft.has_call else self.panels)

    def _keep_draft(self) -> None:
        self._drafts.keep(self.form.draft.replace(command=self.bar.box.text()))

    def _redraw_all(self) -> None:
        """Redraw after a command, including the header with its free units, mode and faults."""
        self._drawn = None
        self.changed.emit()
        if self._drawn is None:
            self.refresh()
