"""Paints a page's boxes and text with QPainter."""

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter, QPen, QStaticText

from console.ui.kit.page import Box, Words
from console.ui.kit.typography import CAP_HEIGHT, font

_EDGE = 1.5
_NO_PEN = QPen(Qt.PenStyle.NoPen)


def _paint_marks(painter: QPainter, marks: Iterable[Box | Words], scale: float) -> None:
    """Paint all boxes and then all text. `scale` is the device pixels in one design unit."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    # Each change of pen or font costs as much as drawing, so words alike are drawn together.
    runs: dict[tuple[int, int, str], list[Words]] = {}
    for mark in marks:
        if isinstance(mark, Words):
            runs.setdefault((mark.size, mark.weight, mark.color), []).append(mark)
        else:
            _box(painter, mark, scale)
    for (size, weight, name), run in runs.items():
        pixels = _type_size(size * scale)
        painter.setFont(font(pixels, weight))
        painter.setPen(_pen(name))
        drop = pixels * CAP_HEIGHT / 2 - _ascent(pixels, weight)
        for words in run:
            x, y, w, h = words.rect
            left = x * scale + w * (scale - pixels / size) * words.anchor
            top = round((y + h / 2) * scale + drop)
            painter.drawStaticText(round(left), top, _shaped(words.text, pixels, weight))


def round_corners(painter: QPainter, size: QSize, radius: int, ground: str, around: str) -> None:
    """Paint four quarter circles, which costs far less than one large rounded fill."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(_NO_PEN)
    painter.setBrush(_brush(ground))
    for right in (0, 1):
        for low in (0, 1):
            x, y = right * (size.width() - radius), low * (size.height() - radius)
            painter.fillRect(x, y, radius, radius, color(around))
            painter.drawEllipse(x - right * radius, y - low * radius, 2 * radius, 2 * radius)


def paint_scaled(painter: QPainter, marks: Iterable[Box | Words], scale: float) -> None:
    """Paint marks in whole device pixels. `scale` is the logical pixels in one design unit."""
    ratio = painter.device().devicePixelRatioF()
    painter.scale(1 / ratio, 1 / ratio)
    _paint_marks(painter, marks, scale * ratio)


@lru_cache(maxsize=128)
def color(name: str) -> QColor:
    return QColor(name)


@lru_cache(maxsize=2048)
def _shaped(text: str, pixels: int, weight: int) -> QStaticText:
    """Return cached glyphs. They depend on the size and weight, so those are in the cache key."""
    shaped = QStaticText(text)
    shaped.setTextFormat(Qt.TextFormat.PlainText)
    return shaped


@lru_cache(maxsize=256)
def _ascent(pixels: int, weight: int) -> float:
    return QFontMetricsF(font(pixels, weight)).ascent()


def _type_size(wanted: float) -> int:
    """Round a font size down to one of a few, since each new size costs a cache of glyphs."""
    step = 1 if wanted < 22 else 2 if wanted < 36 else 4 if wanted < 72 else 8
    return max(1, int(wanted + 0.01) // step * step)


def _box(painter: QPainter, box: Box, scale: float) -> None:
    x, y, w, h = box.rect
    line = max(1, round(scale if box.thin else _EDGE * scale)) if box.edge else 0
    left, top = round(x * scale), round(y * scale)
    outline = QRect(left, top, round((x + w) * scale) - left, round((y + h) * scale) - top)
    radius = box.radius * scale
    if box.fill and not (line or radius):
        painter.fillRect(outline, color(box.fill))
        return
    painter.setPen(_pen(box.edge, line, box.dashed) if line else _NO_PEN)
    painter.setBrush(_brush(box.fill))
    if line:
        half = line / 2
        painter.drawRoundedRect(
            outline.toRectF().adjusted(half, half, -half, -half), radius, radius
        )
    else:
        painter.drawRoundedRect(outline, radius, radius)


@lru_cache(maxsize=128)
def _brush(fill: str) -> QBrush:
    return QBrush(color(fill)) if fill else QBrush()


@lru_cache(maxsize=256)
def _pen(name: str, width: int = 1, dashed: bool = False) -> QPen:
    return QPen(color(name), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
