"""Where training's views are put, one at a time."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from console.training.desk import TrainingDesk
from console.ui.kit.background_task import BackgroundTask, Result
from console.ui.kit.page import Action
from console.ui.screen import Screen
from console.ui.training.menu import Menu
from console.ui.training.prompt import Fields, Prompt
from console.ui.training.view import View

_MOMENT = 0.1  # seconds for which the window may wait


class ViewStack:
    def __init__(
        self, desk: TrainingDesk, parent: QWidget, present: Callable[[Screen], object]
    ) -> None:
        self.desk, self.parent, self._present = desk, parent, present
        self.task = BackgroundTask(parent, partial(self.say, fault=True))
        self._view: Screen | None = None

    @property
    def at_menu(self) -> bool:
        return isinstance(self._view, Menu)

    def show(self, view: Screen, notice: str = "") -> None:
        self.task.drop()
        self._view = view
        if isinstance(view, View):
            view.notice = notice
        self._present(view)

    def say(self, words: str, *, fault: bool = False) -> None:
        if isinstance(self._view, View | Prompt):
            self._view.say(words, fault=fault)

    def prepare(self, work: Callable[[], Result], done: Callable[[Result], object]) -> None:
        """Beside the window, so that a live call never waits. The view stays until it is done."""
        if not self.task.busy:
            self.task.run(work, done)
            self.task.wait(_MOMENT)
        if self.task.busy:
            self.say("Getting it ready…")

    def ask(
        self,
        title: str,
        hint: str,
        fields: Fields,
        confirm: Callable[..., object],
        choices: Sequence[tuple[str, str]] = (),
        *,
        cancel: Action,
    ) -> None:
        self.show(Prompt(self.desk, self.parent, title, hint, fields, confirm, cancel, choices))
