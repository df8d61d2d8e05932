"""Draws the card and level buttons. A card never moves, so that dispatchers learn its place."""

import math
from collections.abc import Collection, Sequence
from functools import partial

from console.core.codes import LEVEL_NAMES, LOCAL_CARD, Code, level_letter
from console.core.lookup import Lookup
from console.core.modes import MODES
from console.core.rulebook import Rulebook
from console.core.search import ALL_LOCAL_TYPES
from console.ui.answer.actions import AnswerActions
from console.ui.kit.page import Page, Rect
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR

_COLUMNS = 3
_WIDE_GRID = 600
_CARD_WIDTH = 135
LEVELS_HEIGHT = 62


def wide_grid_height(book: Rulebook, width: float) -> float:
    """Return the height that the cards need across the whole of a narrow window."""
    row_count = math.ceil(len(_places(book)) / max(_COLUMNS, width // _CARD_WIDTH))
    return (row_count + bool(book.local_types)) * 30 - 4


def compose_cards(
    page: Page, lookup: Lookup, matches: Collection[int], actions: AnswerActions
) -> None:
    """Draw the grid of cards, marking the current one and those that match a complaint."""
    book, code = lookup.book, lookup.code
    places = _places(book)
    # Under the answer in a narrow window, the grid is wider than it is tall.
    column_count = _COLUMNS if page.width < _WIDE_GRID else int(page.width // _CARD_WIDTH)
    row_count = math.ceil(len(places) / column_count)
    area = page.rect
    if book.local_types:
        strip = area.rows(row_count + 1, 4)[-1]
        area = area._replace(h=strip.y - 4)
        _draw_local_types(page, strip, lookup, actions)
    cells = [cell for column in area.columns(column_count, 4) for cell in column.rows(row_count, 4)]
    offered = set(book.cards(lookup.mode))
    for card, cell in zip(places, cells, strict=False):
        if card in offered:
            current = code is not None and code.card == card
            is_named = card in book.deck.cards or card in book.deck.other_names
            name = book.deck.name(card) if is_named else f"Card {card}"
            _draw_card(page, cell, card, name, current, card in matches)
            page.hotspot(
                cell, f"Card {card}, {name}", partial(actions.pick_card, card), current=current
            )


def compose_levels(
    page: Page, code: Code | None, present: Collection[str], actions: AnswerActions
) -> None:
    """Draw the level buttons, dimming those that are not `present` in the policy for this card."""
    for level, cell in zip(LEVEL_NAMES, page.rect.columns(len(LEVEL_NAMES), 4), strict=True):
        current = code is not None and code.level == level
        _draw_level(page, cell, level, current, level in present)
        if code and not code.local:
            action = partial(actions.pick, Code(code.card, level))
            page.hotspot(cell, f"Level {LEVEL_NAMES[level]}", action, current=current)


def _places(book: Rulebook) -> Sequence[int]:
    # Keep a place for the outbreak card, so that nothing moves when a crisis level adds it.
    cards = book.cards(MODES[-1])
    return range(1, cards[-1] + 1) if cards[-1] - len(cards) <= _COLUMNS else cards


def _draw_local_types(page: Page, cell: Rect, lookup: Lookup, actions: AnswerActions) -> None:
    theme, current = page.theme, lookup.local or lookup.text == ALL_LOCAL_TYPES
    page.box(cell, theme.selected if current else theme.raised, radius=6)
    ink = theme.on_selected if current else theme.text
    page.line(cell, ALL_LOCAL_TYPES, 14, MEDIUM, ink, "center")
    page.hotspot(cell, ALL_LOCAL_TYPES, partial(actions.pick_card, LOCAL_CARD), current=current)


def _draw_card(page: Page, cell: Rect, card: int, name: str, current: bool, matched: bool) -> None:
    theme = page.theme
    page.box(cell, theme.selected if current else theme.raised, theme.ask if matched else "", 6)
    strong = theme.on_selected if current else theme.text
    page.line(cell._replace(w=26), str(card), 15, BOLD, strong, "right")
    words = Rect(cell.x + 32, cell.y, cell.w - 35, cell.h)
    stands_out = current or matched
    page.line(
        words, name, 13, MEDIUM if current else REGULAR, strong if stands_out else theme.muted
    )


def _draw_level(page: Page, cell: Rect, level: str, current: bool, present: bool) -> None:
    theme = page.theme
    if current:
        page.box(cell, theme.level_fill[level])
    elif present:
        page.box(cell, theme.raised)
    else:
        page.box(cell, edge=theme.line, dashed=True)
    color = theme.on_bright if current else theme.level_text[level] if present else theme.faint
    if cell.h < LEVELS_HEIGHT - 4:
        page.line(cell, level_letter(level), 27, BOLD, color, "center")
        return
    page.line(cell._replace(y=cell.y + 5, h=34), level_letter(level), 27, BOLD, color, "center")
    page.line(cell._replace(y=cell.y + 38, h=18), LEVEL_NAMES[level], 12, MEDIUM, color, "center")
