"""Writes what is half typed to disk, a moment after each key."""

from PySide6.QtCore import QObject, QTimer, Signal

from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.desk.outage.draft import Draft, load_draft, save_draft

_DELAY_MS = 100


class DraftKeeper(QObject):
    fault_changed = Signal()

    def __init__(self, desk: Desk, parent: QObject) -> None:
        super().__init__(parent)
        self.fault = ""
        self._home = desk.home
        try:
            self.draft = load_draft(desk.home, desk.now())
        except ConsoleError as error:
            self.draft, self.fault = Draft(), str(error)
        self._saved: Draft | None = self.draft
        self._timer = QTimer(self, interval=_DELAY_MS, singleShot=True)
        self._timer.timeout.connect(self.flush)

    def keep(self, draft: Draft) -> None:
        self.draft = draft
        # Not restarted by each key, or steady typing would never be saved.
        if not self._timer.isActive():
            self._timer.start()

    def flush(self) -> None:
        if self.draft == self._saved:
            return
        before = self.fault
        try:
            save_draft(self._home, self.draft)
            self._saved, self.fault = self.draft, ""
        except ConsoleError as error:
            self._saved, self.fault = None, str(error)
        if self.fault != before:
            self.fault_changed.emit()
