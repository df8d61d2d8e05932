"""A scrolling table of plain text, whose cells wrap and are never cut short."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QFontMetrics, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from console.ui.kit.page_view import Appearance
from console.ui.kit.paint import color
from console.ui.kit.typography import MEDIUM, REGULAR, font, width

Index = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()
_ROWS_MEASURED = 40
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignVCenter


class ListRow(NamedTuple):
    """The text of one row's cells."""

    cells: tuple[str, ...]
    tone: str = "text"  # the theme's color for the first cell


class Rows(QTableView):
    """A read-only table in which one row can be selected."""

    picked = Signal()

    def __init__(self, name: str, columns: Mapping[str, int]) -> None:
        """`columns` maps each heading to its share of the width, in percent."""
        super().__init__()
        self.setAccessibleName(name)
        self._shares = list(columns.values())
        self._model, self._cells = _Model(list(columns), self), _CellDelegate(self)
        self.setModel(self._model)
        self.setItemDelegate(self._cells)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionsClickable(False)
        self.verticalScrollBar().valueChanged.connect(self._fit_row_heights)
        self.selectionModel().selectionChanged.connect(self.picked)

    @property
    def rows(self) -> Sequence[ListRow]:
        return self._model.rows

    @property
    def chosen(self) -> int | None:
        """The index of the selected row, if there is one."""
        return next((index.row() for index in self.selectionModel().selectedRows()), None)

    def fill(self, rows: Sequence[ListRow]) -> None:
        if list(rows) != self._model.rows:
            self._model.beginResetModel()
            self._model.rows = list(rows)
            self._model.endResetModel()
            self._fit_columns()
            self.picked.emit()

    def restyle(self, appearance: Appearance) -> None:
        self._cells.appearance = appearance
        self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Share out the width. When narrow, the widest column yields so that words stay whole."""
        room, appearance = self.viewport().width(), self._cells.appearance
        widths = [room * share // 100 for share in self._shares]
        if widths and appearance and appearance.narrow:
            widest = widths.index(max(widths))
            for column, heading in enumerate(self._model.headings):
                texts = (row.cells[column] for row in self.rows[:_ROWS_MEASURED])
                words = [heading.upper(), *" ".join(texts).split()]
                wanted = appearance.px(max(width(word[:16], 14, MEDIUM) for word in words) + 21)
                extra = max(0, min(wanted - widths[column], widths[widest] - room // 4))
                widths[column] += extra
                widths[widest] -= extra
        for column, pixels in enumerate(widths):
            self.setColumnWidth(column, pixels)
        self._fit_row_heights()

    def _fit_row_heights(self) -> None:
        """Measure only the rows near the view, so that ten thousand cost no more than ten."""
        first = max(self.rowAt(0), 0)
        for row in range(first, min(first + _ROWS_MEASURED, len(self.rows))):
            heights = (
                self._cells.height(text, column, self.columnWidth(column))
                for column, text in enumerate(self.rows[row].cells)
            )
            self.setRowHeight(row, max(heights))


class _Model(QAbstractTableModel):
    def __init__(self, headings: list[str], parent: Rows) -> None:
        super().__init__(parent)
        self.headings = headings
        self.rows: list[ListRow] = []

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(self.headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        row = self.rows[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return row.cells[index.column()]
        return row.tone if role == Qt.ItemDataRole.UserRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        shown = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.headings[section].upper() if shown else None


class _CellDelegate(QStyledItemDelegate):
    appearance: Appearance | None = None

    def height(self, text: str, column: int, width: int) -> int:
        if (appearance := self.appearance) is None:
            return 0
        metrics = QFontMetrics(font(appearance.px(14), REGULAR if column else MEDIUM))
        room = max(width - 2 * appearance.px(9), 1)
        flags = _wrapping(text, metrics, room)
        return metrics.boundingRect(0, 0, room, 0, flags, text).height() + 2 * appearance.px(7)

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if (appearance := self.appearance) is None:
            return
        theme, rect, first = appearance.theme, option.rect, index.column() == 0
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, color(theme.raised))
            if first:
                painter.fillRect(
                    rect.x(), rect.y(), appearance.px(3), rect.height(), color(theme.ask)
                )
        painter.fillRect(rect.x(), rect.bottom(), rect.width(), 1, color(theme.raised))
        tone = index.data(Qt.ItemDataRole.UserRole) if first else "text"
        painter.setPen(color(getattr(theme, tone)))
        painter.setFont(font(appearance.px(14), MEDIUM if first else REGULAR))
        room, text = rect.adjusted(appearance.px(9), 0, -appearance.px(9), 0), index.data()
        painter.drawText(room, _wrapping(text, painter.fontMetrics(), room.width()), text)


def _wrapping(text: str, metrics: QFontMetrics, room: int) -> int:
    """Return Qt's flags to wrap at words, or anywhere if a word is too long for a line."""
    fits = metrics.boundingRect(0, 0, room, 0, _WRAPPED, text).width() <= room
    return int(_WRAPPED if fits else Qt.TextFlag.TextWrapAnywhere | Qt.AlignmentFlag.AlignVCenter)
