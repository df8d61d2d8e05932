"""Writing the base tables of a new places file: what is kept of the old one, then the new rows."""

import json
import sqlite3
from typing import Final

from console.places.geometry import Box, pack_line
from console.places.importing.rows import Address, Row, Segment, Site, Turn, UnusableRowError, Zone
from console.places.importing.values import house_number
from console.places.place_file import PlaceFile
from console.places.schema import APPLICATION_ID, FORMAT, TABLES, Kind
from console.places.site_names import name_words, zone_key

_TABLES_OF: Final[dict[Kind, tuple[str, ...]]] = {
    "addresses": ("address", "landmark"),
    "streets": ("segment",),
    "zones": ("zone", "zone_ring"),
    "run-order": ("run_order",),
}


def start_file(db: sqlite3.Connection, old: PlaceFile | None, dropped: Kind | None) -> None:
    """Make the tables, and copy into them all of the old places but one kind."""
    # A draft that fails is thrown away, so it needs no journal.
    db.executescript(
        "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -32000;"
        f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT}; {TABLES}"
    )
    if old is None:
        return
    kept = [table for kind, tables in _TABLES_OF.items() if kind != dropped for table in tables]
    used = " UNION ".join(f"SELECT street FROM {t}" for t in ("address", "segment") if t in kept)
    conditions = dict.fromkeys(kept, "1") | {"street": f"id IN ({used})"}
    conditions |= dict.fromkeys(("site", "source"), "kind IS NOT :kind")
    with old.reading() as source:
        for table, condition in conditions.items():
            query = f"SELECT * FROM {table} WHERE {condition} ORDER BY rowid"
            rows = source.execute(query, {"kind": dropped})
            marks = ", ".join("?" * len(rows.description))
            db.executemany(f"INSERT INTO {table} VALUES ({marks})", rows)


def facts_text(facts: dict[str, str]) -> str:
    return json.dumps(facts, sort_keys=True) if facts else ""


class Writer:
    """Stores one file's rows. What an added file says of a zone or a site replaces the old."""

    def __init__(self, db: sqlite3.Connection, kind: Kind) -> None:
        self._db, self._kind = db, kind
        self.warnings: list[str] = []
        streets = db.execute("SELECT id, name, town FROM street")
        self._streets: dict[tuple[str, str], int] = {(n, town): id for id, n, town in streets}
        self._zone_names = {zone_key(name): name for (name,) in db.execute("SELECT name FROM zone")}
        self._zone_facts: dict[str, dict[str, set[str]]] = {}
        self._outlined: set[str] = set()
        self._polygon = db.execute("SELECT max(polygon) FROM zone_ring").fetchone()[0] or 0
        self._orders: dict[str, list[Turn]] = {}
        sites = db.execute("SELECT rowid, name, number FROM site WHERE kind = ?", [kind])
        self._old_sites = {(name_words(name), number): id for id, name, number in sites}

    def write(self, row: Row) -> None:
        match row:
            case Address():
                self._address(row)
            case Segment():
                street = self._street(row.street, row.town) if row.street else None
                self._insert("segment", None, street, *row.left, *row.right, pack_line(row.line))
            case Zone():
                self._zone(row)
            case Site():
                old = self._old_sites.pop((name_words(row.name), row.number), None)
                self._db.execute("DELETE FROM site WHERE rowid = ?", [old])
                self._insert("site", self._kind, *row[:3], *(row.position or (None, None)))
            case Turn():
                self._turn(row)

    def finish(self) -> None:
        """Store what could be settled only after the last row."""
        for zone, found in self._zone_facts.items():
            (old,) = self._db.execute("SELECT facts FROM zone WHERE name = ?", [zone]).fetchone()
            facts = json.loads(old or "{}")
            for name, values in found.items():
                facts[name] = min(values)
                if len(values) > 1:
                    del facts[name]
                    self.warnings.append(
                        f"Zone {zone} has {name} as both {' and '.join(sorted(values))}, "
                        "so the dispatcher will be asked."
                    )
            self._db.execute("UPDATE zone SET facts = ? WHERE name = ?", [facts_text(facts), zone])
        for (zone,) in self._db.execute("SELECT DISTINCT zone FROM run_order").fetchall():
            if zone_key(zone) in self._orders:
                self._db.execute("DELETE FROM run_order WHERE zone = ?", [zone])
        for order in self._orders.values():
            for turn, row in enumerate(sorted(order, key=lambda row: row.turn or 0), 1):
                self._insert("run_order", order[0].zone, turn, row.station)

    def _address(self, row: Address) -> None:
        where = (*(row.position or (None, None)), row.zone or None)
        about = (facts_text(row.facts), row.hazard, row.note)
        if row.house:
            house = (self._street(row.street, row.town), house_number(row.house), row.house)
            self._insert("address", None, *house, row.apartment, *where, row.landmark, *about)
        else:
            self._insert("landmark", row.landmark, row.town, *where, *about)

    def _zone(self, row: Zone) -> None:
        zone = self._zone_names.setdefault(zone_key(row.zone), row.zone)
        self._db.execute("INSERT OR IGNORE INTO zone VALUES (?, '')", [zone])
        for name, value in row.facts.items():
            self._zone_facts.setdefault(zone, {}).setdefault(name, set()).add(value)
        if row.outline and name_words(zone) != name_words(row.zone) and zone in self._outlined:
            self.warnings.append(f"“{row.zone}” and “{zone}” are taken to be one zone.")
        if row.outline and zone not in self._outlined:
            self._outlined.add(zone)
            self._db.execute("DELETE FROM zone_ring WHERE zone = ?", [zone])
        for polygon in row.outline:
            self._polygon += 1
            for ring in polygon:
                self._insert("zone_ring", zone, self._polygon, *Box.around(ring), pack_line(ring))

    def _turn(self, row: Turn) -> None:
        order = self._orders.setdefault(zone_key(row.zone), [])
        if row.turn is not None and any(each.turn == row.turn for each in order):
            raise UnusableRowError("An earlier row gives this zone another station for that turn")
        order.append(row)

    def _street(self, name: str, town: str) -> int | None:
        if (name, town) not in self._streets:
            self._streets[name, town] = self._insert("street", None, name, town)
        return self._streets[name, town]

    def _insert(self, table: str, *values: object) -> int:
        statement = f"INSERT INTO {table} VALUES ({'?,' * (len(values) - 1)}?)"
        return self._db.execute(statement, values).lastrowid or 0
