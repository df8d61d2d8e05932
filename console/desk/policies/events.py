"""The journal's `policy.*` events: a model for each kind, and how to write and read them."""

from datetime import date
from pathlib import Path
from typing import Annotated, ClassVar, Literal, TypeVar

from pydantic import Field, JsonValue

from console.core.bundle import Kind
from console.desk.policies.context import PolicyContext
from console.desk.subjects import subject_range
from console.journal.events import Event
from console.journal.store import Journal
from console.policy.install_history import Token
from console.policy.records import parse_record
from console.policy.schema import Key, Label
from console.stored import ExtensibleModel


class PolicyEvent(ExtensibleModel):
    """The body of a policy event. Only the fields that were given are stored."""

    EVENT_KIND: ClassVar[str]

    format: Literal[1]


class PolicyInstalled(PolicyEvent):
    """A desk installed a bundle."""

    EVENT_KIND = "policy.installed"

    id: Key
    kind: Kind
    name: Label
    version: Label
    files: Token  # the start of the files' checksum
    effective: date | None
    by: Label
    before: str | None  # the policy that the desk was following
    signed: bool
    approved_by: str | None = None
    pack: str  # the policy file, deflated and in base64; empty if unsigned or too large
    seen: list[str] = []  # the tokens of the installs that the desk already had
    rank: Annotated[int, Field(ge=0, le=2**62)] = 0  # the highest that is due is in force
    keeps: str | None = None  # the token of the install that this repeats, to settle a conflict

    @property
    def title(self) -> str:
        return f"{self.name}, version {self.version}"

    def due(self, day: date) -> bool:
        return self.effective is None or self.effective <= day


class PolicyRolledBack(PolicyEvent):
    """A desk undid an install."""

    EVENT_KIND = "policy.rolled_back"

    id: Key
    name: Label
    version: str = ""
    by: Label


class PolicyAmended(PolicyEvent):
    """A desk changed its own amendments to a bundle."""

    EVENT_KIND = "policy.amended"

    id: str  # the name of the bundle's folder, which may be any text
    name: Label
    by: Label
    unsigned: bool = False  # whether the desk now differs from the bundle as it was installed
    # The desk's amendments file. It is plain JSON, since a newer console may amend in new ways.
    added: list[JsonValue] = []
    withdrawn: list[JsonValue] = []
    after: list[str] = []


class KeyTrusted(PolicyEvent):
    """A desk began to trust an approver's key."""

    EVENT_KIND = "policy.key_trusted"

    name: str
    key: str


class KeyDistrusted(PolicyEvent):
    """A desk stopped trusting an approver's key."""

    EVENT_KIND = "policy.key_distrusted"

    name: str
    key: str


class ApprovalRequired(PolicyEvent):
    """A desk began, or ceased, to refuse unapproved bundles."""

    EVENT_KIND = "policy.approval_required"

    required: bool


_Body = TypeVar("_Body", bound=PolicyEvent)


def append_policy_event(context: PolicyContext, subject: str, body: PolicyEvent) -> Event:
    """Write an event to the journal, in this desk's name and at the present time."""
    now, desk = context.now(), context.settings_store.current.desk_name
    data = body.model_dump(mode="json", exclude_unset=True)
    return context.journal.append(subject, body.EVENT_KIND, data, desk=desk, happened=now, now=now)


def read_policy_event(event: Event, model: type[_Body]) -> _Body:
    """Return an event's body, or raise `ConsoleError` if it is damaged or of a newer format."""
    return parse_record(event.body, model, "a change of policy", Path("Its entry"))


def subject_endings(journal: Journal, prefix: str) -> set[str]:
    """Return what follows `prefix` in the journal's subjects: install tokens or bundle IDs."""
    subjects = journal.subjects_between(*subject_range(prefix))
    return {subject.removeprefix(prefix) for subject in subjects}
