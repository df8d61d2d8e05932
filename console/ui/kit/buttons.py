"""Drawn buttons, and turning the pages of a list that is longer than its room."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.typography import BOLD, MEDIUM

Item = TypeVar("Item")


def push(
    page: Page,
    rect: Rect,
    label: str,
    action: Callable[[], object],
    key: str = "",
    *,
    name: str = "",
    primary: bool = False,
    size: int = 14,
) -> None:
    """`name` is for a screen reader, where the label leans on what stands beside it."""
    theme, room = page.theme, rect.inset(6)
    page.box(rect, theme.selected if primary else theme.raised)
    color = theme.on_selected if primary else theme.text
    if key:
        room = rect.inset(10)
        taken = page.line(room, key, 12, MEDIUM, color if primary else theme.muted, "right")
        page.line(room._replace(w=room.w - taken - 6), label, size, BOLD, color)
    else:
        page.line(room, label, size, BOLD if primary else MEDIUM, color, "center")
    page.hotspot(rect, name or label, action)


def push_width(label: str, key: str = "", size: int = 14) -> float:
    return (
        typography.width(label, size, BOLD)
        + (typography.width(key, 12, MEDIUM) + 8 if key else 0)
        + 22
    )


@dataclass
class Pager:
    turned: Callable[[], object]
    number: int = 0
    follow: int | None = None  # an item to bring into view, once

    def cut(self, items: Sequence[Item], size: int) -> Sequence[Item]:
        if self.follow is not None:
            self.number, self.follow = self.follow // size, None
        self.number = max(0, min(self.number, math.ceil(len(items) / size) - 1))
        return items[self.number * size : (self.number + 1) * size]

    def turn(self, by: int) -> None:
        self.number += by
        self.turned()

    def draw(self, page: Page, row: Rect, what: str, count: int, size: int) -> None:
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
                rect = row._replace(x=x, w=44)
                push(page, rect, label, partial(self.turn, by), name=f"{name} page of {what}")
