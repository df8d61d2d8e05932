"""The parts of an answer for a page with little room. Their words wrap, and never shrink."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from console.core import wording
from console.core.answer import Answer
from console.core.responses import Unit
from console.core.wording import sentence_case
from console.ui.answer.bands import Band
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import LIGHTS_BADGES, MARGIN, key_cap, lights_badge
from console.ui.kit.styled_text import Phrase, StyledText
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR


class Density(NamedTuple):
    """The type sizes and spacing of a slim page."""

    name: int  # a unit's name
    title: int
    text: int
    small: int
    badge: int  # the height of the lights badge
    pad: int
    gap: int


DENSITIES = (
    Density(40, 28, 20, 17, 44, 12, 8),
    Density(28, 22, 16, 14, 26, 8, 6),
    Density(22, 19, 15, 13, 26, 5, 4),
    Density(18, 17, 13, 13, 26, 2, 3),
)


class SlimPage(Page):
    """A page on which an answer's bands take their slim form. `room` is their width."""

    def __init__(self, room: float, height: float, theme: Theme, density: Density) -> None:
        super().__init__(room + 2 * MARGIN, height, theme)
        self.room, self.density = room, density

    def words(self, *phrases: Phrase) -> Band:
        """Return a band of wrapped text."""
        text = StyledText(phrases, self.room)
        return Band(text.height, text.height, lambda rect: text.draw(self, rect.x, rect.y))

    def panel(self, phrases: Sequence[Phrase], *, filled: bool = False) -> Band:
        """Return a band of wrapped text in a box, which is only outlined unless it is sent."""
        text = StyledText(phrases, self.room - 24)

        def draw(rect: Rect) -> None:
            self._ground(rect, filled)
            text.draw_centered(self, rect.x + 12, rect)

        height = text.height + 2 * self.density.pad + 2
        return Band(height, height, draw)

    def name_size(self, names: Sequence[str]) -> int:
        """Return one size for all the names, so that none looks more urgent for being short."""
        sizes = [typography.fitting_size(n, self.density.name, BOLD, self.room - 24) for n in names]
        return max(min(sizes), DENSITIES[-1].name)

    def unit(self, unit: Unit, name: str, names: Sequence[str], conditions: list[Phrase]) -> Band:
        """Return a unit's band. Its badge goes beside the name if all the `names` leave room."""
        size, room = self.name_size(names), self.room - 20
        pad, tall = self.density.pad, self.density.badge
        wide = typography.width(LIGHTS_BADGES[unit.lights], tall // 2, BOLD) + 29
        beside = max(typography.width(other, size, BOLD) for other in names) + wide + 6 <= room
        color = self.theme.text if unit.goes else self.theme.muted
        title = StyledText([Phrase(name, size, BOLD, color)], room)
        term = Phrase(unit.term, self.density.small, MEDIUM)
        under = StyledText([term, *conditions], room)
        sharing = StyledText([term, *conditions], room - wide - 10)
        shares_row = not beside and sharing.line_count <= 2
        top = max(title.height, tall * beside)
        middle = 0 if beside else max(tall, sharing.height * shares_row) + 2

        def draw(rect: Rect) -> None:
            self._ground(rect, unit.goes)
            x, first = rect.x + 12, Rect(rect.x, rect.y + pad, rect.w, top)
            title.draw_centered(self, x, first)
            row = first if beside else Rect(rect.x, first.bottom, rect.w, middle)
            left = rect.right - wide - 8 if beside else x
            badge = Rect(left, row.y + (row.h - tall) / 2, wide, tall)
            lights_badge(self, badge, unit.lights)
            if shares_row:
                sharing.draw_centered(self, badge.right + 10, row)
            else:
                under.draw(self, x, row.bottom)

        height = top + middle + under.height * (not shares_row) + 2 * pad + 1
        return Band(height, height, draw)

    def choice(
        self,
        cap: str,
        label: str,
        answer: Answer | None,
        shortcut: str,
        action: Callable[[], object] | None,
    ) -> Band:
        """Return a choice's row: its key, its label, and the answer that it leads to."""
        theme, size, shortcut = self.theme, self.density.text, shortcut.strip()
        phrase = sentence_case(wording.answer_phrase(answer)) if answer else ""
        cap_width = max(26, typography.width(cap, 14, BOLD) + 14) if cap else 0
        left = cap_width + 12
        room = self.room - left - (46 if shortcut else 6)
        color = theme.ask if phrase else theme.text
        text = StyledText([Phrase(label, size, MEDIUM, color), Phrase(phrase, size, MEDIUM)], room)

        def draw(rect: Rect) -> None:
            self._ground(rect, True)
            if cap:
                key_cap(self, Rect(rect.x + 4, rect.y + rect.h / 2 - 11, cap_width, 22), cap, 14)
            text.draw_centered(self, rect.x + left, rect)
            self.line(rect.inset(6), shortcut, 13, REGULAR, theme.faint, "right")
            if action:
                self.hotspot(rect, ", ".join(filter(None, (cap, label, phrase))), action)

        height = max(text.height, 22) + 2 * self.density.pad
        return Band(height, height, draw)

    def _ground(self, rect: Rect, filled: bool) -> None:
        self.box(rect, self.theme.raised if filled else "", "" if filled else self.theme.line)
