"""Training in the real window, beside a keystroke on the live look-up in the same run."""

import json
import tempfile
import time
from collections import defaultdict
from itertools import product
from pathlib import Path

from tests.benchmarks.measure import in_child, percentile, report, screen, spread, timed_ms

# Median milliseconds. A live call waits on whatever holds the window.
TARGETS = {
    "opening training": 500,
    "starting a drill": 500,
    "starting an exercise": 500,
    "a choice in a drill": 16,
    "an answer, on disk and marked": 50,
    "a second of an exercise": 16,
    "F12, back to the live look-up": 50,
    "D and F12 at once, on 20,000 rules": 250,
    "a live call just after that": 50,
}
BASELINES = {"a live call just after that": "the same call at rest"}


def run():
    with screen() as env:
        times = in_child(__name__, env)
    return [
        report(
            f"{what}, {len(times[what])} samples",
            f"{spread(times[what])}, worst {max(times[what]):.0f} ms",
            f"{(base := BASELINES.get(what, 'live keystroke'))} {spread(times[base])}",
            f"median within {target} ms",
            percentile(times[what], 50) <= target,
        )
        for what, target in TARGETS.items()
    ]


def large_policy(folder):
    from tests.books import HEADER, write_bundle

    codes = product(range(1, 26), "ABCD", range(1, 26), "FGHIJKLM")
    rows = (f"{c}-{v}-{n}{s},,{'hot' if n % 2 else 'cold'},,row 1\n" for c, v, n, s in codes)
    return write_bundle(folder / "large", HEADER + "".join(rows))


def measure():

    from console.ui.app import start_qt
    from console.ui.window import MainWindow
    from tests.books import POLICIES
    from tests.seat import Seat, bring_up
    from tests.training.trainees import desk, follow_the_desk
    from tests.training.training_screen import view, wait

    app, times = start_qt(), defaultdict(list)

    def press(what, *keys):
        times[what] += [timed_ms(lambda key=key: seat.press(key)) for key in keys]

    def pass_a_second():
        wait(seat, 1)
        app.processEvents()

    def sit(folder, policy, **facts):
        live = desk(Path(folder), policy, **facts)
        window = MainWindow(live)
        bring_up(window, 1920, 1080)
        return Seat(window, live.now)

    def start(key):
        seat.press(key)
        while seat.window.current.views.task.busy:
            time.sleep(0.001)
            app.processEvents()

    def take_calls(what, pairs):
        for code in ["6d2f", "17b1g"] * pairs:
            # From when the key was due, so that waiting for the interpreter counts.
            due = time.perf_counter() + 0.03
            time.sleep(0.03)
            seat.window.lookup.start_call(code)
            app.processEvents()
            times[what].append((time.perf_counter() - due) * 1000)

    for policy in POLICIES:
        with tempfile.TemporaryDirectory() as folder:
            seat = sit(folder, policy, accredited="yes")
            press("live keystroke", *["1", "7", "B", "1", "Escape"] * 10)
            press("opening training", "Ctrl+T")
            times["starting a drill"].append(timed_ms(lambda: start("D")))
            for _ in range(15):
                press("a choice in a drill", "2", "3")
                press("an answer, on disk and marked", "Return")
                seat.press("Return")
            seat.press("Escape", "Escape")
            times["starting an exercise"].append(timed_ms(lambda: start("2")))
            seat.press("F10")
            for _ in range(240):
                times["a second of an exercise"].append(timed_ms(pass_a_second))
                follow_the_desk(view(seat).exercise)
            press("F12, back to the live look-up", "F12")
            seat.window.close()
    with tempfile.TemporaryDirectory() as folder:
        seat = sit(folder, large_policy(Path(folder))).press("Ctrl+T", "F12")
        take_calls("the same call at rest", 20)
        for _ in range(5):
            seat.press("Ctrl+T")
            times["D and F12 at once, on 20,000 rules"] += [
                timed_ms(lambda: seat.press("D", "F12"))
            ]
            take_calls("a live call just after that", 2)
        seat.window.close()
    return times


if __name__ == "__main__":
    print(json.dumps(measure()))
