"""The view of a drill or exam: the question, and beside or under it the choices or feedback."""

from collections.abc import Callable
from functools import partial
from math import ceil

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from console.core.errors import ConsoleError
from console.desk.outage.clock_changes import span
from console.training.attempt import Attempt, GradedAnswer
from console.training.desk import TrainingDesk
from console.training.drill import Drill
from console.training.grading import VERDICT_NAMES
from console.training.reply import ReplyDraft
from console.ui.kit import typography
from console.ui.kit.buttons import LARGE, button_width
from console.ui.kit.page import Action, Page, Rect, text_height
from console.ui.kit.page_view import Appearance
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.lookup_screen import SIDE_WIDTH
from console.ui.training.painted_view import BUTTON_HEIGHT, PAD, PaintedView
from console.ui.training.question_parts import (
    draw_call_details,
    draw_code,
    draw_mode,
    draw_policy_answer,
    verdict_color,
)
from console.ui.training.reply_choices import draw_choices, draw_plans

_CODE_WIDTH = 240
_STATUS_HEIGHT = 30


class DrillView(PaintedView):
    """Asks a drill's questions one at a time, and passes the attempt to `done` at the end."""

    def __init__(
        self,
        desk: TrainingDesk,
        parent: QWidget,
        drill: Drill,
        done: Callable[[Attempt | None], object],
    ) -> None:
        super().__init__("Exam" if drill.exam else "Drill", desk, parent)
        self.drill, self._done = drill, done
        self._training = desk
        self.draft = ReplyDraft(drill.choices, drill.question)
        self._graded: GradedAnswer | None = None
        self._warning = ""
        self._confirming_end = False  # Esc was pressed once in an exam
        desk.set_question_mode(drill.question.mode)

    def arrange(self, appearance: Appearance) -> None:
        if mode := self._training.declared:
            if self.drill.exam:
                self._warning = "An exam's questions keep their own modes."
            elif not self.drill.over:
                self.drill.ask_in(mode)
                self._clear()
            self._training.set_question_mode(self.drill.question.mode)
        super().arrange(appearance)

    def tick(self) -> None:
        if self.drill.exam:
            self.drill.end_if_out_of_time()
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
        panel = self._draw_question_above(page) if self.narrow else self._draw_question_beside(page)
        page.box(panel, theme.panel, radius=10)
        right = panel.inset(PAD, PAD)
        floor = right.bottom - BUTTON_HEIGHT
        label, back = self._escape_action()
        width = button_width(label, "Esc", LARGE) if self.narrow else SIDE_WIDTH - 2 * PAD
        self.button(page, Rect(PAD, floor, width, BUTTON_HEIGHT), "Esc", label, back)

        above_buttons = _STATUS_HEIGHT if self.narrow else 0
        room = right._replace(h=floor - above_buttons - right.y - 10)
        if self._graded:
            end = self._draw_feedback(page, room, self._graded)
            onward = "See the results" if drill.over else "Next question"
            edge = self.buttons(page, right.right, floor, ("Enter", onward, self._next))
            score = f"Score so far: {drill.attempt.score}%" if drill.attempt else ""
            status, color = score, theme.muted
        else:
            draw = draw_plans if self.draft.choosing_plan else draw_choices
            end = draw(self, page, room, self.draft, self._change)
            edge = self.buttons(page, right.right, floor, ("Enter", "Answer", self._answer))
            if self.draft.reply:
                self.keys["Backspace"] = back
            reply = self.draft.reply
            status = self._warning or (f"Your answer: {reply.words}" if reply else "")
            color = theme.bad if self._warning else theme.text
        place = Rect(right.x, floor, edge - right.x - 8, BUTTON_HEIGHT)
        if self.narrow:
            place = right._replace(y=room.bottom + 4, h=_STATUS_HEIGHT + 4)
        page.within(place, status, 17, MEDIUM, color)
        page.needs(end + above_buttons + BUTTON_HEIGHT + PAD + 8)

    def _draw_question_beside(self, page: Page) -> Rect:
        """Draw the question on the left, and return the rest of the page."""
        question, panel = self.drill.question, page.rect._replace(w=SIDE_WIDTH)
        page.box(panel, page.theme.panel, radius=10)
        room = panel.inset(PAD, PAD)
        tag = room._replace(y=self._draw_heading(page, room) + 12, h=42)
        badge = tag._replace(y=tag.bottom + 10, h=104)
        draw_mode(page, tag, question)
        draw_code(page, badge, question)
        details = room._replace(y=badge.bottom + 12)
        end = draw_call_details(page, details, question, self.drill.address)
        page.needs(end + BUTTON_HEIGHT + PAD + 6)
        return page.rect._replace(x=panel.right + 12, w=page.width - panel.right - 12)

    def _draw_question_above(self, page: Page) -> Rect:
        """Draw the question across the top, and return the rest of the page."""
        question, content = self.drill.question, page.scratch()
        room = page.rect.inset(PAD, 12)
        tag = room._replace(y=self._draw_heading(content, room) + 6, w=_CODE_WIDTH, h=32)
        badge = tag._replace(y=tag.bottom + 6, h=60)
        draw_mode(content, tag, question)
        draw_code(content, badge, question)
        details = Rect(tag.right + PAD, tag.y - 4, room.right - tag.right - PAD, 0)
        end = draw_call_details(content, details, question, self.drill.address)
        panel = page.rect._replace(h=max(end, badge.bottom) + 12)
        page.box(panel, page.theme.panel, radius=10)
        page.paste(content, 0)
        return page.rect._replace(y=panel.bottom + 8, h=page.height - panel.bottom - 8)

    def _draw_heading(self, page: Page, room: Rect) -> float:
        """Draw the question's number and the set's title, and return the bottom edge."""
        drill, theme = self.drill, page.theme
        number = min(drill.length, drill.answered + (self._graded is None))
        row = room._replace(y=room.y - 4, h=26)
        page.line(row, f"Question {number} of {drill.length}", 18, BOLD)
        if drill.seconds_left is not None:
            time_left = f"{span(ceil(drill.seconds_left))} left"
            color = theme.bad if drill.seconds_left < 60 else theme.text
            page.line(row, time_left, 18, BOLD, color, "right")
        elif drill.is_review:
            page.line(row, "Missed before", 15, MEDIUM, theme.change, "right")
        title = drill.question_set.title
        between = row.inset(170)
        if self.narrow and typography.width(title, 14) <= between.w:
            page.line(between, title, 14, color=theme.muted, align="center")
            return row.bottom
        return row.bottom + page.paragraph(row.x, row.bottom, row.w, title, 14, color=theme.muted)

    def _escape_action(self) -> tuple[str, Action]:
        """Return Esc's label and action. As on the live desk, it clears before it ends anything."""
        if self._graded is None and self.draft.choosing_plan:
            return "Change the units", partial(self._change, self.draft.back_to_units)
        if self._graded is None and self.draft.reply:
            return "Clear the answer", partial(self._change, self.draft.choose, None)
        end = "Press again to end" if self._confirming_end else "End"
        return f"{end} the {self.drill.kind}", self._stop

    def _draw_feedback(self, page: Page, room: Rect, graded: GradedAnswer) -> float:
        theme, question = page.theme, self.drill.question
        color, width = verdict_color(theme, graded.verdict), room.w - 32
        said = f"You answered: {graded.given}"
        height = (
            56 + text_height(graded.why, 18, MEDIUM, width) + text_height(said, 16, REGULAR, width)
        )
        box = room._replace(h=height)
        page.box(box, edge=color)
        x, y = box.x + 16, box.y + 46
        page.line(
            Rect(x, box.y + 8, width, 36), VERDICT_NAMES[graded.verdict].upper(), 28, BOLD, color
        )
        y += page.paragraph(x, y, width, graded.why, 18, MEDIUM)
        page.paragraph(x, y, width, said, 16, color=theme.muted)
        rest = room._replace(y=box.bottom + 12, h=room.h - height - 12)
        return draw_policy_answer(
            page, rest, question, self.drill.question_set.before.get(question.id)
        )

    def _change(self, change: Callable[..., object], *args: object) -> None:
        change(*args)
        self._warning, self._confirming_end = "", False
        self.refresh()

    def _answer(self) -> None:
        try:
            reply = self.draft.confirm()
        except ConsoleError as error:
            self._warning = str(error)
            self.refresh()
            return
        self.sheet.ensureVisible(0, 0)
        if reply is None:
            self.setFocus()
            self.refresh()
            return
        self._graded = self.drill.answer(reply)
        if self.drill.exam:
            self._next()
        else:
            self.setFocus()
            self.changed.emit()

    def _next(self) -> None:
        if self.drill.over:
            self._done(self.drill.attempt)
            return
        self.drill.next()
        self.sheet.ensureVisible(0, 0)
        self._clear()
        self._training.set_question_mode(self.drill.question.mode)
        self.setFocus()
        self.changed.emit()

    def _clear(self) -> None:
        self.draft, self._graded = ReplyDraft(self.drill.choices, self.drill.question), None
        self._warning, self._confirming_end = "", False

    def _stop(self) -> None:
        if self.drill.exam and not self._confirming_end:
            self._confirming_end = True
            self.refresh()
        else:
            self.drill.end()
            self._done(self.drill.attempt)
