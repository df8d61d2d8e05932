"""Divides a page's height among the horizontal bands that make up an answer."""

from collections.abc import Callable
from typing import NamedTuple

from console.ui.kit.page import Rect

_GAP = 8


class Band(NamedTuple):
    """One horizontal band of an answer, with the range of heights at which it reads well."""

    min_height: float
    max_height: float
    draw: Callable[[Rect], object]


def draw_bands(bands: list[Band], area: Rect, gap: float = _GAP) -> float:
    """Draw the bands down `area`, and return their height, which may exceed the area's."""
    min_height = sum(band.min_height + gap for band in bands) - gap
    stretch = sum(band.max_height - band.min_height for band in bands)
    share = min(1, max(0, area.h - min_height) / stretch) if stretch else 0
    y = area.y
    for band in bands:
        # Whole steps keep the number of type sizes, and so of glyph caches, small.
        height = band.min_height + (band.max_height - band.min_height) * share // 4 * 4
        band.draw(Rect(area.x, y, area.w, height))
        y += height + gap
    return y - gap - area.y
