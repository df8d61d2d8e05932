"""Showing the roster form in the unit board's place while a `roster` command names a file."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from console.desk.orders.order import first_word
from console.desk.station import Station
from console.ui.kit.page import Rect
from console.ui.kit.sheet import Look
from console.ui.outage.command_bar import CommandBar

if TYPE_CHECKING:
    from console.ui.outage.roster_form import RosterForm


class RosterOverlay:
    """The form is built on first use, so that start-up does not load the spreadsheet readers."""

    def __init__(
        self, station: Station, bar: CommandBar, enter: Callable[[], None], parent: QWidget
    ) -> None:
        self._station, self._bar, self._enter, self._parent = station, bar, enter, parent
        self._form: RosterForm | None = None
        self.shown = False

    def arrange(self, look: Look, place: Rect | None) -> None:
        """Show or hide the form. `place` is None while another view has the room."""
        verb, text = first_word(self._bar.box.text())
        self.shown = False
        if place and verb.lower() == "roster" and text:
            form = self._form = self._form or self._build()
            self.shown = form.follow(text)
            look.place(form, place)
            form.dress(look)
        if self._form is None:
            return
        if not self.shown:
            self._form.forget()
            if self._form.isAncestorOf(self._parent.focusWidget()):
                self._bar.box.setFocus()
        self._form.setVisible(self.shown)

    def _build(self) -> "RosterForm":
        from console.ui.outage.roster_form import RosterForm

        form = RosterForm(self._station, self._parent)
        form.rewritten.connect(self._bar.put)
        form.submitted.connect(self._enter)
        return form
