"""The locator map: a widget that frames a call, and that can be panned and zoomed."""

from functools import partial
from typing import Final

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from console.core.wording import counted
from console.places.map_cells import map_corners
from console.places.map_plane import XY, project
from console.places.place_file import PlaceFile, PlacesError
from console.ui.kit.page import Page, Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.paint import color, paint_scaled
from console.ui.locator.buttons import SIZE, MapButton
from console.ui.locator.ground import Ground
from console.ui.locator.picture import Picture
from console.ui.locator.scene import MapScene, Marker
from console.ui.locator.viewport import Viewport

__all__ = ["LocatorMap", "MapScene", "Marker"]

_CORNER: Final = 7
_ZOOM: Final = 1.6  # for a button or a key
_WHEEL_ZOOM: Final = 1.3  # for one notch
_KEY_PAN: Final = 48
_PANS: Final[dict[int, XY]] = {
    Qt.Key.Key_Left: (_KEY_PAN, 0),
    Qt.Key.Key_Right: (-_KEY_PAN, 0),
    Qt.Key.Key_Up: (0, _KEY_PAN),
    Qt.Key.Key_Down: (0, -_KEY_PAN),
}
_ZOOMS: Final = {"+": _ZOOM, "=": _ZOOM, "-": 1 / _ZOOM}
_KEYS: Final = "Arrow keys pan, plus and minus zoom, and Home recenters."
_DAMAGED: Final = "The map cannot be drawn."
_EMPTY: Final = "These places have nothing to draw on a map."


