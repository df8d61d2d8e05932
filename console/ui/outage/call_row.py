"""One call's row on the board."""

from collections.abc import Sequence
from typing import NamedTuple

from console.core.codes import read_code
from console.desk.dispatch import Dispatch
from console.desk.outage.call import Call
from console.desk.outage.call_facts import zone_words
from console.desk.outage.clock_changes import Moment
from console.desk.outage.marks import CHANGED, OVERDUE, Mark
from console.desk.outage.queue import QueueEntry
from console.ui.kit import typography
from console.ui.kit.page import Page, Rect
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR
from console.ui.outage.tones import FILLED, filled_colors, tone_color

ROW_HEIGHT = 24.5
_SIZE, _MARK_SIZE = 14, 12
_TIMER, _CODE, _COMPLAINT = 56, 78, 130
_WIDE = 780  # a narrower row leaves out the complaint
_MARK_GAP = 4
_ZONE = (42, 90)  # the least and the greatest width of its column
UNVERIFIED = "unverified"
_SHORTEST_CUT = 160  # in less, a mark is counted and not cut short
_COUNT = 30  # the room for the count of the marks that do not fit
_SHORT_FORMS = {
    CHANGED.text: "CHANGED",
    "First responder": "1st resp.",
    "ALS ambulance": "ALS",
    "BLS ambulance": "BLS",
}


class CallRow(NamedTuple):
    """What a call's row shows."""

    label: str
    label_width: float  # the same in every row, so that the columns line up
    timer: str
    level: str
    code: str
    complaint: str
    location: str
    marks: tuple[Mark, ...]
    zone_width: float = 0  # 0 on a desk with no places
    zone: str = ""
    unverified: bool = False

    @classmethod
    def of(
        cls,
        entry: QueueEntry,
        dispatch: Dispatch,
        now: Moment,
        label_width: float,
        zone_width: float,
    ) -> "CallRow":
        call, marks = entry.call, tuple(dispatch.marks(entry, now))
        timer, name = now.timer(call.received), complaint(call, dispatch)
        row = cls(
            call.label, label_width, timer, call.level, call.shown, name, call.location, marks
        )
        if not zone_width:
            return row
        zone, unverified = call.place and call.place.zone, bool(call.location and not call.place)
        return row._replace(zone_width=zone_width, zone=zone or "", unverified=unverified)

    @property
    def spoken(self) -> str:
        parts = (f"Call {self.label}", self.code, self.complaint, self.location or "No location")
        place = (self.zone and zone_words(self.zone), UNVERIFIED * self.unverified)
        marks = (mark.text for mark in self.marks)
        return ", ".join(filter(None, (*parts, *place, *marks, self.timer)))

    def compose(self, page: Page, *, selected: bool) -> None:
        theme, row = page.theme, page.rect.inset(0, 1)
        level = theme.level_text.get(self.level, theme.text)
        draw_ground(page, row, theme.level_text.get(self.level, theme.faint), selected=selected)
        page.line(row._replace(x=12), self.label, _SIZE, BOLD)
        timer = row._replace(x=12 + self.label_width, w=_TIMER)
        late = OVERDUE in self.marks
        page.line(timer, self.timer, _SIZE, MEDIUM, theme.bad if late else theme.muted, "right")
        x, named = timer.right + 12, _COMPLAINT if row.w >= _WIDE else 0
        _cell(page, row, x, _CODE + (0 if self.complaint else named), self.code, BOLD, level)
        _cell(page, row, x + _CODE, named, self.complaint, REGULAR, theme.muted)
        x += _CODE + named
        end = zone_column(row.w, self.label_width, self.zone_width)
        zone = row._replace(x=end, w=self.zone_width)
        if self.unverified:
            sign = row._replace(x=x, w=zone.right - x - 6)
            end = sign.right - page.line(
                sign, UNVERIFIED, _MARK_SIZE, REGULAR, theme.muted, "right"
            )
        ink = theme.text if self.location else theme.faint
        _cell(page, row, x, end - x, self.location or "No location", REGULAR, ink)
        _cell(page, row, zone.x, zone.w, self.zone, REGULAR, theme.muted)
        _draw_marks(
            page, Rect(zone.right, row.y + 2.5, row.w - zone.right - 4, row.h - 5), self.marks
        )


