"""The open calls in their groups and their order: waiting, under way, and held or referred."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from operator import attrgetter
from typing import Final, Literal, NamedTuple

from console.core.codes import read_code
from console.core.modes import STANDARD, Mode, mode_name
from console.core.responses import Unit
from console.desk.outage.advice import Advice
from console.desk.outage.board import Board
from console.desk.outage.call import Call, Hold
from console.desk.outage.clock_changes import Moment
from console.desk.outage.duplicates import likely_duplicates
from console.desk.outage.needs import can_serve, unsent
from console.desk.outage.unit import RosterUnit

Group = Literal["waiting", "under_way", "held"]
GROUPS: Final[dict[Group, str]] = {
    "waiting": "Waiting",
    "under_way": "Under way",
    "held": "Held or referred",
}
NO_LEVEL: Final = "none"
# A call that is not coded yet may be anything, so it ranks with a Delta. An agency's own call type
# has no level either, but its response is known.
_LOCAL_TYPE: Final = "local"
_RANK: Final = {"E": 0, NO_LEVEL: 1, "D": 1, _LOCAL_TYPE: 2, "C": 3, "B": 4, "A": 5, "O": 6}
# The seconds that a call of each level may wait, and then the other limits that `overdue` sets.
USUAL_LIMITS: Final = {
    **{"E": 60, "D": 60, NO_LEVEL: 60, "C": 60, "B": 120, "A": 300, "O": 600},
    **{"enroute": 120, "scene": 1800, "callback": 1800},
}
Limits = Mapping[str, int]


class QueueEntry(NamedTuple):
    """Where an open call stands. What changes with time alone is in `marks`."""

    call: Call
    group: Group
    advice: Advice | None  # for a call with no unit, as it is under the mode now in force
    unsent: list[Unit]  # the units that should still go
    hold: Hold | None  # None if the call was never held, or a return to Standard released it
    changed: str  # a warning, if its response has changed since anyone read it
    rank: int  # how grave the call is, where 0 is the gravest
    received: float  # as a timestamp on this desk's clock, to order calls from every desk

    @property
    def owed(self) -> list[Unit]:
        return [unit for unit in self.unsent if unit.need == "required"]

    @property
    def may_need(self) -> list[Unit]:
        """The units that should still go, and an ambulance while an open question may add one."""
        is_asking = self.advice is not None and self.advice.status == "ask" and self.call.waiting
        if is_asking and all(unit.role != "ambulance" for unit in self.unsent):
            return [*self.unsent, Unit("ambulance", "als_or_bls")]
        return self.unsent

    @property
    def untold(self) -> bool:
        """Whether no unit is coming and the caller has yet to be told so."""
        return self.group == "held" and not (self.hold and self.hold.told)


class Queue:
    """The open calls, by group, then the gravest first, then the oldest first."""

    def __init__(
        self,
        board: Board,
        now: Moment,
        mode: Mode,
        advise: Callable[[Call], Advice | None],
        earlier: "Queue | None" = None,
    ) -> None:
        """`earlier` saves work. It must be from the same mode, policy, kinds and meanings."""
        self._board, self.mark = board, board.mark
        self._corrections: object = (now.lag, now.leads)
        known = earlier.by_number if earlier and earlier._corrections == self._corrections else {}
        entries = [
            entry
            if (entry := known.get(number)) and entry.call is call
            else _entry(call, advise(call), mode, board, now)
            for number, call in board.calls.items()
            if not call.outcome
        ]
        # An uncoded call is listed above the Deltas, so that a long queue never hides it.
        entries.sort(key=lambda each: (each.rank, bool(each.call.level), each.received))
        self.groups = {name: [each for each in entries if each.group == name] for name in GROUPS}
        self.entries = [entry for group in self.groups.values() for entry in group]
        self.by_number: dict[str, QueueEntry] = {entry.call.number: entry for entry in self.entries}
        self.calls = [entry.call for entry in self.entries]
        # The earlier open calls at the same place, by the number of a call that has no unit yet.
        self.duplicates = likely_duplicates(self.calls)

    @property
    def waiting(self) -> set[str]:
        """The numbers of the calls that wait for a unit."""
        return {entry.call.number for entry in self.groups["waiting"]}

    @property
    def owing(self) -> set[str]:
        """The numbers of the calls that have a unit, and still lack a required one."""
        return {each.call.number for each in self.entries if each.owed and not each.call.waiting}

    def overdue(self, call: Call, now: Moment, limits: Limits) -> bool:
        """Tell whether a call has waited too long for a unit, or to hear that none is coming."""
        entry = self.by_number.get(call.number)
        if entry is None or entry.hold or entry.group == "under_way":
            return False
        return now.since(call.received) >= limit(call.level or NO_LEVEL, limits)

    def next_for(self, unit: RosterUnit, leaving: str = "") -> Call | None:
        """Return the most urgent waiting call that a unit could serve, other than `leaving`."""
        for entry in sorted(self.groups["waiting"], key=attrgetter("rank", "received")):
            if entry.call.number != leaving and self._wants(entry, unit):
                return entry.call
        return None

    def passed_over(self, units: list[RosterUnit], call: Call) -> Call | None:
        """Return a more urgent call that sending these units to `call` leaves without a unit."""
        board, rank = self._board, _rank(call)
        left = [free for free in board.free_units() if free not in units]
        serves = cache(partial(can_serve, board=board))
        # What the more urgent calls would take is counted off, the gravest first.
        for entry in self.groups["waiting"]:
            if entry.rank >= rank:
                break
            taken: list[RosterUnit] = []
            for wanted in entry.may_need:
                able = (each for each in (*taken, *left) if serves(each.kind, wanted))
                first = next(able, None)
                if first is None and any(serves(unit.kind, wanted) for unit in units):
                    return entry.call
                if first and first not in taken:
                    taken.append(first)
                    left.remove(first)
        return None

    def _wants(self, entry: QueueEntry, unit: RosterUnit) -> bool:
        if any(can_serve(unit.kind, wanted, self._board) for wanted in entry.may_need):
            return True
        # With no full recommendation, any unit may be the one.
        return entry.advice is None or entry.advice.status in ("not_covered", "ask")


def limit(name: str, limits: Limits) -> int:
    """Return the seconds of a time limit, which the desk's settings may override."""
    return limits.get(name, USUAL_LIMITS[name])


def response_change(call: Call, advice: Advice | None) -> str:
    """Return a warning if a call's response is not the one that a dispatcher last read."""
    was = call.acknowledged
    if not (was and advice) or was.summary == advice.summary:
        return ""
    return f"Response changed. Under {mode_name(was.mode)} it was: {was.summary}."


def _rank(call: Call) -> int:
    is_local = bool(call.code) and read_code(call.code) is None
    return _RANK[call.level or (_LOCAL_TYPE if is_local else NO_LEVEL)]


def _entry(call: Call, advice: Advice | None, mode: Mode, board: Board, now: Moment) -> QueueEntry:
    hold = call.hold
    if hold and hold.mode != STANDARD == mode:
        hold = None
    to_send = unsent(call, advice, board)
    group: Group = "under_way"
    if hold or (call.waiting and advice and advice.status == "refer"):
        group = "held"
    elif call.waiting or any(unit.need == "required" for unit in to_send):
        group = "waiting"
    changed, rank = response_change(call, advice), _rank(call)
    received = round(now.at.timestamp() - now.since(call.received), 3)
    return QueueEntry(call, group, advice, to_send, hold, changed, rank, received)
