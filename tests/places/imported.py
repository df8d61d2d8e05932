"""Writes small files of places, imports them, and reads back what was stored."""

import json
from datetime import UTC, datetime

from console.places.importing.importer import ImportRequest, import_places
from console.places.place_file import PlaceFile

NOW = datetime(2026, 3, 1, 9, 30, tzinfo=UTC)
HOUSES = "address,latitude,longitude\n12 Oak St,38.01,-78.51\n14 Oak St,38.0102,-78.51\n"


class Imports:
    def __init__(self, folder):
        folder.mkdir(exist_ok=True)
        self.folder = folder
        self.target = folder / "desk" / "places.sqlite3"

    def request(self, kind, content, name="given.csv", **options):
        if isinstance(content, str | bytes):
            data = content.encode() if isinstance(content, str) else content
            content = self.folder / name
            content.write_bytes(data)
        return ImportRequest(content, kind, **options)

    def __call__(self, kind, content, **options):
        return import_places(self.request(kind, content, **options), self.target, NOW)

    @property
    def places(self):
        return PlaceFile(self.target)

    def rows(self, query):
        with self.places.reading() as db:
            return db.execute(query).fetchall()

    def addresses(self, columns="house || ' ' || name"):
        query = f"SELECT {columns} FROM address JOIN street ON street.id = street"
        return [
            row if len(row) > 1 else row[0] for row in self.rows(f"{query} ORDER BY address.id")
        ]


def geojson(*features, **members):
    listed = [
        {"type": "Feature", "properties": fields, "geometry": {"type": form, "coordinates": at}}
        for fields, form, at in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed, **members})


def square(west, south, size=0.1):
    east, north = west + size, south + size
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def reasons(report):
    return {each.reason: each.rows for each in report.skipped}
