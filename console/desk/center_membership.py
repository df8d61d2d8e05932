"""Whether a desk has joined a center, found out without loading any of the link."""

from pathlib import Path

from console.core.errors import ConsoleError
from console.desk.home import Home
from console.stored import ExtensibleModel, read_stored


class _MemberName(ExtensibleModel):
    """The keys of a membership file that a desk needs without the link."""

    desk: str
    origins: list[str] = []


def membership_file(home: Home) -> Path:
    return home.folder / "center" / "membership.json"


def joined_at(home: Home) -> int:
    """0 on a lone desk. It changes when the desk joins anew."""
    try:
        return membership_file(home).stat().st_mtime_ns
    except OSError:
        return 0


def origins_before_joining(home: Home) -> list[str]:
    """Return the origins that the desk's journal had before joining gave it a new one."""
    try:
        membership = read_stored(membership_file(home), _MemberName)
    except ConsoleError:
        return []
    return membership.origins if membership else []


def name_in_center(home: Home, wanted: str) -> str:
    """A joined desk keeps the name that its credential bears: the others would refuse any other."""
    try:
        membership = read_stored(membership_file(home), _MemberName)
    except ConsoleError:
        return wanted
    name = membership.desk if membership else wanted
    if name.casefold() != wanted.casefold():
        raise ConsoleError(
            f"This desk is {name} in its center, and cannot be renamed. "
            "Join with another desk's join file, or leave the center first."
        )
    return name
