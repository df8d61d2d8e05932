"""Draws a question as a row for each choice, with the answer that the choice leads to."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from console.core import wording
from console.core.answer import Answer, Choice, Question
from console.core.wording import sentence_case
from console.ui.answer.actions import AnswerActions
from console.ui.answer.bands import Band
from console.ui.answer.slim import SlimPage
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import MARGIN, key_cap, lights_badge
from console.ui.kit.styled_text import Phrase
from console.ui.kit.typography import BOLD, MEDIUM

_MAX_ROWS = 9
_CHIP = 30
_HINTS = {
    "level": "Type its letter.",
    "number": "Type its number.",
    "suffix": "Type its letter.",
    "fact": "",
}


class ChoiceRow(NamedTuple):
    """The contents of one row. With an `action`, the row is also a button."""

    cap: str  # the key to type, drawn as a key cap
    label: str
    answer: Answer | None = None
    shortcut: str = ""
    action: Callable[[], object] | None = None


def question_bands(page: Page, question: Question, actions: AnswerActions | None) -> list[Band]:
    """Return the bands of a question. With no `actions`, nothing in them can be pressed."""
    theme = page.theme
    hint = question.fact.hint if question.fact else _HINTS[question.subject] if actions else ""
    bands = [title_band(page, wording.question_text(question), theme.ask)]
    if hint and (question.fact or not isinstance(page, SlimPage)):
        bands.append(text_band(page, hint, 17, color=theme.muted))
    if go_now := wording.go_now_line(question):
        bands.append(text_band(page, go_now, 21, BOLD, theme.good))
    for choice in question.choices:
        if actions and (digit := question.key(choice)):
            actions.keys[digit] = partial(actions.choose, question, choice)
    singles = [[choice] for choice in question.choices]
    many = len(question.choices) > _MAX_ROWS
    for group in wording.grouped(question.choices) if many else singles:
        if len(group) == 1:
            bands.append(row_band(page, _row(question, group[0], actions)))
            continue
        answer = group[0].answer
        label = ": ".join(filter(None, (wording.group_label(group), answer.description)))
        chips = [(c.value, partial(actions.choose, question, c)) for c in group] if actions else []
        bands.append(_group_band(page, ChoiceRow("", label, answer, " " if actions else ""), chips))
    return bands


def _row(question: Question, choice: Choice, actions: AnswerActions | None) -> ChoiceRow:
    digit, code = question.key(choice), choice.answer.code
    # A blank still takes its column, so that the badges line up.
    shortcut = "" if actions is None else f"Alt+{digit}" if digit else " "
    action = partial(actions.choose, question, choice) if actions and choice.value else None
    label = wording.choice_label(question, choice)
    if question.subject == "fact" or code is None:
        return ChoiceRow(shortcut, label, choice.answer, "", action)
    if question.subject == "level":
        return ChoiceRow(code.shown.rpartition("-")[2], label, choice.answer, shortcut, action)
    label = choice.answer.description if choice.value else label
    cap = code.suffix if question.subject == "suffix" else choice.value
    return ChoiceRow(cap, label, choice.answer, shortcut, action)


def title_band(page: Page, text: str, color: str) -> Band:
    """Return a band with one line of large bold text."""
    if isinstance(page, SlimPage):
        return page.words(Phrase(text, page.density.title, BOLD, color))

    def draw(rect: Rect) -> None:
        page.line(rect, text, int(rect.h * 0.84), BOLD, color)

    return Band(36, 48, draw)


def text_band(page: Page, text: str, size: int, weight: int = 400, color: str = "") -> Band:
    """Return a band with a wrapped paragraph."""
    if isinstance(page, SlimPage):
        size = page.density.text if size > 20 else page.density.small
        return page.words(Phrase(text, size, weight, color))
    height = (
        len(typography.wrap(text, size, weight, page.width - 2 * MARGIN))
        * size
        * typography.LEADING
    )

    def draw(rect: Rect) -> None:
        page.paragraph(rect.x, rect.y, rect.w, text, size, weight, color)

    return Band(height, height, draw)


def row_band(page: Page, row: ChoiceRow, max_height: float = 96) -> Band:
    """Return a band with one choice's row."""
    if isinstance(page, SlimPage):
        return page.choice(*row)
    min_height = 46 if row.label and row.answer else 38
    return Band(min_height, max(min_height, max_height), partial(_draw_row, page, row))


