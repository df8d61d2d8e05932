"""Draws the small elements that many pages share: captions, badges, key caps and links."""

from collections.abc import Callable

from console.core.responses import Lights
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.typography import BOLD, MEDIUM

MARGIN = 20
LIGHTS_BADGES: dict[Lights, str] = {
    "yes": "LIGHTS & SIREN",
    "no": "NO LIGHTS OR SIREN",
    "not_stated": "LIGHTS NOT STATED",
}


def caption(page: Page, x: float, y: float, text: str, color: str = "") -> float:
    """Draw a small heading above a block, and return its height."""
    page.line(Rect(x, y, page.width - x, 16), text.upper(), 12, BOLD, color or page.theme.muted)
    return 20


def lights_badge(page: Page, rect: Rect, lights: Lights, term: str = "") -> None:
    """Draw whether units go with lights and siren. `term` is the agency's own word for it."""
    theme = page.theme
    if lights == "yes":
        page.box(rect, theme.lights)
        color = theme.on_lights
    else:
        color = theme.text if lights == "no" else theme.muted
        page.box(rect, edge=theme.muted if lights == "no" else theme.faint, dashed=lights != "no")
    words, size = rect.inset(14), min(27 if lights == "yes" else 21, int(rect.h * 0.5))
    text = LIGHTS_BADGES[lights]
    if term and rect.h >= 52:
        page.line(words._replace(h=rect.h - 16), text, min(size, 25), BOLD, color, "center")
        page.line(words._replace(y=rect.bottom - 25, h=20), term, 14, MEDIUM, color, "center")
    else:
        page.line(words, " · ".join(filter(None, (text, term))), size, BOLD, color, "center")


def key_cap(page: Page, rect: Rect, key: str, size: int, color: str = "") -> None:
    page.box(rect, edge=color or page.theme.ask)
    page.line(rect.inset(5), key, size, BOLD, color, "center")


def link(
    page: Page, right: float, row: Rect, label: str, key: str, action: Callable[[], object]
) -> float:
    """Draw a text link and its key, ending at `right`. Return its left edge."""
    width = typography.width(label, 13, MEDIUM) + typography.width(key, 13) + 22
    rect = Rect(right - width, row.y, width, row.h)
    taken = page.line(rect.inset(8), label, 13, MEDIUM, page.theme.muted)
    page.line(Rect(rect.x + 14 + taken, row.y, width, row.h), key, 13, color=page.theme.faint)
    page.hotspot(rect, label, action)
    return rect.x


def panel_title(page: Page, title: str, close: Callable[[], object]) -> float:
    """Draw a panel's title and its Close link, and return the y at which its content starts."""
    row = Rect(MARGIN, 14, page.width - 2 * MARGIN, 34)
    left = link(page, row.right + 8, row, "Close", "Esc", close)
    page.line(row._replace(w=left - MARGIN - 8), title, 24, BOLD)
    return row.bottom + 10


def clipped(text: str, size: int, weight: int, room: float) -> str:
    """Shorten text with an ellipsis. Use it only where the whole text can be seen elsewhere."""
    if typography.width(text, size, weight) <= room:
        return text
    used = typography.width("…", size, weight)
    for index, char in enumerate(text):
        used += typography.width(char, size, weight)
        if used > room:
            return f"{text[:index].rstrip()}…" if index else ""
    return text
