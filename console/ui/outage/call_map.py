"""The locator map as the call panel holds it. Only a desk with places imports this."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent

from console.desk.dispatch import Dispatch
from console.desk.outage.closest import whereabouts
from console.desk.proposals import places_for
from console.places.place import Match
from console.places.place_file import PlaceFile
from console.ui.kit.flow import ScrollingFlow
from console.ui.kit.page_view import Appearance
from console.ui.kit.tabbing import give_up_focus
from console.ui.locator.view import LocatorMap, MapScene, Marker
from console.ui.outage.call_lines import CallLines


class CallMap(LocatorMap):
    """Shows the selected call, the other open calls and the free units."""

    def __init__(self, dispatch: Dispatch, body: ScrollingFlow) -> None:
        super().__init__(body.flow)
        self._dispatch, self._body = dispatch, body
        self.damaged.connect(dispatch.desk.places.report_damage)

    def show_call(self, appearance: Appearance, lines: CallLines, matches: Sequence[Match]) -> None:
        """Show a call at its place, or else the places that it may be."""
        if places := places_for(self._dispatch.desk, lines.call):
            self.show_scene(appearance, places, self._scene(lines, places, matches))
            self.show()

    def put_away(self) -> None:
        if self.hasFocus() or any(button.hasFocus() for button in self.buttons):
            give_up_focus(self)
        self.hide()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Leave the wheel to a panel that scrolls, or the map would stop it halfway. Ctrl zooms."""
        scrolls = self._body.verticalScrollBar().maximum() > 0
        if scrolls and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.ignore()
        else:
            super().wheelEvent(event)

    def _scene(self, lines: CallLines, places: PlaceFile, matches: Sequence[Match]) -> MapScene:
        call, now = lines.call, self._dispatch.context().now.at
        others = tuple(
            Marker(other.label, point)
            for other in self._dispatch.queue.calls
            if other.number != call.number and other.place
            if other.place.made_up == places.made_up and (point := other.place.point)
        )
        free = {
            unit.sign: Marker(unit.sign, point)
            for unit in self._dispatch.board.free_units()
            if (point := whereabouts(unit, places, now).point)
        }
        if not (call.place and call.place.point):
            maybe = (Marker(f"? {m.text}", m.place.point) for m in matches if m.place.point)
            subject = f"{call.number} {call.location}"
            return MapScene(subject, None, others, (*free.values(),), maybe=(*maybe,))
        needs = lines.proposals.needs
        proposed = (need.free[0].sign for need in needs if need.free and not need.run)
        in_view = (free[sign].point for sign in proposed if sign in free)
        marker = Marker(call.label, call.place.point)
        return MapScene(call.number, marker, others, (*free.values(),), (*in_view,))
