"""Writes the names of zones and streets on the map, where there is room for them."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Final, NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPainterPath

from console.places.map_cells import CellKey
from console.ui.kit import typography
from console.ui.kit.page import Page
from console.ui.kit.paint import color
from console.ui.kit.theme import Theme
from console.ui.kit.typography import CAP_HEIGHT, MEDIUM, REGULAR
from console.ui.locator.free_space import FreeSpace, centered
from console.ui.locator.ground import DrawnCell
from console.ui.locator.viewport import Viewport

_SIZE: Final = 10
_OUTLINE_SIZE: Final = 100
_AREA_FOR_A_STREET: Final = 7000  # square design units, which keeps the map quiet
_AREA_FOR_A_ZONE: Final = 20_000
_MOST_STREETS: Final = 24
_MOST_TRIES: Final = 150
_BETWEEN_REPEATS: Final = 300
_ALONG: Final = (0.5, 0.15, 0.85)  # where on a stretch of street to try its name


class StreetLabel(NamedTuple):
    """A street's name, by its middle and its slope in degrees."""

    text: str
    x: float
    y: float
    slope: float


def add_zone_names(
    page: Page, cells: Mapping[CellKey, DrawnCell], view: Viewport, space: FreeSpace
) -> None:
    spots = []
    for key, cell in cells.items():
        left, top, step = view.placing(key)
        spots += [(n, name, left + x * step, top + y * step) for n, name, x, y in cell.zone_names]
    written: set[str] = set()
    for _, name, x, y in sorted(spot for spot in spots if view.holds(*spot[2:]))[:_MOST_TRIES]:
        text = name if name[:2].isalpha() and " " in name else f"Zone {name}"
        rect = centered(x, y, typography.width(text, _SIZE, MEDIUM), 12)
        if name not in written and space.has_room(rect.inset(-4, -3)):
            space.take(rect.inset(-4, -3))
            page.box(rect.inset(-2), page.theme.map["ground"], radius=3)
            page.line(rect.inset(-1), text, _SIZE, MEDIUM, page.theme.map["zone_name"], "center")
            written.add(name)
            if len(written) >= view.width * view.height / _AREA_FOR_A_ZONE:
                break


def street_labels(
    cells: Mapping[CellKey, DrawnCell], view: Viewport, space: FreeSpace
) -> list[StreetLabel]:
    """Return the names that fit along their streets, those of the longest streets first."""
    most = min(_MOST_STREETS, view.width * view.height / _AREA_FOR_A_STREET)
    labels: list[StreetLabel] = []
    for *_, name, x, y, dx, dy in sorted(_stretches(cells, view))[:_MOST_TRIES]:
        width, long = typography.width(name, _SIZE), math.hypot(dx, dy)
        east, south = (dx / long, dy / long) if long else (1, 0)
        count = math.ceil(width / 10)
        for share in _ALONG if long > 1.5 * width else _ALONG[:1]:
            along = (long - width) * share + width / 2
            middle = x + east * along, y + south * along
            if any(
                each.text == name and math.dist(middle, each[1:3]) < _BETWEEN_REPEATS
                for each in labels
            ):
                continue
            offsets = [width * (each / count - 0.5) for each in range(count + 1)]
            boxes = [centered(middle[0] + east * o, middle[1] + south * o, 12, 12) for o in offsets]
            if all(map(space.has_room, boxes)):
                for box in boxes:
                    space.take(box.inset(-2, -2))
                labels.append(StreetLabel(name, *middle, math.degrees(math.atan2(south, east))))
                break
        if len(labels) >= most:
            break
    return labels


def paint_street_labels(painter: QPainter, labels: list[StreetLabel], theme: Theme) -> None:
    """Paint the names, with a painter that is in design units."""
    for text, x, y, slope in labels:
        width = typography.width(text, _SIZE)
        painter.save()
        painter.translate(x, y)
        painter.rotate(slope)
        painter.fillRect(QRectF(-width / 2 - 2, -5, width + 4, 10), color(theme.map["ground"]))
        painter.translate(-width / 2, _SIZE * CAP_HEIGHT / 2)
        painter.scale(_SIZE / _OUTLINE_SIZE, _SIZE / _OUTLINE_SIZE)
        painter.fillPath(_outline(text), color(theme.faint))
        painter.restore()


def _stretches(
    cells: Mapping[CellKey, DrawnCell], view: Viewport
) -> Iterator[tuple[int, int, str, float, float, float, float]]:
    """Yield the part in view of each stretch that can bear its name, running left to right."""
    for key, cell in cells.items():
        left, top, step = view.placing(key)
        for rank, name, x0, y0, x1, y1 in cell.street_names:
            if x1 < x0 or (x1 == x0 and y1 > y0):
                x0, y0, x1, y1 = x1, y1, x0, y0
            x, y, dx, dy = left + x0 * step, top + y0 * step, (x1 - x0) * step, (y1 - y0) * step
            if x > view.width or x + dx < 0:
                continue
            (a, b), (c, d) = _within(x, dx, view.width), _within(y, dy, view.height)
            start, end = max(0, a, c), min(1, b, d)
            # A name may overhang its stretch, by more when the view is close.
            needed = len(name) * _SIZE * (0.36 if key.level else 0.2)
            if start < end and math.hypot(dx, dy) * (end - start) >= needed:
                seen = dx * (end - start), dy * (end - start)
                yield rank, -round(math.hypot(dx, dy)), name, x + dx * start, y + dy * start, *seen


def _within(start: float, change: float, size: float) -> tuple[float, float]:
    """Return the shares of a line between which one of its coordinates is from 0 to `size`."""
    if not change:
        return (0, 1) if 0 <= start <= size else (1, 0)
    first, second = -start / change, (size - start) / change
    return (first, second) if change > 0 else (second, first)


@lru_cache(maxsize=2 * _MOST_STREETS)
def _outline(text: str) -> QPainterPath:
    """Return a name as a shape. Turned text would cost Qt a cache of glyphs for each angle."""
    path = QPainterPath()
    path.addText(0, 0, typography.font(_OUTLINE_SIZE, REGULAR), text)
    return path
