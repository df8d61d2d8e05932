"""Draws the parts of the header and footer: tabs, mode switch, banner, faults and policy."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from functools import partial
from typing import TYPE_CHECKING

from console.core import briefing, standing, wording
from console.core.modes import MODES, STANDARD, Mode, mode_name
from console.desk.active_policy import ActivePolicy
from console.desk.declaration import Declaration
from console.desk.desk import Desk
from console.desk.times import when
from console.ui.keys import MODE_KEYS, SCREENS
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect, text_height
from console.ui.kit.parts import clipped
from console.ui.kit.strips import Strip
from console.ui.kit.styled_text import Phrase
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR

if TYPE_CHECKING:
    from console.desk.board_watch import BoardCounts

TOP_HEIGHT = 50
BANNER_HEIGHT = 36
_BOARD_TAB_WIDTH = 158
_SWITCH = Rect(436, 8, 476, 34)
# In a narrow window, the switch has a row of its own.
NARROW_TOP_HEIGHT = 88
_NARROW_SWITCH = _SWITCH._replace(x=10, y=48, h=32)


def draw_tabs(
    page: Page, current: str, counts: "BoardCounts | None", show: Callable[[str], object]
) -> None:
    """Draw a tab for each screen. The Outage tab has room for its counts, so no tab ever moves."""
    theme, x = page.theme, 8.0
    for name in SCREENS:
        is_board = name == "Outage"
        width = _BOARD_TAB_WIDTH if is_board else typography.width(name, 16, BOLD) + 20
        tab = Rect(x, 5, width, 40)
        chosen = name == current
        if chosen:
            page.box(tab, theme.raised)
        weight, color = (BOLD, theme.text) if chosen else (MEDIUM, theme.muted)
        if is_board and counts and counts.open:
            _draw_board_tab(page, tab, name, counts, weight, color)
        else:
            page.line(tab, name, 16, weight, color, "center")
        page.hotspot(tab, f"{name} screen", partial(show, name), current=chosen)
        x = tab.right + 2


def board_alarms(counts: "BoardCounts") -> list[str]:
    """Return the counts of calls that need attention, in words."""
    named = ((counts.overdue, "overdue"), (counts.changed, "changed"))
    return [f"{count} {name}" for count, name in named if count]


def _draw_board_tab(
    page: Page, tab: Rect, name: str, counts: "BoardCounts", weight: int, color: str
) -> None:
    """Draw the name with the number of open calls, and under it those that need attention."""
    theme = page.theme
    alarms = board_alarms(counts)
    alarm_color = theme.bad if counts.overdue else theme.change
    row = tab._replace(y=tab.y + 1, h=23) if alarms else tab
    name_width = typography.width(name, 16, weight) + 8
    badge_width = typography.width(str(counts.open), 13, BOLD) + 14
    left = row.x + (row.w - name_width - badge_width) / 2
    page.line(row._replace(x=left, w=name_width), name, 16, weight, color)
    badge = Rect(left + name_width, row.y + row.h / 2 - 9, badge_width, 18)
    page.box(badge, alarm_color if alarms else theme.muted, radius=5)
    page.line(badge, str(counts.open), 13, BOLD, theme.window, "center")
    if alarms:
        under = Rect(tab.x + 2, row.bottom - 1, tab.w - 4, 16)
        page.line(under, " · ".join(alarms), 12, BOLD, alarm_color, "center")


def draw_switch(
    page: Page, in_force: Mode, switch: Callable[[Mode], object], *, training: bool
) -> None:
    """Draw a button for each mode. In training they get the training color's outline."""
    theme, place = page.theme, _NARROW_SWITCH if _has_two_rows(page) else _SWITCH
    for mode, cell in zip(MODES, place.columns(len(MODES), 6), strict=True):
        fill, color = theme.raised, theme.muted
        if mode == in_force:
            quiet = mode == STANDARD
            fill = theme.selected if quiet else theme.crisis[mode]
            color = theme.on_selected if quiet else theme.on_bright
        page.box(cell, fill)
        label = f"{mode_name(mode)}  {MODE_KEYS[mode]}"
        page.line(cell, label, 15, BOLD if mode == in_force else MEDIUM, color, "center")
        page.hotspot(cell, mode_name(mode), partial(switch, mode), current=mode == in_force)
    if training:
        page.box(place.inset(-5, -5), edge=theme.training, radius=10)


