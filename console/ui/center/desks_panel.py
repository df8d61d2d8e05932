"""The supervisor's list of desks, what was set aside, and joining a center."""

from datetime import datetime
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from console.center.status import HEADINGS, Status
from console.core.errors import ConsoleError
from console.desk.desk import Desk
from console.desk.times import when
from console.ui.center.link_monitor import LinkMonitor
from console.ui.kit.files import ask_file
from console.ui.kit.forms import Form, Label, button
from console.ui.kit.page_view import Appearance
from console.ui.kit.rows import ListRow, Rows

_SHARES = (19, 15, 12, 34, 20)
_JOIN_FILES = "Join files (*.join);;All files (*)"
_LONE = (
    "Linked desks share the mode, calls, units and approved policies. Each goes on working "
    "when it is cut off, and catches up afterward.\n\n"
    "To link this one, ask your IT staff for its join file, such as A.join. The desk takes the "
    "name in that file, and shares all that its journal holds with the center."
)


class DesksPanel(Form):
    closed = Signal()

    def __init__(self, desk: Desk, contact: LinkMonitor, parent: QWidget) -> None:
        super().__init__("Desks", parent)
        self._desk, self._contact = desk, contact
        self.title = Label(role="title")
        self.about = Label(role="hint")
        self.differences = Label(role="caution")
        self.error = Label(role="error")
        self.desks = _List("Desks of the center", dict(zip(HEADINGS, _SHARES, strict=True)))
        self.asides = _List("Entries set aside", {"Noticed": 19, "Set aside, or worth a look": 81})
        self._join = button("Choose a join file", self._ask_file, "primary")
        self._close = button("Close   Esc", self.closed.emit)
        self._refusal = ""
        self._doubted: Path | None = None
        self._gap = QWidget()
        self._foot = QHBoxLayout()
        self._foot.addWidget(self._join)
        self._foot.addStretch()
        self._foot.addWidget(self._close)
        self._column = column = QVBoxLayout(self)
        for widget in (self.title, self.about, self.differences):
            column.addWidget(widget)
        column.addWidget(self.desks, 5)
        column.addWidget(self.asides, 2)
        column.addWidget(self._gap, 1)
        column.addWidget(self.error)
        column.addLayout(self._foot)
        self.refresh()

    def refresh(self) -> None:
        status, now = self._contact.status, self._desk.now()
        self.title.setText(status.headline(now) if status else "This desk works by itself")
        for label, text in (
            (self.about, status.details() if status else _LONE),
            (self.differences, " ".join(status.differences()) if status else ""),
            (self.error, self._refusal),
        ):
            label.say(text)
        self.desks.renew(_desk_rows(status, now) if status else [])
        self.asides.renew(_aside_rows(status, now) if status else [])
        self.desks.setVisible(status is not None)
        self.asides.setVisible(bool(self.asides.rows))
        self._gap.setVisible(status is None)
        # A desk that was revoked, or whose center has moved, needs a new file.
        self._join.setVisible(status is None or status.state == "alone")
        self.setFocusProxy(self.desks if status else self._join)

    def hideEvent(self, event: QHideEvent) -> None:
        self._refusal, self._doubted = "", None

    def rescale(self, look: Appearance) -> None:
        self._column.setContentsMargins(*[look.px(20)] * 4)
        for layout in (self._column, self._foot):
            layout.setSpacing(look.px(10))
        self.desks.restyle(look)
        self.asides.restyle(look)

    def _ask_file(self) -> None:
        ask_file(self, "Join a center", _JOIN_FILES, self._take_file)

    def _take_file(self, file: Path) -> None:
        from console.center.joining import OtherCenterError

        moving, self._doubted = file == self._doubted, None
        try:
            self._refusal = self._contact.join(file, moving=moving)
        except OtherCenterError as error:
            self._refusal, self._doubted = f"{error} To move it there, choose the file again.", file
        except ConsoleError as error:
            self._refusal = str(error)
        self.refresh()
        self.setFocus()


class _List(Rows):
    def renew(self, rows: list[ListRow]) -> None:
        """A desk that comes or goes must not lose the reader's place."""
        if rows != self.rows:
            chosen, place = self.chosen, self.verticalScrollBar().value()
            self.fill(rows)
            if chosen is not None:
                self.selectRow(chosen)
            self.verticalScrollBar().setValue(place)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A code that is typed over the list goes on to the look-up."""
        if event.text().isalnum():
            event.ignore()
        else:
            super().keyPressEvent(event)


def _desk_rows(status: Status, now: datetime) -> list[ListRow]:
    return [
        ListRow(
            status.row(peer, now), "good" if peer.linked else "faint" if peer.revoked else "change"
        )
        for peer in status.peers
    ]


def _aside_rows(status: Status, now: datetime) -> list[ListRow]:
    return [
        ListRow((when(datetime.fromisoformat(each.at), now), each.reason)) for each in status.asides
    ]
