"""Makes an environment with the lowest versions that pyproject.toml allows, to test them."""

from pathlib import Path

from launcher.messages import SetupError, say
from launcher.paths import PYPROJECT, PYTHON, ROOT, VENV, lock_file
from launcher.process import Command, find_uv, step

_FOLDER = ROOT / "build" / "lowest-versions"
_EXTRAS = ("--extra=center", "--extra=gis")


def make_environment() -> Path:
    """Make the environment anew, leaving .venv as it is, and return its Python."""
    say(f"Installing the lowest declared versions in {_FOLDER}...")
    uv, python = find_uv(), _FOLDER / PYTHON.relative_to(VENV)
    install: Command = [uv, "pip", "install", "--python", python]
    commands: list[Command] = [
        [uv, "venv", "--quiet", "--clear", "--python", PYTHON, _FOLDER],
        [*install, "--resolution=lowest-direct", *_EXTRAS, "--requirement", PYPROJECT],
        # The test tools keep their locked versions.
        [*install, "--quiet", "--requirement", lock_file("dev")],
    ]
    if not all(step(command) for command in commands):
        raise SetupError("uv could not install the lowest versions; its report is above.")
    return python
