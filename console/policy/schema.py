"""The shape of policy.toml. Unknown keys are errors."""

from datetime import date
from typing import Annotated, Final, Literal

from console.core.bundle import Kind, Status
from console.core.facts import Scope
from console.core.modes import STANDARD, Mode
from console.core.responses import Care, Lights, Need, NoteKind, Referral, Role
from console.core.text import one_line
from console.shapes import Limits, Shape

FORMAT: Final = 1


def _words(text: str) -> str:
    if not (text := one_line(text)):
        raise ValueError("should hold some text")
    return text


Key = Annotated[str, Limits(pattern=r"^[a-z0-9][a-z0-9_-]{0,63}$")]
Label = Annotated[str, Limits(min_length=1, max_length=120), _words]
Prose = Annotated[str, Limits(min_length=1, max_length=600), _words]


class FactEntry(Shape):
    label: Label
    question: Label
    scope: Scope
    values: Annotated[dict[Key, Label], Limits(min_length=2, max_length=9)]
    default: Key | None = None
    hint: Prose = ""


class FallbackEntry(Shape):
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


class ResponseEntry(Shape):
    units: Annotated[list[UnitEntry], Limits(max_length=12)] = []
    refer: Referral | None = None
    refer_detail: Label = ""
    refer_otherwise: Label = ""
    plan: Label | None = None
    not_sent: dict[Role, Label] = {}
    notes: list[Key] = []


class NoteEntry(Shape):
    text: Prose
    kind: NoteKind = "note"
    source: Label = ""
    codes: str = ""
    when: dict[Key, Key] = {}
    modes: list[Mode] = []
    statuses: list[Status] = []


class ExemptionEntry(Shape):
    codes: str
    when: dict[Key, Key]
    role: Role
    need: Need
    detail: Label = ""
    source: Label


class OperatingRuleEntry(Shape):
    title: Label
    text: Prose
    source: Label
    topic: Key = ""


class LevelEntry(Shape):
    name: Label
    summary: Label
    cards: list[int] = []
    all_cards_when: dict[Key, Key] = {}


class OutbreakEntry(Shape):
    card: int
    suffixes: dict[Annotated[str, Limits(pattern=r"^[A-Z]{1,2}$")], Mode]


class ExampleEntry(Shape):
    code: Label
    mode: Mode = STANDARD
    facts: dict[Key, Key] = {}
    status: Status
    units: list[Label] = []
    refer: Referral | None = None


class Manifest(Shape):
    format: Literal[1]
    id: Key
    kind: Kind = "policy"
    name: Label
    title: Label = ""
    version: Label
    effective: date | None = None
    review: date | None = None
    provenance: Prose = ""
    facts: Annotated[dict[Key, FactEntry], Limits(max_length=6)] = {}
    responses: dict[Key, ResponseEntry]
    notes: dict[Key, NoteEntry] = {}
    exemptions: list[ExemptionEntry] = []
    operating_rules: list[OperatingRuleEntry] = []
    levels: dict[Mode, LevelEntry] = {}
    outbreak: OutbreakEntry | None = None
    examples: list[ExampleEntry] = []
