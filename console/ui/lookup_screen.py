"""The look-up screen: the code box and picker on the left, the answer on the right."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QWidget

from console.core import briefing
from console.core.codes import LOCAL_CARD
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.core.search import ALL_LOCAL_TYPES, find_cards
from console.desk.call_entry import CallEntry
from console.desk.desk import Desk
from console.ui.answer.actions import AnswerActions
from console.ui.answer.compose import compose_answer
from console.ui.answer.heading import call_facts
from console.ui.code_box import CodeBox
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.picker import LEVELS_HEIGHT, compose_cards, compose_levels
from console.ui.screen import Screen

SIDE_WIDTH = 408
GUTTER = 12
_BOX_HEIGHT = 50


class LookupScreen(Screen):
    """Shows the answer to the code in its box, and passes keys and clicks to the `CallEntry`."""

    answered = Signal()
    call_wanted = Signal()  # the dispatcher asked to open an outage call from this look-up

    def __init__(self, desk: Desk, parent: QWidget) -> None:
        super().__init__("Look-up", desk, parent)
        self.entry = entry = CallEntry(desk)
        self.lookup: Lookup | None = None
        self.box = CodeBox(self)
        self.cards = PageView("Cards", self)
        self.levels = PageView("Levels", self)
        self.response = PageView("Response", self)
        self.setFocusProxy(self.box)
        self._appearance: Appearance | None = None
        self._matches: list[int] = []
        self._actions = AnswerActions(
            partial(self._do, entry.pick_card),
            partial(self._do, entry.pick),
            partial(self._do, entry.take_reading),
            partial(self._do, entry.choose),
            partial(self._do, entry.cycle_fact),
            self.copy,
            self.new_call,
            self.explain,
        )
        self.box.edited.connect(self._typed)
        self.box.returnPressed.connect(self._entered)

    def arrange(self, appearance: Appearance) -> None:
        self._appearance = appearance
        area = appearance.area(self)
        self.box.restyle(appearance)
        appearance.place(self.box, Rect(0, 0, SIDE_WIDTH, _BOX_HEIGHT))
        levels = Rect(0, area.h - LEVELS_HEIGHT, SIDE_WIDTH, LEVELS_HEIGHT)
        appearance.place(
            self.cards, Rect(0, _BOX_HEIGHT + 8, SIDE_WIDTH, levels.y - _BOX_HEIGHT - 16)
        )
        appearance.place(self.levels, levels)
        left = SIDE_WIDTH + GUTTER
        appearance.place(self.response, Rect(left, 0, area.w - left, area.h))
        self.refresh()

    def refresh(self, *, copied: bool = False) -> None:
        """Look the call up again and redraw the answer and the picker."""
        appearance, actions = self._appearance, self._actions
        if appearance is None or self.desk.policy.book is None:
            return
        before, lookup = self.lookup, self.entry.look_up()
        self.lookup = lookup
        actions.explained &= before is not None and before.text == lookup.text
        actions.copied = copied
        if self.box.text() != lookup.text:
            self.box.setText(lookup.text)
        book = lookup.book
        matches = find_cards(
            lookup.text, book.deck, book.cards(lookup.mode), typos=not lookup.local_matches
        )
        self._matches = [match.card for match in matches if not lookup.code]
        answer = partial(compose_answer, lookup=lookup, matches=matches, actions=actions)
        self.response.draw(appearance, answer, appearance.theme.panel, corner=10)
        cards = partial(compose_cards, lookup=lookup, matches=self._matches, actions=actions)
        card = lookup.code.card if lookup.code else LOCAL_CARD * (lookup.text == ALL_LOCAL_TYPES)
        shows = (book.cards(lookup.mode), bool(book.local_types), card, self._matches)
        self.cards.draw(appearance, cards, appearance.theme.window, shows=shows)
        levels = partial(compose_levels, lookup=lookup, actions=actions)
        self.levels.draw(appearance, levels, appearance.theme.window)
        self.answered.emit()

    def start_call(self, text: str = "", facts: Facts | None = None) -> None:
        """Leave the call on screen for a new one, with this text and these facts."""
        self._do(self.entry.start, text, facts)

    def escape(self) -> None:
        self.start_call()

    def new_call(self) -> None:
        self.call_wanted.emit()

    def explain(self) -> None:
        self._actions.explained = not self._actions.explained
        self.refresh()

    def take_key(self, event: QKeyEvent) -> None:
        self.box.setFocus()
        self.box.keyPressEvent(event)

    def choose(self, digit: int) -> None:
        if action := self._actions.keys.get(digit):
            action()

    def cycle_fact(self, digit: int) -> None:
        facts = call_facts(self.lookup) if self.lookup and not self.lookup.readings else []
        if digit <= len(facts):
            self._actions.cycle_fact(facts[digit - 1])

    def copy(self) -> None:
        """Copy the read-out. With no code, copy words that say so, to replace the last call's."""
        if self.lookup:
            QGuiApplication.clipboard().setText(self.desk.marked(briefing.read_out(self.lookup)))
            self.entry.remember()
            self.refresh(copied=True)

    def _do(self, change: Callable[..., object], *args: object) -> None:
        """Make a change to the call entry, and show the result."""
        change(*args)
        self._show_change()

    def _show_change(self) -> None:
        self.refresh()
        self.box.deselect()
        self.box.setFocus()

    def _typed(self, text: str, replaced: bool) -> None:
        if replaced:
            self.entry.start(text)
        else:
            self.entry.type(text)
        self.refresh()

    def _entered(self) -> None:
        if self.lookup is None:
            return
        if self.entry.take_match(self.lookup, self._matches):
            self._show_change()
        elif self.entry.is_finished(self.lookup):
            # The answer stays up, and the next key begins the next call.
            self.entry.remember()
            self.box.selectAll()
