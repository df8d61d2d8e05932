"""The outage screen. Keys and buttons become commands, and it shows only what the journal holds."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.desk.commands.place_completion import command_offers, location_offers
from console.desk.desk import Desk
from console.desk.dispatch import Dispatch
from console.desk.outage.call import Call
from console.desk.outage.draft import Draft
from console.ui.clipboard import copy_text
from console.ui.keys import Commands, bind_keys, choice_key, key_for, run_key
from console.ui.kit.files import SPREADSHEETS, ask_file
from console.ui.kit.flow_items import Button
from console.ui.kit.page import Action, Rect
from console.ui.kit.page_view import Appearance
from console.ui.outage.actions import OutageActions
from console.ui.outage.call_form import CallForm
from console.ui.outage.catch_up import CatchUp
from console.ui.outage.clash_banner import ClashBanner
from console.ui.outage.command_bar import CommandBar
from console.ui.outage.command_list import CommandList
from console.ui.outage.command_strip import CommandStrip
from console.ui.outage.confirmation import Confirmation, UnconfirmedError
from console.ui.outage.drafts import DraftKeeper
from console.ui.outage.layout import View, board_appearance, draw_suggestions, draw_view
from console.ui.outage.monitor import GAP, Monitor
from console.ui.outage.roster_overlay import RosterOverlay
from console.ui.outage.suggestion_list import SuggestionList
from console.ui.screen import Screen

if TYPE_CHECKING:
    from console.ui.outage.handover_view import HandoverView

_OPENED_BY: dict[str, View] = {"help": "commands", "handover": "handover"}
_PAGE_OF_CALLS = 8
_ROOM_FOR_KEYS = 740


class OutageScreen(Screen):
    def __init__(self, desk: Desk, parent: QWidget, dispatch: Dispatch | None = None) -> None:
        super().__init__("Outage", desk, parent)
        self.dispatch = dispatch = dispatch or Dispatch(desk)
        actions = OutageActions(
            lambda *words: self.run(self._line(words)),
            lambda *words: self._begin(f"{self._line(words)} "),
            self._pick_call,
            self._import_roster,
        )
        self.bar = CommandBar(dispatch, self)
        self.strip = CommandStrip(self.bar.box, self)
        self.clashes = ClashBanner(actions, self)
        self.monitor = Monitor(dispatch, actions, self)
        self.form = CallForm(dispatch, self)
        self.catch_up = CatchUp(dispatch, self.run, self)
        self.roster = RosterOverlay(desk, self.bar, self._enter, self)
        self.bar_places = SuggestionList(
            self.bar.box, partial(command_offers, desk, dispatch.board), self
        )
        self.form_places = SuggestionList(
            self.form.boxes["location"], partial(location_offers, desk), self
        )
        self.form_places.tab_moves_on = True
        self._places = desk.places.current
        self._views: dict[View, QWidget] = {"form": self.form, "catch_up": self.catch_up}
        self._view: View = "call"
        self._appearance: Appearance | None = None
        self._drawn: object = None
        self._next_calls: list[tuple[str, Facts]] = []
        self._drafts = DraftKeeper(desk, self)

        draft = self._drafts.draft
        self.bar.restore(draft.command)
        # A crash may have come between saving the call and dropping its draft.
        self.form.fill(draft if draft.has_call and not dispatch.made_from(draft) else Draft())
        self._drafts.fault_changed.connect(self.changed)
        self.bar.changed.connect(self.bar_places.follow)
        self.bar_places.picked.connect(self.bar.put)
        self.form.location_edited.connect(self.form_places.follow)
        self.form.edited.connect(self.form_places.follow)
        self.form_places.picked.connect(self.form.take_location)
        self.bar.changed.connect(self._keep_draft)
        self.bar.changed.connect(self.refresh)
        self.bar.followed.connect(self.run)
        self.bar.box.returnPressed.connect(self._enter)
        self.form.edited.connect(self._keep_draft)
        self.form.submitted.connect(self._open_call)
        self.form.commanded.connect(self._take_command_from_form)
        self.form.discarded.connect(self._end_form)
        self.catch_up.commanded.connect(self._begin)
        self.monitor.calls.picked.connect(self._pick_call)
        self.monitor.calls.filter_dismissed.connect(self._end_filter)
        self.monitor.moved.connect(self.refresh)
        self._key_commands: Commands = {
            "catch_up": partial(self._toggle, "catch_up"),
            "handover": partial(self._toggle, "handover"),
            "filter": self._begin_filter,
            "urgent": self._pick_most_urgent,
            "step": lambda nth: self._step(-1 if nth == 1 else 1),
            "leap": lambda nth: self._step(-_PAGE_OF_CALLS if nth == 1 else _PAGE_OF_CALLS),
            "page": lambda nth: self._turn(-1 if nth == 1 else 1),
            **{
                name: partial(self._press, key_for(name))
                for name in ("follow_up", "merge", "acknowledge")
            },
        }
        bind_keys(self, "Outage", self._key_commands)
        self._show("form" if self.form.draft.has_call else "call")

    @cached_property
    def commands(self) -> CommandList:
        self._views["commands"] = view = CommandList(self)
        view.chosen.connect(lambda verb: self._begin(f"{verb} "))
        view.closed.connect(partial(self._show, "call"))
        return view

    @cached_property
    def handover(self) -> "HandoverView":
        """The handover, built on first use since the reports load slowly."""
        from console.ui.outage.handover_view import HandoverView

        self._views["handover"] = view = HandoverView(self.dispatch, self)
        view.closed.connect(partial(self._show, "call"))
        return view

    def arrange(self, appearance: Appearance) -> None:
        self._appearance = appearance
        self.refresh()

    def refresh(self) -> None:
        if self._appearance is None or self.desk.policy.book is None:
            return
        self._drawn = self._drawn_state()
        board = board_appearance(self, self._appearance)
        area, message = board.area(self), self.bar.lines(self._selected(), board.theme)
        floor = self.strip.draw(board, area, self._tools(board, area.w), message) - GAP
        top = self.clashes.draw(board, self.dispatch.clashes, area.w)
        top += GAP if top else 0
        body = Rect(0, top, area.w, max(0, floor - top))
        draw_view(self, self._view, board, self._appearance, body)
        if self.desk.places.current is not self._places:
            self._places = self.desk.places.current
            self.bar_places.suggest_again()
            self.form_places.suggest_again()
        draw_suggestions(self, board, body)

    def tick(self) -> None:
        self.dispatch.refresh()
        self._drafts.flush()
        if self._drawn != self._drawn_state():
            self.refresh()

    def faults(self) -> list[str]:
        return [*self.dispatch.faults, *filter(None, [self._drafts.fault])]

    def run(self, line: str) -> bool:
        """Run a button's command, and return whether it was done. A caution waits for Enter."""
        return self._carry_out(line, typed=False)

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
        self._show("form")

    def escape(self) -> None:
        if self.bar_places.dismiss() or self.form_places.dismiss():
            return
        if self.bar.filter is not None:
            self._end_filter()
        elif self.bar.box.text() and (self._view != "form" or self.bar.box.hasFocus()):
            self.bar.discard()
        elif self._view == "form":
            self.form.escape()
        else:
            if self._view == "call":
                self.monitor.reset()
            self.bar.discard()
            self._show("call")

    def choose(self, digit: int) -> None:
        if self._view == "catch_up" and not self.bar.code_in_doubt:
            if action := self.catch_up.keys.get(digit):
                action()
        else:
            self._press(choice_key(digit))

    def cycle_fact(self, digit: int) -> None:
        if self._view == "form":
            self.form.advice.press(key_for("fact", digit))

    def copy(self) -> None:
        if call := self.dispatch.stored(self._selected()):
            line = self.dispatch.read_out(call)
            copy_text(self.desk.marked(line))
            self.bar.say(f"Copied: {line}", "good")
        else:
            # The last call's read-out must not be pasted for this one.
            copy_text(self.desk.marked("No call is chosen."))
            self.bar.say("There is nothing to read out. Choose a call first.", "bad")
        self.refresh()

    def take_key(self, event: QKeyEvent) -> None:
        self.bar.box.setFocus()
        self.bar.box.keyPressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        event.setAccepted(run_key(event, "Outage", self._key_commands))

    def hideEvent(self, event: QHideEvent) -> None:
        self._drafts.flush()

    def _show(self, view: View) -> None:
        self._view = view
        if view in ("commands", "handover"):
            getattr(self, view)  # builds it
        for name, widget in self._views.items():
            widget.setVisible(name == view)
        self.setFocusProxy(self.bar.box if view in ("call", "commands") else self._views[view])
        self.refresh()
        if self.isVisible():
            self.setFocus()

    def _toggle(self, view: View) -> None:
        self.catch_up.start()
        self._show("call" if self._view == view else view)

    def _tools(self, board: Appearance, width: float) -> list[Button]:
        def tool(label: str, action: Action, key: str = "", fill: str = "") -> Button:
            shown = key if width >= _ROOM_FOR_KEYS else ""
            return Button(label, action, shown, fill=fill, grow=True, size=12)

        def toggle(label: str, view: View, key: str = "") -> Button:
            return tool("Back" if self._view == view else label, partial(self._toggle, view), key)

        new_call = tool("New call", self.new_call, key_for("call"))
        if self.form.draft.has_call and self._view != "form":
            new_call = tool(
                "Finish the new call", self.new_call, key_for("call"), board.theme.change
            )
        return [
            tool("Do it", self._enter, "Enter"),
            new_call,
            tool("Find", self._begin_filter, "/"),
            tool("Undo", partial(self._begin, "undo")),
            toggle("Catch-up", "catch_up", key_for("catch_up")),
            toggle("Handover", "handover", key_for("handover")),
            toggle("Commands", "commands"),
        ]

    def _drawn_state(self) -> object:
        second = self.desk.now().replace(microsecond=0)
        return (self.dispatch.board.mark, second, self.desk.places.current)

    def _selected(self) -> str:
        """Return the number of the call in view, for a command that names none."""
        if self._view == "catch_up":
            return self.catch_up.selected
        return self.monitor.selected if self._view == "call" else ""

    def _line(self, words: tuple[str | Call, ...]) -> str:
        return " ".join(w if isinstance(w, str) else self.dispatch.name_of(w) for w in words)

    def _begin(self, line: str) -> None:
        if self._view == "commands":
            self._show("call")
        self.bar.put(line)
        self.bar.box.setFocus()

    def _press(self, key: str) -> None:
        """Press the button on screen that shows this key, so that a key does only what is shown."""
        if not (self.strip.message.press(key) or self.bar.code_in_doubt):
            (self.form.advice if self._view == "form" else self.monitor.panel.body).press(key)

    def _enter(self) -> None:
        line = self.bar.box.text().strip()
        if self.bar.filter is not None:
            self._keep_filter(self.bar.filter)
        elif view := _OPENED_BY.get(line.lower()):
            self.bar.discard()
            self._show(view)
        elif line and not self.bar.code_in_doubt:
            self._carry_out(line, typed=True)

    def _carry_out(self, line: str, *, typed: bool) -> bool:
        # Only Enter confirms. A button or a key that is pressed twice asks twice.
        confirmation = self.bar.confirmation if typed else Confirmation()
        try:
            plan = self.dispatch.run(line, self._selected(), confirmation.check)
        except UnconfirmedError as stopped:
            if not typed:
                self.bar.interrupt(f"{line} ")
            self.bar.ask(stopped.plan)
            return False
        except ConsoleError as error:
            self.bar.say(f"Not done. {error}", "bad", refused=line)
            self._redraw_all()
            return False
        if typed:
            self.bar.finish()
            self._keep_draft()
            self._drafts.flush()
        self.bar.report(plan, line)
        turns = plan.selects and bool(plan.call)
        if turns:
            self.monitor.turn_to(plan.call)
        self._redraw_all()
        if turns:
            # A new Alpha must not scroll the Echoes out of sight.
            self.monitor.calls.reveal_selected(only_upward=bool(plan.changes))
            if self._view in ("commands", "handover"):
                self._show("call")
        return True

    def _step(self, by: int) -> None:
        if self._view == "catch_up":
            self.catch_up.step(by)
        elif self._view == "commands":
            self.commands.scroll_by(by / _PAGE_OF_CALLS)
        elif self._view == "call":
            self.monitor.pick(self.monitor.calls.neighbor(by))

    def _turn(self, pages: int) -> None:
        if self._view == "commands":
            self.commands.scroll_by(pages)
        else:
            self.monitor.units.view.turn(pages)

    def _pick_most_urgent(self) -> None:
        if self.bar.filter is not None:
            self._end_filter()
        if calls := self.dispatch.queue.calls:
            self.monitor.turn_to(calls[0].number)
            self._pick_call(calls[0].number)

    def _pick_call(self, number: str) -> None:
        self.monitor.calls.selected = number
        self._show("call")
        self.monitor.pick(number)

    def _begin_filter(self) -> None:
        if self._view != "form":
            self._show("call")
        if self.bar.filter is None:
            self.bar.interrupt(f"/{self.monitor.kept_filter}")
        self.bar.box.setFocus()

    def _keep_filter(self, text: str) -> None:
        self.monitor.kept_filter = text
        self.bar.discard()
        if text and len(found := self.monitor.calls.numbers) == 1:
            self._pick_call(found[0])

    def _end_filter(self) -> None:
        self.monitor.kept_filter = ""
        if self.bar.filter is not None:
            self.bar.discard()
        self.refresh()

    def _import_roster(self) -> None:
        ask_file(self, "Import a roster", SPREADSHEETS, lambda file: self._begin(f"roster {file}"))

    def _take_command_from_form(self, line: str) -> None:
        if not self.form.draft.has_call:
            self._end_form()
        self.bar.interrupt(line)

    def _open_call(self, merge_into: str) -> None:
        try:
            # The caution of a duplicate has been answered by choosing to merge it.
            checks = () if merge_into else (self.form.confirmation.check,)
            plan = self.dispatch.take_call(self.form.draft, *checks)
        except UnconfirmedError as stopped:
            self.form.ask(stopped.plan)
            return
        except ConsoleError as error:
            self.form.complain(str(error))
            self._redraw_all()
            return
        self.bar.report(plan)
        self.monitor.turn_to(plan.call)
        self._end_form()
        if merge_into and self.run(f"merge {plan.call} into {merge_into}"):
            self.monitor.turn_to(merge_into)
        self._redraw_all()
        self.monitor.calls.reveal_selected(only_upward=True)

    def _end_form(self) -> None:
        if self._next_calls:
            self.form.begin(*self._next_calls.pop(0))
        else:
            self.form.fill(Draft())
        self._drafts.flush()
        self._show("form" if self.form.draft.has_call else "call")

    def _keep_draft(self) -> None:
        self._drafts.keep(self.form.draft.replace(command=self.bar.box.text()))

    def _redraw_all(self) -> None:
        """Redraw after a command, including the header with its free units, mode and faults."""
        self._drawn = None
        self.changed.emit()
        if self._drawn is None:
            self.refresh()
