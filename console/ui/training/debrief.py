"""The view after a drill, exam or exercise: each answer beside what the policy called for."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from console.core.modes import mode_name
from console.desk.desk import Desk
from console.desk.outage.clock_changes import span
from console.training.attempt import Attempt, GradedAnswer
from console.training.grading import VERDICT_NAMES
from console.training.printouts import exam_conditions
from console.ui.kit.page import Action, Page, Rect, text_height
from console.ui.kit.parts import caption
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.training.painted_view import PAD, PaintedView
from console.ui.training.question_parts import exam_color, verdict_color

_ROW_GAP = 7
_HEADINGS = ("Call", "Sent", "The policy called for", "Time", "Result")
_SHARES = (0.17, 0.23, 0.32, 0.06, 0.22)
_NARROW_SHARES = (0.2, 0.2, 0.29, 0.09, 0.22)


class DebriefView(PaintedView):
    """Shows an attempt's score and a paged table of its answers."""

    def __init__(
        self, desk: Desk, parent: QWidget, attempt: Attempt, save: Action, close: Action
    ) -> None:
        super().__init__("Debrief", desk, parent)
        self.attempt, self._save, self._close = attempt, save, close
        self._misses_only = False

    def compose(self, page: Page) -> None:
        theme, attempt = page.theme, self.attempt
        floor = page.height - self.footer_height
        page.box(Rect(0, 0, page.width, floor - 8), theme.panel, radius=10)
        x, y, width = float(PAD), self._draw_score(page) + 12, page.width - 2 * PAD
        shares = _NARROW_SHARES if self.narrow else _SHARES
        for title, share in zip(_HEADINGS, shares, strict=True):
            caption(page, x, y, title)
            x += width * share
        y += 20
        misses = [graded for graded in attempt.as_asked if graded.verdict != "right"]
        answers = misses if self._misses_only else attempt.as_asked
        pages = _paginate(page, Rect(PAD, y, width, floor - 8 - y), answers, shares)
        self.pager.number %= len(pages)  # the arrow keys wrap around
        for graded in pages[self.pager.number]:
            y += _draw_answer(page, Rect(PAD, y, width, 0), graded, shares)
        page.needs(y + self.footer_height + 8)

        row: list[tuple[str, str, Action]] = []
        if 0 < len(misses) < len(attempt.answers):
            row += [
                ("M", "Show all" if self._misses_only else "Misses only", self._toggle_misses_only)
            ]
        row += [("S", "Save as PDF", self._save), ("Esc", "Close", self._close)]
        self.footer(page, row, "answers", len(pages))

    def _draw_score(self, page: Page) -> float:
        """Draw the heading, and return its bottom edge."""
        theme, attempt = page.theme, self.attempt
        color = exam_color(theme, attempt) or theme.text
        top = Rect(PAD, 10, page.width - 2 * PAD, 40)
        score = f"{attempt.outcome}  ·  {attempt.score}%"
        taken = page.line(top, score, 30, BOLD, color, "right")
        page.line(top._replace(w=top.w - taken - 24), attempt.name, 26, BOLD)
        counts = [
            f"{name}: {attempt.verdicts.count(verdict)}" for verdict, name in VERDICT_NAMES.items()
        ]
        if missing := attempt.out_of - len(attempt.answers):
            counts.append(f"Not answered: {missing}")
        under = top._replace(y=50, h=22)
        facts = (f"{attempt.begun:%Y-%m-%d %H:%M}", f"time {span(attempt.spent)}")
        about = "  ·  ".join(filter(None, (*facts, exam_conditions(attempt))))
        if self.narrow:
            y = under.y + page.paragraph(PAD, under.y, under.w, "  ·  ".join(counts), 15, MEDIUM)
            return y + page.paragraph(PAD, y, under.w, about, 15, color=theme.muted)
        taken = page.line(under, "  ·  ".join(counts), 15, MEDIUM, align="right")
        page.line(under._replace(w=under.w - taken - 24), about, 15, color=theme.muted)
        return under.bottom

    def _toggle_misses_only(self) -> None:
        self._misses_only = not self._misses_only
        self.pager.turn(-self.pager.number)


def _paginate(
    page: Page, room: Rect, answers: Sequence[GradedAnswer], shares: Sequence[float]
) -> list[list[GradedAnswer]]:
    """Split the answers into pages, each with as many as fit at full size."""
    pages: list[list[GradedAnswer]] = [[]]
    used = 0.0
    for graded in answers:
        height = _draw_answer(page.scratch(), room, graded, shares)
        if pages[-1] and used + height > room.h:
            pages.append([])
            used = 0
        pages[-1].append(graded)
        used += height
    return pages


def _draw_answer(page: Page, row: Rect, graded: GradedAnswer, shares: Sequence[float]) -> float:
    """Draw one row of the table, and return its height."""
    theme = page.theme
    time = "–" if graded.seconds is None else span(graded.seconds)
    call = "  ·  ".join(filter(None, (graded.card, graded.facts)))
    heading = f"{graded.code}  ·  {mode_name(graded.mode)}"
    if shares == _NARROW_SHARES:
        heading = f"{graded.code} " + mode_name(graded.mode).replace(" ", "\N{NO-BREAK SPACE}")
    cells = (
        (heading, BOLD, theme.text, call),
        (graded.given, REGULAR, theme.text, ""),
        (graded.called_for, REGULAR, theme.text, graded.source),
        (time, REGULAR, theme.text, ""),
        (VERDICT_NAMES[graded.verdict], BOLD, verdict_color(theme, graded.verdict), graded.why),
    )
    page.box(row._replace(h=1), theme.line, radius=0)
    x, y, tallest = row.x, row.y + _ROW_GAP, 0.0
    for (words, weight, color, small), share in zip(cells, shares, strict=True):
        width = row.w * share - 14
        height = page.paragraph(x, y, width, words, 15, weight, color)
        page.paragraph(x, y + height, width, small, 13, color=theme.muted)
        tallest = max(tallest, height + text_height(small, 13, REGULAR, width))
        x += row.w * share
    return tallest + 2 * _ROW_GAP
