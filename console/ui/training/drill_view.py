"""A drill or an exam: the question on the left, and on the right the choices or the feedback."""

from collections.abc import Callable
from functools import partial
from math import ceil

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from console.desk.outage.moment import span
from console.training.attempt import Attempt, GradedAnswer
from console.training.desk import TrainingDesk
from console.training.drill import Drill
from console.training.grading import VERDICT_NAMES
from console.training.reply import ReplyDraft
from console.ui.kit.page import Action, Page, Rect, text_height
from console.ui.kit.page_view import Appearance
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.lookup_screen import SIDE_WIDTH
from console.ui.training.choices import draw_choices, draw_plans
from console.ui.training.question import (
    draw_about,
    draw_code,
    draw_key_answer,
    draw_mode,
    verdict_color,
)
from console.ui.training.view import BUTTON_HEIGHT, PAD, View


class DrillView(View):
    def __init__(
        self,
        desk: TrainingDesk,
        parent: QWidget,
        drill: Drill,
        done: Callable[[Attempt | None], object],
    ) -> None:
        super().__init__("Exam" if drill.terms else "Drill", desk, parent)
        self.drill, self._done = drill, done
        self._training = desk
        self.draft = ReplyDraft(drill.pad, drill.case)
        self._marked: GradedAnswer | None = None
        self._warning = ""
        self._leaving = False
        self._naming = False  # the units are settled, and the plan is asked
        desk.put_in(drill.case.mode)

    def arrange(self, look: Appearance) -> None:
        if mode := self._training.declared:
            if self.drill.terms:
                self._warning = "An exam's questions keep their own modes."
            elif not self.drill.over:
                self.drill.ask_in(mode)
                self._clear()
            self._training.put_in(self.drill.case.mode)
        super().arrange(look)

    def tick(self) -> None:
        if self.drill.terms:
            self.drill.watch_time()
            if self.drill.over:
                self._done(self.drill.attempt)
            else:
                self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.drill.clock.pause()
        self.drill.absences += 1

    def showEvent(self, event: QShowEvent) -> None:
        self.drill.clock.pause(False)

    def compose(self, page: Page) -> None:
        drill, theme = self.drill, page.theme
        left = Rect(0, 0, SIDE_WIDTH, page.height)
        right = Rect(SIDE_WIDTH + 12, 0, page.width - SIDE_WIDTH - 12, page.height)
        for panel in (left, right):
            page.box(panel, theme.panel, radius=10)
        left, right = left.inset(PAD, PAD), right.inset(PAD, PAD)
        floor = left.bottom - BUTTON_HEIGHT

        number = min(drill.length, drill.answered + (self._marked is None))
        row = left._replace(y=left.y - 4, h=26)
        page.line(row, f"Question {number} of {drill.length}", 18, BOLD)
        if drill.seconds_left is not None:
            time_left = f"{span(ceil(drill.seconds_left))} left"
            color = theme.bad if drill.seconds_left < 60 else theme.text
            page.line(row, time_left, 18, BOLD, color, "right")
        elif drill.returned:
            page.line(row, "Missed before", 15, MEDIUM, theme.change, "right")
        tall = page.paragraph(
            left.x, left.y + 22, left.w, drill.questions.title, 14, color=theme.muted
        )
        draw_mode(page, tag := left._replace(y=left.y + 34 + tall, h=42), drill.case)
        draw_code(page, badge := tag._replace(y=tag.bottom + 10, h=104), drill.case)
        end = draw_about(page, left._replace(y=badge.bottom + 12), drill.case)
        page.needs(end + BUTTON_HEIGHT + PAD + 6)
        label, back = self._way_back()
        self.button(page, left._replace(y=floor, h=BUTTON_HEIGHT), "Esc", label, back)

        room = right._replace(h=floor - right.y - 10)
        if self._marked:
            end = self._draw_feedback(page, room, self._marked)
            onward = "See the results" if drill.over else "Next question"
            edge = self.buttons(page, right.right, floor, ("Enter", onward, self._next))
            score = f"Score so far: {drill.attempt.score}%" if drill.attempt else ""
            status, color = score, theme.muted
        else:
            draw = draw_plans if self._naming else draw_choices
            end = draw(self, page, room, self.draft, self._change)
            edge = self.buttons(page, right.right, floor, ("Enter", "Answer", self._answer))
            if self.draft.reply:
                self.keys["Backspace"] = back
            reply = self.draft.reply
            status = self._warning or (f"Your answer: {reply.words}" if reply else "")
            color = theme.bad if self._warning else theme.text
        page.within(
            Rect(right.x, floor, edge - right.x - 8, BUTTON_HEIGHT), status, 17, MEDIUM, color
        )
        page.needs(end + BUTTON_HEIGHT + PAD + 8)

    def _way_back(self) -> tuple[str, Action]:
        """Esc clears a call on the live desk, so here too it ends nothing while it can clear."""
        if self._marked is None and self._naming:
            return "Change the units", partial(self._change, self._reopen)
        if self._marked is None and self.draft.reply:
            return "Clear the answer", partial(self._change, self.draft.choose, None)
        end = "Press again to end" if self._leaving else "End"
        return f"{end} the {self.accessibleName().lower()}", self._stop

    def _reopen(self) -> None:
        self._naming = False
        self.draft.name_plan("")

    def _draw_feedback(self, page: Page, room: Rect, entry: GradedAnswer) -> float:
        theme, case = page.theme, self.drill.case
        color, wide = verdict_color(theme, entry.verdict), room.w - 32
        said = f"You answered: {entry.given}"
        tall = 56 + text_height(entry.why, 18, MEDIUM, wide) + text_height(said, 16, REGULAR, wide)
        box = room._replace(h=tall)
        page.box(box, edge=color)
        x, y = box.x + 16, box.y + 46
        page.line(
            Rect(x, box.y + 8, wide, 36), VERDICT_NAMES[entry.verdict].upper(), 28, BOLD, color
        )
        y += page.paragraph(x, y, wide, entry.why, 18, MEDIUM)
        page.paragraph(x, y, wide, said, 16, color=theme.muted)
        rest = room._replace(y=box.bottom + 12, h=room.h - tall - 12)
        return draw_key_answer(page, rest, case, self.drill.questions.before.get(case.id))

    def _change(self, change: Callable[..., object], *args: object) -> None:
        change(*args)
        self._warning, self._leaving = "", False
        self.refresh()

    def _answer(self) -> None:
        reply = self.draft.reply
        if reply is None or (self._naming and not reply.plan):
            self._warning = "Choose a plan." if reply else "Choose the units, or another answer."
            self.refresh()
            return
        if reply.units and self.draft.plans and not self._naming:
            self._naming = True
            self.setFocus()
            self.refresh()
            return
        self._marked = self.drill.answer(reply)
        if self.drill.terms:
            self._next()
        else:
            self.setFocus()
            self.changed.emit()

    def _next(self) -> None:
        if self.drill.over:
            self._done(self.drill.attempt)
            return
        self.drill.next()
        self._clear()
        self._training.put_in(self.drill.case.mode)
        self.setFocus()
        self.changed.emit()

    def _clear(self) -> None:
        self.draft, self._marked = ReplyDraft(self.drill.pad, self.drill.case), None
        self._warning, self._leaving, self._naming = "", False, False

    def _stop(self) -> None:
        if self.drill.terms and not self._leaving:
            self._leaving = True
            self.refresh()
        else:
            self.drill.end()
            self._done(self.drill.attempt)
