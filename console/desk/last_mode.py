"""A second copy of the mode in force, for when the journal fails."""

import json
from datetime import datetime
from typing import Final

from console.core.errors import ConsoleError
from console.desk.declaration import UNREADABLE, Declaration
from console.desk.home import Home
from console.disk import read_small, set_aside, write_whole
from console.journal.events import is_clock

FORMAT: Final = 1


def read(home: Home) -> tuple[int, Declaration]:
    """The copy's clock and declaration. The clock is 0 when there is no copy."""
    try:
        text = read_small(home.last_mode)
        if text is None:
            return 0, Declaration()
        data = json.loads(text)
        if data["format"] != FORMAT or not is_clock(data["clock"]):
            raise ValueError("unknown format or clock")
        return data["clock"], Declaration.from_data(data)
    except (ConsoleError, *UNREADABLE) as error:
        raise ConsoleError(f"Its copy in {home.last_mode} cannot be read.") from error


def write(home: Home, clock: int, declaration: Declaration, now: datetime) -> None:
    try:
        read(home)
    except ConsoleError:
        set_aside(home.last_mode, now)
    data = {"format": FORMAT, "clock": clock, **declaration.to_data()}
    write_whole(home.last_mode, json.dumps(data))
