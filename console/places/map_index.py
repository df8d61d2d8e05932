"""Building the map's tables: square cells at several levels of detail.

A cell is twice as wide as those of the level below, and holds only what can be told apart when it
is drawn a few hundred pixels wide. So a view reads about as much at any zoom.
"""

import json
import math
import sqlite3
import struct
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from itertools import chain, groupby, pairwise
from operator import itemgetter
from typing import Final, NamedTuple

from console.places.geometry import unpack_line
from console.places.map_plane import XY, inner_points, joined, length, project, simplified

# A cell is SIDE steps wide. A step is one unit of the plane at level 0, and doubles at each level.
SIDE: Final = 2048
LEVELS: Final = 11
OVERHANG: Final = SIDE // 8  # how far a line may reach out of its cell

_TOLERANCE: Final = 2  # this and the next five are in steps
_STRAIGHT: Final = 20  # how far a street may stray from the line that its name is written along
_SHORTEST_STREET: Final = 40
_SHORTEST_NAMED: Final = 200
_MAIN_STREET: Final = SIDE
_DOT_SPACING: Final = 16
# Streets are thinned, the shortest first, where a patch of a cell holds this length of them.
_PATCH: Final = SIDE // 8
_MOST_INK: Final = 6 * _PATCH
_POINT_INK: Final = 24  # the length that each point counts as
_MOST_NAMES: Final = 40  # in a cell above level 0
_HOUSES_AVERAGED: Final = 4
_WIDEST_GAP: Final = 600  # in units, between houses that are taken to be on one stretch of road

_TABLE: Final = """
CREATE TABLE map_cell (
    level INTEGER NOT NULL,
    x INTEGER NOT NULL,
    y INTEGER NOT NULL,
    layer INTEGER NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (level, x, y, layer)
)
"""


class Layer(IntEnum):
    """What a row holds. Numbers are little-endian 16-bit steps from the cell's northwest corner."""

    STREETS = 0  # triples: 0 to begin a line or 1 to go on with it, x, y
    MAIN_STREETS = 1
    ZONE_LINES = 2
    DOTS = 3  # pairs: x, y
    STREET_NAMES = 4  # JSON rows: rank, name, and the two ends of a straight stretch
    ZONE_NAMES = 5  # JSON rows: rank, name, x, y


class _Line(NamedTuple):
    importance: float  # the length of the whole street
    name: str
    flat: "array[float]"  # x, y, x, y: a tenth of the memory of tuples


_Cell = tuple[int, int]
_Steps = dict[_Cell, "array[int]"]


def build_map_index(db: sqlite3.Connection) -> None:
    """Make the map's table anew from the streets, addresses and zones. The caller commits."""
    db.execute("DROP TABLE IF EXISTS map_cell")
    db.execute(_TABLE)
    if streets := list(_street_lines(db)):
        _write_streets(db, streets, drawn=True)
    else:
        dots: _Steps = defaultdict(lambda: array("h"))
        _write_streets(db, list(_address_lines(db, dots)), drawn=False)
        _write_dots(db, dots)
    _write_zones(db)


def _street_lines(db: sqlite3.Connection) -> Iterator[_Line]:
    rows = db.execute(
        "SELECT coalesce(street, -segment.id), coalesce(name, ''), shape FROM segment "
        "LEFT JOIN street ON street.id = street ORDER BY 1, segment.id"
    )
    for (_, name), segments in groupby(rows, itemgetter(0, 1)):
        parts = (_projected(shape) for _, _, shape in segments)
        yield from _ranked(name, list(joined(part for part in parts if len(part) > 1)))


