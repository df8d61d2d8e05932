"""Carrying out journaled installs and rollbacks: other desks', and any that a crash cut short."""

import base64
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from pydantic import ValidationError

from console.core.errors import ConsoleError
from console.desk.policies import install_steps
from console.desk.policies.context import InstallNews, PolicyContext
from console.desk.policies.events import AMENDED, INSTALL, ROLLBACK, tokens
from console.desk.policies.install_conflicts import (
    InstallEvent,
    find_conflicts,
    journaled,
    read_install,
)
from console.disk import set_aside
from console.journal.database import JournalError
from console.journal.events import Event
from console.policy.approval import APPROVAL, checksum, judge
from console.policy.bundle_store import store_id
from console.policy.install_history import HISTORY_FILE, InstallHistory
from console.policy.policy_file import LARGEST_PACK, unpack
from console.policy.problems import BundleError
from console.policy.records import parse_record
from console.policy.schema import Key, Label
from console.stored import ExtensibleModel

_SENT = Path("the policy file sent with it")


class _PolicyChange(ExtensibleModel):
    """A rollback's event, or an amendment's."""

    format: Literal[1]
    id: Key
    name: Label
    by: Label
    unsigned: bool = False


def apply_journaled_installs(context: PolicyContext) -> InstallNews:
    try:
        known = {each.token for each in _ledger(context).installs}
    except JournalError:
        raise
    except ConsoleError:
        return InstallNews()  # The shelf's own fault says so.
    undone = tokens(context, ROLLBACK)
    fresh = [
        _event(context, INSTALL + token) for token in tokens(context, INSTALL) - known - undone
    ]
    # By kind, since only the last word on the policy, or on the crisis plan, still matters.
    refused: dict[str, tuple[Event, InstallEvent | None, str]] = {}
    for event in sorted(fresh, key=lambda event: event.clock):
        data = None
        try:
            data = read_install(event)
            _install(context, event, data)
        except JournalError:
            raise
        except (ConsoleError, ValidationError) as error:
            title = f"{data.name}, version {data.version}" if data else "a policy"
            words = f"Desk {event.desk} installed {title}, which is NOT in force here. {error}"
            refused[data.kind if data else "policy"] = (event, data, words)
    faults = list(_roll_back(context, undone))
    notices = list(_unsigned_amendments(context))
    standing = context.bundle_store.install_history().standing()
    known_here = journaled(context) if refused else {}
    for kind, (event, data, words) in refused.items():
        token = event.subject.removeprefix(INSTALL)
        later = (known_here.get(each.token) for each in standing if each.kind == kind)
        if not any(each and token in each.data.seen for each in later):
            (faults if not data or data.signed else notices).append(words)
    return InstallNews(tuple(faults), tuple(notices), find_conflicts(context))


def _ledger(context: PolicyContext) -> InstallHistory:
    """A damaged one is kept, and made anew from the journal."""
    try:
        return context.bundle_store.install_history()
    except BundleError as damage:
        with context.journal.writing():
            try:
                set_aside(context.bundle_store.installed / HISTORY_FILE, context.now())
            except OSError as error:
                raise damage from error
        return InstallHistory()


def _install(context: PolicyContext, event: Event, data: InstallEvent) -> None:
    files = None
    if event.origin != context.journal.mark().origin:
        files = _carried(data)
        approval = judge(files, context.bundle_store.keys().values())
        if approval and approval.verdict == "untrusted":
            raise ConsoleError(
                f"This desk does not trust the key that signed it ({approval.by}, "
                f"{approval.fingerprint}). Trust that key under Policies, and it follows."
            )
        bundle = install_steps.check_install(context, _SENT, files)
        # Only what was signed is believed.
        data = data.replace(
            id=store_id(bundle),
            kind=bundle.kind,
            name=bundle.name,
            version=bundle.version,
            files=checksum(files)[:16],
            effective=max(filter(None, (data.effective, bundle.effective)), default=None),
        )
    with context.journal.writing():
        if files:
            install_steps.store_files(context, data.id, files)
        install_steps.add_to_history(context, event, data)


def _carried(data: InstallEvent) -> dict[str, bytes]:
    if data.signed and not data.pack:
        raise ConsoleError("It is too large to travel between desks: install it here too.")
    try:
        packed = zlib.decompressobj().decompress(base64.b64decode(data.pack), LARGEST_PACK)
    except (ValueError, zlib.error) as error:
        raise ConsoleError("The policy file sent with it is damaged.") from error
    files = unpack(packed, _SENT) if data.pack else {}
    if APPROVAL not in files:
        raise ConsoleError("Only a signed policy travels between desks.")
    return files


def _roll_back(context: PolicyContext, undone: set[str]) -> Iterator[str]:
    for install in reversed(context.bundle_store.install_history().standing()):
        if install.token in undone:
            event = _event(context, ROLLBACK + install.token)
            try:
                by = parse_record(event.body, _PolicyChange, "a rollback", Path("Its entry")).by
                install_steps.check_rollback(context, install)
                with context.journal.writing():
                    install_steps.mark_undone(context, install, by)
            except JournalError:
                raise
            except ConsoleError as error:
                yield f"Desk {event.desk} rolled a policy back, and this desk did NOT. {error}"


def _unsigned_amendments(context: PolicyContext) -> Iterator[str]:
    """They stay at their own desk, so two desks answer differently until they are signed."""
    ours, standing = (
        context.journal.mark().origin,
        context.bundle_store.install_history().standing(),
    )
    for name in sorted(tokens(context, AMENDED)):
        event = _event(context, AMENDED + name)
        try:
            deed = parse_record(event.body, _PolicyChange, "an amendment", Path("Its entry"))
        except ConsoleError:
            continue
        signed_since = any(each.id == deed.id and each.clock > event.clock for each in standing)
        if deed.unsigned and event.origin != ours and not signed_since:
            yield (
                f"Desk {event.desk} amended {deed.name}. "
                "The change reaches this desk once it is signed and installed."
            )


def _event(context: PolicyContext, subject: str) -> Event:
    return context.journal.heads(subject)[-1]
