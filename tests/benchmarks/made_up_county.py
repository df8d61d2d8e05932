"""A seeded, made-up county of any size, which the benchmarks of places share."""

import csv
import json
import math
import random
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

SOUTH, WEST = 38.0, -98.0
CELL = 0.004  # degrees: each street has a cell of its own, and runs on to cross its neighbors
TOWNS = "Alder Falls,Brookhaven,Cedar Gap,Dunmore,Easton,Fort Lyle,Glenrock,North Harbor".split(",")  # noqa: SIM905
STARTS = """Ash Bar Bel Birch Black Bran Bright Brook Cal Cam Car Cedar Chest Clay Clear Cold Cran
    Dal Deer Dun Eagle Elm Ever Fair Fern Fox Glen Gold Gran Green Hal Hart Haw Hazel High Hol Iron
    Ken King Lake Lang Laurel Lin Long Mad Maple Mar Mead Mill Mont Moss New Nor Oak Pen Pine Ram
    Red Rich River Rock Rose Sand Shel Silver Spring Stan Stone Sun Thorn Wal War Wes Whit Wil Win
    """.split()  # noqa: SIM905
ENDS = """bank berry bourne bridge brook bury by cliff combe crest croft dale den field ford gate
    grove ham haven hill hurst land lawn leigh ley low mere mont moor ridge shire side stead ton
    vale view ville water well wick wood worth""".split()  # noqa: SIM905
SECONDS = "Creek Hill Park Ridge Lake Mill Valley Springs Point Farm Church Meadow".split()  # noqa: SIM905
SUFFIXES = ["St"] * 4 + ["Rd", "Ave", "Dr"] * 3 + ["Ln", "Ct", "Way", "Blvd", "Cir", "Pl", "Trl"]
AWKWARD = [
    *("Main St", "Main St Ct", "Park St", "Park St Ext", "North Ave", "E St", "6 1/2 St"),
    *("Avenue A", "St Marys Rd", "Mt Hope Rd", "US Hwy 50", "State Route 14", "County Road 12"),
]
LANDMARKS = ["Elementary School", "Care Home", "Market", "Baptist Church", "Library", "Motel"]
HEADER = "number,street,apartment,town,latitude,longitude,landmark,hazard"


class County(NamedTuple):
    addresses: Path  # CSV
    streets: Path  # GeoJSON, with ranges
    zones: Path  # GeoJSON


def write_county(folder, addresses, seed=1):
    """Write a county with this many addresses and a twentieth as many streets."""
    rng = random.Random(seed)
    county = County(folder / "addresses.csv", folder / "streets.geojson", folder / "zones.geojson")
    count = max(40, addresses // 20)
    side = math.ceil(math.sqrt(count))
    weights = [rng.lognormvariate(0, 0.9) for _ in range(count)]
    scale, due, written, lines = addresses / sum(weights), 0.0, 0, []
    with county.addresses.open("w", newline="", encoding="utf-8") as file:
        sheet = csv.writer(file)
        sheet.writerow(HEADER.split(","))
        for index, (name, town) in enumerate(streets(rng, count)):
            due += weights[index] * scale
            rows, segments = street(rng, name, town, line(index, side), round(due) - written)
            sheet.writerows(rows)
            written += len(rows)
            lines += segments
    write_features(county.streets, lines)
    write_features(county.zones, zones(side))
    return county


def streets(rng, count):
    """Return names with their towns. Some have a twin, and some are in two towns."""
    found = dict.fromkeys((name, TOWNS[0]) for name in AWKWARD)
    while len(found) < count:
        town = TOWNS[len(found) * len(TOWNS) // count]
        name, suffix, luck = rng.choice(STARTS), rng.choice(SUFFIXES), rng.random()
        if luck < 0.04:
            name = ordinal(rng.randint(1, 99))
        elif luck < 0.96:
            name += rng.choice(ENDS)
        if luck > 0.55:
            name += f" {rng.choice(SECONDS)}"
        luck = rng.random()
        if luck < 0.08:
            names = [f"{side} {name} {suffix}" for side in rng.choice(("NS", "EW"))]
        elif luck < 0.11:
            names = [f"{name} {suffix} {side}" for side in ("NE", "SW")]
        else:
            names = [f"{name} {suffix}", *([f"{name} Ct"] if luck < 0.2 else [])]
        found |= dict.fromkeys((each, town) for each in names)
    return list(found)[:count]


def ordinal(number):
    ending = "th" if 10 < number < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def line(index, side):
    """Return three points. Streets run east and north by turns, like the squares of a weave."""
    row, column = divmod(index, side)
    north, east = ((0, 1), (1, 0))[(row + column) % 2]
    return [
        (SOUTH + (row + 1 + north * step) * CELL, WEST + (column + 1 + east * step) * CELL)
        for step in (-1, 0, 1)
    ]


def street(rng, name, town, points, count):
    """Return a street's rows of addresses, and its two segments."""
    houses, number = [], rng.choice((1, 1, 1, 2, 3, 5, 8, rng.randint(1, 120))) * 100
    first = number
    while len(houses) < count:
        number += rng.choice((1, 1, 2, 3, 5, 9))
        luck = rng.random()
        house = f"{number}{'B' if luck > 0.995 else ' 1/2' if luck > 0.992 else ''}"
        flats = [f"{n // 8 + 1}0{n % 8 + 1}" for n in range(rng.randint(2, 40))] * (luck < 0.012)
        houses += [(number, house, flat) for flat in ("", *flats)]
    half = (number - first) // 4 * 2 + 2
    (south, west), _, (north, east) = points
    rows = []
    for number, house, flat in houses[:count]:
        along, aside = (number - first) / (2 * half), 0.0002 if number % 2 else -0.0002
        y = south + (north - south) * along + aside * (north == south)
        x = west + (east - west) * along - aside * (north != south)
        named = not flat and rng.random() < 0.006
        landmark = f"{rng.choice(STARTS)}{rng.choice(ENDS)} {rng.choice(LANDMARKS)}" * named
        hazard = "Dog in the yard" * (rng.random() < 0.002)
        rows.append((house, name, flat, town, f"{y:.6f}", f"{x:.6f}", landmark, hazard))
    segments = []
    for low, ends in zip((first, first + half), pairwise(points), strict=True):
        fields = {"street": name, "town": town, "FromAddr_L": low + 1, "ToAddr_L": low + half - 1}
        fields |= {"FromAddr_R": low, "ToAddr_R": low + half - 2}
        segments.append((fields, "LineString", [[round(x, 6), round(y, 6)] for y, x in ends]))
    return rows, segments


def zones(side):
    """Return square zones, each with an outline of 200 points, as a surveyed one has."""
    across = max(2, side // 12)
    size = (side + 2) * CELL / across
    steps = [step / 50 for step in range(50)]
    ring = [(s, 0) for s in steps] + [(1, s) for s in steps]
    ring += [(1 - x, 1 - y) for x, y in ring] + [(0, 0)]
    for index in range(across * across):
        row, column = divmod(index, across)
        south, west = SOUTH - CELL / 2 + row * size, WEST - CELL / 2 + column * size
        outline = [[round(west + x * size, 6), round(south + y * size, 6)] for x, y in ring]
        yield {"zone": f"Z{index + 1}", "area": "rural" if row else "urban"}, "Polygon", [outline]


def write_features(path, features):
    listed = [
        {"type": "Feature", "properties": fields, "geometry": {"type": kind, "coordinates": shape}}
        for fields, kind, shape in features
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": listed}), "utf-8")
