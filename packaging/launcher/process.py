"""Starts other programs."""

import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from launcher.messages import SetupError

Command = Sequence[str | Path]


def find_uv() -> str:
    """Return the path of uv, or say how to install it."""
    import shutil

    if uv := shutil.which("uv"):
        return uv
    raise SetupError("This command needs uv, which is not on PATH. Install it: pipx install uv")


def step(command: Command, env: Mapping[str, str] | None = None, *, silent: bool = False) -> bool:
    """Run a set-up step away from the console's input and output. Return whether it succeeded."""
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


def exec_command(command: Command) -> int:
    """Replace this process with the command, which takes over its streams and signals."""
    words = [str(word) for word in command]
    if os.name != "nt":
        os.execv(words[0], words)

    # Windows has no true exec: wait instead, and leave Ctrl+C to the child.
    import signal
    import subprocess

    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(words)
