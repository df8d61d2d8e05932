"""Writing a change of policy in the journal."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from console.desk.station import Station

FORMAT: Final = 1
# Subjects. The first two end in an install's token, so they can be listed without their bodies.
INSTALL: Final = "policy:install:"
ROLLBACK: Final = "policy:rollback:"
AMENDED: Final = "policy:amended:"
TRUST: Final = "policy:trust"


def tokens(station: "Station", prefix: str) -> set[str]:
    subjects = station.journal.subjects_between(prefix, f"{prefix[:-1]};")
    return {subject.removeprefix(prefix) for subject in subjects}


def note(station: "Station", subject: str, kind: str, data: Mapping[str, object]) -> None:
    now = station.now()
    body = {"format": FORMAT, **data}
    station.journal.append(subject, kind, body, desk=station.name, happened=now, now=now)
