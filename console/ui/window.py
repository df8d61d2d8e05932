"""The main window, which lays out the screens and sends each key to the right one."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from console.core.modes import MODES, Mode, mode_name
from console.desk.declaration import Declaration
from console.desk.desk import Desk
from console.desk.diagnostics import log_fault
from console.desk.link_freshness import mark_link_running
from console.desk.open_request import read_open_request
from console.ui import bars
from console.ui.center.link_monitor import LinkMonitor
from console.ui.chime import Chime
from console.ui.clipboard import ClipboardFollower
from console.ui.compact.view import CompactView
from console.ui.header_footer import HeaderFooter
from console.ui.keys import SCREENS, WINDOW, Commands, bind_keys
from console.ui.kit.forms import palette
from console.ui.kit.page_view import DESIGN_HEIGHT, DESIGN_WIDTH, Appearance
from console.ui.kit.tabbing import tab
from console.ui.kit.theme import Theme, load_theme
from console.ui.lookup_screen import LookupScreen
from console.ui.overlays import Overlays
from console.ui.screen import Screen
from console.ui.wall import Wall

if TYPE_CHECKING:
    from console.desk.board_watch import BoardWatch
    from console.desk.dispatch import Dispatch
    from console.ui.compact.bars import CompactBars
    from console.ui.outage.screen import OutageScreen

_TICK_MS = 500
_LEAST_SIZE = QSize(380, 340)


class MainWindow(QWidget):
    """A desk's one window: the current screen, the header and footer, and any open panel."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        self.lookup = LookupScreen(desk, self)
        self.screens: dict[str, Screen] = {SCREENS[0]: self.lookup}
        self.current: Screen = self.lookup
        self.link_monitor = LinkMonitor(desk, self)
        self.chime = Chime(desk.settings_store, self)
        self.overlays = Overlays(desk, self.lookup, self.link_monitor, self)
        self.clipboard = ClipboardFollower(desk, self)
        self.compact = CompactView(self, self, self._key_commands())
        commands = self.compact.commands
        bind_keys(self, WINDOW, commands)
        self.header_footer = HeaderFooter(
            desk, self.link_monitor, lambda: self.current, commands, self
        )
        self.wall: Wall | None = None
        self._theme: Theme | None = None
        self._laid_out_for: object = None
        self._linked_mark: ExitStack | None = None

        self.lookup.follow(self.clipboard)
        self.clipboard.switched.connect(self.arrange)
        self.lookup.answered.connect(self._refresh_wall)
        self.lookup.call_wanted.connect(self._open_outage_call)
        self.lookup.box.edited.connect(self.overlays.close)
        self.overlays.recalled.connect(self._recall)
        self.overlays.closed.connect(self._restore_focus)
        self.overlays.declared.connect(self._declare_mode)
        self.overlays.configured.connect(self._configured)
        self.overlays.places_changed.connect(self.tick)
        self.overlays.town_wanted.connect(self._try_practice_town)
        self.link_monitor.changed.connect(self.tick)
        self.link_monitor.announced.connect(self.header_footer.announce)
        self.link_monitor.announced.connect(self.chime.ring)
        self.header_footer.dismissed.connect(self.arrange)
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self.tick)
        self._timer.start()
        self.setMinimumSize(_LEAST_SIZE)
        self.resize(DESIGN_WIDTH, DESIGN_HEIGHT)
        self._update_title()
        self._restore_focus()

    @property
    def appearance(self) -> Appearance:
        theme = load_theme(self.desk.settings.theme)
        if self.compact.is_on:
            return self.compact.appearance(theme)
        return Appearance.for_window(theme, self.width(), self.height())

    @cached_property
    def dispatch(self) -> "Dispatch":
        """The calls and units, loaded on first use so that start-up does not wait for them."""
        from console.desk.dispatch import Dispatch

        return Dispatch(self.desk)

    @cached_property
    def _board_watch(self) -> "BoardWatch":
        from console.desk.board_watch import BoardWatch

        return BoardWatch(self.dispatch)

    @cached_property
    def outage(self) -> "OutageScreen":
        from console.ui.outage.screen import OutageScreen

        return OutageScreen(self.desk, self, self.dispatch)

    def show_screen(self, name: str) -> Screen:
        """Bring the named screen into view, unless the desk has no policy yet."""
        if self.desk.policy.book is None:
            return self.current
        if self.compact.is_on and name == SCREENS[0]:
            self.compact.show_live()
            return self.current
        self.compact.leave()
        if name not in self.screens:
            self.screens[name] = self._make_screen(name)
            self.screens[name].changed.connect(self._screen_changed)
        self.bring_forward(self.screens[name])
        return self.current

    def bring_forward(self, screen: Screen) -> None:
        """Close any panel, and give the window and the keyboard to this screen."""
        self.overlays.close()
        if self.current is not screen:
            self.current.hide()
            self.current = screen
            self.arrange()
        elif self._laid_out_for != self._layout_state():
            self.arrange()
        self.current.setFocus()

    def take_request(self, line: bytes) -> None:
        """Act on `open` from another process, such as a CAD hotkey, or raise a refusal."""
        request = read_open_request(line)
        call_facts = request.apply(self.desk.policy, self.desk.bundle_store)
        if request.code or request.policy or request.screen:
            self.show_screen(request.screen or SCREENS[0])
        if request.code:
            self.lookup.start_call(request.code, call_facts)
            self.lookup.select_if_finished()
        else:
            self.lookup.entry.facts.update(call_facts)
        if request.follow_clipboard:
            self.clipboard.turn_on()
        if request.compact:
            self.compact.enter_when_set_up()
        self.arrange()
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.raise_()
        self.activateWindow()

    def report_crash(self, error: BaseException) -> None:
        """Show an unhandled error and clear the call, so that no stale answer stays on screen."""
        log_fault(self.desk.home, error)
        self.header_footer.crash = (
            f"The console hit a fault ({type(error).__name__}), so the last action may not have "
            f"happened. The call was cleared: type it again. See {self.desk.home.log}."
        )
        self.lookup.entry.drop()
        self.arrange()

    def tick(self) -> None:
        """Apply other processes' changes and redraw what they affect. Runs twice a second."""
        self.desk.poll(
            between_calls=not self.lookup.entry.text or self.lookup.box.hasSelectedText()
        )
        self._refresh_link_and_board()
        self.current.tick()
        self.compact.tick()
        if self._laid_out_for == self._layout_state():
            self._bars.draw(self.appearance)
        else:
            self.arrange()
        self.overlays.tick()
        self._refresh_wall()

    def arrange(self) -> None:
        """Lay out and redraw the whole window, and update its title."""
        self._lay_out()
        self._update_title()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._timer.stop()
        self.compact.save_place()
        self.overlays.cancel_work()
        if self.wall:
            self.wall.close()
        # Hide first, since sending the last events to the center may take a moment.
        self.hide()
        self._mark_linked(False)
        self.link_monitor.close()

    def focusNextPrevChild(self, forward: bool) -> bool:
        return tab(self, forward=forward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Send typed text to the current screen's box, wherever the focus is."""
        typing = event.text().isprintable() and event.text().strip()
        if (typing or event.key() == Qt.Key.Key_Backspace) and not self.overlays.takes_typing:
            self.overlays.close()
            self.current.take_key(event)

    @property
    def _bars(self) -> "HeaderFooter | CompactBars":
        return self.compact.bars if self.compact.is_on else self.header_footer

    def _key_commands(self) -> Commands:
        return {
            "choose": self._choose,
            "fact": lambda digit: self.current.cycle_fact(digit),
            "copy": lambda: self.current.copy(),
            "call": lambda: self.current.new_call(),
            "screen": lambda nth: self._uncover_and(self.show_screen, SCREENS[nth - 1]),
            "live": partial(self._uncover_and, self.show_screen, SCREENS[0]),
            "escape": self._escape,
            "mode": lambda nth: self._uncover_and(self._ask_mode, MODES[nth - 1]),
            "help": partial(self._uncover_and, self.overlays.toggle, "help"),
            "recent": partial(self._uncover_and, self.overlays.toggle, "recent"),
            "why": lambda: self.current.explain(),
            "rules": partial(self._uncover_and, self.overlays.cycle_rules),
            "desks": partial(self._uncover_and, self.overlays.toggle_desks),
            "settings": partial(self._uncover_and, self._open_settings),
            "places": partial(self._uncover_and, self._toggle_places),
            "wall": self._toggle_wall,
            "theme": self._toggle_theme,
            "mute": self._toggle_mute,
        }

    def _make_screen(self, name: str) -> Screen:
        """Import and build a screen on first use, so that start-up pays only for the look-up."""
        if name == "Outage":
            return self.outage
        if name == "Training":
            from console.ui.training.screen import TrainingScreen

            leave = partial(self.show_screen, SCREENS[0])
            return TrainingScreen(self.desk, self, self.overlays, leave)
        from console.ui.policies.screen import PoliciesScreen

        return PoliciesScreen(self.desk, self)

    def _lay_out(self) -> None:
        appearance = self.appearance
        self._laid_out_for = self._layout_state()
        if appearance.theme is not self._theme:
            self._theme = appearance.theme
            QApplication.setPalette(palette(appearance.theme))
        body = self._bars.lay_out(appearance)
        appearance.place(self.current, body)
        self.current.setVisible(self.desk.policy.book is not None)
        self.current.arrange(appearance)
        if self.wall and self.current is not self.lookup:
            self.lookup.refresh()
        is_compact = self.compact.is_on
        coverable = self.compact.bars.coverable if is_compact else self.current.coverable(body)
        self.overlays.arrange(appearance, body, coverable)

    def _refresh_link_and_board(self) -> None:
        self.link_monitor.refresh()
        status = self.link_monitor.status
        self._mark_linked(self.isVisible() and status is not None and status.state != "alone")
        has_journal = self.desk.journal.path.exists()
        if has_journal:
            self.dispatch.refresh()
            self.header_footer.free_units = self.dispatch.free_count
            self.header_footer.clashes = self.dispatch.clashes
            if self._board_watch.look():
                self.chime.ring()
            self.header_footer.counts = self._board_watch.counts
        live = self.dispatch if has_journal and self.current.desk is self.desk else None
        self.header_footer.suggested.follow(self.current.exercise_board or live)

    def _mark_linked(self, linked: bool) -> None:
        """Let `lookup` in a terminal know whether this window keeps the mode up to date."""
        if linked and self._linked_mark is None:
            self._linked_mark = ExitStack()
            self._linked_mark.enter_context(mark_link_running(self.desk.home))
        elif self._linked_mark and not linked:
            self._linked_mark.close()
            self._linked_mark = None

    def _screen_changed(self) -> None:
        self._refresh_link_and_board()
        # The Outage screen redraws itself after a command, which seldom changes a banner.
        if self.current.name == "Outage" and self._laid_out_for == self._layout_state():
            self.header_footer.draw(self.appearance)
        else:
            self.arrange()

    def _layout_state(self) -> object:
        """Return a value that changes whenever the window needs a new layout."""
        desk, banners = self.desk, self.header_footer.layout_state
        view = (self.compact.is_on, self.clipboard.is_on)
        return (desk.mode.current, id(desk.policy.book), desk.name, banners, view)

    def _update_title(self) -> None:
        mode = mode_name(self.desk.mode.current.mode)
        self.setWindowTitle(f"Dispatch Console - {mode} - {bars.desk_title(self.desk.name)}")

    def _ask_mode(self, mode: Mode) -> None:
        self.overlays.ask_mode(mode, self.current.desk)

    def _open_settings(self) -> None:
        self.overlays.open_settings(from_training=self.current.desk is not self.desk)

    def _toggle_places(self) -> None:
        # The panel changes the live desk, so nothing in training leads to it.
        if self.desk.policy.book and self.current.desk is self.desk:
            self.overlays.toggle_places()

    def _try_practice_town(self) -> None:
        from console.ui.training.screen import TrainingScreen

        if isinstance(screen := self.show_screen("Training"), TrainingScreen):
            screen.try_town()

    def _open_outage_call(self) -> None:
        if self.desk.policy.book:
            self._uncover_and(self.show_screen, "Outage")
            self.outage.call_from(self.lookup.lookup)
            self.lookup.entry.start()

    def _recall(self, code: str) -> None:
        self.show_screen(SCREENS[0])
        self.lookup.start_call(code)

    def _declare_mode(self, desk: Desk, declaration: Declaration) -> None:
        desk.mode.apply(declaration)
        self.overlays.close()
        self._lay_out()
        # Paint the new mode first, so that a slow disk cannot delay it. The title waits.
        QApplication.sendPostedEvents(self, QEvent.Type.UpdateRequest)
        desk.mode.save(desk.name)
        self._update_title()
        self.tick()

    def _configured(self) -> None:
        self.arrange()
        self.overlays.close()

    def _restore_focus(self) -> None:
        if self.desk.policy.book is None:
            self.compact.leave()
            self.overlays.open_settings()
        else:
            self.current.setFocus()

    def _choose(self, digit: int) -> None:
        if self.overlays.name == "recent":
            self.overlays.recall(digit)
        elif self.overlays.name is None:
            self.current.choose(digit)

    def _escape(self) -> None:
        # This shortcut is application-wide, so an open file dialog never gets Esc itself.
        if isinstance(dialog := QApplication.activeWindow(), QDialog):
            dialog.reject()
        elif self.wall and self.wall.covers_desk:
            self.wall.close()
        elif self.overlays.name is None:
            self.current.escape()
        elif self.desk.policy.book or self.overlays.name != "settings":
            self.overlays.close()

    def _uncover_and(self, show: Callable[..., object], *args: object) -> None:
        """Close the wall display if it covers this window, and then call `show`."""
        if self.wall and self.wall.covers_desk:
            self.wall.close()
        show(*args)

    def _toggle_theme(self) -> None:
        self.desk.configure(theme="light" if self.desk.settings.theme == "dark" else "dark")
        self.arrange()

    def _toggle_mute(self) -> None:
        self.chime.toggle_mute()
        self.arrange()

    def _toggle_wall(self) -> None:
        if self.wall:
            self.wall.close()
            return
        alerts = self.header_footer.all_alerts
        self.wall = Wall(self.desk, lambda: self.lookup.lookup, self._board_in_use, alerts, self)
        self.wall.closed.connect(self._wall_closed)
        self.wall.key_pressed.connect(self.keyPressEvent)
        self.wall.showFullScreen()

    def _board_in_use(self) -> "Dispatch | None":
        counts = self.header_footer.counts
        return self.dispatch if counts and counts.open else None

    def _wall_closed(self) -> None:
        if self.wall:
            self.wall.deleteLater()
        self.wall = None
        self.activateWindow()

    def _refresh_wall(self) -> None:
        if self.wall:
            self.wall.refresh()
