"""A check of the link, for `doctor`."""

from console.desk.center_membership import joined_at
from console.desk.home import Home


def check_link(home: Home) -> tuple[bool, str]:
    """Whether all is well, and a line that says how. A lone desk opens no socket."""
    if not joined_at(home):
        return True, "This desk works by itself: it has joined no center."
    from console.center.probe import probe

    return probe(home)
