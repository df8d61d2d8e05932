"""Drawing a question and its right answer, for a drill and for the projector."""

from console.core import briefing, wording
from console.core.answer import Answer
from console.core.codes import LEVEL_NAMES
from console.core.modes import STANDARD, mode_name
from console.training.grading import Verdict
from console.training.question_bank import TrainingQuestion
from console.ui.answer.bands import draw_bands
from console.ui.answer.response import response_bands
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import caption
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM

_CHIP = 38


def verdict_color(theme: Theme, verdict: Verdict) -> str:
    return {"right": theme.good, "over": theme.change}.get(verdict, theme.bad)


def draw_mode(page: Page, tag: Rect, case: TrainingQuestion) -> None:
    theme, crisis = page.theme, case.mode != STANDARD
    page.box(tag, theme.crisis[case.mode] if crisis else theme.raised)
    words = f"CRISIS {mode_name(case.mode).upper()}" if crisis else "STANDARD OPERATION"
    page.line(
        tag.inset(12),
        words,
        22 if tag.h < 60 else 32,
        BOLD,
        theme.on_bright if crisis else theme.text,
        "center",
    )


def draw_code(page: Page, badge: Rect, case: TrainingQuestion) -> None:
    theme, code = page.theme, case.code
    page.box(badge, theme.level_fill[code.level] if code.level else theme.raised)
    ink = theme.on_bright if code.level else theme.text
    page.line(badge.inset(16), code.shown, 72, BOLD, ink, "center")


def draw_about(page: Page, room: Rect, case: TrainingQuestion) -> float:
    """The complaint and the facts. Returns where they end."""
    theme, (x, y, w, _) = page.theme, room
    y += page.paragraph(x, y, w, case.lookup.card_name, 32, BOLD)
    about = filter(None, (LEVEL_NAMES.get(case.code.level), case.description))
    y += page.paragraph(x, y, w, "  ·  ".join(about), 19, color=theme.muted) + 12
    left = x
    for fact in map(wording.sentence_case, case.fact_words):
        wide = min(w, typography.width(fact, 19, BOLD) + 26)
        if left + wide > room.right:
            left, y = x, y + _CHIP + 6
        chip = Rect(left, y, wide, _CHIP)
        page.box(chip, edge=theme.ask)
        page.within(chip.inset(12, 2), fact, 19, BOLD, theme.ask)
        left = chip.right + 6
    return y + _CHIP * bool(case.told)


def draw_key_answer(page: Page, room: Rect, case: TrainingQuestion, before: Answer | None) -> float:
    """The policy's answer, as the look-up shows it, and its source. Returns where it ends."""
    theme, answer, (x, y, w, _) = page.theme, case.answer, room
    y += caption(page, x, y, "The policy says")
    if answer.response and (plan := wording.plan_name(answer.response)):
        y += page.paragraph(x, y, w, f"Plan: {plan}", 22, BOLD) + 6
    under, tall = page.scratch(), 0.0
    lines = [(f"Source: {_source(case)}", theme.muted)]
    if before:
        lines.insert(0, (f"Before the change: {wording.answer_phrase(before)}", theme.change))
    notes = [note for note in briefing.notes(case.lookup) if note.kind in ("warning", "note")]
    lines += [(note.text, theme.muted) for note in notes[:2]]
    for text, color in lines:
        tall += under.paragraph(x, tall, w, text, 15, color=color) + 4
    body = Rect(x, y, w, room.bottom - y - tall - 10)
    if answer.response:
        y += draw_bands(response_bands(page, case.lookup, answer.response, 92), body)
    else:
        box = body._replace(h=104)
        page.box(box, edge=theme.muted, dashed=True)
        top, rest = box.inset(20, 10)._replace(h=54), briefing.not_covered_line(case.lookup)
        page.line(top, "NOT IN THIS POLICY", 42, BOLD)
        page.line(top._replace(y=top.bottom, h=28), rest, 17, MEDIUM)
        y = box.bottom
    page.paste(under, y + 10)
    return y + 10 + tall


def _source(case: TrainingQuestion) -> str:
    policy = case.lookup.book.policy
    return wording.source_line(case.answer) or f"{policy.name} has no row for {case.code.shown}"
