"""The Outage screen on a desk with a whole county's addresses."""

import csv
import json
import os
import random
import sys
import tempfile
import time
from pathlib import Path

from console.desk.desk import Desk
from console.desk.dispatch import Dispatch
from console.desk.home import Home
from console.places.importing.importer import import_places
from console.places.importing.request import ImportRequest
from tests.benchmarks.made_up_county import write_county
from tests.benchmarks.measure import in_child, percentile, report, screen, spread, timed_ms
from tests.benchmarks.outage import OUTAGE
from tests.benchmarks.start import compare

ADDRESSES = int(os.environ.get("BENCHMARK_ADDRESSES", "500000"))
TYPED, SCANS, OPEN_CALLS, UNITS = 40, 20, 15, 20


def run():
    with screen() as env, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        county = write_county(folder, ADDRESSES)
        homes = [folder / "places", folder / "none"]
        for home in homes:
            desk = Desk(Home(home))
            desk.configure(policy="monterey", name="A")
            if home == homes[0]:
                for kind, file in county._asdict().items():
                    request = ImportRequest(file, kind, fact_names=("area",))
                    import_places(request, desk.home.places, desk.now())
            fill_board(Dispatch(desk), read_addresses(county.addresses))
            desk.journal.close()
            (home / "draft.json").write_text('{"format": 1, "command": "status"}')
        launches = ((OUTAGE, env | {"DISPATCH_CONSOLE_HOME": str(home)}) for home in homes)
        start, memory, bare_start, bare_memory = compare(*launches)
        times = in_child(__name__, env, homes[0], county.addresses)
        scan = f"a plain rapidfuzz scan {spread(scans(read_addresses(county.addresses)))}"
    return [
        *(
            report(
                f"a key in the {box} to suggestions painted, {ADDRESSES:,} addresses",
                f"{spread(times[box])} (with the preview: {spread(times[f'{box}, all'])})",
                scan,
                "p99 within 16 ms",
                percentile(times[box], 99) <= 16,
            )
            for box in ("location box", "command bar")
        ),
        *(
            report(
                what,
                f"{ours:.0f} {unit}",
                f"no places {bare:.0f} {unit}: {ours / bare:.2f} times as much",
                "within 1.1 times",
                ours / bare <= 1.1,
            )
            for what, ours, bare, unit in (
                ("start to the Outage screen", start, bare_start, "ms"),
                ("peak memory by then", memory, bare_memory, "MiB"),
            )
        ),
    ]


def read_addresses(file):
    with file.open(newline="", encoding="utf-8") as sheet:
        return [f"{row['number']} {row['street']}".lower() for row in csv.DictReader(sheet)]


def fill_board(dispatch, addresses):
    chosen = random.Random(1).sample(addresses, OPEN_CALLS + UNITS)
    for number, post in enumerate(chosen[OPEN_CALLS:], 1):
        dispatch.run(f"unit add M{number} {'als' if number % 2 else 'first_responder'}")
        dispatch.run(f"post M{number} {post}")
    for address in chosen[:OPEN_CALLS]:
        dispatch.run(f"call 6d1 @ {address}")


def scans(addresses):
    from rapidfuzz import fuzz, process

    return [
        timed_ms(lambda text=text: process.extract(text[:-3], addresses, scorer=fuzz.ratio))
        for text in random.Random(2).sample(addresses, SCANS)
    ]


def measure(home, file):
    from PySide6.QtCore import QEvent, QObject
    from PySide6.QtTest import QTest

    from console.ui.app import start_qt
    from console.ui.window import MainWindow
    from tests.seat import bring_up

    class PaintWatch(QObject):
        """Notes when the window has first been painted and flushed after a key."""

        at = None

        def eventFilter(self, watched, event):
            if event.type() != QEvent.Type.UpdateRequest:
                return False
            watched.event(event)
            self.at = self.at or time.perf_counter()
            return True

    typed = random.Random(3).sample(read_addresses(file), 2 * TYPED)
    app, watch = start_qt(), PaintWatch()
    window = MainWindow(Desk(Home(home)))
    bring_up(window, 1920, 1080)
    window.installEventFilter(watch)
    outage = window.show_screen("Outage")
    outage.monitor.pick(window.dispatch.queue.calls[0].number)
    times = {}

    def type_in(name, box, suggestions, address):
        app.processEvents()
        for char in address:
            watch.at, started = None, time.perf_counter()
            QTest.keyClick(box, char)
            app.processEvents()
            times.setdefault(f"{name}, all", []).append((time.perf_counter() - started) * 1000)
            if suggestions.isVisible():
                times.setdefault(name, []).append((watch.at - started) * 1000)

    for address in typed[:TYPED]:
        outage.bar.put("call 6d1 @ ")
        type_in("command bar", outage.bar.box, outage.bar_places, address)
    outage.bar.discard()
    outage.new_call()
    for address in typed[TYPED:]:
        outage.form.begin("6d1", {})
        type_in("location box", outage.form.boxes["location"], outage.form_places, address)
    return times


if __name__ == "__main__":
    print(json.dumps(measure(*map(Path, sys.argv[1:]))))
