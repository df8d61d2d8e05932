"""Putting a page's marks on a screen or on paper."""

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from console.ui.kit.page import Box, Words
from console.ui.kit.type import CAP_HEIGHT, font

_EDGE = 1.5


def paint_marks(painter: QPainter, marks: Iterable[Box | Words]) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for mark in marks:
        x, y, w, h = mark.rect
        if isinstance(mark, Words):
            painter.setFont(font(mark.size, mark.weight))
            painter.setPen(color(mark.color))
            painter.drawText(QPointF(x, y + (h + mark.size * CAP_HEIGHT) / 2), mark.text)
        else:
            painter.setPen(_pen(mark.edge, mark.dashed))
            painter.setBrush(color(mark.fill) if mark.fill else Qt.BrushStyle.NoBrush)
            inset = _EDGE / 2 if mark.edge else 0
            outline = QRectF(x + inset, y + inset, w - 2 * inset, h - 2 * inset)
            painter.drawRoundedRect(outline, mark.radius, mark.radius)


@lru_cache(maxsize=128)
def color(name: str) -> QColor:
    return QColor(name)


@lru_cache(maxsize=128)
def _pen(edge: str, dashed: bool) -> QPen:
    if not edge:
        return QPen(Qt.PenStyle.NoPen)
    return QPen(color(edge), _EDGE, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
