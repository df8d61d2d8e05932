"""Finding the conflicts among changes that desks made to one call while they were out of touch."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from console.desk.outage import events as kinds
from console.journal.events import Event

# After any of these on another desk, an ending that had not seen it leaves the call open.
_KEEPS_OPEN = (kinds.UnitSent, kinds.CallCoded, kinds.LightsChanged, kinds.CallReopened)
# Two events of one kind conflict when they give different values for any of these.
_MUST_AGREE = ("code", "facts", "lights", "location", "callback", "received", "cad_number")


class ConcurrentEdits:
    """Tells which of a call's events were written by a desk that had not seen the others."""

    def __init__(
        self, events: Sequence[Event], in_effect: Sequence[tuple[Event, kinds.CallEvent]]
    ) -> None:
        """`in_effect` holds the events that were not undone, each with its body."""
        self._in_effect = in_effect
        self._seen: dict[str, set[str]] = {}
        self._forked = len({event.depth for event in events}) < len(events)
        for event in events if self._forked else ():
            before = event.replaces.split()
            self._seen[event.id] = set(before).union(*(self._seen.get(id, ()) for id in before))

    def had_seen(self, event: Event, earlier: str) -> bool:
        """Tell whether the desk that wrote `event` held the event whose ID is `earlier`."""
        return not self._forked or earlier in self._seen[event.id]

    def overrides_ending(self, ending: Event) -> bool:
        """Tell whether another desk went on working the call, unaware that it was ended."""
        return self._forked and any(
            isinstance(body, _KEEPS_OPEN) and self._concurrent(ending, other)
            for other, body in self._in_effect
        )

    def clashes(self) -> Iterator[str]:
        """Yield both desks' words for each conflict that nobody has settled."""
        if not self._forked:
            return
        for (first, ours), (second, theirs) in combinations(self._in_effect, 2):
            same_kind = first.kind == second.kind
            conflict = _values_conflict if same_kind else _ends_live_call
            if (
                self._concurrent(first, second)
                and conflict(ours, theirs)
                and not self._settled(first, second)
            ):
                yield f"Desk {first.desk}: {ours.said}  Desk {second.desk}: {theirs.said}"

    def _concurrent(self, first: Event, second: Event) -> bool:
        ordered = self.had_seen(first, second.id) or self.had_seen(second, first.id)
        return first != second and not ordered

    def _settled(self, first: Event, second: Event) -> bool:
        return any(
            self.had_seen(later, first.id) and self.had_seen(later, second.id)
            for later, body in self._in_effect
            if isinstance(body, kinds.ClashSettled | kinds.CallEnded)
        )


def _ends_live_call(*bodies: kinds.CallEvent) -> bool:
    ended = any(isinstance(body, kinds.CallEnded) for body in bodies)
    return ended and any(isinstance(body, _KEEPS_OPEN) for body in bodies)


def _values_conflict(ours: kinds.CallEvent, theirs: kinds.CallEvent) -> bool:
    if isinstance(ours, kinds.UnitSent) and isinstance(theirs, kinds.UnitSent):
        return ours.unit != theirs.unit and ours.unit_kind == theirs.unit_kind
    first, second = ours.to_data(), theirs.to_data()
    shared = first.keys() & second.keys() & set(_MUST_AGREE)
    return isinstance(ours, kinds.CallOpened) or any(first[key] != second[key] for key in shared)
