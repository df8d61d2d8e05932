"""Draws the link's status, and the alerts on every screen for a lost link or a clash."""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING, NamedTuple

from console.ui.keys import key_for
from console.ui.kit import typography
from console.ui.kit.buttons import button_width, draw_button
from console.ui.kit.page import Action, Page, Rect
from console.ui.kit.parts import clipped, link
from console.ui.kit.strips import Strip, StripButton
from console.ui.kit.styled_text import Phrase
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM

if TYPE_CHECKING:
    from console.center.status import Status
    from console.desk.clashes import Clash

ALERT_HEIGHT = 36
_ALONE_ADVICE = "Other desks may have changed the mode or sent a unit. Check by voice."


class Alert(NamedTuple):
    """A banner's bold heading, its text, and the label of its button."""

    head: str
    text: str
    button: str


def alone_alerts(status: "Status | None", now: datetime) -> list[Alert]:
    if status is None or status.state != "alone":
        return []
    return [Alert(status.headline(now), _ALONE_ADVICE, "Desks")]


def clash_alerts(clashes: Sequence["Clash"]) -> list[Alert]:
    head = f"CLASH 1 of {len(clashes)}" if clashes[1:] else "CLASH"
    return [Alert(head, clash.text, "Settle") for clash in clashes[:1]]


def draw_alert(page: Page, row: Rect, alert: Alert, key: str, action: Action | None) -> None:
    """Draw an alert in a row. A long text is clipped, and the button leads to all of it."""
    color, area = page.theme.on_trouble, row.inset(16)
    if action:
        width = max(button_width(alert.button, key), 124)
        rect = Rect(row.right - width - 12, row.y + 4, width, row.h - 8)
        draw_button(page, rect, alert.button, action, key, name=f"{alert.button}: {alert.head}")
        area = area._replace(w=rect.x - area.x - 12)
    head_width = page.line(area, alert.head, 20, BOLD, color) + 16
    area = area._replace(x=area.x + head_width, w=area.w - head_width)
    page.within(area.inset(0, 1), clipped(alert.text, 13, MEDIUM, 1.8 * area.w), 15, MEDIUM, color)


def alert_strip(alert: Alert, theme: Theme, key: str, action: Action) -> Strip:
    """Return an alert as a banner that wraps. Its button leads to the rest of a very long text."""
    color, text = theme.on_trouble, clipped(alert.text, 14, MEDIUM, 1200)
    phrases = [Phrase(alert.head, 17, BOLD, color), Phrase(text, 14, MEDIUM, color)]
    return Strip(theme.trouble, phrases, [StripButton(alert.button, action, key)])


def draw_link(
    page: Page, right: float, row: Rect, status: "Status | None", now: datetime, show: Action
) -> float:
    """Draw the link's status in the status bar, ending at `right`, and return its left edge."""
    key, theme = key_for("desks"), page.theme
    if status is None:
        return link(page, right, row, "Desks", key, show)
    fill, color, key_color = theme.raised, theme.change, theme.muted
    if status.state == "alone":
        fill, color, key_color = theme.trouble, theme.on_trouble, theme.on_trouble
    elif status.state == "linked":
        color = theme.good
    headline = status.headline(now)
    width = typography.width(headline, 14, BOLD) + typography.width(key, 13) + 30
    rect = Rect(right - width - 6, row.y, width, row.h)
    page.box(rect, fill)
    page.line(rect.inset(10), headline, 14, BOLD, color)
    page.line(rect.inset(10), key, 13, color=key_color, align="right")
    page.hotspot(rect, f"Desks: {headline}", show)
    return rect.x
