"""What every command takes and returns: its context, its plan, and helpers for planning."""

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
from console.desk.level_watch import LevelSuggestion
from console.desk.mode import declarations
from console.desk.outage.advice import Advice
from console.desk.outage.board import Board
from console.desk.outage.call import Call
from console.desk.outage.call_numbers import short_number
from console.desk.outage.clock_changes import Moment
from console.desk.outage.events import CallEvent, Service, UnitSet
from console.desk.outage.position import after_leaving
from console.desk.outage.queue import Queue
from console.desk.outage.unit import UNIT, RosterUnit
from console.desk.proposals import Proposals
from console.desk.subjects import CALL
from console.desk.times import question_time, read_past, when


class UnfinishedError(ConsoleError):
    """The command lacks a part. While it is being typed, this is shown as a prompt."""


class PlannedEvent(NamedTuple):
    """An event that a command will write. `on_call` and `on_unit` make one from its model."""

    subject: str
    kind: str
    data: Mapping[str, object]


@dataclass
class CommandPlan:
    """The events that a command will write, and the words that describe it before Enter."""

    words: str
    changes: list[PlannedEvent] = field(default_factory=list)
    call: str = ""  # the number of the call that it is about
    caution: str = ""  # the window shows it first, and takes a second Enter
    reply: dict[str, object] = field(default_factory=dict)
    selects: bool = False  # the window turns to `call`, since the dispatcher opened or asked for it
    follow_up: str = ""  # a command that the window then offers on one key
    declaration: Declaration | None = None
    then: Callable[[], object] | None = None  # makes a change that is not stored in the journal
    news: str = ""  # a part of the caution that by itself takes no second Enter

    @property
    def needs_second_enter(self) -> bool:
        return self.caution not in ("", self.news)

    def warn(self, *cautions: str) -> None:
        """Add to the caution, leaving out what is empty or repeated."""
        self.caution = " ".join(dict.fromkeys(filter(None, (self.caution, *cautions))))


@dataclass
class CommandContext:
    """The desk, the board and the time against which a command is planned."""

    desk: Desk
    board: Board
    now: Moment
    happened: datetime  # earlier than now for a late entry
    queue: Callable[[], Queue]
    selected: str = ""  # the call on screen, for a command that names none
    error: str = ""  # why the journal could not last be read or written
    mode: Mode | None = None  # if None, the mode that was in force when it happened
    typed_times: tuple[str, ...] = ()  # those that `read_time` has read
    level_suggestion: Callable[[], LevelSuggestion | None] = lambda: None

    @property
    def late(self) -> bool:
        """Whether the command is being entered after the time at which it happened."""
        return self.happened != self.now.at

    def call(self, text: str, *, closed_too: bool = False) -> Call:
        """Return the call with a typed number, or the selected call if none was typed."""
        if not (text or self.selected):
            raise UnfinishedError("Type the call's number.")
        call = self.board.call(text or self.selected, self.desk.name, self.now.at)
        if call.merged_into and not closed_too:
            kept = short_number(call.merged_into)
            raise ConsoleError(f"Call {call.label} was merged into {kept}. Use that number.")
        if call.outcome and not closed_too:
            raise ConsoleError(f"Call {call.label} is {call.outcome}. To work on it: reopen {text}")
        return call

    def unit(self, text: str) -> RosterUnit:
        """Return the unit whose call sign is the whole of the text."""
        return self.board.unit(required(text, "the unit's call sign"))

    def read_time(self, text: str) -> datetime:
        """Return the past moment that a typed time means, and keep it for `time_questions`."""
        moment = read_past(text, self.now.at)
        self.typed_times += (text.strip(),)
        return moment

    def time_questions(self, number: str = "") -> list[str]:
        """Return the doubts about the times that were typed, for the call with this number."""
        call = self.board.stored(number) if number and self.typed_times else None
        near = call.received.at if call else None
        return list(filter(None, (question_time(t, self.now.at, near) for t in self.typed_times)))

    def check_after(self, earlier: Moment, what: str) -> None:
        """Refuse a late entry whose time is before `earlier`, which `what` describes."""
        # Typed times have no seconds.
        if self.late and self.now._replace(at=self.happened).since(earlier) <= -60:
            refusal = f"That is before {what}, at {when(earlier.at, self.now.at)}."
            hints = (question_time(text, self.now.at, earlier.at) for text in self.typed_times)
            raise ConsoleError(" ".join((refusal, *hints)).strip())

    def advise(self, code: str, facts: Facts) -> Advice | None:
        """Return the policy's advice for a code, under the mode at the command's time."""
        desk = self.desk
        return Advice.of(
            Lookup(code, desk.policy.rulebook(), self._mode(), {**desk.policy.facts, **facts})
        )

    def advice_for(self, call: Call) -> Advice | None:
        """Return current advice for a waiting call, or else the advice its units were sent on."""
        return (self.advise(call.code, call.facts) if call.waiting else None) or call.advice

    def proposals(self, call: Call) -> Proposals:
        return Proposals(
            self.desk, self.board, self.queue(), call, self.advice_for(call), self.now.at
        )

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
    body = UnitSet(**unit.state.given(), was=before.state)
    return PlannedEvent(UNIT + unit.sign, body.kind, body.to_data())


def set_service(context: CommandContext, unit: RosterUnit, service: Service) -> PlannedEvent:
    """Plan the event that makes a unit available, out of service or removed, where it now is."""
    position, at = unit.position, context.happened
    for call, run in context.board.jobs.get(unit.sign, ()):
        position = after_leaving(unit, call, run, context.desk.places, at)
    return on_unit(unit._replace(service=service, since=Moment(at), position=position), unit)


def first_word(text: str) -> tuple[str, str]:
    """Split text into its first word and the rest."""
    word, _, rest = text.strip().partition(" ")
    return word, rest.strip()


def without_to_or_at(text: str) -> str:
    """Return a typed destination or post without the `to` or `at` that may lead it."""
    word, rest = first_word(text)
    return rest if word.lower() in ("to", "at") else text


def required(text: str, what: str) -> str:
    """Return `text`, or prompt for `what` if it is empty."""
    if not text:
        raise UnfinishedError(f"Type {what}.")
    return text


def with_reason(words: str, reason: str) -> str:
    """Return `words` as a sentence, with the reason after a colon if there is one."""
    return f"{words}: {reason.rstrip('.')}." if reason else f"{words}."
