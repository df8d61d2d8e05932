"""Starts other programs."""

import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from launcher.report import SetupError

Command = Sequence[str | Path]


def find_uv() -> str:
    """Return the path of uv, or say how to install it."""
    import shutil

    if uv := shutil.which("uv"):
        return uv
    raise SetupError("This command needs uv, which is not on PATH. Install it: pipx install uv")


def step(command: Command, env: Mapping[str, str] | None = None, *, silent: bool = False) -> bool:
    """Run a set-up step, keeping it off the input and output that are meant for the console."""
    import subprocess

    output = subprocess.DEVNULL if silent else sys.stderr.fileno()
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=output,
        env={**os.environ, **(env or {})},
    )
    return done.returncode == 0


def hand_over(command: Command) -> int:
    """Become the command, so that its streams, signals and exit code are the caller's."""
    words = [str(word) for word in command]
    if os.name != "nt":
        os.execv(words[0], words)

    # Windows has no true exec: wait instead, and leave Ctrl+C to the child.
    import signal
    import subprocess

    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(words)
