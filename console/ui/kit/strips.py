"""Banners that wrap their words and grow taller, for narrow windows and the compact view."""

from collections.abc import Sequence
from typing import NamedTuple

from console.ui.kit import typography
from console.ui.kit.buttons import button_width, draw_button
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.styled_text import Phrase, StyledText

_SIDE = 12
_BUTTON_HEIGHT = 26


class StripButton(NamedTuple):
    """A button at the right end of a strip."""

    label: str
    action: Action
    key: str = ""
    name: str = ""  # for a screen reader, where the label alone would be unclear


class Strip(NamedTuple):
    """A banner's ground, words and buttons."""

    fill: str
    phrases: Sequence[Phrase]
    buttons: Sequence[StripButton] = ()
    click: tuple[str, Action] | None = None  # makes the words a button, with this name
    aside: Phrase | None = None  # a few words at the right end

    def room(self, width: float) -> float:
        """Return the width that the buttons leave for the words."""
        if self.aside:
            width -= typography.width(*self.aside[:3]) + 8
        return width - 2 * _SIDE - sum(button_width(b.label, b.key) + 4 for b in self.buttons)

    def height(self, width: float) -> int:
        words = StyledText(self.phrases, self.room(width))
        return round(max(words.height, (_BUTTON_HEIGHT - 2) * bool(self.buttons))) + 8


def strips_height(strips: Sequence[Strip], width: float) -> int:
    return sum(strip.height(width) for strip in strips)


def compose_strips(page: Page, strips: Sequence[Strip], y: float = 0) -> None:
    """Draw the strips one under another, across the whole page."""
    above = ""
    for strip in strips:
        row, room = Rect(0, y, page.width, strip.height(page.width)), strip.room(page.width)
        page.box(row, strip.fill, radius=0)
        if strip.fill == above == page.theme.trouble:
            page.box(row._replace(h=1), page.theme.window, radius=0)
        StyledText(strip.phrases, room).draw_centered(page, _SIDE, row)
        if strip.aside:
            page.line(row.inset(_SIDE), *strip.aside, "right")
        if strip.click:
            page.hotspot(row._replace(w=room + _SIDE), *strip.click)
        x, top = room + _SIDE + 8, y + (row.h - _BUTTON_HEIGHT) / 2
        for label, action, key, name in strip.buttons:
            rect = Rect(x, top, button_width(label, key), _BUTTON_HEIGHT)
            draw_button(page, rect, label, action, key, name=name)
            x = rect.right + 4
        y, above = row.bottom, strip.fill
