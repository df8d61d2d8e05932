"""Wraps a paragraph whose phrases differ in size, weight and color."""

from collections.abc import Iterable
from typing import NamedTuple

from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.typography import LEADING, REGULAR

_GAP = 10  # between two phrases


class Phrase(NamedTuple):
    """Some words in one style."""

    text: str
    size: int
    weight: int = REGULAR
    color: str = ""


class StyledText:
    """Phrases broken into lines of a given width, so that their height is known before drawing."""

    def __init__(self, phrases: Iterable[Phrase], width: float, indent: float = 0) -> None:
        """`indent` leaves room at the start of the first line."""
        self._lines: list[list[tuple[float, Phrase]]] = [[]]
        x = indent
        for phrase in phrases:
            text, size, weight, _ = phrase
            if not text:
                continue
            beside, rest = _split(phrase, width - x, width) if x else ("", text)
            if beside:
                self._lines[-1].append((x, phrase._replace(text=beside)))
                x += typography.width(beside, size, weight) + _GAP
            for line in typography.wrap(rest, size, weight, width) if rest else ():
                if x:
                    self._lines.append([])
                self._lines[-1].append((0, phrase._replace(text=line)))
                x = typography.width(line, size, weight) + _GAP
        self._heights = [
            max((phrase.size for _, phrase in line), default=0) * LEADING for line in self._lines
        ]
        self.height = sum(self._heights)

    @property
    def line_count(self) -> int:
        return len(self._lines)

    def draw(self, page: Page, x: float, y: float) -> None:
        for line, height in zip(self._lines, self._heights, strict=True):
            for offset, phrase in line:
                page.line(Rect(x + offset, y, page.width, height), *phrase)
            y += height

    def draw_centered(self, page: Page, x: float, row: Rect) -> None:
        """Draw the text from `x`, midway down `row`."""
        self.draw(page, x, row.y + (row.h - self.height) / 2)


def _split(phrase: Phrase, room: float, width: float) -> tuple[str, str]:
    """Return the leading words that fit in `room`, and the others."""
    whole = typography.width(phrase.text, phrase.size, phrase.weight)
    if room < whole <= width:
        return "", phrase.text  # It reads better unbroken, on the next line.
    words = phrase.text.split(" ")
    count = len(words)
    while count and typography.width(" ".join(words[:count]), phrase.size, phrase.weight) > room:
        count -= 1
    return " ".join(words[:count]), " ".join(words[count:])
