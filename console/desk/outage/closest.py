"""Where each unit is, and which is closest to a call: by the run order, or in a straight line."""

import math
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Final, Literal, NamedTuple

from console.desk.outage.call_facts import zone_words
from console.desk.outage.unit import RosterUnit
from console.places.geometry import Point, distance_words, miles_between
from console.places.place import Place, Site
from console.places.place_file import PlaceFile

Basis = Literal["run_order", "straight_line"]
# A crew that has cleared drives back, and a post ends with the shift. Neither is radioed reliably.
POSITION_LASTS: Final = {"cleared": timedelta(hours=1), "posted": timedelta(hours=12)}


class Whereabouts(NamedTuple):
    """Where a unit is taken to be."""

    words: str  # Station 7, posted at Station 7, or cleared at General
    point: Point | None
    station: Site | None  # the one that it responds from, or will return to
    away: bool  # it is not at that station


class Proximity(NamedTuple):
    """How close a unit is to one call."""

    where: Whereabouts
    miles: float | None  # in a straight line
    turn: int | None  # its station's place in the zone's run order, where 1 is the first due
    order: tuple[float, float]  # sorts the closest first, and the unknown last

    @property
    def known(self) -> bool:
        return self.turn is not None or self.miles is not None

    @property
    def words(self) -> str:
        """How close it is, as in `1st due · 0.9 mi`."""
        due = f"{_ordinal(self.turn)} due" if self.turn else ""
        distance = "" if self.miles is None else distance_words(self.miles)
        return " · ".join(filter(None, (due, distance))) or "position unknown"


def position_words(unit: RosterUnit, now: datetime) -> str:
    """Return where a unit was posted or cleared if that still holds, and else its station."""
    position = unit.position
    if position and now - position.since < POSITION_LASTS[position.how]:
        return f"{position.how} at {position.name}"
    return unit.station


def whereabouts(unit: RosterUnit, places: PlaceFile, now: datetime) -> Whereabouts:
    home, position = places.station_named(unit.station), unit.position
    words = position_words(unit, now)
    if position is None or words == unit.station:
        return Whereabouts(home.name if home else words, home and home.point, home, away=False)
    if position.at_station and (post := places.station_named(position.name)):
        return Whereabouts(words, post.point, post, away=False)
    return Whereabouts(words, position.point, home, away=True)


class Ranking:
    """Measures units against one call's place."""

    def __init__(self, place: Place, places: PlaceFile, now: datetime) -> None:
        self._place, self._places, self._now = place, places, now
        self._point = place.point
        run_order = places.run_order(place.zone)
        self._turns = {station: turn for turn, station in enumerate(run_order, 1)}
        self._station_miles = [
            (turn, miles)
            for station, turn in self._turns.items()
            if (miles := self.miles_to(station.point)) is not None
        ]
        self._measured: dict[str, Proximity] = {}

    def of(self, unit: RosterUnit) -> Proximity:
        if unit.sign not in self._measured:
            self._measured[unit.sign] = self._measure(unit)
        return self._measured[unit.sign]

    def miles_to(self, point: Point | None) -> float | None:
        return miles_between(self._point, point) if self._point and point else None

    def basis(self, units: Iterable[RosterUnit]) -> Basis | None:
        """Return what put these units in order, or None if nothing is known of any of them."""
        measured = [self.of(unit) for unit in units]
        if any(each.turn for each in measured):
            return "run_order"
        return "straight_line" if any(each.known for each in measured) else None

    def basis_words(self, units: list[RosterUnit]) -> str:
        basis, measured = self.basis(units), [self.of(unit) for unit in units]
        if basis is None:
            lack = "No unit's position is known" if self._point else "This place has no coordinates"
            return f"{lack}: another unit may be closer."
        if basis == "straight_line":
            return "Closest first, by straight-line distance from where each unit is."
        words = f"By the run order of {zone_words(self._place.zone or '')}"
        if any(each.known and not each.turn for each in measured):
            return f"{words}, and straight-line distance for units that are not at its stations."
        has_miles = any(each.miles is not None for each in measured)
        return f"{words}. Distances are in a straight line." if has_miles else f"{words}."

    def _measure(self, unit: RosterUnit) -> Proximity:
        where = whereabouts(unit, self._places, self._now)
        miles = self.miles_to(where.point)
        distance = math.inf if miles is None else miles
        turn = self._turns.get(where.station) if where.station else None
        # With no distances to compare, a unit that is away can only be ranked by its station.
        if turn and not (where.away and self._station_miles):
            return Proximity(where, miles, turn, (turn, 0))
        if where.away:
            # It goes ahead of the first station in the order that is farther off than it is.
            farther = (turn - 0.5 for turn, far in self._station_miles if far > distance)
            return Proximity(where, miles, None, (next(farther, math.inf), distance))
        return Proximity(where, miles, None, (math.inf, distance))


def _ordinal(number: int) -> str:
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"
