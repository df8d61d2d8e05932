"""A view that is one drawn page, on which every button has a key and shows it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from console.desk.desk import Desk
from console.ui.kit import typography
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.screen import Screen

PAD = 16
BUTTON_HEIGHT = 40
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


class View(Screen):
    def __init__(self, name: str, desk: Desk, parent: QWidget) -> None:
        super().__init__(name, desk, parent)
        self.sheet = PageView(name, self)
        self.keys: dict[str, Action] = {}
        self.notice = ""
        self._look: Appearance | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def compose(self, page: Page) -> None:
        raise NotImplementedError

    def arrange(self, look: Appearance) -> None:
        self._look = look
        self.sheet.setGeometry(self.rect())
        self.refresh()

    def refresh(self) -> None:
        if self._look:
            self.sheet.draw(self._look, self._compose_anew, self._look.theme.window)

    def say(self, words: str, *, fault: bool = False) -> None:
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
        # A held key would answer the next question too.
        if not event.isAutoRepeat():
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
        if key:
            self.keys[key] = action
        draw_button(page, rect, key, label, action, about=about, chosen=chosen)

    def buttons(self, page: Page, right: float, y: float, *row: tuple[str, str, Action]) -> float:
        """A row that ends at `right`. Returns its left edge."""
        for key, label, action in reversed(row):
            wide = button_width(key, label)
            self.button(page, Rect(right - wide, y, wide, BUTTON_HEIGHT), key, label, action)
            right -= wide + 8
        return right

    def _compose_anew(self, page: Page) -> None:
        self.keys.clear()
        self.compose(page)

    def _press(self, key: str) -> None:
        if action := self.keys.get(key):
            action()


def button_width(key: str, label: str) -> float:
    return _cap_width(key) + typography.width(label, 17, MEDIUM) + 36


def draw_button(
    page: Page,
    rect: Rect,
    key: str,
    label: str,
    action: Action,
    *,
    about: str = "",
    chosen: bool = False,
) -> None:
    theme = page.theme
    page.box(rect, theme.selected if chosen else theme.raised)
    ink, quiet = (theme.on_selected,) * 2 if chosen else (theme.text, theme.muted)
    left = draw_key(page, rect.x + 10, rect, key, ink if chosen else theme.ask) + 10
    words = Rect(left, rect.y, rect.right - left - 10, rect.h)
    if about:
        lines = min(
            len(typography.wrap(about, 14, REGULAR, words.w)), max(1, int((rect.h - 30) // 18))
        )
        top = rect.y + (rect.h - 24 - 18 * lines) / 2
        page.line(words._replace(y=top, h=24), label, 18, BOLD, ink)
        page.within(words._replace(y=top + 24, h=18 * lines), about, 14, color=quiet)
    else:
        page.within(words.inset(0, 1), label, 17, MEDIUM, ink)
    page.hotspot(rect, label, action, current=chosen)


def draw_key(page: Page, x: float, row: Rect, key: str, color: str) -> float:
    """Returns its right edge."""
    if not key:
        return x - 6
    cap = Rect(x, row.y + (row.h - 26) / 2, _cap_width(key), 26)
    page.box(cap, edge=color, radius=5)
    page.line(cap, key, 14, BOLD, color, "center")
    return cap.right


def _cap_width(key: str) -> float:
    return max(26, typography.width(key, 14, BOLD) + 14)
