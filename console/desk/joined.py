"""Whether a desk has joined a center, found out without loading any of the link."""

from pathlib import Path

from console.desk.home import Home


def membership_file(home: Home) -> Path:
    return home.folder / "center" / "membership.json"


def joined_at(home: Home) -> int:
    """0 on a lone desk. It changes when the desk joins anew."""
    try:
        return membership_file(home).stat().st_mtime_ns
    except OSError:
        return 0
