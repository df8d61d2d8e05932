"""A look-up's time while the Policies screen does slow work, beside its time at rest."""

import json
import sys
import time
from datetime import date
from functools import partial
from itertools import cycle, islice, product
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.measure import in_child, percentile, report, screen, spread

TARGET_MS = 100
SHEET_ROWS = 20_000
CODES = ("6d2", "17b1", "26a3", "9e1")


def run():
    with screen() as env, TemporaryDirectory() as home:
        found = in_child(__name__, env | {"DISPATCH_CONSOLE_HOME": home})
    rest = found.pop("rest")
    return [
        report(
            f"look-up while {what} ({seconds:.1f} s)",
            f"{spread(busy)}, worst {max(busy):.0f} ms",
            f"at rest {spread(rest)}",
            f"95 in 100 under {TARGET_MS} ms",
            percentile(busy, 95) < TARGET_MS,
        )
        for what, (busy, seconds) in found.items()
    ]


def large_sheet(folder):
    from console.sheets.xlsx_writer import as_xlsx

    codes = islice(product(range(1, 21), "ABCDE", range(1, 34), "FGHIJKL"), SHEET_ROWS)
    rows = [
        [f"{card}-{level}-{number}{suffix}", f"Case {number}", f"Plan {level}", "ALS"]
        for card, level, number, suffix in codes
    ]
    file = Path(folder, "plan.xlsx")
    file.write_bytes(as_xlsx([["Code", "Description", "Plan", "Ambulance"], *rows]))
    return str(file)


def measure():
    from console.desk.desk import Desk
    from console.desk.home import find_home
    from console.reports.flip_book import flip_book
    from console.ui.app import start_qt
    from console.ui.kit.background_task import BackgroundTask
    from console.ui.policies.import_panel import ImportPanel
    from console.ui.window import MainWindow

    app, desk, codes = start_qt(), Desk(find_home(), "icema"), cycle(CODES)
    window = MainWindow(desk)
    window.show()

    def look_up():
        """From when the key was due, so that waiting for the interpreter counts."""
        due = time.perf_counter() + 0.03
        time.sleep(0.03)
        window.lookup.start_call(next(codes))
        app.processEvents()
        return (time.perf_counter() - due) * 1000

    def during(task, begin):
        start = time.perf_counter()
        begin()
        busy = [(time.perf_counter() - start) * 1000]
        while task.busy:
            busy.append(look_up())
        return busy, time.perf_counter() - start

    task, panel = BackgroundTask(window, sys.exit), ImportPanel(desk.home, desk.now)
    printing = partial(task.run, partial(flip_book, desk.policy.book, {}, date(2026, 1, 1)), len)
    opening = partial(panel.open_file, large_sheet(desk.home.folder))
    found = {
        "rest": [look_up() for _ in range(60)][10:],
        "ICEMA's flip book is made": during(task, printing),
        f"a workbook of {SHEET_ROWS:,} rows is opened": during(panel.task, opening),
    }
    assert len(panel.preview.reading.rules) == SHEET_ROWS
    return found


if __name__ == "__main__":
    print(json.dumps(measure()))
