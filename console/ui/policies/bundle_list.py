"""The side of the Policies screen: every bundle, and the ways to bring in another."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from console.desk.policies.catalog import CatalogEntry
from console.ui.kit.buttons import draw_button
from console.ui.kit.page import Page, Rect
from console.ui.kit.pager import Pager
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM

WIDTH = 290
_ROW = 50
_PUSH = 42


def compose_list(
    page: Page,
    entries: Sequence[CatalogEntry],
    chosen: CatalogEntry,
    choose: Callable[[str], object],
    pager: Pager,
    actions: Mapping[str, Callable[[], object]],
) -> None:
    inner = page.rect.inset(10, 10)
    floor = inner.bottom - len(actions) * _PUSH + 6
    for index, (label, action) in enumerate(actions.items()):
        draw_button(
            page, Rect(inner.x, floor + index * _PUSH, inner.w, _PUSH - 6), label, action, size=15
        )
    room = floor - inner.y - 4
    size = max(1, int((room if len(entries) * _ROW <= room else room - 34) // _ROW))
    for index, entry in enumerate(pager.cut(entries, size)):
        rect = Rect(inner.x, inner.y + index * _ROW, inner.w, _ROW - 4)
        current = entry.name == chosen.name
        _entry(page, rect, entry, current=current)
        page.hotspot(rect, entry.label, partial(choose, entry.name), current=current)
    pager.draw(page, Rect(inner.x, floor - 38, inner.w, 28), "bundles", len(entries), size)


def _entry(page: Page, rect: Rect, entry: CatalogEntry, *, current: bool) -> None:
    theme, words = page.theme, rect.inset(12)
    if current:
        page.box(rect, theme.raised)
        page.box(Rect(rect.x, rect.y + 7, 3, rect.h - 14), theme.ask, radius=1)
    weight = BOLD if current else MEDIUM
    title = clipped(entry.title, 15, weight, words.w)
    page.line(words._replace(y=rect.y + 4, h=21), title, 15, weight)
    color = {"force": theme.good, "shelf": theme.muted}.get(entry.place, theme.change)
    stage = words._replace(y=rect.y + 24, h=18)
    page.line(stage, entry.stage, 13, color=theme.bad if entry.bundle is None else color)
