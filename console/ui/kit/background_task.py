"""Slow work done beside the window, so that the next call never waits for it."""

import atexit
import sys
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache, partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThreadPool, QTimer

from console.core.errors import ConsoleError

Result = TypeVar("Result")
_LOOK_MS = 20
_TURN_SECONDS = 0.0002


class BackgroundTask(QObject):
    """One at a time: a new one drops the last one's result. The work must touch no widget."""

    def __init__(self, parent: QObject, failed: Callable[[str], object]) -> None:
        super().__init__(parent)
        self._failed = failed
        self._awaited: tuple[Future[Any], Callable[[Any], object]] | None = None
        # Polled, since a signal from the worker could reach a window that has closed.
        self._timer = QTimer(self, interval=_LOOK_MS)
        self._timer.timeout.connect(self._collect)

    @property
    def busy(self) -> bool:
        return self._awaited is not None

    def run(self, work: Callable[[], Result], done: Callable[[Result], object]) -> None:
        self.drop()
        future: Future[Result] = Future()
        self._awaited = (future, done)
        _workers().start(partial(_carry_out, work, future))
        self._timer.start()

    def wait(self, seconds: float) -> None:
        """Quick work is then done before the next key is read."""
        if self._awaited:
            wait([self._awaited[0]], seconds)
            self._collect()

    def drop(self) -> None:
        if self._awaited:
            self._awaited[0].cancel()
        self._awaited = None
        self._timer.stop()

    def _collect(self) -> None:
        if self._awaited and self._awaited[0].done():
            future, done = self._awaited
            self.drop()
            try:
                done(future.result())
            except ConsoleError as error:
                self._failed(str(error))


def _carry_out(work: Callable[[], Result], future: Future[Result]) -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)


@cache
def _workers() -> QThreadPool:
    """Qt's threads and not Python's, since laying out a PDF needs Qt's timers."""
    # The window waits one turn for the interpreter after many a call into Qt. Python's is 5 ms.
    sys.setswitchinterval(_TURN_SECONDS)
    pool = QThreadPool(maxThreadCount=2)
    # A file that is being made is finished before Qt is taken down.
    atexit.register(pool.waitForDone)
    return pool
