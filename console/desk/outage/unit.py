"""A unit on the roster. Which call it is on is recorded with that call, not here."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Final, NamedTuple

from console.core.errors import ConsoleError
from console.desk.outage.clock_changes import Moment
from console.desk.outage.events import Position, Service, UnitSet, UnitState
from console.desk.outage.text_limits import MOST_UNITS, limited
from console.journal.events import Event

UNIT: Final = "unit:"
KINDS: Final = {
    "als": "ALS",
    "bls": "BLS",
    "first_responder": "First responder",
    "aed": "AED",
}
AMBULANCES: Final = ("als", "bls")
# If desks disagree, the earliest of these applies, so a unit that may be out is never proposed.
SERVICES: Final[dict[Service, str]] = {
    "out": "out of service",
    "free": "available",
    "removed": "off the roster",
}
_SIGN = re.compile(r"[^\W_][\w./-]*")
_SPELLINGS = {
    "als ambulance": "als",
    "bls ambulance": "bls",
    "aed unit": "aed",
    "fr": "first_responder",
}


class Listing(NamedTuple):
    """A unit as a person or a roster file lists it."""

    sign: str
    kind: str
    station: str


class RosterUnit(NamedTuple):
    """A unit's kind, station and service status. `disputed` says how desks disagree on it."""

    sign: str
    kind: str
    station: str
    service: Service
    since: Moment
    disputed: str = ""
    position: Position | None = None

    @property
    def state(self) -> UnitState:
        state = UnitState(
            unit_kind=self.kind, station=self.station, service=self.service, since=self.since.at
        )
        return state.replace(position=self.position) if self.position else state


def read_unit(heads: Sequence[Event]) -> RosterUnit | None:
    """Return a unit from its latest events, of which there are several if desks disagree."""
    versions = [(head, body) for head in heads if (body := UnitSet.read(head))]
    if not versions:
        return None
    disputed = ""
    if len({(body.unit_kind, body.service) for _, body in versions}) > 1:
        disputed = "  ".join(
            f"Desk {head.desk}: {kind_name(body.unit_kind)}, {SERVICES[body.service]}."
            for head, body in versions
        )
    head, body = min(versions, key=lambda pair: ([*SERVICES].index(pair[1].service), pair[0].hash))
    sign, since = head.subject.removeprefix(UNIT), Moment(body.since, head.journal_id, body.lag)
    return RosterUnit(
        sign, body.unit_kind, body.station, body.service, since, disputed, body.position
    )


def kind_name(kind: str) -> str:
    return KINDS.get(kind, kind)


def one_word(sign: str) -> str:
    """Return a call sign as it is stored: Medic 7 is MEDIC7, which every version can address."""
    return sign.replace(" ", "").upper()


@lru_cache(maxsize=4 * MOST_UNITS)
def as_spoken(sign: str) -> str:
    """Return a call sign without the spaces and hyphens that do not part two numbers."""
    return re.sub(r"(?<!\d)-|-(?!\d)", "", one_word(sign))


@lru_cache(maxsize=4 * MOST_UNITS)
def likeness(sign: str) -> str:
    """Return a form in which signs that differ by leading zeros, spaces or hyphens are equal."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", one_word(sign).replace("-", ""))


def read_sign(text: str) -> str:
    """Return a typed call sign in upper case, or raise an error if it cannot be one."""
    sign = limited("call sign", text).upper()
    if not _SIGN.fullmatch(sign):
        raise ConsoleError(f"“{text}” is not a call sign. Use letters and digits, as in M1.")
    return sign


def read_kind(text: str) -> str:
    """Return the standard kind that the text spells, or else the agency's own word unchanged."""
    plain = re.sub(r"[\s_-]+", " ", limited("kind", text).lower())
    standard = _SPELLINGS.get(plain, plain.replace(" ", "_"))
    return standard if standard in KINDS else text


def sign_order(sign: str) -> list[str]:
    """Return a sort key that puts M2 before M10."""
    return [part.zfill(16) if part.isdigit() else part for part in re.split(r"(\d+)", sign)]
