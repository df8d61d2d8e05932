"""The view of a trainee's progress: scores over time, by mode, and the weakest cards."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from console.desk.desk import Desk
from console.desk.outage.clock_changes import span
from console.training.attempt import Attempt
from console.training.progress import ScoreGroup, by_mode, weakest_cards
from console.ui.kit.buttons import draw_key
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.parts import caption
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.training.painted_view import PAD, PaintedView
from console.ui.training.question_parts import exam_color

_BARS = 9
_SIDE = 420
_WEAKEST = 5
_GROUPS_HEIGHT = 262  # under the chart, in a narrow window
_CHART_HEIGHTS = (280, 620)


class ProgressView(PaintedView):
    """Charts a trainee's attempts. Choosing a bar opens that attempt's debrief."""

    def __init__(
        self,
        desk: Desk,
        parent: QWidget,
        attempts: Sequence[Attempt],
        show: Callable[[Attempt], object],
        save: Callable[[str], object],
        close: Action,
    ) -> None:
        super().__init__("Progress", desk, parent)
        self._attempts, self._show, self._save, self._close = attempts, show, save, close
        # Charts are filled from the newest attempt back, so only the oldest chart is part empty.
        ends = reversed(range(len(attempts), 0, -_BARS))
        self._charts = [attempts[max(0, end - _BARS) : end] for end in ends]
        self.pager.number = len(self._charts) - 1

    def compose(self, page: Page) -> None:
        theme, attempts = page.theme, self._attempts
        floor = page.height - self.footer_height
        if self.narrow:
            least, most = _CHART_HEIGHTS
            chart = page.rect._replace(h=max(least, min(floor - _GROUPS_HEIGHT - 16, most)))
            side = Rect(0, chart.bottom + 8, page.width, floor - chart.bottom - 16)
        else:
            chart = Rect(0, 0, page.width - _SIDE - 12, floor - 8)
            side = Rect(chart.right + 12, 0, _SIDE, chart.h)
        for panel in (chart, side):
            page.box(panel, theme.panel, radius=10)
        self._draw_chart(page, chart.inset(PAD, PAD))

        columns = side.inset(PAD, PAD).columns(2 if self.narrow else 1, 28)
        y = _draw_score_groups(page, columns[0], "By mode", by_mode(attempts))
        room = columns[1] if self.narrow else columns[0]._replace(y=y + 12)
        end = _draw_score_groups(page, room, "Weakest cards", weakest_cards(attempts, _WEAKEST))
        page.needs(max(y, end) + self.footer_height + PAD)

        buttons: list[tuple[str, str, Action]] = [
            ("S", "Save as PDF", partial(self._save, ".pdf")),
            ("C", "Save as CSV", partial(self._save, ".csv")),
            ("Esc", "Close", self._close),
        ]
        self.footer(page, buttons, "scores", len(self._charts))

    def _draw_chart(self, page: Page, room: Rect) -> None:
        theme, attempts = page.theme, self._attempts
        title = room._replace(h=30)
        answers = sum(len(attempt.answers) for attempt in attempts)
        total = f"Answers: {answers}  ·  time spent: {span(sum(a.spent for a in attempts))}"
        page.line(title, "Scores, oldest first", 24, BOLD)
        page.line(title, total, 15, color=theme.muted, align="right")
        extra = 14 if self.narrow else 0  # for the second word of an outcome
        plot = Rect(room.x + 44, room.y + 68, room.w - 44, room.h - 68 - 92 - extra)
        for score in (0, 50, 100):
            y = plot.bottom - plot.h * score / 100
            page.box(Rect(plot.x, y, plot.w, 1), theme.line, radius=0)
            page.line(
                Rect(room.x, y - 9, 38, 18), f"{score}%", 13, color=theme.muted, align="right"
            )
        (shown,) = self.pager.cut(self._charts, 1)
        for n, (attempt, slot) in enumerate(zip(shown, plot.columns(_BARS, 4), strict=False), 1):
            color = exam_color(theme, attempt) or theme.ask
            height = max(2, slot.h * attempt.score / 100)
            page.box(slot.inset(14)._replace(y=slot.bottom - height, h=height), color, radius=3)
            label = slot._replace(y=slot.bottom - height - 24, h=22)
            page.box(label.inset(12, 2), theme.panel, radius=0)
            page.line(label, f"{attempt.score}%", 16, BOLD, align="center")
            row = slot._replace(y=slot.bottom + 5, h=18)
            page.line(row, attempt.header.kind.capitalize(), 14, BOLD, align="center")
            day = f"{attempt.begun:%b} {attempt.begun.day}"
            page.line(row.lowered(18), day, 13, color=theme.muted, align="center")
            if attempt.outcome != "Completed":
                text_color = color if attempt.is_exam else theme.muted
                lines = attempt.outcome.split(" ", 1) if self.narrow else [attempt.outcome]
                for index, line in enumerate(lines):
                    place = row.inset(-2).lowered(36 + index * extra)
                    page.line(place, line, 12, MEDIUM, text_color, "center")
            draw_key(page, slot.x + slot.w / 2 - 13, row.lowered(64 + extra), str(n), theme.ask)
            self.keys[str(n)] = show = partial(self._show, attempt)
            name = f"{attempt.name}, {day}, {attempt.score}%"
            page.hotspot(Rect(slot.x, slot.y - 26, slot.w, slot.h + 122 + extra), name, show)


def _draw_score_groups(page: Page, room: Rect, title: str, groups: Sequence[ScoreGroup]) -> float:
    """Draw a titled list of score bars, and return the bottom edge."""
    theme, y = page.theme, room.y + caption(page, room.x, room.y, title) + 2
    if not groups:
        return y + page.paragraph(room.x, y, room.w, "None yet.", 16, color=theme.muted)
    for group in groups:
        row = Rect(room.x, y, room.w, 24)
        taken = page.line(
            row, f"{group.tally}  ·  {group.score}%", 14, MEDIUM, theme.muted, "right"
        )
        page.within(row._replace(w=row.w - taken - 12), group.name, 16, BOLD)
        track = Rect(room.x, row.bottom + 1, room.w, 8)
        page.box(track, theme.raised, radius=4)
        if group.score:
            page.box(track._replace(w=max(8, track.w * group.score / 100)), theme.ask, radius=4)
        y = track.bottom + 10
    return y
