"""The full window's footer: the policy in force, the link's status, and links to the panels."""

from PySide6.QtWidgets import QWidget

from console.core import wording
from console.desk.desk import Desk
from console.ui import bars
from console.ui.center.alerts import draw_link
from console.ui.center.link_monitor import LinkMonitor
from console.ui.keys import Commands, key_for
from console.ui.kit.page import Page, Rect
from console.ui.kit.page_view import Appearance, PageView
from console.ui.kit.parts import link
from console.ui.kit.styled_text import Phrase, StyledText
from console.ui.kit.theme import Theme

_HEIGHT = 38
_ROW = 28
_LINK_STATUS_WIDTH = 290
_LINKS = (
    ("Recent", "recent"),
    ("Rules", "rules"),
    ("Settings", "settings"),
    ("Places", "places"),
    ("Compact", "compact"),
    ("Wall", "wall"),
    ("Keys", "help"),
)


class Footer(PageView):
    """One row, or in a narrow window the policy above the links."""

    def __init__(
        self, desk: Desk, link_monitor: LinkMonitor, commands: Commands, parent: QWidget
    ) -> None:
        super().__init__("Policy in force, and the link", parent)
        self._desk, self._link_monitor, self._commands = desk, link_monitor, commands

    def wanted_height(self, appearance: Appearance, width: float) -> float:
        if not appearance.narrow:
            return _HEIGHT
        return max(self._policy_text(appearance.theme, width).height, _ROW) + _ROW + 8

    def redraw(self, appearance: Appearance, *, training: bool, on_lookup: bool) -> None:
        # There is room for one of the two. Settings and Places change the live desk, so no link
        # in training leads to them.
        hidden = {"places" if on_lookup else "compact"}
        hidden |= {"settings", "places"} if training else set()
        compose = self._compose_narrow if appearance.narrow else self._compose
        self.draw(appearance, lambda page: compose(page, hidden), appearance.theme.window)

    def _compose(self, page: Page, hidden: set[str]) -> None:
        row, status, now = page.rect.inset(0, 5), self._link_monitor.status, self._desk.now()
        # "Working alone since" needs the room.
        is_crowded = status is not None and status.state == "alone"
        right = self._draw_links(
            page, row, hidden | {"places", "compact"} if is_crowded else hidden
        )
        right = draw_link(page, right, row, status, now, self._commands["desks"])
        area = Rect(16, 2, right - 28, page.height - 4)
        bars.draw_policy_status(page, area, self._desk.policy, now.date())

    def _compose_narrow(self, page: Page, hidden: set[str]) -> None:
        lower = Rect(0, page.height - _ROW - 2, page.width, _ROW)
        upper = Rect(0, 4, page.width, lower.y - 4)
        self._policy_text(page.theme, page.width).draw_centered(page, 16, upper)
        status, middle = self._link_monitor.status, upper.inset(0, (upper.h - _ROW) / 2)
        draw_link(page, page.width - 6, middle, status, self._desk.now(), self._commands["desks"])
        self._draw_links(page, lower, hidden)

    def _draw_links(self, page: Page, row: Rect, hidden: set[str]) -> float:
        """Draw the links from the right, and return their left edge."""
        right, sound = page.width - 6, ("Muted" if self._desk.settings.muted else "Sound", "mute")
        for label, command in reversed((sound, *_LINKS)):
            if command not in hidden:
                right = link(page, right, row, label, key_for(command), self._commands[command])
        return right

    def _policy_text(self, theme: Theme, width: float) -> StyledText:
        parts, color = bars.policy_status(self._desk.policy, self._desk.now().date(), theme)
        about = Phrase("  ·  ".join(parts[:-1]), 13, color=color)
        approval = Phrase(wording.sentence_case(parts[-1]) if parts else "", 13, color=theme.muted)
        room = width - 32 - (_LINK_STATUS_WIDTH if self._link_monitor.status else 100)
        return StyledText([about, approval], room)
