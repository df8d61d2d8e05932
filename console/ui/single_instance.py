"""Keeps a desk to one window, which takes the requests that later starts hand over."""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QDir, QLockFile
from PySide6.QtNetwork import QLocalServer, QLocalSocket

from console.core.errors import ConsoleError
from console.desk.home import Home
from console.ui.window_pipe import connect, pipe_name, quick_pipe_name

_LONGEST_REQUEST = 1024 * 1024

# It acts on a request's line of JSON, and refuses by raising ConsoleError.
Handler = Callable[[bytes], object]


class SingleInstance:
    """The lock that a desk's window holds, and the pipes on which it listens."""

    def __init__(self, home: Home) -> None:
        self._home = home
        self._name = pipe_name(home)
        self._lock: QLockFile | None = None
        self._servers: list[QLocalServer] = []

    def claim(self) -> bool:
        """Take the desk's lock. Return False if its window is already running."""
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
        return connect(self._name) is None

    def listen(self, handle: Handler) -> None:
        """Pass each request from a later start to `handle`."""
        for name in (self._name, quick_pipe_name(self._home)):
            server = QLocalServer()
            server.setSocketOptions(QLocalServer.SocketOption.UserAccessOption)
            QLocalServer.removeServer(name)
            server.listen(name)
            server.newConnection.connect(partial(_accept, server, handle))
            self._servers.append(server)

    def release(self) -> None:
        """Stop listening and give up the lock."""
        for server in self._servers:
            server.close()
        if self._lock:
            self._lock.unlock()


def _accept(server: QLocalServer, handle: Handler) -> None:
    while pipe := server.nextPendingConnection():
        pipe.readyRead.connect(partial(_answer, pipe, handle))
        pipe.disconnected.connect(pipe.deleteLater)
        _answer(pipe, handle)


def _answer(pipe: QLocalSocket, handle: Handler) -> None:
    if not pipe.canReadLine():
        if pipe.bytesAvailable() > _LONGEST_REQUEST:
            pipe.abort()
        return
    refusal = ""
    try:
        handle(bytes(pipe.readLine().data()))
    except ConsoleError as error:
        refusal = str(error)
    pipe.write(json.dumps(refusal).encode() + b"\n")
    pipe.flush()
