"""One unit's tile on the board."""

import re
from typing import NamedTuple

from console.desk.outage.board import Board
from console.desk.outage.clock_changes import Moment, minutes
from console.desk.outage.closest import position_words
from console.desk.outage.marks import run_alarm, run_words
from console.desk.outage.queue import Limits
from console.desk.outage.unit import SERVICES, RosterUnit, kind_name
from console.ui.kit.page import Page
from console.ui.kit.parts import clipped
from console.ui.kit.typography import BOLD, MEDIUM, REGULAR, width
from console.ui.outage.call_row import draw_ground, in_short
from console.ui.outage.tones import tone_color

TILE_WIDTH, TILE_HEIGHT = 155, 37


class UnitTile(NamedTuple):
    """What a unit's tile shows."""

    sign: str
    kind: str
    status: str
    where: str  # its call, or where a free unit is
    tone: str
    time: str
    alarm: str

    @classmethod
    def of(cls, unit: RosterUnit, board: Board, now: Moment, limits: Limits) -> "UnitTile":
        if jobs := board.jobs.get(unit.sign):
            run, where = jobs[0][1], " + ".join(call.label for call, _ in jobs)
            status, tone, since = run_words(run), run.step, run.times[run.step]
            alarm = run_alarm(run, now, limits)
        else:
            is_free, since, alarm = unit.service == "free", unit.since, ""
            status = "free" if is_free else SERVICES[unit.service]
            where = position_words(unit, now.at) if is_free else ""
            tone = unit.service
        time = minutes(now.since(since))
        return cls(unit.sign, kind_name(unit.kind), status, where, tone, time, alarm)

    @property
    def spoken(self) -> str:
        parts = (f"Unit {self.sign}", self.kind, self.status, self.where, self.alarm, self.time)
        return ", ".join(filter(None, parts))

    def compose(self, page: Page, *, selected: bool) -> None:
        theme, tile = page.theme, page.rect._replace(y=1, w=page.width - 3, h=page.height - 3)
        ink = tone_color(self.tone, theme)
        draw_ground(page, tile, ink, selected=selected)
        upper, lower = tile._replace(x=10, w=tile.w - 15).inset(0, 1).rows(2, 0)
        # The call sign is what is said on the radio, so the time gives way to a long one.
        taken = page.line(upper, clipped(self.sign, 14, BOLD, upper.w), 14, BOLD) + 7
        left = upper.w - taken - width(self.time, 12)
        if left >= 0:
            page.line(upper, self.time, 12, REGULAR, theme.muted, "right")
        if left >= 30:
            kind = self.kind if width(self.kind, 12) <= left - 5 else in_short(self.kind)
            kind = clipped(kind, 12, REGULAR, left - 5)
            page.line(upper._replace(x=upper.x + taken), kind, 12, color=theme.muted)
        if self.alarm:
            page.box(lower._replace(x=lower.x - 3, w=lower.w + 6), theme.bad, radius=3)
            ink = theme.window
        words = self.alarm or self.status
        if self.tone != "free" and self.where:
            # A long destination must not push out the call's number.
            words = clipped(words, 12, MEDIUM, lower.w - width(f" · {self.where}", 12, MEDIUM))
        words = " · ".join(filter(None, (words, self.where)))
        if self.tone == "free" and width(words, 12, MEDIUM) > lower.w:
            # Where it is matters more than how it came to be there.
            words = re.sub(r"· (?:posted|cleared) at ", "at ", words, count=1)
        if self.alarm and not words.startswith(self.alarm):
            words = self.alarm
        page.line(lower, clipped(words, 12, MEDIUM, lower.w), 12, MEDIUM, ink)
