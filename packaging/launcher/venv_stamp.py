"""Records what is installed in .venv. The record exists only while .venv is complete."""

import json
import zlib
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from launcher.paths import CONSOLE, PYPROJECT, PYTHON, ROOT, VENV, lock_file

_FILE = VENV / "launch-stamp.json"


class Stamp(NamedTuple):
    """The Python, the checkout and the checksums of the files that .venv was made from."""

    interpreter: str
    root: str
    project: int
    locks: dict[str, int]

    def has_old_packages(self) -> bool:
        return any(_checksum(lock_file(group)) != was for group, was in self.locks.items())

    def is_linked(self) -> bool:
        """Return whether the installed command matches this checkout and its pyproject.toml."""
        return self.root == str(ROOT) and self.project == _checksum(PYPROJECT) and CONSOLE.exists()


def is_ready(groups: Iterable[str]) -> bool:
    """Return whether .venv is up to date and holds these groups of packages."""
    stamp = read()
    if stamp is None or stamp.has_old_packages():
        return False
    return stamp.is_linked() and stamp.locks.keys() >= set(groups)


def read() -> Stamp | None:
    """Return the record, or None when the environment is absent, half made or lost its Python."""
    try:
        stamp = Stamp(**json.loads(_FILE.read_bytes()))
        return stamp if stamp.interpreter == _interpreter() else None
    except (OSError, ValueError, TypeError):
        return None


def write(groups: Iterable[str], *, linked: bool) -> None:
    locks = {group: _checksum(lock_file(group)) for group in groups}
    stamp = Stamp(_interpreter(), str(ROOT), _checksum(PYPROJECT) if linked else 0, locks)
    _FILE.write_text(json.dumps(stamp._asdict()), encoding="utf-8")


def remove() -> None:
    _FILE.unlink(missing_ok=True)


def _checksum(path: Path) -> int:
    return zlib.crc32(path.read_bytes())


def _interpreter() -> str:
    """Name the Python behind .venv, which a system upgrade may replace or take away."""
    if PYTHON.is_symlink():
        return str(PYTHON.resolve(strict=True))
    PYTHON.stat()
    for line in (VENV / "pyvenv.cfg").read_text(encoding="utf-8").splitlines():
        key, _, value = line.partition(" = ")
        if key == "executable":
            return str(Path(value).resolve(strict=True))
    raise ValueError("pyvenv.cfg names no interpreter")
