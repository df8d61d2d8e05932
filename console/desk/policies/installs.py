"""Installing a bundle and rolling an install back. Each counts once it is in the journal."""

import base64
import os
import zlib
from datetime import date
from typing import Final, NamedTuple

from console.core.errors import ConsoleError
from console.desk.policies.catch_up import catch_up
from console.desk.policies.context import PolicyContext
from console.desk.policies.events import (
    PolicyInstalled,
    PolicyRolledBack,
    append_policy_event,
    read_policy_event,
    subject_endings,
)
from console.desk.policies.install_conflicts import journaled_installs, next_rank
from console.desk.policies.install_steps import (
    add_to_history,
    check_install,
    check_rollback,
    mark_undone,
    store_files,
    write_history,
)
from console.desk.subjects import INSTALL, ROLLBACK
from console.journal.events import Event
from console.policy.approval import checksum
from console.policy.bundle_store import CRISIS_PLAN, store_id
from console.policy.install_history import Install, InstallHistory
from console.policy.keys import check_person_name
from console.policy.policy_file import pack, read_files

LARGEST_CARRIED: Final = 400 * 1024  # of a policy file that travels inside its event


class Receipt(NamedTuple):
    """An install that was made or undone, with a sentence that says so."""

    install: Install
    words: str


def install(context: PolicyContext, name: str, by: str, effective: date | None = None) -> Receipt:
    """Put a bundle in force, from the later of its own effective date and the one given."""
    by, bundle_store = check_person_name(by, "the name of who installs it"), context.bundle_store
    catch_up(context)
    place = bundle_store.locate(name)
    files = read_files(place)
    bundle = check_install(context, place, files)
    effective = max(filter(None, (effective, bundle.effective)), default=None)
    carried = base64.b64encode(zlib.compress(pack(files), 9)).decode() if bundle.approval else ""
    replaced = bundle.id if bundle.kind == "policy" and bundle_store.holds(bundle.id) else None
    body = PolicyInstalled(
        format=1,
        id=store_id(bundle),
        kind=bundle.kind,
        name=bundle.name,
        version=bundle.version,
        files=checksum(files)[:16],
        effective=effective,
        by=by,
        before=context.settings_store.latest().policy or replaced,
        signed=bundle.approval is not None,
        approved_by=bundle.approval.by if bundle.approval else None,
        pack=carried if len(carried) <= LARGEST_CARRIED else "",
    )
    with context.journal.writing():
        install_history = bundle_store.install_history()
        store_files(context, body.id, files)
        if same := _already_installed(context, install_history, body):
            # Written again, so that a running console reloads any files that were just repaired.
            write_history(bundle_store, install_history)
            return Receipt(same, f"{same.title} is installed already.")
        event = _append_install(context, body, effective)
    made = _add_own_to_history(context, event)
    start = "is in force" if made.due(bundle_store.today()) else f"takes effect on {made.effective}"
    words = f"{made.title} is installed, and {start}."
    if len(carried) > LARGEST_CARRIED:
        words += " It is too large to travel between linked desks: install it at each."
    return Receipt(made, words)


def confirm(context: PolicyContext, chosen: Install, by: str) -> None:
    """Settle a conflict by installing one side again, now that the other sides are known."""
    with context.journal.writing():
        body = journaled_installs(context.journal)[chosen.token].body.replace(
            keeps=chosen.token,
            by=by,
            before=context.settings_store.latest().policy,
            # The history took these from the signed files, and the event is only a desk's claim.
            **chosen.model_dump(include={"id", "kind", "name", "version", "files"}),
        )
        event = _append_install(context, body, chosen.effective)
    _add_own_to_history(context, event)
    catch_up(context)


def roll_back(context: PolicyContext, by: str, name: str | None = None) -> Receipt:
    """Undo the last install, or the last of one ID, whether or not its date has come."""
    by = check_person_name(by, "the name of who rolls it back")
    catch_up(context)
    with context.journal.writing():
        last = _last_install(context.bundle_store.install_history(), name)
        check_rollback(context, last)
        body = PolicyRolledBack(format=1, id=last.id, name=last.name, version=last.version, by=by)
        append_policy_event(context, ROLLBACK + last.token, body)
    with context.journal.writing():
        mark_undone(context.bundle_store, last, by)
    return Receipt(last, f"{last.title} is rolled back.")


def _last_install(install_history: InstallHistory, name: str | None) -> Install:
    for candidate in reversed(install_history.standing()):
        if name is None or candidate.id == name.lower():
            return candidate
    which = f" of {name[:64]}" if name else ""
    raise ConsoleError(f"There is no install{which} to roll back.")


def history(context: PolicyContext) -> list[tuple[Install, tuple[str, str, str, str]]]:
    """Return the installs, latest first, each with its time, title, installer and state."""
    install_history, today = context.bundle_store.install_history(), context.bundle_store.today()
    current = {record.id: record for record in install_history.in_force(today)}
    used = (context.settings_store.latest().policy, CRISIS_PLAN)
    rows = []
    for record in reversed(install_history.installs):
        if record.undone_by:
            state = f"rolled back by {record.undone_by}"
        elif not record.due(today):
            state = f"takes effect on {record.effective}"
        else:
            state = "in force" if current[record.id] is record and record.id in used else "replaced"
        at = record.at[:16].replace("T", " ")
        rows.append((record, (at, record.title, f"{record.by}, desk {record.desk}", state)))
    return rows


def _append_install(context: PolicyContext, body: PolicyInstalled, effective: date | None) -> Event:
    """Journal an install under a new token, ranked above those that this desk knows of."""
    ranked = body.replace(
        seen=sorted(subject_endings(context.journal, INSTALL)),
        rank=next_rank(context.journal, context.bundle_store, effective),
    )
    return append_policy_event(context, INSTALL + os.urandom(8).hex(), ranked)


def _add_own_to_history(context: PolicyContext, event: Event) -> Install:
    with context.journal.writing():
        return add_to_history(context, event, read_policy_event(event, PolicyInstalled))


def _already_installed(
    context: PolicyContext, install_history: InstallHistory, new: PolicyInstalled
) -> Install | None:
    """Return the install that `new` would only repeat, if there is one."""
    if any(group[0].kind == new.kind for group in context.news.conflicts):
        return None  # Installing it again settles the conflict.
    today = context.bundle_store.today()
    if not new.due(today):
        earlier = [old for old in install_history.standing() if old.effective == new.effective]
    elif new.kind == "crisis" or context.settings_store.latest().policy == new.id:
        earlier = install_history.in_force(today)
    else:
        return None
    last = next((old for old in reversed(earlier) if old.id == new.id), None)
    return last if last and last.files == new.files else None
