"""One view of the map, laid out and ready to paint."""

from typing import Final

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPen

from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.paint import color, paint_scaled
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.locator.free_space import FreeSpace
from console.ui.locator.ground import Ground, paint_ground
from console.ui.locator.markers import MarkerLayout
from console.ui.locator.names import add_zone_names, paint_street_labels, street_labels
from console.ui.locator.scene import MapScene
from console.ui.locator.viewport import Viewport

_MADE_UP: Final = "MADE-UP TOWN"
_LONGEST_BAR: Final = 80


class Picture:
    """The ground, names and markers of one view. Making one may raise a PlacesError."""

    def __init__(
        self, appearance: Appearance, ground: Ground, scene: MapScene, view: Viewport, buttons: Rect
    ) -> None:
        self._appearance, self._view, places = appearance, view, ground.places
        self._cells = ground.cells(view)
        self.page, self.legend = (Page(view.width, view.height, appearance.theme) for _ in range(2))
        covered = [buttons, self._add_scale(), *([self._add_made_up()] if places.made_up else [])]
        space = FreeSpace(view.rect)
        for rect in covered:
            space.take(rect)
        markers = MarkerLayout(self.page, view, space, covered)
        markers.add_scene(scene)
        markers.add_sites(*ground.sites)
        self._strokes = markers.strokes
        add_zone_names(self.page, self._cells, view, space)
        self.streets = street_labels(self._cells, view, space)

    def paint(self, painter: QPainter) -> None:
        theme, scale = self._appearance.theme, self._appearance.scale
        pixels = scale * painter.device().devicePixelRatioF()
        paint_ground(painter, self._cells, self._view, theme.map, pixels)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        paint_street_labels(painter, self.streets, theme)
        for points, name in self._strokes:
            painter.setPen(QPen(color(name), 1.2) if len(points) == 2 else Qt.PenStyle.NoPen)
            painter.setBrush(color(name))
            painter.drawPolygon([QPointF(*point) for point in points])
        painter.restore()
        painter.save()
        paint_scaled(painter, self.page.marks + self.legend.marks, scale)
        painter.restore()

    def _add_scale(self) -> Rect:
        page, ink = self.legend, self.legend.theme.muted
        length, distance = self._view.scale_bar(_LONGEST_BAR)
        width = typography.width(distance, 10, MEDIUM) + 1
        whole = Rect(4, page.height - 20, length + width + 15, 16)
        page.box(whole, page.theme.map["ground"], radius=4)
        page.box(bar := Rect(whole.x + 5, whole.y + 11, length, 1), ink, radius=0)
        for x in (bar.x, bar.right - 1):
            page.box(Rect(x, bar.y - 5, 1, 5), ink, radius=0)
        page.line(whole._replace(x=bar.right + 5, w=width), distance, 10, MEDIUM, ink)
        return whole

    def _add_made_up(self) -> Rect:
        page = self.legend
        rect = Rect(6, 6, typography.width(_MADE_UP, 10, BOLD) + 14, 17)
        page.box(rect, page.theme.caution, radius=4)
        page.line(rect, _MADE_UP, 10, BOLD, page.theme.on_bright, "center")
        return rect
