"""The response that was recommended for a call, with the policy, mode and facts behind it."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import ConfigDict, PlainSerializer, PlainValidator

from console.core import wording
from console.core.as_json import unit_json
from console.core.lookup import Lookup
from console.core.modes import STANDARD, Mode
from console.core.responses import Care, Lights, Need, Role, Unit
from console.stored import ExtensibleModel, StoredModel


class _FallbackText(ExtensibleModel):
    text: str


class _StoredUnit(ExtensibleModel):
    """A recommended unit, as `unit_json` writes it."""

    role: Role
    care: Care | None
    lights: Lights
    need: Need
    name: str = ""
    otherwise: "_FallbackText | _StoredUnit | None" = None

    def as_unit(self) -> Unit:
        unit = Unit(self.role, self.care, self.lights, self.need, self.name)
        if isinstance(self.otherwise, _FallbackText):
            return unit._replace(otherwise=self.otherwise.text)
        return unit._replace(otherwise=self.otherwise.as_unit()) if self.otherwise else unit


def _read_unit(value: object) -> Unit:
    return value if isinstance(value, Unit) else _StoredUnit.model_validate(value).as_unit()


class Advice(StoredModel):
    """A recommendation as it was given. A later change of policy does not alter it."""

    # A key that a newer console adds must not make the same advice compare as different.
    model_config = ConfigDict(extra="ignore", frozen=True)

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
    crisis_plan: str  # its version and digest, under a crisis level
    # While a question is open, these are the units that go whatever its answer.
    units: tuple[Annotated[Unit, PlainValidator(_read_unit), PlainSerializer(unit_json)], ...]

    @classmethod
    def of(cls, lookup: Lookup) -> "Advice | None":
        """Return the advice that a look-up gives, or None if its text is not a code."""
        answer, book = lookup.answer, lookup.book
        if answer.code is None:
            return None
        crisis = book.crisis if lookup.mode != STANDARD else None
        return cls(
            code=str(answer.code),
            status=answer.status,
            summary=wording.answer_phrase(answer),
            source=wording.source_line(answer),
            refer=answer.response.refer if answer.response else None,
            mode=lookup.mode,
            facts=book.settled(lookup.facts),
            policy=book.policy.id,
            version=book.policy.version,
            digest=book.policy.digest,
            crisis_plan=f"{crisis.version} {crisis.digest}" if crisis else "",
            units=answer.question.go_now if answer.question else answer.units,
        )

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Advice":
        return cls.model_validate(data)

    def to_data(self) -> dict[str, object]:
        return self.model_dump(mode="json")
