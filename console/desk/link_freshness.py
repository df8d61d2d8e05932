"""Whether a linked desk's journal is up to date, told from files alone, without the link's code."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Final

from pydantic import Field

from console.core.errors import ConsoleError
from console.desk.center_membership import membership_file
from console.desk.home import Home, local_now
from console.disk import try_lock
from console.stored import ExtensibleModel, read_stored

# A running link saves the time every 20 s, so this allows for one save that is missed.
_FRESH_SECONDS: Final = 45


class _LastLinked(ExtensibleModel):
    """The key of the link's contacts.json that a desk needs without the link."""

    linked: float | None = Field(default=None, ge=0, le=3e10)


def last_caught_up(home: Home) -> datetime | None:
    """Return when the desk last held all of its center's events, or None if that is not known."""
    with suppress(ConsoleError):
        saved = read_stored(membership_file(home).with_name("contacts.json"), _LastLinked)
        if saved and saved.linked:
            return datetime.fromtimestamp(saved.linked, UTC).astimezone()
    return None


def is_recent(caught_up: datetime | None) -> bool:
    """Tell whether a time from `last_caught_up` is as late as a working link would have saved."""
    return (
        caught_up is not None and -1 <= (local_now() - caught_up).total_seconds() <= _FRESH_SECONDS
    )


@contextmanager
def mark_link_running(home: Home) -> Iterator[None]:
    """Show the desk's other processes that this one is receiving the center's events."""
    folder = membership_file(home).parent
    mark = folder / f"running-{os.urandom(4).hex()}.lock"
    with ExitStack() as stack:
        # Without the mark, `lookup` only warns more than it needs to.
        with suppress(OSError):
            for left in _marks(home):
                if not _held(left):
                    left.unlink()
        with suppress(OSError):
            stack.callback(_remove, mark)
            stack.enter_context(try_lock(mark))
        yield


def is_link_running(home: Home) -> bool:
    """Tell whether a window or a terminal desk is receiving the center's events just now."""
    with suppress(OSError):
        return any(map(_held, _marks(home)))
    return False


def _marks(home: Home) -> list[Path]:
    return list(membership_file(home).parent.glob("running-*.lock"))


def _held(mark: Path) -> bool:
    with try_lock(mark) as free:
        return not free


def _remove(mark: Path) -> None:
    with suppress(OSError):
        mark.unlink()
