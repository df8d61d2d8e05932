"""Builds the self-contained folder: the commands, Python, Qt, the link's server and notices."""

import shutil
import subprocess
import sys
from pathlib import Path

from installers import notices
from installers.paths import DIST, FOLDER, HERE, NAME, NOTICES, WORK
from launcher.messages import SetupError
from launcher.paths import ROOT, script

_WINDOW = f'#!/bin/sh\nexec "$(dirname "$(readlink -f "$0")")/{NAME}" "$@"\n'
# Stripping a library that patchelf has rewritten can leave it unable to load.
_UNSTRIPPED = {"PySide6", "shiboken6", "numpy", "pyogrio", "pyproj", "shapely"}


def build(*, gis: bool) -> Path:
    """Build the folder in dist/ with PyInstaller, and return its path."""
    if (FOLDER / "data").exists():
        raise SetupError(f"Building would delete the desk in {FOLDER / 'data'}. Move it first.")
    places = ["--distpath", str(DIST), "--workpath", str(WORK)]
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN"]
    recipe = [str(HERE / "console.spec"), *(["--", "--gis"] if gis else [])]
    subprocess.run([*command, *places, *recipe], cwd=HERE.parent, check=True)
    shutil.copy(script("nats-server"), FOLDER)
    shutil.copytree(ROOT / "docs", FOLDER / "docs")
    (FOLDER / NOTICES).write_text(notices.for_build(FOLDER), encoding="utf-8")
    if sys.platform == "linux":
        _strip(FOLDER)
        (window := FOLDER / f"{NAME}-window").write_text(_WINDOW, encoding="utf-8")
        window.chmod(0o755)
    return FOLDER


def size(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def _strip(folder: Path) -> None:
    """Drop debugging symbols. Qt's files stay as published, and so do those that wheels relink."""
    libraries = [
        file
        for file in folder.rglob("*.so*")
        if not _UNSTRIPPED & {part.removesuffix(".libs") for part in file.relative_to(folder).parts}
    ]
    subprocess.run(["strip", "--strip-unneeded", folder / "nats-server", *libraries], check=True)