def complaint(call: Call, dispatch: Dispatch) -> str:
    """Return the name of a call's card, or nothing if it has no code."""
    code, book = read_code(call.code), dispatch.desk.policy.book
    return book.deck.name(code.card) if code and book else ""


def in_short(words: str) -> str:
    """Return the short form of a mark or of a kind of unit, or the same words if there is none."""
    return _SHORT_FORMS.get(words, words)


def label_width(calls: Sequence[Call]) -> float:
    """Return the width of the column of call numbers. It grows only for an unusually long one."""
    longest = max((call.label for call in calls), key=len, default="")
    return max(44, typography.width("0" * len(longest), _SIZE, BOLD))


def zone_width(calls: Sequence[Call]) -> float:
    """Return the width of the column of zones, which grows for zones that have names."""
    longest = max((call.place.zone or "" for call in calls if call.place), key=len, default="")
    return max(_ZONE[0], min(typography.width(longest, _SIZE) + 12, _ZONE[1]))


def zone_column(row_width: float, label_width: float, zone_width: float) -> float:
    """Return the x at which a row's location ends and its zone begins."""
    x = 12 + label_width + _TIMER + 12 + _CODE + (_COMPLAINT if row_width >= _WIDE else 0)
    return x + (row_width - x - zone_width) * 0.38


def draw_ground(page: Page, rect: Rect, stripe: str, *, selected: bool) -> None:
    """Draw the ground of a call's row or a unit's tile, with its colored stripe."""
    theme = page.theme
    if selected:
        page.box(rect, theme.chosen, theme.selected, 4)
    else:
        page.box(rect, theme.raised, radius=0)
    page.box(rect._replace(w=4), stripe, radius=0)


def _cell(page: Page, row: Rect, x: float, width: float, text: str, weight: int, ink: str) -> None:
    if width:
        shown = clipped(text, _SIZE, weight, width - 8)
        page.line(row._replace(x=x, w=width), shown, _SIZE, weight, ink)


def _draw_marks(page: Page, room: Rect, marks: Sequence[Mark]) -> None:
    """Draw the marks that fit, and then a count of the rest in the tone of the first of them."""
    x = room.x
    # Long words must not crowd out a unit that the call needs, so they give way one by one.
    for long in [mark for mark in marks if mark.text in _SHORT_FORMS]:
        if sum(_mark_width(mark) + _MARK_GAP for mark in marks) > room.w:
            short = long._replace(text=in_short(long.text))
            marks = [short if mark == long else mark for mark in marks]
    for index, mark in enumerate(marks):
        left = room.right - x - (_COUNT + _MARK_GAP if index < len(marks) - 1 else 0)
        text = clipped(mark.text, _MARK_SIZE, BOLD, left - 12)
        if index and text != mark.text and (left < _SHORTEST_CUT or mark.tone in FILLED):
            _draw_mark(page, room._replace(x=x), Mark(f"+{len(marks) - index}", mark.tone))
            return
        x += _draw_mark(page, room._replace(x=x), Mark(text, mark.tone)) + _MARK_GAP


def _mark_width(mark: Mark) -> float:
    return typography.width(mark.text, _MARK_SIZE, BOLD) + 12


def _draw_mark(page: Page, at: Rect, mark: Mark) -> float:
    rect = at._replace(w=_mark_width(mark))
    ink = tone_color(mark.tone, page.theme)
    if mark.tone in FILLED:
        fill, ink = filled_colors(mark.tone, page.theme)
        page.box(rect, fill, radius=4)
    else:
        page.box(rect, edge=ink, radius=4, thin=True)
    page.line(rect, mark.text, _MARK_SIZE, BOLD, ink, "center")
    return rect.w
