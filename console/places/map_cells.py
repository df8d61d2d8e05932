"""Reading the map's cells from a places file."""

import struct
from collections.abc import Sequence
from typing import Final, NamedTuple

from pydantic import TypeAdapter, ValidationError

from console.places.map_index import LEVELS, SIDE, Layer
from console.places.map_plane import XY
from console.places.place_file import PlaceFile

_CELLS_MEASURED: Final = 5  # the map is measured at the coarsest level that has this many


class CellKey(NamedTuple):
    level: int
    x: int
    y: int


# Each begins with its rank, of which the lowest is written first. The rest is in the cell's steps.
StreetName = tuple[int, str, int, int, int, int]
ZoneName = tuple[int, str, int, int]
_STREET_NAMES: Final = TypeAdapter(list[StreetName])
_ZONE_NAMES: Final = TypeAdapter(list[ZoneName])


class Cell(NamedTuple):
    """What is drawn in one square of the map."""

    shapes: dict[Layer, tuple[int, ...]]
    street_names: list[StreetName]
    zone_names: list[ZoneName]


def read_cells(places: PlaceFile, keys: Sequence[CellKey]) -> list[Cell]:
    """Return a cell for each key, empty where the map has nothing. Damage is a PlacesError."""
    query = (
        "SELECT layer, CAST(coalesce(content, '') AS BLOB) FROM map_cell "
        "WHERE level = ? AND x = ? AND y = ?"
    )
    with places.reading() as db:
        return [_cell({Layer(kind): data for kind, data in db.execute(query, key)}) for key in keys]


def map_corners(places: PlaceFile) -> list[XY]:
    """Return points that bound the mapped area, or nothing if nothing is mapped."""
    keys: list[CellKey] = []
    with places.reading() as db:
        for level in reversed(range(LEVELS)):
            rows = db.execute("SELECT DISTINCT level, x, y FROM map_cell WHERE level = ?", [level])
            if len(keys := [CellKey(*row) for row in rows]) >= _CELLS_MEASURED:
                break
        corners = []
        for (level, x, y), cell in zip(keys, read_cells(places, keys), strict=True):
            for layer, steps in cell.shapes.items():
                size = 2 if layer is Layer.DOTS else 3
                xs, ys = steps[size - 2 :: size], steps[size - 1 :: size]
                for end in (min, max) if steps else ():
                    corners.append(((x * SIDE + end(xs)) << level, (y * SIDE + end(ys)) << level))
    return [(float(x), float(y)) for x, y in corners]


def _cell(layers: dict[Layer, bytes]) -> Cell:
    try:
        streets = _STREET_NAMES.validate_json(layers.pop(Layer.STREET_NAMES, b"[]"))
        zones = _ZONE_NAMES.validate_json(layers.pop(Layer.ZONE_NAMES, b"[]"))
    except ValidationError as error:
        raise ValueError("a name on the map is damaged") from error
    shapes = {}
    for layer, content in layers.items():
        if len(content) % (4 if layer is Layer.DOTS else 6):
            raise ValueError("a shape on the map is cut short")
        shapes[layer] = struct.unpack(f"<{len(content) // 2}h", content)
    return Cell(shapes, streets, zones)
