"""From a key to the painted answer, in the real window, beside a bare one of the same size."""

import json
import random
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measure import in_child, percentile, report, screen, spread, timed_ms

CALLS = 150
SWITCHES = 100
BARE_REPAINTS = 500
TARGET_MS = 16
TARGET_RATIO = 3


def run():
    met = []
    for scale in (1, 1.5):
        with screen() as env:
            times = in_child(__name__, env | {"QT_SCALE_FACTOR": str(scale)}, scale)
        for what in ("keystroke", "mode switch"):
            met.append(
                report(
                    f"{what}, 1920×1080 at {scale:.0%}, {len(times[what])} samples",
                    spread(times[what]),
                    f"bare window {spread(times['bare'])}",
                    f"p99 within {TARGET_MS} ms",
                    percentile(times[what], 99) <= TARGET_MS,
                )
            )
        ratio = percentile(times["keystroke"], 50) / percentile(times["bare"], 50)
        met.append(
            report(
                "keystroke at the median",
                f"{ratio:.1f} times",
                "the bare window",
                f"within {TARGET_RATIO} times",
                ratio <= TARGET_RATIO,
            )
        )
        print(f"  of a keystroke, painting alone: {spread(times['painting'])}")
        print(f"  mode switch, until on disk as well: {spread(times['saved'])}")
    return met


def measure(scale):
    import time

    from PySide6.QtCore import QEvent, Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QLabel

    from console.core.modes import MODES
    from console.desk.desk import Desk
    from console.desk.home import Home
    from console.ui.app import start_qt
    from console.ui.kit.typography import font
    from console.ui.window import MainWindow
    from tests.books import POLICIES
    from tests.seat import bring_up

    app = start_qt()
    size = (round(1920 / scale), round(1080 / scale))
    dice = random.Random(1)
    times = {"keystroke": [], "mode switch": [], "painting": [], "saved": [], "bare": []}

    def press(key):
        """Press a key, and return how long the painting took."""
        QTest.keyClick(app.focusWidget(), key)
        return timed_ms(app.processEvents)

    def time_key(key):
        times["keystroke"].append(timed_ms(lambda: times["painting"].append(press(key))))

    def time_bare_window():
        label = QLabel(font=font(round(72 / scale)))
        bring_up(label, *size)
        for code in [some_code() for _ in range(BARE_REPAINTS)]:
            times["bare"].append(timed_ms(lambda c=code: (label.setText(c), app.processEvents())))
        label.close()

    def some_code():
        return f"{dice.randint(1, 34)}{dice.choice('eddccbbaao')}{dice.randint(1, 5)}"

    def note_save(save):
        def saving(desk):
            painted.append(time.perf_counter())
            save(desk)

        return saving

    for policy in POLICIES:
        with tempfile.TemporaryDirectory() as folder:
            workstation = Desk(Home(Path(folder)))
            workstation.configure(policy=policy, facts={"accredited": "yes"}, name="A")
            painted = []
            # The window paints the new answer and then saves, so the save marks the paint's end.
            workstation.mode.save = note_save(workstation.mode.save)
            window = MainWindow(workstation)
            bring_up(window, *size)
            for call in range(CALLS):
                press(Qt.Key.Key_Escape)
                for key in dice.choice(("chest", "siezure")) if call % 25 == 0 else some_code():
                    time_key(key)
                if call < SWITCHES:
                    window.overlays.ask_mode(MODES[(call + 1) % len(MODES)], workstation)
                    for key in "AB":
                        press(key)
                    start = time.perf_counter()
                    times["saved"].append(timed_ms(lambda: press(Qt.Key.Key_Return)))
                    times["mode switch"].append((painted.pop() - start) * 1000)
            window.close()
            window.deleteLater()
            app.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        # The machine's speed drifts, so the baseline is sampled all through the run.
        time_bare_window()
    return times


if __name__ == "__main__":
    print(json.dumps(measure(float(sys.argv[1]))))
