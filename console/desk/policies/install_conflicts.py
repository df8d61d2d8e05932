"""Which install came after which, by what its desk had seen. No desk's clock has a say."""

from contextlib import suppress
from datetime import UTC, date, datetime, time
from pathlib import Path
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from console.core.bundle import Kind
from console.core.errors import ConsoleError
from console.desk.policies.context import ConflictingInstall, PolicyContext
from console.desk.policies.events import INSTALL, ROLLBACK, tokens
from console.journal.events import Event, next_clock
from console.policy.install_history import Token
from console.policy.records import parse_record
from console.policy.schema import Key, Label
from console.stored import ExtensibleModel


class InstallEvent(ExtensibleModel):
    """An install's event."""

    format: Literal[1]
    id: Key
    kind: Kind
    name: Label
    version: Label
    files: Token
    effective: date | None
    by: Label
    before: str | None
    signed: bool
    pack: str  # the policy file, deflated and in base64; empty if unsigned or too large
    seen: list[str] = []  # the tokens of the installs that its desk held
    rank: Annotated[int, Field(ge=0, le=2**62)] = 0

    @property
    def place(self) -> int:
        return max(self.rank, _start(self.effective))

    def due(self, day: date) -> bool:
        return self.effective is None or self.effective <= day


class JournaledInstall(NamedTuple):
    event: Event
    data: InstallEvent


def journaled(context: PolicyContext) -> dict[str, JournaledInstall]:
    """Every install that can be read, by token, in force here or not."""
    found = {}
    for *_, event in context.journal.heads_between(INSTALL, f"{INSTALL[:-1]};"):
        with suppress(ConsoleError):
            found[event.subject.removeprefix(INSTALL)] = JournaledInstall(
                event, read_install(event)
            )
    return found


def read_install(event: Event) -> InstallEvent:
    return parse_record(event.body, InstallEvent, "an install", Path("Its entry"))


def succession(context: PolicyContext, effective: date | None) -> dict[str, object]:
    """For a new install's event. It outranks all that will be in force when its day comes."""
    known, day = journaled(context), max(context.bundle_store.today(), effective or date.min)
    ranks = [each.data.place for each in known.values() if each.data.due(day)]
    # The ledger may outlast a journal that was lost.
    ranks += [
        each.rank for each in context.bundle_store.install_history().installs if each.due(day)
    ]
    return {"seen": sorted(tokens(context, INSTALL)), "rank": max([_start(effective), *ranks]) + 1}


def find_conflicts(context: PolicyContext) -> tuple[tuple[ConflictingInstall, ...], ...]:
    """For the policy and for the crisis plan: installs at odds, the one that holds first."""
    undone, today = tokens(context, ROLLBACK), context.bundle_store.today()
    due = [
        (token, event, data)
        for token, (event, data) in journaled(context).items()
        if data.signed and data.due(today) and token not in undone
    ]
    due.sort(key=lambda each: (each[2].place, each[0]), reverse=True)
    clashes = []
    for kind in sorted({data.kind for *_, data in due}):
        same = [each for each in due if each[2].kind == kind]
        passed = {token for *_, data in same for token in data.seen}
        sides: dict[str, ConflictingInstall] = {}
        for token, event, data in same:
            if token not in passed:
                title = f"{data.name}, version {data.version}"
                sides.setdefault(
                    data.files, ConflictingInstall(token, kind, title, data.by, event.desk)
                )
        # One that was installed earlier, for a date that has now come, ends the matter.
        if len(sides) > 1 and same[0][0] not in passed:
            clashes.append(tuple(sides.values()))
    return tuple(clashes)


def _start(effective: date | None) -> int:
    """Read as UTC, so that every desk ranks an install alike."""
    return next_clock(datetime.combine(effective, time(), UTC), 0) if effective else 0
