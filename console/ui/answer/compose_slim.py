"""Lays out an answer in little room. One that does not fit is shown in parts, and says so."""

from functools import partial
from typing import NamedTuple

from console.core import briefing, wording
from console.core.codes import LEVEL_NAMES
from console.core.lookup import Lookup
from console.core.scripts import lookup_script
from console.ui.answer import details
from console.ui.answer.actions import AnswerActions
from console.ui.answer.bands import Band, draw_bands
from console.ui.answer.compose import answer_bands, compose_answer, no_code_bands
from console.ui.answer.heading import call_facts, draw_fact, fact_width
from console.ui.answer.response import resources_line
from console.ui.answer.slim import DENSITIES, Density, SlimPage
from console.ui.keys import key_for
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect, Words
from console.ui.kit.parts import MARGIN, link
from console.ui.kit.styled_text import Phrase, StyledText
from console.ui.kit.typography import BOLD, MEDIUM

_SMALLEST_TYPE = 12
_BAR_HEIGHT = 26
_LARGEST_TYPE_ROOM = 600  # a page narrower than this never takes the largest type


class _Layout(NamedTuple):
    page: SlimPage
    heading: list[Band]
    bands: list[Band]
    fits: bool


def try_whole_answer(page: Page, lookup: Lookup, actions: AnswerActions, *, modes: bool) -> bool:
    """Draw the answer as a wide window does, if all of it is legible. Return whether it was."""
    trial = page.scratch()
    compose_answer(trial, lookup, actions, modes=modes)
    small = any(isinstance(mark, Words) and mark.size < _SMALLEST_TYPE for mark in trial.marks)
    if small or trial.shortfall >= 0.5:
        return False
    page.paste(trial, 0)
    return True


def compose_narrow_answer(page: Page, lookup: Lookup, actions: AnswerActions) -> None:
    """Draw the fullest form of the answer that fits a narrow window without shrinking."""
    if any(try_whole_answer(page, lookup, actions, modes=modes) for modes in (True, False)):
        return
    room = page.rect.inset(MARGIN, 12)
    for modes in (True, False) if lookup.answer.response else ():
        under = page.scratch()
        height = _draw_details(under, lookup, actions, modes=modes)
        above = room._replace(h=room.h - height - 12)
        layout = _lay_out(page, above, lookup, actions)
        # The other modes are not worth smaller type.
        if layout.fits and (not modes or layout.page.density in DENSITIES[:2]):
            compose_slim_answer(page, lookup, actions, above)
            page.paste(under, above.bottom + 12)
            return
    actions.keys.clear()
    compose_slim_answer(page, lookup, actions, room)


def _draw_details(page: Page, lookup: Lookup, actions: AnswerActions, *, modes: bool) -> float:
    y = details.draw_determinants(page, 0, lookup, actions)
    label = details.why_label(lookup)
    link(page, page.width - 290, Rect(0, y - 4, 0, 24), label, key_for("why"), actions.explain)
    y = details.draw_read_out(page, y, lookup, actions)
    return details.draw_modes(page, y + 6, lookup) if modes and lookup.medical else y


def compose_slim_answer(page: Page, lookup: Lookup, actions: AnswerActions, room: Rect) -> None:
    """Draw the answer within `room`, in the largest type at which it fits, or else in parts."""
    slim, heading, bands, fits = _lay_out(page, room, lookup, actions)
    gap = slim.density.gap
    if not fits and not lookup.text.strip():
        bands = bands[:1]  # The hints for an empty box are no answer, and can be left out.
    elif not fits:
        room = room._replace(h=room.h - _BAR_HEIGHT - gap)
        parts = _parts(bands, room.h - _height(heading, gap), gap)
        actions.part %= len(parts)
        bands = parts[actions.part]
        if parts[1:]:
            bar = Rect(room.x, room.bottom + gap, room.w, _BAR_HEIGHT)
            _draw_part_bar(slim, bar, len(parts), actions)
    page.needs(page.height + draw_bands([*heading, *bands], room, gap) - room.h)
    page.paste(slim, 0)


def _lay_out(page: Page, room: Rect, lookup: Lookup, actions: AnswerActions) -> _Layout:
    """Return the roomiest layout that fits, or else the densest."""
    for density in DENSITIES[room.w < _LARGEST_TYPE_ROOM :]:
        slim = SlimPage(room.w, page.height, page.theme, density)
        heading, bands = _heading(slim, lookup, actions), _bands(slim, lookup, actions)
        if fits := _height([*heading, *bands], density.gap) - density.gap <= room.h:
            break
    return _Layout(slim, heading, bands, fits)


