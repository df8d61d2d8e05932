"""The base class of the training views that are one painted page."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from console.desk.desk import Desk
from console.ui.kit.buttons import LARGE, button_width, draw_button
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.pager import Pager
from console.ui.kit.scrolling import ScrollingPage
from console.ui.kit.typography import MEDIUM
from console.ui.screen import Screen

PAD = 16
BUTTON_HEIGHT = 40
NOTICE_HEIGHT = 40
_PAGER_WIDTH = 160
_KEY_NAMES: dict[int, str] = {
    Qt.Key.Key_Return: "Enter",
    Qt.Key.Key_Enter: "Enter",
    Qt.Key.Key_Space: "Space",
    Qt.Key.Key_Backspace: "Backspace",
    # A presenter's clicker sends Page Up and Page Down.
    Qt.Key.Key_Left: "←",
    Qt.Key.Key_PageUp: "←",
    Qt.Key.Key_Right: "→",
    Qt.Key.Key_PageDown: "→",
}


class PaintedView(Screen):
    """A view on which drawing a button also binds its key, until the page is next drawn."""

    def __init__(self, name: str, desk: Desk, parent: QWidget) -> None:
        super().__init__(name, desk, parent)
        self.sheet = ScrollingPage(name, self)
        self.keys: dict[str, Action] = {}
        self.notice = ""
        self.pager = Pager(partial(self.say, ""))
        self._appearance: Appearance | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def narrow(self) -> bool:
        return bool(self._appearance and self._appearance.narrow)

    @property
    def footer_height(self) -> float:
        """The footer's height. In a narrow window, a notice has a line of its own."""
        return BUTTON_HEIGHT + (NOTICE_HEIGHT if self.narrow and self.notice else 0)

    def compose(self, page: Page) -> None:
        """Draw the view's content. Each subclass supplies this."""
        raise NotImplementedError

    def arrange(self, appearance: Appearance) -> None:
        self._appearance = appearance
        self.sheet.setGeometry(self.rect())
        self.refresh()

    def refresh(self) -> None:
        if self._appearance:
            self.sheet.draw(self._appearance, self._compose_anew, self._appearance.theme.window)

    def say(self, words: str, *, fault: bool = False) -> None:
        """Show a notice, or the first line of an error."""
        self.notice = words.partition("\n")[0] if fault else words
        self.refresh()

    def escape(self) -> None:
        self._press("Esc")

    def choose(self, digit: int) -> None:
        self._press(str(digit))

    def take_key(self, event: QKeyEvent) -> None:
        self.setFocus()
        self.keyPressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.sheet.keyPressEvent(event)
        # A held key would answer the next question too.
        elif not event.isAutoRepeat():
            self._press(_KEY_NAMES.get(event.key()) or event.text().upper())

    def button(
        self,
        page: Page,
        rect: Rect,
        key: str,
        label: str,
        action: Action,
        *,
        about: str = "",
        chosen: bool = False,
    ) -> None:
        """Draw a large button and bind its key."""
        if key:
            self.keys[key] = action
        draw_button(page, rect, label, action, key, about=about, selected=chosen, size=LARGE)

    def buttons(self, page: Page, right: float, y: float, *row: tuple[str, str, Action]) -> float:
        """Draw a row of (key, label, action) buttons ending at `right`. Return its left edge."""
        for key, label, action in reversed(row):
            width = button_width(label, key, LARGE)
            self.button(page, Rect(right - width, y, width, BUTTON_HEIGHT), key, label, action)
            right -= width + 8
        return right

    def footer(
        self, page: Page, buttons: Sequence[tuple[str, str, Action]], what: str, pages: int
    ) -> None:
        """Draw the bottom row: the pager if `what` needs several pages, the notice, and buttons."""
        row = Rect(0, page.height - BUTTON_HEIGHT, _PAGER_WIDTH, BUTTON_HEIGHT)
        right = self.buttons(page, page.width, row.y, *buttons)
        left = 4.0
        if pages > 1:
            self.pager.draw(page, row, what, pages, 1)
            self.keys |= {"←": partial(self.pager.turn, -1), "→": partial(self.pager.turn, 1)}
            left = row.right + 12
        notice = row._replace(x=left, w=right - left - 8)
        if self.narrow:
            notice = Rect(4, row.y - NOTICE_HEIGHT - 4, page.width - 8, NOTICE_HEIGHT)
        page.within(notice, self.notice, 16, MEDIUM, page.theme.muted)

    def _compose_anew(self, page: Page) -> None:
        self.keys.clear()
        self.compose(page)

    def _press(self, key: str) -> None:
        if action := self.keys.get(key):
            action()
