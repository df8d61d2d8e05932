"""Finding out whether a desk has joined a center, without importing the link's code."""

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
    """Return a number that changes each time that the desk joins, or 0 if it has not joined."""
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
    """Return the name to use. A joined desk must keep its own, or the others would refuse it."""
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
