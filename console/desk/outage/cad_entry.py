"""The calls that must be keyed into the CAD when it is back, and what to key for each."""

from datetime import datetime
from typing import Final

from console.core.wording import LIGHTS_WORDS
from console.desk.outage.board import Board
from console.desk.outage.call import STEPS, Call
from console.desk.outage.queue import Queue
from console.desk.subjects import CALL
from console.desk.times import zone_if_twice

_MOST_LISTED: Final = 2000


def to_key(board: Board, queue: Queue) -> list[str]:
    """Return the numbers of the calls to key in: active ones, then ended ones from the oldest."""
    active = [call for call in queue.calls if not call.keyed]
    ended = board.journal.subjects("to_key", _MOST_LISTED)
    return [call.number for call in active] + [subject.removeprefix(CALL) for subject in ended]


def count_to_key(board: Board) -> int:
    return sum(not call.keyed for call in board.calls.values()) + board.journal.count("to_key")


def fields(call: Call) -> list[tuple[str, str]]:
    """Return a call's labeled values, always in one order so that their keys can be learned."""
    runs = (
        f"{run.sign}, {LIGHTS_WORDS[run.lights]}: "
        + ", ".join(f"{STEPS[s]} {_time(run.times[s].at)}" for s in STEPS if s in run.times)
        for run in call.runs
    )
    ended = f"{call.outcome} {_time(call.ended.at)} {call.disposition}" if call.ended else ""
    return [
        ("Location", call.location),
        ("Code", call.code or call.call_type),
        ("Callback", call.callback),
        ("Received", f"{call.received.at:%Y-%m-%d} {_time(call.received.at)}"),
        ("Units", "; ".join(runs)),
        ("Notes", " | ".join(call.notes)),
        ("Outcome", ended.strip()),
        ("Number", call.number),
    ]


def _time(moment: datetime) -> str:
    return f"{moment:%H:%M:%S}{zone_if_twice(moment)}"
