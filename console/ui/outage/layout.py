"""Scales the Outage screen, and places its current view and its lists of suggestions."""

from typing import TYPE_CHECKING, Literal, Protocol

from console.desk.desk import Desk
from console.ui.kit.page import Rect
from console.ui.kit.page_view import Appearance
from console.ui.outage.call_form import CallForm
from console.ui.outage.catch_up import CatchUp
from console.ui.outage.command_bar import CommandBar
from console.ui.outage.command_list import CommandList
from console.ui.outage.monitor import Monitor
from console.ui.outage.roster_overlay import RosterOverlay
from console.ui.outage.suggestion_list import SuggestionList
from console.ui.screen import Screen

if TYPE_CHECKING:
    from console.ui.outage.handover_view import HandoverView

View = Literal["call", "form", "commands", "catch_up", "handover"]
# The board's type grows less than the window's, so that 1920×1080 holds 15 calls and 20 units.
_BOARD_SCALE = 0.815
_SMALLEST_WINDOW = (640, 600)  # only below this does the board's type shrink
_LEAST_IN_EXERCISE = 0.92  # its strip takes room. The smallest type is then 11 pixels.
_COMMANDS_WIDTH = 900


class Parts(Protocol):
    """The parts of the Outage screen that are placed here."""

    desk: Desk
    bar: CommandBar
    monitor: Monitor
    form: CallForm
    catch_up: CatchUp
    roster: RosterOverlay
    bar_places: SuggestionList
    form_places: SuggestionList

    @property
    def commands(self) -> CommandList: ...

    @property
    def handover(self) -> "HandoverView": ...


def board_appearance(screen: Screen, appearance: Appearance) -> Appearance:
    """Return the window's appearance, at the board's own scale."""
    window, (width, height) = screen.window(), _SMALLEST_WINDOW
    least = min(1, window.width() / width, window.height() / height)
    if appearance.narrow and screen.desk.caveat:
        least = min(least, max(appearance.scale, _LEAST_IN_EXERCISE))
    return appearance._replace(scale=max(appearance.scale * _BOARD_SCALE, least))


def draw_view(screen: Parts, view: View, board: Appearance, window: Appearance, body: Rect) -> None:
    """Draw the view in `body`, which is in the units of `board`."""
    monitor, is_monitor = screen.monitor, view in ("call", "form")
    screen.roster.follow(allowed=view == "call")
    monitor.setVisible(is_monitor)
    if is_monitor:
        board.place(monitor, body)
        covered = view == "form" or screen.roster.shown
        place = monitor.arrange(board, covered=covered).lowered(body.y)
        monitor.draw(board, screen.bar.filter)
        screen.roster.arrange(board, place)
        board.place(screen.form, place)
        screen.form.draw(board)
    elif view == "commands":
        board.place(screen.commands, body.inset(max(0, body.w - _COMMANDS_WIDTH) / 2))
        screen.commands.restyle(board)
    elif view == "handover":
        board.place(screen.handover, body)
        screen.handover.arrange(window)
    else:
        board.place(screen.catch_up, body)
        screen.catch_up.arrange(window)


def draw_suggestions(screen: Parts, board: Appearance, body: Rect) -> None:
    """Place the command bar's list of places, and the call form's."""
    lists = (screen.bar_places, screen.form_places)
    if screen.desk.places.current or any(each.offers for each in lists):
        rooms = screen.monitor.rooms_for_suggestions(board, body)
        for each, room in zip(lists, rooms, strict=True):
            each.arrange(board, room)
        # A command that is done empties the box without an edit.
        screen.bar_places.follow()
