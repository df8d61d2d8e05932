"""Importing a center's own files into its places file."""

import csv
import hashlib
import json
import re
import sqlite3
from contextlib import closing
from datetime import datetime
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
import shutil

from console.places.geometry import Box, Point, pack_line
from console.places.importing.request import ImportRequest, Preview, Progress, Question, Report
from console.places.importing.shapes import from_geojson, from_wkt
from console.places.place_file import PlaceFile
from console.places.schema import APPLICATION_ID, FORMAT, TABLES

__all__ = ["ImportRequest", "Preview", "Question", "Report", "import_places", "preview"]


def _rows(file):
    text = file.read_text("utf-8-sig")
    if text.lstrip().startswith("{"):
        rows = [
            (f["properties"], from_geojson(f["geometry"])) for f in json.loads(text)["features"]
        ]
    else:
        rows = [(row, None) for row in csv.DictReader(text.splitlines())]
    for row, shape in rows:
        row = {k.lower(): "" if v is None else str(v).strip() for k, v in row.items()}
        yield row, shape or from_wkt(row.get("wkt", ""))


def preview(request: ImportRequest) -> Preview:
    rows = [row for row, _ in _rows(request.file)]
    headers = tuple(rows[0])
    shown = tuple(tuple(row.values()) for row in rows[:20])
    return Preview(("",), "", headers, row_headers=headers, rows=shown)


def take_places(file: Path, target: Path) -> PlaceFile:
    PlaceFile(file)
    shutil.copy(file, target)
    return PlaceFile(target)


def import_places(
    request: ImportRequest,
    target: Path,
    now: datetime,
    progress: Progress = lambda *_: None,
    made_up: bool = False,
) -> Report:
    kind, rows = request.kind, list(_rows(request.file))
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_suffix(".draft")
    draft.unlink(missing_ok=True)
    if keep := target.exists() and PlaceFile(target).made_up == made_up:
        shutil.copy(target, draft)
    with closing(sqlite3.connect(draft)) as db:
        if not keep:
            db.executescript(
                f"PRAGMA application_id={APPLICATION_ID};PRAGMA user_version={FORMAT};{TABLES}"
            )
        if not request.add:
            tables = {
                "addresses": ["address", "landmark"],
                "streets": ["segment"],
                "zones": ["zone", "zone_ring"],
                "run-order": ["run_order"],
            }
            for table in tables.get(kind, []):
                db.execute(f"DELETE FROM {table}")
            for table in ("site", "source"):
                db.execute(f"DELETE FROM {table} WHERE kind = ?", [kind])
        for done, (row, shape) in enumerate(rows):
            progress("Reading", done, len(rows))
            _store(db, kind, row, shape)
        digest = hashlib.sha256(repr(rows).encode()).hexdigest()
        db.execute(
            "INSERT INTO source VALUES (?,?,'',?,?,0,?)",
            [kind, request.file.name, now.isoformat(), len(rows), digest],
        )
        id = hashlib.sha256(
            repr(sorted(db.execute("SELECT kind, digest FROM source"))).encode()
        ).hexdigest()[:16]
        db.execute("DELETE FROM about")
        db.execute("INSERT INTO about VALUES (?,?,?)", [id, now.isoformat(), made_up])
        for name in ("search_index", "map_index"):
            if find_spec(f"console.places.{name}"):
                getattr(import_module(f"console.places.{name}"), f"build_{name}")(db)
        db.commit()
    draft.replace(target)
    return Report(kind, request.file.name, "", len(rows), {}, "", (), (), id)


def _store(db, kind, row, shape):
    def get(*names):
        return next((row[name] for name in names if row.get(name)), "")

    def street(name):
        key = [name, get("town", "city")]
        db.execute("INSERT OR IGNORE INTO street (name, town) VALUES (?,?)", key)
        return db.execute("SELECT id FROM street WHERE name=? AND town=?", key).fetchone()[0]

    def put(table, *values):
        db.execute(f"INSERT INTO {table} VALUES ({','.join('?' * len(values))})", values)

    parts = (
        [[[Point(y, x) for x, y in line] for line in part] for part in shape.parts] if shape else []
    )
    at = (
        parts[0][0][0]
        if parts
        else (float(get("latitude", "lat")), float(get("longitude", "lon")))
        if get("latitude", "lat")
        else (None, None)
    )
    known = dict(pair.split("=") for pair in get("facts").split()) | {
        n: get(n).lower() for n in ("area", "kaiser") if get(n)
    }
    facts = json.dumps(known) if known else ""
    zone = get("zone", "box") or None
    if kind == "addresses":
        text = get("address") or f"{get('number')} {get('street')}"
        if found := re.fullmatch(r"((\d+)(?:[A-Za-z]| 1/2)?) (.+?)(?: (?:#|Apt )(.+))?", text):
            put(
                "address",
                None,
                street(found[3]),
                int(found[2]),
                found[1],
                found[4] or get("apartment", "unit"),
                *at,
                zone,
                get("landmark"),
                facts,
                get("hazard"),
                get("note"),
            )
        else:
            put(
                "landmark",
                get("landmark", "name", "address"),
                get("town"),
                *at,
                zone,
                facts,
                get("hazard"),
                get("note"),
            )
    elif kind == "streets":
        name = get("fullname", "name", "street")
        ends = [
            get(f"{side[0]}{end}add", f"{side}_{end}")
            for side in ("left", "right")
            for end in ("from", "to")
        ]
        for line in (line for part in parts for line in part):
            put(
                "segment",
                None,
                street(name) if name else None,
                *(int(n) if n else None for n in ends),
                pack_line(line),
            )
    elif kind == "zones":
        name = get("zone", "box", "name", "id")
        db.execute("INSERT OR IGNORE INTO zone VALUES (?,?)", [name, facts])
        for part in parts:
            polygon = db.execute("SELECT count(*) FROM zone_ring").fetchone()[0]
            for ring in part:
                put("zone_ring", name, polygon, *Box.around(ring), pack_line(ring))
    elif kind == "run-order":
        for turn, name in enumerate(filter(None, list(row.values())[1:]), 1):
            put("run_order", zone, turn, name)
    else:
        put(
            "site",
            kind,
            get("name", "station", "hospital"),
            get("number", "code"),
            get("address"),
            *at,
        )