def _address_lines(db: sqlite3.Connection, dots: _Steps) -> Iterator[_Line]:
    """Yield lines through each street's houses, to write its name along, and fill in `dots`."""
    names = dict(db.execute("SELECT id, name FROM street"))
    rows = db.execute(
        "SELECT street, latitude, longitude FROM address "
        "WHERE latitude NOTNULL AND longitude NOTNULL ORDER BY street, number"
    )
    for street, houses in groupby(rows, itemgetter(0)):
        stretches: list[list[XY]] = []
        for point in dict.fromkeys(project(north, east) for _, north, east in houses):
            (column, x), (row, y) = divmod(int(point[0]), SIDE), divmod(int(point[1]), SIDE)
            dots[column, row].extend((x, y))
            if not stretches or math.dist(point, stretches[-1][-1]) > _WIDEST_GAP:
                stretches.append([])
            stretches[-1].append(point)
        yield from _ranked(names[street], [_middle_line(each) for each in stretches])


def _middle_line(houses: Sequence[XY]) -> list[XY]:
    """Return a line between the two sides of a street, from its houses in order of number."""
    size = max(1, min(_HOUSES_AVERAGED, len(houses) // 2))
    xs, ys = zip(*houses, strict=True)
    starts = range(0, len(houses) - size + 1, size)
    line = [(sum(xs[at : at + size]) / size, sum(ys[at : at + size]) / size) for at in starts]
    return line if len(line) > 1 else line * 2


def _ranked(name: str, lines: Sequence[Sequence[XY]]) -> Iterator[_Line]:
    whole = sum(map(length, lines))
    return (_Line(whole, name, array("d", chain(*line))) for line in lines)


def _write_streets(db: sqlite3.Connection, streets: list[_Line], *, drawn: bool) -> None:
    streets.sort(key=lambda line: -line.importance)
    for level in range(LEVELS):
        step = 1 << level
        main: _Steps = defaultdict(lambda: array("h"))
        minor: _Steps = defaultdict(lambda: array("h"))
        names: dict[_Cell, list[str]] = defaultdict(list)
        ink: dict[_Cell, float] = defaultdict(float)
        shown = []
        for importance, name, flat in streets:
            if level and importance < _SHORTEST_STREET * step:
                break
            middle = len(flat) // 4 * 2
            home = int(flat[middle] // (_PATCH * step)), int(flat[middle + 1] // (_PATCH * step))
            if ink.get(home, 0) > _MOST_INK:
                continue
            line = simplified([*zip(flat[::2], flat[1::2], strict=True)], _TOLERANCE * step)
            shown.append(_Line(importance, name, array("d", chain(*line))))
            if drawn:
                _add_line(main if importance > _MAIN_STREET * step else minor, line, step, ink)
            if name and (not level or importance > _SHORTEST_NAMED * step):
                _add_name(names, name, importance, line, step)
        streets = shown
        _save(db, level, Layer.MAIN_STREETS, _packed(main))
        _save(db, level, Layer.STREETS, _packed(minor))
        _save(db, level, Layer.STREET_NAMES, _listed(names))


def _add_line(cells: _Steps, line: Sequence[XY], step: int, ink: dict[_Cell, float]) -> None:
    """Give each piece of a line to the cell in which it begins."""
    last = None
    for x0, y0, x1, y1 in _pieces(line, step, OVERHANG):
        cell = column, row = x0 // SIDE, y0 // SIDE
        left, top = column * SIDE, row * SIDE
        if cell != last:
            cells[cell].extend((0, x0 - left, y0 - top))
            last = cell
        cells[cell].extend((1, x1 - left, y1 - top))
        if step > 1:
            ink[x0 // _PATCH, y0 // _PATCH] += math.hypot(x1 - x0, y1 - y0) + _POINT_INK


def _add_name(
    cells: dict[_Cell, list[str]], name: str, importance: float, line: Sequence[XY], step: int
) -> None:
    quoted = json.dumps(name)
    for x0, y0, x1, y1 in _pieces(simplified(line, _STRAIGHT * step), step, SIDE // 2):
        column, row = (x0 + x1) // (2 * SIDE), (y0 + y1) // (2 * SIDE)
        left, top, rows = column * SIDE, row * SIDE, cells[column, row]
        if step == 1 or (len(rows) < _MOST_NAMES and math.hypot(x1 - x0, y1 - y0) > SIDE / 16):
            ends = f"{x0 - left},{y0 - top},{x1 - left},{y1 - top}"
            rows.append(f"[{-round(importance)},{quoted},{ends}]")


def _pieces(line: Sequence[XY], step: int, longest: int) -> Iterator[tuple[int, int, int, int]]:
    """Yield a line's edges in whole steps, with the long ones divided."""
    for (x0, y0), (x1, y1) in pairwise([(round(x / step), round(y / step)) for x, y in line]):
        dx, dy, x, y = x1 - x0, y1 - y0, x0, y0
        count = max(abs(dx), abs(dy)) // longest + 1
        for part in range(1, count):
            yield x, y, (x := x0 + dx * part // count), (y := y0 + dy * part // count)
        yield x, y, x1, y1


def _write_dots(db: sqlite3.Connection, dots: _Steps) -> None:
    for level in range(LEVELS):
        _save(db, level, Layer.DOTS, _packed(dots))
        wider: _Steps = {}
        for column, row in {(column // 2, row // 2) for column, row in dots}:
            spots = {}
            for east, south in ((0, 0), (0, 1), (1, 0), (1, 1)):
                steps = dots.pop((column * 2 + east, row * 2 + south), array("h"))
                for x, y in zip(steps[::2], steps[1::2], strict=True):
                    x, y = (x + east * SIDE) // 2, (y + south * SIDE) // 2
                    spots[x // _DOT_SPACING, y // _DOT_SPACING] = x, y
            wider[column, row] = array("h", chain(*spots.values()))
        dots = wider


def _write_zones(db: sqlite3.Connection) -> None:
    lines: list[_Steps] = [defaultdict(lambda: array("h")) for _ in range(LEVELS)]
    names: list[dict[_Cell, list[str]]] = [defaultdict(list) for _ in range(LEVELS)]
    rows = db.execute("SELECT zone, polygon, shape FROM zone_ring ORDER BY zone, polygon")
    for (zone, _), shapes in groupby(rows, itemgetter(0, 1)):
        rings: list[Sequence[XY]] = [*filter(None, (_projected(shape) for *_, shape in shapes))]
        if not rings:
            continue
        spots, around = inner_points(rings), max(map(length, rings))
        rings = [[*ring, ring[0]] for ring in rings]
        for level in range(LEVELS):
            step = 1 << level
            if level and around < 4 * _SHORTEST_STREET * step:
                break
            rings = [simplified(ring, _TOLERANCE * step) for ring in rings]
            for ring in rings:
                _add_line(lines[level], ring, step, defaultdict(float))
            # A zone that is drawn small has room for its name only in its middle, or not at all.
            for rank, (room, x, y) in enumerate(spots[: int((around / step / (SIDE / 2)) ** 2)]):
                if rank and room < _SHORTEST_NAMED * step:
                    break
                (column, x), (row, y) = divmod(int(x / step), SIDE), divmod(int(y / step), SIDE)
                names[level][column, row].append(json.dumps([rank, zone, x, y]))
    for level in range(LEVELS):
        _save(db, level, Layer.ZONE_LINES, _packed(lines[level]))
        _save(db, level, Layer.ZONE_NAMES, _listed(names[level]))


def _projected(shape: bytes) -> list[XY]:
    return [project(*point) for point in unpack_line(shape)]


def _packed(cells: _Steps) -> Iterator[tuple[_Cell, bytes]]:
    return ((cell, struct.pack(f"<{len(steps)}h", *steps)) for cell, steps in cells.items())


def _listed(cells: dict[_Cell, list[str]]) -> Iterator[tuple[_Cell, bytes]]:
    return ((cell, f"[{','.join(rows)}]".encode()) for cell, rows in cells.items() if rows)


def _save(
    db: sqlite3.Connection, level: int, layer: Layer, cells: Iterable[tuple[_Cell, bytes]]
) -> None:
    rows = ((level, *cell, int(layer), content) for cell, content in cells)
    db.executemany("INSERT INTO map_cell VALUES (?, ?, ?, ?, ?)", rows)
