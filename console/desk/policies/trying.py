"""A bundle as this desk would answer from it, for comparing and for paper."""

from contextlib import suppress

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.rulebook import Rulebook
from console.desk.station import Station
from console.policy.assemble import trial_book
from console.policy.shelf import CRISIS_PLAN, shelf_id


def as_installed(station: Station, name: str) -> Bundle:
    """The desk's own amendments outlast an install, so a draft is tried with them."""
    shelf = station.shelf
    bundle, stored = shelf.load(name), shelf.stored(name)
    if not (shelf.holds(name) or station.settings.approved_only):
        with suppress(ConsoleError):
            return stored.amended(shelf.changes(shelf_id(bundle)).over(stored.packed))
    return bundle


def book_to_print(station: Station, name: str) -> Rulebook:
    """What is in force prints from the screen's own rulebook, so the two cannot differ."""
    policy = station.settings.policy
    if station.book and station.shelf.reference(name) in (policy, CRISIS_PLAN):
        return station.book
    return trial_book(station.shelf, station.shelf.load(name), policy)
