"""Checks a received event against the events that the journal already holds."""

from typing import Final

from console.center.message import LAST_SECOND, RefusedError
from console.center.roster import Roster, comparable_name
from console.journal.events import Event
from console.journal.exchange import Exchange, SignedEvent

# Past these limits, a clock or a depth may exceed the journal's by only a small step, so that no
# desk can exhaust SQLite's integers.
_HIGHEST_CLOCK: Final = LAST_SECOND * 1000 * 1024
_CLOCK_STEP: Final = 2**16
_HIGHEST_DEPTH: Final = 2**31


class ForkError(RefusedError):
    """Two different events claim the same position in one journal's chain."""

    def __init__(self) -> None:
        super().__init__(
            "differs from another entry with the same number, as when a journal is copied "
            "over or onto a second computer"
        )


def uses_other_desks_name(signed: SignedEvent, roster: Roster) -> bool:
    """Return whether an event bears the name of a desk on the roster other than its signer."""
    name = signed.event.desk
    return comparable_name(name) != comparable_name(roster.name_of(signed.signer)) and bool(
        roster.named(name)
    )


def check_against_journal(
    signed: SignedEvent, owner: str, roster: Roster, exchange: Exchange
) -> None:
    """Raise RefusedError if a new event does not fit the journal's events.

    `owner` is the name of the desk that the event's origin belongs to, if that is known.
    """
    event, signer = signed.event, roster.name_of(signed.signer)
    if owner and owner != signer:
        raise RefusedError(f"is signed by Desk {signer} but belongs to Desk {owner}'s journal")
    before, after = (exchange.find_event(event.origin, event.seq + step) for step in (-1, 1))
    if (before and before.hash != event.previous) or (after and after.previous != event.hash):
        raise ForkError
    if event.clock > _HIGHEST_CLOCK and event.clock > exchange.latest_clock() + _CLOCK_STEP:
        raise RefusedError("has an impossible time", deferred=True)
    _check_order(event, [found for key in event.replaced if (found := exchange.find_event(*key))])
    if uses_other_desks_name(signed, roster):
        # A desk may have had any name before it joined, but it then knew no other desk's events.
        for origin in {origin for origin, _ in event.replaced} - {event.origin}:
            if (other := roster.name_of(exchange.owner(origin))) != signer:
                reason = f"is signed by Desk {signer} but bears the name of Desk {event.desk}"
                raise RefusedError(reason, deferred=not other)


def _check_order(event: Event, replaced: list[Event]) -> None:
    for earlier in replaced:
        if (
            earlier.subject != event.subject
            or earlier.depth >= event.depth
            or earlier.clock >= event.clock
        ):
            raise RefusedError("is out of order with the entry that it follows")
    if event.depth > max([_HIGHEST_DEPTH, *(earlier.depth + 1 for earlier in replaced)]):
        raise RefusedError("is out of order with the entry that it follows", deferred=True)
