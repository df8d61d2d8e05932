"""The check that `doctor` makes of the link. On a lone desk it loads no network code."""

from console.desk.center_membership import joined_at
from console.desk.home import Home


def check_link(home: Home) -> tuple[bool, str]:
    """Return whether the link works, with a sentence about it. A lone desk opens no socket."""
    if not joined_at(home):
        return True, "This desk works by itself: it has joined no center."
    from console.center.probe import probe

    return probe(home)
