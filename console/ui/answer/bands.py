"""Sharing a page's height out among the strips of an answer."""

from collections.abc import Callable
from typing import NamedTuple

from console.ui.kit.page import Rect

_GAP = 8


class Band(NamedTuple):
    """One strip of the body, and the heights between which it reads well."""

    least: float
    most: float
    draw: Callable[[Rect], object]


def draw_bands(bands: list[Band], room: Rect, gap: float = _GAP) -> float:
    """Share `room` out among the bands. Returns the height taken, which may be more."""
    least = sum(band.least + gap for band in bands) - gap
    stretch = sum(band.most - band.least for band in bands)
    share = min(1, max(0, room.h - least) / stretch) if stretch else 0
    y = room.y
    for band in bands:
        # Whole steps keep the number of type sizes, and so of glyph caches, small.
        height = band.least + (band.most - band.least) * share // 4 * 4
        band.draw(Rect(room.x, y, room.w, height))
        y += height + gap
    return y - gap - room.y