def _height(bands: list[Band], gap: float) -> float:
    return sum(band.min_height + gap for band in bands)


def _parts(bands: list[Band], height: float, gap: float) -> list[list[Band]]:
    parts: list[list[Band]] = [[]]
    for band in bands:
        if parts[-1] and _height(parts[-1], gap) + band.min_height > height:
            parts.append([])
        parts[-1].append(band)
    return parts


def _draw_part_bar(page: Page, bar: Rect, count: int, actions: AnswerActions) -> None:
    theme, words = page.theme, f"NOT ALL SHOWN: part {actions.part + 1} of {count}"
    page.box(bar, theme.caution)
    page.line(bar.inset(10), words, 14, BOLD, theme.on_bright)
    page.line(bar.inset(10), "Next  PgDn", 14, MEDIUM, theme.on_bright, "right")
    page.hotspot(bar, f"Next part. {words}", partial(actions.turn_part, 1))


def _bands(page: SlimPage, lookup: Lookup, actions: AnswerActions) -> list[Band]:
    if lookup.code is None:
        return no_code_bands(page, lookup, actions)
    theme, density = page.theme, page.density
    bands = answer_bands(page, lookup, actions, 0)
    shown = resources_line(lookup.answer.response)
    notes = [note for note in briefing.notes(lookup) if note.text != shown]
    bands += [
        page.words(Phrase(note.text, density.text, BOLD, theme.change))
        for note in notes
        if note.kind == "warning"
    ]
    if lookup.answer.response and (script := lookup_script(lookup)):
        title = Phrase(f"{details.script_title(lookup)}:", density.small, BOLD, theme.muted)
        bands.append(page.words(title, Phrase(script, density.text, MEDIUM)))
    bands += [page.words(Phrase(note.text, 13)) for note in notes if note.kind == "note"]
    if actions.explained:
        reasons = [wording.note_line(n) for n in notes if n.kind in ("rationale", "reading")]
        lines = filter(None, (*reasons, details.source_line(lookup)))
        bands += [page.words(Phrase(line, 13, color=theme.muted)) for line in lines]
    return bands


def _heading(page: SlimPage, lookup: Lookup, actions: AnswerActions) -> list[Band]:
    """Return the bands that every part repeats: the code and its card, and the call's facts."""
    # While the code is in doubt, so is the call that the facts belong to.
    facts = [] if lookup.readings else _fact_bands(page, lookup, actions)
    return [_code_band(page, lookup, page.density), *facts] if lookup.code else facts


def _code_band(page: SlimPage, lookup: Lookup, density: Density) -> Band:
    theme, code = page.theme, lookup.code
    assert code is not None
    size = density.title + 2
    wide = min(typography.width(code.shown, size, BOLD) + 24, page.room * 0.7)
    described = "" if lookup.local else lookup.answer.description
    about = Phrase(described or LEVEL_NAMES.get(code.level, ""), density.small, color=theme.muted)
    name = Phrase(lookup.card_name, density.title - 2, BOLD)
    text, tall = StyledText([name, about], page.room - wide - 10), size * 1.3 + density.pad

    def draw(rect: Rect) -> None:
        badge = Rect(rect.x, rect.y + (rect.h - tall) / 2, wide, tall)
        colored = code.level and lookup.medical
        page.box(badge, theme.level_fill[code.level] if colored else theme.raised)
        ink = theme.on_bright if colored else theme.text
        page.line(badge.inset(6), code.shown, size, BOLD, ink, "center")
        text.draw_centered(page, badge.right + 10, rect)

    return Band(max(tall, text.height), max(tall, text.height), draw)


def _fact_bands(page: SlimPage, lookup: Lookup, actions: AnswerActions) -> list[Band]:
    """Return rows of buttons for the call's facts, each with its key."""
    settled = lookup.book.settled(lookup.facts)
    rows: list[list[tuple[Rect, partial[None]]]] = []
    x = page.room
    for digit, fact in enumerate(call_facts(lookup), 1):
        if (value := settled.get(fact.name)) is None:
            continue
        key = f"Ctrl+{digit}"
        wide = fact_width(fact.values[value], key, page.room - 80)
        if x + wide > page.room:
            rows.append([])
            x = 0
        draw = partial(draw_fact, page, fact, value, key, actions)
        rows[-1].append((Rect(x, 0, wide, 22), draw))
        x += wide + 4

    def draw_row(row: list[tuple[Rect, partial[None]]], rect: Rect) -> None:
        for chip, draw_chip in row:
            draw_chip(chip._replace(x=rect.x + chip.x, y=rect.y))

    return [Band(22, 22, partial(draw_row, row)) for row in rows]
