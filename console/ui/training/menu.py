"""The training menu, in which one key starts each activity."""

from collections.abc import Callable, Mapping
from functools import partial
from math import ceil

from PySide6.QtWidgets import QWidget

from console.desk.desk import Desk
from console.training.drill import ExamRules
from console.training.scenario import ListedScenario
from console.ui.kit.page import Page, Rect, text_height
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.training.painted_view import NOTICE_HEIGHT, PAD, PaintedView

_ROWS = 5
_TITLE_HEIGHT = 40
_LOWEST, _TALLEST = 500, 960  # the whole menu, in a narrow window
_UNUSABLE = "It cannot be used. Choose it to see why."

Columns = dict[str, list[tuple[str, str, str]]]  # by title: each item's key, label and description


def menu_columns(trainee: str, exam: ExamRules, exercises: Mapping[str, ListedScenario]) -> Columns:
    """Return each column's items (key, label and description), by the column's title."""
    scenarios = [
        (key, listed.title, listed.scenario.about if listed.scenario else _UNUSABLE)
        for key, listed in exercises.items()
    ]
    return {
        "Questions from": [
            ("A", "Whole policy", "Every card, in all four modes"),
            ("C", "One card", "Such as Falls, or Sick person"),
            ("L", "One mode", "Standard, or one crisis level"),
            ("W", "What changed", "Since another version of the policy"),
            ("N", "Trainee", f"{trainee}. Add or change."),
        ],
        "Practice and test": [
            ("D", "Drill", "Feedback at once. Misses come back."),
            ("E", "Exam", f"The whole policy: {exam.length} questions in {exam.minutes} minutes"),
            ("V", "Projector view", "For a class. A key shows the answer."),
            ("Q", "Printed quiz", "A PDF, with a separate key"),
            ("R", "Progress and records", "Charts, weakest cards, PDF and CSV"),
        ],
        "Exercises": [
            ("T", "Try the made-up town", "See a closest unit. Nothing is scored."),
            *scenarios,
            ("O", "Your own", "Copy an exercise to edit, or run a copy"),
        ],
    }


class TrainingMenu(PaintedView):
    """Shows the columns with one item selected, and passes the key that is pressed to `start`."""

    def __init__(
        self,
        desk: Desk,
        parent: QWidget,
        columns: Columns,
        start: Callable[[str], object],
        selected_key: str,
        selected_title: str,
    ) -> None:
        super().__init__("Training menu", desk, parent)
        self._columns, self._start = columns, start
        self._selected_key, self._selected_title = selected_key, selected_title

    def compose(self, page: Page) -> None:
        room = page.rect._replace(h=page.height - (NOTICE_HEIGHT if self.notice else 0))
        if self.narrow:
            page.needs(_LOWEST + page.height - room.h)
            room = room._replace(h=min(room.h, _TALLEST))
            upper = room._replace(h=room.h * 0.58)
            lower = room._replace(y=upper.bottom + 12, h=room.h - upper.h - 12)
            panels = [*upper.columns(2, 12), lower]
        else:
            panels = room.columns(len(self._columns), 12)
        for (title, items), panel in zip(self._columns.items(), panels, strict=True):
            page.box(panel, page.theme.panel, radius=10)
            inner = panel.inset(10, 10) if self.narrow else panel.inset(PAD, PAD)
            page.line(inner._replace(h=28), title, 22, BOLD)
            grid = inner._replace(y=inner.y + _TITLE_HEIGHT, h=inner.h - _TITLE_HEIGHT)
            if panel.w == room.w:
                rows = grid.rows(ceil(len(items) / 2), 6)
                cells = [cell for row in rows for cell in row.columns(2, 6)]
            else:
                cells = grid.rows(max(_ROWS, len(items)), 6)
            for item, cell in zip(items, cells, strict=False):
                self._draw_item(page, cell, *item)
        notice = Rect(4, room.bottom + 4, page.width - 8, NOTICE_HEIGHT - 4)
        page.within(notice, self.notice, 16, MEDIUM, page.theme.change)

    def _draw_item(self, page: Page, cell: Rect, key: str, label: str, about: str) -> None:
        chosen = key == self._selected_key
        if chosen and self._selected_title:
            about = self._selected_title
        fits = cell.h >= 60
        if self.narrow:
            lines = max(1, (cell.h - 30) // 18)
            fits = cell.h >= 44 and text_height(about, 12, REGULAR, cell.w - 58) <= 18 * lines
        start = partial(self._start, key)
        self.button(page, cell, key, label, start, about=about if fits else "", chosen=chosen)
