"""Makes Alt or Ctrl with a digit work on the numeric keypad, and where digits need Shift."""

import sys
from collections.abc import Callable
from typing import Final

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent
from PySide6.QtWidgets import QWidget

_ALT, _CTRL = Qt.KeyboardModifier.AltModifier, Qt.KeyboardModifier.ControlModifier
_KEYPAD = Qt.KeyboardModifier.KeypadModifier
# The scan code of the top row's 1. macOS has none, and X11 and Wayland add 8 to the hardware's.
FIRST_SCAN_CODE: Final = {"win32": 2, "darwin": -99}.get(sys.platform, 10)
# With Num Lock off, the keypad's 0 to 9 arrive as these.
_UNLOCKED: Final = tuple(
    getattr(Qt.Key, f"Key_{name}")
    for name in "Insert End Down PageDown Left Clear Right Home Up PageUp".split()  # noqa: SIM905
)
# What Windows types for Alt and one keypad digit, as a symbol or as a control character.
_COMPOSED: Final = frozenset("☺☻♥♦♣♠•◘○") | set(map(chr, range(1, 10)))


class DigitKeys(QObject):
    """Sees a window's keys before its shortcuts and controls do.

    Windows types a character for Alt and keypad digits, as ñ for Alt+164. So a keypad digit
    counts as a choice only once Alt is released with no second digit, and its character is dropped.
    """

    def __init__(
        self, window: QWidget, with_alt: Callable[[int], object], with_ctrl: Callable[[int], object]
    ) -> None:
        super().__init__(window)
        self._window = window
        self._commands = {_ALT: with_alt, _CTRL: with_ctrl}
        self._keypad_digits: list[int] = []
        self._drops_character = False
        app = QGuiApplication.instance()
        assert isinstance(app, QGuiApplication)
        # The native window is made anew when it goes on top, so it is looked up at each activation.
        app.focusWindowChanged.connect(self._watch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        if event.type() == QEvent.Type.KeyRelease:
            if event.key() == Qt.Key.Key_Alt:
                self._finish_keypad()
            return False
        is_press = event.type() == QEvent.Type.KeyPress
        if is_press and self._drops_character:
            self._drops_character = False
            if event.text() in _COMPOSED and event.key() not in (
                Qt.Key.Key_Tab,
                Qt.Key.Key_Backspace,
            ):
                return True
        keypad, top_row = _keypad_digit(event), _top_row_digit(event)
        if keypad is None and top_row is None:
            return False
        # Accepting it keeps the shortcuts from acting on it as well.
        event.accept()
        if is_press and not event.isAutoRepeat():
            if keypad is not None:
                self._keypad_digits.append(keypad)
            elif top_row:
                self._commands[event.modifiers()](top_row)
        return True

    def _watch(self) -> None:
        self._keypad_digits = []
        if handle := self._window.windowHandle():
            handle.installEventFilter(self)

    def _finish_keypad(self) -> None:
        digits, self._keypad_digits = self._keypad_digits, []
        if len(digits) == 1 and digits[0]:
            self._drops_character = True
            self._commands[_ALT](digits[0])


def _keypad_digit(event: QKeyEvent) -> int | None:
    if event.modifiers() != _ALT | _KEYPAD:
        return None
    if Qt.Key.Key_0 <= event.key() <= Qt.Key.Key_9:
        return event.key() - Qt.Key.Key_0
    # macOS marks its arrow keys as the keypad's.
    is_unlocked = event.key() in _UNLOCKED and sys.platform != "darwin"
    return _UNLOCKED.index(event.key()) if is_unlocked else None


def _top_row_digit(event: QKeyEvent) -> int | None:
    """Return the digit on a top-row key that types something else, as & does on AZERTY."""
    digit = event.nativeScanCode() - FIRST_SCAN_CODE + 1
    # A remote desktop may send any key under any scan code, and these have shortcuts of their own.
    has_own_meaning = event.key() < 128 and chr(event.key()).isalnum()
    is_wanted = event.modifiers() in (_ALT, _CTRL) and 1 <= digit <= 9
    return digit if is_wanted and not has_own_meaning else None
