"""Keeps track of where on the map there is still room for a label."""

import math
from typing import Final

from console.ui.kit.page import Rect

_GRAIN: Final = 3  # design units


class FreeSpace:
    """A grid over the map, with a bit set for each square that is taken."""

    def __init__(self, area: Rect) -> None:
        self._area = area
        self._rows = [0] * (int(area.h / _GRAIN) + 1)

    def has_room(self, rect: Rect) -> bool:
        """Tell whether a rectangle is wholly on the map and meets nothing."""
        x, y, w, h = rect
        if x < 2 or y < 2 or x + w > self._area.w - 2 or y + h > self._area.h - 2:
            return False
        bits = (1 << math.ceil((x + w) / _GRAIN)) - (1 << int(x / _GRAIN))
        return not any(map(bits.__and__, self._rows[int(y / _GRAIN) : math.ceil((y + h) / _GRAIN)]))

    def take(self, rect: Rect) -> None:
        x, y, w, h = rect
        bits = (1 << max(0, math.ceil((x + w) / _GRAIN))) - (1 << max(0, int(x / _GRAIN)))
        last = min(len(self._rows), math.ceil((y + h) / _GRAIN))
        for row in range(max(0, int(y / _GRAIN)), last):
            self._rows[row] |= bits


def centered(x: float, y: float, width: float, height: float) -> Rect:
    return Rect(x - width / 2, y - height / 2, width, height)
