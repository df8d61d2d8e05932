"""Follows the clipboard for codes copied in the CAD, and ignores the console's own."""

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtGui import QGuiApplication

from console.desk.copied_code import code_among_words, read_copied_code
from console.desk.desk import Desk

# These tell a program of a copy only when it next comes to the front, when the code may be stale.
_LATE_PLATFORMS = ("cocoa", "wayland")


def copy_text(text: str) -> None:
    """Put text on the clipboard, without it being taken for a code from the CAD."""
    with QSignalBlocker(QGuiApplication.clipboard()):
        QGuiApplication.clipboard().setText(text)


class ClipboardFollower(QObject):
    """Reports each medical code that another program copies. It keeps no other text."""

    copied = Signal(object)  # the Code
    nearly_copied = Signal(object)  # a Code that came with other text, and is not answered
    switched = Signal()

    def __init__(self, desk: Desk, parent: QObject) -> None:
        super().__init__(parent)
        self._desk = desk
        self._for_this_run = False
        self.works_here = not QGuiApplication.platformName().startswith(_LATE_PLATFORMS)
        QGuiApplication.clipboard().dataChanged.connect(self._read)

    @property
    def is_on(self) -> bool:
        return self._for_this_run or self._desk.settings.follow_clipboard

    def turn_on(self) -> None:
        """Follow the clipboard until the console closes, whatever the setting says."""
        self._for_this_run = True
        self.switched.emit()

    def turn_off(self) -> None:
        self._for_this_run = False
        if self._desk.settings.follow_clipboard:
            self._desk.configure(follow_clipboard=False)
        self.switched.emit()

    def _read(self) -> None:
        clipboard, book = QGuiApplication.clipboard(), self._desk.policy.book
        if not (self.is_on and self.works_here and book) or clipboard.ownsClipboard():
            return
        text = clipboard.text()
        if code := read_copied_code(text, book.deck):
            self.copied.emit(code)
        elif code := code_among_words(text, book.deck):
            self.nearly_copied.emit(code)
