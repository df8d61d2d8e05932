"""The `undo` command, which reverses this desk's last command by writing new events."""

from collections.abc import Iterator
from itertools import groupby, islice

from console.core.errors import ConsoleError
from console.desk.commands.planning import CommandContext, CommandPlan, PlannedEvent, on_call
from console.desk.mode import SUBJECT
from console.desk.outage.board import Board
from console.desk.outage.call_replay import replay_call
from console.desk.outage.events import CommandEvent, CommandUndone, KindSet, UnitSet
from console.desk.outage.text_limits import MOST_UNITS
from console.desk.outage.unit import UNIT
from console.desk.subjects import CALL, KIND
from console.journal.events import Event

# Enough to reach back over a whole roster's import.
_REACH = MOST_UNITS + 200


class _OwnEvent(CommandEvent):
    """The fields that undo reads from any of this desk's events."""

    keeps: str | None = None  # set on the event that the `keep` command writes


def undo(context: CommandContext, text: str) -> CommandPlan:
    """Plan the events that reverse this desk's last command, or say why that is not safe."""
    if text:
        raise ConsoleError("Undo takes back this desk's last command. Nothing follows the word.")
    board = context.board
    events, command = _last_command(board)
    if events[0].subject == SUBJECT:
        raise ConsoleError("A change of mode is not undone. Declare the mode that should hold.")
    if command.keeps:
        raise ConsoleError("A choice of policy is not undone. Roll it back under Policies.")
    if not command.order:
        raise ConsoleError("That cannot be undone: this desk's last entry cannot be read.")
    plan = CommandPlan(f"Undo: {command.order_words}")
    ids = sorted(event.id for event in events)
    undone = CommandUndone(said=plan.words, undoes_order=command.order, undoes=ids)
    # The calls that each unit would be on after the undo.
    jobs = {sign: {call.number for call, _ in on} for sign, on in board.jobs.items()}
    for subject in dict.fromkeys(event.subject for event in events):
        if subject.startswith(CALL):
            plan.call = subject.removeprefix(CALL)
            plan.changes.append(on_call(plan.call, undone))
            for numbers in jobs.values():
                numbers.discard(plan.call)
            for sign in _signs_without(board, subject, events):
                jobs.setdefault(sign, set()).add(plan.call)
    for event in events:
        if event.subject.startswith(UNIT):
            sign, change = event.subject.removeprefix(UNIT), UnitSet.read(event)
            if not (change and change.was):
                raise ConsoleError(f"That cannot be undone: the entry on {sign} cannot be read.")
            _check_untouched(board.journal.heads(event.subject), event)
            if jobs.get(sign) and change.was.service != "free":
                raise ConsoleError(f"That cannot be undone: {sign} is now on a call.")
            restored = UnitSet(**change.was.given(), said=plan.words, undoes_order=command.order)
            plan.changes.append(PlannedEvent(event.subject, restored.kind, restored.to_data()))
        elif event.subject.startswith(KIND) and (meaning := KindSet.read(event)):
            _check_untouched(board.journal.heads(event.subject), event)
            before = KindSet(means=meaning.was, undoes_order=command.order)
            plan.changes.append(PlannedEvent(event.subject, before.kind, before.to_data()))
    for sign, numbers in jobs.items():
        if len(numbers) > max(1, len(board.jobs.get(sign, ()))):
            raise ConsoleError(f"That cannot be undone: {sign} is now on another call.")
    return plan


def _last_command(board: Board) -> tuple[list[Event], _OwnEvent]:
    """Return the events of the last command that is not undone yet, and its first one's fields."""
    undone = set()
    for command_id, group in groupby(_command_events(board), lambda p: p[1].order or p[0].hash):
        events, bodies = zip(*group, strict=True)
        if bodies[0].undoes_order:
            undone.add(bodies[0].undoes_order)
        elif command_id not in undone:
            return list(events), bodies[-1]
    raise ConsoleError("There is nothing to undo.")


def _command_events(board: Board) -> Iterator[tuple[Event, _OwnEvent]]:
    """Yield the events that this desk's commands wrote, the newest first."""
    for event in islice(board.journal.walk_own_events(), _REACH):
        body = _OwnEvent.read(event)
        if body is None:
            # Passing over it would undo an earlier command than the one that is meant.
            yield event, _OwnEvent()
        elif event.subject == SUBJECT or body.order or body.keeps:
            yield event, body


def _signs_without(board: Board, subject: str, events: list[Event]) -> Iterator[str]:
    """Return the call signs of the units that would be on a call without these events."""
    history = board.journal.history(subject)
    own = (event for event in events if event.subject == subject)
    _check_untouched(history, min(own, key=lambda event: event.depth))
    call = replay_call([event for event in history if event not in events])
    return (run.sign for run in (call.active_runs if call else ()))


def _check_untouched(others: list[Event], own: Event) -> None:
    for other in others:
        if other.journal_id != own.journal_id and other.depth >= own.depth:
            raise ConsoleError(f"That cannot be undone: desk {other.desk} has worked on it since.")
