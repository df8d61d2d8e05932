"""The shape of policy.toml. Unknown keys are errors."""

from datetime import date
from typing import Annotated, Final, Literal

from pydantic import AfterValidator, Field

from console.core.bundle import Kind, Status
from console.core.facts import Scope
from console.core.modes import STANDARD, Mode
from console.core.responses import Care, Lights, Need, NoteKind, Referral, Role
from console.core.text import one_line
from console.stored import StoredModel

FORMAT: Final = 1


def _words(text: str) -> str:
    if not (text := one_line(text)):
        raise ValueError("should hold some text")
    return text


Key = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]{0,63}$")]
Label = Annotated[str, Field(min_length=1, max_length=120), AfterValidator(_words)]
Prose = Annotated[str, Field(min_length=1, max_length=600), AfterValidator(_words)]


class FactEntry(StoredModel):
    label: Label
    question: Label
    scope: Scope
    values: Annotated[dict[Key, Label], Field(min_length=2, max_length=9)]
    default: Key | None = None
    hint: Prose = ""


class FallbackEntry(StoredModel):
    role: Role
    care: Care | None = None
    lights: Lights = "not_stated"
    name: Label = ""
    term: Label = ""
    closest: bool = False


class UnitEntry(FallbackEntry):
    need: Need = "required"
    detail: Label = ""
    otherwise: FallbackEntry | None = None
    if_none: Label = ""


class ResponseEntry(StoredModel):
    units: Annotated[list[UnitEntry], Field(max_length=12)] = []
    refer: Referral | None = None
    refer_detail: Label = ""
    refer_otherwise: Label = ""
    plan: Label | None = None
    not_sent: dict[Role, Label] = {}
    notes: list[Key] = []


class NoteEntry(StoredModel):
    text: Prose
    kind: NoteKind = "note"
    source: Label = ""
    codes: str = ""
    when: dict[Key, Key] = {}
    modes: list[Mode] = []
    statuses: list[Status] = []


class ExemptionEntry(StoredModel):
    codes: str
    when: dict[Key, Key]
    role: Role
    need: Need
    detail: Label = ""
    source: Label


class OperatingRuleEntry(StoredModel):
    title: Label
    text: Prose
    source: Label
    topic: Key = ""


class LevelEntry(StoredModel):
    name: Label
    summary: Label
    cards: list[int] = []
    all_cards_when: dict[Key, Key] = {}


class OutbreakEntry(StoredModel):
    card: int
    suffixes: dict[Annotated[str, Field(pattern=r"^[A-Z]{1,2}$")], Mode]


class ExampleEntry(StoredModel):
    code: Label
    mode: Mode = STANDARD
    facts: dict[Key, Key] = {}
    status: Status
    units: list[Label] = []
    refer: Referral | None = None


class Manifest(StoredModel):
    format: Literal[1]
    id: Key
    kind: Kind = "policy"
    name: Label
    title: Label = ""
    version: Label
    effective: date | None = None
    review: date | None = None
    provenance: Prose = ""
    facts: Annotated[dict[Key, FactEntry], Field(max_length=6)] = {}
    responses: dict[Key, ResponseEntry]
    notes: dict[Key, NoteEntry] = {}
    exemptions: list[ExemptionEntry] = []
    operating_rules: list[OperatingRuleEntry] = []
    levels: dict[Mode, LevelEntry] = {}
    outbreak: OutbreakEntry | None = None
    examples: list[ExampleEntry] = []
