"""Shows a long list on a painted page, one page of items at a time."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from console.ui.kit.buttons import draw_button
from console.ui.kit.page import Page, Rect
from console.ui.kit.typography import MEDIUM

Item = TypeVar("Item")


@dataclass
class Pager:
    """Remembers which page of a list is shown, and draws the buttons that turn it."""

    turned: Callable[[], object]  # called to redraw after the page is turned
    number: int = 0
    follow: int | None = None  # the index of an item to bring into view, once

    def cut(self, items: Sequence[Item], size: int) -> Sequence[Item]:
        """Return the items on the current page, with `size` items to a page."""
        if self.follow is not None:
            self.number, self.follow = self.follow // size, None
        self.number = max(0, min(self.number, math.ceil(len(items) / size) - 1))
        return items[self.number * size : (self.number + 1) * size]

    def turn(self, by: int) -> None:
        self.number += by
        self.turned()

    def draw(self, page: Page, row: Rect, what: str, count: int, size: int) -> None:
        """Draw the page number between two arrows. `what` names the items for a screen reader."""
        pages = math.ceil(count / size)
        if pages < 2:
            return
        words = f"{self.number + 1} of {pages}"
        page.line(row.inset(46), words, 13, MEDIUM, page.theme.muted, "center")
        for by, x, label, name in (
            (-1, row.x, "←", "Previous"),
            (1, row.right - 44, "→", "Next"),
        ):
            if 0 <= self.number + by < pages:
                rect, turn = row._replace(x=x, w=44), partial(self.turn, by)
                draw_button(page, rect, label, turn, name=f"{name} page of {what}")
