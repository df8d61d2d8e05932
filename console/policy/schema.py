"""The shape of policy.toml. Unknown keys are errors."""

from datetime import date
from typing import Annotated, Final, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

from console.core.bundle import Kind, Status
from console.core.facts import Scope
from console.core.modes import STANDARD, Mode
from console.core.responses import Care, Lights, Need, NoteKind, Referral, Role
from console.core.text import one_line

FORMAT: Final = 1


def _words(text: str) -> str:
    if not (text := one_line(text)):
        raise ValueError("should hold some text")
    return text


Key = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9_-]{0,63}$")]
Label = Annotated[str, StringConstraints(min_length=1, max_length=120), AfterValidator(_words)]
Prose = Annotated[str, StringConstraints(min_length=1, max_length=600), AfterValidator(_words)]


class _Strict(BaseModel):
    # Deferred, so that the parts are compiled once, inside the whole.
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class FactEntry(_Strict):
    label: Label
    question: Label
    scope: Scope
    values: Annotated[dict[Key, Label], Field(min_length=2, max_length=9)]
    default: Key | None = None
    hint: Prose = ""


class FallbackEntry(_Strict):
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


class ResponseEntry(_Strict):
    units: Annotated[list[UnitEntry], Field(max_length=12)] = []
    refer: Referral | None = None
    refer_detail: Label = ""
    refer_otherwise: Label = ""
    plan: Label | None = None
    not_sent: dict[Role, Label] = {}
    notes: list[Key] = []


class NoteEntry(_Strict):
    text: Prose
    kind: NoteKind = "note"
    source: Label = ""
    codes: str = ""
    when: dict[Key, Key] = {}
    modes: list[Mode] = []
    statuses: list[Status] = []


class ExemptionEntry(_Strict):
    codes: str
    when: dict[Key, Key]
    role: Role
    need: Need
    detail: Label = ""
    source: Label


class OperatingRuleEntry(_Strict):
    title: Label
    text: Prose
    source: Label
    topic: Key = ""


class LevelEntry(_Strict):
    name: Label
    summary: Label
    cards: list[int] = []
    all_cards_when: dict[Key, Key] = {}


class OutbreakEntry(_Strict):
    card: int
    suffixes: dict[Annotated[str, StringConstraints(pattern=r"^[A-Z]{1,2}$")], Mode]


class ExampleEntry(_Strict):
    code: Label
    mode: Mode = STANDARD
    facts: dict[Key, Key] = {}
    status: Status
    units: list[Label] = []
    refer: Referral | None = None


class Manifest(_Strict):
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
