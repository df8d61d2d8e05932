"""Qt's own controls, dressed to match the drawn pages."""

from collections.abc import Callable
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QFrame, QLabel, QLineEdit, QPushButton, QWidget

from console.reports.typeface import family
from console.shipped import RESOURCES
from console.ui.kit.page_view import Appearance
from console.ui.kit.theme import Theme


class Label(QLabel):
    """Always plain text: `Unit <B>` must not lose its `<B>`."""

    def __init__(self, text: str = "", role: str = "", *, wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setWordWrap(wrap)
        self.setText(text)

    def say(self, text: str) -> None:
        """With nothing to say, it gives up its room."""
        self.setText(text)
        self.setVisible(bool(text))


class Form(QFrame):
    """A panel of Qt controls that grow and shrink with the window."""

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.setProperty("role", "panel")
        self._look: Appearance | None = None

    def restyle(self, look: Appearance) -> None:
        if look != self._look:
            self._look = look
            self.setStyleSheet(style_sheet(look))
            self.rescale(look)

    def rescale(self, look: Appearance) -> None:
        """Margins and gaps, which a style sheet cannot set."""


def held_enter(event: QKeyEvent) -> bool:
    """Its repeats would go on to confirm whatever the first press brought up."""
    return event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and event.isAutoRepeat()


class _Field(QLineEdit):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not held_enter(event):
            super().keyPressEvent(event)


class _Push(QPushButton):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not held_enter(event):
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Two clicks do the thing once."""
        event.accept()


def field(name: str, hint: str = "") -> QLineEdit:
    box = _Field()
    box.setAccessibleName(name)
    box.setPlaceholderText(hint)
    return box


def button(text: str, action: Callable[[], object], role: str = "") -> QPushButton:
    made = _Push(button_text(text))
    made.setAccessibleName(text)
    made.setProperty("role", role)
    made.setAutoDefault(True)
    made.clicked.connect(lambda: action())
    return made


def button_text(text: str) -> str:
    """Qt would take a lone & for a mnemonic and hide it."""
    return text.replace("&", "&&")


def style_sheet(look: Appearance) -> str:
    sizes = {f"u{units}": f"{max(1, look.px(units))}px" for units in range(1, 61)}
    return _template().substitute(vars(look.theme), family=family(), **sizes)


def palette(theme: Theme) -> QPalette:
    colors = QPalette(QColor(theme.raised), QColor(theme.window))
    role = QPalette.ColorRole
    for roles, name in (
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), theme.text),
        ((role.Base, role.ToolTipBase), theme.panel),
        ((role.PlaceholderText,), theme.faint),
        ((role.Highlight,), theme.ask),
        ((role.HighlightedText,), theme.window),
    ):
        for each in roles:
            colors.setColor(each, QColor(name))
    return colors


@cache
def _template() -> Template:
    return Template((RESOURCES / "themes" / "controls.qss").read_text(encoding="utf-8"))
