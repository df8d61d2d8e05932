"""Lays out the map's calls, units, stations and hospitals so that none hides another."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Final, NamedTuple

from console.places.map_plane import XY
from console.places.place import Site
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.typography import BOLD
from console.ui.locator.free_space import FreeSpace, centered
from console.ui.locator.scene import MapScene, Marker
from console.ui.locator.viewport import Viewport

_SIZE: Final = 11
_HEIGHT: Final = 17
_GAP: Final = 2
_IN_A_ROW: Final = 3
_MOST_TOGETHER: Final = 9
_LONGEST_LABEL: Final = 18  # characters
_SAME_SPOT: Final = 5
_EDGE: Final = 9  # between the map's edge and the tip of an arrow
_AREA_FOR_A_TAG: Final = 3500  # square design units; markers beyond that many are only dots
_MOST_TAGS: Final = 48
_AREA_FOR_A_SITE: Final = 9000
_SIDES: Final = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
_NEAR: Final = (6, 18)
_FAR: Final = (*_NEAR, 32, 50, 75, 105)


class Stroke(NamedTuple):
    """A line from a place to its tag, or the outline of an arrowhead."""

    points: tuple[XY, ...]
    color: str


class _Group(NamedTuple):
    spot: XY
    labels: list[str]
    color: str
    essential: bool  # it is the call or a proposed unit
    arrow: XY | None  # the direction in which it lies, if it is out of view


class MarkerLayout:
    """Adds markers to a page. Each is a dot at its place, with its name on a tag beside it."""

    def __init__(self, page: Page, view: Viewport, space: FreeSpace, covered: list[Rect]) -> None:
        """`covered` are the parts of the map under its buttons and its scale."""
        self.strokes: list[Stroke] = []
        self._page, self._view, self._space, self._covered = page, view, space, covered
        self._colors = page.theme.map

    def add_scene(self, scene: MapScene) -> None:
        proposed = [unit for unit in scene.units if unit.point in scene.keep_in_view]
        others = [unit for unit in scene.units if unit.point not in scene.keep_in_view]
        call = self._groups([scene.call] if scene.call else [], "call", essential=True)
        first = self._groups(proposed, "unit", essential=True)
        first += self._groups(scene.maybe, "other_call", essential=True)
        rest = self._groups(others, "unit") + self._groups(scene.others, "other_call")
        middle = call[0].spot if call else (self._view.width / 2, self._view.height / 2)
        rest.sort(key=lambda group: math.dist(group.spot, middle))
        room = min(_MOST_TAGS, self._view.width * self._view.height / _AREA_FOR_A_TAG)
        for group in call + first:
            self._space.take(centered(*group.spot, *(16, 16) if group in call else (8, 8)))
        for group in rest[: int(room)]:
            self._space.take(centered(*group.spot, 6, 6))
        for group in rest[::-1] + first:
            self._dot(group, 7, self._colors["ground"])
        for group in call:
            self._tag(group, 13, 5)
        for group in first + rest:
            if group.essential or room > 0:
                self._tag(group, _SIZE, 0)
                room -= len(group.labels)
        for group in call:
            self._dot(group, 14, self._page.theme.text)

    def add_sites(self, stations: Sequence[Site], hospitals: Sequence[Site]) -> None:
        """Add the hospitals and stations for which there is room."""
        view, page, space = self._view, self._page, self._space
        signs: list[tuple[str, XY, str]] = []
        for letter, sites in (("H", hospitals), ("S", stations)):
            ink = page.theme.ask if letter == "H" else page.theme.faint
            for name, spot in (
                (site.name, view.locate(site.point)) for site in sites if site.point
            ):
                crowded = len(signs) >= view.width * view.height / _AREA_FOR_A_SITE
                if not crowded and space.has_room(sign := centered(*spot, 13, 13)):
                    space.take(sign)
                    page.box(sign, self._colors["ground"], ink, 3, thin=True)
                    page.line(sign, letter, 9, BOLD, ink, "center")
                    signs.append((_short(name, 30), spot, ink))
        for name, spot, ink in signs:
            width = typography.width(name, 10) + 4
            if rect := next(filter(space.has_room, _beside(spot, width, 12, [10])), None):
                space.take(rect)
                page.box(rect, self._colors["ground"], radius=3)
                page.line(rect, name, 10, color=ink, align="center")

    def _groups(
        self, markers: Iterable[Marker], color: str, *, essential: bool = False
    ) -> list[_Group]:
        groups: dict[tuple[int, int], _Group] = {}
        west, north = self._view.from_plane(0, 0)
        for label, point in markers:
            spot = x, y = self._view.locate(point)
            arrow = None
            if not self._view.holds(x, y) or (essential and self._is_covered(spot)):
                if not essential:
                    continue
                spot, arrow = self._at_edge(spot)
            # The key is of the plane, so that groups stay the same while the map is dragged.
            key = int((x - west) // _SAME_SPOT), int((y - north) // _SAME_SPOT)
            group = groups.setdefault(key, _Group(spot, [], self._colors[color], essential, arrow))
            group.labels.append(_short(label, _LONGEST_LABEL))
        return list(groups.values())

    def _is_covered(self, spot: XY) -> bool:
        return any(map(centered(*spot, 6, 6).meets, self._covered))

    def _at_edge(self, spot: XY) -> tuple[XY, XY]:
        """Return where the line from the middle to a spot leaves the map, and its direction."""
        x, y = self._view.width / 2, self._view.height / 2
        far = math.dist(spot, (x, y)) or 1
        east, south = (spot[0] - x) / far, (spot[1] - y) / far
        out = min(far, (x - _EDGE) / (abs(east) or 1e-9), (y - _EDGE) / (abs(south) or 1e-9))
        while out > 0 and self._is_covered((x + east * (out + 3), y + south * (out + 3))):
            out -= 4
        return (x + east * out, y + south * out), (east, south)

    def _dot(self, group: _Group, size: float, edge: str) -> None:
        x, y = group.spot
        if group.arrow:
            east, south = (5 * each for each in group.arrow)
            back = x - east, y - south
            corners = (back[0] - south, back[1] + east), (back[0] + south, back[1] - east)
            self.strokes.append(Stroke(((x + east * 1.3, y + south * 1.3), *corners), group.color))
        else:
            self._page.box(centered(x, y, size + 1, size + 1), group.color, edge, size / 2 + 0.5)

    def _tag(self, group: _Group, size: int, clearance: float) -> None:
        distances = [each + clearance for each in (_FAR if group.essential else _NEAR)]
        for most in (_MOST_TOGETHER, *(n for n in (_IN_A_ROW, 2) if n < len(group.labels))):
            tags = _tags(group.labels, most, size)
            whole = max(rect.right for _, rect in tags) + _GAP / 2, tags[-1][1].bottom + _GAP / 2
            if block := next(
                filter(self._space.has_room, _beside(group.spot, *whole, distances)), None
            ):
                break
        else:
            return
        self._space.take(block)
        x, y = group.spot
        rects = [rect._replace(x=block.x + rect.x, y=block.y + rect.y) for _, rect in tags]
        ends = (
            (min(max(x, inner.x), inner.right), min(max(y, inner.y), inner.bottom))
            for inner in (rect.inset(4, 4) for rect in rects)
        )
        nearest = min(ends, key=lambda end: math.dist(end, group.spot))
        self.strokes.append(Stroke((group.spot, nearest), group.color))
        for (label, _), rect in zip(tags, rects, strict=True):
            # A hollow tag says that the marker is not here, but the way that its arrow points.
            fill = self._colors["ground"] if group.arrow else group.color
            ink = group.color if group.arrow else self._colors["on_marker"]
            self._page.box(rect, fill, group.color if group.arrow else "", 4, thin=True)
            self._page.line(rect, label, size, BOLD, ink, "center")


def _tags(labels: list[str], most: int, size: int) -> list[tuple[str, Rect]]:
    """Arrange a spot's labels in rows. The last of too many tells how many more there are."""
    if len(labels) > most:
        labels = [*labels[: most - 1], f"+{len(labels) - most + 1}"]
    across, height = 2 if len(labels) == 4 else _IN_A_ROW, _HEIGHT + size - _SIZE
    tags: list[tuple[str, Rect]] = []
    for index, label in enumerate(labels):
        x = tags[-1][1].right + _GAP if index % across else _GAP / 2
        y = index // across * (height + _GAP) + _GAP / 2
        tags.append((label, Rect(x, y, typography.width(label, size, BOLD) + 10, height)))
    return tags


def _beside(spot: XY, width: float, height: float, distances: Iterable[float]) -> Iterator[Rect]:
    """Yield the places for a tag around a spot, the nearest first."""
    for distance in distances:
        for east, south in _SIDES:
            x = spot[0] + east * (distance + width / 2)
            yield centered(x, spot[1] + south * (distance + height / 2), width, height)


def _short(text: str, most: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"
