"""The part of the map's plane that is in view."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Final, NamedTuple

from console.places.geometry import FEET_IN_A_MILE, Point
from console.places.map_cells import CellKey
from console.places.map_index import LEVELS, OVERHANG, SIDE
from console.places.map_plane import WORLD, XY, feet_in_a_unit, project
from console.ui.kit.page import Rect

_SMALLEST_CELL: Final = 230  # in design units; a cell is drawn up to twice as wide
_CLOSEST: Final = 1.0
_FARTHEST: Final = (SIDE << (LEVELS - 1)) / _SMALLEST_CELL
_FEET_WHEN_FRAMED: Final = 9  # the fewest in a design unit, which leaves a few blocks in view
_BAR_FEET: Final = (50, 100, 200, 500, 1000, 2000)
_BAR_MILES: Final = (0.5, 1, 2, 5, 10, 20, 50, 100, 200)

_projected = lru_cache(maxsize=2048)(project)


class Viewport(NamedTuple):
    """A view of the plane. Its size, and positions in it, are in design units."""

    x: float  # of the middle, on the plane
    y: float
    reach: float  # units of the plane in one design unit
    width: float
    height: float

    @classmethod
    def framing(cls, points: Sequence[XY], area: Rect, room: Rect) -> "Viewport":
        """Return the closest view of an area in which all the points fall within `room`."""
        xs, ys = zip(*points, strict=True)
        x, y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
        needed = max((max(xs) - min(xs)) / max(room.w, 1), (max(ys) - min(ys)) / max(room.h, 1))
        reach = max(needed, _FEET_WHEN_FRAMED / feet_in_a_unit(y))
        if reach > _FARTHEST:
            (x, y), reach = points[0], _FARTHEST
        view = cls(x, y, reach, area.w, area.h)
        return view.panned(room.x + (room.w - area.w) / 2, room.y + (room.h - area.h) / 2)

    @property
    def rect(self) -> Rect:
        return Rect(0, 0, self.width, self.height)

    def locate(self, point: Point) -> XY:
        return self.from_plane(*_projected(*point))

    def from_plane(self, x: float, y: float) -> XY:
        across, down = (x - self.x) / self.reach, (y - self.y) / self.reach
        return across + self.width / 2, down + self.height / 2

    def holds(self, x: float, y: float) -> bool:
        return 0 <= x <= self.width and 0 <= y <= self.height

    def panned(self, right: float, down: float) -> "Viewport":
        """Return the view after the map is dragged."""
        x, y = self.x - right * self.reach, self.y - down * self.reach
        return self._replace(x=min(max(x, 0), WORLD), y=min(max(y, 0), WORLD))

    def zoomed(self, factor: float, about: XY) -> "Viewport":
        """Return the view magnified, with the place at `about` staying where it is."""
        reach = min(max(self.reach / factor, _CLOSEST), _FARTHEST)
        right, down = about[0] - self.width / 2, about[1] - self.height / 2
        return self.panned(-right, -down)._replace(reach=reach).panned(right, down)

    def cells(self) -> list[CellKey]:
        """Return the cells that may draw in the view, at the level of detail that suits it."""
        level = min(max(math.ceil(math.log2(self.reach * _SMALLEST_CELL / SIDE)), 0), LEVELS - 1)

        def span(middle: float, size: float) -> range:
            half, side = size / 2 * self.reach + (OVERHANG << level), SIDE << level
            return range(int((middle - half) // side), int((middle + half) // side) + 1)

        columns, rows = span(self.x, self.width), span(self.y, self.height)
        return [CellKey(level, x, y) for x in columns for y in rows]

    def placing(self, key: CellKey) -> tuple[float, float, float]:
        """Return where a cell's corner is in the view, and the size of one of its steps."""
        side = SIDE << key.level
        return *self.from_plane(key.x * side, key.y * side), (1 << key.level) / self.reach

    def scale_bar(self, longest: float) -> tuple[float, str]:
        """Return the length of a bar that stands for a round distance, and that distance."""
        feet = feet_in_a_unit(self.y) * self.reach
        bars = [(each / feet, f"{each:,} ft") for each in _BAR_FEET]
        bars += [(each * FEET_IN_A_MILE / feet, f"{each} mi") for each in _BAR_MILES]
        return max((bar for bar in bars if bar[0] <= longest), default=bars[0])
