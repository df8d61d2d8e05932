"""Draws what goes below a response: determinants, read-out, notes and the other modes.

Each `draw_` function starts at `y` and returns the `y` at which the next part can start.
"""

import math
from functools import partial

from console.core import briefing, standing, wording
from console.core.answer import Answer, Choice
from console.core.lookup import Lookup
from console.core.modes import MODES, STANDARD, mode_name
from console.core.scripts import lookup_script
from console.core.wording import sentence_case
from console.ui.answer.actions import AnswerActions
from console.ui.answer.response import resources_line
from console.ui.keys import key_for
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect, text_height
from console.ui.kit.parts import MARGIN, caption, link
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR

_CHIP = 28
_MAX_DESCRIBED = 14


def draw_determinants(page: Page, y: float, lookup: Lookup, actions: AnswerActions) -> float:
    """Draw the determinant buttons, with descriptions until a number has been chosen."""
    code, theme = lookup.code, page.theme
    assert code is not None
    listed = {choice.answer.code for choice in lookup.determinants}
    choices = [
        choice
        for choice in lookup.determinants
        if (option := choice.answer.code)
        and (
            not option.suffix
            or option.number == code.number
            or option._replace(suffix="") not in listed
        )
    ]
    if not choices or (len(choices) == 1 and code.number is not None):
        return y
    if code.number is None:
        for choice in choices:
            option = choice.answer.code
            if option and not option.suffix and option.number and option.number <= 9:
                actions.keys[option.number] = partial(actions.pick, option)
    described = any(choice.answer.description for choice in choices)
    if code.number is None and described and len(choices) <= _MAX_DESCRIBED:
        y += caption(page, MARGIN, y, "Determinant: each gives this response")
        columns = Rect(MARGIN, y, page.width - 2 * MARGIN, _CHIP).columns(2, 6)
        row_count = math.ceil(len(choices) / 2)
        for index, choice in enumerate(choices):
            cell = columns[index // row_count].lowered(index % row_count * (_CHIP + 3))
            _draw_determinant(page, cell, choice, choice.answer.description, False, actions)
        return y + row_count * (_CHIP + 3) + 8
    page.line(Rect(MARGIN, y, 100, _CHIP), "DETERMINANT", 12, BOLD, theme.muted)
    x = left = MARGIN + 104.0
    for choice in choices:
        wide = max(_CHIP + 4, typography.width(choice.value, 15, BOLD) + 14)
        if x + wide > page.width - MARGIN:
            x, y = left, y + _CHIP + 3
        current = choice.answer.code in (code, code._replace(suffix=""))
        _draw_determinant(page, Rect(x, y, wide, _CHIP), choice, "", current, actions)
        x += wide + 4
    return y + _CHIP + 10


def _draw_determinant(
    page: Page, rect: Rect, choice: Choice, words: str, current: bool, actions: AnswerActions
) -> None:
    theme, code = page.theme, choice.answer.code
    assert code is not None
    page.box(rect, theme.selected if current else theme.raised, radius=6)
    number = rect._replace(w=34) if rect.w > 100 else rect
    page.line(number, choice.value, 15, BOLD, theme.on_selected if current else "", "center")
    if words:
        page.within(Rect(number.right, rect.y, rect.w - 42, rect.h), words, 15, color=theme.muted)
    name = f"Determinant {choice.value} {choice.answer.description}".strip()
    page.hotspot(rect, name, partial(actions.pick, code), current=current)


def draw_script(page: Page, y: float, lookup: Lookup) -> float:
    """Draw the agency's own words for a caller who is referred, if it has any."""
    script = lookup_script(lookup)
    if not script:
        return y
    y += caption(page, MARGIN, y, script_title(lookup))
    return y + page.paragraph(MARGIN, y, page.width - 2 * MARGIN, script, 19, MEDIUM) + 12


def script_title(lookup: Lookup) -> str:
    # With units beside it, the referral is only one of the dispatcher's two choices.
    return "If you refer, tell the caller" if lookup.answer.units else "Tell the caller"


def source_line(lookup: Lookup) -> str:
    source = wording.source_line(lookup.answer)
    if lookup.answer.from_crisis_plan and lookup.book.crisis:
        source += f"  ·  crisis plan: {standing.approval(lookup.book.crisis)}"
    return source and f"Source: {source}"


def draw_read_out(page: Page, y: float, lookup: Lookup, actions: AnswerActions) -> float:
    """Draw the sentence to read over the radio, with its Copy and Outage call links."""
    row = Rect(MARGIN, y - 4, page.width - 2 * MARGIN, 24)
    copy = "Copied" if actions.copied else "Copy"
    right = link(page, row.right + 8, row, copy, key_for("copy"), actions.copy)
    link(page, right, row, "Outage call", key_for("call"), actions.new_call)
    y += caption(page, MARGIN, y, "Read out")
    return y + page.paragraph(MARGIN, y, row.w, briefing.read_out(lookup), 19) + 6


def why_label(lookup: Lookup | None) -> str:
    """Return the name of the link to an answer's reasons, which marks an interpretation."""
    is_reading = lookup and any(note.kind == "reading" for note in briefing.notes(lookup))
    return "Our reading" if is_reading else "Why"


def draw_notes(page: Page, y: float, lookup: Lookup, actions: AnswerActions | None) -> float:
    """Draw the answer's warnings. With `actions`, its notes and source follow."""
    theme, room = page.theme, page.width - 2 * MARGIN
    shown = resources_line(lookup.answer.response)
    notes = [note for note in briefing.notes(lookup) if note.text != shown]
    for note in notes:
        if note.kind == "warning":
            y += page.paragraph(MARGIN, y, room, note.text, 18, BOLD, theme.change) + 6
    if actions is None:
        return y
    if text := " ".join(note.text for note in notes if note.kind == "note"):
        y += page.paragraph(MARGIN, y, room, text, 14) + 3
    reasons = [note for note in notes if note.kind in ("rationale", "reading")]
    for note in reasons if actions.explained else ():
        y += page.paragraph(MARGIN, y, room, wording.note_line(note), 14, color=theme.muted) + 3
    if reasons:
        label, row = (
            "Hide" if actions.explained else why_label(lookup),
            Rect(MARGIN, y - 3, room, 24),
        )
        room = link(page, row.right + 8, row, label, key_for("why"), actions.explain) - MARGIN
    source = source_line(lookup)
    return y + max(
        page.paragraph(MARGIN, y, room, source, 13, color=theme.muted), 18 * bool(reasons)
    )


def draw_modes(page: Page, y: float, lookup: Lookup) -> float:
    """Draw this call's answer in all four modes, to be compared without switching."""
    theme = page.theme
    y += caption(page, MARGIN, y, "This call in each mode")
    cells = Rect(MARGIN, y, page.width - 2 * MARGIN, 0).columns(len(MODES), 8)
    room = cells[0].w - 22
    summaries = [_summary(lookup.in_mode(mode)) for mode in MODES]
    body = max(sum(text_height(line, 13, REGULAR, room) for line in lines) for lines in summaries)
    height = 38 + max(body, 34)
    for mode, cell, lines in zip(MODES, cells, summaries, strict=True):
        current = mode == lookup.mode
        edge = (theme.text if mode == STANDARD else theme.change) if current else ""
        page.box(cell._replace(h=height), "" if current else theme.raised, edge)
        color = theme.text if current else theme.muted
        title = mode_name(mode) + ("  ·  in force" if current else "")
        page.line(Rect(cell.x + 11, y + 7, room, 20), title, 14, BOLD if current else MEDIUM, color)
        top = y + 30
        for line in lines:
            top += page.paragraph(cell.x + 11, top, room, line, 13, color=color)
    return y + height


def _summary(answer: Answer) -> list[str]:
    response = answer.response
    if response is None or response.refer:
        return [sentence_case(wording.answer_phrase(answer))]
    lights = {unit.lights for unit in response.units}
    if len(lights) > 1:
        return [
            sentence_case(f"{wording.unit_phrase(unit)}: {wording.LIGHTS_WORDS[unit.lights]}")
            for unit in response.units
        ]
    lines = [*map(wording.unit_phrase, response.units), wording.LIGHTS_WORDS[lights.pop()]]
    return [sentence_case(line) for line in lines]
