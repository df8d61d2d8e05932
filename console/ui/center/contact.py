"""The window's hold on the link. On a lone desk it is idle, and loads none of it."""

from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from console.desk.joined import joined_at
from console.desk.station import Station

if TYPE_CHECKING:
    from console.center.liaison import Liaison
    from console.center.status import Status

# The first news is taken at once, and a flood of it no oftener than this.
_REST_MS = 50
_REST_CATCHING_UP_MS = 400
_ANNOUNCED_FOR = timedelta(minutes=2)


class Contact(QObject):
    stirred = Signal()  # events have arrived, or the link's status has changed
    announced = Signal(str)
    _called = Signal()

    def __init__(self, station: Station, parent: QObject) -> None:
        super().__init__(parent)
        self.status: Status | None = None
        self._station = station
        self._liaison: Liaison | None = None
        self._told: tuple[str, datetime] | None = None
        self._owed = self._closed = False
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._pass_on)
        self._called.connect(self._pass_on, Qt.ConnectionType.QueuedConnection)
        if joined_at(station.home):
            self._call()

    @property
    def announcement(self) -> str:
        return self._told[0] if self._told else ""

    @property
    def warnings(self) -> list[str]:
        return self.status.warnings() if self.status else []

    def follow(self) -> None:
        """After the station has polled or written."""
        if self._liaison is None:
            if self._closed or not joined_at(self._station.home):
                return
            from console.center.liaison import Liaison

            self._liaison = Liaison(self._station, self._call)
        liaison, now = self._liaison, self._station.now()
        liaison.follow()
        self.status = liaison.status
        if not liaison.announcement:
            self._told = None
        elif liaison.announcement != self.announcement:
            self._told = (liaison.announcement, now)
            self.announced.emit(liaison.announcement)
        elif self._told and abs(now - self._told[1]) > _ANNOUNCED_FOR:
            self.dismiss_announcement()

    def join(self, file: Path, *, moving: bool) -> str:
        """Returns a caution, if there is one."""
        from console.center.joining import join

        caution = join(self._station, file, moving=moving).caution
        self.stirred.emit()
        return caution

    def dismiss_announcement(self) -> None:
        self._told = None
        if self._liaison:
            self._liaison.announcement = ""

    def dismiss_warnings(self) -> None:
        if self._liaison:
            self._liaison.dismiss()

    def close(self) -> None:
        liaison, self._liaison, self._closed = self._liaison, None, True
        if liaison:
            liaison.close()

    def _call(self) -> None:
        """On the link's thread, which may outlive the window by a moment."""
        if not self._owed:
            self._owed = True
            with suppress(RuntimeError):
                self._called.emit()

    def _pass_on(self) -> None:
        if self._owed and not (self._closed or self._rest.isActive()):
            self._owed = False
            self.stirred.emit()
            behind = self.status and self.status.state == "catching_up"
            self._rest.start(_REST_CATCHING_UP_MS if behind else _REST_MS)
