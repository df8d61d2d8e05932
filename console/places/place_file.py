"""Reading a places file: its sources, zones, stations, hospitals and run order."""

import json
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from console.core.errors import ConsoleError
from console.places.geometry import Point, is_inside
from console.places.place import Site
from console.places.schema import APPLICATION_ID, FORMAT, Kind
from console.places.site_names import find_station, station_key, zone_key


class PlacesError(ConsoleError):
    """The places file cannot be used."""


class Source(NamedTuple):
    """A file from which some of the places were imported."""

    kind: Kind
    file: str
    layer: str
    imported: datetime
    kept: int
    skipped: int


class PlaceFile:
    """One set of places. The file is open only while it is read, so an import can replace it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._open = threading.local()
        self.id = ""
        with self.reading() as db:
            self.id, made, made_up = db.execute("SELECT id, made, made_up FROM about").fetchone()
            self.made = datetime.fromisoformat(made)
        self.made_up = bool(made_up)
        self.station_named = lru_cache(maxsize=4000)(self._station_named)

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """Yield a connection, which nested uses share. Damage is raised as a PlacesError."""
        if shared := getattr(self._open, "db", None):
            yield shared
            return
        try:
            uri = f"{self.path.absolute().as_uri()}?mode=ro&immutable=1"
            # SQLite takes a network share only with the server's name in the path.
            uri = uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)
            with closing(sqlite3.connect(uri, uri=True)) as db:
                self._check(db)
                self._open.db = db
                yield db
        except (sqlite3.DatabaseError, ValueError) as error:
            raise PlacesError(f"The places in {self.path} cannot be read: {error}.") from error
        finally:
            self._open.db = None

    @cached_property
    def sources(self) -> list[Source]:
        with self.reading() as db:
            rows = db.execute("SELECT kind, file, layer, imported, kept, skipped FROM source")
            return [
                Source(kind, file, layer, datetime.fromisoformat(imported), kept, skipped)
                for kind, file, layer, imported, kept, skipped in rows
            ]

    @cached_property
    def stations(self) -> list[Site]:
        return self._sites("stations")

    @cached_property
    def hospitals(self) -> list[Site]:
        return self._sites("hospitals")

    @cached_property
    def run_orders(self) -> dict[str, tuple[Site, ...]]:
        """Each zone's stations in order, by the zone's name as the run order spells it."""
        orders: dict[str, list[Site]] = {}
        for zone, name in self._run_order_rows:
            orders.setdefault(zone, []).append(self.station_named(name) or Site(name, "", "", None))
        return {zone: tuple(dict.fromkeys(order)) for zone, order in orders.items()}

    def read_sites(self) -> None:
        """Read the stations, hospitals and run order now, so that no later use of them fails."""
        _ = self.stations, self.hospitals, self._run_order_rows

    def run_order(self, zone: str | None) -> tuple[Site, ...]:
        """Return a zone's stations in order, or nothing if it has no run order."""
        return self._run_orders_by_key.get(zone_key(zone), ()) if zone else ()

    def zone_at(self, point: Point) -> str | None:
        """Return the zone whose outline holds a point, or None if none does or several do."""
        with self.reading() as db:
            rings = db.execute(
                "SELECT shape, zone, polygon FROM zone_ring "
                "WHERE ? BETWEEN south AND north AND ? BETWEEN west AND east",
                point,
            ).fetchall()
            holding: set[tuple[str, int]] = set()
            for ring, zone, polygon in rings:
                if is_inside(point, ring):
                    holding ^= {(zone, polygon)}  # a hole cancels its outline
        zones = {zone for zone, _ in holding}
        return zones.pop() if len(zones) == 1 else None

    def zone_facts(self, zone: str | None) -> dict[str, str]:
        return dict(self._facts_by_zone.get(zone_key(zone), {})) if zone else {}

    def _station_named(self, text: str) -> Site | None:
        """Return the station with this name or number, even one that only the run order names."""
        return find_station(text, self.stations) or self._unplaced.get(station_key(text))

    @cached_property
    def _unplaced(self) -> dict[str, Site]:
        """The stations that the run order names and the list of stations lacks."""
        names = dict.fromkeys(name for _, name in self._run_order_rows)
        missing = (name for name in names if not find_station(name, self.stations))
        return {station_key(name): Site(name, "", "", None) for name in missing}

    @cached_property
    def _run_order_rows(self) -> list[tuple[str, str]]:
        with self.reading() as db:
            return db.execute("SELECT zone, station FROM run_order ORDER BY turn, rowid").fetchall()

    @cached_property
    def _run_orders_by_key(self) -> dict[str, tuple[Site, ...]]:
        return {zone_key(zone): order for zone, order in self.run_orders.items()}

    @cached_property
    def _facts_by_zone(self) -> dict[str, dict[str, str]]:
        with self.reading() as db:
            rows = db.execute("SELECT name, facts FROM zone WHERE facts != ''")
            return {zone_key(name): json.loads(facts) for name, facts in rows}

    def _sites(self, kind: Kind) -> list[Site]:
        with self.reading() as db:
            rows = db.execute(
                "SELECT name, number, address, latitude, longitude FROM site WHERE kind = ?", [kind]
            )
            return [
                Site(name, number, address, Point.if_known(y, x))
                for name, number, address, y, x in rows
            ]

    def _check(self, db: sqlite3.Connection) -> None:
        if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise PlacesError(f"{self.path} is not a places file.")
        if (version := db.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
            raise PlacesError(
                f"{self.path} has format {version}, from a newer console. "
                "Upgrade this console to read it."
            )
        row = db.execute("SELECT id FROM about").fetchone()
        if row is None:
            raise PlacesError(f"The places in {self.path} are incomplete. Import them again.")
        if self.id and row[0] != self.id:
            raise PlacesError(f"The places in {self.path} were replaced just now. Try again.")
