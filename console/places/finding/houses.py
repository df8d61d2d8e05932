"""What is on file at one number of one street: its address points, or its place in a range."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Final, NamedTuple

from console.places.address_line import apartment_key
from console.places.address_words import name_key, read_words
from console.places.finding.search import Distinction, Search, distinctions, point_or_none
from console.places.geometry import Point, unpack_line
from console.places.place import Match

_ONE_PROPERTY: Final = 0.008  # degrees, or about half a mile
_SETBACK: Final = 0.0001  # degrees from the centerline, which is often the edge of a zone
_MOST_NOTES: Final = 4
_ROADS: Final = "road IN (SELECT value FROM json_each(?1))"


class Door(NamedTuple):
    """A row of the address file: a building, or one of its apartments."""

    apartment: str
    latitude: float | None
    longitude: float | None
    zone: str | None
    landmark: str
    facts: str
    hazard: str
    note: str


@dataclass
class Building:
    """One address with all its apartments. One that is estimated from a range has no doors."""

    road: int
    house: str
    street: str
    town: str
    point: Point | None
    doors: list[Door] = field(default_factory=list)
    distinction: Distinction = field(default_factory=Distinction)

    @property
    def extra(self) -> str:
        return house_extra(self.house)

    @property
    def identity(self) -> tuple[object, ...]:
        return self.road, self.house, self.distinction

    @cached_property
    def apartments(self) -> dict[str, str]:
        """Each apartment as the file spells it, by its key."""
        return {apartment_key(d.apartment): d.apartment for d in self.doors if d.apartment}

    def door_named(self, key: str) -> Door | None:
        return next((d for d in self.doors if d.landmark and name_key(d.landmark) == key), None)

    def match(self, search: Search, apartment: str = "", named: Door | None = None) -> Match:
        """Return the building, or an apartment in it, or the landmark at one of its doors."""
        apartment = apartment or (named.apartment if named else "")
        if not any(door.apartment == apartment for door in self.doors):
            apartment = self.apartments.get(apartment_key(apartment), apartment.upper())
        address = f"{self.house} {self.street}"
        # Typed with a space, the E of 12 E Main St would be a direction.
        text = f"{self.house.replace(' ', '')} {self.street}" if self.extra.isalpha() else address
        text = f"{named.landmark}, {text}" if named else text
        text += f" #{apartment}" * bool(apartment) + self.distinction.text
        if not self.doors:
            return Match(search.place("estimated", address, self.point, town=self.town), text)
        own = [door for door in self.doors if apartment and door.apartment == apartment]
        whole = [door for door in self.doors if not door.apartment]
        shown = [*([named] if named and named.apartment == apartment else []), *own, *whole]
        points = (point_or_none(door.latitude, door.longitude) for door in shown)
        zones = {door.zone for door in own if door.zone} or {d.zone for d in whole if d.zone}
        zones = zones or {door.zone for door in self.doors if door.zone}
        names = {door.landmark for door in own if door.landmark}
        names = names or {door.landmark for door in whole or self.doors}
        place = search.place(
            "address",
            address,
            next(filter(None, points), self.point),
            zones.pop() if len(zones) == 1 else None,
            town=self.town,
            name=named.landmark if named else max(names) if whole or len(names) == 1 else "",
            facts=_shared_facts(whole or self.doors, every=not whole) | _shared_facts(own),
            hazard="; ".join(self._remarks("hazard", apartment, neighbors=True)),
            note="; ".join(self._remarks("note", apartment, neighbors=not own)[:_MOST_NOTES]),
        )
        return Match(place, text)

    def _remarks(self, column: str, apartment: str, neighbors: bool) -> list[str]:
        """Return the building's hazards or notes, then each apartment's under its name."""
        holders: dict[str, list[str]] = {}
        for door in self.doors:
            if remark := getattr(door, column):
                holders.setdefault(remark, []).append(door.apartment)
        remarks: list[tuple[int, str]] = []
        for remark, apartments in holders.items():
            if "" in apartments or len(apartments) == len(self.doors) > 1:
                remarks.append((1, remark))
            elif neighbors or apartment in apartments:
                named = f"Apt {', '.join(dict.fromkeys(apartments))}: {remark}"
                remarks.append((0 if apartment in apartments else 2, named))
        return [remark for _, remark in sorted(remarks)]


def buildings_at(search: Search, roads: set[int], number: int, extra: str) -> list[Building]:
    """Return the buildings with a number, such as 12 and 12B, and estimates for the one typed."""
    found: dict[tuple[int, str], list[Building]] = {}
    for road, house, street, town, *columns in search.rows(
        "SELECT road, house, name, town, apartment, latitude, longitude, zone, landmark, facts, "
        "hazard, note FROM search_street AS s CROSS JOIN address AS a USING (street) "
        f"CROSS JOIN street ON street.id = s.street WHERE {_ROADS} AND number = ?2 "
        "ORDER BY apartment != '', a.id",
        roads,
        number,
    ):
        door = Door(*columns)
        point = point_or_none(door.latitude, door.longitude)
        twins = found.setdefault((road, house_extra(house)), [])
        building = next((each for each in twins if _is_same(each, town, point)), None)
        if building is None:
            twins.append(building := Building(road, house, street, town, point))
        building.doors.append(door)
        building.point = building.point or point
    house = f"{number}{' ' * ('/' in extra)}{'-' * extra.isdecimal()}{extra.upper()}"
    for road, street, town, point in _estimates(search, roads, number):
        twins = found.setdefault((road, extra), [])
        if not any(_covers(each, town, point) for each in twins):
            twins.append(Building(road, house, street, town, point))
    for twins in found.values():
        marks = distinctions([(each.town, each.point) for each in twins])
        for building, distinction in zip(twins, marks, strict=True):
            building.distinction = distinction
    return [building for twins in found.values() for building in twins]


@lru_cache(maxsize=500)
def house_extra(house: str) -> str:
    """Return the letter or the fraction after a house's number."""
    if house.isdecimal():
        return ""
    return "".join(word.plain for word in read_words(house.lstrip("0123456789")))


