"""One question at a time in the largest type, for a class. A key reveals the answer."""

from functools import partial

from PySide6.QtWidgets import QWidget

from console.training.bank import Case
from console.training.dealing import deal
from console.training.sets import QuestionSet
from console.training.station import TrainingStation
from console.ui.kit.page import Page, Rect
from console.ui.kit.sheet import Look
from console.ui.kit.type import BOLD, MEDIUM
from console.ui.training.question import draw_case, draw_key_answer
from console.ui.training.view import BUTTON_HEIGHT, PAD, Action, View

_SIDE = 470
_LARGE = 1.3


class Projector(View):
    def __init__(
        self,
        station: TrainingStation,
        parent: QWidget,
        questions: QuestionSet,
        seed: object,
        close: Action,
    ) -> None:
        super().__init__("Projector", station, parent)
        self._questions, self._close, self._put_in = questions, close, station.put_in
        self._dealt = deal(questions.cases, seed)
        self._cases = [next(self._dealt)]
        self._step = 0  # two to a question: asked, then revealed

    @property
    def case(self) -> Case:
        return self._cases[self._step // 2]

    def arrange(self, look: Look) -> None:
        if self.station.mode.current.mode != self.case.mode:
            self._put_in(self.case.mode)
        super().arrange(look)

    def compose(self, page: Page) -> None:
        theme, case, revealed = page.theme, self.case, self._step % 2
        floor = page.height - BUTTON_HEIGHT
        page.box(Rect(0, 0, page.width, floor - 8), theme.panel, radius=10)
        end = draw_case(page, Rect(PAD, PAD, _SIDE, 0), case, _LARGE)
        left = _SIDE + PAD + 28
        room = Rect(left, PAD, page.width - left - PAD, floor - 8 - 2 * PAD)
        if revealed:
            before = self._questions.before.get(case.id)
            end = max(end, draw_key_answer(page, room, case, before, _LARGE))
        else:
            page.box(room, edge=theme.line, dashed=True)
            page.line(room, "What do you send?", 56, BOLD, theme.ask, "center")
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
        self.changed.emit()
