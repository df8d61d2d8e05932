"""The response that was recommended for a call, kept as it stood, with what lay behind it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from console.core import wording
from console.core.as_json import unit_json
from console.core.lookup import Lookup
from console.core.modes import STANDARD, Mode
from console.core.responses import Unit
from console.stored import ExtensibleModel


class _Stored(ExtensibleModel):
    code: str
    status: str
    summary: str
    source: str
    refer: str | None
    mode: Mode
    facts: dict[str, str]
    policy: str
    version: str
    digest: str
    crisis_plan: str


class Advice(NamedTuple):
    code: str
    status: str
    summary: str
    source: str
    refer: str | None
    mode: Mode
    facts: Mapping[str, str]
    policy: str
    version: str
    digest: str
    crisis_plan: str  # its version and digest, under a crisis level
    units: tuple[Unit, ...]  # while a question is open, those that go whatever its answer

    @classmethod
    def of(cls, lookup: Lookup) -> "Advice | None":
        answer, book = lookup.answer, lookup.book
        if answer.code is None:
            return None
        crisis = book.crisis if lookup.mode != STANDARD else None
        return cls(
            str(answer.code),
            answer.status,
            wording.answer_phrase(answer),
            wording.source_line(answer),
            answer.response.refer if answer.response else None,
            lookup.mode,
            book.settled(lookup.facts),
            book.policy.id,
            book.policy.version,
            book.policy.digest,
            f"{crisis.version} {crisis.digest}" if crisis else "",
            answer.question.go_now if answer.question else answer.units,
        )

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Advice":
        stored = vars(_Stored.model_validate(data))
        units = tuple(map(_unit, data["units"]))
        return cls._make([*(stored[name] for name in cls._fields[:-1]), units])

    def to_data(self) -> dict[str, object]:
        return self._asdict() | {"units": [unit_json(unit) for unit in self.units]}


def _unit(data: Mapping[str, Any]) -> Unit:
    instead = data.get("otherwise")
    otherwise = instead and (str(instead["text"]) if "text" in instead else _unit(instead))
    name = str(data.get("name", ""))
    unit = Unit(data["role"], data["care"], data["lights"], data["need"], name, otherwise=otherwise)
    # Raises for a word that this console does not know.
    wording.units_phrase([unit])
    return unit
