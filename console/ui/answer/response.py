"""Draws a dispatch or a referral, in the largest type on the screen."""

from functools import partial

from console.core import briefing, wording
from console.core.lookup import Lookup
from console.core.responses import Response, Unit
from console.core.wording import sentence_case
from console.ui.answer.bands import Band
from console.ui.answer.slim import SlimPage
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import MARGIN, lights_badge
from console.ui.kit.styled_text import Phrase
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR

_THIN_ROW = 34
_BADGE_WIDTH = 246
_LONGEST_RESOURCES = 80

_Conditions = list[tuple[str, int, str]]  # the words under a name, each with a weight and a color


def response_bands(page: Page, lookup: Lookup, response: Response, tallest: float) -> list[Band]:
    """Return the bands of a response: its plan, referral, units, and crisis changes."""
    changes = briefing.changes(lookup)
    by_role = {change.role: change for change in changes if change.role}
    names = [_name(unit) for unit in response.units]
    room = page.width - 2 * MARGIN - _BADGE_WIDTH - 56
    # One size for every unit, so that none looks more urgent for having a short name.
    size = max(
        32, min((typography.fitting_size(name, 54, BOLD, room) for name in names), default=54)
    )
    resources = resources_line(response)
    named = any(unit.name == response.plan for unit in response.units)
    captioned = bool(named and resources) or any(
        unit.need != "required" or wording.unit_detail(unit) or unit.role in by_role
        for unit in response.units
    )
    bands = []
    if (response.plan or resources) and not named:
        bands.append(_plan_band(page, response.plan or "", resources))
    if response.refer:
        bands.append(_referral_band(page, response, tallest if response.units else tallest + 36))
    if response.refer and response.units:
        bands.append(Band(16, 16, partial(_draw_or, page)))
    for unit in response.units:
        change = by_role.pop(unit.role, None)
        words = "" if change is None else "added" if change.kind == "added" else change.text
        # Beside a referral, the "or" already says that the unit is a choice.
        shown = unit._replace(need="required") if response.refer else unit
        if resources and unit.name == response.plan:
            shown = shown._replace(detail="  ·  ".join(filter(None, (resources, unit.detail))))
        if isinstance(page, SlimPage):
            bands.append(
                page.unit(shown, _name(shown), names, _slim(page, _conditions(page, shown, words)))
            )
        else:
            draw = partial(_draw_unit, page, shown, words, size, captioned)
            bands.append(Band(68, tallest, draw))
    if not response.units:
        bands += [_thin_band(page, line, "") for line in wording.fallback_lines(response)]
    absent = list(zip(response.withheld, wording.withheld_lines(response), strict=True))
    lines = [(line, by_role.pop(withheld.role, None)) for withheld, line in absent]
    rest = [*by_role.values(), *(change for change in changes if not change.role)]
    rest_text = "  ·  ".join(change.text for change in rest)
    bands += [_thin_band(page, line, change.text if change else "") for line, change in lines]
    if rest_text or not response.units:
        line = "" if response.units else "No EMS unit is sent"
        bands.append(_thin_band(page, line, rest_text))
    return bands


def resources_line(response: Response | None) -> str:
    """Return the note that lists a plan's resources, if it is short enough to go by the units."""
    texts = (note.text for note in response.notes) if response else ()
    line = next((text for text in texts if text.startswith(wording.RESOURCES)), "")
    return line if len(line) <= _LONGEST_RESOURCES else ""


def _name(unit: Unit) -> str:
    """Return a unit's name in capitals, or exactly as written if it is an agency's own."""
    return unit.name or wording.unit_name(unit).upper()


def _plan_band(page: Page, plan: str, resources: str) -> Band:
    if isinstance(page, SlimPage):
        label = Phrase("PLAN" if plan else "", 13, BOLD, page.theme.muted)
        name = Phrase(plan, page.density.title, BOLD)
        return page.panel([label, name, Phrase(resources, page.density.text)])
    tall = 56 if plan and resources else _THIN_ROW
    return Band(tall, tall + 12, partial(_draw_plan, page, plan, resources))


def _referral_band(page: Page, response: Response, tallest: float) -> Band:
    assert response.refer is not None
    name = wording.REFERRAL_WORDS[response.refer].upper()
    under = [
        ("IF AVAILABLE" if response.refer_otherwise else "", BOLD, page.theme.text),
        (response.refer_detail, REGULAR, page.theme.muted),
    ]
    if isinstance(page, SlimPage):
        return page.panel(
            [Phrase(name, page.name_size([name]), BOLD), *_slim(page, under)], filled=True
        )
    return Band(76, tallest, partial(_draw_referral, page, name, under))


