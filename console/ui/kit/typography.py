"""Makes fonts, and measures and wraps text. Sizes are in the units of a 1280×720 window."""

from functools import cache, lru_cache
from typing import Final

from PySide6.QtGui import QFont, QFontMetricsF

from console.reports.typeface import typeface

REGULAR: Final = 400
MEDIUM: Final = 600
BOLD: Final = 700
LEADING: Final = 1.28
CAP_HEIGHT: Final = 0.727

# Text is measured once at this size. Unhinted widths scale exactly.
_MEASURED_AT: Final = 100


@lru_cache(maxsize=256)
def font(size: int, weight: int = REGULAR) -> QFont:
    face = typeface(size)
    face.setWeight(QFont.Weight(weight))
    face.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return face


@lru_cache(maxsize=4096)
def width(text: str, size: int, weight: int = REGULAR) -> float:
    return _advance(text, weight) * size / _MEASURED_AT


def fitting_size(text: str, size: int, weight: int, room: float) -> int:
    """Return the largest size, up to `size`, at which the text fits on one line."""
    needed = width(text, size, weight)
    return size if needed <= room else max(1, int(size * room / needed))


@lru_cache(maxsize=2048)
def wrap(text: str, size: int, weight: int, room: float) -> tuple[str, ...]:
    """Break text into lines no wider than `room`."""
    if width(text, size, weight) <= room:
        return (text,)
    space = width(" ", size, weight)
    lines: list[str] = []
    used = room
    for word in text.split(" "):
        for piece in _pieces(word, size, weight, room):
            needed = width(piece, size, weight)
            if used + space + needed <= room:
                lines[-1] += f" {piece}"
                used += space + needed
            else:
                lines.append(piece)
                used = needed
    return tuple(lines)


def _pieces(word: str, size: int, weight: int, room: float) -> list[str]:
    """Split a word that is too long for a line, such as a path, into pieces that fit."""
    if width(word, size, weight) <= room:
        return [word]
    pieces, used = [""], 0.0
    for char in word:
        used += width(char, size, weight)
        if used > room * 0.97 and pieces[-1]:
            pieces.append("")
            used = width(char, size, weight)
        pieces[-1] += char
    return pieces


@lru_cache(maxsize=8192)
def _advance(text: str, weight: int) -> float:
    return _metrics(weight).horizontalAdvance(text)


@cache
def _metrics(weight: int) -> QFontMetricsF:
    return QFontMetricsF(font(_MEASURED_AT, weight))
