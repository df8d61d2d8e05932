"""The open calls in their three groups. Each group scrolls under a heading that stays in view."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from console.core.wording import counted
from console.desk.dispatch import Dispatch
from console.desk.outage.call import Call
from console.desk.outage.call_facts import zone_words
from console.desk.outage.clock_changes import Moment
from console.desk.outage.marks import CALL_BACK, CHANGED, OVERDUE, Mark
from console.desk.outage.queue import GROUPS, Group, Queue, QueueEntry
from console.places.site_names import zone_key
from console.ui.kit.card import Card
from console.ui.kit.flow import SCROLL_BAR, Flow, Line
from console.ui.kit.flow_items import Button, Text
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.theme import Theme
from console.ui.kit.tiles import TileView
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.outage.call_row import (
    ROW_HEIGHT,
    UNVERIFIED,
    CallRow,
    complaint,
    label_width,
    zone_column,
    zone_width,
)
from console.ui.outage.out_of_sight import out_of_sight, with_alarms

_SHORT = 200
_HEADING = 27
_MARGIN = 6
_MADE_UP = "MADE-UP TOWN: its addresses, zones and distances are not real."
_ZONE_FILTER = re.compile(r"\bzone (\d\S*)")


class CallList(Card):
    """Shows the calls, and keeps which one is selected. It never moves that itself."""

    picked = Signal(str)
    filter_dismissed = Signal()

    def __init__(self, dispatch: Dispatch, parent: QWidget, *, display_only: bool = False) -> None:
        super().__init__("Calls", parent)
        self.selected = ""
        self.highlighted = True  # false while a command that names no call would not go to it
        self.filter = ""
        self.filter_banner = Flow("Filter", self)
        self.headings = {group: Flow(name, self) for group, name in GROUPS.items()}
        self.views = {
            group: TileView(f"{name} calls", self, display_only=display_only)
            for group, name in GROUPS.items()
        }
        self._dispatch = dispatch
        self._appearance: Appearance | None = None
        self._alarms: dict[str, list[Mark]] = {}  # only the calls that have any
        self._counts: dict[Group, Line] = {}
        self._zone_column = 0.0  # where its caption goes, if the desk has places
        self._heading_places: dict[Group, Rect] = {}
        for group, view in self.views.items():
            view.picked.connect(self.picked)
            view.scrolled.connect(partial(self._fill_heading, group))

    @property
    def numbers(self) -> list[str]:
        """The numbers of the calls that are listed, from top to bottom."""
        return [number for view in self.views.values() for number in view.tiles.keys]

    @property
    def is_pressed(self) -> bool:
        return any(view.is_pressed for view in self.views.values())

    def neighbor(self, by: int) -> str:
        """Return the call `by` rows from the selected one, or the first if that is not listed."""
        numbers = self.numbers
        if self.selected not in numbers:
            return numbers[0] if numbers else self.selected
        return numbers[max(0, min(numbers.index(self.selected) + by, len(numbers) - 1))]

    def reveal_selected(self, *, only_upward: bool = False) -> None:
        for view in self.views.values():
            view.reveal(self.selected, only_upward=only_upward)

    def scroll_to_top(self) -> None:
        for view in self.views.values():
            view.verticalScrollBar().setValue(0)

    def spoken(self, number: str) -> str:
        """Return a listed call's row in words."""
        tiles = (v.tiles.tile(number) for v in self.views.values() if number in v.tiles.keys)
        return next((tile.spoken for tile in tiles if tile), "")

    def matching(self, text: str, now: Moment) -> list[QueueEntry]:
        """Return the open calls that have every word of a filter."""
        text, entries = text.casefold(), self._dispatch.queue.entries
        if not text.strip():
            return entries
        has_places = self._dispatch.desk.places.current is not None
        # Taken as two words, `zone 1` would find every call with a 1 in its number or address.
        if has_places and (zone := _ZONE_FILTER.search(text)):
            text, key = text.replace(zone[0], ""), zone_key(zone[1])
            entries = [
                e for e in entries if e.call.place and zone_key(e.call.place.zone or "") == key
            ]
        wanted = text.split()
        searched = (
            (entry, f"{self._searched_text(entry, now)} {_place_words(entry.call) * has_places}")
            for entry in entries
        )
        return [entry for entry, text in searched if all(word in text for word in wanted)]

    def words(self) -> str:
        parts = (p for g in GROUPS for p in (self.headings[g].words(), self.views[g].words()))
        return " ".join(filter(None, (self.filter_banner.words(), *parts)))

    def draw(self, appearance: Appearance, now: Moment) -> None:
        """Bring the rows up to date, unless one is being pressed."""
        if self.is_pressed:
            return
        self._appearance, queue = appearance, self._dispatch.queue
        self.restyle(appearance)
        self._alarms = self._dispatch.alarms(now)
        listed: dict[Group, list[str]] = {group: [] for group in GROUPS}
        for entry in self.matching(self.filter, now):
            listed[entry.group].append(entry.call.number)
        area = appearance.area(self)
        row = Rect(_MARGIN, 0, area.w - _MARGIN - SCROLL_BAR, ROW_HEIGHT)
        places = self._dispatch.desk.places.current
        # A short list keeps its room for calls. Training's own banner names the made-up town.
        is_short = appearance.narrow and area.h < _SHORT
        made_up = bool(places and places.made_up) and not (is_short and self._dispatch.desk.caveat)
        y = self._draw_banners(appearance, row, listed, made_up=made_up)
        headed = [g for g in GROUPS if queue.groups[g] or not is_short] or [*GROUPS][:1]
        pitch = appearance.px(ROW_HEIGHT) / appearance.scale
        room = int((area.h - y - len(headed) * _HEADING - 3) // pitch)
        shares = share_rows([len(numbers) for numbers in listed.values()], room)
        width, selected = label_width(queue.calls), self.selected if self.highlighted else ""
        zones = zone_width(queue.calls) if places else 0
        self._zone_column = zone_column(row.w, width, zones) - 4 if places else 0

        def make_row(number: str) -> CallRow:
            return CallRow.of(queue.by_number[number], self._dispatch, now, width, zones)

        for (group, numbers), rows in zip(listed.items(), shares, strict=True):
            view = self.views[group]
            view.fill(numbers, make_row, selected)
            view.place(appearance, row._replace(y=y + _HEADING), rows)
            self._counts[group] = self._count(group, queue, len(numbers), appearance.theme)
            self._heading_places[group] = Rect(row.x + 4, y, row.w - 4, _HEADING)
            self._fill_heading(group)
            self.headings[group].setVisible(group in headed)
            y += _HEADING * (group in headed) + rows * pitch

    def _count(self, group: Group, queue: Queue, listed: int, theme: Theme) -> Line:
        entries = queue.groups[group]
        found = Counter(m for e in entries for m in self._alarms.get(e.call.number, ()))
        overdue, due, changed = found[OVERDUE], found[CALL_BACK], found[CHANGED]
        urgent = [f"{overdue} overdue"] * bool(overdue)
        urgent += [f"{counted(due, 'call-back')} due"] * bool(due)
        urgent += [f"{changed} changed"] * bool(changed)
        count = f"{listed} of {len(entries)}" if self.filter else len(entries)
        return [
            Text(f"{GROUPS[group].upper()} {count}", 13, BOLD, "" if entries else theme.muted),
            Text(" · ".join(urgent), 13, MEDIUM, theme.bad, clip=True),
        ]

    def _fill_heading(self, group: Group) -> None:
        if (appearance := self._appearance) is None or group not in self._heading_places:
            return
        place, view = self._heading_places[group], self.views[group]
        hidden = out_of_sight(
            view, self._alarms, appearance.theme, place.w, ranked=group == "waiting"
        )
        line = [*self._counts[group], *hidden]
        if self._zone_column and view.tiles.keys:
            caption = Text("ZONE", 12, BOLD, appearance.theme.muted, column=self._zone_column)
            before, after = (
                sum(i.width + 10 for i in part) for part in (self._counts[group], hidden)
            )
            if before <= caption.column <= place.w - after - caption.width:
                line = [*self._counts[group], caption, *hidden]
        height = self.headings[group].fill(appearance, [line], place.w)
        appearance.place(self.headings[group], place.inset(0, (place.h - height) / 2).lowered(1))

    def _draw_banners(
        self, appearance: Appearance, row: Rect, listed: dict[Group, list[str]], *, made_up: bool
    ) -> float:
        lines: list[Line] = []
        theme, queue = appearance.theme, self._dispatch.queue
        if made_up:
            lines.append([Text(_MADE_UP, 13, BOLD, theme.on_training, theme.training, clip=True)])
        if self.filter:
            hidden = queue.by_number.keys() - {n for numbers in listed.values() for n in numbers}
            alarmed = with_alarms(len(hidden & self._alarms.keys()))
            words = f"FILTER ON: {counted(len(hidden), 'call')} hidden{alarmed}. “{self.filter}”"
            banner = Text(words, 14, BOLD, theme.window, theme.ask, clip=True)
            lines.append([banner, Button("Show all", self.filter_dismissed.emit, "Esc")])
        height = self.filter_banner.fill(appearance, lines, row.w)
        appearance.place(self.filter_banner, row._replace(y=_MARGIN, h=height))
        return height + _MARGIN if lines else 0

    def _searched_text(self, entry: QueueEntry, now: Moment) -> str:
        call = entry.call
        # A unit's mark ends in a timer, whose digits would make rows come and go.
        steps = {run.step for run in call.active_runs}
        marks = [mark.text for mark in self._dispatch.marks(entry, now) if mark.tone not in steps]
        names = f"{call.label} {call.shown}"
        parts = (names, names.replace("-", ""), complaint(call, self._dispatch), call.location)
        signs = (run.sign for run in call.active_runs)
        return " ".join((*parts, call.caller, call.callback, *signs, *marks)).casefold()


def _place_words(call: Call) -> str:
    """Return what a call's location was found to be, for the filter to search."""
    if (place := call.place) is None:
        return UNVERIFIED if call.location else ""
    zone = zone_words(place.zone) if place.zone else ""
    return f"{place.address} {place.town} {place.name} {zone}".casefold()


def share_rows(counts: Sequence[int], room: int) -> list[int]:
    """Share rows among groups: a few for each, then all it needs for the first, then in turn."""
    shares = [0] * len(counts)
    few = max(1, room // 6)
    everyone = range(len(counts))
    for group in (*[*everyone] * few, *[0] * room, *[*everyone] * room):
        if room > 0 and shares[group] < counts[group]:
            shares[group] += 1
            room -= 1
    return shares
