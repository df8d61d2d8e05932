"""Keeps Python's garbage collector on the window's thread.

Left alone, the collector runs on whichever thread happens to allocate. When it frees a discarded
widget on a worker's thread, that thread holds one of Qt's locks while it waits for the GIL. The
window can be doing the reverse at that moment, and then it freezes for good.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_INTERVAL_MS = 250


def collect_on_this_thread(owner: QObject) -> None:
    """Turn automatic collection off, and collect from a timer for as long as `owner` lives."""
    gc.disable()
    timer = QTimer(owner, interval=_INTERVAL_MS)
    timer.timeout.connect(collect_if_due)
    timer.start()


def collect_if_due() -> None:
    """Collect the oldest generation that has passed its threshold, as Python itself would."""
    counts, thresholds = gc.get_count(), gc.get_threshold()
    due = [age for age, count in enumerate(counts) if count > thresholds[age]]
    if 0 in due:
        gc.collect(max(due))
