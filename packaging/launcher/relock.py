"""Rewrites packaging/locks/ from pyproject.toml, with uv."""

import re
import tempfile
import tomllib
from collections.abc import Sequence
from pathlib import Path

from launcher.messages import SetupError, say
from launcher.paths import LOCKS, PYPROJECT, lock_file
from launcher.process import find_uv, step

_HEADER = """\
# {what}
# Generated from pyproject.toml. To write it anew (needs uv): python3 packaging/launch.py lock
"""


def relock(uv_arguments: Sequence[str]) -> None:
    """Rewrite every lock file from a single resolution, so that no two files disagree."""
    config = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))
    # The build backend belongs with the console so that linking the checkout needs no network.
    base = config["project"]["dependencies"] + config["build-system"]["requires"]
    extras: dict[str, list[str]] = config["project"]["optional-dependencies"]
    python = config["project"]["requires-python"].removeprefix(">=")

    before = "".join(path.read_text(encoding="utf-8") for path in sorted(LOCKS.glob("*.txt")))
    everything = base + [requirement for extra in extras.values() for requirement in extra]
    pins = _resolve(everything, python, before, uv_arguments)
    settled = "".join(pins.values())

    run = _resolve(base, python, settled, []).keys()
    groups = {"run": set(run)} | {
        name: _resolve(base + extra, python, settled, []).keys() - run
        for name, extra in extras.items()
    }
    for group, names in groups.items():
        what = "The console and its build backend." if group == "run" else "Added to run.txt."
        text = _HEADER.format(what=what) + "".join(pins[name] for name in sorted(names))
        lock_file(group).write_text(text, encoding="utf-8", newline="\n")
        say(f"Wrote {lock_file(group)}")


def _resolve(
    requirements: Sequence[str], python: str, preferred: str, uv_arguments: Sequence[str]
) -> dict[str, str]:
    """Return each package's entry by name, for every platform, keeping the preferred versions."""
    uv = find_uv()
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "wanted.in"), Path(folder, "locked.txt")
        source.write_text("\n".join(requirements), encoding="utf-8")
        result.write_text(preferred, encoding="utf-8")
        options = ["--universal", "--generate-hashes", "--no-header", "--no-annotate", "--quiet"]
        options += ["--python-version", python, "--output-file", str(result), *uv_arguments]
        if not step([uv, "pip", "compile", source, *options]):
            raise SetupError("uv could not resolve the dependencies; its report is above.")
        text = result.read_text(encoding="utf-8")
    entries = re.finditer(r"^([\w.-]+)==.*\n(?: +--hash=.*\n)+", text, re.MULTILINE)
    pins: dict[str, str] = {}
    for entry in entries:
        # A package has several entries where platforms need different versions.
        pins[entry[1]] = pins.get(entry[1], "") + entry[0]
    return pins
