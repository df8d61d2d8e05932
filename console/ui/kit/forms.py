"""Qt's own labels, text fields and buttons, styled to match the painted pages."""

from collections.abc import Callable
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import (
    QAbstractScrollArea,
    QBoxLayout,
    QFrame,
    QLabel,
    QLineEdit,
    QPushButton,
    QWidget,
)

from console.reports.typeface import family
from console.shipped import RESOURCES
from console.ui.kit.page_view import Appearance
from console.ui.kit.theme import Theme


class Label(QLabel):
    """A label that always shows plain text, so that `Unit <B>` keeps its `<B>`."""

    def __init__(self, text: str = "", role: str = "", *, wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setWordWrap(wrap)
        self.setText(text)

    def say(self, text: str) -> None:
        """Set the text, and hide the label while it is empty."""
        self.setText(text)
        self.setVisible(bool(text))


class Form(QFrame):
    """A panel of Qt controls that grow and shrink with the window."""

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.setProperty("role", "panel")
        self._appearance: Appearance | None = None

    def restyle(self, appearance: Appearance) -> None:
        """Apply the window's theme and scale, if they have changed."""
        if appearance != self._appearance:
            self._appearance = appearance
            self.setStyleSheet(style_sheet(appearance))
            self.rescale(appearance)

    def rescale(self, appearance: Appearance) -> None:
        """Set margins and gaps, which a style sheet cannot. Subclasses override this."""


def stack_if_narrow(row: QBoxLayout, appearance: Appearance) -> None:
    """Put a row's parts one above another in a narrow window, and side by side otherwise."""
    ways = QBoxLayout.Direction
    row.setDirection(ways.TopToBottom if appearance.narrow else ways.LeftToRight)


def held_enter(event: QKeyEvent) -> bool:
    """Return whether Enter is auto-repeating, which would confirm the next question too."""
    return event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and event.isAutoRepeat()


class _Field(QLineEdit):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not held_enter(event):
            super().keyPressEvent(event)


class _FormButton(QPushButton):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not held_enter(event):
            super().keyPressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Ignore the second click, so that a double click acts once."""
        event.accept()


def field(name: str, hint: str = "") -> QLineEdit:
    """Make a one-line text field. `name` is for a screen reader."""
    box = _Field()
    box.setAccessibleName(name)
    box.setPlaceholderText(hint)
    return box


def button(text: str, action: Callable[[], object], role: str = "") -> QPushButton:
    """Make a form's button. `role` picks its style in the style sheet, such as "primary"."""
    widget = _FormButton(button_text(text))
    widget.setAccessibleName(text)
    widget.setProperty("role", role)
    widget.setAutoDefault(True)
    widget.clicked.connect(lambda: action())
    return widget


def button_text(text: str) -> str:
    """Escape &, which Qt would take for a mnemonic and hide."""
    return text.replace("&", "&&")


def style_sheet(appearance: Appearance) -> str:
    sizes = {f"u{units}": f"{max(1, appearance.px(units))}px" for units in range(1, 61)}
    return _template().substitute(vars(appearance.theme), family=family(), **sizes)


def style_scroll_area(area: QAbstractScrollArea, appearance: Appearance, ground: str = "") -> None:
    """Color a scrolling area's ground, and style its bar but not its content."""
    colors = QPalette()
    for role in (QPalette.ColorRole.Base, QPalette.ColorRole.Window):
        colors.setColor(role, QColor(ground or appearance.theme.panel))
    area.setPalette(colors)
    area.verticalScrollBar().setStyleSheet(style_sheet(appearance))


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
        for color_role in roles:
            colors.setColor(color_role, QColor(name))
    return colors


@cache
def _template() -> Template:
    return Template((RESOURCES / "themes" / "controls.qss").read_text(encoding="utf-8"))
