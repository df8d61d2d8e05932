"""Repainting the locator map of a large county, beside drawing all that is in view."""

import json
import math
import random
import sys
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path

from tests.benchmarks.made_up_county import write_county
from tests.benchmarks.measure import in_child, percentile, report, screen, spread, timed_ms

ADDRESSES = 500_000
CALLS = 12
TARGET_MS = 33


def run():
    from console.places.importing.importer import import_places
    from console.places.importing.request import ImportRequest

    met = []
    with tempfile.TemporaryDirectory() as folder:
        county, target = write_county(Path(folder), ADDRESSES), Path(folder, "places.sqlite3")
        for kind in ("zones", "addresses", "streets"):
            import_places(ImportRequest(getattr(county, kind), kind), target, datetime.now(UTC))
            for scale in (1, 1.5) if kind != "zones" else ():
                with screen() as env:
                    times = in_child(__name__, env | {"QT_SCALE_FACTOR": str(scale)}, target)
                for what in ("pan", "zoom", "new call"):
                    met.append(
                        report(
                            f"{what}, drawn from {kind} at {scale:.0%}, {len(times[what])} samples",
                            spread(times[what]),
                            f"every shape in view, read and drawn {spread(times['plain'])}",
                            f"p99 within {TARGET_MS} ms",
                            percentile(times[what], 99) <= TARGET_MS,
                        )
                    )
                print(f"  the same scene again: {percentile(times['same'], 50) * 1000:.0f} µs")
    return met


def measure(file, timed=timed_ms):
    from PySide6.QtWidgets import QApplication

    from console.places.geometry import Point
    from console.places.place_file import PlaceFile
    from console.ui.kit.page_view import Appearance
    from console.ui.kit.theme import load_theme
    from console.ui.locator.view import LocatorMap, MapScene, Marker

    app, rng, places = (
        QApplication.instance() or QApplication([]),
        random.Random(1),
        PlaceFile(file),
    )
    with places.reading() as db:
        rows = db.execute("SELECT latitude, longitude FROM address WHERE id % 500 = 0")
        points = [Point(*row) for row in rows]
    others = tuple(Marker(f"B-{n}", rng.choice(points)) for n in range(100))
    stations = rng.sample(points, 40)
    units = tuple(Marker(f"M{n}", rng.choice(stations)) for n in range(100))
    look, view = Appearance(load_theme("dark"), 1), LocatorMap(None)
    view.resize(620, 400)
    view.show()
    deadline = time.monotonic() + 10
    while not view.windowHandle().isExposed() and time.monotonic() < deadline:
        app.processEvents()
    times = {what: [] for what in ("pan", "zoom", "new call", "same", "plain")}

    def step(what, action, *args):
        times[what].append(timed(lambda: (action(*args), app.processEvents())))

    view.show_scene(look, places, MapScene("", None, others, units))
    app.processEvents()
    for number in range(CALLS * 10):
        call = Marker(f"A-{number}", rng.choice(points))
        nearest = sorted(stations, key=lambda station: math.dist(station, call.point))
        scene = MapScene(call.label, call, others, units, tuple(nearest[: number % 3]))
        step("new call", view.show_scene, look, places, scene)
        step("same", view.show_scene, look, places, MapScene(*scene))
        if number % 10:
            continue
        view.zoom(1000)
        for _ in range(20):
            step("zoom", view.zoom, 1 / 1.4)
            for _ in range(3):
                step("pan", view.pan, rng.uniform(-60, 60), rng.uniform(-60, 60))
            if not number and len(times["zoom"]) % 5 == 0:
                times["plain"].append(timed(lambda: draw_plainly(places, view)))
    return times


def draw_plainly(places, view):
    """Draw what is in view with no index and no levels of detail, and with no names or markers."""
    from PySide6.QtCore import QPointF
    from PySide6.QtGui import QImage, QPainter

    from console.places.geometry import Point, unpack_line

    port = view.viewport
    image = QImage(view.size() * view.devicePixelRatio(), QImage.Format.Format_RGB32)
    with places.reading() as db, QPainter(image) as painter:
        lines = [unpack_line(shape) for (shape,) in db.execute("SELECT shape FROM segment")]
        for line in lines:
            if port.holds(*port.locate(line[0])):
                painter.drawPolyline([QPointF(*port.locate(point)) for point in line])
        for row in () if lines else db.execute("SELECT latitude, longitude FROM address"):
            if port.holds(*(spot := port.locate(Point(*row)))):
                painter.drawPoint(QPointF(*spot))


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]))))
