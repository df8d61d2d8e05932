"""The paths of the checkout, its lock files and its virtual environment."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PYPROJECT = ROOT / "pyproject.toml"
LOCKS = ROOT / "packaging" / "locks"
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")


def script(name: str) -> Path:
    """Return the path of a program in .venv."""
    return SCRIPTS / (f"{name}.exe" if os.name == "nt" else name)


def lock_file(group: str) -> Path:
    return LOCKS / f"{group}.txt"


PYTHON = script("python")
CONSOLE = script("dispatch-console")