def _is_same(building: Building, town: str, point: Point | None) -> bool:
    if town != building.town and town and building.town:
        return name_key(town) == name_key(building.town)
    return not (point and building.point) or _is_near(point, building.point)


def _covers(building: Building, town: str, point: Point) -> bool:
    """Tell whether an estimate is a building already found. An address point wins over a range."""
    if _is_near(point, building.point):
        return True
    return bool(building.doors) and (
        not (town and building.town) or name_key(town) == name_key(building.town)
    )


def _is_near(point: Point, other: Point | None) -> bool:
    return other is not None and math.dist(point, other) < _ONE_PROPERTY


def _shared_facts(doors: Sequence[Door], every: bool = False) -> dict[str, str]:
    """Return the facts on which the rows agree, or only those that every row gives."""
    each = [json.loads(facts or "{}") for facts in {door.facts for door in doors}]
    return {
        name: value
        for facts in each
        for name, value in facts.items()
        if all(other.get(name, None if every else value) == value for other in each)
    }


def _estimates(
    search: Search, roads: set[int], number: int
) -> Iterator[tuple[int, str, str, Point]]:
    for road, street, town, shape, *ends in search.rows(
        "SELECT road, name, town, shape, left_from, left_to, right_from, right_to "
        "FROM search_street AS s CROSS JOIN segment AS g USING (street) "
        f"CROSS JOIN street ON street.id = s.street WHERE {_ROADS} AND ?2 BETWEEN low AND high "
        "AND ((?2 - left_from) * (?2 - left_to) <= 0 OR (?2 - right_from) * (?2 - right_to) <= 0) "
        "ORDER BY g.id",
        roads,
        number,
    ):
        for side, (first, last) in ((1, ends[:2]), (-1, ends[2:])):
            if (
                not number
                or first is None
                or last is None
                or (number - first) * (number - last) > 0
            ):
                continue
            # A side that runs from an odd number to an even one holds both kinds.
            if number % 2 in (first % 2, last % 2) and (line := unpack_line(shape)):
                share = (number - first) / (last - first) if first != last else 0.5
                yield road, street, town, _beside(line, min(max(share, 0.02), 0.98), side)


def _beside(line: Sequence[Point], share: float, side: int) -> Point:
    """Return the point at a share of a line's length, set back to the left (1) or the right."""
    narrowing = math.cos(math.radians(line[0].latitude)) or 1
    steps = [(a, b[0] - a[0], (b[1] - a[1]) * narrowing) for a, b in pairwise(line) if a != b]
    left = share * sum(math.hypot(north, east) for _, north, east in steps)
    for (y, x), north, east in steps:
        length = math.hypot(north, east)
        if left <= length:
            y += (north * left + east * side * _SETBACK) / length
            x += (east * left - north * side * _SETBACK) / length / narrowing
            return Point(round(min(max(y, -90), 90), 6), round(min(max(x, -180), 180), 6))
        left -= length
    return line[-1]
