"""Installing a bundle, and rolling an install back. The journal's event is what commits either."""

import base64
import os
import zlib
from collections.abc import Mapping
from datetime import date
from typing import Final, NamedTuple

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.desk.policies.catch_up import catch_up
from console.desk.policies.context import PolicyContext
from console.desk.policies.events import INSTALL, ROLLBACK, append_policy_event
from console.desk.policies.install_conflicts import InstallEvent, journaled, succession
from console.desk.policies.install_steps import (
    add_to_history,
    check_install,
    check_rollback,
    mark_undone,
    store_files,
)
from console.disk import write_file
from console.policy.approval import Files, checksum
from console.policy.bundle_store import CRISIS_PLAN, store_id
from console.policy.install_history import HISTORY_FILE, Install, InstallHistory
from console.policy.keys import person
from console.policy.policy_file import pack, read_files

LARGEST_CARRIED: Final = 400 * 1024


class Receipt(NamedTuple):
    install: Install
    words: str


def install(context: PolicyContext, name: str, by: str, effective: date | None = None) -> Receipt:
    """Put a bundle in force, from the later of its own effective date and the one given."""
    by, bundle_store = person(by, "the name of who installs it"), context.bundle_store
    catch_up(context)
    place = bundle_store.locate(name)
    files = read_files(place)
    bundle = check_install(context, place, files)
    effective = max(filter(None, (effective, bundle.effective)), default=None)
    carried = base64.b64encode(zlib.compress(pack(files), 9)).decode() if bundle.approval else ""
    replaces_policy = bundle.kind == "policy" and bundle_store.holds(bundle.id)
    data = {
        "id": store_id(bundle),
        "kind": bundle.kind,
        "name": bundle.name,
        "version": bundle.version,
        "files": checksum(files)[:16],
        "effective": effective and str(effective),
        "by": by,
        "before": context.settings_store.latest().policy
        or (bundle.id if replaces_policy else None),
        "signed": bundle.approval is not None,
        "approved_by": bundle.approval and bundle.approval.by,
        "pack": carried if len(carried) <= LARGEST_CARRIED else "",
    }
    with context.journal.writing():
        install_history = bundle_store.install_history()
        store_files(context, store_id(bundle), files)
        if same := _standing_already(context, install_history, bundle, files, effective):
            # Written again, so that a running console reads the files that were just mended.
            write_file(bundle_store.installed / HISTORY_FILE, install_history.text)
            return Receipt(same, f"{same.title} is installed already.")
        subject = _note_install(context, data, effective)
    made = _enter_own(context, subject)
    start = "is in force" if made.due(bundle_store.today()) else f"takes effect on {made.effective}"
    words = f"{made.title} is installed, and {start}."
    if len(carried) > LARGEST_CARRIED:
        words += " It is too large to travel between linked desks: install it at each."
    return Receipt(made, words)


def confirm(context: PolicyContext, chosen: Install, by: str) -> None:
    """Settle a clash by installing one side again, now that its rivals are known."""
    with context.journal.writing():
        data = journaled(context)[chosen.token].event.data
        data |= {"keeps": chosen.token, "by": by, "before": context.settings_store.latest().policy}
        # The ledger has these from the signed files, and the event only from another desk.
        data |= {key: getattr(chosen, key) for key in ("id", "kind", "name", "version", "files")}
        subject = _note_install(context, data, chosen.effective)
    _enter_own(context, subject)
    catch_up(context)


def roll_back(context: PolicyContext, by: str, name: str | None = None) -> Receipt:
    """Undo the last install, or the last of one ID, whether or not its date has come."""
    by = person(by, "the name of who rolls it back")
    catch_up(context)
    with context.journal.writing():
        last = last_install(context, name)
        check_rollback(context, last)
        data = {"by": by, "id": last.id, "name": last.name, "version": last.version}
        append_policy_event(context, ROLLBACK + last.token, "policy.rolled_back", data)
    with context.journal.writing():
        mark_undone(context, last, by)
    return Receipt(last, f"{last.title} is rolled back.")


def last_install(context: PolicyContext, name: str | None = None) -> Install:
    for each in reversed(context.bundle_store.install_history().standing()):
        if name is None or each.id == name.lower():
            return each
    raise ConsoleError(f"There is no install{f' of {name[:64]}' if name else ''} to roll back.")


def history(context: PolicyContext) -> list[tuple[Install, tuple[str, str, str, str]]]:
    """The latest first, each with its time, its title, who installed it, and its standing."""
    install_history, today = context.bundle_store.install_history(), context.bundle_store.today()
    current = {each.id: each for each in install_history.in_force(today)}
    used = (context.settings_store.latest().policy, CRISIS_PLAN)
    rows = []
    for each in reversed(install_history.installs):
        if each.undone_by:
            state = f"rolled back by {each.undone_by}"
        elif not each.due(today):
            state = f"takes effect on {each.effective}"
        else:
            state = "in force" if current[each.id] is each and each.id in used else "replaced"
        at = each.at[:16].replace("T", " ")
        rows.append((each, (at, each.title, f"{each.by}, desk {each.desk}", state)))
    return rows


def _note_install(
    context: PolicyContext, data: Mapping[str, object], effective: date | None
) -> str:
    subject = INSTALL + os.urandom(8).hex()
    append_policy_event(
        context, subject, "policy.installed", {**data, **succession(context, effective)}
    )
    return subject


def _enter_own(context: PolicyContext, subject: str) -> Install:
    with context.journal.writing():
        (event,) = context.journal.heads(subject)
        return add_to_history(context, event, InstallEvent.model_validate(event.data))


def _standing_already(
    context: PolicyContext,
    install_history: InstallHistory,
    bundle: Bundle,
    files: Files,
    effective: date | None,
) -> Install | None:
    if any(group[0].kind == bundle.kind for group in context.news.rivals):
        return None  # Installing it again settles the clash.
    today = context.bundle_store.today()
    waits = effective is not None and effective > today
    if waits:
        rivals = [each for each in install_history.standing() if each.effective == effective]
    elif bundle.kind == "crisis" or context.settings_store.latest().policy == bundle.id:
        rivals = install_history.in_force(today)
    else:
        return None
    last = next((each for each in reversed(rivals) if each.id == store_id(bundle)), None)
    return last if last and last.files == checksum(files)[:16] else None
