"""Training in the real window, beside a keystroke on the live look-up in the same run."""

import json
import tempfile
from collections import defaultdict
from pathlib import Path

from tests.benchmarks.measure import in_child, percentile, report, screen, spread, timed_ms

# Median milliseconds. Training holds the window, so the way back to a live call waits on it.
TARGETS = {
    "opening training": 500,
    "starting a drill": 500,
    "starting an exercise": 500,
    "a choice in a drill": 16,
    "an answer, on disk and marked": 50,
    "a second of an exercise": 16,
    "F12, back to the live look-up": 50,
}


def run():
    with screen() as env:
        times = in_child(__name__, env)
    return [
        report(
            f"{what}, {len(times[what])} samples",
            spread(times[what]),
            f"live keystroke {spread(times['live'])}",
            f"median within {target} ms",
            percentile(times[what], 50) <= target,
        )
        for what, target in TARGETS.items()
    ]


def measure():
    from PySide6.QtTest import QTest

    from console.ui.app import start_qt
    from console.ui.window import MainWindow
    from tests.books import POLICIES
    from tests.seat import Seat
    from tests.training.classroom import view, wait
    from tests.training.trainees import desk, follow_the_desk

    app, times = start_qt(), defaultdict(list)

    def press(what, *keys):
        times[what] += [timed_ms(lambda key=key: seat.press(key)) for key in keys]

    def pass_a_second():
        wait(seat, 1)
        app.processEvents()

    for policy in POLICIES:
        with tempfile.TemporaryDirectory() as folder:
            live = desk(Path(folder), policy, accredited="yes")
            seat = Seat(window := MainWindow(live), live.now)
            window.resize(1920, 1080)
            window.show()
            window.activateWindow()
            assert QTest.qWaitForWindowActive(window)
            press("live", *["1", "7", "B", "1", "Escape"] * 10)
            press("opening training", "Ctrl+T")
            press("starting a drill", "D")
            for _ in range(15):
                press("a choice in a drill", "2", "3")
                press("an answer, on disk and marked", "Return")
                seat.press("Return")
            seat.press("Escape", "Escape")
            press("starting an exercise", "2")
            seat.press("F10")
            for _ in range(240):
                times["a second of an exercise"].append(timed_ms(pass_a_second))
                follow_the_desk(view(seat).exercise)
            press("F12, back to the live look-up", "F12")
            window.close()
    return times


if __name__ == "__main__":
    print(json.dumps(measure()))