def draw_desk(page: Page, desk_name: str, now: datetime, units: str, *, training: bool) -> None:
    """Draw the free units, the desk's name and the time, to the right of the mode switch."""
    theme = page.theme
    clock = Rect(page.width - 92, 0, 80, TOP_HEIGHT)
    page.line(clock, f"{now:%H:%M:%S}", 17, MEDIUM, theme.muted)
    words, color = ("Training mode", theme.training) if training else (units, theme.text)
    if _has_two_rows(page):
        left = _NARROW_SWITCH.right + 14
        room = _NARROW_SWITCH._replace(x=left, w=page.width - left - 14)
        page.line(room, words, 15, MEDIUM, color, "right")
        name = Rect(_SWITCH.x, 0, clock.x - _SWITCH.x - 14, TOP_HEIGHT)
        title = clipped(desk_title(desk_name), 13, REGULAR, name.w)
    else:
        room = Rect(_SWITCH.right + 14, 0, clock.x - _SWITCH.right - 28, TOP_HEIGHT)
        taken = page.line(room._replace(w=room.w * 0.62), words, 15, MEDIUM, color) + 12
        name, title = Rect(room.x + taken, 0, room.w - taken, room.h), desk_title(desk_name)
    page.line(name, title, 16, REGULAR, theme.muted, "right")


def _has_two_rows(page: Page) -> bool:
    return page.height > (TOP_HEIGHT + NARROW_TOP_HEIGHT) / 2


def desk_title(name: str) -> str:
    """Return a desk's name with "Desk" in front, unless the name has that word."""
    return name if "desk" in name.lower() else f"Desk {name}"


def banner_color(mode: Mode, theme: Theme) -> str:
    return theme.crisis.get(mode, theme.window)


def overdue_review(declared: Declaration, now: datetime) -> str:
    """Return the warning that a level's review is overdue, or nothing if it is not."""
    if declared.review and declared.review <= now:
        return f"REVIEW OVERDUE since {when(declared.review, now)}"
    return ""


def who_and_when(declared: Declaration, now: datetime) -> str:
    """Return who set the mode and when, with the review time while it is still ahead."""
    parts = [f"Set {when(declared.at, now)} by {declared.by}"] if declared.at else []
    if declared.review and declared.review > now:
        parts.append(f"review at {when(declared.review, now)}")
    return "  ·  ".join(parts)


def draw_banner(
    page: Page,
    rect: Rect,
    declared: Declaration,
    policy: ActivePolicy,
    now: datetime,
    prefix: str = "",
    news: str = "",
    dismiss: Callable[[], object] = lambda: None,
) -> None:
    """Draw the mode in force. `news` from another desk goes inside it, so nothing below moves."""
    theme = page.theme
    crisis = declared.mode != STANDARD
    color = theme.on_bright if crisis else theme.muted
    row = rect.inset(16)
    right = row.right
    if due := overdue_review(declared, now):
        wide = typography.width(due, 15, BOLD) + 24
        tag = Rect(right - wide, row.y + 5, wide, row.h - 10)
        page.box(tag, theme.on_bright)
        page.line(tag, due, 15, BOLD, theme.crisis[declared.mode], "center")
        right = tag.x - 12
    half = Rect(right - row.w * 0.42, row.y, row.w * 0.42, row.h)
    if news:
        right -= _draw_news(page, half, news, dismiss, crisis=crisis)
    else:
        weight = MEDIUM if crisis else REGULAR
        right -= page.line(half, who_and_when(declared, now), 15, weight, color, "right")
    room = row._replace(w=right - row.x - 20)
    words = prefix + briefing.mode_line(declared.mode, policy.book, policy.facts)
    taken = page.line(room, words, 17, BOLD if crisis else MEDIUM, color)
    if declared.reason and room.w - taken > 140:
        rest = Rect(row.x + taken + 16, row.y, room.w - taken - 16, row.h)
        page.within(rest, f"({declared.reason})", 15, color=color)


