"""The window's hold on the link. On a lone desk it is idle, and loads none of it."""

from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from console.desk.center_membership import joined_at
from console.desk.desk import Desk

if TYPE_CHECKING:
    from console.center.client import CenterClient
    from console.center.status import Status

# The first news is taken at once, and a flood of it no oftener than this.
_REST_MS = 50
_REST_CATCHING_UP_MS = 400
_ANNOUNCED_FOR = timedelta(minutes=2)


class LinkMonitor(QObject):
    stirred = Signal()  # events have arrived, or the link's status has changed
    announced = Signal(str)
    _called = Signal()

    def __init__(self, desk: Desk, parent: QObject) -> None:
        super().__init__(parent)
        self.status: Status | None = None
        self._desk = desk
        self._client: CenterClient | None = None
        self._told: tuple[str, datetime] | None = None
        self._owed = self._closed = False
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._pass_on)
        self._called.connect(self._pass_on, Qt.ConnectionType.QueuedConnection)
        if joined_at(desk.home):
            self._call()

    @property
    def announcement(self) -> str:
        return self._told[0] if self._told else ""

    @property
    def warnings(self) -> list[str]:
        return self.status.warnings() if self.status else []

    def follow(self) -> None:
        """After the station has polled or written."""
        if self._client is None:
            if self._closed or not joined_at(self._desk.home):
                return
            from console.center.client import CenterClient

            self._client = CenterClient(self._desk, self._call)
        client, now = self._client, self._desk.now()
        client.follow()
        self.status = client.status
        if not client.announcement:
            self._told = None
        elif client.announcement != self.announcement:
            self._told = (client.announcement, now)
            self.announced.emit(client.announcement)
        elif self._told and abs(now - self._told[1]) > _ANNOUNCED_FOR:
            self.dismiss_announcement()

    def join(self, file: Path, *, moving: bool) -> str:
        """Returns a caution, if there is one."""
        from console.center.joining import join

        caution = join(self._desk, file, moving=moving).caution
        self.stirred.emit()
        return caution

    def dismiss_announcement(self) -> None:
        self._told = None
        if self._client:
            self._client.announcement = ""

    def dismiss_warnings(self) -> None:
        if self._client:
            self._client.dismiss()

    def close(self) -> None:
        client, self._client, self._closed = self._client, None, True
        if client:
            client.close()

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
