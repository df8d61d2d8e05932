"""A look-up's time while the Policies screen makes a flip book, beside its time at rest."""

import json
import sys
import time
from datetime import date
from functools import partial
from itertools import cycle
from tempfile import TemporaryDirectory

from tests.benchmarks.measure import in_child, percentile, report, screen, spread

TARGET_MS = 100
CODES = ("6d2", "17b1", "26a3", "9e1")


def run():
    with screen() as env, TemporaryDirectory() as home:
        found = in_child(__name__, env | {"DISPATCH_CONSOLE_HOME": home})
    busy, seconds = found["busy"], found["seconds"]
    return [
        report(
            f"look-up while ICEMA's flip book is made ({seconds:.1f} s)",
            f"{spread(busy)}, worst {max(busy):.0f} ms",
            f"at rest {spread(found['rest'])}",
            f"median under {TARGET_MS} ms",
            percentile(busy, 50) < TARGET_MS,
        )
    ]


def measure():
    from console.desk.home import find_home
    from console.desk.station import Station
    from console.reports.flip_book import flip_book
    from console.ui.app import start_qt
    from console.ui.policies.errand import Errand
    from console.ui.window import MainWindow

    app, station, codes = start_qt(), Station(find_home(), "icema"), cycle(CODES)
    window = MainWindow(station)
    window.show()

    def look_up():
        """From when the key was due, so that waiting for the interpreter counts."""
        due = time.perf_counter() + 0.03
        time.sleep(0.03)
        window.lookup.start_call(next(codes))
        app.processEvents()
        return (time.perf_counter() - due) * 1000

    rest = [look_up() for _ in range(60)][10:]
    errand, busy, start = Errand(window, sys.exit), [], time.perf_counter()
    errand.run(partial(flip_book, station.book, {}, date(2026, 1, 1)), len)
    while errand.busy:
        busy.append(look_up())
    return {"rest": rest, "busy": busy, "seconds": time.perf_counter() - start}


if __name__ == "__main__":
    print(json.dumps(measure()))