def _thin_band(page: Page, text: str, change: str) -> Band:
    if isinstance(page, SlimPage):
        parts = [
            (text, MEDIUM, page.theme.muted),
            (sentence_case(change), MEDIUM, page.theme.change),
        ]
        return page.panel(_slim(page, parts))
    return Band(_THIN_ROW, _THIN_ROW + 8, partial(_draw_thin_row, page, text, change))


def _conditions(page: Page, unit: Unit, change: str) -> _Conditions:
    need = wording.NEED_WORDS[unit.need].upper()
    fallback = f"otherwise {wording.fallback_words(unit)}" if unit.otherwise else ""
    return [
        (", ".join(filter(None, (need, fallback))), BOLD, page.theme.text),
        (wording.unit_detail(unit), REGULAR, page.theme.muted),
        (change, MEDIUM, page.theme.change),
    ]


def _slim(page: SlimPage, conditions: _Conditions) -> list[Phrase]:
    return [Phrase(text, page.density.small, weight, color) for text, weight, color in conditions]


def _draw_plan(page: Page, plan: str, resources: str, rect: Rect) -> None:
    """Draw a plan's name and resources, which may be far more than the units below it."""
    theme = page.theme
    page.box(rect, edge=theme.line)
    words = rect.inset(20, 2)
    if plan:
        top = words._replace(h=words.h - 22 * bool(resources))
        page.line(top, "PLAN", 13, BOLD, theme.muted)
        page.line(top._replace(x=top.x + 50, w=top.w - 50), plan, int(top.h * 0.35) * 2, BOLD)
        words = words._replace(y=top.bottom - 3, h=22)
    page.line(words, resources, 17)


def _draw_unit(page: Page, unit: Unit, change: str, size: int, captioned: bool, rect: Rect) -> None:
    theme = page.theme
    if unit.goes:
        page.box(rect, theme.raised)
    else:
        page.box(rect, edge=theme.line)
    tall = min(66, rect.h - 16)
    badge = Rect(rect.right - _BADGE_WIDTH - 16, rect.y + (rect.h - tall) / 2, _BADGE_WIDTH, tall)
    lights_badge(page, badge, unit.lights, unit.term)
    under = _conditions(page, unit, change)
    words = Rect(rect.x + 20, rect.y, badge.x - rect.x - 34, rect.h)
    size = min(size, _name_size(rect, captioned))
    _draw_name(page, words, _name(unit), size, theme.text if unit.goes else theme.muted, under)


def _draw_referral(page: Page, name: str, under: _Conditions, rect: Rect) -> None:
    page.box(rect, page.theme.raised)
    _draw_name(page, rect.inset(20), name, _name_size(rect, True), page.theme.text, under)


def _name_size(rect: Rect, captioned: bool) -> int:
    return min(54, int((rect.h - 25 * captioned) * 0.7) // 4 * 4 + 2)


def _draw_name(
    page: Page, rect: Rect, name: str, size: int, color: str, under: _Conditions
) -> None:
    """Draw a name in large type, above one line of its conditions."""
    under = [part for part in under if part[0]]
    small = 18 if rect.h >= 84 else 16
    below = small + 8 if under else 0
    size = typography.fitting_size(name, size, BOLD, rect.w)
    top = rect.y + (rect.h - size * 1.1 - below) / 2
    if size < 20:
        page.within(rect._replace(y=rect.y + 4, h=rect.h - below - 8), name, 20, BOLD, color)
        top = rect.bottom - below - size * 1.1 - 4
    else:
        page.line(Rect(rect.x, top, rect.w, size * 1.1), name, size, BOLD, color)
    under = [("  ·  " * bool(n) + text, bold, shade) for n, (text, bold, shade) in enumerate(under)]
    needed = sum(typography.width(text, small, weight) for text, weight, _ in under)
    if needed > rect.w:
        small = max(1, int(small * rect.w / needed))
    x = rect.x
    for text, weight, shade in under:
        x += page.line(Rect(x, top + size * 1.1, rect.w, below), text, small, weight, shade)


def _draw_thin_row(page: Page, text: str, change: str, rect: Rect) -> None:
    """Draw a thin row for something that is not sent, or that a crisis level changed."""
    theme = page.theme
    page.box(rect, edge=theme.line)
    words = rect.inset(20)
    share = words._replace(w=words.w * (0.45 if change else 1))
    taken = page.line(share, text, 20, MEDIUM, theme.muted)
    rest = Rect(words.x + taken + 16 * bool(text), rect.y, words.w - taken - 16, rect.h)
    page.line(rest, sentence_case(change), 17, MEDIUM, theme.change, "right" if text else "left")


def _draw_or(page: Page, rect: Rect) -> None:
    page.line(rect, "OR: choose one", 18, BOLD, page.theme.ask, "center")
