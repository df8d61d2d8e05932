"""After a drill, an exam or an exercise: each answer beside what the policy called for."""

from functools import partial
from math import ceil

from PySide6.QtWidgets import QWidget

from console.core.modes import mode_name
from console.desk.outage.moment import span
from console.desk.station import Station
from console.training.attempt import Attempt, Entry
from console.training.grading import VERDICT_NAMES
from console.training.papers import conditions
from console.ui.kit.page import Page, Rect, text_height
from console.ui.kit.parts import caption
from console.ui.kit.type import BOLD, MEDIUM, REGULAR
from console.ui.training.question import verdict_color
from console.ui.training.view import BUTTON_HEIGHT, PAD, Action, View

_ROWS = 5
_COLUMNS = (
    ("Call", 0.17),
    ("Sent", 0.23),
    ("The policy called for", 0.32),
    ("Time", 0.06),
    ("Result", 0.22),
)


class Debrief(View):
    def __init__(
        self, station: Station, parent: QWidget, attempt: Attempt, save: Action, close: Action
    ) -> None:
        super().__init__("Debrief", station, parent)
        self.attempt, self._save, self._close = attempt, save, close
        self._leaf = 0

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
        entries = attempt.as_asked
        least = (floor - 14 - y) / _ROWS
        for entry in entries[self._leaf * _ROWS :][:_ROWS]:
            page.box(Rect(PAD, y, wide, 1), theme.line, radius=0)
            y += max(_draw_entry(page, Rect(PAD, y + 5, wide, 0), entry) + 10, least * 0.8)
        page.needs(y + BUTTON_HEIGHT + 12)

        leaves = max(1, ceil(len(entries) / _ROWS))
        turns = [("←", "Back", partial(self._turn, -1, leaves))]
        turns += [("→", "More", partial(self._turn, 1, leaves))]
        ends = [("S", "Save as PDF", self._save), ("Esc", "Close", self._close)]
        edge = self.buttons(page, page.width, floor, *turns * (leaves > 1), *ends)
        words = "  ·  ".join(filter(None, (f"Page {self._leaf + 1} of {leaves}", self.notice)))
        page.within(Rect(4, floor, edge - 12, BUTTON_HEIGHT), words, 16, MEDIUM, theme.muted)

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

    def _turn(self, by: int, leaves: int) -> None:
        self._leaf = (self._leaf + by) % leaves
        self.refresh()


def _draw_entry(page: Page, row: Rect, entry: Entry) -> float:
    """Returns its height."""
    theme = page.theme
    time = "None" if entry.seconds is None else span(entry.seconds)
    call = "  ·  ".join(filter(None, (entry.card, entry.facts)))
    cells = (
        (f"{entry.code}  ·  {mode_name(entry.mode)}", BOLD, theme.text, call),
        (entry.given, REGULAR, theme.text, ""),
        (entry.called_for, REGULAR, theme.text, entry.source),
        (time, REGULAR, theme.text, ""),
        (VERDICT_NAMES[entry.verdict], BOLD, verdict_color(theme, entry.verdict), entry.why),
    )
    x, tallest = row.x, 0.0
    for (words, weight, color, small), (_, share) in zip(cells, _COLUMNS, strict=True):
        wide = row.w * share - 14
        tall = page.paragraph(x, row.y, wide, words, 15, weight, color)
        page.paragraph(x, row.y + tall, wide, small, 13, color=theme.muted)
        tallest = max(tallest, tall + text_height(small, 13, REGULAR, wide))
        x += row.w * share
    return tallest
