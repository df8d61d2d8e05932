"""The training menu, in which one key starts each activity."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from console.desk.desk import Desk
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.training.painted_view import PAD, PaintedView

_ROWS = 5
_NOTICE = 40


class MenuItem(NamedTuple):
    """One button of the menu, with its key and a line about it."""

    key: str
    label: str
    about: str
    action: Action
    chosen: bool = False


class MenuColumn(NamedTuple):
    """A titled column of the menu."""

    title: str
    items: Sequence[MenuItem]


class TrainingMenu(PaintedView):
    """Shows columns of menu items, with a notice under them."""

    def __init__(self, desk: Desk, parent: QWidget, columns: Sequence[MenuColumn]) -> None:
        super().__init__("Training menu", desk, parent)
        self._columns = columns

    def compose(self, page: Page) -> None:
        theme = page.theme
        room = page.rect._replace(h=page.height - (_NOTICE if self.notice else 0))
        for column, panel in zip(self._columns, room.columns(len(self._columns), 12), strict=True):
            page.box(panel, theme.panel, radius=10)
            inner = panel.inset(PAD, PAD)
            page.line(inner._replace(h=28), column.title, 22, BOLD)
            rest = inner._replace(y=inner.y + 40, h=inner.h - 40)
            cells = rest.rows(max(_ROWS, len(column.items)), 6)
            for (key, label, about, action, chosen), cell in zip(column.items, cells, strict=False):
                about = about if cell.h >= 60 else ""
                self.button(page, cell, key, label, action, about=about, chosen=chosen)
        notice = Rect(4, room.bottom + 4, page.width - 8, _NOTICE - 4)
        page.within(notice, self.notice, 16, MEDIUM, theme.change)
