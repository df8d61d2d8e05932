"""Draws the buttons for choosing among an agency's own call types."""

import math
from functools import partial

from console.core.codes import Code
from console.core.lookup import Lookup
from console.ui.answer.actions import AnswerActions
from console.ui.answer.bands import Band
from console.ui.answer.choices import ChoiceRow, row_band, text_band
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import MARGIN
from console.ui.kit.typography import BOLD

_MAX_TILES = 72
_MAX_LONGER_NAMES = 12
_GAP = 4
_CHIP = 28


def local_row_band(
    page: Page, lookup: Lookup, code: Code, digit: int, actions: AnswerActions
) -> Band:
    """Return the row for one local call type, and bind Alt and `digit` to it."""
    actions.keys[digit] = action = partial(actions.pick, code)
    label = lookup.book.local_types[code] or "Local call type"
    return row_band(page, ChoiceRow(code.shown, label, None, f"Alt+{digit}", action), 60)


def local_tile_bands(page: Page, lookup: Lookup, actions: AnswerActions) -> list[Band]:
    """Return a grid for call types too many for a row each, with descriptions if they fit."""
    codes = lookup.local_matches[:_MAX_TILES]
    described = len(codes) <= 24 and any(lookup.book.local_types[code] for code in codes)
    widest = max(typography.width(code.shown, 14, BOLD) for code in codes)
    column_count = (
        3 if described else max(3, min(6, int((page.width - 2 * MARGIN) // (widest + 24))))
    )
    row_count = math.ceil(len(codes) / column_count)

    def draw(rect: Rect) -> None:
        cells = [
            cell
            for column in rect.columns(column_count, _GAP)
            for cell in column.rows(row_count, _GAP)
        ]
        for code, cell in zip(codes, cells, strict=False):
            words, inner = lookup.book.local_types[code], cell.inset(10, 2)
            page.box(cell, page.theme.raised, radius=6)
            if described:
                page.line(inner._replace(h=20), code.shown, 16, BOLD)
                under = inner._replace(y=inner.y + 19, h=inner.h - 19)
                page.within(under, words, 13, color=page.theme.muted)
            else:
                page.line(inner, code.shown, 16, BOLD)
            page.hotspot(cell, f"{code.shown} {words}".strip(), partial(actions.pick, code))

    least, most = (50, 62) if described else (32, 48)
    more = more_local_bands(page, len(lookup.local_matches) - len(codes))
    return [Band(row_count * least, row_count * most, draw), *more]


def more_local_bands(page: Page, count: int) -> list[Band]:
    """Return a line that counts the call types which were left out, if any were."""
    words = f"{count:,} more local call types. Type the start of a name."
    return [text_band(page, words, 17, color=page.theme.muted)] if count else []


def draw_longer_names(page: Page, y: float, lookup: Lookup, actions: AnswerActions) -> float:
    """Offer the call types that start with the typed one, as MEDLE starts with MED."""
    assert lookup.code
    longer = [code for code in lookup.local_matches if code.local.startswith(lookup.code.local)]
    if not longer:
        return y
    page.line(Rect(MARGIN, y, 100, _CHIP), "OR GO ON TO", 12, BOLD, page.theme.muted)
    x = left = MARGIN + 104.0
    for code in longer[:_MAX_LONGER_NAMES]:
        wide = typography.width(code.shown, 15, BOLD) + 16
        if x + wide > page.width - MARGIN:
            x, y = left, y + _CHIP + _GAP
        page.box(chip := Rect(x, y, wide, _CHIP), page.theme.raised, radius=6)
        page.line(chip, code.shown, 15, BOLD, align="center")
        page.hotspot(chip, code.shown, partial(actions.pick, code))
        x += wide + _GAP
    return y + _CHIP + 10
