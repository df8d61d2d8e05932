"""One window a desk. A second start hands its request to the first, over a local pipe."""

import hashlib
import json
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QDir, QLockFile
from PySide6.QtNetwork import QLocalServer, QLocalSocket

from console.core.errors import ConsoleError
from console.desk.home import Home

_WAIT_SECONDS = 10
_LONGEST_REQUEST = 1024 * 1024
_ANY_PROCESS = -1


class Request(NamedTuple):
    code: str
    policy: str | None
    facts: dict[str, str]
    screen: str = ""


class SingleInstance:
    def __init__(self, home: Home) -> None:
        self._home = home
        desk = hashlib.sha256(bytes(home.folder.resolve())).hexdigest()[:16]
        self._name = f"dispatch-console-{desk}"
        self._lock: QLockFile | None = None
        self._server: QLocalServer | None = None

    def claim(self) -> bool:
        """False when this desk's window is already running."""
        with suppress(OSError):
            self._home.make()
        # A desk whose folder is read-only or full still opens, locked elsewhere or not at all.
        places = (self._home.folder / "window.lock", Path(QDir.tempPath()) / f"{self._name}.lock")
        for path in places:
            if not os.access(path.parent, os.W_OK):
                continue
            lock = QLockFile(str(path))
            lock.setStaleLockTime(0)
            # Qt keeps a lock that a power cut left unreadable. A live one cannot be removed.
            if lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0)):
                self._lock = lock
                break
            if lock.error() == QLockFile.LockError.LockFailedError:
                return False
        return self._connect() is None

    def listen(self, take: Callable[[Request], object]) -> None:
        self._server = server = QLocalServer()
        server.setSocketOptions(QLocalServer.SocketOption.UserAccessOption)
        QLocalServer.removeServer(self._name)
        server.listen(self._name)
        server.newConnection.connect(partial(_accept, server, take))

    def release(self) -> None:
        if self._server:
            self._server.close()
        if self._lock:
            self._lock.unlock()

    def hand_over(self, request: Request) -> None:
        deadline = time.monotonic() + _WAIT_SECONDS
        # The first window may still be starting.
        while (pipe := self._connect()) is None and time.monotonic() < deadline:
            time.sleep(0.05)
        if pipe:
            _yield_foreground()
            pipe.write(json.dumps(request).encode() + b"\n")
            pipe.waitForBytesWritten(_WAIT_SECONDS * 1000)
            while not pipe.canReadLine() and pipe.waitForReadyRead(_WAIT_SECONDS * 1000):
                pass
        if pipe is None or not pipe.canReadLine():
            raise ConsoleError(
                "This desk's window is running but does not answer. Close it and try again."
            )
        if refusal := json.loads(bytes(pipe.readLine().data())):
            raise ConsoleError(refusal)

    def _connect(self) -> QLocalSocket | None:
        pipe = QLocalSocket()
        pipe.connectToServer(self._name)
        return pipe if pipe.waitForConnected(200) else None


def _yield_foreground() -> None:
    """Windows lets a window come to the front only by leave of the program that is there."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.AllowSetForegroundWindow(_ANY_PROCESS)


def _accept(server: QLocalServer, take: Callable[[Request], object]) -> None:
    while pipe := server.nextPendingConnection():
        pipe.readyRead.connect(partial(_answer, pipe, take))
        pipe.disconnected.connect(pipe.deleteLater)
        _answer(pipe, take)


def _answer(pipe: QLocalSocket, take: Callable[[Request], object]) -> None:
    if not pipe.canReadLine():
        if pipe.bytesAvailable() > _LONGEST_REQUEST:
            pipe.abort()
        return
    refusal = ""
    try:
        take(Request(*json.loads(bytes(pipe.readLine().data()))))
    except ConsoleError as error:
        refusal = str(error)
    pipe.write(json.dumps(refusal).encode() + b"\n")
    pipe.flush()
