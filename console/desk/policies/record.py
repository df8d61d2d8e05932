"""Writing down a change of policy: in the journal, and in the desk's folder."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Final

from console.core.errors import ConsoleError
from console.desk.home import write_whole

if TYPE_CHECKING:
    from console.desk.station import Station

FORMAT: Final = 1
# Subjects. The first two end in an install's token, so they can be listed without their bodies.
INSTALL: Final = "policy:install:"
ROLLBACK: Final = "policy:rollback:"
AMENDED: Final = "policy:amended:"
TRUST: Final = "policy:trust"


def note(station: "Station", subject: str, kind: str, data: Mapping[str, object]) -> None:
    now = station.now()
    body = {"format": FORMAT, **data}
    station.journal.append(subject, kind, body, desk=station.name, happened=now, now=now)


def keep(file: Path, content: str | bytes | None) -> None:
    """Write a file whole, or with None remove it."""
    try:
        if content is None:
            file.unlink(missing_ok=True)
        else:
            write_whole(file, content)
    except OSError as error:
        raise ConsoleError(f"{file} cannot be written: {error.strerror}.") from error
