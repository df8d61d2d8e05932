"""What desks did to one call while they could not hear each other."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from console.journal.events import Event

ENDINGS = ("call.closed", "call.canceled")
# After any of these on another desk, an ending that did not know of it leaves the call open.
_ALIVE = ("call.sent", "call.coded", "call.regraded", "call.reopened")


class ConcurrentEdits:
    def __init__(self, events: Sequence[Event], standing: Sequence[Event]) -> None:
        """`standing` are the events that were not undone."""
        self._standing = standing
        self._known: dict[str, set[str]] = {}
        self.forked = len({event.depth for event in events}) < len(events)
        for event in events if self.forked else ():
            before = event.replaces.split()
            self._known[event.id] = set(before).union(*(self._known.get(id, ()) for id in before))

    def knew(self, event: Event, earlier: str) -> bool:
        return not self.forked or earlier in self._known[event.id]

    def overtaken(self, ending: Event) -> bool:
        return self.forked and any(
            other.kind in _ALIVE and self._apart(ending, other) for other in self._standing
        )

    def clashes(self) -> Iterator[str]:
        for first, second in combinations(self._standing if self.forked else (), 2):
            if self._apart(first, second) and _at_odds(first, second):
                settled = any(
                    later.kind == "call.settled" or later.kind in ENDINGS
                    for later in self._standing
                    if self.knew(later, first.id) and self.knew(later, second.id)
                )
                if not settled:
                    yield "  ".join(f"Desk {e.desk}: {e.data.get('said')}" for e in (first, second))

    def _apart(self, first: Event, second: Event) -> bool:
        return first != second and not (self.knew(first, second.id) or self.knew(second, first.id))


def _at_odds(first: Event, second: Event) -> bool:
    if first.kind != second.kind:
        kinds = {first.kind, second.kind}
        return not kinds.isdisjoint(ENDINGS) and not kinds.isdisjoint(_ALIVE)
    ours, theirs = first.data, second.data

    def differ(*keys: str) -> bool:
        return any(key in ours and key in theirs and ours[key] != theirs[key] for key in keys)

    if first.kind == "call.sent":
        return differ("unit") and not differ("unit_kind")
    return first.kind == "call.opened" or differ(
        "code", "facts", "lights", "location", "callback", "received", "cad_number"
    )
