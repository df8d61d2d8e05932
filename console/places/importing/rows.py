"""Each kind's rows as they are stored, and the count of those that were not."""

from collections import Counter
from typing import Final, NamedTuple

from console.places.geometry import Point
from console.places.importing.request import Skipped

_EXAMPLES: Final = 5

Range = tuple[int, int] | tuple[None, None]


class UnusableRowError(Exception):
    """A row is left out. The message is the reason, which is the same for every such row."""


class UnwantedRowError(UnusableRowError):
    """A row is left out though nothing is wrong with it, as a stream is among roads."""


class Address(NamedTuple):
    """An address, or a landmark if it has no house number."""

    house: str
    street: str
    apartment: str
    town: str
    zone: str
    landmark: str
    facts: dict[str, str]
    hazard: str
    note: str
    position: Point | None


class Segment(NamedTuple):
    street: str
    town: str
    left: Range
    right: Range
    line: list[Point]


class Zone(NamedTuple):
    zone: str
    facts: dict[str, str]
    outline: list[list[list[Point]]]  # each polygon's outer ring, then its holes


class Site(NamedTuple):
    name: str
    number: str
    address: str
    position: Point | None


class Turn(NamedTuple):
    zone: str
    turn: int | None  # None where only the order of the rows gives it
    station: str


Row = Address | Segment | Zone | Site | Turn


class Tally:
    """Counts rows by what was found about them, and keeps the numbers of the first few."""

    def __init__(self) -> None:
        self._totals: Counter[str] = Counter()
        self._rows: dict[str, list[int]] = {}
        self._latest: dict[str, int] = {}

    def add(self, reason: str, row: int) -> None:
        if self._latest.get(reason) == row:
            return
        self._latest[reason] = row
        self._totals[reason] += 1
        if self._totals[reason] <= _EXAMPLES:
            self._rows.setdefault(reason, []).append(row)

    def groups(self) -> tuple[Skipped, ...]:
        totals = self._totals.most_common()
        return tuple(Skipped(reason, total, tuple(self._rows[reason])) for reason, total in totals)


def shown(row: Row) -> dict[str, str]:
    """Return a row as text for a preview, by the heading of each column."""
    return {name.capitalize(): _text(name, value) for name, value in row._asdict().items()}


def _text(name: str, value: object) -> str:
    match value:
        case None | (None, None) | []:
            return ""
        case Point(latitude, longitude):
            return f"{latitude:.5f}, {longitude:.5f}"
        case dict():
            return " ".join(f"{fact}={word}" for fact, word in value.items())
        case list():
            count = len(value) if name == "line" else sum(len(r) for part in value for r in part)
            return f"{count:,} points"
        case (first, last):
            return f"{first}–{last}"
    return str(value)
