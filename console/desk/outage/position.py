"""Working out the position to record when a unit is posted, or leaves a call."""

from datetime import datetime
from typing import Literal

from console.desk.outage.call import Call, Run
from console.desk.outage.events import Position
from console.desk.outage.unit import RosterUnit
from console.desk.places_in_force import PlacesInForce
from console.places.geometry import Point
from console.places.site_names import find_hospital


def posted_at(text: str, places: PlacesInForce, at: datetime) -> Position:
    """Return the post that the text names: a station, a hospital, or any place on file."""
    sites = places.with_sites
    if sites and (station := sites.station_named(text)):
        return _position("posted", station.name, station.point, at).replace(at_station=True)
    return _position("posted", *_hospital_or_place(text, places), at)


def after_leaving(
    unit: RosterUnit, call: Call, run: Run, places: PlacesInForce, at: datetime
) -> Position | None:
    """Return where a unit is when it leaves a call: at the hospital, the scene, or as before."""
    if run.step in ("sent", "enroute"):
        return unit.position
    if not (places.current or call.place):
        return None
    if run.step in ("transport", "hospital"):
        name, point = _hospital_or_place(run.destination, places)
        return _position("cleared", name or "a hospital", point, at)
    if call.place:
        return _position("cleared", call.place.name or call.place.address, call.place.point, at)
    return _position("cleared", call.location or f"call {call.label}", None, at)


def _hospital_or_place(text: str, places: PlacesInForce) -> tuple[str, Point | None]:
    sites = places.with_sites
    if sites and (hospital := find_hospital(text, sites.hospitals)):
        return hospital.name, hospital.point
    if place := places.find(text).place:
        return place.name or place.address, place.point
    return text, None


def _position(
    how: Literal["posted", "cleared"], name: str, point: Point | None, at: datetime
) -> Position:
    latitude, longitude = point or (None, None)
    return Position(how=how, name=name, since=at, latitude=latitude, longitude=longitude)
