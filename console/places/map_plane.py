"""The flat plane on which the map is drawn, and the geometry of lines on it.

The plane is Mercator's projection, with x to the east and y to the south. A unit is about two feet
at the equator.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Final

from console.places.geometry import FEET_IN_A_MILE, MILES_IN_A_DEGREE

XY = tuple[float, float]

WORLD: Final = 1 << 26  # units around the equator
_RADIUS: Final = WORLD / math.tau
_FARTHEST_LATITUDE: Final = 85.0
_ROWS: Final = (4, 3, 5, 2, 6, 1, 7, 0, 8)  # of nine across a polygon, from its middle outward


def project(latitude: float, longitude: float) -> XY:
    if abs(latitude) > _FARTHEST_LATITUDE:
        latitude = math.copysign(_FARTHEST_LATITUDE, latitude)
    north = math.asinh(math.tan(math.radians(latitude)))
    return (longitude + 180) * (WORLD / 360), WORLD / 2 - north * _RADIUS


def feet_in_a_unit(y: float) -> float:
    """Return the length of a unit on the ground, which shrinks toward the poles."""
    return 360 * MILES_IN_A_DEGREE * FEET_IN_A_MILE / WORLD / math.cosh((WORLD / 2 - y) / _RADIUS)


def length(line: Sequence[XY]) -> float:
    return sum(map(math.dist, line, line[1:]))


def simplified(line: Sequence[XY], tolerance: float) -> Sequence[XY]:
    """Drop the points that change a line by less than the tolerance, by Douglas and Peucker."""
    if len(line) < 3:
        return line
    kept, first, ends = [line[0]], 0, [len(line) - 1]
    while ends:
        last = ends[-1]
        (x0, y0), (x1, y1) = line[first], line[last]
        dx, dy = x1 - x0, y1 - y0
        squared = dx * dx + dy * dy or 1.0
        farthest, most = 0, tolerance * tolerance
        for index in range(first + 1, last):
            x, y = line[index]
            x, y = x - x0, y - y0
            along = (x * dx + y * dy) / squared
            along = 0 if along < 0 else 1 if along > 1 else along
            x, y = x - along * dx, y - along * dy
            if (off := x * x + y * y) > most:
                farthest, most = index, off
        if farthest:
            ends.append(farthest)
        else:
            kept.append(line[first := ends.pop()])
    return kept


def joined(lines: Iterable[list[XY]]) -> Iterator[list[XY]]:
    """Join the lines that meet end to end."""
    left = dict(enumerate(lines))
    ending: dict[XY, list[int]] = {}
    for index, line in left.items():
        ending.setdefault(line[0], []).append(index)
        ending.setdefault(line[-1], []).append(index)
    while left:
        _, whole = left.popitem()
        for _ in range(2):
            while meeting := ending[whole[-1]]:
                if part := left.pop(meeting.pop(), None):
                    whole += part[1:] if part[0] == whole[-1] else part[-2::-1]
            whole.reverse()
        yield whole


def inner_points(rings: Sequence[Sequence[XY]]) -> list[tuple[float, float, float]]:
    """Return the room around, x and y of points spread inside a polygon, the roomiest first."""
    xs, ys = zip(*(point for ring in rings for point in ring), strict=True)
    step, top, height = (max(xs) - min(xs)) / len(_ROWS), min(ys), max(ys) - min(ys)
    found = []
    for row in _ROWS:
        y = top + height * (row + 0.5) / len(_ROWS)
        crossings = sorted(
            x0 + (x1 - x0) * (y - y0) / (y1 - y0)
            for ring in rings
            for (x0, y0), (x1, y1) in pairwise([*ring, ring[0]])
            if (y0 > y) != (y1 > y)
        )
        for west, east in zip(crossings[::2], crossings[1::2], strict=True):
            count = int((east - west) / (step or 1)) | 1
            for x in (west + (east - west) * (each + 0.5) / count for each in range(count)):
                room = min(x - west, east - x, y - top, top + height - y)
                found.append((room, x, y))
    return sorted(found, key=lambda each: -each[0])
