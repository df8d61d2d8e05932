"""Taking back this desk's last command, by a new event."""

from collections.abc import Iterator
from itertools import groupby

from console.core.errors import ConsoleError
from console.desk.commands.plan import CommandContext, CommandPlan, PlannedEvent
from console.desk.mode import SUBJECT
from console.desk.outage.board import Board
from console.desk.outage.call_replay import replay_call
from console.desk.outage.text_limits import MOST_UNITS
from console.desk.outage.unit import UNIT
from console.desk.subjects import CALL
from console.journal.events import Event

# Enough to reach back over a whole roster's import.
_REACH = MOST_UNITS + 200


def undo(context: CommandContext, text: str) -> CommandPlan:
    if text:
        raise ConsoleError("Undo takes back this desk's last command. Nothing follows the word.")
    board = context.board
    events = _last_order(board)
    if events[0].subject == SUBJECT:
        raise ConsoleError("A change of mode is not undone. Declare the mode that should hold.")
    if "keeps" in events[0].data:
        raise ConsoleError("A choice of policy is not undone. Roll it back under Policies.")
    ids = {event.id for event in events}
    said = f"Undo: {next((e.data['order_words'] for e in events if 'order_words' in e.data), '')}"
    mark = {"said": said, "undoes_order": events[0].data["order"]}
    order, jobs = CommandPlan(said), {s: {c.number for c, _ in on} for s, on in board.jobs.items()}
    for subject in dict.fromkeys(event.subject for event in events):
        if subject.startswith(CALL):
            order.call = subject.removeprefix(CALL)
            order.changes.append(
                PlannedEvent(subject, "call.undone", mark | {"undoes": sorted(ids)})
            )
            for numbers in jobs.values():
                numbers.discard(order.call)
            for sign in _signs_without(board, subject, events):
                jobs.setdefault(sign, set()).add(order.call)
    for event in events:
        if event.subject.startswith(UNIT):
            sign, was = event.subject.removeprefix(UNIT), event.data["was"]
            _check_untouched(board.journal.heads(event.subject), event)
            if jobs.get(sign) and was["service"] != "free":
                raise ConsoleError(f"That cannot be undone: {sign} is now on a call.")
            order.changes.append(PlannedEvent(event.subject, "unit.set", was | mark))
    for sign, numbers in jobs.items():
        if len(numbers) > max(1, len(board.jobs.get(sign, ()))):
            raise ConsoleError(f"That cannot be undone: {sign} is now on another call.")
    return order


def _last_order(board: Board) -> list[Event]:
    undone = set()
    recent = board.journal.own_events(_REACH)
    own = (e for e in recent if e.subject == SUBJECT or {"order", "keeps"} & e.data.keys())
    for order, group in groupby(own, lambda event: event.data.get("order", event.id)):
        events = list(group)
        if target := events[0].data.get("undoes_order"):
            undone.add(target)
        elif order not in undone:
            return events
    raise ConsoleError("There is nothing to undo.")


def _signs_without(board: Board, subject: str, events: list[Event]) -> Iterator[str]:
    """The units that would be on the call."""
    history = board.journal.history(subject)
    _check_untouched(history, next(event for event in events if event.subject == subject))
    call = replay_call([event for event in history if event not in events])
    return (run.sign for run in (call.active_runs if call else ()))


def _check_untouched(others: list[Event], own: Event) -> None:
    for other in others:
        if other.origin != own.origin and other.depth >= own.depth:
            raise ConsoleError(f"That cannot be undone: desk {other.desk} has worked on it since.")
