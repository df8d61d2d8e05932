"""Reading geometry from GeoJSON and from well-known text (WKT)."""

import json
import math
import re
from typing import Any, Final

from console.places.importing.layer import Form, Line, Shape

# Each type's form, and how many lists must be put around its coordinates to make `Shape.parts`.
_TYPES: Final[dict[str, tuple[Form, int]]] = {
    "point": ("point", 3),
    "multipoint": ("point", 2),
    "linestring": ("line", 2),
    "multilinestring": ("line", 1),
    "polygon": ("area", 1),
    "multipolygon": ("area", 0),
}
WKT: Final = re.compile(
    r"(?:SRID=(\d+);)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)) ?[ZM]* ?(\(.*\))", re.IGNORECASE
)
_POSITION: Final = re.compile(r"([^\s(),]+) +([^\s(),]+)[^(),]*")


def from_geojson(geometry: Any) -> Shape | None:
    """Return a GeoJSON geometry's shape, or None if it is empty or malformed."""
    try:
        if geometry["type"] == "GeometryCollection":
            return _largest_form([from_geojson(each) for each in geometry["geometries"]])
        form, depth = _TYPES[geometry["type"].lower()]
        parts = geometry["coordinates"]
        for _ in range(depth):
            parts = [parts]
        parts = [[_line(line) for line in part if line] for part in parts]
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        return None
    return Shape(form, filled) if (filled := [part for part in parts if part]) else None


def from_wkt(text: str) -> Shape | None:
    """Return the shape of text such as `POINT (-78.5 38.0)`, or None if it is not WKT."""
    if not (found := WKT.fullmatch(text)):
        return None
    kind, body = found[2].lower(), found[3]
    body = _POSITION.sub(r'["\1","\2"]', body)
    if kind.endswith("point"):
        body = body.replace("(", "").replace(")", "")
        body = body if kind == "point" else f"({body})"
    try:
        coordinates = json.loads(body.replace("(", "[").replace(")", "]"))
    except (ValueError, RecursionError):
        return None
    return from_geojson({"type": kind, "coordinates": coordinates})


def _line(positions: Any) -> Line:
    line = [(float(position[0]), float(position[1])) for position in positions]
    if not all(math.isfinite(x + y) for x, y in line):
        raise ValueError("a coordinate is not a number")
    return line


def _largest_form(shapes: list[Shape | None]) -> Shape | None:
    """Return a collection's areas, or else its lines, or else its points."""
    for form in ("area", "line", "point"):
        if found := [shape for shape in shapes if shape and shape.form == form]:
            return Shape(found[0].form, [part for shape in found for part in shape.parts])
    return None
