"""A town on one east-west road, with a river that makes the run order differ from the distances.

mile   0          1       2    |    3          5         9
       Station 1  General      |    Station 2  Mercy     Station 3
       zone West, urban      river  zone East, rural
"""

import json

from console.places.geometry import MILES_IN_A_DEGREE
from console.places.importing.importer import ImportRequest, import_places

LATITUDE, WEST_END = 36.0, -121.0
_MILES_IN_A_DEGREE_EAST = MILES_IN_A_DEGREE * 0.809017


def east(miles):
    return round(WEST_END + miles / _MILES_IN_A_DEGREE_EAST, 6)


def _table(header, *rows):
    lines = [",".join((*cells, str(LATITUDE), str(east(mile)))) for mile, *cells in rows]
    return "\n".join((f"{header},latitude,longitude", *lines))


def _zone(name, area, start, end):
    corners = [(start, -0.1), (end, -0.1), (end, 0.1), (start, 0.1), (start, -0.1)]
    ring = [[east(mile), LATITUDE + north] for mile, north in corners]
    outline = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": {"zone": name, "area": area}, "geometry": outline}


FILES = {
    "addresses": _table(
        "address,landmark,kaiser,hazard,note",
        (0.2, "20 OAK ST", "", "", "", ""),
        (0.23, "24 OAK ST", "", "", "", ""),
        (0.5, "50 OAK ST", "", "", "Dog in the yard", "Gate code 4411"),
        (1.5, "150 OAK ST", "Oak Clinic", "yes", "", ""),
        (2.2, "220 OAK ST", "", "", "", ""),
        (0.9, "100 N MAIN ST", "", "", "", ""),
        (4.0, "100 S MAIN ST", "", "", "", ""),
        (8.0, "800 FARM RD", "", "", "", ""),
    ),
    "zones": json.dumps(
        {
            "type": "FeatureCollection",
            "features": [_zone("West", "urban", -1, 2.5), _zone("East", "rural", 2.5, 12)],
        }
    ),
    "stations": _table("name", (0, "Station 1"), (3, "Station 2"), (9, "Station 3")),
    "hospitals": _table("name", (1, "General Hospital"), (5, "Mercy Hospital")),
    "run-order": "zone,1st,2nd,3rd\nWest,1,2,\nEast,2,3,\n",
}
WITHOUT_RUN_ORDER = ("addresses", "zones", "stations", "hospitals")


def import_town(desk, *kinds, **texts):
    """Import some of the town's files, and any others that are given as text by kind."""
    home = desk.workstation.home
    for kind, text in ({kind: FILES[kind] for kind in kinds} | texts).items():
        file = home.folder / f"{kind}.{'geojson' if text.startswith('{') else 'csv'}"
        file.write_text(text, encoding="utf-8")
        import_places(ImportRequest(file, kind), home.places, desk.clock())
