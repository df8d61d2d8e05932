"""Lays out a page of boxes, plain text and clickable areas, before anything is painted.

Laying out first lets a screen find the size at which everything fits, so that nothing is ever
clipped or scrolled away, and lets it repaint only the marks that changed.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

from console.ui.kit import typography
from console.ui.kit.theme import Theme
from console.ui.kit.typography import LEADING, REGULAR

Action = Callable[[], object]
Align = Literal["left", "center", "right"]
# A key makes hundreds of rectangles and marks, and this skips a named tuple's slow constructor.
_make = tuple.__new__
_ANCHORS = {"left": 0.0, "center": 0.5, "right": 1.0}


class Rect(NamedTuple):
    """A rectangle in design units, which are the pixels of a 1280×720 window."""

    x: float
    y: float
    w: float
    h: float

    @property
    def right(self) -> float:
        return self.x + self.w

    @property
    def bottom(self) -> float:
        return self.y + self.h

    def meets(self, other: "Rect") -> bool:
        """Return whether the two rectangles overlap."""
        x, y, w, h = other
        return self.x < x + w and x < self.x + self.w and self.y < y + h and y < self.y + self.h

    def inset(self, dx: float, dy: float = 0) -> "Rect":
        x, y, w, h = self
        return _make(Rect, (x + dx, y + dy, w - 2 * dx, h - 2 * dy))

    def lowered(self, dy: float) -> "Rect":
        x, y, w, h = self
        return _make(Rect, (x, y + dy, w, h))

    def columns(self, count: int, gap: float) -> list["Rect"]:
        size = (self.w - gap * (count - 1)) / count
        return [Rect(self.x + n * (size + gap), self.y, size, self.h) for n in range(count)]

    def rows(self, count: int, gap: float) -> list["Rect"]:
        size = (self.h - gap * (count - 1)) / count
        return [Rect(self.x, self.y + n * (size + gap), self.w, size) for n in range(count)]


class Box(NamedTuple):
    """A rounded rectangle on a page, with a fill, an outline or both."""

    rect: Rect
    fill: str
    edge: str
    radius: float
    dashed: bool
    thin: bool


class Words(NamedTuple):
    """One line of text on a page."""

    rect: Rect
    text: str
    size: int
    weight: int
    color: str
    anchor: float  # the point that stays put if the text is painted smaller: 0 left, 1 right


class Hotspot(NamedTuple):
    """A clickable area of a page, with its name for a screen reader."""

    rect: Rect
    name: str
    action: Action
    current: bool = False  # a screen reader announces it as selected


class Page:
    """The marks (boxes and text) and hotspots that a PageView will paint."""

    def __init__(self, width: float, height: float, theme: Theme) -> None:
        self.width = width
        self.height = height
        self.theme = theme
        self.marks: list[Box | Words] = []
        self.hotspots: list[Hotspot] = []
        self.shortfall = 0.0  # how much more height the content needs

    @property
    def rect(self) -> Rect:
        return Rect(0, 0, self.width, self.height)

    def needs(self, height: float) -> None:
        """Declare the height that the content needs, so that the view zooms out until it fits."""
        self.shortfall = max(self.shortfall, height - self.height)

    def box(
        self,
        rect: Rect,
        fill: str = "",
        edge: str = "",
        radius: float = 7,
        *,
        dashed: bool = False,
        thin: bool = False,
    ) -> None:
        self.marks.append(_make(Box, (rect, fill, edge, radius, dashed, thin)))

    def line(
        self,
        rect: Rect,
        text: str,
        size: int,
        weight: int = REGULAR,
        color: str = "",
        align: Align = "left",
    ) -> float:
        """Add one line, centered vertically in `rect` and shrunk to fit. Return its width."""
        if not text:
            return 0
        x, y, w, h = rect
        taken = typography.width(text, size, weight)
        if taken > w:
            size = typography.fitting_size(text, size, weight, w)
            taken = typography.width(text, size, weight)
        anchor, height = _ANCHORS[align], size * LEADING
        place = _make(Rect, (x + (w - taken) * anchor, y + (h - height) / 2, taken, height))
        words = (place, text, size, weight, color or self.theme.text, anchor)
        self.marks.append(_make(Words, words))
        return taken

    def paragraph(
        self,
        x: float,
        y: float,
        w: float,
        text: str,
        size: int,
        weight: int = REGULAR,
        color: str = "",
    ) -> float:
        """Add wrapped text from `y` down, and return its height."""
        lines = typography.wrap(text, size, weight, w) if text else ()
        step = size * LEADING
        for index, line in enumerate(lines):
            self.line(Rect(x, y + index * step, w, step), line, size, weight, color)
        return len(lines) * step

    def within(
        self, rect: Rect, text: str, size: int, weight: int = REGULAR, color: str = ""
    ) -> None:
        """Add wrapped text, centered vertically in `rect` and shrunk to fit."""
        while size > 1 and text_height(text, size, weight, rect.w) > rect.h:
            size -= 1
        top = rect.y + (rect.h - text_height(text, size, weight, rect.w)) / 2
        self.paragraph(rect.x, top, rect.w, text, size, weight, color)

    def hotspot(self, rect: Rect, name: str, action: Action, *, current: bool = False) -> None:
        self.hotspots.append(_make(Hotspot, (rect, name, action, current)))

    def scratch(self) -> "Page":
        """Return a blank page of the same size, on which to measure a block before placing it."""
        return Page(self.width, self.height, self.theme)

    def paste(self, scratch: "Page", y: float) -> None:
        """Add the content of a scratch page, moved down by `y`."""
        self.marks += [_make(type(m), (m[0].lowered(y), *m[1:])) for m in scratch.marks]
        self.hotspots += [_make(Hotspot, (s[0].lowered(y), *s[1:])) for s in scratch.hotspots]

    def text(self) -> str:
        return " ".join([mark.text for mark in self.marks if type(mark) is Words])


def text_height(text: str, size: int, weight: int, room: float) -> float:
    return len(typography.wrap(text, size, weight, room)) * size * LEADING if text else 0
