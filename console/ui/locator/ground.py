"""Paints the map's streets, address points and zone lines, and keeps the cells last used."""

import struct
import sys
from array import array
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Final, NamedTuple

from PySide6.QtCore import QByteArray, QDataStream, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen, QPolygonF, QTransform

from console.places.map_cells import Cell, CellKey, StreetName, ZoneName, read_cells
from console.places.map_index import Layer
from console.places.place import Site
from console.places.place_file import PlaceFile, PlacesError
from console.ui.kit.paint import color
from console.ui.locator.viewport import Viewport

_SPARE_CELLS: Final = 12  # kept beyond those in view
# Each line's color and width in design units, in the order of painting.
_LINES: Final = (
    (Layer.ZONE_LINES, "zone", 1.0),
    (Layer.STREETS, "street", 1.0),
    (Layer.MAIN_STREETS, "main_street", 1.5),
)


class DrawnCell(NamedTuple):
    """A cell with its shapes as Qt draws them."""

    lines: dict[Layer, QPainterPath]
    dots: QPolygonF | None
    street_names: list[StreetName]
    zone_names: list[ZoneName]


class Ground:
    """What lies under the markers, for one set of places."""

    def __init__(self, places: PlaceFile) -> None:
        self.places = places
        self._cells: dict[CellKey, DrawnCell] = {}  # the latest used last

    @cached_property
    def sites(self) -> tuple[list[Site], list[Site]]:
        """The stations and the hospitals. A damaged file raises a PlacesError."""
        stations, hospitals = self.places.stations, self.places.hospitals
        for name, _, _, point in stations + hospitals:
            numbers = (isinstance(n, float) and abs(n) <= 180 for n in point or ())
            if not (isinstance(name, str) and all(numbers)):
                raise PlacesError(
                    f"The places in {self.places.path} cannot be read: a site is damaged."
                )
        return stations, hospitals

    def cells(self, view: Viewport) -> dict[CellKey, DrawnCell]:
        """Return the cells in a view. A damaged file raises a PlacesError."""
        keys, kept = view.cells(), self._cells
        if missing := [key for key in keys if key not in kept]:
            kept.update(zip(missing, map(_drawn, read_cells(self.places, missing)), strict=True))
        shown = {key: kept.pop(key) for key in keys}
        self._cells = dict([*kept.items()][-_SPARE_CELLS:]) | shown
        return shown


def paint_ground(
    painter: QPainter,
    cells: Mapping[CellKey, DrawnCell],
    view: Viewport,
    colors: Mapping[str, str],
    pixels: float,
) -> None:
    """Paint the cells. `pixels` is the device pixels in one design unit."""
    ratio = painter.device().devicePixelRatioF()
    placed = [(view.placing(key), cell) for key, cell in cells.items()]

    def move_to(placing: tuple[float, float, float], right: float, down: float) -> None:
        x, y, step = (each * pixels / ratio for each in placing)
        painter.setTransform(QTransform(step, 0, 0, step, x + right / ratio, y + down / ratio))

    # Qt draws one-pixel marks many times faster than wider ones, so a wide mark is several of them.
    painter.save()
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, on=False)
    painter.setPen(QPen(color(colors["dot"]), 0))
    size = max(1, round(pixels * (2.4 if view.reach < 7 else 1.6 if view.reach < 18 else 0.9)))
    for placing, cell in placed:
        for pixel in range(size * size if cell.dots else 0):
            move_to(placing, pixel % size - size // 2, pixel // size - size // 2)
            painter.drawPoints(cell.dots or QPolygonF())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for layer, name, width in _LINES:
        painter.setPen(QPen(color(colors[name]), 0))
        off = min(0.5, (width * pixels - 1) / 2)
        strokes = [(-off, -off), (off, off), (off, -off), (-off, off)] if off > 0.3 else [(0, 0)]
        for placing, cell in placed:
            for right, down in strokes if layer in cell.lines else ():
                move_to(placing, right, down)
                painter.drawPath(cell.lines[layer])
    painter.restore()


def _drawn(cell: Cell) -> DrawnCell:
    dots = cell.shapes.pop(Layer.DOTS, None)
    lines = {layer: _path(steps) for layer, steps in cell.shapes.items() if steps}
    return DrawnCell(lines, _polygon(dots) if dots else None, cell.street_names, cell.zone_names)


def _path(steps: Sequence[int]) -> QPainterPath:
    """Return lines as a path. Qt streams one as its count, then each point's kind, x and y."""
    numbers = memoryview(array("f", steps)).cast("B").cast("i")
    numbers[::3] = memoryview(array("i", [0, *map(bool, steps[3::3])]))
    path = QPainterPath()
    _read_into(path, struct.pack("i", len(steps) // 3) + numbers.tobytes() + bytes(8))
    return path


def _polygon(steps: Sequence[int]) -> QPolygonF:
    polygon = QPolygonF()
    _read_into(polygon, struct.pack(f"i{len(steps)}f", len(steps) // 2, *steps))
    return polygon


def _read_into(shape: QPainterPath | QPolygonF, streamed: bytes) -> None:
    """Fill a shape from Qt's stream format, which avoids a call into Qt for each point."""
    data = QByteArray(streamed)
    stream = QDataStream(data)
    stream.setFloatingPointPrecision(QDataStream.FloatingPointPrecision.SinglePrecision)
    if sys.byteorder == "little":
        stream.setByteOrder(QDataStream.ByteOrder.LittleEndian)
    stream >> shape
