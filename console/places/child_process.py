"""Runs an import in a process of its own, which takes its memory and its crashes with it.

The two sides take turns over the child's standard streams: the child sends its progress, and the
parent answers whether to go on. So the child also stops cleanly if the parent has gone.
"""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Final, TypeVar, cast

import console
from console.core.errors import ConsoleError

Result = TypeVar("Result")
Watcher = Callable[[str, int, int], bool]  # it is given the progress, and says whether to go on

FROZEN_FLAG: Final = "--places-child"  # an installed program has no `python -m`
_REPORT_SECONDS: Final = 0.1


def run_in_child(work: Callable[..., Result], watcher: Watcher | None = None) -> Result:
    """Return the result of `work`, which is given the keyword `progress` if there is a watcher.

    `work` and its result must be picklable. Any failure is raised as a ConsoleError.
    """
    with suppress(OSError, EOFError, pickle.UnpicklingError), _start() as child:
        assert child.stdin
        assert child.stdout
        _send(child.stdin, (work, watcher is not None))
        while True:
            match pickle.load(child.stdout):
                case ("progress", step, done, total) if watcher:
                    _send(child.stdin, watcher(step, done, total))
                case ("error", message):
                    raise ConsoleError(message)
                case ("result", result):
                    return cast("Result", result)
    raise ConsoleError(
        "Reading the file stopped without an answer. It may be damaged, or too large for this "
        "computer's memory."
    )


def serve_parent() -> int:
    """Do the one job that the parent sends. This is the child's whole life."""
    # Whatever a library prints must stay out of the messages.
    replies, sys.stdout = os.fdopen(os.dup(sys.stdout.fileno()), "wb"), sys.stderr
    os.dup2(sys.stderr.fileno(), 1)
    if sys.platform != "win32":
        os.nice(10)
    last_report = -_REPORT_SECONDS

    def progress(step: str, done: int, total: int) -> None:
        nonlocal last_report
        if time.monotonic() - last_report >= _REPORT_SECONDS:
            last_report = time.monotonic()
            _send(replies, ("progress", step, done, total))
            if not pickle.load(sys.stdin.buffer):
                raise ConsoleError("The import was canceled. The places are as they were.")

    work, watched = pickle.load(sys.stdin.buffer)
    try:
        _send(replies, ("result", work(progress=progress) if watched else work()))
    except ConsoleError as error:
        _send(replies, ("error", str(error)))
    except Exception as error:
        _send(replies, ("error", f"The console met a fault ({type(error).__name__}: {error})."))
    return 0


def _start() -> "subprocess.Popen[bytes]":
    if getattr(sys, "frozen", False):
        arguments, settings = [FROZEN_FLAG], {"PYINSTALLER_RESET_ENVIRONMENT": "1"}
    else:
        paths = [str(Path(console.__file__).parent.parent), os.environ.get("PYTHONPATH", "")]
        arguments = ["-P", "-m", __name__]
        settings = {"PYTHONPATH": os.pathsep.join(filter(None, paths))}
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW | subprocess.BELOW_NORMAL_PRIORITY_CLASS
    return subprocess.Popen(
        [sys.executable, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | settings,
        creationflags=flags,
    )


def _send(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message))
    stream.flush()


if __name__ == "__main__":
    sys.exit(serve_parent())
