"""Writes small places files straight into their tables, for the tests of the map and the lists."""

import json
import sqlite3
from contextlib import closing

from console.places.geometry import Box, Point, pack_line
from console.places.map_index import build_map_index
from console.places.place_file import PlaceFile
from console.places.schema import APPLICATION_ID, FORMAT, TABLES


def at(east, north):
    """Return a point by thousandths of a degree, each about a block, from a fixed corner."""
    return Point(40 + north / 1000, -100 + east / 1000)


def square(west, south, east, north):
    return [at(west, south), at(east, south), at(east, north), at(west, north), at(west, south)]


def write_places(path, *, houses=(), segments=(), zones=(), sites=(), orders=(), made_up=False):
    """Each house is (number, street, point, zone), and each segment (street, ranges, points)."""
    with closing(sqlite3.connect(path)) as db:
        db.executescript(
            f"PRAGMA synchronous=OFF; PRAGMA application_id={APPLICATION_ID};"
            f"PRAGMA user_version={FORMAT}; {TABLES}"
        )

        def add(table, *row):
            db.execute(f"INSERT OR IGNORE INTO {table} VALUES ({','.join('?' * len(row))})", row)

        def street(text):
            key = text.partition(", ")[::2]
            add("street", None, *key)
            return db.execute("SELECT id FROM street WHERE (name, town) = (?, ?)", key).fetchone()[
                0
            ]

        add("about", f"id-{path.stem}", "2026-03-04T10:00:00+00:00", made_up)
        for number, name, point, zone in houses:
            spot = point or (None, None)
            add("address", None, street(name), number, number, "", *spot, zone, "", "", "", "")
        for name, ranges, points in segments:
            add("segment", None, name and street(name), *(ranges or [None] * 4), pack_line(points))
        for polygon, (name, facts, *rings) in enumerate(zones):
            add("zone", name, json.dumps(facts) if facts else "")
            for ring in rings:
                add("zone_ring", name, polygon, *Box.around(ring), pack_line(ring))
        for kind, name, address, point in sites:
            add("site", kind, name, "", address, *point)
        for zone, *stations in orders:
            for turn, station in enumerate(stations, 1):
                add("run_order", zone, turn, station)
        build_map_index(db)
        db.commit()
    return PlaceFile(path)
