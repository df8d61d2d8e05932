"""An order: what a command will write, and the words that say so before Enter."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.core.facts import Facts
from console.core.lookup import Lookup
from console.core.modes import STANDARD, Mode
from console.desk.declaration import Declaration
from console.desk.desk import Desk
from console.desk.mode import declarations
from console.desk.outage.advice import Advice
from console.desk.outage.board import Board
from console.desk.outage.call import Call
from console.desk.outage.events import CallEvent, Service, UnitSet
from console.desk.outage.moment import Moment
from console.desk.outage.unit import UNIT, RosterUnit
from console.desk.subjects import CALL
from console.desk.times import when


class UnfinishedError(ConsoleError):
    """The command lacks a part. While it is being typed, that is a prompt and no fault."""


class PlannedEvent(NamedTuple):
    subject: str
    kind: str
    data: Mapping[str, object]


@dataclass
class CommandPlan:
    words: str
    changes: list[PlannedEvent] = field(default_factory=list)
    call: str = ""  # the number of the call that it is about
    caution: str = ""
    reply: dict[str, object] = field(default_factory=dict)
    declaration: Declaration | None = None
    then: Callable[[], object] | None = None  # for a change that is not the journal's


@dataclass
class CommandContext:
    """What a command is read against."""

    desk: Desk
    board: Board
    now: Moment
    happened: datetime  # earlier than now for a late entry
    selected: str = ""  # the call on screen, for a command that names none
    mode: Mode | None = None  # unset, the one in force when it happened

    @property
    def late(self) -> bool:
        return self.happened != self.now.at

    def call(self, text: str, *, closed_too: bool = False) -> Call:
        if not (text or self.selected):
            raise UnfinishedError("Type the call's number.")
        call = self.board.call(text or self.selected, self.desk.name, self.now.at)
        if call.outcome and not closed_too:
            raise ConsoleError(f"Call {call.label} is {call.outcome}. To work on it: reopen {text}")
        return call

    def unit(self, text: str) -> RosterUnit:
        if not text:
            raise UnfinishedError("Type the unit's call sign.")
        return self.board.unit(text)

    def check_after(self, earlier: Moment, what: str) -> None:
        # Typed times have no seconds.
        if self.late and self.now._replace(at=self.happened).since(earlier) <= -60:
            raise ConsoleError(f"That is before {what}, at {when(earlier.at, self.now.at)}.")

    def advise(self, code: str, facts: Facts) -> Advice | None:
        desk = self.desk
        return Advice.of(
            Lookup(code, desk.policy.rulebook(), self._mode(), {**desk.policy.facts, **facts})
        )

    def advice_for(self, call: Call) -> Advice | None:
        """A waiting call follows the mode. One that has its units keeps what they went on."""
        return (self.advise(call.code, call.facts) if call.waiting else None) or call.advice

    def _mode(self) -> Mode:
        if self.mode or not self.late:
            return self.mode or self.desk.mode.current.mode
        before = [d for d, _ in declarations(self.board.journal) if d.at and d.at <= self.happened]
        return before[-1].mode if before else STANDARD


def on_call(call: Call | str, body: CallEvent) -> PlannedEvent:
    """Plan an event on a call, which may be given by its number."""
    number = call if isinstance(call, str) else call.number
    return PlannedEvent(CALL + number, body.kind, body.to_data())


def on_unit(unit: RosterUnit, was: RosterUnit | None) -> PlannedEvent:
    """Plan the event that gives a unit a new state. `was` is None for a new unit."""
    before = was or unit._replace(service="removed")
    body = UnitSet(**dict(unit.state), was=before.state)
    return PlannedEvent(UNIT + unit.sign, body.kind, body.to_data())


def set_service(context: CommandContext, unit: RosterUnit, service: Service) -> PlannedEvent:
    return on_unit(unit._replace(service=service, since=Moment(context.happened)), unit)


def first_word(text: str) -> tuple[str, str]:
    word, _, rest = text.strip().partition(" ")
    return word, rest.strip()


def required(text: str, what: str) -> str:
    if not text:
        raise UnfinishedError(f"Type {what}.")
    return text


def with_reason(words: str, reason: str) -> str:
    return f"{words}: {reason.rstrip('.')}." if reason else f"{words}."
