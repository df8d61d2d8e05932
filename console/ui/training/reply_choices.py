"""Draws the units, hand-offs and plans from which a trainee puts an answer together."""

from collections.abc import Callable
from functools import partial
from math import ceil

from console.core import wording
from console.core.responses import Lights, Referral
from console.training.reply import MOST_CHOICES, Reply, ReplyDraft
from console.ui.kit.buttons import draw_key
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import caption
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.training.painted_view import PaintedView

Change = Callable[..., object]  # called with one of the draft's methods and its arguments

_OPTION_WIDTH = 145
_REFERRAL_KEYS: dict[Referral, str] = {
    "fire": "F",
    "police": "P",
    "poison_control": "C",
    "law_enforcement_request": "L",
    "alternate_care": "A",
    "nurse_line": "N",
    "other": "E",
}
_OPTION_LABELS: dict[Lights | None, str] = {
    None: "Not sent",
    "yes": "Lights and siren",
    "no": "No lights",
    "not_stated": "Send",
}


def draw_choices(
    view: PaintedView, page: Page, room: Rect, draft: ReplyDraft, change: Change
) -> float:
    """Draw the units and the replies that send none, and return the bottom edge."""
    instead = [
        (_REFERRAL_KEYS[refer], wording.REFERRAL_WORDS[refer], Reply(refer=refer))
        for refer in draft.choices.referrals
    ]
    instead += [("X", "not in this policy", Reply(uncovered=True)), ("0", "send nothing", Reply())]
    lines = ceil(len(instead) / 3)
    step = max(36, min(62, (room.h - 52) / (len(draft.units) + lines)))
    asks_lights = any(len(draft.choices.lights_options(unit)) > 1 for unit in draft.units)
    how = "  ·  press once for lights and siren, twice for none" if asks_lights else ""
    y = room.y + caption(page, room.x, room.y, f"Send  ·  every unit is free{how}")
    for index in range(len(draft.units)):
        key = str(index + 1) if index < MOST_CHOICES else ""
        if key:
            view.keys[key] = partial(change, draft.cycle, index)
        row = Rect(room.x, y, room.w, step - 5)
        _draw_unit(page, row, key, draft, index, change, 3 if asks_lights else 2)
        y += step
    y += 10 + caption(page, room.x, y + 10, "Or instead")
    grid = Rect(room.x, y, room.w, lines * step - 5)
    cells = (cell for row in grid.rows(lines, 5) for cell in row.columns(3, 5))
    for (key, words, reply), cell in zip(instead, cells, strict=False):
        choose, label = partial(change, draft.choose, reply), wording.sentence_case(words)
        view.button(page, cell, key, label, choose, chosen=reply == draft.instead)
    return grid.bottom


def draw_plans(
    view: PaintedView, page: Page, room: Rect, draft: ReplyDraft, change: Change
) -> float:
    """Draw the plan names to choose from, and return the bottom edge."""
    page.line(room._replace(h=32), "Under which plan?", 24, BOLD, page.theme.ask)
    y, step = room.y + 42, max(36, min(62, (room.h - 42) / len(draft.plans)))
    for n, plan in enumerate(draft.plans, 1):
        row, choose = Rect(room.x, y, room.w, step - 5), partial(change, draft.name_plan, plan)
        view.button(page, row, str(n), plan, choose, chosen=plan == draft.plan)
        y += step
    return y - 5


def _draw_unit(
    page: Page, row: Rect, key: str, draft: ReplyDraft, index: int, change: Change, columns: int
) -> None:
    theme, unit, sent = page.theme, draft.units[index], draft.sent.get(index)
    name = wording.sentence_case(wording.unit_name(unit))
    page.box(row, theme.raised)
    x = draw_key(page, row.x + 10, row, key, theme.ask) + 10
    width = columns * min(_OPTION_WIDTH, row.w / 5) - 5
    switch = Rect(row.right - width - 4, row.y + 4, width, row.h - 8)
    page.within(Rect(x, row.y, switch.x - x - 8, row.h), name, 20, BOLD)
    for lights, cell in zip(
        (None, *draft.choices.lights_options(unit)), switch.columns(columns, 5), strict=False
    ):
        text_color = theme.muted
        if lights != sent:
            page.box(cell, edge=theme.line)
        elif lights is None:
            page.box(cell, theme.window)
        else:
            page.box(cell, theme.lights if lights == "yes" else theme.selected)
            text_color = theme.on_lights if lights == "yes" else theme.on_selected
        page.line(
            cell.inset(6),
            _OPTION_LABELS[lights],
            15,
            BOLD if lights == sent else MEDIUM,
            text_color,
            "center",
        )
        send = partial(change, draft.send, index, lights)
        page.hotspot(
            cell, f"{name}: {_OPTION_LABELS[lights].lower()}", send, current=lights == sent
        )
