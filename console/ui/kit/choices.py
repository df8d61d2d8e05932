"""Choosing one thing: among a few in plain view, or among many from a list that drops down."""

from collections.abc import Mapping

from PySide6.QtCore import QPointF, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QHBoxLayout,
    QRadioButton,
    QStyledItemDelegate,
    QVBoxLayout,
    QWidget,
)

from console.ui.kit.forms import button_text


class Options(QWidget):
    """One choice among a few, each a large target."""

    chosen = Signal()

    def __init__(
        self, name: str, options: Mapping[str, str], value: str | None, *, across: bool
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._values = list(options)
        self._group = QButtonGroup(self)
        layout = (QHBoxLayout if across else QVBoxLayout)(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for index, (each, label) in enumerate(options.items()):
            option = QRadioButton(button_text(label))
            option.setAccessibleName(label)
            option.setChecked(each == value)
            self._group.addButton(option, index)
            layout.addWidget(option)
        self._group.idToggled.connect(lambda _, on: self.chosen.emit() if on else None)

    @property
    def value(self) -> str | None:
        index = self._group.checkedId()
        return self._values[index] if index >= 0 else None


class Dropdown(QComboBox):
    def __init__(self, name: str, options: Mapping[str, str], value: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        # Qt's own delegate for this list ignores the style sheet.
        self.setItemDelegate(QStyledItemDelegate(self))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.offer(options, value)

    @property
    def value(self) -> str:
        return str(self.currentData() or "")

    def offer(self, options: Mapping[str, str], value: str = "") -> None:
        self.clear()
        for each, label in options.items():
            self.addItem(label, each)
        self.pick(value)

    def pick(self, value: str) -> None:
        self.setCurrentIndex(max(self.findData(value), 0))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past it must not change a choice unseen."""
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        """A style sheet can draw an arrow only from a picture, which would not take the theme."""
        super().paintEvent(event)
        unit = self.fontMetrics().height() / 5
        x, y = self.width() - 4 * unit, self.height() / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.palette().text(), unit / 2.2))
            steps = ((-1, -0.5), (0, 0.5), (1, -0.5))
            painter.drawPolyline([QPointF(x + dx * unit, y + dy * unit) for dx, dy in steps])
