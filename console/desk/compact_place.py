"""Remembers where the compact view was. Losing that costs nothing, so no fault is shown."""

from contextlib import suppress
from typing import Literal

from pydantic import Field

from console.core.errors import ConsoleError
from console.desk.home import Home
from console.disk import write_whole
from console.stored import ExtensibleModel, read_stored

_FILE = "compact-view.json"
_FARTHEST = 100_000


class CompactPlace(ExtensibleModel):
    """The compact view's place and size on the desktop, in pixels."""

    format: Literal[1]
    x: int = Field(ge=-_FARTHEST, le=_FARTHEST)
    y: int = Field(ge=-_FARTHEST, le=_FARTHEST)
    width: int = Field(ge=1, le=_FARTHEST)
    height: int = Field(ge=1, le=_FARTHEST)


def load_place(home: Home) -> CompactPlace | None:
    """Return the saved place, or None if there is none that can be read."""
    with suppress(ConsoleError):
        return read_stored(home.folder / _FILE, CompactPlace)
    return None


def save_place(home: Home, x: int, y: int, width: int, height: int) -> None:
    place = CompactPlace(format=1, x=x, y=y, width=width, height=height)
    with suppress(OSError):
        write_whole(home.folder / _FILE, place.model_dump_json())
