"""Draws the parts of a question and its right answer, for the training views that share them."""

from console.core import briefing, wording
from console.core.answer import Answer
from console.core.codes import LEVEL_NAMES
from console.core.modes import STANDARD, mode_name
from console.training.attempt import Attempt
from console.training.grading import Verdict
from console.training.question_bank import TrainingQuestion
from console.ui.answer.bands import draw_bands
from console.ui.answer.response import response_bands
from console.ui.answer.slim import DENSITIES, SlimPage
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import caption
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM

_CHIP = 38
_ROOM_FOR_LARGE_UNITS = 720  # in less, their conditions wrap


def verdict_color(theme: Theme, verdict: Verdict) -> str:
    return {"right": theme.good, "over": theme.change}.get(verdict, theme.bad)


def exam_color(theme: Theme, attempt: Attempt) -> str | None:
    """Return the color for a passed or failed exam, or None if the attempt is not an exam."""
    if not attempt.is_exam:
        return None
    return theme.good if attempt.passed else theme.bad


def draw_mode(page: Page, tag: Rect, question: TrainingQuestion) -> None:
    theme, crisis = page.theme, question.mode != STANDARD
    page.box(tag, theme.crisis[question.mode] if crisis else theme.raised)
    words = f"CRISIS {mode_name(question.mode).upper()}" if crisis else "STANDARD OPERATION"
    page.line(
        tag.inset(12),
        words,
        22 if tag.h < 60 else 32,
        BOLD,
        theme.on_bright if crisis else theme.text,
        "center",
    )


def draw_code(page: Page, badge: Rect, question: TrainingQuestion) -> None:
    theme, code = page.theme, question.code
    page.box(badge, theme.level_fill[code.level] if code.level else theme.raised)
    text_color = theme.on_bright if code.level else theme.text
    page.line(badge.inset(16), code.shown, min(72, int(badge.h * 0.72)), BOLD, text_color, "center")


def draw_call_details(page: Page, room: Rect, question: TrainingQuestion, address: str) -> float:
    """Draw the complaint, the address and the call's facts, and return the bottom edge."""
    theme, (x, y, w, _) = page.theme, room
    y += page.paragraph(x, y, w, question.lookup.card_name, 32, BOLD)
    about = filter(None, (LEVEL_NAMES.get(question.code.level), question.description))
    y += page.paragraph(x, y, w, "  ·  ".join(about), 19, color=theme.muted) + 12
    if address:
        y += page.paragraph(x, y, w, address, 19, MEDIUM) + 12
    left = x
    for fact in map(wording.sentence_case, question.fact_words):
        width = min(w, typography.width(fact, 19, BOLD) + 26)
        if left + width > room.right:
            left, y = x, y + _CHIP + 6
        chip = Rect(left, y, width, _CHIP)
        page.box(chip, edge=theme.ask)
        page.within(chip.inset(12, 2), fact, 19, BOLD, theme.ask)
        left = chip.right + 6
    return y + _CHIP if question.stated_facts else y


def draw_policy_answer(
    page: Page, room: Rect, question: TrainingQuestion, before: Answer | None
) -> float:
    """Draw the policy's answer as the look-up does, with its source. Return the bottom edge."""
    theme, answer, (x, y, w, _) = page.theme, question.answer, room
    y += caption(page, x, y, "The policy says")
    if answer.response and (plan := wording.plan_name(answer.response)):
        y += page.paragraph(x, y, w, f"Plan: {plan}", 22, BOLD) + 6
    under, height = page.scratch(), 0.0
    lines = [(f"Source: {_source(question)}", theme.muted)]
    if before:
        lines.insert(0, (f"Before the change: {wording.answer_phrase(before)}", theme.change))
    notes = [note for note in briefing.notes(question.lookup) if note.kind in ("warning", "note")]
    lines += [(note.text, theme.muted) for note in notes[:2]]
    for text, color in lines:
        height += under.paragraph(x, height, w, text, 15, color=color) + 4
    body = Rect(x, y, w, room.bottom - y - height - 10)
    if answer.response and w < _ROOM_FOR_LARGE_UNITS:
        slim = SlimPage(w, page.height, theme, DENSITIES[1])
        y += draw_bands(response_bands(slim, question.lookup, answer.response, 0), body)
        page.paste(slim, 0)
    elif answer.response:
        y += draw_bands(response_bands(page, question.lookup, answer.response, 92), body)
    else:
        box = body._replace(h=104)
        page.box(box, edge=theme.muted, dashed=True)
        top, rest = box.inset(20, 10)._replace(h=54), briefing.not_covered_line(question.lookup)
        page.line(top, "NOT IN THIS POLICY", 42, BOLD)
        page.line(top._replace(y=top.bottom, h=28), rest, 17, MEDIUM)
        y = box.bottom
    page.paste(under, y + 10)
    return y + 10 + height


def _source(question: TrainingQuestion) -> str:
    policy = question.lookup.book.policy
    return (
        wording.source_line(question.answer)
        or f"{policy.name} has no row for {question.code.shown}"
    )
