"""The real command, in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

COMMAND = [sys.executable, "-m", "console"]
ROOT = Path(__file__).resolve().parents[1]


def environment(**env):
    """This test's environment with changes. None removes a variable."""
    merged = os.environ | {"PYTHONPATH": ROOT, "PYTHONIOENCODING": "utf-8"} | env
    return {name: str(value) for name, value in merged.items() if value is not None}


def run(*args, input=None, **env):
    """Run to the end on this test's desk. `input` is text or bytes; the output is text."""
    data = input.encode() if isinstance(input, str) else input or b""
    command = [*COMMAND, *map(str, args)]
    done = subprocess.run(
        command, input=data, env=environment(**env), capture_output=True, timeout=120, check=False
    )
    output, errors = (raw.decode().replace("\r\n", "\n") for raw in (done.stdout, done.stderr))
    return subprocess.CompletedProcess(command, done.returncode, output, errors)
