"""The banner that suggests a change of crisis level. Only a person declares one."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from console.core.modes import Mode, mode_name
from console.ui.keys import MODE_KEYS
from console.ui.kit.buttons import button_width, draw_button
from console.ui.kit.page import Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.strips import Strip, StripButton, compose_strips, strips_height
from console.ui.kit.styled_text import Phrase
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM

if TYPE_CHECKING:
    from console.desk.dispatch import Dispatch
    from console.desk.level_watch import LevelSuggestion

_HEIGHT = 36
_PUT_OFF_FOR = timedelta(minutes=15)


class SuggestionBanner(PageView):
    """Says which level the crisis plan's triggers call for, and why."""

    dismissed = Signal()

    def __init__(self, ask_mode: Callable[[Mode], object], parent: QWidget) -> None:
        super().__init__("Suggested level", parent)
        self.suggestion: LevelSuggestion | None = None
        self._ask_mode = ask_mode
        self._dispatch: Dispatch | None = None
        self._put_off: tuple[object, Mode, datetime] | None = None

    def wanted_height(self, appearance: Appearance, width: float) -> int:
        if appearance.narrow:
            return strips_height(self.strips(appearance.theme), width)
        return _HEIGHT if self.suggestion else 0

    def strips(self, theme: Theme, *, with_reason: bool = True) -> list[Strip]:
        """Return the suggestion as a banner that wraps, or nothing if there is none."""
        if self.suggestion is None:
            return []
        mode = self.suggestion.mode
        head, color = self._head(mode, theme)
        words = [Phrase(head, 15, BOLD, color), Phrase(self.suggestion.reason * with_reason, 14)]
        buttons = [
            StripButton("Declare", partial(self._ask_mode, mode), MODE_KEYS[mode]),
            StripButton("Not now", self._put_it_off),
        ]
        return [Strip(theme.panel, words, buttons)]

    def follow(self, dispatch: "Dispatch | None") -> None:
        """Take the suggestion for a board, which in an exercise is not the live one."""
        self._dispatch = dispatch
        found = dispatch.level_suggestion() if dispatch and dispatch.desk.policy.book else None
        if found and dispatch and self._put_off and self._put_off[:2] == (id(dispatch), found.mode):
            found = None if abs(dispatch.desk.now() - self._put_off[2]) < _PUT_OFF_FOR else found
        self.suggestion = found

    def redraw(self, appearance: Appearance) -> None:
        self.setVisible(self.suggestion is not None)
        if self.suggestion:
            compose = partial(self._compose, suggestion=self.suggestion)
            if appearance.narrow:
                compose = partial(compose_strips, strips=self.strips(appearance.theme))
            self.draw(
                appearance,
                compose,
                appearance.theme.panel,
                shows=(self.suggestion, id(self._dispatch)),
            )

    def _compose(self, page: Page, suggestion: "LevelSuggestion") -> None:
        mode, theme, right = suggestion.mode, page.theme, page.width - 8
        for label, key, action in (
            ("Not now", "", self._put_it_off),
            (f"Declare {mode_name(mode)}", MODE_KEYS[mode], partial(self._ask_mode, mode)),
        ):
            rect = Rect(right - button_width(label, key), 4, button_width(label, key), _HEIGHT - 8)
            draw_button(page, rect, label, action, key)
            right = rect.x - 4
        row = Rect(16, 0, right - 24, _HEIGHT)
        head, color = self._head(mode, theme)
        taken = page.line(row, head, 17, BOLD, color) + 14
        page.within(
            Rect(row.x + taken, 1, row.w - taken, _HEIGHT - 2), suggestion.reason, 15, MEDIUM
        )

    def _head(self, mode: Mode, theme: Theme) -> tuple[str, str]:
        """Return the banner's heading and its color."""
        if self._dispatch and self._dispatch.desk.caveat:
            return f"EXERCISE ONLY:  Consider {mode_name(mode)}", theme.training
        return f"Consider {mode_name(mode)}", theme.ask

    def _put_it_off(self) -> None:
        if self._dispatch and self.suggestion:
            self._put_off = (id(self._dispatch), self.suggestion.mode, self._dispatch.desk.now())
        self.suggestion = None
        self.dismissed.emit()
