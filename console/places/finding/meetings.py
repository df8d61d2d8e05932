"""Where two streets meet: at a point that they share, by crossing, or only nearly."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise, product
from typing import Final, NamedTuple

from console.places.finding.search import Distinction, Search
from console.places.geometry import Point, miles_between, unpack_line
from console.places.place import Match

_CLOSE: Final = 0.08  # miles between two streets' nearest addresses
_CELL: Final = 0.002  # degrees, which is more than `_CLOSE`
_MOST_POINTS: Final = 600
_APPROXIMATE: Final = "Approximate: the two streets come close here."


class Crossing(NamedTuple):
    first: str
    second: str
    towns: tuple[str, str]
    point: Point
    approximate: bool = False

    def match(self, search: Search, distinction: Distinction) -> Match:
        address, note = f"{self.first} & {self.second}", _APPROXIMATE * self.approximate
        town = self.towns[0] or self.towns[1]
        place = search.place("crossing", address, self.point, town=town, note=note)
        return Match(place, address + distinction.text)


def meetings(
    search: Search, roads: set[int], others: set[int]
) -> dict[tuple[int, int], list[Crossing]]:
    pairs: dict[tuple[int, int], list[Crossing]] = {}
    for road, other, first, second, town, other_town, y, x in search.rows(
        "SELECT road, other, a.name, b.name, a.town, b.town, latitude, longitude "
        "FROM search_crossing CROSS JOIN street AS a ON a.id = street "
        "CROSS JOIN street AS b ON b.id = other_street "
        "WHERE road IN (SELECT value FROM json_each(?)) "
        "AND +other IN (SELECT value FROM json_each(?))",
        roads,
        others,
    ):
        crossing = Crossing(first, second, (town, other_town), Point(y, x))
        pairs.setdefault((road, other), []).append(crossing)
    return pairs


class _Stretch(NamedTuple):
    """A straight piece of a centerline, or an address point, which starts and ends at once."""

    start: Point
    end: Point
    name: str
    town: str


def near_meetings(
    search: Search, pairs: Sequence[tuple[int, int]]
) -> dict[tuple[int, int], list[Crossing]]:
    """Return where streets that share no point cross, or else where they come close."""
    found = {}
    for pair in pairs:
        [edges] = search.rows(
            "SELECT max(a.south, b.south) - ?3, max(a.west, b.west) - ?3, "
            "min(a.north, b.north) + ?3, min(a.east, b.east) + ?3 "
            "FROM search_road AS a, search_road AS b WHERE a.id = ?1 AND b.id = ?2",
            *pair,
            _CELL,
        )
        if None in edges or edges[0] > edges[2] or edges[1] > edges[3]:
            continue
        ours, theirs = (list(_stretches(search, road, edges)) for road in pair)
        if crossings := _crossed(ours, theirs) or _closest(ours, theirs):
            found[pair] = crossings
    return found


def _stretches(search: Search, road: int, edges: Sequence[float]) -> Iterator[_Stretch]:
    south, west, north, east = edges
    streets = "search_street AS s CROSS JOIN street ON street.id = s.street"
    lines = search.rows(
        f"SELECT name, town, shape FROM {streets} CROSS JOIN segment USING (street) WHERE road = ?",
        road,
    )
    for name, town, shape in lines:
        for a, b in pairwise(unpack_line(shape)):
            beside = max(a[1], b[1]) < west or min(a[1], b[1]) > east
            if not (beside or max(a[0], b[0]) < south or min(a[0], b[0]) > north):
                yield _Stretch(a, b, name, town)
    if not lines:
        for name, town, y, x in search.rows(
            f"SELECT name, town, latitude, longitude FROM {streets} CROSS JOIN address "
            "USING (street) WHERE road = ? AND latitude BETWEEN ? AND ? "
            f"AND longitude BETWEEN ? AND ? GROUP BY s.street, number LIMIT {_MOST_POINTS}",
            *(road, south, north, west, east),
        ):
            yield _Stretch(Point(y, x), Point(y, x), name, town)


def _crossed(ours: Sequence[_Stretch], theirs: Sequence[_Stretch]) -> list[Crossing]:
    found: list[Crossing] = []
    lines = [[each for each in side if each.start != each.end][:150] for side in (ours, theirs)]
    for a, b in product(*lines):
        (y, x), (dy, dx) = a.start, (a.end[0] - a.start[0], a.end[1] - a.start[1])
        ey, ex = b.end[0] - b.start[0], b.end[1] - b.start[1]
        if turn := dx * ey - dy * ex:
            gy, gx = b.start[0] - y, b.start[1] - x
            along, across = (gx * ey - gy * ex) / turn, (gx * dy - gy * dx) / turn
            # A street that ends on another may stop a few feet short of it.
            slack = (3e-5 / math.hypot(dy, dx), 3e-5 / math.hypot(ey, ex))
            if abs(along - 0.5) <= 0.5 + slack[0] and abs(across - 0.5) <= 0.5 + slack[1]:
                point = Point(round(y + along * dy, 5), round(x + along * dx, 5))
                if all(miles_between(point, each.point) > _CLOSE for each in found):
                    found.append(Crossing(a.name, b.name, (a.town, b.town), point))
    return found


def _closest(ours: Sequence[_Stretch], theirs: Sequence[_Stretch]) -> list[Crossing]:
    if not (ours and theirs):
        return []
    # Each street's nearest point to the other's is found by turns, from a few beginnings.
    ends = [{p: each for each in side for p in (each.start, each.end)} for side in (ours, theirs)]
    tries = []
    for a in list(ends[0])[:: len(ends[0]) // 4 + 1]:
        for _ in range(3):
            b = min(ends[1], key=partial(math.dist, a))
            a = min(ends[0], key=partial(math.dist, b))
        tries.append((miles_between(a, b), a, b))
    miles, a, b = min(tries)
    first, second = ends[0][a], ends[1][b]
    point = Point(round((a[0] + b[0]) / 2, 5), round((a[1] + b[1]) / 2, 5))
    crossing = Crossing(first.name, second.name, (first.town, second.town), point, True)
    return [crossing] if miles <= _CLOSE else []
