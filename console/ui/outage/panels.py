"""The three panels of a running outage, and which call and unit are chosen on them."""

from functools import partial

from PySide6.QtWidgets import QWidget

from console.desk.dispatch import Dispatch
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance, Compose, PageView
from console.ui.kit.pager import Pager
from console.ui.outage.actions import OutageActions
from console.ui.outage.call_page import compose_call, compose_first_steps
from console.ui.outage.queue_page import compose_queue
from console.ui.outage.units_page import compose_units

_ROOMY_CALLS = 5
_ROOMY_UNITS = 12
_UNIT_SECONDS = 10  # the board counts in minutes


class Panels(QWidget):
    def __init__(self, dispatch: Dispatch, actions: OutageActions, parent: QWidget) -> None:
        super().__init__(parent)
        self.queue = PageView("Queue", self)
        self.call = PageView("Call", self)
        self.units = PageView("Unit board", self)
        self.selected = self.selected_unit = ""
        self.queue_pages, self.unit_pages = Pager(self.refresh), Pager(self.refresh)
        self._history_pages = Pager(self.refresh)
        self._dispatch, self._actions = dispatch, actions
        self._appearance: Appearance | None = None
        self._drafting = False
        self._call_in_view = True

    def show_call(self, shown: bool) -> None:
        """Show the chosen call, or hide it while the call form takes its place."""
        self._call_in_view = shown
        self.call.setVisible(shown)

    def arrange(self, appearance: Appearance, columns: list[Rect], *, drafting: bool) -> None:
        self._appearance, self._drafting = appearance, drafting
        for panel, column in zip((self.queue, self.call, self.units), columns, strict=True):
            appearance.place(panel, column._replace(y=0))
        self.refresh()

    def refresh(self) -> None:
        if (appearance := self._appearance) is None:
            return
        dispatch, actions, calls = self._dispatch, self._actions, self._dispatch.queue.calls
        now = dispatch.context().now
        self.selected = self.selected or (calls[0].number if calls else "")
        call = dispatch.stored(self.selected)
        actions.keys.clear()
        middle: Compose = compose_first_steps
        if call:
            pager = self._history_pages
            middle = partial(
                compose_call, dispatch=dispatch, call=call, now=now, pager=pager, actions=actions
            )
        draw = partial(
            PageView.draw, appearance=appearance, background=appearance.theme.panel, corner=10
        )
        draw(self.call, compose=middle)
        draw(
            self.queue,
            appearance=_denser(appearance, len(calls) > _ROOMY_CALLS, 0.8),
            compose=lambda page: compose_queue(
                page, dispatch, now, self.selected, self._drafting, self.queue_pages, actions
            ),
        )
        # Behind the form, the chosen call is out of sight, so nothing is sent to it.
        target = call if self._call_in_view else None
        draw(
            self.units,
            shows=(
                dispatch.board.mark,
                now.at.timestamp() // _UNIT_SECONDS,
                (self.selected_unit, target and target.number, self.unit_pages.number),
            ),
            appearance=_denser(appearance, len(dispatch.board.units) > _ROOMY_UNITS, 0.67),
            compose=lambda page: compose_units(
                page, dispatch.board, now, self.selected_unit, target, self.unit_pages, actions
            ),
        )

    def pick_call(self, number: str) -> None:
        self.selected, self._history_pages.number = number, 0
        numbers = [call.number for call in self._dispatch.queue.calls]
        self.queue_pages.follow = numbers.index(number) if number in numbers else None

    def turn_to(self, number: str) -> None:
        """Show a command's call, and turn the queue back to its most urgent page."""
        self.selected, self._history_pages.number, self.queue_pages.number = number, 0, 0

    def neighbor(self, by: int) -> str:
        numbers = [call.number for call in self._dispatch.queue.calls]
        if self.selected not in numbers:
            return numbers[0] if numbers else self.selected
        return numbers[max(0, min(numbers.index(self.selected) + by, len(numbers) - 1))]


def _denser(appearance: Appearance, crowded: bool, share: float) -> Appearance:
    """Scale a long list down to show more rows, but never below its designed type size."""
    return (
        appearance._replace(scale=max(min(appearance.scale, 1), appearance.scale * share))
        if crowded
        else appearance
    )
