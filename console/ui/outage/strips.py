"""Draws the Outage screen's clash banner, command buttons and list of commands."""

import math
from collections.abc import Sequence
from functools import partial

from console.desk.clashes import Clash
from console.desk.commands.verbs import VERBS, help_rows
from console.ui.kit.buttons import button_width, draw_button
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.parts import MARGIN, panel_title
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.outage.actions import OutageActions

Tool = tuple[str, str, Action]  # its label and its key
_CLASH = 40
_MOST_CLASHES = 2
_MOST_REMEDIES = 4


def clashes_height(clashes: Sequence[Clash]) -> float:
    return min(len(clashes), _MOST_CLASHES) * _CLASH


def compose_clashes(page: Page, clashes: Sequence[Clash], actions: OutageActions) -> None:
    shown = clashes[:_MOST_CLASHES]
    for nth, (clash, row) in enumerate(zip(shown, page.rect.rows(len(shown), 0), strict=True), 1):
        right = row.right - 6
        for label, line in reversed(list(clash.remedies.items())[:_MOST_REMEDIES]):
            rect = Rect(right - button_width(label), row.y + 5, button_width(label), row.h - 10)
            act = actions.begin if line.endswith(" ") else actions.run
            draw_button(page, rect, label, partial(act, line.strip()))
            right = rect.x - 4
        text = f"CLASH {nth} of {len(clashes)}: {clash.text}"
        page.within(Rect(12, row.y, right - 20, row.h), text, 15, MEDIUM, page.theme.on_trouble)


def compose_tools(page: Page, tools: Sequence[Tool]) -> None:
    widths = [button_width(label, key) for label, key, _ in tools]
    spare, x = (page.width + 4 - sum(widths)) / len(tools) - 4, 0.0
    for (label, key, action), wide in zip(tools, widths, strict=True):
        draw_button(page, Rect(x, 1, wide + spare, page.height - 2), label, action, key)
        x += wide + spare + 4


def compose_commands(page: Page, actions: OutageActions, close: Action) -> None:
    top, rows = panel_title(page, "Commands", close), help_rows()
    note = (
        "CALL is a number such as 3. At the end of a command, leave it out for the call on screen."
    )
    page.line(Rect(MARGIN + 160, 14, page.width - 320, 34), note, 14, color=page.theme.muted)
    deep = math.ceil(len(rows) / 2)
    columns = Rect(MARGIN, top, page.width - 2 * MARGIN, 0).columns(2, 20)
    for index, ((usage, does), verb) in enumerate(zip(rows, [*VERBS, "at"], strict=True)):
        row = columns[index // deep]._replace(y=top + index % deep * 24, h=24)
        page.line(row._replace(x=row.x + 4, w=270), usage, 14, BOLD, page.theme.ask)
        page.line(row._replace(x=row.x + 284, w=row.w - 284), does, 14)
        page.hotspot(row, f"{usage}: {does}", partial(actions.begin, verb))
    page.needs(top + deep * 24 + 12)
