"""After a drill, an exam or an exercise: each answer beside what the policy called for."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from console.core.modes import mode_name
from console.desk.desk import Desk
from console.desk.outage.moment import span
from console.training.attempt import Attempt, GradedAnswer
from console.training.grading import VERDICT_NAMES
from console.training.printouts import conditions
from console.ui.kit.page import Action, Page, Rect, text_height
from console.ui.kit.parts import caption
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.training.question import verdict_color
from console.ui.training.view import BUTTON_HEIGHT, PAD, View

_ROW_GAP = 7
_COLUMNS = (
    ("Call", 0.17),
    ("Sent", 0.23),
    ("The policy called for", 0.32),
    ("Time", 0.06),
    ("Result", 0.22),
)


class Debrief(View):
    def __init__(
        self, desk: Desk, parent: QWidget, attempt: Attempt, save: Action, close: Action
    ) -> None:
        super().__init__("Debrief", desk, parent)
        self.attempt, self._save, self._close = attempt, save, close
        self._misses_only = False

    def compose(self, page: Page) -> None:
        theme, attempt = page.theme, self.attempt
        floor = page.height - BUTTON_HEIGHT
        page.box(Rect(0, 0, page.width, floor - 8), theme.panel, radius=10)
        self._draw_score(page)
        x, y, wide = float(PAD), 84.0, page.width - 2 * PAD
        for title, share in _COLUMNS:
            caption(page, x, y, title)
            x += wide * share
        y += 20
        misses = [entry for entry in attempt.as_asked if entry.verdict != "right"]
        entries = misses if self._misses_only else attempt.as_asked
        leaves = _leaves(page, Rect(PAD, y, wide, floor - 8 - y), entries)
        self.pager.number %= len(leaves)  # the arrow keys wrap around
        for entry in leaves[self.pager.number]:
            y += _draw_entry(page, Rect(PAD, y, wide, 0), entry)
        page.needs(y + BUTTON_HEIGHT + 8)

        row: list[tuple[str, str, Action]] = []
        if 0 < len(misses) < len(attempt.entries):
            row += [("M", "Show all" if self._misses_only else "Misses only", self._filter)]
        row += [("S", "Save as PDF", self._save), ("Esc", "Close", self._close)]
        self.footer(page, row, "answers", len(leaves))

    def _draw_score(self, page: Page) -> None:
        theme, attempt = page.theme, self.attempt
        exam = attempt.cover.pass_mark is not None
        color = theme.text if not exam else theme.good if attempt.passed else theme.bad
        top = Rect(PAD, 10, page.width - 2 * PAD, 40)
        score = f"{attempt.outcome}  ·  {attempt.score}%"
        taken = page.line(top, score, 30, BOLD, color, "right")
        page.line(top._replace(w=top.w - taken - 24), attempt.name, 26, BOLD)
        counts = [
            f"{name}: {attempt.verdicts.count(verdict)}" for verdict, name in VERDICT_NAMES.items()
        ]
        if exam and (missing := attempt.cover.planned - len(attempt.entries)):
            counts.append(f"Not answered: {missing}")
        under = top._replace(y=50, h=22)
        taken = page.line(under, "  ·  ".join(counts), 15, MEDIUM, align="right")
        facts = (f"{attempt.begun:%Y-%m-%d %H:%M}", f"time {span(attempt.spent)}")
        about = "  ·  ".join(filter(None, (*facts, conditions(attempt))))
        page.line(under._replace(w=under.w - taken - 24), about, 15, color=theme.muted)

    def _filter(self) -> None:
        self._misses_only = not self._misses_only
        self.pager.turn(-self.pager.number)


def _leaves(page: Page, room: Rect, entries: Sequence[GradedAnswer]) -> list[list[GradedAnswer]]:
    """As many to a page as fit at full size."""
    leaves: list[list[GradedAnswer]] = [[]]
    used = 0.0
    for entry in entries:
        tall = _draw_entry(page.scratch(), room, entry)
        if leaves[-1] and used + tall > room.h:
            leaves.append([])
            used = 0
        leaves[-1].append(entry)
        used += tall
    return leaves


def _draw_entry(page: Page, row: Rect, entry: GradedAnswer) -> float:
    """Returns its height."""
    theme = page.theme
    time = "–" if entry.seconds is None else span(entry.seconds)
    call = "  ·  ".join(filter(None, (entry.card, entry.facts)))
    cells = (
        (f"{entry.code}  ·  {mode_name(entry.mode)}", BOLD, theme.text, call),
        (entry.given, REGULAR, theme.text, ""),
        (entry.called_for, REGULAR, theme.text, entry.source),
        (time, REGULAR, theme.text, ""),
        (VERDICT_NAMES[entry.verdict], BOLD, verdict_color(theme, entry.verdict), entry.why),
    )
    page.box(row._replace(h=1), theme.line, radius=0)
    x, y, tallest = row.x, row.y + _ROW_GAP, 0.0
    for (words, weight, color, small), (_, share) in zip(cells, _COLUMNS, strict=True):
        wide = row.w * share - 14
        tall = page.paragraph(x, y, wide, words, 15, weight, color)
        page.paragraph(x, y + tall, wide, small, 13, color=theme.muted)
        tallest = max(tallest, tall + text_height(small, 13, REGULAR, wide))
        x += row.w * share
    return tallest + 2 * _ROW_GAP
