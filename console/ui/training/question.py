"""Drawing a question and its right answer, for a drill and for the projector."""

from console.core import briefing, wording
from console.core.answer import Answer
from console.core.codes import LEVEL_NAMES
from console.core.modes import STANDARD, mode_name
from console.training.bank import Case
from console.training.grading import Verdict
from console.ui.answer.response import draw_bands, response_bands
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import caption
from console.ui.kit.theme import Theme
from console.ui.kit.type import BOLD, MEDIUM


def verdict_color(theme: Theme, verdict: Verdict) -> str:
    return {"right": theme.good, "over": theme.change}.get(verdict, theme.bad)


def draw_case(page: Page, room: Rect, case: Case, large: float = 1) -> float:
    """Returns where it ends."""
    theme, code, (x, y, w, _) = page.theme, case.code, room

    def size(points: int) -> int:
        return int(points * large)

    crisis = case.mode != STANDARD
    tag = Rect(x, y, w, size(42))
    page.box(tag, theme.crisis[case.mode] if crisis else theme.raised)
    words = f"CRISIS {mode_name(case.mode).upper()}" if crisis else "STANDARD OPERATION"
    page.line(tag, words, size(22), BOLD, theme.on_bright if crisis else theme.text, "center")
    badge = Rect(x, tag.bottom + 10, w, size(104))
    page.box(badge, theme.level_fill[code.level] if code.level else theme.raised)
    ink = theme.on_bright if code.level else theme.text
    page.line(badge.inset(16), code.shown, size(72), BOLD, ink, "center")
    y = badge.bottom + 12
    y += page.paragraph(x, y, w, case.lookup.card_name, size(32), BOLD)
    about = filter(None, (LEVEL_NAMES.get(code.level), case.answer.description))
    y += page.paragraph(x, y, w, "  ·  ".join(about), size(19), color=theme.muted) + 12
    for fact in case.fact_words:
        chip = Rect(x, y, w, size(38))
        page.box(chip, edge=theme.ask)
        page.within(chip.inset(12, 2), wording.sentence_case(fact), size(19), BOLD, theme.ask)
        y = chip.bottom + 6
    return y


def draw_key_answer(
    page: Page, room: Rect, case: Case, before: Answer | None, large: float = 1
) -> float:
    """The policy's answer, as the look-up shows it, and its source. Returns where it ends."""
    theme, answer, (x, y, w, _) = page.theme, case.answer, room
    y += caption(page, x, y, "The policy says")
    under, tall = page.scrap(), 0.0
    lines = [(f"Source: {_source(case)}", theme.muted)]
    if answer.response and answer.response.plan:
        lines.insert(0, (f"Plan: {answer.response.plan}", theme.text))
    if before:
        lines.insert(0, (f"The other version: {wording.answer_phrase(before)}", theme.change))
    notes = [note for note in briefing.notes(case.lookup) if note.kind in ("warning", "note")]
    lines += [(note.text, theme.muted) for note in notes[:2]]
    for text, color in lines:
        tall += under.paragraph(x, tall, w, text, int(15 * large), color=color) + 4
    body = Rect(x, y, w, room.bottom - y - tall - 10)
    if answer.response:
        y += draw_bands(response_bands(page, case.lookup, answer.response, 92 * large), body)
    else:
        box = body._replace(h=104 * large)
        page.box(box, edge=theme.muted, dashed=True)
        top, rest = box.inset(20, 10)._replace(h=54 * large), briefing.not_covered_line(case.lookup)
        page.line(top, "NOT IN THIS POLICY", int(42 * large), BOLD)
        page.line(top._replace(y=top.bottom, h=28 * large), rest, int(17 * large), MEDIUM)
        y = box.bottom
    page.paste(under, y + 10)
    return y + 10 + tall


def _source(case: Case) -> str:
    policy = case.lookup.book.policy
    return wording.source_line(case.answer) or f"{policy.name} has no row for {case.code.shown}"
