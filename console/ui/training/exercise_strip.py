"""Draws the strip above an exercise: the clock, the phone, the latest message and the controls."""

from collections.abc import Mapping
from math import ceil

from console.desk.outage.clock_changes import span
from console.training.exercise import Exercise
from console.training.scenario_fitting import ScriptedCall
from console.ui.keys import key_for
from console.ui.kit.buttons import draw_button
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM

STRIP_HEIGHT = 76
NARROW_STRIP_HEIGHT = 130  # the phone has a row of its own
_TOP_HEIGHT = 44
_CLOCK_WIDTH = 128
_CONTROLS_WIDTH = 364
_PHONE_LINES = 2


def compose_strip(
    page: Page,
    exercise: Exercise,
    controls: Mapping[str, tuple[str, Action]],
    warning: str,
    *,
    narrow: bool,
) -> None:
    """Draw the strip. `controls` maps each key to its button's label and action."""
    theme, clock = page.theme, exercise.clock
    top = Rect(6, 6, page.width - 12, _TOP_HEIGHT)
    under = Rect(12, top.bottom + 2, page.width - 24, page.height - top.bottom - 4)
    page.line(
        Rect(12, top.y - 1, _CLOCK_WIDTH - 12, 30), f"{clock():%H:%M:%S}", 24, BOLD, theme.training
    )
    pace = "Paused" if clock.paused else f"{clock.speed}× speed"
    page.line(Rect(12, top.bottom - 16, _CLOCK_WIDTH - 12, 16), pace, 14, BOLD)
    words = Rect(top.x + _CLOCK_WIDTH + 2, under.y, under.w - _CLOCK_WIDTH, under.h)
    middle = top._replace(x=top.x + _CLOCK_WIDTH, w=top.w - _CLOCK_WIDTH - _CONTROLS_WIDTH - 10)
    phone, remaining = middle, under
    if narrow:
        phone, remaining = top.lowered(_TOP_HEIGHT + 4), middle
        words = under._replace(y=phone.bottom, h=page.height - phone.bottom)
    left = f"{span(ceil(exercise.length - clock.seconds))} left"
    page.line(remaining, left, 14, color=theme.muted)
    page.within(words, warning or exercise.message, 15, MEDIUM, theme.change)
    _draw_phone(page, phone, exercise)

    cells = top._replace(x=top.right - _CONTROLS_WIDTH, w=_CONTROLS_WIDTH).columns(len(controls), 4)
    for (key, (label, action)), cell in zip(controls.items(), cells, strict=True):
        shown = key.replace("Down", "↓").replace("Up", "↑")
        draw_button(page, cell, label, action, shown, size=13)


def _draw_phone(page: Page, room: Rect, exercise: Exercise) -> None:
    theme, ringing = page.theme, exercise.ringing
    # The policy's question may come up after a call is logged, so its facts stay in view.
    holding = [scripted for scripted in exercise.on_the_line if scripted.caller_says]
    calls = [*holding[-1:], *ringing] if ringing else holding
    if not calls:
        page.box(room, edge=theme.line)
        call_key = key_for("call")
        words = f"No call is ringing. When one does, log it with {call_key} and send its units."
        if exercise.clock.paused:
            words = f"The clock is paused. Press {key_for('pause')} to run it."
        page.line(room.inset(12), words, 16, MEDIUM, theme.muted)
        return
    if more := len(calls[_PHONE_LINES:]):
        upper, lower = room._replace(x=room.right - 36, w=36).inset(0, 4).rows(2, 0)
        page.line(upper, f"+{more}", 17, BOLD, align="center")
        page.line(lower, "more", 12, color=theme.muted, align="center")
        room = room._replace(w=room.w - 42)
    shown = calls[:_PHONE_LINES]
    for scripted, cell in zip(shown, room.columns(len(shown), 4), strict=True):
        _draw_call(page, cell, scripted)


def _draw_call(page: Page, cell: Rect, scripted: ScriptedCall) -> None:
    theme, logged = page.theme, bool(scripted.number)
    page.box(cell, theme.raised if logged else theme.selected)
    text_color = theme.text if logged else theme.on_selected
    upper, lower = cell.inset(10, 3).rows(2, 0)
    taken = page.line(upper, scripted.question.code.shown, 18, BOLD, text_color) + 10
    place = upper._replace(x=upper.x + taken, w=upper.w - taken)
    page.line(place, clipped(scripted.event.place, 12, MEDIUM, place.w), 16, MEDIUM, text_color)
    words = "  ·  ".join(("ON THE LINE" if logged else "RINGING", *scripted.caller_says))
    page.line(lower, words, 14, MEDIUM, text_color)
