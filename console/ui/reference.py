"""Draws the reference panels: the keys, a bundle's operating rules, and recent look-ups."""

from collections.abc import Callable, Sequence
from datetime import date, datetime
from functools import partial

from console import __version__
from console.core import standing, wording
from console.core.bundle import Bundle
from console.core.modes import STANDARD, mode_name
from console.desk.call_entry import MOST_RECENT, RecentLookup
from console.desk.times import when
from console.ui.keys import KEYMAP, key_for
from console.ui.kit.page import Action, Page, Rect, text_height
from console.ui.kit.parts import MARGIN, caption, link, panel_title
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR

_RECENT_HEIGHT = 52  # in a narrow window


def compose_help(page: Page, close: Action, *, narrow: bool) -> None:
    """Draw the list of keys from the keymap."""
    theme, top = page.theme, panel_title(page, "Keys", close)
    groups, bottoms = list(KEYMAP.items()), []
    middle = (len(groups) + 1) // 2
    parts = [groups] if narrow else [groups[:middle], groups[middle:]]
    columns = Rect(MARGIN, top, page.width - 2 * MARGIN, 0).columns(len(parts), 28)
    for (x, y, width, _), part in zip(columns, parts, strict=True):
        for group, bindings in part:
            y += caption(page, x, y, group) + 2
            for binding in bindings:
                page.paragraph(x, y, 125, binding.shown, 16, BOLD, theme.ask)
                y += page.paragraph(x + 130, y, width - 130, binding.does, 16) + 5
            y += 10
        bottoms.append(y)
    y = max(bottoms)
    about = f"Dispatch Console {__version__}. It shows responses and does not triage."
    y += page.paragraph(MARGIN, y, page.width - 2 * MARGIN, about, 13, color=theme.muted)
    page.needs(y + 14)


def compose_rules(
    page: Page,
    bundle: Bundle,
    today: date,
    show_crisis_plan: Action,
    close: Action,
    *,
    narrow: bool,
) -> None:
    """Draw a bundle's operating rules, in two columns if a wide window has more than four."""
    theme, room = page.theme, page.width - 2 * MARGIN
    crisis = bundle.kind == "crisis"
    y = panel_title(page, f"{'Crisis plan' if crisis else 'Operating rules'}: {bundle.name}", close)
    marks = [bundle.title, f"version {bundle.version}", *standing.dates(bundle, today)]
    about = (
        f"{'  ·  '.join(filter(None, [*marks, standing.approval(bundle)]))}. {bundle.provenance}"
    )
    y += page.paragraph(MARGIN, y - 6, room, about, 13, color=theme.muted) + 8

    rules = bundle.operating_rules
    columns = Rect(MARGIN, y, room, 0).columns(2 if len(rules) > 4 and not narrow else 1, 28)
    size = 15 if len(rules) > 4 else 18
    heights = [size * 1.28 + 16 + text_height(r.text, size, REGULAR, columns[0].w) for r in rules]
    tops, column = [y] * len(columns), 0
    for rule, height in zip(rules, heights, strict=True):
        if column + 1 < len(columns) and tops[0] - y + height / 2 > sum(heights) / 2:
            column += 1
        x, top, wide = columns[column].x, tops[column], columns[column].w
        row = Rect(x, top, wide * 0.62, size * 1.28)
        taken = page.line(row, rule.title, size, BOLD, theme.ask) + 10
        page.line(Rect(x + taken, top, wide - taken, row.h), rule.source, 12, color=theme.muted)
        page.paragraph(x, row.bottom + 2, wide, rule.text, size)
        tops[column] += height
    if not rules:
        page.paragraph(MARGIN, y, room, "This bundle records no operating rules.", 18)
    if not crisis:
        foot = Rect(0, page.height - 36, page.width, 28)
        link(
            page,
            page.width - MARGIN + 8,
            foot,
            "The crisis plan",
            key_for("rules"),
            show_crisis_plan,
        )
    page.needs(max(tops) + 28)


def compose_recent(
    page: Page,
    recent: Sequence[RecentLookup],
    now: datetime,
    recall: Callable[[int], object],
    close: Action,
    *,
    narrow: bool,
) -> None:
    """Draw the recent look-ups, each as a button that looks its code up again."""
    theme, y = page.theme, panel_title(page, "Recent look-ups", close)
    room = page.width - 2 * MARGIN
    hint = (
        "Each shows the answer as it was. Choosing one answers its code anew, without its facts."
        if recent
        else "None yet. A look-up is listed here once you move on from it."
    )
    y += page.paragraph(MARGIN, y - 8, room, hint, 13, color=theme.muted)
    height = MOST_RECENT * _RECENT_HEIGHT if narrow else page.height - y - 10
    rows = Rect(10, y, page.width - 20, height).rows(MOST_RECENT, 4)
    page.needs(rows[max(len(recent), 1) - 1].bottom + 10)
    for digit, ((at, lookup, facts), row) in enumerate(zip(recent, rows, strict=False), 1):
        assert lookup.code is not None
        page.box(row, theme.raised)
        first = Rect(row.x + 10, row.y + 3, row.w - 20, 21)
        stamp = f"{when(at, now)}   Alt+{digit}"
        taken = page.line(first, stamp, 12, color=theme.muted, align="right")
        title = f"{lookup.code.shown}  {lookup.card_name}"
        page.line(first._replace(w=first.w - taken - 10), title, 16, MEDIUM)
        setting = [] if lookup.mode == STANDARD else [mode_name(lookup.mode)]
        setting += [
            lookup.book.facts[n].values[v] for n, v in facts.items() if n in lookup.book.facts
        ]
        words = "  ·  ".join(
            [*setting, wording.sentence_case(wording.answer_phrase(lookup.answer))]
        )
        page.within(Rect(first.x, first.bottom, first.w, row.h - 25), words, 13, color=theme.muted)
        page.hotspot(row, f"{title}, {words}", partial(recall, digit))
