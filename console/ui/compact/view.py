"""Turns the main window into the compact view, and back into the full window as it was."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple, Protocol

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QWidget

from console.desk.desk import Desk
from console.ui.clipboard import ClipboardFollower
from console.ui.compact.bars import CompactBars
from console.ui.compact.placement import USUAL_SIZE, Placement, monitors, on_a_monitor
from console.ui.header_footer import HeaderFooter
from console.ui.keys import SCREENS, Commands
from console.ui.kit.page_view import Appearance
from console.ui.kit.theme import Theme
from console.ui.lookup_screen import LookupScreen
from console.ui.overlays import Overlays
from console.ui.screen import Screen
from console.ui.wall import Wall

_HEIGHT_AT_FULL_SCALE = (
    500  # a taller window takes larger type, and still has room for every banner
)
_LARGEST_SCALE = 2
# The commands that open something for which the compact view has no room.
_NEED_THE_FULL_WINDOW = ("call", "help", "recent", "rules", "desks", "settings", "places")


class WindowParts(Protocol):
    """What the compact view uses of the main window's contents."""

    desk: Desk
    lookup: LookupScreen
    current: Screen
    overlays: Overlays
    clipboard: ClipboardFollower
    header_footer: HeaderFooter
    wall: Wall | None

    @property
    def appearance(self) -> Appearance: ...

    def bring_forward(self, screen: Screen) -> None: ...

    def arrange(self) -> None: ...


class _FullWindow(NamedTuple):
    screen: Screen
    place: QRect
    state: Qt.WindowState


class CompactView:
    """Shows the look-up alone, always on top. From training, it shows the training desk's."""

    def __init__(self, window: QWidget, parts: WindowParts, commands: Commands) -> None:
        self._window, self._parts = window, parts
        self._full: _FullWindow | None = None
        self._lookup = self._parts.lookup
        self._placement = Placement(self._parts.desk.home, window)
        self.commands: Commands = {
            **commands,
            **{
                name: partial(self._in_full_window, commands[name])
                for name in _NEED_THE_FULL_WINDOW
            },
            "screen": partial(self._choose_screen, commands["screen"]),
            "compact": self.toggle,
        }

    @property
    def is_on(self) -> bool:
        return self._full is not None

    @cached_property
    def bars(self) -> CompactBars:
        parts = self._parts
        bars = CompactBars(
            parts.desk, parts.header_footer, self.commands, lambda: self._lookup, self._window
        )
        parts.lookup.answered.connect(self._draw_footer)
        parts.clipboard.copied.connect(self._warn_in_training)
        parts.clipboard.nearly_copied.connect(self._warn_in_training)
        return bars

    def appearance(self, theme: Theme) -> Appearance:
        """Return a scale that grows with the window, and never goes below full size."""
        window = self._window
        scale = min(window.width() / USUAL_SIZE.width(), window.height() / _HEIGHT_AT_FULL_SCALE)
        return Appearance(theme, min(max(scale, 1), _LARGEST_SCALE), narrow=True)

    def toggle(self) -> None:
        if self.is_on:
            self.leave()
        else:
            self.enter()

    def enter_when_set_up(self) -> None:
        """Become compact now, or after the first-run set-up, which needs the full window."""
        if self._parts.desk.policy.book:
            self.enter()
        else:
            once = Qt.ConnectionType.SingleShotConnection
            self._parts.overlays.configured.connect(self.enter, once)

    def enter(self) -> None:
        window = self._window
        if self.is_on or self._parts.desk.policy.book is None:
            return
        if self._parts.wall and self._parts.wall.covers_desk:
            self._parts.wall.close()
        state = window.windowState() & ~Qt.WindowState.WindowMinimized
        place = window.normalGeometry() if window.normalGeometry().isValid() else window.geometry()
        self._full = _FullWindow(self._parts.current, place, state)
        self._parts.header_footer.hide()
        self._show(self._lookup_for(self._parts.current))
        window.setWindowState(Qt.WindowState.WindowNoState)
        self._placement.restore()
        self._keep_on_top(True)

    def leave(self) -> None:
        window, full = self._window, self._full
        if full is None:
            return
        self._placement.save()
        self._full = None
        self.bars.hide()
        self._drop_lookup()
        self._keep_on_top(False)
        window.setWindowState(Qt.WindowState.WindowNoState)
        is_lost = not any(area.intersects(full.place) for area in monitors())
        window.setGeometry(on_a_monitor(full.place, monitors()) if is_lost else full.place)
        window.setWindowState(full.state)
        self._parts.bring_forward(full.screen)

    def show_live(self) -> None:
        """Show the live look-up. Once training is left, the full window no longer returns to it."""
        if self._full and self._is_training:
            self._full = self._full._replace(screen=self._parts.lookup)
            self._drop_lookup()
        self._show(self._parts.lookup)

    def tick(self) -> None:
        if self.is_on:
            self._placement.tick(self.bars.least_height)

    def save_place(self) -> None:
        if self.is_on:
            self._placement.save()

    @property
    def _is_training(self) -> bool:
        return self._lookup is not self._parts.lookup

    def _lookup_for(self, screen: Screen) -> LookupScreen:
        """Return the live look-up, or one on a training desk with its exercise's call."""
        if screen.desk is self._parts.desk:
            return self._parts.lookup
        calls = (own.entry for own in screen.findChildren(LookupScreen) if own.desk is screen.desk)
        lookup = LookupScreen(screen.desk, self._window, next(calls, None))
        lookup.box.setPlaceholderText("Training: code or complaint")
        lookup.box.edited.connect(self._parts.overlays.close)
        lookup.answered.connect(self._draw_footer)
        return lookup

    def _show(self, lookup: LookupScreen) -> None:
        self._lookup, lookup.compact = lookup, True
        self._parts.bring_forward(lookup)

    def _drop_lookup(self) -> None:
        self._lookup.compact, self.bars.copied_in_training = False, False
        if self._is_training:
            self._lookup.deleteLater()
        self._lookup = self._parts.lookup

    def _draw_footer(self) -> None:
        if self.is_on:
            self.bars.draw_footer(self._parts.appearance)

    def _warn_in_training(self) -> None:
        """Say that a copied code is not the one on screen, since training never follows the CAD."""
        if self._is_training:
            self.bars.copied_in_training = True
            self._parts.arrange()

    def _choose_screen(self, show: Callable[[int], object], nth: int) -> None:
        if SCREENS[nth - 1] != self._lookup.name:
            self._in_full_window(show, nth)
        elif not self._is_training:
            show(nth)

    def _in_full_window(self, command: Callable[..., object], *args: object) -> None:
        """Run a command in the full window. From training, no habit may reach the live desk."""
        was_compact, was_training = self.is_on, self._is_training
        if self._full and not was_training:
            # The key was pressed on the look-up, so it acts on that and not on the last screen.
            self._full = self._full._replace(screen=self._lookup)
        self.leave()
        if not (was_compact and was_training):
            command(*args)

    def _keep_on_top(self, on_top: bool) -> None:
        window, hint = self._window, Qt.WindowType.WindowStaysOnTopHint
        flags = window.windowFlags() | hint if on_top else window.windowFlags() & ~hint
        # QWidget.setWindowFlags would hide the window and may recreate it, which loses the focus.
        window.overrideWindowFlags(flags)
        if handle := window.windowHandle():
            handle.setFlags(flags)
