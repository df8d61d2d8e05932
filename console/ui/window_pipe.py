"""Sends the arguments of `open` to a desk's running window, over a local pipe.

A request is one line of JSON, and the reply is one JSON string: the refusal, or "" for success.
A window listens on two pipes. The first release's pipe takes a list whose policy and facts the
sender has checked, since a released window checks neither. The quick pipe takes an object, which
the window checks. A CAD hotkey waits for that one, so this module imports as little as it can.
"""

import hashlib
import json
import os
import socket
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from console.core.errors import ConsoleError
from console.core.facts import Facts
from console.desk.home import Home

if TYPE_CHECKING:
    from PySide6.QtNetwork import QLocalSocket

_FORMAT = 1
_WAIT_SECONDS = 10
_ANY_PROCESS = -1
_NO_ANSWER = "This desk's window is running but does not answer. Close it and try again."


class OpenArguments(NamedTuple):
    """What `open` was given, in order. The first release takes only the first four."""

    code: str
    policy: str | None
    facts: Facts
    screen: str
    compact: bool = False
    follow_clipboard: bool = False


def pipe_name(home: Home) -> str:
    """Return the name of the pipe for validated requests, which older versions rely on."""
    return f"dispatch-console-{hashlib.sha256(bytes(home.folder.resolve())).hexdigest()[:16]}"


def quick_pipe_name(home: Home) -> str:
    """Return the name of the pipe for unvalidated requests. On Unix it is a whole path."""
    name = f"{pipe_name(home)}-quick"
    return name if sys.platform == "win32" else str(Path(os.environ.get("TMPDIR") or "/tmp", name))


def send_unchecked(home: Home, arguments: OpenArguments) -> bool:
    """Send the arguments for the window to validate, and return False if no window can do that."""
    try:
        request = {"format": _FORMAT, "folder": str(Path.cwd()), **arguments._asdict()}
    except FileNotFoundError:
        return False  # The working folder has been deleted.
    return _accepted(_exchange_quickly(quick_pipe_name(home), request))


def send_checked(home: Home, arguments: OpenArguments) -> None:
    """Send a checked request to a window of any version, waiting if it is still starting."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while not _accepted(_exchange_with_qt(pipe_name(home), arguments[:4])):
        if time.monotonic() > deadline:
            raise ConsoleError(_NO_ANSWER)
        time.sleep(0.05)


def connect(name: str) -> "QLocalSocket | None":
    """Return a connection to the named pipe, or None if no window listens there."""
    from PySide6.QtNetwork import QLocalSocket

    pipe = QLocalSocket()
    pipe.connectToServer(name)
    return pipe if pipe.waitForConnected(200) else None


def _accepted(reply: bytes | None) -> bool:
    """Return whether a window was there to take the request, or raise its refusal."""
    if reply is None:
        return False
    if not reply.endswith(b"\n"):
        raise ConsoleError(_NO_ANSWER)
    if refusal := json.loads(reply):
        raise ConsoleError(refusal)
    return True


def _exchange_with_qt(name: str, request: object) -> bytes | None:
    """Send a request and return the reply, or None if no window listens."""
    if (pipe := connect(name)) is None:
        return None
    if sys.platform == "win32":
        import ctypes

        # Windows lets the window come to the front only if the program in front permits it.
        ctypes.windll.user32.AllowSetForegroundWindow(_ANY_PROCESS)
    pipe.write(json.dumps(request).encode() + b"\n")
    pipe.waitForBytesWritten(_WAIT_SECONDS * 1000)
    while not pipe.canReadLine() and pipe.waitForReadyRead(_WAIT_SECONDS * 1000):
        pass
    return bytes(pipe.readLine().data())


def _exchange_quickly(name: str, request: object) -> bytes | None:
    """Send a request and return the reply. Unix can do so without Qt's slow import."""
    if sys.platform == "win32":
        return _exchange_with_qt(name, request)
    with socket.socket(socket.AF_UNIX) as pipe, pipe.makefile("rb") as replies:
        pipe.settimeout(_WAIT_SECONDS)
        try:
            pipe.connect(name)
        except OSError:
            return None
        try:
            pipe.sendall(json.dumps(request).encode() + b"\n")
            return replies.readline()
        except OSError as error:
            raise ConsoleError(_NO_ANSWER) from error
