"""Where training's views are put, one at a time."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from console.training.station import TrainingStation
from console.ui.screen import Screen
from console.ui.training.menu import Menu
from console.ui.training.prompt import Fields, Prompt
from console.ui.training.view import Action, View


class Stage:
    def __init__(
        self, station: TrainingStation, parent: QWidget, present: Callable[[Screen], object]
    ) -> None:
        self.station, self.parent, self._present = station, parent, present
        self.at_menu = False

    def show(self, view: Screen, notice: str = "") -> None:
        self.at_menu = isinstance(view, Menu)
        if isinstance(view, View):
            view.notice = notice
        self._present(view)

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
        self.show(Prompt(self.station, self.parent, title, hint, fields, confirm, cancel, choices))