def mode_strip(desk: Desk, theme: Theme, prefix: str) -> Strip:
    """Return the mode in force as a banner that wraps, for a narrow window."""
    declared, now = desk.mode.current, desk.now()
    crisis = declared.mode != STANDARD
    color = theme.on_bright if crisis else theme.muted
    words = prefix + briefing.mode_line(declared.mode, desk.policy.book, desk.policy.facts)
    phrases = (
        Phrase(words, 17, BOLD if crisis else MEDIUM, color),
        Phrase(overdue_review(declared, now), 15, BOLD, color),
        Phrase(who_and_when(declared, now), 14, MEDIUM if crisis else REGULAR, color),
        Phrase(declared.reason and f"({declared.reason})", 14, color=color),
    )
    return Strip(banner_color(declared.mode, theme), phrases)


def _draw_news(
    page: Page, room: Rect, news: str, dismiss: Callable[[], object], *, crisis: bool
) -> float:
    """Draw another desk's announcement as a dismiss button, and return its width."""
    theme, wide = page.theme, min(typography.width(news, 15, BOLD) + 46, room.w)
    tag = Rect(room.right - wide, room.y + 4, wide, room.h - 8)
    fill, color = (theme.on_bright, theme.on_lights) if crisis else (theme.ask, theme.window)
    page.box(tag, fill)
    words = Rect(tag.x + 12, tag.y, tag.w - 42, tag.h)
    page.line(words, clipped(news, 12, BOLD, words.w), 15, BOLD, color)
    page.line(tag.inset(11), "×", 18, MEDIUM, color, "right")
    page.hotspot(tag, f"Dismiss the announcement: {news}", dismiss)
    return wide


def faults_height(lines: Sequence[str], width: float, most: float) -> float:
    """Return the height of the fault banner for these lines, or 0 if there are none."""
    needed = sum(text_height(line, 15, MEDIUM, width - 130) + 4 for line in lines)
    return min(needed + 10, most) if lines else 0


def compose_faults(page: Page, lines: Sequence[str], dismiss: Callable[[], object] | None) -> None:
    """Draw the fault banner, with a Dismiss button if `dismiss` is given."""
    theme, y = page.theme, 7.0
    for line in lines:
        y += page.paragraph(16, y, page.width - 130, line, 15, MEDIUM, theme.on_trouble) + 4
    page.needs(y + 3)
    if dismiss:
        rect = Rect(page.width - 100, 4, 88, min(page.height - 8, 28))
        page.box(rect, edge=theme.on_trouble)
        page.line(rect, "Dismiss", 14, MEDIUM, theme.on_trouble, "center")
        page.hotspot(rect, "Dismiss", dismiss)


def policy_status(active: ActivePolicy, today: date, theme: Theme) -> tuple[list[str], str]:
    """Return the policy's name, facts, dates and approval, and the color to show them in."""
    if active.book is None:
        return [], theme.muted
    policy = active.book.policy
    facts = [
        policy.facts[name].values[value]
        for name, value in active.facts.items()
        if name in policy.facts
    ]
    parts = [policy.name, *facts, *standing.dates(policy, today), standing.approval(policy)]
    return parts, theme.change if standing.date_warnings(policy, today) else theme.muted


def draw_policy_status(page: Page, rect: Rect, active: ActivePolicy, today: date) -> None:
    """Draw the name of the policy in force, with its facts, dates and approval."""
    parts, color = policy_status(active, today, page.theme)
    if typography.width("  ·  ".join(parts), 12) <= rect.w:
        page.line(rect, "  ·  ".join(parts), 13, color=color)
    else:
        upper, lower = rect.inset(0, 2).rows(2, 0)
        page.line(upper, "  ·  ".join(parts[:-1]), 12, color=color)
        page.line(lower, wording.sentence_case(parts[-1]), 12, color=page.theme.muted)
