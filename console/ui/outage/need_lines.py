"""Each unit that a call needs or has, with the buttons for what comes next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from console.core import wording
from console.core.responses import Lights
from console.desk.outage.call import STEPS, Call, Run
from console.desk.outage.clock_changes import Moment, span
from console.desk.outage.closest import position_words
from console.desk.outage.marks import run_alarm, run_words
from console.desk.outage.needs import Need
from console.desk.outage.queue import Limits
from console.desk.outage.unit import RosterUnit, kind_name
from console.desk.proposals import Proposals
from console.ui.keys import choice_key
from console.ui.kit import typography
from console.ui.kit.flow import Item, Line
from console.ui.kit.flow_items import Button, Text
from console.ui.kit.page import Action
from console.ui.kit.parts import LIGHTS_BADGES, clipped
from console.ui.kit.theme import Theme
from console.ui.kit.typography import BOLD, MEDIUM
from console.ui.outage.actions import STEP_BUTTONS, OutageActions
from console.ui.outage.tones import tone_color

_MOST_FREE, _MOST_BUSY, _MOST_OTHERS = 3, 2, 8
_ABOUT_WIDTH = 110  # what a line of the first button can count on, beside two others
_USUAL_STEPS = [step for step in STEPS if step != "staged"]


class MoreFree(NamedTuple):
    """Whether the free units after the first few are listed, and the action that changes that."""

    listed: bool
    toggle: Action


@dataclass
class NeedLines:
    """Describes the needs and the runs of one open call."""

    call: Call
    now: Moment
    limits: Limits
    theme: Theme
    actions: OutageActions
    proposals: Proposals

    def lines(self, first_digit: int, more: MoreFree | None) -> Iterator[Line]:
        """Yield the lines. A need keeps its digit once filled, so a second press sends nothing."""
        needs, shown = self.proposals.needs, list[Run]()
        for digit, need in enumerate(needs, first_digit):
            yield []
            if need.run is None:
                yield from self._unfilled(need, digit)
                continue
            yield [self._name(need), self._lights(need.run.lights)]
            if need.run in shown:
                yield [self._remark(f"{need.run.sign} fills this too.")]
            else:
                shown.append(need.run)
                yield self._run(need.run)
        for run in self.call.active_runs:
            if run not in shown:
                yield []
                yield [Text(kind_name(run.kind), 16, BOLD), self._lights(run.lights)]
                yield self._run(run)
        yield from self._basis(more)
        yield from self._closer(needs)
        yield from self._others(needs)

    def _basis(self, more: MoreFree | None) -> Iterator[Line]:
        """Yield how the units were put in order, and count or list those that have no button."""
        basis, ranking = self.proposals.basis_words, self.proposals.ranking
        needs = [n for n in self.proposals.needs if not (n.run or n.shared) and n.free[_MOST_FREE:]]
        units = {unit.sign: unit for need in needs for unit in need.free[_MOST_FREE:]}
        if not (more and units):
            if basis:
                yield [self._remark(basis)]
            return
        unknown = sum(not ranking.of(unit).known for unit in units.values()) if ranking else 0
        about = f"{unknown} position unknown" if unknown else ""
        does, name = "hide" if more.listed else "show", f"More free units: {len(units)}"
        yield [
            Text(basis, 13, color=self.theme.muted, narrow=True),
            Button(f"{len(units)} more free", more.toggle, does, name, about, right=True),
        ]
        for need in needs if more.listed else ():
            yield [self._remark(f"{self._name(need).text}:")]
            yield [self._spare(unit, need) for unit in need.free[_MOST_FREE:]]

    def _closer(self, needs: Sequence[Need]) -> Iterator[Line]:
        closer = {unit.sign: unit for need in needs for unit in self.proposals.closer(need)}
        for sign, unit in closer.items():
            begin = partial(self.actions.begin, "divert", sign, self.call)
            said = Text(unit.words, 13, MEDIUM, self.theme.change, narrow=True)
            yield [said, Button(f"Divert {sign}…", begin, right=True)]
        if closer:
            yield [Text(self.proposals.diversion_rule, 12, color=self.theme.muted)]

    def _unfilled(self, need: Need, digit: int) -> Iterator[Line]:
        theme, offered = self.theme, need.offered if need.free else need.unit
        state = "OWED" if need.owed else wording.NEED_WORDS[need.unit.need]
        state = "not sent" if need.lapsed else state
        yield [
            self._name(need),
            Text(state, 13, BOLD, theme.change if need.owed else theme.muted),
            self._lights(self.call.lights or (need.lights if need.free else offered.lights)),
        ]
        if need.shortage:
            yield [Text(need.shortage, 14, MEDIUM, theme.change if need.free else theme.bad)]
        if need.shared:
            yield [self._remark(f"{need.free[0].sign}, above, fills this too.")]
        elif need.free:
            yield self._send_buttons(need, digit)
        elif need.by_hand:
            yield [Button("Send a unit", partial(self.actions.begin, "send"), size=14)]
        elif need.owed and not self.proposals.closer(need):
            busy = self.proposals.divertible(need.unit)
            if busy:
                yield [self._divert_button(run, other) for run, other in busy[:_MOST_BUSY]]
        if detail := wording.unit_detail(offered):
            yield [self._remark(f"The policy adds: {detail}.")]

    def _send_buttons(self, need: Need, digit: int) -> Line:
        first, *more = need.free[:_MOST_FREE]
        is_primary = need.unit.goes and not (need.als_for_bls or need.lapsed)
        main = Button(
            f"Send {first.sign}",
            partial(self.actions.run, "send", first.sign, self.call),
            choice_key(digit),
            about=self._about(first, need),
            fill=self.theme.selected if is_primary else "",
            size=16,
            grow=True,
        )
        return [main, *(self._spare(unit, need) for unit in more)]

    def _divert_button(self, run: Run, other: Call) -> Button:
        """Return a button that only begins the command, since a diversion is a judgment."""
        begin = partial(self.actions.begin, "divert", run.sign, self.call)
        return Button(f"Divert {run.sign}…", begin, about=f"from {other.label}, {other.shown}")

    def _spare(self, unit: RosterUnit, need: Need) -> Button:
        send = partial(self.actions.run, "send", unit.sign, self.call)
        name, kind = f"Send {unit.sign}", kind_name(unit.kind)
        if ranking := self.proposals.ranking:
            near = ranking.of(unit)
            about = f"{near.where.words or 'no station'}\n{near.words}"
            kind = clipped(self._kind(unit, need), 12, MEDIUM, 56)
            return Button(unit.sign, send, kind, name, about, size=15)
        about = position_words(unit, self.now.at) or kind
        return Button(unit.sign, send, name=name, about=about, size=15)

    def _others(self, needs: Sequence[Need]) -> Iterator[Line]:
        others = next((need.others for need in needs if need.others and not need.lapsed), [])
        if not others:
            return
        yield []
        yield [self._remark("Also free, but nobody has said what their kinds serve as:")]
        line: list[Item] = [
            Button(
                unit.sign,
                partial(self.actions.run, "send", unit.sign, self.call),
                name=f"Send {unit.sign}",
                about=self._about(unit),
                size=15,
            )
            for unit in others[:_MOST_OTHERS]
        ]
        if len(others) > _MOST_OTHERS:
            line.append(self._remark(f"and {len(others) - _MOST_OTHERS} more among the units"))
        yield line

    def _run(self, run: Run) -> Line:
        theme, status = self.theme, f"{run.sign} {run_words(run)}"
        if run.ended:
            return [Text(status, 15, MEDIUM, theme.muted)]
        timer = span(self.now.since(run.times[run.step]))
        line: list[Item] = [Text(f"{status} {timer}", 15, BOLD, tone_color(run.step, theme))]
        reached = "enroute" if run.step == "staged" else run.step
        steps = [*_USUAL_STEPS[_USUAL_STEPS.index(reached) + 1 :][:1], "clear"]
        if self.call.hazards and run.step in ("sent", "enroute"):
            steps.insert(run.step == "sent", "staged")
        for step in dict.fromkeys(steps):
            label, verb = STEP_BUTTONS[step]
            advance = partial(self.actions.run, verb, run.sign)
            line.append(Button(label, advance, name=f"{run.sign} {STEPS[step]}", right=True))
        if alarm := run_alarm(run, self.now, self.limits):
            check, name = partial(self.actions.run, "check", run.sign), f"Check on {run.sign}"
            line.append(Button(f"{alarm}: I checked", check, name=name, fill=theme.bad, grow=True))
        return line

    def _name(self, need: Need) -> Text:
        unit = need.offered if need.free and not (need.run or need.als_for_bls) else need.unit
        return Text(wording.sentence_case(wording.unit_name(unit)), 16, BOLD)

    def _lights(self, lights: Lights) -> Text:
        color = {"yes": self.theme.bad, "no": self.theme.text}.get(lights, self.theme.muted)
        return Text(LIGHTS_BADGES[lights], 13, BOLD, color, right=True)

    def _remark(self, text: str) -> Text:
        return Text(text, 13, color=self.theme.muted)

    def _kind(self, unit: RosterUnit, need: Need | None) -> str:
        """Return a unit's kind, unless the need above its button has the same name."""
        kind = kind_name(unit.kind)
        return "" if need and kind == self._name(need).text else kind

    def _about(self, unit: RosterUnit, need: Need | None = None) -> str:
        """Return a unit's kind and where it is, and under them how close that is."""
        kind, where = kind_name(unit.kind), position_words(unit, self.now.at)
        if self.proposals.ranking is None:
            return "ALS in place of BLS" if need and need.als_for_bls else _dotted(kind, where)
        near, kind = self.proposals.ranking.of(unit), self._kind(unit, need)
        first = _dotted(kind, near.where.words)
        if near.where.words and typography.width(first, 12) > _ABOUT_WIDTH:
            return f"{near.where.words}\n{_dotted(kind, near.words)}"
        return f"{first or 'no station'}\n{near.words}"


def _dotted(*parts: str) -> str:
    return " · ".join(filter(None, parts))
