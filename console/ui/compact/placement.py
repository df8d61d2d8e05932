"""Chooses the compact view's place on the desktop, and keeps it on a monitor."""

from collections.abc import Sequence

from PySide6.QtCore import QMargins, QRect, QSize, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from console.desk.compact_place import load_place, save_place
from console.desk.home import Home

USUAL_SIZE = QSize(420, 400)
_TITLE_BAR = QMargins(0, 32, 0, 0)  # the frame's own size is not known until it is shown
_CORNER_GAP = 24


def monitors() -> list[QRect]:
    """Return the usable area of each monitor, the primary one first."""
    return [screen.availableGeometry() for screen in QGuiApplication.screens()]


def on_a_monitor(place: QRect, areas: Sequence[QRect]) -> QRect:
    """Return the place, moved and shrunk as needed to lie on the monitor that has most of it."""

    def overlap(area: QRect) -> int:
        shared = area.intersected(place)
        return shared.width() * shared.height()

    if not areas:
        return place
    area = max(areas, key=overlap)
    is_reachable = area.contains(place) and place.y() > area.y()
    if is_reachable:
        return place
    area = area.marginsRemoved(_TITLE_BAR)
    size = place.size().boundedTo(area.size())
    x = max(area.x(), min(place.x(), area.x() + area.width() - size.width()))
    y = max(area.y(), min(place.y(), area.y() + area.height() - size.height()))
    return QRect(x, y, size.width(), size.height())


class Placement:
    """The place that the compact view has, or had when it was last used."""

    def __init__(self, home: Home, window: QWidget) -> None:
        self._home, self._window = home, window
        self._saved: QRect | None = None
        self._asked: QRect | None = None  # the place that banners called for, which is not saved
        self._seen = QRect()
        self._monitors = monitors()

    def restore(self) -> None:
        """Move the window to its last place, or the first time to the top right corner."""
        if self._saved is None and (saved := load_place(self._home)):
            self._saved = QRect(saved.x, saved.y, saved.width, saved.height)
        corner = QRect(self._window.screen().availableGeometry().topRight(), USUAL_SIZE)
        corner.translate(-USUAL_SIZE.width() - _CORNER_GAP, _TITLE_BAR.top() + _CORNER_GAP)
        self._monitors, self._asked = monitors(), None
        self._window.setGeometry(on_a_monitor(self._saved or corner, self._monitors))

    def tick(self, least_height: int) -> None:
        """Leave a monitor that is gone, save a new place, and grow while banners need it."""
        if (areas := monitors()) != self._monitors:
            self._monitors = areas
            self._window.setGeometry(on_a_monitor(self._window.geometry(), areas))
        before, self._seen = self._seen, self._window.geometry()
        if before != self._seen:
            return  # It is being dragged.
        self.save()
        if self._saved is None or self._window.windowState() != Qt.WindowState.WindowNoState:
            return
        wanted = QRect(self._saved)
        if wanted.height() < least_height:
            wanted.setHeight(least_height)
            wanted = on_a_monitor(wanted, areas)
        if wanted not in (before, self._asked):
            self._asked = wanted
            self._window.setGeometry(wanted)

    def save(self) -> None:
        window, place = self._window, self._window.geometry()
        is_normal = window.windowState() == Qt.WindowState.WindowNoState
        if is_normal and place not in (self._saved, self._asked):
            self._saved, self._asked = place, None
            save_place(self._home, place.x(), place.y(), place.width(), place.height())
