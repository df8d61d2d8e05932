"""The tables of the places file. It is written once by an import, and after that only read."""

from typing import Final, Literal, get_args

FORMAT: Final = 1  # SQLite's user_version
APPLICATION_ID: Final = 0x44435053  # "DCPS"

Kind = Literal["addresses", "streets", "zones", "stations", "hospitals", "run-order"]
KINDS: Final[tuple[Kind, ...]] = get_args(Kind)

# Coordinates are WGS 84 degrees, a `shape` is `geometry.pack_line`, and `facts` is a JSON object
# or empty. The search and the map add tables of their own, which are derived from these.
TABLES: Final = """
CREATE TABLE about (
    id TEXT NOT NULL,  -- a digest of the content, equal on desks that imported the same files
    made TEXT NOT NULL,
    made_up INTEGER NOT NULL
);
CREATE TABLE source (
    kind TEXT NOT NULL,
    file TEXT NOT NULL,
    layer TEXT NOT NULL,
    imported TEXT NOT NULL,
    kept INTEGER NOT NULL,
    skipped INTEGER NOT NULL,
    digest TEXT NOT NULL  -- of the rows that were kept
);
CREATE TABLE street (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,  -- whole, as in the file: 11TH ST NE
    town TEXT NOT NULL,
    UNIQUE (name, town)
);
CREATE TABLE address (
    id INTEGER PRIMARY KEY,
    street INTEGER NOT NULL REFERENCES street,
    number INTEGER NOT NULL,
    house TEXT NOT NULL,  -- the number as it is written: 12, 12B or 12 1/2
    apartment TEXT NOT NULL,  -- without Apt or #
    latitude REAL,
    longitude REAL,
    zone TEXT,  -- from the address file's own field
    landmark TEXT NOT NULL,
    facts TEXT NOT NULL,
    hazard TEXT NOT NULL,
    note TEXT NOT NULL
);
CREATE TABLE landmark (  -- a named point with no house number, such as a park or a mile marker
    name TEXT NOT NULL,
    town TEXT NOT NULL,
    latitude REAL,
    longitude REAL,
    zone TEXT,
    facts TEXT NOT NULL,
    hazard TEXT NOT NULL,
    note TEXT NOT NULL
);
CREATE TABLE segment (
    id INTEGER PRIMARY KEY,
    street INTEGER REFERENCES street,  -- NULL for a road with no name, which is only drawn
    left_from INTEGER,
    left_to INTEGER,
    right_from INTEGER,
    right_to INTEGER,
    shape BLOB NOT NULL
);
CREATE TABLE zone (
    name TEXT PRIMARY KEY,
    facts TEXT NOT NULL
);
CREATE TABLE zone_ring (
    zone TEXT NOT NULL REFERENCES zone,
    polygon INTEGER NOT NULL,  -- shared by an outline and its holes, and by no other ring
    south REAL NOT NULL,
    west REAL NOT NULL,
    north REAL NOT NULL,
    east REAL NOT NULL,
    shape BLOB NOT NULL
);
CREATE TABLE site (
    kind TEXT NOT NULL CHECK (kind IN ('stations', 'hospitals')),
    name TEXT NOT NULL,
    number TEXT NOT NULL,
    address TEXT NOT NULL,
    latitude REAL,
    longitude REAL
);
CREATE TABLE run_order (
    zone TEXT NOT NULL,
    turn INTEGER NOT NULL,  -- 1 for the first due
    station TEXT NOT NULL
);
"""
