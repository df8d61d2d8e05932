"""The Desks panel, which lists the center's desks and the entries that were set aside."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from console.center.status import HEADINGS, Status
from console.desk.times import when
from console.ui.center.link_monitor import LinkMonitor
from console.ui.kit.files import ask_file
from console.ui.kit.forms import Form, Label, button
from console.ui.kit.live_rows import LiveRows
from console.ui.kit.page_view import Appearance
from console.ui.kit.rows import ListRow

_COLUMN_PERCENTS = (19, 15, 12, 34, 20)
_JOIN_FILES = "Join files (*.join);;All files (*)"
_HOW_TO_JOIN = (
    "Linked desks share the mode, calls, units and approved policies. Each goes on working "
    "when it is cut off, and catches up afterward.\n\n"
    "To link this one, ask your IT staff for its join file, such as A.join. The desk takes the "
    "name in that file, and shares all that its journal holds with the center."
)


class DesksPanel(Form):
    """Shows each desk's link, mode and policy, and lets this desk join a center."""

    closed = Signal()

    def __init__(self, now: Callable[[], datetime], monitor: LinkMonitor, parent: QWidget) -> None:
        super().__init__("Desks", parent)
        self._now, self._monitor = now, monitor
        self.title = Label(role="title")
        self.about = Label(role="hint")
        self.differences = Label(role="caution")
        self.error = Label(role="error")
        self.desks = LiveRows(
            "Desks of the center", dict(zip(HEADINGS, _COLUMN_PERCENTS, strict=True))
        )
        self.set_aside = LiveRows(
            "Entries set aside", {"Noticed": 19, "Set aside, or worth a look": 81}
        )
        self._join = button("Choose a join file", self._ask_file, "primary")
        self._close = button("Close   Esc", self.closed.emit)
        self._join_problem = ""
        self._gap = QWidget()
        self._buttons = QHBoxLayout()
        self._buttons.addWidget(self._join)
        self._buttons.addStretch()
        self._buttons.addWidget(self._close)
        self._column = column = QVBoxLayout(self)
        for widget in (self.title, self.about, self.differences):
            column.addWidget(widget)
        column.addWidget(self.desks, 5)
        column.addWidget(self.set_aside, 2)
        column.addWidget(self._gap, 1)
        column.addWidget(self.error)
        column.addLayout(self._buttons)
        self.refresh()

    def refresh(self) -> None:
        status, now = self._monitor.status, self._now()
        self.title.setText(status.headline(now) if status else "This desk works by itself")
        for label, text in (
            (self.about, status.details() if status else _HOW_TO_JOIN),
            (self.differences, _cautions(status) if status else ""),
            (self.error, self._join_problem),
        ):
            label.say(text)
        self.desks.update_rows(_desk_rows(status, now) if status else [])
        self.set_aside.update_rows(_set_aside_rows(status, now) if status else [])
        self.desks.setVisible(status is not None)
        self.set_aside.setVisible(bool(self.set_aside.rows))
        self._gap.setVisible(status is None)
        self._join.setVisible(self._monitor.can_join)
        self.setFocusProxy(self.desks if status else self._join)

    def hideEvent(self, event: QHideEvent) -> None:
        self._join_problem = ""
        self._monitor.cancel_move()

    def rescale(self, look: Appearance) -> None:
        self._column.setContentsMargins(*[look.px(20)] * 4)
        for layout in (self._column, self._buttons):
            layout.setSpacing(look.px(10))
        self.desks.restyle(look)
        self.set_aside.restyle(look)

    def _ask_file(self) -> None:
        ask_file(self, "Join a center", _JOIN_FILES, self._join_with)

    def _join_with(self, file: Path) -> None:
        self._join_problem = self._monitor.join(file)
        self.refresh()
        self.setFocus()


def _cautions(status: Status) -> str:
    return " ".join(filter(None, [status.store_warning, *status.differences()]))


def _desk_rows(status: Status, now: datetime) -> list[ListRow]:
    return [
        ListRow(
            status.row(peer, now), "good" if peer.linked else "faint" if peer.revoked else "change"
        )
        for peer in status.peers
    ]


def _set_aside_rows(status: Status, now: datetime) -> list[ListRow]:
    return [
        ListRow((when(datetime.fromisoformat(entry.at), now), entry.reason))
        for entry in status.set_aside
    ]
