"""The status monitor: the calls, the units and the selected call, laid out for the window."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QWidget

from console.desk.dispatch import Dispatch
from console.desk.outage.clock_changes import Moment
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance
from console.ui.outage.actions import OutageActions
from console.ui.outage.call_list import CallList
from console.ui.outage.call_panel import CallPanel
from console.ui.outage.suggestion_list import WIDTH, Room
from console.ui.outage.unit_board import UnitBoard

GAP = 6
_WIDE = 1100  # in less, the calls take the whole width and the rest goes under them
_PANEL = (410, 510)  # its least and its greatest width
_UNITS_SHARE = 0.3
_TALL = 700
_FORM_HEIGHT = 300
_FEW_CALLS = 108  # two groups with a row each. In less, the calls give way to a form.
_EVERY_GROUP = 162  # three groups with a row each
_SEND_IN_SIGHT = 270  # the call panel's height, down to its first Send button
_LOCATION_BOX = 32  # how far down the call form its location box is


class Monitor(QWidget):
    """Keeps the selected call, the selected unit and the filter, which only a dispatcher moves."""

    moved = Signal()  # one of those changed, so the screen must be drawn again

    def __init__(self, dispatch: Dispatch, actions: OutageActions, parent: QWidget) -> None:
        super().__init__(parent)
        self.calls = CallList(dispatch, self)
        self.panel = CallPanel(dispatch, actions, self)
        self.units = UnitBoard(dispatch, self, actions)
        self.kept_filter = ""
        self._dispatch = dispatch
        self._filtered_out = ""  # the call that was selected when a filter was typed that hides it
        self.units.picked.connect(self._pick_unit)

    @property
    def selected(self) -> str:
        """The number of the selected call, which stays selected even after it ends.

        A search for another call sets it aside, so that no unit goes to it by mistake.
        """
        return "" if self.calls.selected == self._filtered_out else self.calls.selected

    def turn_to(self, number: str) -> None:
        """Select a call that was opened or asked for, and end a filter that might hide it."""
        self.calls.selected, self.kept_filter = number, ""
        self._filtered_out = ""

    def pick(self, number: str) -> None:
        """Select a call and scroll to it."""
        if number in self.calls.numbers:
            self._filtered_out = ""
        self.calls.selected = number
        self.moved.emit()
        self.calls.reveal_selected()
        # The focus stays in the command box, so a screen reader must be told.
        if words := self.calls.spoken(self.selected):
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self.calls, words))

    def reset(self) -> None:
        """End the filter, put the unit's buttons away, and scroll to the most urgent calls."""
        self.units.selected = self.kept_filter = ""
        self.calls.scroll_to_top()

    def arrange(self, appearance: Appearance, *, covered: bool) -> Rect:
        """Place the three parts, and return the area that a form takes while it covers the call."""
        area = appearance.area(self)
        if is_wide := area.w >= _WIDE:
            width = max(_PANEL[0], min(area.w * 0.33, _PANEL[1]))
            left = area._replace(w=area.w - width - GAP)
            height = self.units.height_within(left.w, area.h * _UNITS_SHARE)
            calls = left._replace(h=area.h - height - GAP)
            units = left._replace(y=area.h - height, h=height)
            form = panel = area._replace(x=area.w - width, w=width)
        else:
            calls = area._replace(h=area.h * (0.55 if area.h >= _TALL else 0.42))
            if appearance.narrow:
                least = _EVERY_GROUP if area.h >= 2 * _EVERY_GROUP else _FEW_CALLS
                calls = calls._replace(h=max(least, min(calls.h, area.h - _SEND_IN_SIGHT)))
            if covered:
                calls = calls._replace(h=max(0, min(calls.h, area.h - _FORM_HEIGHT)))
            form = area._replace(y=calls.h + GAP, h=area.h - calls.h - GAP)
            if covered and appearance.narrow and calls.h < _FEW_CALLS:
                calls, form = calls._replace(h=0), area
            panel = form._replace(w=min(_PANEL[0] + 10, area.w * 0.68))
            units = form._replace(x=panel.w + GAP, w=area.w - panel.w - GAP)
        for widget, place in ((self.calls, calls), (self.units, units), (self.panel, panel)):
            appearance.place(widget, place)
        self.calls.setVisible(calls.h > 0)
        self.panel.setVisible(not covered)
        self.units.setVisible(is_wide or not covered)
        self.calls.highlighted = not covered
        return form

    def rooms_for_suggestions(self, appearance: Appearance, body: Rect) -> tuple[Room, Room]:
        """Return where the command bar's list and the form's go, clear of the call and the form."""
        if self.isHidden():
            room = Room(body._replace(w=min(WIDTH, body.w)), at_bottom=True)
            return room, room
        calls = appearance.area(self.calls).lowered(body.y)
        left = body._replace(w=min(WIDTH, calls.w))
        if body.w >= _WIDE:
            beside_form = left._replace(x=calls.right - left.w).inset(0, _LOCATION_BOX)
            return Room(left, at_bottom=True), Room(beside_form, at_bottom=False)
        if self.calls.isHidden():
            # The form has the whole height, and its fields are on the left.
            beside = Room(body._replace(x=body.w * 0.56, w=body.w * 0.44), at_bottom=False)
            return beside._replace(at_bottom=True), beside
        above = Room(left._replace(h=calls.h), at_bottom=True)
        width = appearance.area(self.units).w
        if self.units.isHidden() or width < _PANEL[0]:
            return above, above
        over_units = Rect(body.right - width, calls.bottom, width, body.bottom - calls.bottom)
        return Room(over_units, at_bottom=True), above

    def draw(self, appearance: Appearance, typed_filter: str | None) -> None:
        now = self._dispatch.context().now
        self._filter_by(self.kept_filter if typed_filter is None else typed_filter, now)
        # Behind a form, the selected call is out of sight, so nothing is sent to it.
        call = None if self.panel.isHidden() else self._dispatch.stored(self.selected)
        if not self.panel.isHidden():
            self.panel.draw(appearance, now, call)
        self.calls.draw(appearance, now)
        self.units.draw(appearance, now, call)

    def _filter_by(self, text: str, now: Moment) -> None:
        # A call that stops matching while it is worked on, as under /overdue, stays selected.
        if text != self.calls.filter:
            self.calls.filter, chosen = text, self.calls.selected
            found = {entry.call.number for entry in self.calls.matching(text, now)}
            self._filtered_out = chosen if text and chosen not in found else ""

    def _pick_unit(self, sign: str) -> None:
        self.units.selected = sign
        self.moved.emit()
        self.units.view.reveal(sign)
