"""The view for a class: one question at a time, in large type."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtWidgets import QWidget

from console.training.desk import TrainingDesk
from console.training.question_bank import TrainingQuestion
from console.training.question_sets import QuestionSet
from console.training.training_places import DrillAddresses
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.training.painted_view import BUTTON_HEIGHT, PAD, PaintedView
from console.ui.training.question_parts import (
    draw_call_details,
    draw_code,
    draw_mode,
    draw_policy_answer,
)

_CODE_WIDTH = 310
_MODE_WIDTH = 310
_LARGER = 1.15
_CAPTION_HEIGHT = 26


class ProjectorView(PaintedView):
    """Shows a question, and then its answer at the next key. It records nothing."""

    def __init__(
        self,
        desk: TrainingDesk,
        parent: QWidget,
        question_set: QuestionSet,
        sampled: Iterator[TrainingQuestion],
        addresses: DrillAddresses,
        close: Action,
    ) -> None:
        super().__init__("Projector", desk, parent)
        self._question_set, self._close, self._training = question_set, close, desk
        self._sampled, self._addresses = sampled, addresses
        self._questions = [next(self._sampled)]
        self._step = 0  # each question takes two steps: asked, then revealed
        desk.set_question_mode(self.question.mode)

    @property
    def question(self) -> TrainingQuestion:
        return self._questions[self._step // 2]

    def arrange(self, appearance: Appearance) -> None:
        if mode := self._training.declared:
            self._questions[self._step // 2] = self._question_set.bank.in_mode(self.question, mode)
            self._training.set_question_mode(self.question.mode)
        larger = 1 if appearance.narrow else _LARGER
        super().arrange(appearance._replace(scale=appearance.scale * larger))

    def compose(self, page: Page) -> None:
        theme, question, revealed = page.theme, self.question, self._step % 2
        floor = page.height - BUTTON_HEIGHT
        foot = BUTTON_HEIGHT + (_CAPTION_HEIGHT if self.narrow else 0)
        panel = Rect(0, 0, page.width, page.height - foot - 8)
        page.box(panel, theme.panel, radius=10)
        room = panel.inset(PAD, PAD)
        badge = room._replace(w=_CODE_WIDTH, h=104)
        tag = badge._replace(x=room.right - _MODE_WIDTH, w=_MODE_WIDTH)
        if self.narrow:
            badge, tag = room._replace(h=badge.h).columns(2, 12)
        draw_code(page, badge, question)
        draw_mode(page, tag, question)
        about = Rect(badge.right + 20, room.y - 4, tag.x - badge.right - 32, 0)
        if self.narrow:
            about = room._replace(y=badge.bottom + 8)
        address = self._addresses.for_question(question)
        end = max(badge.bottom, draw_call_details(page, about, question, address))
        room = room._replace(y=end + 12, h=room.bottom - end - 12)
        if revealed:
            end = draw_policy_answer(
                page, room, question, self._question_set.before.get(question.id)
            )
        else:
            page.box(room, edge=theme.line, dashed=True)
            page.line(room, "What do you send?", 56, BOLD, theme.ask, "center")
            end += 100
        page.needs(end + foot + PAD)
        onward = partial(self._move, 1)
        self.keys["→"] = self.keys["Enter"] = onward
        edge = self.buttons(
            page,
            page.width,
            floor,
            ("Esc", "Close", self._close),
            ("←", "Back", partial(self._move, -1)),
            ("Space", "Next question" if revealed else "Show the answer", onward),
        )
        words = f"Question {self._step // 2 + 1}  ·  {self._question_set.title}"
        place = Rect(4, floor, edge - 12, BUTTON_HEIGHT)
        if self.narrow:
            place = Rect(4, panel.bottom + 4, page.width - 8, _CAPTION_HEIGHT)
        page.line(place, words, 18, MEDIUM, theme.muted)

    def _move(self, steps: int) -> None:
        self._step = max(0, self._step + steps)
        self.sheet.ensureVisible(0, 0)
        if self._step // 2 == len(self._questions):
            self._questions.append(next(self._sampled))
        self._training.set_question_mode(self.question.mode)
        self.changed.emit()
