"""The button of painted pages. Forms use Qt's own button, from forms.py."""

from typing import Final

from console.ui.kit import typography
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.parts import key_cap
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR

# From this text size up, a button leads with a key cap and its label may wrap.
LARGE: Final = 17


def draw_button(
    page: Page,
    rect: Rect,
    label: str,
    action: Action,
    key: str = "",
    *,
    name: str = "",
    about: str = "",
    primary: bool = False,
    selected: bool = False,
    size: int = 14,
) -> None:
    """Draw a button that shows its key. Binding the key is up to the caller.

    `name` is for a screen reader, where the label alone would be unclear. `about` goes under the
    label of a large button. Primary and selected buttons are both highlighted.
    """
    theme, highlighted = page.theme, primary or selected
    page.box(rect, theme.selected if highlighted else theme.raised)
    color, muted = (theme.on_selected,) * 2 if highlighted else (theme.text, theme.muted)
    if size >= LARGE:
        left = draw_key(page, rect.x + 10, rect, key, color if highlighted else theme.ask) + 10
        room = rect._replace(x=left, w=rect.right - left - 10)
        if about:
            lines = len(typography.wrap(about, 14, REGULAR, room.w))
            height = 18 * min(lines, max(1, int((rect.h - 30) // 18)))
            top = rect.y + (rect.h - 24 - height) / 2
            page.line(room._replace(y=top, h=24), label, size + 1, BOLD, color)
            page.within(room._replace(y=top + 24, h=height), about, 14, color=muted)
        else:
            page.within(room.inset(0, 1), label, size, MEDIUM, color)
    elif not key:
        page.line(rect.inset(6), label, size, BOLD if highlighted else MEDIUM, color, "center")
    elif rect.w < 1.5 * rect.h:
        # A nearly square button has no room for its key beside the label.
        upper, lower = rect.inset(2, 5).rows(2, 0)
        page.line(upper, label, size, BOLD, color, "center")
        page.line(lower, key, 12, REGULAR, muted, "center")
    else:
        room = rect.inset(10)
        key_width = page.line(room, key, 12, MEDIUM, muted, "right")
        page.line(room._replace(w=room.w - key_width - 6), label, size, BOLD, color)
    page.hotspot(rect, name or label, action, current=selected)


def button_width(label: str, key: str = "", size: int = 14) -> float:
    """Return the width at which a button's label and key fit on one line."""
    if size >= LARGE:
        return _cap_width(key) + typography.width(label, size, MEDIUM) + 36
    key_width = typography.width(key, 12, MEDIUM) + 8 if key else 0
    return typography.width(label, size, BOLD) + key_width + 22


def draw_key(page: Page, x: float, row: Rect, key: str, color: str) -> float:
    """Draw a small key cap at `x`, midway down `row`, and return its right edge."""
    if not key:
        return x - 6
    cap = Rect(x, row.y + (row.h - 26) / 2, _cap_width(key), 26)
    key_cap(page, cap, key, 14, color)
    return cap.right


def _cap_width(key: str) -> float:
    return max(26, typography.width(key, 14, BOLD) + 14)
