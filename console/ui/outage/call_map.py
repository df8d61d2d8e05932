"""The locator map as the call panel holds it. Only a desk with places imports this."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent

from console.desk.dispatch import Dispatch
from console.desk.outage.call import Call
from console.desk.proposals import Proposals, places_for
from console.places.place_file import PlacesError
from console.ui.kit.flow import ScrollingFlow
from console.ui.kit.page_view import Appearance
from console.ui.kit.tabbing import give_up_focus
from console.ui.locator.view import LocatorMap, MapScene, Marker


class CallMap(LocatorMap):
    """Shows the selected call, the other open calls and the free units."""

    def __init__(self, dispatch: Dispatch, body: ScrollingFlow) -> None:
        super().__init__(body.flow)
        self._dispatch, self._body = dispatch, body
        self.damaged.connect(self._report)

    def show_call(self, appearance: Appearance, call: Call, proposals: Proposals) -> None:
        if places := places_for(self._dispatch.desk, call):
            self.show_scene(appearance, places, self._scene(call, proposals))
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

    def _scene(self, call: Call, proposals: Proposals) -> MapScene:
        place, ranking = call.place, proposals.ranking
        if not (place and place.point and ranking):
            return MapScene(call.number)
        others = (
            Marker(other.label, point)
            for other in self._dispatch.queue.calls
            if other.number != call.number and other.place and other.place.made_up == place.made_up
            if (point := other.place.point)
        )
        free = {
            unit.sign: Marker(unit.sign, point)
            for unit in self._dispatch.board.free_units()
            if (point := ranking.of(unit).where.point)
        }
        proposed = (need.free[0].sign for need in proposals.needs if need.free and not need.run)
        in_view = (free[sign].point for sign in proposed if sign in free)
        marker = Marker(call.label, place.point)
        return MapScene(call.number, marker, (*others,), (*free.values(),), (*in_view,))

    def _report(self, damage: str) -> None:
        with self._dispatch.desk.places.guarded():
            raise PlacesError(damage)
