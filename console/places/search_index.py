"""Building the tables that the search reads, from the base tables of a places file."""

import sqlite3
import zlib
from collections.abc import Iterator
from itertools import groupby, permutations
from typing import Final

from console.places.address_words import is_suffix, name_key, read_words
from console.places.geometry import Point, miles_between, unpack_line
from console.places.street_name import StreetName, read_street

BLOCK: Final = 100  # house numbers
_WIDEST_RANGE: Final = 200 * BLOCK  # a wider one is found only by its street's whole name
_ONE_CROSSING: Final = 0.06  # miles: divided roads and jogs meet more than once
_DECIMALS: Final = 5  # of a degree, so that points within about a yard are one

# A road is every row of `street` with one name, whatever its spelling or its town.
_TABLES: Final = {
    "search_road": "(id INTEGER PRIMARY KEY, before, name, suffix, branch, after, joined, "
    "south, west, north, east)",
    "search_street": "(street INTEGER PRIMARY KEY, road, low, high)",
    "search_key": "(key, road, PRIMARY KEY (key, road)) WITHOUT ROWID",
    # A negative number stands for a block of a range.
    "search_number": "(number, key, road, PRIMARY KEY (number, key, road)) WITHOUT ROWID",
    "search_typo": "(code, spelling, PRIMARY KEY (code, spelling)) WITHOUT ROWID",
    "search_crossing": "(road, other, street, other_street, latitude, longitude, "
    "PRIMARY KEY (road, other, latitude, longitude)) WITHOUT ROWID",
    "search_town": "(key PRIMARY KEY) WITHOUT ROWID",
    # `source` is the base table that has the row.
    "search_landmark": "(id INTEGER PRIMARY KEY, key, source, row)",
    "search_word": "(word, landmark, PRIMARY KEY (word, landmark)) WITHOUT ROWID",
    "search_extent": "(south, west, north, east)",
}
_INDEXES: Final = {
    "search_address_number": "address (street, number)",
    "search_segment_street": "segment (street, left_from, left_to, right_from, right_to)",
    "search_street_road": "search_street (road)",
    "search_road_joined": "search_road (joined)",
    "search_key_road": "search_key (road)",
    "search_landmark_key": "search_landmark (key)",
}
_SIDES: Final = """
    SELECT street, min(left_from, left_to) AS low, max(left_from, left_to) AS high FROM segment
    UNION ALL SELECT street, min(right_from, right_to), max(right_from, right_to) FROM segment
"""


def build_search_index(db: sqlite3.Connection) -> None:
    """Make the search's tables anew. The caller commits."""
    for index in _INDEXES:
        db.execute(f"DROP INDEX IF EXISTS {index}")
    for table, columns in _TABLES.items():
        db.execute(f"DROP TABLE IF EXISTS {table}")
        db.execute(f"CREATE TABLE {table} {columns}")
    for index, columns in _INDEXES.items():
        db.execute(f"CREATE INDEX {index} ON {columns}")
    _index_roads(db)
    _index_numbers(db)
    _index_landmarks(db)
    _index_typos(db)
    _index_crossings(db)
    towns = db.execute("SELECT town FROM street UNION SELECT town FROM landmark").fetchall()
    keys = {name_key(town) for (town,) in towns} - {""}
    db.executemany("INSERT INTO search_town VALUES (?)", zip(sorted(keys)))


def typo_codes(spelling: str) -> set[int]:
    """Return codes of which two spellings share one if a single slip parts them."""
    shortened = (spelling[:at] + spelling[at + 1 :] for at in range(len(spelling) + 1))
    return set(map(_code, shortened))


def _code(spelling: str) -> int:
    return zlib.crc32(spelling.encode()) >> 1


