"""The Places panel. It lives as long as the window, so an import goes on while it is closed."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from console.desk.desk import Desk
from console.ui.center.link_monitor import LinkMonitor
from console.ui.kit.forms import Form
from console.ui.kit.page_view import Appearance
from console.ui.places.overview import Overview

if TYPE_CHECKING:
    from console.ui.places.import_page import ImportPage


class PlacesPanel(Form):
    """Shows the places in force, or the import that is under way."""

    closed = Signal()
    town_wanted = Signal()  # the made-up town is to be tried, in training
    changed = Signal()  # other places may now be in force

    def __init__(self, desk: Desk, link_monitor: LinkMonitor, window: QWidget) -> None:
        super().__init__("Places", window)
        self._desk, self._link_monitor = desk, link_monitor
        self.overview = Overview(desk)
        self.import_page: ImportPage | None = None
        self.overview.import_wanted.connect(self._open_import)
        self.overview.town_wanted.connect(self.town_wanted)
        self.overview.changed.connect(self.changed)
        self.overview.closed.connect(self.closed)
        self._column, self._pages = QVBoxLayout(self), QStackedLayout()
        self._column.addLayout(self._pages)
        self._pages.addWidget(self.overview)
        self.setFocusProxy(self.overview)

    def refresh(self) -> None:
        status = self._link_monitor.status
        self.overview.refresh(status.places_difference() if status else "")

    def rescale(self, appearance: Appearance) -> None:
        self._column.setContentsMargins(*[appearance.px(20)] * 4)
        self.overview.rescale(appearance)
        if self.import_page:
            self.import_page.rescale(appearance)

    def cancel_import(self) -> None:
        if self.import_page:
            self.import_page.cancel()

    def _open_import(self) -> None:
        if self.import_page is None:
            from console.ui.places.import_page import ImportPage

            self.import_page = ImportPage(self._desk)
            self.import_page.left.connect(lambda: self._turn_to(self.overview))
            self.import_page.finished.connect(self._import_finished)
            self._pages.addWidget(self.import_page)
            if self._appearance:
                self.import_page.rescale(self._appearance)
        self.import_page.begin(self.overview.chosen_kind)
        self._turn_to(self.import_page)

    def _turn_to(self, page: QWidget) -> None:
        self.refresh()
        self._pages.setCurrentWidget(page)
        self.setFocusProxy(page)
        page.setFocus()

    def _import_finished(self, news: str) -> None:
        if news and self.isHidden():
            self._desk.problems.add_notices([news])
        self.changed.emit()
