"""The selected call, between a heading and a row of buttons that both stay in view."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from console.desk.dispatch import Dispatch
from console.desk.outage.call import Call
from console.desk.outage.clock_changes import Moment
from console.places.place import Match
from console.ui.keys import key_for
from console.ui.kit.card import Card
from console.ui.kit.flow import Flow, Line, ScrollingFlow, blank, height_of
from console.ui.kit.flow_items import Button, Text
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD
from console.ui.outage.actions import OutageActions
from console.ui.outage.call_lines import CallLines, PlacesShown
from console.ui.outage.need_lines import MoreFree
from console.ui.outage.place_lines import likeliest

if TYPE_CHECKING:
    from console.ui.outage.call_map import CallMap

_MAP_HEIGHTS = (240, 200, 160, 120)
_LATEST_HISTORY = 70  # the room that is left under the map, if there is any
_USUAL = ("note", "hazard", "recode", "hold")
_MORE = (
    *("refer", "upgrade", "downgrade", "enough", "merge"),
    *("caller", "patients", "correct", "times", "cancel"),
)
_ENDED = ("note", "correct", "times", "reopen")
_FIRST_STEPS = (
    (key_for("call"), "Take a call", "Type the location and the code, then Enter."),
    ("↑ ↓", "Choose a call", "A command that names no call goes to the one shown here."),
    (key_for("choose"), "Send the proposed unit", "Press the key on its button."),
    ("Enter", "Keep the times", "enroute M1, scene M1, clear M1, then close."),
    (key_for("catch_up"), "When the CAD is back", "Key the calls in, and check each one off."),
)


class CallPanel(Card):
    def __init__(self, dispatch: Dispatch, actions: OutageActions, parent: QWidget) -> None:
        super().__init__("Call", parent)
        self.heading = Flow("Call", self)
        self.body = ScrollingFlow("The selected call", self)
        self.verbs = Flow("Commands for the call", self)
        self.map: CallMap | None = None
        self._dispatch, self._actions = dispatch, actions
        self._drawn: tuple[Appearance, Call | None] | None = None
        self._number = ""
        self._shows_more = self._lists_all_free = False
        self._map_is_low = False  # it is not all in view until the body is scrolled
        self._matches: tuple[object, Sequence[Match]] = (None, ())

    def words(self) -> str:
        return f"{self.heading.words()} {self.body.flow.words()}"

    def draw(self, appearance: Appearance, now: Moment, call: Call | None) -> None:
        self._drawn, theme = (appearance, call), appearance.theme
        self.restyle(appearance)
        if (number := call.number if call else "") != self._number:
            self._number, self._shows_more, self._lists_all_free = number, False, False
            self.body.verticalScrollBar().setValue(0)
        lines: CallLines | None = None
        heading: list[Line] = []
        body: list[Line] = []
        try:
            if call:
                described = CallLines(call, self._dispatch, now, theme, self._actions)
                heading, body = [described.heading()], [*described.body(self._places_shown(call))]
                if self._map_is_low:
                    *title_items, timer = heading[0]
                    jump = Button("Map", self._toggle_map, name="Scroll to the map", size=12)
                    heading = [[*title_items, jump, timer]]
                lines = described
            else:
                title = (
                    "No call is chosen" if self._dispatch.queue.calls else "When the CAD is down"
                )
                heading, body = [[Text(title, 22, BOLD)]], _first_steps(theme)
        finally:
            # Should describing it fail, a blank panel is safer than the last call's buttons.
            middle = self._frame(appearance, heading, self._verb_lines(call) if call else [])
            self._fill_body(appearance, middle, body, lines)
        shown = self.map if self.map and not self.map.isHidden() else None
        is_low = bool(shown and shown.geometry().bottom() > self.body.height())
        if is_low != self._map_is_low:
            self._map_is_low = is_low
            self.draw(appearance, now, call)

    def _frame(self, appearance: Appearance, heading: list[Line], verbs: list[Line]) -> Rect:
        """Fill the heading and the buttons, and return the room between them."""
        area = appearance.area(self).inset(14, 8)
        top = self.heading.fill(appearance, heading, area.w)
        bottom = self.verbs.fill(appearance, verbs, area.w)
        appearance.place(self.heading, area._replace(h=top))
        appearance.place(self.verbs, area._replace(y=area.bottom - bottom, h=bottom))
        return area._replace(y=area.y + top + 2, h=max(0, area.h - top - bottom - 8))

    def _fill_body(
        self, appearance: Appearance, room: Rect, body: list[Line], lines: CallLines | None
    ) -> None:
        """Show the body, then any map, and then the history. So the map moves no button."""
        history = [*lines.history()] if lines else []
        maybe = likeliest(self._matches[1]) if self._dispatch.desk.places.current else []
        if not (lines and (lines.is_on_map or any(match.place.point for match in maybe))):
            self.body.fill(appearance, body + history, room)
            if self.map:
                self.map.put_away()
            return
        # The map may push the history out of sight, and a gate code with it.
        body = [*body, *lines.latest_notes()]
        top = height_of(body, room.w, appearance.scale)
        height = _map_height(room.h - top, room.h)
        self.body.fill(appearance, [*body, *blank(height), *history], room)
        if self.map is None:
            from console.ui.outage.call_map import CallMap

            self.map = CallMap(self._dispatch, self.body)
        appearance.place(self.map, Rect(0, top, room.w, height))
        self.map.show_call(appearance, lines, maybe)

    def _places_shown(self, call: Call) -> PlacesShown | None:
        places = self._dispatch.desk.places
        if (current := places.current) is None:
            return None
        unverified = "" if call.place else call.location
        # It is drawn at each key, and must not search again each time.
        if self._matches[0] != (current, unverified):
            self._matches = ((current, unverified), places.find(unverified).matches)
        return PlacesShown(self._matches[1], MoreFree(self._lists_all_free, self._toggle_all_free))

    def _verb_lines(self, call: Call) -> list[Line]:
        def button(verb: str) -> Button:
            label, begin = verb.capitalize(), partial(self._actions.begin, verb, call)
            return Button(label, begin, name=f"{label}: call {call.label}", grow=True, size=12)

        if call.outcome:
            return [[*map(button, _ENDED)]]
        label = "Fewer" if self._shows_more else "More…"
        more = Button(label, self._toggle_more, name="More commands", grow=True, size=12)
        usual = [*map(button, _USUAL), more, button("close")]
        return (
            [[*map(button, (*["safe"] * bool(call.hazards), *_MORE))], usual]
            if self._shows_more
            else [usual]
        )

    def _toggle_map(self) -> None:
        """Scroll down to the map, or back to the top from it."""
        bar = self.body.verticalScrollBar()
        foot = self.map.geometry().bottom() + 1 - self.body.height() if self.map else 0
        bar.setValue(foot if bar.value() < min(foot, bar.maximum()) else 0)

    def _toggle_more(self) -> None:
        self._shows_more = not self._shows_more
        self._draw_again()

    def _toggle_all_free(self) -> None:
        self._lists_all_free = not self._lists_all_free
        self._draw_again()

    def _draw_again(self) -> None:
        if self._drawn:
            appearance, call = self._drawn
            self.draw(appearance, self._dispatch.context().now, call)


def _map_height(free: float, whole: float) -> float:
    """Return the map's height. One that must be scrolled to in any case may as well be large."""
    roomy = [height for height in _MAP_HEIGHTS[:-1] if height + _LATEST_HISTORY <= free]
    tight = [height for height in _MAP_HEIGHTS[-2:] if height <= free]
    return max(roomy or tight, default=min(_MAP_HEIGHTS[0], max(_MAP_HEIGHTS[-1], whole)))


def _first_steps(theme: Theme) -> list[Line]:
    lines: list[Line] = []
    for key, title, hint in _FIRST_STEPS:
        step = [Text(title, 16, BOLD), Text(key, 16, BOLD, theme.ask, right=True)]
        lines += [[], [], step, [Text(hint, 14, color=theme.muted)]]
    return lines
