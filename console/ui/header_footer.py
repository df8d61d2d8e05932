"""The strips above and below whichever screen is in view."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QApplication

from console.core.modes import MODES
from console.core.text import one_line
from console.ui import bars
from console.ui.center.alerts import (
    ALERT_HEIGHT,
    Alert,
    alone_alerts,
    clash_alerts,
    draw_alert,
    draw_link,
)
from console.ui.keys import SCREENS, key_for, screen_key
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.parts import link
from console.ui.lookup_screen import GUTTER

if TYPE_CHECKING:
    from console.desk.clashes import Clash
    from console.ui.window import MainWindow

_SLOW_SECONDS = 5
_FOOTER = (
    ("Recent", "recent"),
    ("Rules", "rules"),
    ("Settings", "settings"),
    ("Wall", "wall"),
    ("Keys", "help"),
)


class HeaderFooter:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._desk = window, window.desk
        self.top = PageView("Mode switch", window)
        self.banner = PageView("Mode in force", window)
        self.alerts = PageView("Alerts from the center", window)
        self.trouble = PageView("Faults", window)
        self.footer = PageView("Policy in force, and the link", window)
        self.crash = ""
        self._units = ""
        self._drawn: tuple[object, object] = (None, None)
        self._clashes: list[Clash] = []

    @property
    def showing(self) -> object:
        """All that calls for a new layout when it changes."""
        return (self._troubles(), self._alerts(), self._window.contact.status is None)

    def note_room(self) -> None:
        dispatch = self._window.dispatch
        self._units, self._clashes = dispatch.free_count, dispatch.clashes

    def all_alerts(self) -> list[Alert]:
        return [*self._alone(), *clash_alerts(self._clashes)]

    def announce(self, words: str) -> None:
        """To a screen reader and the taskbar. The focus stays where it is."""
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self.banner, words))
        QApplication.alert(self._window)

    def lay_out(self, look: Appearance) -> Rect:
        """Returns the room that is left for the screen."""
        area, troubles, alerts = look.area(self._window), self._troubles(), self._alerts()
        y = 0.0
        for sheet, height in (
            (self.top, bars.TOP_HEIGHT),
            (self.banner, bars.BANNER_HEIGHT),
            (self.alerts, ALERT_HEIGHT * len(alerts)),
            (self.trouble, bars.faults_height(troubles, area.w)),
        ):
            look.place(sheet, Rect(0, y, area.w, height))
            y += height
        floor = area.h - bars.FOOTER_HEIGHT
        look.place(self.footer, Rect(0, floor, area.w, bars.FOOTER_HEIGHT))
        self._drawn = (None, None)
        self.draw(look)
        if alerts:
            self.alerts.draw(look, partial(self._compose_alerts, alerts=alerts), look.theme.trouble)
        if troubles:
            passing = self.crash or self._desk.problems.notices or self._window.contact.warnings
            dismiss = self._dismiss if passing else None
            faults = partial(bars.compose_faults, lines=troubles, dismiss=dismiss)
            self.trouble.draw(look, faults, look.theme.trouble)
        self.alerts.setVisible(bool(alerts))
        self.trouble.setVisible(bool(troubles))
        return Rect(GUTTER, y + 8, area.w - 2 * GUTTER, floor - y - 8)

    def draw(self, look: Appearance) -> None:
        """Between layouts only the clock, the free units and the link move. Idling is cheap."""
        theme, contact, now = look.theme, self._window.contact, self._desk.now()
        top = (now.replace(microsecond=0), self._units, self._window.current.desk.mode.current)
        rest = (now.timestamp() // _SLOW_SECONDS, contact.status, contact.announcement)
        if top != self._drawn[0]:
            self.top.draw(look, self._compose_top, theme.panel)
        if rest != self._drawn[1]:
            self.banner.draw(look, self._compose_banner, bars.banner_ground(self._desk, theme))
            self.footer.draw(look, self._compose_footer, theme.window)
        self._drawn = (top, rest)

    @property
    def _training(self) -> bool:
        return self._window.current.desk is not self._desk

    @property
    def _live(self) -> str:
        return "LIVE DESK:  " * self._training

    def _compose_top(self, page: Page) -> None:
        window, training = self._window, self._training
        bars.draw_tabs(page, window.current.accessibleName(), window.show_screen)
        bars.draw_switch(
            page,
            window.current.desk,
            lambda mode: window.commands["mode"](MODES.index(mode) + 1),
            training=training,
        )
        bars.draw_desk(page, self._desk, self._units, training=training)

    def _compose_banner(self, page: Page) -> None:
        news = self._window.contact.announcement
        bars.draw_banner(page, page.rect, self._desk, self._live, news, self._heard)

    def _compose_alerts(self, page: Page, alerts: list[Alert]) -> None:
        commands = self._window.commands
        buttons: dict[str, tuple[str, Action]] = {
            "Desks": (key_for("desks"), commands["desks"]),
            # An exercise keeps that key for its own outage screen.
            "Settle": (
                "" if self._training else screen_key("Outage"),
                partial(commands["screen"], SCREENS.index("Outage") + 1),
            ),
        }
        for alert, row in zip(alerts, page.rect.rows(len(alerts), 0), strict=True):
            draw_alert(page, row, alert, *buttons[alert.button])
            page.box(row._replace(y=row.bottom - 1, h=1), page.theme.window, radius=0)

    def _compose_footer(self, page: Page) -> None:
        window, row, right = self._window, page.rect.inset(0, 5), page.width - 6
        for label, command in reversed(_FOOTER):
            right = link(page, right, row, label, key_for(command), window.commands[command])
        status, now = window.contact.status, self._desk.now()
        right = draw_link(page, right, row, status, now, window.commands["desks"])
        bars.draw_standing(page, Rect(16, 2, right - 28, page.height - 4), self._desk)

    def _alone(self) -> list[Alert]:
        return alone_alerts(self._window.contact.status, self._desk.now())

    def _alerts(self) -> list[Alert]:
        """The outage screen shows clashes itself, with the ways to settle them."""
        settling = self._window.current.accessibleName() == "Outage"
        alerts = self._alone() if settling else self.all_alerts()
        return [each._replace(head=self._live + each.head) for each in alerts]

    def _troubles(self) -> list[str]:
        desk, window = self._desk, self._window
        lines = (
            self.crash,
            *desk.problems.faults,
            *window.current.faults(),
            *desk.problems.notices,
        )
        return [one_line(line)[:600] for line in (*lines, *self._set_aside()) if line]

    def _set_aside(self) -> list[str]:
        first, *more = self._window.contact.warnings or [""]
        return [f"{first} {key_for('desks')} lists {len(more)} more." if more else first]

    def _dismiss(self) -> None:
        self.crash = ""
        self._desk.problems.dismiss_notices()
        self._window.contact.dismiss_warnings()
        self._window.arrange()

    def _heard(self) -> None:
        self._window.contact.dismiss_announcement()
        self._window.arrange()
