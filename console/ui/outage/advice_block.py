"""What the policy says for a call, and its question if it has one."""

from collections.abc import Callable
from functools import partial

from console.core import wording
from console.core.answer import Choice, Question
from console.core.modes import mode_name
from console.desk.outage.advice import Advice
from console.ui.kit.buttons import push, push_width
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.type import BOLD, MEDIUM

_CHIP = 30
_MOST_CHOICES = 18


def draw_advice(page: Page, at: Rect, advice: Advice, size: int) -> float:
    """From the top of `at` down. Returns the height that it took."""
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
    text = wording.question_text(question)
    x, y = at.x, at.y + page.paragraph(at.x, at.y, at.w, text, 18, BOLD, page.theme.ask) + 4
    for choice in question.choices[:_MOST_CHOICES]:
        if not choice.value:
            continue
        digit, action = question.key(choice), partial(choose, question, choice)
        label, key = wording.choice_label(question, choice), f"Alt+{digit}" if digit else ""
        wide = min(push_width(label, key), at.w)
        if x + wide > at.right:
            x, y = at.x, y + _CHIP + 4
        push(page, Rect(x, y, wide, _CHIP), label, action, key)
        x += wide + 4
        if digit:
            keys[digit] = action
    return y + _CHIP + 8 - at.y
