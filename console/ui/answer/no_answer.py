"""Draws a look-up with no response: an empty box, a complaint, a bad code, or a policy gap."""

from functools import partial

from console.core import briefing, wording
from console.core.answer import Answer
from console.core.lookup import Lookup
from console.core.search import Match
from console.core.text import one_line
from console.core.wording import sentence_case
from console.ui.answer.actions import AnswerActions
from console.ui.answer.bands import Band
from console.ui.answer.choices import ChoiceRow, row_band, text_band, title_band
from console.ui.answer.local_types import local_row_band, local_tile_bands, more_local_bands
from console.ui.answer.slim import SlimPage
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect, text_height
from console.ui.kit.parts import MARGIN, caption, key_cap
from console.ui.kit.styled_text import Phrase
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR

_MAX_MATCHES = 6
_LONGEST_ECHO = 40
_TYPING_HINTS = (
    ("17b1", "A code, spelled any way. The answer follows each key."),
    ("chest", "A complaint finds its card."),
    ("Esc", "Clears the call, ready for the next."),
)


def ready_bands(page: Page) -> list[Band]:
    """Return the hints shown while the box is empty."""
    title = title_band(page, "Ready for a call", page.theme.text)
    if isinstance(page, SlimPage):
        return [title, *(page.choice(key, text, None, "", None) for key, text in _TYPING_HINTS)]

    def draw_hint(key: str, text: str, rect: Rect) -> None:
        key_cap(page, Rect(rect.x, rect.y, 92, rect.h), key, 20)
        page.line(
            Rect(rect.x + 110, rect.y, rect.w - 110, rect.h), text, 20, color=page.theme.muted
        )

    return [
        title,
        text_band(page, "Type, or pick a card and then a level.", 20, color=page.theme.muted),
        Band(4, 16, lambda rect: None),
        *(Band(40, 48, partial(draw_hint, key, text)) for key, text in _TYPING_HINTS),
    ]


def match_bands(page: Page, lookup: Lookup, actions: AnswerActions) -> list[Band]:
    """Return a complaint's matches. Cards come first, so "od" is an overdose and never ODOR."""
    matches, local = lookup.cards, lookup.local_matches
    cards = matches[:_MAX_MATCHES]
    in_rows = len(cards) + len(local) <= _MAX_MATCHES or isinstance(page, SlimPage)
    title = "Which call type?" if local else "Which card?"
    if cards:
        hint = "Enter takes the first. Then type the level."
    else:
        hint = "Enter takes it." if len(local) == 1 else "Type its name, or pick it."
    bands = [
        title_band(page, title, page.theme.ask),
        text_band(page, hint, 17, color=page.theme.muted),
    ]
    bands += _card_bands(page, lookup, cards, actions, 1)
    if len(matches) > _MAX_MATCHES:
        more = f"{len(matches) - _MAX_MATCHES} more cards match. Keep typing."
        bands.append(text_band(page, more, 17, color=page.theme.muted))
    if in_rows:
        numbered = list(zip(range(len(cards) + 1, 10), local, strict=False))
        bands += [local_row_band(page, lookup, code, digit, actions) for digit, code in numbered]
        bands += more_local_bands(page, len(local) - len(numbered))
    elif local:
        bands += local_tile_bands(page, lookup, actions)
    return bands


def reading_bands(page: Page, lookup: Lookup, actions: AnswerActions) -> list[Band]:
    """Return a "Which code?" prompt with a row for each possible code, and no response."""
    hint = "These keys were typed after an earlier code. Keep typing, or choose."
    bands = [
        title_band(page, "Which code?", page.theme.ask),
        text_band(page, hint, 17, color=page.theme.muted),
    ]
    for digit, text in enumerate(lookup.readings, 1):
        actions.keys[digit] = action = partial(actions.take_reading, text)
        call = "Same call" if text == lookup.text else "New call"
        label = f"{call}: {briefing.reading_words(text, lookup.book)}"
        bands.append(row_band(page, ChoiceRow(f"Alt+{digit}", label, action=action), 96))
    return bands


