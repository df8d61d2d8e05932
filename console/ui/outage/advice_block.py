"""What the policy says for a call, and its question if it has one."""

from collections.abc import Callable, Sequence
from functools import partial

from console.core import briefing, wording
from console.core.answer import Choice, Question
from console.core.modes import mode_name
from console.core.rulebook import Rulebook
from console.desk.outage.advice import Advice
from console.ui.kit.buttons import button_width, draw_button
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.typography import BOLD, MEDIUM

_CHIP = 30
_MOST_CHOICES = 18


def draw_advice(page: Page, at: Rect, advice: Advice, size: int) -> float:
    """Draw the policy's answer or question from the top of `at`, and return its height."""
    summary = f"{wording.sentence_case(advice.summary)}."
    color = page.theme.text if advice.status in ("dispatch", "refer") else page.theme.change
    taken = page.paragraph(at.x, at.y, at.w, summary, size, MEDIUM, color)
    basis = " · ".join(filter(None, (mode_name(advice.mode), advice.source)))
    return taken + page.paragraph(at.x, at.y + taken, at.w, basis, 12, color=page.theme.muted) + 6


def draw_question(
    page: Page,
    at: Rect,
    question: Question,
    choose: Callable[[Question, Choice], object],
    keys: dict[int, Action],
) -> float:
    choices = [
        (wording.choice_label(question, each), question.key(each), partial(choose, question, each))
        for each in question.choices[:_MOST_CHOICES]
        if each.value
    ]
    return _draw_choices(page, at, wording.question_text(question), choices, keys)


def draw_readings(
    page: Page,
    at: Rect,
    readings: Sequence[str],
    book: Rulebook,
    take: Callable[[str], object],
    keys: dict[int, Action],
) -> float:
    """Offer each code that may be meant by typing over an earlier one. Return the height."""
    choices = [
        (briefing.reading_words(text, book), digit, partial(take, text))
        for digit, text in enumerate(readings, 1)
    ]
    return _draw_choices(page, at, "Which code? Keep typing, or choose.", choices, keys)


def _draw_choices(
    page: Page,
    at: Rect,
    question: str,
    choices: Sequence[tuple[str, int | None, Action]],
    keys: dict[int, Action],
) -> float:
    x, y = at.x, at.y + page.paragraph(at.x, at.y, at.w, question, 18, BOLD, page.theme.ask) + 4
    for label, digit, action in choices:
        key = f"Alt+{digit}" if digit else ""
        wide = min(button_width(label, key), at.w)
        if x + wide > at.right:
            x, y = at.x, y + _CHIP + 4
        draw_button(page, Rect(x, y, wide, _CHIP), label, action, key)
        x += wide + 4
        if digit:
            keys[digit] = action
    return y + _CHIP + 8 - at.y
