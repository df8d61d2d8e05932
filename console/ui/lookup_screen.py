"""The look-up screen: the code box, the picker and the answer, side by side or stacked."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from console.core import briefing
from console.core.codes import LOCAL_CARD, Code
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.core.search import ALL_LOCAL_TYPES
from console.desk.call_entry import CallEntry
from console.desk.desk import Desk
from console.ui.answer.actions import AnswerActions
from console.ui.answer.compose import compose_answer
from console.ui.answer.compose_slim import (
    compose_narrow_answer,
    compose_slim_answer,
    try_whole_answer,
)
from console.ui.answer.heading import call_facts
from console.ui.clipboard import ClipboardFollower, copy_text
from console.ui.clipboard_marks import TAG_WIDTH, compose_tag, passed_over_strip
from console.ui.code_box import CodeBox
from console.ui.kit.buttons import draw_button
from console.ui.kit.page import Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.strips import compose_strips
from console.ui.picker import LEVELS_HEIGHT, compose_cards, compose_levels, wide_grid_height
from console.ui.screen import Screen

SIDE_WIDTH = 408
GUTTER = 12
_BOX_HEIGHT = 50
_COMPACT_BOX_HEIGHT = 42
_CLEAR_WIDTH = 58
_LEAST_ANSWER_HEIGHT = 86
_PART_KEYS: dict[int, int] = {Qt.Key.Key_PageDown: 1, Qt.Key.Key_PageUp: -1}


class LookupScreen(Screen):
    """Shows the answer to the code in its box, and passes keys and clicks to the `CallEntry`."""

    answered = Signal()
    call_wanted = Signal()  # the dispatcher asked to open an outage call from this look-up

    def __init__(self, desk: Desk, parent: QWidget, entry: CallEntry | None = None) -> None:
        """With `entry`, this screen shows the same call as the one that it belongs to."""
        super().__init__("Look-up", desk, parent)
        self.entry = entry = entry or CallEntry(desk)
        self.lookup: Lookup | None = None
        self.compact = False  # only the box and the answer are shown
        self.box = CodeBox(self)
        self.cards = PageView("Cards", self)
        self.levels = PageView("Levels", self)
        self.response = PageView("Response", self)
        self._clear = PageView("Clear the call", self)
        self._tag = PageView("Clipboard", self)
        self._warning = PageView("Copied code that is not answered", self)
        self._warning.hide()
        self.setFocusProxy(self.box)
        self._appearance: Appearance | None = None
        self._clipboard: ClipboardFollower | None = None
        self._answer_room = Rect(0, 0, 0, 0)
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
            self._turn_part,
        )
        self.box.edited.connect(self._typed)
        self.box.returnPressed.connect(self._entered)

    def follow(self, clipboard: ClipboardFollower) -> None:
        """Answer the codes that are copied in other programs. Only the live look-up does."""
        self._clipboard = clipboard
        clipboard.copied.connect(self._offer_copied)
        clipboard.nearly_copied.connect(self._pass_over)

    def arrange(self, appearance: Appearance) -> None:
        self._appearance = appearance
        area = appearance.area(self)
        row = Rect(0, 0, area.w, _COMPACT_BOX_HEIGHT if self.compact else _BOX_HEIGHT)
        top = row.bottom + (6 if self.compact else 8)
        self._answer_room = Rect(0, top, area.w, area.h - top)
        is_stacked = appearance.narrow and not self.compact
        if is_stacked:
            clear = Rect(area.w - _CLEAR_WIDTH, 0, _CLEAR_WIDTH, row.h)
            levels = Rect(area.w * 0.55, 0, clear.x - 8 - area.w * 0.55, row.h)
            appearance.place(self._clear, clear)
            appearance.place(self.levels, levels)
            self._clear.draw(appearance, self._compose_clear, appearance.theme.window)
            row = row._replace(w=levels.x - 8)
        elif not self.compact:
            row, left = row._replace(w=SIDE_WIDTH), SIDE_WIDTH + GUTTER
            levels = Rect(0, area.h - LEVELS_HEIGHT, SIDE_WIDTH, LEVELS_HEIGHT)
            appearance.place(self.cards, Rect(0, top, SIDE_WIDTH, levels.y - top - 8))
            appearance.place(self.levels, levels)
            self._answer_room = Rect(left, 0, area.w - left, area.h)
        is_following = bool(self._clipboard and self._clipboard.is_on)
        appearance.place(self._tag, row._replace(x=row.right - TAG_WIDTH, w=TAG_WIDTH))
        appearance.place(self.box, row._replace(w=row.w - (TAG_WIDTH + 6) * is_following))
        self.box.restyle(appearance)
        if self._clipboard:
            is_short = is_following and appearance.narrow
            self.box.setPlaceholderText("Code or words" if is_short else self.box.accessibleName())
        self._tag.setVisible(is_following)
        self._clear.setVisible(is_stacked)
        self.levels.setVisible(not self.compact)
        if not is_stacked:
            self.cards.setVisible(not self.compact)
        self.refresh()

    def refresh(self, *, copied: bool = False, part: int = 0) -> None:
        """Look the call up again and redraw the answer and the picker."""
        appearance, actions = self._appearance, self._actions
        if appearance is None or self.desk.policy.book is None:
            return
        before, lookup = self.lookup, self.entry.look_up()
        self.lookup = lookup
        actions.explained &= before is not None and before.text == lookup.text
        actions.copied, actions.part = copied, part
        if self.box.text() != lookup.text:
            self.box.setText(lookup.text)
        self._matches = [match.card for match in lookup.cards]
        self._draw_answer(appearance, lookup, self._draw_clipboard_marks(appearance))
        if not self.compact:
            self._draw_picker(appearance, lookup)
        self.answered.emit()

    def start_call(self, text: str = "", facts: Facts | None = None) -> None:
        """Leave the call on screen for a new one, with this text and these facts."""
        self.entry.start(text, facts)
        self._show_change()

    def select_if_finished(self) -> None:
        """Let the next key begin the next call, unless this one is unfinished."""
        if self.lookup and self.entry.is_finished(self.lookup):
            self.box.selectAll()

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
            copy_text(self.desk.marked(briefing.read_out(self.lookup)))
            self.entry.remember()
            self.refresh(copied=True)

    @property
    def is_copied(self) -> bool:
        """Whether the read-out of the answer on screen has just been copied."""
        return self._actions.copied

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _PART_KEYS.get(event.key()):
            self._turn_part(step)
        else:
            super().keyPressEvent(event)

    def _draw_clipboard_marks(self, appearance: Appearance) -> Rect:
        """Draw the clipboard's tag and warning, and return the room that is left for the answer."""
        theme, room, code = appearance.theme, self._answer_room, self.entry.passed_over
        if self._clipboard and self._clipboard.is_on:
            at = self.entry.copied_at
            tag = partial(compose_tag, follower=self._clipboard, copied_at=at)
            self._tag.draw(appearance, tag, theme.window, shows=(at,))
        self._warning.setVisible(code is not None)
        if code is None:
            return room
        strip = passed_over_strip(code, theme, partial(self._take_copied, code))
        height = strip.height(room.w)
        appearance.place(self._warning, room._replace(h=height))
        self._warning.draw(appearance, partial(compose_strips, strips=[strip]), theme.caution)
        return room._replace(y=room.y + height + 4, h=room.h - height - 4)

    def _draw_answer(self, appearance: Appearance, lookup: Lookup, room: Rect) -> None:
        theme, actions = appearance.theme, self._actions
        if self.compact:
            appearance.place(self.response, room)
            self.response.draw(appearance, partial(self._compose_compact, lookup), theme.window)
            return
        if appearance.narrow:
            height = min(wide_grid_height(lookup.book, room.w), room.h - _LEAST_ANSWER_HEIGHT)
            above = room._replace(h=room.h - height - 8)
            # The cards give way to an answer that needs their room.
            has_cards = not lookup.text.strip() or try_whole_answer(
                Page(above.w, above.h, theme), lookup, actions, modes=True
            )
            appearance.place(self.cards, room._replace(y=above.bottom + 8, h=height))
            self.cards.setVisible(has_cards)
            room = above if has_cards else room
        appearance.place(self.response, room)
        compose = compose_narrow_answer if appearance.narrow else compose_answer
        answer = partial(compose, lookup=lookup, actions=actions)
        self.response.draw(appearance, answer, theme.panel, corner=10)

    def _compose_compact(self, lookup: Lookup, page: Page) -> None:
        self._actions.keys.clear()
        compose_slim_answer(page, lookup, self._actions, page.rect)

    def _compose_clear(self, page: Page) -> None:
        draw_button(page, page.rect, "Clear", self.escape, "Esc")

    def _draw_picker(self, appearance: Appearance, lookup: Lookup) -> None:
        book, actions = lookup.book, self._actions
        cards = partial(compose_cards, lookup=lookup, matches=self._matches, actions=actions)
        card = lookup.code.card if lookup.code else LOCAL_CARD * (lookup.text == ALL_LOCAL_TYPES)
        shows = (book.cards(lookup.mode), bool(book.local_types), card, self._matches)
        self.cards.draw(appearance, cards, appearance.theme.window, shows=shows)
        code = lookup.code and lookup.code._replace(number=None, suffix="")
        present = book.levels(card, book.settled(lookup.facts)) if lookup.medical else []
        levels = partial(compose_levels, code=code, present=present, actions=actions)
        self.levels.draw(appearance, levels, appearance.theme.window, shows=(code, present))

    def _turn_part(self, step: int) -> None:
        self.refresh(part=self._actions.part + step)

    def _offer_copied(self, code: Code) -> None:
        """Answer a copied code, or warn that it is not answered. The focus stays where it is."""
        is_taken = self.entry.offer_copied(code)
        self.refresh()
        if is_taken:
            self.select_if_finished()

    def _pass_over(self, code: Code) -> None:
        """Warn that the answer on screen is not for the code that was just copied."""
        if self.lookup and self.lookup.code not in (None, code):
            self.entry.passed_over = code
            self.refresh()

    def _take_copied(self, code: Code) -> None:
        self.entry.take_copied(code)
        self._show_change()
        self.select_if_finished()

    def _do(self, change: Callable[..., object], *args: object) -> None:
        """Make the dispatcher's change to the call entry, and show the result."""
        change(*args)
        self.entry.touch()
        self._show_change()

    def _show_change(self) -> None:
        self.refresh()
        self.box.deselect()
        self.box.setFocus()

    def _typed(self, text: str, replaced: bool) -> None:
        if replaced:
            self.entry.start(text)
            self.entry.touch(typing=True)
        else:
            self.entry.type(text)
        self.refresh()

    def _entered(self) -> None:
        if self.lookup is None:
            return
        if self.entry.take_match(self.lookup, self._matches):
            self.entry.touch()
            self._show_change()
        elif self.entry.is_finished(self.lookup):
            # The answer stays up, and the next key begins the next call.
            self.entry.finish()
            self.box.selectAll()
