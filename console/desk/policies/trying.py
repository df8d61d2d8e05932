"""A bundle as this desk would answer from it, for comparing and for paper."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.facts import Facts
from console.core.rulebook import Rulebook
from console.desk.station import Station
from console.policy import compare
from console.policy.amendments import Amendment
from console.policy.assemble import trial_book, trial_pair
from console.policy.shelf import CRISIS_PLAN, shelf_id


class Comparison(NamedTuple):
    """It touches no file, so it can be worked out beside the window."""

    old: Rulebook
    new: Rulebook
    station: Facts

    def changes(
        self, modes: Sequence[compare.ModePair] = compare.EVERY_MODE, given: Facts | None = None
    ) -> list[compare.Change]:
        facts = compare.shared_settings(self.old, self.new, self.station) | dict(given or {})
        found = compare.differences(self.old, self.new, facts, modes)
        return compare.changes(found, self.new, self.old)

    def summary(self) -> str:
        """The first change, as this station would meet it."""
        facts = self.new.facts
        here = {k: v for k, v in self.station.items() if k in facts and not facts[k].for_call}
        found = self.changes(given=here)
        if not found:
            return compare.tally(found)
        first = f"{found[0].label}: {found[0].effect} ({found[0].scope})"
        return f"{compare.tally(found)} {first}{', and more' * (len(found) > 1)}."


def comparing(station: Station, old: Bundle, new: Bundle) -> Comparison:
    books = trial_pair(station.shelf, old, new, station.settings.policy)
    return Comparison(*books, dict(station.facts))


def amending(station: Station, name: str, wanted: Sequence[Amendment]) -> Comparison:
    """`name` as it stands, beside what it would be with the `wanted` amendments."""
    stored = station.shelf.stored(name)
    try:
        before = station.shelf.load(name)
    except ConsoleError:
        before = stored.amended(stored.packed)
    return comparing(station, before, stored.amended(wanted))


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
