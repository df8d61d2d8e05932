"""The header, banners and footer that surround whichever screen is in view."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QApplication, QWidget

from console.core.modes import MODES, Mode
from console.core.text import one_line
from console.desk.desk import Desk
from console.ui import bars
from console.ui.center.alerts import (
    ALERT_HEIGHT,
    Alert,
    alert_strip,
    alone_alerts,
    clash_alerts,
    draw_alert,
)
from console.ui.center.link_monitor import LinkMonitor
from console.ui.footer import Footer
from console.ui.keys import SCREENS, Commands, key_for, screen_key
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.page_view import Appearance, Compose, PageView
from console.ui.kit.parts import clipped
from console.ui.kit.strips import Strip, StripButton, compose_strips, strips_height
from console.ui.kit.styled_text import Phrase
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD
from console.ui.lookup_screen import GUTTER
from console.ui.screen import Screen
from console.ui.suggestion_banner import SuggestionBanner

if TYPE_CHECKING:
    from console.desk.board_watch import BoardCounts
    from console.desk.clashes import Clash

_SLOW_REDRAW_SECONDS = 5
_MOST_FAULT_HEIGHT, _MOST_NARROW_FAULT_HEIGHT = 110, 220


class HeaderFooter(QObject):
    """Lays out and draws the header, the alert and fault banners, and the footer."""

    dismissed = Signal()  # a banner was dismissed, so the window must be laid out again

    def __init__(
        self,
        desk: Desk,
        link_monitor: LinkMonitor,
        current_screen: Callable[[], Screen],
        commands: Commands,
        parent: QWidget,
    ) -> None:
        """`commands` are the window's key commands, which the buttons here also run."""
        super().__init__(parent)
        self._desk, self._link_monitor, self._parent = desk, link_monitor, parent
        self._current_screen, self._commands = current_screen, commands
        self.top = PageView("Mode switch", parent)
        self.banner = PageView("Mode in force", parent)
        self.alerts = PageView("Alerts from the center", parent)
        self.suggested = SuggestionBanner(self._ask_mode, parent)
        self.suggested.dismissed.connect(self.dismissed)
        self.faults = PageView("Faults", parent)
        self.footer = Footer(desk, link_monitor, commands, parent)
        self.crash = ""
        self.free_units = ""
        self.counts: BoardCounts | None = None
        self.clashes: list[Clash] = []
        self._drawn: tuple[object, object] = (None, None)

    @property
    def layout_state(self) -> object:
        """A value that changes whenever the banners need a new layout."""
        monitor, desk = self._link_monitor, self._desk
        # A banner that wraps grows with another desk's news, and with an overdue review.
        mode = (monitor.announcement, bars.overdue_review(desk.mode.current, desk.now()))
        alone = monitor.status is None
        return (self.fault_lines(), self.alerts_in_view(), self.suggested.suggestion, alone, mode)

    @property
    def is_dismissable(self) -> bool:
        """Whether any of the fault lines is news that can be dismissed."""
        return bool(self.crash or self._desk.problems.notices or self._link_monitor.warnings)

    def news_strips(self, theme: Theme) -> list[Strip]:
        """Return another desk's change of mode as a banner that wraps, if there is one."""
        news = self._link_monitor.announcement
        words = Phrase(clipped(news, 14, BOLD, 640), 14, BOLD, theme.window)
        dismiss = StripButton("×", self._dismiss_announcement, name=f"Dismiss: {news}")
        return [Strip(theme.ask, [words], [dismiss])] if news else []

    def hide(self) -> None:
        for strip in (self.top, self.banner, self.alerts, self.suggested, self.faults, self.footer):
            strip.hide()

    def all_alerts(self) -> list[Alert]:
        return [*self._alone(), *clash_alerts(self.clashes)]

    def announce(self, words: str) -> None:
        """Read the words to a screen reader and flash the taskbar, without moving the focus."""
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self.banner, words))
        QApplication.alert(self._parent)

    def lay_out(self, appearance: Appearance) -> Rect:
        """Place and draw every strip, and return the area that is left for the screen."""
        theme, area = appearance.theme, appearance.area(self._parent)
        fault_lines, alerts = self.fault_lines(), self.alerts_in_view()
        compose_alerts: Compose = partial(self._compose_alerts, alerts=alerts)
        top, banner = bars.TOP_HEIGHT, bars.BANNER_HEIGHT
        alerts_height, most_faults = ALERT_HEIGHT * len(alerts), _MOST_FAULT_HEIGHT
        if appearance.narrow:
            strips = [alert_strip(alert, theme, *self._alert_button(alert)) for alert in alerts]
            compose_alerts = partial(compose_strips, strips=strips)
            top, banner = bars.NARROW_TOP_HEIGHT, strips_height(self._mode_strips(theme), area.w)
            alerts_height, most_faults = strips_height(strips, area.w), _MOST_NARROW_FAULT_HEIGHT
        y = 0.0
        for strip, height in (
            (self.top, top),
            (self.banner, banner),
            (self.alerts, alerts_height),
            (self.faults, bars.faults_height(fault_lines, area.w, most_faults)),
            (self.suggested, self.suggested.wanted_height(appearance, area.w)),
        ):
            appearance.place(strip, Rect(0, y, area.w, height))
            strip.setVisible(height > 0)
            y += height
        footer = self.footer.wanted_height(appearance, area.w)
        floor = area.h - footer
        appearance.place(self.footer, Rect(0, floor, area.w, footer))
        self.footer.show()
        self._drawn = (None, None)
        self.draw(appearance)
        if alerts:
            self.alerts.draw(appearance, compose_alerts, theme.trouble)
        if fault_lines:
            dismiss = self.dismiss if self.is_dismissable else None
            compose = partial(bars.compose_faults, lines=fault_lines, dismiss=dismiss)
            self.faults.draw(appearance, compose, theme.trouble)
        return Rect(GUTTER, y + 8, area.w - 2 * GUTTER, floor - y - 8)

    def draw(self, appearance: Appearance) -> None:
        """Redraw the clock, free units and link status if they changed, so that idling is cheap."""
        theme, monitor, now = appearance.theme, self._link_monitor, self._desk.now()
        top = (
            now.replace(microsecond=0),
            self.free_units,
            self.counts,
            self._current_screen().desk.mode.current,
        )
        rest = (now.timestamp() // _SLOW_REDRAW_SECONDS, monitor.status, monitor.announcement)
        if top != self._drawn[0]:
            self.top.draw(appearance, self._compose_top, theme.panel)
        if rest != self._drawn[1]:
            banner: Compose = self._compose_banner
            if appearance.narrow:
                banner = partial(compose_strips, strips=self._mode_strips(theme))
            ground = bars.banner_color(self._desk.mode.current.mode, theme)
            self.banner.draw(appearance, banner, ground)
            on_lookup = self._current_screen().name == SCREENS[0]
            self.footer.redraw(appearance, training=self._training, on_lookup=on_lookup)
        self.suggested.redraw(appearance)
        self._drawn = (top, rest)

    @property
    def _training(self) -> bool:
        return self._current_screen().desk is not self._desk

    @property
    def live_prefix(self) -> str:
        return "LIVE DESK:  " if self._training else ""

    def _compose_top(self, page: Page) -> None:
        screen, training = self._current_screen(), self._training
        bars.draw_tabs(page, screen.name, self.counts, self._show_screen)
        bars.draw_switch(page, screen.desk.mode.current.mode, self._ask_mode, training=training)
        bars.draw_desk(page, self._desk.name, self._desk.now(), self.free_units, training=training)

    def _compose_banner(self, page: Page) -> None:
        desk, news = self._desk, self._link_monitor.announcement
        bars.draw_banner(
            page,
            page.rect,
            desk.mode.current,
            desk.policy,
            desk.now(),
            self.live_prefix,
            news,
            self._dismiss_announcement,
        )

    def _mode_strips(self, theme: Theme) -> list[Strip]:
        return [
            bars.mode_strip(self._desk, theme, self.live_prefix),
            *self.news_strips(theme),
        ]

    def _alert_button(self, alert: Alert) -> tuple[str, Action]:
        """Return the key and the action of an alert's button."""
        if alert.button == "Desks":
            return key_for("desks"), self._commands["desks"]
        # In training, that key opens the exercise's Outage screen instead.
        return "" if self._training else screen_key("Outage"), partial(self._show_screen, "Outage")

    def _compose_alerts(self, page: Page, alerts: list[Alert]) -> None:
        for alert, row in zip(alerts, page.rect.rows(len(alerts), 0), strict=True):
            draw_alert(page, row, alert, *self._alert_button(alert))
            page.box(row._replace(y=row.bottom - 1, h=1), page.theme.window, radius=0)

    def _ask_mode(self, mode: Mode) -> None:
        self._commands["mode"](MODES.index(mode) + 1)

    def _show_screen(self, name: str) -> None:
        self._commands["screen"](SCREENS.index(name) + 1)

    def _alone(self) -> list[Alert]:
        return alone_alerts(self._link_monitor.status, self._desk.now())

    def alerts_in_view(self) -> list[Alert]:
        """Return the alerts to show. The Outage screen shows clashes itself, with buttons."""
        settling = self._current_screen().name == "Outage"
        alerts = self._alone() if settling else self.all_alerts()
        return [alert._replace(head=self.live_prefix + alert.head) for alert in alerts]

    def fault_lines(self) -> list[str]:
        desk = self._desk
        lines = (
            self.crash,
            *desk.problems.faults,
            self._made_up_warning(),
            *self._current_screen().faults(),
            *desk.problems.notices,
        )
        return [one_line(line)[:600] for line in (*lines, *self._link_warnings()) if line]

    def _made_up_warning(self) -> str:
        places = self._desk.places.current
        # The Outage screen has a label of its own.
        if (
            self._training
            or self._current_screen().name == "Outage"
            or not (places and places.made_up)
        ):
            return ""
        return (
            "This desk uses the MADE-UP TOWN: its addresses and closest units are not real. "
            f"Remove it in Places ({key_for('places')}) before taking real calls."
        )

    def _link_warnings(self) -> list[str]:
        """Return the link's first warning, with a count of the others."""
        first, *more = self._link_monitor.warnings or [""]
        return [f"{first} {key_for('desks')} lists {len(more)} more." if more else first]

    def dismiss(self) -> None:
        self.crash = ""
        self._desk.problems.dismiss_notices()
        self._link_monitor.dismiss_warnings()
        self.dismissed.emit()

    def _dismiss_announcement(self) -> None:
        self._link_monitor.dismiss_announcement()
        self.dismissed.emit()
