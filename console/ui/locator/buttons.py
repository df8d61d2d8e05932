"""The small buttons that zoom and recenter the map."""

from typing import Literal

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from console.ui.kit.drawn_button import DrawnButton
from console.ui.kit.paint import color
from console.ui.kit.theme import Theme

Sign = Literal["plus", "minus", "target"]
SIZE = 26  # in design units
_LINES: dict[Sign, tuple[tuple[float, float, float, float], ...]] = {
    "plus": ((-5, 0, 5, 0), (0, -5, 0, 5)),
    "minus": ((-5, 0, 5, 0),),
    "target": ((-7, 0, -4, 0), (4, 0, 7, 0), (0, -7, 0, -4), (0, 4, 0, 7)),
}


class MapButton(DrawnButton):
    """A button with a drawn sign. Tab passes it by, since the map itself takes the same keys."""

    def __init__(self, name: str, sign: Sign, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.theme: Theme | None = None
        self._sign = sign

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Count the second click, since two quick ones mean two steps."""
        self.mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (theme := self.theme):
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(self.width() / SIZE, self.height() / SIZE)
            painter.translate(SIZE / 2, SIZE / 2)
            painter.setPen(QPen(color(theme.ask if self.underMouse() else theme.line), 1))
            painter.setBrush(color(theme.chosen if self.isDown() else theme.raised))
            painter.drawRoundedRect(
                QRectF(1.5 - SIZE / 2, 1.5 - SIZE / 2, SIZE - 3, SIZE - 3), 5, 5
            )
            painter.setPen(QPen(color(theme.muted), 1.5, c=Qt.PenCapStyle.RoundCap))
            painter.drawLines([QLineF(*line) for line in _LINES[self._sign]])
            if self._sign == "target":
                painter.drawEllipse(QPointF(), 4, 4)
