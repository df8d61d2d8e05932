"""Turning a file's coordinates into WGS 84, and refusing those that cannot be right."""

import re
from collections.abc import Callable
from typing import Final

from console.places.geometry import Point, miles_between
from console.places.importing.columns import Columns
from console.places.importing.formats import needing_gis
from console.places.importing.layer import WGS_84, Form, Record, Shape
from console.places.importing.request import Question
from console.places.importing.rows import UnusableRowError
from console.places.importing.shapes import WKT, from_wkt
from console.places.importing.values import coordinate, coordinate_pair, tidy

FARTHEST_MILES: Final = 300
_ANTARCTICA: Final = -60
# NAD 83 is within two meters of WGS 84, so it needs no conversion either.
_DEGREES: Final = re.compile(r"(?:.*EPSG\W.*?|EPSG)?(4326|4269|4979)|.*CRS:?84|WGS ?84", re.I)

Parts = list[list[list[Point]]]


class Positions:
    """Reads each row's geometry. `known` is a point among the places already imported."""

    def __init__(self, columns: Columns, known: Point | None) -> None:
        self._columns = columns
        self._at = {field: column.index for field, column in columns.chosen.items()}
        self._convert: Callable[[float, float], tuple[float, float]] | None = None
        self.crs = ""
        self.question: Question | None = None
        self.middle: Point | None = None
        if sample := self._sample():
            self._choose_system(sample, known)

    def read(self, record: Record) -> tuple[Form, Parts] | None:
        """Return a row's geometry, or None if it has none. Raise if it cannot be right."""
        shape = self._shape(record)
        if shape is None or self.middle is None:
            if shape and not self.question:
                # The sample had no position, so the first one stands for it.
                self._choose_system([shape.parts[0][0][0]], None)
            if shape is None or self.middle is None:
                return None
        if shape.parts[0][0][0] == (0, 0):
            raise UnusableRowError("The coordinates are 0, 0")
        parts = [[[self._point(x, y) for x, y in line] for line in part] for part in shape.parts]
        for point in (point for part in parts for line in part for point in line):
            if not _is_near(point, self.middle):
                if _is_near(Point(*point[::-1]), self.middle):
                    raise UnusableRowError("The latitude and longitude are swapped")
                raise UnusableRowError(f"It lies over {FARTHEST_MILES} miles from the other rows")
        return shape.form, parts

    def _point(self, x: float, y: float) -> Point:
        if self._convert:
            x, y = self._convert(x, y)
        return Point(round(y, 7), round(x, 7))

    def _shape(self, record: Record) -> Shape | None:
        at, cells = self._at, record.cells
        if "latitude" in at and "longitude" in at:
            north, east = cells[at["latitude"]], cells[at["longitude"]]
            x, y = coordinate(east.strip()), coordinate(north.strip())
            if x is not None and y is not None:
                return Shape("point", [[[(x, y)]]])
            if tidy(north) or tidy(east):
                raise UnusableRowError("The coordinates are not two numbers")
        if "shape" in at and (text := tidy(cells[at["shape"]])) and not text.endswith("EMPTY"):
            if shape := from_wkt(text):
                return shape
            if pair := coordinate_pair(text):
                return Shape("point", [[[(pair[1], pair[0])]]])
            raise UnusableRowError("The geometry cannot be read")
        return record.shape

    def _sample(self) -> list[tuple[float, float]]:
        points = []
        for record in self._columns.layer.sample:
            try:
                shape = self._shape(record)
            except UnusableRowError:
                continue
            if shape and shape.parts[0][0][0] != (0, 0):
                points.append(shape.parts[0][0][0])
        return points

    def _choose_system(self, sample: list[tuple[float, float]], known: Point | None) -> None:
        in_degrees = sum(abs(x) <= 180 and abs(y) <= 180 for x, y in sample) * 2 >= len(sample)
        system = self._columns.request.crs or self._declared(in_degrees)
        if not system or (_DEGREES.fullmatch(system) and not in_degrees):
            x, y = sample[0]
            self._ask_system(
                f"The file does not say which system its coordinates, such as {x:.10g}, {y:.10g}, "
                "are in. Whoever made it will know."
                + (" Plain latitude and longitude is EPSG:4326." if in_degrees else "")
            )
            return
        if found := _DEGREES.fullmatch(system):
            self.crs = "NAD 83" if found[1] == "4269" else "WGS 84"
        else:
            with needing_gis(f"Converting coordinates from {system[:40]}"):
                from console.places.importing.projection import Projection

            projection = Projection(system)
            if doubt := projection.doubt(sample, in_degrees=in_degrees):
                self._ask_system(doubt)
                return
            self.crs, self._convert = projection.name, projection.to_degrees
        self._find_middle([self._point(x, y) for x, y in sample], known)

    def _declared(self, in_degrees: bool) -> str:
        """Return the system that the file names. Degrees typed into cells are taken as WGS 84."""
        if not {"latitude", "shape"} & set(self._at):
            return self._columns.layer.crs
        if (column := self._columns.chosen.get("shape")) and column.values:
            found = WKT.fullmatch(column.values[0])
            if found and found[1]:
                return f"EPSG:{found[1]}"
        return WGS_84 if in_degrees else ""

    def _find_middle(self, points: list[Point], known: Point | None) -> None:
        def fits(point: Point) -> bool:
            return _is_near(point, known) if known else _is_inhabited(point)

        swapped = [Point(x, y) for y, x in points]
        usable = [point for point in points if _is_inhabited(point)]
        if sum(map(fits, swapped)) > sum(map(fits, points)) or (
            len(usable) < sum(map(_is_inhabited, swapped))
        ):
            self._ask_swap(points[0])
        elif known and sum(fits(Point(y, -x)) for y, x in points) > sum(map(fits, points)):
            text = f"The longitudes, such as {points[0][1]}, have the wrong sign. Correct the file."
            self.question = Question("file", text)
        elif not usable:
            self._ask_system(f"No one lives at coordinates such as {points[0][0]}, {points[0][1]}.")
        else:
            usable = [point for point in usable if fits(point)] or usable
            self.middle = sorted(usable, key=lambda point: point.longitude)[(len(usable) - 1) // 2]

    def _ask_system(self, text: str) -> None:
        self.question = Question("crs", text)

    def _ask_swap(self, point: Point) -> None:
        text = f"Latitude and longitude look swapped: the first latitude would be {point.latitude}."
        if "latitude" in self._at:
            north, east = (self._columns.chosen[each].header for each in ("longitude", "latitude"))
            text += f" If so, the latitude is in {north} and the longitude in {east}."
            flags = f"--column latitude={north} --column longitude={east}"
            self.question = Question("latitude", text, (north,), flags)
        else:
            self.question = Question("file", f"{text} Export the file again with them exchanged.")


def _is_inhabited(point: Point) -> bool:
    return _ANTARCTICA < point.latitude < 84 and abs(point.longitude) <= 180


def _is_near(point: Point, middle: Point) -> bool:
    if abs(point[0] - middle[0]) < 2 and abs(point[1] - middle[1]) < 2:
        return abs(point.longitude) <= 180
    return _is_inhabited(point) and miles_between(point, middle) <= FARTHEST_MILES
