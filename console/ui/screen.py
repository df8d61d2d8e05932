"""What the window asks of each of its screens."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from console.desk.desk import Desk
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance


class Screen(QWidget):
    """It fills the window between the banners and the footer. Each key does nothing until taken."""

    changed = Signal()  # something that the bars show

    def __init__(self, name: str, desk: Desk, parent: QWidget) -> None:
        super().__init__(parent)
        self.name = name
        self.setAccessibleName(name)
        # The mode keys act on this. Where it is not the window's own, it is for training.
        self.desk = desk

    def arrange(self, look: Appearance) -> None:
        """Lay out and draw anew: the size, theme, mode or policy has changed."""

    def coverable(self, body: Rect) -> Rect:
        """The part of it that a side panel may stand over."""
        return body

    def tick(self) -> None:
        """Twice a second, while it is in view."""

    def faults(self) -> list[str]:
        """Lines for the trouble banner."""
        return []

    def escape(self) -> None:
        """Esc"""

    def choose(self, digit: int) -> None:
        """Alt and a digit"""

    def turn_fact(self, digit: int) -> None:
        """Ctrl and a digit"""

    def copy(self) -> None:
        """Ctrl+Shift+C"""

    def new_call(self) -> None:
        """F4"""

    def take_key(self, event: QKeyEvent) -> None:
        """A letter, digit or Backspace that no control took."""
