"""The Policies screen's list: every bundle, and buttons to add another."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import ceil

from console.desk.policies.catalog import CatalogEntry
from console.ui.kit.buttons import draw_button
from console.ui.kit.page import Page, Rect
from console.ui.kit.pager import Pager
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM

WIDTH = 290
_ROW_HEIGHT = 50
_BUTTON_HEIGHT = 42
_ACROSS = 3  # in a narrow window, where the list is above the panel
_PAGER_WIDTH = 140
_PANEL_HEIGHT = 500  # what the list leaves for the panel, if it can


def height_above(count: int, room: float) -> float:
    """Return the height of a list of `count` bundles across the top of a narrow screen."""
    rest = _BUTTON_HEIGHT + 14
    rows = min(ceil(count / _ACROSS), (room - _PANEL_HEIGHT - rest) // _ROW_HEIGHT)
    return max(1, rows) * _ROW_HEIGHT + rest


def compose_list(
    page: Page,
    entries: Sequence[CatalogEntry],
    chosen: CatalogEntry,
    choose: Callable[[str], object],
    pager: Pager,
    actions: Mapping[str, Callable[[], object]],
    *,
    narrow: bool,
) -> None:
    """Draw one page of the bundles, above a button for each action."""
    inner = page.rect.inset(10, 10)
    height = (1 if narrow else len(actions)) * _BUTTON_HEIGHT - 6
    foot = inner._replace(y=inner.bottom - height, h=height)
    room = foot.y - inner.y
    if narrow:
        across, size = _ACROSS, _ACROSS * max(1, round(room / _ROW_HEIGHT))
        turning = foot._replace(x=foot.right - _PAGER_WIDTH, w=_PAGER_WIDTH)
        taken = _PAGER_WIDTH + 6 if len(entries) > size else 0
        buttons = foot._replace(w=foot.w - taken).columns(len(actions), 6)
    else:
        room -= 4 if len(entries) * _ROW_HEIGHT <= room - 4 else 38
        across, size = 1, max(1, int(room // _ROW_HEIGHT))
        turning, buttons = foot._replace(y=foot.y - 38, h=28), foot.rows(len(actions), 6)
    for (label, action), rect in zip(actions.items(), buttons, strict=True):
        draw_button(page, rect, label, action, size=15)
    columns = inner._replace(h=_ROW_HEIGHT - 4).columns(across, 6)
    for index, entry in enumerate(pager.cut(entries, size)):
        rect = columns[index % across].lowered(index // across * _ROW_HEIGHT)
        current = entry.name == chosen.name
        _draw_entry(page, rect, entry, current=current)
        page.hotspot(rect, entry.label, partial(choose, entry.name), current=current)
    pager.draw(page, turning, "bundles", len(entries), size)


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
