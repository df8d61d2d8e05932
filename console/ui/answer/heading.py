"""Draws the top of an answer: the code, the card, and the facts that this call can change."""

from functools import partial

from console.core.codes import LEVEL_NAMES
from console.core.facts import Fact
from console.core.lookup import Lookup
from console.ui.answer.actions import AnswerActions
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import MARGIN
from console.ui.kit.typography import BOLD, MEDIUM

TOP = 16
_HEIGHT = 60
_CHIP = 26


def draw_heading(page: Page, lookup: Lookup, actions: AnswerActions | None) -> float:
    """Draw the code, its card's name and the call's facts. Return where the body starts."""
    theme, code, answer = page.theme, lookup.code, lookup.answer
    assert code is not None
    right, chips_end = draw_facts(page, lookup, actions)
    wide = min(max(150, typography.width(code.shown, 42, BOLD) + 36), right / 2)
    badge = Rect(MARGIN, TOP, wide, _HEIGHT)
    colored = code.level and lookup.medical
    page.box(badge, theme.level_fill[code.level] if colored else theme.raised)
    ink = theme.on_bright if colored else theme.text
    page.line(badge.inset(10), code.shown, 42, BOLD, ink, "center")

    x = badge.right + 18
    name, described = lookup.card_name, answer.description
    if typography.width(name, 20, BOLD) > right - x:
        name = lookup.book.deck.name(code.card)
    elif lookup.local:
        described = lookup.book.deck.name(code.card) if described else ""
    page.line(Rect(x, TOP - 2, right - x, 38), name, 32, BOLD)
    words = filter(None, (LEVEL_NAMES.get(code.level), described))
    used = page.paragraph(x, TOP + 38, right - x, "  ·  ".join(words), 17, color=theme.muted)
    return max(badge.bottom, TOP + 38 + used, chips_end) + 14


def draw_facts(page: Page, lookup: Lookup, actions: AnswerActions | None) -> tuple[float, float]:
    """Draw a small button for each call fact, and return their left and bottom edges."""
    settled = lookup.book.settled(lookup.facts)
    edge = left = page.width - MARGIN
    y = float(TOP)
    for digit, fact in enumerate(call_facts(lookup), 1):
        value = settled.get(fact.name)
        if value is None or (actions is None and value == fact.default):
            continue
        key = f"Ctrl+{digit}" if actions else ""
        wide = fact_width(fact.values[value], key, page.width / 4)
        draw_fact(page, fact, value, key, actions, chip := Rect(edge - wide, y, wide, _CHIP))
        left, y = min(left, chip.x - 12), chip.bottom + 5
    return left, y - 5


def fact_width(label: str, key: str, longest_label: float) -> float:
    return min(typography.width(label, 14, MEDIUM), longest_label) + _key_room(key) + 21


def draw_fact(
    page: Page, fact: Fact, value: str, key: str, actions: AnswerActions | None, chip: Rect
) -> None:
    """Draw one fact's button, which is highlighted unless the fact has its usual value."""
    theme, on, label = page.theme, value != fact.default, fact.values[value]
    page.box(chip, theme.selected if on else theme.raised, radius=chip.h / 2)
    words = chip.inset(10)
    room = words._replace(w=words.w - _key_room(key))
    page.line(room, label, 14, MEDIUM, theme.on_selected if on else theme.muted)
    page.line(words, key, 12, color=theme.on_selected if on else theme.faint, align="right")
    if actions:
        action = partial(actions.cycle_fact, fact)
        page.hotspot(chip, f"{fact.question} {label}", action, current=on)


def _key_room(key: str) -> float:
    return typography.width(key, 12) + 10 if key else 0


def call_facts(lookup: Lookup) -> list[Fact]:
    """Return the facts that can be set for one call, in the order of their Ctrl keys."""
    return [fact for fact in lookup.book.facts.values() if fact.for_call]