def _index_roads(db: sqlite3.Connection) -> None:
    roads: dict[StreetName, int] = {}
    for street, name in db.execute("SELECT id, name FROM street ORDER BY name, town").fetchall():
        if words := read_words(name):
            road = roads.setdefault(read_street(words), len(roads) + 1)
            db.execute("INSERT INTO search_street VALUES (?, ?, NULL, NULL)", (street, road))
    db.execute("CREATE TEMP TABLE longest_key (road, key, PRIMARY KEY (road, key)) WITHOUT ROWID")
    for parts, road in roads.items():
        joined = parts.route or parts.name.replace(" ", "")
        row = (road, *parts, joined, None, None, None, None)
        db.execute("INSERT INTO search_road VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
        keys = parts.keys()
        db.executemany("INSERT INTO search_key VALUES (?, ?)", [(key, road) for key in keys])
        longest = [key for key in keys if not any(k.startswith(f"{key} ") for k in keys)]
        db.executemany("INSERT INTO longest_key VALUES (?, ?)", [(road, key) for key in longest])


def _index_numbers(db: sqlite3.Connection) -> None:
    spans = db.execute(f"""
        SELECT min(low), max(high), street FROM (
            SELECT street, min(number) AS low, max(number) AS high FROM address GROUP BY street
            UNION ALL SELECT * FROM ({_SIDES}) WHERE high > 0
        ) GROUP BY street""").fetchall()
    db.executemany("UPDATE search_street SET low = ?, high = ? WHERE street = ?", spans)
    db.execute(f"""
        WITH RECURSIVE block (street, this, last) AS (
            SELECT street, low / {BLOCK}, high / {BLOCK} FROM ({_SIDES})
            WHERE high > 0 AND high - low < {_WIDEST_RANGE}
            UNION ALL SELECT street, this + 1, last FROM block WHERE this < last
        )
        INSERT OR IGNORE INTO search_number
        SELECT number, key, road FROM (
            SELECT DISTINCT street, number FROM address
            UNION ALL SELECT DISTINCT street, -1 - this FROM block
        ) CROSS JOIN search_street USING (street) CROSS JOIN longest_key USING (road)
        ORDER BY 1, 2, 3""")
    db.execute("DROP TABLE longest_key")


def _index_landmarks(db: sqlite3.Connection) -> None:
    rows = db.execute("""
        SELECT landmark, 'address', min(id) FROM address WHERE landmark != ''
        GROUP BY landmark, street, house
        UNION ALL SELECT name, 'landmark', rowid FROM landmark
        UNION ALL SELECT name, 'site', rowid FROM site WHERE latitude IS NOT NULL""").fetchall()
    named: set[str] = set()
    for landmark, (name, source, row) in enumerate(rows):
        key = name_key(name)
        if not key or (source == "site" and key in named):
            continue
        if source != "site":
            named.add(key)
        db.execute("INSERT INTO search_landmark VALUES (?, ?, ?, ?)", (landmark, key, source, row))
        words = [(word, landmark) for word in set(key.split())]
        db.executemany("INSERT INTO search_word VALUES (?, ?)", words)


def _index_typos(db: sqlite3.Connection) -> None:
    names = db.execute("SELECT joined FROM search_road UNION SELECT word FROM search_word")
    rows = (
        (code, name)
        for (name,) in names.fetchall()
        if 2 < len(name) < 40 and not name.isdecimal()
        for code in typo_codes(name)
    )
    db.execute("CREATE TEMP TABLE typo (code, spelling)")
    db.executemany("INSERT INTO typo VALUES (?, ?)", rows)
    # A long name is also known by its last words.
    long_names = db.execute("SELECT name, joined FROM search_road WHERE name LIKE '% %'").fetchall()
    for name, joined in long_names:
        words = name.split()
        ends = {"".join(words[at:]) for at in range(1, len(words))}
        codes = [(_code(end), joined) for end in ends if len(end) > 3 and not is_suffix(end)]
        db.executemany("INSERT INTO typo VALUES (?, ?)", codes)
    db.execute("INSERT OR IGNORE INTO search_typo SELECT * FROM typo ORDER BY 1, 2")
    db.execute("DROP TABLE typo")


def _index_crossings(db: sqlite3.Connection) -> None:
    db.execute("CREATE TEMP TABLE vertex (y, x, road, street)")
    db.executemany("INSERT INTO vertex VALUES (?, ?, ?, ?)", _vertices(db))
    db.execute("CREATE TEMP TABLE meeting (road, other, street, other_street, y, x)")
    db.executemany("INSERT INTO meeting VALUES (?, ?, ?, ?, ?, ?)", _meetings(db))
    db.executemany("INSERT INTO search_crossing VALUES (?, ?, ?, ?, ?, ?)", _crossings(db))
    boxes = db.execute("""
        SELECT min(south), min(west), max(north), max(east), road FROM (
            SELECT road, min(y) AS south, min(x) AS west,
            max(y) AS north, max(x) AS east
            FROM vertex GROUP BY road
            UNION ALL SELECT road, min(latitude), min(longitude), max(latitude), max(longitude)
            FROM address JOIN search_street USING (street) GROUP BY street
        ) GROUP BY road""").fetchall()
    db.executemany("UPDATE search_road SET south=?, west=?, north=?, east=? WHERE id = ?", boxes)
    db.execute("""
        INSERT INTO search_extent SELECT min(south), min(west), max(north), max(east) FROM (
            SELECT south, west, north, east FROM search_road
            UNION ALL SELECT south, west, north, east FROM zone_ring
            UNION ALL SELECT latitude, longitude, latitude, longitude FROM landmark
            UNION ALL SELECT latitude, longitude, latitude, longitude FROM site
        )""")
    db.execute("DROP TABLE vertex")
    db.execute("DROP TABLE meeting")


def _vertices(db: sqlite3.Connection) -> Iterator[tuple[float, float, int, int]]:
    lines = db.execute("SELECT road, street, shape FROM segment JOIN search_street USING (street)")
    for road, street, shape in lines:
        for y, x in unpack_line(shape):
            yield round(y, _DECIMALS), round(x, _DECIMALS), road, street


def _meetings(db: sqlite3.Connection) -> Iterator[tuple[int, int, int, int, float, float]]:
    shared = db.execute("""
        SELECT y, x, group_concat(road || ' ' || street) FROM vertex
        GROUP BY y, x HAVING min(road) != max(road) AND count(*) < 50""")
    for y, x, listing in shared:
        streets = {
            int(pair[0]): int(pair[1]) for pair in map(str.split, sorted(listing.split(",")))
        }
        for road, other in permutations(streets, 2):
            yield road, other, streets[road], streets[other], y, x


def _crossings(db: sqlite3.Connection) -> Iterator[tuple[int, int, int, int, float, float]]:
    meetings = db.execute("SELECT * FROM meeting ORDER BY road, other, y, x")
    for _, rows in groupby(meetings, key=lambda row: row[:2]):
        kept: list[Point] = []
        for road, other, street, other_street, y, x in rows:
            point = Point(y, x)
            if len(kept) < 20 and all(miles_between(point, each) > _ONE_CROSSING for each in kept):
                kept.append(point)
                yield road, other, street, other_street, *point
