"""Runs the real `dispatch-console` command in a process of its own."""

import os
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path

from tests.fork_server import ForkServer

COMMAND = [sys.executable, "-m", "console"]
ROOT = Path(__file__).resolve().parents[1]
_TIMEOUT_SECONDS = 120
# Python reads these variables only as it starts, so a fork would miss a change to one.
_READ_AT_START = ("PYTHON", "LANG", "LC_", "LD_")


def environment(**changes):
    """Return this test's environment with changes. None removes a variable."""
    merged = os.environ | {"PYTHONPATH": ROOT} | changes
    return {name: str(value) for name, value in merged.items() if value is not None}


def run(*args, input=None, **changes):
    """Run a command to its end on this test's desk, with `changes` to the environment.

    `input` is text or bytes, and the output is text. Setting PYTHONHASHSEED, or any other variable
    that Python reads as it starts, gives the command a new interpreter in place of a fork.
    """
    stdin = input.encode() if isinstance(input, str) else input or b""
    words, env = [*map(str, args)], environment(**changes)
    in_main_thread = threading.current_thread() is threading.main_thread()
    if sys.platform == "linux" and in_main_thread and _start_settings(env) == _USUAL_SETTINGS:
        code, *streams = _fork_server().run(words, stdin, env, _TIMEOUT_SECONDS)
    else:
        done = subprocess.run(
            [*COMMAND, *words], input=stdin, env=env, capture_output=True, timeout=_TIMEOUT_SECONDS
        )
        code, *streams = done.returncode, done.stdout, done.stderr
    output, errors = (raw.decode().replace("\r\n", "\n") for raw in streams)
    return subprocess.CompletedProcess([*COMMAND, *words], code, output, errors)


def _start_settings(env):
    return {name: value for name, value in env.items() if name.startswith(_READ_AT_START)}


@cache
def _fork_server():
    return ForkServer(environment())


_USUAL_SETTINGS = _start_settings(environment())
