"""The units in the roster's order, and the buttons for the one that is selected."""

import math
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from console.desk.dispatch import Dispatch
from console.desk.outage.call import Call
from console.desk.outage.clock_changes import Moment
from console.desk.outage.marks import run_alarm
from console.desk.outage.unit import RosterUnit
from console.ui.kit.card import Card
from console.ui.kit.flow import SCROLL_BAR, Flow, Item, Line
from console.ui.kit.flow_items import Button, Text
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.theme import Theme
from console.ui.kit.tiles import TileView
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.outage.actions import STEP_BUTTONS, OutageActions
from console.ui.outage.out_of_sight import out_of_sight
from console.ui.outage.unit_tile import TILE_HEIGHT, TILE_WIDTH, UnitTile

_HEADING = 30
_MARGIN = 6
_EMPTY = (
    "No units yet. Type unit add M1 als @ Station 1, "
    "or import a spreadsheet with the columns call sign, kind and station."
)


class UnitBoard(Card):
    """Shows every unit's status. Without `actions` it is for display only."""

    picked = Signal(str)  # a call sign, or nothing to put the buttons away

    def __init__(
        self, dispatch: Dispatch, parent: QWidget, actions: OutageActions | None = None
    ) -> None:
        super().__init__("Unit board", parent)
        self.selected = ""
        self.heading = Flow("Units", self)
        self.view = TileView("Units", self, display_only=actions is None)
        self._dispatch, self._actions = dispatch, actions
        self._appearance: Appearance | None = None
        self._target: Call | None = None
        self._alarmed: set[str] = set()
        self._top: float = _HEADING
        self.view.picked.connect(self.picked)
        self.view.scrolled.connect(self._place_tiles)

    def height_within(self, width: float, most: float) -> float:
        """Return the height that shows every unit, or as many whole rows as fit in `most`."""
        rows = math.ceil(len(self._dispatch.board.units) / _columns(width))
        return _HEADING + 5 + TILE_HEIGHT * max(1, min(rows, (most - _HEADING) // TILE_HEIGHT))

    def words(self) -> str:
        return f"{self.heading.words()} {self.view.words()}"

    def draw(self, appearance: Appearance, now: Moment, target: Call | None = None) -> None:
        """Bring the tiles up to date. `target` is the call to which a unit may be sent."""
        if self.view.is_pressed:
            return
        self._appearance, self._target = appearance, target
        self.restyle(appearance)
        board, limits = self._dispatch.board, self._dispatch.desk.settings.overdue
        units, area = board.units, appearance.area(self)
        self._alarmed = {s for s, jobs in board.jobs.items() if run_alarm(jobs[0][1], now, limits)}
        columns = _columns(area.w)
        self.view.fill(
            list(units),
            lambda sign: UnitTile.of(units[sign], board, now, limits),
            self.selected,
            columns,
        )
        self._place_tiles()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Let the arrow keys choose a unit while the tiles have the focus."""
        columns, signs = self.view.tiles.columns, self.view.tiles.keys
        steps = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
        steps |= {Qt.Key.Key_Up: -columns, Qt.Key.Key_Down: columns}
        step = next((by for key, by in steps.items() if key == event.key()), 0)
        if not (step and signs and self.view.hasFocus()):
            event.ignore()
            return
        place = signs.index(self.selected) + step if self.selected in signs else 0
        self.picked.emit(signs[max(0, min(place, len(signs) - 1))])

    def _place_tiles(self) -> None:
        if (appearance := self._appearance) is None:
            return
        area = appearance.area(self)
        width, top = area.w - _MARGIN - SCROLL_BAR, self._top
        # The heading counts the hidden tiles, and if it wraps it hides more.
        for _ in range(2):
            rows = max(0, int((area.h - top) * appearance.scale // appearance.px(TILE_HEIGHT)))
            first = Rect(_MARGIN, top, width, TILE_HEIGHT)
            self.view.place(appearance, first, rows, self.view.tiles.columns)
            lines = self._heading_lines(appearance.theme, width - 4)
            height = self.heading.fill(appearance, lines, width - 4)
            y = max(4, (_HEADING - height) / 2)
            appearance.place(self.heading, Rect(_MARGIN + 4, y, width - 4, height))
            self._top = max(height + 8, _HEADING)
            if self._top == top:
                break
            top = self._top

    def _heading_lines(self, theme: Theme, width: float) -> list[Line]:
        board, actions = self._dispatch.board, self._actions
        hidden = out_of_sight(self.view, self._alarmed, theme, width)
        if actions and (unit := board.units.get(self.selected)):
            done = Button("Done", partial(self.picked.emit, ""), "Esc", size=12)
            chosen: list[Item] = [Text(unit.sign, 14, BOLD), *self._buttons(unit, actions), done]
            # A second line would move the tile that was just pressed. Its call shows its alarm.
            fits = sum(item.width + 6 for item in chosen + hidden) <= width
            return [chosen + hidden * fits]
        free = len(board.free_units())
        line: list[Item] = [Text(f"UNITS {len(board.units)}", 13, BOLD)]
        if board.units:
            line.append(Text(f"{free} free", 13, MEDIUM, theme.good if free else theme.bad))
        if actions is None:
            return [line + hidden]
        add = partial(actions.begin, "unit add")
        line.append(Button("Add", add, name="Add a unit", size=12))
        line.append(Button("Import", actions.import_roster, name="Import a roster", size=12))
        return [line + hidden] if board.units else [line, [Text(_EMPTY, 13, color=theme.muted)]]

    def _buttons(self, unit: RosterUnit, actions: OutageActions) -> list[Button]:
        sign, call, jobs = unit.sign, self._target, self._dispatch.board.jobs.get(unit.sign, [])
        run, begin = actions.run, actions.begin
        offers: list[tuple[str, partial[object]]] = []
        if jobs:
            offers += [(label, partial(run, verb, sign)) for label, verb in STEP_BUTTONS.values()]
            offers.append(("Checked", partial(run, "check", sign)))
        elif unit.service == "out":
            offers.append(("Available", partial(run, "clear", sign)))
        elif self._dispatch.desk.places.current:
            offers.append(("Post", partial(begin, "post", sign)))
        if unit.service != "out":
            offers.append(("Out", partial(begin, "out", sign)))
        if not jobs:
            offers.append(("Change", partial(begin, "unit change", sign)))
            offers.append(("Remove", partial(begin, "unit remove", sign)))
        if call and not call.outcome and all(on.number != call.number for on, _ in jobs):
            if jobs or unit.service == "out":
                offers.append((f"Divert to {call.label}", partial(begin, "divert", sign, call)))
            else:
                offers.insert(0, (f"Send to {call.label}", partial(run, "send", sign, call)))
        return [Button(label, act, name=f"{label}: {sign}", size=12) for label, act in offers]


def _columns(width: float) -> int:
    return max(1, int((width - _MARGIN - SCROLL_BAR) // TILE_WIDTH))
