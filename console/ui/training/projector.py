"""One question at a time in the largest type, for a class. A key reveals the answer."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtWidgets import QWidget

from console.training.desk import TrainingDesk
from console.training.question_bank import TrainingQuestion
from console.training.question_sets import QuestionSet
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.page_view import Appearance
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.training.question import draw_about, draw_code, draw_key_answer, draw_mode
from console.ui.training.view import BUTTON_HEIGHT, PAD, View

_CODE_WIDTH = 310
_MODE_WIDTH = 310
_LARGER = 1.15


class Projector(View):
    def __init__(
        self,
        desk: TrainingDesk,
        parent: QWidget,
        questions: QuestionSet,
        dealt: Iterator[TrainingQuestion],
        close: Action,
    ) -> None:
        super().__init__("Projector", desk, parent)
        self._questions, self._close, self._training = questions, close, desk
        self._dealt = dealt
        self._cases = [next(self._dealt)]
        self._step = 0  # two to a question: asked, then revealed
        desk.put_in(self.case.mode)

    @property
    def case(self) -> TrainingQuestion:
        return self._cases[self._step // 2]

    def arrange(self, look: Appearance) -> None:
        if mode := self._training.declared:
            self._cases[self._step // 2] = self._questions.bank.again(self.case, mode)
            self._training.put_in(self.case.mode)
        super().arrange(look._replace(scale=look.scale * _LARGER))

    def compose(self, page: Page) -> None:
        theme, case, revealed = page.theme, self.case, self._step % 2
        floor = page.height - BUTTON_HEIGHT
        panel = Rect(0, 0, page.width, floor - 8)
        page.box(panel, theme.panel, radius=10)
        room = panel.inset(PAD, PAD)
        badge = room._replace(w=_CODE_WIDTH, h=104)
        tag = badge._replace(x=room.right - _MODE_WIDTH, w=_MODE_WIDTH)
        draw_code(page, badge, case)
        draw_mode(page, tag, case)
        about = Rect(badge.right + 20, room.y - 4, tag.x - badge.right - 32, 0)
        end = max(badge.bottom, draw_about(page, about, case))
        room = room._replace(y=end + 12, h=room.bottom - end - 12)
        if revealed:
            end = draw_key_answer(page, room, case, self._questions.before.get(case.id))
        else:
            page.box(room, edge=theme.line, dashed=True)
            page.line(room, "What do you send?", 56, BOLD, theme.ask, "center")
            end += 100
        page.needs(end + BUTTON_HEIGHT + PAD)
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
        words = f"Question {self._step // 2 + 1}  ·  {self._questions.title}"
        page.line(Rect(4, floor, edge - 12, BUTTON_HEIGHT), words, 18, MEDIUM, theme.muted)

    def _move(self, steps: int) -> None:
        self._step = max(0, self._step + steps)
        if self._step // 2 == len(self._cases):
            self._cases.append(next(self._dealt))
        self._training.put_in(self.case.mode)
        self.changed.emit()
