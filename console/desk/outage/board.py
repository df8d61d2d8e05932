"""The board: the open calls and the roster of units, read from the journal."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import islice
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.desk.outage import call_numbers
from console.desk.outage.call import Call, Run
from console.desk.outage.call_replay import replay_call
from console.desk.outage.clock_changes import ClockReading
from console.desk.outage.events import CallCanceled, CallClosed, CommandEvent, CommandUndone
from console.desk.outage.kinds import Meanings, kind_key
from console.desk.outage.unit import (
    UNIT,
    RosterUnit,
    as_spoken,
    likeness,
    one_word,
    read_unit,
    sign_order,
)
from console.desk.subjects import CALL, KIND
from console.journal.bodies import read_stamp
from console.journal.events import Event
from console.journal.store import Journal, ReadPosition

# Past this many new events, it is quicker to read all the open calls again.
_MOST_CHANGES = 400
# A number may still be said on the radio for this long after its call ends.
_NUMBER_KEPT = timedelta(hours=12)
_ENDINGS = (CallClosed.kind, CallCanceled.kind, CommandUndone.kind)


class _Ending(NamedTuple):
    short_number: str
    at: datetime


class Board:
    """The open calls by number, the units by call sign, and which unit is on which call."""

    def __init__(self, journal: Journal) -> None:
        self.journal = journal
        self.mark = ReadPosition()
        self.calls: dict[str, Call] = {}
        self.units: dict[str, RosterUnit] = {}
        self.kinds: set[str] = set()  # on the roster, in lower case
        self.meanings = Meanings()
        self.jobs: dict[str, list[tuple[Call, Run]]] = {}  # by call sign; two at once is a clash
        self.clock_reading: ClockReading | None = None
        self._listed: dict[str, RosterUnit] = {}  # including removed units
        self._ended: dict[str, _Ending] = {}  # by whole number
        self._ended_read: datetime | None = None  # they are read from the journal on first use

    def refresh(self) -> None:
        """Bring the board up to date with the journal, replaying only what has changed."""
        journal = self.journal
        with journal.reading():
            mark = journal.mark()
            if mark == self.mark:
                return
            new_events = mark.row - self.mark.row
            if 0 < new_events <= _MOST_CHANGES and journal.continues(self.mark):
                calls, units = dict(self.calls), dict(self._listed)
                changed = journal.changed_since(self.mark)
                if any(subject.startswith(KIND) for subject in changed):
                    self.meanings = Meanings.read(journal)
                for subject in changed:
                    calls.pop(subject.removeprefix(CALL), None)
                histories: Iterable[Sequence[Event]] = [
                    journal.history(subject) for subject in changed if subject.startswith(CALL)
                ]
                heads: Iterable[Sequence[Event]] = [
                    journal.heads(subject) for subject in changed if subject.startswith(UNIT)
                ]
            else:
                calls, units = {}, {}
                self.meanings, self._ended_read = Meanings.read(journal), None
                histories = journal.filed("open")
                heads = journal.heads_between(UNIT, f"{UNIT}\U0010ffff")
            latest = islice(journal.walk_own_events(), 20)
            self.clock_reading = _last_clock_reading(latest) or self.clock_reading
        for call in filter(None, map(replay_call, histories)):
            if call.stage == "open":
                calls[call.number] = call
            if call.outcome and self._ended_read:
                self._note_ending(call.number, max(line.typed.at for line in call.history))
        units |= {unit.sign: unit for unit in map(read_unit, heads) if unit}
        self.mark, self.calls = mark, dict(sorted(calls.items()))
        shorts = [*map(call_numbers.short_number, calls)]
        counts = Counter(shorts)
        for short, call in zip(shorts, calls.values(), strict=True):
            call.has_twin = counts[short] > 1
        if units != self._listed:
            self._listed = units
            signs = sorted(units, key=sign_order)
            self.units = {sign: units[sign] for sign in signs if units[sign].service != "removed"}
            self.kinds = {kind_key(unit.kind) for unit in self.units.values()}
        self.jobs = {}
        for call in self.calls.values():
            for run in call.active_runs:
                self.jobs.setdefault(run.sign, []).append((call, run))

    def free_units(self) -> list[RosterUnit]:
        return [u for u in self.units.values() if u.service == "free" and u.sign not in self.jobs]

    def find_unit(self, text: str) -> RosterUnit | None:
        """Return the one unit that a typed call sign names, whatever its spaces and hyphens."""
        sign = one_word(text)
        if sign in self.units or (sign in self.jobs and sign in self._listed):
            return self._listed[sign]
        spoken = as_spoken(sign)
        found = [unit for each, unit in self.units.items() if as_spoken(each) == spoken]
        return found[0] if len(found) == 1 else None

    def unit(self, text: str) -> RosterUnit:
        """Return the unit with a typed call sign, or raise an error that says how to add it."""
        if unit := self.find_unit(text):
            return unit
        sign = one_word(text)[:20]
        alike = [each for each in self.units if likeness(each) == likeness(sign)]
        if alike := alike or [each for each in self.units if _is_short_for(sign, each)]:
            raise ConsoleError(f"There is no unit {sign}. Did you mean {' or '.join(alike[:4])}?")
        raise ConsoleError(f"There is no unit {sign}. Add it with: unit add {sign} KIND")

    def lately_ended(self, now: datetime) -> dict[str, str]:
        """Return the calls that may still be spoken of, as short numbers by whole number."""
        since = now - _NUMBER_KEPT
        # Reading again drops old endings, so a desk that runs for months does not collect them.
        if not (self._ended_read and self._ended_read <= now < self._ended_read + _NUMBER_KEPT):
            self._ended, self._ended_read = {}, None
            for subject, typed in self.journal.written_since(since, _ENDINGS):
                with suppress(ValueError):
                    self._note_ending(subject.removeprefix(CALL), read_stamp(typed))
            self._ended_read = now
        return {number: short for number, (short, at) in self._ended.items() if at > since}

    def short_numbers_in_use(self, now: datetime) -> set[str]:
        return {*map(call_numbers.short_number, self.calls), *self.lately_ended(now).values()}

    def stored(self, number: str) -> Call | None:
        """Return a call by its whole number, whether or not it is open."""
        return self.calls.get(number) or replay_call(self.journal.history(CALL + number))

    def call(self, text: str, desk: str, now: datetime) -> Call:
        """Return the call with a typed number. A short one finds an open or a recent call."""
        found = [self.stored(text.upper())]
        unmarked, mark = call_numbers.split_mark(text)
        if short := call_numbers.read_short(unmarked):
            tag, count = short[0] or call_numbers.desk_tag(desk), short[1]
            shorts = [(call_numbers.short_number(n), call) for n, call in self.calls.items()]
            shorts = [pair for pair in shorts if pair[1].number.endswith(mark)]
            found = [call for label, call in shorts if label == f"{tag}-{count}"]
            if not found:
                ended = self.lately_ended(now)
                numbers = [number for number, label in ended.items() if label == f"{tag}-{count}"]
                numbers = numbers or call_numbers.todays(self.journal, tag, count, now)
                found = [self.stored(number) for number in numbers if number.endswith(mark)]
            if not (found or short[0]):
                found = [call for label, call in shorts if label.endswith(f"-{count}")]
        match list(filter(None, found)):
            case [call]:
                return call
            case [] if not any(map(str.isdigit, text)):
                raise ConsoleError(f"The call's number, such as 3, goes before “{text[:40]}”.")
            case []:
                raise ConsoleError(f"There is no call {text[:40]}.")
            case several:
                whole = " or ".join(map(_described, several[:4]))
                raise ConsoleError(f"{text} could be {whole}. Type the whole number.")

    def _note_ending(self, number: str, at: datetime) -> None:
        self._ended[number] = _Ending(call_numbers.short_number(number), at)


def _is_short_for(typed: str, sign: str) -> bool:
    """Tell whether a typed call sign may be short for another, as M1 is for MEDIC1."""
    ours, theirs = (re.fullmatch(r"(\D+)(\d+)", likeness(each)) for each in (typed, sign))
    return bool(ours and theirs and ours[2] == theirs[2] and theirs[1].startswith(ours[1]))


def _described(call: Call) -> str:
    about = ", ".join(filter(None, (call.shown, call.location[:30])))
    return f"{call.label if call.has_twin else call.number} ({about})"


def _last_clock_reading(own: Iterable[Event]) -> ClockReading | None:
    for event in own:
        body = CommandEvent.read(event)
        if body and body.uptime is not None:
            with suppress(ValueError):
                return ClockReading(read_stamp(event.typed), body.uptime, float(body.lag))
    return None
