"""Lays out a whole answer. The response takes whatever height the details below it leave."""

from console.core.lookup import Lookup
from console.ui.answer import details, no_answer
from console.ui.answer.actions import AnswerActions
from console.ui.answer.bands import Band, draw_bands
from console.ui.answer.choices import question_bands
from console.ui.answer.heading import draw_facts, draw_heading
from console.ui.answer.local_types import draw_longer_names
from console.ui.answer.response import response_bands
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import MARGIN

_BOTTOM = 16


def compose_answer(
    page: Page, lookup: Lookup, actions: AnswerActions, *, modes: bool = True
) -> None:
    """Draw the answer to a look-up, or the help or matches for text that is not yet a code.

    `modes` adds the strip that compares the call in each mode.
    """
    actions.keys.clear()
    if lookup.code is None:
        _compose_no_code(page, lookup, actions)
        return
    top = draw_heading(page, lookup, actions)
    under, strip = page.scratch(), page.scratch()
    under_height = draw_longer_names(under, 0, lookup, actions) if lookup.local else 0
    if lookup.answer.response:
        under_height = details.draw_script(under, under_height, lookup)
        under_height = details.draw_determinants(under, under_height, lookup, actions)
        under_height = details.draw_read_out(under, under_height, lookup, actions)
    under_height = details.draw_notes(under, under_height, lookup, actions)
    compared = modes and lookup.medical and lookup.code.level
    strip_height = details.draw_modes(strip, 10, lookup) if compared else 0
    floor = page.height - _BOTTOM - strip_height
    room = Rect(MARGIN, top, page.width - 2 * MARGIN, floor - under_height - 12 - top)
    end = top + draw_bands(answer_bands(page, lookup, actions, 104), room) + 12
    page.paste(under, end)
    page.paste(strip, floor)
    page.needs(end + under_height + strip_height + _BOTTOM)


def compose_wall_answer(page: Page, top: float, lookup: Lookup) -> float:
    """Draw only what can be read across a room, with no buttons. Return its bottom edge."""
    body, under = page.scratch(), page.scratch()
    start = draw_heading(body, lookup, None)
    under_height = details.draw_notes(under, 12, lookup, None)
    room = Rect(
        MARGIN, start, page.width - 2 * MARGIN, page.height - top - start - under_height - 36
    )
    end = top + start + draw_bands(answer_bands(body, lookup, None, 140), room)
    page.paste(body, top)
    page.paste(under, end)
    return end + under_height


def answer_bands(
    page: Page, lookup: Lookup, actions: AnswerActions | None, tallest: float
) -> list[Band]:
    """Return the bands for a code: its response, its question, or the gap in the policy."""
    answer = lookup.answer
    if answer.response:
        return response_bands(page, lookup, answer.response, tallest)
    if answer.question:
        return question_bands(page, answer.question, actions)
    return no_answer.not_covered_bands(page, lookup, actions)


def no_code_bands(page: Page, lookup: Lookup, actions: AnswerActions) -> list[Band]:
    """Return the bands for text that is not a code, or not yet."""
    if lookup.readings:
        return no_answer.reading_bands(page, lookup, actions)
    if not lookup.text.strip():
        return no_answer.ready_bands(page)
    if (lookup.cards or lookup.local_matches) and not lookup.suggestions:
        return no_answer.match_bands(page, lookup, actions)
    return no_answer.invalid_bands(page, lookup, actions)


def _compose_no_code(page: Page, lookup: Lookup, actions: AnswerActions) -> None:
    # While the code is in doubt, so is the call that the facts belong to.
    chips_end = 0 if lookup.readings else draw_facts(page, lookup, actions)[1]
    bands = no_code_bands(page, lookup, actions)
    top = max(MARGIN, chips_end - 20)
    room = Rect(MARGIN, top, page.width - 2 * MARGIN, page.height - top - _BOTTOM)
    page.needs(top + draw_bands(bands, room, 10) + _BOTTOM)
