"""The launcher's messages. They go to standard error, leaving standard output to the console."""

import os
import sys

LAUNCH = "py packaging\\launch.py" if os.name == "nt" else "python3 packaging/launch.py"


class SetupError(Exception):
    """Set-up cannot go on. The message names the cause and the remedy."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
