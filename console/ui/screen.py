"""The base class of the Look-up, Outage, Training and Policies screens."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from console.desk.desk import Desk
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance

if TYPE_CHECKING:
    from console.desk.dispatch import Dispatch


class Screen(QWidget):
    """Fills the window between the banners and the footer. Override the keys that it uses."""

    changed = Signal()  # something that the header or footer shows has changed

    def __init__(self, name: str, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent)
        self.name = name
        self.setAccessibleName(name)
        # The mode keys act on this desk. In training it is not the window's live desk.
        self.desk = desk

    @property
    def exercise_board(self) -> "Dispatch | None":
        """The calls and units of the exercise on this screen, if it has one."""
        return None

    def arrange(self, appearance: Appearance) -> None:
        """Lay out and redraw, because the size, theme, mode or policy has changed."""

    def coverable(self, body: Rect) -> Rect:
        """Return the part of the screen that a side panel may cover."""
        return body

    def tick(self) -> None:
        """Update what changes with time. It is called twice a second while in view."""

    def faults(self) -> list[str]:
        """Return this screen's lines for the fault banner."""
        return []

    def escape(self) -> None:
        """Handle Esc."""

    def choose(self, digit: int) -> None:
        """Handle Alt and a digit, which picks a numbered choice."""

    def cycle_fact(self, digit: int) -> None:
        """Handle Ctrl and a digit, which moves a call fact to its next value."""

    def copy(self) -> None:
        """Handle Ctrl+Shift+C, which copies the read-out line."""

    def explain(self) -> None:
        """Handle Alt+W, which shows or hides the reasons for an answer."""

    def new_call(self) -> None:
        """Handle F4, which opens an outage call."""

    def take_key(self, event: QKeyEvent) -> None:
        """Handle a letter, digit or Backspace that no control accepted."""
