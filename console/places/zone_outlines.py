"""Finding the zones of very many points, for which `PlaceFile.zone_at` would take minutes."""

from collections import defaultdict
from functools import lru_cache
from itertools import pairwise, product
from typing import Final

from console.places.geometry import Point, unpack_line
from console.places.place_file import PlaceFile

_GRID: Final = 64  # squares across all the zones
_BANDS: Final = 128  # across one ring

_Edge = tuple[Point, Point]


class ZoneOutlines:
    """The zones' rings, filed by area, with each ring's edges filed by latitude."""

    def __init__(self, places: PlaceFile) -> None:
        with places.reading() as db:
            self._rings = db.execute(
                "SELECT south, west, north, east, zone, polygon, shape FROM zone_ring"
            ).fetchall()
            height, width = db.execute(
                "SELECT max(north) - min(south), max(east) - min(west) FROM zone_ring"
            ).fetchone()
        self._side = max(height or 0, width or 0) / _GRID or 1
        self._grid: dict[tuple[int, int], list[int]] = defaultdict(list)
        for index, (south, west, north, east, *_) in enumerate(self._rings):
            (low, left), (high, right) = self._square(south, west), self._square(north, east)
            for square in product(range(low, high + 1), range(left, right + 1)):
                self._grid[square].append(index)
        self._bands = lru_cache(maxsize=1000)(self._read_bands)

    def zone_at(self, y: float, x: float) -> str | None:
        """Return the zone that holds a latitude and longitude, or None if none does or several."""
        holding: set[tuple[str, int]] = set()
        for index in self._grid.get(self._square(y, x), ()):
            south, west, north, east, zone, polygon, _ = self._rings[index]
            if south <= y < north and west <= x <= east:
                for (y0, x0), (y1, x1) in self._bands(index)[_band(y, south, north)]:
                    if (y1 > y) != (y0 > y) and x < x1 + (x0 - x1) * (y - y1) / (y0 - y1):
                        holding ^= {(zone, polygon)}
        zones = {zone for zone, _ in holding}
        return zones.pop() if len(zones) == 1 else None

    def _square(self, y: float, x: float) -> tuple[int, int]:
        return int(y // self._side), int(x // self._side)

    def _read_bands(self, index: int) -> dict[int, list[_Edge]]:
        south, _, north, *_, shape = self._rings[index]
        ring, bands = unpack_line(shape), defaultdict(list)
        for edge in pairwise(ring + ring[:1]):
            low, high = sorted(end.latitude for end in edge)
            if low < high:
                for band in range(_band(low, south, north), _band(high, south, north) + 1):
                    bands[band].append(edge)
        return bands


def _band(y: float, south: float, north: float) -> int:
    return min(max(int((y - south) / (north - south) * _BANDS), 0), _BANDS)
