"""Shows training's views one at a time, and runs the slow work between them."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from console.training.desk import TrainingDesk
from console.ui.kit.background_task import BackgroundTask, Result
from console.ui.kit.page import Action
from console.ui.screen import Screen
from console.ui.training.menu import TrainingMenu
from console.ui.training.painted_view import PaintedView
from console.ui.training.prompt import Fields, Prompt

_WAIT_SECONDS = 0.1  # work that ends this soon shows no "Getting it ready"


class ViewStack:
    """Holds the current training view, and the background task that prepares the next one."""

    def __init__(
        self, desk: TrainingDesk, parent: QWidget, present: Callable[[Screen], object]
    ) -> None:
        self.desk, self.parent, self._present = desk, parent, present
        self.task = BackgroundTask(parent, partial(self.say, fault=True))
        self._view: Screen | None = None

    @property
    def at_menu(self) -> bool:
        return isinstance(self._view, TrainingMenu)

    def show(self, view: Screen, notice: str = "") -> None:
        self.task.drop()
        self._view = view
        if isinstance(view, PaintedView):
            view.notice = notice
        self._present(view)

    def say(self, words: str, *, fault: bool = False) -> None:
        """Show a notice or an error on the current view, if it has a place for one."""
        if isinstance(self._view, PaintedView | Prompt):
            self._view.say(words, fault=fault)

    def prepare(self, work: Callable[[], Result], done: Callable[[Result], object]) -> None:
        """Run `work` in the background, so that a live call never waits, and then call `done`."""
        if not self.task.busy:
            self.task.run(work, done)
            self.task.wait(_WAIT_SECONDS)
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
        """Show a prompt for the given fields."""
        self.show(Prompt(self.desk, self.parent, title, hint, fields, confirm, cancel, choices))
