"""A second copy of the mode in force, for when the journal fails."""

import json
from datetime import datetime
from typing import Literal

from pydantic import Field

from console.core.errors import ConsoleError
from console.desk.declaration import Declaration, ModeDeclared
from console.desk.home import Home
from console.disk import set_aside, write_whole
from console.journal.events import CLOCK_LIMIT
from console.stored import FORMAT, read_stored


class _LastMode(ModeDeclared):
    format: Literal[1]
    clock: int = Field(strict=True, ge=0, lt=CLOCK_LIMIT)


def read(home: Home) -> tuple[int, Declaration]:
    """Return the copy's clock and declaration. The clock is 0 when there is no copy."""
    try:
        copy = read_stored(home.last_mode, _LastMode)
    except ConsoleError as error:
        raise ConsoleError(f"Its copy in {home.last_mode} cannot be read.") from error
    return (copy.clock, copy.declaration) if copy else (0, Declaration())


def write(home: Home, clock: int, declaration: Declaration, now: datetime) -> None:
    """Replace the copy. One that cannot be read is first kept under another name."""
    try:
        read(home)
    except ConsoleError:
        set_aside(home.last_mode, now)
    data = {"format": FORMAT, "clock": clock, **declaration.to_data()}
    write_whole(home.last_mode, json.dumps(data))
