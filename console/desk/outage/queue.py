"""The order of the open calls, and when a waiting one is overdue."""

from collections.abc import Iterable, Mapping
from typing import Final

from console.desk.outage.call import Call
from console.desk.outage.moment import Moment

NO_LEVEL: Final = "none"
# Seconds, in the queue's order. A call with no level may be anything, so it stands high.
USUAL_OVERDUE: Final = {"E": 60, "D": 60, NO_LEVEL: 60, "C": 60, "B": 120, "A": 300, "O": 600}
_RANK = {level: rank for rank, level in enumerate(USUAL_OVERDUE)}


def in_order(calls: Iterable[Call], now: Moment) -> list[Call]:
    """Waiting calls first. Then by level, then by age."""
    return sorted(
        calls,
        key=lambda call: (
            not call.waiting,
            _RANK[call.level or NO_LEVEL],
            -now.since(call.received),
            call.number,
        ),
    )


def overdue(call: Call, now: Moment, limits: Mapping[str, int]) -> bool:
    level = call.level or NO_LEVEL
    return call.waiting and now.since(call.received) >= limits.get(level, USUAL_OVERDUE[level])
