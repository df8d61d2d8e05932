"""Draws what the look-up says of the clipboard: that it is followed, and a code passed over."""

from datetime import datetime

from console.core.codes import Code
from console.ui.clipboard import ClipboardFollower
from console.ui.kit.page import Action, Page
from console.ui.kit.strips import Strip, StripButton
from console.ui.kit.styled_text import Phrase
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM

TAG_WIDTH = 150


def compose_tag(page: Page, follower: ClipboardFollower, copied_at: datetime | None) -> None:
    """Draw the tag beside the code box. It is bright while the call came from the clipboard."""
    theme, rect = page.theme, page.rect.inset(0, 1)
    words = "Following clipboard" if follower.works_here else "Cannot follow here"
    under, fill, color, muted = "Turn off", theme.raised, theme.text, theme.muted
    if not follower.works_here:
        color = theme.change
    elif copied_at:
        words, under = "From the clipboard", f"{copied_at:%H:%M:%S}  ·  {under}"
        fill, color, muted = theme.ask, theme.window, theme.window
    page.box(rect, fill)
    upper, lower = rect.inset(6, (rect.h - 34) / 2).rows(2, 0)
    page.line(upper, words, 13, BOLD, color, "center")
    page.line(lower, under, 13, MEDIUM, muted, "center")
    page.hotspot(rect, "Turn off following the clipboard", follower.turn_off)


def passed_over_strip(code: Code, theme: Theme, answer: Action) -> Strip:
    """Return the warning that the answer below is not for the code that was just copied."""
    phrases = (
        Phrase(f"Copied {code.shown} is NOT answered.", 15, BOLD, theme.on_bright),
        Phrase("Below is the code from before.", 13, MEDIUM, theme.on_bright),
    )
    return Strip(theme.caution, phrases, [StripButton("Answer it", answer)])
