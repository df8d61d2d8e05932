"""Points and lines on the earth, in WGS 84 degrees, and the distances between them."""

import math
import struct
from collections.abc import Iterable
from typing import Final, NamedTuple

FEET_IN_A_MILE: Final = 5280
MILES_IN_A_DEGREE: Final = 69.0934  # of latitude, on a sphere of the earth's mean radius
_STEPS_IN_A_DEGREE: Final = 10_000_000


class Point(NamedTuple):
    latitude: float
    longitude: float

    @classmethod
    def if_known(cls, latitude: float | None, longitude: float | None) -> "Point | None":
        return None if latitude is None or longitude is None else cls(latitude, longitude)


class Box(NamedTuple):
    """The edges of an area, in degrees."""

    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        """Return the smallest box that holds the points, of which there must be at least one."""
        latitudes, longitudes = zip(*points, strict=True)
        return cls(min(latitudes), min(longitudes), max(latitudes), max(longitudes))


def miles_between(first: Point, second: Point) -> float:
    """Return the straight-line distance over the earth's surface."""
    north, east = (math.radians(b - a) for a, b in zip(first, second, strict=True))
    narrowing = math.cos(math.radians(first.latitude)) * math.cos(math.radians(second.latitude))
    chord = math.sin(north / 2) ** 2 + narrowing * math.sin(east / 2) ** 2
    return math.degrees(2 * math.asin(min(1, math.sqrt(chord)))) * MILES_IN_A_DEGREE


def distance_words(miles: float) -> str:
    """Return a distance as in `0.9 mi`, or in feet when it is under a tenth of a mile."""
    if miles < 0.095:
        return f"{round(miles * FEET_IN_A_MILE, -1):.0f} ft"
    return f"{miles:.1f} mi" if miles < 99.95 else f"{miles:,.0f} mi"


def is_inside(point: Point, ring: bytes) -> bool:
    """Tell whether a point is inside a packed ring, by counting the edges to its east."""
    y, x = (round(degrees * _STEPS_IN_A_DEGREE) for degrees in point)
    corners = _steps(ring)
    inside = False
    last_y, last_x = corners[-1] if corners else (y, x)
    for this_y, this_x in corners:
        if (this_y > y) != (last_y > y):
            inside ^= x < this_x + (last_x - this_x) * (y - this_y) / (last_y - this_y)
        last_y, last_x = this_y, this_x
    return inside


def pack_line(points: Iterable[Point]) -> bytes:
    """Return a line as it is stored: pairs of 32-bit integers, in ten-millionths of a degree."""
    steps = [round(degrees * _STEPS_IN_A_DEGREE) for point in points for degrees in point]
    return struct.pack(f"<{len(steps)}i", *steps)


def unpack_line(packed: bytes) -> list[Point]:
    return [Point(y / _STEPS_IN_A_DEGREE, x / _STEPS_IN_A_DEGREE) for y, x in _steps(packed)]


def _steps(packed: bytes) -> list[tuple[int, int]]:
    return list(struct.iter_unpack("<ii", packed[: len(packed) // 8 * 8]))
