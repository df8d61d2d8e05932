"""Dims a screen under a panel, so that the panel's edge does not read as a cut."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QWidget

_OPACITY = 190


class Dimmer(QWidget):
    """A translucent cover for the screen behind a panel, which reports clicks on it."""

    clicked = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.hide()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        shade = QColor(self.palette().color(QPalette.ColorRole.Window))
        shade.setAlpha(_OPACITY)
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), shade)
