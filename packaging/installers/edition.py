"""Tells the default build from the one that `--gis` makes."""

from pathlib import Path

from console import __version__


def has_gis(folder: Path) -> bool:
    """Return whether a one-folder build holds the extra `gis`."""
    return (folder / "_internal" / "pyogrio").is_dir()


def version_of(folder: Path) -> str:
    """Return the version for a build's installer, so that the two builds cannot be mixed up."""
    return f"{__version__}+gis" if has_gis(folder) else __version__
