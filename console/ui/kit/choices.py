"""Form controls for choosing one option: radio buttons and a drop-down list."""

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
    """A group of large radio buttons. `options` maps each value to its label."""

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
        for index, (key, label) in enumerate(options.items()):
            option = QRadioButton(button_text(label))
            option.setAccessibleName(label)
            option.setChecked(key == value)
            self._group.addButton(option, index)
            layout.addWidget(option)
        self._group.idToggled.connect(lambda _, on: self.chosen.emit() if on else None)

    @property
    def value(self) -> str | None:
        index = self._group.checkedId()
        return self._values[index] if index >= 0 else None


class Dropdown(QComboBox):
    """A drop-down list. `options` maps each value to its label."""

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
        """Replace the options, and select `value`."""
        self.clear()
        for key, label in options.items():
            self.addItem(label, key)
        self.pick(value)

    def pick(self, value: str) -> None:
        """Select `value`, or the first option if it is not listed."""
        self.setCurrentIndex(max(self.findData(value), 0))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Ignore the wheel, so that scrolling past the list cannot change the choice unnoticed."""
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint the arrow here, since a style sheet's image would not follow the theme."""
        super().paintEvent(event)
        unit = self.fontMetrics().height() / 5
        x, y = self.width() - 4 * unit, self.height() / 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.palette().text(), unit / 2.2))
            steps = ((-1, -0.5), (0, 0.5), (1, -0.5))
            painter.drawPolyline([QPointF(x + dx * unit, y + dy * unit) for dx, dy in steps])
