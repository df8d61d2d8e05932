"""Starts a real X server, sends it keys, and reads its screen and clipboard."""

import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from operator import ne
from pathlib import Path

from launcher.messages import SetupError

_WAIT_SECONDS = 60


@contextmanager
def display() -> Iterator[None]:
    """Run an X server, and point DISPLAY at it."""
    # It listens only inside our own network namespace, so the number can clash with no other.
    options = ["-nolisten", "tcp", "-nolisten", "unix", "-noreset", "-ac", "-displayfd", "1"]
    command = ["Xvfb", *options, "-screen", "0", "1280x720x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        os.environ["DISPLAY"] = f":{server.stdout.readline().strip()}"
        try:
            yield
        finally:
            server.terminate()


def until(what: str, found: Callable[[], object]) -> None:
    """Wait until `found` returns something true. `what` names it if the wait times out."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while not found():
        if time.monotonic() > deadline:
            raise SetupError(f"Timed out waiting for {what}.")
        time.sleep(0.2)


def focus(title: str) -> None:
    """Wait for the window with this title, and give it the keyboard."""
    search = ["search", "--onlyvisible", "--name", f"^Dispatch Console.*{title}"]
    until(f"a window titled {title}", lambda: _output("xdotool", *search))
    _output("xdotool", *search, "windowfocus", "--sync")


def press(*keys: str) -> None:
    _output("xdotool", "key", *keys)


def write(text: str) -> None:
    _output("xdotool", "type", text)


def read_out() -> str:
    """Copy the answer on screen with its shortcut, and return the text."""
    press("ctrl+shift+c")
    return _output("xclip", "-out", "-selection", "clipboard")


def show(what: str, *keys: str) -> None:
    """Press keys, and wait until more of the picture has changed than a ticking clock explains."""
    before = _thumbnail()
    press(*keys)
    until(what, lambda: sum(map(ne, before, _thumbnail())) > len(before) // 50)


def _thumbnail() -> bytes:
    small = ["-resize", "128x72", "-depth", "8", "gray:-"]
    return subprocess.check_output(["import", "-silent", "-window", "root", *small])


def screenshot(file: Path) -> None:
    subprocess.run(["import", "-silent", "-window", "root", file], check=True)


def _output(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, timeout=_WAIT_SECONDS).stdout
