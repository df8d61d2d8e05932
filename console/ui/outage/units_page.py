"""The unit board: each unit's status and time in it, and what can be done with the chosen one."""

from functools import partial

from console.desk.outage import words
from console.desk.outage.board import Board
from console.desk.outage.call import STEPS, Call
from console.desk.outage.clock_changes import Moment, minutes
from console.desk.outage.unit import RosterUnit, kind_name
from console.ui.kit.buttons import draw_button
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.pager import Pager
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.outage.actions import OutageActions

_TILE = 38
_TILE_WIDTH = 150
_GAP = 4
_CONTROLS = 96
_EMPTY = (
    "No units yet. Add each one with a command such as",
    "unit add M1 als @ Station 1",
    "or import a spreadsheet with the columns call sign, kind and station.",
)


def compose_units(
    page: Page,
    board: Board,
    now: Moment,
    selected: str,
    call: Call | None,
    pager: Pager,
    actions: OutageActions,
) -> None:
    theme, area = page.theme, page.rect.inset(8, 8)
    top = area._replace(h=30)
    page.line(top._replace(x=top.x + 4), "Units", 18, BOLD)
    add, load = top._replace(x=top.right - 172, w=172).columns(2, _GAP)
    draw_button(page, add, "Add", partial(actions.begin, "unit add"), name="Add a unit")
    draw_button(page, load, "Import", actions.import_roster, name="Import a roster")
    y = top.bottom + 8
    if not board.units:
        for text, weight in zip(_EMPTY, (REGULAR, BOLD, REGULAR), strict=True):
            color = theme.text if weight == BOLD else theme.muted
            y += page.paragraph(area.x + 4, y, area.w - 8, text, 15, weight, color) + 8
        return
    floor = area.bottom - _CONTROLS
    across = max(2, int(area.w // _TILE_WIDTH))
    size = across * max(1, int((floor - 28 - y) // (_TILE + _GAP)))
    units = list(board.units.values())
    for index, unit in enumerate(pager.cut(units, size)):
        row = Rect(area.x, y + index // across * (_TILE + _GAP), area.w, _TILE)
        tile = row.columns(across, _GAP)[index % across]
        _draw_unit(page, tile, unit, board, now, unit.sign == selected, actions)
    pager.draw(page, area._replace(y=floor - 28, h=26), "units", len(units), size)
    controls = area._replace(y=floor, h=_CONTROLS)
    if selected in board.units:
        _draw_controls(page, controls, board.units[selected], board, call, actions)
    else:
        hint = (
            "Choose a unit to send it or set its status. The console has no map of who is closest."
        )
        page.within(controls.inset(4)._replace(y=floor + 50, h=46), hint, 13, color=theme.muted)


def _draw_unit(
    page: Page,
    rect: Rect,
    unit: RosterUnit,
    board: Board,
    now: Moment,
    chosen: bool,
    actions: OutageActions,
) -> None:
    theme, busy = page.theme, unit.sign in board.jobs
    free = not busy and unit.service == "free"
    edge = theme.selected if chosen else "" if free else theme.line
    page.box(rect, theme.raised if free else "", edge, dashed=not (chosen or free or busy))
    upper, lower = rect.inset(8, 3).rows(2, 0)
    taken = page.line(upper, unit.sign, 16, BOLD)
    kind = clipped(kind_name(unit.kind), 12, REGULAR, upper.w - taken - 6)
    page.line(upper, kind, 12, color=theme.muted, align="right")
    state, since = words.unit_state(unit, board)
    taken = page.line(lower, minutes(now.since(since)), 12, color=theme.muted, align="right")
    color = theme.good if free else theme.change if busy else theme.muted
    # The station is all that the dispatcher has to tell which is closest.
    shown = f"free · {unit.station}" if free and unit.station else state
    page.line(lower, clipped(shown, 12, MEDIUM, lower.w - taken - 4), 12, MEDIUM, color)
    name = f"Unit {unit.sign}, {kind_name(unit.kind)}, {shown}"
    page.hotspot(rect, name, partial(actions.pick_unit, unit.sign), current=chosen)


def _draw_controls(
    page: Page,
    rect: Rect,
    unit: RosterUnit,
    board: Board,
    call: Call | None,
    actions: OutageActions,
) -> None:
    sign, jobs = unit.sign, board.jobs.get(unit.sign, [])
    about = [sign, kind_name(unit.kind), unit.station, words.unit_state(unit, board)[0]]
    page.within(rect._replace(h=28).inset(4), " · ".join(filter(None, about)), 13, MEDIUM)
    buttons: list[tuple[str, Action]] = []
    if call and not call.outcome and all(on.number != call.number for on, _ in jobs):
        if jobs or unit.service == "out":
            buttons.append(("Divert", partial(actions.begin, "divert", sign, call)))
        else:
            buttons.append(("Send", partial(actions.send, sign, call)))
    if jobs:
        buttons += [
            (STEPS[step].capitalize(), partial(actions.run, step, sign)) for step in list(STEPS)[1:]
        ]
    elif unit.service == "out":
        buttons.append(("Available", partial(actions.run, "clear", sign)))
    if unit.service != "out":
        buttons.append(("Out", partial(actions.begin, "out", sign)))
    if not jobs:
        buttons.append(("Change", partial(actions.begin, "unit change", sign)))
        buttons.append(("Remove", partial(actions.begin, "unit remove", sign)))
    rows = rect._replace(y=rect.y + 30, h=rect.h - 30).rows(2, _GAP)
    cells = (cell for row in rows for cell in row.columns(4, _GAP))
    for (label, action), cell in zip(buttons, cells, strict=False):
        draw_button(page, cell, label, action, name=f"{label}: {sign}", size=12)
