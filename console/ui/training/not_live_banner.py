"""Draws the banner and colored frame that mark every training view as not live."""

from collections.abc import Callable

from console.core.modes import STANDARD, Mode, mode_name
from console.ui.keys import key_for
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM

_BANNER = 34
_SECOND_LINE = 20  # which the banner has in a narrow window
_EDGE = 4
_GAP = 8


def inside(area: Rect, *, narrow: bool) -> Rect:
    """Return the part of `area` that is within the frame."""
    margin = _EDGE + _GAP
    top = _BANNER + _GAP + (_SECOND_LINE if narrow else 0)
    return Rect(area.x + margin, area.y + top, area.w - 2 * margin, area.h - top - margin)


def compose_frame(
    page: Page, mode: Mode, aside: str, leave: Callable[[], object], *, narrow: bool
) -> None:
    """Draw the frame. `aside` is the trainee's name or a short message for the banner."""
    theme, text_color = page.theme, page.theme.on_training
    page.box(inside(page.rect, narrow=narrow).inset(-_GAP, -_GAP), theme.window)
    row = Rect(16, 0, page.width - 32, _BANNER)
    x = row.x + page.line(row, "TRAINING", 20, BOLD, text_color) + 14
    second = row._replace(y=_BANNER - 3, h=_SECOND_LINE)
    not_live = second if narrow else row._replace(x=x)
    taken = page.line(not_live, "Nothing here is live", 16, MEDIUM, text_color) + 24
    x += 0 if narrow else taken
    words = f"Training mode: {mode_name(mode)}"
    tag = Rect(x, 5, typography.width("Training mode: Standard", 16, BOLD) + 28, _BANNER - 10)
    page.box(tag, theme.crisis.get(mode, theme.window), text_color)
    page.line(tag, words, 16, BOLD, theme.text if mode == STANDARD else theme.on_bright, "center")

    back = f"Back to live  {key_for('live')}"
    width = typography.width(back, 15, BOLD) + 24
    back_button = Rect(page.width - width - 8, 5, width, _BANNER - 10)
    page.box(back_button, edge=text_color)
    page.line(back_button, back, 15, BOLD, text_color, "center")
    page.hotspot(back_button, "Back to live", leave)
    name = Rect(tag.right + 16, 0, back_button.x - tag.right - 36, _BANNER)
    if narrow:
        name = second._replace(x=second.x + taken, w=second.w - taken)
    page.line(name, clipped(aside, 13, MEDIUM, name.w), 16, MEDIUM, text_color, "right")
