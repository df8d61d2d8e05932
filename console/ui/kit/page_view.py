"""A widget that shows a page, at the largest size at which all of it fits."""

import math
from collections import deque
from collections.abc import Callable
from operator import itemgetter
from typing import NamedTuple

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from console.ui.kit.drawn_button import DrawnButton
from console.ui.kit.page import Box, Hotspot, Page, Rect, Words
from console.ui.kit.paint import color, paint_scaled, round_corners
from console.ui.kit.theme import Theme

DESIGN_WIDTH = 1280
DESIGN_HEIGHT = 720
_NARROW_SHAPE = 1.25  # width over height
# A narrow window is about this many units wide. A small one has fewer, to keep its type legible.
_NARROW_SIDE, _LEAST_NARROW_SIDE = 860, 696
_LEAST_NARROW_SCALE = 0.95
_ZOOM_STEP = 0.92
_SMALLEST_ZOOM = 0.15
_MOST_KEPT = 40  # pages that were laid out before
_BLEED = 4  # how far painting may spill outside a mark's rectangle

Compose = Callable[[Page], None]


class Appearance(NamedTuple):
    """The window's current theme and scale. `scale` is the pixels in one design unit."""

    theme: Theme
    scale: float
    narrow: bool = False  # in half a screen or in portrait, panels stack instead of shrinking

    @classmethod
    def for_window(cls, theme: Theme, width: int, height: int) -> "Appearance":
        scale = min(width / DESIGN_WIDTH, height / DESIGN_HEIGHT)
        if width >= _NARROW_SHAPE * height:
            return cls(theme, scale)
        wanted = max(min(width, height) / _NARROW_SIDE, _LEAST_NARROW_SCALE)
        return cls(theme, min(wanted, min(width, height) / _LEAST_NARROW_SIDE), narrow=True)

    def px(self, units: float) -> int:
        """Convert design units to pixels."""
        return round(units * self.scale)

    def place(self, widget: QWidget, rect: Rect) -> None:
        """Move and resize a widget to a rectangle in design units."""
        x, y = self.px(rect.x), self.px(rect.y)
        widget.setGeometry(x, y, self.px(rect.right) - x, self.px(rect.bottom) - y)

    def area(self, widget: QWidget) -> Rect:
        """Return a widget's own area in design units."""
        return Rect(0, 0, widget.width() / self.scale, widget.height() / self.scale)


class PageView(QWidget):
    """Paints a Page, and puts a real button over each of its hotspots."""

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName(name)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.page: Page | None = None
        self.zoom = 1.0
        self._scale = 1.0
        self._background = ""
        self._corner = 0.0
        self._cache_key: object = None
        self._composed: deque[tuple[object, tuple[Page, float]]] = deque(maxlen=_MOST_KEPT)
        self._buttons: list[_HotspotButton] = []

    def draw(
        self,
        appearance: Appearance,
        compose: Compose,
        background: str,
        corner: float = 0,
        shows: object = None,
    ) -> None:
        """Lay the page out with `compose`, and repaint what changed.

        `corner` is the radius of the background's corners. `shows` stands for the content: a
        page that was laid out for an equal value is used again.
        """
        shows = shows and (shows, appearance, self.width(), self.height())
        if shows and shows == self._cache_key and self.page:
            return
        self._cache_key = shows
        before, setting = self.page, (self._scale, self._background)
        # Should composing fail, a blank page is safer than the last call's answer.
        self.page, self._background, self._corner = None, background, corner
        try:
            self.page, self.zoom = self._laid_out(appearance, compose, shows)
        finally:
            self._scale = appearance.scale * self.zoom
            self._place_buttons(appearance.theme)
            self._repaint_changes(before if setting == (self._scale, background) else None)
        self.setAccessibleDescription(self.page.text())

    def text(self) -> str:
        return self.page.text() if self.page else ""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), color(self._background or "black"))
            if self.page is None:
                return
            radius = round(self._corner * self._scale / self.zoom)
            if radius and not self.rect().adjusted(radius, 0, -radius, 0).contains(event.rect()):
                ground = self._background
                round_corners(painter, self.size(), radius, ground, self.page.theme.window)
            marks, region = self.page.marks, event.region()
            if event.rect() != self.rect() or region.rectCount() > 1:
                dirty = [self._units(rect) for rect in region]  # type: ignore[attr-defined]
                marks = _touching(marks, dirty)
            paint_scaled(painter, marks, self._scale)

    def _laid_out(
        self, appearance: Appearance, compose: Compose, shows: object
    ) -> tuple[Page, float]:
        for shown, found in self._composed if shows else ():
            if shown == shows:
                return found
        found = _fitted(appearance.area(self), appearance.theme, compose)
        if shows:
            self._composed.appendleft((shows, found))
        return found

    def _repaint_changes(self, before: Page | None) -> None:
        if before is None or self.page is None:
            self.update()
            return
        changed = [mark.rect for mark in set(before.marks).symmetric_difference(self.page.marks)]
        # Qt starts a dashed line's pattern anew at a clip, so such a box is painted whole.
        dashed = [mark.rect for mark in self.page.marks if isinstance(mark, Box) and mark.dashed]
        while True:
            areas = [area.inset(-_BLEED, -_BLEED) for area in _clusters(changed)]
            cut = [box for box in dashed if any(map(box.inset(-1, -1).meets, areas))]
            if not cut:
                break
            changed, dashed = changed + cut, [box for box in dashed if box not in cut]
        for area in areas:
            self.update(self._pixels(area))

    def _pixels(self, rect: Rect) -> QRect:
        x, y, w, h = rect
        scale = self._scale
        return QRect(round(x * scale), round(y * scale), round(w * scale), round(h * scale))

    def _units(self, rect: QRect) -> Rect:
        scale = self._scale
        area = Rect(rect.x() / scale, rect.y() / scale, rect.width() / scale, rect.height() / scale)
        return area.inset(-_BLEED, -_BLEED)

    def _place_buttons(self, theme: Theme) -> None:
        hotspots = self.page.hotspots if self.page else []
        while len(self._buttons) < len(hotspots):
            self._buttons.append(_HotspotButton(self))
        for button, hotspot in zip(self._buttons, hotspots, strict=False):
            if button.assign(hotspot, theme, self._scale):
                button.setGeometry(self._pixels(hotspot.rect))
        for button in self._buttons[len(hotspots) :]:
            button.retire()


