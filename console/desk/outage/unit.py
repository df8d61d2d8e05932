"""A unit on the roster. Each event holds the whole of it; its calls are the calls' to tell."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Final, Literal, NamedTuple

from console.core.errors import ConsoleError
from console.desk.outage.call_replay import ODD
from console.desk.outage.moment import Moment
from console.desk.outage.text_limits import limited
from console.journal.events import Event, stamp

UNIT: Final = "unit:"
KINDS: Final = {
    "als": "ALS",
    "bls": "BLS",
    "first_responder": "First responder",
    "aed": "AED",
}
AMBULANCES: Final = ("als", "bls")
Service = Literal["out", "free", "removed"]
# Where desks disagree, the first of these holds: a unit that may be out is never proposed.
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
    sign: str
    kind: str
    station: str
    service: Service
    since: Moment
    disputed: str = ""

    def to_data(self) -> dict[str, object]:
        listed = {"unit_kind": self.kind, "station": self.station, "service": self.service}
        return listed | {"since": stamp(self.since.at)}


def fold_unit(heads: Sequence[Event]) -> RosterUnit | None:
    versions = []
    for head in heads:
        with suppress(*ODD):
            data = head.data
            unit = RosterUnit(
                head.subject.removeprefix(UNIT),
                str(data["unit_kind"]),
                str(data["station"]),
                data["service"],
                Moment.of(head, data["since"]),
            )
            versions.append((list(SERVICES).index(unit.service), head.hash, unit, head.desk))
    if not versions:
        return None
    unit = min(versions)[2]
    if len({(each.kind, each.service) for _, _, each, _ in versions}) > 1:
        sides = (
            f"Desk {desk}: {kind_name(each.kind)}, {SERVICES[each.service]}."
            for _, _, each, desk in versions
        )
        return unit._replace(disputed="  ".join(sides))
    return unit


def kind_name(kind: str) -> str:
    return KINDS.get(kind, kind)


def read_sign(text: str) -> str:
    sign = limited("call sign", text).upper()
    if not _SIGN.fullmatch(sign):
        raise ConsoleError(f"“{text}” is not a call sign. Use letters and digits, as in M1.")
    return sign


def read_kind(text: str) -> str:
    """One of KINDS, or the agency's own word as it was written."""
    plain = re.sub(r"[\s_-]+", " ", limited("kind", text).lower())
    standard = _SPELLINGS.get(plain, plain.replace(" ", "_"))
    return standard if standard in KINDS else text


def sign_order(sign: str) -> list[str]:
    """M2 before M10."""
    return [part.zfill(16) if part.isdigit() else part for part in re.split(r"(\d+)", sign)]
