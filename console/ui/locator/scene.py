"""What the locator map is asked to show."""

from typing import NamedTuple

from console.places.geometry import Point


class Marker(NamedTuple):
    """A call or a unit, at its place."""

    label: str
    point: Point


class MapScene(NamedTuple):
    """The calls and free units on the map."""

    subject: str  # when this changes, the map is framed anew
    call: Marker | None = None
    others: tuple[Marker, ...] = ()
    units: tuple[Marker, ...] = ()
    keep_in_view: tuple[Point, ...] = ()  # where the proposed units are
    maybe: tuple[Marker, ...] = ()  # the places that an unverified location may be
