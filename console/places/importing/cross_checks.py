"""Comparing the kinds in a set of places with each other, in whichever order they came."""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Final

from console.places.finder import Finder
from console.places.geometry import Point, miles_between, unpack_line
from console.places.importing.request import ImportRequest, counted
from console.places.place_file import PlaceFile, PlacesError
from console.places.schema import Kind
from console.places.site_names import find_station, zone_key

_MOST_NAMED: Final = 8
_FAR_MILES: Final = 100
_APART_DEGREES: Final = 0.01  # about half a mile


def known_point(target: Path | None) -> Point | None:
    """Return a point among a desk's real places, if it has any that can be read."""
    with suppress(PlacesError):
        if target and target.exists() and not (places := PlaceFile(target)).made_up:
            with places.reading() as db:
                return _any_point(db)
    return None


def _any_point(db: sqlite3.Connection) -> Point | None:
    for table in ("address", "site", "landmark"):
        query = f"SELECT latitude, longitude FROM {table} WHERE latitude NOT NULL LIMIT 1"
        if row := db.execute(query).fetchone():
            return Point(*row)
    row = db.execute("SELECT shape FROM segment UNION ALL SELECT shape FROM zone_ring").fetchone()
    return next(iter(unpack_line(row[0])), None) if row else None


def distance_warning(db: sqlite3.Connection, middle: Point | None) -> Iterator[str]:
    """Yield a warning if a file's middle is far from the places that it joins."""
    other = _any_point(db)
    if middle and other and (miles := miles_between(middle, other)) > _FAR_MILES:
        yield (
            f"This file lies about {miles:,.0f} miles from the other places. "
            "Check that it is the right file, and its coordinate system."
        )


def loss_warning(
    db: sqlite3.Connection, old: PlaceFile, request: ImportRequest, kept: int
) -> Iterator[str]:
    """Yield a warning if a file replaced added lists, many more rows, or the zones' outlines."""
    replaced = [each for each in old.sources if each.kind == request.kind and not request.add]
    query, before = "SELECT 1 FROM zone_ring", sum(each.kept for each in replaced)
    with old.reading() as old_db:
        lost_outlines = old_db.execute(query).fetchone() and not db.execute(query).fetchone()
    if len(replaced) > 1 or kept * 2 < before or lost_outlines:
        yield (
            f"This replaced {counted(before, request.kind)} from "
            f"{', '.join(each.file for each in replaced)}. To keep several files of one kind, "
            "import the main one, and then add the others to it."
        )


def place_sites(db: sqlite3.Connection, places: PlaceFile) -> None:
    """Give each station and hospital that has only an address the position of that address."""
    query = "SELECT rowid, address FROM site WHERE latitude IS NULL AND address != ''"
    if not (sites := db.execute(query).fetchall()):
        return
    finder = Finder(places)
    found = [(id, finder.find(address)) for id, address in sites]
    db.executemany(
        "UPDATE site SET latitude = ?, longitude = ? WHERE rowid = ?",
        [(*f.place.point, id) for id, f in found if f.exact and f.place and f.place.point],
    )


def mismatches(places: PlaceFile, kind: Kind) -> Iterator[str]:
    """Yield a warning for each gap that an import of this kind made, or could have closed."""
    for noun, sites in (("stations", places.stations), ("hospitals", places.hospitals)):
        if kind in (noun, "addresses") and (lost := [s.name for s in sites if not s.point]):
            yield (
                f"These {noun} have no position, so no distance is given for them: {_some(lost)}. "
                "Give each coordinates, or an address that is on file."
            )
    if kind == "stations":
        names = [each.name for each in places.stations]
        if twice := {name for name in names if find_station(name, places.stations) is None}:
            yield f"Several stations share a name, so no unit can be put at: {_some(twice)}."
    if kind in ("stations", "run-order"):
        yield from _unknown_stations(places)
    if kind in ("addresses", "zones", "run-order"):
        yield from _unknown_zones(places)
    if kind == "addresses":
        yield from _repeated_addresses(places)


def _unknown_stations(places: PlaceFile) -> Iterator[str]:
    named = {site.name for order in places.run_orders.values() for site in order}
    if named and not places.stations:
        yield "No stations are imported yet. The run order works, but gives no distances."
    elif missing := named - {each.name for each in places.stations}:
        yield f"The run order names stations that are not among the stations: {_some(missing)}."


def _unknown_zones(places: PlaceFile) -> Iterator[str]:
    with places.reading() as db:
        listed = {name for (name,) in db.execute("SELECT name FROM zone")}
        reached = {name for (name,) in db.execute("SELECT zone FROM zone_ring")}
        own = db.execute("SELECT zone FROM address UNION SELECT zone FROM landmark").fetchall()
    own_zones = {name for (name,) in own if name}
    keys = {zone_key(name) for name in reached | own_zones}
    if not keys:
        if listed or places.run_orders:
            yield "No call can be given a zone yet. Import zone outlines, or addresses with zones."
        return
    if missing := [zone for zone in places.run_orders if zone_key(zone) not in keys]:
        yield f"The run order names zones that no outline or address has: {_some(missing)}."
    if unreached := [zone for zone in listed if zone_key(zone) not in keys]:
        yield f"These zones have no outline and no address: {_some(unreached)}."
    without = [zone for zone in reached or own_zones if not places.run_order(zone)]
    if without and places.run_orders:
        yield f"These zones have no run order, so distance is used in them: {_some(without)}."


def _repeated_addresses(places: PlaceFile) -> Iterator[str]:
    with places.reading() as db:
        rows = db.execute(
            "SELECT house || ' ' || name FROM address JOIN street ON street.id = street "
            "GROUP BY street, house HAVING max(latitude) - min(latitude) > :apart "
            "OR max(longitude) - min(longitude) > :apart",
            {"apart": _APART_DEGREES},
        ).fetchall()
    if rows:
        yield (
            "These addresses are each on file at points over half a mile apart, with no town to "
            f"tell them apart: {_some([text for (text,) in rows])}."
        )


def _some(names: Collection[str]) -> str:
    ordered = sorted(names, key=lambda name: (len(name), name))
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return ", ".join(ordered[:_MOST_NAMED]) + more
