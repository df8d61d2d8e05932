"""What one search works with, and the candidates that each way of reading the text adds."""

import json
import sqlite3
from collections.abc import Callable, Hashable, Iterable, Sequence
from enum import IntEnum
from typing import Any, Final, NamedTuple

from console.places.address_words import Word, name_key
from console.places.geometry import Point
from console.places.place import Match, Place, PlaceKind
from console.places.place_file import PlaceFile
from console.places.search_index import typo_codes

LAST_LETTER: Final = "\U0010ffff"  # ends the range of all keys with one beginning
# What `distinctions` may put in brackets after a location.
LABEL: Final = r"(?:\d+ from )?(?:north|south|east|west)|no\. \d+"


class Fit(IntEnum):
    """How well the text fits a candidate, which decides whether the finding is certain."""

    WHOLE = 0  # every part was given
    SHORT = 1  # a part was left out, so it is certain only if it has no rival
    RIVAL = 2  # the text may mean it, but it is never certain
    LOOSE = 3  # the text may be a mistake for it


class Candidate(NamedTuple):
    fit: Fit
    cost: float  # the lowest is offered first; one typo costs about 1
    identity: Hashable
    match: Callable[[], Match]  # called only for those that are offered


class Search(NamedTuple):
    places: PlaceFile
    db: sqlite3.Connection
    towns: frozenset[str]
    zone_at: Callable[[Point], str | None]
    text: str
    words: list[Word]
    label: str  # the `north` of `Main St & Loop Rd (north)`
    most: int

    def rows(self, query: str, *values: object) -> list[Any]:
        """Return a query's rows. A set or a list is passed as JSON, for `json_each`."""
        listed = [json.dumps(list(v)) if isinstance(v, set | list) else v for v in values]
        return self.db.execute(query, listed).fetchall()

    def near_spellings(self, spellings: Iterable[str]) -> set[str]:
        """Return the names of streets, and the words of landmarks, about one slip from these."""
        codes = {code for each in spellings if 1 < len(each) < 40 for code in typo_codes(each)}
        query = "SELECT spelling FROM search_typo WHERE code IN (SELECT value FROM json_each(?))"
        return {spelling for (spelling,) in self.rows(query, codes)}

    def place(
        self,
        kind: PlaceKind,
        address: str,
        point: Point | None,
        zone: str | None = None,
        **fields: Any,
    ) -> Place:
        """Return a place with its zone. The outline that holds it overrules the zone given."""
        zone = (point and self.zone_at(point)) or zone or None
        return Place(
            kind=kind,
            address=address,
            zone=zone,
            latitude=point and point.latitude,
            longitude=point and point.longitude,
            zone_facts=self.places.zone_facts(zone),
            made_up=self.places.made_up,
            **fields,
        )


class Distinction(NamedTuple):
    """What tells a place from others with the same address: its town, or else where it lies."""

    town: str = ""
    label: str = ""

    @property
    def text(self) -> str:
        return f", {self.town}" if self.town else f" ({self.label})" if self.label else ""


def distinctions(twins: Sequence[tuple[str, Point | None]]) -> list[Distinction]:
    """Return what tells apart places with one address, given each one's town and point."""
    if len(twins) < 2:
        return [Distinction()] * len(twins)
    keys = [name_key(town) for town, _ in twins]
    return [
        Distinction(town) if key and keys.count(key) == 1 else Distinction(label=label)
        for (town, _), key, label in zip(twins, keys, _labels([p for _, p in twins]), strict=True)
    ]


def point_or_none(latitude: float | None, longitude: float | None) -> Point | None:
    return None if latitude is None or longitude is None else Point(latitude, longitude)


def _labels(given: Sequence[Point | None]) -> list[str]:
    points = [point for point in given if point]
    if len(points) < len(given):
        return [f"no. {at + 1}" for at in range(len(given))]
    tall, wide = (max(axis) - min(axis) for axis in zip(*points, strict=True))
    axis, first, last = (0, "north", "south") if tall >= wide * 0.8 else (1, "east", "west")
    order = sorted(range(len(points)), key=lambda at: -points[at][axis])
    labels = [first, *(f"{turn} from {first}" for turn in range(2, len(points))), last]
    return [labels[order.index(at)] for at in range(len(points))]