def _group_band(
    page: Page, row: ChoiceRow, chips: Sequence[tuple[str, Callable[[], object]]]
) -> Band:
    """Return one row for choices that share an answer, with a small button for each."""
    if isinstance(page, SlimPage):
        return page.choice(*row)
    per_line = int((page.width - 64) // (_CHIP + 4))
    extra = math.ceil(len(chips) / per_line) * (_CHIP + 4) + (6 if chips else 0)

    def draw(rect: Rect) -> None:
        page.box(rect, page.theme.raised)
        _draw_row(page, row, rect._replace(h=rect.h - extra))
        for index, (label, action) in enumerate(chips):
            line, column = divmod(index, per_line)
            x, y = rect.x + 12 + column * (_CHIP + 4), rect.bottom - extra + line * (_CHIP + 4)
            key_cap(page, chip := Rect(x, y, _CHIP, _CHIP), label, 15)
            page.hotspot(chip, f"Determinant {label}", action)

    return Band(54 + extra, 70 + extra, draw)


def _draw_row(page: Page, row: ChoiceRow, rect: Rect) -> None:
    theme, answer = page.theme, row.answer
    page.box(rect, theme.raised)
    side = min(56, rect.h - 12)
    left, right, top = rect.x + 12, rect.right - 12, rect.y + (rect.h - side) / 2
    if row.cap:
        size = int(side * 0.6) if len(row.cap) < 4 else min(20, int(side * 0.55))
        cap = Rect(left, top, max(side, typography.width(row.cap, size, BOLD) + 20), side)
        key_cap(page, cap, row.cap, size)
        left = cap.right + 14
    if row.shortcut:
        page.line(
            Rect(right - 38, rect.y, 38, rect.h), row.shortcut, 12, color=theme.faint, align="right"
        )
        right -= 46
    modes = {(unit.lights, unit.term) for unit in answer.units} if answer else set()
    alike = len({lights for lights, _ in modes}) == 1 and not (
        answer and answer.response and answer.response.refer
    )
    if alike:
        badge = Rect(right - 200, rect.y + (rect.h - min(side, 48)) / 2, 200, min(side, 48))
        lights_badge(page, badge, min(modes)[0])
        right = badge.x - 12
    phrase = sentence_case(wording.answer_phrase(answer, lights=not alike)) if answer else ""
    withheld = wording.withheld_lines(answer.response) if answer and answer.response else []
    words = Rect(left, rect.y + 3, right - left, rect.h - 6)
    large = min(26, int(rect.h * 0.3) + 6)
    if row.label and phrase:
        _draw_stacked(
            page, words, (row.label, min(20, large - 4), theme.ask), (phrase, large, theme.text)
        )
    elif withheld and rect.h >= 60:
        _draw_stacked(
            page, words, (phrase, large, theme.text), ("  ·  ".join(withheld), 16, theme.muted)
        )
    else:
        page.within(words, phrase or row.label, large, MEDIUM)
    if row.action:
        page.hotspot(rect, ", ".join(filter(None, (row.cap, row.label, phrase))), row.action)


def _draw_stacked(page: Page, rect: Rect, *lines: tuple[str, int, str]) -> None:
    """Draw two pieces of text, one above the other, shrunk together until they fit."""
    for shrink in range(30):
        sized = [(text, max(1, size - shrink * size // 22), shade) for text, size, shade in lines]
        needed = sum(
            len(typography.wrap(text, size, MEDIUM, rect.w)) * size for text, size, _ in sized
        )
        if needed * typography.LEADING <= rect.h + 2:
            break
    y = rect.y + (rect.h - needed * typography.LEADING) / 2
    for text, size, shade in sized:
        y += page.paragraph(rect.x, y, rect.w, text, size, MEDIUM, shade)