class LocatorMap(QWidget):
    """Shows a call among the streets, with the free units and the other calls."""

    damaged = Signal(str)
    _failed = Signal(str)

    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setAccessibleName("Map")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.viewport: Viewport | None = None
        self.picture: Picture | None = None
        self._shown: tuple[Appearance, Ground, MapScene] | None = None
        self._moved_by_hand = False
        self._grabbed: QPointF | None = None
        self._notice = self._reported = ""
        # Damage is often found during a paint, when a listener must not change any widget.
        self._failed.connect(self.damaged, Qt.ConnectionType.QueuedConnection)
        self.buttons = (
            MapButton("Zoom in", "plus", self),
            MapButton("Zoom out", "minus", self),
            MapButton("Recenter the map", "target", self),
        )
        actions = (partial(self.zoom, _ZOOM), partial(self.zoom, 1 / _ZOOM), self.recenter)
        for button, action in zip(self.buttons, actions, strict=True):
            button.clicked.connect(lambda _=False, action=action: action())

    def show_scene(self, appearance: Appearance, places: PlaceFile, scene: MapScene) -> None:
        """Show a scene. The view moves only for a new subject or a call that has moved."""
        looked, ground, before = self._shown or (None, None, None)
        if ground is None or ground.places is not places:
            self._reported = ""
            same = ground and ground.places.id == places.id
            ground, before, looked = Ground(places), before if same else None, None
        elif (appearance, scene) == (looked, before):
            return
        self._shown = appearance, ground, scene
        if appearance != looked:
            self._place_buttons(appearance)
        if before is None or _framed(before) != _framed(scene) or self.viewport is None:
            self.recenter()
        elif appearance != looked:
            self._fit_size()
        else:
            self._show(self.viewport)

    def recenter(self) -> None:
        """Frame the call and the proposed units, or else all that there is to show."""
        if not self._shown:
            return
        appearance, ground, scene = self._shown
        self._moved_by_hand, self._grabbed = False, None
        points = [*([scene.call.point] if scene.call else []), *scene.keep_in_view]
        points += [marker.point for marker in scene.maybe]
        points = points or [marker.point for marker in scene.others + scene.units]
        try:
            spots = [project(*point) for point in points] or map_corners(ground.places)
        except PlacesError as error:
            self._show(None)
            self._fail(error)
            return
        area = appearance.area(self)
        room = area.inset(min(56, area.w / 5), min(32, area.h / 4))
        self._show(Viewport.framing(spots, area, room) if spots else None)

    def zoom(self, factor: float, about: XY | None = None) -> None:
        """Magnify about a spot, or else about the call while it is in view."""
        if (view := self.viewport) and self._shown:
            call = self._shown[2].call
            if not about and call and view.holds(*view.locate(call.point)):
                about = view.locate(call.point)
            self._moved_by_hand = True
            self._show(view.zoomed(factor, about or (view.width / 2, view.height / 2)))

    def pan(self, right: float, down: float) -> None:
        """Drag the map, by design units."""
        if self.viewport:
            self._moved_by_hand = True
            self._show(self.viewport.panned(right, down))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._shown:
            self._place_buttons(self._shown[0])
            self._fit_size()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grabbed = event.position() if event.button() == Qt.MouseButton.LeftButton else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grabbed is not None:
            moved, self._grabbed = event.position() - self._grabbed, event.position()
            self.pan(*self._in_units(moved))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grabbed = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = min(max(event.angleDelta().y() / 120, -10), 10)
        self.zoom(_WHEEL_ZOOM**notches, self._in_units(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _PANS:
            self.pan(*_PANS[event.key()])
        elif event.text() in _ZOOMS:
            self.zoom(_ZOOMS[event.text()])
        elif event.key() == Qt.Key.Key_Home:
            self.recenter()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if not self._shown:
                painter.fillRect(event.rect(), self.palette().window())
                return
            appearance = self._shown[0]
            theme, radius = appearance.theme, _CORNER * appearance.scale
            painter.fillRect(event.rect(), color(theme.map["ground"]))
            if picture := self._laid_out():
                picture.paint(painter)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            corners = QPainterPath()
            corners.addRect(QRectF(self.rect()).adjusted(-1, -1, 1, 1))
            corners.addRoundedRect(self.rect(), radius, radius)
            painter.fillPath(corners, color(theme.panel))
            if self.hasFocus():
                painter.setPen(QPen(color(theme.ask), line := 2 * appearance.scale))
                edge = QRectF(self.rect()).adjusted(line / 2, line / 2, -line / 2, -line / 2)
                painter.drawRoundedRect(edge, radius, radius)
            if not picture:
                page = Page(*appearance.area(self)[2:], theme)
                page.line(page.rect.inset(12), self._notice, 14, color=theme.muted, align="center")
                paint_scaled(painter, page.marks, appearance.scale)

    def _laid_out(self) -> Picture | None:
        """Return the picture. It is laid out once, however many moves came before a paint."""
        if self.picture is None and self.viewport and self._shown and not self._notice:
            try:
                self.picture = Picture(
                    *self._shown, self.viewport, self._button_area(self._shown[0])
                )
            except PlacesError as error:
                self._fail(error)
        return self.picture

    def _show(self, viewport: Viewport | None) -> None:
        self.viewport, self.picture = viewport, None
        self._say("" if viewport else _EMPTY)
        self.update()

    def _fail(self, error: PlacesError) -> None:
        self.picture = None
        self._say(_DAMAGED)
        if str(error) != self._reported:
            self._reported = str(error)
            self._failed.emit(self._reported)
            self.update()

    def _say(self, notice: str) -> None:
        self._notice = notice
        if self._shown:
            _, ground, scene = self._shown
            self.setAccessibleDescription(notice or _description(scene, ground.places))

    def _fit_size(self) -> None:
        if self._moved_by_hand and self.viewport and self._shown:
            area = self._shown[0].area(self)
            self._show(self.viewport._replace(width=area.w, height=area.h))
        else:
            self.recenter()

    def _button_area(self, appearance: Appearance) -> Rect:
        return Rect(appearance.area(self).w - SIZE - 4, 4, SIZE, SIZE * len(self.buttons))

    def _place_buttons(self, appearance: Appearance) -> None:
        rects = self._button_area(appearance).rows(len(self.buttons), 0)
        for button, rect in zip(self.buttons, rects, strict=True):
            button.theme = appearance.theme
            appearance.place(button, rect)

    def _in_units(self, point: QPointF) -> XY:
        scale = self._shown[0].scale if self._shown else 1
        return point.x() / scale, point.y() / scale


def _framed(scene: MapScene) -> object:
    return scene.subject, scene.call and scene.call.point


def _description(scene: MapScene, places: PlaceFile) -> str:
    town = "A made-up town. " if places.made_up else ""
    call = f"Call {scene.call.label}, " if scene.call else ""
    call += f"{counted(len(scene.maybe), 'possible place')}, " * bool(scene.maybe)
    units, others = counted(len(scene.units), "free unit"), counted(len(scene.others), "other call")
    return f"{town}{call}{units} and {others}. {_KEYS}"
