"""Noticing, twice a second and at almost no cost, that policies may have changed."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from console.core.errors import ConsoleError
from console.desk.policies.record import AMENDED, INSTALL, ROLLBACK
from console.journal.database import JournalError
from console.journal.store import Mark
from console.policy.shelf import Shelf

if TYPE_CHECKING:
    from console.desk.station import Station


class Rival(NamedTuple):
    """One of the signed installs that desks made unaware of each other."""

    token: str
    kind: str
    title: str
    by: str
    desk: str


class News(NamedTuple):
    """Why changes that other desks journaled are not in force here."""

    faults: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    rivals: tuple[tuple[Rival, ...], ...] = ()  # each group is a clash, and its first holds


class Watch:
    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf
        self._watched = shelf.watched()
        self._seen: tuple[object, date] | None = None
        self._state: object = None
        self._mark = Mark()
        self._caught_up: object = None
        self.news = News()

    def state(self) -> object:
        """It differs whenever an install, its effective date, an amendment or a key has come."""
        files, today = stamp(self._watched), self._shelf.today()
        if (files, today) != self._seen:
            self._seen, self._state = (files, today), files
            with suppress(ConsoleError):
                due = [each.token for each in self._shelf.ledger().in_force(today)]
                self._state = (files, due)
        return self._state

    def catch_up(self, station: "Station") -> None:
        """Carry out the installs and rollbacks that the journal has and the ledger lacks."""
        journal = station.journal
        # The mode's own banner tells of a journal that fails, and the next poll tries again.
        with suppress(JournalError), journal.briefly():
            mark, state = journal.mark(), (self.state(), station.settings.approved_only)
            if (mark.origin, state) != (self._mark.origin, self._caught_up):
                subjects = journal.subjects_between("policy:", "policy;")
            else:
                subjects = journal.changed_since(self._mark) if mark != self._mark else []
            if any(subject.startswith((INSTALL, ROLLBACK, AMENDED)) for subject in subjects):
                from console.desk.policies.arrivals import take_arrivals

                self.news = take_arrivals(station)
            self._mark, self._caught_up = mark, state


def stamp(places: Iterable[Path]) -> list[object]:
    """Files are looked at one by one, since on a USB stick a folder's own time never moves."""
    return [mark for place in places for mark in _marks(place)]


def _marks(place: Path) -> Iterator[object]:
    with suppress(OSError):
        for file in [place] if place.suffix else sorted(place.iterdir()):
            found = file.stat()
            yield file.name, found.st_mtime_ns, found.st_size, found.st_ino
