"""Runs slow work on another thread, so that the window is always ready for the next call."""

import atexit
import sys
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache, partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThreadPool, QTimer

from console.core.errors import ConsoleError

Result = TypeVar("Result")
_POLL_MS = 20
_SWITCH_SECONDS = 0.0002


class BackgroundTask(QObject):
    """Runs one job at a time. Starting another discards the result of the first."""

    def __init__(self, parent: QObject, failed: Callable[[str], object]) -> None:
        super().__init__(parent)
        self._failed = failed
        self._pending: tuple[Future[Any], Callable[[Any], object]] | None = None
        # The result is polled, since a signal from the worker could reach a window that has closed.
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._collect)

    @property
    def busy(self) -> bool:
        return self._pending is not None

    def run(self, work: Callable[[], Result], done: Callable[[Result], object]) -> None:
        """Start `work`, which must touch no widget, and call `done` on the window's thread."""
        self.drop()
        future: Future[Result] = Future()
        self._pending = (future, done)
        _workers().start(partial(_run_into, work, future))
        self._timer.start()

    def wait(self, seconds: float) -> None:
        """Block for at most `seconds`, so that quick work is done before the next key is read."""
        if self._pending:
            wait([self._pending[0]], seconds)
            self._collect()

    def drop(self) -> None:
        """Discard the pending result. Work that has already started still runs to its end."""
        if self._pending:
            self._pending[0].cancel()
        self._pending = None
        self._timer.stop()

    def _collect(self) -> None:
        if self._pending and self._pending[0].done():
            future, done = self._pending
            self.drop()
            try:
                done(future.result())
            except ConsoleError as error:
                self._failed(str(error))


def _run_into(work: Callable[[], Result], future: Future[Result]) -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)


@cache
def _workers() -> QThreadPool:
    """Return the thread pool. It is Qt's, because laying out a PDF needs Qt's timers."""
    # After many calls into Qt the window waits one switch interval for the GIL: 5 ms by default.
    sys.setswitchinterval(_SWITCH_SECONDS)
    pool = QThreadPool(maxThreadCount=2)
    # Let a file that is being written finish before Qt shuts down.
    atexit.register(pool.waitForDone)
    return pool
