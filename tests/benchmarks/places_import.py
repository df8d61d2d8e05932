"""The time and memory that importing 500,000 addresses takes, beside a plain copy into SQLite."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.export import EXPORT as COMMAND_WITH_PEAK
from tests.benchmarks.made_up_county import write_county
from tests.benchmarks.measure import report

ADDRESSES = 500_000
PLAIN_COPY = """
import csv, sqlite3, sys
from pathlib import Path
with open(sys.argv[1], newline="") as file, sqlite3.connect(sys.argv[2]) as db:
    rows = csv.reader(file)
    names = next(rows)
    db.execute(f"CREATE TABLE address ({', '.join(names)})")
    db.executemany(f"INSERT INTO address VALUES ({', '.join('?' * len(names))})", rows)
    db.execute("CREATE INDEX by_street ON address (street, number)")
print(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
"""


def measured(home, script, *args):
    """Return the seconds and the peak MB of a script, and what it printed before its peak."""
    env, start = os.environ | {"DISPATCH_CONSOLE_HOME": str(home)}, time.perf_counter()
    command = [sys.executable, "-c", script, *args]
    output = subprocess.run(command, env=env, stdout=subprocess.PIPE, check=True).stdout
    said, _, peak = output.strip().rpartition(b"\n")
    return time.perf_counter() - start, int(peak) * 1024 / 1e6, said


def other_formats(addresses):
    """Return the addresses as GeoJSON, and as a GeoPackage in feet with each in one column."""
    import numpy
    import pyogrio.raw
    import shapely
    from pyproj import Transformer

    with addresses.open(newline="") as file:
        rows = list(csv.DictReader(file))
    points = [(float(row.pop("longitude")), float(row.pop("latitude"))) for row in rows]
    geojson, package = addresses.with_suffix(".geojson"), addresses.with_suffix(".gpkg")
    features = (
        json.dumps({"properties": row, "geometry": {"type": "Point", "coordinates": point}})
        for row, point in zip(rows, points, strict=True)
    )
    geojson.write_text(f'{{"type": "FeatureCollection", "features": [{",".join(features)}]}}')
    for row in rows:
        row["address"] = f"{row.pop('number')} {row.pop('street')}"
    feet = Transformer.from_crs(4326, 3420, always_xy=True).transform(*zip(*points, strict=True))
    pyogrio.raw.write(
        str(package),
        shapely.to_wkb(shapely.points(*feet)),
        [numpy.array([row[name] for row in rows], dtype=object) for name in rows[0]],
        list(rows[0]),
        geometry_type="Point",
        crs="EPSG:3420",
        layer_options={"SPATIAL_INDEX": "NO"},
    )
    return geojson, package


def run():
    if sys.platform != "linux":
        print("  (measured on Linux only)")
        return []
    met = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        county = write_county(folder, ADDRESSES)
        geojson, package = other_formats(county.addresses)
        bare, bare_peak, _ = measured(folder, PLAIN_COPY, county.addresses, folder / "plain")
        for what, home, file, kind in (
            ("addresses, CSV", "a", county.addresses, "addresses"),
            ("addresses, GeoJSON", "b", geojson, "addresses"),
            ("addresses, GeoPackage in feet", "c", package, "addresses"),
            ("street segments beside those addresses", "a", county.streets, "streets"),
        ):
            words = ("places", "import", file, "--as", kind, "--json")
            seconds, peak, said = measured(folder / home, COMMAND_WITH_PEAK, *words)
            met.append(
                report(
                    f"{json.loads(said)['imported']:,} {what}",
                    f"{seconds:.0f} s, {peak:.0f} MB",
                    f"the CSV copied unchecked into SQLite {bare:.1f} s, {bare_peak:.0f} MB",
                    "within 120 s and 500 MB",
                    seconds <= 120 and peak <= 500,
                )
            )
    return met