def invalid_bands(page: Page, lookup: Lookup, actions: AnswerActions) -> list[Band]:
    """Return the message for text that is not a code, with any suggested codes."""
    typed = one_line(lookup.text)
    typed = typed if len(typed) <= _LONGEST_ECHO else f"{typed[:_LONGEST_ECHO]}…"
    no_card = "" if lookup.cards else ", and no card matches it"
    suggested = _suggestion_bands(page, lookup, actions)
    return [
        title_band(page, "Not a code", page.theme.change),
        text_band(page, f"“{typed}” is not an MPDS code{no_card}.", 22, MEDIUM),
        text_band(page, f"{briefing.NOT_A_CODE} Esc clears the box.", 18, color=page.theme.muted),
        *suggested,
        # A radio code such as 10-50 may be a mistyped code or a complaint.
        *_card_bands(page, lookup, lookup.cards[:2], actions, len(suggested) + 1),
    ]


def not_covered_bands(page: Page, lookup: Lookup, actions: AnswerActions | None) -> list[Band]:
    """Return the message for a code that the policy lacks, with suggestions and guidance."""
    bands = [
        title_band(page, "Not in this policy", page.theme.change),
        text_band(page, briefing.not_covered_line(lookup), 22, BOLD),
    ]
    if actions:
        bands += _suggestion_bands(page, lookup, actions)
    rows = [
        (wording.group_label(group), group[0].answer.description, _phrase(group[0].answer))
        for group in wording.grouped(lookup.determinants)
    ]
    if rows:
        bands += _guidance_bands(page, "this policy's rows for the card and level", rows)
    if lookup.guidance:
        generic = [("", "", _phrase(lookup.guidance))]
        bands += _guidance_bands(page, "the generic response for the level", generic)
    return bands


def _card_bands(
    page: Page, lookup: Lookup, cards: list[Match], actions: AnswerActions, first_digit: int
) -> list[Band]:
    bands = []
    for digit, (card, word) in enumerate(cards, first_digit):
        actions.keys[digit] = action = partial(actions.pick_card, card)
        label = lookup.book.deck.name(card) + (f"  ({word})" if word else "")
        bands.append(row_band(page, ChoiceRow(str(card), label, None, f"Alt+{digit}", action), 72))
    return bands


def _suggestion_bands(page: Page, lookup: Lookup, actions: AnswerActions) -> list[Band]:
    bands = []
    for digit, (code, why) in enumerate(lookup.suggestions[:3], 1):
        actions.keys[digit] = action = partial(actions.pick, code)
        label = f"Did you mean {code.shown}? {sentence_case(why)}."
        bands.append(row_band(page, ChoiceRow(f"Alt+{digit}", label, action=action), 64))
    return bands


def _phrase(answer: Answer) -> str:
    return sentence_case(wording.answer_phrase(answer))


def _guidance_bands(page: Page, title: str, rows: list[tuple[str, str, str]]) -> list[Band]:
    """Return a table in outline and small type, so that it is not mistaken for a response."""
    theme, room = page.theme, page.width - 2 * MARGIN - 32
    styles = ((BOLD, theme.text), (REGULAR, theme.text), (REGULAR, theme.muted))
    if isinstance(page, SlimPage):
        # Each row is marked, since it may be shown apart from the first.
        marks = [f"Guidance only: {title}.", *["Guidance only:"] * (len(rows) - 1)]
        return [
            page.panel(
                [Phrase(mark, 13, BOLD, theme.change)]
                + [Phrase(text, 13, *style) for text, style in zip(row, styles, strict=True)]
            )
            for mark, row in zip(marks, rows, strict=True)
        ]
    widths = [
        min(
            share * room,
            max(typography.width(row[n], 15, BOLD) + 16 * bool(row[n]) for row in rows),
        )
        for n, share in enumerate((0.2, 0.38))
    ]
    widths.append(room - sum(widths))
    heights = [
        max(
            text_height(text, 15, style[0], wide - 10)
            for text, wide, style in zip(row, widths, styles, strict=True)
        )
        for row in rows
    ]

    def draw(rect: Rect) -> None:
        page.box(rect, edge=theme.line, dashed=True)
        y = rect.y + 10
        y += caption(page, rect.x + 16, y, f"Guidance only: {title}", theme.change)
        for row, height in zip(rows, heights, strict=True):
            x = rect.x + 16
            for text, wide, style in zip(row, widths, styles, strict=True):
                page.paragraph(x, y, wide - 10, text, 15, *style)
                x += wide
            y += height + 2

    height = 40 + sum(heights) + 2 * len(rows)
    return [Band(height, height, draw)]