def _fitted(area: Rect, theme: Theme, compose: Compose) -> tuple[Page, float]:
    """Compose the page at smaller and smaller zooms, and return the first that fits."""
    steps = 0
    while True:
        zoom = _ZOOM_STEP**steps
        page = Page(area.w / zoom, area.h / zoom, theme)
        compose(page)
        if page.shortfall < 0.5 or zoom < _SMALLEST_ZOOM:
            return page, zoom
        # Zooming out also lengthens the lines, so take half the steps that the height suggests.
        share = page.height / (page.height + page.shortfall)
        steps += max(1, int(math.log(max(share, 0.01), _ZOOM_STEP) / 2))


def _touching(marks: list[Box | Words], areas: list[Rect]) -> list[Box | Words]:
    edges = [(x, y, x + w, y + h) for x, y, w, h in areas]
    found = []
    for mark in marks:
        x, y, w, h = mark.rect
        for left, top, right, bottom in edges:
            if y < bottom and top < y + h and x < right and left < x + w:
                found.append(mark)
                break
    return found


def _clusters(rects: list[Rect]) -> list[Rect]:
    """Merge rectangles into a few bands, since Qt is slow to repaint a ragged region."""
    bands: list[list[float]] = []
    for x, y, w, h in sorted(rects, key=itemgetter(1)):
        if bands and y < (band := bands[-1])[3] + 2 * _BLEED:
            if x < band[0]:
                band[0] = x
            if x + w > band[2]:
                band[2] = x + w
            if y + h > band[3]:
                band[3] = y + h
        else:
            bands.append([x, y, x + w, y + h])
    return [Rect(left, top, right - left, bottom - top) for left, top, right, bottom in bands]


class _HotspotButton(DrawnButton):
    """A transparent button over a hotspot, for the mouse, touch, Tab and screen readers."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.clicked.connect(self._pressed)
        self._hotspot: Hotspot | None = None
        self._outline = ("", 1.0)

    def assign(self, hotspot: Hotspot, theme: Theme, scale: float) -> bool:
        """Make the button stand for a hotspot, and return whether it must be moved."""
        before, moved = self._hotspot, self._outline[1] != scale
        self._hotspot, self._outline = hotspot, (theme.ask, scale)
        if before is None or (before.name, before.current) != (hotspot.name, hotspot.current):
            # A press that began on the previous hotspot must not trigger this one.
            self.setDown(False)
            self.setAccessibleName(hotspot.name)
            self.setAccessibleDescription("selected" if hotspot.current else "")
        if before is None:
            self.show()
        return before is None or moved or before.rect != hotspot.rect

    def retire(self) -> None:
        if self._hotspot:
            self._hotspot = None
            self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.underMouse() or self.hasFocus():
            edge, scale = self._outline
            line = (3 if self.hasFocus() or self.isDown() else 1.5) * scale
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(color(edge), line))
                outline = QRectF(self.rect()).adjusted(line / 2, line / 2, -line / 2, -line / 2)
                painter.drawRoundedRect(outline, 7 * scale, 7 * scale)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if not event.isAutoRepeat():
                self.click()
        else:
            super().keyPressEvent(event)

    def _pressed(self) -> None:
        if self._hotspot:
            self._hotspot.action()
