"""The list at the side of the Policies screen: every bundle, and buttons to add another."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from console.desk.policies.catalog import CatalogEntry
from console.ui.kit.buttons import draw_button
from console.ui.kit.page import Page, Rect
from console.ui.kit.pager import Pager
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM

WIDTH = 290
_ROW_HEIGHT = 50
_BUTTON_HEIGHT = 42


def compose_list(
    page: Page,
    entries: Sequence[CatalogEntry],
    chosen: CatalogEntry,
    choose: Callable[[str], object],
    pager: Pager,
    actions: Mapping[str, Callable[[], object]],
) -> None:
    """Draw one page of the bundles, above a button for each action."""
    inner = page.rect.inset(10, 10)
    buttons_top = inner.bottom - len(actions) * _BUTTON_HEIGHT + 6
    for index, (label, action) in enumerate(actions.items()):
        rect = Rect(inner.x, buttons_top + index * _BUTTON_HEIGHT, inner.w, _BUTTON_HEIGHT - 6)
        draw_button(page, rect, label, action, size=15)
    room = buttons_top - inner.y - 4
    size = max(1, int((room if len(entries) * _ROW_HEIGHT <= room else room - 34) // _ROW_HEIGHT))
    for index, entry in enumerate(pager.cut(entries, size)):
        rect = Rect(inner.x, inner.y + index * _ROW_HEIGHT, inner.w, _ROW_HEIGHT - 4)
        current = entry.name == chosen.name
        _draw_entry(page, rect, entry, current=current)
        page.hotspot(rect, entry.label, partial(choose, entry.name), current=current)
    pager.draw(page, Rect(inner.x, buttons_top - 38, inner.w, 28), "bundles", len(entries), size)


def _draw_entry(page: Page, rect: Rect, entry: CatalogEntry, *, current: bool) -> None:
    theme, words = page.theme, rect.inset(12)
    if current:
        page.box(rect, theme.raised)
        page.box(Rect(rect.x, rect.y + 7, 3, rect.h - 14), theme.ask, radius=1)
    weight = BOLD if current else MEDIUM
    title = clipped(entry.title, 15, weight, words.w)
    page.line(words._replace(y=rect.y + 4, h=21), title, 15, weight)
    color = {"force": theme.good, "unused": theme.muted}.get(entry.stage, theme.change)
    stage = words._replace(y=rect.y + 24, h=18)
    page.line(stage, entry.stage_words, 13, color=theme.bad if entry.bundle is None else color)
