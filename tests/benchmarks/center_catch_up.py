"""A new desk catches up on 10,000 events, while a dispatcher types in its real window."""

import json
import sys
import tempfile
import time
from contextlib import closing
from itertools import count, cycle
from pathlib import Path

from console.desk.journal_index import open_journal
from tests.benchmarks.measure import in_child, percentile, report, screen, spread, timed_ms
from tests.center.rig import Center, until

EVENTS = 10_000
TARGET_SECONDS = 10
TARGET_KEY_MS = 100
KEY_EVERY_MS = 40
KEYS_A_CALL = 25


def run():
    with tempfile.TemporaryDirectory() as folder, closing(Center(Path(folder))) as center:
        busy, new = center.start().desk("A"), center.desk("B")
        calls = work(busy)
        events = busy.workstation.journal.events("events")
        with closing(open_journal(Path(folder) / "plain")) as plain:
            bare = timed_ms(lambda: plain.receive(events)) / 1000
        busy.link()
        until(lambda: busy.sync_state().exchange.count_unsent() == 0, seconds=120)
        assert busy.unlink() == []
        stored = sum(
            each.stat().st_size for each in center.servers[0].folder.glob("store/**/*.blk")
        )
        with screen() as env:
            found = in_child(__name__, env, new.home.folder)
        assert busy.events <= new.events
        kept = new.home.journal.stat().st_size
    met = [
        report(
            f"catching up on {len(events):,} events of {calls:,} calls",
            f"{found['seconds']:.1f} s",
            f"the same written to a journal in one step, unchecked {bare:.1f} s",
            f"within {TARGET_SECONDS} s",
            found["seconds"] <= TARGET_SECONDS,
        ),
        report(
            f"a key meanwhile, from when it was due until painted, {len(found['keys'])} samples",
            spread(found["keys"]),
            f"once linked {spread(found['quiet_keys'])}",
            f"p99 within {TARGET_KEY_MS} ms",
            percentile(found["keys"], 99) <= TARGET_KEY_MS,
        ),
    ]
    print(f"  saving a call meanwhile, {len(found['calls'])} samples: {spread(found['calls'])}")
    each = (f"{size / len(events):,.0f}" for size in (stored, kept))
    print("  bytes an event: {} at the server, {} in a desk's journal".format(*each))
    return met


def work(desk):
    """Whole calls, of which the last 30 stay open. Returns how many."""
    journal, dispatch = desk.workstation.journal, desk.dispatch
    with journal.writing():
        dispatch.run("unit add M1 als")
        for number in count(1):
            call = dispatch.run(f"call 17B1 @ {number} Oak St").call
            if journal.mark().row >= EVENTS:
                return number
            if journal.mark().row < EVENTS - 35:
                dispatch.run(f"send M1 {call}")
                for status in ("enroute", "scene", "transport", "hospital"):
                    dispatch.run(f"{status} M1")
                dispatch.run(f"note {call} Side door, ask for the manager")
                dispatch.run(f"close {call}")


def measure(folder):
    from PySide6.QtCore import QEventLoop, Qt, QTimer
    from PySide6.QtTest import QTest

    from console.desk.desk import Desk
    from console.desk.home import Home
    from console.ui.app import start_qt
    from console.ui.window import MainWindow
    from tests.seat import bring_up

    app, start = start_qt(), time.perf_counter()
    window = MainWindow(Desk(Home(folder)))
    bring_up(window, 1920, 1080)
    keys, calls = cycle([*"17b1", Qt.Key.Key_Escape, *"6d2", Qt.Key.Key_Escape]), []

    def type_until(done):
        times, loop = [], QEventLoop()
        timer = QTimer(loop, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(loop.quit)
        while not done(times):
            due = time.perf_counter() + KEY_EVERY_MS / 1000
            timer.start(KEY_EVERY_MS)
            loop.exec()
            QTest.keyClick(app.focusWidget(), next(keys))
            app.processEvents()
            times.append((time.perf_counter() - due) * 1000)
            if len(times) % KEYS_A_CALL == 0:
                calls.append(timed_ms(lambda: window.dispatch.run("call 6D2 @ Elm St")))
        return times

    found = {"keys": type_until(lambda _: "Linked" in window.header_footer.footer.text())}
    found |= {"seconds": time.perf_counter() - start, "calls": list(calls)}
    found["quiet_keys"] = type_until(lambda times: len(times) == len(found["keys"]))
    window.close()
    return found


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]))))
