"""The chart of shares: a row for each kind of response, a column for each mode."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from console.core.modes import MODES, mode_name
from console.policy.shares import MEASURES, RANGES, Share, Shares, measures_to_show
from console.ui.kit.page import Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM

_TITLE_WIDTH = 168
_FIGURE_WIDTH = 76
_BAR_HEIGHT = 15


class Series(NamedTuple):
    """One bundle's shares, with its name for the legend."""

    name: str
    shares: Shares


class Chart(PageView):
    """Draws one or two bundles' shares as bars, or a placeholder text while there are none."""

    def __init__(self, placeholder: str) -> None:
        super().__init__("Shares of calls")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._placeholder, self._basis = placeholder, ""
        self._series: Sequence[Series] = ()
        self._appearance: Appearance | None = None

    def restyle(self, appearance: Appearance) -> None:
        self._appearance = appearance
        self._redraw()

    def show_shares(self, series: Sequence[Series], basis: str) -> None:
        self._series, self._basis = series, basis
        self._redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._redraw()

    def _redraw(self) -> None:
        if self._appearance:
            self.draw(self._appearance, self._compose, self._appearance.theme.panel)

    def _compose(self, page: Page) -> None:
        theme, series = page.theme, self._series
        if not series:
            page.paragraph(0, 12, min(page.width, 720), self._placeholder, 16, color=theme.muted)
            return
        colors = (theme.ask, theme.faint)
        foot = page.scratch()
        notes_height = _notes(foot, series, self._basis)
        y = _legend(page, series, colors)
        head = Rect(_TITLE_WIDTH, y, page.width - _TITLE_WIDTH, 20)
        for mode, cell in zip(MODES, head.columns(len(MODES), 14), strict=True):
            page.line(cell, mode_name(mode).upper(), 12, BOLD, theme.muted)
        keys = measures_to_show([bundle.shares for bundle in series])
        spare = (page.height - head.bottom - notes_height - 4) / len(keys)
        step = min(max(spare, _BAR_HEIGHT * len(series) + 5), 54)
        for index, key in enumerate(keys):
            _row(page, Rect(0, head.bottom + index * step, page.width, step), key, series, colors)
        y = head.bottom + len(keys) * step + 4
        page.paste(foot, y)
        page.needs(y + notes_height)


def _legend(page: Page, series: Sequence[Series], colors: Sequence[str]) -> float:
    """Draw the legend, and return its height."""
    x = 0.0
    for bundle, color, place in zip(series, colors, ("Upper bar: ", "Lower bar: "), strict=False):
        page.box(Rect(x, 5, 18, 10), color, radius=2)
        room = page.width / len(series) - 44
        label = place + bundle.name if len(series) > 1 else bundle.name
        words = clipped(label, 13, MEDIUM, room)
        x += page.line(Rect(x + 24, 0, room, 20), words, 13, MEDIUM) + 44
    return 22


def _row(page: Page, row: Rect, key: str, series: Sequence[Series], colors: Sequence[str]) -> None:
    page.box(row._replace(h=1), page.theme.raised, radius=0)
    page.line(row._replace(w=_TITLE_WIDTH - 8), MEASURES[key].title, 14, MEDIUM)
    pitch = min((row.h - 5) / len(series), 20)
    top = row.y + (row.h + 1 - pitch * len(series)) / 2
    cells = Rect(_TITLE_WIDTH, top, row.w - _TITLE_WIDTH, pitch).columns(len(MODES), 14)
    for mode, cell in zip(MODES, cells, strict=True):
        for index, bundle in enumerate(series):
            share = bundle.shares.by_mode[mode][key]
            _bar(page, cell.lowered(index * pitch), share, colors[index], first=index == 0)


def _bar(page: Page, cell: Rect, share: Share, color: str, *, first: bool) -> None:
    """Draw a bar that is solid for the certain share, and an outline for the possible one."""
    theme, track = page.theme, cell._replace(w=cell.w - _FIGURE_WIDTH).inset(0, 2.5)
    page.box(track, theme.raised, radius=2)
    if share.most > share.least:
        page.box(track._replace(w=max(track.w * share.most / share.of, 3)), edge=color, radius=2)
    if share.least:
        page.box(track._replace(w=max(track.w * share.least / share.of, 2)), color, radius=2)
    figure = Rect(track.right + 5, cell.y, _FIGURE_WIDTH - 2, cell.h)
    page.line(figure, share.words, 12, MEDIUM, theme.text if first else theme.muted)


def _notes(page: Page, series: Sequence[Series], basis: str) -> float:
    """Draw the notes below the chart, and return their height."""
    y = 0.0
    for bundle, whose in zip(series, ("Commonest uncovered", "In the other"), strict=False):
        y += page.paragraph(0, y, page.width, f"{whose}: {bundle.shares.uncovered_words}.", 12) + 2
    ranged = any(bundle.shares.ranged for bundle in series)
    words = f"{basis} {RANGES}" if ranged else basis
    return y + page.paragraph(0, y, page.width, words, 12, color=page.theme.muted)
