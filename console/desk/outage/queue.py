"""The order of the open calls, and when a waiting one is overdue."""

from collections.abc import Mapping
from typing import Final

from console.desk.outage.board import Board
from console.desk.outage.call import Call
from console.desk.outage.clock_changes import Moment
from console.desk.outage.needs import owes
from console.desk.outage.unit import AMBULANCES

NO_LEVEL: Final = "none"
# Seconds, in the queue's order. A call with no level may be anything, so it ranks high.
USUAL_OVERDUE: Final = {"E": 60, "D": 60, NO_LEVEL: 60, "C": 60, "B": 120, "A": 300, "O": 600}
_RANK = {level: rank for rank, level in enumerate(USUAL_OVERDUE)}


class Queue:
    """The open calls in order: those waiting for a unit first, then by level, then by age."""

    def __init__(self, board: Board, now: Moment) -> None:
        self.mark = board.mark
        calls = [call for call in board.calls.values() if not call.outcome]
        self.owing = {call.number for call in calls if owes(call, board)}
        self.waiting = {
            call.number
            for call in calls
            if call.waiting or (call.number in self.owing and _short_of_an_ambulance(call))
        }
        self.calls = sorted(
            calls,
            key=lambda call: (
                call.number not in self.waiting,
                _RANK[call.level or NO_LEVEL],
                -now.since(call.received),
                call.number,
            ),
        )

    def overdue(self, call: Call, now: Moment, limits: Mapping[str, int]) -> bool:
        """Tell whether a call has waited past its level's limit, which `limits` may override."""
        level = call.level or NO_LEVEL
        limit = limits.get(level, USUAL_OVERDUE[level])
        return call.number in self.waiting and now.since(call.received) >= limit


def _short_of_an_ambulance(call: Call) -> bool:
    """Tell whether a call has units on the way but still waits for an ambulance.

    An engine does not end that wait, but a dispatcher's deliberate choice of another unit does.
    """
    sent = any(run.departure or (run.serves and run.kind in AMBULANCES) for run in call.runs)
    return bool(call.active_runs) and not sent
